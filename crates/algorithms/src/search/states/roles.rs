//! The graph that is searched for paths between items.
//!
//! ```text
//! start ──> leaving ──> passing ──> passing ──> end
//!           (2 each)    (2 each)
//! ```
//!
//! A state appears once for the paths that leave its item, and once for those that come from elsewhere.
//! So each arc out of a state carries one kind of path: those that start there, pass through, or end.

use crate::graph::pattern;
use crate::{Direction, Graph, Result};

/// The vertices are the passing states, the leaving states, the starts and the ends, in that order.
pub(super) struct Roles {
    pub(super) graph: Graph,
    /// By vertex. An end waits until the states are final.
    pub(super) stages: Vec<u32>,
    pub(super) items: u32,
}

/// What the paths along an arc do at an item.
pub(super) enum Visit {
    Passes(u32),
    StartsOrEnds(u32),
    None,
}

impl Roles {
    pub(super) fn new(steps: &Graph) -> Result<Self> {
        let items = steps.vertex_count() as u32 / 2;
        let (mut offsets, mut heads) = (vec![0], Vec::new());
        let mut add = |steps: &[u32], others: &[u32]| {
            heads.extend(steps.iter().chain(others));
            offsets.push(heads.len());
        };
        let (leaving, end) = (|state| 2 * items + state, |item| 5 * items + item);
        steps.vertices().for_each(|state| add(steps.neighbors(state), &[end(state / 2)]));
        steps.vertices().for_each(|state| add(steps.neighbors(state), &[]));
        // An item reaches itself at once, so that no way round a block counts.
        (0..items).for_each(|it| add(&[], &[leaving(2 * it), leaving(2 * it + 1), end(it)]));
        (0..items).for_each(|_| add(&[], &[]));
        let graph = Graph::assemble(pattern(offsets, heads)?, None, Direction::Directed);
        let stages = graph.vertices().map(|vertex| u32::from(vertex >= end(0))).collect();
        Ok(Self { graph, stages, items })
    }

    /// From a value for each of the `steps`, one for each arc. The arcs that are no steps get `least`.
    pub(super) fn values<T: Copy>(&self, steps: &Graph, own: &[T], least: T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.graph.arcs().nnz());
        for state in 0..steps.vertex_count() {
            values.extend(own[steps.arcs().row_range(state)].iter().chain([&least]));
        }
        values.extend(own);
        values.resize(self.graph.arcs().nnz(), least);
        values
    }

    pub(super) fn start(&self, item: u32) -> u32 {
        4 * self.items + item
    }

    /// The item that a vertex is the end of.
    #[inline(always)]
    pub(super) fn ending_at(&self, vertex: u32) -> Option<u32> {
        vertex.checked_sub(5 * self.items)
    }

    /// For the arc that has this `rank` among those of its `tail`.
    #[inline(always)]
    pub(super) fn visit(&self, tail: u32, rank: u32) -> Visit {
        match (tail / 2).checked_sub(self.items) {
            None if rank as usize + 1 < self.graph.neighbors(tail).len() => Visit::Passes(tail / 2),
            None => Visit::StartsOrEnds(tail / 2),
            Some(item) if item < self.items => Visit::StartsOrEnds(item),
            Some(_) => Visit::None,
        }
    }
}
