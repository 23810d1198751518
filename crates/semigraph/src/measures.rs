//! The table of the measures that score each vertex. A row gives a measure its column in
//! `centralities` and its function in Python. With an example, it also gets a command and a choice
//! under `plot --size-by`. The table is for our own crates alone.

use crate::algorithms::centrality::{self, Incidence, Options, Scores, Spectral};
use crate::algorithms::{Error, Monitor, Result, distances, internal, triangles};
use crate::{Graph, Weights, study};

/// A row of the table.
#[derive(Debug)]
pub struct Measure {
    /// That of the command and of its column. In Python, `_` takes the place of `-`.
    pub name: &'static str,
    /// The name in a sentence.
    pub title: &'static str,
    /// One line for the list of commands.
    pub help: &'static str,
    /// The arguments of a typical command, if the row is to make one.
    pub example: Option<&'static str>,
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
    /// Anything else, and what the weights mean to it. It takes the options of the whole table.
    Other(Weights, fn(&Graph, &study::Options) -> Result<Scored>),
}

/// A score for each vertex, and what the user should know of them.
pub type Scored = (Vec<f64>, Option<String>);

/// The names of two measures, and the one computation that gives both.
type Pair = ([&'static str; 2], fn(&Graph, &study::Options) -> Result<[Scored; 2]>);

pub(crate) const PAIRS: &[Pair] = &[
    (["closeness", "harmonic"], |graph, options| {
        Ok(internal::closeness_and_harmonic(graph, &options.of_distances())?.map(plain))
    }),
    (["hub", "authority"], hits),
];

/// In the order in which they are listed.
pub const MEASURES: &[Measure] = &[
    Measure {
        name: "betweenness",
        title: "betweenness",
        help: "Rank vertices by the shortest paths that pass through them",
        example: Some("ties.csv --undirected"),
        basis: Basis::Paths {
            vertices: centrality::betweenness,
            edges: centrality::edge_betweenness,
        },
    },
    Measure {
        name: "stress",
        title: "stress",
        help: "Count the shortest paths through each vertex or edge",
        example: Some("ties.csv --undirected --edges"),
        basis: Basis::Paths { vertices: centrality::stress, edges: centrality::edge_stress },
    },
    Measure {
        name: "closeness",
        title: "closeness",
        help: "Rank vertices by how near the others are, on average",
        example: Some("web.txt.gz --samples 1000"),
        basis: Basis::Distances(centrality::closeness),
    },
    Measure {
        name: "harmonic",
        title: "harmonic centrality",
        help: "Rank vertices by the sum of one over their distances",
        example: Some("streets.csv --weighted"),
        basis: Basis::Distances(centrality::harmonic),
    },
    Measure {
        name: "degree",
        title: "degree",
        help: "Rank vertices by their edges, or with --weighted by strength",
        example: Some("votes.txt --mode in"),
        basis: Basis::Other(Weights::Strengths, |graph, _| {
            Ok(plain(centrality::degree(graph, Incidence::Both)))
        }),
    },
    Measure {
        name: "pagerank",
        title: "PageRank",
        help: "Rank vertices by where a random surfer spends its time",
        example: Some("web.txt.gz --top 10"),
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            let options = centrality::PageRankOptions::new().monitor(options.monitor.clone());
            Ok((centrality::pagerank(graph, &options)?.scores, None))
        }),
    },
    Measure {
        name: "eccentricity",
        title: "eccentricity",
        help: "Find the distance from each vertex to the farthest reached",
        example: None,
        basis: Basis::Other(Weights::Lengths, |graph, options| {
            Ok((distances::eccentricity(graph, &options.of_lengths())?, None))
        }),
    },
    Measure {
        name: "eigenvector",
        title: "eigenvector centrality",
        help: "Rank vertices by the scores of those that point to them",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            centrality::eigenvector(graph, &options.of_walks()).map(spectral)
        }),
    },
    Measure {
        name: "katz",
        title: "Katz centrality",
        help: "Count the walks to each vertex, with each edge a factor of alpha",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            centrality::katz(graph, options.alpha.unwrap_or(0.1), &options.of_walks()).map(spectral)
        }),
    },
    Measure {
        name: "hub",
        title: "hub score",
        help: "Rank vertices by the authorities that they point to",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            hits(graph, options).map(|[hub, _]| hub)
        }),
    },
    Measure {
        name: "authority",
        title: "authority score",
        help: "Rank vertices by the hubs that point to them",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            hits(graph, options).map(|[_, it]| it)
        }),
    },
    Measure {
        name: "core",
        title: "core number",
        help: "Find the deepest k-core that each vertex is in",
        example: None,
        basis: Basis::Other(Weights::Ignored, |graph, _| {
            Ok((centrality::core(graph).into_iter().map(f64::from).collect(), None))
        }),
    },
    Measure {
        name: "clustering",
        title: "clustering",
        help: "Find the share of the possible triangles at each vertex",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, _| {
            Ok((triangles::weighted_clustering(graph)?, None))
        }),
    },
    Measure {
        name: "local-efficiency",
        title: "local efficiency",
        help: "Find the efficiency among the neighbours of each vertex",
        example: None,
        basis: Basis::Other(Weights::Lengths, |graph, options| {
            let options = options.of_lengths().variant(options.variant.unwrap_or_default());
            Ok((distances::local_efficiency(graph, &options)?, None))
        }),
    },
    Measure {
        name: "participation",
        title: "participation",
        help: "Find how evenly the edges of each vertex go to the groups of labels",
        example: None,
        basis: Basis::Other(Weights::Strengths, |graph, options| {
            let reason = "participation needs the community of each vertex".into();
            let groups =
                options.labels.as_ref().ok_or(Error::InvalidOption { name: "labels", reason })?;
            Ok((centrality::participation(graph, groups)?, None))
        }),
    },
];

