//! The two triangular solves, as sweeps over a [`Dag`] whose vertices have multiplicities m.
//!
//! Forward, σ(v) = Σ m(u) σ(u) over the links u → v. Backward, the coefficient c = (1 + δ) / σ is
//! c(u) = w(u) / σ(u) + m(u) Σ c(v), where w is the weight of the pair in place of 1. The dependency
//! is then δ(u) = σ(u) Σ c(v), so there is one division for each vertex, not one for each arc.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, Group, LaneRows, ones, prefetch};
use semigraph_sparse::lanes::LANES;

use super::Paths;
use super::factors::FactorRows;
use super::numbers::{Coefficients, Count, Doubles, Lane};
use super::windows::Window;
use crate::search::dag::{Dag, Link};

pub(super) type Row<T, const G: usize> = [Group<T>; G];

/// How far ahead the sweeps ask for rows. The loop over a step's few links ends unpredictably, which
/// keeps the processor from looking ahead by itself.
pub(super) const LINKS_AHEAD: usize = 10;
const STEPS_AHEAD: usize = 3;

/// What the weight w of a pair is made of, beside the weight of its target.
#[derive(Clone, Copy)]
pub(crate) struct BatchWeights<'a> {
    /// By lane, and then by column: the weight of its source.
    pub(crate) sources: &'a [f64],
    pub(crate) columns: usize,
    pub(crate) factors: Option<&'a FactorRows>,
    /// Whether each path counts for all of w instead of a share, as in stress.
    pub(crate) per_path: bool,
}

impl BatchWeights<'_> {
    /// The weights of the sources as a row.
    #[inline(always)]
    pub(super) fn by_lane<const G: usize>(&self, lanes: usize) -> Row<f64, G> {
        let mut row = [Group::default(); G];
        row.as_flattened_mut()[..lanes].copy_from_slice(&self.sources[..lanes]);
        row
    }

    /// w for a row, in its group `g` of lanes. `sources` are those [by lane](Self::by_lane).
    #[inline(always)]
    pub(super) fn weight<S: Simd, const G: usize>(
        &self,
        simd: S,
        sources: &Row<f64, G>,
        dag: &Dag,
        row: usize,
        g: usize,
    ) -> Doubles<S> {
        let w = f64::scale(f64::load(simd, &sources[g]), dag.targets[row]);
        let Some(factors) = self.factors else { return w };
        w.times(f64::load(simd, &factors.rows.rows::<G>()[row][g]))
    }

    /// What c starts at: w / σ, or for stress w.
    #[inline(always)]
    pub(super) fn coefficient<S: Simd, C: Count>(
        &self,
        w: Doubles<S>,
        sigma: C::Regs<S>,
    ) -> Coefficients<S, C> {
        if self.per_path { C::coefficient(w) } else { C::over_sigma(w, sigma) }
    }
}

/// A cell for each vertex or arc, `stride` apart.
pub(crate) struct Totals<'a> {
    pub(crate) cells: &'a mut [f64],
    pub(crate) stride: usize,
}

/// Where the backward sweep leaves the dependencies.
pub(super) enum Output<'a> {
    /// Summed over the lanes, and added to the cell of each vertex.
    Vertices(Totals<'a>),
    /// Added to each row, lane by lane.
    Lanes(&'a mut LaneRows<f64>),
    /// Summed over the lanes, for each link of the [`Dag`].
    Links(&'a mut [f64]),
}

/// The state of a backward sweep.
pub(super) struct Backward<'a, 'b, C: Count> {
    pub(super) paths: Paths<'a>,
    pub(super) counts: &'a LaneRows<C>,
    pub(super) coefficients: &'a mut LaneRows<C::Coefficient>,
    /// The coefficients of a row are at its number and this mask.
    pub(super) ring: usize,
    pub(super) output: Output<'b>,
}

pub(super) const NO_RING: usize = usize::MAX;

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
        // The term is masked and not the sum, since a load after a masked store must wait for it.
        let term = T::masked(simd, lanes >> (GROUP * g), term[g]);
        T::store(T::add::<S>(T::load(simd, &row[g]), term), &mut row[g]);
    }
}

/// Whether some of these `lanes` fall into group `g`.
#[inline(always)]
pub(super) fn is_used(lanes: u64, g: usize) -> bool {
    (lanes >> (GROUP * g)) as u16 != 0
}

