//! Brandes's algorithm on lanes: search, count the paths, sum what flows along them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use semigraph_sparse::lanes::{
    Dag, Demand, DistanceSearch, Execution, Found, Lengths, LevelSearch, Solver,
};

use super::reduction::Reduced;
use super::runner::{Job, Schedule, Tally};
use super::{Measure, Search};
use crate::Result;

pub(super) struct Brandes<'a> {
    pub(super) reduced: &'a Reduced<'a>,
    pub(super) measure: Measure,
    /// Whether a pair is counted only from the end whose batch comes first.
    pub(super) symmetric: bool,
    /// Whether searches stop at a radius, so that the size of a block says little about their cost.
    pub(super) bounded: bool,
    pub(super) finder: Finder,
    pub(super) schedule: Schedule,
}

pub(super) enum Finder {
    Levels {
        depth: u32,
        /// By vertex: about how many levels lie between it and the rest of its block. Empty if
        /// that is not known.
        remoteness: Vec<u8>,
    },
    Distances(Lengths),
}

#[derive(Default)]
pub(super) struct Searches {
    levels: LevelSearch,
    distances: DistanceSearch,
    dag: Dag,
}

impl Finder {
    pub(super) fn kind(&self) -> Search {
        match self {
            Self::Levels { .. } => Search::Levels,
            Self::Distances(_) => Search::Distances,
        }
    }
    pub(super) fn search<'a>(
        &self,
        execution: Execution,
        reduced: &Reduced<'_>,
        batch: &[u32],
        searches: &'a mut Searches,
    ) -> Result<Found<'a>> {
        let (arcs, Searches { levels, distances, dag }) = (reduced.graph.arcs(), searches);
        Ok(match self {
            Self::Levels { depth, remoteness } => {
                let remoteness = |source: u32| {
                    remoteness.get(source as usize).map_or(0, |&levels| u32::from(levels))
                };
                let most = batch.iter().map(|&source| remoteness(source)).max().unwrap_or(0);
                levels.run(
                    execution,
                    arcs,
                    (batch, &|source| most - remoteness(source)),
                    *depth,
                    dag,
                )
            }
            Self::Distances(lengths) => distances.run(execution, arcs, lengths, batch, dag),
        }?)
    }
}

impl Job for Brandes<'_> {
    type Workspace = (Searches, Solver);

    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cost(&self, batch: &[u32]) -> u64 {
        let cost =
            |&source: &u32| if self.bounded { 1 } else { self.reduced.block_size(source) as u64 };
        batch.iter().map(cost).sum()
    }

    #[inline]
    fn cells(&self, vertex: u32) -> Range<usize> {
        let (vertex, columns) = (vertex as usize, self.reduced.traffic.sources.columns);
        if self.measure.on_arcs {
            self.reduced.graph.arcs().row_range(vertex)
        } else {
            vertex * columns..(vertex + 1) * columns
        }
    }

    fn run(
        &self,
        batch: &[u32],
        (searches, solver): &mut Self::Workspace,
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        let (reduced, traffic) = (self.reduced, &*self.reduced.traffic);
        let found = self.finder.search(tally.execution, reduced, batch, searches)?;
        tally.poll()?;
        let dag = found.toward(|vertex| {
            let ways = match tally.order_of(vertex) {
                _ if !self.symmetric => 1,
                Ordering::Less => 0,
                Ordering::Equal => 1,
                Ordering::Greater => 2,
            };
            f64::from(ways) * traffic.targets[vertex as usize]
        });
        tally.touch(dag.vertices().iter().copied());
        let paths = solver.count(tally.execution, dag, &reduced.multiplicity);
        tally.poll()?;

        let demand = if self.measure.per_path { Demand::per_path } else { Demand::shared };
        let demand = demand(&traffic.sources.values).columns(traffic.sources.columns);
        if self.measure.on_arcs {
            paths.arc_flow(demand, reduced.graph.arcs(), &mut tally.cells);
        } else {
            paths.vertex_flow(demand, &mut tally.cells);
        }
        // The block tree credits endpoints where there is one.
        if self.measure.endpoints && matches!(reduced.graph, Cow::Borrowed(_)) {
            for (source, target, weight) in dag.pairs() {
                let sent = traffic.sources.row(source)[0] * weight;
                tally.cells[source as usize] += sent;
                tally.cells[target as usize] += sent;
            }
        }
        Ok(())
    }
}
