//! Sums and maxima over the distances from many sources.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Execution, threads};
use semigraph_sparse::lanes::LANES;

use super::found::{DistanceSearch, Found, WORDS};
use super::input::Search;
use super::kernel::Kernel;
use super::plan::{Goal, Plan, Problem};
use super::reduction::{Quotient, Reduced};
use super::simd::with_simd;
use super::weights::{PairWeights, Pass};
use crate::Result;
use crate::run::{Accumulator, Fingerprint, Job, Worker};
use crate::traversal::lanes::LaneSet;

/// What [`Search::sum_by_target`] adds up.
pub(crate) struct Sums<'a, F> {
    /// The name by which a checkpoint knows the measure.
    pub(crate) measure: &'a str,
    /// Ascending, in their given numbers.
    pub(crate) sources: &'a [u32],
    /// For each column of the result, the greatest distance that counts, in the given unit.
    pub(crate) cutoffs: &'a [f64],
    /// From a column and a distance, which is the given one times [`Search::scale`], its term.
    pub(crate) term: F,
}

/// One batch of a plan, in the numbers that the plan has for the vertices.
struct Batch<'a, 'b> {
    sources: &'a [u32],
    /// By vertex: how many sources it stands for. `None` if each stands for one.
    weights: Option<&'a [f64]>,
    search: &'a mut DistanceSearch<'b>,
    execution: Execution,
}

