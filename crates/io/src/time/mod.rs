//! The times and durations that make the edges of a table events.
//!
//! A cell alone may not tell what it means, so the cells are kept in a [`Column`] and read once all are
//! known. They become whole numbers of one small unit, in which a time and a duration add up exactly.

mod clock;
mod column;
mod date;
mod durations;
mod exact;
mod instants;

#[cfg(any(feature = "parquet", feature = "xlsx"))]
pub(crate) use self::clock::push_clock;
use self::column::Cell;
pub(crate) use self::column::Column;
use self::exact::Exact;
use crate::error::printable;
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
            Some(column) => durations::read(column, &instants, notes)?,
            None => durations::by_default(&instants, notes),
        };
        let are_compact = || {
            let is_padded = |cell: Cell<'_>| cell.text.len() >= 8 || cell.text.starts_with('0');
            times.cells().all(|cell| date::is_compact(cell.text)) && times.cells().any(is_padded)
        };
        if durations.is_some() && are_compact() {
            notes.push(Note::new(
                "the times look like 20240131 or 0815, but durations were added to them as to plain \
                 numbers; write 2024-01-31 or 08:15",
            ));
        }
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
