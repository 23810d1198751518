//! The trait that products are generic over.

use crate::{BinaryOp, Element, Monoid};

/// A way to multiply an `A` by a `B` and to add up the products.
///
/// Every kernel computes an entry as `zero ⊕ t₁ ⊕ t₂ ⊕ …` with its terms in index order, so the
/// bits of a result depend neither on the kernel nor on the number of threads.
///
/// ```
/// use semigraph_semiring::Semiring;
///
/// /// The probability that the most reliable path holds.
/// struct MostReliable;
///
/// impl Semiring<f64> for MostReliable {
///     type Output = f64;
///
///     fn zero(&self) -> f64 { 0.0 }
///     fn add(&self, sum: &mut f64, term: f64) { *sum = sum.max(term) }
///     fn mul(&self, a: &f64, b: &f64) -> f64 { a * b }
/// }
///
/// assert_eq!(MostReliable.mul(&0.5, &0.5), 0.25);
/// ```
pub trait Semiring<A, B = A>: Sync {
    /// The type of products and of their sums.
    type Output: Element;

    /// The identity of ⊕.
    fn zero(&self) -> Self::Output;

    /// `sum ← sum ⊕ term`.
    fn add(&self, sum: &mut Self::Output, term: Self::Output);

    /// `a ⊗ b`.
    fn mul(&self, a: &A, b: &B) -> Self::Output;

    /// Whether a sum of at least one term is final, so that a kernel may skip the other terms.
    #[inline]
    fn is_terminal(&self, _sum: &Self::Output) -> bool {
        false
    }
}

/// A semiring in which the sum of all powers of an element exists.
pub trait Closed<T>: Semiring<T, T, Output = T> {
    /// The identity of ⊗.
    fn one(&self) -> T;

    /// The closure `1 ⊕ a ⊕ a² ⊕ …`.
    fn star(&self, a: &T) -> T;
}

/// The semiring of a monoid ⊕ and an operator ⊗, which may be a closure.
///
/// ```
/// use semigraph_semiring::{Compose, Plus, Semiring};
///
/// let squared_distance = Compose(Plus, |a: &f64, b: &f64| (a - b).powi(2));
/// assert_eq!(squared_distance.mul(&1.0, &4.0), 9.0);
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct Compose<Add, Mul>(pub Add, pub Mul);

/// Implements `Semiring` for a type, given how to get at its monoid and its operator.
macro_rules! compose {
    ([$($generics:ident),*] $name:ty, |$this:tt| ($add:expr, $mul:expr): ($Add:ty, $Mul:ty)) => {
        impl<A, B, T: Element, $($generics),*> Semiring<A, B> for $name
        where
            $Mul: BinaryOp<A, B, Output = T>,
            $Add: Monoid<T>,
        {
            type Output = T;

            #[inline]
            fn zero(&self) -> T {
                let $this = self;
                $add.identity()
            }

            #[inline]
            fn add(&self, sum: &mut T, term: T) {
                let $this = self;
                *sum = <$Add as BinaryOp<T>>::apply(&$add, sum, &term);
            }

            #[inline]
            fn mul(&self, a: &A, b: &B) -> T {
                let $this = self;
                <$Mul as BinaryOp<A, B>>::combine(&$mul, a, b)
            }

            #[inline]
            fn is_terminal(&self, sum: &T) -> bool {
                let $this = self;
                $add.is_terminal(sum)
            }
        }
    };
}

compose!([Add, Mul] Compose<Add, Mul>, |this| (this.0, this.1): (Add, Mul));

/// Declares a unit struct that is the semiring of a monoid and an operator.
macro_rules! named {
    ($(#[$doc:meta])+ $name:ident = $Add:ty, $Mul:ty) => {
        $(#[$doc])+
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        pub struct $name;

        compose!([] $name, |_| (<$Add>::default(), <$Mul>::default()): ($Add, $Mul));
    };
}

pub(crate) use compose;
pub(crate) use named;

/// Work to be done with a semiring that is chosen at run time, by [`Named::visit`](crate::Named::visit).
pub trait Visitor<T> {
    /// What the work gives.
    type Output;

    /// Does the work. It is compiled once for each semiring, so the choice costs nothing per entry.
    fn visit<S: Semiring<T, T, Output = T> + Copy>(self, semiring: S) -> Self::Output;
}
