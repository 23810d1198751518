//! What a run may use, and whom it reports to.

use std::sync::Arc;

use semigraph_sparse::internal::memory;

use super::checkpoint::{self, Checkpoint, NEWEST_VERSION};
use crate::{Communicator, Monitor, Result};

/// Work of this size runs without asking the system how much memory there is, which reads files.
const SMALL: usize = 64 << 20;

#[derive(Debug, Clone, Default)]
pub(crate) struct Resources {
    /// The bytes that the batches in flight may take together.
    pub(crate) memory: Option<usize>,
    pub(crate) monitor: Monitor,
    pub(crate) checkpoint: Option<Arc<dyn Checkpoint>>,
    pub(crate) ranks: Option<Arc<dyn Communicator>>,
}

impl Resources {
    /// How many of `wanted` bytes the batches in flight may take together.
    pub(crate) fn room(&self, wanted: usize) -> usize {
        // The other half is for the sums, and for vectors that double as they grow.
        let by_default = || memory::available().map_or(8 << 30, |bytes| bytes as u64 / 2);
        match self.memory {
            Some(bytes) => wanted.min(bytes),
            None if wanted <= SMALL => wanted,
            None => by_default().min(wanted as u64) as usize,
        }
    }

    /// The widest batch whose `bytes` are at most `limit` and fit in memory, or else the narrowest.
    pub(crate) fn lanes(&self, limit: usize, bytes: impl Fn(usize) -> usize) -> usize {
        let room = self.room(bytes(64).min(limit)).max(SMALL);
        [64, 32].into_iter().find(|&lanes| bytes(lanes) <= room).unwrap_or(16)
    }

    pub(super) fn several_ranks(&self) -> Option<&dyn Communicator> {
        self.ranks.as_deref().filter(|ranks| ranks.size() > 1)
    }

    /// Only rank 0 reads and writes it.
    pub(super) fn own_checkpoint(&self) -> Option<&dyn Checkpoint> {
        self.checkpoint.as_deref().filter(|_| self.ranks.as_ref().is_none_or(|it| it.rank() == 0))
    }

    /// The format version of the run to be resumed, or else the newest. All ranks must ask.
    pub(crate) fn version(&self) -> Result<u64> {
        // What cannot be loaded is reported when the run resumes.
        let saved = self.own_checkpoint().and_then(|store| store.load().ok()?).unwrap_or_default();
        let own = (1..NEWEST_VERSION).find(|&it| saved.starts_with(&checkpoint::header(it)));
        let own = own.unwrap_or(NEWEST_VERSION);
        let Some(ranks) = &self.ranks else { return Ok(own) };
        Ok(ranks.broadcast(vec![own as u8])?.first().map_or(own, |&agreed| agreed.into()))
    }
}
