//! The state of a run, and the bytes in which it is saved.
//!
//! Formats 1 to 3, little-endian throughout:
//!
//! | Bytes | Content |
//! |---|---|
//! | 16 | `semigraph checkp` |
//! | 8 | the format version |
//! | 16 | the [`Fingerprint`] of the graph and the options |
//! | for each job | 8 for the lanes of a batch; 4 a source, batch after batch; 1 a vertex, set if it is finished as a source; 32 a [`Sum`] |
//! | 16 | XXH3-128 of all before |
//!
//! Vertices are those of the reduced graph. The file names the sources that are done, and a resumed
//! run takes its batches from there too, since their order decides which end of a pair counts it. So
//! batching and kernels may change freely, and no old planner is kept. A change to the reductions or
//! to ties needs a new version, and a run ends under the rules of the one that it began with.

use std::fmt::Debug;
use std::io;
use std::time::{Duration, Instant};

use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::job::{Batches, Job};
use super::sum::Sum;
use crate::error::CheckpointError;
use crate::{Error, Result};

pub(super) const NEWEST_VERSION: u64 = 3;
/// The widest batch of any kernel.
const MOST_LANES: usize = 512;
const MAGIC: &[u8; 16] = b"semigraph checkp";

pub(super) fn header(version: u64) -> Vec<u8> {
    [&MAGIC[..], &version.to_le_bytes()].concat()
}

/// Somewhere to keep the state of a long run, from which it resumes and ends with the same bits.
pub trait Checkpoint: Debug + Send + Sync {
    /// What was last saved, or `None` to start afresh.
    ///
    /// # Errors
    /// If there is a saved state but it cannot be read.
    fn load(&self) -> io::Result<Option<Vec<u8>>>;

    /// Replaces the saved state, wholly or not at all.
    ///
    /// # Errors
    /// If it cannot be written, which ends the run.
    fn save(&self, state: &[u8]) -> io::Result<()>;

    /// The least time between saves. The state is also saved at the start, at the end and on
    /// cancelling.
    fn interval(&self) -> Duration {
        Duration::from_secs(60)
    }
}

/// A hash of all that decides a result.
pub(crate) struct Fingerprint(Xxh3);

impl Fingerprint {
    pub(crate) fn new(measure: &str) -> Self {
        let mut hash = Xxh3::new();
        hash.update(measure.as_bytes());
        Self(hash)
    }

    /// Adds a list of words, after its length.
    pub(crate) fn words(
        &mut self,
        words: impl IntoIterator<Item = u64, IntoIter: ExactSizeIterator>,
    ) {
        let words = words.into_iter();
        self.0.update(&(words.len() as u64).to_le_bytes());
        words.for_each(|word| self.0.update(&word.to_le_bytes()));
    }

    pub(crate) fn numbers(&mut self, numbers: &[f64]) {
        self.words(numbers.iter().map(|number| number.to_bits()));
    }

    pub(super) fn finish(self) -> u128 {
        self.0.digest128()
    }
}

/// What the finished tasks of one job add up to.
#[derive(Clone)]
pub(super) struct JobState {
    pub(super) batches: Batches,
    /// By vertex: whether it is finished as a source.
    pub(super) finished: Vec<bool>,
    pub(super) sums: Vec<Sum>,
}

impl JobState {
    /// Takes on recorded batches, if they are of the same sources.
    fn adopt(&mut self, bytes: &mut &[u8]) -> Option<()> {
        let lanes = u64::from_le_bytes(*bytes.split_off(..8)?.first_chunk()?);
        let sources = bytes.split_off(..4 * self.batches.sources.len())?.as_chunks().0;
        let recorded = Batches {
            sources: sources.iter().copied().map(u32::from_le_bytes).collect(),
            lanes: usize::try_from(lanes).ok().filter(|lanes| (1..=MOST_LANES).contains(lanes))?,
        };
        let sorted = |batches: &Batches| {
            let mut sources = batches.sources.clone();
            sources.sort_unstable();
            sources
        };
        (recorded == self.batches || sorted(&recorded) == sorted(&self.batches))
            .then(|| self.batches = recorded)
    }
}

