//! Core numbers (Seidman 1983), by peeling off the vertices of least degree, in O(m).

use crate::Graph;

/// For each vertex, the largest k for which it lies in a subgraph whose degrees are all k or more.
///
/// Weights and loops are ignored. In a directed graph the arcs in and out count, as in NetworkX.
///
/// ```
/// use semigraph_algorithms::centrality::core_numbers;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let kite = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// assert_eq!(core_numbers(&kite), [2, 2, 2, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[doc(alias = "coreness")]
#[doc(alias = "k_core")]
pub fn core_numbers(graph: &Graph) -> Vec<u32> {
    let loop_arcs = |vertex| match graph.arc_position(vertex, vertex) {
        Some(_) => 1 + usize::from(graph.is_directed()),
        None => 0,
    };
    let mut degrees: Vec<u32> =
        graph.vertices().map(|it| (graph.arc_count_at(it) - loop_arcs(it)) as u32).collect();
    let (mut left, mut shell) = (Vec::from_iter(graph.vertices()), vec![0; degrees.len() + 1]);
    // A vertex is scanned once for each core that it is in, which is at most its degree.
    while let Some(core) = left.iter().map(|&vertex| degrees[vertex as usize]).min() {
        let (mut done, mut found) = (0, 0);
        for &vertex in &left {
            shell[found] = vertex;
            found += usize::from(degrees[vertex as usize] == core);
        }
        while done < found {
            for neighbors in graph.neighbors_both_ways(shell[done]) {
                // No branch, since nothing predicts which neighbours are gone.
                for &neighbor in neighbors {
                    let degree = degrees[neighbor as usize];
                    degrees[neighbor as usize] = degree - u32::from(degree > core);
                    shell[found] = neighbor;
                    found += usize::from(degree == core + 1);
                }
            }
            done += 1;
        }
        left.retain(|&vertex| degrees[vertex as usize] > core);
    }
    degrees
}
