//! The routes of best paths: a tree of the arcs whose value, times that of their tail, is their head's.
//!
//! Where an edge can leave a path as good as it was, as under widest paths, those arcs form cycles. So
//! the tree is that of a breadth-first search among them, in all lanes at once.

use semigraph_sparse::internal::{Closure, ones};
use semigraph_sparse::semiring::{PathAlgebra, PathValue};

use super::Options;
use super::best::{Valued, by_source};
use crate::error::require;
use crate::graph::NONE;
use crate::{Error, Graph, Result};

/// The best paths from one source, as a tree. Every part of a route is a best path too. Of several
/// such routes it has one with the fewest edges, and then the one with the lowest parent.
#[derive(Debug, Clone, Copy)]
pub struct Routes<'a, T> {
    /// Each vertex that is reached, ascending, with its value and its parent.
    reached: &'a [(u32, T, u32)],
}

impl<T: PathValue> Routes<'_, T> {
    /// The value of a best path to a vertex; `None` if it is not reached.
    pub fn value(&self, vertex: u32) -> Option<T> {
        self.find(vertex).map(|(value, _)| value)
    }

    /// The vertex before this one on its route; `None` also for the source.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        self.find(vertex).map(|(_, parent)| parent).filter(|&parent| parent != NONE)
    }

    /// The vertices of the route, from the source to `vertex`.
    pub fn path_to(&self, vertex: u32) -> Option<Vec<u32>> {
        self.find(vertex).map(|_| super::path_by_parents(vertex, |vertex| self.parent(vertex)))
    }

    /// The vertices that are reached, ascending, with their values.
    pub fn iter(&self) -> impl Iterator<Item = (u32, T)> {
        self.reached.iter().map(|&(vertex, value, _)| (vertex, value))
    }

    fn find(&self, vertex: u32) -> Option<(T, u32)> {
        let place = self.reached.binary_search_by_key(&vertex, |it| it.0).ok()?;
        Some((self.reached[place].1, self.reached[place].2))
    }
}

/// [`best_paths`](super::best_paths) with their routes.
///
/// ```
/// use semigraph_algorithms::paths::{Options, best_routes};
/// use semigraph_algorithms::{Direction, Error, Graph, Merge};
/// use semigraph_sparse::semiring::MaxMin;
///
/// let pipes = [(0, 1, 9.0), (1, 2, 4.0), (0, 2, 3.0)];
/// let graph = Graph::from_weighted_edges(3, Direction::Directed, pipes, Merge::Max)?;
/// best_routes(&graph, &[0], MaxMin, |_, _, width| width, &Options::new(), |_, widest| {
///     assert_eq!((widest.value(2), widest.path_to(2)), (Some(4.0), Some(vec![0, 1, 2])));
///     Ok::<(), Error>(())
/// })?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`best_paths`](super::best_paths), and if ⊗ is seen not to distribute over ⊕.
pub fn best_routes<T: PathValue, E: From<Error>>(
    graph: &Graph,
    sources: &[u32],
    algebra: impl PathAlgebra<T>,
    value: impl Fn(u32, u32, f64) -> T,
    options: &Options,
    mut visit: impl FnMut(u32, Routes<'_, T>) -> Result<(), E>,
) -> Result<(), E> {
    let valued = Valued::new(graph, algebra, value)?;
    let read = |closure: &Closure<T>, batch: &[u32]| {
        let (parents, lanes) = (parents(&valued, closure, batch)?, batch.len());
        let label = |vertex: u32, value, lane| {
            (vertex, value, parents[closure.rows[vertex as usize] as usize * lanes + lane])
        };
        Ok(by_source(closure, lanes, valued.algebra.zero(), label))
    };
    valued.stream(sources, options, read, |source, reached| visit(source, Routes { reached }))
}

/// By row of a finished search from `sources`, and then by lane: the parent.
fn parents<T: PathValue>(
    Valued { graph, algebra, values }: &Valued<'_, T, impl PathAlgebra<T>>,
    closure: &Closure<T>,
    sources: &[u32],
) -> Result<Vec<u32>> {
    let (paths, lanes) = (Vec::from_iter(closure.reached().map(|(_, row)| row)), sources.len());
    let row_of = |vertex: u32| closure.rows[vertex as usize] as usize;
    let mut orphans = closure.reached_lanes(algebra);
    let (mut parents, mut arrived) = (vec![NONE; paths.len() * lanes], vec![0u64; paths.len()]);
    for (lane, &source) in sources.iter().enumerate() {
        orphans[row_of(source)] &= !(1 << lane);
        arrived[row_of(source)] |= 1 << lane;
    }
    let mut next = sources.to_vec();
    while !next.is_empty() {
        next.sort_unstable();
        let take = |vertex: u32| (vertex, std::mem::take(&mut arrived[row_of(vertex)]));
        for (tail, active) in Vec::from_iter(next.drain(..).map(take)) {
            for arc in graph.arcs().row_range(tail as usize) {
                let head = graph.arcs().indices()[arc];
                let (before, row) = (paths[row_of(tail)], row_of(head));
                for lane in ones(active & orphans[row]) {
                    if algebra.mul(&before[lane], &values[arc]) == paths[row][lane] {
                        next.extend((arrived[row] == 0).then_some(head));
                        parents[row * lanes + lane] = tail;
                        orphans[row] ^= 1 << lane;
                        arrived[row] |= 1 << lane;
                    }
                }
            }
        }
    }
    let reason = "a best path does not extend a best path, so ⊗ does not distribute over ⊕";
    require!(orphans.iter().all(|&lanes| lanes == 0), "algebra", "{reason}");
    Ok(parents)
}
