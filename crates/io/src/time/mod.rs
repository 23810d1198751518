//! The times and durations that make the edges of a table events.
//!
//! A cell alone may not tell what it means, so the cells are kept in a [`Column`] and read once all are
//! known. They become whole numbers of one small unit, in which a time and a duration add up exactly.

mod clock;
mod column;
mod date;
mod exact;
mod instants;

use self::clock::{DAYS, SECONDS, Unit};
pub(crate) use self::column::Column;
use self::exact::Exact;
use self::instants::{Instants, Kind};
use crate::error::{printable, quoted};
use crate::{Note, Result};

/// When each listed edge leaves and arrives.
#[derive(Debug, Clone)]
pub struct Times {
    /// Only their order has a meaning.
    pub events: Vec<[i128; 2]>,
    departures: Column,
    /// How the cells were read.
    reading: String,
}

impl Times {
    pub(crate) fn new(
        times: Column,
        durations: Option<Column>,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let instants = instants::read(&times)?;
        let (lasting, mut reading) = match &durations {
            Some(column) => read_durations(column, &instants, notes)?,
            None => default_durations(&instants, notes),
        };
        reading.extend(instants.order.map(|order| format!("; dates have the {order}")));

        let places =
            instants.values.iter().chain(&lasting).map(|it| it.places()).max().unwrap_or(0);
        let event = |(row, (time, duration)): (usize, (&Exact, &Exact))| {
            let too_long =
                || times.cell(row).fault("has over 37 digits at the precision of the others");
            let (time, duration) =
                time.ticks(places).zip(duration.ticks(places)).ok_or_else(too_long)?;
            Ok([time, time + duration])
        };
        let events: Vec<_> =
            instants.values.iter().zip(&lasting).enumerate().map(event).collect::<Result<_>>()?;
        let last = events.iter().map(|&[departure, _]| departure).max().unwrap_or(0);
        let late = events.iter().filter(|&&[_, arrival]| arrival > last).count();
        if late > 1 && 10 * late > 9 * events.len() {
            notes.push(Note::new(
                "nearly all events arrive after the last one leaves, so hardly any can follow another",
            ));
        }
        Ok(Self { events, departures: times, reading })
    }

    /// The span from the departure of one edge to that of another, and how the times were read.
    pub fn describe(&self, edges: [usize; 2]) -> String {
        let [first, last] = edges.map(|edge| printable(self.departures.cell(edge).text));
        format!("from {first} to {last}, {}", self.reading)
    }
}

/// The unit of a plain number beside these times, unless those are plain numbers too.
fn usual_unit(instants: &Instants) -> Option<Unit> {
    (instants.kind != Kind::Number).then_some(if instants.are_days { DAYS } else { SECONDS })
}

fn default_durations(instants: &Instants, notes: &mut Vec<Note>) -> (Vec<Exact>, String) {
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
fn read_durations(
    column: &Column,
    instants: &Instants,
    notes: &mut Vec<Note>,
) -> Result<(Vec<Exact>, String)> {
    let name = column.name.to_lowercase();
    // `min_time` is not in minutes, so only the last word counts.
    let named = name.rsplit(|it: char| !it.is_alphabetic()).find(|it| !it.is_empty());
    let named = named.filter(|word| word.len() > 1 || name.len() > 1).and_then(clock::unit);
    let unit = usual_unit(instants).map(|usual| named.unwrap_or(usual));
    let are_minutes = instants.values.iter().all(|it| it.places() == 0 && it.digits % 60 == 0);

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
    if has_plain && unit == Some(SECONDS) && named.is_none() && are_minutes {
        notes.push(Note::new(format!(
            "the times are whole minutes, but {name} has no unit and was read as seconds; a name such \
             as duration_min gives it one"
        )));
    }
    let unit =
        unit.filter(|_| has_plain).map_or(String::new(), |(names, ..)| format!(" in {}", names[0]));
    Ok((durations, format!("lasting {name}{unit}")))
}