/// The state of a run: that of each job.
#[derive(Clone)]
pub(super) struct State {
    version: u64,
    fingerprint: u128,
    pub(super) jobs: Vec<JobState>,
    pub(super) saved_at: Instant,
}

impl State {
    pub(super) fn new(version: u64, fingerprint: u128, jobs: &[Job<'_>]) -> Self {
        let start = |job: &Job<'_>| JobState {
            batches: job.batches.clone(),
            finished: vec![false; job.vertices],
            sums: vec![Sum::default(); job.cell_count()],
        };
        let jobs = jobs.iter().map(start).collect();
        Self { version, fingerprint, jobs, saved_at: Instant::now() }
    }

    pub(super) fn values(&self) -> Vec<Vec<f64>> {
        self.jobs.iter().map(|job| job.sums.iter().map(|sum| sum.value()).collect()).collect()
    }

    /// Forgets the sums, once another rank has them.
    pub(super) fn clear_sums(&mut self) {
        self.jobs.iter_mut().for_each(|job| job.sums.fill(Sum::default()));
    }

    /// Adds what the store holds. An empty store is saved to at once, so that a place that cannot be
    /// written is found out before the work and not after.
    pub(super) fn resume(&mut self, store: &dyn Checkpoint) -> Result<()> {
        match store.load().map_err(CheckpointError::Io).map_err(Error::Checkpoint)? {
            Some(bytes) => self.absorb(&bytes).map_err(Error::Checkpoint),
            None => self.save(store),
        }
    }

    pub(super) fn save(&self, store: &dyn Checkpoint) -> Result<()> {
        store.save(&self.encode()).map_err(CheckpointError::Io).map_err(Error::Checkpoint)
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes = header(self.version);
        bytes.extend(self.fingerprint.to_le_bytes());
        for job in &self.jobs {
            bytes.extend((job.batches.lanes as u64).to_le_bytes());
            bytes.extend(job.batches.sources.iter().flat_map(|source| source.to_le_bytes()));
            bytes.extend(job.finished.iter().map(|&finished| u8::from(finished)));
            bytes.extend(job.sums.iter().flat_map(|sum| sum.to_words()).flat_map(u64::to_le_bytes));
        }
        bytes.extend(xxh3_128(&bytes).to_le_bytes());
        bytes
    }

    /// Adds the work that an encoded state records.
    pub(super) fn absorb(&mut self, bytes: &[u8]) -> Result<(), CheckpointError> {
        use CheckpointError::{Damaged, Foreign, Mismatch, Newer};

        let (checked, checksum) =
            bytes.split_last_chunk().filter(|_| bytes.starts_with(MAGIC)).ok_or(Foreign)?;
        if xxh3_128(checked) != u128::from_le_bytes(*checksum) {
            return Err(Damaged);
        }
        let (version, rest) =
            checked.get(MAGIC.len()..).and_then(<[u8]>::split_first_chunk).ok_or(Damaged)?;
        match u64::from_le_bytes(*version) {
            version if version > NEWEST_VERSION => return Err(Newer(version)),
            version if version != self.version => return Err(Mismatch),
            _ => {}
        }
        let mut rest = rest.strip_prefix(&self.fingerprint.to_le_bytes()).ok_or(Mismatch)?;
        for job in &mut self.jobs {
            job.adopt(&mut rest).ok_or(Damaged)?;
            let flags = rest.split_off(..job.finished.len()).ok_or(Damaged)?;
            job.finished.iter_mut().zip(flags).for_each(|(finished, &flag)| *finished |= flag != 0);
            let words = rest.split_off(..32 * job.sums.len()).ok_or(Damaged)?.as_chunks().0;
            for (sum, words) in job.sums.iter_mut().zip(words.as_chunks::<4>().0) {
                sum.merge(Sum::from_words(words.map(u64::from_le_bytes)).ok_or(Damaged)?);
            }
        }
        if rest.is_empty() { Ok(()) } else { Err(Damaged) }
    }
}
