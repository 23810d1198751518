//! Handing out tasks, to threads and to other ranks.
//!
//! Rank 0 holds the tasks and assigns a chunk to whichever rank asks. Each rank keeps its own sums.
//! They go to rank 0 when a checkpoint is due, and are added up among all at the end.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::{Communicator, Error, Result};

/// About how often a rank asks for work. More evens out the end, and fewer saves round trips.
const CHUNKS_PER_RANK: u64 = 128;
/// How long rank 0 leaves its core to the work when nobody is asking.
const NAP: Duration = Duration::from_micros(200);
/// How long a cancelled run waits for the sums of the other ranks. Open MPI kills after a second.
const GRACE: Duration = Duration::from_millis(400);

/// The last byte of a message to rank 0 says what comes before it.
const CLAIM: u8 = 0;
const STATE: u8 = 1;
const DONE: u8 = 2;
/// The last state of a rank that was cancelled.
const STOPPED: u8 = 3;

/// The tasks of one job.
struct Queue {
    costs: Vec<u64>,
    /// The tasks that this rank holds and has not started.
    left: Mutex<Range<usize>>,
}

impl Queue {
    fn left(&self) -> MutexGuard<'_, Range<usize>> {
        self.left.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next tasks up to a cost of `chunk`, but at least one while there are any.
    fn take_chunk(&self, chunk: u64) -> (Range<usize>, u64) {
        let mut left = self.left();
        let (start, mut cost) = (left.start, 0);
        while cost <= chunk
            && let Some(task) = left.next()
        {
            cost += self.costs[task];
        }
        (start..left.start, cost)
    }
}

pub(super) struct Scheduler<'a> {
    /// Only on the ranks after the first, which must ask for their work.
    leader: Option<&'a dyn Communicator>,
    queues: Vec<Queue>,
}

/// What [`Scheduler::serve`] tells its caller.
pub(super) enum Event {
    Idle,
    /// Tasks of this cost went to another rank.
    Assigned(u64),
    State(Vec<u8>),
    /// This rank or another was cancelled.
    Stopping,
}

impl<'a> Scheduler<'a> {
    /// Takes the cost of each task of each job.
    pub(super) fn new(costs: Vec<Vec<u64>>, ranks: Option<&'a dyn Communicator>) -> Self {
        let leader = ranks.filter(|ranks| ranks.rank() > 0);
        let queue = |costs: Vec<u64>| {
            let held = if leader.is_some() { 0 } else { costs.len() };
            Queue { costs, left: Mutex::new(0..held) }
        };
        Self { leader, queues: costs.into_iter().map(queue).collect() }
    }

    /// The next task of a job for this rank, if there is one.
    pub(super) fn next(&self, job: usize) -> Result<Option<usize>> {
        let queue = &self.queues[job];
        let mut left = queue.left();
        let must_ask = left.is_empty() && left.end < queue.costs.len();
        if let Some(ranks) = self.leader.filter(|_| must_ask) {
            ranks.send(0, &[&(job as u64).to_le_bytes()[..], &[CLAIM]].concat())?;
            let [start, end] = numbers(&ranks.receive(0)?, 0)?;
            *left = start..end;
        }
        Ok(left.next())
    }

    /// On rank 0: answers the others until each is done, or `tell` fails. Once any rank is
    /// cancelled, it assigns no more and gives the others a moment to send their sums.
    pub(super) fn serve(
        &self,
        ranks: &dyn Communicator,
        mut tell: impl FnMut(Event) -> Result<()>,
    ) -> Result<()> {
        let total: u64 = self.queues.iter().flat_map(|queue| &queue.costs).sum();
        let chunk = total / (CHUNKS_PER_RANK * ranks.size() as u64);
        let (mut working, mut stopped) = (ranks.size() - 1, Vec::new());
        let mut deadline: Option<Instant> = None;
        while working > 0 && deadline.is_none_or(|deadline| Instant::now() < deadline) {
            let told = match ranks.poll(None)? {
                None => {
                    std::thread::sleep(NAP);
                    tell(Event::Idle)
                }
                Some((from, mut message)) => match message.pop() {
                    Some(CLAIM) => {
                        tell(Event::Assigned(self.answer(ranks, from, &message, chunk)?))
                    }
                    Some(STATE) => tell(Event::State(message)),
                    Some(DONE) => {
                        working -= 1;
                        Ok(())
                    }
                    Some(STOPPED) => {
                        working -= 1;
                        stopped.push(from);
                        tell(Event::State(message)).and(Err(Error::Cancelled))
                    }
                    _ => Err(garbled(from)),
                },
            };
            match told {
                Err(Error::Cancelled) if deadline.is_some() => {}
                Err(Error::Cancelled) => {
                    deadline = Some(Instant::now() + GRACE);
                    tell(Event::Stopping)?;
                    self.queues.iter().for_each(|queue| _ = queue.take_chunk(u64::MAX));
                }
                told => told?,
            }
        }
        stopped.into_iter().try_for_each(|rank| ranks.send(rank, &[]))?;
        deadline.map_or(Ok(()), |_| Err(Error::Cancelled))
    }

    /// Assigns a chunk to a rank that claims one, and gives its cost.
    fn answer(&self, ranks: &dyn Communicator, to: usize, claim: &[u8], chunk: u64) -> Result<u64> {
        let [job] = numbers(claim, to)?;
        let (tasks, cost) = self.queues.get(job).ok_or_else(|| garbled(to))?.take_chunk(chunk);
        let reply = [tasks.start, tasks.end].map(|task| (task as u64).to_le_bytes());
        ranks.send(to, reply.as_flattened()).map(|()| cost)
    }
}

pub(super) fn send_state(ranks: &dyn Communicator, mut state: Vec<u8>) -> Result<()> {
    state.push(STATE);
    ranks.send(0, &state)
}

/// Sends the last state, and waits until rank 0 has heard from the others too.
pub(super) fn send_last_state(ranks: &dyn Communicator, mut state: Vec<u8>) -> Result<()> {
    state.push(STOPPED);
    ranks.send(0, &state)?;
    ranks.receive(0).map(drop)
}

pub(super) fn send_done(ranks: &dyn Communicator) -> Result<()> {
    ranks.send(0, &[DONE])
}

fn numbers<const N: usize>(message: &[u8], from: usize) -> Result<[usize; N]> {
    let words: [[u8; 8]; N] = message.as_chunks().0.try_into().map_err(|_| garbled(from))?;
    Ok(words.map(|word| u64::from_le_bytes(word) as usize))
}

fn garbled(rank: usize) -> Error {
    Error::Rank { rank, reason: "its messages are out of step".into() }
}
