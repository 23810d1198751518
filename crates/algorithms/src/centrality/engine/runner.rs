//! Sharing batches among threads and ranks, and adding up their results in a way that order cannot change.
//!
//! A task is a run of batches, fixed by the graph alone. One thread sums it in plain `f64`, then
//! posts it to the ledger, whose sums are order-independent. Threads, ranks, interruptions and
//! resumed runs therefore change no bit.

use std::cmp::Ordering;
use std::ops::Range;
use std::slice::Chunks;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rayon::prelude::*;
use semigraph_sparse::lanes::Execution;

use super::Settings;
use super::batches::Batches;
use super::checkpoint::{Ledger, Ledgers};
use super::dealer::{self, Dealer, Event};
use crate::{Communicator, Error, Result};

/// Enough tasks to keep a cluster busy; more batches than this are grouped, to post less often.
const ENOUGH_TASKS: usize = 1 << 14;

/// Work that is a sum over batches of sources.
pub(crate) trait Job: Sync {
    /// What a thread keeps from batch to batch.
    type Workspace: Default;

    fn schedule(&self) -> &Schedule;
    /// In proportion to the time of a batch.
    fn cost(&self, batch: &[u32]) -> u64 {
        batch.len() as u64
    }
    /// The results that belong to a vertex. Those of consecutive vertices are adjacent.
    fn cells(&self, vertex: u32) -> Range<usize>;
    fn run(
        &self,
        batch: &[u32],
        workspace: &mut Self::Workspace,
        tally: &mut Tally<'_>,
    ) -> Result<()>;
}

/// A job's sources, in batches.
pub(crate) struct Schedule {
    vertices: usize,
    /// A checkpoint overrules these with its own.
    batches: Batches,
    batches_per_task: usize,
    bytes: usize,
}

impl Schedule {
    /// A vertex has about `cells` results, and a thread's workspace takes about `bytes`.
    pub(crate) fn new(vertices: usize, cells: usize, bytes: usize, batches: Batches) -> Self {
        // Posting takes time for each cell, so a task is several batches where there are plenty.
        let count = batches.iter().len();
        let repaying = (cells / 4).min(count / 16).max((count / 48).min(4));
        let batches_per_task = count.div_ceil(ENOUGH_TASKS).max(repaying).max(1);
        Self { vertices, batches, batches_per_task, bytes }
    }
}

/// Where a batch adds its results.
pub(crate) struct Tally<'a> {
    pub(crate) execution: Execution,
    pub(crate) cells: Vec<f64>,
    touched: Vec<u32>,
    is_touched: Vec<bool>,
    /// By source: the number of its batch.
    turns: &'a [u32],
    /// That of the batch at hand.
    turn: u32,
    run: &'a Run<'a>,
}

impl Tally<'_> {
    /// Announces vertices whose cells may change.
    #[inline]
    pub(crate) fn touch(&mut self, vertices: impl IntoIterator<Item = u32>) {
        let is_new =
            |&vertex: &u32| !std::mem::replace(&mut self.is_touched[vertex as usize], true);
        self.touched.extend(vertices.into_iter().filter(is_new));
    }

    /// Whether the batch of a source comes before the one at hand or after it, in the order of the
    /// schedule. That need not be the order in which they run.
    #[inline]
    pub(crate) fn order_of(&self, source: u32) -> Ordering {
        self.turns[source as usize].cmp(&self.turn)
    }

    /// Gives the monitor a chance to cancel.
    pub(crate) fn poll(&self) -> Result<()> {
        self.run.advance(0)
    }
}

/// What a job has left to do.
struct Backlog {
    lanes: usize,
    /// By source: the number of its batch.
    turns: Vec<u32>,
    /// The sources of the batches that are not finished.
    sources: Vec<u32>,
    sources_per_task: usize,
}

impl Backlog {
    fn new(schedule: &Schedule, ledger: &Ledger) -> Self {
        let (mut turns, mut sources) = (vec![0; schedule.vertices], Vec::new());
        for (turn, batch) in (0..).zip(ledger.batches.iter()) {
            batch.iter().for_each(|&source| turns[source as usize] = turn);
            if !ledger.finished[batch[0] as usize] {
                sources.extend(batch);
            }
        }
        let lanes = ledger.batches.lanes;
        Self { lanes, turns, sources, sources_per_task: lanes * schedule.batches_per_task }
    }

