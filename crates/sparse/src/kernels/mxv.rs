//! Chooses whether a product of a vector and a matrix pushes or pulls.
//!
//! The rule generalises Beamer, Asanović and Patterson's direction-optimising search.

use super::mxm::TRANSPOSE_COST;
use super::{VectorKernel, pull, push, start_sum};
use crate::bits::WORD;
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::{Index, Matrix, Result, Vector, VectorMask};

/// What pushing along an edge costs, where pulling along one costs 1.
const PUSH_COST: usize = 3;

/// The matrix of a product: A, or Aᵀ if `transposed`.
pub(crate) struct Operand<'a, A, I: Index> {
    pub(crate) a: &'a Matrix<A, I>,
    pub(crate) transposed: bool,
}

/// `u·A` or `u·Aᵀ`.
pub(crate) fn vxm<U: Element, A: Element, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    Operand { a, transposed }: Operand<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
    forced: Option<VectorKernel>,
) -> Result<Vector<S::Output, I>> {
    let (len, edges) = (if transposed { a.nrows() } else { a.ncols() }, a.nnz());
    let (pushable, pullable) = (a.stored(transposed), a.stored(!transposed));
    let flops = match pushable {
        Some(rows) => push::flops(u, rows),
        None => scale(edges, u.nnz(), u.size()),
    };
    let kernel = forced.unwrap_or_else(|| {
        let pushing = flops.saturating_mul(PUSH_COST).saturating_add(u.nnz().min(edges));
        let open = mask.map_or(len, |mask| mask.allowed_at_most());
        let targets = open.min(pullable.map_or(len, |columns| columns.slots()));
        if pushable.is_some() && pushing <= targets {
            return VectorKernel::Push;
        }
        let mut reads = scale(edges, open, len);
        if stops_early(u, pushable, semiring) {
            // One edge in `edges / flops` comes from `u`, and the first such edge ends the sum.
            reads = reads.min(scale(targets, edges, flops));
        }
        let pulling = reads + targets + len.min(edges) / WORD;
        // The cheaper orientation is built once the lack of it has cost as much as building it.
        let saving = pushing.abs_diff(pulling);
        let affordable = |stored: bool| stored || a.forgo(saving) / TRANSPOSE_COST >= edges;
        let push = if pushing <= pulling {
            affordable(pushable.is_some())
        } else {
            !affordable(pullable.is_some())
        };
        if push { VectorKernel::Push } else { VectorKernel::Pull }
    });
    match kernel {
        VectorKernel::Push => {
            let rows = pushable.unwrap_or_else(|| a.oriented(transposed));
            let flops = if pushable.is_some() { flops } else { push::flops(u, rows) };
            push::multiply(u, rows, semiring, mask, flops)
        }
        VectorKernel::Pull => pull::multiply(u, a.oriented(!transposed), semiring, mask),
    }
}

/// `amount × part / whole`, roughly.
fn scale(amount: usize, part: usize, whole: usize) -> usize {
    (amount as f64 * part as f64 / whole.max(1) as f64) as usize
}

/// Whether one term of the product is terminal on its own.
fn stops_early<U: Element, A, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    rows: Option<Rows<'_, A, I>>,
    semiring: &S,
) -> bool {
    let term = |(k, x)| Some(semiring.mul(x, rows?.row(k).values.first()?));
    let terminal = |term| semiring.is_terminal(&start_sum(semiring, term));
    super::first_term_wins(semiring) || u.iter().take(4).find_map(term).is_some_and(terminal)
}

/// A semiring with the operands of ⊗ exchanged, which turns `A·u` into `u·Aᵀ`.
pub(crate) struct Flipped<S>(pub(crate) S);

impl<A, B, S: Semiring<B, A>> Semiring<A, B> for Flipped<S> {
    type Output = S::Output;

    #[inline]
    fn zero(&self) -> S::Output {
        self.0.zero()
    }

    #[inline]
    fn add(&self, sum: &mut S::Output, term: S::Output) {
        self.0.add(sum, term);
    }

    #[inline]
    fn mul(&self, a: &A, b: &B) -> S::Output {
        self.0.mul(b, a)
    }

    #[inline]
    fn is_terminal(&self, sum: &S::Output) -> bool {
        self.0.is_terminal(sum)
    }
}
