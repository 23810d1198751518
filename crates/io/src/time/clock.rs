//! Times of day, their zones, and durations, all in seconds.

use super::exact::Exact;

pub(super) const DAY: i64 = 86_400;

/// The zones that go by name, in hours. Others, such as CST and IST, mean several.
const ZONES: [(&str, i64); 13] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("est", -5),
    ("edt", -4),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// A unit of time: its names with the plural first, and its seconds as digits and a power of ten.
pub(super) type Unit = (&'static [&'static str], i128, i32);

pub(super) const SECONDS: Unit = (&["seconds", "second", "secs", "sec", "s"], 1, 0);
pub(super) const DAYS: Unit = (&["days", "day", "d"], DAY as i128, 0);
const UNITS: [Unit; 8] = [
    (&["weeks", "week", "w"], 7 * DAY as i128, 0),
    DAYS,
    (&["hours", "hour", "hrs", "hr", "h"], 3600, 0),
    (&["minutes", "minute", "mins", "min", "m"], 60, 0),
    SECONDS,
    (&["milliseconds", "millis", "msec", "ms"], 1, -3),
    (&["microseconds", "micros", "usec", "us", "µs"], 1, -6),
    (&["nanoseconds", "nanos", "ns"], 1, -9),
];

pub(super) fn unit(word: &str) -> Option<Unit> {
    UNITS.into_iter().find(|(names, ..)| names.contains(&word))
}

pub(super) fn in_seconds(amount: Exact, (_, digits, exponent): Unit) -> Option<Exact> {
    amount.times(Exact::new(digits, exponent))
}

/// Splits off the characters at the start that pass a test.
pub(super) fn take<'a>(text: &mut &'a str, test: fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *text) = text.split_at(text.find(|it| !test(it)).unwrap_or(text.len()));
    taken
}

pub(super) fn digits<'a>(text: &mut &'a str) -> &'a str {
    take(text, |it| it.is_ascii_digit())
}

/// Splits off the first of some words that the text starts with, and gives its place among them.
fn take_any<'a>(text: &mut &str, words: impl IntoIterator<Item = &'a str>) -> Option<usize> {
    let is_whole = |rest: &&str| !rest.starts_with(char::is_alphabetic);
    let mut rests =
        words.into_iter().map(|word| text.trim_start().strip_prefix(word).filter(is_whole));
    let (place, rest) = (0..).zip(&mut rests).find_map(|(place, rest)| Some((place, rest?)))?;
    *text = rest;
    Some(place)
}

/// Splits off `8:15`, `08:15:30.5` or `8:15 pm`. The hours may pass 24.
pub(super) fn clock(text: &mut &str) -> Option<Exact> {
    let sixtieth = |text: &mut &str| {
        *text = text.strip_prefix(':')?;
        Some(digits(text)).filter(|it| it.len() == 2)?.parse::<i64>().ok()
    };
    let mut hours: i64 = digits(text).parse::<u32>().ok()?.into();
    let minutes = sixtieth(text).filter(|&minutes| minutes < 60)?;
    let mut seconds = Exact::from(0);
    if text.starts_with(':') {
        seconds = sixtieth(text).filter(|&seconds| seconds <= 60)?.into();
        let is_fraction = |rest: &&str| rest.starts_with(|it: char| it.is_ascii_digit());
        if let Some(rest) = text.strip_prefix(['.', ',']).filter(is_fraction) {
            *text = rest;
            seconds = seconds.plus(Exact::parse(&format!("0.{}", digits(text)))?)?;
        }
    }
    if let Some(half) = take_any(text, ["am", "pm", "a.m.", "p.m."]) {
        hours = Some(hours).filter(|it| (1..=12).contains(it))? % 12 + 12 * (half as i64 % 2);
    }
    seconds.plus((3600 * hours + 60 * minutes).into())
}

/// Splits off a zone such as `z`, `+01:00`, `-0700` or `utc+2`, if there is one, and gives how far it is
/// ahead of UTC.
pub(super) fn zone(text: &mut &str) -> Option<i64> {
    let named = take_any(text, ZONES.map(|zone| zone.0)).map(|place| 3600 * ZONES[place].1);
    let offset = |mut rest: &'_ str| {
        let sign = if rest.starts_with('+') { 1 } else { -1 };
        rest = rest.strip_prefix(['+', '-', '−'])?;
        let written = take(&mut rest, |it| it.is_ascii_digit() || it == ':');
        let compact = || written.split_at(if written.len() == 4 { 2 } else { written.len() });
        let (hours, minutes) = written.split_once(':').unwrap_or_else(compact);
        let minutes = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
        let hours: i64 = hours.parse().ok()?;
        (hours < 24 && minutes < 60).then(|| (sign * (3600 * hours + 60 * minutes), rest.len()))
    };
    let Some((seconds, left)) = offset(text.trim_start()) else { return named };
    *text = &text[text.len() - left..];
    // Go and PostgreSQL repeat the offset as a name.
    take_any(text, ZONES.map(|zone| zone.0));
    Some(seconds)
}

/// A duration with units, in lower case: `90 min`, `1h30m`, `1:30:00`, `2 days 01:30:00` or `pt1h30m`.
pub(super) fn duration(text: &str) -> Option<Exact> {
    let mut rest = text;
    if let Some(iso) = text.strip_prefix('p') {
        // Before the T, an M stands for months, which differ in length.
        let (days, hours) = iso.split_once('t').unwrap_or((iso, ""));
        let is_sound = iso.contains(|it: char| it.is_ascii_digit()) && !days.contains('m');
        return is_sound.then(|| duration(&format!("0s{days}{hours}")))?;
    }
    let mut total = Exact::from(0);
    while !rest.is_empty() {
        let mut after = rest;
        let amount = take(&mut after, |it| it.is_ascii_digit() || it == '.');
        if after.starts_with(':') {
            return total.plus(clock(&mut rest)?).filter(|_| rest.is_empty());
        }
        rest = after.trim_start();
        let unit = unit(take(&mut rest, char::is_alphabetic))?;
        total = total.plus(in_seconds(Exact::parse(amount)?, unit)?)?;
        rest = rest.trim_start_matches([' ', ',']);
    }
    Some(total)
}

/// Appends `H:MM:SS` and any fraction, for a binary format that is read by way of text.
#[cfg(any(feature = "parquet", feature = "xlsx"))]
pub(crate) fn push_clock(text: &mut String, nanoseconds: i128) {
    let (sign, size) = (if nanoseconds < 0 { "-" } else { "" }, nanoseconds.unsigned_abs());
    let (seconds, fraction) = (size / 1_000_000_000, size % 1_000_000_000);
    let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    text.push_str(&format!("{sign}{hours:02}:{minutes:02}:{seconds:02}"));
    text.push_str(format!(".{fraction:09}").trim_end_matches(['0', '.']));
}