    fn tasks(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.sources_per_task)
    }

    fn costs(&self, job: &impl Job) -> Vec<u64> {
        self.tasks()
            .map(|task| task.chunks(self.lanes).map(|batch| job.cost(batch)).sum())
            .collect()
    }
}

struct Run<'a> {
    settings: &'a Settings,
    ranks: Option<&'a dyn Communicator>,
    dealer: Dealer<'a>,
    /// With the time of the last save.
    ledgers: Mutex<(Ledgers, Instant)>,
    done: AtomicU64,
    total: u64,
    stopped: AtomicBool,
}

/// Runs every job, and returns the cells of each. `fingerprint` identifies the work to a checkpoint
/// and to other ranks.
pub(crate) fn run<J: Job>(
    jobs: &[J],
    settings: &Settings,
    fingerprint: impl FnOnce() -> u128,
) -> Result<Vec<Vec<f64>>> {
    let ranks = settings.ranks.as_deref().filter(|ranks| ranks.size() > 1);
    let leads = ranks.is_none_or(|ranks| ranks.rank() == 0);
    let store = settings.checkpoint.as_deref().filter(|_| leads);
    let mut ledgers = Ledgers::new(
        if store.is_some() || ranks.is_some() { fingerprint() } else { 0 },
        jobs.iter().map(|job| {
            Ledger::new(job.schedule().batches.clone(), job.schedule().vertices, cell_count(job))
        }),
    );
    store.map_or(Ok(()), |store| ledgers.resume(store))?;
    if let Some(ranks) = ranks {
        let start = ranks.broadcast(ledgers.encode())?;
        if !leads {
            absorb(&mut ledgers, &start, ranks)?;
            ledgers.clear_sums();
        }
    }

    let opened = || jobs.iter().zip(&ledgers.jobs);
    let backlogs: Vec<_> =
        opened().map(|(job, ledger)| Backlog::new(job.schedule(), ledger)).collect();
    let costs: Vec<_> =
        jobs.iter().zip(&backlogs).map(|(job, backlog)| backlog.costs(job)).collect();
    let total: u64 =
        opened().flat_map(|(job, ledger)| ledger.batches.iter().map(|batch| job.cost(batch))).sum();
    let run = Run {
        settings,
        ranks,
        done: (total - costs.iter().flatten().sum::<u64>()).into(),
        dealer: Dealer::new(costs.into_iter(), ranks),
        ledgers: Mutex::new((ledgers, Instant::now())),
        total,
        stopped: false.into(),
    };
    let work = || {
        (jobs.iter().zip(&backlogs).enumerate())
            .try_for_each(|(index, (job, backlog))| run.share(index, job, backlog))
    };
    let outcome = match ranks {
        None => work(),
        Some(ranks) if leads => run.lead(ranks, work).and_then(|()| run.pool(ranks)),
        Some(ranks) => work().and_then(|()| dealer::sign_off(ranks)).and_then(|()| run.pool(ranks)),
    };
    let ledgers = &run.ledgers().0;
    if let (Some(store), Ok(()) | Err(Error::Cancelled | Error::Rank { .. })) = (store, &outcome) {
        ledgers.save(store)?;
    }
    outcome.map(|()| ledgers.values())
}

fn cell_count(job: &impl Job) -> usize {
    job.schedule().vertices.checked_sub(1).map_or(0, |last| job.cells(last as u32).end)
}

fn absorb(ledgers: &mut Ledgers, bytes: &[u8], ranks: &dyn Communicator) -> Result<()> {
    let reason = "the ranks differ in their graph, their options or their version".into();
    ledgers.absorb(bytes).map_err(|_| Error::Rank { rank: ranks.rank(), reason })
}

/// The threads that were merely told to stop must not hide the cause.
fn cause(faults: impl IntoIterator<Item = Error>) -> Result<()> {
    faults.into_iter().min_by_key(|fault| matches!(fault, Error::Cancelled)).map_or(Ok(()), Err)
}

