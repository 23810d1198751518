//! How bad a path can get before it passes a radius, or its value underflows or saturates.
//!
//! No path is worse than a power of one arc, so that power can prove a whole graph safe. Where it does
//! not, each search is checked, and fails only if one of its best paths has left the range.

use std::any::Any;
use std::iter::successors;
use std::sync::Arc;

use semigraph_sparse::internal::{Arcs, Closure, Lost, better, improves};
use semigraph_sparse::semiring::{PathAlgebra, PathValue};

use crate::search::stages::longest_distance;
use crate::{Error, Graph, Result};

/// An algebra, and the values of three arcs of a graph.
pub(super) struct Range<T, A> {
    algebra: Arc<A>,
    best: T,
    worst: T,
    /// A short one that has a cost, if any has.
    unit: T,
}

impl<T: PathValue, A: PathAlgebra<T>> Range<T, A> {
    pub(super) fn new(algebra: Arc<A>, values: &[T]) -> Self {
        let empty = algebra.empty_path();
        let (mut best, mut worst, origin) = (algebra.zero(), empty, algebra.cost(&empty));
        for &value in values.iter().filter(|&&value| value != empty) {
            // Branches, which are seldom taken, keep one value from waiting for the last.
            if better(&*algebra, best, value) != best {
                best = value;
            }
            if better(&*algebra, value, worst) != value {
                worst = value;
            }
        }
        let sample = values.iter().step_by(values.len() / 64 + 1);
        let costly = sample.filter(|value| algebra.cost(value) > origin);
        let unit = costly.fold(worst, |unit, &value| better(&*algebra, unit, value));
        Self { algebra, best, worst, unit }
    }

    /// Two values a unit apart whose costs lie either side of `radius`, if they are in range.
    pub(super) fn around(&self, radius: f64) -> Option<[T; 2]> {
        let is_within = |path: &T| !self.is_exhausted(*path) && self.algebra.cost(path) <= radius;
        let powers = radius.is_finite().then(|| self.squares(self.unit))?;
        let within = powers.iter().rev().fold(self.algebra.empty_path(), |path, &power| {
            Some(self.times(path, power)).filter(is_within).unwrap_or(path)
        });
        let beyond = self.times(within, self.unit);
        (!self.is_exhausted(beyond) && !is_within(&beyond)).then_some([within, beyond])
    }

    /// Drops the paths beyond `radius` from a search that went as far as `limit`. Only those that are
    /// worse than `within` are asked for their cost.
    pub(super) fn forget_beyond(
        &self,
        radius: f64,
        [within, limit]: [T; 2],
        found: &mut Closure<T>,
    ) {
        let (algebra, zero) = (&*self.algebra, self.algebra.zero());
        for value in found.values.flat_mut().as_flattened_mut() {
            let is_far =
                || better(algebra, within, *value) != *value && algebra.cost(value) > radius;
            if *value == limit || is_far() {
                *value = zero;
            }
        }
    }

    /// Whether no best path of a graph with these `values` can leave the range, or swallow an arc. A
    /// `close` bound takes one or two scalar searches.
    pub(super) fn holds_all_paths(&self, graph: &Graph, values: &[T], close: bool) -> bool {
        let holds = |bound: T| {
            !self.is_exhausted(self.times(bound, self.worst))
                && self.times(bound, self.best) != bound
        };
        let in_units = || {
            let powers = self.squares(self.unit);
            let units = |&value: &T| {
                let exponent = powers.partition_point(|&it| improves(&*self.algebra, value, it));
                (exponent < powers.len()).then(|| (1u64 << exponent) as f64)
            };
            let lengths: Vec<f64> = values.iter().map(units).collect::<Option<_>>()?;
            Some(self.power(self.unit, longest_distance(graph, &lengths) as u64))
        };
        self.worst == self.algebra.empty_path()
            || holds(self.power(self.worst, graph.vertex_count() as u64))
            || (close && in_units().is_some_and(holds))
    }

    /// Fails if a best path of a finished search has left the range.
    pub(super) fn check(&self, closure: &Closure<T>, arcs: &Arcs<'_, T, A>) -> Result<()> {
        let (algebra, zero) = (&*self.algebra, self.algebra.zero());
        let worse = |a: T, &b: &T| if better(algebra, a, b) == a { b } else { a };
        let paths = closure.values.flat().as_flattened().iter().filter(|&&path| path != zero);
        let worst = paths.fold(algebra.empty_path(), worse);
        // A path that a budget has ended is not lost.
        let is_lost = |path, arc| algebra.is_no_path(&self.times(path, arc));
        let fault = match closure.lost_path(arcs, &is_lost) {
            Some(Lost { path, arc, .. }) => {
                format!("a best path of value {path:?} times an edge of value {arc:?} is no path")
            }
            None if self.is_exhausted(worst) => format!("a best path has the value {worst:?}"),
            None => return Ok(()),
        };
        let cause = "since `mul` underflows or saturates";
        let remedy = "take a wider type, or add logarithms in place of multiplying";
        Err(Error::option("algebra", format!("{fault}, {cause}; {remedy}")))
    }

    /// Whether a value no longer tells paths apart. A saturated part of a tuple shows in its cost,
    /// which adds up over short paths and then stops.
    fn is_exhausted(&self, path: T) -> bool {
        let (algebra, longer) = (&*self.algebra, self.times(path, self.worst));
        let cost = |value: T| algebra.cost(&value) - algebra.cost(&algebra.empty_path());
        let adds_up = |arc: T| {
            let twice = self.times(arc, arc);
            twice != algebra.zero() && (cost(twice) / cost(arc) - 2.0).abs() < 1e-6
        };
        let stops = || longer != algebra.zero() && cost(longer) <= cost(path);
        algebra.is_no_path(&path)
            || longer == path
            || is_subnormal(&path)
            || (stops() && adds_up(self.unit))
    }

    /// `a ⊗ b`, or zero if that is no better, or has wrapped round.
    fn times(&self, a: T, b: T) -> T {
        let (algebra, zero) = (&*self.algebra, self.algebra.zero());
        let product = if a == zero || b == zero { zero } else { algebra.mul(&a, &b) };
        if improves(algebra, a, product) { zero } else { better(algebra, zero, product) }
    }

    /// A value, its square, the square of that, and so on while they are in range.
    fn squares(&self, value: T) -> Vec<T> {
        let squares = successors(Some(value), |&it| Some(self.times(it, it)));
        squares.take(u64::BITS as usize).take_while(|&it| !self.is_exhausted(it)).collect()
    }

    fn power(&self, value: T, exponent: u64) -> T {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(self.algebra.empty_path(), |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, value) } else { square }
        })
    }
}

/// Whether a value is a float that has begun to underflow, and so has too few digits to tie.
fn is_subnormal(value: &dyn Any) -> bool {
    value.downcast_ref::<f64>().is_some_and(|it| it.is_subnormal())
        || value.downcast_ref::<f32>().is_some_and(|it| it.is_subnormal())
}
