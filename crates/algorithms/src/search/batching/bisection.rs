//! Ordering points so that each run of a few is alike, by splitting them again and again across the
//! direction in which they vary most.

use semigraph_sparse::internal::{Execution, threads};

/// The direction of a split is estimated from this many points, in this many power iterations.
const SAMPLE: usize = 128;
const ITERATIONS: usize = 3;

/// Points with coordinates of at most 127 either way, which keeps their products in range.
#[derive(Clone, Copy)]
pub(super) struct Points<'a> {
    pub(super) coordinates: &'a [i16],
    pub(super) dimensions: usize,
    /// How many times the usual sample and iterations a direction gets.
    pub(super) effort: usize,
    pub(super) execution: Execution,
}

/// A projection, and the number of its point.
type Projected = (i32, u32);

impl<'a> Points<'a> {
    /// Their numbers, in runs of `run`.
    pub(super) fn order(self, run: usize) -> impl Iterator<Item = usize> {
        let count = (self.coordinates.len() / self.dimensions) as u32;
        let mut order: Vec<Projected> = (0..count).map(|point| (0, point)).collect();
        self.bisect(&mut order, run);
        order.into_iter().map(|(_, point)| point as usize)
    }

    #[inline(always)]
    fn point(self, number: u32) -> &'a [i16] {
        &self.coordinates[number as usize * self.dimensions..][..self.dimensions]
    }

    /// No part is more than about seven eighths of the whole, so the depth is logarithmic.
    fn bisect(self, order: &mut [Projected], run: usize) {
        if order.len() <= run {
            return;
        }
        self.execution.vectorize(
            #[inline(always)]
            || {
                let direction = self.main_direction(order);
                for (projection, point) in &mut *order {
                    *projection = dot(self.point(*point), &direction);
                }
            },
        );
        order.sort_unstable_by_key(|it| i64::from(it.0) << 32 | i64::from(it.1));
        let (low, high) = order.split_at_mut(best_split(order, run));
        threads::join(|| self.bisect(low, run), || self.bisect(high, run));
    }

    /// Roughly the first principal component of some points.
    #[inline(always)]
    fn main_direction(self, points: &[Projected]) -> Vec<i16> {
        let sample = points.iter().step_by(points.len().div_ceil(self.effort * SAMPLE));
        let sample: Vec<_> = sample.map(|&(_, point)| self.point(point)).collect();
        let (first, last) = (sample[0], sample[sample.len() - 1]);
        let start = |axis: usize| 4 * (first[axis] - last[axis]) + axis as i16 % 3;
        let mut direction: Vec<i16> = (0..self.dimensions).map(start).collect();
        let mut projections = vec![0; sample.len()];
        for _ in 0..self.effort * ITERATIONS {
            for (projection, point) in projections.iter_mut().zip(&sample) {
                *projection = dot(point, &direction);
            }
            let total: i64 = projections.iter().map(|&projection| i64::from(projection)).sum();
            let (mean, mut next) =
                (total as f32 / sample.len() as f32, vec![0f32; self.dimensions]);
            for (point, &projection) in sample.iter().zip(&projections) {
                for (sum, &coordinate) in next.iter_mut().zip(*point) {
                    *sum += (projection as f32 - mean) * f32::from(coordinate);
                }
            }
            let largest = next.iter().fold(1f32, |largest, sum| largest.max(sum.abs()));
            direction = next.iter().map(|sum| (sum * (1024.0 / largest)) as i16).collect();
        }
        direction
    }
}

/// The place between runs that leaves the least variance inside the two parts.
fn best_split(order: &[Projected], run: usize) -> usize {
    let sum = |part: &[Projected]| part.iter().map(|it| f64::from(it.0)).sum::<f64>();
    let (runs, count) = (order.len().div_ceil(run), order.len() as f64);
    let (mean, mut below, mut best) = (sum(order) / count, 0.0, (-1.0, 0));
    for (split, last) in (1..runs).zip(order.chunks(run)) {
        below += sum(last) - mean * run as f64;
        let size = (split * run) as f64;
        let gain = below * below / (size * (count - size));
        if gain > best.0 && split.min(runs - split) >= runs / 8 {
            best = (gain, split * run);
        }
    }
    best.1
}

#[inline(always)]
fn dot(a: &[i16], b: &[i16]) -> i32 {
    let mut sum = 0;
    for (&a, &b) in a.iter().zip(b) {
        sum += i32::from(a) * i32::from(b);
    }
    sum
}
