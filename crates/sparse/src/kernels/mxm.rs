//! Chooses how to multiply two matrices.

use super::{MatrixKernel, dense_rows, hash_rows, masked, outer};
use crate::error::check_shapes;
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::{Index, Matrix, MatrixMask, Result, memory, parallel};

/// What transposing costs for each entry, in flops.
pub(super) const TRANSPOSE_COST: usize = 6;

/// An array as wide as the result pays once there is a flop for every so many of its columns.
const COLUMNS_PER_FLOP: usize = 8;

pub(crate) fn mxm<A: Element, B: Element, I: Index, S: Semiring<A, B>>(
    a: &Matrix<A, I>,
    b: &Matrix<B, I>,
    semiring: &S,
    mask: Option<MatrixMask<'_, I>>,
    forced: Option<MatrixKernel>,
) -> Result<Matrix<S::Output, I>> {
    check_shapes(a.ncols() == b.nrows(), "mxm", a.shape(), b.shape())?;
    let bound = mask.and_then(|mask| mask.bound());
    let kernel = forced.unwrap_or_else(|| choose(a, b, bound));
    if mask.is_none() && matches!(kernel, MatrixKernel::HashRows | MatrixKernel::Dot) {
        check_least_size::<S::Output, I>(a.rows().pattern(), b.rows().pattern())?;
    }
    match (kernel, mask.filter(|_| bound.is_some())) {
        (MatrixKernel::Outer, _) => outer::multiply(a.columns(), b.rows(), semiring, mask),
        (MatrixKernel::Dot, _) => masked::dot(a.rows(), b.columns(), semiring, mask),
        (MatrixKernel::HashRows, _) => hash_rows::multiply(a.rows(), b.rows(), semiring, mask),
        (MatrixKernel::DenseRows, Some(mask)) => {
            masked::by_rows(a.rows(), b.rows(), semiring, mask)
        }
        (MatrixKernel::DenseRows, None) => dense_rows::multiply(a.rows(), b.rows(), semiring, mask),
    }
}

/// `bound` is a pattern that contains the result, if the mask gives one.
#[inline(never)]
fn choose<A: Element, B: Element, I: Index>(
    a: &Matrix<A, I>,
    b: &Matrix<B, I>,
    bound: Option<Rows<'_, (), I>>,
) -> MatrixKernel {
    if let Some(bound) = bound
        && dot_is_cheaper(a.rows().pattern(), b, bound)
    {
        return MatrixKernel::Dot;
    }
    // Outer products spare a hypersparse operand its transposition, which pays while they are few.
    if let (None, Some(columns)) = (a.stored(false), a.stored(true))
        && columns.ids.is_some()
        && outer::flops(columns.pattern(), b.rows().pattern()) <= a.nnz()
    {
        return MatrixKernel::Outer;
    }
    let (a, b) = (a.rows().pattern(), b.rows().pattern());
    if reaches(b.ncols / COLUMNS_PER_FLOP, a.indices.iter().map(|k| b.range(k.index()).len())) {
        MatrixKernel::DenseRows
    } else {
        MatrixKernel::HashRows
    }
}

/// Whether the amounts add up to `goal`, reading no more of them than it takes to tell.
fn reaches(goal: usize, mut amounts: impl Iterator<Item = usize>) -> bool {
    amounts
        .try_fold(goal, |left, amount| left.checked_sub(amount).filter(|&left| left > 0))
        .is_none()
}

fn dot_is_cheaper<B: Element, I: Index>(
    a: Rows<'_, (), I>,
    b: &Matrix<B, I>,
    bound: Rows<'_, (), I>,
) -> bool {
    // Both kernels intersect one row with many lists, and differ in which is which.
    let cost = |loaded: Rows<'_, (), I>, naming: Rows<'_, (), I>, lists: Rows<'_, (), I>| {
        let step = parallel::sample_step(bound.slots());
        let rows = (0..bound.slots()).step_by(step).map(|slot| bound.id(slot));
        let row_cost =
            |row| masked::row_cost(loaded.range(row).len(), naming.row(row).indices, lists);
        rows.map(row_cost).fold(0, usize::saturating_add).saturating_mul(step)
    };
    let by_dots = || cost(a, bound, b.columns().pattern());
    let by_rows = || cost(bound, a, b.rows().pattern());
    let transposing = TRANSPOSE_COST * b.nnz();
    match (b.stored(false), b.stored(true)) {
        (Some(_), Some(_)) => by_dots() < by_rows(),
        // Without the columns, take a column to be of average length.
        (Some(_), None) => {
            let guess = bound.nnz().saturating_mul(b.nnz().div_ceil(b.ncols().max(1)));
            let by_rows = by_rows();
            transposing.saturating_add(guess).saturating_mul(4) < by_rows && by_dots() < by_rows
        }
        (None, _) => {
            let by_dots = by_dots();
            by_dots < transposing.saturating_mul(8) || by_dots < by_rows()
        }
    }
}

/// Refuses at once a product whose rows, each as long as the longest that goes into it, cannot fit.
fn check_least_size<T, I: Index>(a: Rows<'_, (), I>, b: Rows<'_, (), I>) -> Result<()> {
    let longest = |inner: &[I]| inner.iter().map(|k| b.range(k.index()).len() as u128).max();
    memory::check_entries::<T, I>(a.occupied().filter_map(|(_, row)| longest(row.indices)).sum())
}

/// The number of products in each row of `A·B`.
pub(super) fn row_flops<I: Index>(
    a: Rows<'_, (), I>,
    b: Rows<'_, (), I>,
) -> impl Fn(usize) -> usize {
    move |row| a.row(row).indices.iter().map(|k| b.range(k.index()).len()).sum()
}
