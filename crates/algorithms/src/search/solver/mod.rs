//! The two phases of Brandes's algorithm on the [`Dag`] D of a batch, each a triangular solve.
//!
//! σ = e + Dᵀ σ counts the shortest paths, and a solve with D accumulates the dependencies δ. Each
//! takes one operation on a row of lanes for each link.

mod factors;
mod masks;
mod numbers;
mod sliced;
mod split;
mod sweeps;
mod wide;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Execution, GROUP, LaneRows};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::PathCount;

pub(super) use self::factors::FactorRows;
pub(super) use self::numbers::{Count, Doubles, Lane};
pub(super) use self::sliced::Sliced;
use self::sweeps::{Backward, Output, seed, weigh_columns};
pub(super) use self::sweeps::{BatchWeights, Totals, add_to_row, load_scaled};
use super::dag::Dag;
use super::simd::{specialised, with_simd};
use super::tuning::{Technique, Tuning};

/// After `f32` has failed to hold σ, so many batches go by before it is tried again. A failure
/// wastes one forward sweep, so at most one in 16 is wasted.
const RETRY_AFTER: u32 = 15;

/// The shortest paths of one batch, and how they are swept.
#[derive(Clone, Copy)]
pub(crate) struct Paths<'a> {
    pub(super) dag: &'a Dag,
    /// By vertex: the twins that it stands for.
    pub(super) multiplicity: &'a [f64],
    pub(super) execution: Execution,
    pub(super) tuning: &'a Tuning,
}

impl Paths<'_> {
    /// How many ways lead on from a step. A path starts at one twin, but passes through any.
    #[inline(always)]
    fn ways(&self, step: usize, row: usize) -> f64 {
        if step < self.dag.lanes { 1.0 } else { self.multiplicity[self.dag.vertices[row] as usize] }
    }
}

/// The workspace of both solves.
///
/// σ is kept in the narrowest type that holds it: `f32` while that is exact, then `f64`, then a
/// float with a wide exponent. None overflows, and `f32` gives the bits of `f64`.
#[derive(Debug, Default)]
pub(super) struct Solver {
    singles: LaneRows<f32>,
    doubles: LaneRows<f64>,
    wides: LaneRows<PathCount>,
    /// Which of those has the last counts.
    width: Width,
    /// The batches to go before `f32` is tried again.
    until_retry: u32,
    coefficients: LaneRows<f64>,
    wide_coefficients: LaneRows<PathCount>,
    /// δ by row and lane, for several columns of source weights.
    by_lane: LaneRows<f64>,
    /// δ by link.
    by_link: Vec<f64>,
}

#[derive(Debug, Clone, Copy, Default)]
enum Width {
    #[default]
    Single,
    Double,
    Wide,
}

impl Solver {
    /// Counts the paths. From `limit` on, σ takes a wide exponent.
    pub(super) fn count(&mut self, paths: Paths<'_>, limit: f64) {
        let tries_singles = paths.tuning.wants(Technique::SingleCounts, self.until_retry == 0);
        if tries_singles && count(paths, &mut self.singles, limit) {
            self.width = Width::Single;
            return paths.tuning.record(Technique::SingleCounts, 1);
        }
        self.until_retry = self.until_retry.checked_sub(1).unwrap_or(RETRY_AFTER);
        self.width = Width::Double;
        if !count(paths, &mut self.doubles, limit) {
            count(paths, &mut self.wides, limit);
            self.width = Width::Wide;
            paths.tuning.record(Technique::WideCounts, 1);
        }
    }

    /// Adds the dependency on each twin that a vertex stands for, with a column for each of the
    /// source weights. `paths` are those that were counted last, or some of them.
    pub(super) fn add_to_vertices(&mut self, paths: Paths, pairs: BatchWeights, totals: Totals) {
        if pairs.columns == 1 {
            return self.accumulate(paths, pairs, Output::Vertices(totals));
        }
        // δ is linear in the source weights, so one sweep serves every column.
        let mut by_lane = std::mem::take(&mut self.by_lane);
        by_lane.reset(paths.dag.vertices.len(), paths.dag.groups(), 0.0);
        let ones = BatchWeights { sources: &[1.0; LANES], ..pairs };
        self.accumulate(paths, ones, Output::Lanes(&mut by_lane));
        let (dag, cells) = (paths.dag, totals.cells);
        with_simd!(paths.execution, simd => weigh_columns(simd, dag, &by_lane, pairs, cells));
        self.by_lane = by_lane;
    }

    /// The same for each of `arcs`, the matrix that was searched.
    pub(super) fn add_to_arcs(
        &mut self,
        paths @ Paths { dag, .. }: Paths<'_>,
        pairs: BatchWeights<'_>,
        arcs: &Csr<()>,
        totals: Totals<'_>,
    ) {
        let mut by_link = std::mem::take(&mut self.by_link);
        by_link.resize(dag.links.as_slice().len(), 0.0);
        self.accumulate(paths, pairs, Output::Links(&mut by_link));
        let mut dependencies = by_link.iter();
        for (row, links) in dag.whole().visits() {
            let first = arcs.offsets()[dag.vertices[row] as usize];
            for (link, dependency) in links.iter().zip(&mut dependencies) {
                totals.cells[(first + link.rank as usize) * totals.stride] += dependency;
            }
        }
        self.by_link = by_link;
    }

    fn accumulate(&mut self, paths: Paths<'_>, pairs: BatchWeights<'_>, output: Output<'_>) {
        let Self { singles, doubles, wides, coefficients, wide_coefficients, .. } = self;
        match self.width {
            Width::Single => Backward { paths, counts: singles, coefficients, output }.run(pairs),
            Width::Double => Backward { paths, counts: doubles, coefficients, output }.run(pairs),
            Width::Wide => {
                Backward { paths, counts: wides, coefficients: wide_coefficients, output }
                    .run(pairs)
            }
        }
    }
}

/// The forward solve. Says whether `C` could hold the counts.
fn count<C: Count>(paths: Paths<'_>, counts: &mut LaneRows<C>, limit: f64) -> bool {
    let groups = paths.dag.groups();
    counts.reset(paths.dag.vertices.len(), groups, C::default());
    for lane in 0..paths.dag.lanes {
        counts.flat_mut()[lane * groups + lane / GROUP][lane % GROUP] = C::ONE;
    }
    split::forward(paths, counts);
    with_simd!(paths.execution, simd => C::holds(simd, counts.flat(), limit))
}

impl<C: Count> Backward<'_, '_, C> {
    /// The backward solve.
    fn run(mut self, pairs: BatchWeights<'_>) {
        let Paths { dag, execution, .. } = self.paths;
        self.coefficients.reshape(dag.vertices.len(), dag.groups(), Default::default());
        specialised!(execution, dag.groups(), seed::<C>(pairs, &mut self));
        split::backward(&mut self);
    }
}
