//! Which blocks get a hierarchy, and are swept.

use std::ops::Range;
use std::sync::Arc;

use semigraph_sparse::internal::threads;
use semigraph_sparse::lanes::LANES;

use super::{Plan, Problem, Strategy, SweptBlock};
use crate::run::Batches;
use crate::search::components::{Components, LEAST_LONG};
use crate::search::hierarchy::Elimination;
use crate::search::metric::Metric;
use crate::search::min_plus;
use crate::search::stages::longest_distance;
use crate::search::tuning::Technique;
use crate::search::weights::least_positive;
use crate::{Graph, Result};

/// Only a block with this share of the work is tried for a hierarchy, so at most 16 are.
const LARGE_BLOCK: f64 = 1.0 / 16.0;
/// An elimination may take a step for each arc and so many sources, which is about what searching
/// from them in lanes would take.
const SOURCES_PER_STEP: usize = 32;
/// A hierarchy with more arcs than this for each of the graph's counts paths slower than a search.
/// That of the US power grid has 1.9, and those of Wuhan's and Aleppo's streets have 2.4 and 3.0.
const MOST_FILL: usize = 8;

impl Problem<'_> {
    pub(super) fn blocks_to_sweep(&self) -> Vec<Range<u32>> {
        let (tuning, reduced) = (self.search.tuning(), &self.reduced);
        // A sweep cannot stop at a radius.
        let pays = self.search.rules.has_hierarchies && self.pass.radius.is_infinite();
        let has_budget = self.search.has_resource() && self.pass.radius.is_finite();
        let applies = reduced.weights.sources.columns <= 1 && !has_budget;
        if !(applies && tuning.wants(Technique::Hierarchy, pays)) {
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
    pub(super) fn sweep(&self, block: Range<u32>, is_left: &mut [bool]) -> Result<Option<Plan>> {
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
        let shuns_meshes = self.counts_paths() && rules.foresees_meshes;
        let eliminate = || Elimination::new(&graph, &components, steps, shuns_meshes, rules);
        let (Some(tree), Some(metric)) =
            threads::join(eliminate, || self.block_metric(&graph, origins))
        else {
            return Ok(None);
        };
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
        let strategy = Strategy::Sweep(SweptBlock { block, factors });
        Ok(Some(Plan { strategy, batching: batches.into(), has_trees: false, bytes }))
    }

    /// The values of the arcs of a block, if they are sure to stay in range, and one allowance serves
    /// for its paths as for its arcs.
    fn block_metric(&self, block: &Graph, origins: Option<&[usize]>) -> Option<Arc<dyn Metric>> {
        let Some(all) = &self.search.lengths else {
            let metric = self.search.metric(block, origins, f64::INFINITY, block.vertex_count());
            return Some(metric).filter(|metric| metric.may_be_swept());
        };
        let selected = origins.map(|arcs| all.select(arcs));
        let lengths = selected.as_ref().unwrap_or(all);
        let block = block.with_arc_weights(lengths.values.clone());
        let (allowance, tuning) = (lengths.common_allowance(&block)?, self.search.tuning());
        let longest = || longest_distance(&block, &lengths.values);
        Some(min_plus::metric(
            block.arcs(),
            &lengths.values,
            f64::INFINITY,
            &longest,
            allowance,
            tuning,
        ))
    }
}
