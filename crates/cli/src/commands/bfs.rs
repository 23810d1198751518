use semigraph::Weights;
use semigraph::algorithms::traversal::{
    Method, MultiSourceOptions, Options, bfs, multi_source_bfs,
};

use semigraph_distributed::traversal;

use super::Command;
use crate::choice::among;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::layout::LayoutArgs;
use crate::output::{Cell, Column, Table};
use crate::ranks::HAS_MPI;

/// Give the levels and parents of a breadth-first search
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph bfs ties.csv --undirected --source Medici")]
pub(crate) struct Bfs {
    /// Where to start. Given several times, the rows are source, target and level
    #[arg(long, value_name = "V", required = true, allow_hyphen_values = true)]
    source: Vec<String>,
    /// The algorithm
    #[arg(long, default_value = "queue", value_parser = among(&[("queue", Method::Queue), ("masked", Method::Masked)]))]
    method: Method,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    layout: LayoutArgs,
}

impl Command for Bfs {
    fn uses_ranks(&self) -> bool {
        self.source.len() == 1
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        if HAS_MPI && let Some(ranks) = &job.ranks {
            job.warn_of_ignored(&["method"], "the ranks have one way to search");
            let (adjacency, _) = job.load_shared(ranks, &self.input, &self.layout)?;
            let source = job.vertex("--source", &self.source[0])?;
            let visits = traversal::bfs(&adjacency, source, &traversal::BfsOptions::new())?;
            return write_tree(job, visits.len(), move |vertex| {
                visits[vertex as usize]
                    .map_or((None, None), |visit| (Some(visit.level), visit.parent))
            });
        }
        job.warn_of_ignored(&["grid", "distribution", "layout"], "one rank holds the graph");
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        let sources = job.vertices("--source", &self.source, &self.input)?;
        if let (&[source], [_]) = (&sources[..], &self.source[..]) {
            let tree = bfs(graph, source, &Options::new().method(self.method))?;
            return write_tree(job, graph.vertex_count(), move |vertex| {
                (tree.level(vertex), tree.parent(vertex))
            });
        }
        let options = MultiSourceOptions::new().method(self.method).monitor(job.monitor());
        job.stream_table(&["source", "target", "level"], |row| {
            multi_source_bfs(graph, &sources, &options, |source, levels| {
                levels.iter().try_for_each(|&(target, level)| {
                    row(&[Cell::Vertex(source), Cell::Vertex(target), Cell::Integer(level.into())])
                })
            })
        })
    }
}

/// `place` gives the level and the parent of a vertex.
fn write_tree(
    job: &Job,
    vertices: usize,
    place: impl Fn(u32) -> (Option<u32>, Option<u32>) + Send + Sync + 'static,
) -> anyhow::Result<()> {
    let [of_level, of_parent] = std::array::repeat(std::sync::Arc::new(place));
    let levels =
        Column::new(vertices, move |row| Some(Cell::Integer(of_level(row as u32).0?.into())));
    let parents = Column::new(vertices, move |row| of_parent(row as u32).1.map(Cell::Vertex));
    let table = Table::of_vertices(0..vertices as u32);
    job.write_table(table.column("level", levels).column("parent", parents))
}
