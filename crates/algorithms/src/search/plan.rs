//! Choosing how each part of a graph is searched, and in which batches.
//!
//! The choice rests on the graph alone, so that the bits do too. The one exception is a batch that
//! would not fit in memory, which narrows.

use std::ops::Range;
use std::sync::Arc;

use rand::seq::SliceRandom;
use semigraph_sparse::internal::GROUP;
use semigraph_sparse::lanes::LANES;

use super::batching::{by_landmarks, by_region, with_balls};
use super::components::{Components, LEAST_LONG};
use super::dag::Dag;
use super::dijkstra;
use super::found::WORDS;
use super::hierarchy::{Elimination, Factors};
use super::input::Search;
use super::kernel::Kernel;
use super::metric::Metric;
use super::min_plus;
use super::reduction::{Quotient, Reduced};
use super::tuning::{Technique, Tuning};
use super::weights::{Pass, least_positive};
use crate::run::{Batches, Resources};
use crate::{Graph, Result, random};

/// Only a block with this share of the work is tried for a hierarchy, so at most 16 are.
const LARGE_BLOCK: f64 = 1.0 / 16.0;
/// An elimination may take a step for each arc and so many sources, which is about what searching
/// from them in lanes would take.
const SOURCES_PER_STEP: usize = 32;
/// A hierarchy with more arcs than this for each of the graph's counts paths slower than a search.
/// That of the US power grid has 1.9, and those of Wuhan's and Aleppo's streets have 2.4 and 3.0.
const MOST_FILL: usize = 8;
/// Levels that visit a vertex more often than this may lose to the order of distance. Small worlds
/// have 0.7 to 2.2 visits (Gowalla, Gnutella), and cubic and square lattices 7.5 and 9.4.
const MOST_VISITS: f64 = 3.5;
/// Batches narrow until a workspace takes about this much, which is 650,000 rows of 64 lanes.
const WORKSPACE_BYTES: usize = 640 << 20;
/// For distances, twins are merged from four batches of sources on, or an eighth of the vertices.
const SOURCES_FOR_TWINS: usize = 4 * 64 * WORDS;

/// How some sources are searched.
pub(super) struct Plan {
    pub(super) strategy: Strategy,
    pub(super) batches: Batches,
    /// About how much memory a thread needs for it.
    pub(super) bytes: usize,
}

pub(super) enum Strategy {
    /// A search of the reduced graph, or else of the quotient of its `twins`.
    Search { kernel: Kernel, twins: Option<Box<Quotient>> },
    /// Sweeps of a hierarchy, in whose numbers the batches then are.
    Sweep(SweptBlock),
}

pub(super) struct SweptBlock {
    /// Its vertices in the reduced graph.
    pub(super) block: Range<u32>,
    pub(super) factors: Box<dyn Factors>,
}

/// What the batches are searched for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Distances, from each source on its own.
    Distances,
    /// Distances, where one source may stand for its twins.
    SummedDistances,
    /// Counts of paths, with each pair counted from both ends.
    Paths,
    /// The same from one end, which counts twice.
    HalfOfPaths,
}

/// All that a plan rests on.
pub(super) struct Problem<'a> {
    pub(super) search: &'a Search<'a>,
    pub(super) pass: &'a Pass<'a>,
    pub(super) reduced: Reduced<'a>,
    pub(super) goal: Goal,
    pub(super) resources: &'a Resources,
}

/// A way to search for paths, and the DAG that it finds for a typical batch.
struct Trial {
    kernel: Kernel,
    batches: Batches,
    dag: Dag,
}

