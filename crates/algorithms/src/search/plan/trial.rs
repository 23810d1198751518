//! Searching one batch ahead of the run, to choose a kernel and to see how large its DAGs are.

use semigraph_sparse::lanes::LANES;

use super::Problem;
use crate::Result;
use crate::search::batching::Batching;
use crate::search::components::Components;
use crate::search::dag::{Dag, Sinks};
use crate::search::kernel::Kernel;
use crate::search::tuning::{Technique, Tuning};

/// A trial would add a tenth or more to a run of so many batches, and in a small world decide little.
const FEW_BATCHES: usize = 8;
/// Levels that visit a vertex more often than this may lose to the order of distance. Small worlds
/// have 0.7 to 2.2 visits (Gowalla, Gnutella), and cubic and square lattices 7.5 and 9.4.
const MOST_VISITS: f64 = 3.5;
/// The same in a directed graph, which that order takes in stages. Citations have about 3.
const MOST_DIRECTED_VISITS: f64 = 2.5;
/// Sinks are taken apart if that saves one link in so many. On p2p-Gnutella31 it saves one in three.
const LEAST_SAVING: usize = 6;

impl Problem<'_> {
    /// For a run from so many `sources`, whose workspace may be large enough to need narrowing.
    pub(super) fn needs_trial(&self, kernel: &Kernel, sources: usize, is_large: bool) -> bool {
        if !kernel.is_by_levels() {
            return is_large;
        }
        let is_small_sample = is_large && sources <= FEW_BATCHES * LANES;
        !(is_small_sample && Components::are_mostly_short(&self.reduced.graph))
    }

    /// Changes `kernel` if a trial shows a better one, and gives the DAG of that trial.
    pub(super) fn choose_by_trial(
        &self,
        kernel: &mut Kernel,
        sources: &[u32],
        batching: &Batching,
    ) -> Result<Dag> {
        let mut dag = self.trial(kernel, batching)?;
        let most =
            if self.reduced.graph.is_directed() { MOST_DIRECTED_VISITS } else { MOST_VISITS };
        let may_lose = kernel.is_by_levels() && dag.visits_per_vertex() > most;
        if may_lose && self.search.tuning().allows(Technique::DistanceOrder) {
            // It wins on long graphs and on those with few cycles, but not where lanes fall out of
            // step for being unalike.
            let rival = self.closure(sources);
            let other = self.trial(&rival, batching)?;
            if other.cost() < dag.cost() {
                (*kernel, dag) = (rival, other);
            }
        }
        if let Kernel::Levels { sinks, .. } = kernel {
            *sinks = self.sinks(&dag);
        }
        Ok(dag)
    }

    /// The DAG of the middle batch of the largest block. In a directed graph many sources may reach
    /// little, so only those that reach a landmark count, if any do.
    fn trial(
        &self,
        kernel: &Kernel,
        batching @ Batching { batches, .. }: &Batching,
    ) -> Result<Dag> {
        let size =
            |batch: &[u32]| (self.reduced.block_size(batch[0]), !batching.delays(batch).is_empty());
        let largest = batches.iter().map(size).max();
        let own: Vec<_> = batches.iter().filter(|batch| Some(size(batch)) == largest).collect();
        // No worker has started, so all threads are idle. What a trial does is not recorded.
        let mut dag = Dag { splits_levels: true, ..Dag::default() };
        let batch = own.get(own.len() / 2).copied().unwrap_or_default();
        kernel.dags(&self.reduced.graph, &Tuning::default())(
            batch,
            &batching.delays(batch),
            &mut dag,
        )?;
        Ok(dag)
    }

    /// The sinks of the block that a `trial` has searched, if they are better taken apart.
    fn sinks(&self, trial: &Dag) -> Option<Sinks> {
        let (graph, tuning) = (&*self.reduced.graph, self.search.tuning());
        if !(graph.is_directed() && self.radius().is_infinite() && self.pass.factors.are_ones()) {
            return None;
        }
        let is_sink = |vertex: u32| graph.neighbors(vertex).is_empty();
        let links = trial.links.as_slice().iter().filter(|link| is_sink(link.row)).count();
        let sinks = trial.vertices.iter().copied().filter(|&vertex| is_sink(vertex));
        let arcs: usize = sinks.map(|sink| graph.in_neighbors(sink).len()).sum();
        // A DAG with sinks is not trimmed. Only one whose twins are merged has them all at its end.
        let is_target = |&vertex: &u32| self.reduced.weights.targets[vertex as usize] > 0.0;
        let pays = links.saturating_sub(arcs) * LEAST_SAVING > trial.links.end
            && self.reduced.is_split()
            && trial.vertices.iter().all(is_target);
        let block = self.reduced.block_of(*trial.vertices.first()?);
        let sinks = tuning.wants(Technique::Sinks, pays).then(|| Sinks::new(graph, block))?;
        sinks.inspect(|_| tuning.record(Technique::Sinks, 1))
    }
}
