use semigraph::algorithms::paths::{
    Method, Options, all_pairs, all_pairs_with_parents, shortest_paths,
};
use semigraph::semiring::Named;
use semigraph::{Graph, Weights};

use super::Command;
use crate::choice::among;
use crate::help::COMMON;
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

/// Find shortest paths from one vertex, or between all pairs
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph paths roads.gr --source 1 --target 900\n  semigraph paths roads.gr --all-pairs -o distances.parquet"
)]
#[command(group = clap::ArgGroup::new("start").required(true))]
pub(crate) struct Paths {
    /// Where the paths start
    #[arg(long, value_name = "V", group = "start", allow_hyphen_values = true, help_heading = COMMON)]
    source: Option<String>,
    /// A row for every pair that a path joins
    #[arg(long, group = "start", help_heading = COMMON)]
    all_pairs: bool,
    /// With --all-pairs, also the vertex before the target on the path
    #[arg(long, conflicts_with = "source")]
    parents: bool,
    /// List only the vertices of the path to this one, in order
    #[arg(long, value_name = "V", conflicts_with = "all_pairs", allow_hyphen_values = true)]
    target: Option<String>,
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = among(METHODS), help_heading = "Method")]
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
            let write = if self.parents { write_trees } else { write_distances };
            return write(job, graph, &options);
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

fn write_distances(job: &Job, graph: &Graph, options: &Options) -> anyhow::Result<()> {
    job.stream_table(&["source", "target", "distance"], |row| {
        all_pairs(graph, options, |source, reached| {
            reached.iter().try_for_each(|&(target, distance)| {
                row(&[Cell::Vertex(source), Cell::Vertex(target), Cell::Float(distance)])
            })
        })
    })
}

fn write_trees(job: &Job, graph: &Graph, options: &Options) -> anyhow::Result<()> {
    job.stream_table(&["source", "target", "distance", "parent"], |row| {
        all_pairs_with_parents(graph, options, |source, tree| {
            let reached = graph.vertices().filter_map(|it| Some((it, tree.distance(it)?)));
            for (target, distance) in reached {
                let parent = tree.parent(target).map_or(Cell::Empty, Cell::Vertex);
                row(&[Cell::Vertex(source), Cell::Vertex(target), Cell::Float(distance), parent])?;
            }
            Ok(())
        })
    })
}
