//! Degree and strength: the row and column sums of A, in O(m).

use super::Scores;
use crate::Graph;

/// Which edges of a directed graph count towards a vertex's degree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Incidence {
    /// Those that start or end there.
    #[default]
    Both,
    /// Those that end there.
    In,
    /// Those that start there.
    Out,
}

/// For each vertex, the number of its edges or, if they have weights, the sum of those. A loop has
/// two ends at its vertex, as in NetworkX. In an undirected graph every edge counts.
///
/// ```
/// use semigraph_algorithms::centrality::{Incidence, degree};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// assert_eq!(degree(&path, Incidence::Both).values(), [1.0, 2.0, 1.0]);
/// assert_eq!(degree(&path, Incidence::In).values(), [0.0, 1.0, 1.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn degree(graph: &Graph, incidence: Incidence) -> Scores {
    let incidence = if graph.is_directed() { incidence } else { Incidence::Both };
    let mut degrees = vec![0.0; graph.vertex_count()];
    for (from, to, weight) in graph.by_strength().edges() {
        if incidence != Incidence::In {
            degrees[from as usize] += weight;
        }
        if incidence != Incidence::Out {
            degrees[to as usize] += weight;
        }
    }
    Scores::new(vec![degrees], None)
}
