//! σ forward and δ backward, over the links of a batch.
//!
//! Forward, a link brings σ of its tail to its head, and that number goes on a stack. Backward, the
//! coefficient c of a row is Σ 1 / σ(t) over the best ways on to each target t. The dependency on a link is
//! c of its head times what it brought. A link has about a quarter of the lanes, so those are taken singly.

use std::ops::{Add, Mul};

use semigraph_sparse::internal::{memory, ones};
use semigraph_sparse::semiring::PathCount;

use super::scan::Link;
use super::schedule::Schedule;
use crate::Result;
use crate::run::Accumulator;
use crate::search::solver::{BIAS, most_paths};
use crate::search::tuning::{Technique, Tuning};

/// σ or c.
trait Number: Copy + Default + Add<Output = Self> + Mul<Output = Self> {
    const ONE: Self;

    /// 1 / σ, unless σ is too large for this type.
    fn coefficient(self) -> Option<Self>;
    /// A product of σ and c as a float.
    fn dependency(self) -> f64;
}

impl Number for f64 {
    const ONE: Self = 1.0;

    fn coefficient(self) -> Option<Self> {
        (self < most_paths(1.0)).then(|| self.recip())
    }

    fn dependency(self) -> f64 {
        self
    }
}

impl Number for PathCount {
    const ONE: Self = Self::ONE;

    fn coefficient(self) -> Option<Self> {
        Some(*BIAS / self)
    }

    fn dependency(self) -> f64 {
        self.ratio(*BIAS)
    }
}

/// The workspace.
#[derive(Default)]
pub(super) struct Sweeps {
    doubles: Rows<f64>,
    wides: Rows<PathCount>,
    /// By row: the lane whose source it is.
    own: Vec<u64>,
}

#[derive(Default)]
struct Rows<T> {
    /// By row and then by lane. The coefficients are zero between batches.
    counts: Vec<T>,
    coefficients: Vec<T>,
    stack: Vec<T>,
    lanes: usize,
}

impl Sweeps {
    pub(super) fn add_dependencies(
        &mut self,
        schedule: &Schedule,
        batch: &[u32],
        links: &[Link],
        tuning: &Tuning,
        sums: &mut Accumulator<'_>,
    ) -> Result<()> {
        self.own.resize(schedule.rows, 0);
        batch.iter().enumerate().for_each(|(lane, &source)| self.own[source as usize] = 1 << lane);
        if self.doubles.count(schedule.rows, batch, links)? {
            self.doubles.accumulate(links, &self.own, sums);
        } else {
            tuning.record(Technique::WideCounts, 1);
            self.wides.count(schedule.rows, batch, links)?;
            self.wides.accumulate(links, &self.own, sums);
        }
        batch.iter().for_each(|&source| self.own[source as usize] = 0);
        Ok(())
    }
}

impl<T: Number> Rows<T> {
    /// Says whether `T` held the counts. Each is at most that of some target, so only those are checked.
    fn count(&mut self, rows: usize, batch: &[u32], links: &[Link]) -> Result<bool> {
        let Self { counts, coefficients, stack, lanes } = self;
        *lanes = batch.len().max(*lanes);
        let lanes = *lanes;
        counts.resize(rows * lanes, T::default());
        coefficients.resize(rows * lanes, T::default());
        stack.clear();
        let height = links.iter().map(|it| (it.lanes.count_ones() + it.ends.count_ones()) as usize);
        memory::try_reserve(stack, height.sum())?;
        batch
            .iter()
            .enumerate()
            .for_each(|(lane, &it)| counts[it as usize * lanes + lane] = T::ONE);
        for link in links {
            let (tail, head) = (link.tail as usize * lanes, link.head as usize * lanes);
            for lane in ones(link.lanes) {
                let (brought, old) = (counts[tail + lane], counts[head + lane]);
                stack.push(brought);
                counts[head + lane] =
                    if link.better >> lane & 1 == 1 { brought } else { old + brought };
            }
            for lane in ones(link.ends) {
                let Some(coefficient) = counts[head + lane].coefficient() else { return Ok(false) };
                stack.push(coefficient);
            }
        }
        Ok(true)
    }

    fn accumulate(&mut self, links: &[Link], own: &[u64], sums: &mut Accumulator<'_>) {
        let (coefficients, mut stack) = (&mut self.coefficients[..], &self.stack[..]);
        let mut pop = |lanes: u64| {
            let (rest, top) = stack.split_at(stack.len() - lanes.count_ones() as usize);
            stack = rest;
            ones(lanes).zip(top)
        };
        for link in links.iter().rev() {
            let (tail, head) = (link.tail as usize * self.lanes, link.head as usize * self.lanes);
            for (lane, &coefficient) in pop(link.ends) {
                coefficients[head + lane] = coefficients[head + lane] + coefficient;
            }
            let mut dependency = T::default();
            for (lane, &brought) in pop(link.lanes) {
                let onward = coefficients[head + lane];
                coefficients[head + lane] =
                    if link.better >> lane & 1 == 1 { T::default() } else { onward };
                // A path does not pass through its source.
                if own[link.tail as usize] >> lane & 1 == 0 {
                    coefficients[tail + lane] = coefficients[tail + lane] + onward;
                    dependency = dependency + brought * onward;
                }
            }
            sums.touch([link.tail]);
            sums.cells[link.tail as usize] += dependency.dependency();
        }
    }
}
