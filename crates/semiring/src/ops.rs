//! Binary operators. Unary and positional operators are plain closures.

use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::{Element, Number, Truth};

/// A function of two elements.
///
/// A closure is one, once its parameters have types: `|a: &f64, b: &f64| a.hypot(*b)`.
pub trait BinaryOp<A, B = A>: Sync {
    /// The type of the result.
    type Output: Element;

    /// Applies the operator.
    fn apply(&self, a: &A, b: &B) -> Self::Output;

    /// Applies it to two entries, as operations on vectors and matrices do. Only [`Any`] differs,
    /// whose `apply` must lead from its identity to the first term.
    #[doc(hidden)]
    #[inline]
    fn combine(&self, a: &A, b: &B) -> Self::Output {
        self.apply(a, b)
    }
}

impl<A, B, C: Element, F: Fn(&A, &B) -> C + Sync> BinaryOp<A, B> for F {
    type Output = C;

    #[inline]
    fn apply(&self, a: &A, b: &B) -> C {
        self(a, b)
    }
}

macro_rules! operators {
    ($($(#[$doc:meta])+ $name:ident[$($generics:tt)+]($a:tt: $left:ty, $b:tt: $right:ty) -> $output:ty = $body:expr;)+) => {$(
        $(#[$doc])+
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        pub struct $name;

        impl<$($generics)+> $crate::BinaryOp<$left, $right> for $name {
            type Output = $output;

            #[inline]
            fn apply(&self, $a: &$left, $b: &$right) -> $output {
                $body
            }
        }
    )+};
}

pub(crate) use operators;

operators! {
    /// `a + b`. Integers wrap; floats overflow to ±∞ and pass NaN on.
    Plus[T: Number](a: T, b: T) -> T = a.plus(*b);
    /// `a − b`. Integers wrap; floats overflow to ±∞ and pass NaN on.
    Minus[T: Number](a: T, b: T) -> T = a.minus(*b);
    /// `a × b`. Integers wrap; floats overflow to ±∞ and pass NaN on.
    Times[T: Number](a: T, b: T) -> T = a.times(*b);
    /// `a / b`. Integers round towards zero and saturate: x/0 is the bound with the sign of x, and
    /// 0/0 is 0. Floats follow IEEE 754.
    Div[T: Number](a: T, b: T) -> T = a.divided_by(*b);
    /// `a + b` for lengths. An integer's `MAX` stands for +∞ and a signed one's `MIN` for −∞: a sum
    /// that reaches either stays there, and +∞ wins over −∞. Floats behave as in [`Plus`].
    SaturatingPlus[T: Number](a: T, b: T) -> T = a.saturating_plus(*b);
    /// `a × b`, where integers stop at their bounds. A float's −∞ and a signed integer's `MIN` stand
    /// for no value, and stay as they are whatever the other factor, even 0.
    SaturatingTimes[T: Number](a: T, b: T) -> T = a.saturating_times(*b);
    /// The smaller, and `a` in a tie. NaN loses to every number.
    Min[T: Number](a: T, b: T) -> T = if b < a || a.is_nan() { *b } else { *a };
    /// The larger, and `a` in a tie. NaN loses to every number.
    Max[T: Number](a: T, b: T) -> T = if b > a || a.is_nan() { *b } else { *a };

    /// `a`, whatever `b` is.
    First[A: Element, B](a: A, _: B) -> A = a.clone();
    /// `b`, whatever `a` is.
    Second[A, B: Element](_: A, b: B) -> B = b.clone();

    /// Logical or, as 0 or 1. Whatever is not zero is true, NaN included.
    Lor[T: Number](a: T, b: T) -> T = T::from_bool(a.is_true() | b.is_true());
    /// Logical and, as 0 or 1. Whatever is not zero is true, NaN included.
    Land[T: Number](a: T, b: T) -> T = T::from_bool(a.is_true() & b.is_true());
    /// Exclusive or, as 0 or 1. Whatever is not zero is true, NaN included.
    Lxor[T: Number](a: T, b: T) -> T = T::from_bool(a.is_true() != b.is_true());
    /// Logical equivalence, as 0 or 1. Whatever is not zero is true, NaN included.
    Lxnor[T: Number](a: T, b: T) -> T = T::from_bool(a.is_true() == b.is_true());

    /// Bitwise or.
    Bor[T: Number + BitOr<Output = T>](a: T, b: T) -> T = *a | *b;
    /// Bitwise and.
    Band[T: Number + BitAnd<Output = T>](a: T, b: T) -> T = *a & *b;
    /// Bitwise exclusive or.
    Bxor[T: Number + BitXor<Output = T>](a: T, b: T) -> T = *a ^ *b;
    /// Bitwise equivalence.
    Bxnor[T: Number + BitXor<Output = T> + Not<Output = T>](a: T, b: T) -> T = !(*a ^ *b);

    /// `a = b`; false if either is NaN.
    Equal[T: PartialEq](a: T, b: T) -> bool = a == b;
    /// `a ≠ b`; true if either is NaN.
    NotEqual[T: PartialEq](a: T, b: T) -> bool = a != b;
    /// `a < b`; false if either is NaN.
    Less[T: PartialOrd](a: T, b: T) -> bool = a < b;
    /// `a ≤ b`; false if either is NaN.
    LessOrEqual[T: PartialOrd](a: T, b: T) -> bool = a <= b;
    /// `a > b`; false if either is NaN.
    Greater[T: PartialOrd](a: T, b: T) -> bool = a > b;
    /// `a ≥ b`; false if either is NaN.
    GreaterOrEqual[T: PartialOrd](a: T, b: T) -> bool = a >= b;
}

/// Keeps the first of several values, in every operation on vectors and matrices. A sum under it
/// stops at its first term.
///
/// `apply` is the step from the identity to that term, and so gives its second operand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Any;

impl<T: Element> BinaryOp<T, T> for Any {
    type Output = T;

    #[inline]
    fn apply(&self, _: &T, term: &T) -> T {
        term.clone()
    }

    #[inline]
    fn combine(&self, first: &T, _: &T) -> T {
        first.clone()
    }
}

/// The constant 1 of type `T`, or `()`, whatever the operands: `Pair::<u32>::default()`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Pair<T>(PhantomData<T>);

impl<A, B, T: Number> BinaryOp<A, B> for Pair<T> {
    type Output = T;

    #[inline]
    fn apply(&self, _: &A, _: &B) -> T {
        T::ONE
    }
}

impl<A, B> BinaryOp<A, B> for Pair<()> {
    type Output = ();

    #[inline]
    fn apply(&self, _: &A, _: &B) {}
}
