//! A file for each command. To add one, declare its module and give it a line in the list below.
//! A centrality needs neither: see [`measures`].

mod angular;
mod betweenness;
mod bfs;
mod blocks;
mod centralities;
mod cluster;
mod completions;
mod components;
mod contract;
mod convert;
mod decompose;
mod degree;
mod detect;
mod dismantle;
mod distances;
mod generate;
mod info;
mod kronfit;
mod man;
mod map;
mod measures;
mod mis;
mod mst;
mod mxm;
mod pagerank;
mod partition;
mod paths;
mod percolation;
mod plot;
mod reach;
mod report;
mod rewire;
mod stats;
mod triangles;

use crate::destination::Product;
use crate::job::{self, CommonArgs, Job};

/// A command is its own arguments. Their doc comments are its help.
pub(crate) trait Command {
    /// What it writes, so that a bad `-o` is refused before the work and not after.
    const PRODUCT: Product = Product::Table;

    /// For a command whose options decide that.
    fn product(&self) -> Product {
        Self::PRODUCT
    }

    /// Whether it can share its work under `--mpi`. If not, rank 0 does it all.
    fn uses_ranks(&self) -> bool {
        false
    }

    /// Whether its result may depend on `--seed`.
    fn is_random(&self) -> bool {
        false
    }

    fn run(self, job: &Job) -> anyhow::Result<()>;
}

fn run(command: impl Command, job: &Job) -> anyhow::Result<()> {
    if !command.is_random() {
        job.warn_of_ignored(&["seed"], "nothing is drawn at random");
    }
    command.run(job)
}

macro_rules! commands {
    ($($job:literal: [$first:ident::$leader:ident $(, $(#[$how:meta])? $module:ident::$name:ident)* $(,)?],)*) => {
        /// Each heading of `--help`, with the first command under it.
        pub(crate) const JOBS: &[(&str, &str)] = &[$(($job, stringify!($leader)),)*];

        commands!(@all $($first::$leader $(, $(#[$how])? $module::$name)*),*);
    };
    (@all $($(#[$how:meta])? $module:ident::$name:ident),*) => {
        #[derive(Debug, clap::Subcommand)]
        pub(crate) enum Any {
            $($(#[$how])? $name($module::$name),)*
        }

        impl Any {
            pub(crate) fn run(self, common: CommonArgs) -> u8 {
                match self {
                    $(Self::$name(command) => {
                        let (product, uses_ranks) = (command.product(), command.uses_ranks());
                        job::run(common, product, uses_ranks, Box::new(|job| run(command, job)))
                    })*
                }
            }
        }
    };
}

// In the order of `--help`.
commands! {
    "Centrality": [
        betweenness::Betweenness,
        betweenness::EdgeBetweenness,
        angular::Angular,
        percolation::Percolation,
        #[command(flatten)]
        measures::Measures,
        degree::Degree,
        pagerank::Pagerank,
        centralities::Centralities,
    ],
    "Files and pictures": [info::Info, convert::Convert, plot::Plot, report::Report],
    "Paths and distances": [
        paths::Paths,
        bfs::Bfs,
        reach::Reach,
        distances::Eccentricity,
        distances::Diameter,
        distances::Efficiency,
    ],
    "Communities and parts": [
        cluster::Cluster,
        partition::Partition,
        contract::Contract,
        decompose::Decompose,
        detect::Detect,
    ],
    "Structure": [
        components::Components,
        blocks::Blocks,
        dismantle::Dismantle,
        triangles::Triangles,
        mst::Mst,
        mis::Mis,
        stats::Stats,
    ],
    "Models and matrices": [generate::Generate, rewire::Rewire, kronfit::Kronfit, mxm::Mxm, map::Map],
    "For the shell": [completions::Completions, man::Man],
}
