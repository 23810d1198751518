//! What the shortest-path centralities share on the command line.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use semigraph::algorithms::centrality::{Options, Scores};
use semigraph::io::VertexTable;
use semigraph::{CheckpointFile, Graph, Weights};

use crate::console::counted;
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::interrupt::Grace;
use crate::job::Job;
use crate::output::{Column, Table};

/// How a search treats lengths.
#[derive(Debug, clap::Args)]
pub(crate) struct LengthArgs {
    /// Raise shorter lengths, such as the zeros of street data, to this
    #[arg(long, value_name = "L", requires = "weighted", help_heading = "Lengths")]
    min_length: Option<f64>,
    /// Let distances tie that differ by at most this fraction [default: exact for short decimals,
    /// else 1e-12]
    #[arg(long, value_name = "T", requires = "weighted", help_heading = "Lengths")]
    tolerance: Option<f64>,
}

impl LengthArgs {
    pub(crate) fn apply(&self, options: Options) -> Options {
        let options = self.min_length.into_iter().fold(options, Options::min_length);
        self.tolerance.into_iter().fold(options, Options::tolerance)
    }
}

/// The graph, and how the search treats its lengths and a long run.
#[derive(Debug, clap::Args)]
pub(crate) struct EngineArgs {
    #[command(flatten)]
    pub(crate) input: GraphArgs,
    #[command(flatten)]
    lengths: LengthArgs,
    /// Save the work done to this file, and resume from it if it is there
    #[arg(long, value_name = "FILE", help_heading = "Long runs")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// The least seconds between saves
    #[arg(
        long,
        value_name = "S",
        default_value_t = 60.0,
        requires = "checkpoint",
        help_heading = "Long runs"
    )]
    checkpoint_interval: f64,
    /// The gigabytes that batches may take together; beyond it, threads share a batch
    #[arg(long, value_name = "GB", default_value_t = 8.0, help_heading = "Long runs")]
    memory: f64,
}

impl EngineArgs {
    pub(crate) fn load<'a>(&self, job: &'a Job) -> Result<&'a Graph> {
        Ok(&job.load(&self.input, Weights::Lengths)?.graph)
    }

    /// Completes `options` and runs `measure` with them.
    pub(crate) fn run(
        &self,
        job: &Job,
        options: Options,
        measure: impl FnOnce(&Graph, &Options) -> semigraph::algorithms::Result<Scores>,
    ) -> Result<Scores> {
        let mut options =
            options.seed(job.seed).monitor(job.monitor()).memory((self.memory * 1e9) as usize);
        options = self.lengths.apply(options);
        if let Some(ranks) = &job.ranks {
            options = options.ranks(ranks.clone());
        }
        let mut grace = None;
        if let Some(path) = &self.checkpoint {
            let interval = Duration::try_from_secs_f64(self.checkpoint_interval);
            let interval =
                interval.map_err(|_| usage("--checkpoint-interval must be 0 or more seconds"))?;
            job.destination.spare(path)?;
            if path.exists() {
                job.tell(&format!("resuming from {}", path.display()));
            }
            options = options.checkpoint(CheckpointFile::new(path).every(interval));
            grace = Some(Grace::new());
        }
        let graph = &job.graph().graph;
        let scores = measure(graph, &options)?;
        drop(grace);
        if let Some(samples) = scores.samples() {
            job.tell(&format!("estimated from {}", counted(samples, "source", "sources")));
        }
        Ok(scores)
    }

    /// The vertices that a file lists.
    pub(crate) fn vertices(&self, job: &Job, path: &Path) -> Result<Vec<u32>> {
        Ok(job.vertex_table(path, &self.input)?.vertices().to_vec())
    }

    /// A table of numbers by vertex, in which a vertex left out has zeros.
    pub(crate) fn numbers<'a>(
        &self,
        job: &'a Job,
        path: &Path,
    ) -> Result<(VertexTable<'a>, Vec<Vec<f64>>)> {
        let table = job.vertex_table(path, &self.input)?;
        ensure!(
            !table.names().is_empty(),
            "{} has no column of numbers after the vertices",
            path.display()
        );
        if let missing @ 1.. = table.missing().count() {
            job.warn(&format!(
                "{} leaves out {}, taken as 0",
                path.display(),
                counted(missing, "vertex", "vertices")
            ));
        }
        let columns = (0..table.names().len())
            .map(|column| table.numbers(column, Some(0.0)))
            .collect::<Result<_, _>>()?;
        Ok((table, columns))
    }
}

