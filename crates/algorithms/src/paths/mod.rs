//! Shortest paths, and the best ones under other semirings: the solution of d = e ⊕ d A.
//!
//! Weights are lengths, which may be zero or negative; without them, edges count 1.

mod bellman_ford;
mod best;
mod closure;
mod delta_stepping;
mod named;
mod parents;
mod routes;

use std::borrow::Cow;

#[cfg(feature = "serde")]
pub(crate) use bellman_ford::cycle_of_parents;
pub use best::best_paths;
pub use routes::{Routes, best_routes};
use semigraph_sparse::internal::{memory, threads};
use semigraph_sparse::semiring::Named;

use self::bellman_ford::BellmanFord;
use self::named::NamedAlgebra;
use crate::builder::options;
use crate::graph::NONE;
use crate::run::stream_rows;
use crate::search::dijkstra;
use crate::traversal::{self, MultiSourceOptions, bfs, multi_source_bfs, reachable};
use crate::{Error, Graph, Monitor, Result, decimal};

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
    let Prepared { graph, scale, method } = Prepared::new(graph, options.method)?;
    let (graph, monitor) = (&*graph, &options.monitor);
    let mut paths = match method {
        Method::Auto => {
            let tree = bfs(graph, source, &traversal::Options::new())?;
            let distance = |vertex| tree.level(vertex).map_or(f64::INFINITY, f64::from);
            let label = |vertex| (distance(vertex), tree.parent(vertex).unwrap_or(NONE));
            let (distances, parents) = graph.vertices().map(label).unzip();
            ShortestPaths::of_lengths(distances, parents)
        }
        Method::Dijkstra => {
            let (distances, parents) = dijkstra::tree(graph, source, 0.0, |d, _, _, it| d + it);
            ShortestPaths::of_lengths(distances, parents)
        }
        Method::DeltaStepping => {
            let (mut paths, rivals) = threads::in_pool(|| delta_stepping::search(graph, source));
            let arcs = rivals.into_iter().filter(|&(from, to)| from < paths.parents[to as usize]);
            let with_length =
                |(from, to)| Some((from, to, graph.weight_at(graph.arc_position(from, to)?)));
            let arcs: Vec<_> = arcs.filter_map(with_length).collect();
            parents::prefer_first(graph, &mut paths, arcs.into_iter())?;
            return Ok(paths);
        }
        Method::BellmanFord => BellmanFord::new(graph)?.search(source, monitor)?,
        Method::FloydWarshall | Method::Squaring => {
            // Only what the source reaches, since a negative cycle elsewhere does not concern it.
            let reached = reachable(graph, &[source])?;
            let table = closure::among(graph, &reached, method, monitor)?;
            let mut distances = vec![f64::INFINITY; graph.vertex_count()];
            let row = table.row(reached.partition_point(|&vertex| vertex < source) as u32);
            reached.iter().zip(row).for_each(|(&vertex, &it)| distances[vertex as usize] = it);
            // The arcs without slack form the tree. Searching for the least slack forgives rounding.
            let slack = |so_far: f64, from: u32, to: u32, length: f64| {
                so_far + (distances[from as usize] + length - distances[to as usize]).max(0.0)
            };
            let (_, parents) = dijkstra::tree(graph, source, 0.0, slack);
            ShortestPaths::of_lengths(distances, parents)
        }
    };
    if method != Method::Auto && graph.check_weights(|length| length >= 0.0, "").is_ok() {
        let arcs_from =
            |from| graph.weighted_neighbors(from).map(move |(to, length)| (from, to, length));
        parents::prefer_first(graph, &mut paths, graph.vertices().flat_map(arcs_from))?;
    }
    if scale != 1.0 {
        paths.distances.iter_mut().for_each(|distance| *distance /= scale);
    }
    Ok(paths)
}

