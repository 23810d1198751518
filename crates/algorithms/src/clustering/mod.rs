//! Finding clusters. Weights are strengths, except in [`girvan_newman`].

mod girvan_newman;
mod leiden;
mod markov;
mod peer_pressure;

pub use girvan_newman::{Dendrogram, GirvanNewmanOptions, Split, girvan_newman};
pub use leiden::{LeidenOptions, leiden};
pub use markov::{MarkovOptions, markov};
pub use peer_pressure::{PeerPressureOptions, peer_pressure};
use semigraph_sparse::semiring::{Max, Plus};
use semigraph_sparse::{Matrix, Vector};

use crate::{Direction, Graph, Partition, Result};

/// Clusters, and how good they are.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Clusters {
    /// The cluster of each vertex.
    pub partition: Partition,
    /// Its [`modularity`].
    pub modularity: f64,
    /// The iterations that were run.
    pub iterations: usize,
    /// Whether they came to rest, rather than to a cycle or to their limit.
    pub converged: bool,
}

/// Newman's modularity: the share of the weight that lies inside groups, less the share that would
/// by chance. It is 0 for a graph without weight.
///
/// ```
/// use semigraph_algorithms::clustering::modularity;
/// use semigraph_algorithms::{Direction, Graph, Partition};
///
/// let pairs = Graph::from_edges(4, Direction::Undirected, [(0, 1), (2, 3)])?;
/// assert_eq!(modularity(&pairs, &Partition::from_labels([0, 0, 1, 1]))?, 0.5);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `partition` is of another number of vertices, or a weight is negative or not finite.
pub fn modularity(graph: &Graph, partition: &Partition) -> Result<f64> {
    partition.check_fits(graph)?;
    let graph = graph.checked_strengths()?;
    let (mut total, mut inside, mut ends) = (0.0, 0.0, vec![[0.0; 2]; partition.count()]);
    for (from, to, weight) in graph.edges() {
        let [from, to] = [from, to].map(|end| partition.groups()[end as usize] as usize);
        total += weight;
        inside += weight * f64::from(from == to);
        ends[from][0] += weight;
        ends[to][1] += weight;
    }
    let by_chance = |&[leaving, entering]: &[f64; 2]| match graph.direction() {
        Direction::Directed => leaving / total * (entering / total),
        Direction::Undirected => ((leaving + entering) / (2.0 * total)).powi(2),
    };
    Ok(if total > 0.0 { inside / total - ends.iter().map(by_chance).sum::<f64>() } else { 0.0 })
}

/// One step of a random walk. Each vertex first gets a loop as strong as its strongest edge, so
/// that it has a say in where it belongs.
fn walk(graph: &Graph) -> Result<Matrix<f64>> {
    let graph = graph.checked_strengths()?;
    let mut a =
        graph.weight_matrix().select(|from, to, &weight| from != to && weight > 0.0).eval()?;
    let strongest = Vector::from_dense(a.reduce_rows(Max).eval()?.into_dense(1.0)?)?;
    a.accumulate(Plus, Matrix::from_diagonal(&strongest, 0)?)?;
    normalized(&a)
}

/// Each row over its sum.
fn normalized(a: &Matrix<f64>) -> Result<Matrix<f64>> {
    let sums = a.reduce_rows(Plus).eval()?.into_dense(1.0)?;
    Ok(a.apply_indexed(|row, _, value| value / sums[row]).eval()?)
}

/// The column of the largest entry of a row. Entries that differ only by rounding tie, and the
/// lowest of them wins.
fn leader(a: &Matrix<f64>, row: usize) -> u32 {
    let (columns, values) = a.row_entries(row);
    let largest = values.iter().copied().fold(0.0, f64::max);
    let place = values.iter().position(|&value| value >= largest * (1.0 - 1e-9));
    place.map_or(row as u32, |place| columns[place])
}
