//! How a graph differs from random ones with its degrees (Humphries and Gurney 2008).

use super::{Options, assortativity, statistics};
use crate::nulls::comparison::compare;
use crate::nulls::{self, Mixing, Significance};
use crate::{Graph, Result};

/// The result of [`small_world`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SmallWorld {
    /// (C / C of the nulls) / (L / L of the nulls), for the mean clustering C and the mean hops L
    /// between connected pairs. A small world has it well above 1. `None` if no null has a triangle.
    pub sigma: Option<f64>,
    /// Of `assortativity`, `effective_diameter`, `triangles` and `mean_clustering`, by those names.
    /// `None` for one that is not defined.
    pub significance: Vec<(&'static str, Option<Significance>)>,
    /// Over all nulls.
    pub mixing: Mixing,
}

const NAMES: [&str; 4] = ["assortativity", "effective_diameter", "triangles", "mean_clustering"];

/// Compares the [`statistics`] of a graph with those of `count` graphs that are
/// [rewired](nulls::rewire) by `rewiring`. The monitor of that hears of the nulls.
///
/// ```
/// use semigraph_algorithms::statistics::{Options, small_world};
/// use semigraph_algorithms::{Direction, Graph, nulls};
///
/// let edges = (0..60).flat_map(|v| [1, 2, 3].map(|step| (v, (v + step) % 60)));
/// let ring = Graph::from_edges(60, Direction::Undirected, edges.chain([(0, 30), (15, 45)]))?;
/// let found = small_world(&ring, 20, &Options::new(), &nulls::Options::new())?;
/// assert!(found.sigma > Some(3.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `count` or an option is 0, or a monitor cancels.
pub fn small_world(
    graph: &Graph,
    count: usize,
    options: &Options,
    rewiring: &nulls::Options,
) -> Result<SmallWorld> {
    let observed = numbers(graph, options)?;
    let columns: Vec<&[f64]> = observed.iter().map(Vec::as_slice).collect();
    let found = compare(graph, &columns, count, rewiring, &|null, monitor| {
        numbers(&null.weighted_as(graph)?, &options.clone().monitor(monitor.clone()))
    })?;
    let of = |at: usize| found.columns[at].first().copied();
    let ratio = |at: usize| Some(observed[at].first()? / of(at)?.mean).filter(|it| it.is_finite());
    Ok(SmallWorld {
        sigma: ratio(3).zip(ratio(4)).map(|(clustering, hops)| clustering / hops),
        significance: NAMES.into_iter().zip((0..).map(of)).collect(),
        mixing: found.mixing,
    })
}

/// Those of the [`NAMES`], and then the mean hops. One that is not defined is an empty column.
fn numbers(graph: &Graph, options: &Options) -> Result<Vec<Vec<f64>>> {
    let found = statistics(graph, options)?;
    let pairs = found.hop_plot[found.hop_plot.len() - 1];
    let hops: f64 = found.hop_plot.iter().map(|within| pairs - within).sum();
    Ok(vec![
        Vec::from_iter(assortativity(graph)),
        vec![found.effective_diameter],
        vec![found.triangles as f64],
        vec![found.mean_clustering],
        Vec::from_iter((pairs > 0.0).then_some(hops / pairs)),
    ])
}
