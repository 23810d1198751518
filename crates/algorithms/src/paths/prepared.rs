//! Choosing the method for a graph's lengths, and its tree of shortest paths from one source.

use std::borrow::Cow;

use semigraph_sparse::internal::threads;

use super::bellman_ford::BellmanFord;
use super::{Method, ShortestPaths, closure, delta_stepping, parents};
use crate::graph::NONE;
use crate::search::dijkstra;
use crate::traversal::{self, bfs, reachable};
use crate::{Graph, Monitor, Result, decimal};

/// A graph with checked lengths, and the method for it. `Auto` is left only for breadth-first search.
pub(super) struct Prepared<'a> {
    pub(super) graph: Cow<'a, Graph>,
    /// Its lengths are the given ones times this.
    pub(super) scale: f64,
    pub(super) method: Method,
}

impl<'a> Prepared<'a> {
    pub(super) fn new(graph: &'a Graph, method: Method) -> Result<Self> {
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

    pub(super) fn tree(&self, source: u32, monitor: &Monitor) -> Result<ShortestPaths> {
        let graph = &*self.graph;
        match self.method {
            Method::Auto => {
                let tree = bfs(graph, source, &traversal::Options::new())?;
                let distance = |vertex| tree.level(vertex).map_or(f64::INFINITY, f64::from);
                let label = |vertex| (distance(vertex), tree.parent(vertex).unwrap_or(NONE));
                let (distances, parents) = graph.vertices().map(label).unzip();
                Ok(ShortestPaths::of_lengths(distances, parents))
            }
            Method::Dijkstra => {
                let (distances, parents) = dijkstra::tree(graph, source, 0.0, |d, _, _, it| d + it);
                self.finish(ShortestPaths::of_lengths(distances, parents))
            }
            Method::DeltaStepping => {
                let (mut paths, rivals) =
                    threads::in_pool(|| delta_stepping::search(graph, source));
                let arcs =
                    rivals.into_iter().filter(|&(from, to)| from < paths.parents[to as usize]);
                let with_length =
                    |(from, to)| Some((from, to, graph.weight_at(graph.arc_position(from, to)?)));
                let arcs: Vec<_> = arcs.filter_map(with_length).collect();
                parents::prefer_first(graph, &mut paths, arcs.into_iter())?;
                Ok(paths)
            }
            Method::BellmanFord => self.finish(BellmanFord::new(graph)?.search(source, monitor)?),
            Method::FloydWarshall | Method::Squaring => {
                // Only what the source reaches, since a negative cycle elsewhere does not concern it.
                let reached = reachable(graph, &[source])?;
                let table = closure::among(graph, &reached, self.method, monitor)?;
                let mut distances = vec![f64::INFINITY; graph.vertex_count()];
                let row = table.row(reached.partition_point(|&vertex| vertex < source) as u32);
                reached.iter().zip(row).for_each(|(&vertex, &it)| distances[vertex as usize] = it);
                self.tree_with(source, distances)
            }
        }
    }

    /// The tree that has these distances.
    pub(super) fn tree_with(&self, source: u32, distances: Vec<f64>) -> Result<ShortestPaths> {
        // The arcs without slack form the tree. Searching for the least slack forgives rounding.
        let slack = |so_far: f64, from: u32, to: u32, length: f64| {
            so_far + (distances[from as usize] + length - distances[to as usize]).max(0.0)
        };
        let (_, parents) = dijkstra::tree(&self.graph, source, 0.0, slack);
        self.finish(ShortestPaths::of_lengths(distances, parents))
    }

    /// Settles the ties between parents, and gives the distances their original scale.
    pub(super) fn finish(&self, mut paths: ShortestPaths) -> Result<ShortestPaths> {
        let graph = &*self.graph;
        if graph.check_weights(|length| length >= 0.0, "").is_ok() {
            let arcs_from =
                |from| graph.weighted_neighbors(from).map(move |(to, length)| (from, to, length));
            parents::prefer_first(graph, &mut paths, graph.vertices().flat_map(arcs_from))?;
        }
        paths.distances.iter_mut().for_each(|distance| *distance /= self.scale);
        Ok(paths)
    }
}
