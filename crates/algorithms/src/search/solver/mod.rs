//! The two phases of Brandes's algorithm on the [`Dag`] D of a batch, each a triangular solve.
//!
//! σ = e + Dᵀ σ counts the shortest paths, and a solve with D accumulates the dependencies δ. Each
//! takes one operation on a row of lanes for each link.

mod factors;
mod masks;
mod meetings;
mod numbers;
mod short;
mod sinks;
mod sliced;
mod split;
mod sweeps;
mod wide;
mod windows;

use std::ops::Range;

use semigraph_sparse::internal::{Execution, GROUP, Group, LaneRows};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::PathCount;

pub(super) use self::factors::FactorRows;
use self::meetings::Meetings;
pub(super) use self::meetings::Members;
pub(super) use self::numbers::{Count, Doubles, Lane};
use self::sinks::{accumulate_sinks, count_sinks};
pub(super) use self::sliced::Sliced;
use self::sweeps::{Backward, NO_RING, Output, is_used, pull, push, seed, weigh_columns};
pub(super) use self::sweeps::{BatchWeights, Totals, add_to_row, load_scaled};
use self::windows::{Window, windows};
use super::dag::Dag;
use super::tuning::{Technique, Tuning};
use crate::simd::{specialised, with_simd};

/// After a narrow type has failed to hold σ, so many batches go by before it is tried again. A failure
/// wastes at most one forward sweep, so at most one in 16 is wasted.
const RETRY_AFTER: u32 = 15;

/// The count of paths from which σ needs a wide exponent, for no `weight` over σ to underflow.
pub(super) fn most_paths(weight: f64) -> f64 {
    (weight / f64::MIN_POSITIVE).min(1e270)
}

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
    /// How many ways lead on from a row: a path passes through any of its twins. At a source that
    /// scales all σ alike, which changes no dependency.
    #[inline(always)]
    fn ways(&self, row: usize) -> f64 {
        self.multiplicity[self.dag.vertices[row] as usize]
    }
}

/// The workspace of both solves.
///
/// σ is kept in the narrowest type that holds it: `u16`, `f32` while that is exact, `f64`, and then a
/// float with a wide exponent. None overflows, and the first two give the bits of `f64`.
#[derive(Debug, Default)]
pub(super) struct Solver {
    shorts: Narrow<u16>,
    singles: Narrow<f32>,
    doubles: LaneRows<f64>,
    wides: LaneRows<PathCount>,
    /// Which of those has the last counts.
    width: Width,
    coefficients: LaneRows<f64>,
    wide_coefficients: LaneRows<PathCount>,
    /// δ by row and lane, for several columns of source weights.
    by_lane: LaneRows<f64>,
    /// δ by link.
    by_link: Vec<f64>,
    /// The paths that meet a group, in each of the four types.
    meetings: (Meetings<u16>, Meetings<f32>, Meetings<f64>, Meetings<PathCount>),
}

#[derive(Debug, Clone, Copy, Default)]
enum Width {
    #[default]
    Short,
    Single,
    Double,
    Wide,
}

/// Counts in a type that may not hold them.
#[derive(Debug, Default)]
struct Narrow<C> {
    counts: LaneRows<C>,
    /// The batches to go before it is tried again.
    until_retry: u32,
}

impl<C: Count> Narrow<C> {
    /// Whether it was tried, and held them.
    fn count(&mut self, paths: Paths<'_>, limit: f64, technique: Technique) -> bool {
        let is_tried = paths.tuning.wants(technique, self.until_retry == 0);
        if is_tried && count(paths, &mut self.counts, limit) {
            paths.tuning.record(technique, 1);
            return true;
        }
        self.until_retry = self.until_retry.checked_sub(1).unwrap_or(RETRY_AFTER);
        false
    }
}

