//! The graph that is searched for paths between items.
//!
//! ```text
//! start ──> leaving ──> passing ──> passing ╌╌> end
//!           (2 each)    (2 each)
//! ```
//!
//! A state appears once for the paths that leave its item, and once for those that come from elsewhere.
//! So each arc out of a state carries one kind of path: those that start there, pass through, or end.
//! The graph has no arcs into the [`ends`](super::ends), which join the DAG after the search.

use crate::graph::pattern;
use crate::{Direction, Graph, Result};

/// The rank of the link from a state to its end.
pub(super) const TO_END: u32 = u32::MAX;

/// The vertices are the passing states, the leaving states, the starts and the ends, in that order.
pub(super) struct Roles {
    pub(super) graph: Graph,
    items: u32,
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
        let mut add = |own: &[u32]| {
            heads.extend(own);
            offsets.push(heads.len());
        };
        steps.vertices().chain(steps.vertices()).for_each(|state| add(steps.neighbors(state)));
        (items..2 * items).for_each(|it| add(&[2 * it, 2 * it + 1]));
        (0..items).for_each(|_| add(&[]));
        Ok(Self {
            graph: Graph::assemble(pattern(offsets, heads)?, None, Direction::Directed),
            items,
        })
    }

    /// From a value for each step, one for each arc. The arcs out of the starts get `least`.
    pub(super) fn values<T: Copy>(&self, of_steps: &[T], least: T) -> Vec<T> {
        let mut values = of_steps.repeat(2);
        values.resize(self.graph.arcs().nnz(), least);
        values
    }

    #[inline(always)]
    pub(super) fn start(&self, item: u32) -> u32 {
        4 * self.items + item
    }

    #[inline(always)]
    pub(super) fn end(&self, item: u32) -> u32 {
        5 * self.items + item
    }

    /// The item that a vertex is a passing state of.
    #[inline(always)]
    pub(super) fn passing(&self, vertex: u32) -> Option<u32> {
        Some(vertex / 2).filter(|&item| item < self.items)
    }

    /// The item that a vertex is the end of.
    #[inline(always)]
    pub(super) fn ending_at(&self, vertex: u32) -> Option<u32> {
        vertex.checked_sub(self.end(0))
    }

    /// For the arc that has this `rank` among those of its `tail`.
    #[inline(always)]
    pub(super) fn visit(&self, tail: u32, rank: u32) -> Visit {
        match (tail / 2).checked_sub(self.items) {
            None if rank == TO_END => Visit::StartsOrEnds(tail / 2),
            None => Visit::Passes(tail / 2),
            Some(item) if item < self.items => Visit::StartsOrEnds(item),
            Some(_) => Visit::None,
        }
    }
}
