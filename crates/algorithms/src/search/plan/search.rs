//! Which kernel searches the sources that are not swept, and in how many lanes.

use semigraph_sparse::internal::{GROUP, threads};
use semigraph_sparse::lanes::LANES;

use super::{Goal, Plan, Problem, Strategy};
use crate::Result;
use crate::run::Batches;
use crate::search::batching::{Batching, with_balls};
use crate::search::components::Components;
use crate::search::dag::Trees;
use crate::search::found::WORDS;
use crate::search::kernel::Kernel;
use crate::search::reduction::{Quotient, Reduced};
use crate::search::stages::stages;
use crate::search::tuning::Technique;

/// Batches narrow until a workspace takes about this much, which is 650,000 rows of 64 lanes.
const WORKSPACE_BYTES: usize = 640 << 20;
/// A workspace that cannot take more than this needs no trial to tell whether it fits.
const SMALL_WORKSPACE: usize = 64 << 20;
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

        let is_few = is_by_levels && sources.len() <= GROUP && tuning.lanes.is_none();
        let mut batching = self.batching(&kernel, sources, if is_few { GROUP } else { widest })?;
        let mut has_trees = self.search.has_values();
        let is_large = self.workspace(size, widest) > SMALL_WORKSPACE;
        // A trial of a few sources would take as long as the run.
        if !is_few && self.needs_trial(&kernel, sources.len(), is_large) {
            let dag = self.choose_by_trial(&mut kernel, sources, &batching)?;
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

    /// The search in order of distance.
    pub(super) fn closure(&self, sources: &[u32]) -> Kernel {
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

    /// About how many bytes a thread takes for batches of so many `lanes`.
    fn workspace(&self, size: Size, lanes: usize) -> usize {
        let (pass, Reduced { graph, weights, .. }) = (self.pass, &self.reduced);
        // Lanes share links, so a quarter of the lanes still need about half.
        let links = size.links * (lanes * size.lanes).isqrt() / size.lanes;
        let costs = if pass.factors.rate.is_some() { 8 } else { 0 };
        let lane = costs + if pass.factors.are_ones() { 16 } else { 24 };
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
