//! What the shortest-path centralities share on the command line.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use semigraph::algorithms::centrality::{Method, Options, Scores};
use semigraph::io::VertexTable;
use semigraph::semiring::Named;
use semigraph::{CheckpointFile, Graph, Weights};

use crate::choice::among;
use crate::console::counted;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::kinds::CurrentArgs;
use crate::long_run::LongRunArgs;
use crate::output::{Column, Table};

#[derive(Debug, clap::Args)]
pub(crate) struct MinLengthArgs {
    /// Raise shorter lengths, such as the zeros of street data, to this
    #[arg(long, value_name = "L", requires = "values", help_heading = "Lengths")]
    pub(crate) min_length: Option<f64>,
}

impl MinLengthArgs {
    pub(crate) fn apply<T>(&self, options: T, set: fn(T, f64) -> T) -> T {
        self.min_length.into_iter().fold(options, set)
    }
}

/// How a search treats lengths.
#[derive(Debug, clap::Args)]
pub(crate) struct LengthArgs {
    #[command(flatten)]
    pub(crate) least: MinLengthArgs,
    /// Let a detour tie that is longer by at most this fraction of its last edge [default: exact for
    /// short decimals, else 1e-9 of a typical length]
    #[arg(long, value_name = "T", requires = "values", help_heading = "Lengths")]
    pub(crate) tolerance: Option<f64>,
}

impl LengthArgs {
    pub(crate) fn apply(&self, options: Options) -> Options {
        let options = self.least.apply(options, Options::min_length);
        self.tolerance.into_iter().fold(options, Options::tolerance)
    }
}

/// Which paths are the best.
#[derive(Debug, clap::Args)]
pub(crate) struct SemiringArgs {
    /// With max-times, the values are probabilities and the most reliable paths count [default:
    /// min-plus]
    #[arg(long, group = "values", value_parser = among(&[("min-plus", Named::MinPlus), ("max-times", Named::MaxTimes)]), help_heading = "Lengths")]
    semiring: Option<Named>,
}

impl SemiringArgs {
    pub(crate) fn is_default(&self) -> bool {
        self.semiring.is_none_or(|semiring| semiring == Named::MinPlus)
    }

    pub(crate) fn apply(&self, options: Options) -> Options {
        self.semiring.into_iter().fold(options, Options::semiring)
    }
}

/// The methods of the measures other than betweenness and percolation.
#[derive(Debug, clap::Args)]
pub(crate) struct MethodArgs {
    /// The algorithm; bellman-ford is the formulation in the algebra, and slow
    #[arg(long, default_value = "lanes", value_parser = among(&[("lanes", Method::Lanes), ("bellman-ford", Method::BellmanFord)]), help_heading = "Method")]
    pub(crate) method: Method,
}

/// The graph, and how the search treats its lengths and a long run.
#[derive(Debug, clap::Args)]
pub(crate) struct SearchArgs {
    #[command(flatten)]
    pub(crate) input: GraphArgs,
    #[command(flatten)]
    lengths: LengthArgs,
    #[command(flatten)]
    pub(crate) long_run: LongRunArgs,
}

