//! The two triangular solves, as sweeps over a [`Dag`] whose vertices have multiplicities m.
//!
//! Forward, σ(v) = Σ m(u) σ(u) over the links u → v. Backward, the coefficient c = (1 + δ) / σ is
//! c(u) = w(u) / σ(u) + m(u) Σ c(v), where w is the weight of the pair in place of 1. The dependency
//! is then δ(u) = σ(u) Σ c(v), so there is one division for each vertex, not one for each arc.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, Group, LaneRows, ones, prefetch};
use semigraph_sparse::lanes::LANES;

use super::numbers::{Coefficients, Count, Doubles, Lane};
use crate::centrality::engine::dag::{Dag, Link, Span};

pub(super) type Row<T, const G: usize> = [Group<T>; G];

/// How far ahead the sweeps ask for rows. The loop over a step's few links ends unpredictably, which
/// keeps the processor from looking ahead by itself.
const LINKS_AHEAD: usize = 10;
const STEPS_AHEAD: usize = 3;

/// A [`Dag`] whose vertices each stand for some number of twins.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    pub(super) dag: &'a Dag,
    pub(super) multiplicity: &'a [f64],
}

impl Paths<'_> {
    /// How many ways lead on from a step. A path starts at one twin, but passes through any.
    #[inline(always)]
    pub(super) fn ways(&self, step: usize, row: usize) -> f64 {
        if step < self.dag.lanes { 1.0 } else { self.multiplicity[self.dag.vertices[row] as usize] }
    }
}

/// Where the backward sweep leaves the dependencies on vertices.
pub(super) enum Through<'a> {
    Nowhere,
    /// Summed over lanes, and added to each vertex's entry. Those lie so many apart.
    Vertices(&'a mut [f64], usize),
    /// Added to each row, lane by lane.
    Lanes(&'a mut LaneRows<f64>),
}

#[inline(always)]
pub(crate) fn load_scaled<S: Simd, T: Lane, const G: usize>(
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
pub(crate) fn add_to_row<S: Simd, T: Lane, const G: usize>(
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
    paths: Paths<'_>,
    span: Span<'_>,
    counts: &mut LaneRows<C>,
) {
    let (counts, mut ahead) = (
        counts.rows_mut::<G>(),
        span.links.get(LINKS_AHEAD..).unwrap_or_default().iter().map(|link| link.row as usize),
    );
    for (step, (row, links)) in (span.first..).zip(span.visits()) {
        let sigma = load_scaled(simd, &counts[row], paths.ways(step, row));
        for link in links {
            prefetch(counts, ahead.next());
            add_to_row(simd, link.lanes, &mut counts[link.row as usize], &sigma);
        }
    }
}

/// What the weight w of a pair is made of, with that of its target.
#[derive(Clone, Copy)]
pub(super) struct Seeds<'a> {
    /// By lane.
    pub(super) sources: &'a [Group<f64>; LANES / GROUP],
    pub(super) factors: Option<&'a LaneRows<f64>>,
    /// Whether the paths of a pair share its weight.
    pub(super) shared: bool,
}

/// Starts c at w / σ, or for stress at w. Lanes that are absent are never read.
#[inline(always)]
pub(super) fn seed<S: Simd, C: Count, const G: usize>(
    simd: S,
    dag: &Dag,
    Seeds { sources, factors, shared }: Seeds<'_>,
    counts: &LaneRows<C>,
    coefficients: &mut LaneRows<C::Coefficient>,
) {
    let rows = counts.rows::<G>().iter().zip(coefficients.rows_mut::<G>());
    for (row, ((counts, coefficients), &target)) in rows.zip(&dag.targets).enumerate() {
        if dag.reached[row] == 0 {
            continue;
        }
        for g in 0..G {
            let mut weight = f64::scale(f64::load(simd, &sources[g]), target);
            if let Some(factors) = factors {
                weight = f64::total(simd, weight, f64::load(simd, &factors.rows::<G>()[row][g]));
            }
            let each =
                if shared { C::share(weight, C::load(simd, &counts[g])) } else { C::whole(weight) };
            C::Coefficient::store(each, &mut coefficients[g]);
        }
    }
}

/// Σ c(v) over some links, last first. `ahead` gives the rows that will be wanted next.
#[inline(always)]
pub(super) fn gather<S: Simd, T: Lane, const G: usize>(
    simd: S,
    links: &[Link],
    coefficients: &[Row<T, G>],
    ahead: &mut impl Iterator<Item = usize>,
) -> [T::Regs<S>; G] {
    let mut onward = [T::load(simd, &Group::default()); G];
    for link in links.iter().rev() {
        prefetch(coefficients, ahead.next());
        let row = &coefficients[link.row as usize];
        for g in 0..G {
            onward[g] =
                T::add_where(simd, link.lanes >> (GROUP * g), onward[g], T::load(simd, &row[g]));
        }
    }
    onward
}

/// As [`gather`], and in the same pass the dependency on each link, given σ of their tail.
#[inline(always)]
pub(super) fn gather_along<S: Simd, C: Count, const G: usize>(
    simd: S,
    sigma: [C::Regs<S>; G],
    (links, along): (&[Link], &mut [f64]),
    coefficients: &[Row<C::Coefficient, G>],
    ahead: &mut impl Iterator<Item = usize>,
) -> [Coefficients<S, C>; G] {
    let mut onward = [C::Coefficient::load(simd, &Group::default()); G];
    for (link, along) in links.iter().zip(along).rev() {
        prefetch(coefficients, ahead.next());
        let row = &coefficients[link.row as usize];
        let mut total = Doubles::splat(simd, 0.0);
        for g in 0..G {
            let each = C::Coefficient::load(simd, &row[g]);
            let each = C::Coefficient::masked(simd, link.lanes >> (GROUP * g), each);
            onward[g] = C::Coefficient::add_where(simd, !0, onward[g], each);
            let delta = C::total(simd, sigma[g], each);
            total = if g == 0 { delta } else { total.plus(delta) };
        }
        *along = total.sum();
    }
    onward
}

/// Ends a step of the backward sweep, once its links are gathered in `onward`.
#[inline(always)]
pub(super) fn accumulate<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    (step, row): (usize, usize),
    onward: &[Coefficients<S, C>; G],
    (counts, coefficients): (&Row<C, G>, &mut Row<C::Coefficient, G>),
    through: &mut Through<'_>,
) {
    if step < paths.dag.lanes {
        return; // A path does not pass through its source.
    }
    let ways = paths.ways(step, row);
    let mut passing = [Doubles::splat(simd, 0.0); G];
    for g in 0..G {
        let sum = C::Coefficient::add_where(
            simd,
            !0,
            C::Coefficient::load(simd, &coefficients[g]),
            C::Coefficient::scale(onward[g], ways),
        );
        C::Coefficient::store(sum, &mut coefficients[g]);
        passing[g] = C::total(simd, C::load(simd, &counts[g]), onward[g]);
    }
    match through {
        Through::Nowhere => {}
        Through::Vertices(totals, stride) => {
            for g in 1..G {
                passing[0] = passing[0].plus(passing[g]);
            }
            totals[paths.dag.vertices[row] as usize * *stride] += passing[0].sum();
        }
        Through::Lanes(matrix) => add_to_row(simd, !0, &mut matrix.rows_mut::<G>()[row], &passing),
    }
}

