//! Rank correlation. It is for our own crates alone.

use semigraph_sparse::internal::sort;

/// The rank of each of some numbers, less the mean rank. Those that tie share theirs.
#[derive(Debug)]
pub struct Ranks(Vec<f64>);

impl Ranks {
    /// None of the `values` may be NaN.
    pub fn of(values: &[f64]) -> Self {
        let order = sort::least(values.len(), values.len(), &|at| sort::float_key(values[at]));
        let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
        for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
            let above = values.len() - below - tied.len();
            tied.iter().for_each(|&at| ranks[at] = (below as f64 - above as f64) / 2.0);
            below += tied.len();
        }
        Self(ranks)
    }

    /// Spearman's ρ. It is NaN if either side is constant.
    pub fn correlation(&self, other: &Self) -> f64 {
        let dot = |a: &Self, b: &Self| a.0.iter().zip(&b.0).map(|(a, b)| a * b).sum::<f64>();
        dot(self, other) / (dot(self, self) * dot(other, other)).sqrt()
    }
}
