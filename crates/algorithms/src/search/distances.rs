//! Sums and maxima over the distances from many sources.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use semigraph_sparse::internal::threads;
use semigraph_sparse::lanes::LANES;

use super::found::{DistanceSearch, Found, OnFound, WORDS};
use super::input::Search;
use super::kernel::{Kernel, Workspace};
use super::plan::{Goal, Plan, Problem, Strategy};
use super::reduction::{Pruned, Quotient, Reduced};
use super::weights::{PairWeights, Pass};
use crate::Result;
use crate::run::{Accumulator, Fingerprint, Job, Worker};
use crate::simd::with_simd;
use crate::traversal::lanes::{LaneSet, count_pairs};

/// What [`Search::sum_by_target`] adds up.
pub(crate) struct Sums<'a, F> {
    /// The name by which a checkpoint knows the measure.
    pub(crate) measure: &'a str,
    /// Ascending, in their given numbers.
    pub(crate) sources: &'a [u32],
    /// For each column of the result, the greatest distance that counts, in the given unit. Those
    /// of a [resource](Search::has_resource) must all be the same.
    pub(crate) cutoffs: &'a [f64],
    /// From a column and a distance, which is the given one times [`Search::scale`], its term.
    pub(crate) term: F,
}

/// One batch of a plan, in the numbers that the plan has for the vertices.
struct Batch<'a, 'b> {
    sources: &'a [u32],
    /// By vertex: how many sources it stands for. `None` if each stands for one.
    weights: Option<&'a [f64]>,
    delays: &'a [f32],
    search: &'a mut DistanceSearch<'b>,
}

impl Batch<'_, '_> {
    fn search(self, visit: OnFound<'_>) -> Result<()> {
        (self.search)(self.sources, self.delays, visit)
    }
}

/// The plans for some sources, and the graph that they search if it is not the whole.
struct Planned {
    pruned: Option<Pruned>,
    plans: Vec<Plan>,
}

/// What is done with each batch of some plans.
struct Summation<'a> {
    /// The name by which a checkpoint knows it, and what else goes into the fingerprint.
    measure: &'a str,
    identify: &'a dyn Fn(&mut Fingerprint),
    /// The cells of each vertex.
    width: usize,
    add: &'a (dyn Fn(Batch<'_, '_>, &mut Accumulator<'_>) -> Result<()> + Sync),
}