impl SearchArgs {
    /// For a measure that counts the shortest paths within each of `cutoffs`.
    pub(crate) fn load<'a>(
        &self,
        job: &'a Job,
        best: &SemiringArgs,
        cutoffs: &[f64],
    ) -> Result<&'a Graph> {
        let options =
            best.apply(self.lengths.apply(Options::new().cutoffs(cutoffs.iter().copied())));
        let options = self
            .long_run
            .checkpoint
            .iter()
            .map(CheckpointFile::new)
            .fold(options, Options::checkpoint);
        let meaning = if best.is_default() { Weights::Lengths } else { Weights::Capacities };
        job.takes_tolerance.set(true);
        let graph = &job.load_for_paths(&self.input, meaning, &options)?.graph;
        if !graph.is_weighted() {
            job.warn_of_ignored(&["min-length", "tolerance"], "the graph is read without lengths");
        }
        job.tell_radii(cutoffs);
        Ok(graph)
    }

    /// For a measure that adds up distances, to which ties do not matter.
    pub(crate) fn load_for_distances<'a>(&self, job: &'a Job) -> Result<&'a Graph> {
        job.warn_of_ignored(&["tolerance"], "ties do not change a distance");
        Ok(&job.load(&self.input, Weights::Lengths)?.graph)
    }

    /// Completes `options` and runs `measure` with them.
    pub(crate) fn run(
        &self,
        job: &Job,
        options: Options,
        measure: impl FnOnce(&Graph, &Options) -> semigraph::algorithms::Result<Scores>,
    ) -> Result<Scores> {
        let options = self.lengths.apply(options.seed(job.seed));
        let scores = self.long_run.run(job, options, |it| measure(&job.graph().graph, it))?;
        if let Some(samples) = scores.samples() {
            let (one, many) = match scores.samples_are_paths() {
                _ if job.has_option("current-flow") => ("sample", "samples"),
                true => ("path", "paths"),
                false => ("source", "sources"),
            };
            job.tell(&format!("estimated from {}", counted(samples, one, many)));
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
        let table = job.vertex_values(path, &self.input)?;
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
pub(crate) struct PairArgs {
    /// Count only pairs this near; several give a column each
    #[arg(long, value_name = "L", value_delimiter = ',')]
    pub(crate) cutoff: Vec<f64>,
    /// Count a pair at distance d as exp(−B d)
    #[arg(long, value_name = "B", help_heading = "Pairs")]
    decay: Option<f64>,
    /// Count only the origins and destinations of this table, by their trips if it has any
    #[arg(long, value_name = "FILE", help_heading = "Pairs")]
    pairs: Option<PathBuf>,
    /// Count only paths that start at the vertices listed
    #[arg(long, value_name = "FILE", help_heading = "Pairs")]
    pub(crate) sources: Option<PathBuf>,
    /// Count only paths that end at the vertices listed
    #[arg(long, value_name = "FILE", help_heading = "Pairs")]
    targets: Option<PathBuf>,
    /// A table of vertices and what each sends, such as its population
    #[arg(long, value_name = "FILE", help_heading = "Pairs")]
    source_weights: Option<PathBuf>,
    /// A table of vertices and what each attracts, such as its floor area
    #[arg(long, value_name = "FILE", help_heading = "Pairs")]
    target_weights: Option<PathBuf>,
    /// Estimate from this many random sources
    #[arg(long, value_name = "K")]
    pub(crate) samples: Option<usize>,
}

impl PairArgs {
    /// Whether more is asked than a choice of sources.
    pub(crate) fn limits_targets_or_weighs(&self) -> bool {
        let files = [&self.targets, &self.source_weights, &self.target_weights, &self.pairs];
        !self.cutoff.is_empty() || self.decay.is_some() || files.into_iter().any(Option::is_some)
    }

    pub(crate) fn options(&self, job: &Job, search: &SearchArgs) -> Result<Options> {
        let vertices = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| search.vertices(job, path)).transpose()
        };
        let weights = |path: &PathBuf| {
            let (table, mut columns) = search.numbers(job, path)?;
            ensure!(
                columns.len() == 1,
                "{} has the columns {:?}; keep one",
                path.display(),
                table.names()
            );
            columns.pop().context("one column")
        };
        let mut options = Options::new().cutoffs(self.cutoff.iter().copied());
        options = self.decay.into_iter().fold(options, Options::decay);
        if let Some(path) = &self.pairs {
            options = options.pairs(job.trips(path, &search.input)?);
        }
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

    pub(crate) fn write(&self, job: &Job, table: Table, name: &str, scores: Scores) -> Result<()> {
        write_ranked(job, table, column_names(name, &self.cutoff), scores)
    }

    /// Writes what flows along each edge, or along each line.
    pub(crate) fn write_flows(
        &self,
        job: &Job,
        lines: &LineArgs,
        name: &str,
        scores: Scores,
    ) -> Result<()> {
        let loaded = job.graph();
        if !lines.by_line {
            return self.write(job, Table::of_flows(&loaded.graph), name, scores);
        }
        let columns =
            scores.into_columns().into_iter().map(|it| Column::floats(loaded.by_line(&it)));
        job.write_by_line(column_names(name, &self.cutoff).into_iter().zip(columns).collect(), 0)
    }
}

/// Whether the rows of a result are the lines of the file.
#[derive(Debug, clap::Args)]
pub(crate) struct LineArgs {
    /// Score each line of a street network, beside its own id and attributes
    #[arg(long)]
    pub(crate) by_line: bool,
}

impl LineArgs {
    /// Comes before the graph is loaded.
    pub(crate) fn prepare(&self, job: &Job) -> Result<()> {
        if self.by_line { job.expect_lines() } else { Ok(()) }
    }
}

/// What every measure takes that counts the shortest paths between chosen pairs.
#[derive(Debug, clap::Args)]
pub(crate) struct CountArgs {
    #[command(flatten)]
    pub(crate) pairs: PairArgs,
    #[command(flatten)]
    pub(crate) best: SemiringArgs,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
}

impl CountArgs {
    /// The graph, and the options that say which of its paths count.
    pub(crate) fn load<'a>(&self, job: &'a Job) -> Result<(&'a Graph, Options)> {
        let graph = self.search.load(job, &self.best, &self.pairs.cutoff)?;
        Ok((graph, self.best.apply(self.pairs.options(job, &self.search)?)))
    }

    /// The same for a measure that may follow currents instead.
    pub(crate) fn load_for<'a>(
        &self,
        job: &'a Job,
        current: &CurrentArgs,
    ) -> Result<(&'a Graph, Options)> {
        if !current.current_flow {
            return self.load(job);
        }
        let (graph, options) = current.load(job, &self.search.input)?;
        Ok((graph, self.pairs.samples.into_iter().fold(options, Options::samples)))
    }
}

