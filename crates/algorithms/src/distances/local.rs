//! Local efficiency: how well the neighbours of a vertex would do without it. Each vertex takes a
//! search of all pairs among them.

use std::borrow::Cow;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::threads;

use super::Options;
use super::efficiency::mean_over_pairs;
use crate::error::require;
use crate::graph::Inducer;
use crate::search::{Search, Settings, Workspace};
use crate::{Graph, Result};

/// Whose [`local_efficiency`]. They agree on an undirected graph without weights.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Latora and Marchiori's (2001): the global efficiency of the graph among the neighbours.
    #[default]
    Latora,
    /// That of Wang, Ghumare, Vandenberghe and Dupont (2017), which the Brain Connectivity Toolbox
    /// recommends. Each length is replaced by its cube root, and a pair of neighbours counts for the
    /// product of the strengths, 1 / length, that tie them to the vertex.
    Wang,
}

/// For each vertex, the efficiency of the graph among its neighbours, which are those joined to it
/// either way.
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
/// As for [`efficiency`](super::efficiency).
pub fn local_efficiency(graph: &Graph, options: &Options) -> Result<Vec<f64>> {
    let (mut settings, done) =
        (options.clone().variant(Variant::Latora).settings()?, AtomicU64::new(0));
    let is_wangs = options.variant == Variant::Wang;
    let graph = if is_wangs { cube_roots(graph, &mut settings)? } else { Cow::Borrowed(graph) };
    let search = Search::for_distances(&graph, &settings)?;
    let graph = &*search.graph;
    let of_vertex = |(inducer, workspace): &mut (Inducer, Workspace), vertex: u32| {
        options.monitor.report(done.fetch_add(1, Relaxed), graph.vertex_count() as u64)?;
        let neighbors = graph.distinct_neighbors(vertex);
        let (among, arcs) = inducer.induce(graph, &neighbors, |_| true)?;
        if arcs.is_empty() {
            return Ok(0.0);
        }
        let mut sum = |factors: Option<&[f64]>| {
            let sum = search.of_part(&among, &arcs).sum_of_inverses(workspace, factors)?;
            Result::Ok(sum * search.scale())
        };
        if !is_wangs {
            return sum(None).map(|sum| mean_over_pairs(sum, neighbors.len()));
        }
        let lengths = |&other: &u32| [graph.weight(vertex, other), graph.weight(other, vertex)];
        let ties = || neighbors.iter().map(|other| lengths(other).into_iter().flatten());
        let strengths: Vec<f64> = ties().map(|arcs| arcs.map(f64::recip).sum()).collect();
        let ways = || ties().map(|arcs| arcs.count() as f64);
        let pairs = ways().sum::<f64>().powi(2) - ways().map(|it| it * it).sum::<f64>();
        sum(Some(&strengths)).map(|sum| sum / pairs)
    };
    let n = graph.vertex_count();
    let shares =
        threads::try_map_with(threads::ranges(n, n / 1024 + 1), Default::default, |own, share| {
            share.map(|vertex| of_vertex(own, vertex as u32)).collect::<Result<Vec<_>>>()
        })?;
    Ok(search.expand(shares.concat()))
}

/// The graph with the cube root of each length. That uses up the least length of the `settings`.
fn cube_roots<'a>(graph: &'a Graph, settings: &mut Settings) -> Result<Cow<'a, Graph>> {
    require!(settings.algebra.is_none(), "variant", "Wang's takes no algebra of your own");
    let Some(lengths) = graph.arc_weights() else { return Ok(Cow::Borrowed(graph)) };
    // An error should name the length that was given.
    Search::with_all_vertices(graph, settings)?;
    let least = settings.min_length.take().unwrap_or(0.0);
    Ok(Cow::Owned(
        graph.with_arc_weights(lengths.iter().map(|it| libm::cbrt(it.max(least))).collect()),
    ))
}
