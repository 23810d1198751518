//! The line graph, in which a step leads from the midpoint of one street to that of the next.

use semigraph_sparse::internal::memory;

use super::Streets;
use crate::Graph;
use crate::algorithms::centrality::{Options, Scores};
use crate::algorithms::{Error, Merge, Result};
use crate::measures::Searched;

/// About what a step takes while the graph is built.
type StepBytes = [u8; 64];

impl Streets {
    /// The scores of the streets of a `graph`, under a measure of vertices.
    pub fn scores(&self, graph: &Graph, measure: Searched, options: &Options) -> Result<Scores> {
        measure(&self.line_graph(graph)?, options).map_err(|error| match error {
            Error::InvalidLength { from, .. } => self.invalid_length(from as usize),
            other => other,
        })
    }

    /// It takes its direction from the `graph` that the streets are edges of, and whether it has weights.
    pub(super) fn line_graph(&self, graph: &Graph) -> Result<Graph> {
        self.check_lengths()?;
        let mut arriving = vec![Vec::new(); graph.vertex_count()];
        let mut leaving = arriving.clone();
        for (street, (&[first, last], ways)) in (0..).zip(self.junctions.iter().zip(&self.ways)) {
            for (is_open, from, to) in [(ways[0], first, last), (ways[1], last, first)] {
                if is_open || !graph.is_directed() {
                    leaving[from as usize].push(street);
                    arriving[to as usize].push(street);
                }
            }
        }
        let junctions = || arriving.iter().zip(&leaving);
        memory::check::<StepBytes>(junctions().map(|(a, b)| (a.len() * b.len()) as u128).sum())?;

        let mut steps: Vec<(u32, u32, f64)> = Vec::new();
        for (arriving, leaving) in junctions() {
            for &from in arriving {
                let length =
                    |to: u32| self.lengths[from as usize].midpoint(self.lengths[to as usize]);
                let is_step = |&&to: &&u32| from < to || (from > to && graph.is_directed());
                steps.extend(leaving.iter().filter(is_step).map(|&to| (from, to, length(to))));
            }
        }
        let lines =
            Graph::from_weighted_edges(self.lengths.len(), graph.direction(), steps, Merge::Min)?;
        Ok(if graph.is_weighted() { lines } else { lines.without_weights() })
    }
}
