//! The time of a product whose ranks move in step: each phase lasts as long as its slowest rank.

use super::{Cost, Machine};

/// What a rank does between two exchanges.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub(super) flops: u64,
    /// The bytes of entries that it sorts into panels, whether they came from itself or from others.
    pub(super) unpacked: u64,
}

/// The flops that take as long as packing and unpacking a byte. Estimated from squares of random,
/// R-MAT and social graphs on 2 and 4 ranks.
const FLOPS_PER_BYTE: f64 = 1.3;
/// The same for adding a stage to the sum, for each flop so far: the sum is copied each time.
/// It is a rough value that agrees with those runs.
const FLOPS_PER_SUMMAND: f64 = 0.3;

pub(super) struct Clock<'a> {
    machine: &'a Machine,
    cost: Cost,
    /// By rank: its flops so far.
    done: Vec<u64>,
    /// Over the stages: the most flops of any rank.
    slowest_flops: u64,
}

impl<'a> Clock<'a> {
    pub(super) fn new(machine: &'a Machine, ranks: usize) -> Self {
        Self { machine, cost: Cost::default(), done: vec![0; ranks], slowest_flops: 0 }
    }

    /// An exchange of `bytes` in all. `by_rank` gives the messages of a rank, and the greater of the
    /// bytes that it sends and that it receives.
    pub(super) fn communicate(&mut self, bytes: u64, by_rank: impl Fn(usize) -> (usize, u64)) {
        let Machine { latency, bandwidth, .. } = *self.machine;
        let seconds = |(messages, bytes)| messages as f64 * latency + bytes as f64 / bandwidth;
        let slowest = (0..self.done.len()).map(by_rank).map(seconds).fold(0.0, f64::max);
        self.cost.communication_seconds += slowest;
        self.cost.seconds += slowest;
        self.cost.bytes += bytes;
    }

    pub(super) fn compute(&mut self, by_rank: &[Work]) {
        let mut slowest = 0f64;
        for (&Work { flops, unpacked }, done) in by_rank.iter().zip(&mut self.done) {
            let summands = if *done > 0 && flops > 0 { *done + flops } else { 0 };
            let rest = FLOPS_PER_BYTE * unpacked as f64 + FLOPS_PER_SUMMAND * summands as f64;
            slowest = slowest.max(flops as f64 + rest);
            *done += flops;
        }
        self.cost.seconds += slowest * self.machine.flop_time;
        self.slowest_flops += by_rank.iter().map(|work| work.flops).max().unwrap_or(0);
    }

    pub(super) fn finish(self) -> Cost {
        let flops: u64 = self.done.iter().sum();
        let imbalance =
            (self.slowest_flops as f64 * self.done.len() as f64 / flops as f64).max(1.0);
        Cost { flops, imbalance, ..self.cost }
    }
}
