//! The sum of Brandes's dependencies over all sources s, for each vertex or edge v:
//!
//! ```text
//! δₛ(v) = Σₜ w(s, t) σₛₜ(v) / σₛₜ
//! ```
//!
//! σₛₜ counts the shortest paths from s to t, σₛₜ(v) those through v, and w is the
//! [weight](super::PairWeights) of the pair. That takes O(nm) time without lengths. After Brandes,
//! *A Faster Algorithm for Betweenness Centrality* (2001).

mod brandes;
mod swept;

use std::cell::LazyCell;

use semigraph_sparse::internal::threads;

use super::input::Search;
use super::plan::{Goal, Plan, Problem};
use super::reduction::Reduced;
use super::tuning::Technique;
use super::weights::{Credit, Pass};
use crate::Result;
use crate::dense::Dense;
use crate::run::{Fingerprint, Resources};

/// A pass, and how it is searched.
type Planned<'a> = (Problem<'a>, Vec<Plan>);

impl Search<'_> {
    /// For each radius of each pass, a row for each vertex or edge. Pairs are ordered, in any graph.
    pub(crate) fn dependencies(
        &self,
        credit: Credit,
        passes: &[Pass<'_>],
        resources: &Resources,
    ) -> Result<Vec<Dense>> {
        // From inside the pool, each of the many small parallel steps is spared waking a thread.
        threads::in_pool(|| {
            let (planned, execution) = (self.plan(credit, passes, resources)?, self.execution()?);
            let mut jobs = Vec::new();
            for (problem, plans) in &planned {
                jobs.extend(plans.iter().map(|plan| match plan {
                    Plan::Search { kernel, batches, bytes, .. } => {
                        brandes::job(problem, credit, kernel, batches, *bytes, execution)
                    }
                    Plan::Sweep { block, factors, batches } => {
                        swept::job(problem, block, &**factors, batches, execution)
                    }
                }));
            }
            // Released checkpoints know the measure by this name.
            let identify = |fingerprint: &mut _| self.identify(credit, &planned, fingerprint);
            let mut cells = self.run("flow", &identify, &jobs, resources)?.into_iter();
            Ok(planned.iter().flat_map(|planned| unfold(planned, credit, &mut cells)).collect())
        })
    }

    fn plan<'a>(
        &'a self,
        credit: Credit,
        passes: &'a [Pass<'_>],
        resources: &'a Resources,
    ) -> Result<Vec<Planned<'a>>> {
        let is_reversible = LazyCell::new(|| self.is_reversible());
        let plan = |pass: &'a Pass<'_>| {
            let reduced = Reduced::new(self, pass, credit, &resources.monitor)?;
            let is_half =
                pass.weights.is_symmetric() && pass.factors.trips.is_none() && *is_reversible;
            let goal = if is_half { Goal::HalfOfPaths } else { Goal::Paths };
            self.tuning().record(Technique::Symmetry, is_half.into());
            let problem = Problem { search: self, pass, reduced, goal, resources };
            problem.plans().map(|plans| (problem, plans))
        };
        passes.iter().map(plan).collect()
    }

    /// Whether every pair has the same shortest paths from either end.
    fn is_reversible(&self) -> bool {
        self.tuning().allows(Technique::Symmetry)
            && !self.graph.is_directed()
            && self.user_metric.as_ref().is_none_or(|metric| metric.commutes())
            && self.lengths.as_ref().is_none_or(|lengths| lengths.are_reversible(&self.graph))
    }

    fn identify(&self, credit: Credit, planned: &[Planned<'_>], fingerprint: &mut Fingerprint) {
        let Credit { on_arcs, per_path, endpoints } = credit;
        let [blocks, twins, symmetry] = [Technique::Blocks, Technique::Twins, Technique::Symmetry]
            .map(|it| self.tuning().allows(it));
        fingerprint.words([on_arcs, per_path, endpoints, blocks, twins, symmetry].map(u64::from));
        self.identify_lengths(fingerprint);
        self.user_metric.iter().for_each(|metric| fingerprint.numbers(&metric.costs()));
        if self.rules.has_hierarchies {
            fingerprint.words(planned.iter().map(|(problem, plans)| {
                2 * (plans.len() as u64 - 1) + u64::from(problem.goal == Goal::HalfOfPaths)
            }));
        }
        let stretch = self.lengths.as_ref().map_or(0.0, |lengths| lengths.stretch());
        for Pass { weights, radius, inner, factors } in planned.iter().map(|it| it.0.pass) {
            fingerprint.numbers(&[*radius, self.scale(), stretch]);
            fingerprint.numbers(&weights.sources.values);
            fingerprint.numbers(&weights.targets);
            if !inner.is_empty() || !factors.are_ones() {
                fingerprint.numbers(inner);
                fingerprint.numbers(factors.decay.unwrap_or_default());
            }
            if let Some(trips) = factors.trips {
                fingerprint.words(trips.offsets().iter().map(|&offset| offset as u64));
                fingerprint.words(trips.indices().iter().map(|&target| target.into()));
                fingerprint.numbers(trips.values());
            }
        }
    }
}

/// Takes the cells of the jobs of one pass. For each radius, gives the rows of the graph as it was
/// before the reductions.
fn unfold(
    (Problem { search, pass, reduced, .. }, plans): &Planned<'_>,
    credit: Credit,
    cells: &mut impl Iterator<Item = Vec<f64>>,
) -> Vec<Dense> {
    let mut totals = Vec::new();
    for (plan, cells) in plans.iter().zip(cells) {
        match plan {
            Plan::Search { .. } => totals = cells,
            Plan::Sweep { block, factors, .. } => {
                swept::unpack(reduced, block, factors.hierarchy(), credit, &cells, &mut totals)
            }
        }
    }
    let radii = 1 + pass.inner.len();
    let of_radius = |radius| {
        let cells = totals.iter().skip(radius).step_by(radii).copied().collect();
        if credit.on_arcs {
            reduced.unfold_edges(cells, &search.graph)
        } else {
            reduced.unfold_vertices(cells)
        }
    };
    (0..radii).map(of_radius).collect()
}
