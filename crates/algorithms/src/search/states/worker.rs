//! One batch of items: search, add up the costs by source, and solve for the dependencies.

use semigraph_sparse::internal::{Arcs, Budget, Closure};
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::ends::{Ends, Reach};
use super::roles::{Roles, Visit};
use super::{States, Totals, Within};
use crate::Result;
use crate::run::Accumulator;
use crate::search::dag::{Dag, Order, Searched};
use crate::search::metric::broken_law;
use crate::search::solver::{BatchWeights, Paths, Solver, most_paths};
use crate::search::tuning::Tuning;
use crate::search::weights::least_positive;

/// What the threads of one search share.
pub(super) struct Problem<'a, T, A> {
    states: &'a States<'a>,
    roles: &'a Roles,
    within: &'a Within<T, A>,
    /// By arc of the roles, and by reverse arc.
    values: Vec<T>,
    reversed: Vec<T>,
    /// From this count of paths on, σ takes a wide exponent.
    limit: f64,
}

impl<'a, T: Copy, A> Problem<'a, T, A> {
    pub(super) fn new(states: &'a States<'a>, roles: &'a Roles, within: &'a Within<T, A>) -> Self {
        let values = roles.values(&within.values, within.least);
        let reversed = roles.graph.reversed_values(&values);
        let lightest = least_positive(states.weights);
        Self { states, roles, within, values, reversed, limit: most_paths(lightest * lightest) }
    }
}

/// What one thread works with.
pub(super) struct Searcher<'a, T, A> {
    problem: &'a Problem<'a, T, A>,
    tuning: &'a Tuning,
    /// 1 for each vertex, since none has twins.
    multiplicity: Vec<f64>,
    closure: Closure<T>,
    order: Order,
    dag: Dag,
    solver: Solver,
}

impl<'a, T: PathValue, A: StrictlyMonotone<T>> Searcher<'a, T, A> {
    pub(super) fn new(problem: &'a Problem<'a, T, A>, tuning: &'a Tuning) -> Self {
        let multiplicity = vec![1.0; problem.roles.graph.vertex_count()];
        let (closure, order, dag, solver) = Default::default();
        Self { problem, tuning, multiplicity, closure, order, dag, solver }
    }

    pub(super) fn add_batch(&mut self, batch: &[u32], sums: &mut Accumulator<'_>) -> Result<()> {
        let Problem { roles, within, values, reversed, .. } = self.problem;
        let (graph, algebra, execution) = (&roles.graph, &within.algebra, self.tuning.execution());
        let starts: Vec<u32> = batch.iter().map(|&item| roles.start(item)).collect();
        let arcs = Arcs::new(graph.arcs(), values, algebra).in_buckets_of(within.bucket);
        let budget =
            Budget { radius: within.radius, incoming: graph.reverse_arcs(), values: reversed };
        self.closure.run_within(execution, &arcs, budget, &starts).map_err(broken_law)?;
        sums.poll()?;

        self.dag.start(graph.vertex_count(), batch.len());
        let searched = Searched { arcs: graph.arcs(), values, algebra, closure: &self.closure };
        self.dag.record_tight(execution, &searched, &mut self.order)?;
        let ends = Ends { roles, algebra, closure: &self.closure };
        let Reach { counts, costs } = ends.add_to(execution, &mut self.dag);
        let passed = self.dag.vertices.iter().filter_map(|&vertex| roles.ending_at(vertex));
        sums.touch(passed.chain(batch.iter().copied()));
        let totals: &mut [Totals] = sums.cells.as_chunks_mut().0;
        for (lane, &item) in batch.iter().enumerate() {
            totals[item as usize][..2].copy_from_slice(&[counts[lane] + 1.0, costs[lane]]);
        }
        self.add_dependencies(batch, totals);
        Ok(())
    }

    fn add_dependencies(&mut self, batch: &[u32], totals: &mut [Totals]) {
        let &Problem { states: &States { weights, end_share, .. }, roles, limit, .. } =
            self.problem;
        let credit = |tail, rank, dependency: f64| match roles.visit(tail, rank) {
            Visit::Passes(item) => totals[item as usize][2] += dependency,
            Visit::StartsOrEnds(item) => totals[item as usize][2] += end_share * dependency,
            Visit::None => {}
        };
        let (dag, tuning) = (&mut self.dag, self.tuning);
        dag.set_targets(tuning, |it| roles.ending_at(it).map_or(0.0, |it| weights[it as usize]));

        let sources: Vec<f64> = batch.iter().map(|&item| weights[item as usize]).collect();
        let (multiplicity, execution) = (&self.multiplicity, tuning.execution());
        let paths = Paths { dag, multiplicity, execution, tuning };
        self.solver.count(paths, limit);
        let pairs = BatchWeights { sources: &sources, columns: 1, factors: None, per_path: false };
        self.solver.add_to_arcs(paths, pairs, credit);
    }
}
