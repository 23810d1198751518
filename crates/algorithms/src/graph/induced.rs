//! Subgraphs that remember where their arcs came from.

use super::{Graph, NONE, pattern};
use crate::Result;

/// A row this many times longer than the list of members is searched, not scanned: a binary
/// search of a hub's row takes about so many steps.
const LONG_ROW: usize = 16;

impl Graph {
    /// The pattern of the arcs whose positions pass `keep`, and those positions.
    pub(crate) fn keeping_arcs(&self, keep: impl Fn(usize) -> bool) -> Result<(Self, Vec<usize>)> {
        let (arcs, mut offsets, mut kept) = (self.arcs(), vec![0], Vec::new());
        for tail in 0..arcs.nrows() {
            kept.extend(arcs.row_range(tail).filter(|&arc| keep(arc)));
            offsets.push(kept.len());
        }
        let heads = kept.iter().map(|&arc| arcs.indices()[arc]).collect();
        Ok((Self::assemble(pattern(offsets, heads)?, None, self.direction()), kept))
    }
}

/// The workspace that cuts out many small ones, each in time that follows its own size.
#[derive(Default)]
pub(crate) struct Inducer {
    /// By vertex: its place among the members at hand.
    places: Vec<u32>,
    /// The positions of the arcs that are kept. Growing a new list each time makes threads contend.
    origins: Vec<usize>,
}

impl Inducer {
    /// The pattern among `members`, which ascend, of the arcs whose positions pass `keep`. Loops are
    /// left out. Also gives the position that each arc has in `graph`.
    pub(crate) fn induce(
        &mut self,
        graph: &Graph,
        members: &[u32],
        keep: impl Fn(usize) -> bool,
    ) -> Result<(Graph, Vec<usize>)> {
        self.places.resize(graph.vertex_count(), NONE);
        (0..).zip(members).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
        let (heads, mut offsets) = (graph.arcs().indices(), vec![0; members.len() + 1]);
        for (&from, end) in members.iter().zip(&mut offsets[1..]) {
            let mut add = |at: usize| {
                if self.places[heads[at] as usize] != NONE && heads[at] != from && keep(at) {
                    self.origins.push(at);
                }
            };
            let row = graph.arcs().row_range(from as usize);
            if row.len() > LONG_ROW * members.len() {
                members.iter().filter_map(|&to| graph.arc_position(from, to)).for_each(add);
            } else {
                row.for_each(&mut add);
            }
            *end = self.origins.len();
        }
        let origins: Vec<usize> = self.origins.drain(..).collect();
        let heads = origins.iter().map(|&at| self.places[heads[at] as usize]).collect();
        members.iter().for_each(|&vertex| self.places[vertex as usize] = NONE);
        Ok((Graph::assemble(pattern(offsets, heads)?, None, graph.direction()), origins))
    }
}
