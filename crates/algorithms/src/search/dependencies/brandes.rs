//! One batch of Brandes's algorithm: find the shortest-path DAG, count σ, accumulate δ.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::ones;

use crate::Result;
use crate::dense::Dense;
use crate::run::{Accumulator, Job, Worker};
use crate::search::dag::{Branch, Dag, DagSearch, Trees};
use crate::search::kernel::Kernel;
use crate::search::plan::{Goal, Plan, Problem};
use crate::search::reduction::Reduced;
use crate::search::solver::{
    BatchWeights, FactorRows, Members, Paths, Sliced, Solver, Totals, most_paths,
};
use crate::search::tuning::Technique;
use crate::search::weights::{Credit, PairFactors, least_positive};

/// Its cells are those of the vertices or the arcs of the reduced graph, or those of the groups.
pub(super) fn job<'a>(problem: &'a Problem<'a>, plan: &'a Plan, kernel: &'a Kernel) -> Job<'a> {
    let Problem { search, pass, reduced, .. } = problem;
    let (graph, source_columns) = (&*reduced.graph, reduced.weights.sources.columns);
    let columns = source_columns + pass.inner.len();
    let worker = move || -> Worker<'a> {
        let radii = pass.inner.iter().map(|&radius| search.radius(radius)).collect();
        let mut brandes = Brandes {
            problem,
            plan,
            columns,
            least_target: least_positive(&reduced.weights.targets),
            find_dag: kernel.dags(graph, search.tuning()),
            dag: Dag {
                radii,
                costs: pass.factors.rate.map(|_| Default::default()),
                ..Dag::default()
            },
            trees: Trees::default(),
            solver: Solver::default(),
            sliced: Sliced::default(),
            decay: pass.factors.decay.map(|decay| reduced.select(decay)),
            factors: FactorRows::default(),
            is_destination: Vec::new(),
        };
        Box::new(move |batch, sums| brandes.add_batch(batch, sums))
    };
    // The first vertex has the cells of all groups.
    let cells = move |vertex| match pass.groups.len() * columns {
        0 => pass.credit.cells(graph, columns, vertex),
        all if vertex == 0 => 0..all,
        all => all..all,
    };
    let (vertices, batches) = (graph.vertex_count(), plan.batching.batches.clone());
    let job = Job { bytes: plan.bytes, ..Job::new(vertices, batches, cells, worker) };
    if search.radius(pass.radius).is_finite() {
        // Searches are short whatever the size of their block, so merging is a large part of one.
        return Job { task_size: 16, ..job };
    }
    let cost = |batch: &[u32]| batch.iter().map(|&it| reduced.block_size(it) as u64).sum();
    let task_size = if pass.credit.on_arcs { 4 } else { source_columns / 4 };
    Job { cost: Box::new(cost), task_size, ..job }
}

/// What one thread works with.
struct Brandes<'a> {
    problem: &'a Problem<'a>,
    plan: &'a Plan,
    /// One for each radius, or for each column of source weights.
    columns: usize,
    /// The least weight of a target, zeros aside.
    least_target: f64,
    find_dag: DagSearch<'a>,
    dag: Dag,
    trees: Trees,
    solver: Solver,
    sliced: Sliced,
    /// By arc of the reduced graph.
    decay: Option<Cow<'a, [f64]>>,
    factors: FactorRows,
    /// By vertex: whether the batch has trips to it.
    is_destination: Vec<bool>,
}

