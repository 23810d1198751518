use std::path::Path;

use anyhow::ensure;
use semigraph::Weights;
use semigraph::algorithms::Error;
use semigraph::algorithms::kronecker::{FitOptions, Initiator, choose_size, fit};

use super::Command;
use crate::choice::among;
use crate::destination::Product;
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::saved;

/// Fit a Kronecker model, for `generate kronecker` to draw from
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  semigraph kronfit internet.txt -o fit.json\n  semigraph generate kronecker --initiator fit.json --vertices 50000"
)]
pub(crate) struct Kronfit {
    /// The rows of the initiator, or auto for the best from 2 to 5 by BIC
    #[arg(long, value_name = "N", default_value = "2")]
    size: String,
    /// Run exactly this many iterations [default: until converged, at most 200]
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    /// The placements proposed in each iteration [default: 16 a vertex, at least 100,000]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    /// The share of proposals that move a vertex by a digit or two of its place
    #[arg(long, value_name = "P", default_value_t = 0.7)]
    digit_swaps: f64,
    /// The share of the other proposals that swap any two vertices, not the ends of an edge
    #[arg(long, value_name = "P", default_value_t = 0.6)]
    uniform_swaps: f64,
    /// Start from this initiator, such as "0.9 0.5; 0.5 0.1", or from a saved fit; its entries are
    /// brought within 0.0001 to 0.999
    #[arg(long, value_name = "ROWS|FILE", conflicts_with = "size")]
    start: Option<String>,
    /// Keep the initiator of --start, and only find its likelihood
    #[arg(long, requires = "start")]
    frozen: bool,
    /// Count an undirected edge as one piece of evidence, or as two arcs like the published fits
    /// [default: edges if the graph could have come from the model]
    #[arg(long, value_name = "WHAT", value_parser = among(&[("edges", true), ("arcs", false)]))]
    count: Option<bool>,
    #[command(flatten)]
    input: GraphArgs,
}

/// The version of [`SavedFit`].
const VERSION: u32 = 1;

/// What `kronfit` writes. Only the initiator is needed to read it back.
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(super) struct SavedFit {
    initiator: Vec<Vec<f64>>,
    pub(super) power: Option<u32>,
    log_likelihood: f64,
    bic: f64,
    iterations: usize,
    converged: bool,
    edges_once: bool,
    pub(super) directed: Option<bool>,
    version: u32,
}

impl SavedFit {
    /// The initiator that an option spells out or names the file of, and what else that file holds.
    pub(super) fn given(text: &str) -> anyhow::Result<(Initiator, Self)> {
        let path = Path::new(text);
        if !(text.ends_with(".json") || path.is_file()) {
            let refuse = |error| match error {
                Error::InvalidOption { reason, .. } => {
                    usage(format!("the initiator {text:?} is not a file, and as rows: {reason}"))
                }
                other => other.into(),
            };
            return Ok((text.parse().map_err(refuse)?, Self::default()));
        }
        let fit: Self = saved::read(path, "kronfit", VERSION)?;
        ensure!(!fit.initiator.is_empty(), "{text} has no \"initiator\"");
        Ok((Initiator::new(&fit.initiator)?, fit))
    }
}

impl Command for Kronfit {
    const PRODUCT: Product = Product::Json;

    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let size = (self.size != "auto").then(|| self.size.parse()).transpose();
        let size = size.map_err(|_| usage("--size must be a number from 2 to 16, or auto"))?;
        let start = self.start.as_deref().map(SavedFit::given).transpose()?.map(|(start, _)| start);
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        ensure!(graph.edge_count() > 0, "the graph has no edges to fit");
        if graph.is_directed() {
            job.warn_of_ignored(&["count"], "the graph is directed");
        }
        if self.digit_swaps == 1.0 {
            job.warn_of_ignored(&["uniform-swaps"], "--digit-swaps leaves no other proposals");
        }
        let mut options = FitOptions::new()
            .digit_swaps(self.digit_swaps)
            .uniform_swaps(self.uniform_swaps)
            .frozen(self.frozen)
            .seed(job.seed)
            .monitor(job.monitor());
        options = self.iterations.into_iter().fold(options, FitOptions::iterations);
        options = self.count.into_iter().fold(options, FitOptions::edges_once);
        options = self.samples.into_iter().fold(options, FitOptions::samples);
        let fit = match size {
            Some(size) => {
                fit(graph, &start.into_iter().fold(options.size(size), FitOptions::start))?
            }
            None => choose_size(graph, 2..=5, &options)?,
        };
        if !fit.converged && self.iterations.is_none() {
            job.warn("the fit was still moving; more --iterations or --samples may improve it");
        }
        job.write_json(&serde_json::to_value(SavedFit {
            initiator: fit.initiator.rows().map(<[f64]>::to_vec).collect(),
            power: Some(fit.power),
            log_likelihood: fit.log_likelihood,
            bic: fit.bic,
            iterations: fit.iterations,
            converged: fit.converged,
            edges_once: fit.edges_once,
            directed: Some(graph.is_directed()),
            version: VERSION,
        })?)
    }
}