fn plain(scores: Scores) -> Scored {
    (scores.into_columns().swap_remove(0), None)
}

fn spectral(found: Spectral) -> Scored {
    (found.scores, found.warning)
}

fn hits(graph: &Graph, options: &study::Options) -> Result<[Scored; 2]> {
    Ok(centrality::hits(graph, &options.of_walks())?.map(spectral))
}

impl Measure {
    /// Each row with its name, for an option that chooses one.
    pub fn choices() -> Vec<(&'static str, &'static Self)> {
        MEASURES.iter().map(|measure| (measure.name, measure)).collect()
    }

    /// Those of them that have a command.
    pub fn commands() -> Vec<(&'static str, &'static Self)> {
        Self::choices().into_iter().filter(|(_, measure)| measure.example.is_some()).collect()
    }

    /// What the values of a file mean to it.
    pub fn weights(&self) -> Weights {
        match self.basis {
            Basis::Paths { .. } | Basis::Distances(_) => Weights::Lengths,
            Basis::Other(weights, _) => weights,
        }
    }

    /// The score of each vertex. Only a measure on the search reads the `options`.
    pub fn scores(&self, graph: &Graph, options: Options, monitor: Monitor) -> Result<Scores> {
        match self.basis {
            Basis::Paths { vertices: measure, .. } | Basis::Distances(measure) => {
                measure(graph, &options.monitor(monitor))
            }
            Basis::Other(_, measure) => Ok(internal::scores(
                measure(graph, &study::Options::new().monitor(monitor))?.0,
                None,
            )),
        }
    }

    /// Its column in a table.
    pub(crate) fn column(&self, graph: &Graph, options: &study::Options) -> Result<Scored> {
        match self.basis {
            Basis::Paths { vertices, .. } => vertices(graph, &options.of_paths()).map(plain),
            Basis::Distances(measure) => measure(graph, &options.of_distances()).map(plain),
            Basis::Other(_, measure) => measure(graph, options),
        }
    }
}