/// The backward sweep. `along`, if given, gets the dependency on each link of the whole [`Dag`].
#[inline(always)]
pub(super) fn pull<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    span: Span<'_>,
    (counts, coefficients): (&LaneRows<C>, &mut LaneRows<C::Coefficient>),
    through: &mut Through<'_>,
    mut along: Option<&mut [f64]>,
) {
    let (counts, coefficients) = (counts.rows::<G>(), coefficients.rows_mut::<G>());
    let mut end = span.links.len();
    let mut ahead =
        span.links[..end.saturating_sub(LINKS_AHEAD)].iter().rev().map(|link| link.row as usize);
    for (offset, visit) in span.steps.iter().enumerate().rev() {
        let (step, row, start) =
            (span.first + offset, visit.row as usize, end - visit.links as usize);
        let links = &span.links[start..end];
        let later = span.steps.get(offset.wrapping_sub(STEPS_AHEAD)).map(|step| step.row as usize);
        prefetch(counts, later);
        prefetch(coefficients, later);
        let onward = match &mut along {
            Some(along) => {
                let sigma = load_scaled(simd, &counts[row], paths.ways(step, row));
                let along = &mut along[span.first_link..][start..end];
                gather_along::<S, C, G>(simd, sigma, (links, along), coefficients, &mut ahead)
            }
            None => gather(simd, links, coefficients, &mut ahead),
        };
        accumulate(
            simd,
            paths,
            (step, row),
            &onward,
            (&counts[row], &mut coefficients[row]),
            through,
        );
        end = start;
    }
}

/// `totals[vertex, column] += Σ passing[row, lane] × weights[lane, column]`, skipping zeros.
#[inline(always)]
pub(super) fn weigh_columns<S: Simd>(
    simd: S,
    dag: &Dag,
    passing: &LaneRows<f64>,
    (weights, columns): (&[f64], usize),
    totals: &mut [f64],
) {
    // Two groups of columns stay in registers, and their weights in the first-level cache.
    const PANEL: usize = 2 * GROUP;
    const TILE: usize = 64;
    let mut panels = vec![[[Group::<f64>::default(); 2]; LANES]; columns.div_ceil(PANEL)];
    for (index, &weight) in weights.iter().enumerate() {
        let (lane, column) = (index / columns, index % columns);
        panels[column / PANEL][lane][column % PANEL / GROUP][column % GROUP] = weight;
    }
    let groups = dag.groups();
    for (rows, vertices) in passing.flat().chunks(TILE * groups).zip(dag.vertices.chunks(TILE)) {
        let mut present = [0; TILE];
        for (row, present) in rows.chunks_exact(groups).zip(&mut present) {
            for (g, group) in row.iter().enumerate() {
                let Doubles(low, high) = f64::load(simd, group);
                *present |= (low.simd_gt(0.0).to_bitmask() | high.simd_gt(0.0).to_bitmask() << 8)
                    << (GROUP * g);
            }
        }
        for (first, panel) in (0..columns).step_by(PANEL).zip(&panels) {
            for ((row, &vertex), &present) in rows.chunks_exact(groups).zip(vertices).zip(&present)
            {
                if present == 0 {
                    continue;
                }
                let mut sums = [Doubles::splat(simd, 0.0); 2];
                for lane in ones(present) {
                    let terms = load_scaled(simd, &panel[lane], row.as_flattened()[lane]);
                    sums = [sums[0].plus(terms[0]), sums[1].plus(terms[1])];
                }
                let totals =
                    &mut totals[vertex as usize * columns..][first..columns.min(first + PANEL)];
                for (totals, sum) in totals.chunks_mut(GROUP).zip(sums) {
                    let mut group = Group::default();
                    f64::store(sum, &mut group);
                    for (total, term) in totals.iter_mut().zip(&group) {
                        *total += term;
                    }
                }
            }
        }
    }
}
