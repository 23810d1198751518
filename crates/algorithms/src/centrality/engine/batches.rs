//! Putting sources that lie close together into the same batch, so that their lanes move in step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::slice::Chunks;

use crate::Graph;

/// A ball gives up after passing this many times the vertices that should have filled it.
const PATIENCE: usize = 32;

/// Sources in batches, which are all full but the last.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Batches {
    pub(crate) sources: Vec<u32>,
    pub(crate) lanes: usize,
}

impl Batches {
    pub(crate) fn new(lanes: usize) -> Self {
        Self { sources: Vec::new(), lanes }
    }

    pub(crate) fn iter(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.lanes)
    }

    /// Puts the full batches in the opposite order.
    pub(super) fn reverse(&mut self) {
        let full = self.sources.len() / self.lanes * self.lanes;
        self.sources[..full].reverse();
    }

    /// Adds more sources, each batch a small ball or a few of them, outward from the hubs.
    pub(crate) fn with_balls(
        self,
        graph: &Graph,
        lengths: Option<&[f64]>,
        sources: &[u32],
    ) -> Self {
        let (n, lanes) = (graph.vertex_count(), self.lanes);
        let mut balls = Balls {
            graph,
            lanes,
            patience: PATIENCE * lanes * n.div_ceil((self.sources.len() + sources.len()).max(1)),
            waiting: vec![false; n],
            visited_by: vec![0; n],
            ball: 0,
            order: self.sources,
        };
        sources.iter().for_each(|&source| balls.waiting[source as usize] = true);
        let (mut queue, mut heap) = (Vec::new(), BinaryHeap::new());
        for centre in outward_from_hubs(graph, sources) {
            if balls.waiting[centre as usize] {
                balls.ball += 1;
                match lengths {
                    None => balls.grow_by_hops(centre, &mut queue),
                    Some(lengths) => balls.grow_by_length(centre, lengths, &mut heap),
                }
            }
        }
        Self { sources: balls.order, lanes }
    }
}

/// Breadth-first order, each component from its busiest source. Balls taken in this order pack
/// against each other and leave few stragglers.
fn outward_from_hubs(graph: &Graph, sources: &[u32]) -> Vec<u32> {
    let mut roots = sources.to_vec();
    roots.sort_by_cached_key(|&vertex| Reverse(graph.neighbors(vertex).len() as u32));
    let (mut seen, mut order, mut next) = (vec![false; graph.vertex_count()], Vec::new(), 0);
    let mut is_new = |vertex: u32| !std::mem::replace(&mut seen[vertex as usize], true);
    for root in roots {
        order.extend(is_new(root).then_some(root));
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &neighbor in graph.neighbors_both_ways(vertex).into_iter().flatten() {
                if is_new(neighbor) {
                    order.push(neighbor);
                }
            }
        }
    }
    order
}

struct Balls<'a> {
    graph: &'a Graph,
    lanes: usize,
    patience: usize,
    /// By vertex: whether it is a source not yet placed.
    waiting: Vec<bool>,
    /// By vertex: the last ball that passed it.
    visited_by: Vec<u32>,
    ball: u32,
    order: Vec<u32>,
}

impl Balls<'_> {
    fn is_new(&self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] != self.ball
    }

    /// Takes in a new vertex, and says whether that fills the batch.
    fn fills(&mut self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] = self.ball;
        let waiting = std::mem::take(&mut self.waiting[vertex as usize]);
        self.order.extend(waiting.then_some(vertex));
        waiting && self.order.len().is_multiple_of(self.lanes)
    }

    fn grow_by_hops(&mut self, centre: u32, queue: &mut Vec<u32>) {
        queue.clear();
        queue.push(centre);
        if self.fills(centre) {
            return;
        }
        for next in 0..self.patience {
            let Some(&vertex) = queue.get(next).filter(|_| queue.len() < self.patience) else {
                return;
            };
            for neighbors in self.graph.neighbors_both_ways(vertex) {
                for &neighbor in neighbors {
                    if self.is_new(neighbor) {
                        if self.fills(neighbor) {
                            return;
                        }
                        queue.push(neighbor);
                    }
                }
            }
        }
    }

    fn grow_by_length(
        &mut self,
        centre: u32,
        lengths: &[f64],
        heap: &mut BinaryHeap<Reverse<(u64, u32)>>,
    ) {
        heap.clear();
        heap.push(Reverse((0, centre)));
        let mut offers = 0;
        while let Some(Reverse((distance, vertex))) = heap.pop() {
            if !self.is_new(vertex) {
                continue;
            }
            if self.fills(vertex) {
                return;
            }
            let lengths = &lengths[self.graph.arcs().row_range(vertex as usize)];
            for (&neighbor, length) in self.graph.neighbors(vertex).iter().zip(lengths) {
                if offers < self.patience && self.is_new(neighbor) {
                    offers += 1;
                    // The bits of floats that are not negative sort as the floats do.
                    heap.push(Reverse(((f64::from_bits(distance) + length).to_bits(), neighbor)));
                }
            }
        }
    }
}