impl Problem<'_> {
    /// A search for the sources that no hierarchy covers, and then a sweep of each long block.
    pub(super) fn plans(&self) -> Result<Vec<Plan>> {
        let Reduced { graph, weights, .. } = &self.reduced;
        let is_wanted =
            |v| weights.is_source(v) && !(self.counts_paths() && graph.neighbors(v).is_empty());
        let mut is_left: Vec<bool> = graph.vertices().map(is_wanted).collect();
        let mut plans = Vec::new();
        for block in self.blocks_to_sweep() {
            plans.extend(self.sweep(block, &mut is_left)?);
            self.resources.monitor.poll()?;
        }
        let sources: Vec<u32> = graph.vertices().filter(|&v| is_left[v as usize]).collect();
        if self.counts_paths() {
            plans.insert(0, self.search_for_paths(&sources)?);
        } else if !sources.is_empty() || plans.is_empty() {
            plans.insert(0, self.search_for_distances(&sources)?);
        }
        Ok(plans)
    }

    fn counts_paths(&self) -> bool {
        matches!(self.goal, Goal::Paths | Goal::HalfOfPaths)
    }

    fn radius(&self) -> f64 {
        self.search.radius(self.pass.radius)
    }

    fn blocks_to_sweep(&self) -> Vec<Range<u32>> {
        let (tuning, reduced) = (self.search.tuning(), &self.reduced);
        // A sweep cannot stop at a radius.
        let pays = self.search.rules.has_hierarchies && self.pass.radius.is_infinite();
        if !tuning.wants(Technique::Hierarchy, pays) || reduced.weights.sources.columns > 1 {
            return Vec::new();
        }
        let share = if tuning.forces(Technique::Hierarchy) { 0.0 } else { LARGE_BLOCK };
        if self.counts_paths() {
            reduced.large_blocks(share).collect()
        } else {
            vec![reduced.graph.vertices()]
        }
    }

    /// Takes the sources of a block that are better swept than searched out of those that are left.
    fn sweep(&self, block: Range<u32>, is_left: &mut [bool]) -> Result<Option<Plan>> {
        let (tuning, rules, reduced) = (self.search.tuning(), self.search.rules, &self.reduced);
        let is_forced = tuning.forces(Technique::Hierarchy);
        let own = block.start as usize..block.end as usize;
        let is_source = |vertex: &u32| reduced.weights.is_source(block.start + vertex);
        if !is_forced && (0..own.len() as u32).filter(is_source).count() < LEAST_LONG {
            return Ok(None);
        }
        let (graph, origins) = reduced.block(block.clone())?;
        let components = Components::new(&graph, rules);
        let sources = graph.vertices().filter(is_source).filter(|&v| components.is_long(v)).count();
        if !is_forced && sources < LEAST_LONG {
            return Ok(None);
        }
        let steps = (!is_forced).then_some(sources / SOURCES_PER_STEP);
        let Some(tree) = Elimination::new(&graph, &components, steps, rules) else {
            return Ok(None);
        };
        let Some(metric) = self.block_metric(&graph, origins) else { return Ok(None) };
        let factors = metric.factor(tree, graph.arcs(), &reduced.multiplicity[own.clone()]);
        let (hierarchy, weights) = (factors.hierarchy(), &reduced.weights);
        if self.counts_paths() {
            // A weight divided by σ must not underflow, and a sweep has no wider numbers.
            let least = least_positive(&weights.sources.values[own.clone()])
                * least_positive(&weights.targets[own]);
            let is_sparse = is_forced || hierarchy.arc_count() <= MOST_FILL * graph.arcs().nnz();
            if !(is_sparse && hierarchy.most_paths() < (least * 1e300).min(1e270)) {
                return Ok(None);
            }
        }
        let mut batches = Batches::empty(LANES);
        for (number, vertex) in (0..).zip(&hierarchy.tree.vertices) {
            if hierarchy.tree.covers[*vertex as usize] && is_source(vertex) {
                is_left[(block.start + vertex) as usize] = false;
                batches.sources.push(number);
            }
        }
        let mut bytes = 24 * block.len();
        if self.counts_paths() {
            bytes = 16 * hierarchy.arc_count() + 48 * block.len();
            // A sweep for half of the paths ends at its last source, so the longest now come first.
            batches.sources.reverse();
        }
        tuning.record(Technique::Hierarchy, batches.sources.len());
        Ok(Some(Plan { strategy: Strategy::Sweep(SweptBlock { block, factors }), batches, bytes }))
    }

    /// The values of the arcs of a block, if one allowance serves for its paths as for its arcs.
    fn block_metric(&self, block: &Graph, origins: Option<&[usize]>) -> Option<Arc<dyn Metric>> {
        let Some(all) = &self.search.lengths else {
            return Some(self.search.metric(block, origins, f64::INFINITY));
        };
        let selected = origins.map(|arcs| all.select(arcs));
        let lengths = selected.as_ref().unwrap_or(all);
        let block = block.with_arc_weights(lengths.values.clone());
        let (mut radius, allowance) = (f64::INFINITY, lengths.common_allowance(&block)?);
        if lengths.are_whole() && !block.is_directed() {
            // No distance is longer, which may let them fit 32 bits.
            radius = 2.0 * dijkstra::farthest_from_roots(&block);
        }
        let tuning = self.search.tuning();
        Some(min_plus::metric(block.arcs(), &lengths.values, radius, allowance, tuning))
    }

    fn search_for_distances(&self, sources: &[u32]) -> Result<Plan> {
        let (search, rules, graph) = (self.search, self.search.rules, &*self.reduced.graph);
        let (n, kernel) = (graph.vertex_count(), Kernel::plain(search, self.radius()));
        if let Kernel::Closure(metric) = &kernel {
            let lanes = self.resources.lanes(usize::MAX, |lanes| 8 * lanes * n);
            let batches = with_balls(Batches::empty(lanes), graph, Some(&metric.costs()), sources);
            let strategy = Strategy::Search { kernel, twins: None };
            return Ok(Plan { strategy, batches, bytes: 8 * lanes * n });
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
        Ok(Plan { strategy: Strategy::Search { kernel, twins }, batches, bytes })
    }

    fn search_for_paths(&self, sources: &[u32]) -> Result<Plan> {
        let (graph, tuning) = (&*self.reduced.graph, self.search.tuning());
        let (n, columns) = (graph.vertex_count(), self.reduced.weights.sources.columns);
        let lanes = |limit, bytes: &dyn Fn(usize) -> usize| {
            tuning.lanes.unwrap_or_else(|| self.resources.lanes(limit, bytes))
        };
        let widest = lanes(usize::MAX, &|lanes| 8 * lanes * n);
        let is_by_levels = !self.search.has_values() && !tuning.forces(Technique::DistanceOrder);
        let levels = Kernel::Levels { depth: self.radius() as u32, remoteness: Vec::new() };
        let origins = self.reduced.origins.as_deref();
        let closure = || Kernel::Closure(self.search.metric(graph, origins, self.radius()));

        let (mut kernel, mut batches, rows, links);
        if is_by_levels && sources.len() <= GROUP && tuning.lanes.is_none() {
            // A trial would take as long as the run, in which no vertex has more visits than lanes.
            (kernel, batches) = (levels, Batches { sources: sources.to_vec(), lanes: GROUP });
            (rows, links) = (n, graph.arcs().nnz());
        } else {
            let mut trial =
                self.trial(if is_by_levels { levels } else { closure() }, sources, widest)?;
            let may_lose = is_by_levels && trial.dag.visits_per_vertex() > MOST_VISITS;
            if may_lose && tuning.allows(Technique::DistanceOrder) {
                // It wins on long graphs, but not where lanes fall out of step for being unalike.
                let rival = self.trial(closure(), sources, widest)?;
                trial = if rival.dag.cost() < trial.dag.cost() { rival } else { trial };
            }
            (kernel, batches) = (trial.kernel, trial.batches);
            (rows, links) = (trial.dag.vertices.len(), trial.dag.links.end);
        }
        let is_in_distance_order =
            matches!(kernel, Kernel::Closure(_)) && !self.search.has_values();
        tuning.record(Technique::DistanceOrder, is_in_distance_order.into());

        let bytes = |lanes: usize| {
            // Lanes share links, so a quarter of the lanes still need about half.
            let links = links * (lanes * widest).isqrt() / widest;
            let lane = if self.pass.factors.are_ones() { 16 } else { 24 };
            lane * rows * lanes + 16 * links + n * (48 + 8 * columns + 16 * self.pass.inner.len())
        };
        let fitting = lanes(WORKSPACE_BYTES, &bytes);
        if fitting < batches.lanes {
            batches = self.batches(&mut kernel, sources, fitting);
        }
        if self.goal == Goal::HalfOfPaths {
            // Peripheral vertices go first. Once they are no longer targets, few paths pass through
            // them, and they are trimmed from the later DAGs.
            let full = batches.sources.len() / batches.lanes * batches.lanes;
            batches.sources[..full].reverse();
        }
        let strategy = Strategy::Search { kernel, twins: None };
        Ok(Plan { strategy, bytes: bytes(batches.lanes), batches })
    }

    /// Forms the batches, and searches the middle one of the largest block.
    fn trial(&self, mut kernel: Kernel, sources: &[u32], lanes: usize) -> Result<Trial> {
        let batches = self.batches(&mut kernel, sources, lanes);
        let size = |batch: &[u32]| self.reduced.block_size(batch[0]);
        let largest = batches.iter().map(size).max();
        let own: Vec<_> = batches.iter().filter(|batch| Some(size(batch)) == largest).collect();
        // No worker has started, so all threads are idle. What a trial does is not recorded.
        let mut dag = Dag { splits_levels: true, ..Dag::default() };
        let batch = own.get(own.len() / 2).copied().unwrap_or_default();
        kernel.dags(&self.reduced.graph, &Tuning::default())(batch, &mut dag)?;
        Ok(Trial { kernel, batches, dag })
    }

    /// Batches that suit a kernel for paths. A search by levels also learns which sources to delay.
    fn batches(&self, kernel: &mut Kernel, sources: &[u32], lanes: usize) -> Batches {
        let (graph, tuning) = (&*self.reduced.graph, self.search.tuning());
        let mut batches = Batches { sources: sources.to_vec(), lanes };
        if sources.len() <= GROUP.min(lanes) {
            return batches;
        }
        if !tuning.takes(Technique::Neighbors, true) {
            batches.sources.shuffle(&mut random::stream(0, 0));
            return batches;
        }
        let costs = match kernel {
            Kernel::Levels { remoteness, .. } if self.radius().is_infinite() => {
                (batches, *remoteness) = by_landmarks(&self.reduced, sources, lanes, tuning);
                return batches;
            }
            Kernel::Closure(metric) if self.search.has_values() => Some(metric.costs()),
            _ => None,
        };
        match costs {
            Some(costs) if self.radius().is_finite() && tuning.takes(Technique::Regions, true) => {
                by_region(graph, &costs, sources, lanes)
            }
            _ => with_balls(Batches::empty(lanes), graph, costs.as_deref(), sources),
        }
    }
}
