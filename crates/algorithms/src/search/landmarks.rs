//! Choosing the few vertices whose distances say most about a graph.

use std::ops::Range;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::sort;

use crate::Graph;

/// The paths that can lead through a vertex at once.
fn capacity(graph: &Graph, vertex: u32) -> usize {
    graph.neighbors(vertex).len().min(graph.in_neighbors(vertex).len())
}

/// At most `count` vertices, of the greatest capacity.
pub(super) fn hubs(graph: &Graph, count: usize) -> Vec<u32> {
    let key = |vertex: usize| !(capacity(graph, vertex as u32) as u64);
    sort::least(graph.vertex_count(), count, &key).into_iter().map(|hub| hub as u32).collect()
}

/// The vertices that `root` leads to, or `enough` of them and a few more.
pub(super) fn reached(arcs: &Csr<()>, root: u32, enough: usize) -> Vec<u32> {
    let (mut queue, mut is_seen, mut next) = (vec![root], vec![false; arcs.nrows()], 0);
    is_seen[root as usize] = true;
    while next < queue.len() && queue.len() < enough {
        let heads = arcs.row_indices(queue[next] as usize).iter();
        queue.extend(heads.filter(|&&head| !std::mem::replace(&mut is_seen[head as usize], true)));
        next += 1;
    }
    queue
}

/// At most `count` of some `candidates`, ascending. Each is drawn in proportion to its capacity, since
/// most paths cross a busy vertex.
pub(super) fn landmarks(graph: &Graph, candidates: Range<u32>, count: usize) -> Vec<u32> {
    let weight = |vertex| capacity(graph, vertex);
    let step = candidates.clone().map(weight).sum::<usize>().div_ceil(count).max(1);
    let mut passed = step / 2;
    let is_drawn = |&vertex: &u32| {
        let before = passed / step;
        passed += weight(vertex);
        passed / step > before
    };
    candidates.filter(is_drawn).collect()
}
