//! From a score to its place on the ramp of colours.

use semigraph::sparse::internal::sort;

use super::{extent, round_down};

#[derive(Debug, Clone, Copy)]
pub(super) struct Scale {
    least: f64,
    most: f64,
    exponent: f64,
}

impl Scale {
    /// For scores such as betweenness, of which a few are a hundred times the rest.
    pub(super) fn square_root(scores: &[f64]) -> Self {
        Self { least: 0.0, most: extent(scores.iter().copied()).1, exponent: 0.5 }
    }

    /// For scores such as closeness. It ends a hundredth short of either extreme, since islands and
    /// very short lines would take up the ramp.
    pub(super) fn linear(scores: &[f64]) -> Self {
        let mut sorted = scores.to_vec();
        sort::floats(&mut sorted);
        let skipped = sorted.len() / 100;
        let (least, most) = extent(sorted[skipped..sorted.len() - skipped].iter().copied());
        Self { least, most, exponent: 1.0 }
    }

    /// Whether few lines come near the top, so that those can be bold.
    pub(super) fn is_skewed(&self) -> bool {
        self.exponent < 1.0
    }

    /// From 0 to 1.
    pub(super) fn position(&self, score: f64) -> f64 {
        if self.most > self.least {
            ((score - self.least) / (self.most - self.least)).clamp(0.0, 1.0).powf(self.exponent)
        } else {
            0.5
        }
    }

    /// Round scores with their positions, far enough apart for their labels.
    pub(super) fn ticks(&self) -> Vec<(f64, f64)> {
        let Self { least, most, exponent } = *self;
        let mut scores = vec![most];
        if most > least && exponent == 1.0 {
            let step = round_down((most - least) / 2.0);
            scores = (0..6).map(|at| ((most / step).floor() - f64::from(at)) * step).collect();
            scores.retain(|&score| score >= least);
        } else if most > least {
            let lower = |score: &f64| Some(round_down(score / 2.0));
            let unit = 10f64.powf(most.log10().floor());
            scores =
                std::iter::successors(Some((most / unit).floor() * unit), lower).take(6).collect();
            scores.retain(|&score| self.position(score) > 0.15);
            scores.push(0.0);
        }
        let mut ticks: Vec<_> = scores.into_iter().map(|it| (it, self.position(it))).collect();
        ticks.dedup_by(|next, kept| kept.1 - next.1 < 0.15);
        ticks
    }
}
