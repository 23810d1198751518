//! Stopping a search at a radius, under an algebra that knows nothing of it.

use std::sync::Arc;

use semigraph_sparse::internal::{Closure, better};
use semigraph_sparse::semiring::{PathAlgebra, PathValue, Semiring, StrictlyMonotone};

/// An algebra with some value `beyond` the radius for its zero. ⊕ keeps that over any worse one, so a
/// search ends there by itself, and asks for no cost in its inner loop.
pub(crate) struct Bounded<T, A> {
    pub(crate) algebra: Arc<A>,
    pub(crate) beyond: T,
}

impl<T: PathValue, A: PathAlgebra<T> + Send> Bounded<T, A> {
    /// Drops what a search found between the radius and its zero. A path of value `within` is not.
    pub(super) fn forget_beyond(&self, radius: f64, within: T, closure: &mut Closure<T>) {
        for value in closure.values.flat_mut().as_flattened_mut() {
            let is_doubtful = *value != self.beyond && better(self, within, *value) != *value;
            if is_doubtful && self.cost(value) > radius {
                *value = self.beyond;
            }
        }
    }
}

impl<T: PathValue, A: PathAlgebra<T> + Send> Semiring<T> for Bounded<T, A> {
    type Output = T;

    #[inline(always)]
    fn zero(&self) -> T {
        self.beyond
    }

    #[inline(always)]
    fn add(&self, sum: &mut T, term: T) {
        self.algebra.add(sum, term);
    }

    #[inline(always)]
    fn mul(&self, a: &T, b: &T) -> T {
        self.algebra.mul(a, b)
    }
}

impl<T: PathValue, A: PathAlgebra<T> + Send> PathAlgebra<T> for Bounded<T, A> {
    #[inline(always)]
    fn empty_path(&self) -> T {
        self.algebra.empty_path()
    }

    #[inline(always)]
    fn cost(&self, value: &T) -> f64 {
        if *value == self.algebra.zero() { f64::INFINITY } else { self.algebra.cost(value) }
    }

    fn commutes(&self) -> bool {
        self.algebra.commutes()
    }
}

impl<T: PathValue, A: StrictlyMonotone<T> + Send> StrictlyMonotone<T> for Bounded<T, A> {
    #[inline(always)]
    fn ties(&self, best: &T, other: &T) -> bool {
        self.algebra.ties(best, other)
    }
}
