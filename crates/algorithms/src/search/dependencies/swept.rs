//! The dependencies inside one long block, by sweeps of its hierarchy.

use std::ops::Range;

use semigraph_sparse::internal::GROUP;

use crate::run::{Job, Worker};
use crate::search::hierarchy::{
    Dependencies, Hierarchy, Scope, SweptBatch, TightArcs, vertex_cell,
};
use crate::search::plan::{Goal, Plan, Problem, SweptBlock};

/// A vertex of the hierarchy has a cell for itself, and then one for each of its arcs.
fn cells(hierarchy: &Hierarchy, vertex: u32) -> Range<usize> {
    let vertex = vertex as usize;
    vertex_cell(hierarchy, vertex)..hierarchy.arcs_up_from(vertex).end + vertex + 1
}

pub(super) fn job<'a>(problem: &'a Problem<'a>, plan: &Plan, swept: &'a SweptBlock) -> Job<'a> {
    let (Problem { reduced, goal, .. }, SweptBlock { block, factors }) = (problem, swept);
    let execution = problem.search.tuning().execution();
    // For half of the paths, a pair counts twice from the end whose batch has the higher numbers.
    let (hierarchy, is_half) = (factors.hierarchy(), *goal == Goal::HalfOfPaths);
    let reduced_vertex =
        |number: u32| (block.start + hierarchy.tree.vertices[number as usize]) as usize;
    let worker = move || -> Worker<'a> {
        let target = |number| reduced.weights.targets[reduced_vertex(number)];
        let targets: Vec<f64> = (0..block.len() as u32).map(target).collect();
        let (mut find_tight, mut dependencies) =
            (factors.tight_arcs(execution), Dependencies::default());
        let (mut scope, mut tight) = (Scope::default(), TightArcs::default());
        Box::new(move |batch, sums| {
            scope.set(hierarchy, batch);
            if !is_half {
                scope.cover_whole_trees(hierarchy);
            }
            find_tight(&scope, &mut tight);
            let mut sources = [[0.0; GROUP]; 4];
            for (weight, &source) in sources.as_flattened_mut().iter_mut().zip(batch) {
                *weight = reduced.weights.sources.values[reduced_vertex(source)];
            }
            let doubled_below = if is_half { batch[batch.len() - 1] as usize } else { 0 };
            let (scope, tight, targets) = (&scope, &tight, &targets[..]);
            let swept = SweptBatch { hierarchy, scope, tight, sources, targets, doubled_below };
            sums.touch(scope.range.start as u32..scope.range.end as u32);
            dependencies.accumulate(execution, &swept, &mut sums.cells);
            Ok(())
        })
    };
    let targets = move |batch: &[u32]| if is_half { batch[0] as usize + 1 } else { block.len() };
    let cost = move |batch: &[u32]| (batch.len() * targets(batch)) as u64;
    let job =
        Job::new(block.len(), plan.batching.batches.clone(), |it| cells(hierarchy, it), worker);
    Job { cost: Box::new(cost), bytes: plan.bytes, task_size: 8, ..job }
}

/// Adds the `results` of that job to the `totals` of the vertices or arcs of the reduced graph.
pub(super) fn unpack(problem: &Problem, swept: &SweptBlock, results: &[f64], totals: &mut [f64]) {
    let (reduced, block, hierarchy) = (&problem.reduced, &swept.block, swept.factors.hierarchy());
    let by_vertex = || (0..block.len() as u32).map(|vertex| &results[cells(hierarchy, vertex)]);
    let mut through: Vec<f64> = by_vertex().map(|cells| cells[0]).collect();
    let along = hierarchy.unpack(by_vertex().flat_map(|it| &it[1..]).copied(), &mut through);
    if problem.pass.credit.on_arcs {
        let totals = &mut totals[reduced.graph.arcs().offsets()[block.start as usize]..];
        return totals.iter_mut().zip(along).for_each(|(total, along)| *total += along);
    }
    for (&vertex, through) in hierarchy.tree.vertices.iter().zip(through) {
        let vertex = (block.start + vertex) as usize;
        totals[vertex] += through / reduced.multiplicity[vertex];
    }
}
