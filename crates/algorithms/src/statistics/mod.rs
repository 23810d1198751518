//! The measures by which a network is compared with a model (section 11.4.1 of Kepner and Gilbert's
//! book) or with its nulls. Weights are ignored.

mod assortativity;
mod densification;
mod small_world;

use semigraph_sparse::internal::{Execution, threads};

pub use self::assortativity::assortativity;
pub use self::densification::densification_exponent;
pub use self::small_world::{SmallWorld, small_world};
use crate::builder::options;
use crate::dense::Dense;
use crate::eigen::lowest;
use crate::error::require;
use crate::traversal::lanes::{BFS_LANES, MultiSourceBfs, count_pairs};
use crate::{Error, Graph, Monitor, Result, random, triangles};

/// By default the hop plot is exact while sources × (vertices + arcs) stays below this.
const HOP_BUDGET: usize = 1 << 31;
/// The fewest vertices in a tail that a power law is fitted to.
const LEAST_TAIL: u64 = 25;

options! {
    /// Options for [`statistics`].
    pub struct Options {
        /// The most sources that the hop plot searches from. By default it is sampled only where the
        /// exact one would take long.
        samples: usize,
        /// Seeds the drawing of those sources. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The result of [`statistics`]. A distribution lists values, ascending, with how many vertices
/// have each.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The distribution of the number of edges at a vertex, in or out, loops aside.
    pub degrees: Vec<(u64, u64)>,
    /// The power law that fits its tail best, if it has one to speak of.
    pub power_law: Option<PowerLaw>,
    /// At index h, the ordered pairs of different vertices at most h hops apart.
    pub hop_plot: Vec<f64>,
    /// The sources that the hop plot was estimated from; `None` if it is exact.
    pub hop_samples: Option<usize>,
    /// The hops, interpolated, within which 90% of the connected pairs lie.
    pub effective_diameter: f64,
    /// The distribution of the number of triangles at a vertex.
    pub triangle_participation: Vec<(u64, u64)>,
    /// The triangles of the graph.
    pub triangles: u64,
    /// The mean local clustering coefficient.
    pub mean_clustering: f64,
}

/// Degrees from `least_degree` up are as frequent as degree^−`exponent`.
///
/// The exponent has the greatest likelihood, and the least degree the smallest Kolmogorov-Smirnov
/// distance, after Clauset, Shalizi and Newman. That is the best fit, and no test of whether the
/// degrees follow a power law at all.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PowerLaw {
    /// Above 1.
    pub exponent: f64,
    /// Where the tail starts.
    pub least_degree: u64,
}

/// Measures degrees, distances and triangles.
///
/// ```
/// use semigraph_algorithms::statistics::{Options, statistics};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
/// let facts = statistics(&path, &Options::new())?;
/// assert_eq!((facts.degrees, facts.hop_plot), (vec![(1, 2), (2, 1)], vec![0.0, 4.0, 6.0]));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If no samples are allowed, or the monitor cancels.
pub fn statistics(graph: &Graph, options: &Options) -> Result<Statistics> {
    let n = graph.vertex_count();
    let degree = |vertex| {
        let neighbors = graph.neighbors_both_ways(vertex).into_iter().flatten();
        neighbors.filter(|&&other| other != vertex).count() as u64
    };
    let degrees = distribution(threads::tabulate(n, 4096, |vertex| degree(vertex as u32)));
    let affordable = (HOP_BUDGET / (n + graph.arcs().nnz()).max(1)).max(BFS_LANES);
    let samples = options.samples.unwrap_or(affordable);
    require!(samples > 0, "samples", "must be 1 or more");
    let hop_plot = hop_plot(graph, samples, options)?;
    let triangles =
        triangles::triangles(graph, &triangles::Options::new().monitor(options.monitor.clone()))?;
    Ok(Statistics {
        power_law: power_law(&degrees),
        degrees,
        effective_diameter: effective_diameter(&hop_plot),
        hop_plot,
        hop_samples: (samples < n).then_some(samples),
        triangle_participation: distribution(triangles.counts),
        triangles: triangles.total,
        mean_clustering: triangles.clustering.iter().sum::<f64>() / n.max(1) as f64,
    })
}

fn distribution(mut values: Vec<u64>) -> Vec<(u64, u64)> {
    values.sort_unstable();
    values.chunk_by(u64::eq).map(|run| (run[0], run.len() as u64)).collect()
}

