//! How the edges of a series of graphs grow with their vertices.

use crate::Result;
use crate::error::require;

/// The exponent a of the densification law, edges ∝ verticesᵃ (Leskovec, Kleinberg and Faloutsos
/// 2005): the slope of log edges on log vertices, by least squares.
///
/// `sizes` has the vertices and the edges of each graph. At 1 the mean degree stays as it is, and
/// at 2 the density does.
///
/// ```
/// use semigraph_algorithms::statistics::densification_exponent;
///
/// let exponent = densification_exponent(&[(100, 1000), (400, 8000)])?;
/// assert!((exponent - 1.5).abs() < 1e-12);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a graph has no edge or no vertex, or no two differ in their number of vertices.
pub fn densification_exponent(sizes: &[(usize, usize)]) -> Result<f64> {
    for (number, &(vertices, edges)) in (1..).zip(sizes) {
        require!(vertices > 0 && edges > 0, "sizes", "graph {number} has no edge or no vertex");
    }
    let differ = sizes.iter().any(|size| size.0 != sizes[0].0);
    require!(differ, "sizes", "needs two graphs with different numbers of vertices");
    // Relative to the first graph, so that close sizes keep their digits.
    let log_ratio = |size: usize, first: usize| libm::log(size as f64 / first as f64);
    let points =
        || sizes.iter().map(|size| (log_ratio(size.0, sizes[0].0), log_ratio(size.1, sizes[0].1)));
    let mean = points().map(|(x, _)| x).sum::<f64>() / sizes.len() as f64;
    let covariance: f64 = points().map(|(x, y)| (x - mean) * y).sum();
    let variance: f64 = points().map(|(x, _)| (x - mean) * (x - mean)).sum();
    Ok(covariance / variance)
}
