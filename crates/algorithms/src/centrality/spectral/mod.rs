//! The centralities that count walks: eigenvector centrality (Bonacich 1972), Katz's (1953), and
//! Kleinberg's hubs and authorities (1999). Each step is a product with Aᵀ, in O(m).

mod krylov;
mod series;
mod walks;

use self::walks::Walks;
use crate::builder::options;
use crate::error::{is_amount, require};
use crate::{Graph, Monitor, Result};

options! {
    /// Options for [`eigenvector`], [`katz`] and [`hits`].
    pub struct SpectralOptions {
        /// Allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The result of [`eigenvector`] or [`katz`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Spectral {
    /// By vertex.
    pub scores: Vec<f64>,
    /// Says so if the scores leave out a part of the graph, or are one answer among several.
    pub warning: Option<String>,
}

/// The eigenvector of the largest eigenvalue, with length 1: a vertex scores in proportion to the sum
/// over the vertices that point to it. Weights are strengths.
///
/// ```
/// use semigraph_algorithms::centrality::{SpectralOptions, eigenvector};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let star = Graph::from_edges(5, Direction::Undirected, (1..5).map(|leaf| (0, leaf)))?;
/// let scores = eigenvector(&star, &SpectralOptions::new())?.scores;
/// assert!((scores[0] / scores[1] - 2.0).abs() < 1e-9);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If the graph has no edge or no directed cycle, the iteration does not converge, a weight is
/// negative or not finite, or the monitor cancels.
pub fn eigenvector(graph: &Graph, options: &SpectralOptions) -> Result<Spectral> {
    Walks::run(graph, "eigenvector centrality", options, |walks| walks.eigenvector())
}

/// For each vertex, the number of walks that end there, where one of k edges counts `alpha`ᵏ. The
/// scores are scaled to length 1. Weights are strengths.
///
/// ```
/// use semigraph_algorithms::centrality::{SpectralOptions, katz};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// let scores = katz(&path, 0.5, &SpectralOptions::new())?.scores;
/// assert!((scores[2] / scores[0] - 1.75).abs() < 1e-9);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// Unless `alpha` is from 0 to below one over the largest eigenvalue. Otherwise as for
/// [`eigenvector`], but it needs no cycle.
pub fn katz(graph: &Graph, alpha: f64, options: &SpectralOptions) -> Result<Spectral> {
    require!(is_amount(alpha), "alpha", "must be 0 or more, and finite, not {alpha}");
    Walks::run(graph, "Katz centrality", options, |walks| walks.katz(alpha))
}

/// The scores as hubs, which point to good authorities, and then as authorities, which good hubs
/// point to. Each sums to 1. In an undirected graph both are in proportion to [`eigenvector`].
///
/// ```
/// use semigraph_algorithms::centrality::{SpectralOptions, hits};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let fork = Graph::from_edges(3, Direction::Directed, [(0, 1), (0, 2)])?;
/// let [hub, authority] = hits(&fork, &SpectralOptions::new())?;
/// assert_eq!((hub.scores, authority.scores), (vec![1.0, 0.0, 0.0], vec![0.0, 0.5, 0.5]));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`eigenvector`], but it needs no cycle.
#[doc(alias = "hub")]
#[doc(alias = "authority")]
pub fn hits(graph: &Graph, options: &SpectralOptions) -> Result<[Spectral; 2]> {
    let mut both = Walks::run(graph, "the score of a hub or authority", options, |it| it.hits())?;
    for Spectral { scores, .. } in &mut both {
        let total: f64 = scores.iter().sum();
        scores.iter_mut().for_each(|score| *score /= total);
    }
    Ok(both)
}
