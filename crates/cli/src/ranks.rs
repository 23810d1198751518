//! The processes of `--mpi`. This is the only file that differs without the feature.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_distributed::{Communicator, Result, all_gather};

use crate::failure::Failure;

/// Without MPI a job never has ranks. A command tests this first, so that the compiler leaves out its
/// work on distributed matrices.
pub(crate) const HAS_MPI: bool = cfg!(feature = "mpi");

/// All the ranks, and a count of what this one sends to the others.
#[derive(Debug)]
pub(crate) struct Ranks {
    #[cfg(feature = "mpi")]
    world: semigraph_distributed::World,
    #[cfg(not(feature = "mpi"))]
    world: Arc<dyn Communicator>,
    sent: AtomicU64,
}

#[cfg(feature = "mpi")]
impl Ranks {
    pub(crate) fn join() -> anyhow::Result<Arc<Self>> {
        Ok(Arc::new(Self { world: semigraph_distributed::World::join()?, sent: 0.into() }))
    }

    /// Ends every rank, with one message from the first.
    pub(crate) fn fail(&self, failure: Failure) -> u8 {
        if self.rank() > 0 {
            self.world.fail(failure.cause());
        }
        let code = failure.report();
        if self.size() > 1 { self.world.abort(code) } else { code }
    }
}

#[cfg(not(feature = "mpi"))]
impl Ranks {
    pub(crate) fn join() -> anyhow::Result<Arc<Self>> {
        Err(crate::failure::usage(
            "this semigraph was built without MPI; install an MPI library and libclang, and then \
             run `cargo install --path crates/cli --features mpi` in its source",
        ))
    }

    pub(crate) fn fail(&self, failure: Failure) -> u8 {
        failure.report()
    }
}

impl Ranks {
    /// Waits for the others, so that no failure of theirs goes unheard.
    pub(crate) fn meet(&self) -> Result<()> {
        all_gather(self, &()).map(drop)
    }

    /// Runs collective work, and also gives the bytes that all ranks sent during it.
    pub(crate) fn metered<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<(T, u64)> {
        let before = self.sent.load(Relaxed);
        let outcome = work()?;
        Ok((outcome, all_gather(self, &(self.sent.load(Relaxed) - before))?.iter().sum()))
    }
}

impl Communicator for Ranks {
    fn rank(&self) -> usize {
        self.world.rank()
    }

    fn size(&self) -> usize {
        self.world.size()
    }

    fn send(&self, to: usize, message: &[u8]) -> Result<()> {
        self.sent.fetch_add(if to == self.rank() { 0 } else { message.len() as u64 }, Relaxed);
        self.world.send(to, message)
    }

    fn poll(&self, from: Option<usize>) -> Result<Option<(usize, Vec<u8>)>> {
        self.world.poll(from)
    }
}
