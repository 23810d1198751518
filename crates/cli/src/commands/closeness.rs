use std::path::PathBuf;

use semigraph::Graph;
use semigraph::algorithms::centrality::{Options, Scores, closeness, harmonic};

use super::Command;
use crate::job::Job;
use crate::measure::{EngineArgs, MethodArgs, column_names, write_ranked};
use crate::output::Table;

/// Rank vertices by how near the others are, on average
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph closeness web.txt.gz --samples 1000")]
pub(crate) struct Closeness {
    #[command(flatten)]
    args: Args,
}

/// Rank vertices by the sum of one over their distances
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph harmonic streets.csv --weighted")]
pub(crate) struct Harmonic {
    #[command(flatten)]
    args: Args,
}

#[derive(Debug, clap::Args)]
struct Args {
    /// Only vertices this near count as reaching; repeat it for a column each
    #[arg(long, value_name = "L", value_delimiter = ',')]
    cutoff: Vec<f64>,
    /// Take only the distances from the vertices listed
    #[arg(long, value_name = "FILE")]
    sources: Option<PathBuf>,
    /// Estimate from this many random sources
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Args {
    fn run(
        self,
        job: &Job,
        name: &str,
        measure: fn(&Graph, &Options) -> semigraph::algorithms::Result<Scores>,
    ) -> anyhow::Result<()> {
        let graph = self.engine.load_for_distances(job)?;
        job.warn_of_hops(&self.cutoff);
        let options =
            Options::new().method(self.method.method).cutoffs(self.cutoff.iter().copied());
        let mut options = self.samples.into_iter().fold(options, Options::samples);
        if let Some(path) = &self.sources {
            options = options.sources(self.engine.vertices(job, path)?);
        }
        let scores = self.engine.run(job, options, measure)?;
        write_ranked(job, Table::by_vertex(graph), column_names(name, &self.cutoff), scores)
    }
}

impl Command for Closeness {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn is_random(&self) -> bool {
        self.args.samples.is_some()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        self.args.run(job, "closeness", closeness)
    }
}

impl Command for Harmonic {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn is_random(&self) -> bool {
        self.args.samples.is_some()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        self.args.run(job, "harmonic", harmonic)
    }
}
