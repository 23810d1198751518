//! Attacks: the order in which vertices or edges are removed, and the largest component after each.
//!
//! The strategies are those of Holme et al., *Attack Vulnerability of Complex Networks* (2002), and the
//! robustness is that of Schneider et al., *Mitigation of Malicious Attacks on Networks* (2011).

use rand::seq::SliceRandom;
use semigraph_sparse::internal::threads;

use super::betweenness::Betweenness;
use super::degree::Degrees;
use super::largest::{largest_components, needed};
use super::remaining::Remaining;
use crate::builder::options;
use crate::error::{is_probability, require};
use crate::search::{Settings, Tuning};
use crate::{Graph, Monitor, Result, random};

/// What decides the order of removal.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum By {
    /// The highest betweenness. Weights are lengths.
    #[default]
    Betweenness,
    /// The most edges, loops aside. For an edge, the highest product of its ends' degrees.
    Degree,
    /// Chance.
    Random,
}

options! {
    /// Options for [`dismantle`].
    pub struct Options {
        /// Chooses the score.
        by: By = By::default(),
        /// Removes edges, and not vertices.
        edges: bool = false,
        /// Stops once the largest component has fewer than this share of the vertices, or nothing is
        /// left to remove. The default is 0.01.
        until: f64 = 0.01,
        /// With `false`, the scores of the whole graph decide the whole order: a static attack.
        recompute: bool = true,
        /// Removes this many before the scores are computed again. The default is 1.
        batch: usize = 1,
        /// Afterwards, puts back whatever leaves the largest component small enough.
        reinsert: bool = false,
        /// Seeds the random order. The default is 0.
        seed: u64 = 0,
        /// Raises lengths from zero up to this one to it.
        min_length: f64,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
        #[doc(hidden)]
        tuning: Tuning = Tuning::default(),
    }
}

/// One step of an attack.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Removal {
    /// The vertex, or the one that the edge leads from.
    pub vertex: u32,
    /// The vertex that the edge leads to.
    pub target: Option<u32>,
    /// What it was chosen by; `None` if by chance.
    pub score: Option<f64>,
    /// The vertices of the largest component afterwards.
    pub largest_component: usize,
}

/// The course of an attack.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dismantling {
    /// The steps, in order.
    pub removals: Vec<Removal>,
    /// The vertices of the largest component before the first.
    pub largest_component: usize,
    /// Schneider's R: the share of the vertices in the largest component, averaged over the removals
    /// of all vertices or all edges. Those not made count 0, so it is low by less than `until`.
    pub robustness: f64,
    /// How many removals were undone by `reinsert`.
    pub reinserted: usize,
}

/// An item, with the score that it was chosen by.
type Step = (usize, Option<f64>);

/// Removes the vertex or edge of highest score until the graph has fallen apart.
///
/// Of scores that tie but for rounding, the first in the graph's order goes. In a directed graph
/// paths follow the arcs, and components are weak.
///
/// ```
/// use semigraph_algorithms::removal::{Options, dismantle};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(7, Direction::Undirected, (1..7).map(|v| (v - 1, v)))?;
/// let attack = dismantle(&path, &Options::new().until(0.25))?;
/// let steps: Vec<_> = attack.removals.iter().map(|it| (it.vertex, it.largest_component)).collect();
/// assert_eq!(steps, [(3, 3), (1, 3), (5, 1)]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is not positive, an option is out of range, or the monitor cancels.
#[doc(alias = "attack")]
pub fn dismantle(graph: &Graph, options: &Options) -> Result<Dismantling> {
    let Options { edges, until, batch, .. } = *options;
    require!(is_probability(until), "until", "must be from 0 to 1, not {until}");
    require!(batch > 0, "batch", "must be 1 or more, not 0");
    let (remaining, n) = (Remaining::new(graph, edges), graph.vertex_count());
    // So that 0.07 of 100 is 7, and not a little more.
    let limit = until * n as f64 * (1.0 - 4.0 * f64::EPSILON);
    let mut items = remaining.items();
    let total = items.len();
    let mut steps: Vec<Step> = match options.by {
        // From inside the pool, each of the many small runs is spared waking a thread.
        By::Betweenness => threads::in_pool(|| by_betweenness(remaining, limit, options))?,
        By::Degree => by_degree(remaining, options)?,
        By::Random => {
            items.shuffle(&mut random::stream(options.seed, 0));
            items.into_iter().map(|item| (item, None)).collect()
        }
    };

    let items = |steps: &[Step]| steps.iter().map(|step| step.0).collect::<Vec<_>>();
    let mut sizes = largest_components(graph, edges, &items(&steps));
    steps.truncate(sizes.partition_point(|&size| size as f64 >= limit));
    let before = steps.len();
    if options.reinsert {
        let mut needed = needed(graph, edges, &items(&steps), limit).into_iter();
        steps.retain(|_| needed.next() == Some(true));
        sizes = largest_components(graph, edges, &items(&steps));
    }
    let names = Remaining::new(graph, edges);
    let removal = |(&(item, score), &largest_component): (&Step, &usize)| {
        let (vertex, target) = names.ends(item);
        Removal { vertex, target: edges.then_some(target), score, largest_component }
    };
    let removals: Vec<Removal> = steps.iter().zip(&sizes[1..]).map(removal).collect();
    let area = removals.iter().fold(0.0, |area, it| area + it.largest_component as f64);
    Ok(Dismantling {
        robustness: area / (n as f64 * total as f64).max(1.0),
        largest_component: sizes[0],
        reinserted: before - removals.len(),
        removals,
    })
}

/// The items to remove before the scores are computed again. `pop` takes out the best one.
fn next_batch(pop: impl FnMut() -> Option<(usize, f64)>, options: &Options) -> Vec<Step> {
    let count = if options.recompute { options.batch } else { usize::MAX };
    let winners = std::iter::from_fn(pop).take(count);
    winners.map(|(item, score)| (item, Some(score))).collect()
}

fn by_betweenness(remaining: Remaining<'_>, limit: f64, options: &Options) -> Result<Vec<Step>> {
    let settings = Settings::plain(options.min_length, &options.monitor, &options.tuning)?;
    let mut scores = Betweenness::new(remaining, settings)?;
    let (start, mut steps) = (scores.largest(), Vec::new());
    while scores.largest() as f64 >= limit {
        let total = start + 1 - limit as usize;
        options.monitor.report((start - scores.largest()) as u64, total as u64)?;
        let batch = next_batch(|| scores.ranking.pop(), options);
        steps.extend(&batch);
        if batch.is_empty() || !options.recompute {
            break;
        }
        scores.remove(batch.iter().map(|step| step.0))?;
    }
    Ok(steps)
}

/// This is so quick that it always goes on to the end.
fn by_degree(mut remaining: Remaining<'_>, options: &Options) -> Result<Vec<Step>> {
    let (mut ranking, total, mut steps) =
        (Degrees::new(&remaining), remaining.items().len(), Vec::new());
    while steps.len() < total {
        options.monitor.report(steps.len() as u64, total as u64)?;
        for step in next_batch(|| ranking.pop(&options.tuning), options) {
            let (from, to) = remaining.ends(step.0);
            let lower = |vertex: u32| ranking.degrees[vertex as usize] -= 1;
            if remaining.of_edges {
                [from, to].into_iter().for_each(lower);
            } else {
                remaining.edges_at(from).map(|(other, _)| other).for_each(lower);
            }
            remaining.set(step.0, false);
            steps.push(step);
        }
    }
    Ok(steps)
}
