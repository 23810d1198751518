//! Betweenness within ε, by the cheapest way: sampled paths, sampled sources, or the exact run.
//!
//! The choice rests on counts of arcs and on the seed, never on a clock, so the bits are the same on
//! any machine. [`bound`] says how many samples are needed.

mod bidirectional;
mod bound;
mod paths;

use self::bound::Guarantee;
use self::paths::PathSampler;
use super::Scores;
use super::pairs::Pairs;
use crate::connectivity::BlockTree;
use crate::graph::NONE;
use crate::run::Resources;
use crate::search::{Search, Technique};
use crate::{Result, random};

// Rough times in nanoseconds, measured on the graphs of the benchmark.
/// For a source and an arc of its block, in the exact run of a directed graph.
const EXACT_ARC: f64 = 0.25;
/// The same for scattered sources, which share less of their work.
const SAMPLED_ARC: f64 = 1.0;
/// For an arc that a bidirectional search looks at.
const PATH_ARC: f64 = 2.5;

pub(super) fn within(pairs: &Pairs<'_>, epsilon: f64, delta: f64) -> Result<Scores> {
    let (options, graph) = (pairs.options, &*pairs.search.graph);
    let (population, tuning) = (pairs.population(), pairs.search.tuning());
    let (rules, resources) = (pairs.search.rules, &options.settings.resources);
    let is_forced =
        tuning.forces(Technique::PathSamples) || tuning.forces(Technique::SourceSamples);
    let (means, leaders) =
        (pairs.score_count(), options.top.filter(|_| options.radii().len() == 1));
    let goal = |range: f64| Guarantee { epsilon: epsilon / range, delta, means, leaders };
    let source_range = population.len() as f64 * pairs.largest_share();
    let mut source_goal = goal(source_range);
    let by_range = source_goal.by_range(population.len());
    let from_sources = |count: usize, seed: u64, resources: &Resources| {
        let sample = random::sample(&population, count, seed);
        tuning.record(Technique::SourceSamples, sample.is_some().into());
        pairs.scores(sample.as_deref(), resources)
    };
    if !rules.has_pilots || graph.vertex_count() < 3 {
        return from_sources(by_range, options.seed, resources);
    }

    let (exact, source) = times(pairs.search);
    let exact = exact * population.len() as f64 / pairs.search.given.vertex_count() as f64;
    let exact = if is_forced { f64::INFINITY } else { exact };
    let piloted = source_goal.typical() < by_range as f64;
    let by_sources = source * if piloted { source_goal.typical() } else { by_range as f64 };
    let seed = |stage: u64| random::hash(options.seed, stage);
    // A pilot can be cancelled, but is neither reported nor saved.
    let monitor = resources.monitor.clone().polling();
    let pilot = Resources { checkpoint: None, monitor, ..resources.clone() };

    if pairs.are_plain() && tuning.wants(Technique::PathSamples, !is_forced) {
        let (range, sampler) = (pairs.path_range(), PathSampler::new(pairs.search, pairs.credit)?);
        let (goal, rival) = (goal(range), if is_forced { exact } else { exact.min(by_sources) });
        if let Some(work) = sampler.work(seed(0), rival / (goal.typical() * PATH_ARC)) {
            let (means, drawn) = sampler.shares(goal.pilot(), seed(1), &pilot)?;
            let needed = goal.after_pilot(means, drawn);
            if needed as f64 * work * PATH_ARC < exact {
                let (means, drawn) = sampler.shares(needed, seed(2), resources)?;
                tuning.record(Technique::PathSamples, 1);
                return Ok(pairs.scores_of_paths(means, drawn));
            }
            if rules.charges_every_pilot {
                source_goal = source_goal.less_a_pilot();
            }
        }
    }

    let mut count = source_goal.by_range(population.len());
    if piloted && by_sources < exact {
        let scores = from_sources(source_goal.pilot(), seed(3), &pilot)?;
        let scale = pairs.to_normalised() / source_range;
        let means = scores.columns().iter().flatten().map(|score| score * scale).collect();
        // The union of both bounds could fail more often than either, so the pilot's alone counts.
        count = source_goal.after_pilot(means, source_goal.pilot());
    }
    let is_quicker = count as f64 * source < exact && tuning.allows(Technique::SourceSamples);
    from_sources(if is_quicker { count } else { usize::MAX }, options.seed, resources)
}

/// The times of the exact run and of one sampled source, from the sizes of the blocks.
fn times(search: &Search<'_>) -> (f64, f64) {
    let (graph, tree) = (&search.graph, BlockTree::new(&search.graph));
    let mut sizes = vec![(1.0, 0.0); tree.head.len()];
    for (vertex, &home) in (0..).zip(&tree.home).filter(|&(_, &home)| home != NONE) {
        let (vertices, arcs) = &mut sizes[home as usize];
        (*vertices, *arcs) = (*vertices + 1.0, *arcs + graph.neighbors(vertex).len() as f64);
    }
    let pairs: f64 = sizes.iter().map(|(vertices, arcs)| vertices * arcs).sum();
    let work = pairs * if search.lengths.is_some() { 2.0 } else { 1.0 };
    let exact = work * EXACT_ARC / if graph.is_directed() { 1.0 } else { 2.0 };
    (exact, work * SAMPLED_ARC / graph.vertex_count() as f64)
}