impl Search<'_> {
    /// For each vertex and then each column: how many other sources reach it within the cutoff, and
    /// the sum of their terms.
    pub(crate) fn sum_by_target(
        &self,
        sums: &Sums<'_, impl Fn(usize, f64) -> f64 + Sync>,
    ) -> Result<Vec<[f64; 2]>> {
        let sources: Vec<u32> = sums.sources.iter().filter_map(|&it| self.find(it)).collect();
        let radius =
            |&cutoff| if self.has_resource() { f64::INFINITY } else { self.radius(cutoff) };
        let radii: Vec<f64> = sums.cutoffs.iter().map(radius).collect();
        let planned = self.plan_distances(&sources, sums.cutoffs, Goal::SummedDistances)?;
        let identify = &|it: &mut _| self.identify_sums(&sources, &radii, &planned.plans, it);
        let execution = self.tuning().execution();
        let add = &|batch: Batch<'_, '_>, cells: &mut Accumulator<'_>| {
            let planes = bit_planes(batch.sources, batch.weights);
            let terms = Terms { planes: &planes, radii: &radii, term: &sums.term };
            batch.search(
                &mut |found| with_simd!(execution, simd => terms.add_by_target(simd, found, cells)),
            )
        };
        let summation = Summation { measure: sums.measure, identify, width: 2 * radii.len(), add };
        let mut totals = self.for_each_batch(&planned, summation)?.as_chunks().0.to_vec();
        let Strategy::Search { twins: Some(quotient), .. } = &planned.plans[0].strategy else {
            return Ok(totals);
        };
        // The lane of a class of twins does not reach its own members.
        let Quotient { graph, weights, twins } = &**quotient;
        let (distances, rows) = (twins.distances_inside(graph), totals.chunks_mut(radii.len()));
        for ((vertex, &class), row) in (0..).zip(&twins.class).zip(rows) {
            let Some(distance) = distances[class as usize].map(f64::from) else { continue };
            // A source that a hierarchy took has no weight in its class.
            let all = weights.targets[class as usize];
            let others = (all - f64::from(sources.binary_search(&vertex).is_ok())).max(0.0);
            for column in (0..radii.len()).filter(|&column| distance <= radii[column]) {
                row[column][0] += others;
                row[column][1] += others * (sums.term)(column, distance);
            }
        }
        Ok(totals)
    }

    /// By vertex: the greatest distance to one that it reaches, if it is among `sources`.
    pub(crate) fn max_by_source(&self, sources: &[u32]) -> Result<Vec<f64>> {
        let planned = self.plan_distances(sources, &[f64::INFINITY], Goal::Distances)?;
        let add = &|batch @ Batch { sources, .. }: Batch<'_, '_>, sums: &mut Accumulator<'_>| {
            let (mut farthest, execution) = ([0.0; 64 * WORDS], self.tuning().execution());
            batch.search(&mut |it| with_simd!(execution, _simd => raise(it, &mut farthest)))?;
            sums.touch(sources.iter().copied());
            sources.iter().zip(farthest).for_each(|(&it, most)| sums.cells[it as usize] = most);
            Ok(())
        };
        let summation = Summation { measure: "eccentricity", identify: &|_| {}, width: 1, add };
        self.for_each_batch(&planned, summation)
    }

    /// Σ 1 / distance over the ordered pairs that a path joins, each times the `factors` of its two
    /// ends. It runs on the calling thread without a plan, for many small graphs.
    pub(crate) fn sum_of_inverses(
        &self,
        room: &mut Workspace,
        factors: Option<&[f64]>,
    ) -> Result<f64> {
        let factor = |vertex: u32| factors.map_or(1.0, |factors| factors[vertex as usize]);
        let (graph, kernel) = (&*self.graph, Kernel::plain(self));
        let mut sources = Vec::from_iter(graph.vertices());
        sources.retain(|&vertex| !graph.neighbors(vertex).is_empty());
        let (mut search, mut total) =
            (kernel.distances([graph.arcs(), graph.reverse_arcs()], self.tuning(), room), 0.0);
        for batch in sources.chunks(if self.has_values() { LANES } else { 64 * WORDS }) {
            self.settings.resources.monitor.poll()?;
            let (mut sums, mut levels) = ([0.0; LANES], 0.0);
            search(batch, &[], &mut |found| match found {
                Found::Level(0, _) => {}
                Found::Level(level, frontier) => {
                    let pairs = |&(vertex, lanes): &(u32, LaneSet<WORDS>)| {
                        factor(vertex) * lanes.iter().map(|lane| factor(batch[lane])).sum::<f64>()
                    };
                    levels += match factors {
                        None => count_pairs(frontier) as f64,
                        Some(_) => frontier.iter().map(pairs).sum(),
                    } / f64::from(level);
                }
                Found::Rows(vertices, rows) => {
                    for (factor, row) in vertices.iter().map(|&it| factor(it)).zip(rows) {
                        let own = sums.iter_mut().zip(&row.0[..batch.len()]);
                        own.for_each(|(sum, &d)| *sum += if d > 0.0 { factor / d } else { 0.0 });
                    }
                }
            })?;
            total +=
                levels + sums.iter().zip(batch).map(|(sum, &it)| sum * factor(it)).sum::<f64>();
        }
        Ok(total)
    }

    fn plan_distances(&self, sources: &[u32], cutoffs: &[f64], goal: Goal) -> Result<Planned> {
        let weights = PairWeights::of_sources(self.graph.vertex_count(), sources);
        let radius = cutoffs.iter().copied().fold(0.0, f64::max);
        let (pass, resources) = (&Pass { radius, ..Pass::new(weights) }, &self.settings.resources);
        threads::in_pool(|| {
            let pruned = Pruned::new(self, sources.len(), radius)?;
            let reduced = Reduced::whole(self, pruned.as_ref(), pass);
            let plans = Problem { search: self, pass, reduced, goal, resources }.plans()?;
            Ok(Planned { pruned, plans })
        })
    }

    /// Runs the plans, and adds up their cells in the numbers that the vertices have here.
    fn for_each_batch(&self, planned: &Planned, summation: Summation<'_>) -> Result<Vec<f64>> {
        let (Summation { measure, identify, width, add }, tuning) = (summation, self.tuning());
        let (mut jobs, mut numberings) = (Vec::new(), Vec::new());
        let searched = planned.pruned.as_ref().map_or(&*self.graph, |it| &it.graph);
        for plan in &planned.plans {
            let (graph, weights, numbers) = match &plan.strategy {
                Strategy::Search { twins: None, .. } => (searched, None, None),
                Strategy::Search { twins: Some(it), .. } => {
                    (&it.graph, Some(&it.weights.targets[..]), Some(&it.twins.class))
                }
                Strategy::Sweep(it) => (searched, None, Some(&it.factors.hierarchy().tree.numbers)),
            };
            let worker = move || -> Worker<'_> {
                let mut search = match &plan.strategy {
                    Strategy::Search { kernel, .. } => kernel.distances(
                        [graph.arcs(), graph.reverse_arcs()],
                        tuning,
                        Workspace::default(),
                    ),
                    Strategy::Sweep(block) => block.factors.distances(tuning.execution()),
                };
                Box::new(move |sources, sums| {
                    add(
                        Batch {
                            sources,
                            weights,
                            delays: &plan.batching.delays(sources),
                            search: &mut search,
                        },
                        sums,
                    )
                })
            };
            let cells = move |vertex: u32| width * vertex as usize..width * (vertex as usize + 1);
            let job = Job::new(graph.vertex_count(), plan.batching.batches.clone(), cells, worker);
            jobs.push(Job { bytes: plan.bytes, task_size: 8, ..job });
            numberings.push(numbers);
        }
        let results = self.run(measure, identify, &jobs, &self.settings.resources)?;
        let mut totals = vec![0.0; width * self.graph.vertex_count()];
        for (cells, numbers) in results.iter().zip(numberings) {
            for (vertex, totals) in totals.chunks_mut(width).enumerate() {
                let cells = &cells[width * numbers.map_or(vertex, |it| it[vertex] as usize)..];
                totals.iter_mut().zip(cells).for_each(|(total, cell)| *total += cell);
            }
        }
        Ok(totals)
    }

    fn identify_sums(&self, sources: &[u32], radii: &[f64], plans: &[Plan], to: &mut Fingerprint) {
        self.identify_lengths(to);
        to.words(sources.iter().map(|&source| source.into()));
        // How each plan numbers the vertices. Bellman-Ford has the 1.
        let numbering = |plan: &Plan| match plan.strategy {
            Strategy::Search { twins: None, .. } => 0,
            Strategy::Sweep(_) => 2,
            Strategy::Search { .. } => 3,
        };
        if plans.iter().any(|plan| numbering(plan) > 0) {
            to.words(plans.iter().map(numbering));
        }
        if radii != [f64::INFINITY] {
            to.numbers(radii);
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

/// What the distances of one batch add to their targets.
struct Terms<'a, F> {
    /// The [`bit_planes`] of the weights of its sources.
    planes: &'a [LaneSet<WORDS>],
    radii: &'a [f64],
    term: &'a F,
}

impl<F: Fn(usize, f64) -> f64> Terms<'_, F> {
    #[inline(always)]
    fn add_by_target<S: Simd>(&self, simd: S, found: Found<'_>, sums: &mut Accumulator<'_>) {
        let Self { planes, radii, term } = *self;
        let add = |cells: &mut [f64], vertex: u32, column: usize, terms: [f64; 2]| {
            let cells = &mut cells.as_chunks_mut().0[vertex as usize * radii.len() + column];
            *cells = [cells[0] + terms[0], cells[1] + terms[1]];
        };
        match found {
            Found::Level(0, _) => {}
            Found::Level(level, frontier) => {
                let within = (0..radii.len()).filter(|&column| f64::from(level) <= radii[column]);
                let terms: Vec<_> =
                    within.map(|column| (column, term(column, level.into()))).collect();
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
                            terms =
                                is_within.select(terms + f64x8::load_array_ref(simd, &own), terms);
                        }
                        let terms = [counts.reduce_sum(), terms.as_slice().iter().sum()];
                        add(&mut sums.cells, vertex, column, terms);
                    }
                }
            }
        }
    }
}

/// Raises the greatest distance in each lane to those that were found.
#[inline(always)]
fn raise(found: Found<'_>, farthest: &mut [f64; 64 * WORDS]) {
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
