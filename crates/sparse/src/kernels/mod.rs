//! The loops behind the operations, and the choice among them.
//!
//! Every product kernel computes an entry as `zero ⊕ t₁ ⊕ t₂ ⊕ …` in ascending inner index. So all
//! give the same bits, and the choice of kernel and the split among threads affect only the time.

pub(crate) mod build;
mod dense_rows;
mod hash_rows;
mod masked;
pub(crate) mod mxm;
pub(crate) mod mxv;
mod outer;
mod pull;
mod push;
pub(crate) mod reduce;

use crate::semiring::Semiring;

/// A method of multiplying two matrices, for [`MatrixExpr::kernel`](crate::MatrixExpr::kernel).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatrixKernel {
    /// Row by row, summing in an array as wide as the result (Gustavson).
    DenseRows,
    /// Row by row, summing in a hash table.
    HashRows,
    /// One dot product for each entry that the mask allows.
    Dot,
    /// Merged outer products, whose cost does not depend on the shapes (Buluç and Gilbert).
    Outer,
}

/// A method of multiplying a vector and a matrix, for
/// [`VectorExpr::kernel`](crate::VectorExpr::kernel).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorKernel {
    /// Scatter from each entry of the operand.
    Push,
    /// Gather into each entry of the result that the mask allows.
    Pull,
}

/// Whether every sum is final after one term, as under `Any`. Kernels that scatter ask this once,
/// where the compiler can fold it, instead of testing each sum.
#[inline(always)]
pub(crate) fn first_term_wins<A, B, S: Semiring<A, B> + ?Sized>(semiring: &S) -> bool {
    semiring.is_terminal(&semiring.zero())
}

/// The sum of one term.
#[inline(always)]
fn start_sum<A, B, S: Semiring<A, B> + ?Sized>(semiring: &S, term: S::Output) -> S::Output {
    let mut sum = semiring.zero();
    semiring.add(&mut sum, term);
    sum
}

/// Adds a further term to a sum, unless that is final.
#[inline(always)]
fn extend_sum<A, B, S: Semiring<A, B> + ?Sized>(
    semiring: &S,
    sum: &mut S::Output,
    term: S::Output,
) {
    if !first_term_wins(semiring) {
        semiring.add(sum, term);
    }
}

/// The sum of the terms, if there are any. It reads none after a terminal value.
#[inline(always)]
fn sum<A, B, S: Semiring<A, B>>(
    semiring: &S,
    mut terms: impl Iterator<Item = S::Output>,
) -> Option<S::Output> {
    let mut sum = start_sum(semiring, terms.next()?);
    while !semiring.is_terminal(&sum)
        && let Some(term) = terms.next()
    {
        semiring.add(&mut sum, term);
    }
    Some(sum)
}
