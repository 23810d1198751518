//! PageRank by the power method: r = d Aᵀ (r ./ out) + what the sinks and the jumps spread.
//!
//! Sinks matter to the others only by their sum, so where they are many they wait for the last
//! iteration. An undirected graph has real eigenvalues, so where it converges slowly the iteration
//! takes on the momentum of Chebyshev's method.

use super::options::check_vertex_values;
use super::surfer::{Scores, Surfer};
use crate::builder::options;
use crate::{Error, Graph, Monitor, Result};

/// Sinks are set aside if one vertex in this many is one.
const MANY_SINKS: usize = 4;

options! {
    /// Options for [`pagerank`].
    pub struct PageRankOptions {
        /// The chance of following an edge rather than jumping. The default is 0.85.
        damping: f64 = 0.85,
        /// Stops once an iteration changes the scores by less than this in all, 10⁻¹⁰ by default.
        /// With 0 it runs every iteration of the plain power method.
        tolerance: f64 = 1e-10,
        /// Whether to reach the tolerance by shortcuts, as is the default. Without them it stops at
        /// the very iterate that other tools' power method does.
        accelerate: bool = true,
        /// The most iterations. The default is 1,000.
        iterations: usize = 1000,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
    custom {
        personalization: Option<Vec<f64>>,
    }
}

impl PageRankOptions {
    /// How likely a jump is to land on each vertex, in any unit. By default all are alike.
    pub fn personalization(self, weights: impl IntoIterator<Item = f64>) -> Self {
        Self { personalization: Some(weights.into_iter().collect()), ..self }
    }

    /// The chance that a jump lands on each vertex.
    fn landing(&self, graph: &Graph) -> Result<Vec<f64>> {
        let n = graph.vertex_count();
        let Some(weights) = &self.personalization else { return Ok(vec![1.0 / n as f64; n]) };
        check_vertex_values(
            graph,
            "personalization",
            weights,
            (f64::MAX, "finite and not negative"),
        )?;
        match weights.iter().sum::<f64>() {
            total if total > 0.0 && total.is_finite() => {
                Ok(weights.iter().map(|weight| weight / total).collect())
            }
            _ => Err(Error::option("personalization", "must have a positive, finite sum")),
        }
    }
}

/// The result of [`pagerank`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PageRank {
    /// By vertex. They sum to 1.
    pub scores: Vec<f64>,
    /// The iterations that were run.
    pub iterations: usize,
    /// Whether the tolerance was met.
    pub converged: bool,
}

/// Where a random surfer spends its time. Weights are strengths; from a sink it always jumps.
///
/// ```
/// use semigraph_algorithms::centrality::{PageRankOptions, pagerank};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(3, Direction::Directed, [(0, 2), (1, 2)])?;
/// let scores = pagerank(&graph, &PageRankOptions::new())?.scores;
/// assert!(scores[2] > 0.5);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is negative or not finite, an option is out of range, or the monitor cancels.
pub fn pagerank(graph: &Graph, options: &PageRankOptions) -> Result<PageRank> {
    let PageRankOptions { damping, tolerance, .. } = *options;
    if !(0.0..=1.0).contains(&damping) {
        return Err(Error::option("damping", format!("must be from 0 to 1, not {damping}")));
    }
    if tolerance.is_nan() || tolerance < 0.0 {
        return Err(Error::option("tolerance", format!("must be 0 or more, not {tolerance}")));
    }
    graph.check_strengths()?;
    // From inside the pool, no iteration has to wake a thread.
    rayon::scope(|_| iterate(graph, options))
}

fn iterate(graph: &Graph, options: &PageRankOptions) -> Result<PageRank> {
    let PageRankOptions { damping, tolerance, .. } = *options;
    let (n, whole) = (graph.vertex_count(), Surfer::new(graph, damping, options.landing(graph)?)?);
    let (mut scores, mut iterations) = (whole.start(vec![1.0 / n as f64; n]), 0);
    let mut converge = |surfer: &Surfer, scores: &mut Scores, most: usize| -> Result<bool> {
        let (mut last_change, mut momentum) = (f64::INFINITY, 0.0);
        // What momentum makes of the slowest rate that there can be.
        let rate = damping / (1.0 + (1.0 - damping * damping).sqrt());
        while iterations < most {
            options.monitor.report(iterations as u64, options.iterations as u64)?;
            let change = surfer.step(scores, momentum)?;
            iterations += 1;
            if change < tolerance {
                return Ok(true);
            }
            if !graph.is_directed()
                && options.accelerate
                && tolerance > 0.0
                && damping < 1.0
                && iterations > 4
                && change > rate * last_change
            {
                momentum = rate * rate;
            }
            last_change = change;
        }
        Ok(false)
    };

    let senders = whole.senders();
    if options.accelerate && (n - senders.len()) * MANY_SINKS > n && options.iterations > 1 {
        let inner = whole.among(&senders)?;
        let mut inner_scores = inner.start(vec![1.0 / n as f64; senders.len()]);
        converge(&inner, &mut inner_scores, options.iterations - 1)?;
        let mut all = vec![
            (1.0 - inner_scores.values.iter().sum::<f64>()).max(0.0)
                / (n - senders.len()) as f64;
            n
        ];
        senders
            .iter()
            .zip(inner_scores.values)
            .for_each(|(&vertex, score)| all[vertex as usize] = score);
        scores = whole.start(all);
    }
    let converged = n == 0 || converge(&whole, &mut scores, options.iterations)?;
    // Momentum may overshoot a score of 0, and cutting that off adds a little to the sum.
    let total: f64 = scores.values.iter().sum();
    Ok(PageRank {
        scores: scores.values.into_iter().map(|score| score / total).collect(),
        iterations,
        converged,
    })
}
