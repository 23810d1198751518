//! The mean of the distances, and of their inverses.
//!
//! The efficiency of a graph is Σ 1 / d(s, t) over its n (n − 1) ordered pairs. It takes O(nm) in
//! lanes. After Latora and Marchiori, *Efficient Behavior of Small-World Networks* (2001).

use super::Options;
use crate::search::{Search, Sums};
use crate::{Graph, Result};

/// Two means over the ordered pairs of different vertices.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Efficiency {
    /// Of the distance, over the pairs that a path joins; `None` if there are none.
    pub mean_distance: Option<f64>,
    /// Of one over the distance, over all pairs; 0 if there are none.
    pub global_efficiency: f64,
    /// How many pairs a path joins.
    pub joined_pairs: u64,
}

/// The mean distance and the global efficiency, from one search of all pairs.
///
/// ```
/// use semigraph_algorithms::distances::{Options, efficiency};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// let found = efficiency(&path, &Options::new())?;
/// assert_eq!((found.mean_distance, found.global_efficiency), (Some(4.0 / 3.0), 2.5 / 6.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is not positive, or the monitor cancels.
#[doc(alias = "average_shortest_path_length")]
pub fn efficiency(graph: &Graph, options: &Options) -> Result<Efficiency> {
    let (settings, sources) = (options.settings()?, &Vec::from_iter(graph.vertices()));
    let search = Search::for_distances(graph, &settings)?;
    let term = |column, distance: f64| if column == 0 { distance } else { 1.0 / distance };
    let sums = Sums { measure: "efficiency", sources, cutoffs: &[f64::INFINITY; 2], term };
    let (mut pairs, mut distances, mut inverses) = (0.0, 0.0, 0.0);
    for &[[count, distance], [_, inverse]] in search.sum_by_target(&sums)?.as_chunks().0 {
        (pairs, distances, inverses) = (pairs + count, distances + distance, inverses + inverse);
    }
    Ok(Efficiency {
        mean_distance: (pairs > 0.0).then(|| distances / search.scale() / pairs),
        global_efficiency: mean_over_pairs(inverses * search.scale(), graph.vertex_count()),
        joined_pairs: pairs as u64,
    })
}

pub(super) fn mean_over_pairs(sum: f64, vertices: usize) -> f64 {
    if vertices < 2 { 0.0 } else { sum / (vertices as f64 * (vertices - 1) as f64) }
}
