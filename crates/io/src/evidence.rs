//! Choosing among the readings that a file allows.
//!
//! Each reading collects points from names and from content. One that leads by [`MARGIN`] is
//! taken. Otherwise the file is refused, with the options of the readings that come close.

use semigraph_sparse::internal::sort;

use crate::{Error, Remedy, Result};

/// The lead that makes a winner clear. Custom alone, such as "the first two columns", is worth
/// exactly this much, so it decides only where nothing speaks for another reading.
pub(crate) const MARGIN: i32 = 3;

/// More choices than this help nobody.
const CHOICES: usize = 4;

/// One way to understand a file.
pub(crate) struct Reading<T> {
    pub(crate) value: T,
    pub(crate) evidence: i32,
}

/// The clear winner, or else the readings that tie, best first. Equals keep their order.
pub(crate) fn weigh<T>(mut readings: Vec<Reading<T>>) -> Result<T, Vec<T>> {
    sort::by_key(&mut readings, |reading| reading.evidence.abs_diff(i32::MAX).into());
    let best = readings.first().map_or(0, |reading| reading.evidence);
    let close = readings.into_iter().take_while(|reading| best - reading.evidence < MARGIN);
    let mut close: Vec<T> = close.take(CHOICES).map(|reading| reading.value).collect();
    if close.len() == 1 { Ok(close.remove(0)) } else { Err(close) }
}

/// The refusal of a file, with the value of one option for each likely reading.
pub(crate) fn undecided(
    reason: impl Into<String>,
    remedy: Remedy,
    values: impl IntoIterator<Item = String>,
) -> Error {
    let error = Error::ambiguous(reason, remedy);
    values.into_iter().fold(error, |error, value| error.with_choice(remedy, value))
}
