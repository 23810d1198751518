use semigraph::Weights;
use semigraph::algorithms::connectivity::blocks;

use super::Command;
use crate::console::counted;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Column, Table};

/// Number the blocks that no single vertex cuts apart
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph blocks power.graph --articulation")]
pub(crate) struct Blocks {
    /// List only the cut vertices
    #[arg(long)]
    articulation: bool,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Blocks {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        let blocks = blocks(graph);
        let cuts = counted(blocks.articulation_points.len(), "cut vertex", "cut vertices");
        job.tell(&format!("{}, {cuts}", counted(blocks.count, "block", "blocks")));
        job.write_table(if self.articulation {
            Table::of_vertices(blocks.articulation_points)
        } else {
            Table::by_edge(graph).column(
                "block",
                Column::integers(blocks.of_edges.into_iter().map(|block| block.map(i64::from))),
            )
        })
    }
}
