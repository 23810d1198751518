//! How many samples an accuracy takes.
//!
//! Each sample gives each vertex or edge a value from 0 to 1, whose mean p is its score. Such a value
//! has a variance of at most p (1 − p), and most scores are tiny. So a pilot bounds each p from
//! above, by Chernoff's bound. The estimate then takes fresh samples, so many that Bernstein's
//! inequality, summed over all scores, leaves the rest of δ. Both bounds also hold for sampling
//! without replacement (Hoeffding 1963, Theorem 4). Sharing δ by the size of the scores is the idea
//! of KADABRA (Borassi and Natale 2016).

use libm::{exp, log};
use semigraph_sparse::internal::sort;

/// The part of δ that the pilot may fail by.
const PILOT_SHARE: f64 = 0.1;

/// With probability 1 − `delta`, each of `means` means is to be within `epsilon`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guarantee {
    pub(super) epsilon: f64,
    pub(super) delta: f64,
    pub(super) means: usize,
    /// If given, only this many of the highest need be, as long as no other displaces them.
    pub(super) leaders: Option<usize>,
}

impl Guarantee {
    /// How many of `population` values to draw without a pilot.
    ///
    /// Serfling's inequality bounds the probability that one mean strays, for k drawn from N without
    /// replacement, by 2 exp(−2k ε² / (1 − (k − 1) / N)). The union bound covers them all.
    pub(super) fn by_range(&self, population: usize) -> usize {
        let with_replacement =
            log(2.0 * self.means.max(1) as f64 / self.delta) * self.epsilon.powi(-2) / 2.0;
        let population = population as f64;
        ((population + 1.0) / (population / with_replacement + 1.0)).ceil().max(1.0) as usize
    }

    /// What is left for another estimator, once a pilot has had its part of δ.
    pub(super) fn less_a_pilot(self) -> Self {
        Self { delta: (1.0 - PILOT_SHARE) * self.delta, ..self }
    }

    /// The size of a pilot. It brings the bound on a mean of 0 to about ε.
    pub(super) fn pilot(&self) -> usize {
        (self.log_inverse_risk() / self.epsilon).ceil() as usize
    }

    /// About how many samples it takes in all, where the highest mean is 0.1.
    pub(super) fn typical(&self) -> f64 {
        4.0 * self.pilot() as f64 + 0.18 * log(4.0 / self.delta) / self.epsilon.powi(2)
    }

    /// How many fresh samples it takes, after a pilot of `drawn` samples had these means.
    pub(super) fn after_pilot(&self, mut means: Vec<f64>, drawn: usize) -> usize {
        means.retain(|&mean| mean > 0.0);
        sort::floats(&mut means);
        means.reverse();
        let zeros = self.means.saturating_sub(means.len());
        // With probability 1 − PILOT_SHARE δ, every p has n (p − mean)² / (2 max(p, mean)) below this.
        let t = self.log_inverse_risk() / drawn as f64;
        let upper = |mean: f64| mean + t + (t * t + 2.0 * t * mean).sqrt();
        let last_leader = self.leaders.and_then(|count| means.get(count.checked_sub(1)?));
        let threshold = last_leader.map_or(0.0, |mean| mean - (2.0 * t * mean).sqrt());

        // Each mean strays with a probability of at most 2 exp(−rate × samples).
        let rate = |mean: f64| {
            let (p, variance) = (upper(mean), upper(mean).min(0.5) * (1.0 - upper(mean).min(0.5)));
            let error = self.epsilon.max(threshold - self.epsilon - p);
            error * error / (2.0 * variance + 2.0 * error / 3.0)
        };
        let runs = means.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
        let rates: Vec<_> =
            runs.chain([(0.0, zeros)]).map(|(mean, n)| (rate(mean), n as f64)).collect();
        let failure = |samples: f64| -> f64 {
            rates.iter().map(|(rate, count)| 2.0 * count * exp(-rate * samples)).sum()
        };
        let mut samples = 1.0;
        while failure(samples) > (1.0 - PILOT_SHARE) * self.delta && samples < usize::MAX as f64 {
            samples =
                (samples * if failure(2.0 * samples) > self.delta { 2.0 } else { 1.03 }).ceil();
        }
        samples as usize
    }

    /// −ln of the probability with which one side of one of the pilot's bounds may fail.
    fn log_inverse_risk(&self) -> f64 {
        log(2.0 * self.means.max(1) as f64 / (PILOT_SHARE * self.delta))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probability that the mean of so many coin tosses is further than `epsilon` from `p`.
    fn binomial_tails(tosses: usize, p: f64, epsilon: f64) -> f64 {
        let (n, mut log_term, mut tails) = (tosses as f64, tosses as f64 * (1.0 - p).ln(), 0.0);
        for heads in (0..=tosses).map(|heads| heads as f64) {
            tails += if (heads / n - p).abs() > epsilon { log_term.exp() } else { 0.0 };
            log_term += ((n - heads) / (heads + 1.0) * p / (1.0 - p)).ln();
        }
        tails
    }

    #[test]
    fn the_bound_covers_coins_and_is_not_far_above_them() {
        let goal = Guarantee { epsilon: 0.01, delta: 0.1, means: 1000, leaders: None };
        for top in [0.001, 0.05, 0.4] {
            let means: Vec<f64> = (1..=1000).map(|rank| top / f64::from(rank)).collect();
            let samples = goal.after_pilot(means.clone(), goal.pilot());
            let failure =
                |samples| means.iter().map(|&p| binomial_tails(samples, p, 0.01)).sum::<f64>();
            assert!(failure(samples) < 0.09, "{samples} for {top}");
            assert!(top < 0.01 || failure(samples / 8) > 0.09, "{samples} for {top}");
        }
    }

    #[test]
    fn a_pilot_and_the_estimator_that_replaces_it_share_delta() {
        let goal = Guarantee { epsilon: 0.01, delta: 0.1, means: 1000, leaders: None };
        let by_pilot = 2000.0 * (-goal.log_inverse_risk()).exp();
        let by_serfling = |goal: Guarantee| {
            let k = goal.by_range(1_000_000) as f64;
            2000.0 * (-2.0 * k * 1e-4 / (1.0 - (k - 1.0) / 1e6)).exp()
        };
        assert!(by_pilot + by_serfling(goal) > 0.109);
        assert!((0.099..=0.1).contains(&(by_pilot + by_serfling(goal.less_a_pilot()))));
    }

    #[test]
    fn leaders_that_stand_out_take_fewer_samples() {
        let goal = Guarantee { epsilon: 0.02, delta: 0.1, means: 1000, leaders: None };
        let means = [vec![0.5], vec![0.2; 999]].concat();
        let top = Guarantee { leaders: Some(1), ..goal };
        assert!(2 * top.after_pilot(means.clone(), 2000) < goal.after_pilot(means, 2000));
    }
}
