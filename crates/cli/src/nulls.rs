//! What the commands that rewire a graph share.

use std::num::NonZeroUsize;

use semigraph::algorithms::nulls::{Mixing, Options};

use crate::console::grouped;
use crate::job::Job;

#[derive(Debug, clap::Args)]
pub(crate) struct SwapArgs {
    /// The swaps that rewiring attempts for each edge
    #[arg(long, value_name = "K", default_value = "10")]
    swaps: NonZeroUsize,
}

impl SwapArgs {
    pub(crate) fn options(&self, job: &Job) -> Options {
        Options::new().swaps(self.swaps.get()).seed(job.seed).monitor(job.monitor())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct NullArgs {
    /// Compare with N random graphs that have the same degrees, by a z and a one-sided p
    #[arg(long, value_name = "N")]
    pub(crate) nulls: Option<NonZeroUsize>,
    #[command(flatten)]
    swaps: SwapArgs,
}

impl NullArgs {
    /// How many nulls are asked for, and how each is made.
    pub(crate) fn options(&self, job: &Job) -> Option<(usize, Options)> {
        if self.nulls.is_none() {
            job.warn_of_ignored(&["swaps"], "it goes with --nulls");
        }
        Some((self.nulls?.get(), self.swaps.options(job)))
    }
}

pub(crate) fn describe(mixing: &Mixing) -> String {
    format!("{} of {} swaps succeeded", grouped(mixing.succeeded), grouped(mixing.attempts))
}
