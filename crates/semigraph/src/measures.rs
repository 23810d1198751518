//! The table of the measures that score each vertex. A row gives a measure its command, its choice
//! under `plot --size-by`, and its function in Python. The table is for our own crates alone.

use crate::algorithms::centrality::{self, Incidence, Options, PageRankOptions, Scores};
use crate::algorithms::{Monitor, Result, internal};
use crate::{Graph, Weights};

/// A row of the table.
#[derive(Debug)]
pub struct Measure {
    /// That of the command and of its column. In Python, `_` takes the place of `-`.
    pub name: &'static str,
    /// The name in a sentence.
    pub title: &'static str,
    /// One line for the list of commands.
    pub help: &'static str,
    /// The arguments of a typical command.
    pub example: &'static str,
    /// How it is computed.
    pub basis: Basis,
}

/// A measure on the search from many sources.
pub type Searched = fn(&Graph, &Options) -> Result<Scores>;

/// What a measure rests on, which decides the options that it takes and what its weights mean.
#[derive(Debug, Clone, Copy)]
pub enum Basis {
    /// Counts of shortest paths, so ties matter. It takes the options of stress.
    Paths {
        /// The scores of the vertices.
        vertices: Searched,
        /// Those of the edges.
        edges: Searched,
    },
    /// Distances. It takes the options of closeness.
    Distances(Searched),
    /// The edges themselves, whose weights are strengths. It takes no options.
    Strengths(fn(&Graph, Monitor) -> Result<Scores>),
}

/// In the order in which they are listed.
pub const MEASURES: &[Measure] = &[
    Measure {
        name: "betweenness",
        title: "betweenness",
        help: "Rank vertices by the shortest paths that pass through them",
        example: "ties.csv --undirected",
        basis: Basis::Paths {
            vertices: centrality::betweenness,
            edges: centrality::edge_betweenness,
        },
    },
    Measure {
        name: "stress",
        title: "stress",
        help: "Count the shortest paths through each vertex or edge",
        example: "ties.csv --undirected --edges",
        basis: Basis::Paths { vertices: centrality::stress, edges: centrality::edge_stress },
    },
    Measure {
        name: "closeness",
        title: "closeness",
        help: "Rank vertices by how near the others are, on average",
        example: "web.txt.gz --samples 1000",
        basis: Basis::Distances(centrality::closeness),
    },
    Measure {
        name: "harmonic",
        title: "harmonic centrality",
        help: "Rank vertices by the sum of one over their distances",
        example: "streets.csv --weighted",
        basis: Basis::Distances(centrality::harmonic),
    },
    Measure {
        name: "degree",
        title: "degree",
        help: "Rank vertices by their edges, or with --weighted by strength",
        example: "votes.txt --mode in",
        basis: Basis::Strengths(|graph, _| Ok(centrality::degree(graph, Incidence::Both))),
    },
    Measure {
        name: "pagerank",
        title: "PageRank",
        help: "Rank vertices by where a random surfer spends its time",
        example: "web.txt.gz --top 10",
        basis: Basis::Strengths(|graph, monitor| {
            let rank = centrality::pagerank(graph, &PageRankOptions::new().monitor(monitor))?;
            Ok(internal::scores(rank.scores, None))
        }),
    },
];

impl Measure {
    /// Each row with its name, for an option that chooses one.
    pub fn choices() -> Vec<(&'static str, &'static Self)> {
        MEASURES.iter().map(|measure| (measure.name, measure)).collect()
    }

    /// What the values of a file mean to it.
    pub fn weights(&self) -> Weights {
        match self.basis {
            Basis::Paths { .. } | Basis::Distances(_) => Weights::Lengths,
            Basis::Strengths(_) => Weights::Strengths,
        }
    }

    /// The score of each vertex. Only a measure on the search reads the `options`.
    pub fn scores(&self, graph: &Graph, options: Options, monitor: Monitor) -> Result<Scores> {
        match self.basis {
            Basis::Paths { vertices: measure, .. } | Basis::Distances(measure) => {
                measure(graph, &options.monitor(monitor))
            }
            Basis::Strengths(measure) => measure(graph, monitor),
        }
    }
}
