//! The one engine behind betweenness, stress and percolation.
//!
//! Each of them asks what flows through vertices or along edges when some [`Traffic`] takes the
//! shortest paths. The engine shrinks the graph ([`reduction`]), puts neighbouring sources in the
//! same batch ([`batches`]), runs each batch in SIMD lanes ([`brandes`]), and adds up the batches in
//! a way that order cannot change ([`runner`]).

mod batches;
mod blocks;
mod brandes;
mod checkpoint;
mod dealer;
mod landmarks;
pub(crate) mod lengths;
mod plan;
mod reachability;
mod reduction;
pub(crate) mod runner;
mod settings;
mod sum;
mod traffic;
mod twins;

pub(crate) use batches::Batches;
pub(crate) use checkpoint::Fingerprint;
pub use checkpoint::{Checkpoint, CheckpointError};
pub(crate) use settings::Settings;
pub use settings::{Search, Tuning};
pub(crate) use traffic::{Table, Traffic};

use self::brandes::Brandes;
use self::lengths::Unit;
use self::reduction::Reduced;
use crate::{Graph, Result};

/// What is measured.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Measure {
    /// Edges instead of vertices.
    pub(crate) on_arcs: bool,
    /// Each shortest path carries its pair's whole traffic instead of a share.
    pub(crate) per_path: bool,
    /// The ends of a path count as on it.
    pub(crate) endpoints: bool,
}

/// Some traffic, of which only that between vertices at most `radius` apart travels.
pub(crate) struct Pass {
    pub(crate) traffic: Traffic,
    pub(crate) radius: f64,
}

/// A graph with checked lengths, and what to measure on it.
pub(crate) struct Flow<'a> {
    graph: &'a Graph,
    lengths: Option<Vec<f64>>,
    unit: Unit,
    measure: Measure,
}

impl<'a> Flow<'a> {
    pub(crate) fn new(graph: &'a Graph, measure: Measure, settings: &Settings) -> Result<Self> {
        let (lengths, unit) = lengths::prepare(graph, settings.min_length, settings.tolerance)?;
        Ok(Self { graph, lengths, unit, measure })
    }

    /// For each pass, a row for each vertex or edge. Pairs are ordered, in any graph.
    pub(crate) fn run(&self, passes: &[Pass], settings: &Settings) -> Result<Vec<Table>> {
        // From inside the pool, each of the many small parallel steps is spared waking a thread.
        rayon::scope(|_| self.run_in_pool(passes, settings))
    }

    fn run_in_pool(&self, passes: &[Pass], settings: &Settings) -> Result<Vec<Table>> {
        let reduced: Vec<_> =
            passes.iter().map(|pass| Reduced::new(self, pass, settings)).collect::<Result<_>>()?;
        let plan = |(reduced, pass)| Brandes::plan(reduced, self, pass, settings);
        let jobs: Vec<_> = reduced.iter().zip(passes).map(plan).collect::<Result<_>>()?;
        let cells = runner::run(&jobs, settings, || self.fingerprint(passes, settings))?;
        drop(jobs);
        let unfold = |(reduced, cells): (Reduced<'_>, _)| match self.measure.on_arcs {
            true => reduced.unfold_edges(cells, self.graph),
            false => reduced.unfold_vertices(cells),
        };
        Ok(reduced.into_iter().zip(cells).map(unfold).collect())
    }

    /// Whether a pair may be counted twice from one end instead of once from each. Ties within a
    /// tolerance can differ with the end that a search starts from.
    fn is_symmetric(&self, pass: &Pass, settings: &Settings) -> bool {
        let exact =
            self.lengths.is_none() || (settings.tolerance.is_none() && self.unit.tolerance == 0.0);
        settings.tuning.symmetry
            && exact
            && !self.graph.is_directed()
            && pass.traffic.is_symmetric()
    }

    fn fingerprint(&self, passes: &[Pass], settings: &Settings) -> u128 {
        let Measure { on_arcs, per_path, endpoints } = self.measure;
        let Tuning { blocks, twins, symmetry, .. } = settings.tuning;
        let mut fingerprint = Fingerprint::new("flow", self.graph);
        fingerprint.words(
            [on_arcs, per_path, endpoints, blocks, twins, symmetry].map(u64::from).into_iter(),
        );
        fingerprint.numbers(self.lengths.as_deref().unwrap_or_default());
        for Pass { traffic, radius } in passes {
            fingerprint.numbers(&[*radius, self.unit.scale, self.unit.tolerance]);
            fingerprint.numbers(&traffic.sources.values);
            fingerprint.numbers(&traffic.targets);
        }
        fingerprint.finish()
    }
}
