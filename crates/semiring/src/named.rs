//! The named semirings.
//!
//! Written by `cargo xtask codegen` from xtask/src/codegen/table.rs. Do not edit.

use crate::ops::*;
use crate::path_algebra::{PathVisitor, PathWeights, path_algebra};
use crate::semiring::{compose, named};
use crate::{Compose, Element, Monoid, Number, PathAlgebra, Semiring, StrictlyMonotone, Visitor};

named! {
    /// Ordinary arithmetic; counts walks. ⊕ is [`Plus`] and ⊗ is [`Times`].
    PlusTimes = Plus, Times
}

named! {
    /// Shortest paths. ⊕ is [`Min`] and ⊗ is [`SaturatingPlus`].
    MinPlus = Min, SaturatingPlus
}

path_algebra!(MinPlus for i32, i64, u32, u64, f32, f64: 0.0, f64::INFINITY, |value| value);

impl<T: crate::PathValue> StrictlyMonotone<T> for MinPlus where Self: PathAlgebra<T> {}

named! {
    /// Longest paths; schedules. ⊕ is [`Max`] and ⊗ is [`SaturatingPlus`].
    MaxPlus = Max, SaturatingPlus
}

path_algebra!(MaxPlus for f64: 0.0, f64::NEG_INFINITY, |value| -value);

named! {
    /// Least products, such as exchange rates. ⊕ is [`Min`] and ⊗ is [`SaturatingTimes`].
    MinTimes = Min, SaturatingTimes
}

path_algebra!(MinTimes for f64: 1.0, f64::INFINITY, |value| value.ln());

named! {
    /// Greatest products, such as probabilities. ⊕ is [`Max`] and ⊗ is [`SaturatingTimes`].
    MaxTimes = Max, SaturatingTimes
}

path_algebra!(MaxTimes for f64: 1.0, 0.0, |value| -value.max(0.0).ln());

/// Two paths tie if `*other >= best * (1.0 - 1e-12)`.
impl StrictlyMonotone<f64> for MaxTimes {
    #[inline]
    fn ties(&self, best: &f64, other: &f64) -> bool {
        *other >= best * (1.0 - 1e-12)
    }
}

named! {
    /// Paths whose longest edge is shortest. ⊕ is [`Min`] and ⊗ is [`Max`].
    MinMax = Min, Max
}

path_algebra!(MinMax for i32, i64, u32, u64, f32, f64: f64::NEG_INFINITY, f64::INFINITY, |value| value);

named! {
    /// Widest paths. ⊕ is [`Max`] and ⊗ is [`Min`].
    MaxMin = Max, Min
}

path_algebra!(MaxMin for i32, i64, u32, u64, f32, f64: f64::INFINITY, f64::NEG_INFINITY, |value| -value);

named! {
    /// Weighted overlap of neighbourhoods. ⊕ is [`Plus`] and ⊗ is [`Min`].
    PlusMin = Plus, Min
}

named! {
    /// Reachability. ⊕ is [`Lor`] and ⊗ is [`Land`].
    LorLand = Lor, Land
}

named! {
    /// The dual of reachability. ⊕ is [`Land`] and ⊗ is [`Lor`].
    LandLor = Land, Lor
}

named! {
    /// Arithmetic modulo 2. ⊕ is [`Lxor`] and ⊗ is [`Land`].
    LxorLand = Lxor, Land
}

named! {
    /// The dual of arithmetic modulo 2. ⊕ is [`Lxnor`] and ⊗ is [`Lor`].
    LxnorLor = Lxnor, Lor
}

named! {
    /// The least left operand; spreads labels. ⊕ is [`Min`] and ⊗ is [`First`].
    MinFirst = Min, First
}

named! {
    /// The least right operand. ⊕ is [`Min`] and ⊗ is [`Second`].
    MinSecond = Min, Second
}

named! {
    /// The greatest left operand. ⊕ is [`Max`] and ⊗ is [`First`].
    MaxFirst = Max, First
}

named! {
    /// The greatest right operand. ⊕ is [`Max`] and ⊗ is [`Second`].
    MaxSecond = Max, Second
}

