//! Dates as people write them, perhaps with a time of day and a zone.

use chrono::NaiveDate;

use super::clock::{self, DAY, digits, take};
use super::exact::Exact;

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

/// The orders of a date in numbers: what they are called, and the places of year, month and day.
/// A short year that comes first is never read. It only makes another reading doubtful.
pub(super) const ORDERS: [(&str, [usize; 3]); 3] =
    [("day first", [2, 1, 0]), ("month first", [2, 0, 1]), ("year first", [0, 1, 2])];

#[derive(Debug, Clone, Copy)]
pub(super) struct Date {
    /// For each of the [`ORDERS`] that it fits, its day. One that shows its order fits all, as the same day.
    pub(super) days: [Option<NaiveDate>; 3],
    /// The seconds since midnight.
    pub(super) clock: Option<Exact>,
    /// The seconds that it is ahead of UTC.
    pub(super) zone: Option<i64>,
}

impl Date {
    /// The text is in lower case.
    pub(super) fn parse(text: &str) -> Option<Self> {
        // Mail and Java end with the name of the zone, in brackets.
        let (text, name) = text.split_once(['(', '[']).unwrap_or((text, ""));
        let Some(colon) = text.find(':') else {
            if let Some(long) = expanded(text) {
                return Self::parse(&long);
            }
            return Some(Self {
                days: days(text).filter(|_| name.is_empty())?,
                clock: None,
                zone: None,
            });
        };
        let before = text[..colon].trim_end_matches(|it: char| it.is_ascii_digit());
        let mut rest = &text[before.len()..];
        let (clock, zone) = (clock::clock(&mut rest)?, clock::zone(&mut rest));
        // A timetable counts on past midnight, but not for days.
        text[before.len()..colon].parse::<u8>().ok().filter(|&hours| hours < 48)?;
        let days = if rest.is_empty() { days(before) } else { days(&format!("{before} {rest}")) }?;
        (name.is_empty() || zone.is_some()).then_some(Self { days, clock: Some(clock), zone })
    }

    /// The seconds since 1970, for a day that it may be.
    pub(super) fn seconds(&self, day: NaiveDate) -> Option<Exact> {
        let midnight = DAY * i64::from(day.to_epoch_days()) - self.zone.unwrap_or(0);
        self.clock.map_or(Some(midnight.into()), |clock| clock.plus(midnight.into()))
    }
}

/// The usual form of `20240131t081500z`.
fn expanded(text: &str) -> Option<String> {
    let (day, mut rest) = text.split_once('t')?;
    let time = Some(digits(&mut rest)).filter(|time| time.len() == 6)?;
    Some(format!("{day} {}:{}:{}{rest}", &time[..2], &time[2..4], &time[4..]))
}

fn days(text: &str) -> Option<[Option<NaiveDate>; 3]> {
    let (mut rest, mut numbers, mut month) = (text, Vec::new(), None);
    let among = |names: &str, word: &str| {
        names.split(' ').position(|name| word.len() >= 3 && name.starts_with(word))
    };
    loop {
        rest = rest.trim_start_matches([' ', ',', '-', '/', '.']);
        match (digits(&mut rest), take(&mut rest, char::is_alphabetic)) {
            ("", "") if rest.is_empty() => break,
            ("", "") => return None,
            (number, word) => {
                numbers.extend(Some(number).filter(|it| !it.is_empty()));
                let is_filler = ["", "t", "at", "of", "st", "nd", "rd", "th"].contains(&word);
                if !is_filler && among(WEEKDAYS, word).is_none() {
                    month.replace(among(MONTHS, word)? + 1).is_none().then_some(())?;
                }
            }
        }
    }
    let is_year = |number: &str| number.len() == 4;
    let evident = match (&numbers[..], month.map(|month| month.to_string())) {
        (&[year, day], Some(month)) if is_year(year) => date([year, &month, day]),
        (&[day, year], Some(month)) => date([year, &month, day]),
        (&[year], Some(month)) if is_year(year) => date([year, &month, "1"]),
        (&[year, month], None) if is_year(year) => date([year, month, "1"]),
        (&[all], None) if all.len() == 8 => date([&all[..4], &all[4..6], &all[6..]]),
        (&[year, month, day], None) if is_year(year) => date([year, month, day]),
        (&[first, _, last], None) => {
            let mut days = ORDERS.map(|(_, places)| date(places.map(|place| numbers[place])));
            // Where points part a date that ends in its year, the day comes first.
            if is_year(last) && text.contains(&format!("{first}.")) && days[0].is_some() {
                days[1] = None;
            }
            return days[0].or(days[1]).map(|_| days);
        }
        _ => None,
    };
    Some([Some(evident?); 3])
}

/// A year of two digits is from 1969 to 2068, as in POSIX.
fn date([year, month, day]: [&str; 3]) -> Option<NaiveDate> {
    let year = match (year.len(), year.parse().ok()?) {
        (4, year) => year,
        (2, year @ 69..) => 1900 + year,
        (2, year) => 2000 + year,
        _ => return None,
    };
    let small = |number: &str| number.parse().ok().filter(|_| number.len() <= 2);
    NaiveDate::from_ymd_opt(year, small(month)?, small(day)?)
}

/// Whether a number reads as `20240131`, `202401310815` or `0815`, perhaps with seconds.
pub(super) fn is_compact(number: &str) -> bool {
    let is_clock = |text: &str| {
        let pairs = [0, 2, 4].map(|at| text.get(at..at + 2).unwrap_or("00"));
        matches!(text.len(), 4 | 6) && pairs[0] < "24" && pairs[1] < "60" && pairs[2] < "60"
    };
    number.bytes().all(|byte| byte.is_ascii_digit())
        && number.split_at_checked(8).map_or(is_clock(number), |(day, clock)| {
            ("1900".."2100").contains(&day)
                && days(day).is_some()
                && (clock.is_empty() || is_clock(clock))
        })
}
