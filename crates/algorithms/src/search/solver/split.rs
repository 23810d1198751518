//! The sweeps of one batch, with each level split among threads.
//!
//! Steps of a level do not depend on each other, but one row may be read by some and written by
//! others, in different lanes. So what is read is staged first. Every sum keeps the order of its
//! terms, and with it the bits of the single-threaded sweep.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Group, LaneRows, threads};

use super::Paths;
use super::numbers::{Count, Lane};
use super::sweeps::{
    Backward, NO_RING, Output, add_to_row, finish_step, gather, gather_along, load_scaled,
};
use crate::search::dag::Span;
use crate::simd::specialised;

/// The steps that one thread gathers at a time.
const SHARE: usize = 64;
/// Rows are owned by threads in blocks of this many.
const BLOCK: usize = 256;

/// The blocks of rows that one thread writes: every `owners`th, from block `owner`.
struct Owned<'a, C> {
    owner: usize,
    owners: usize,
    blocks: Vec<&'a mut [Group<C>]>,
}

/// The forward sweep over independent steps. `staged` is a workspace.
pub(super) fn push<C: Count>(
    paths: Paths<'_>,
    span: Span<'_>,
    counts: &mut LaneRows<C>,
    staged: &mut Vec<Group<C>>,
) {
    // A power of two, so that finding a row's owner takes no division.
    let (groups, owners) = (paths.dag.groups(), 1 << rayon::current_num_threads().ilog2());
    let row = |row: u32| &counts.flat()[row as usize * groups..][..groups];
    staged.clear();
    staged.extend(span.steps.iter().flat_map(|step| row(step.row)));
    let share = |owner| Owned { owner, owners, blocks: Vec::new() };
    let mut shares: Vec<_> = (0..owners).map(share).collect();
    for (index, block) in counts.flat_mut().chunks_mut(BLOCK * groups).enumerate() {
        shares[index % owners].blocks.push(block);
    }
    threads::for_each(shares, |rows| {
        specialised!(paths.execution, groups, push_owned::<C>(paths, span, staged, rows));
    });
}

/// Adds the staged counts to the rows that one thread owns.
#[inline(always)]
fn push_owned<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    span: Span<'_>,
    staged: &[Group<C>],
    Owned { owner, owners, mut blocks }: Owned<'_, C>,
) {
    let mut owned = Vec::new();
    for ((row, links), staged) in span.visits().zip(staged.as_chunks::<G>().0) {
        // The links are chosen first. In the loop that adds, a mispredicted branch would stall the loads.
        owned.resize(owned.len().max(links.len()), Default::default());
        let mut count = 0;
        for link in links {
            owned[count] = *link;
            count += usize::from((link.row as usize / BLOCK) & (owners - 1) == owner);
        }
        let sigma = load_scaled(simd, staged, paths.ways(row));
        for link in &owned[..count] {
            let block =
                blocks[(link.row as usize / BLOCK) >> owners.trailing_zeros()].as_chunks_mut().0;
            add_to_row(simd, link.lanes, &mut block[link.row as usize % BLOCK], &sigma);
        }
    }
}

/// The backward sweep over independent steps, whose coefficients are not in a ring.
pub(super) fn pull<C: Count>(
    span: Span<'_>,
    sweep: &mut Backward<'_, '_, C>,
    staged: &mut LaneRows<C::Coefficient>,
) {
    let (paths, groups) = (sweep.paths, sweep.paths.dag.groups());
    staged.reshape(span.steps.len(), groups, Default::default());
    let Backward { counts, coefficients, output, .. } = sweep;
    let mut along =
        if let Output::Links(all) = output { Some(&mut all[span.first_link..]) } else { None };
    let mut rest = span;
    let shares = staged.flat_mut().chunks_mut(SHARE * groups).map(|staged| {
        let span = rest.take(SHARE);
        let along = along.as_mut().and_then(|along| along.split_off_mut(..span.links.len()));
        Share { span, staged, along }
    });
    threads::for_each(shares, |share| {
        specialised!(paths.execution, groups, stage::<C>(paths, counts, coefficients, share));
    });
    specialised!(paths.execution, groups, commit::<C>(span, staged, sweep));
}

/// The steps that one thread gathers, with room for their sums and for δ by link if that is wanted.
struct Share<'a, T> {
    span: Span<'a>,
    staged: &'a mut [Group<T>],
    along: Option<&'a mut [f64]>,
}

/// Gathers the links of some steps, and writes no row.
#[inline(always)]
fn stage<S: Simd, C: Count, const G: usize>(
    simd: S,
    paths: Paths<'_>,
    counts: &LaneRows<C>,
    coefficients: &LaneRows<C::Coefficient>,
    Share { span, staged, mut along }: Share<'_, C::Coefficient>,
) {
    for ((row, links), staged) in span.visits().zip(staged.as_chunks_mut::<G>().0) {
        let (coefficients, ahead) = ((coefficients.rows::<G>(), NO_RING), &mut std::iter::empty());
        let onward = match along.as_mut().and_then(|along| along.split_off_mut(..links.len())) {
            Some(along) => {
                let sigma = load_scaled(simd, &counts.rows::<G>()[row], paths.ways(row));
                gather_along::<S, C, G>(simd, sigma, links, along, coefficients, ahead)
            }
            None => gather(simd, links, coefficients, ahead),
        };
        for g in 0..G {
            C::Coefficient::store(onward[g], &mut staged[g]);
        }
    }
}

/// Finishes the steps of a window from what was staged, on one thread.
#[inline(always)]
fn commit<S: Simd, C: Count, const G: usize>(
    simd: S,
    span: Span<'_>,
    staged: &LaneRows<C::Coefficient>,
    Backward { paths, counts, coefficients, output, .. }: &mut Backward<'_, '_, C>,
) {
    let (counts, coefficients) = (counts.rows::<G>(), coefficients.rows_mut::<G>());
    let steps = (span.first..span.first + span.steps.len()).zip(span.steps).zip(staged.rows::<G>());
    for ((_, visit), staged) in steps.rev().take_while(|it| it.0.0 >= paths.dag.lanes) {
        let (row, onward) = (visit.row as usize, load_scaled(simd, staged, 1.0));
        let ways = paths.ways(row);
        let delta = finish_step(simd, ways, &onward, &counts[row], &mut coefficients[row]);
        output.add(simd, paths.dag, row, delta);
    }
}
