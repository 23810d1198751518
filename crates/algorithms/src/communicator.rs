//! Messages among the processes that share a computation.

use std::fmt::Debug;
use std::time::{Duration, Instant};

use crate::Result;

/// A wait shorter than this only yields, since waking from sleep takes about as long.
const SPIN: Duration = Duration::from_micros(200);
const LONGEST_NAP: Duration = Duration::from_millis(1);

/// A way for processes, called ranks, to send each other bytes. `semigraph-distributed` has one for
/// MPI.
///
/// Work that takes a communicator is collective: all ranks call it, with the same arguments. After
/// an error on any of them they are out of step, and the caller must end them all. Naming a rank
/// that is not below [`size`](Self::size) is a bug of the caller, and may end the process.
pub trait Communicator: Debug + Send + Sync {
    /// The number of this rank, from 0.
    fn rank(&self) -> usize;

    /// How many ranks there are.
    fn size(&self) -> usize;

    /// Sends a message of any length to any rank, this one included. Messages from one rank to
    /// another arrive in order. It may wait until the receiver sends or polls, but no longer.
    ///
    /// # Errors
    /// If a rank is known to have failed.
    fn send(&self, to: usize, message: &[u8]) -> Result<()>;

    /// Takes the next message from one rank, or from any, with its sender. It does not wait.
    ///
    /// # Errors
    /// If a rank is known to have failed.
    fn poll(&self, from: Option<usize>) -> Result<Option<(usize, Vec<u8>)>>;

    /// Waits for the next message from a rank, and leaves the core to others meanwhile.
    ///
    /// # Errors
    /// If a rank is known to have failed.
    fn receive(&self, from: usize) -> Result<Vec<u8>> {
        let started = Instant::now();
        loop {
            match (self.poll(Some(from))?, started.elapsed()) {
                (Some((_, message)), _) => return Ok(message),
                (None, waited) if waited < SPIN => std::thread::yield_now(),
                (None, waited) => std::thread::sleep((waited / 8).min(LONGEST_NAP)),
            }
        }
    }

    /// Gives every rank the `message` of rank 0, along a binomial tree.
    ///
    /// # Errors
    /// If a rank is known to have failed.
    fn broadcast(&self, message: Vec<u8>) -> Result<Vec<u8>> {
        let message = parent(self.rank()).map_or(Ok(message), |parent| self.receive(parent))?;
        let children = children(self.rank(), self.size());
        children.rev().try_for_each(|child| self.send(child, &message))?;
        Ok(message)
    }

    /// Gives every rank the messages of all, folded in the order of the ranks by `merge`, which must
    /// be associative.
    ///
    /// # Errors
    /// If `merge` fails, or a rank is known to have failed.
    fn all_reduce(
        &self,
        mut message: Vec<u8>,
        merge: &dyn Fn(Vec<u8>, Vec<u8>) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        for child in children(self.rank(), self.size()) {
            message = merge(message, self.receive(child)?)?;
        }
        parent(self.rank()).map_or(Ok(()), |parent| self.send(parent, &message))?;
        self.broadcast(message)
    }
}

fn parent(rank: usize) -> Option<usize> {
    rank.checked_sub(1).map(|below| rank & below)
}

fn children(rank: usize, size: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..rank.trailing_zeros()).map(move |bit| rank | 1 << bit).filter(move |&child| child < size)
}
