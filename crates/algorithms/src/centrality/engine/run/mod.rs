//! Running batches on threads, and adding up their results in a way that order cannot change.
//!
//! A task is a run of batches, fixed by the graph alone. One thread sums it in plain `f64`, then
//! merges it into the run's [`State`], whose sums are order-independent. Threads, ranks,
//! interruptions and resumed runs therefore change no bit.

mod job;
mod ranks;
mod scheduler;
mod sum;

use std::slice::Chunks;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub(crate) use job::{Accumulator, Job, Schedule, Worker};
use semigraph_sparse::internal::{memory, threads};
pub(super) use sum::Sum;

use self::scheduler::Scheduler;
use super::checkpoint::{JobState, State};
use super::settings::Parallelism;
use super::{Settings, Version};
use crate::{Communicator, Error, Result};

/// What a job has left to do.
struct Backlog {
    lanes: usize,
    /// By source: the number of its batch.
    batch_of: Vec<u32>,
    /// The sources of the batches that are not finished.
    sources: Vec<u32>,
    sources_per_task: usize,
}

impl Backlog {
    fn new(schedule: &Schedule, done: &JobState) -> Self {
        let (mut batch_of, mut sources) = (vec![0; schedule.vertices], Vec::new());
        for (batch_number, batch) in (0..).zip(done.batches.iter()) {
            batch.iter().for_each(|&source| batch_of[source as usize] = batch_number);
            if !done.finished[batch[0] as usize] {
                sources.extend(batch);
            }
        }
        let lanes = done.batches.lanes;
        Self { lanes, batch_of, sources, sources_per_task: lanes * schedule.batches_per_task }
    }

    fn tasks(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.sources_per_task)
    }

    fn costs(&self, job: &dyn Job) -> Vec<u64> {
        self.tasks()
            .map(|task| task.chunks(self.lanes).map(|batch| job.cost(batch)).sum())
            .collect()
    }
}

struct Run<'a> {
    settings: &'a Settings,
    ranks: Option<&'a dyn Communicator>,
    scheduler: Scheduler<'a>,
    /// With the time of the last save.
    state: Mutex<(State, Instant)>,
    done: AtomicU64,
    total: u64,
    stopped: AtomicBool,
}

/// Runs every job, and returns the cells of each. `fingerprint` identifies the work to a checkpoint
/// and to other ranks.
pub(crate) fn run(
    jobs: &[&dyn Job],
    settings: &Settings,
    version: Version,
    fingerprint: &dyn Fn() -> u128,
) -> Result<Vec<Vec<f64>>> {
    let ranks = settings.ranks.as_deref().filter(|ranks| ranks.size() > 1);
    let leads = ranks.is_none_or(|ranks| ranks.rank() == 0);
    let store = settings.checkpoint.as_deref().filter(|_| leads);
    // A workspace is only estimated, so half of one is what the run surely needs.
    let workspace = jobs.iter().map(|job| job.schedule().bytes / 2).max().unwrap_or(0);
    let sums = size_of::<Sum>() * jobs.iter().map(|job| job.cell_count()).sum::<usize>();
    memory::check::<u8>((workspace + sums * if store.is_some() { 2 } else { 1 }) as u128)?;
    let mut state = State::new(
        version,
        if store.is_some() || ranks.is_some() { fingerprint() } else { 0 },
        jobs.iter().map(|job| {
            JobState::new(job.schedule().batches.clone(), job.schedule().vertices, job.cell_count())
        }),
    );
    store.map_or(Ok(()), |store| state.resume(store))?;
    ranks.map_or(Ok(()), |ranks| ranks::share_start(ranks, &mut state))?;

    let opened = || jobs.iter().zip(&state.jobs);
    let backlogs: Vec<_> = opened().map(|(job, done)| Backlog::new(job.schedule(), done)).collect();
    let costs: Vec<_> =
        jobs.iter().zip(&backlogs).map(|(job, backlog)| backlog.costs(*job)).collect();
    let total: u64 =
        opened().flat_map(|(job, done)| done.batches.iter().map(|batch| job.cost(batch))).sum();
    let run = Run {
        settings,
        ranks,
        done: (total - costs.iter().flatten().sum::<u64>()).into(),
        scheduler: Scheduler::new(costs.into_iter(), ranks),
        state: Mutex::new((state, Instant::now())),
        total,
        stopped: false.into(),
    };
    let work = || {
        (jobs.iter().zip(&backlogs).enumerate())
            .try_for_each(|(index, (job, backlog))| run.share(index, *job, backlog))
    };
    let outcome = match ranks {
        None => work(),
        Some(ranks) if leads => run.lead(ranks, work).and_then(|()| run.pool(ranks)),
        Some(ranks) => run.follow(ranks, work).and_then(|()| run.pool(ranks)),
    };
    let state = &run.state().0;
    if let (Some(store), Ok(()) | Err(Error::Cancelled | Error::Rank { .. })) = (store, &outcome) {
        state.save(store)?;
    }
    outcome.map(|()| state.values())
}