impl Solver {
    /// Counts the paths. From `limit` on, σ takes a wide exponent.
    pub(super) fn count(&mut self, paths: Paths<'_>, limit: f64) {
        self.width = if self.shorts.count(paths, limit, Technique::ShortCounts) {
            Width::Short
        } else if self.singles.count(paths, limit, Technique::SingleCounts) {
            Width::Single
        } else if count(paths, &mut self.doubles, limit) {
            Width::Double
        } else {
            count(paths, &mut self.wides, limit);
            paths.tuning.record(Technique::WideCounts, 1);
            Width::Wide
        };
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

    /// Gives `add` the dependency on each link, after its tail and its place among the arcs of that.
    pub(super) fn add_to_arcs(
        &mut self,
        paths @ Paths { dag, .. }: Paths<'_>,
        pairs: BatchWeights<'_>,
        mut add: impl FnMut(u32, u32, f64),
    ) {
        let mut by_link = std::mem::take(&mut self.by_link);
        by_link.resize(dag.sinks().first_link + dag.sinks().links.len(), 0.0);
        self.accumulate(paths, pairs, Output::Links(&mut by_link));
        let mut dependencies = by_link.iter();
        let mut add = |tail: usize, rank: u32| {
            add(dag.vertices[tail], rank, *dependencies.next().unwrap_or(&0.0));
        };
        for (row, links) in dag.whole().visits() {
            links.iter().for_each(|link| add(row, link.rank));
        }
        dag.sinks().links.iter().for_each(|link| add(link.row as usize, link.rank));
        self.by_link = by_link;
    }

    /// The weight of the pairs, each times the share of its paths that meet a group.
    pub(super) fn meeting(&mut self, paths: Paths, pairs: BatchWeights, group: Members) -> f64 {
        let (shorts, singles, doubles, wides) = &mut self.meetings;
        match self.width {
            Width::Short => shorts.share(paths, pairs, &self.shorts.counts, group),
            Width::Single => singles.share(paths, pairs, &self.singles.counts, group),
            Width::Double => doubles.share(paths, pairs, &self.doubles, group),
            Width::Wide => wides.share(paths, pairs, &self.wides, group),
        }
    }

    /// The bytes of rows that both solves read, for the `dag` that was counted last. Each link takes
    /// a row of σ and the groups of c in which it has lanes. Each step and each seed takes both rows.
    pub(super) fn traffic(&self, dag: &Dag) -> usize {
        let sigma = match self.width {
            Width::Short => size_of::<Group<u16>>(),
            Width::Single => size_of::<Group<f32>>(),
            Width::Double => size_of::<Group<f64>>(),
            Width::Wide => size_of::<Group<PathCount>>(),
        };
        let (groups, coefficient) = (dag.groups(), size_of::<Group<f64>>());
        let used = |lanes: u64| (0..groups).filter(|&g| is_used(lanes, g)).count();
        let links = dag.links.as_slice().iter().chain(dag.sinks().links);
        let along: usize = links.map(|link| groups * sigma + used(link.lanes) * coefficient).sum();
        along + (dag.steps.len() + dag.vertices.len()) * groups * (sigma + coefficient)
    }

    fn accumulate(&mut self, paths: Paths<'_>, pairs: BatchWeights<'_>, output: Output<'_>) {
        let Self { shorts, singles, doubles, wides, coefficients, wide_coefficients, .. } = self;
        match self.width {
            Width::Short => backward(paths, pairs, &shorts.counts, coefficients, output),
            Width::Single => backward(paths, pairs, &singles.counts, coefficients, output),
            Width::Double => backward(paths, pairs, doubles, coefficients, output),
            Width::Wide => backward(paths, pairs, wides, wide_coefficients, output),
        }
    }
}

/// The forward solve. Says whether `C` could hold the counts.
fn count<C: Count>(paths: Paths<'_>, counts: &mut LaneRows<C>, limit: f64) -> bool {
    let (Paths { dag, execution, .. }, groups) = (paths, paths.dag.groups());
    counts.reshape(dag.vertices.len(), groups, C::default());
    let (sources, _) = counts.flat_mut().split_at_mut(dag.lanes * groups);
    sources.fill(Default::default());
    (0..dag.lanes).for_each(|lane| sources[lane * groups + lane / GROUP][lane % GROUP] = C::ONE);

    // The rows that are set up, and not yet checked.
    let (mut open, mut staged) = (0..dag.lanes, Vec::new());
    let holds = |counts: &LaneRows<C>, rows: Range<usize>| {
        let counts = &counts.flat()[rows.start * groups..rows.end * groups];
        with_simd!(execution, simd => C::holds(simd, counts, limit))
    };
    for window in windows(paths) {
        counts.flat_mut()[open.end * groups..window.rows.end * groups].fill(Default::default());
        // Overflow is seldom confined to a few rows, so one of them may spare the rest of the sweep.
        let first = window.span.steps.first().map_or(0, |step| step.row as usize);
        if !(holds(counts, open.start..window.rows.start) && holds(counts, first..first + 1)) {
            return false;
        }
        if window.is_shared {
            split::push(paths, window.span, counts, &mut staged);
        } else {
            specialised!(execution, groups, push::<C>(paths, &window, counts));
        }
        open = window.rows;
    }
    specialised!(execution, groups, count_sinks::<C>(paths, counts));
    holds(counts, open)
}

/// The backward solve.
fn backward<C: Count>(
    paths: Paths<'_>,
    pairs: BatchWeights<'_>,
    counts: &LaneRows<C>,
    coefficients: &mut LaneRows<C::Coefficient>,
    output: Output<'_>,
) {
    let (Paths { dag, execution, .. }, groups) = (paths, paths.dag.groups());
    let (windows, rows) = (windows(paths), dag.vertices.len() - dag.sinks().steps.len());
    let room = windows.iter().map(|it| it.rows.len()).max().unwrap_or(0).next_power_of_two();
    let ring = if room < rows { room - 1 } else { NO_RING };
    coefficients.reshape(room.min(rows), groups, Default::default());

    let sweep = &mut Backward { paths, counts, coefficients, ring, output };
    let (mut seeded, mut staged) = (rows, LaneRows::default());
    for window @ Window { span, rows, is_shared } in windows.iter().rev() {
        specialised!(execution, groups, seed::<C>(pairs, rows.start..rows.end.min(seeded), sweep));
        // A DAG with sinks has no front, so its last window seeds every row.
        if std::mem::replace(&mut seeded, rows.start) > 0 && dag.has_sinks() {
            specialised!(execution, groups, accumulate_sinks::<C>(pairs, sweep));
        }
        if *is_shared {
            split::pull(*span, sweep, &mut staged);
        } else {
            specialised!(execution, groups, pull::<C>(window, sweep));
        }
    }
}
