//! The tasks that a run has left, and the threads that work through them.

use std::slice::Chunks;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use semigraph_sparse::internal::threads;

use super::checkpoint::{JobState, State};
use super::job::{Accumulator, Job};
use super::resources::Resources;
use super::scheduler::{self, Scheduler};
use crate::{Error, Result};

/// What a job has left to do.
struct Backlog<'a, 'j> {
    job: &'a Job<'j>,
    lanes: usize,
    /// By source: the number of its batch.
    batch_of: Vec<u32>,
    /// The sources of the batches that are not finished.
    sources: Vec<u32>,
}

impl<'a, 'j> Backlog<'a, 'j> {
    fn new(job: &'a Job<'j>, state: &JobState) -> Self {
        let (mut batch_of, mut sources) = (vec![0; job.vertices], Vec::new());
        for (number, batch) in (0..).zip(state.batches.iter()) {
            batch.iter().for_each(|&source| batch_of[source as usize] = number);
            if !state.finished[batch[0] as usize] {
                sources.extend(batch);
            }
        }
        Self { job, lanes: state.batches.lanes, batch_of, sources }
    }

    fn tasks(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.lanes * self.job.batches_per_task())
    }

    fn costs(&self) -> Vec<u64> {
        self.tasks().map(|task| task.chunks(self.lanes).map(&self.job.cost).sum()).collect()
    }
}

pub(super) struct Run<'a, 'j> {
    pub(super) resources: &'a Resources,
    pub(super) scheduler: Scheduler<'a>,
    pub(super) is_stopped: AtomicBool,
    backlogs: Vec<Backlog<'a, 'j>>,
    state: Mutex<State>,
    /// The cost of the finished batches, and of all.
    done: AtomicU64,
    total: u64,
}

/// The first fault that is not a mere order to stop, if there is one.
pub(super) fn cause(faults: impl IntoIterator<Item = Error>) -> Result<()> {
    faults.into_iter().min_by_key(|fault| matches!(fault, Error::Cancelled)).map_or(Ok(()), Err)
}

impl<'a, 'j> Run<'a, 'j> {
    pub(super) fn new(jobs: &'a [Job<'j>], resources: &'a Resources, state: State) -> Self {
        let each = || jobs.iter().zip(&state.jobs);
        let backlogs: Vec<_> = each().map(|(job, state)| Backlog::new(job, state)).collect();
        let costs: Vec<_> = backlogs.iter().map(Backlog::costs).collect();
        let total: u64 = each().flat_map(|(job, state)| state.batches.iter().map(&job.cost)).sum();
        let done = (total - costs.iter().flatten().sum::<u64>()).into();
        let (scheduler, state) = (Scheduler::new(costs, resources.several_ranks()), state.into());
        Self { resources, scheduler, is_stopped: false.into(), backlogs, state, done, total }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Counts `cost` as done, reports the progress, and fails if the run is to stop.
    pub(super) fn advance(&self, cost: u64) -> Result<()> {
        let done = self.done.fetch_add(cost, Relaxed) + cost;
        self.resources.monitor.report(done, self.total)?;
        if self.is_stopped.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub(super) fn stop_on_fault(&self, outcome: Result<()>) -> Option<Error> {
        outcome.err().inspect(|_| self.is_stopped.store(true, Relaxed))
    }

    /// Runs the tasks that this rank is given, job by job, on as many threads as fit in memory.
    pub(super) fn work(&self) -> Result<()> {
        for (index, backlog) in self.backlogs.iter().enumerate() {
            let (threads, bytes) = (rayon::current_num_threads(), backlog.job.bytes.max(1));
            let wanted = threads.min(backlog.tasks().len());
            let fitting = self.resources.room(wanted.saturating_mul(bytes)) / bytes;
            let workers = wanted.min(fitting.max(1));
            let work = |_| self.stop_on_fault(self.take_tasks(index, workers < threads));
            cause(threads::map(0..workers, work).into_iter().flatten())?;
        }
        Ok(())
    }

    fn take_tasks(&self, index: usize, has_idle_threads: bool) -> Result<()> {
        let backlog @ Backlog { job, batch_of, .. } = &self.backlogs[index];
        let mut sums = Accumulator {
            cells: vec![0.0; job.cell_count()],
            has_idle_threads,
            touched: Vec::new(),
            is_touched: vec![false; job.vertices],
            batch_of,
            batch: 0,
            poll: &|| self.advance(0),
        };
        let mut worker = (job.worker)();
        while let Some(task) = self.scheduler.next(index)?.and_then(|it| backlog.tasks().nth(it)) {
            for batch in task.chunks(backlog.lanes) {
                sums.poll()?;
                sums.batch = batch_of[batch[0] as usize];
                worker(batch, &mut sums)?;
                self.done.fetch_add((job.cost)(batch), Relaxed);
            }
            self.merge(index, task, &mut sums)?;
        }
        self.advance(0)
    }

    /// Moves the cells of a finished task to the state, and saves that if it is due.
    fn merge(&self, index: usize, task: &[u32], sums: &mut Accumulator<'_>) -> Result<()> {
        let mut state = self.state();
        let own = &mut state.jobs[index];
        for vertex in sums.touched.drain(..) {
            sums.is_touched[vertex as usize] = false;
            let cells = (self.backlogs[index].job.cells)(vertex);
            let terms = own.sums[cells.clone()].iter_mut().zip(&mut sums.cells[cells]);
            for (sum, cell) in terms.filter(|(_, cell)| **cell != 0.0) {
                sum.add(std::mem::take(cell));
            }
        }
        task.iter().for_each(|&source| own.finished[source as usize] = true);
        let store = self.resources.checkpoint.as_deref();
        if let Some(store) = store.filter(|store| state.saved_at.elapsed() >= store.interval()) {
            match self.resources.several_ranks().filter(|ranks| ranks.rank() > 0) {
                Some(ranks) => {
                    scheduler::send_state(ranks, state.encode())?;
                    state.clear_sums();
                }
                None => state.save(store)?,
            }
            state.saved_at = Instant::now();
        }
        Ok(())
    }
}
