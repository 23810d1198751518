//! Putting sources that see the graph alike into one batch. Their lanes then reach most vertices at
//! the same moment, and one operation on a row serves them all.

mod balls;
mod bisection;
mod landmarks;

use rand::seq::SliceRandom;
use semigraph_sparse::internal::GROUP;

pub(super) use self::balls::by_region;
pub(crate) use self::balls::with_balls;
use self::landmarks::{by_landmarks, least_batches};
use super::components::Components;
use super::kernel::Kernel;
use super::min_plus::{self, Allowance};
use super::reduction::Reduced;
use super::tuning::{Technique, Tuning};
use crate::run::Batches;
use crate::{Result, random};

pub(super) struct Batching {
    pub(super) batches: Batches,
    /// By vertex: its mean distance to the landmarks of its block, or 0. Empty if there are none.
    remoteness: Vec<f32>,
}

impl Batching {
    /// For searches up to a `radius`, where each arc has its one of the `costs`, or else counts 1.
    pub(super) fn new(
        reduced: &Reduced<'_>,
        costs: Option<&[f64]>,
        radius: f64,
        sources: &[u32],
        lanes: usize,
        tuning: &Tuning,
    ) -> Result<Self> {
        let (graph, mut batches) = (&*reduced.graph, Batches { sources: sources.to_vec(), lanes });
        if sources.len() <= GROUP.min(lanes) {
            return Ok(batches.into());
        }
        if !tuning.takes(Technique::Neighbors, true) {
            batches.sources.shuffle(&mut random::stream(0, 0));
            return Ok(batches.into());
        }
        // A graph that was worth pruning is a small world. Under a radius no other is likely to be.
        let is_short = || radius.is_infinite() && Components::are_mostly_short(graph);
        let pays = sources.len() >= least_batches(costs.is_some()) * lanes
            && (reduced.is_pruned() || is_short());
        // A search by levels stops all its lanes at once, so none may be late.
        let applies = costs.is_some() || radius.is_infinite();
        if applies && tuning.wants(Technique::Landmarks, pays) {
            let against = costs.map_or(Kernel::levels(radius), |costs| {
                let (arcs, costs) = (graph.reverse_arcs(), graph.reversed_values(costs));
                let metric = min_plus::metric(
                    arcs,
                    &costs,
                    radius,
                    &|| radius,
                    Allowance::None,
                    &Tuning::default(),
                );
                Kernel::Closure { metric, stages: Vec::new() }
            });
            let (Self { batches, remoteness }, others) =
                by_landmarks(reduced, &against, sources, lanes, tuning)?;
            return Ok(Self { batches: with_balls(batches, graph, costs, &others), remoteness });
        }
        let batches = match costs {
            Some(costs) if radius.is_finite() && tuning.takes(Technique::Regions, true) => {
                by_region(graph, costs, sources, lanes)
            }
            _ => with_balls(Batches::empty(lanes), graph, costs, sources),
        };
        // A ball of a small world is as wide as the graph. So its lanes keep step, with equal delays.
        let remoteness = vec![1.0; if reduced.is_pruned() { graph.vertex_count() } else { 0 }];
        Ok(Self { batches, remoteness })
    }

    /// How late each source of a batch sets out. That changes no path, and lets one that is near to
    /// everything move in step with the others. Empty for a ball that is narrow.
    pub(super) fn delays(&self, batch: &[u32]) -> Vec<f32> {
        let own = || batch.iter().filter_map(|&source| self.remoteness.get(source as usize));
        let most = own().copied().fold(0.0, f32::max);
        own().filter(|_| most > 0.0).map(|remoteness| most - remoteness).collect()
    }
}

impl From<Batches> for Batching {
    fn from(batches: Batches) -> Self {
        Self { batches, remoteness: Vec::new() }
    }
}
