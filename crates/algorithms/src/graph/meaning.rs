//! What a graph knows of its weights beyond their values: whether they stand for strengths, and how
//! much noise is in them.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Graph, Merge};
use crate::Result;
use crate::error::{is_amount, require};

impl Graph {
    /// Takes the weights as strengths. An edge then weighs 1 / strength, as a length, and one of
    /// strength 0 is left out.
    ///
    /// The graph keeps the strengths, and so do its subgraphs. Algorithms that take strengths, such
    /// as degree, PageRank and clustering, use them as they were given. A graph that has no weights,
    /// or [has strengths](Self::has_strengths) already, stays as it is.
    ///
    /// ```
    /// use semigraph_algorithms::centrality::{Incidence, Options, degree, harmonic};
    /// use semigraph_algorithms::{Direction, Graph, Merge};
    ///
    /// let calls = Graph::from_weighted_edges(2, Direction::Undirected, [(0, 1, 4.0)], Merge::Sum)?;
    /// let ties = calls.invert_weights()?;
    /// assert_eq!(ties.weight(0, 1), Some(0.25));
    /// assert_eq!(harmonic(&ties, &Options::new())?.values(), [4.0, 4.0]);
    /// assert_eq!(degree(&ties, Incidence::Both).values(), [4.0, 4.0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a weight is negative or not finite.
    pub fn invert_weights(self) -> Result<Self> {
        let Some(weights) = self.arc_weights().filter(|_| !self.has_strengths()) else {
            return Ok(self);
        };
        self.check_weights(is_amount, "0 or more and finite to be inverted")?;
        if weights.contains(&0.0) {
            let edges = self.edges().filter(|&(.., strength)| strength > 0.0);
            let n = self.vertex_count();
            let positive = Self::from_weighted_edges(n, self.direction, edges, Merge::Sum)?;
            return positive.with_sides_of(&self).invert_weights();
        }
        Ok(Self {
            weights: Some(weights.iter().map(|strength| strength.recip()).collect()),
            strengths: self.weights,
            length_noise: 0.0,
            weight_matrix: OnceLock::new(),
            ..self
        })
    }

    /// Whether the weights are the [inverses](Self::invert_weights) of strengths.
    pub fn has_strengths(&self) -> bool {
        self.strengths.is_some()
    }

    /// The graph as an algorithm that takes strengths sees it: weighted by the strengths that it was
    /// given, or else as it is.
    #[doc(alias = "strengths")]
    pub fn by_strength(&self) -> Cow<'_, Self> {
        match &self.strengths {
            Some(strengths) => Cow::Owned(self.with_arc_weights(strengths.clone())),
            None => Cow::Borrowed(self),
        }
    }

    /// [`by_strength`](Self::by_strength), for an algorithm that divides by sums of them.
    pub(crate) fn checked_strengths(&self) -> Result<Cow<'_, Self>> {
        let (graph, most) = (self.by_strength(), f64::MAX / (4 * self.arcs().nnz().max(1)) as f64);
        let is_sound = |weight| (0.0..=most).contains(&weight);
        graph.check_weights(is_sound, "0 or more, and finite also when summed")?;
        Ok(graph)
    }

    /// About how far each length may be off, in its own unit, for the coordinates that it was
    /// measured between. It is 0 where none are known.
    pub(crate) fn length_noise(&self) -> f64 {
        self.length_noise
    }

    pub(crate) fn with_length_noise(self, noise: f64) -> Result<Self> {
        require!(is_amount(noise), "length_noise", "must be 0 or more, not {noise}");
        let has_lengths = self.is_weighted() && !self.has_strengths();
        Ok(Self { length_noise: if has_lengths { noise } else { 0.0 }, ..self })
    }

    /// Gives the strengths or the noise of this graph to a `part` cut from
    /// [`by_strength`](Self::by_strength).
    pub(crate) fn lend_meaning(&self, part: Self) -> Result<Self> {
        if self.has_strengths() {
            part.invert_weights()
        } else {
            part.with_length_noise(self.length_noise)
        }
    }
}
