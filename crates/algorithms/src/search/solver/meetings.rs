//! A second forward sweep, which counts the shortest paths that meet a set of vertices.
//!
//! That count μ is σ at a member, and elsewhere μ(v) = Σ μ(u) over the links u → v. It is zero in most
//! rows, which the sweep passes over. It is never above σ, so it fits the same type.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, LaneRows};

use super::Paths;
use super::numbers::{Count, Doubles, Lane};
use super::sweeps::{BatchWeights, Row, add_to_row, is_used, load_scaled};
use crate::search::dag::Link;
use crate::simd::specialised;

#[derive(Clone, Copy)]
pub(crate) struct Members<'a> {
    pub(crate) vertices: &'a [u32],
    /// Whether a pair counts that has a member as an end.
    pub(crate) with_ends: bool,
}

/// The workspace. Its values are all zero between sweeps.
#[derive(Debug, Default)]
pub(super) struct Meetings<C> {
    /// μ, by row.
    counts: LaneRows<C>,
    /// By row: the lanes in which μ is not zero, and whether it is a member.
    lanes: Vec<u64>,
    is_member: Vec<bool>,
}

impl<C: Count> Meetings<C> {
    /// Σ w μ / σ over the pairs of a batch.
    pub(super) fn share(
        &mut self,
        paths @ Paths { dag, execution, .. }: Paths<'_>,
        pairs: BatchWeights<'_>,
        sigma: &LaneRows<C>,
        members: Members<'_>,
    ) -> f64 {
        self.counts.reshape(dag.vertices.len(), dag.groups(), C::default());
        self.lanes.resize(dag.vertices.len(), 0);
        self.is_member.resize(dag.vertices.len(), false);
        specialised!(execution, dag.groups(), sweep::<C>(self, paths, pairs, sigma, members))
    }
}

#[inline(always)]
fn sweep<S: Simd, C: Count, const G: usize>(
    simd: S,
    Meetings { counts, lanes: met, is_member }: &mut Meetings<C>,
    Paths { dag, .. }: Paths<'_>,
    pairs: BatchWeights<'_>,
    sigma: &LaneRows<C>,
    members: Members<'_>,
) -> f64 {
    let (counts, sigma) = (counts.rows_mut::<G>(), sigma.rows::<G>());
    let mut sources = !0;
    for row in members.vertices.iter().filter_map(|&vertex| dag.row_of(vertex)) {
        let own = if row < dag.lanes { 1 << row } else { 0 };
        (counts[row], met[row], is_member[row]) = (sigma[row], dag.reached[row] | own, true);
        sources &= if members.with_ends { !0 } else { !own };
    }
    for (tail, links) in dag.whole().visits() {
        let onward = met[tail] & sources;
        if onward == 0 {
            continue;
        }
        let term = load_scaled(simd, &counts[tail], 1.0);
        for &Link { lanes, row, .. } in links {
            let (head, lanes) = (row as usize, lanes & onward);
            if lanes != 0 && !is_member[head] {
                met[head] |= lanes;
                add_to_row(simd, lanes, &mut counts[head], &term);
            }
        }
    }
    for (sink, links) in dag.sinks().visits().filter(|it| !is_member[it.0]) {
        for link in links {
            let (tail, lanes) = (link.row as usize, link.lanes & met[link.row as usize] & sources);
            let term = load_scaled(simd, &counts[tail], 1.0);
            met[sink] |= lanes;
            add_to_row(simd, lanes, &mut counts[sink], &term);
        }
    }

    let (weights, mut total) = (pairs.by_lane::<G>(dag.lanes), Doubles::splat(simd, 0.0));
    for row in 0..met.len() {
        if met[row] == 0 && !is_member[row] {
            continue;
        }
        let is_end = !std::mem::take(&mut is_member[row]) || members.with_ends;
        // Trimming may have left a row that is no target without paths in some of its lanes.
        let is_target = is_end && dag.targets[row] > 0.0;
        let lanes = std::mem::take(&mut met[row]) & dag.reached[row] & sources;
        let own: Row<C, G> = std::mem::replace(&mut counts[row], [Default::default(); G]);
        for g in (0..G).filter(|&g| is_target && is_used(lanes, g)) {
            let weight = pairs.weight::<S, G>(simd, &weights, dag, row, g);
            let coefficient = C::over_sigma(weight, C::load(simd, &sigma[row][g]));
            let share = C::times_sigma(simd, C::load(simd, &own[g]), coefficient);
            total = f64::add_where(simd, lanes >> (GROUP * g), total, share);
        }
    }
    total.sum()
}
