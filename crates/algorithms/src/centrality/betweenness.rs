//! Betweenness and stress, of vertices and of edges: options in, traffic for the engine out.

use super::engine::{Flow, Measure, Pass, Table, Traffic};
use super::options::{Method, Options, Sampling, membership};
use super::{Scores, sampling};
use crate::{Error, Graph, Result};

/// What all four measures take.
const PAIRS: [&str; 6] =
    ["cutoff", "sources", "targets", "source_weights", "target_weights", "samples"];

/// For each vertex v, the sum over pairs (s, t) of the share of their shortest paths that pass
/// through v. In an undirected graph each unordered pair counts once.
///
/// Takes every option.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, betweenness};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// assert_eq!(betweenness(&path, &Options::new())?.values(), [0.0, 2.0, 2.0, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is not positive, an option is out of range, the checkpoint is unusable, or the
/// monitor cancels.
pub fn betweenness(graph: &Graph, options: &Options) -> Result<Scores> {
    let measure = Measure { endpoints: options.endpoints, ..Measure::default() };
    if options.method != Method::Lanes {
        options.check(graph, "the algebraic methods", &["method", "normalize", "endpoints"])?;
        let mut scores = super::algebraic::ordered_pairs(graph, options)?;
        let divisor = pairs(graph, measure, options) * if graph.is_directed() { 1.0 } else { 2.0 };
        scores.iter_mut().for_each(|score| *score /= divisor);
        return Ok(Scores { columns: vec![scores], samples: None });
    }
    options.check(
        graph,
        "betweenness",
        &[&PAIRS[..], &["normalize", "endpoints", "epsilon"]].concat(),
    )?;
    route(graph, measure, options)
}

/// For each edge, the sum over pairs of the share of their shortest paths that take it, as Girvan
/// and Newman define it.
///
/// Takes the options of [`betweenness`] but `endpoints` and `method`, and fails as it does.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, edge_betweenness};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// assert_eq!(edge_betweenness(&path, &Options::new())?.values(), [3.0, 4.0, 3.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn edge_betweenness(graph: &Graph, options: &Options) -> Result<Scores> {
    options.check(graph, "edge betweenness", &[&PAIRS[..], &["normalize", "epsilon"]].concat())?;
    route(graph, Measure { on_arcs: true, ..Measure::default() }, options)
}

/// For each vertex, the number of shortest paths that pass through it.
///
/// Takes cutoffs, sources, targets, their weights, and samples.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, stress};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let square = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// assert_eq!(stress(&square, &Options::new())?.values(), [1.0; 4]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`betweenness`], and if a count passes the range of `f64`.
pub fn stress(graph: &Graph, options: &Options) -> Result<Scores> {
    options.check(graph, "stress", &PAIRS)?;
    route(graph, Measure { per_path: true, ..Measure::default() }, options)
}

/// For each edge, the number of shortest paths that take it. This is what section 6.3 of Kepner and
/// Gilbert's book calls edge betweenness.
///
/// Takes the options of [`stress`], and fails as it does.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, edge_stress};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let square = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// assert_eq!(edge_stress(&square, &Options::new())?.values(), [3.0; 4]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn edge_stress(graph: &Graph, options: &Options) -> Result<Scores> {
    options.check(graph, "edge stress", &PAIRS)?;
    route(graph, Measure { on_arcs: true, per_path: true, endpoints: false }, options)
}

