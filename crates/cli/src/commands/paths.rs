use semigraph::Weights;
use semigraph::algorithms::paths::{Method, Options, all_pairs, shortest_paths};
use semigraph::semiring::Named;

use super::Command;
use crate::choice::among;
use crate::input::WeightedGraphArgs;
use crate::job::Job;
use crate::output::{Cell, Column, Table};

const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("dijkstra", Method::Dijkstra),
    ("delta-stepping", Method::DeltaStepping),
    ("bellman-ford", Method::BellmanFord),
    ("floyd-warshall", Method::FloydWarshall),
    ("squaring", Method::Squaring),
];

fn semirings() -> Vec<(&'static str, Named)> {
    let of_paths = Named::ALL.iter().filter(|semiring| semiring.path_weights().is_some());
    of_paths.map(|&semiring| (semiring.name(), semiring)).collect()
}

/// Find shortest paths from one vertex, or all distances
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph paths roads.gr --source 1 --target 900\n  semigraph paths roads.gr --all-pairs -o distances.parquet"
)]
#[command(group = clap::ArgGroup::new("start").required(true))]
pub(crate) struct Paths {
    /// Where the paths start
    #[arg(long, value_name = "V", group = "start", allow_hyphen_values = true)]
    source: Option<String>,
    /// A row for every pair that a path joins
    #[arg(long, group = "start")]
    all_pairs: bool,
    /// List only the vertices of the path to this one, in order
    #[arg(long, value_name = "V", conflicts_with = "all_pairs", allow_hyphen_values = true)]
    target: Option<String>,
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = among(METHODS))]
    method: Method,
    /// How to choose a path, and how to extend one: max-min finds the widest, min-max the one whose
    /// longest edge is shortest, and max-times the most reliable
    #[arg(long, default_value = "min-plus", value_parser = among(&semirings()))]
    semiring: Named,
    #[command(flatten)]
    input: WeightedGraphArgs,
}

impl Command for Paths {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let meaning = match self.semiring.path_weights() {
            Some(weights) if weights.are_strengths() => Weights::Capacities,
            _ => Weights::Lengths,
        };
        let graph = &job.load_weighted(&self.input, meaning)?.graph;
        let options =
            Options::new().method(self.method).semiring(self.semiring).monitor(job.monitor());
        let Some(source) = &self.source else {
            return job.stream_table(&["source", "target", "distance"], |row| {
                all_pairs(graph, &options, |source, reached| {
                    reached.iter().try_for_each(|&(target, distance)| {
                        row(&[Cell::Vertex(source), Cell::Vertex(target), Cell::Float(distance)])
                    })
                })
            });
        };
        let target = self.target.as_ref().map(|label| job.vertex("--target", label)).transpose()?;
        let paths = shortest_paths(graph, job.vertex("--source", source)?, &options)?;
        let vertices: Vec<u32> = match target {
            None => (0..graph.vertex_count() as u32).collect(),
            Some(target) => paths.path_to(target).unwrap_or_else(|| {
                job.warn("no path leads from the source to the target");
                vec![target]
            }),
        };
        let (table, count) = (Table::of_vertices(vertices.clone()), vertices.len());
        let [one, other] = std::array::repeat(std::sync::Arc::new((paths, vertices)));
        let distances = Column::new(count, move |row| one.0.distance(one.1[row]).map(Cell::Float));
        let parents = Column::new(count, move |row| other.0.parent(other.1[row]).map(Cell::Vertex));
        job.write_table(table.column("distance", distances).column("parent", parents))
    }
}
