use semigraph::Weights;
use semigraph::algorithms::nulls::rewire;

use super::Command;
use crate::destination::Product;
use crate::failure::usage;
use crate::input::WeightedGraphArgs;
use crate::job::Job;
use crate::nulls::{SwapArgs, describe};

/// Write a random graph in which each vertex keeps its degree
///
/// Pairs of edges trade ends, and make no loop or parallel edge. Degrees in and out are kept, and so
/// are the sides of --bipartite. A weight stays with its edge. The formats are those of convert.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph rewire ties.csv --undirected --seed 1 -o null.csv")]
pub(crate) struct Rewire {
    #[command(flatten)]
    swaps: SwapArgs,
    #[command(flatten)]
    input: WeightedGraphArgs,
}

impl Command for Rewire {
    const PRODUCT: Product = Product::Graph;

    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        if job.destination.is_spatial() {
            return Err(usage("rewired edges have no lines; write them in another format"));
        }
        let loaded = job.load_weighted(&self.input, Weights::Lengths)?;
        let (graph, mixing) = rewire(&loaded.graph, &self.swaps.options(job))?;
        job.tell(&describe(&mixing));
        mixing.warning().inspect(|warning| job.warn(warning));
        job.write_graph(&graph, &loaded.labels)
    }
}
