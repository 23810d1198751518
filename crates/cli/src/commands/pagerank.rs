use std::path::{Path, PathBuf};

use anyhow::ensure;
use semigraph::Weights;
use semigraph::algorithms::centrality::{PageRankOptions, pagerank};
use semigraph::io::internal::VertexRows;

use super::Command;
use super::measures::{example, help};
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Column, Table};

#[derive(Debug, clap::Args)]
#[command(about = help("pagerank"), after_help = example("pagerank"))]
pub(crate) struct Pagerank {
    /// The chance of following an edge rather than jumping
    #[arg(long, value_name = "D", default_value_t = 0.85)]
    damping: f64,
    /// Stop once the scores change by less than this in all
    #[arg(long, value_name = "T", default_value = "1e-10")]
    tolerance: f64,
    /// Run exactly this many iterations instead
    #[arg(long, value_name = "N", conflicts_with = "tolerance")]
    iterations: Option<usize>,
    /// Jump only to the vertices in this table, in proportion to their weights if it has any
    #[arg(long, value_name = "FILE")]
    personalize: Option<PathBuf>,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Pagerank {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Strengths)?.graph;
        let options = PageRankOptions::new().damping(self.damping).monitor(job.monitor());
        let mut options = match self.iterations {
            Some(iterations) => options.iterations(iterations).tolerance(0.0),
            None => options.tolerance(self.tolerance),
        };
        if let Some(path) = &self.personalize {
            options = options.personalization(self.teleport_vector(job, path)?);
        }
        let rank = pagerank(graph, &options)?;
        if !rank.converged && self.iterations.is_none() {
            job.warn(&format!(
                "not converged after {} iterations; lower --damping or give --iterations",
                rank.iterations
            ));
        }
        job.write_table(
            Table::by_vertex(graph).column("pagerank", Column::floats(rank.scores)).ranked(),
        )
    }
}

impl Pagerank {
    fn teleport_vector(&self, job: &Job, path: &Path) -> anyhow::Result<Vec<f64>> {
        let table = job.vertex_rows(path, &self.input, VertexRows::Either)?;
        let weights = semigraph::io::internal::weights(&table)
            .map_err(semigraph::io::internal::of_second_file)?;
        let total: f64 = weights.iter().sum();
        // The algorithm names the vertex of a weight that is out of range.
        ensure!(
            (total > 0.0 && total.is_finite())
                || weights.iter().any(|it| !(0.0..f64::INFINITY).contains(it)),
            "the weights in {} must have a positive, finite sum",
            path.display()
        );
        Ok(weights)
    }
}