type AddBatch<'a> = &'a (dyn Fn(Batch<'_, '_>, &mut Accumulator<'_>) -> Result<()> + Sync);

impl Search<'_> {
    /// For each vertex and then each column: how many other sources reach it within the cutoff, and
    /// the sum of their terms.
    pub(crate) fn sum_by_target(
        &self,
        sums: &Sums<'_, impl Fn(usize, f64) -> f64 + Sync>,
    ) -> Result<Vec<[f64; 2]>> {
        let sources: Vec<u32> = sums.sources.iter().filter_map(|&it| self.find(it)).collect();
        let radii: Vec<f64> = sums.cutoffs.iter().map(|&cutoff| self.radius(cutoff)).collect();
        let plans = self.plan_distances(&sources, sums.cutoffs, Goal::SummedDistances)?;
        let identify =
            |fingerprint: &mut _| self.identify_sums(&sources, &radii, &plans, fingerprint);
        let results = self.for_each_batch(sums.measure, &identify, &plans, 2 * radii.len(), &|batch, cells| {
            let planes = bit_planes(batch.sources, batch.weights);
            (batch.search)(batch.sources, &mut |found| {
                with_simd!(batch.execution, simd => add_by_target(simd, found, &planes, &radii, &sums.term, cells))
            })
        })?;
        let mut totals = self.by_vertex(&plans, &results, 2 * radii.len()).as_chunks().0.to_vec();
        // The lane of a class of twins does not reach its own members.
        if let Some(Plan::Search { twins: Some(quotient), .. }) = plans.first() {
            let Quotient { graph, weights, twins } = &**quotient;
            let distances = twins.distances_inside(graph);
            for ((vertex, &class), totals) in
                (0..).zip(&twins.class).zip(totals.chunks_mut(radii.len()))
            {
                let Some(distance) = distances[class as usize].map(f64::from) else { continue };
                // A source that a hierarchy took has no weight in its class.
                let all = weights.targets[class as usize];
                let others = (all - f64::from(sources.binary_search(&vertex).is_ok())).max(0.0);
                for (column, [count, sum]) in
                    totals.iter_mut().enumerate().filter(|it| distance <= radii[it.0])
                {
                    (*count, *sum) =
                        (*count + others, *sum + others * (sums.term)(column, distance));
                }
            }
        }
        Ok(totals)
    }

    /// By vertex: the greatest distance to one that it reaches, if it is among `sources`.
    pub(crate) fn max_by_source(&self, sources: &[u32]) -> Result<Vec<f64>> {
        let plans = self.plan_distances(sources, &[f64::INFINITY], Goal::Distances)?;
        let results = self.for_each_batch("eccentricity", &|_| {}, &plans, 1, &|batch, sums| {
            let mut farthest = [0.0; 64 * WORDS];
            (batch.search)(batch.sources, &mut |found| {
                with_simd!(batch.execution, _simd => raise_by_source(found, &mut farthest))
            })?;
            sums.touch(batch.sources.iter().copied());
            batch.sources.iter().zip(farthest).for_each(|(&it, most)| sums.cells[it as usize] = most);
            Ok(())
        })?;
        Ok(self.by_vertex(&plans, &results, 1))
    }

    /// Σ `term`(pairs, distance) over the ordered pairs that a path joins, where `term` is linear in
    /// the number of pairs. It runs on the calling thread without a plan, for many small graphs.
    pub(crate) fn sum_over_pairs(&self, term: impl Fn(f64, f64) -> f64) -> Result<f64> {
        let (graph, kernel) = (&*self.graph, Kernel::plain(self, f64::INFINITY));
        let sources: Vec<u32> =
            graph.vertices().filter(|&v| !graph.neighbors(v).is_empty()).collect();
        let (mut search, mut total) = (kernel.distances(graph, self.execution()?), 0.0);
        for batch in sources.chunks(if self.has_values() { LANES } else { 64 * WORDS }) {
            self.settings.resources.monitor.poll()?;
            let mut sums = [0.0; LANES];
            search(batch, &mut |found| match found {
                Found::Level(0, _) => {}
                Found::Level(level, frontier) => {
                    let pairs: usize = frontier.iter().map(|(_, lanes)| lanes.len()).sum();
                    sums[0] += term(pairs as f64, level.into());
                }
                Found::Rows(_, rows) => {
                    for row in rows {
                        let own = sums.iter_mut().zip(&row.0[..batch.len()]);
                        own.for_each(|(sum, &d)| *sum += if d > 0.0 { term(1.0, d) } else { 0.0 });
                    }
                }
            })?;
            total += sums.iter().sum::<f64>();
        }
        Ok(total)
    }

    fn plan_distances(&self, sources: &[u32], cutoffs: &[f64], goal: Goal) -> Result<Vec<Plan>> {
        let weights = PairWeights::of_sources(self.graph.vertex_count(), sources);
        let pass =
            &Pass { radius: cutoffs.iter().copied().fold(0.0, f64::max), ..Pass::new(weights) };
        let (reduced, resources) =
            (Reduced::whole(&self.graph, &pass.weights), &self.settings.resources);
        threads::in_pool(|| Problem { search: self, pass, reduced, goal, resources }.plans())
    }

    /// Runs `add` on every batch of the plans. Gives for each plan `width` cells for each vertex.
    fn for_each_batch(
        &self,
        measure: &str,
        identify: &dyn Fn(&mut Fingerprint),
        plans: &[Plan],
        width: usize,
        add: AddBatch<'_>,
    ) -> Result<Vec<Vec<f64>>> {
        let execution = self.execution()?;
        let job = |plan| {
            let (twins, batches, bytes) = match plan {
                &Plan::Search { ref twins, ref batches, bytes, .. } => {
                    (twins.as_deref(), batches, bytes)
                }
                Plan::Sweep { block, batches, .. } => (None, batches, 24 * block.len()),
            };
            let graph = twins.map_or(&*self.graph, |quotient| &quotient.graph);
            let weights = twins.map(|quotient| &quotient.weights.targets[..]);
            let worker = move || -> Worker<'_> {
                let mut search = match plan {
                    Plan::Search { kernel, .. } => kernel.distances(graph, execution),
                    Plan::Sweep { factors, .. } => factors.distances(execution),
                };
                Box::new(move |sources, sums| {
                    add(Batch { sources, weights, search: &mut search, execution }, sums)
                })
            };
            let cells = move |vertex: u32| width * vertex as usize..width * (vertex as usize + 1);
            Job {
                bytes,
                task_size: 8,
                ..Job::new(graph.vertex_count(), batches.clone(), cells, worker)
            }
        };
        let jobs: Vec<_> = plans.iter().map(job).collect();
        self.run(measure, identify, &jobs, &self.settings.resources)
    }

    /// Adds up the `results` of the plans, in the numbers that the vertices have here.
    fn by_vertex(&self, plans: &[Plan], results: &[Vec<f64>], width: usize) -> Vec<f64> {
        let mut totals = vec![0.0; width * self.graph.vertex_count()];
        for (plan, cells) in plans.iter().zip(results) {
            let numbers = match plan {
                Plan::Search { twins, .. } => twins.as_ref().map(|quotient| &quotient.twins.class),
                Plan::Sweep { factors, .. } => Some(&factors.hierarchy().tree.numbers),
            };
            for (vertex, totals) in totals.chunks_mut(width).enumerate() {
                let cells = &cells[width * numbers.map_or(vertex, |it| it[vertex] as usize)..];
                totals.iter_mut().zip(cells).for_each(|(total, cell)| *total += cell);
            }
        }
        totals
    }

    fn identify_sums(
        &self,
        sources: &[u32],
        radii: &[f64],
        plans: &[Plan],
        fingerprint: &mut Fingerprint,
    ) {
        self.identify_lengths(fingerprint);
        fingerprint.words(sources.iter().map(|&source| source.into()));
        // How each plan numbers the vertices. Bellman-Ford has the 1.
        let numbering = |plan: &Plan| match plan {
            Plan::Search { twins: None, .. } => 0,
            Plan::Sweep { .. } => 2,
            Plan::Search { .. } => 3,
        };
        if plans.iter().any(|plan| numbering(plan) > 0) {
            fingerprint.words(plans.iter().map(numbering));
        }
        if radii != [f64::INFINITY] {
            fingerprint.numbers(radii);
        }
    }
}

