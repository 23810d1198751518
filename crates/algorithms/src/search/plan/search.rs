//! Which kernel searches the sources that are not swept, and in how many lanes.

use semigraph_sparse::internal::{GROUP, threads};
use semigraph_sparse::lanes::LANES;

use super::{Goal, Plan, Problem, Strategy};
use crate::Result;
use crate::run::Batches;
use crate::search::batching::{Batching, with_balls};
use crate::search::components::Components;
use crate::search::dag::{Dag, Sinks, Trees};
use crate::search::found::WORDS;
use crate::search::kernel::Kernel;
use crate::search::reduction::{Quotient, Reduced};
use crate::search::stages::stages;
use crate::search::tuning::{Technique, Tuning};

/// Levels that visit a vertex more often than this may lose to the order of distance. Small worlds
/// have 0.7 to 2.2 visits (Gowalla, Gnutella), and cubic and square lattices 7.5 and 9.4.
const MOST_VISITS: f64 = 3.5;
/// The same in a directed graph, which that order takes in stages. Citations have about 3.
const MOST_DIRECTED_VISITS: f64 = 2.5;
/// Sinks are taken apart if that saves one link in so many. On p2p-Gnutella31 it saves one in three.
const LEAST_SAVING: usize = 6;
/// Batches narrow until a workspace takes about this much, which is 650,000 rows of 64 lanes.
const WORKSPACE_BYTES: usize = 640 << 20;
/// A workspace that cannot take more than this needs no trial to tell whether it fits.
const SMALL_WORKSPACE: usize = 64 << 20;
/// A trial would add a tenth or more to a run of so many batches, and in a small world decide little.
const FEW_BATCHES: usize = 8;
/// For distances, twins are merged from four batches of sources on, or an eighth of the vertices.
const SOURCES_FOR_TWINS: usize = 4 * 64 * WORDS;

