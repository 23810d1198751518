//! A graph as an electrical circuit, in which each edge has its length as its resistance.
//!
//! Potentials x and the currents b that enter from outside satisfy L x = b, for the Laplacian L. One
//! vertex of each connected *part* is grounded, which makes x unique. Systems are solved for sixteen
//! right-hand sides at a time, one in each lane.
//!
//! | A measure calls | For | Exactly | From samples |
//! |---|---|---|---|
//! | [`Currents::through`] | the current on each vertex or edge, summed over all pairs | a solve for each edge | one for each random pair |
//! | [`Currents::resistances`] | the resistance from each vertex to all others | half a solve for each vertex | one for each random projection |
//!
//! Exact results rest on a [`factor`] of L, and estimates on the [`iteration`], which needs little memory.

mod circuit;
mod differences;
mod dipoles;
mod factor;
mod flows;
mod iteration;
mod ordering;
mod pairs;
mod panels;
mod resistances;
mod sparsified;

use semigraph_sparse::internal::{GROUP, LaneRows};

use self::circuit::Circuit;
use self::factor::Factor;
use self::iteration::Iteration;
use crate::connectivity::{self, components};
use crate::run::{Batches, Fingerprint, Job};
use crate::search::{Blocks, Search};
use crate::{Error, Result};

/// A number for each right-hand side.
type Row = [f64; GROUP];

/// An undirected graph that is ready to carry currents.
pub(crate) struct Currents<'a> {
    pub(crate) search: &'a Search<'a>,
    /// A part with more vertices than this is estimated, from so many samples.
    pub(crate) samples: Option<usize>,
    pub(crate) seed: u64,
}

/// A number for each vertex or edge.
pub(crate) struct Totals {
    pub(crate) values: Vec<f64>,
    pub(crate) is_estimate: bool,
}

/// The parts of a graph, ready to be solved.
struct Systems {
    /// Those that are solved exactly, side by side.
    circuit: Circuit,
    factor: Factor,
    sampled: Vec<Iteration>,
}

impl Systems {
    /// Each has a job, in this order.
    fn circuits(&self) -> impl Iterator<Item = &Circuit> {
        [&self.circuit].into_iter().chain(self.sampled.iter().map(|it| &it.circuit))
    }
}

impl Currents<'_> {
    /// The parts are the components of `blocks`.
    fn systems(&self, blocks: &Blocks<'_>) -> Result<Systems> {
        let resources = &self.search.settings.resources;
        let (monitor, execution) = (&resources.monitor, self.search.tuning().execution());
        let mut parts = components(blocks.graph, &connectivity::Options::new())?.members();
        let most_exact = self.samples.map_or(usize::MAX, |samples| samples.max(2));
        let large = Vec::from_iter(parts.extract_if(.., |part| part.len() > most_exact));
        let mut numbers = vec![0; blocks.graph.vertex_count()];

        let circuit = Circuit::new(blocks, &parts, &mut numbers);
        let room = |entries| resources.room(Factor::bytes(entries));
        let fits = |entries| room(entries) == Factor::bytes(entries);
        let order = ordering::minimum_degree(&circuit, &fits, monitor)?.map_err(|entries| {
            let [needed, room] = [Factor::bytes(entries), room(entries)].map(|it| it as u64);
            Error::FactorTooLarge { needed, room }
        })?;
        let circuit = circuit.renumbered(&order.vertices);
        let factor = panels::factor(&circuit, order.entries, execution, monitor)?;

        let iteration = |part: Vec<u32>| {
            let circuit = Circuit::new(blocks, &[part], &mut numbers);
            Iteration::new(circuit, self.seed, self.search.tuning(), monitor)
        };
        let sampled = large.into_iter().map(iteration).collect::<Result<_>>()?;
        Ok(Systems { circuit, factor, sampled })
    }

    fn sample_count(&self) -> usize {
        self.samples.unwrap_or(0)
    }

    fn run(&self, measure: &str, systems: &Systems, jobs: &[Job<'_>]) -> Result<Vec<Vec<f64>>> {
        let identify = |fingerprint: &mut Fingerprint| {
            self.search.identify_lengths(fingerprint);
            // The cells follow the order of elimination.
            for circuit in systems.circuits() {
                fingerprint.words(circuit.vertices.iter().map(|&vertex| vertex.into()));
            }
            self.samples.inspect(|&count| fingerprint.words([count as u64, self.seed]));
        };
        self.search.run(measure, &identify, jobs, &self.search.settings.resources)
    }
}

/// The numbers below `count`, a row of lanes at a time.
fn batches(count: usize) -> Batches {
    Batches { sources: (0..count as u32).collect(), lanes: GROUP }
}

fn zeros(rows: &mut LaneRows<f64>, count: usize) -> &mut [Row] {
    rows.reset(count, 1, 0.0);
    rows.flat_mut()
}

/// `sum += factor × term`, in each lane.
#[inline(always)]
fn add_scaled(sum: &mut Row, factor: f64, term: &Row) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}
