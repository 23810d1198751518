//! What the built-in operators need of an element.

use std::fmt::Debug;

use num_traits::{Bounded, ConstOne, ConstZero};

/// Anything that a vector or a matrix can hold.
pub trait Element: Clone + Send + Sync {}

impl<T: Clone + Send + Sync> Element for T {}

/// An element that can be read as a condition, as a value mask does.
pub trait Truth {
    /// Whether the element differs from zero. NaN does, and `()` is always true.
    fn is_true(&self) -> bool;
}

impl Truth for () {
    fn is_true(&self) -> bool {
        true
    }
}

impl<T: Number> Truth for T {
    #[inline]
    fn is_true(&self) -> bool {
        *self != T::ZERO
    }
}

/// `bool`, an integer or a float. No method panics.
///
/// `bool` behaves like the numbers 0 and 1 under saturating arithmetic, except that `minus` is
/// exclusive or, as in GraphBLAS.
pub trait Number: Element + Copy + PartialOrd + Default + Debug + 'static {
    /// The identity of `plus`.
    const ZERO: Self;
    /// The identity of `times`.
    const ONE: Self;

    /// The least value: −∞ for floats.
    fn lowest() -> Self;
    /// The greatest value: +∞ for floats.
    fn highest() -> Self;
    /// See [`Plus`](crate::Plus).
    fn plus(self, other: Self) -> Self;
    /// See [`Minus`](crate::Minus).
    fn minus(self, other: Self) -> Self;
    /// See [`Times`](crate::Times).
    fn times(self, other: Self) -> Self;
    /// See [`Div`](crate::Div).
    fn divided_by(self, other: Self) -> Self;

    /// See [`SaturatingPlus`](crate::SaturatingPlus).
    #[inline]
    fn saturating_plus(self, other: Self) -> Self {
        self.plus(other)
    }

    /// See [`SaturatingTimes`](crate::SaturatingTimes).
    #[inline]
    fn saturating_times(self, other: Self) -> Self {
        self.times(other)
    }

    /// Whether this is a float's NaN.
    #[inline]
    fn is_nan(self) -> bool {
        self.partial_cmp(&self).is_none()
    }

    /// One for true and zero for false.
    #[inline]
    fn from_bool(truth: bool) -> Self {
        if truth { Self::ONE } else { Self::ZERO }
    }
}

/// Implements `Number` from one expression for each method.
macro_rules! numbers {
    ($($type:ty),+ => $methods:tt) => { $(numbers!(@one $type $methods);)+ };
    (@one $type:ty { $($method:ident($($argument:ident),*) = $body:expr;)+ }) => {
        impl Number for $type {
            const ZERO: Self = ConstZero::ZERO;
            const ONE: Self = ConstOne::ONE;
            $(numbers!(@method $method($($argument),*) $body);)+
        }
    };
    (@method $method:ident() $body:expr) => {
        #[inline]
        fn $method() -> Self { $body }
    };
    (@method $method:ident($a:ident, $b:ident) $body:expr) => {
        #[inline]
        fn $method(self, $b: Self) -> Self {
            let $a = self;
            $body
        }
    };
}

numbers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => {
    lowest() = Bounded::min_value();
    highest() = Bounded::max_value();
    plus(a, b) = a.wrapping_add(b);
    minus(a, b) = a.wrapping_sub(b);
    times(a, b) = a.wrapping_mul(b);
    divided_by(a, b) = if b == 0 { over_zero(a) } else { a.saturating_div(b) };
    saturating_plus(a, b) = if Self::MIN == 0 {
        a.saturating_add(b)
    } else if a == Self::MAX || b == Self::MAX {
        Self::MAX
    } else if a == Self::MIN || b == Self::MIN {
        Self::MIN
    } else {
        a.saturating_add(b)
    };
    saturating_times(a, b) = if is_lowest(a, b) { Self::MIN } else { a.saturating_mul(b) };
});

numbers!(f32, f64 => {
    lowest() = Self::NEG_INFINITY;
    highest() = Self::INFINITY;
    plus(a, b) = a + b;
    minus(a, b) = a - b;
    times(a, b) = a * b;
    divided_by(a, b) = a / b;
    saturating_times(a, b) = if is_lowest(a, b) { Self::NEG_INFINITY } else { a * b };
});

/// Whether either factor is the least of its type, which is the zero of max-times.
#[inline]
fn is_lowest<T: Number>(a: T, b: T) -> bool {
    (a == T::lowest()) | (b == T::lowest())
}

/// The quotient of an integer and zero: the bound on its side, or zero for 0/0.
fn over_zero<T: Number>(dividend: T) -> T {
    if dividend > T::ZERO {
        T::highest()
    } else if dividend < T::ZERO {
        T::lowest()
    } else {
        T::ZERO
    }
}

impl Number for bool {
    const ZERO: Self = false;
    const ONE: Self = true;

    numbers!(@method lowest() false);
    numbers!(@method highest() true);
    numbers!(@method plus(a, b) a | b);
    numbers!(@method minus(a, b) a ^ b);
    numbers!(@method times(a, b) a & b);
    numbers!(@method divided_by(a, _b) a);
}
