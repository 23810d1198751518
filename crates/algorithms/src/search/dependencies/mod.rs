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
use super::plan::{Goal, Plan, Problem, Strategy};
use super::reduction::{Pruned, Reduced};
use super::tuning::Technique;
use super::weights::{Credit, Pass};
use crate::Result;
use crate::dense::Dense;
use crate::run::{Fingerprint, Resources};

/// A pass, and how it is searched.
type Planned<'a> = (Problem<'a>, Vec<Plan>);

impl Search<'_> {
    /// For each radius of each pass, a row for each vertex, edge or group. Pairs are ordered, in any graph.
    /// The passes must all give the same credit.
    pub(crate) fn dependencies(
        &self,
        passes: &[Pass],
        resources: &Resources,
    ) -> Result<Vec<Dense>> {
        // From inside the pool, each of the many small parallel steps is spared waking a thread.
        threads::in_pool(|| {
            let (is_reversible, mut planned) = (
                LazyCell::new(|| {
                    self.tuning().allows(Technique::Symmetry)
                        && !self.graph.is_directed()
                        && self.is_reversible()
                }),
                Vec::new(),
            );
            let sources = passes.iter().map(Pass::source_count).sum();
            let cutoff = passes.iter().map(|pass| pass.radius).fold(0.0, f64::max);
            let pruned = Pruned::new(self, sources, cutoff)?;
            for pass in passes {
                let reduced = Reduced::new(self, pruned.as_ref(), pass, &resources.monitor)?;
                let is_symmetric = pass.weights.is_symmetric() && pass.factors.trips.is_none();
                let is_half = is_symmetric && *is_reversible;
                let goal = if is_half { Goal::HalfOfPaths } else { Goal::Paths };
                self.tuning().record(Technique::Symmetry, is_half.into());
                let problem = Problem { search: self, pass, reduced, goal, resources };
                planned.push(problem.plans().map(|plans| (problem, plans))?);
            }
            let mut jobs = Vec::new();
            for (problem, plans) in &planned {
                jobs.extend(plans.iter().map(|plan| match &plan.strategy {
                    Strategy::Search { kernel, .. } => brandes::job(problem, plan, kernel),
                    Strategy::Sweep(block) => swept::job(problem, plan, block),
                }));
            }
            let identify = |fingerprint: &mut _| self.identify(&planned, fingerprint);
            // Released checkpoints know the measure as "flow".
            let mut cells = self.run("flow", &identify, &jobs, resources)?.into_iter();
            Ok(planned.iter().flat_map(|planned| unfold(planned, &mut cells)).collect())
        })
    }

    fn identify(&self, planned: &[Planned<'_>], fingerprint: &mut Fingerprint) {
        let Credit { on_arcs, per_path, endpoints } = planned[0].0.pass.credit;
        let techniques = [Technique::Blocks, Technique::Twins, Technique::Symmetry];
        let [blocks, twins, symmetry] = techniques.map(|it| self.tuning().allows(it));
        fingerprint.words([on_arcs, per_path, endpoints, blocks, twins, symmetry].map(u64::from));
        self.identify_lengths(fingerprint);
        if self.rules.has_hierarchies {
            fingerprint.words(planned.iter().map(|(problem, plans)| {
                2 * (plans.len() as u64 - 1) + u64::from(problem.goal == Goal::HalfOfPaths)
            }));
        }
        for reduced in planned.iter().map(|it| &it.0.reduced) {
            if reduced.is_pruned() || reduced.is_transposed {
                fingerprint
                    .words([reduced.graph.arcs().nnz() as u64, reduced.is_transposed.into()]);
            }
        }
        for members in planned[0].0.pass.groups {
            fingerprint.words(members.iter().map(|&member| member.into()));
        }
        let stretch = self.lengths.as_ref().map_or(0.0, |lengths| lengths.stretch());
        for Pass { weights, radius, inner, factors, .. } in planned.iter().map(|it| it.0.pass) {
            fingerprint.numbers(&[*radius, self.scale(), stretch]);
            fingerprint.numbers(&weights.sources.values);
            fingerprint.numbers(&weights.targets);
            if !inner.is_empty() || !factors.are_ones() {
                fingerprint.numbers(inner);
                fingerprint.numbers(factors.decay.unwrap_or(factors.rate.as_slice()));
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
fn unfold((problem, plans): &Planned<'_>, cells: &mut std::vec::IntoIter<Vec<f64>>) -> Vec<Dense> {
    let (Problem { search, pass, reduced, .. }, mut totals) = (problem, Vec::new());
    for (plan, cells) in plans.iter().zip(cells) {
        match &plan.strategy {
            Strategy::Search { .. } => totals = cells,
            Strategy::Sweep(block) => swept::unpack(problem, block, &cells, &mut totals),
        }
    }
    let radii = 1 + pass.inner.len();
    let of_radius = |radius| {
        let cells = totals.iter().skip(radius).step_by(radii).copied().collect();
        if !pass.groups.is_empty() {
            return Dense::column(cells);
        }
        reduced.unfold(cells, pass.credit, &search.graph)
    };
    (0..radii).map(of_radius).collect()
}
