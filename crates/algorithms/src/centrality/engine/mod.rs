//! Brandes's algorithm, for betweenness, stress and percolation.
//!
//! It returns, for each vertex or edge v, the sum of the dependencies
//!
//! ```text
//! δₛ(v) = Σₜ w(s, t) σₛₜ(v) / σₛₜ
//! ```
//!
//! over all sources s, where σₛₜ counts the shortest paths from s to t, σₛₜ(v) those through v, and
//! w is the [weight](PairWeights) of the pair. That takes O(nm) time without lengths. After Brandes,
//! *A Faster Algorithm for Betweenness Centrality* (2001).
//!
//! The engine shrinks the graph ([`reduction`]), puts neighbouring sources in the same batch
//! ([`plan`]), runs each batch in SIMD lanes ([`brandes`]), and adds up the batches in a way that
//! order cannot change ([`run`]). Long blocks, such as streets, go through a [`hierarchy`] instead.

mod batches;
mod brandes;
mod checkpoint;
mod dag;
mod hierarchy;
mod input;
mod landmarks;
mod lengths;
mod metric;
mod min_plus;
mod plan;
mod reduction;
pub(crate) mod run;
mod settings;
mod simd;
mod solver;
mod weights;

use std::cell::LazyCell;
use std::ops::Range;

pub(crate) use batches::Batches;
pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::{Fingerprint, Version};
pub(crate) use hierarchy::{Batch, Elimination, Sweep, is_long};
pub(crate) use input::Input;
pub(crate) use lengths::Lengths;
pub use lengths::Ties;
pub(crate) use metric::{Algebra, Factored, UserAlgebra, Values};
pub(crate) use min_plus::{Allowances, MinPlus, lengthened};
pub(crate) use reduction::Quotient;
pub(crate) use settings::Settings;
pub use settings::{Sampler, Search, Tuning};
pub(crate) use weights::{PairFactors, PairWeights, Pass};

use semigraph_sparse::internal::threads;

use self::brandes::Brandes;
use self::hierarchy::Sweeps;
use self::reduction::Reduced;
use self::run::Job;
use crate::dense::Dense;
use crate::{Graph, Result};

/// What is measured.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Measure {
    /// Edges instead of vertices.
    pub(crate) on_arcs: bool,
    /// Each shortest path counts for its pair's whole weight instead of a share.
    pub(crate) per_path: bool,
    /// The ends of a path count as on it.
    pub(crate) endpoints: bool,
}

impl Measure {
    /// The results that belong to a vertex: the `columns` of each of its arcs, or its own.
    pub(crate) fn cells(self, graph: &Graph, columns: usize, vertex: u32) -> Range<usize> {
        let vertex = vertex as usize;
        let items = if self.on_arcs { graph.arcs().row_range(vertex) } else { vertex..vertex + 1 };
        items.start * columns..items.end * columns
    }
}

/// The jobs of a pass: its long blocks, and the rest.
type Plan<'a> = (Vec<Sweeps<'a>>, Brandes<'a>);

