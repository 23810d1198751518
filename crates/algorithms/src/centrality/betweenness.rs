//! Betweenness and stress, of vertices and of edges.
//!
//! Betweenness sums σₛₜ(v) / σₛₜ over pairs (Freeman 1977; for edges, Girvan and Newman 2002), and
//! stress sums σₛₜ(v) (Shimbel 1953). Both are sums of Brandes's dependencies.

use super::options::{Options, Sampling};
use super::pairs::Pairs;
use super::{Scores, current_flow, estimate};
use crate::search::{Credit, Search, Settings, Ties};
use crate::{Graph, Result, random};

/// The options that all measures of shortest paths take.
pub(super) const PAIRS: [&str; 10] = [
    "semiring",
    "algebra",
    "cutoff",
    "decay",
    "pairs",
    "sources",
    "targets",
    "source_weights",
    "target_weights",
    "samples",
];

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
#[doc(alias = "Brandes")]
pub fn betweenness(graph: &Graph, options: &Options) -> Result<Scores> {
    let credit = Credit { endpoints: options.endpoints, ..Credit::default() };
    if options.current_flow {
        return current_flow::betweenness(graph, credit, options);
    }
    let accepted = [&PAIRS[..], &["method", "normalize", "endpoints", "epsilon"]].concat();
    options.check(graph, "betweenness", &accepted)?;
    sum_dependencies(graph, credit, &[], options)
}

/// For each edge, the sum over pairs of the share of their shortest paths that take it, as Girvan
/// and Newman define it.
///
/// Takes the options of [`betweenness`] but `endpoints`, and fails as it does.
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
    let credit = Credit { on_arcs: true, ..Credit::default() };
    if options.current_flow {
        return current_flow::betweenness(graph, credit, options);
    }
    options.check(graph, "edge betweenness", &[&PAIRS[..], &["normalize", "epsilon"]].concat())?;
    sum_dependencies(graph, credit, &[], options)
}

/// For each vertex, the number of shortest paths that pass through it.
///
/// Takes a semiring or an algebra, cutoffs, a decay, pairs, sources, targets, their weights, and
/// samples.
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
    sum_dependencies(graph, Credit { per_path: true, ..Credit::default() }, &[], options)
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
    sum_dependencies(
        graph,
        Credit { on_arcs: true, per_path: true, endpoints: false },
        &[],
        options,
    )
}

/// The rule by which the measures that count shortest paths would tell ties, with these options.
/// `None` for a graph without weights. With `ranks`, each of them must ask.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, ties};
/// use semigraph_algorithms::{Direction, Graph, Merge};
///
/// let edges = [(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.3)];
/// let graph = Graph::from_weighted_edges(3, Direction::Undirected, edges, Merge::Min)?;
/// let rule = ties(&graph, &Options::new())?.unwrap();
/// assert_eq!((rule.to_string(), rule.warning()), ("ties are exact".into(), None));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is not positive, or an option is out of range.
pub fn ties(graph: &Graph, options: &Options) -> Result<Option<Ties>> {
    options.check_values(graph)?;
    if !graph.is_weighted() || options.settings.algebra.is_some() {
        return Ok(None);
    }
    let settings = Settings { probes_ties: true, ..options.settings.clone() };
    Ok(Search::for_paths(graph, options.radii(), &settings)?.lengths.map(|lengths| lengths.ties))
}

/// With `groups`, the scores are theirs.
pub(super) fn sum_dependencies(
    graph: &Graph,
    credit: Credit,
    groups: &[Vec<u32>],
    options: &Options,
) -> Result<Scores> {
    let search = Search::for_paths(graph, options.radii(), &options.settings)?;
    if !options.cutoffs.is_empty() || options.decay.is_some() {
        search.check_origin()?;
    }
    let mut pairs = Pairs::new(&search, credit, options);
    let kept = |group: &Vec<u32>| group.iter().filter_map(|&member| search.find(member)).collect();
    pairs.groups = groups.iter().map(kept).collect();
    let sample = match options.sampling {
        None => None,
        Some(Sampling::Count(count)) => random::sample(&pairs.population(), count, options.seed),
        Some(Sampling::Accuracy { epsilon, delta }) => {
            return estimate::within(&pairs, epsilon, delta);
        }
    };
    pairs.scores(sample.as_deref(), &options.settings.resources)
}
