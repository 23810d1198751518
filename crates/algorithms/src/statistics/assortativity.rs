//! Whether vertices of high degree are joined to one another (Newman 2002).

use crate::Graph;

/// The correlation of the degrees at the two ends of an edge, from −1 to 1. `None` if those at one
/// end do not vary, as in a regular graph.
///
/// As in NetworkX, an arc pairs the out-degree of its source with the in-degree of its target.
///
/// ```
/// use semigraph_algorithms::statistics::assortativity;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let star = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (0, 3)])?;
/// assert_eq!(assortativity(&star), Some(-1.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn assortativity(graph: &Graph) -> Option<f64> {
    let degrees = |vertex| {
        if graph.is_directed() {
            graph.neighbors_both_ways(vertex).map(|arcs| arcs.len() as f64)
        } else {
            [graph.degree(vertex) as f64; 2]
        }
    };
    let degrees: &Vec<[f64; 2]> = &graph.vertices().map(degrees).collect();
    let pairs = || {
        graph.vertices().flat_map(|from| {
            let pair = move |&to: &u32| [degrees[from as usize][0], degrees[to as usize][1]];
            graph.neighbors(from).iter().map(pair)
        })
    };
    let sums = pairs().fold([0.0; 2], |sums, [x, y]| [sums[0] + x, sums[1] + y]);
    let means = sums.map(|sum| sum / graph.arcs().nnz() as f64);
    let [xy, xx, yy] = pairs().fold([0.0; 3], |[xy, xx, yy], [x, y]| {
        let (x, y) = (x - means[0], y - means[1]);
        [xy + x * y, xx + x * x, yy + y * y]
    });
    (xx * yy > 0.0).then(|| xy / (xx * yy).sqrt())
}