/// Which pairs of vertices count, and for how much.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Pairs")]
pub(crate) struct PairArgs {
    /// Count only pairs at most this far apart; repeat it for a column each
    #[arg(long, value_name = "L", value_delimiter = ',')]
    cutoff: Vec<f64>,
    /// Count only paths that start at the vertices listed
    #[arg(long, value_name = "FILE")]
    pub(crate) sources: Option<PathBuf>,
    /// Count only paths that end at the vertices listed
    #[arg(long, value_name = "FILE")]
    targets: Option<PathBuf>,
    /// A table of vertices and what each sends, such as its population
    #[arg(long, value_name = "FILE")]
    source_weights: Option<PathBuf>,
    /// A table of vertices and what each attracts, such as its floor area
    #[arg(long, value_name = "FILE")]
    target_weights: Option<PathBuf>,
    /// Estimate from this many random sources
    #[arg(long, value_name = "K")]
    pub(crate) samples: Option<usize>,
}

impl PairArgs {
    /// Whether more is asked than a choice of sources.
    pub(crate) fn limits_targets_or_weighs(&self) -> bool {
        let files = [&self.targets, &self.source_weights, &self.target_weights];
        !self.cutoff.is_empty() || files.into_iter().any(Option::is_some)
    }
    pub(crate) fn options(&self, job: &Job, engine: &EngineArgs) -> Result<Options> {
        let vertices = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| engine.vertices(job, path)).transpose()
        };
        let weights = |path: &PathBuf| {
            let (table, mut columns) = engine.numbers(job, path)?;
            ensure!(
                columns.len() == 1,
                "{} has the columns {:?}; keep one",
                path.display(),
                table.names()
            );
            columns.pop().context("one column")
        };
        let mut options = Options::new().cutoffs(self.cutoff.iter().copied());
        options = vertices(&self.sources)?.into_iter().fold(options, Options::sources);
        options = vertices(&self.targets)?.into_iter().fold(options, Options::targets);
        options = self
            .source_weights
            .as_ref()
            .map(weights)
            .transpose()?
            .into_iter()
            .fold(options, Options::source_weights);
        options = self
            .target_weights
            .as_ref()
            .map(weights)
            .transpose()?
            .into_iter()
            .fold(options, Options::target_weights);
        Ok(self.samples.into_iter().fold(options, Options::samples))
    }

    /// One column called `name`, or one for each of several cutoffs.
    pub(crate) fn write(&self, job: &Job, table: Table, name: &str, scores: Scores) -> Result<()> {
        let names = match &self.cutoff[..] {
            [] | [_] => vec![name.to_owned()],
            cutoffs => cutoffs.iter().map(|cutoff| format!("{name}_{cutoff}")).collect(),
        };
        write_ranked(job, table, names, scores)
    }
}

/// Scaling, and estimates of a given accuracy.
#[derive(Debug, clap::Args)]
pub(crate) struct ScaleArgs {
    /// Divide by the number of pairs, as NetworkX does
    #[arg(long)]
    pub(crate) normalize: bool,
    /// Estimate, with every normalised score within this of the exact one
    #[arg(long, value_name = "E", conflicts_with = "samples")]
    pub(crate) epsilon: Option<f64>,
    /// The chance that --epsilon may be missed
    #[arg(long, value_name = "D", default_value_t = 0.1, requires = "epsilon")]
    delta: f64,
}

impl ScaleArgs {
    pub(crate) fn apply(&self, options: Options) -> Options {
        self.epsilon.into_iter().fold(options.normalize(self.normalize), |options, epsilon| {
            options.accuracy(epsilon, self.delta)
        })
    }
}

pub(crate) fn write_ranked(
    job: &Job,
    table: Table,
    names: impl IntoIterator<Item = impl Into<String>>,
    scores: Scores,
) -> Result<()> {
    let columns = names.into_iter().zip(scores.into_columns());
    job.write_table(
        columns
            .fold(table, |table, (name, scores)| table.column(name, Column::floats(scores)))
            .ranked(),
    )
}
