//! Betweenness as the sources write it, in the algebra: short, and far slower than the lanes.

mod batch;
mod geodetic;

use std::ops::Range;

use self::geodetic::Geodesy;
use super::engine::runner::{self, Job, Schedule, Tally};
use super::engine::{Batches, Fingerprint, lengths};
use super::{Method, Options};
use crate::{Error, Graph, Result};

const BATCH: usize = 64;

struct Algebraic<'a> {
    graph: &'a Graph,
    /// `None` for the batch algorithm.
    geodesy: Option<Geodesy>,
    endpoints: bool,
    schedule: Schedule,
}

/// Raw betweenness over ordered pairs, by `options.method`.
pub(super) fn ordered_pairs(graph: &Graph, options: &Options) -> Result<Vec<f64>> {
    let (n, settings) = (graph.vertex_count(), &options.settings);
    if options.method == Method::Batch && graph.is_weighted() {
        return Err(Error::option("method", "the batch algorithm takes no weights"));
    }
    let (lengths, unit) = lengths::prepare(graph, settings.min_length, settings.tolerance)?;
    let geodesy = (options.method != Method::Batch)
        .then(|| Geodesy::new(graph, lengths.as_deref(), unit.tolerance, options.method));

    let batches = Batches { sources: graph.vertices().collect(), lanes: BATCH };
    let schedule = Schedule::new(n, 1, 48 * BATCH * n, batches);
    let job =
        Algebraic { graph, geodesy: geodesy.transpose()?, endpoints: options.endpoints, schedule };
    let fingerprint = || {
        let mut fingerprint = Fingerprint::new("algebraic", graph);
        fingerprint.numbers(lengths.as_deref().unwrap_or_default());
        fingerprint.numbers(&[unit.tolerance, options.endpoints.into()]);
        fingerprint.finish()
    };
    Ok(runner::run(&[job], settings, fingerprint)?.remove(0))
}

impl Job for Algebraic<'_> {
    type Workspace = ();

    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cells(&self, vertex: u32) -> Range<usize> {
        vertex as usize..vertex as usize + 1
    }

    fn run(&self, sources: &[u32], (): &mut (), tally: &mut Tally<'_>) -> Result<()> {
        let credit = |tally: &mut Tally<'_>, source: u32, vertex: usize, dependency: f64| {
            if vertex != source as usize {
                tally.touch([source, vertex as u32]);
                tally.cells[vertex] += dependency + f64::from(self.endpoints);
                tally.cells[source as usize] += f64::from(self.endpoints);
            }
        };
        let Some(geodesy) = &self.geodesy else {
            let dependencies = batch::dependencies(self.graph.adjacency(), sources)?;
            dependencies.iter().for_each(|(row, vertex, &dependency)| {
                credit(tally, sources[row], vertex, dependency)
            });
            return Ok(());
        };
        for &source in sources {
            tally.poll()?;
            geodesy
                .dependencies(source as usize)?
                .into_iter()
                .for_each(|(vertex, dependency)| credit(tally, source, vertex, dependency));
        }
        Ok(())
    }
}
