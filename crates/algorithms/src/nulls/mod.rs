//! Null models: random graphs with the degrees of a given one.

pub(crate) mod comparison;
mod edge_set;
pub(crate) mod swaps;

pub use comparison::Significance;
use swaps::Null;

use crate::builder::options;
use crate::{Graph, Monitor, Result};

/// A graph has hardly mixed if more than this share of its edges never moved.
const MOST_UNMOVED: f64 = 0.1;

options! {
    /// How graphs are rewired.
    pub struct Options {
        /// The attempts for each edge. The default is 10.
        swaps: usize = 10,
        /// Seeds the swaps. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// How well the rewiring of one or more graphs went.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mixing {
    /// The swaps that were tried.
    pub attempts: u64,
    /// Those that were made.
    pub succeeded: u64,
    edges: u64,
    unmoved: u64,
}

impl Mixing {
    /// Says so if the result is much like the graph that was given.
    pub fn warning(&self) -> Option<String> {
        let share = self.unmoved as f64 / self.edges as f64;
        (share > MOST_UNMOVED).then(|| {
            format!(
                "the graph hardly mixed: {:.0}% of its edges never moved; it needs more swaps, or \
                 few other graphs have its degrees",
                100.0 * share
            )
        })
    }

    fn add(&mut self, other: Self) {
        self.attempts += other.attempts;
        self.succeeded += other.succeeded;
        self.edges += other.edges;
        self.unmoved += other.unmoved;
    }
}

/// A random graph in which each vertex has the degree that it has here: in and out if the graph is
/// directed, and towards the other side if it [has sides](Graph::sides).
///
/// Two edges trade ends, unless that would make a loop or a parallel edge. In the long run all such
/// graphs are equally likely. A weight stays with its edge, and an arc with its source. Loops stay
/// where they are.
///
/// ```
/// use semigraph_algorithms::nulls::{Options, rewire};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let ring = Graph::from_edges(50, Direction::Undirected, (0..50).map(|v| (v, (v + 1) % 50)))?;
/// let (rewired, mixing) = rewire(&ring, &Options::new().seed(1))?;
/// assert!(rewired.vertices().all(|vertex| rewired.degree(vertex) == 2));
/// assert_eq!((mixing.attempts, mixing.warning()), (500, None));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If no swap is allowed, or the monitor cancels.
#[doc(alias = "double_edge_swap")]
#[doc(alias = "configuration_model")]
pub fn rewire(graph: &Graph, options: &Options) -> Result<(Graph, Mixing)> {
    let null = Null::draw(graph, options, 0)?;
    Ok((null.weighted_as(graph)?, null.mixing))
}
