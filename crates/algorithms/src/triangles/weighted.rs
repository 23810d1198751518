//! The weighted clustering of Onnela, Saramäki, Kertész and Kaski (2005).
//!
//! L holds the cube root of each edge, from its end of lower degree. A triangle is then a path of two
//! arcs beside a third, and two masked products give it to its corners in O(m √m).

use semigraph_sparse::Matrix;
use semigraph_sparse::internal::compress;
use semigraph_sparse::semiring::PlusTimes;

use super::{Coefficient, Options, possible_triangles, triangles};
use crate::{Graph, Result};

/// Local clustering in which a triangle counts for the geometric mean of its three strengths, each
/// as a share of the greatest in the graph. Without weights it is the plain coefficient.
///
/// These are NetworkX's numbers, and so [Fagiolo's](Coefficient::Fagiolo) in a directed graph.
///
/// ```
/// use semigraph_algorithms::triangles::weighted_clustering;
/// use semigraph_algorithms::{Direction, Graph, Merge};
///
/// let edges = [(0, 1, 8.0), (1, 2, 8.0), (0, 2, 1.0)];
/// let triangle = Graph::from_weighted_edges(3, Direction::Undirected, edges, Merge::Sum)?;
/// assert_eq!(weighted_clustering(&triangle)?, [0.5; 3]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is not finite, or memory runs out.
pub fn weighted_clustering(graph: &Graph) -> Result<Vec<f64>> {
    let graph = &*graph.by_strength();
    let Some(weights) = graph.arc_weights() else {
        return Ok(triangles(graph, &Options::new().coefficient(Coefficient::Fagiolo))?.clustering);
    };
    graph.check_weights(f64::is_finite, "finite")?;
    let greatest = weights.iter().copied().reduce(f64::max).filter(|&it| it != 0.0).unwrap_or(1.0);
    let (n, mut rank) = (graph.vertex_count(), vec![0; graph.vertex_count()]);
    (0..).zip(graph.busiest_first()).for_each(|(place, vertex)| rank[vertex as usize] = place);
    let oriented = |(from, to, weight): (u32, u32, f64)| {
        let (a, b): (u32, u32) = (rank[from as usize], rank[to as usize]);
        ([a.max(b), a.min(b)], libm::cbrt(weight / greatest))
    };
    let (ends, roots) = graph.edges().filter(|(from, to, _)| from != to).map(oriented).unzip();
    let l = Matrix::from(compress((n, n), ends, roots, &|a, b| a + b));

    let mut closed = vec![0.0; n];
    let mut add = |paths: Matrix<f64>, credits_tail: bool| {
        for (tail, head, sum) in paths.iter() {
            let sum = sum * l.get(tail, head).expect("the mask has this entry");
            closed[head] += sum;
            closed[tail] += if credits_tail { sum } else { 0.0 };
        }
    };
    add(l.mxm(&l, PlusTimes).mask(l.structure()).eval()?, true);
    add(l.mxm(&l.t(), PlusTimes).mask(l.structure()).eval()?, false);
    let coefficient = |vertex: u32| match closed[rank[vertex as usize] as usize] {
        0.0 => 0.0,
        closed => closed / possible_triangles(graph, vertex, Coefficient::Fagiolo),
    };
    Ok(graph.vertices().map(coefficient).collect())
}