fn power_law(degrees: &[(u64, u64)]) -> Option<PowerLaw> {
    let fit = |first: usize| {
        let (tail, least_degree) = (&degrees[first..], degrees[first].0);
        let count: u64 = tail.iter().map(|&(_, count)| count).sum();
        let origin = least_degree as f64 - 0.5;
        let spread: f64 =
            tail.iter().map(|&(degree, count)| count as f64 * (degree as f64 / origin).ln()).sum();
        let (exponent, mut above) = (1.0 + count as f64 / spread, count);
        let gap = |&(degree, own): &(u64, u64)| {
            let seen = [above, above - own].map(|above| above as f64 / count as f64);
            above -= own;
            let fitted =
                [-0.5, 0.5].map(|edge| ((degree as f64 + edge) / origin).powf(1.0 - exponent));
            (seen[0] - fitted[0]).abs().max((seen[1] - fitted[1]).abs())
        };
        let distance = tail.iter().map(gap).fold(0.0, f64::max);
        (least_degree > 0 && count >= LEAST_TAIL && tail.len() >= 5)
            .then_some((distance, PowerLaw { exponent, least_degree }))
    };
    (0..degrees.len()).filter_map(fit).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, law)| law)
}

fn hop_plot(graph: &Graph, samples: usize, options: &Options) -> Result<Vec<f64>> {
    let all: Vec<u32> = graph.vertices().collect();
    let sample = random::sample(&all, samples, options.seed);
    let sources = sample.as_ref().unwrap_or(&all);
    let search = |bfs: &mut MultiSourceBfs, batch: &[u32]| {
        options.monitor.poll()?;
        let (arcs, mut pairs) = ([graph.arcs(), graph.reverse_arcs()], Vec::new());
        bfs.run(Execution::new(), arcs, batch, &mut |_, level| pairs.push(count_pairs(level)));
        Ok::<_, Error>(pairs)
    };
    let batches: Vec<Vec<usize>> =
        threads::try_map_with(sources.chunks(BFS_LANES), MultiSourceBfs::default, search)?;
    let (mut plot, mut within) = (vec![0.0], 0);
    for hops in 1..batches.iter().map(Vec::len).max().unwrap_or(0) {
        within += batches.iter().filter_map(|pairs| pairs.get(hops)).sum::<usize>();
        plot.push(within as f64 * (all.len() as f64 / sources.len() as f64));
    }
    Ok(plot)
}

fn effective_diameter(plot: &[f64]) -> f64 {
    let wanted = 0.9 * plot[plot.len() - 1];
    match plot.partition_point(|&pairs| pairs < wanted) {
        0 => 0.0,
        hops => hops as f64 - (plot[hops] - wanted) / (plot[hops] - plot[hops - 1]),
    }
}

/// The result of [`spectrum`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// The largest singular values of the adjacency matrix, descending.
    pub singular_values: Vec<f64>,
    /// By vertex: the size of its entry in the first left singular vector.
    pub network_values: Vec<f64>,
    /// Whether the iteration met its tolerance.
    pub converged: bool,
}

options! {
    /// Options for [`spectrum`].
    pub struct SpectrumOptions {
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The `count` leading singular values, or as many as there are vertices, and the network values.
///
/// ```
/// use semigraph_algorithms::statistics::{SpectrumOptions, spectrum};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let star = Graph::from_edges(5, Direction::Undirected, (1..5).map(|leaf| (0, leaf)))?;
/// assert!((spectrum(&star, 1, &SpectrumOptions::new())?.singular_values[0] - 2.0).abs() < 1e-9);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `count` is not from 1 to 1,000, or the monitor cancels.
pub fn spectrum(graph: &Graph, count: usize, options: &SpectrumOptions) -> Result<Spectrum> {
    let (n, monitor) = (graph.vertex_count(), &options.monitor);
    require!((1..=1000).contains(&count), "singular_values", "must be from 1 to 1,000");
    if graph.arcs().nnz() == 0 {
        let (singular_values, network_values) = (vec![0.0; count.min(n)], vec![0.0; n]);
        return Ok(Spectrum { singular_values, network_values, converged: true });
    }
    // The lowest eigenvalues of −A Aᵀ
    let operator = |x: &Dense| {
        let mut y = x.premultiplied(graph.reverse_arcs()).premultiplied(graph.arcs());
        y.values.iter_mut().for_each(|value| *value = -*value);
        y
    };
    let pairs = lowest(&operator, n, count.min(n), 1e-4, monitor)?;
    Ok(Spectrum {
        singular_values: pairs.values.iter().map(|value| (-value).max(0.0).sqrt()).collect(),
        network_values: (0..n).map(|vertex| pairs.vectors.row(vertex as u32)[0].abs()).collect(),
        converged: pairs.converged,
    })
}
