//! Many small subgraphs of one graph, each in time that follows its own size.

use super::{Graph, NONE, pattern};
use crate::Result;

/// A row this many times longer than the list of members is searched, not scanned: a binary
/// search of a hub's row takes about so many steps.
const LONG_ROW: usize = 16;

/// The workspace that cuts them out.
#[derive(Default)]
pub(crate) struct Inducer {
    /// By vertex: its place among the members at hand.
    places: Vec<u32>,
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
        let (mut offsets, mut heads, mut origins) = (vec![0], Vec::new(), Vec::new());
        for &from in members {
            let mut add = |at: usize| {
                let to = graph.arcs().indices()[at];
                if self.places[to as usize] != NONE && to != from && keep(at) {
                    heads.push(self.places[to as usize]);
                    origins.push(at);
                }
            };
            let row = graph.arcs().row_range(from as usize);
            if row.len() > LONG_ROW * members.len() {
                members.iter().filter_map(|&to| graph.arc_position(from, to)).for_each(add);
            } else {
                row.for_each(&mut add);
            }
            offsets.push(heads.len());
        }
        members.iter().for_each(|&vertex| self.places[vertex as usize] = NONE);
        Ok((Graph::assemble(pattern(offsets, heads)?, None, graph.direction()), origins))
    }
}
