//! The options of [`load`](crate::load()).

use std::path::PathBuf;

use semigraph_io::internal::{self, Vertices};
use semigraph_io::{Error, ErrorKind, Labels, ReadOptions, Result};

use crate::Direction;
use crate::algorithms::Side;
use crate::selection::Rules;

/// What the values on the edges of a file are to mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Weights {
    /// Nothing: the graph is unweighted.
    #[default]
    Ignored,
    /// Lengths. Of parallel edges the shortest stays.
    Lengths,
    /// Strengths. Those of parallel edges add up.
    Strengths,
    /// Capacities. Of parallel edges the greatest stays.
    Capacities,
}

/// How to turn a file into a graph.
#[derive(Debug, Clone, Default)]
pub struct LoadOptions {
    pub(crate) read: ReadOptions,
    pub(crate) direction: Option<Direction>,
    pub(crate) weights: Weights,
    pub(crate) invert_weights: bool,
    pub(crate) rules: Rules,
    pub(crate) count_repeats: bool,
    pub(crate) measure_lengths: bool,
    pub(crate) vertices: Option<Vertices>,
    pub(crate) reverse: bool,
    pub(crate) project: Option<Side>,
    pub(crate) also_strengths: bool,
    pub(crate) time: Option<String>,
    pub(crate) duration: Option<String>,
}

impl LoadOptions {
    /// Guess the format and the direction, and ignore weights.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to read the file. Only [`weights`](Self::weights) decides whether weights are used, also
    /// where these options name their column.
    pub fn read(self, read: ReadOptions) -> Self {
        Self { read, ..self }
    }

