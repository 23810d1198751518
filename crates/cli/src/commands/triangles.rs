use semigraph::Weights;
use semigraph::algorithms::triangles::{Coefficient, Method, Options, triangles};

use super::Command;
use crate::choice::among;
use crate::console::counted;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Column, Table};

const COEFFICIENTS: &[(&str, Coefficient)] =
    &[("neighborhood", Coefficient::Neighborhood), ("fagiolo", Coefficient::Fagiolo)];

/// Count the triangles at each vertex, and its local clustering
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph triangles friends.txt --undirected")]
pub(crate) struct Triangles {
    /// The algorithm
    #[arg(long, default_value = "direct", value_parser = among(&[("direct", Method::Direct), ("masked", Method::Masked)]))]
    method: Method,
    /// Clustering in a directed graph: as in LDBC Graphalytics, or as in NetworkX
    #[arg(long, default_value = "neighborhood", value_parser = among(COEFFICIENTS))]
    coefficient: Coefficient,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Triangles {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        if !graph.is_directed() {
            job.warn_of_ignored(&["coefficient"], "in an undirected graph the two agree");
        }
        let found = triangles(
            graph,
            &Options::new()
                .method(self.method)
                .coefficient(self.coefficient)
                .monitor(job.monitor()),
        )?;
        job.tell(&counted(found.total as usize, "triangle", "triangles"));
        let table = Table::by_vertex(graph).column(
            "triangles",
            Column::integers(found.counts.into_iter().map(|count| count as i64)),
        );
        job.write_table(table.column("clustering", Column::floats(found.clustering)).ranked())
    }
}