impl Problem<'_> {
    pub(super) fn search_for_distances(&self, sources: &[u32]) -> Result<Plan> {
        let (search, rules, graph) = (self.search, self.search.rules, &*self.reduced.graph);
        let n = graph.vertex_count();
        if search.has_values() {
            let kernel = self.closure(sources);
            let lanes = self.resources.lanes(usize::MAX, |lanes| 8 * lanes * n);
            let batching = self.batching(&kernel, sources, lanes)?;
            let strategy = Strategy::Search { kernel, twins: None };
            return Ok(Plan { strategy, batching, has_trees: false, bytes: 8 * lanes * n });
        }
        let may_merge = self.goal == Goal::SummedDistances && rules.merges_twins_for_distances;
        let pays = sources.len() > SOURCES_FOR_TWINS.min(n / 8);
        let merges = may_merge && search.tuning().takes(Technique::Twins, pays);
        let twins = merges.then(|| Quotient::of_sources(graph, sources)).transpose()?.map(Box::new);
        let (mut graph, mut sources) = (graph, sources.to_vec());
        if let Some(Quotient { graph: quotient, weights, .. }) = twins.as_deref() {
            // Classes of one source come first, since a batch of only those counts quickest.
            let weighs = |class: &u32| weights.targets[*class as usize];
            sources = quotient.vertices().filter(|class| weighs(class) == 1.0).collect();
            sources.extend(quotient.vertices().filter(|class| weighs(class) > 1.0));
            graph = quotient;
        }
        // Only in a long component does it matter which sources share a batch.
        let mut batches = Batches { sources, lanes: 64 * WORDS };
        if batches.iter().len() > 1 {
            let components = Components::new(graph, rules);
            let in_long: Vec<_> =
                batches.sources.extract_if(.., |v| components.is_long(*v)).collect();
            batches = with_balls(batches, graph, None, &in_long);
        }
        // Three sets of lanes for each vertex, of 64 bytes each, and their lists.
        let bytes = 224 * graph.vertex_count();
        let strategy = Strategy::Search { kernel: Kernel::levels(self.radius()), twins };
        Ok(Plan { strategy, batching: batches.into(), has_trees: false, bytes })
    }

    pub(super) fn search_for_paths(&self, sources: &[u32]) -> Result<Plan> {
        let (graph, tuning) = (&*self.reduced.graph, self.search.tuning());
        let (n, arcs) = (graph.vertex_count(), graph.arcs().nnz());
        let lanes = |limit, bytes: &dyn Fn(usize) -> usize| {
            tuning.lanes.unwrap_or_else(|| self.resources.lanes(limit, bytes))
        };
        let widest = lanes(usize::MAX, &|lanes| 8 * lanes * n);
        let mut size = Size { rows: n, links: arcs, lanes: widest };
        let is_by_levels = !self.search.has_values() && !tuning.forces(Technique::DistanceOrder);
        let mut kernel =
            if is_by_levels { Kernel::levels(self.radius()) } else { self.closure(sources) };

        // A trial of a few sources would take as long as the run.
        let may_skip_trial = is_by_levels && tuning.lanes.is_none();
        let is_few = may_skip_trial && sources.len() <= GROUP;
        let is_small_sample = || {
            sources.len() <= FEW_BATCHES * LANES
                && self.workspace(size, widest) > SMALL_WORKSPACE
                && Components::are_mostly_short(graph)
        };
        let mut batching = self.batching(&kernel, sources, if is_few { GROUP } else { widest })?;
        let mut has_trees = self.search.has_values();
        let skips_trial = is_few || (may_skip_trial && is_small_sample());
        if !skips_trial && (is_by_levels || self.workspace(size, widest) > SMALL_WORKSPACE) {
            let mut dag = self.trial(&kernel, &batching)?;
            let most = if graph.is_directed() { MOST_DIRECTED_VISITS } else { MOST_VISITS };
            let may_lose = is_by_levels && dag.visits_per_vertex() > most;
            if may_lose && tuning.allows(Technique::DistanceOrder) {
                // It wins on long graphs and on those with few cycles, but not where lanes fall out
                // of step for being unalike.
                let rival = self.closure(sources);
                let other = self.trial(&rival, &batching)?;
                if other.cost() < dag.cost() {
                    (kernel, dag) = (rival, other);
                }
            }
            if let Kernel::Levels { sinks, .. } = &mut kernel {
                *sinks = self.sinks(&dag);
            }
            (size.rows, size.links) = (dag.vertices.len(), dag.links.end);
            has_trees = has_trees || Trees::are_common(dag);
        }
        if let Kernel::Closure { stages, .. } = &kernel {
            tuning.record(Technique::DistanceOrder, (!self.search.has_values()).into());
            tuning.record(Technique::Stages, (!stages.is_empty()).into());
        }

        let fitting = lanes(WORKSPACE_BYTES, &|lanes| self.workspace(size, lanes));
        if fitting < batching.batches.lanes {
            batching = self.batching(&kernel, sources, fitting)?;
        }
        let Batches { sources, lanes } = &mut batching.batches;
        if self.goal == Goal::HalfOfPaths {
            // Peripheral vertices go first. Once they are no longer targets, few paths pass through
            // them, and they are trimmed from the later DAGs.
            let full = sources.len() / *lanes * *lanes;
            sources[..full].reverse();
        }
        let (strategy, bytes) =
            (Strategy::Search { kernel, twins: None }, self.workspace(size, *lanes));
        Ok(Plan { strategy, batching, has_trees, bytes })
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

    /// The search in order of distance.
    fn closure(&self, sources: &[u32]) -> Kernel {
        let (Reduced { graph, origins, .. }, tuning) = (&self.reduced, self.search.tuning());
        // Preparing takes the whole graph, which sources in small blocks would not repay.
        let work: usize = sources.iter().map(|&source| self.reduced.block_size(source)).sum();
        let searches = work / (graph.vertex_count() + graph.arcs().nnz()).max(1);
        let metric = || self.search.metric(graph, origins.as_deref(), self.radius(), searches);
        let is_staged = tuning.wants(Technique::Stages, searches > LANES);
        let (metric, stages) =
            threads::join(metric, || if is_staged { stages(graph) } else { Vec::new() });
        Kernel::Closure { metric, stages }
    }

    fn batching(&self, kernel: &Kernel, sources: &[u32], lanes: usize) -> Result<Batching> {
        let costs = match kernel {
            Kernel::Closure { metric, .. } if self.search.has_values() => Some(metric.costs()),
            _ => None,
        };
        Batching::new(
            &self.reduced,
            costs.as_deref(),
            self.radius(),
            sources,
            lanes,
            self.search.tuning(),
        )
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

    /// About how many bytes a thread takes for batches of so many `lanes`.
    fn workspace(&self, size: Size, lanes: usize) -> usize {
        let (pass, Reduced { graph, weights, .. }) = (self.pass, &self.reduced);
        // Lanes share links, so a quarter of the lanes still need about half.
        let links = size.links * (lanes * size.lanes).isqrt() / size.lanes;
        let lane = if pass.factors.are_ones() { 16 } else { 24 };
        let vertex = 48 + 8 * weights.sources.columns + 16 * pass.inner.len();
        lane * size.rows * lanes + 16 * links + vertex * graph.vertex_count()
    }
}

/// The size of a typical DAG.
#[derive(Clone, Copy)]
struct Size {
    rows: usize,
    links: usize,
    lanes: usize,
}