/// A graph with checked lengths, and what to measure on it.
pub(crate) struct Engine<'a> {
    graph: &'a Graph,
    input: &'a Input<'a>,
    measure: Measure,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(input: &'a Input<'a>, measure: Measure) -> Self {
        Self { graph: &input.graph, input, measure }
    }

    /// For each radius of each pass, a row for each vertex or edge. Pairs are ordered, in any graph.
    pub(crate) fn run(&self, passes: &[Pass<'_>], settings: &Settings) -> Result<Vec<Dense>> {
        // From inside the pool, each of the many small parallel steps is spared waking a thread.
        threads::in_pool(|| self.run_in_pool(passes, settings))
    }

    fn run_in_pool(&self, passes: &[Pass<'_>], settings: &Settings) -> Result<Vec<Dense>> {
        let reduced: Vec<_> =
            passes.iter().map(|pass| Reduced::new(self, pass, settings)).collect::<Result<_>>()?;
        let reversible = LazyCell::new(|| self.is_reversible(settings));
        let plan = |(reduced, pass): (_, _)| {
            let Pass { weights, factors, .. }: &Pass<'_> = pass;
            let symmetric = weights.is_symmetric() && factors.trips.is_none() && *reversible;
            let swept = self.sweeps(reduced, symmetric, settings)?;
            let searched = Brandes::plan(reduced, self, pass, symmetric, &swept, settings)?;
            Ok((swept, searched))
        };
        let plans: Vec<Plan<'_>> = reduced.iter().zip(passes).map(plan).collect::<Result<_>>()?;
        let mut jobs: Vec<&dyn Job> = Vec::new();
        for (swept, searched) in &plans {
            jobs.push(searched);
            jobs.extend(swept.iter().map(|job| job as &dyn Job));
        }
        let fingerprint = || self.fingerprint(passes, &plans, settings);
        let mut results = run::run(&jobs, settings, self.input.version, &fingerprint)?.into_iter();
        let gather = |(swept, _): Plan<'_>| {
            let mut cells = results.next().unwrap_or_default();
            swept
                .iter()
                .zip(&mut results)
                .for_each(|(job, own)| job.unpack(&own, self.measure, &mut cells));
            cells
        };
        let cells: Vec<_> = plans.into_iter().map(gather).collect();
        let mut results = Vec::new();
        for ((reduced, pass), cells) in reduced.iter().zip(passes).zip(cells) {
            let radii = 1 + pass.inner.len();
            let of_radius = |radius| cells.iter().skip(radius).step_by(radii).copied().collect();
            results.extend((0..radii).map(of_radius).map(|cells| match self.measure.on_arcs {
                true => reduced.unfold_edges(cells, self.graph),
                false => reduced.unfold_vertices(cells),
            }));
        }
        Ok(results)
    }

    /// Whether arcs have lengths or other values, instead of all counting 1.
    fn has_values(&self) -> bool {
        self.input.lengths.is_some() || self.input.metric.is_some()
    }

    /// Whether a pair may be counted twice from one end instead of once from each.
    fn is_reversible(&self, settings: &Settings) -> bool {
        settings.tuning.symmetry
            && !self.graph.is_directed()
            && self.input.metric.as_ref().is_none_or(|metric| metric.commutes())
            && self.input.lengths.as_ref().is_none_or(|lengths| lengths.are_reversible(self.graph))
    }

    fn fingerprint(&self, passes: &[Pass<'_>], plans: &[Plan<'_>], settings: &Settings) -> u128 {
        let Measure { on_arcs, per_path, endpoints } = self.measure;
        let Tuning { blocks, twins, symmetry, .. } = settings.tuning;
        // Released checkpoints hash this name.
        let (lengths, mut fingerprint) =
            (self.input.lengths.as_ref(), Fingerprint::new("flow", self.graph));
        fingerprint.words(
            [on_arcs, per_path, endpoints, blocks, twins, symmetry].map(u64::from).into_iter(),
        );
        Lengths::identify(lengths, &mut fingerprint);
        self.input.metric.iter().for_each(|metric| fingerprint.numbers(&metric.costs()));
        if self.input.version != Version::First {
            let shape = |(swept, job): &Plan<'_>| 2 * swept.len() as u64 + u64::from(job.symmetric);
            fingerprint.words(plans.iter().map(shape));
        }
        let (scale, stretch) = lengths.map_or((1.0, 0.0), |it| (it.scale, it.stretch()));
        for Pass { weights, radius, inner, factors } in passes {
            fingerprint.numbers(&[*radius, scale, stretch]);
            fingerprint.numbers(&weights.sources.values);
            fingerprint.numbers(&weights.targets);
            if !inner.is_empty() || !factors.are_ones() {
                fingerprint.numbers(inner);
                fingerprint.numbers(factors.decay.unwrap_or_default());
            }
            if let Some(trips) = factors.trips {
                fingerprint.words(trips.offsets().iter().map(|&offset| offset as u64));
                fingerprint.words(trips.indices().iter().map(|&target| target.into()));
                fingerprint.numbers(trips.values());
            }
        }
        fingerprint.finish()
    }
}
