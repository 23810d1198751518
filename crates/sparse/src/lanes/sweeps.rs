//! The two triangular solves, as sweeps over a [`Dag`] D with multiplicities m.
//!
//! Forward, X counts the paths to a vertex: X(v) = Σ m(u) X(u) over the links u → v. Backward, Y is
//! what a path to a vertex carries, to it and beyond: Y(u) = demand(u) / X(u) + m(u) Σ Y(v). So
//! X(u) Σ Y(v) flows through u, and there is one division per vertex, not one per arc.

use fearless_simd::prelude::*;

use super::dag::{Dag, Link, Span};
use super::matrix::{GROUP, Group, LaneMatrix, prefetch};
use super::numbers::{Count, Doubles, Flows, Lane};
use super::{MAX_LANES, ones};

pub(super) type Row<T, const G: usize> = [Group<T>; G];

/// How far ahead the sweeps ask for rows. The loop over a step's few links ends unpredictably, which
/// keeps the processor from looking ahead by itself.
const LINKS_AHEAD: usize = 10;
const STEPS_AHEAD: usize = 3;

/// A [`Dag`] whose vertices each stand for some number of twins.
#[derive(Clone, Copy)]
pub(super) struct Network<'a> {
    pub(super) dag: &'a Dag,
    pub(super) multiplicity: &'a [f64],
}

impl Network<'_> {
    /// How many ways lead on from a step. A path starts at one twin, but passes through any.
    #[inline(always)]
    pub(super) fn ways(&self, step: usize, row: usize) -> f64 {
        if step < self.dag.lanes { 1.0 } else { self.multiplicity[self.dag.vertices[row] as usize] }
    }
}

/// Where the backward sweep leaves what flows through vertices.
pub(super) enum Through<'a> {
    Nowhere,
    /// Summed over lanes, and added to each vertex's entry.
    Vertices(&'a mut [f64]),
    /// Added to each row, lane by lane.
    Lanes(&'a mut LaneMatrix<f64>),
}

#[inline(always)]
pub(super) fn load_scaled<S: Simd, T: Lane, const G: usize>(
    simd: S,
    row: &Row<T, G>,
    factor: f64,
) -> [T::Regs<S>; G] {
    let mut regs = [T::load(simd, &row[0]); G];
    for g in 0..G {
        regs[g] = T::scale(T::load(simd, &row[g]), factor);
    }
    regs
}

#[inline(always)]
pub(super) fn add_to_row<S: Simd, T: Lane, const G: usize>(
    simd: S,
    lanes: u64,
    row: &mut Row<T, G>,
    term: &[T::Regs<S>; G],
) {
    for g in 0..G {
        let sum = T::add_where(simd, lanes >> (GROUP * g), T::load(simd, &row[g]), term[g]);
        T::store(sum, &mut row[g]);
    }
}

/// The forward sweep.
#[inline(always)]
pub(super) fn push<S: Simd, C: Count, const G: usize>(
    simd: S,
    network: Network<'_>,
    span: Span<'_>,
    counts: &mut LaneMatrix<C>,
) {
    let (counts, mut ahead) = (
        counts.rows_mut::<G>(),
        span.links.get(LINKS_AHEAD..).unwrap_or_default().iter().map(|link| link.row),
    );
    for (step, (row, links)) in (span.first..).zip(span.visits()) {
        let paths = load_scaled(simd, &counts[row], network.ways(step, row));
        for link in links {
            prefetch(counts, ahead.next());
            add_to_row(simd, link.lanes, &mut counts[link.row as usize], &paths);
        }
    }
}

/// Starts Y at what each path carries to its own end. Lanes that are absent are never read.
#[inline(always)]
pub(super) fn seed<S: Simd, C: Count, const G: usize>(
    simd: S,
    dag: &Dag,
    (sources, shared): (&[Group<f64>; MAX_LANES / GROUP], bool),
    counts: &LaneMatrix<C>,
    flows: &mut LaneMatrix<C::Flow>,
) {
    let rows = counts.rows::<G>().iter().zip(flows.rows_mut::<G>());
    for ((counts, flows), &target) in rows.zip(&dag.targets) {
        for g in 0..G {
            let demand = f64::scale(f64::load(simd, &sources[g]), target);
            let each =
                if shared { C::share(demand, C::load(simd, &counts[g])) } else { C::whole(demand) };
            C::Flow::store(each, &mut flows[g]);
        }
    }
}

/// Σ Y(v) over some links, last first. `ahead` gives the rows that will be wanted next.
#[inline(always)]
pub(super) fn gather<S: Simd, T: Lane, const G: usize>(
    simd: S,
    links: &[Link],
    flows: &[Row<T, G>],
    ahead: &mut impl Iterator<Item = u32>,
) -> [T::Regs<S>; G] {
    let mut onward = [T::load(simd, &Group::default()); G];
    for link in links.iter().rev() {
        prefetch(flows, ahead.next());
        let row = &flows[link.row as usize];
        for g in 0..G {
            onward[g] =
                T::add_where(simd, link.lanes >> (GROUP * g), onward[g], T::load(simd, &row[g]));
        }
    }
    onward
}

/// What flows along each of some links, given the paths to their tail.
#[inline(always)]
pub(super) fn meter<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: [C::Regs<S>; G],
    links: &[Link],
    flows: &[Row<C::Flow, G>],
    along: &mut [f64],
) {
    for (link, along) in links.iter().zip(along) {
        let row = &flows[link.row as usize];
        let mut total = Doubles::splat(simd, 0.0);
        for g in 0..G {
            let flow = C::total(simd, paths[g], C::Flow::load(simd, &row[g]));
            total = f64::add_where(simd, link.lanes >> (GROUP * g), total, flow);
        }
        *along = total.sum();
    }
}

