//! Core numbers (Seidman 1983), by peeling off the vertices of least degree, in O(m).

use semigraph_sparse::internal::threads;

use crate::Graph;

/// For each vertex, the largest k for which it lies in a subgraph whose degrees are all k or more.
///
/// Weights and loops are ignored. In a directed graph the arcs in and out count, as in NetworkX.
///
/// ```
/// use semigraph_algorithms::centrality::core;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let kite = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// assert_eq!(core(&kite), [2, 2, 2, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[doc(alias = "coreness")]
#[doc(alias = "k_core")]
#[doc(alias = "core_number")]
pub fn core(graph: &Graph) -> Vec<u32> {
    let degree = |vertex: u32| {
        let [out, into] = graph.neighbors_both_ways(vertex);
        let loops =
            usize::from(out.binary_search(&vertex).is_ok()) << u8::from(graph.is_directed());
        (out.len() + into.len() - loops) as u32
    };
    let both_ways = [graph.arcs(), graph.reverse_arcs()];
    let mut degrees = threads::tabulate(graph.vertex_count(), 1 << 13, |it| degree(it as u32));
    let arcs = &both_ways[..1 + usize::from(graph.is_directed())];
    let (mut left, mut shell) = (Vec::from_iter(graph.vertices()), vec![0; degrees.len() + 1]);
    // A vertex is scanned once for each core that it is in, which is at most its degree. Neither loop
    // branches, since nothing predicts which vertices are gone.
    for core in degrees.iter().copied().min().unwrap_or(0).. {
        let (mut done, mut found, mut kept) = (0, 0, 0);
        for at in 0..left.len() {
            let (vertex, degree) = (left[at], degrees[left[at] as usize]);
            (shell[found], left[kept]) = (vertex, vertex);
            found += usize::from(degree == core);
            kept += usize::from(degree > core);
        }
        left.truncate(kept);
        // Once all that were left are in this shell, nothing more can change.
        let all = found + kept;
        while done < found && found < all {
            for arcs in arcs {
                for &neighbor in arcs.row_indices(shell[done] as usize) {
                    let degree = degrees[neighbor as usize];
                    degrees[neighbor as usize] = degree - u32::from(degree > core);
                    shell[found] = neighbor;
                    found += usize::from(degree == core + 1);
                }
            }
            done += 1;
        }
        if found == all {
            break;
        }
    }
    degrees
}
