use semigraph::algorithms::centrality::{edge_stress, stress};

use super::Command;
use crate::job::Job;
use crate::measure::{EngineArgs, MethodArgs, PairArgs, SemiringArgs};
use crate::output::Table;

/// Count the shortest paths through each vertex or edge
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph stress ties.csv --undirected --edges")]
pub(crate) struct Stress {
    #[command(flatten)]
    method: MethodArgs,
    /// Score edges instead of vertices
    #[arg(long)]
    edges: bool,
    #[command(flatten)]
    pairs: PairArgs,
    #[command(flatten)]
    best: SemiringArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Command for Stress {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn is_random(&self) -> bool {
        self.pairs.samples.is_some()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = self.engine.load(job, &self.best, &self.pairs.cutoff)?;
        let options =
            self.best.apply(self.pairs.options(job, &self.engine)?).method(self.method.method);
        let scores =
            self.engine.run(job, options, if self.edges { edge_stress } else { stress })?;
        let table = if self.edges { Table::of_flows(graph) } else { Table::by_vertex(graph) };
        self.pairs.write(job, table, "stress", scores)
    }
}
