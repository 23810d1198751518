//! The graph of a search, and the scale on which its paths are put in order.

use crate::semiring::{PathAlgebra, PathValue};
use crate::{Csr, sort};

/// A square pattern with a value on each arc, none of which makes a path better.
#[derive(Debug)]
pub struct Arcs<'a, T, S> {
    pub(super) offsets: &'a [usize],
    pub(super) heads: &'a [u32],
    pub(super) values: &'a [T],
    pub(super) algebra: &'a S,
    /// The cost at which the first bucket of the queue starts.
    origin: f64,
    /// The number of buckets in one unit of cost.
    resolution: f64,
    /// A short arc, whose powers stand for delays.
    unit: Option<T>,
    stages: &'a [u32],
    /// What a lane holds until a better path reaches it.
    pub(super) unreached: T,
}

impl<'a, T: PathValue, S: PathAlgebra<T>> Arcs<'a, T, S> {
    /// Sizes the buckets from a sample of the values.
    pub fn new<P>(pattern: &'a Csr<P>, values: &'a [T], algebra: &'a S) -> Self {
        let start = algebra.cost(&algebra.empty_path());
        let mut sample: Vec<(f64, T)> = (values.iter().step_by(values.len() / 64 + 1))
            .map(|value| (algebra.cost(value), *value))
            .filter(|(cost, _)| cost.is_finite() && *cost > start)
            .collect();
        sort::by_key(&mut sample, |(cost, _)| sort::float_key(*cost));
        let (origin, width) = match sample[..] {
            // Where ⊗ is idempotent, as for widest paths, a path costs what its worst arc does. So
            // the buckets divide the range of the arcs' costs.
            [(least, _), .., (most, worst)] if algebra.mul(&worst, &worst) == worst => {
                (least, (most - least) / 4096.0)
            }
            // Seven arcs in eight are longer than a bucket is wide, so a row seldom shares its
            // bucket with one that it leads to.
            _ => (start, sample.get(sample.len() / 8).map_or(1.0, |(cost, _)| cost - start)),
        };
        let (offsets, heads) = (pattern.offsets(), pattern.indices());
        let resolution = if width > 0.0 { width.recip() } else { 1.0 };
        let unit = sample.first().map(|(_, value)| *value);
        let unreached = algebra.zero();
        Self { offsets, heads, values, algebra, origin, resolution, unit, stages: &[], unreached }
    }

    /// Follows only the paths that are better than `limit`, which then stands in for zero in the result.
    /// ⊕ keeps it over any worse value, so that costs a search nothing.
    #[must_use]
    pub fn until(self, limit: T) -> Self {
        Self { unreached: limit, ..self }
    }

    /// Overrules the cost that a bucket spans, where the short arcs say little of how far lanes lie apart.
    #[must_use]
    pub fn in_buckets_of(self, cost: f64) -> Self {
        Self { resolution: cost.recip(), ..self }
    }

    /// Gives each vertex a stage. No arc may lead to an earlier one.
    #[must_use]
    pub fn in_stages(self, stages: &'a [u32]) -> Self {
        Self { stages, ..self }
    }

    #[inline(always)]
    pub(super) fn stage(&self, vertex: u32) -> usize {
        self.stages.get(vertex as usize).map_or(0, |&stage| stage as usize)
    }

    /// The value of a path of about this cost.
    pub(super) fn path_of(&self, cost: f32) -> T {
        let (algebra, empty) = (self.algebra, self.algebra.empty_path());
        let Some(unit) = self.unit else { return empty };
        let count = (f64::from(cost) / (algebra.cost(&unit) - algebra.cost(&empty))).round() as u32;
        (0..u32::BITS - count.leading_zeros()).rev().fold(empty, |path, bit| {
            let twice = algebra.mul(&path, &path);
            if count >> bit & 1 == 1 { algebra.mul(&twice, &unit) } else { twice }
        })
    }

    #[inline(always)]
    pub(super) fn bucket(&self, value: T) -> f64 {
        (self.algebra.cost(&value) - self.origin) * self.resolution
    }
}
