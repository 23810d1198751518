//! A run that several processes share: each holds the graph, and all end with the same sums.

use std::sync::atomic::Ordering::Relaxed;

use super::checkpoint::State;
use super::scheduler::{self, Event};
use super::tasks::{Run, cause};
use crate::{Communicator, Error, Result};

/// Tells the other ranks what rank 0 has resumed from. The sums stay with rank 0.
pub(super) fn share_start(ranks: &dyn Communicator, state: &mut State) -> Result<()> {
    let start = ranks.broadcast(state.encode())?;
    if ranks.rank() > 0 {
        absorb(state, &start, ranks)?;
        state.clear_sums();
    }
    Ok(())
}

fn absorb(state: &mut State, bytes: &[u8], ranks: &dyn Communicator) -> Result<()> {
    let reason = "the ranks differ in their graph, their options or their version".into();
    state.absorb(bytes).map_err(|_| Error::Rank { rank: ranks.rank(), reason })
}

impl Run<'_, '_> {
    /// Assigns tasks to the other ranks while this one works too.
    pub(super) fn lead(&self, ranks: &dyn Communicator) -> Result<()> {
        let hear = |event| match event {
            Event::Idle => self.advance(0),
            Event::Assigned(cost) => self.advance(cost),
            Event::Stopping => {
                self.is_stopped.store(true, Relaxed);
                Ok(())
            }
            Event::State(bytes) => absorb(&mut self.state(), &bytes, ranks),
        };
        std::thread::scope(|scope| {
            let server = scope.spawn(|| {
                let served = self.scheduler.serve(ranks, hear);
                // A launcher may kill this rank before its threads have finished their batches.
                let saved = match (&served, &self.resources.checkpoint) {
                    (Err(Error::Cancelled), Some(store)) => self.state().save(store.as_ref()),
                    _ => Ok(()),
                };
                self.stop_on_fault(saved.and(served))
            });
            let own = self.stop_on_fault(self.work());
            let served = server.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            cause(own.into_iter().chain(served))
        })
    }

    /// Works on what rank 0 assigns. If cancelled, it leaves its sums there to be saved.
    pub(super) fn follow(&self, ranks: &dyn Communicator) -> Result<()> {
        match self.work() {
            Err(Error::Cancelled) if self.resources.checkpoint.is_some() => {
                // Rank 0 may be gone, which does not change why this rank stops.
                let _ = scheduler::send_last_state(ranks, self.state().encode());
                Err(Error::Cancelled)
            }
            outcome => outcome.and_then(|()| scheduler::send_done(ranks)),
        }
    }

    /// Gives every rank the sum of all their states.
    pub(super) fn all_reduce(&self, ranks: &dyn Communicator) -> Result<()> {
        // Nobody sends anything else until rank 0 has stopped serving.
        ranks.broadcast(Vec::new())?;
        let state = &mut *self.state();
        let mut blank = state.clone();
        blank.clear_sums();
        let merge = |left: Vec<u8>, right: Vec<u8>| {
            let mut sum = blank.clone();
            [left, right].iter().try_for_each(|part| absorb(&mut sum, part, ranks))?;
            Ok(sum.encode())
        };
        let all = ranks.all_reduce(state.encode(), &merge)?;
        absorb(&mut blank, &all, ranks)?;
        *state = blank;
        Ok(())
    }
}
