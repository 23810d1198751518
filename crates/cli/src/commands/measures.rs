//! The commands that the table of measures makes: one for each row with an example and no file here.

use std::path::PathBuf;

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{ArgMatches, Args, FromArgMatches, Subcommand};
use semigraph::algorithms::centrality::Options;
use semigraph::measures::{Basis, MEASURES, Measure, Searched};

use super::Command;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::kinds::{CurrentArgs, doubt_closeness};
use crate::measure::{CountArgs, LineArgs, MethodArgs, SearchArgs, column_names, write_ranked};
use crate::output::{Column, Table};
use crate::summary::Subject;

/// These take options of their own, and so have a file.
const WITH_FILES: [&str; 3] = ["betweenness", "degree", "pagerank"];

fn rows() -> impl Iterator<Item = &'static Measure> {
    MEASURES
        .iter()
        .filter(|measure| measure.example.is_some() && !WITH_FILES.contains(&measure.name))
}

pub(super) fn row(name: &str) -> &'static Measure {
    MEASURES.iter().find(|measure| measure.name == name).expect("the table has this measure")
}

pub(super) fn help(name: &str) -> &'static str {
    row(name).help
}

pub(super) fn example(name: &str) -> String {
    format!("Example:\n  semigraph {name} {}", row(name).example.unwrap_or_default())
}

/// A row of the table, with the arguments that go with its [`Basis`].
#[derive(Debug)]
pub(crate) struct Measures {
    measure: &'static Measure,
    args: Arguments,
}

#[derive(Debug)]
enum Arguments {
    Paths(Box<PathArgs>),
    Distances(Box<DistanceArgs>),
    Closeness(Box<ClosenessArgs>),
    Other(Box<GraphArgs>),
}

#[derive(Debug, Args)]
struct PathArgs {
    #[command(flatten)]
    method: MethodArgs,
    /// Score edges instead of vertices
    #[arg(long)]
    edges: bool,
    #[command(flatten)]
    lines: LineArgs,
    #[command(flatten)]
    count: CountArgs,
}

#[derive(Debug, Args)]
struct DistanceArgs {
    /// Only vertices this near count as reaching; repeat it for a column each
    #[arg(long, value_name = "L", value_delimiter = ',')]
    cutoff: Vec<f64>,
    /// Take only the distances from the vertices listed
    #[arg(long, value_name = "FILE", conflicts_with = "by_line")]
    sources: Option<PathBuf>,
    /// Estimate from this many random sources
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    #[command(flatten)]
    lines: LineArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl DistanceArgs {
    fn run(self, job: &Job, name: &str, measure: Searched) -> Result<()> {
        let Self { cutoff, sources, samples, lines, method, search } = self;
        lines.prepare(job)?;
        job.subject.set(if lines.by_line { Subject::Lines } else { Subject::Graph });
        let graph = search.load_for_distances(job)?;
        job.tell_radii(&cutoff);
        let options = Options::new().method(method.method).cutoffs(cutoff.iter().copied());
        let mut options = samples.into_iter().fold(options, Options::samples);
        if let Some(path) = &sources {
            options = options.sources(search.vertices(job, path)?);
        }
        let names = column_names(name, &cutoff);
        if !lines.by_line {
            let scores = search.run(job, options, measure)?;
            return write_ranked(job, Table::by_vertex(graph), names, scores);
        }
        let streets = job.streets()?;
        let scores = search.run(job, options, |graph, it| streets.scores(graph, measure, it))?;
        let columns =
            scores.into_columns().into_iter().map(|it| Column::floats(streets.by_feature(&it)));
        job.write_by_line(names.into_iter().zip(columns).collect(), 0)
    }
}

/// Closeness has one option more than the other measures of distances.
#[derive(Debug, Args)]
struct ClosenessArgs {
    #[command(flatten)]
    distances: DistanceArgs,
    #[command(flatten)]
    current: CurrentArgs,
}

impl ClosenessArgs {
    fn run(self, job: &Job, name: &str, measure: Searched) -> Result<()> {
        let Self { distances, current } = self;
        if !current.current_flow {
            return distances.run(job, name, measure);
        }
        job.refuse(&["by-line"], "closeness by --current-flow")?;
        let (graph, options) = current.load(job, &distances.search.input)?;
        let options = distances.samples.into_iter().fold(options, Options::samples);
        let scores = distances.search.run(job, options, measure)?;
        doubt_closeness(job, graph)?;
        write_ranked(job, Table::by_vertex(graph), [name], scores)
    }
}

impl Subcommand for Measures {
    fn augment_subcommands(parent: clap::Command) -> clap::Command {
        parent.subcommands(rows().map(|measure| {
            let command = clap::Command::new(measure.name);
            let command = match measure.basis {
                Basis::Paths { .. } => PathArgs::augment_args(command),
                Basis::Distances(_) if measure.name == "closeness" => {
                    ClosenessArgs::augment_args(command)
                }
                Basis::Distances(_) => DistanceArgs::augment_args(command),
                Basis::Other(..) => GraphArgs::augment_args(command),
            };
            command.about(measure.help).after_help(example(measure.name))
        }))
    }

    fn augment_subcommands_for_update(parent: clap::Command) -> clap::Command {
        Self::augment_subcommands(parent)
    }

    fn has_subcommand(name: &str) -> bool {
        rows().any(|measure| measure.name == name)
    }
}

impl FromArgMatches for Measures {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (name, own) =
            matches.subcommand().ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
        let measure = row(name);
        let args = match measure.basis {
            Basis::Paths { .. } => Arguments::Paths(Box::from_arg_matches(own)?),
            Basis::Distances(_) if name == "closeness" => {
                Arguments::Closeness(Box::from_arg_matches(own)?)
            }
            Basis::Distances(_) => Arguments::Distances(Box::from_arg_matches(own)?),
            Basis::Other(..) => Arguments::Other(Box::from_arg_matches(own)?),
        };
        Ok(Self { measure, args })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

impl Command for Measures {
    fn uses_ranks(&self) -> bool {
        !matches!(self.args, Arguments::Other(_))
    }

    fn is_random(&self) -> bool {
        match &self.args {
            Arguments::Paths(args) => args.count.pairs.samples.is_some(),
            Arguments::Distances(args) => args.samples.is_some(),
            Arguments::Closeness(args) => args.distances.samples.is_some(),
            Arguments::Other(_) => false,
        }
    }

    fn run(self, job: &Job) -> Result<()> {
        let Measure { name, basis, .. } = *self.measure;
        match (self.args, basis) {
            (Arguments::Paths(args), Basis::Paths { vertices, edges }) => {
                args.lines.prepare(job)?;
                let (graph, options) = args.count.load(job)?;
                let CountArgs { pairs, search, .. } = &args.count;
                let options = options.method(args.method.method);
                if args.edges || args.lines.by_line {
                    pairs.write_flows(job, &args.lines, name, search.run(job, options, edges)?)
                } else {
                    pairs.write(
                        job,
                        Table::by_vertex(graph),
                        name,
                        search.run(job, options, vertices)?,
                    )
                }
            }
            (Arguments::Distances(args), Basis::Distances(measure)) => args.run(job, name, measure),
            (Arguments::Closeness(args), Basis::Distances(measure)) => args.run(job, name, measure),
            (Arguments::Other(input), Basis::Other(weights, _)) => {
                let graph = &job.load(&input, weights)?.graph;
                let scores = self.measure.scores(graph, Options::new(), job.monitor())?;
                write_ranked(job, Table::by_vertex(graph), [name], scores)
            }
            _ => unreachable!("the arguments are parsed by the basis"),
        }
    }
}
