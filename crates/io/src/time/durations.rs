//! How long each event takes, in the unit of its time. Each function also says so in words.

use super::clock::{self, DAYS, SECONDS, Unit};
use super::column::Column;
use super::exact::Exact;
use super::instants::{Instants, Kind};
use crate::error::quoted;
use crate::{Note, Result};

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

/// A plain number is in the unit that the name of its column has, as in `duration_min`, or else the usual one.
pub(super) fn read(
    column: &Column,
    instants: &Instants,
    notes: &mut Vec<Note>,
) -> Result<(Vec<Exact>, String)> {
    let name = column.name.to_lowercase();
    // `min_time` is not in minutes, so only the last word counts.
    let named = name.rsplit(|it: char| !it.is_alphabetic()).find(|it| !it.is_empty());
    let named = named.filter(|word| word.len() > 1 || name.len() > 1).and_then(clock::unit);
    let unit = usual_unit(instants).map(|usual| named.unwrap_or(usual));
    let are_minutes = instants.values.iter().all(|it| it.is_multiple_of(60));

    let (mut durations, mut has_plain) = (Vec::new(), false);
    for cell in column.cells() {
        let number = column.number(cell)?;
        has_plain |= number.is_some();
        let duration = match (number, unit) {
            (Some(number), Some(unit)) => clock::in_seconds(number, unit),
            (Some(number), None) => Some(number),
            (None, None) => {
                return Err(cell.fault("is no number, as a duration must be if the times are"));
            }
            (None, Some(_)) if cell.text.matches(':').count() == 1 && !are_minutes => {
                return Err(
                    cell.fault("could be hours and minutes, or minutes and seconds; write H:MM:SS")
                );
            }
            (None, Some(_)) => clock::duration(&cell.text.to_lowercase()),
        };
        match duration {
            Some(duration) if duration.digits > 0 => durations.push(duration),
            Some(_) => {
                return Err(
                    cell.fault("is no duration, since an event must arrive after it leaves")
                );
            }
            None => return Err(cell.fault("is no duration such as 90, 1:30:00 or 90 min")),
        }
    }
    let name = quoted(&column.name);
    // Parquet keeps the durations of pandas as counts of a small unit, which it does not name.
    let are_huge = durations.iter().all(|it| it.is_multiple_of(1000) && it.digits >= 1_000_000);
    notes.extend(match (unit, named) {
        (Some(SECONDS), None) if has_plain && (are_minutes || are_huge) => Some(Note::new(format!(
            "{name} has no unit and was read as seconds; a name such as duration_min or duration_us \
             gives it another"
        ))),
        (None, Some((names, ..))) => Some(Note::new(format!(
            "the times are plain numbers, and were taken to be in {} as {name} is",
            names[0]
        ))),
        _ => None,
    });
    let unit =
        unit.filter(|_| has_plain).map_or(String::new(), |(names, ..)| format!(" in {}", names[0]));
    Ok((durations, format!("lasting {name}{unit}")))
}
