//! Σ w(s) w(t) |x(s) − x(t)| over all pairs, by sorting x.

use semigraph_sparse::internal::sort::float_key;

#[derive(Debug, Default)]
pub(super) struct Sums {
    pub(super) all: f64,
    /// Without the pairs of the highest vertex, and without those of the lowest.
    pub(super) without: [f64; 2],
}

/// The workspace.
#[derive(Default)]
pub(super) struct Differences {
    sorted: Vec<(f64, f64)>,
}

impl Differences {
    pub(super) fn sums(&mut self, values: &[f64], weights: &[f64], extremes: [f64; 2]) -> Sums {
        self.sorted.clear();
        self.sorted.extend(values.iter().copied().zip(weights.iter().copied()));
        self.sorted.sort_unstable_by_key(|it| float_key(it.0));
        let (total, mut below, mut sums) = (weights.iter().sum::<f64>(), 0.0, Sums::default());
        for pair in self.sorted.windows(2) {
            below += pair[0].1;
            let (gap, above) = (pair[1].0 - pair[0].0, total - below);
            sums.all += gap * (below * above);
            sums.without[0] += gap * (below * (above - extremes[0]));
            sums.without[1] += gap * ((below - extremes[1]) * above);
        }
        sums.without = sums.without.map(|sum| sum.max(0.0));
        sums
    }
}
