use semigraph::Weights;
use semigraph::algorithms::traversal::{
    ClosureMethod, ClosureOptions, MultiSourceOptions, multi_source_bfs, reachable,
    transitive_closure,
};

use super::Command;
use crate::choice::among;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Cell, Table};

const METHODS: &[(&str, ClosureMethod)] =
    &[("search", ClosureMethod::Search), ("squaring", ClosureMethod::Squaring)];

/// List what some vertices reach, or the transitive closure
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph reach depends.csv --directed --source app")]
pub(crate) struct Reach {
    /// Where to start; may be repeated
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    source: Vec<String>,
    /// How the closure is computed
    #[arg(long, default_value = "search", value_parser = among(METHODS), conflicts_with = "source")]
    method: ClosureMethod,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Reach {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        if !self.source.is_empty() {
            return job.write_table(Table::of_vertices(reachable(
                graph,
                &job.vertices("--source", &self.source, &self.input)?,
            )?));
        }
        if self.method != ClosureMethod::Search {
            let closure = transitive_closure(
                graph,
                &ClosureOptions::new().method(self.method).monitor(job.monitor()),
            )?;
            return job.write_table(Table::of_edges(
                closure.iter().map(|(from, to, ())| (from as u32, to as u32)),
            ));
        }
        let sources: Vec<u32> = (0..graph.vertex_count() as u32).collect();
        let options = MultiSourceOptions::new().monitor(job.monitor());
        job.stream_table(&["source", "target"], |row| {
            multi_source_bfs(graph, &sources, &options, |source, reached| {
                reached
                    .iter()
                    .try_for_each(|&(target, _)| row(&[Cell::Vertex(source), Cell::Vertex(target)]))
            })
        })
    }
}
