//! Dijkstra's algorithm (1959) from one source, with a binary heap, in O(m log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use semigraph_sparse::internal::memory;
use semigraph_sparse::internal::sort::float_key;

use crate::graph::{Graph, NONE};

/// The state of a search. Its user settles a vertex and relaxes the arcs from it, for as long as it
/// likes. Starting again takes time only for the vertices that were reached.
#[derive(Default)]
pub(crate) struct Dijkstra {
    /// By vertex: the least distance found so far, or infinity.
    pub(crate) distances: Vec<f64>,
    reached: Vec<u32>,
    /// Each vertex under the key of every distance that it has had.
    heap: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Dijkstra {
    pub(crate) fn start(&mut self, vertices: usize, source: u32, distance: f64) {
        self.reached.drain(..).for_each(|vertex| self.distances[vertex as usize] = f64::INFINITY);
        self.distances.resize(vertices, f64::INFINITY);
        self.heap.clear();
        self.relax(source, distance);
    }

    /// Offers a distance to a vertex, and says whether it is the least so far.
    #[inline]
    pub(crate) fn relax(&mut self, vertex: u32, distance: f64) -> bool {
        let is_less = distance < self.distances[vertex as usize];
        if is_less {
            if std::mem::replace(&mut self.distances[vertex as usize], distance).is_infinite() {
                self.reached.push(vertex);
            }
            self.heap.push(Reverse((float_key(distance), vertex)));
        }
        is_less
    }

    /// The nearest vertex that is not settled, or the lowest of several, with its distance.
    #[inline]
    pub(crate) fn nearest(&mut self) -> Option<(u32, f64)> {
        loop {
            let &Reverse((key, vertex)) = self.heap.peek()?;
            if key == float_key(self.distances[vertex as usize]) {
                return Some((vertex, self.distances[vertex as usize]));
            }
            self.heap.pop();
        }
    }

    /// Takes the [`nearest`](Self::nearest), whose distance is final.
    #[inline]
    pub(crate) fn settle(&mut self) -> Option<(u32, f64)> {
        self.nearest().inspect(|_| _ = self.heap.pop())
    }
}

/// The distance and the parent of each vertex, from a source at the distance `origin`. `extend`
/// takes a distance, and the ends and weight of an arc. It never gives a shorter distance.
pub(crate) fn tree(
    graph: &Graph,
    source: u32,
    origin: f64,
    extend: impl Fn(f64, u32, u32, f64) -> f64,
) -> (Vec<f64>, Vec<u32>) {
    let n = graph.vertex_count();
    let mut search =
        Dijkstra { distances: memory::filled(n, f64::INFINITY), ..Dijkstra::default() };
    let mut parents = memory::filled(n, NONE);
    search.start(n, source, origin);
    while let Some((from, distance)) = search.settle() {
        for (to, weight) in graph.weighted_neighbors(from) {
            if search.relax(to, extend(distance, from, to, weight)) {
                parents[to as usize] = from;
            }
        }
    }
    (search.distances, parents)
}

/// The distance to each vertex, where weights are lengths.
pub(crate) fn distances(graph: &Graph, source: u32) -> Vec<f64> {
    tree(graph, source, 0.0, |distance, _, _, length| distance + length).0
}
