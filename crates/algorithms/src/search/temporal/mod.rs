//! Brandes's dependencies for paths through time, from 64 sources at once.
//!
//! Every source meets the events in the same order, so the lanes need no queue and move in step. The
//! [`schedule`] lists them in that order. One [`scan`] finds those that lie on paths of the fewest events,
//! and two [`sweeps`] of those give σ and δ. A batch takes O(m) time for m events. After Brunelli,
//! Crescenzi and Viennot, *Making Temporal Betweenness Computation Faster and Restless* (2024).

mod scan;
mod schedule;
mod sweeps;

use semigraph_sparse::internal::sort;
use semigraph_sparse::lanes::LANES;

use self::scan::Scan;
use self::schedule::Schedule;
pub use self::schedule::Temporal;
use self::sweeps::Sweeps;
use super::settings::Settings;
use crate::graph::NONE;
use crate::run::{self, Batches, Fingerprint, Job, Worker};
use crate::{Result, TemporalGraph};

/// What a thread takes for each step of the schedule at most, and for each row.
const STEP_BYTES: usize = 176;
const ROW_BYTES: usize = 224;

/// For each vertex, the sum of the dependencies of the `sources` on it.
pub(crate) fn temporal_dependencies(
    graph: &TemporalGraph,
    best: Temporal,
    sources: &[u32],
    Settings { resources, tuning, .. }: &Settings,
) -> Result<Vec<f64>> {
    let schedule = &Schedule::new(graph, best);
    let start = |&source: &u32| schedule.first_steps[source as usize];
    // Sources that set out together see the same events, and none of the earlier ones.
    let mut sources = Vec::from_iter(sources.iter().copied().filter(|it| start(it) != NONE));
    sort::by_key(&mut sources, |source| start(source).into());

    let (steps, rows) = (schedule.steps.len(), schedule.rows);
    let batches = Batches { sources: sources.clone(), lanes: tuning.lanes.unwrap_or(LANES) };
    let worker = || -> Worker<'_> {
        let (mut scan, mut sweeps) = (Scan::default(), Sweeps::default());
        Box::new(move |batch, sums| {
            let paths = scan.paths(schedule, batch, tuning);
            sweeps.add_dependencies(rows, batch, paths, tuning, sums);
            Ok(())
        })
    };
    let job = Job {
        cost: Box::new(|batch| (steps - schedule.start(batch)) as u64),
        bytes: steps * STEP_BYTES + rows * ROW_BYTES,
        ..Job::new(rows, batches, Job::own_cell, worker)
    };
    let identify = || {
        let mut fingerprint = Fingerprint::new("temporal");
        fingerprint.words(sources.iter().map(|&source| source.into()));
        fingerprint.words(
            schedule.steps.iter().map(|step| u64::from(step.tail) << 32 | u64::from(step.head)),
        );
        fingerprint
    };
    let mut cells = run::run(&[job], resources, resources.version()?, &identify)?.remove(0);
    cells.truncate(graph.vertex_count());
    Ok(cells)
}
