use semigraph::Weights;
use semigraph::algorithms::independent_set::{Options, maximal_independent_set};

use super::Command;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::Table;

/// List a maximal independent set, drawn by Luby's algorithm
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph mis mesh.mtx --seed 7")]
pub(crate) struct Mis {
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Mis {
    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        job.write_table(Table::of_vertices(
            maximal_independent_set(graph, &Options::new().seed(job.seed))?.vertices,
        ))
    }
}
