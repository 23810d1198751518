//! Betweenness over the paths that respect time (Buß et al. 2020).

use super::Scores;
use super::options::Options;
use super::pairs::pairs_among;
use crate::search::{Temporal, temporal_dependencies};
use crate::{Direction, Graph, Result, TemporalGraph};

/// For each vertex, the sum over ordered pairs of the share of their best paths that pass through it.
/// Each event of a path leaves no earlier than the one before it arrives. Pairs are ordered in an
/// undirected graph too, since time leads one way.
///
/// Takes `normalize`, `sources` and `samples`, and no `min_length` or `tolerance`.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, Temporal, temporal_betweenness};
/// use semigraph_algorithms::{Direction, TemporalGraph};
///
/// // 0 meets 1 at time 10, and 1 meets 2 at time 20. So 0 reaches 2, but 2 does not reach 0.
/// let met = TemporalGraph::from_events(3, Direction::Undirected, [(0, 1, 10, 1), (1, 2, 20, 1)])?;
/// let scores = temporal_betweenness(&met, Temporal::Shortest, &Options::new())?;
/// assert_eq!(scores.values(), [0.0, 1.0, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If an option is out of range, the checkpoint is unusable, or the monitor cancels.
pub fn temporal_betweenness(
    graph: &TemporalGraph,
    paths: Temporal,
    options: &Options,
) -> Result<Scores> {
    let vertices = &Graph::from_edges(graph.vertex_count(), graph.direction(), [])?;
    options.check_without_paths(vertices, "temporal paths", &["normalize", "sources"])?;
    let (population, sample) = options.population_and_sample(vertices);
    let sources = sample.as_deref().unwrap_or(&population);

    let mut scores = temporal_dependencies(graph, paths, sources, &options.settings)?;
    let ends = graph.vertex_count() as f64 - 1.0;
    let pairs = if options.normalize { pairs_among(ends, Direction::Directed) } else { 1.0 };
    let drawn = sample.as_ref().map_or(1.0, |it| it.len() as f64 / population.len() as f64);
    scores.iter_mut().for_each(|score| *score /= pairs * drawn);
    Ok(Scores::new(vec![scores], sample.map(|it| it.len())))
}
