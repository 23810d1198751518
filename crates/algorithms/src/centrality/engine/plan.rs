//! Choosing the search and the batches. The choice rests on the graph alone, as the bits do.

use rand::seq::SliceRandom;
use semigraph_sparse::lanes::{Execution, Lengths, MAX_LANES};

use super::batches::Batches;
use super::brandes::{Brandes, Finder, Searches};
use super::landmarks::alike_batches;
use super::reduction::Reduced;
use super::runner::Schedule;
use super::{Flow, Pass, Search, Settings};
use crate::{Result, random};

/// Levels that visit a vertex more often than this may lose to the order of distance.
const MOST_VISITS: f64 = 3.5;
/// Batches narrow until a workspace takes about this much.
const WORKSPACE_BYTES: usize = 640 << 20;
/// Enough tasks to keep a cluster busy; more batches than this are grouped, to post less often.
const ENOUGH_TASKS: usize = 1 << 14;

impl<'a> Brandes<'a> {
    pub(super) fn plan(
        reduced: &'a Reduced<'a>,
        flow: &Flow<'_>,
        pass: &Pass,
        settings: &Settings,
    ) -> Result<Self> {
        let (graph, lengths, tuning) = (&*reduced.graph, reduced.lengths(), &settings.tuning);
        let (n, radius) = (graph.vertex_count(), flow.unit.convert(pass.radius));
        let sources: Vec<u32> = graph
            .vertices()
            .filter(|&v| reduced.traffic.sends(v) && !graph.neighbors(v).is_empty())
            .collect();
        let arrange = |search, lanes| -> Result<_> {
            let mut remoteness = vec![0; n];
            let batches = match search {
                _ if !tuning.neighbors => at_random(sources.clone(), lanes),
                Search::Levels if radius.is_infinite() => {
                    let batches;
                    (batches, remoteness) = alike_batches(reduced, &sources, lanes)?;
                    batches
                }
                _ => Batches::new(lanes).with_balls(graph, lengths, &sources),
            };
            let finder = match search {
                Search::Levels => Finder::Levels { depth: radius as u32, remoteness },
                Search::Distances => {
                    let lengths =
                        lengths.map_or_else(|| vec![1.0; graph.arcs().nnz()], <[f64]>::to_vec);
                    Finder::Distances(Lengths::new(
                        graph.arcs(),
                        lengths,
                        radius,
                        flow.unit.tolerance,
                    )?)
                }
            };
            Ok((batches, finder))
        };
        let forced = if lengths.is_some() { Some(Search::Distances) } else { tuning.search };
        let lanes = tuning.lanes.unwrap_or(MAX_LANES);
        let attempt = |search| Trial::new(reduced, search, arrange(search, lanes)?);
        let mut trial = attempt(forced.unwrap_or(Search::Levels))?;
        if forced.is_none() && trial.visits_per_vertex > MOST_VISITS {
            // It wins on long graphs, but not where lanes fall out of step for being unalike.
            let rival = attempt(Search::Distances)?;

            if rival.cost < trial.cost {
                trial = rival;
            }
        }

        let columns = reduced.traffic.sources.columns;
        let Trial { search, mut batches, mut finder, rows, links, .. } = trial;
        let bytes = |lanes: usize| {
            // Lanes share links, so a quarter of the lanes still need about half.
            let links = links * (lanes * MAX_LANES).isqrt() / MAX_LANES;
            16 * (rows * lanes + links) + n * (48 + 8 * columns)
        };
        if tuning.lanes.is_none() && bytes(lanes) > WORKSPACE_BYTES {
            (batches, finder) = arrange(search, if bytes(32) > WORKSPACE_BYTES { 16 } else { 32 })?;
        }

        let symmetric = flow.is_symmetric(pass, settings);
        if symmetric {
            // The outskirts go first: once they are no targets, few paths need them at all.
            batches.reverse();
        }

        // Posting takes time for each cell, so a task is several batches where there are plenty.
        let (count, cells) =
            (batches.iter().len(), if flow.measure.on_arcs { 16 } else { columns });
        let repaying = (cells / 4).min(count / 16).max((count / 48).min(4));
        let batches_per_task = count.div_ceil(ENOUGH_TASKS).max(repaying).max(1);
        let schedule =
            Schedule { vertices: n, bytes: bytes(batches.lanes), batches, batches_per_task };
        let (measure, bounded) = (flow.measure, radius.is_finite());
        Ok(Self { reduced, measure, symmetric, bounded, finder, schedule })
    }
}

/// A way to search, and what it makes of the middle batch of the largest block.
struct Trial {
    search: Search,
    batches: Batches,
    finder: Finder,
    rows: usize,
    links: usize,
    visits_per_vertex: f64,
    cost: usize,
}

impl Trial {
    fn new(
        reduced: &Reduced<'_>,
        search: Search,
        (batches, finder): (Batches, Finder),
    ) -> Result<Self> {
        let size = |batch: &[u32]| reduced.block_size(batch[0]);
        let largest = batches.iter().map(size).max();
        let own: Vec<_> = batches.iter().filter(|batch| Some(size(batch)) == largest).collect();
        let (batch, mut searches) =
            (own.get(own.len() / 2).copied().unwrap_or_default(), Searches::default());
        let found =
            finder.search(Execution::new().split_levels(true), reduced, batch, &mut searches)?;
        let (rows, links) = (found.vertex_count(), found.link_count());
        let (visits_per_vertex, cost) = (found.visits_per_vertex(), found.cost());
        Ok(Self { search, batches, finder, rows, links, visits_per_vertex, cost })
    }
}

/// The batches that show what those of neighbours are worth.
fn at_random(mut sources: Vec<u32>, lanes: usize) -> Batches {
    sources.shuffle(&mut random::stream(0, 0));
    Batches { sources, lanes }
}
