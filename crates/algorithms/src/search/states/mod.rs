//! Best paths between items that have two states each, as a street has two directions.
//!
//! A search starts in both states of its item, and reaches another by the better of that one's two. If
//! they tie, the paths to both share. [`roles`] makes that a search between plain vertices.

mod ends;
mod roles;
mod worker;

use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use self::roles::Roles;
use self::worker::{Problem, Searcher};
use super::batching::by_region;
use super::dijkstra::Dijkstra;
use super::input::Search;
use super::settings::Settings;
use crate::run::{Fingerprint, Job, Worker};
use crate::{Direction, Graph, Merge, Result};

/// So many items tell how far a search reaches.
const PROBES: usize = 8;
/// What an item takes in each lane of a batch, beside the values of its states: the rows of counts and
/// coefficients, and their links.
const BYTES_BY_LANE: usize = 32;
/// Fewer sources share more of their reach. In the centres of Aleppo and Wuhan, that is a tenth quicker
/// than 64 at 800 m, and up to a tenth slower at 5,000 m.
const LANES_WITHIN_RADIUS: usize = 32;
/// Batches narrow until a workspace takes about this much.
const WORKSPACE_BYTES: usize = 640 << 20;

/// Some items, and the steps between their states.
pub(crate) struct States<'a> {
    /// Item i has the states 2i and 2i + 1. The weights are lengths, which only shape the batches.
    pub(crate) steps: &'a Graph,
    /// By item. A pair counts for the product of its two.
    pub(crate) weights: &'a [f64],
    /// The share of a pair that each of its ends gets.
    pub(crate) end_share: f64,
}

/// One search from every item.
pub(crate) struct Within<T, A> {
    pub(crate) algebra: A,
    /// By step.
    pub(crate) values: Vec<T>,
    /// A value that is worse than the empty path, but neither costs nor uses anything.
    pub(crate) least: T,
    /// How much of the algebra's resource a path may use, and the length that this stands for.
    pub(crate) radius: f64,
    pub(crate) cutoff: f64,
    /// The cost that a bucket of the queue spans.
    pub(crate) bucket: f64,
}

/// The cells of an item: how many it reaches, itself among them; the sum of the costs of its paths to
/// them; and the sum of the dependencies on it, over ordered pairs.
pub(crate) type Totals = [f64; 3];

impl States<'_> {
    /// For each of the `searches`, the totals of each item. A checkpoint knows the work by its
    /// `measure`, and by what `identify` adds to tell the searches apart.
    pub(crate) fn totals<T: PathValue, A: StrictlyMonotone<T>>(
        &self,
        searches: &[Within<T, A>],
        settings: &Settings,
        measure: &str,
        identify: &dyn Fn(&mut Fingerprint),
    ) -> Result<Vec<Vec<Totals>>> {
        let (roles, items) = (&Roles::new(self.steps)?, self.items()?);
        let reaches = reaches(&items, &Vec::from_iter(searches.iter().map(|it| it.cutoff)));
        let bytes = |reach: usize, lanes| reach * lanes * (2 * size_of::<T>() + BYTES_BY_LANE);
        let batches = |reach: usize, cutoff: f64| {
            let most = if cutoff.is_finite() { LANES_WITHIN_RADIUS } else { LANES };
            let fitting = settings.resources.lanes(WORKSPACE_BYTES, |lanes| bytes(reach, lanes));
            let (lengths, all) =
                (items.arc_weights().unwrap_or_default(), Vec::from_iter(items.vertices()));
            by_region(&items, lengths, &all, settings.tuning.lanes.unwrap_or(fitting.min(most)))
        };

        let problems = Vec::from_iter(searches.iter().map(|it| Problem::new(self, roles, it)));
        let jobs = problems.iter().zip(searches).zip(reaches).map(|((problem, within), reach)| {
            let batches = batches(reach, within.cutoff);
            let worker = move || -> Worker<'_> {
                let mut searcher = Searcher::new(problem, &settings.tuning);
                Box::new(move |batch, sums| searcher.add_batch(batch, sums))
            };
            let cells = |item: u32| 3 * item as usize..3 * (item as usize + 1);
            Job {
                cost: Box::new(move |batch| (batch.len() * reach) as u64),
                bytes: bytes(reach, batches.lanes),
                task_size: 4,
                ..Job::new(items.vertex_count(), batches, cells, worker)
            }
        });
        let identify = |fingerprint: &mut Fingerprint| {
            identify(fingerprint);
            fingerprint.numbers(self.weights);
            fingerprint.numbers(&[self.end_share]);
        };
        let search = Search::new(self.steps, None, settings);
        let cells = search.run(measure, &identify, &Vec::from_iter(jobs), &settings.resources)?;
        Ok(cells.iter().map(|cells| cells.as_chunks().0.to_vec()).collect())
    }

    fn items(&self) -> Result<Graph> {
        let arcs = self.steps.edges().map(|(from, to, length)| (from / 2, to / 2, length));
        Graph::from_weighted_edges(self.weights.len(), Direction::Directed, arcs, Merge::Min)
    }
}

/// For each radius, about how many items a search reaches. It sizes the workspace, and the progress.
fn reaches(items: &Graph, radii: &[f64]) -> Vec<usize> {
    let (count, mut search) = (items.vertex_count(), Dijkstra::default());
    let farthest = radii.iter().copied().filter(|it| it.is_finite()).fold(0.0, f64::max);
    let mut most = vec![1; radii.len()];
    for probe in items.vertices().step_by(count / PROBES + 1) {
        let mut distances = Vec::new();
        search.start(count, probe, 0.0);
        while let Some((item, distance)) = search.settle().filter(|it| it.1 <= farthest) {
            distances.push(distance);
            items.weighted_neighbors(item).for_each(|(it, by)| _ = search.relax(it, distance + by));
        }
        for (most, &radius) in most.iter_mut().zip(radii) {
            let within = distances.partition_point(|&distance| distance <= radius);
            *most = if radius.is_finite() { within.max(*most) } else { count };
        }
    }
    most
}