/// `group` of a row if some `lanes` fall into it, and otherwise one that is in the cache anyway. In a
/// small world a link has lanes in little more than half of its groups, but no branch could tell which.
#[inline(always)]
fn if_used<R>(lanes: u64, g: usize, group: R, cached: R) -> R {
    select_unpredictable(is_used(lanes, g), group, cached)
}

/// Asks for the groups that a link will use, of the row with its number and the mask `ring`.
#[inline(always)]
fn prefetch_used<T, const G: usize>(rows: &[Row<T, G>], ring: usize, link: Option<&Link>) {
    let Some(link) = link else { return };
    for g in 0..G {
        let group = G * (link.row as usize & ring) + g;
        prefetch(rows.as_flattened(), Some(if_used(link.lanes, g, group, 0)));
    }
}

/// The forward sweep.
#[inline(always)]
pub(super) fn push<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    window @ &Window { span, .. }: &Window<'_>,
    counts: &mut LaneRows<C>,
) {
    let counts = counts.rows_mut::<G>();
    let ahead = span.links.get(LINKS_AHEAD..).filter(|_| !window.is_cached()).unwrap_or_default();
    let mut ahead = ahead.iter().map(|link| link.row as usize);
    for (row, links) in span.visits() {
        let sigma = load_scaled(simd, &counts[row], paths.ways(row));
        for &Link { lanes, row, .. } in links {
            prefetch(counts, ahead.next());
            add_to_row(simd, lanes, &mut counts[row as usize], &sigma);
        }
    }
}

/// Starts c of some rows. Lanes that are absent are never read.
#[inline(always)]
pub(super) fn seed<S: Simd, C: Count, const G: usize>(
    simd: S,
    pairs: BatchWeights<'_>,
    rows: Range<usize>,
    Backward { paths: Paths { dag, .. }, counts, coefficients, ring, .. }: &mut Backward<'_, '_, C>,
) {
    let sources = pairs.by_lane::<G>(dag.lanes);
    let (counts, coefficients) = (counts.rows::<G>(), coefficients.rows_mut::<G>());
    for row in rows.filter(|&row| dag.reached[row] != 0) {
        let (counts, coefficients) = (&counts[row], &mut coefficients[row & *ring]);
        for g in 0..G {
            let w = pairs.weight::<S, G>(simd, &sources, dag, row, g);
            let c = pairs.coefficient::<S, C>(w, C::load(simd, &counts[g]));
            C::Coefficient::store(c, &mut coefficients[g]);
        }
    }
}

/// Σ c(v) over some links, last first. `ahead` gives the links that come next.
#[inline(always)]
pub(super) fn gather<'a, S: Simd, T: Lane, const G: usize>(
    simd: S,
    links: &[Link],
    (coefficients, ring): (&[Row<T, G>], usize),
    ahead: &mut impl Iterator<Item = &'a Link>,
) -> [T::Regs<S>; G] {
    let mut onward = [T::load(simd, &Group::default()); G];
    for link in links.iter().rev() {
        prefetch_used(coefficients, ring, ahead.next());
        let row = &coefficients[link.row as usize & ring];
        for g in 0..G {
            let each = T::load(simd, if_used(link.lanes, g, &row[g], &coefficients[0][0]));
            onward[g] = T::add_where(simd, link.lanes >> (GROUP * g), onward[g], each);
        }
    }
    onward
}

/// As [`gather`], and in the same pass the dependency on each link, given σ of their tail.
#[inline(always)]
pub(super) fn gather_along<'a, S: Simd, C: Count, const G: usize>(
    simd: S,
    sigma: [C::Regs<S>; G],
    links: &[Link],
    along: &mut [f64],
    (coefficients, ring): (&[Row<C::Coefficient, G>], usize),
    ahead: &mut impl Iterator<Item = &'a Link>,
) -> [Coefficients<S, C>; G] {
    let mut onward = [C::Coefficient::load(simd, &Group::default()); G];
    for (link, along) in links.iter().zip(along).rev() {
        prefetch_used(coefficients, ring, ahead.next());
        let row = &coefficients[link.row as usize & ring];
        let mut total = Doubles::splat(simd, 0.0);
        for g in 0..G {
            let each =
                C::Coefficient::load(simd, if_used(link.lanes, g, &row[g], &coefficients[0][0]));
            let each = C::Coefficient::masked(simd, link.lanes >> (GROUP * g), each);
            onward[g] = C::Coefficient::add::<S>(onward[g], each);
            let delta = C::times_sigma(simd, sigma[g], each);
            total = if g == 0 { delta } else { total.plus(delta) };
        }
        *along = total.sum();
    }
    onward
}

