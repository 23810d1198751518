//! Shortest paths between all pairs, a source at a time, so that no caller needs room for n² of them.

use super::bellman_ford::BellmanFord;
use super::named::NamedAlgebra;
use super::prepared::Prepared;
use super::{Method, Options, ShortestPaths, closure, delta_stepping, weighted_for};
use crate::run::stream_rows;
use crate::search::dijkstra;
use crate::traversal::{MultiSourceOptions, multi_source_bfs};
use crate::{Error, Graph, Monitor, Result};

/// The sources that a thread searches from before their rows are visited.
const SOURCES: usize = 8;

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
/// As for [`shortest_paths`](super::shortest_paths), and if `visit` fails. A negative cycle is reported before any row.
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
        stream_rows(
            &sources,
            SOURCES,
            monitor,
            |(): &mut (), it| it.iter().map(row).collect(),
            visit,
        )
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

/// The paths between all pairs, streamed. For each source in turn, `visit` gets it and the tree that
/// [`shortest_paths`](super::shortest_paths) would give.
///
/// ```
/// use semigraph_algorithms::paths::{Options, all_pairs_with_parents};
/// use semigraph_algorithms::{Direction, Error, Graph};
///
/// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
/// let mut to_the_end = Vec::new();
/// all_pairs_with_parents(&path, &Options::new(), |_, tree| {
///     to_the_end.extend(tree.path_to(2));
///     Ok::<(), Error>(())
/// })?;
/// assert_eq!(to_the_end, [vec![0, 1, 2], vec![1, 2], vec![2]]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`all_pairs`].
pub fn all_pairs_with_parents<E: From<Error>>(
    graph: &Graph,
    options: &Options,
    mut visit: impl FnMut(u32, &ShortestPaths) -> Result<(), E>,
) -> Result<(), E> {
    let sources: Vec<u32> = graph.vertices().collect();
    let graph = &*weighted_for(options.semiring, graph);
    let mut trees = |tree: &(dyn Fn(u32) -> Result<ShortestPaths> + Sync)| {
        let search = |(): &mut (), it: &[u32]| it.iter().map(|&it| Ok(vec![tree(it)?])).collect();
        stream_rows(&sources, SOURCES, &options.monitor, search, |it, row| visit(it, &row[0]))
    };
    if let Some(algebra) = NamedAlgebra::of(graph, options)? {
        return trees(&|source| algebra.dijkstra(graph, source));
    }
    let (prepared, unwatched) = (Prepared::new(graph, options.method)?, Monitor::default());
    match prepared.method {
        Method::BellmanFord => {
            let search = BellmanFord::new(&prepared.graph)?;
            search.refuse_negative_cycles(&sources, &options.monitor)?;
            trees(&|source| prepared.finish(search.search(source, &unwatched)?))
        }
        method @ (Method::FloydWarshall | Method::Squaring) => {
            let table = closure::among(&prepared.graph, &sources, method, &options.monitor)?;
            trees(&|source| prepared.tree_with(source, table.row(source).to_vec()))
        }
        _ => trees(&|source| prepared.tree(source, &unwatched)),
    }
}
