//! How central each vertex or edge is.
//!
//! The weights of a graph that has them are lengths to the measures of paths and distances, and
//! strengths to the others. Loops lie on no shortest path.

mod algebraic;
mod angular;
mod arcs;
mod betweenness;
mod checks;
pub(crate) mod closeness;
mod cores;
mod current_flow;
mod degree;
mod estimate;
mod group;
mod options;
mod pagerank;
mod pairs;
mod participation;
mod percolation;
mod power_iteration;
mod spectral;
mod temporal;

pub use angular::{Angular, Street, angular};
pub use betweenness::{betweenness, edge_betweenness, edge_stress, stress, ties};
pub use closeness::{closeness, harmonic};
pub use cores::core;
pub use degree::{Incidence, degree};
pub use group::group_betweenness;
pub use options::{Method, Options};
pub use pagerank::{PageRank, PageRankOptions, pagerank};
pub use participation::participation;
pub use percolation::percolation;
pub use spectral::{Spectral, SpectralOptions, eigenvector, hits, katz};
pub use temporal::temporal_betweenness;

pub use crate::error::CheckpointError;
pub use crate::run::Checkpoint;
pub use crate::search::{Temporal, Ties};

/// A score for each vertex or group, or for each edge in the order of [`Graph::edges`](crate::Graph::edges).
#[derive(Debug, Clone, PartialEq)]
pub struct Scores {
    /// Never empty.
    pub(crate) columns: Vec<Vec<f64>>,
    pub(crate) samples: Option<usize>,
    pub(crate) of_paths: bool,
}

impl Scores {
    pub(crate) fn new(columns: Vec<Vec<f64>>, samples: Option<usize>) -> Self {
        Self { columns, samples, of_paths: false }
    }

    /// The scores, or their first column if there are several.
    pub fn values(&self) -> &[f64] {
        &self.columns[0]
    }

    /// A column of scores for each cutoff or time step, and otherwise just one.
    pub fn columns(&self) -> &[Vec<f64>] {
        &self.columns
    }

    /// Takes the [`columns`](Self::columns).
    pub fn into_columns(self) -> Vec<Vec<f64>> {
        self.columns
    }

    /// How many sources or paths an estimate rests on; `None` if the scores are exact.
    pub fn samples(&self) -> Option<usize> {
        self.samples
    }

    /// Whether the [`samples`](Self::samples) are paths, and not sources.
    pub fn samples_are_paths(&self) -> bool {
        self.of_paths
    }
}