/// One column called `name`, or one for each of several cutoffs.
pub(crate) fn column_names(name: &str, cutoffs: &[f64]) -> Vec<String> {
    match cutoffs {
        [] | [_] => vec![name.to_owned()],
        _ => cutoffs.iter().map(|cutoff| format!("{name}_{cutoff}")).collect(),
    }
}

/// Scaling, and estimates of a given accuracy.
#[derive(Debug, clap::Args)]
pub(crate) struct ScaleArgs {
    /// Divide by the number of pairs, as NetworkX does
    #[arg(long)]
    pub(crate) normalize: bool,
    /// Estimate each normalised score to within this
    #[arg(long, value_name = "E", conflicts_with = "samples")]
    pub(crate) epsilon: Option<f64>,
    /// The chance that --epsilon may be missed
    #[arg(
        long,
        value_name = "D",
        default_value_t = 0.1,
        requires = "epsilon",
        help_heading = "Method"
    )]
    delta: f64,
}

impl ScaleArgs {
    pub(crate) fn apply(&self, job: &Job, options: Options) -> Options {
        let options = job.destination.top.into_iter().fold(options, Options::top);
        self.epsilon.into_iter().fold(options.normalize(self.normalize), |options, epsilon| {
            options.accuracy(epsilon, self.delta)
        })
    }

    /// Says what --epsilon has guaranteed.
    pub(crate) fn tell_guarantee(&self, job: &Job, scores: &Scores) {
        let Some(epsilon) = self.epsilon else { return };
        let failing = format!("but for a probability of {}", self.delta);
        job.tell(&match (scores.samples(), job.destination.top) {
            (None, _) => "the scores are exact, which was quicker than sampling".to_owned(),
            (_, None) => format!("every normalised score is within {epsilon}, {failing}"),
            (_, Some(_)) => format!(
                "the normalised scores listed are within {epsilon}, and no other is further above \
                 the last, {failing}"
            ),
        });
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
