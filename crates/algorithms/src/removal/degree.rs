//! The vertex of highest degree, or the edge with the highest product of degrees, as they fall.
//!
//! An edge belongs to its end of higher degree. A change in the degree of that owner leaves the order
//! of its edges as it is, so a hub costs one step and not one for each edge. Scores only fall, so a
//! queue may hold an old one until it comes to the top.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::remaining::Remaining;
use crate::search::{Technique, Tuning};

/// The greatest has the highest score, and then the first item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    score: u64,
    item: Reverse<usize>,
    vertex: u32,
}

pub(super) struct Degrees {
    /// By vertex. One more, which is 1, stands for the other end of an item that is a vertex.
    pub(super) degrees: Vec<u64>,
    /// By owner: its items, each with its other end and scored by the degree of that.
    owned: Vec<BinaryHeap<Entry>>,
    /// Each owner with its best item.
    owners: BinaryHeap<Entry>,
}

impl Degrees {
    pub(super) fn new(remaining: &Remaining<'_>) -> Self {
        let vertices = remaining.graph.vertices();
        let degrees = vertices.clone().map(|v| remaining.edges_at(v).count() as u64);
        let degrees: Vec<u64> = degrees.chain([1]).collect();
        let mut owned = vec![BinaryHeap::new(); vertices.len()];
        for item in remaining.items() {
            let (mut owner, mut vertex) = remaining.ends(item);
            if !remaining.of_edges {
                vertex = vertices.end;
            } else if degrees[owner as usize] < degrees[vertex as usize] {
                (owner, vertex) = (vertex, owner);
            }
            let score = degrees[vertex as usize];
            owned[owner as usize].push(Entry { score, item: Reverse(item), vertex });
        }
        let unknown = |vertex| Entry { score: u64::MAX, item: Reverse(0), vertex };
        Self { degrees, owned, owners: vertices.map(unknown).collect() }
    }

    /// Takes out the first item of highest score, and gives that score too.
    pub(super) fn pop(&mut self, tuning: &Tuning) -> Option<(usize, f64)> {
        loop {
            tuning.record(Technique::Rescoring, 1);
            let old = self.owners.pop()?;
            let items = &mut self.owned[old.vertex as usize];
            let Some(best) = items.pop() else { continue };
            let other = self.degrees[best.vertex as usize];
            let score = self.degrees[old.vertex as usize] * best.score;
            let new = Entry { score, item: best.item, ..old };
            // Either way, `new` bounds what the owner has left.
            self.owners.push(new);
            if other == best.score && new == old {
                return Some((best.item.0, new.score as f64));
            }
            items.push(Entry { score: other, ..best });
        }
    }
}