    /// Overrules what the file says or suggests.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// What edge values mean. A file that has none gives an unweighted graph.
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }

    /// Whether the edge values are strengths whose inverses are the lengths. Parallel edges add up
    /// first, and a strength of 0 is no edge. It implies [`Weights::Lengths`], and changes nothing
    /// where strengths or capacities are asked for.
    ///
    /// ```
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, load};
    ///
    /// let file = Input::from_bytes("ties.csv", "from,to,weight\na,b,4\nb,c,-1\n");
    /// let ties = load(file, &LoadOptions::new().invert_weights(true).drop_negative(true))?;
    /// assert_eq!(ties.graph.edges().collect::<Vec<_>>(), [(0, 1, 0.25)]);
    /// # Ok::<(), semigraph::io::Error>(())
    /// ```
    pub fn invert_weights(self, invert_weights: bool) -> Self {
        Self { invert_weights, ..self }
    }

    /// Whether to leave out the edges of negative value, also where values are otherwise ignored.
    pub fn drop_negative(self, drop_negative: bool) -> Self {
        Self { rules: Rules { drop_negative, ..self.rules }, ..self }
    }

    /// Keeps only the listed edges whose value is above this, also where values are otherwise
    /// ignored. All vertices stay.
    ///
    /// Without it, 0 is no edge in a table that lists nearly all pairs, and an edge elsewhere.
    ///
    /// ```
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, load};
    ///
    /// let file = Input::from_bytes("ties.csv", "from,to,weight\na,b,4\nb,c,0\n");
    /// let ties = load(file, &LoadOptions::new().threshold(0.0))?;
    /// assert_eq!((ties.graph.vertex_count(), ties.graph.edge_count()), (3, 1));
    /// # Ok::<(), semigraph::io::Error>(())
    /// ```
    pub fn threshold(self, value: f64) -> Self {
        Self { rules: Rules { threshold: Some(value), ..self.rules }, ..self }
    }

    /// Keeps the edges of highest value, as many as this share of all pairs of vertices, also where
    /// values are otherwise ignored. Parallel edges rank by their sum, and loops are left out.
    pub fn density(self, share: f64) -> Self {
        Self { rules: Rules { density: Some(share), ..self.rules }, ..self }
    }

    /// Whether a graph that would be unweighted weighs each edge by how often it is listed. It
    /// stays unweighted if none is repeated.
    ///
    /// ```
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, Weights, load};
    ///
    /// let file = Input::from_bytes("calls.csv", "from,to\na,b\na,b\nb,c\n");
    /// let calls = load(file, &LoadOptions::new().weights(Weights::Strengths).count_repeats(true))?;
    /// assert_eq!(calls.graph.weight(0, 1), Some(2.0));
    /// # Ok::<(), semigraph::io::Error>(())
    /// ```
    pub fn count_repeats(self, count_repeats: bool) -> Self {
        Self { count_repeats, ..self }
    }

    /// Whether [`Weights::Lengths`] come from the coordinates of any file that has no weights.
    /// In GeoJSON, and for lines without vertices, they always do.
    pub fn measure_lengths(self, measure_lengths: bool) -> Self {
        Self { measure_lengths, ..self }
    }

    /// Whether to turn every arc round.
    pub fn reverse(self, reverse: bool) -> Self {
        Self { reverse, ..self }
    }

    /// Keeps one side of a bipartite graph, as [`project`](crate::algorithms::project) does. The
    /// counts of shared neighbours take the place of the file's values, once those have chosen the edges.
    ///
    /// ```
    /// use semigraph::algorithms::Side;
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, Weights, load};
    ///
    /// let file = Input::from_bytes("guests.csv", "from,to\nAnn,tea\nBo,tea\nAnn,ball\nBo,ball\n");
    /// let met = load(file, &LoadOptions::new().project(Side::Sources).weights(Weights::Strengths))?;
    /// assert_eq!(met.graph.edges().collect::<Vec<_>>(), [(0, 1, 2.0)]);
    /// # Ok::<(), semigraph::io::Error>(())
    /// ```
    pub fn project(self, side: Side) -> Self {
        Self { project: Some(side), ..self }
    }

    /// Makes each row of an edge table one of the [`events`](crate::LabeledGraph::events), which leaves at the
    /// time in this column. It goes by name or by position from 1, and `date,time` joins two. Times are
    /// numbers, or dates and times as people write them. It excludes weights and a projection.
    ///
    /// ```
    /// use semigraph::algorithms::centrality::{Options, Temporal, temporal_betweenness};
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, load};
    ///
    /// let file = Input::from_bytes("mail.csv", "from,to,sent\na,b,2 May 2024\nb,c,3 May 2024\n");
    /// let mail = load(file, &LoadOptions::new().time("sent"))?.events.unwrap();
    /// let scores = temporal_betweenness(&mail, Temporal::Shortest, &Options::new())?;
    /// assert_eq!(scores.values(), [0.0, 1.0, 0.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn time(self, column: impl Into<String>) -> Self {
        Self { time: Some(column.into()), ..self }
    }

    /// The column that says how long after its [`time`](Self::time) each event arrives. By default
    /// that is 1: a second beside times of day, and a day beside dates alone.
    pub fn duration(self, column: impl Into<String>) -> Self {
        Self { duration: Some(column.into()), ..self }
    }

    /// Whether lengths are to serve as strengths too, which [merge otherwise](crate::LabeledGraph::summed).
    #[doc(hidden)]
    pub fn also_strengths(self, also_strengths: bool) -> Self {
        Self { also_strengths, ..self }
    }

    /// A table of all the vertices in their order, so that those without edges count. An edge to a
    /// vertex that it lacks is an error. Columns `x` and `y`, or `lon` and `lat`, are coordinates.
    pub fn vertices(self, path: impl Into<PathBuf>) -> Self {
        Self { vertices: Some(Vertices::File(path.into())), ..self }
    }

    /// As [`vertices`](Self::vertices), without a file.
    pub fn vertex_labels(self, labels: Labels) -> Self {
        Self { vertices: Some(Vertices::Labels(labels)), ..self }
    }

    /// How to read the file, with its times.
    pub(crate) fn timed_read(&self, weights: Weights) -> Result<ReadOptions> {
        let invalid = |reason| Err(Error::new(ErrorKind::Invalid, reason));
        match (&self.time, self.duration.as_deref()) {
            (None, None) => Ok(self.read.clone()),
            (None, Some(_)) => invalid("durations need times"),
            _ if weights != Weights::Ignored || self.count_repeats => {
                invalid("events have no weights")
            }
            _ if self.project.is_some() => invalid("events cannot be projected"),
            (Some(time), duration) => Ok(internal::timed(self.read.clone(), time, duration)),
        }
    }
}
