//! PageRank by the power method: r = d Aᵀ (r ./ out) + what the sinks and the jumps spread.
//!
//! Sinks matter to the others only by their sum, so where they are many they wait for the last
//! iteration. An undirected graph has real eigenvalues, so where it converges slowly the iteration
//! takes on the momentum of Chebyshev's method.
//!
//! An iteration is one SpMV, in O(m). After Page, Brin, Motwani and Winograd (1999).

use semigraph_sparse::internal::threads;

use super::power_iteration::PowerIteration;
use crate::builder::options;
use crate::error::{is_amount, is_probability, require};
use crate::{Graph, Monitor, Result};

/// Sinks are set aside where more than one vertex in 4 is one, and there are fewer than 16 arcs for
/// each. That copies the other arcs, which takes as long as ten iterations.
const VERTICES_PER_SINK: usize = 4;
const ARCS_PER_SINK: usize = 16;
/// The rate of convergence is judged after this many iterations.
const SETTLING: usize = 4;

options! {
    /// Options for [`pagerank`].
    pub struct PageRankOptions {
        /// The probability of following an edge rather than jumping. The default is 0.85.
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
        personalization: Option<Vec<f64>> = None,
    }
}

impl PageRankOptions {
    /// How likely a jump is to land on each vertex, in any unit. By default all are alike.
    #[doc(alias = "teleport")]
    #[doc(alias = "personalize")]
    pub fn personalization(self, weights: impl IntoIterator<Item = f64>) -> Self {
        Self { personalization: Some(weights.into_iter().collect()), ..self }
    }

    /// The teleport vector: the probability that a jump lands on each vertex.
    fn teleport(&self, graph: &Graph) -> Result<Vec<f64>> {
        let n = graph.vertex_count();
        let Some(weights) = &self.personalization else { return Ok(vec![1.0 / n as f64; n]) };
        let name = "personalization";
        graph.check_vertex_values(name, weights, is_amount, "finite and not negative")?;
        let total: f64 = weights.iter().sum();
        require!(total > 0.0 && total.is_finite(), name, "must have a positive, finite sum");
        Ok(weights.iter().map(|weight| weight / total).collect())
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
    require!(is_probability(damping), "damping", "must be from 0 to 1, not {damping}");
    require!(tolerance >= 0.0, "tolerance", "must be 0 or more, not {tolerance}");
    let graph = &*graph.checked_strengths()?;
    // From inside the pool, no iteration has to wake a thread.
    threads::in_pool(|| iterate(graph, options))
}

fn iterate(graph: &Graph, options: &PageRankOptions) -> Result<PageRank> {
    let n = graph.vertex_count();
    let power = PowerIteration::new(graph, options.damping, options.teleport(graph)?)?;
    let mut iterations = Iterations { graph, options, done: 0 };
    let sinks = power.sink_count();
    let are_many = sinks * VERTICES_PER_SINK > n && sinks * ARCS_PER_SINK > graph.arcs().nnz();
    let sinks_wait = options.accelerate && options.iterations > 1 && are_many;
    let start =
        if sinks_wait { iterations.without_sinks(&power)? } else { vec![1.0 / n as f64; n] };
    let (mut scores, converged) = match n {
        0 => (start, true),
        _ => iterations.converge(&power, start, options.iterations)?,
    };
    // Momentum may overshoot a score of 0, and cutting that off adds a little to the sum.
    let total: f64 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
    Ok(PageRank { scores, iterations: iterations.done, converged })
}

struct Iterations<'a> {
    graph: &'a Graph,
    options: &'a PageRankOptions,
    done: usize,
}

impl Iterations<'_> {
    /// The scores of the vertices that are no sinks, with the remainder spread evenly over the sinks.
    fn without_sinks(&mut self, power: &PowerIteration) -> Result<Vec<f64>> {
        let (n, non_sinks) = (self.graph.vertex_count(), power.non_sinks());
        let start = vec![1.0 / n as f64; non_sinks.len()];
        let (scores, _) =
            self.converge(&power.among(&non_sinks)?, start, self.options.iterations - 1)?;
        let remainder = (1.0 - scores.iter().sum::<f64>()).max(0.0);
        let mut all = vec![remainder / (n - non_sinks.len()) as f64; n];
        non_sinks.iter().zip(scores).for_each(|(&vertex, score)| all[vertex as usize] = score);
        Ok(all)
    }

    /// Goes on up to iteration `last`, and says whether the scores met the tolerance.
    fn converge(
        &mut self,
        power: &PowerIteration,
        start: Vec<f64>,
        last: usize,
    ) -> Result<(Vec<f64>, bool)> {
        let PageRankOptions { damping, tolerance, accelerate, .. } = *self.options;
        let takes_momentum =
            accelerate && !self.graph.is_directed() && tolerance > 0.0 && damping < 1.0;
        // The rate of convergence under momentum, where the second eigenvalue is as large as can be.
        let rate = damping / (1.0 + (1.0 - damping * damping).sqrt());
        let (mut scores, mut last_change, mut momentum) = (power.start(start), f64::INFINITY, 0.0);
        while self.done < last {
            self.options.monitor.report(self.done as u64, self.options.iterations as u64)?;
            let change = power.step(&mut scores, momentum)?;
            self.done += 1;
            if change < tolerance {
                return Ok((scores.values, true));
            }
            let is_slow = self.done > SETTLING && change > rate * last_change;
            if takes_momentum && is_slow {
                momentum = rate * rate;
            }
            last_change = change;
        }
        Ok((scores.values, false))
    }
}