named! {
    /// Sums left operands over a pattern. ⊕ is [`Plus`] and ⊗ is [`First`].
    PlusFirst = Plus, First
}

named! {
    /// Sums right operands over a pattern. ⊕ is [`Plus`] and ⊗ is [`Second`].
    PlusSecond = Plus, Second
}

named! {
    /// Counts common neighbours, as `u64`. ⊕ is [`Plus`] and ⊗ is [`Pair<u64>`].
    PlusPair = Plus, Pair<u64>
}

named! {
    /// The pattern of a product, as `()`. ⊕ is [`Any`] and ⊗ is [`Pair<()>`].
    AnyPair = Any, Pair<()>
}

named! {
    /// The first left operand; parents in a search. ⊕ is [`Any`] and ⊗ is [`First`].
    AnyFirst = Any, First
}

named! {
    /// The first right operand. ⊕ is [`Any`] and ⊗ is [`Second`].
    AnySecond = Any, Second
}

operators! {
    /// `a + b − ab`: the chance of either of two independent events. +∞ stays as it is.
    Probor[T: Number](a: T, b: T) -> T = if Max.apply(a, b) == T::highest() { T::highest() } else { a.plus(b.times(T::ONE.minus(*a))) };
}

named! {
    /// The least risk that some edge fails. ⊕ is [`Min`] and ⊗ is [`Probor`].
    MinProbor = Min, Probor
}

path_algebra!(MinProbor for f64: 0.0, 1.0, |value| -(-value.min(1.0)).ln_1p());

/// A named semiring that is chosen at run time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Named {
    /// [`PlusTimes`].
    PlusTimes,
    /// [`MinPlus`].
    MinPlus,
    /// [`MaxPlus`].
    MaxPlus,
    /// [`MinTimes`].
    MinTimes,
    /// [`MaxTimes`].
    MaxTimes,
    /// [`MinMax`].
    MinMax,
    /// [`MaxMin`].
    MaxMin,
    /// [`PlusMin`].
    PlusMin,
    /// [`LorLand`].
    LorLand,
    /// [`LandLor`].
    LandLor,
    /// [`LxorLand`].
    LxorLand,
    /// [`LxnorLor`].
    LxnorLor,
    /// [`MinFirst`].
    MinFirst,
    /// [`MinSecond`].
    MinSecond,
    /// [`MaxFirst`].
    MaxFirst,
    /// [`MaxSecond`].
    MaxSecond,
    /// [`PlusFirst`].
    PlusFirst,
    /// [`PlusSecond`].
    PlusSecond,
    /// [`PlusPair`].
    PlusPair,
    /// [`AnyPair`].
    AnyPair,
    /// [`AnyFirst`].
    AnyFirst,
    /// [`AnySecond`].
    AnySecond,
    /// [`MinProbor`].
    MinProbor,
}

impl Named {
    /// Every named semiring.
    pub const ALL: &[Self] = &[
        Self::PlusTimes,
        Self::MinPlus,
        Self::MaxPlus,
        Self::MinTimes,
        Self::MaxTimes,
        Self::MinMax,
        Self::MaxMin,
        Self::PlusMin,
        Self::LorLand,
        Self::LandLor,
        Self::LxorLand,
        Self::LxnorLor,
        Self::MinFirst,
        Self::MinSecond,
        Self::MaxFirst,
        Self::MaxSecond,
        Self::PlusFirst,
        Self::PlusSecond,
        Self::PlusPair,
        Self::AnyPair,
        Self::AnyFirst,
        Self::AnySecond,
        Self::MinProbor,
    ];