/// Ends a step of the backward sweep, once its links are gathered in `onward`: updates c of its row,
/// and gives δ.
#[inline(always)]
pub(super) fn finish_step<S: Simd, C: Count, const G: usize>(
    simd: S,
    ways: f64,
    onward: &[Coefficients<S, C>; G],
    counts: &Row<C, G>,
    coefficients: &mut Row<C::Coefficient, G>,
) -> [Doubles<S>; G] {
    let mut delta = [Doubles::splat(simd, 0.0); G];
    for g in 0..G {
        let own = C::Coefficient::load(simd, &coefficients[g]);
        let sum = C::Coefficient::add::<S>(own, C::Coefficient::scale(onward[g], ways));
        C::Coefficient::store(sum, &mut coefficients[g]);
        delta[g] = C::times_sigma(simd, C::load(simd, &counts[g]), onward[g]);
    }
    delta
}

impl Output<'_> {
    /// Adds the dependencies on the vertex of a row.
    #[inline(always)]
    pub(super) fn add<S: Simd, const G: usize>(
        &mut self,
        simd: S,
        dag: &Dag,
        row: usize,
        delta: [Doubles<S>; G],
    ) {
        match self {
            Self::Vertices(Totals { cells, stride }) => {
                cells[dag.vertices[row] as usize * *stride] += Doubles::sum_all(delta);
            }
            Self::Lanes(rows) => add_to_row(simd, !0, &mut rows.rows_mut::<G>()[row], &delta),
            Self::Links(_) => {}
        }
    }
}

/// The backward sweep.
#[inline(always)]
pub(super) fn pull<S: Simd, C: Count, const G: usize>(
    simd: S,
    window @ &Window { span, .. }: &Window<'_>,
    Backward { paths, counts, coefficients, ring, output }: &mut Backward<'_, '_, C>,
) {
    let (paths, counts, coefficients) = (*paths, counts.rows::<G>(), coefficients.rows_mut::<G>());
    let (mut end, ring, is_cached) = (span.links.len(), *ring, window.is_cached());
    let ahead = &span.links[..if is_cached { 0 } else { end.saturating_sub(LINKS_AHEAD) }];
    let mut ahead = ahead.iter().rev();
    for (offset, visit) in span.steps.iter().enumerate().rev() {
        let (step, row, start) =
            (span.first + offset, visit.row as usize, end - visit.links as usize);
        let links = &span.links[start..end];
        let later = span.steps.get(offset.wrapping_sub(STEPS_AHEAD)).filter(|_| !is_cached);
        prefetch(counts, later.map(|step| step.row as usize));
        prefetch(coefficients, later.map(|step| step.row as usize & ring));
        let onward = if let Output::Links(along) = output {
            let sigma = load_scaled(simd, &counts[row], paths.ways(row));
            let along = &mut along[span.first_link..][start..end];
            gather_along::<S, C, G>(simd, sigma, links, along, (coefficients, ring), &mut ahead)
        } else {
            gather(simd, links, (coefficients, ring), &mut ahead)
        };
        // The first steps are those of the sources, and a path does not pass through its source.
        if step >= paths.dag.lanes {
            let ways = paths.ways(row);
            let delta =
                finish_step(simd, ways, &onward, &counts[row], &mut coefficients[row & ring]);
            output.add(simd, paths.dag, row, delta);
        }
        end = start;
    }
}

/// `totals[vertex, column] += Σ δ[row, lane] × weights[lane, column]`, skipping zeros.
#[inline(always)]
pub(super) fn weigh_columns<S: Simd>(
    simd: S,
    dag: &Dag,
    delta: &LaneRows<f64>,
    BatchWeights { sources: weights, columns, .. }: BatchWeights<'_>,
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
    for (rows, vertices) in delta.flat().chunks(TILE * groups).zip(dag.vertices.chunks(TILE)) {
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
