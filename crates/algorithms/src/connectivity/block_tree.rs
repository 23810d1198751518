//! Blocks (biconnected components) by Hopcroft and Tarjan's depth-first search, without recursion.
//! It takes O(n + m) (1973).

use crate::graph::{Graph, NONE};

/// The blocks of a graph whose directions and loops are ignored.
///
/// The *head* of a block is its vertex nearest to the root of the search. For its other vertices it
/// is their *home*. Blocks are numbered from the leaves up: each comes before the home of its head.
pub(crate) struct BlockTree {
    /// By vertex: its home, or [`NONE`] for the root of a component.
    pub(crate) home: Vec<u32>,
    /// By block: its head.
    pub(crate) head: Vec<u32>,
}

struct Frame {
    vertex: u32,
    /// The earliest discovery time that an edge from the subtree leads to.
    low: u32,
    neighbors_seen: usize,
}

impl BlockTree {
    pub(crate) fn new(graph: &Graph) -> Self {
        let n = graph.vertex_count();
        let mut tree = Self { home: vec![NONE; n], head: Vec::new() };
        let (mut discovered, mut clock) = (vec![NONE; n], 0);
        let (mut path, mut unassigned) = (Vec::new(), Vec::new());
        for root in graph.vertices() {
            if discovered[root as usize] != NONE {
                continue;
            }
            discovered[root as usize] = clock;
            path.push(Frame { vertex: root, low: clock, neighbors_seen: 0 });
            clock += 1;
            while let Some(frame) = path.last_mut() {
                if let Some(child) = frame.next_child(graph, &discovered) {
                    discovered[child as usize] = clock;
                    unassigned.push(child);
                    path.push(Frame { vertex: child, low: clock, neighbors_seen: 0 });
                    clock += 1;
                    continue;
                }
                let Frame { vertex, low, .. } = *frame;
                path.pop();
                let Some(parent) = path.last_mut() else { break };
                parent.low = parent.low.min(low);
                if low >= discovered[parent.vertex as usize] {
                    let first =
                        unassigned.iter().rposition(|&member| member == vertex).unwrap_or(0);
                    for member in unassigned.drain(first..) {
                        tree.home[member as usize] = tree.head.len() as u32;
                    }
                    tree.head.push(parent.vertex);
                }
            }
        }
        tree
    }

    /// By vertex: whether it is in several blocks.
    pub(crate) fn cut_vertices(&self) -> Vec<bool> {
        let mut is_in_one: Vec<bool> = self.home.iter().map(|&home| home != NONE).collect();
        let mut is_cut = vec![false; self.home.len()];
        for &head in &self.head {
            is_cut[head as usize] = std::mem::replace(&mut is_in_one[head as usize], true);
        }
        is_cut
    }

    /// The block of the edge between two different vertices.
    #[inline]
    pub(crate) fn block_of(&self, u: u32, v: u32) -> u32 {
        // One end is at home there. The other is too, or is the head, whose home comes later.
        self.home[u as usize].min(self.home[v as usize])
    }
}

impl Frame {
    /// Goes on through the neighbours, as far as the next one not yet discovered.
    fn next_child(&mut self, graph: &Graph, discovered: &[u32]) -> Option<u32> {
        let mut skip = self.neighbors_seen;
        for neighbors in graph.neighbors_both_ways(self.vertex) {
            for &neighbor in neighbors.get(skip..).unwrap_or_default() {
                self.neighbors_seen += 1;
                match discovered[neighbor as usize] {
                    NONE => return Some(neighbor),
                    time => self.low = self.low.min(time),
                }
            }
            skip = skip.saturating_sub(neighbors.len());
        }
        None
    }
}
