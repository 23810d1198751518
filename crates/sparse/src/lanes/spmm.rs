//! SpMM, the product of a sparse matrix and a tall thin one: Y⟨M⟩ = A ⊕.⊗ X.
//!
//! Each row of Y is summed in registers, from the rows of X that a row of A names. That takes one
//! pass over A, and for each of its entries a few vector operations and one row of X from memory.

use std::fmt;
use std::mem::MaybeUninit;

use super::execution::Execution;
use super::matrix::check_rows;
use super::rows::{Aligned, prefetch};
use super::{LANES, LaneMask, LaneMatrix};
use crate::bits::ones;
use crate::error::check_shapes;
use crate::kernels::first_term_wins;
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::{Index, Matrix, Result, memory, parallel, threads};

/// Up to this many lanes of a row are quicker one by one.
const FEW_LANES: u32 = 6;
/// How many entries ahead the rows of X are prefetched.
const AHEAD: usize = 6;

type Run<'a, T> = dyn FnOnce(&[LaneMask<'_>], Execution) -> Result<LaneMatrix<T>> + 'a;

/// A product in lanes. It runs when it is [evaluated](Self::eval), and reports any error then.
#[must_use = "an expression does nothing until it is evaluated"]
pub struct LaneExpr<'a, T> {
    run: Box<Run<'a, T>>,
    masks: Vec<LaneMask<'a>>,
}

impl<'a, T> LaneExpr<'a, T> {
    /// Restricts the result to the positions of `mask`. A second mask restricts it further.
    pub fn mask(mut self, mask: LaneMask<'a>) -> Self {
        self.masks.push(mask);
        self
    }

    /// Runs the product.
    ///
    /// # Errors
    /// If shapes do not fit, or the result is too large for memory.
    pub fn eval(self) -> Result<LaneMatrix<T>> {
        eval_with(self, Execution::new())
    }
}

/// Runs a product on the given instructions.
pub fn eval_with<T>(product: LaneExpr<'_, T>, execution: Execution) -> Result<LaneMatrix<T>> {
    (product.run)(&product.masks, execution)
}

impl<T> fmt::Debug for LaneExpr<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("LaneExpr").finish_non_exhaustive()
    }
}

impl<A: Element, I: Index> Matrix<A, I> {
    /// The product `self ⊕.⊗ x`. Each lane has the bits that [`mxv`](Self::mxv) would give.
    pub fn spmm<'a, B: Element + Copy, S: Semiring<A, B, Output: Copy + 'a> + 'a>(
        &'a self,
        x: &'a LaneMatrix<B>,
        semiring: S,
    ) -> LaneExpr<'a, S::Output> {
        let run = move |masks: &[LaneMask<'_>], execution| {
            check_shapes(self.ncols() == x.nrows(), "spmm", self.shape(), (x.nrows(), LANES))?;
            masks
                .iter()
                .try_for_each(|mask| check_rows("a mask", self.nrows(), mask.words.len()))?;
            multiply(execution, self.rows(), x, &semiring, masks)
        };
        LaneExpr { run: Box::new(run), masks: Vec::new() }
    }
}

#[allow(unsafe_code)]
fn multiply<A: Element, B: Element + Copy, I: Index, S: Semiring<A, B, Output: Copy>>(
    execution: Execution,
    a: Rows<'_, A, I>,
    x: &LaneMatrix<B>,
    semiring: &S,
    masks: &[LaneMask<'_>],
) -> Result<LaneMatrix<S::Output>> {
    let mut present = memory::try_filled(a.nrows, 0)?;
    memory::check::<Aligned<S::Output, LANES>>(a.nrows as u128)?;
    // Left uninitialised, since filling it would take a third as long as the product.
    let mut rows = memory::reserve(a.nrows);
    let mut rest = (&mut rows.spare_capacity_mut()[..a.nrows], &mut present[..]);
    let jobs =
        parallel::split(a.nrows, &|row| 16 * (1 + a.range(row).len())).into_iter().map(|range| {
            let len = range.len();
            (range, parallel::carve(&mut rest.0, len), parallel::carve(&mut rest.1, len))
        });
    threads::share(jobs, &|jobs| {
        for (range, rows, present) in jobs {
            execution.vectorize(
                #[inline(always)]
                || {
                    for (row, (sums, present)) in range.zip(rows.iter_mut().zip(present)) {
                        let allowed = masks.iter().fold(!0, |all, mask| all & mask.allowed(row));
                        *present = multiply_row(a, row, x, semiring, allowed, sums);
                    }
                },
            );
        }
    });
    // SAFETY: the jobs cover the rows, `share` has run them all, and `multiply_row` writes its row.
    unsafe { rows.set_len(a.nrows) };
    Ok(LaneMatrix { rows, present })
}

/// Writes the sums of one row, and gives the lanes that have a term.
#[inline(always)]
fn multiply_row<A, B, I: Index, S: Semiring<A, B, Output: Copy>>(
    a: Rows<'_, A, I>,
    row: usize,
    x: &LaneMatrix<B>,
    semiring: &S,
    allowed: u64,
    sums: &mut MaybeUninit<Aligned<S::Output, LANES>>,
) -> u64 {
    let (sums, mut present) = (&mut sums.write(Aligned([semiring.zero(); LANES])).0, 0);
    for at in a.range(row) {
        let open = if first_term_wins(semiring) { allowed & !present } else { allowed };
        if open == 0 {
            break;
        }
        prefetch(&x.rows, a.indices.get(at + AHEAD).map(|k| k.index()));
        let (k, value) = (a.indices[at].index(), &a.values[at]);
        let (lanes, terms) = (x.present[k] & open, &x.rows[k].0);
        present |= lanes;
        // The semiring never sees what fills the room of an absent entry.
        if lanes == !0 {
            for lane in 0..LANES {
                semiring.add(&mut sums[lane], semiring.mul(value, &terms[lane]));
            }
        } else if lanes.count_ones() <= FEW_LANES {
            for lane in ones(lanes) {
                semiring.add(&mut sums[lane], semiring.mul(value, &terms[lane]));
            }
        } else {
            for lane in 0..LANES {
                let (mut sum, term) = (sums[lane], &terms[lane]);
                if lanes >> lane & 1 == 1 {
                    semiring.add(&mut sum, semiring.mul(value, term));
                }
                sums[lane] = sum;
            }
        }
    }
    present
}
