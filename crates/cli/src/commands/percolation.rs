use std::path::PathBuf;

use semigraph::algorithms::centrality::{Method, Options, percolation};

use super::Command;
use super::betweenness::METHODS;
use crate::choice::among;
use crate::job::Job;
use crate::measure::{SearchArgs, SemiringArgs, write_ranked};
use crate::output::Table;

/// Rank vertices by the shortest paths from percolated ones
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  semigraph percolation contacts.csv --undirected --states infected.csv"
)]
pub(crate) struct Percolation {
    /// A table of vertices and their states from 0 to 1, with a column for each time step
    #[arg(long, value_name = "FILE")]
    states: PathBuf,
    /// The algorithm; all but lanes are the textbooks', and slow
    #[arg(long, default_value = "lanes", value_parser = among(METHODS), help_heading = "Method")]
    method: Method,
    #[command(flatten)]
    best: SemiringArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Command for Percolation {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = self.search.load(job, &self.best, &[])?;
        let (table, states) = self.search.numbers(job, &self.states)?;
        let options = self.best.apply(Options::new()).method(self.method);
        let scores =
            self.search.run(job, options, |graph, options| percolation(graph, &states, options))?;
        write_ranked(job, Table::by_vertex(graph), table.names(), scores)
    }
}
