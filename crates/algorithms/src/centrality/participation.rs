//! The participation coefficient (Guimerà and Amaral 2005), from the rows of A·S, where S has a
//! column for each group. It takes O(m).

use semigraph_sparse::semiring::PlusTimes;

use crate::{Graph, Partition, Result};

/// For each vertex, 1 − Σ (the share of its strength that goes to a group)². It is 0 where all its
/// edges lead to one group, or it has none.
///
/// Weights are strengths. In a directed graph the arcs out count, as in the Brain Connectivity
/// Toolbox.
///
/// ```
/// use semigraph_algorithms::centrality::participation;
/// use semigraph_algorithms::{Direction, Graph, Partition};
///
/// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
/// assert_eq!(participation(&path, &Partition::from_labels("aab".chars()))?, [0.0, 0.5, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `groups` are of another number of vertices, or a weight is negative or not finite.
pub fn participation(graph: &Graph, groups: &Partition) -> Result<Vec<f64>> {
    groups.check_fits(graph)?;
    let (graph, members) = (graph.checked_strengths()?, groups.matrix(1.0)?);
    let by_group = graph.weight_matrix().mxm(&members, PlusTimes).eval()?;
    let coefficient = |vertex| {
        let strengths = by_group.row_entries(vertex).1;
        let total: f64 = strengths.iter().sum();
        let squares: f64 = strengths.iter().map(|strength| (strength / total).powi(2)).sum();
        if total > 0.0 { 1.0 - squares } else { 0.0 }
    };
    Ok((0..graph.vertex_count()).map(coefficient).collect())
}