/// Ends a step of the backward sweep, once its links are gathered in `onward`.
#[inline(always)]
pub(super) fn settle<S: Simd, C: Count, const G: usize>(
    simd: S,
    network: Network<'_>,
    (step, row): (usize, usize),
    onward: &[Flows<S, C>; G],
    (counts, flows): (&Row<C, G>, &mut Row<C::Flow, G>),
    through: &mut Through<'_>,
) {
    if step < network.dag.lanes {
        return; // A path does not pass through its source.
    }
    let ways = network.ways(step, row);
    let mut passing = [Doubles::splat(simd, 0.0); G];
    for g in 0..G {
        let sum = C::Flow::add_where(
            simd,
            !0,
            C::Flow::load(simd, &flows[g]),
            C::Flow::scale(onward[g], ways),
        );
        C::Flow::store(sum, &mut flows[g]);
        passing[g] = C::total(simd, C::load(simd, &counts[g]), onward[g]);
    }
    match through {
        Through::Nowhere => {}
        Through::Vertices(totals) => {
            for g in 1..G {
                passing[0] = passing[0].plus(passing[g]);
            }
            totals[network.dag.vertices[row] as usize] += passing[0].sum();
        }
        Through::Lanes(matrix) => add_to_row(simd, !0, &mut matrix.rows_mut::<G>()[row], &passing),
    }
}

/// The backward sweep. `along`, if given, gets the flow of each link of the whole [`Dag`].
#[inline(always)]
pub(super) fn pull<S: Simd, C: Count, const G: usize>(
    simd: S,
    network: Network<'_>,
    span: Span<'_>,
    (counts, flows): (&LaneMatrix<C>, &mut LaneMatrix<C::Flow>),
    through: &mut Through<'_>,
    mut along: Option<&mut [f64]>,
) {
    let (counts, flows) = (counts.rows::<G>(), flows.rows_mut::<G>());
    let mut end = span.links.len();
    let mut ahead = span.links[..end.saturating_sub(LINKS_AHEAD)].iter().rev().map(|link| link.row);
    for (offset, visit) in span.steps.iter().enumerate().rev() {
        let (step, row, start) =
            (span.first + offset, visit.row as usize, end - visit.links as usize);
        let links = &span.links[start..end];
        let later = span.steps.get(offset.wrapping_sub(STEPS_AHEAD)).map(|step| step.row);
        prefetch(counts, later);
        prefetch(flows, later);
        let onward = gather(simd, links, flows, &mut ahead);
        if let Some(along) = &mut along {
            let paths = load_scaled(simd, &counts[row], network.ways(step, row));
            meter::<S, C, G>(simd, paths, links, flows, &mut along[span.first_link + start..]);
        }
        settle(simd, network, (step, row), &onward, (&counts[row], &mut flows[row]), through);
        end = start;
    }
}

/// `totals[vertex, column] += Σ passing[row, lane] × weights[lane, column]`, skipping zeros.
#[inline(always)]
pub(super) fn weigh_columns<S: Simd, const G: usize>(
    simd: S,
    dag: &Dag,
    passing: &LaneMatrix<f64>,
    (weights, columns): (&[f64], usize),
    totals: &mut [f64],
) {
    // Two groups of columns stay in registers, and their weights in the first-level cache.
    const PANEL: usize = 2 * GROUP;
    const TILE: usize = 64;
    let mut panels = vec![[[Group::<f64>::default(); 2]; MAX_LANES]; columns.div_ceil(PANEL)];
    for (index, &weight) in weights.iter().enumerate() {
        let (lane, column) = (index / columns, index % columns);
        panels[column / PANEL][lane][column % PANEL / GROUP].0[column % GROUP] = weight;
    }
    for (rows, vertices) in passing.rows::<G>().chunks(TILE).zip(dag.vertices.chunks(TILE)) {
        let mut present = [0; TILE];
        for (row, present) in rows.iter().zip(&mut present) {
            for (g, group) in row.iter().enumerate() {
                let Doubles(low, high) = f64::load(simd, group);
                *present |= (low.simd_gt(0.0).to_bitmask() | high.simd_gt(0.0).to_bitmask() << 8)
                    << (GROUP * g);
            }
        }
        for (first, panel) in (0..columns).step_by(PANEL).zip(&panels) {
            for ((row, &vertex), &present) in rows.iter().zip(vertices).zip(&present) {
                if present == 0 {
                    continue;
                }
                let mut sums = [Doubles::splat(simd, 0.0); 2];
                for lane in ones(present) {
                    let terms =
                        load_scaled(simd, &panel[lane], row[lane / GROUP % G].0[lane % GROUP]);
                    sums = [sums[0].plus(terms[0]), sums[1].plus(terms[1])];
                }
                let totals =
                    &mut totals[vertex as usize * columns..][first..columns.min(first + PANEL)];
                for (totals, sum) in totals.chunks_mut(GROUP).zip(sums) {
                    let mut group = Group::default();
                    f64::store(sum, &mut group);
                    for (total, term) in totals.iter_mut().zip(&group.0) {
                        *total += term;
                    }
                }
            }
        }
    }
}
