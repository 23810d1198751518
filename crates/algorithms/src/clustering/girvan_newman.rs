//! Communities by removing the edge of highest betweenness, again and again.
//!
//! It returns the splits of the components, each with the modularity that it leaves. At worst that
//! takes O(n m²). After Girvan and Newman, *Community Structure in Social and Biological Networks*
//! (2002), and their *Finding and Evaluating Community Structure in Networks* (2004).

use std::borrow::Cow;

use semigraph_sparse::internal::threads;

use super::modularity;
use crate::builder::options;
use crate::connectivity::UnionFind;
use crate::error::require;
use crate::removal::{Betweenness, Remaining};
use crate::search::Settings;
use crate::{Graph, Monitor, Partition, Result};

options! {
    /// Options for [`girvan_newman`].
    pub struct GirvanNewmanOptions {
        /// Stops at this many clusters. By default it goes on until no edge is left, and chooses the
        /// level of highest modularity.
        clusters: usize,
        /// Raises lengths from zero up to this one to it.
        min_length: f64,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// A removal that cut a cluster in two.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Split {
    /// The last edge between the two.
    pub edge: (u32, u32),
    /// Its betweenness at that moment.
    pub betweenness: f64,
    /// The number of clusters afterwards.
    pub clusters: usize,
    /// Their modularity.
    pub modularity: f64,
}

/// A hierarchy of clusters, and the level that was chosen.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dendrogram {
    /// The cluster of each vertex at the chosen level.
    pub partition: Partition,
    /// Its modularity.
    pub modularity: f64,
    /// From the components of the graph down.
    pub splits: Vec<Split>,
    /// Every edge that was removed, in order.
    pub removed: Vec<(u32, u32)>,
    finest: Partition,
}

impl Dendrogram {
    /// The level with this many clusters, if there is one.
    pub fn cut(&self, clusters: usize) -> Option<Partition> {
        cut(&self.finest, &self.splits, clusters)
    }
}

fn cut(finest: &Partition, splits: &[Split], clusters: usize) -> Option<Partition> {
    let first = splits.len().checked_sub(finest.count().checked_sub(clusters)?)?;
    let (sets, group) = (UnionFind::new(finest.count()), |v: u32| finest.groups()[v as usize]);
    splits[first..].iter().for_each(|split| sets.union(group(split.edge.0), group(split.edge.1)));
    Some(Partition::from_small_labels(finest.groups().iter().map(|&it| sets.find(it)).collect()))
}

/// Finds communities by Girvan and Newman's method.
///
/// Weights are lengths, as in [`edge_betweenness`](crate::centrality::edge_betweenness), and for the
/// modularity an edge is as strong as 1 / length. Of edges whose scores tie but for rounding, the
/// first goes. In a directed graph paths follow the arcs, and clusters are weak components.
///
/// ```
/// use semigraph_algorithms::clustering::{GirvanNewmanOptions, girvan_newman};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];
/// let barbell = Graph::from_edges(6, Direction::Undirected, edges)?;
/// let found = girvan_newman(&barbell, &GirvanNewmanOptions::new())?;
/// assert_eq!(found.partition.groups(), [0, 0, 0, 1, 1, 1]);
/// assert_eq!((found.splits[0].edge, found.splits.len()), ((2, 3), 5));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is not positive, no level has so many clusters, or the monitor cancels.
pub fn girvan_newman(graph: &Graph, options: &GirvanNewmanOptions) -> Result<Dendrogram> {
    // From inside the pool, each of the many small runs is spared waking a thread.
    threads::in_pool(|| divide(graph, options))
}

