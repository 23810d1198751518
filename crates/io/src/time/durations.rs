//! How long each event takes, in the unit of its time. Each function also says so in words.

use super::clock::{self, DAYS, SECONDS, Unit};
use super::column::Column;
use super::exact::Exact;
use super::instants::{Instants, Kind};
use crate::error::quoted;
use crate::{Error, Note, Result};

/// The unit of a plain number beside these times, unless those are plain numbers too.
fn usual_unit(instants: &Instants) -> Option<Unit> {
    (instants.kind != Kind::Number).then_some(if instants.are_days { DAYS } else { SECONDS })
}

pub(super) fn by_default(instants: &Instants, notes: &mut Vec<Note>) -> (Vec<Exact>, String) {
    let unit = usual_unit(instants);
    let one = unit.map_or("1".into(), |(names, ..)| format!("1 {}", names[1]));
    if 10 * instants.values.iter().filter(|time| time.places() > 0).count() > instants.values.len()
    {
        notes.push(Note::new(format!(
            "the times have fractions, but without a column of durations each event lasts {one}"
        )));
    }
    let duration =
        unit.map_or(Exact::from(1), |(_, digits, exponent)| Exact::new(digits, exponent));
    (vec![duration; instants.values.len()], format!("each lasting {one}"))
}

/// The unit that ends the name of a column, as in `duration_min` or `travelHours`.
fn named_unit(name: &str) -> Result<Option<Unit>> {
    let name = name.trim_end_matches(|it: char| !it.is_alphabetic());
    let is_start = |&(at, letter): &(usize, char)| {
        let before = name[..at].chars().next_back();
        before.is_none_or(|it| !it.is_alphabetic() || (it.is_lowercase() && letter.is_uppercase()))
    };
    let word = name[name.char_indices().rfind(is_start).map_or(0, |it| it.0)..].to_lowercase();
    if ["month", "months", "year", "years"].contains(&&*word) {
        return Err(Error::unsupported(format!(
            "{word} differ in length; give the durations in days"
        )));
    }
    // A column called `d` or `s` is in no unit.
    Ok(clock::unit(&word).filter(|_| name.len() > 1))
}

/// A plain number is in the unit that its column names, or else in the usual one.
pub(super) fn read(
    column: &Column,
    instants: &Instants,
    notes: &mut Vec<Note>,
) -> Result<(Vec<Exact>, String)> {
    let usual = usual_unit(instants);
    let named = named_unit(&column.name).or_else(|error| usual.map_or(Ok(None), |_| Err(error)))?;
    let unit = usual.map(|usual| named.unwrap_or(usual));
    let are_minutes = instants.values.iter().all(|it| it.is_multiple_of(60));

    let (mut durations, mut has_plain, mut has_short_clock) = (Vec::new(), false, false);
    for cell in column.cells() {
        let (number, is_short_clock) = (column.number(cell)?, cell.text.matches(':').count() == 1);
        (has_plain, has_short_clock) =
            (has_plain || number.is_some(), has_short_clock || is_short_clock);
        let duration = match (number, unit) {
            (Some(number), Some(unit)) => {
                clock::in_seconds(number, unit).ok_or("has too many digits")
            }
            (Some(number), None) => Ok(number),
            (None, None) => Err("is no number, as a duration must be if the times are"),
            _ if is_short_clock && !are_minutes => {
                Err("could be hours and minutes, or minutes and seconds; write H:MM:SS")
            }
            _ if cell.text.strip_suffix('M').and_then(Exact::parse).is_some() => {
                Err("could be minutes or months; write min, or days")
            }
            _ => clock::duration(&cell.text.to_lowercase())
                .ok_or("is no duration such as 90, 1:30:00 or 90 min"),
        };
        let duration = duration.map_err(|reason| cell.fault(reason))?;
        if duration.digits <= 0 {
            return Err(cell.fault("is no duration, since an event must arrive after it leaves"));
        }
        durations.push(duration);
    }
    let (name, mut reading) = (quoted(&column.name), String::new());
    match (unit, named) {
        (Some((units, ..)), _) if has_plain => {
            reading += &format!(" in {}", units[0]);
            notes.extend(named.is_none().then(|| {
                Note::new(format!(
                    "{name} has no unit and was read as {}; a name such as duration_s, duration_min \
                     or duration_us settles it",
                    units[0]
                ))
            }));
        }
        (None, Some((units, ..))) => notes.push(Note::new(format!(
            "the times are plain numbers, and were taken to be in {} as {name} is",
            units[0]
        ))),
        _ => {}
    }
    reading += if has_short_clock { " as H:MM" } else { "" };
    Ok((durations, format!("lasting {name}{reading}")))
}
