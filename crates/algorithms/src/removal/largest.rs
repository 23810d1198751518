//! The largest component along an order of removal, by putting things back in reverse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::remaining::Remaining;
use crate::Graph;
use crate::connectivity::UnionFind;

/// The components of a graph that gets its vertices or edges back.
struct Growth<'a> {
    remaining: Remaining<'a>,
    sets: UnionFind,
    /// By root.
    sizes: Vec<usize>,
    largest: usize,
}

impl<'a> Growth<'a> {
    fn without(graph: &'a Graph, of_edges: bool, removed: &[usize]) -> Self {
        let (mut remaining, n) = (Remaining::new(graph, of_edges), graph.vertex_count());
        removed.iter().for_each(|&item| remaining.set(item, false));
        let sets = UnionFind::new(n);
        for (from, to, at) in graph.edge_positions() {
            if remaining.has_arc(at) && remaining.has_vertex(from) && remaining.has_vertex(to) {
                sets.union(from, to);
            }
        }
        let mut sizes = vec![0; n];
        graph.vertices().for_each(|vertex| sizes[sets.find(vertex) as usize] += 1);
        let kept = graph.vertices().filter(|&vertex| remaining.has_vertex(vertex));
        let largest = kept.map(|vertex| sizes[vertex as usize]).max().unwrap_or(0);
        Self { remaining, sets, sizes, largest }
    }

    /// The roots of the components that an item would join, and their vertices together.
    fn joined_by(&self, item: usize) -> (Vec<u32>, usize) {
        let (from, to) = self.remaining.ends(item);
        let mut roots = vec![from, to];
        if !self.remaining.of_edges {
            roots.extend(self.remaining.edges_at(from).map(|(other, _)| other));
        }
        roots.iter_mut().for_each(|vertex| *vertex = self.sets.find(*vertex));
        roots.sort_unstable();
        roots.dedup();
        let size = roots.iter().map(|&root| self.sizes[root as usize]).sum();
        (roots, size)
    }

    fn put_back(&mut self, item: usize) {
        let (roots, size) = self.joined_by(item);
        roots.iter().for_each(|&root| self.sets.union(roots[0], root));
        self.sizes[self.sets.find(roots[0]) as usize] = size;
        self.largest = self.largest.max(size);
        self.remaining.set(item, true);
    }
}

/// The vertices of the largest component before the first removal, and after each.
pub(super) fn largest_components(graph: &Graph, of_edges: bool, removed: &[usize]) -> Vec<usize> {
    let mut growth = Growth::without(graph, of_edges, removed);
    let mut sizes = vec![growth.largest];
    for &item in removed.iter().rev() {
        growth.put_back(item);
        sizes.push(growth.largest);
    }
    sizes.reverse();
    sizes
}

/// By removal: whether it is needed to keep every component below `limit` vertices. What makes the
/// smallest component goes back first, as in Braunstein et al., *Network Dismantling* (2016).
pub(super) fn needed(graph: &Graph, of_edges: bool, removed: &[usize], limit: f64) -> Vec<bool> {
    let mut growth = Growth::without(graph, of_edges, removed);
    let mut needed = vec![true; removed.len()];
    // Components only grow, so a size in the heap is a lower bound.
    let mut heap: BinaryHeap<_> = (0..removed.len()).map(|step| (Reverse(0), step)).collect();
    while let Some((Reverse(bound), step)) = heap.pop() {
        match growth.joined_by(removed[step]).1 {
            size if size as f64 >= limit => {}
            size if size > bound => heap.push((Reverse(size), step)),
            _ => {
                growth.put_back(removed[step]);
                needed[step] = false;
            }
        }
    }
    needed
}