fn divide(graph: &Graph, options: &GirvanNewmanOptions) -> Result<Dendrogram> {
    let remaining = Remaining::new(graph, true);
    let (n, edges) = (graph.vertex_count(), remaining.items().len() as u64);
    let settings = Settings::plain(options.min_length, &options.monitor, &Default::default())?;
    let mut scores = Betweenness::new(remaining, settings)?;
    let (components, wanted) = (scores.components.len(), options.clusters.unwrap_or(n));
    let range = format!("from {components}, the number of components, to {n}, that of vertices");
    require!((components..=n).contains(&wanted), "clusters", "must be {range}, not {wanted}");

    let strengths = strengths(graph, options.min_length.unwrap_or(0.0));
    let mut level = Modularity::new(&strengths, &Partition::from_labels(&scores.component))?;
    let (mut best, mut splits, mut removed) = ((components, level.value), Vec::new(), Vec::new());
    while components + splits.len() < wanted {
        options.monitor.report(removed.len() as u64, edges)?;
        let (item, betweenness) = scores.ranking.pop().expect("a cluster of two has an edge");
        scores.remove([item])?;
        let edge = scores.remaining.ends(item);
        removed.push(edge);
        let parts = [edge.0, edge.1].map(|end| scores.component[end as usize]);
        if parts[0] != parts[1] {
            level.split(parts, &scores);
            let clusters = components + splits.len() + 1;
            splits.push(Split { edge, betweenness, clusters, modularity: level.value });
            if level.value > best.1 + 1e-12 || options.clusters.is_some() {
                best = (clusters, level.value);
            }
        }
    }
    let finest = Partition::from_labels(&scores.component);
    let partition = cut(&finest, &splits, best.0).expect("that level was passed");
    let modularity = modularity(&strengths, &partition)?;
    Ok(Dendrogram { partition, modularity, splits, removed, finest })
}

/// The graph weighted by 1 / length. A loop may have the length 0, and then gets the strength 0.
fn strengths(graph: &Graph, min_length: f64) -> Cow<'_, Graph> {
    let Some(lengths) = graph.arc_weights() else { return Cow::Borrowed(graph) };
    let strength = |length: &f64| Some(1.0 / length.max(min_length)).filter(|it| it.is_finite());
    let strengths = lengths.iter().map(|it| strength(it).unwrap_or(0.0)).collect();
    Cow::Owned(graph.with_arc_weights(strengths))
}

/// The modularity of clusters that split.
struct Modularity<'a> {
    graph: &'a Graph,
    value: f64,
    total: f64,
    /// By vertex: the shares of the total that leave and enter it.
    shares: Vec<[f64; 2]>,
}

impl<'a> Modularity<'a> {
    fn new(graph: &'a Graph, start: &Partition) -> Result<Self> {
        let total: f64 = graph.edges().map(|edge| edge.2).sum();
        let mut shares = vec![[0.0; 2]; graph.vertex_count()];
        for (from, to, weight) in graph.edges() {
            shares[from as usize][0] += weight / total;
            shares[to as usize][1] += weight / total;
        }
        if !graph.is_directed() {
            shares.iter_mut().for_each(|share| *share = [(share[0] + share[1]) / 2.0; 2]);
        }
        Ok(Self { graph, value: modularity(graph, start)?, total, shares })
    }

    /// The edges between the parts are no longer inside, nor are those expected there by chance.
    fn split(&mut self, parts: [u32; 2], scores: &Betweenness<'_>) {
        let members = |part: u32| scores.components[part as usize].vertices.iter().copied();
        let weight_to = |from: u32, to: u32| {
            let arcs = members(from).flat_map(|vertex| self.graph.weighted_neighbors(vertex));
            arcs.filter(|arc| scores.component[arc.0 as usize] == to).map(|arc| arc.1).sum::<f64>()
        };
        let back = if self.graph.is_directed() { weight_to(parts[1], parts[0]) } else { 0.0 };
        let [a, b] = parts.map(|part| {
            let shares = members(part).map(|vertex| self.shares[vertex as usize]);
            shares.fold([0.0; 2], |sum, share| [sum[0] + share[0], sum[1] + share[1]])
        });
        self.value +=
            a[0] * b[1] + b[0] * a[1] - (weight_to(parts[0], parts[1]) + back) / self.total;
    }
}