/// The distances between all pairs, streamed. For each source in turn, `visit` gets it and the
/// vertices that it reaches, ascending, with their distances.
///
/// ```
/// use semigraph_algorithms::paths::{Options, all_pairs};
/// use semigraph_algorithms::{Direction, Error, Graph};
///
/// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
/// let mut total = 0.0;
/// all_pairs(&path, &Options::new(), |_, row| {
///     total += row.iter().map(|(_, distance)| distance).sum::<f64>();
///     Ok::<(), Error>(())
/// })?;
/// assert_eq!(total, 8.0);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`shortest_paths`], and if `visit` fails. A negative cycle is reported before any row.
pub fn all_pairs<E: From<Error>>(
    graph: &Graph,
    options: &Options,
    mut visit: impl FnMut(u32, &[(u32, f64)]) -> Result<(), E>,
) -> Result<(), E> {
    let sources: Vec<u32> = graph.vertices().collect();
    let graph = &*weighted_for(options.semiring, graph);
    if let Some(algebra) = NamedAlgebra::of(graph, options)? {
        return algebra.all_pairs(graph, &options.monitor, visit);
    }
    let Prepared { graph, scale, method } = Prepared::new(graph, options.method)?;
    let (graph, monitor) = (&*graph, &options.monitor);
    let rows = |row: &(dyn Fn(u32) -> Result<Vec<f64>> + Sync), visit| {
        let unscaled = |(vertex, d): (u32, f64)| d.is_finite().then(|| (vertex, d / scale));
        let row = |&it: &u32| Ok((0..).zip(row(it)?).filter_map(unscaled).collect());
        stream_rows(&sources, 8, monitor, |(): &mut (), it| it.iter().map(row).collect(), visit)
    };
    match method {
        Method::Auto => {
            let search = MultiSourceOptions::new().monitor(monitor.clone());
            multi_source_bfs(graph, &sources, &search, |source, levels| {
                visit(source, &Vec::from_iter(levels.iter().map(|&(to, it)| (to, it.into()))))
            })
        }
        Method::Dijkstra => rows(&|source| Ok(dijkstra::distances(graph, source)), visit),
        Method::DeltaStepping => {
            rows(&|it| Ok(delta_stepping::search(graph, it).0.distances), visit)
        }
        Method::BellmanFord => {
            let search = BellmanFord::new(graph)?;
            search.refuse_negative_cycles(&sources, monitor)?;
            rows(&|source| Ok(search.search(source, &Monitor::default())?.distances), visit)
        }
        Method::FloydWarshall | Method::Squaring => {
            let table = closure::among(graph, &sources, method, monitor)?;
            rows(&|source| Ok(table.row(source).to_vec()), visit)
        }
    }
}

/// Widths and probabilities are strengths, and the other semirings take lengths.
fn weighted_for(semiring: Named, graph: &Graph) -> Cow<'_, Graph> {
    let takes_strengths = semiring.path_weights().is_some_and(|weights| weights.are_strengths());
    if takes_strengths { graph.by_strength() } else { Cow::Borrowed(graph) }
}

/// A graph with checked lengths, and the method for it. `Auto` is left only for breadth-first search.
struct Prepared<'a> {
    graph: Cow<'a, Graph>,
    /// Its lengths are the given ones times this.
    scale: f64,
    method: Method,
}

impl<'a> Prepared<'a> {
    fn new(graph: &'a Graph, method: Method) -> Result<Self> {
        let as_given = |method| Ok(Self { graph: Cow::Borrowed(graph), scale: 1.0, method });
        let Some(lengths) = graph.arc_weights() else { return as_given(method) };
        let is_modest = |length: f64| (length * graph.vertex_count() as f64 * 4.0).is_finite();
        if graph.check_weights(|length| length >= 0.0 && is_modest(length), "").is_ok() {
            return as_given(if method == Method::Auto { Method::DeltaStepping } else { method });
        }
        graph.check_weights(is_modest, "finite, also when summed along a path")?;
        if matches!(method, Method::Dijkstra | Method::DeltaStepping) {
            let expected = "0 or more for this method; Bellman-Ford takes any";
            graph.check_weights(|length| length >= 0.0, expected)?;
        }
        // In whole numbers, 0.3 − 0.1 − 0.2 is a cycle of length zero and not a negative one.
        let longest = lengths.iter().fold(0f64, |longest, length| longest.max(length.abs()));
        let scale = decimal::scale(lengths, longest * graph.vertex_count() as f64).unwrap_or(1.0);
        let scaled =
            || graph.with_arc_weights(lengths.iter().map(|it| (it * scale).round()).collect());
        let graph = if scale == 1.0 { Cow::Borrowed(graph) } else { Cow::Owned(scaled()) };
        let method = if method == Method::Auto { Method::BellmanFord } else { method };
        Ok(Self { graph, scale, method })
    }
}
