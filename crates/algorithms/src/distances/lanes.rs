//! The distances from a batch of sources, summarised.

use crate::traversal::lanes::{LaneSet, MultiSourceBfs as BitSearch};
use semigraph_sparse::internal::{Arcs, Closure, Execution};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use crate::centrality::engine::{Allowances, MinPlus, Values};
use crate::{Graph, Result};

/// A graph in the form in which it is searched.
pub(super) struct Searched<'a> {
    graph: &'a Graph,
    lengths: Option<MinPlus>,
}

#[derive(Default)]
pub(super) struct Workspace {
    bfs: BitSearch<8>,
    whole: Closure<u32>,
    real: Closure<f64>,
}

pub(super) struct Summary {
    /// By source: the greatest distance to a vertex that it reaches.
    pub(super) farthest: Vec<f64>,
    /// Of 1 / distance, over all sources and the other vertices.
    pub(super) inverse_sum: f64,
}

impl<'a> Searched<'a> {
    pub(super) fn new(graph: &'a Graph, lengths: Option<&[f64]>) -> Self {
        let min_plus = |it| MinPlus::new(graph.arcs(), it, f64::INFINITY, Allowances::None, 0.0);
        Self { graph, lengths: lengths.map(min_plus) }
    }

    /// The most sources in a batch.
    pub(super) fn lanes(&self) -> usize {
        if self.lengths.is_some() { LANES } else { 512 }
    }

    pub(super) fn run(&self, sources: &[u32], workspace: &mut Workspace) -> Result<Summary> {
        let mut summary = Summary { farthest: vec![0.0; sources.len()], inverse_sum: 0.0 };
        match &self.lengths {
            None => self.by_levels(sources, &mut workspace.bfs, &mut summary),
            Some(MinPlus::Whole(it)) => {
                self.by_lengths(it, sources, &mut workspace.whole, &mut summary)?
            }
            Some(MinPlus::Real(it)) => {
                self.by_lengths(it, sources, &mut workspace.real, &mut summary)?
            }
        }
        Ok(summary)
    }

    fn by_levels(&self, sources: &[u32], bfs: &mut BitSearch<8>, summary: &mut Summary) {
        let (arcs, reverse) = (self.graph.arcs(), self.graph.reverse_arcs());
        bfs.run(Execution::new(), [arcs, reverse], sources, &mut |level, found| {
            let (mut active, mut pairs) = (LaneSet::EMPTY, 0);
            for &(_, lanes) in found.iter().filter(|_| level > 0) {
                (active, pairs) = (active.or(lanes), pairs + lanes.len());
            }
            active.iter().for_each(|lane| summary.farthest[lane] = level.into());
            summary.inverse_sum += pairs as f64 / f64::from(level.max(1));
        });
    }

    fn by_lengths<T: PathValue + Into<f64>, A: StrictlyMonotone<T>>(
        &self,
        Values { algebra, values, .. }: &Values<T, A>,
        sources: &[u32],
        closure: &mut Closure<T>,
        summary: &mut Summary,
    ) -> Result<()> {
        closure.run(
            Execution::new(),
            &Arcs::new(self.graph.arcs(), values, &**algebra),
            sources,
        )?;
        let (unreached, mut inverses) = (algebra.zero(), [0.0; LANES]);
        for (_, row) in closure.reached() {
            for ((&value, farthest), inverse) in
                row.iter().zip(&mut summary.farthest).zip(&mut inverses)
            {
                let distance = if value == unreached { 0.0 } else { value.into() };
                *farthest = if distance > *farthest { distance } else { *farthest };
                *inverse += if distance > 0.0 { 1.0 / distance } else { 0.0 };
            }
        }
        summary.inverse_sum = inverses.iter().sum();
        Ok(())
    }
}