    /// The name, such as `min-plus`.
    pub fn name(self) -> &'static str {
        match self {
            Self::PlusTimes => "plus-times",
            Self::MinPlus => "min-plus",
            Self::MaxPlus => "max-plus",
            Self::MinTimes => "min-times",
            Self::MaxTimes => "max-times",
            Self::MinMax => "min-max",
            Self::MaxMin => "max-min",
            Self::PlusMin => "plus-min",
            Self::LorLand => "lor-land",
            Self::LandLor => "land-lor",
            Self::LxorLand => "lxor-land",
            Self::LxnorLor => "lxnor-lor",
            Self::MinFirst => "min-first",
            Self::MinSecond => "min-second",
            Self::MaxFirst => "max-first",
            Self::MaxSecond => "max-second",
            Self::PlusFirst => "plus-first",
            Self::PlusSecond => "plus-second",
            Self::PlusPair => "plus-pair",
            Self::AnyPair => "any-pair",
            Self::AnyFirst => "any-first",
            Self::AnySecond => "any-second",
            Self::MinProbor => "min-probor",
        }
    }

    /// The semiring of that [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|semiring| semiring.name() == name)
    }

    /// Hands the semiring to `visitor`. Here a pair, or a truth, is the 1 of type `T`.
    pub fn visit<T: Number, V: Visitor<T>>(self, visitor: V) -> V::Output {
        match self {
            Self::PlusTimes => visitor.visit(PlusTimes),
            Self::MinPlus => visitor.visit(MinPlus),
            Self::MaxPlus => visitor.visit(MaxPlus),
            Self::MinTimes => visitor.visit(MinTimes),
            Self::MaxTimes => visitor.visit(MaxTimes),
            Self::MinMax => visitor.visit(MinMax),
            Self::MaxMin => visitor.visit(MaxMin),
            Self::PlusMin => visitor.visit(PlusMin),
            Self::LorLand => visitor.visit(LorLand),
            Self::LandLor => visitor.visit(LandLor),
            Self::LxorLand => visitor.visit(LxorLand),
            Self::LxnorLor => visitor.visit(LxnorLor),
            Self::MinFirst => visitor.visit(MinFirst),
            Self::MinSecond => visitor.visit(MinSecond),
            Self::MaxFirst => visitor.visit(MaxFirst),
            Self::MaxSecond => visitor.visit(MaxSecond),
            Self::PlusFirst => visitor.visit(PlusFirst),
            Self::PlusSecond => visitor.visit(PlusSecond),
            Self::PlusPair => visitor.visit(Compose(Plus, Pair::<T>::default())),
            Self::AnyPair => visitor.visit(Compose(Any, Pair::<T>::default())),
            Self::AnyFirst => visitor.visit(AnyFirst),
            Self::AnySecond => visitor.visit(AnySecond),
            Self::MinProbor => visitor.visit(MinProbor),
        }
    }

    /// The weights on which it is a path algebra, if there are any.
    #[doc(hidden)]
    pub fn path_weights(self) -> Option<PathWeights> {
        let (best, worst, expected) = match self {
            Self::MinPlus => (0.0, f64::INFINITY, "0 or more"),
            Self::MaxPlus => {
                (0.0, f64::NEG_INFINITY, "0 or less, as logarithms of probabilities are")
            }
            Self::MinTimes => (1.0, f64::INFINITY, "1 or more"),
            Self::MaxTimes => (1.0, 0.0, "probabilities, from 0 to 1"),
            Self::MinMax => (f64::NEG_INFINITY, f64::INFINITY, "finite"),
            Self::MaxMin => (f64::INFINITY, f64::NEG_INFINITY, "finite"),
            Self::MinProbor => (0.0, 1.0, "probabilities, from 0 to 1"),
            _ => return None,
        };
        Some(PathWeights { best, worst, expected })
    }

    /// Hands it to `visitor` if it is a path algebra.
    #[doc(hidden)]
    pub fn visit_paths<V: PathVisitor>(self, visitor: V) -> Option<V::Output> {
        match self {
            Self::MinPlus => Some(visitor.visit_strict(MinPlus)),
            Self::MaxPlus => Some(visitor.visit(MaxPlus)),
            Self::MinTimes => Some(visitor.visit(MinTimes)),
            Self::MaxTimes => Some(visitor.visit_strict(MaxTimes)),
            Self::MinMax => Some(visitor.visit(MinMax)),
            Self::MaxMin => Some(visitor.visit(MaxMin)),
            Self::MinProbor => Some(visitor.visit(MinProbor)),
            _ => None,
        }
    }
}
