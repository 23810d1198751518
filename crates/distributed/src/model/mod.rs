//! What a product would cost under a layout, and the search for a cheaper layout (chapter 15 of
//! Kepner and Gilbert's book). All of it runs in one process.

mod census;
mod search;

pub use search::{MapOptions, Mapping, map};
use semigraph_sparse::Matrix;

use self::census::Census;
use crate::layout::Axis;
use crate::{Layout, Portable, Result, invalid};

/// The speeds of a cluster in which any two ranks are equally near.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Machine {
    latency: f64,
    bandwidth: f64,
    flop_time: f64,
}

impl Default for Machine {
    fn default() -> Self {
        Self { latency: 2e-6, bandwidth: 1e9, flop_time: 1e-8 }
    }
}

impl Machine {
    /// 2 µs a message, 1 GB/s, and 10 ns a flop.
    pub fn new() -> Self {
        Self::default()
    }

    /// The seconds that an empty message takes.
    pub fn latency(self, seconds: f64) -> Self {
        Self { latency: seconds, ..self }
    }

    /// The bytes a second that a rank can send, and as many receive.
    pub fn bandwidth(self, bytes_per_second: f64) -> Self {
        Self { bandwidth: bytes_per_second, ..self }
    }

    /// The seconds that a rank takes for one ⊗ and its ⊕.
    pub fn flop_time(self, seconds: f64) -> Self {
        Self { flop_time: seconds, ..self }
    }

    fn check(&self) -> Result<()> {
        let faults = [
            ("latency", self.latency, "0 or more"),
            ("bandwidth", self.bandwidth.recip(), "positive"),
            ("flop_time", self.flop_time, "0 or more"),
        ];
        match faults.into_iter().find(|(_, seconds, _)| !(0.0..f64::INFINITY).contains(seconds)) {
            Some((name, _, range)) => Err(invalid(name, format!("must be {range}"))),
            None => Ok(()),
        }
    }
}

/// The modelled cost of a product by SUMMA. Each stage lasts as long as its slowest rank takes to
/// communicate, and then as long as its slowest takes to multiply.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The time in all.
    pub seconds: f64,
    /// The part of it that is communication.
    pub communication_seconds: f64,
    /// What all ranks send to others. This is exact.
    pub bytes: u64,
    /// The products of two entries, on all ranks. This is exact.
    pub flops: u64,
    /// The time spent multiplying, over what it would be if the flops were shared evenly.
    pub imbalance: f64,
}

/// The cost of `a ⊕.⊗ b` under a layout, from the real counts in its tiles.
///
/// ```
/// use semigraph_distributed::model::{Machine, cost};
/// use semigraph_distributed::{Distribution, Layout};
/// use semigraph_sparse::Matrix;
///
/// let ones: Matrix<f64, u64> = Matrix::full((8, 8), 1.0).eval()?;
/// let layout = Layout::squarest(4, Distribution::Block)?;
/// assert_eq!(cost(&ones, &ones, &layout, &Machine::new())?.flops, 512);
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not agree, or a speed is out of range.
pub fn cost<A: Portable, B: Portable>(
    a: &Matrix<A, u64>,
    b: &Matrix<B, u64>,
    layout: &Layout,
    machine: &Machine,
) -> Result<Cost> {
    machine.check()?;
    Ok(price(&Census::take(a, b, layout)?, layout, machine))
}

/// `layout` has the tiles and stages of the census, and any owners.
fn price(census: &Census, layout: &Layout, machine: &Machine) -> Cost {
    let (ranks, mut cost, mut slowest_flops) = (layout.ranks(), Cost::default(), 0);
    for (axis, stages) in [Axis::Rows, Axis::Columns].into_iter().zip(&census.bytes) {
        let members = layout.members(axis);
        let partners = partner_counts(ranks, &members);
        for stage in stages {
            let (mut sent, mut own, mut by_line) =
                (vec![0; ranks], vec![0; ranks], vec![0; members.len()]);
            for &(tile, bytes) in stage {
                let (owner, line) = (layout.owners[tile], layout.line(axis, tile));
                sent[owner] += bytes * (members[line].len() as u64 - 1);
                own[owner] += bytes;
                by_line[line] += bytes;
            }
            let mut needed = vec![0; ranks];
            for (line, bytes) in members.iter().zip(by_line) {
                line.iter().for_each(|&rank| needed[rank] += bytes);
            }
            let seconds = |rank: usize| {
                let bytes = sent[rank].max(needed[rank] - own[rank]);
                partners[rank] as f64 * machine.latency + bytes as f64 / machine.bandwidth
            };
            cost.communication_seconds += (0..ranks).map(seconds).fold(0.0, f64::max);
            cost.bytes += sent.iter().sum::<u64>();
        }
    }
    for stage in &census.flops {
        let mut by_rank = vec![0; ranks];
        stage.iter().for_each(|&(tile, flops)| by_rank[layout.owners[tile]] += flops);
        cost.flops += by_rank.iter().sum::<u64>();
        slowest_flops += by_rank.into_iter().max().unwrap_or(0);
    }
    cost.seconds = cost.communication_seconds + slowest_flops as f64 * machine.flop_time;
    cost.imbalance = (slowest_flops as f64 * ranks as f64 / cost.flops as f64).max(1.0);
    cost
}

/// By rank: how many others share a line of tiles with it.
fn partner_counts(ranks: usize, members: &[Vec<usize>]) -> Vec<usize> {
    let mut lines = vec![Vec::new(); ranks];
    members.iter().for_each(|line| line.iter().for_each(|&rank| lines[rank].push(line)));
    let mut counted_by = vec![usize::MAX; ranks];
    let count = |(rank, lines): (usize, Vec<&Vec<usize>>)| {
        let is_new = |&&other: &&usize| std::mem::replace(&mut counted_by[other], rank) != rank;
        lines.into_iter().flatten().filter(is_new).count().saturating_sub(1)
    };
    lines.into_iter().enumerate().map(count).collect()
}
