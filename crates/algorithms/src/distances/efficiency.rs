//! The mean of the distances, and of their inverses.
//!
//! The efficiency of a graph is Σ 1 / d(s, t) over its n (n − 1) ordered pairs. It takes O(nm) in
//! lanes. After Latora and Marchiori, *Efficient Behavior of Small-World Networks* (2001).

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::threads;

use super::Options;
use super::lanes::{Searched, Workspace};
use crate::centrality::engine::Input;
use crate::centrality::sum_over_pairs;
use crate::graph::Inducer;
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
    let [pairs, distances, inverses] = sum_over_pairs(graph, options.settings()?)?;
    Ok(Efficiency {
        mean_distance: (pairs > 0.0).then(|| distances / pairs),
        global_efficiency: mean_over_pairs(inverses, graph.vertex_count()),
        joined_pairs: pairs as u64,
    })
}

fn mean_over_pairs(sum: f64, vertices: usize) -> f64 {
    if vertices < 2 { 0.0 } else { sum / (vertices as f64 * (vertices - 1) as f64) }
}

/// For each vertex, the global efficiency of the graph among its neighbours, which are those joined to
/// it either way. It tells how well they would do without it.
///
/// ```
/// use semigraph_algorithms::distances::{Options, local_efficiency};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let kite = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// assert_eq!(local_efficiency(&kite, &Options::new())?, [1.0, 1.0, 1.0 / 3.0, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`efficiency`].
pub fn local_efficiency(graph: &Graph, options: &Options) -> Result<Vec<f64>> {
    let input = Input::for_distances(graph, &options.settings()?)?;
    let (graph, lengths, done) = (&*input.graph, input.lengths.as_ref(), AtomicU64::new(0));
    let of_vertex = |(inducer, workspace): &mut (Inducer, Workspace), vertex: u32| {
        options.monitor.report(done.fetch_add(1, Relaxed), graph.vertex_count() as u64)?;
        let mut neighbors = graph.neighbors_both_ways(vertex).concat();
        neighbors.retain(|&other| other != vertex);
        neighbors.sort_unstable();
        neighbors.dedup();
        let (among, arcs) = inducer.induce(graph, &neighbors, |_| true)?;
        let own = lengths.map(|lengths| lengths.select(&arcs));
        let searched = Searched::new(&among, own.as_ref().map(|own| &own.values[..]));
        let sources: Vec<u32> =
            among.vertices().filter(|&v| !among.neighbors(v).is_empty()).collect();
        let mut sum = 0.0;
        for batch in sources.chunks(searched.lanes()) {
            options.monitor.poll()?;
            sum += searched.run(batch, workspace)?.inverse_sum;
        }
        Ok(mean_over_pairs(sum * lengths.map_or(1.0, |it| it.scale), neighbors.len()))
    };
    let n = graph.vertex_count();
    let shares =
        threads::try_map_with(threads::ranges(n, n / 1024 + 1), Default::default, |own, share| {
            share.map(|vertex| of_vertex(own, vertex as u32)).collect::<Result<Vec<_>>>()
        })?;
    Ok(input.expand(shares.concat()))
}
