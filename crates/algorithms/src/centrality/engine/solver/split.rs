//! The sweeps of one batch, with each level split among threads.
//!
//! Steps of a level do not depend on each other, but one row may be read by some and written by
//! others, in different lanes. So what is read is staged first. Every sum keeps the order of its
//! terms, and with it the bits of the single-threaded sweep.

use fearless_simd::prelude::*;

use semigraph_sparse::internal::{Group, LaneRows, threads};

use super::numbers::{Count, Lane};
use super::sweeps::{
    Paths, Through, accumulate, add_to_row, gather, gather_along, load_scaled, pull, push,
};
use crate::centrality::engine::dag::{Dag, Span};
use crate::centrality::engine::settings::Parallelism;
use crate::centrality::engine::simd::specialised;

/// The most steps staged at once.
const WINDOW: usize = 4096;
/// A window with fewer links is not worth sharing.
const LEAST_LINKS: usize = 2048;
/// The steps that one thread gathers at a time.
const SHARE: usize = 64;
/// Rows are owned by threads in blocks of this many.
const BLOCK: usize = 256;

/// Windows of independent steps, each marked if worth sharing; or the whole, for one thread.
fn windows(parallelism: Parallelism, dag: &Dag) -> Vec<(Span<'_>, bool)> {
    let (mut rest, mut windows) = (dag.whole(), Vec::new());
    for &end in dag.level_ends.iter().filter(|_| parallelism.splits_levels) {
        while rest.first < end {
            let window = rest.take(WINDOW.min(end - rest.first));
            windows.push((window, window.links.len() >= LEAST_LINKS));
        }
    }
    windows.push((rest, false));
    windows
}

pub(super) fn forward<C: Count>(
    parallelism: Parallelism,
    paths: Paths<'_>,
    counts: &mut LaneRows<C>,
) {
    let (groups, threads) = (paths.dag.groups(), rayon::current_num_threads());
    let mut staged = Vec::new();
    for (span, shared) in windows(parallelism, paths.dag) {
        if !shared {
            specialised!(parallelism.execution, groups, push::<C>(paths, span, counts));
            continue;
        }
        staged.clear();
        staged.extend(
            span.steps
                .iter()
                .flat_map(|step| &counts.flat()[step.row as usize * groups..][..groups]),
        );
        // A power of two, so that finding a row's owner takes no division.
        let mut shares: Vec<Vec<_>> = (0..1 << threads.ilog2()).map(|_| Vec::new()).collect();
        let owners = shares.len();
        for (index, block) in counts.flat_mut().chunks_mut(BLOCK * groups).enumerate() {
            shares[index % owners].push(block);
        }
        threads::for_each(shares.iter_mut().enumerate(), |(owner, blocks)| {
            specialised!(
                parallelism.execution,
                groups,
                push_owned::<C>(paths, span, &staged, (owner, owners), blocks)
            );
        });
    }
}

/// Adds the staged counts to the rows that one thread owns.
#[inline(always)]
fn push_owned<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    span: Span<'_>,
    staged: &[Group<C>],
    (owner, owners): (usize, usize),
    blocks: &mut [&mut [Group<C>]],
) {
    let mut owned = Vec::new();
    for ((step, (row, links)), staged) in
        (span.first..).zip(span.visits()).zip(staged.as_chunks::<G>().0)
    {
        // Sifted apart from the adding, where a mispredicted branch would stall the loads.
        owned.resize(owned.len().max(links.len()), Default::default());
        let mut count = 0;
        for link in links {
            owned[count] = *link;
            count += usize::from((link.row as usize / BLOCK) & (owners - 1) == owner);
        }
        let sigma = load_scaled(simd, staged, paths.ways(step, row));
        for link in &owned[..count] {
            let block =
                blocks[(link.row as usize / BLOCK) >> owners.trailing_zeros()].as_chunks_mut().0;
            add_to_row(simd, link.lanes, &mut block[link.row as usize % BLOCK], &sigma);
        }
    }
}

pub(super) fn backward<C: Count>(
    parallelism: Parallelism,
    paths: Paths<'_>,
    (counts, coefficients): (&LaneRows<C>, &mut LaneRows<C::Coefficient>),
    through: &mut Through<'_>,
    mut along: Option<&mut [f64]>,
) {
    let groups = paths.dag.groups();
    let mut staged = LaneRows::default();
    for (span, shared) in windows(parallelism, paths.dag).into_iter().rev() {
        if !shared {
            specialised!(
                parallelism.execution,
                groups,
                pull::<C>(paths, span, (counts, coefficients), through, along.as_deref_mut())
            );
            continue;
        }
        staged.reshape(span.steps.len(), groups, Default::default());
        let (mut rest, mut rest_along) =
            (span, along.as_deref_mut().map(|along| &mut along[span.first_link..]));
        let shares: Vec<_> = (staged.flat_mut().chunks_mut(SHARE * groups))
            .map(|staged| {
                let share = rest.take(SHARE);
                (
                    share,
                    staged,
                    rest_along.as_mut().and_then(|along| along.split_off_mut(..share.links.len())),
                )
            })
            .collect();
        threads::for_each(shares, |(share, staged, along)| {
            specialised!(
                parallelism.execution,
                groups,
                stage::<C>(paths, share, (counts, coefficients), staged, along)
            );
        });
        specialised!(
            parallelism.execution,
            groups,
            commit::<C>(paths, span, &staged, (counts, coefficients), through)
        );
    }
}

#[inline(always)]
fn stage<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    span: Span<'_>,
    (counts, coefficients): (&LaneRows<C>, &LaneRows<C::Coefficient>),
    staged: &mut [Group<C::Coefficient>],
    mut along: Option<&mut [f64]>,
) {
    for ((step, (row, links)), staged) in
        (span.first..).zip(span.visits()).zip(staged.as_chunks_mut::<G>().0)
    {
        let (coefficients, ahead) = (coefficients.rows::<G>(), &mut std::iter::empty());
        let onward = match along.as_mut().and_then(|along| along.split_off_mut(..links.len())) {
            Some(along) => {
                let sigma = load_scaled(simd, &counts.rows::<G>()[row], paths.ways(step, row));
                gather_along::<S, C, G>(simd, sigma, (links, along), coefficients, ahead)
            }
            None => gather(simd, links, coefficients, ahead),
        };
        for g in 0..G {
            C::Coefficient::store(onward[g], &mut staged[g]);
        }
    }
}

#[inline(always)]
fn commit<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    span: Span<'_>,
    staged: &LaneRows<C::Coefficient>,
    (counts, coefficients): (&LaneRows<C>, &mut LaneRows<C::Coefficient>),
    through: &mut Through<'_>,
) {
    let (counts, coefficients) = (counts.rows::<G>(), coefficients.rows_mut::<G>());
    for (offset, (step, staged)) in span.steps.iter().zip(staged.rows::<G>()).enumerate().rev() {
        let (row, onward) = (step.row as usize, load_scaled(simd, staged, 1.0));
        accumulate(
            simd,
            paths,
            (span.first + offset, row),
            &onward,
            (&counts[row], &mut coefficients[row]),
            through,
        );
    }
}
