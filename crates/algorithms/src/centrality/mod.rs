//! How central each vertex or edge is.
//!
//! The weights of a graph that has them are lengths, except in [`degree`] and [`pagerank`]. Loops lie on no shortest
//! path. Work runs on the current rayon pool, and gives the same bits at any number of threads.

mod algebraic;
mod betweenness;
mod closeness;
mod degree;
mod engine;
mod options;
mod pagerank;
mod percolation;
mod sampling;
mod surfer;

pub use betweenness::{betweenness, edge_betweenness, edge_stress, stress};
pub use closeness::{closeness, harmonic};
pub use degree::{Incidence, degree};
pub use engine::{Checkpoint, CheckpointError};
#[doc(hidden)]
pub use engine::{Search, Tuning};
pub use options::{Method, Options};
pub use pagerank::{PageRank, PageRankOptions, pagerank};
pub use percolation::percolation;
#[doc(hidden)]
pub use sampling::draw as draw_sources;

/// A score for each vertex, or for each edge in the order of [`Graph::edges`](crate::Graph::edges).
#[derive(Debug, Clone, PartialEq)]
pub struct Scores {
    /// Never empty.
    columns: Vec<Vec<f64>>,
    samples: Option<usize>,
}

impl Scores {
    #[doc(hidden)]
    pub fn new(values: Vec<f64>, samples: Option<usize>) -> Self {
        Self { columns: vec![values], samples }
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

    /// How many sources an estimate rests on; `None` if the scores are exact.
    pub fn samples(&self) -> Option<usize> {
        self.samples
    }
}
