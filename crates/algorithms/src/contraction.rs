//! The quotient of a graph, as S·A·Sᵀ (section 4.3.5 of Kepner and Gilbert's book).
//!
//! S has a row for each group and an entry for each member. It takes two SpGEMMs, of O(m) flops each.

use semigraph_sparse::Matrix;
use semigraph_sparse::semiring::{MinPlus, PlusTimes, Semiring};

use crate::{Graph, Merge, Partition, Result};

/// The graph whose vertices are the groups of `partition`.
///
/// The edges between two groups become one, with their weights merged, and those inside a group
/// become a loop. An edge without a weight weighs 1, so [`Merge::Sum`] counts them. Where the
/// graph [has strengths](Graph::has_strengths), so has the result: they add up, or the greatest
/// stays, which is also the least length.
///
/// ```
/// use semigraph_algorithms::{Direction, Graph, Merge, Partition, contract};
///
/// let square = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let halves = contract(&square, &Partition::from_labels("aabb".chars()), Merge::Sum)?;
/// assert_eq!(halves.edges().collect::<Vec<_>>(), [(0, 0, 1.0), (0, 1, 2.0), (1, 1, 1.0)]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `partition` is of another number of vertices, or a weight is not finite.
pub fn contract(graph: &Graph, partition: &Partition, merge: Merge) -> Result<Graph> {
    partition.check_fits(graph)?;
    if graph.has_strengths() {
        let merge = if merge == Merge::Min { Merge::Max } else { merge };
        return contract(&graph.by_strength(), partition, merge)?.invert_weights();
    }
    graph.check_weights(f64::is_finite, "finite")?;
    // S has the identity of ⊗, and the greatest weight is the least of the negated ones.
    let (one, sign) = match merge {
        Merge::Sum => (1.0, 1.0),
        Merge::Min => (-0.0, 1.0),
        Merge::Max => (-0.0, -1.0),
    };
    let s = partition.matrix(one)?.t();
    // One triangle of an undirected graph, so that an edge inside a group counts once.
    let signed =
        |from, to, weight: &f64| (graph.is_directed() || from <= to).then_some(sign * weight);
    let a = graph.weight_matrix().filter_map(signed).eval()?;
    let quotient = match merge {
        Merge::Sum => congruence(&s, &a, PlusTimes)?,
        _ => congruence(&s, &a, MinPlus)?,
    };
    let edges = quotient.iter().map(|(from, to, &weight)| (from as u32, to as u32, sign * weight));
    let contracted =
        Graph::from_weighted_edges(partition.count(), graph.direction(), edges, merge)?;
    graph.lend_meaning(contracted)
}

/// S·A·Sᵀ
fn congruence(
    s: &Matrix<f64>,
    a: &Matrix<f64>,
    semiring: impl Semiring<f64, Output = f64> + Copy,
) -> Result<Matrix<f64>> {
    Ok(s.mxm(a, semiring).eval()?.mxm(&s.t(), semiring).eval()?)
}
