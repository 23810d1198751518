use std::path::PathBuf;

use anyhow::Result;
use semigraph::Weights;
use semigraph::algorithms::centrality;
use semigraph::algorithms::clustering::{
    GirvanNewmanOptions, LeidenOptions, MarkovOptions, PeerPressureOptions, Split, girvan_newman,
    leiden, markov, peer_pressure,
};

use super::Command;
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::MinLengthArgs;
use crate::output::Cell;

/// A modularity is poor if it is this far below the one that Leiden finds.
const POOR: f64 = 0.05;

/// Find clusters, and report their modularity
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph cluster ties.csv --undirected --method leiden\n  semigraph cluster proteins.tsv --undirected --method markov --inflation 1.6\n  semigraph cluster club.gml --method girvan-newman --dendrogram splits.csv"
)]
pub(crate) struct Cluster {
    /// The algorithm. Weights are strengths, but for girvan-newman lengths
    #[arg(long, default_value = "peer-pressure")]
    method: Algorithm,
    /// The most iterations
    #[arg(long, value_name = "N", default_value_t = 100)]
    iterations: usize,
    /// Higher gives smaller clusters [default: 1]
    #[arg(long, value_name = "R", help_heading = "Leiden")]
    resolution: Option<f64>,
    /// Stop once an iteration adds no more than this to the modularity [default: 0.002]
    #[arg(long, value_name = "T", help_heading = "Leiden")]
    tolerance: Option<f64>,
    /// Divide votes by their cluster's size to this power, from 0 to 1 [default: 0]
    #[arg(long, value_name = "P", help_heading = "Peer pressure")]
    size_scaling: Option<f64>,
    /// Higher gives smaller clusters [default: 2]
    #[arg(long, value_name = "R", help_heading = "Markov")]
    inflation: Option<f64>,
    /// Drop chances below this [default: 0.0001]
    #[arg(long, value_name = "P", help_heading = "Markov")]
    prune: Option<f64>,
    /// The most entries kept for a vertex, which bounds the memory [default: 200]
    #[arg(long, value_name = "N", help_heading = "Markov")]
    keep: Option<usize>,
    /// Stop at this many clusters [default: those of highest modularity]
    #[arg(long, value_name = "K", help_heading = "Girvan-Newman")]
    clusters: Option<usize>,
    /// Also write every split to this table
    #[arg(long, value_name = "FILE", help_heading = "Girvan-Newman")]
    dendrogram: Option<PathBuf>,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    lengths: MinLengthArgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algorithm {
    PeerPressure,
    Markov,
    GirvanNewman,
    Leiden,
}

impl Command for Cluster {
    fn is_random(&self) -> bool {
        self.method == Algorithm::Leiden
    }

    fn run(self, job: &Job) -> Result<()> {
        self.refuse_options_of_other_methods()?;
        if self.method == Algorithm::GirvanNewman {
            return self.divide(job);
        }
        let graph = &job.load(&self.input, Weights::Strengths)?.graph;
        let clusters = match self.method {
            Algorithm::Leiden => {
                let options = LeidenOptions::new().iterations(self.iterations).seed(job.seed);
                let options = self.resolution.into_iter().fold(options, LeidenOptions::resolution);
                let options = self.tolerance.into_iter().fold(options, LeidenOptions::tolerance);
                leiden(graph, &options.monitor(job.monitor()))?
            }
            Algorithm::Markov => {
                let mut options =
                    MarkovOptions::new().iterations(self.iterations).monitor(job.monitor());
                options = self.inflation.into_iter().fold(options, MarkovOptions::inflation);
                options = self.prune.into_iter().fold(options, MarkovOptions::prune);
                markov(graph, &self.keep.into_iter().fold(options, MarkovOptions::keep))?
            }
            _ => {
                let options =
                    PeerPressureOptions::new().iterations(self.iterations).monitor(job.monitor());
                peer_pressure(
                    graph,
                    &self.size_scaling.into_iter().fold(options, PeerPressureOptions::size_scaling),
                )?
            }
        };
        if !clusters.converged {
            job.warn(&format!(
                "some vertices were still moving after {} iterations",
                clusters.iterations
            ));
        }
        let mut remark = format!("; modularity {:.4}", clusters.modularity);
        // What is poor depends on the graph, and finding out takes less time than peer pressure did.
        if self.method == Algorithm::PeerPressure && !job.is_quiet() {
            let once = LeidenOptions::new().iterations(1).seed(job.seed).monitor(job.monitor());
            let better = leiden(graph, &once)?.modularity;
            if better > clusters.modularity + POOR {
                remark += &format!(
                    ", where --method leiden reaches {:.2}",
                    (better * 100.0).floor() / 100.0
                );
            }
        }
        job.write_partition("cluster", &clusters.partition, &remark)
    }
}

impl Cluster {
    fn refuse_options_of_other_methods(&self) -> Result<()> {
        let owners = [
            (
                Algorithm::Leiden,
                self.resolution.or(self.tolerance).is_some(),
                "--resolution and --tolerance go with --method leiden",
            ),
            (
                Algorithm::PeerPressure,
                self.size_scaling.is_some(),
                "--size-scaling goes with --method peer-pressure",
            ),
            (
                Algorithm::Markov,
                self.inflation.or(self.prune).is_some() || self.keep.is_some(),
                "--inflation, --prune and --keep go with --method markov",
            ),
            (
                Algorithm::GirvanNewman,
                self.clusters.is_some()
                    || self.dendrogram.is_some()
                    || self.lengths.min_length.is_some(),
                "--clusters, --dendrogram and --min-length go with --method girvan-newman",
            ),
        ];
        let fault =
            owners.into_iter().find(|&(owner, is_given, _)| is_given && owner != self.method);
        fault.map_or(Ok(()), |(.., fault)| Err(usage(fault)))
    }

    fn divide(&self, job: &Job) -> Result<()> {
        job.warn_of_ignored(&["iterations"], "girvan-newman stops at --clusters");
        let beside = |path: &PathBuf| job.destination.beside(path, &self.input.file);
        let second = self.dendrogram.as_ref().map(beside).transpose()?;
        let ties = self.lengths.apply(centrality::Options::new(), centrality::Options::min_length);
        let graph = &job.load_for_paths(&self.input, Weights::Lengths, &ties)?.graph;
        let options = GirvanNewmanOptions::new().monitor(job.monitor());
        let options = self.lengths.apply(options, GirvanNewmanOptions::min_length);
        let found = girvan_newman(
            graph,
            &self.clusters.into_iter().fold(options, GirvanNewmanOptions::clusters),
        )?;
        if let Some(second) = second {
            let row = |&Split { edge, betweenness, clusters, modularity, .. }: &Split| {
                let (count, ends) =
                    (Cell::Integer(clusters as i64), [edge.0, edge.1].map(Cell::Vertex));
                [count, ends[0], ends[1], Cell::Float(betweenness), Cell::Float(modularity)]
            };
            let names = ["clusters", "source", "target", "betweenness", "modularity"];
            job.write_beside(&second, &names, &mut |push| {
                found.splits.iter().try_for_each(|split| push(&row(split)))
            })?;
        }
        let weights =
            if graph.is_weighted() { ", where an edge is as strong as 1 / length" } else { "" };
        let remark = format!("; modularity {:.6}{weights}", found.modularity);
        job.write_partition("cluster", &found.partition, &remark)
    }
}