impl Run<'_> {
    fn ledgers(&self) -> MutexGuard<'_, (Ledgers, Instant)> {
        self.ledgers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn advance(&self, cost: u64) -> Result<()> {
        let done = self.done.fetch_add(cost, Relaxed) + cost;
        self.settings.monitor.report(done, self.total)?;
        if self.stopped.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn stop_on_fault(&self, outcome: Result<()>) -> Option<Error> {
        outcome.err().inspect(|_| self.stopped.store(true, Relaxed))
    }

    /// Deals to the other ranks while this one works too.
    fn lead(&self, ranks: &dyn Communicator, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let hear = |event| match event {
            Event::Idle => self.advance(0),
            Event::Dealt(cost) => self.advance(cost),
            Event::Ledgers(bytes) => absorb(&mut self.ledgers().0, &bytes, ranks),
        };
        std::thread::scope(|scope| {
            let server = scope.spawn(|| self.stop_on_fault(self.dealer.serve(ranks, hear)));
            let own = self.stop_on_fault(work());
            let served = server.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            cause(own.into_iter().chain(served))
        })
    }

    /// Gives every rank the sum of all their ledgers.
    fn pool(&self, ranks: &dyn Communicator) -> Result<()> {
        // Nobody sends anything else until rank 0 has stopped serving.
        ranks.broadcast(Vec::new())?;
        let ledgers = &mut self.ledgers().0;
        let mut blank = ledgers.clone();
        blank.clear_sums();
        let merge = |left: Vec<u8>, right: Vec<u8>| {
            let mut sum = blank.clone();
            [left, right].iter().try_for_each(|part| absorb(&mut sum, part, ranks))?;
            Ok(sum.encode())
        };
        let all = ranks.all_reduce(ledgers.encode(), &merge)?;
        absorb(&mut blank, &all, ranks)?;
        *ledgers = blank;
        Ok(())
    }

    fn share<J: Job>(&self, index: usize, job: &J, backlog: &Backlog) -> Result<()> {
        let (schedule, turns) = (job.schedule(), &backlog.turns[..]);
        // Threads that memory or a lack of tasks leaves idle help the others with their levels.
        let threads = rayon::current_num_threads();
        let workers = threads
            .min((self.settings.memory / schedule.bytes.max(1)).max(1))
            .min(backlog.tasks().len());
        let execution = self
            .settings
            .execution()?
            .split_levels(self.settings.tuning.split_levels.unwrap_or(workers < threads));

        let work = |_| {
            let (cells, is_touched) = (vec![0.0; cell_count(job)], vec![false; schedule.vertices]);
            let mut tally = Tally {
                execution,
                cells,
                touched: Vec::new(),
                is_touched,
                turns,
                turn: 0,
                run: self,
            };
            let mut workspace = J::Workspace::default();
            while let Some(sources) =
                self.dealer.next(index)?.and_then(|task| backlog.tasks().nth(task))
            {
                for batch in sources.chunks(backlog.lanes) {
                    tally.poll()?;
                    tally.turn = turns[batch[0] as usize];
                    job.run(batch, &mut workspace, &mut tally)?;
                    self.done.fetch_add(job.cost(batch), Relaxed);
                }
                self.post(index, job, sources, &mut tally)?;
            }
            self.advance(0)
        };
        let outcomes = (0..workers).into_par_iter().with_max_len(1).map(work);
        cause(outcomes.filter_map(|outcome| self.stop_on_fault(outcome)).collect::<Vec<_>>())
    }

    fn post(
        &self,
        index: usize,
        job: &impl Job,
        sources: &[u32],
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        let (ledgers, last_save) = &mut *self.ledgers();
        let ledger = &mut ledgers.jobs[index];
        for vertex in tally.touched.drain(..) {
            tally.is_touched[vertex as usize] = false;
            let cells = job.cells(vertex);
            for (sum, cell) in ledger.sums[cells.clone()].iter_mut().zip(&mut tally.cells[cells]) {
                sum.add(std::mem::take(cell));
            }
        }
        sources.iter().for_each(|&source| ledger.finished[source as usize] = true);
        if let Some(store) = self
            .settings
            .checkpoint
            .as_ref()
            .filter(|store| last_save.elapsed() >= store.interval())
        {
            match self.ranks.filter(|ranks| ranks.rank() > 0) {
                Some(ranks) => {
                    dealer::hand_in(ranks, ledgers.encode())?;
                    ledgers.clear_sums();
                }
                None => ledgers.save(store.as_ref())?,
            }
            *last_save = Instant::now();
        }
        Ok(())
    }
}
