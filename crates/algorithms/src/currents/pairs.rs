//! Drawing two different vertices, in proportion to the product of their weights.

use rand::Rng;
use semigraph_sparse::internal::sort;

use super::circuit::Circuit;
use crate::random;

pub(super) struct RandomPairs {
    /// The vertices in the order of the graph, so that a seed draws the same pairs for any factor.
    order: Vec<usize>,
    /// For each: the weight of the vertices up to it, and that of the pairs among those.
    vertices: Vec<u64>,
    pairs: Vec<u64>,
}

impl RandomPairs {
    /// The weights are whole numbers.
    pub(super) fn new(circuit: &Circuit, weights: &[f64]) -> Self {
        let order =
            sort::least(circuit.len(), usize::MAX, &|vertex| circuit.vertices[vertex].into());
        let (mut vertices, mut pairs) = (0, 0);
        let add = |&vertex: &usize| {
            pairs += vertices * weights[vertex] as u64;
            vertices += weights[vertex] as u64;
            (vertices, pairs)
        };
        let (vertices, pairs) = order.iter().map(add).unzip();
        Self { order, vertices, pairs }
    }

    /// The weight of all pairs.
    pub(super) fn total(&self) -> f64 {
        self.pairs[self.pairs.len() - 1] as f64
    }

    pub(super) fn draw(&self, seed: u64, sample: u32) -> [u32; 2] {
        let mut rng = random::stream(seed, sample.into());
        let mut among = |sums: &[u64]| {
            let drawn = rng.random_range(0..sums[sums.len() - 1]);
            sums.partition_point(|&sum| sum <= drawn)
        };
        let later = among(&self.pairs);
        [among(&self.vertices[..later]), later].map(|place| self.order[place] as u32)
    }
}
