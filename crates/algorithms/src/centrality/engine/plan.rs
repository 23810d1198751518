//! Choosing the search and the batches. The choice rests on the graph alone, as the bits do.

use rand::seq::SliceRandom;
use semigraph_sparse::lanes::{Execution, Lengths, MAX_LANES};

use super::batches::Batches;
use super::brandes::{Brandes, Finder, Searches};
use super::landmarks::alike_batches;
use super::reduction::Reduced;
use super::runner::Schedule;
use super::{Flow, Pass, Search, Settings, Tuning};
use crate::{Result, random};

/// Levels that visit a vertex more often than this may lose to the order of distance.
const MOST_VISITS: f64 = 3.5;
/// Batches narrow until a workspace takes about this much.
const WORKSPACE_BYTES: usize = 640 << 20;

impl<'a> Brandes<'a> {
    pub(super) fn plan(
        reduced: &'a Reduced<'a>,
        flow: &Flow<'_>,
        pass: &Pass,
        settings: &Settings,
    ) -> Result<Self> {
        let (graph, tuning) = (&*reduced.graph, &settings.tuning);
        let (n, columns) = (graph.vertex_count(), reduced.traffic.sources.columns);
        let sends = |&v: &u32| reduced.traffic.sends(v) && !graph.neighbors(v).is_empty();
        let planner = Planner {
            reduced,
            tuning,
            sources: graph.vertices().filter(sends).collect(),
            radius: flow.unit.convert(pass.radius),
            tolerance: flow.unit.tolerance,
        };
        let Trial { mut batches, mut finder, rows, links, .. } = planner.best_trial()?;

        let bytes = |lanes: usize| {
            // Lanes share links, so a quarter of the lanes still need about half.
            let links = links * (lanes * MAX_LANES).isqrt() / MAX_LANES;
            16 * (rows * lanes + links) + n * (48 + 8 * columns)
        };
        if tuning.lanes.is_none() && bytes(MAX_LANES) > WORKSPACE_BYTES {
            let lanes = if bytes(32) > WORKSPACE_BYTES { 16 } else { 32 };
            (batches, finder) = planner.arrange(finder.kind(), lanes)?;
        }

        let symmetric = flow.is_symmetric(pass, settings);
        if symmetric {
            // The outskirts go first: once they are no targets, few paths need them at all.
            batches.reverse();
        }

        let cells = if flow.measure.on_arcs { 16 } else { columns };
        let schedule = Schedule::new(n, cells, bytes(batches.lanes), batches);
        let (measure, bounded) = (flow.measure, planner.radius.is_finite());
        Ok(Self { reduced, measure, symmetric, bounded, finder, schedule })
    }
}

struct Planner<'a> {
    reduced: &'a Reduced<'a>,
    tuning: &'a Tuning,
    sources: Vec<u32>,
    radius: f64,
    tolerance: f64,
}

/// A way to search, and what it makes of the middle batch of the largest block.
struct Trial {
    batches: Batches,
    finder: Finder,
    rows: usize,
    links: usize,
    visits_per_vertex: f64,
    cost: usize,
}

impl Planner<'_> {
    fn best_trial(&self) -> Result<Trial> {
        let forced = self.reduced.lengths().map(|_| Search::Distances).or(self.tuning.search);
        let trial = self.trial(forced.unwrap_or(Search::Levels))?;
        if forced.is_some() || trial.visits_per_vertex <= MOST_VISITS {
            return Ok(trial);
        }
        // It wins on long graphs, but not where lanes fall out of step for being unalike.
        let rival = self.trial(Search::Distances)?;
        Ok(if rival.cost < trial.cost { rival } else { trial })
    }

    fn trial(&self, search: Search) -> Result<Trial> {
        let (batches, finder) = self.arrange(search, self.tuning.lanes.unwrap_or(MAX_LANES))?;
        let size = |batch: &[u32]| self.reduced.block_size(batch[0]);
        let largest = batches.iter().map(size).max();
        let own: Vec<_> = batches.iter().filter(|batch| Some(size(batch)) == largest).collect();
        let batch = own.get(own.len() / 2).copied().unwrap_or_default();
        let (execution, mut searches) = (Execution::new().split_levels(true), Searches::default());
        let found = finder.search(execution, self.reduced, batch, &mut searches)?;
        let (rows, links) = (found.vertex_count(), found.link_count());
        let (visits_per_vertex, cost) = (found.visits_per_vertex(), found.cost());
        Ok(Trial { batches, finder, rows, links, visits_per_vertex, cost })
    }

    fn arrange(&self, search: Search, lanes: usize) -> Result<(Batches, Finder)> {
        let (graph, lengths) = (&*self.reduced.graph, self.reduced.lengths());
        let (batches, remoteness) = match search {
            _ if !self.tuning.neighbors => (at_random(self.sources.clone(), lanes), Vec::new()),
            Search::Levels if self.radius.is_infinite() => {
                alike_batches(self.reduced, &self.sources, lanes)?
            }
            _ => (Batches::new(lanes).with_balls(graph, lengths, &self.sources), Vec::new()),
        };
        let finder = match search {
            Search::Levels => Finder::Levels { depth: self.radius as u32, remoteness },
            Search::Distances => {
                let lengths = lengths.map_or_else(|| vec![1.0; graph.arcs().nnz()], <[_]>::to_vec);
                Finder::Distances(Lengths::new(graph.arcs(), lengths, self.radius, self.tolerance)?)
            }
        };
        Ok((batches, finder))
    }
}

/// The batches that show what those of neighbours are worth.
fn at_random(mut sources: Vec<u32>, lanes: usize) -> Batches {
    sources.shuffle(&mut random::stream(0, 0));
    Batches { sources, lanes }
}