/// For each bit of the weights of some sources, lowest first, the lanes in which it is set.
fn bit_planes(sources: &[u32], weights: Option<&[f64]>) -> Vec<LaneSet<WORDS>> {
    let weight = |lane: usize| weights.map_or(1, |weights| weights[sources[lane] as usize] as u32);
    let bits = (0..sources.len()).map(weight).max().map_or(0, |most| most.ilog2() + 1);
    let plane = |bit| LaneSet::of((0..sources.len()).filter(|&lane| weight(lane) >> bit & 1 == 1));
    (0..bits).map(plane).collect()
}

#[inline(always)]
fn add_by_target<S: Simd>(
    simd: S,
    found: Found<'_>,
    planes: &[LaneSet<WORDS>],
    radii: &[f64],
    term: &impl Fn(usize, f64) -> f64,
    sums: &mut Accumulator<'_>,
) {
    let add = |cells: &mut [f64], vertex: u32, column: usize, terms: [f64; 2]| {
        let cells = &mut cells.as_chunks_mut().0[vertex as usize * radii.len() + column];
        *cells = [cells[0] + terms[0], cells[1] + terms[1]];
    };
    match found {
        Found::Level(0, _) => {}
        Found::Level(level, frontier) => {
            let within = (0..radii.len()).filter(|&column| f64::from(level) <= radii[column]);
            let terms: Vec<_> = within.map(|column| (column, term(column, level.into()))).collect();
            for &(vertex, lanes) in frontier {
                let counts = planes.iter().rev().map(|&plane| lanes.and(plane).len() as u32);
                let count = f64::from(counts.fold(0, |sum, count| 2 * sum + count));
                sums.touch([vertex]);
                for &(column, term) in &terms {
                    add(&mut sums.cells, vertex, column, [count, count * term]);
                }
            }
        }
        Found::Rows(vertices, rows) => {
            sums.touch(vertices.iter().copied());
            for (column, &radius) in radii.iter().enumerate() {
                for (&vertex, row) in vertices.iter().zip(rows) {
                    // Eight sums side by side on any instruction set, so that all give the same bits.
                    let [mut counts, mut terms] = [f64x8::splat(simd, 0.0); 2];
                    for eight in row.0.as_chunks().0 {
                        let (d, mut own) = (f64x8::load_array_ref(simd, eight), *eight);
                        for own in &mut own {
                            *own = term(column, *own);
                        }
                        let mut is_within = d.simd_gt(0.0);
                        if radius < f64::INFINITY {
                            is_within &= d.simd_le(radius);
                        }
                        counts = is_within.select(counts + 1.0, counts);
                        terms = is_within.select(terms + f64x8::load_array_ref(simd, &own), terms);
                    }
                    add(
                        &mut sums.cells,
                        vertex,
                        column,
                        [counts.reduce_sum(), terms.as_slice().iter().sum()],
                    );
                }
            }
        }
    }
}

#[inline(always)]
fn raise_by_source(found: Found<'_>, farthest: &mut [f64; 64 * WORDS]) {
    match found {
        Found::Level(level, frontier) => {
            let lanes = frontier.iter().fold(LaneSet::EMPTY, |all, &(_, lanes)| all.or(lanes));
            lanes.iter().for_each(|lane| farthest[lane] = level.into());
        }
        Found::Rows(_, rows) => {
            for row in rows {
                for (most, &d) in farthest.iter_mut().zip(&row.0) {
                    *most = if d > *most { d } else { *most };
                }
            }
        }
    }
}
