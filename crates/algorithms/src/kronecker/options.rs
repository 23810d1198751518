//! The options of a fit.

use super::Initiator;
use crate::builder::options;
use crate::error::{is_probability, require};
use crate::{Graph, Monitor, Result};

const LARGEST_SIZE: usize = 16;

options! {
    /// Options for [`fit`](super::fit()). The default is a 2 × 2 initiator, at an effort that follows
    /// the size of the graph.
    pub struct FitOptions {
        /// Keeps the starting initiator and samples only placements, which gives its likelihood.
        frozen: bool = false,
        /// Whether an undirected edge is one piece of evidence, or two arcs.
        ///
        /// Only the first recovers the initiator of a graph drawn from the model, and only the second
        /// reproduces the published fits of real networks. By default a short trial decides: edges
        /// count once if the model that they then give has about as many paths of two edges as the
        /// graph.
        edges_once: bool,
        /// Runs exactly this many iterations. By default it stops on converging, or after 200.
        iterations: usize,
        /// The proposals in each iteration. The default is 16 for each vertex of the power, and at
        /// least 100,000.
        samples: u64,
        /// The share of proposals that swap two places which differ in a digit or two. The default is
        /// 0.7, and 0 leaves the book's proposals alone.
        digit_swaps: f64 = 0.7,
        /// The share of the other proposals that swap any two vertices; the rest swap the ends of an
        /// edge. The default is 0.6, which the book found to mix best.
        uniform_swaps: f64 = 0.6,
        /// Seeds the sampling. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
    custom {
        size: usize = 2,
        start: Option<Initiator> = None,
    }
}

impl FitOptions {
    /// The rows of the initiator, from 2 to 16. Replaces [`start`](Self::start).
    pub fn size(self, size: usize) -> Self {
        Self { size, start: None, ..self }
    }

    /// Starts from this initiator, with its entries brought within 0.0001 to 0.999.
    pub fn start(self, initiator: Initiator) -> Self {
        Self { size: initiator.size, start: Some(initiator), ..self }
    }

    pub(super) fn check(&self, graph: &Graph) -> Result<()> {
        let fits = (2..=LARGEST_SIZE).contains(&self.size);
        require!(fits, "size", "must be from 2 to {LARGEST_SIZE}");
        require!(self.iterations != Some(0), "iterations", "must be 1 or more");
        require!(self.samples != Some(0), "samples", "must be 1 or more");
        require!(is_probability(self.digit_swaps), "digit_swaps", "must be from 0 to 1");
        require!(is_probability(self.uniform_swaps), "uniform_swaps", "must be from 0 to 1");
        require!(graph.arcs().nnz() > 0, "graph", "has no edges to fit");
        let fits = graph.vertex_count() <= u32::MAX as usize / self.size;
        require!(fits, "size", "is too large for this many vertices");
        let fits = graph.is_directed() || self.start.as_ref().is_none_or(Initiator::is_symmetric);
        require!(fits, "start", "must be symmetric for an undirected graph");
        Ok(())
    }
}
