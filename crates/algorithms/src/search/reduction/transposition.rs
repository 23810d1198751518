//! Whether to search a directed graph from the targets, against its arcs.
//!
//! The paths are the same either way, but not the work. In a network of votes, say, thousands of
//! vertices lead into the large strong component, and few are reached from it.

use semigraph_sparse::Csr;
use semigraph_sparse::internal::threads;

use crate::Graph;
use crate::search::landmarks::{hubs, reached};
use crate::search::weights::PairWeights;

/// A vertex that a search reaches costs it as much as so many arcs.
const ARCS_PER_VERTEX: usize = 3;
/// The estimate is rough, so it must promise to leave at most this share of the work.
const MOST_LEFT: f64 = 0.85;

/// Most of the work is that of the sources that reach the busiest vertex, and all that it reaches.
pub(super) fn pays(graph: &Graph, weights: &PairWeights) -> bool {
    let [hub] = hubs(graph, 1)[..] else { return false };
    let (along, against) = (graph.arcs(), graph.reverse_arcs());
    let all = |arcs| reached(arcs, hub, usize::MAX);
    let (after, before) = threads::join(|| all(along), || all(against));

    let work = |ends: &[u32], weights: &[f64], reached: &[u32], arcs: &Csr<()>| {
        let searches = ends.iter().filter(|&&end| weights[end as usize] > 0.0).count();
        let each = reached.iter().map(|&it| ARCS_PER_VERTEX + arcs.row_range(it as usize).len());
        searches as f64 * each.sum::<usize>() as f64
    };
    let forward = work(&before, &weights.sources.values, &after, along);
    let backward = work(&after, &weights.targets, &before, against);
    // The searches that miss the hub are not in the estimate, so they must not become many more.
    let count = |weights: &[f64]| weights.iter().filter(|&&weight| weight > 0.0).count();
    backward < MOST_LEFT * forward && count(&weights.targets) <= 2 * count(&weights.sources.values)
}
