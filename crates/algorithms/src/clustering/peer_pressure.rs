//! Peer-pressure clustering (Algorithm 6.2): each vertex joins the cluster that votes for it most.
//!
//! With C the membership matrix, a round is C = argmax(Aᵀ C) by rows: one SpGEMM, in O(m).

use std::collections::HashSet;

use semigraph_sparse::internal::threads;
use semigraph_sparse::semiring::PlusTimes;
use semigraph_sparse::{Csr, Matrix};
use xxhash_rust::xxh3::xxh3_128;

use super::{Clusters, leader, modularity, walk};
use crate::builder::options;
use crate::error::{is_probability, require};
use crate::{Graph, Monitor, Partition, Result};

options! {
    /// Options for [`peer_pressure`].
    pub struct PeerPressureOptions {
        /// Divides each vote by its cluster's size to this power, from 0 to 1, to protect small
        /// clusters. The default is 0.
        size_scaling: f64 = 0.0,
        /// The most iterations. The default is 100.
        iterations: usize = 100,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// Clusters by repeated voting. Each vertex has one vote, shared among its edges and itself, and a
/// tie goes to the lowest cluster. It ends when a state comes round again.
///
/// ```
/// use semigraph_algorithms::clustering::{PeerPressureOptions, peer_pressure};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];
/// let bow_tie = Graph::from_edges(6, Direction::Undirected, edges)?;
/// let clusters = peer_pressure(&bow_tie, &PeerPressureOptions::new())?;
/// assert_eq!(clusters.partition.groups(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is negative or not finite, an option is out of range, or the monitor cancels.
pub fn peer_pressure(graph: &Graph, options: &PeerPressureOptions) -> Result<Clusters> {
    let scaling = options.size_scaling;
    require!(is_probability(scaling), "size_scaling", "must be from 0 to 1, not {scaling}");
    let (n, votes) = (graph.vertex_count(), walk(graph)?.t());
    let mut partition = Partition::from_small_labels(graph.vertices().collect());
    let (mut seen, mut converged) = (HashSet::new(), false);
    let digest = |partition: &Partition| {
        xxh3_128(&Vec::from_iter(partition.groups().iter().flat_map(|group| group.to_le_bytes())))
    };
    while seen.len() < options.iterations && seen.insert(digest(&partition)) {
        options.monitor.report(seen.len() as u64 - 1, options.iterations as u64)?;
        let (groups, sizes) = (partition.groups(), partition.sizes());
        let strengths: Vec<f64> = sizes.iter().map(|&size| (size as f64).powf(-scaling)).collect();
        let strengths = groups.iter().map(|&group| strengths[group as usize]).collect();
        let membership = Csr::new((n, sizes.len()), (0..=n).collect(), groups.to_vec(), strengths)?;
        // T = Aᵀ C, and the new cluster is the argmax of each row
        let totals = votes.mxm(&Matrix::from(membership), PlusTimes).eval()?;
        let leaders = threads::tabulate(n, 1024, |vertex| leader(&totals, vertex));
        let next = Partition::from_small_labels(leaders);
        converged = next == partition;
        partition = next;
    }
    let (modularity, iterations) = (modularity(graph, &partition)?, seen.len());
    Ok(Clusters { partition, modularity, iterations, converged })
}
