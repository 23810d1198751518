use semigraph::Weights;
use semigraph::algorithms::centrality::{Incidence, degree};

use super::Command;
use super::measures::{example, help};
use crate::choice::among;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Column, Table};

const MODES: &[(&str, Incidence)] =
    &[("all", Incidence::Both), ("in", Incidence::In), ("out", Incidence::Out)];

#[derive(Debug, clap::Args)]
#[command(about = help("degree"), after_help = example("degree"))]
pub(crate) struct Degree {
    /// Which edges of a directed graph count
    #[arg(long, default_value = "all", value_parser = among(MODES))]
    mode: Incidence,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Degree {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Strengths)?.graph;
        if !graph.is_directed() && self.mode != Incidence::Both {
            job.warn_of_ignored(&["mode"], "the graph is undirected");
        }
        let scores = degree(graph, self.mode);
        let degrees = scores.values().iter().copied();
        let column = if graph.is_weighted() {
            Column::floats(degrees)
        } else {
            Column::integers(degrees.map(|degree| degree as i64))
        };
        job.write_table(Table::by_vertex(graph).column("degree", column).ranked())
    }
}
