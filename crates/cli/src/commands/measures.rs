//! The commands that the table of measures makes: one for each row with an example and no file here.

use std::path::PathBuf;

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{ArgMatches, Args, FromArgMatches, Subcommand};
use semigraph::algorithms::centrality::Options;
use semigraph::measures::{Basis, MEASURES, Measure};

use super::Command;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::{CountArgs, MethodArgs, SearchArgs, column_names, write_ranked};
use crate::output::Table;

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
    count: CountArgs,
}

#[derive(Debug, Args)]
struct DistanceArgs {
    /// Only vertices this near count as reaching; repeat it for a column each
    #[arg(long, value_name = "L", value_delimiter = ',')]
    cutoff: Vec<f64>,
    /// Take only the distances from the vertices listed
    #[arg(long, value_name = "FILE")]
    sources: Option<PathBuf>,
    /// Estimate from this many random sources
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Subcommand for Measures {
    fn augment_subcommands(parent: clap::Command) -> clap::Command {
        parent.subcommands(rows().map(|measure| {
            let command = clap::Command::new(measure.name);
            let command = match measure.basis {
                Basis::Paths { .. } => PathArgs::augment_args(command),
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
            Arguments::Other(_) => false,
        }
    }

    fn run(self, job: &Job) -> Result<()> {
        let Measure { name, basis, .. } = *self.measure;
        match (self.args, basis) {
            (Arguments::Paths(args), Basis::Paths { vertices, edges }) => {
                let (graph, options) = args.count.load(job)?;
                let CountArgs { pairs, search, .. } = &args.count;
                let options = options.method(args.method.method);
                let scores = search.run(job, options, if args.edges { edges } else { vertices })?;
                let rows = if args.edges { Table::of_flows } else { Table::by_vertex };
                pairs.write(job, rows(graph), name, scores)
            }
            (Arguments::Distances(args), Basis::Distances(measure)) => {
                let DistanceArgs { cutoff, sources, samples, method, search } = *args;
                let graph = search.load_for_distances(job)?;
                job.warn_of_hops(&cutoff);
                let options = Options::new().method(method.method).cutoffs(cutoff.iter().copied());
                let mut options = samples.into_iter().fold(options, Options::samples);
                if let Some(path) = &sources {
                    options = options.sources(search.vertices(job, path)?);
                }
                let scores = search.run(job, options, measure)?;
                write_ranked(job, Table::by_vertex(graph), column_names(name, &cutoff), scores)
            }
            (Arguments::Other(input), Basis::Other(weights, _)) => {
                let graph = &job.load(&input, weights)?.graph;
                let scores = self.measure.scores(graph, Options::new(), job.monitor())?;
                write_ranked(job, Table::by_vertex(graph), [name], scores)
            }
            _ => unreachable!("the arguments are parsed by the basis"),
        }
    }
}
