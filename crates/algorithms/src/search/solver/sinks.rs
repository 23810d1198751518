//! Both solves for the sinks of a [`Dag`](crate::search::dag::Dag), whose links lead back to their
//! tails. A sink's σ is one sum, and its coefficient goes straight to those tails and needs no row.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, Group, LaneRows, prefetch};

use super::Paths;
use super::numbers::{Count, Doubles, Lane};
use super::sweeps::{Backward, BatchWeights, LINKS_AHEAD, Output, load_scaled};

/// Ends the forward sweep.
#[inline(always)]
pub(super) fn count_sinks<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    counts: &mut LaneRows<C>,
) {
    let counts = counts.rows_mut::<G>();
    for (sink, links) in paths.dag.sinks().visits() {
        let mut sigma = [C::load(simd, &Group::default()); G];
        for link in links {
            let tail = load_scaled(simd, &counts[link.row as usize], paths.ways(link.row as usize));
            for g in 0..G {
                sigma[g] = C::add_where(simd, link.lanes >> (GROUP * g), sigma[g], tail[g]);
            }
        }
        for g in 0..G {
            C::store(sigma[g], &mut counts[sink][g]);
        }
    }
}

/// Begins the backward sweep, once the other rows are seeded.
#[inline(always)]
pub(super) fn accumulate_sinks<S: Simd, C: Count, const G: usize>(
    simd: S,
    pairs: BatchWeights<'_>,
    Backward { paths, counts, coefficients, output, .. }: &mut Backward<'_, '_, C>,
) {
    let (dag, counts, coefficients) = (paths.dag, counts.rows::<G>(), coefficients.rows_mut::<G>());
    let (sources, sinks) = (pairs.by_lane::<G>(dag.lanes), dag.sinks());
    let mut place = sinks.first_link;
    let mut ahead = sinks.links.iter().skip(LINKS_AHEAD).map(|link| link.row as usize);
    for (sink, links) in sinks.visits() {
        let weights = load_scaled(simd, &sources, dag.targets[sink]);
        let mut own = [C::coefficient(weights[0]); G];
        for g in 0..G {
            own[g] = pairs.coefficient::<S, C>(weights[g], C::load(simd, &counts[sink][g]));
        }
        for link in links {
            let later = ahead.next();
            prefetch(coefficients, later);
            prefetch(counts, later);
            let (tail, mut delta) = (link.row as usize, [Doubles::splat(simd, 0.0); G]);
            let ways = paths.ways(tail);
            for g in 0..G {
                let each = C::Coefficient::masked(simd, link.lanes >> (GROUP * g), own[g]);
                let group = &mut coefficients[tail][g];
                let (old, term) =
                    (C::Coefficient::load(simd, group), C::Coefficient::scale(each, ways));
                C::Coefficient::store(C::Coefficient::add::<S>(old, term), group);
                delta[g] = C::times_sigma(simd, C::load(simd, &counts[tail][g]), each);
            }
            if let Output::Links(along) = output {
                along[place] = ways * Doubles::sum_all(delta);
            } else {
                // A path does not pass through its source.
                for g in (0..G).filter(|_| tail < dag.lanes) {
                    delta[g] = f64::masked(simd, dag.reached[tail] >> (GROUP * g), delta[g]);
                }
                output.add(simd, dag, tail, delta);
            }
            place += 1;
        }
    }
}
