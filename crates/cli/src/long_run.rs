//! What a search that may take hours is given: progress, ranks, a bound on memory and a checkpoint.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use semigraph::CheckpointFile;
use semigraph::algorithms::{self, centrality::Options};

use crate::failure::usage;
use crate::interrupt::Grace;
use crate::job::Job;

#[derive(Debug, clap::Args)]
pub(crate) struct LongRunArgs {
    /// Save the work done to this file, and resume from it if it is there
    #[arg(long, value_name = "FILE", help_heading = "Long runs")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// The least seconds between saves
    #[arg(
        long,
        value_name = "S",
        default_value_t = 60.0,
        requires = "checkpoint",
        help_heading = "Long runs"
    )]
    checkpoint_interval: f64,
    /// The gigabytes that batches may take together; beyond it, fewer run at once [default: half of
    /// what the process may use]
    #[arg(long, value_name = "GB", help_heading = "Long runs")]
    memory: Option<f64>,
}

impl LongRunArgs {
    /// Completes `options` and runs `search` with them.
    pub(crate) fn run<T>(
        &self,
        job: &Job,
        options: Options,
        search: impl FnOnce(&Options) -> algorithms::Result<T>,
    ) -> Result<T> {
        let bytes = self.memory.map(|gb| (gb * 1e9) as usize);
        let mut options = bytes.into_iter().fold(options.monitor(job.monitor()), Options::memory);
        if let Some(ranks) = &job.ranks {
            options = options.ranks(ranks.clone());
        }
        let Some(path) = &self.checkpoint else { return Ok(search(&options)?) };
        let interval = Duration::try_from_secs_f64(self.checkpoint_interval)
            .map_err(|_| usage("--checkpoint-interval must be 0 or more seconds"))?;
        job.destination.spare(path)?;
        if path.exists() {
            job.tell(&format!("resuming from {}", path.display()));
        }
        let _grace = Grace::new();
        Ok(search(&options.checkpoint(CheckpointFile::new(path).every(interval)))?)
    }
}
