//! Strongly connected components by Tarjan's depth-first search, without recursion.

use semigraph_sparse::Csr;

use crate::graph::NONE;

struct Frame {
    vertex: u32,
    /// The lowest place on the stack that an arc from the subtree leads to.
    low: u32,
    next_arc: usize,
}

/// The component of each vertex, and how many there are. Arcs between components lead from higher
/// numbers to lower, but for one component that is `known` already and is not searched.
pub(crate) fn tarjan(arcs: &Csr<()>, known: impl IntoIterator<Item = u32>) -> (Vec<u32>, usize) {
    const UNSEEN: u32 = NONE;
    const FINISHED: u32 = NONE - 1;
    let (n, offsets, heads) = (arcs.nrows(), arcs.offsets(), arcs.indices());
    let (mut component, mut count) = (vec![0; n], 0);
    let mut place = vec![UNSEEN; n];
    for vertex in known {
        (place[vertex as usize], count) = (FINISHED, 1);
    }
    let (mut path, mut stack): (Vec<Frame>, Vec<u32>) = (Vec::new(), Vec::new());
    for root in 0..n as u32 {
        let mut entering = Some(root).filter(|&root| place[root as usize] == UNSEEN);
        loop {
            if let Some(vertex) = entering.take() {
                place[vertex as usize] = stack.len() as u32;
                let (low, next_arc) = (stack.len() as u32, offsets[vertex as usize]);
                path.push(Frame { vertex, low, next_arc });
                stack.push(vertex);
            }
            let Some(frame) = path.last_mut() else { break };
            for &head in &heads[frame.next_arc..offsets[frame.vertex as usize + 1]] {
                frame.next_arc += 1;
                if place[head as usize] == UNSEEN {
                    entering = Some(head);
                    break;
                }
                frame.low = frame.low.min(place[head as usize]);
            }
            if entering.is_some() {
                continue;
            }
            let Frame { vertex, low, .. } = *frame;
            path.pop();
            if low == place[vertex as usize] {
                for member in stack.drain(low as usize..) {
                    (component[member as usize], place[member as usize]) = (count, FINISHED);
                }
                count += 1;
            } else if let Some(parent) = path.last_mut() {
                parent.low = parent.low.min(low);
            }
        }
    }
    (component, count as usize)
}