/// The threads that were merely told to stop must not hide the cause.
fn cause(faults: impl IntoIterator<Item = Error>) -> Result<()> {
    faults.into_iter().min_by_key(|fault| matches!(fault, Error::Cancelled)).map_or(Ok(()), Err)
}

impl Run<'_> {
    fn state(&self) -> MutexGuard<'_, (State, Instant)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn advance(&self, cost: u64) -> Result<()> {
        let done = self.done.fetch_add(cost, Relaxed) + cost;
        self.settings.monitor.report(done, self.total)?;
        if self.stopped.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn stop_on_fault(&self, outcome: Result<()>) -> Option<Error> {
        outcome.err().inspect(|_| self.stopped.store(true, Relaxed))
    }

    fn share(&self, index: usize, job: &dyn Job, backlog: &Backlog) -> Result<()> {
        let (schedule, batch_of) = (job.schedule(), &backlog.batch_of[..]);
        // Threads that memory or a lack of tasks leaves idle help the others with their levels.
        let threads = rayon::current_num_threads();
        let (wanted, bytes) = (threads.min(backlog.tasks().len()), schedule.bytes.max(1));
        let workers = wanted.min((self.settings.room(wanted.saturating_mul(bytes)) / bytes).max(1));
        let splits_levels = self.settings.tuning.split_levels.unwrap_or(workers < threads);
        let parallelism = Parallelism { execution: self.settings.execution()?, splits_levels };

        let work = |_| {
            let mut sums = Accumulator {
                parallelism,
                cells: vec![0.0; job.cell_count()],
                touched: Vec::new(),
                is_touched: vec![false; schedule.vertices],
                batch_of,
                batch: 0,
                poll: &|| self.advance(0),
            };
            let mut worker = job.worker();
            while let Some(sources) =
                self.scheduler.next(index)?.and_then(|task| backlog.tasks().nth(task))
            {
                for batch in sources.chunks(backlog.lanes) {
                    sums.poll()?;
                    sums.batch = batch_of[batch[0] as usize];
                    worker(batch, &mut sums)?;
                    self.done.fetch_add(job.cost(batch), Relaxed);
                }
                self.merge(index, job, sources, &mut sums)?;
            }
            self.advance(0)
        };
        let faults = threads::map(0..workers, |index| self.stop_on_fault(work(index)));
        cause(faults.into_iter().flatten().collect::<Vec<_>>())
    }

    fn merge(
        &self,
        index: usize,
        job: &dyn Job,
        sources: &[u32],
        sums: &mut Accumulator<'_>,
    ) -> Result<()> {
        let (state, last_save) = &mut *self.state();
        let done = &mut state.jobs[index];
        for vertex in sums.touched.drain(..) {
            sums.is_touched[vertex as usize] = false;
            let cells = job.cells(vertex);
            let terms = done.sums[cells.clone()].iter_mut().zip(&mut sums.cells[cells]);
            for (sum, cell) in terms.filter(|(_, cell)| **cell != 0.0) {
                sum.add(std::mem::take(cell));
            }
        }
        sources.iter().for_each(|&source| done.finished[source as usize] = true);
        if let Some(store) = self
            .settings
            .checkpoint
            .as_ref()
            .filter(|store| last_save.elapsed() >= store.interval())
        {
            match self.ranks.filter(|ranks| ranks.rank() > 0) {
                Some(ranks) => {
                    scheduler::hand_in(ranks, state.encode())?;
                    state.clear_sums();
                }
                None => state.save(store.as_ref())?,
            }
            *last_save = Instant::now();
        }
        Ok(())
    }
}
