//! What the other crates of semigraph, its tests and its benchmarks use. It may change in any release.

pub use crate::centrality::closeness::closeness_and_harmonic;
pub use crate::nulls::comparison::{Comparison, compare as compare_with_nulls};
pub use crate::nulls::swaps::Null;
pub use crate::random::{sample as draw_sources, stream as random_stream};
pub use crate::search::{Technique, Tuning};
use crate::{Graph, Result, centrality::Scores};

/// One column of scores that were computed elsewhere.
pub fn scores(values: Vec<f64>, samples: Option<usize>) -> Scores {
    Scores::new(vec![values], samples)
}

/// About how far each length may be off, for the coordinates that it was measured between.
pub fn length_noise(graph: &Graph) -> f64 {
    graph.length_noise()
}

/// The graph with this [`length_noise`]. One that has no lengths stays as it is.
///
/// # Errors
/// If the noise is negative or not finite.
pub fn with_length_noise(graph: Graph, noise: f64) -> Result<Graph> {
    graph.with_length_noise(noise)
}