impl Brandes<'_> {
    fn add_batch(&mut self, batch: &[u32], sums: &mut Accumulator<'_>) -> Result<()> {
        let tuning = self.problem.search.tuning();
        self.dag.splits_levels = tuning.wants(Technique::SplitLevels, sums.has_idle_threads);
        (self.find_dag)(batch, &self.plan.batching.delays(batch), &mut self.dag)?;
        sums.poll()?;
        self.set_targets(batch, sums);
        sums.touch(self.dag.vertices.iter().copied());
        self.fold_trees(batch, &mut sums.cells);
        self.solve(batch, sums)?;
        if let Some(traffic) = &tuning.traffic {
            let bytes = self.dag.searched_bytes + self.solver.traffic(&self.dag);
            traffic.fetch_add(bytes as u64, Relaxed);
        }
        Ok(())
    }

    fn set_targets(&mut self, batch: &[u32], sums: &Accumulator<'_>) {
        let Problem { search, pass, reduced, goal, .. } = self.problem;
        let (targets, is_destination) = (&reduced.weights.targets, &mut self.is_destination);
        if let Some(trips) = pass.factors.trips {
            let ends = || batch.iter().flat_map(|&source| trips.row_indices(source as usize));
            is_destination.resize(targets.len(), false);
            ends().for_each(|&end| is_destination[end as usize] = true);
            let weight = |v: u32| f64::from(is_destination[v as usize]) * targets[v as usize];
            self.dag.set_targets(search.tuning(), weight);
            return ends().for_each(|&end| is_destination[end as usize] = false);
        }
        // For half of the paths, a pair counts twice from the end whose batch comes first.
        let ways = |target| match sums.order_of(target) {
            _ if *goal == Goal::Paths => 1,
            Ordering::Less => 0,
            Ordering::Equal => 1,
            Ordering::Greater => 2,
        };
        self.dag.set_targets(search.tuning(), |v| f64::from(ways(v)) * targets[v as usize]);
    }

    /// Takes the trees out of the DAG, and adds the dependencies inside them.
    fn fold_trees(&mut self, batch: &[u32], totals: &mut [f64]) {
        let Problem { search, pass, reduced, .. } = self.problem;
        let is_wanted = search.tuning().wants(Technique::Trees, self.plan.has_trees);
        if !(is_wanted && pass.is_summable()) || self.credits_endpoints() {
            return;
        }
        self.trees.fold(&mut self.dag, search.tuning());
        let (mut sources, mut summed) = (Dense::zeros(1, self.columns), 0);
        for &Branch { lanes, weight, tail, rank } in &self.trees.branches {
            if std::mem::replace(&mut summed, lanes) != lanes {
                sources.values.fill(0.0);
                ones(lanes)
                    .for_each(|lane| sources.add(0, reduced.weights.sources.row(batch[lane]), 1.0));
            }
            let (item, weight) = if pass.credit.on_arcs {
                (reduced.graph.arcs().offsets()[tail as usize] + rank as usize, weight)
            } else {
                (tail as usize, weight / reduced.multiplicity[tail as usize])
            };
            let totals = totals[item * self.columns..].iter_mut().zip(&sources.values);
            totals.for_each(|(total, sources)| *total += sources * weight);
        }
    }

    /// Where the graph is split into blocks, that has credited them already.
    fn credits_endpoints(&self) -> bool {
        self.problem.pass.credit.endpoints && !self.problem.reduced.is_split()
    }

    fn solve(&mut self, batch: &[u32], sums: &mut Accumulator<'_>) -> Result<()> {
        let Problem { search, pass, reduced, .. } = self.problem;
        let Reduced { graph, weights, multiplicity, .. } = reduced;
        let (tuning, stride) = (search.tuning(), self.columns);
        let (Credit { on_arcs, per_path, .. }, execution) = (pass.credit, tuning.execution());
        let sources: Vec<f64> =
            batch.iter().flat_map(|&it| weights.sources.row(it)).copied().collect();
        let (sources, columns) = (&sources[..], weights.sources.columns);
        // Several columns share a sweep of weights 1.
        let least_source = if columns == 1 { least_positive(sources) } else { 1.0 };
        let limit = most_paths(least_source * self.least_target);

        let paths = Paths { dag: &self.dag, multiplicity, execution, tuning };
        let is_plain = stride == 1 && pass.is_summable() && !on_arcs;
        if is_plain && self.sliced.add_dependencies(paths, sources, limit, &mut sums.cells) {
            self.add_endpoints(None, &mut sums.cells);
            return Ok(());
        }
        self.solver.count(paths, limit);
        let factors = PairFactors { decay: self.decay.as_deref(), ..pass.factors };
        self.factors.fill(paths, graph.arcs(), factors);
        let factors = (!pass.factors.are_ones()).then_some(&self.factors);
        let pairs = BatchWeights { sources, columns, factors, per_path };
        for radius in 0..=pass.inner.len() {
            sums.poll()?;
            if radius > 0 {
                self.dag.restrict(radius - 1);
            }
            let paths = Paths { dag: &self.dag, multiplicity, execution, tuning };
            if !pass.groups.is_empty() {
                for (cell, vertices) in (radius..).step_by(stride).zip(pass.groups) {
                    sums.poll()?;
                    let group = Members { vertices, with_ends: pass.credit.endpoints };
                    sums.cells[cell] += self.solver.meeting(paths, pairs, group);
                }
                sums.touch([0]);
                continue;
            }
            let (cells, offsets) = (&mut sums.cells[radius..], graph.arcs().offsets());
            if on_arcs {
                self.solver.add_to_arcs(paths, pairs, |tail, rank, dependency| {
                    cells[(offsets[tail as usize] + rank as usize) * stride] += dependency;
                });
            } else {
                self.solver.add_to_vertices(paths, pairs, Totals { cells, stride });
            }
            self.add_endpoints(factors, &mut sums.cells[radius..]);
        }
        Ok(())
    }

    fn add_endpoints(&self, factors: Option<&FactorRows>, totals: &mut [f64]) {
        let (dag, reduced) = (&self.dag, &self.problem.reduced);
        if !self.credits_endpoints() {
            return;
        }
        for (row, lane) in dag.pairs() {
            let (source, target) = (dag.vertices[lane], dag.vertices[row]);
            let factor = factors.map_or(1.0, |factors| factors.get(dag, row, lane));
            let pair = reduced.weights.sources.row(source)[0] * dag.targets[row] * factor;
            totals[source as usize * self.columns] += pair;
            totals[target as usize * self.columns] += pair;
        }
    }
}
