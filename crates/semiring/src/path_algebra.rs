//! Semirings in which ⊕ picks the better of two paths.

use std::fmt::Debug;

use crate::Semiring;

/// What a [`PathAlgebra`] can work on. Every type with these traits is one.
pub trait PathValue: Copy + PartialEq + Debug + Send + Sync + 'static {}

impl<T: Copy + PartialEq + Debug + Send + Sync + 'static> PathValue for T {}

/// A semiring of best paths: `a ⊕ b` is one of the two, and no edge makes a path better. Zero stands
/// for no path, so an edge of that value is no edge. Mohri (2002) calls it bounded and selective.
///
/// Searches apply `add` and `mul` to 64 values at a time, zeros among them. If both are short and
/// free of side effects, the compiler vectorises them. `laws::check_path_algebra` tests the laws.
#[doc(alias = "dioid")]
pub trait PathAlgebra<T: PathValue>: Semiring<T, T, Output = T> {
    /// The value of the path without edges: the identity of ⊗, and the best value there is.
    fn empty_path(&self) -> T;

    /// A number that does not fall as paths get worse, and ideally adds up along them. It orders
    /// the work of a search: a poor one costs time, but changes no path. It is also the distance, for
    /// cutoffs, closeness and the like, which need it to be 0 for the empty path.
    fn cost(&self, value: &T) -> f64;

    /// Whether `a ⊗ b = b ⊗ a`. If so, a pair of an undirected graph is searched from one end only.
    fn commutes(&self) -> bool {
        false
    }

    /// Whether a value stands for no path. A probability of 0 does, though the zero of max-times is −∞.
    #[doc(hidden)]
    #[inline]
    fn is_no_path(&self, value: &T) -> bool {
        *value == self.zero()
    }
}

/// A path algebra in which the better of two paths stays strictly better when both are extended.
///
/// Every part of a best path is then a best path, so that they can be counted. Widest paths are
/// not of this kind: a narrow edge makes all paths before it equal.
/// `laws::check_strictly_monotone` tests the law.
pub trait StrictlyMonotone<T: PathValue>: PathAlgebra<T> {
    /// Whether a path of value `other` counts as one of the best, whose value is `best`. Where
    /// ⊗ rounds, forgive that here, and nothing else. `laws::check_ties` tests it.
    #[inline]
    fn ties(&self, best: &T, other: &T) -> bool {
        best == other
    }

    /// What a cutoff bounds in place of the cost, such as the length of a path that is best for its
    /// turns. It is `Some` for all values, zero among them, or for none. No edge may lower it.
    ///
    /// Within a cutoff, a vertex keeps the best path that stays within it, and only that one goes on.
    /// So each cutoff is a search of its own.
    #[inline]
    fn resource(&self, _value: &T) -> Option<f64> {
        None
    }
}

/// The weights on which a [named](crate::Named) semiring is a path algebra.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PathWeights {
    /// One end of their range: the value of the empty path.
    pub best: f64,
    /// The other end, which stands for no path.
    pub worst: f64,
    /// What they must be, in words.
    pub expected: &'static str,
}

impl PathWeights {
    /// Whether more is better, as of widths and probabilities.
    pub fn are_strengths(self) -> bool {
        self.best > self.worst
    }

    /// Whether an edge may have this weight.
    pub fn allow(self, weight: f64) -> bool {
        let range = self.best.min(self.worst)..=self.best.max(self.worst);
        weight.is_finite() && range.contains(&weight)
    }
}

/// A [`Visitor`](crate::Visitor) of the named semirings that are path algebras.
#[doc(hidden)]
pub trait PathVisitor: Sized {
    /// What the work gives.
    type Output;

    /// Does the work.
    fn visit<A: PathAlgebra<f64> + Copy + Send + 'static>(self, algebra: A) -> Self::Output;

    /// Does it for an algebra whose paths can be counted.
    fn visit_strict<A>(self, algebra: A) -> Self::Output
    where
        A: StrictlyMonotone<f64> + Copy + Send + 'static,
    {
        self.visit(algebra)
    }
}

/// Makes a named semiring a path algebra over some types, given the ends of its range and its cost.
macro_rules! path_algebra {
    ($name:ident for $($type:ty),+: $best:expr, $worst:expr, |$value:ident| $cost:expr) => {$(
        impl PathAlgebra<$type> for $name {
            #[inline]
            fn empty_path(&self) -> $type {
                $best as $type
            }

            #[inline]
            fn cost(&self, value: &$type) -> f64 {
                let $value = *value as f64;
                $cost
            }

            fn commutes(&self) -> bool {
                true
            }

            #[inline]
            fn is_no_path(&self, value: &$type) -> bool {
                *value == $worst as $type || *value == Semiring::<$type>::zero(self)
            }
        }
    )+};
}

pub(crate) use path_algebra;
