//! Choosing how each part of a graph is searched, and in which batches.
//!
//! The choice rests on the graph alone, so that the bits do too. The one exception is a batch that
//! would not fit in memory, which narrows.

mod search;
mod sweep;
mod trial;

use std::ops::Range;

use super::batching::Batching;
use super::hierarchy::Factors;
use super::input::Search;
use super::kernel::Kernel;
use super::reduction::{Quotient, Reduced};
use super::weights::Pass;
use crate::Result;
use crate::run::Resources;

/// How some sources are searched.
pub(super) struct Plan {
    pub(super) strategy: Strategy,
    pub(super) batching: Batching,
    /// Whether trees are worth folding out of its DAGs.
    pub(super) has_trees: bool,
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
}