fn route(graph: &Graph, measure: Measure, options: &Options) -> Result<Scores> {
    let flow = Flow::new(graph, measure, &options.settings)?;
    let radii = if options.cutoffs.is_empty() { &[f64::INFINITY] } else { &options.cutoffs[..] };
    let items = if measure.on_arcs { graph.edge_count() } else { graph.vertex_count() };
    let mut parts = traffic(graph, options);

    let senders: Vec<u32> =
        graph.vertices().filter(|&vertex| parts.iter().any(|part| part.sends(vertex))).collect();
    let count = options.sampling.map_or(usize::MAX, |sampling| match sampling {
        Sampling::Count(count) => count,
        Sampling::Accuracy { epsilon, delta } => {
            let range = senders.len() as f64 * largest_share(graph, &parts);
            sampling::enough(senders.len(), range, items * radii.len(), epsilon, delta)
        }
    });
    let sample = sampling::draw(&senders, count, options.seed);
    let drawn = membership(graph, sample.as_deref());
    for part in &mut parts {
        part.sources
            .values
            .iter_mut()
            .zip(&drawn)
            .for_each(|(weight, &drawn)| *weight *= f64::from(drawn));
    }

    let passes = radii
        .iter()
        .flat_map(|&radius| parts.iter().map(move |part| Pass { traffic: part.clone(), radius }));
    let results = flow.run(&passes.collect::<Vec<_>>(), &options.settings)?;
    let samples = sample.map(|sample| sample.len());
    let divisor = pairs(graph, measure, options)
        * samples.map_or(1.0, |drawn| drawn as f64 / senders.len() as f64);
    let column = |parts: &[Table]| {
        (0..items)
            .map(|item| parts.iter().map(|part| part.values[item]).sum::<f64>() / divisor)
            .collect()
    };
    let columns: Vec<Vec<f64>> = results.chunks(parts.len()).map(column).collect();
    if columns.iter().flatten().any(|score| !score.is_finite()) {
        return Err(Error::Overflow(if measure.per_path {
            "the number of shortest paths"
        } else {
            "a score"
        }));
    }
    Ok(Scores { columns, samples })
}

/// The traffic over ordered pairs that counts each wanted pair once, in one or two parts.
fn traffic(graph: &Graph, options: &Options) -> Vec<Traffic> {
    let (is_source, is_target) = (
        membership(graph, options.sources.as_deref()),
        membership(graph, options.targets.as_deref()),
    );
    let weights = |given: &Option<Vec<f64>>, factor: &dyn Fn(bool, bool) -> f64| {
        let weight = |v: usize| {
            given.as_ref().map_or(1.0, |given| given[v]) * factor(is_source[v], is_target[v])
        };
        (0..graph.vertex_count()).map(weight).collect()
    };
    let part = |sends: &dyn Fn(bool, bool) -> f64, receives: &dyn Fn(bool, bool) -> f64| Traffic {
        sources: Table::column(weights(&options.source_weights, sends)),
        targets: weights(&options.target_weights, receives),
    };
    if graph.is_directed() {
        return vec![part(&|source, _| source.into(), &|_, target| target.into())];
    }
    // Two vertices that are each a source and a target meet from both ends, for half each time.
    let both_ways = part(&|source, target| (source && target).into(), &|source, target| {
        f64::from(target) * if source { 0.5 } else { 1.0 }
    });
    let one_way = part(&|source, target| (source && !target).into(), &|_, target| target.into());
    let mut parts = vec![both_ways, one_way];
    parts.sort_by_key(|part| !graph.vertices().any(|vertex| part.sends(vertex)));
    parts.pop_if(|part| !graph.vertices().any(|vertex| part.sends(vertex)));
    parts
}

/// The most that one source can add to a normalised score.
fn largest_share(graph: &Graph, parts: &[Traffic]) -> f64 {
    let largest = |weights: &[f64]| weights.iter().copied().fold(0.0, f64::max);
    let pair = parts
        .iter()
        .map(|part| largest(&part.sources.values) * largest(&part.targets))
        .fold(0.0, f64::max);
    pair * if graph.is_directed() { 1.0 } else { 2.0 } / (graph.vertex_count().max(2) - 1) as f64
}

/// What raw scores are divided by.
fn pairs(graph: &Graph, measure: Measure, options: &Options) -> f64 {
    let ends = graph.vertex_count() as f64 - f64::from(!(measure.endpoints || measure.on_arcs));
    match graph.is_directed() {
        _ if !options.normalize || ends < 2.0 => 1.0,
        true => ends * (ends - 1.0),
        false => ends * (ends - 1.0) / 2.0,
    }
}
