//! Tests a semiring against its laws, and shrinks a counter-example if there is one.
//!
//! ```
//! use semigraph_semiring::{Compose, Max, Min, Plus, laws};
//!
//! laws::check(Compose(Max, Min), 0..100u32).unwrap();
//!
//! let broken = laws::check(Compose(Plus, Min), 0..100u32).unwrap_err();
//! assert!(broken.to_string().starts_with("a ⊗ (b ⊕ c) = (a ⊗ b) ⊕ (a ⊗ c) fails for a = "));
//! ```
//!
//! Elements are compared with `==`, so draw floats whose arithmetic is exact, such as multiples of
//! 1/16. Beside the draws, each check tries elements that agree in a part, their sums and products,
//! and the identities. The seed is fixed: a run gives the same verdict every time.

mod search;

use std::fmt::{self, Debug};

pub use proptest;
use proptest::strategy::Strategy;

use self::search::{Verdict, law, require, search};
use crate::{Closed, Element, PathAlgebra, PathValue, Semiring, StrictlyMonotone};

/// A law that does not hold, with the elements that show it.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation(String);

impl Violation {
    #[doc(hidden)]
    pub fn new(message: String) -> Self {
        Self(message)
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The same as `Display`, so that `unwrap` prints a sentence.
impl Debug for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Violation {}

/// Checks every law of a semiring: those of [`check_addition`], and that ⊗ is associative,
/// distributes over ⊕ from both sides and is annihilated by zero.
///
/// # Errors
/// The first law that fails.
pub fn check<T, S>(semiring: S, elements: impl Strategy<Value = T>) -> Result<(), Violation>
where
    T: Element + PartialEq + Debug,
    S: Semiring<T, T, Output = T>,
{
    check_with(&semiring, &elements, None, &|_, _, _| Ok(()))
}

/// Checks what a search for best paths relies on: the laws of [`check`], that ⊕ picks one of its
/// operands, that the empty path is the identity of ⊗ and the best value, and that `cost` and
/// `commutes` tell the truth.
///
/// # Errors
/// The first law that fails.
pub fn check_path_algebra<T: PathValue>(
    algebra: impl PathAlgebra<T>,
    elements: impl Strategy<Value = T>,
) -> Result<(), Violation> {
    let laws = |a: &T, b: &T, _: &T| path_laws(&algebra, a, b);
    check_with(&algebra, &elements, Some(algebra.empty_path()), &laws)
}

/// Checks what counting best paths relies on: the laws of [`check_path_algebra`], and that two
/// different values stay different when both are extended at either end. An algebra that passes may
/// implement [`StrictlyMonotone`].
///
/// ```
/// use semigraph_semiring::{MaxMin, MinPlus, laws};
///
/// laws::check_strictly_monotone(MinPlus, 0..100u32).unwrap();
///
/// // Widths of 1 and 2 are equal once both paths have passed an edge of width 1.
/// let widest = laws::check_strictly_monotone(MaxMin, 1..100u32).unwrap_err();
/// assert!(widest.to_string().starts_with("a ⊗ c ≠ b ⊗ c if a ≠ b fails for a = "));
/// ```
///
/// # Errors
/// The first law that fails.
pub fn check_strictly_monotone<T: PathValue>(
    algebra: impl PathAlgebra<T>,
    elements: impl Strategy<Value = T>,
) -> Result<(), Violation> {
    let differ = |equation, left: T, right: T| {
        require(equation, left != right, || format!("both are {left:?}"))
    };
    check_with(&algebra, &elements, Some(algebra.empty_path()), &|a, b, c| {
        path_laws(&algebra, a, b)?;
        if a != b && !algebra.is_no_path(c) {
            differ("a ⊗ c ≠ b ⊗ c if a ≠ b", algebra.mul(a, c), algebra.mul(b, c))?;
            differ("c ⊗ a ≠ c ⊗ b if a ≠ b", algebra.mul(c, a), algebra.mul(c, b))?;
        }
        Ok(())
    })
}

/// Checks [`StrictlyMonotone::ties`] against ⊕ and ⊗. Since the elements are exact, a value ties with
/// itself and with no other, and an edge always ends a tie.
///
/// # Errors
/// The first law that fails.
pub fn check_ties<T: PathValue>(
    algebra: impl StrictlyMonotone<T>,
    elements: impl Strategy<Value = T>,
) -> Result<(), Violation> {
    let one = algebra.empty_path();
    search(&elements, |a, b, c| relatives(&algebra, Some(&one), a, b, c), &|a, b, c| {
        if algebra.is_no_path(a) {
            return Ok(());
        }
        require("ties(a, a)", algebra.ties(a, a), || "it is false".into())?;
        let is_better = a != b && sum(&algebra, a, b) == *a;
        let tie = || "they tie".into();
        require("¬ties(a, b) if a is better", !(is_better && algebra.ties(a, b)), tie)?;
        require("¬ties(a, a ⊗ c) if c ≠ 1", *c == one || !algebra.ties(a, &algebra.mul(a, c)), tie)
    })
}

/// Checks the laws that a single product relies on: ⊕ is associative and commutative, zero is its
/// identity, and a terminal sum stays as it is. `sums` draws values of the output type.
///
/// # Errors
/// The first law that fails.
pub fn check_addition<A, B, S>(
    semiring: S,
    sums: impl Strategy<Value = S::Output>,
) -> Result<(), Violation>
where
    S: Semiring<A, B, Output: PartialEq + Debug>,
{
    let derive = |a: &S::Output, b: &S::Output, c: &S::Output| {
        vec![[sum(&semiring, a, b), b.clone(), c.clone()], [a.clone(), semiring.zero(), c.clone()]]
    };
    search(&sums, derive, &|a, b, c| addition_laws(&semiring, a, b, c))
}

/// Checks that one is the identity of ⊗ and that the closure satisfies its two equations.
///
/// # Errors
/// The first law that fails.
pub fn check_closure<T, S>(semiring: S, elements: impl Strategy<Value = T>) -> Result<(), Violation>
where
    T: Element + PartialEq + Debug,
    S: Closed<T>,
{
    let one = semiring.one();
    search(&elements, |_, _, _| Vec::new(), &|a, _, _| {
        law("1 ⊗ a = a", &semiring.mul(&one, a), a)?;
        law("a ⊗ 1 = a", &semiring.mul(a, &one), a)?;
        let star = semiring.star(a);
        law("a* = 1 ⊕ (a ⊗ a*)", &star, &sum(&semiring, &one, &semiring.mul(a, &star)))?;
        law("a* = 1 ⊕ (a* ⊗ a)", &star, &sum(&semiring, &one, &semiring.mul(&star, a)))
    })
}

/// Checks the laws of a semiring, whose `one` may be known, and some `more`.
fn check_with<T, S>(
    semiring: &S,
    elements: &impl Strategy<Value = T>,
    one: Option<T>,
    more: &dyn Fn(&T, &T, &T) -> Verdict,
) -> Result<(), Violation>
where
    T: Element + PartialEq + Debug,
    S: Semiring<T, T, Output = T>,
{
    let laws = |a: &T, b: &T, c: &T| semiring_laws(semiring, a, b, c).and_then(|()| more(a, b, c));
    search(elements, |a, b, c| relatives(semiring, one.as_ref(), a, b, c), &laws)?;
    // On draws alone. With a product among them there would be four factors, which may round.
    let mul = |a: &T, b: &T| semiring.mul(a, b);
    search(elements, |_, _, _| Vec::new(), &|a, b, c| {
        law("(a ⊗ b) ⊗ c = a ⊗ (b ⊗ c)", mul(&mul(a, b), c), mul(a, &mul(b, c)))
    })
}

/// Triples like a drawn one, with a sum, a product or an identity in one place.
fn relatives<T, S>(semiring: &S, one: Option<&T>, a: &T, b: &T, c: &T) -> Vec<[T; 3]>
where
    T: Element,
    S: Semiring<T, T, Output = T>,
{
    let (either, product, zero) = (sum(semiring, a, c), semiring.mul(a, c), semiring.zero());
    let mut triples = vec![[&product, b, c], [a, &product, b]];
    for other in [&either, &zero].into_iter().chain(one) {
        triples.extend([[other, b, c], [a, other, c], [a, b, other]]);
    }
    triples.into_iter().map(|triple| triple.map(T::clone)).collect()
}

fn path_laws<T: PathValue>(algebra: &impl PathAlgebra<T>, a: &T, b: &T) -> Verdict {
    let (one, better) = (algebra.empty_path(), sum(algebra, a, b));
    require("a ⊕ b is a or b", better == *a || better == *b, || format!("it is {better:?}"))?;
    law("1 ⊗ a = a", &algebra.mul(&one, a), a)?;
    law("a ⊗ 1 = a", &algebra.mul(a, &one), a)?;
    law("1 ⊕ a = 1", sum(algebra, &one, a), one)?;
    // No search asks for the cost of zero, so it need not be defined.
    if *a != algebra.zero() {
        let (least, cost) = (algebra.cost(&better), algebra.cost(a));
        require("cost(a ⊕ b) ≤ cost(a)", least <= cost, || {
            format!("they are {least} and {cost}")
        })?;
    }
    if algebra.commutes() {
        law("a ⊗ b = b ⊗ a", algebra.mul(a, b), algebra.mul(b, a))?;
    }
    Ok(())
}

fn semiring_laws<T, S>(semiring: &S, a: &T, b: &T, c: &T) -> Verdict
where
    T: Element + PartialEq + Debug,
    S: Semiring<T, T, Output = T>,
{
    let mul = |a: &T, b: &T| semiring.mul(a, b);
    let add = |a: T, b: T| sum(semiring, &a, &b);
    let (zero, either) = (semiring.zero(), sum(semiring, b, c));
    addition_laws(semiring, a, b, c)?;
    law("a ⊗ (b ⊕ c) = (a ⊗ b) ⊕ (a ⊗ c)", mul(a, &either), add(mul(a, b), mul(a, c)))?;
    law("(b ⊕ c) ⊗ a = (b ⊗ a) ⊕ (c ⊗ a)", mul(&either, a), add(mul(b, a), mul(c, a)))?;
    law("0 ⊗ a = 0", &mul(&zero, a), &zero)?;
    law("a ⊗ 0 = 0", &mul(a, &zero), &zero)
}

fn addition_laws<A, B, T, S>(semiring: &S, a: &T, b: &T, c: &T) -> Verdict
where
    T: Element + PartialEq + Debug,
    S: Semiring<A, B, Output = T>,
{
    let add = |a: &T, b: &T| sum(semiring, a, b);
    law("0 ⊕ a = a", &add(&semiring.zero(), a), a)?;
    law("(a ⊕ b) ⊕ c = a ⊕ (b ⊕ c)", add(&add(a, b), c), add(a, &add(b, c)))?;
    law("a ⊕ b = b ⊕ a", add(a, b), add(b, a))?;
    if semiring.is_terminal(a) {
        law("a ⊕ b = a for terminal a", &add(a, b), a)?;
    }
    Ok(())
}

fn sum<A, B, S: Semiring<A, B>>(semiring: &S, a: &S::Output, b: &S::Output) -> S::Output {
    let mut sum = a.clone();
    semiring.add(&mut sum, b.clone());
    sum
}
