//! Shortest paths, and the best ones under other semirings: the solution of d = e ⊕ d A.
//!
//! Weights are lengths, which may be zero or negative; without them, edges count 1.

mod all_pairs;
mod bellman_ford;
mod best;
mod closure;
mod delta_stepping;
mod named;
mod parents;
mod prepared;
mod routes;

use std::borrow::Cow;

pub use all_pairs::{all_pairs, all_pairs_with_parents};
#[cfg(feature = "serde")]
pub(crate) use bellman_ford::cycle_of_parents;
pub use best::best_paths;
pub use routes::{Routes, best_routes};
use semigraph_sparse::internal::memory;
use semigraph_sparse::semiring::Named;

use self::named::NamedAlgebra;
use self::prepared::Prepared;
use crate::builder::options;
use crate::graph::NONE;
use crate::{Graph, Monitor, Result};

/// How shortest paths are found. All give the same distances, but for rounding.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Breadth-first search without weights, Bellman-Ford if one is negative, else delta-stepping.
    #[default]
    Auto,
    /// Dijkstra's algorithm. No length may be negative.
    Dijkstra,
    /// Meyer and Sanders's buckets, relaxed in parallel. No length may be negative.
    DeltaStepping,
    /// Bellman-Ford over the semiring of (length, hops, parent), from section 5.1.2 of Kepner and
    /// Gilbert's book.
    BellmanFord,
    /// Floyd-Warshall in blocks: cubic time and square memory.
    FloydWarshall,
    /// The min-plus closure, by squaring.
    Squaring,
}

options! {
    /// Options for [`shortest_paths`] and [`all_pairs`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
        /// What makes a path best, if not its length: under `MaxMin` the widest narrowest edge, under
        /// `MaxTimes` the greatest product of probabilities, and so for every named path algebra.
        /// Those take no `method`. The source's own value is that of the empty path, which under
        /// `MinMax` is 0 unless a weight is negative.
        semiring: Named = Named::MinPlus,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The shortest paths from one source, as a tree.
#[derive(Debug, Clone, PartialEq)]
pub struct ShortestPaths {
    pub(crate) distances: Vec<f64>,
    pub(crate) parents: Vec<u32>,
    /// The distance of a vertex that is not reached: the zero of the semiring.
    pub(crate) unreached: f64,
}

impl ShortestPaths {
    /// The length of a shortest path to a vertex, or the value of a best one; `None` if it is not reached.
    pub fn distance(&self, vertex: u32) -> Option<f64> {
        self.distances.get(vertex as usize).copied().filter(|&distance| distance != self.unreached)
    }

    /// The vertex before this one on such a path; `None` also for the source. Of several that tie,
    /// it is the first, if all lengths are positive.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        self.parents.get(vertex as usize).copied().filter(|&parent| parent != NONE)
    }

    /// The vertices of a shortest path, from the source to `vertex`.
    pub fn path_to(&self, vertex: u32) -> Option<Vec<u32>> {
        self.distance(vertex).map(|_| path_by_parents(vertex, |vertex| self.parent(vertex)))
    }

    fn start(graph: &Graph, source: u32) -> Self {
        let mut distances = memory::filled(graph.vertex_count(), f64::INFINITY);
        distances[source as usize] = 0.0;
        Self::of_lengths(distances, memory::filled(graph.vertex_count(), NONE))
    }

    fn of_lengths(distances: Vec<f64>, parents: Vec<u32>) -> Self {
        Self { distances, parents, unreached: f64::INFINITY }
    }
}

fn path_by_parents(end: u32, parent: impl Fn(u32) -> Option<u32>) -> Vec<u32> {
    let mut path: Vec<u32> = std::iter::successors(Some(end), |&vertex| parent(vertex)).collect();
    path.reverse();
    path
}

/// The shortest paths from `source`.
///
/// ```
/// use semigraph_algorithms::paths::{Options, shortest_paths};
/// use semigraph_algorithms::{Direction, Graph, Merge};
///
/// let arcs = [(0, 1, 4.0), (0, 2, 5.0), (2, 1, -3.0)];
/// let graph = Graph::from_weighted_edges(3, Direction::Directed, arcs, Merge::Min)?;
/// let paths = shortest_paths(&graph, 0, &Options::new())?;
/// assert_eq!((paths.distance(1), paths.path_to(1)), (Some(2.0), Some(vec![0, 2, 1])));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If there is no such source, a length is not finite or does not suit the method, the source
/// reaches a cycle of negative length, a product underflows, memory runs out, or the monitor cancels.
pub fn shortest_paths(graph: &Graph, source: u32, options: &Options) -> Result<ShortestPaths> {
    graph.check_vertex(source)?;
    let graph = &*weighted_for(options.semiring, graph);
    if let Some(algebra) = NamedAlgebra::of(graph, options)? {
        return algebra.dijkstra(graph, source);
    }
    Prepared::new(graph, options.method)?.tree(source, &options.monitor)
}

/// Widths and probabilities are strengths, and the other semirings take lengths.
fn weighted_for(semiring: Named, graph: &Graph) -> Cow<'_, Graph> {
    let takes_strengths = semiring.path_weights().is_some_and(|weights| weights.are_strengths());
    if takes_strengths { graph.by_strength() } else { Cow::Borrowed(graph) }
}
