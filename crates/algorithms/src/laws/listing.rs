//! Small graphs, and the best paths among all their simple paths. Listing those assumes no law.

use std::fmt;
use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;
use semigraph_sparse::internal::better;
use semigraph_sparse::semiring::{PathAlgebra, PathValue};

use super::{Violation, ensure, refused};
use crate::paths::{Options, best_routes};
use crate::{Direction, Error, Graph, Merge, random};

/// A complete graph of so many vertices has 13,699 simple paths.
pub(super) const MOST_VERTICES: u32 = 7;
const SAMPLES: u64 = 48;

/// A small graph, whose weights are places among its `values`.
pub(super) struct Sample<T> {
    pub(super) graph: Graph,
    values: Arc<[T]>,
}

/// A simple path of at least one edge.
pub(super) struct Path<T> {
    pub(super) vertices: Vec<u32>,
    pub(super) value: T,
}

impl<T> Path<T> {
    pub(super) fn ends(&self) -> (u32, u32) {
        (self.vertices[0], self.vertices[self.vertices.len() - 1])
    }
}

impl<T: PathValue> Sample<T> {
    /// No two `edges` may be parallel.
    pub(super) fn new(
        vertices: usize,
        direction: Direction,
        edges: &[(u32, u32, T)],
    ) -> Result<Self, Violation> {
        let placed = (0..).zip(edges).map(|(place, edge)| (edge.0, edge.1, f64::from(place)));
        let graph = Graph::from_weighted_edges(vertices, direction, placed, Merge::Min);
        Ok(Self { graph: graph.map_err(refused)?, values: edges.iter().map(|it| it.2).collect() })
    }

    /// Each has few values, one of them a product and one zero, so that many paths tie.
    pub(super) fn random(
        algebra: &impl PathAlgebra<T>,
        values: &[T],
    ) -> Result<Vec<Self>, Violation> {
        ensure!(!values.is_empty(), "too few elements to test: all are the empty path");
        let sample = |seed| {
            let mut rng = random::stream(seed, 1);
            let [a, b, c] = [(); 3].map(|()| values[rng.random_range(0..values.len())]);
            let pool = [a, a, b, b, c, algebra.mul(&a, &b), algebra.zero()];
            let direction = [Direction::Undirected, Direction::Directed][seed as usize % 2];
            let (n, density) = (rng.random_range(4..=MOST_VERTICES), rng.random_range(0.3..0.9));
            let mut edges = Vec::new();
            for (from, to) in (0..n * n).map(|at| (at / n, at % n)) {
                if (from <= to || direction == Direction::Directed) && rng.random_bool(density) {
                    edges.extend(pool.choose(&mut rng).map(|&value| (from, to, value)));
                }
            }
            Self::new(n as usize, direction, &edges)
        };
        (0..SAMPLES).map(sample).collect()
    }

    /// The function that gives an edge its value.
    pub(super) fn value(&self) -> impl Fn(u32, u32, f64) -> T + Send + Sync + use<T> {
        let values = self.values.clone();
        move |_, _, place| values[place as usize]
    }

    /// For each pair that has any, all its paths, and the value of the best.
    pub(super) fn pairs(&self, algebra: &impl PathAlgebra<T>) -> Vec<(Vec<Path<T>>, T)> {
        let start = |source| Path { vertices: vec![source], value: algebra.empty_path() };
        let mut open: Vec<_> = self.graph.vertices().map(start).collect();
        let n = self.graph.vertex_count();
        let mut pairs: Vec<_> = (0..n * n).map(|_| (Vec::new(), algebra.zero())).collect();
        while let Some(path) = open.pop() {
            let (source, end) = path.ends();
            for (next, place) in self.graph.weighted_neighbors(end) {
                let value = algebra.mul(&path.value, &self.values[place as usize]);
                if !path.vertices.contains(&next) && !algebra.is_no_path(&value) {
                    open.push(Path { vertices: [&path.vertices[..], &[next]].concat(), value });
                }
            }
            if source != end {
                let (paths, best) = &mut pairs[source as usize * n + end as usize];
                *best = better(algebra, *best, path.value);
                paths.push(path);
            }
        }
        pairs.retain(|(paths, _)| !paths.is_empty());
        pairs
    }
}

impl<T: PathValue> fmt::Display for Sample<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.graph.is_directed() { "arcs" } else { "edges" };
        let edges = self.graph.edges().map(|(from, to, at)| (from, to, self.values[at as usize]));
        write!(formatter, "the {kind} {:?}", Vec::from_iter(edges))
    }
}

/// Compares the values and the routes of best paths, and gives their number.
pub(super) fn compare<T: PathValue>(
    algebra: &(impl PathAlgebra<T> + Clone),
    samples: &[Sample<T>],
) -> Result<usize, Violation> {
    let mut count = 0;
    for sample @ Sample { graph, .. } in samples {
        let (sources, mut found) = (Vec::from_iter(graph.vertices()), Vec::new());
        best_routes(
            graph,
            &sources,
            algebra.clone(),
            sample.value(),
            &Options::new(),
            |from, routes| {
                let others = routes.iter().filter(|&(to, _)| to != from);
                found.extend(
                    others.map(|(to, value)| (routes.path_to(to).unwrap_or_default(), value)),
                );
                Ok::<(), Error>(())
            },
        )
        .map_err(|error| refused(format_args!("on {sample}, {error}")))?;
        let pairs = sample.pairs(algebra);
        let (joined, expected) = (found.len(), pairs.len());
        ensure!(joined == expected, "on {sample}, best paths join {joined} pairs, not {expected}");
        for ((route, value), (paths, best)) in found.iter().zip(&pairs) {
            let is_best = paths.iter().any(|path| path.vertices == *route && path.value == *best);
            ensure!(
                is_best && value == best,
                "on {sample}, the best path found is {route:?} of value {value:?}, but one has {best:?}"
            );
        }
        count += joined;
    }
    Ok(count)
}
