//! Where the numbers of a graph lie among those of its nulls.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::threads;

use super::{Mixing, Null, Options};
use crate::error::require;
use crate::linalg::largest;
use crate::{Error, Graph, Monitor, Result};

/// Up to this many vertices and arcs, each thread takes nulls of its own. A larger graph keeps all
/// threads busy, and is held only once.
const SMALL: usize = 1 << 21;
/// The nulls for each thread whose numbers wait to be added up in order.
const ROUND: usize = 4;
/// Numbers are equal within this fraction of their size, and within the next of the largest in their
/// column. Otherwise rounding would decide the p of a score that no rewiring changes.
const TIE: f64 = 1e-9;
const NOISE: f64 = 1e-12;

/// How a number of a graph compares with the same number of N rewired graphs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The mean over the nulls.
    pub mean: f64,
    /// How many of their standard deviations it lies above that. `None` if they do not vary.
    pub z: Option<f64>,
    /// One-sided: (1 + the nulls at least as high) / (N + 1).
    pub p: f64,
}

/// The result of [`compare`].
pub struct Comparison {
    /// For each observed column: one for each of its numbers, or none if no null had the column.
    pub columns: Vec<Vec<Significance>>,
    /// For each of them, the nulls that lacked it.
    pub undefined: Vec<usize>,
    /// Over all nulls.
    pub mixing: Mixing,
}

/// The columns of a null. One that is not defined for it is empty.
type Measure<'a> = dyn Fn(&Null, &Monitor) -> Result<Vec<Vec<f64>>> + Sync + 'a;

/// Compares the `observed` columns of a graph with those of `count` nulls.
pub fn compare(
    graph: &Graph,
    observed: &[&[f64]],
    count: usize,
    options: &Options,
    measure: &Measure<'_>,
) -> Result<Comparison> {
    require!(count > 0, "nulls", "must be 1 or more");
    graph.by_strength().check_weights(f64::is_finite, "finite")?;
    observed.iter().try_for_each(|column| check_range(column))?;
    let (quiet, done) = (options.monitor.clone().polling(), AtomicU64::new(0));
    let rewiring = options.clone().monitor(quiet.clone());
    let of_null = |number: usize| -> Result<_> {
        let null = Null::draw(graph, &rewiring, number as u64)?;
        let columns = measure(&null, &quiet)?;
        columns.iter().try_for_each(|column| check_range(column))?;
        options.monitor.report(done.fetch_add(1, Relaxed) + 1, count as u64)?;
        Ok((null.mixing, columns))
    };
    let is_small = graph.vertex_count() + graph.arcs().nnz() <= SMALL;
    let round = if is_small { ROUND * rayon::current_num_threads() } else { 1 };
    let mut tallies: Vec<Tally> = observed.iter().map(|column| Tally::new(column)).collect();
    let mut mixing = Mixing::default();
    options.monitor.report(0, count as u64)?;
    for numbers in threads::ranges(count, round) {
        for (own, columns) in threads::in_pool(|| threads::try_map(numbers, of_null))? {
            mixing.add(own);
            tallies.iter_mut().zip(&columns).for_each(|(tally, column)| tally.add(column));
        }
    }
    let undefined = tallies.iter().map(|tally| count - tally.nulls).collect();
    Ok(Comparison { columns: tallies.iter().map(Tally::finish).collect(), undefined, mixing })
}

fn check_range(column: &[f64]) -> Result<()> {
    if column.iter().all(|it| it.is_finite()) { Ok(()) } else { Err(Error::Overflow("a score")) }
}

/// What is kept of the nulls of one column, by Welford's updates.
struct Tally<'a> {
    observed: &'a [f64],
    /// Numbers are divided by this, so that their squares stay in range.
    unit: f64,
    nulls: usize,
    cells: Vec<Moments>,
}

#[derive(Clone, Default)]
struct Moments {
    mean: f64,
    squares: f64,
    at_least: usize,
}

impl<'a> Tally<'a> {
    fn new(observed: &'a [f64]) -> Self {
        let unit = Some(largest(observed)).filter(|&it| it > 0.0).unwrap_or(1.0);
        Self { observed, unit, nulls: 0, cells: vec![Moments::default(); observed.len()] }
    }

    fn add(&mut self, column: &[f64]) {
        self.nulls += usize::from(column.len() == self.observed.len());
        for ((cell, observed), value) in self.cells.iter_mut().zip(self.observed).zip(column) {
            let (observed, value) = (observed / self.unit, value / self.unit);
            let step = value - cell.mean;
            cell.mean += step / self.nulls as f64;
            cell.squares += step * (value - cell.mean);
            cell.at_least += usize::from(value >= observed - margin(observed));
        }
    }

    fn finish(&self) -> Vec<Significance> {
        let nulls = self.nulls as f64;
        let of_cell = |(cell, observed): (&Moments, &f64)| {
            let deviation = (cell.squares / (nulls - 1.0)).sqrt();
            let z = (observed / self.unit - cell.mean) / deviation;
            Significance {
                mean: cell.mean * self.unit,
                z: (deviation > margin(cell.mean)).then_some(z),
                p: (1 + cell.at_least) as f64 / (nulls + 1.0),
            }
        };
        self.cells.iter().zip(self.observed).filter(|_| self.nulls > 0).map(of_cell).collect()
    }
}

fn margin(value: f64) -> f64 {
    TIE * value.abs() + NOISE
}
