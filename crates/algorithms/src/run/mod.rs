//! Sums over batches of sources, on threads and ranks, with checkpoints and progress. It knows no graph.
//!
//! A *task* is a few consecutive batches of a [`Job`], fixed by the job alone. One thread adds it up in
//! plain `f64`, and then merges it into sums that order cannot change. So threads, ranks,
//! interruptions and resumed runs change no bit.

mod checkpoint;
mod job;
mod ranks;
mod resources;
mod rows;
mod scheduler;
mod sum;
mod tasks;

use semigraph_sparse::internal::memory;

pub use self::checkpoint::Checkpoint;
pub(crate) use self::checkpoint::Fingerprint;
use self::checkpoint::State;
pub(crate) use self::job::{Accumulator, Batches, Job, Worker};
pub(crate) use self::resources::Resources;
pub(crate) use self::rows::stream_rows;
use self::sum::Sum;
use self::tasks::Run;
use crate::{Error, Result};

/// Runs every job, and returns the cells of each. A checkpoint and the other ranks know the work by
/// the `version` of its format and by its `fingerprint`.
pub(crate) fn run(
    jobs: &[Job<'_>],
    resources: &Resources,
    version: u64,
    fingerprint: &dyn Fn() -> Fingerprint,
) -> Result<Vec<Vec<f64>>> {
    let (ranks, store) = (resources.several_ranks(), resources.own_checkpoint());
    // A workspace is only estimated, so half of one is what the run surely needs.
    let workspace = jobs.iter().map(|job| job.bytes / 2).max().unwrap_or(0);
    let sums = size_of::<Sum>() * jobs.iter().map(Job::cell_count).sum::<usize>();
    memory::check::<u8>((workspace + sums * if store.is_some() { 2 } else { 1 }) as u128)?;
    let fingerprint = if store.is_some() || ranks.is_some() { fingerprint().finish() } else { 0 };
    let mut state = State::new(version, fingerprint, jobs);
    store.map_or(Ok(()), |store| state.resume(store))?;
    ranks.map_or(Ok(()), |ranks| ranks::share_start(ranks, &mut state))?;

    let run = Run::new(jobs, resources, state);
    let outcome = match ranks {
        None => run.work(),
        Some(ranks) if ranks.rank() == 0 => run.lead(ranks).and_then(|()| run.all_reduce(ranks)),
        Some(ranks) => run.follow(ranks).and_then(|()| run.all_reduce(ranks)),
    };
    let state = run.state();
    if let (Some(store), Ok(()) | Err(Error::Cancelled | Error::Rank { .. })) = (store, &outcome) {
        state.save(store)?;
    }
    outcome.map(|()| state.values())
}
