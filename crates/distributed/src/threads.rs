//! Ranks as threads of one process.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Communicator, Error, Result};

/// A [`Communicator`] among threads, for trying distributed code without MPI.
#[derive(Debug)]
pub struct Threads {
    rank: usize,
    mailboxes: Arc<[Mailbox]>,
}

#[derive(Debug, Default)]
struct Mailbox {
    inbox: Mutex<Inbox>,
    /// Its rank has returned, and sends nothing more.
    closed: AtomicBool,
}

impl Mailbox {
    fn inbox(&self) -> MutexGuard<'_, Inbox> {
        self.inbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Messages with their senders, oldest first.
#[derive(Debug, Default)]
pub(crate) struct Inbox(VecDeque<(usize, Vec<u8>)>);

impl Inbox {
    pub(crate) fn push(&mut self, from: usize, message: Vec<u8>) {
        self.0.push_back((from, message));
    }

    pub(crate) fn take(&mut self, from: Option<usize>) -> Option<(usize, Vec<u8>)> {
        let at = self.0.iter().position(|(sender, _)| from.is_none_or(|from| from == *sender))?;
        self.0.remove(at)
    }
}

/// Closes a mailbox even if its rank panics.
struct Closing<'a>(&'a Mailbox);

impl Drop for Closing<'_> {
    fn drop(&mut self) {
        self.0.closed.store(true, SeqCst);
    }
}

impl Threads {
    /// Runs `work` in a rayon pool for each rank, and returns what each gave. A rank that waits for one
    /// that has returned gets an error.
    pub fn run<T: Send>(size: usize, work: impl Fn(Arc<dyn Communicator>) -> T + Sync) -> Vec<T> {
        let mailboxes: Arc<[Mailbox]> = (0..size).map(|_| Mailbox::default()).collect();
        let threads_each = rayon::current_num_threads().div_ceil(size.max(1));
        let run = |rank: usize| {
            let _closing = Closing(&mailboxes[rank]);
            // In one pool, ranks that wait could hold every thread.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads_each).build();
            let ranks = Arc::new(Self { rank, mailboxes: Arc::clone(&mailboxes) });
            pool.expect("the system starts threads").install(|| work(ranks))
        };
        std::thread::scope(|scope| {
            let threads: Vec<_> = (0..size).map(|rank| scope.spawn(move || run(rank))).collect();
            let outcomes = threads.into_iter().map(|thread| thread.join());
            outcomes
                .map(|outcome| outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        })
    }
}

impl Communicator for Threads {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.mailboxes.len()
    }

    fn send(&self, to: usize, message: &[u8]) -> Result<()> {
        self.mailboxes[to].inbox().push(self.rank, message.to_vec());
        Ok(())
    }

    fn poll(&self, from: Option<usize>) -> Result<Option<(usize, Vec<u8>)>> {
        let mut senders = from.map_or(0..self.size(), |from| from..from + 1);
        // Looked at first, so that a last message is not missed.
        let gone = senders.find(|&rank| self.mailboxes[rank].closed.load(SeqCst));
        match (self.mailboxes[self.rank].inbox().take(from), gone) {
            (None, Some(rank)) => Err(Error::Rank { rank, reason: "it ended early".into() }),
            (message, _) => Ok(message),
        }
    }
}
