//! `u·A` by a dot product for each column of `A` that the mask allows.

use super::build::Sink;
use super::sum;
use crate::bits::{self, WORD};
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::vector::Layout;
use crate::{Index, Result, Vector, VectorMask};

pub(super) fn multiply<U: Element, A: Element, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    columns: Rows<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
) -> Result<Vector<S::Output, I>> {
    let len = columns.nrows;
    let few = mask.filter(|mask| mask.is_short());
    if columns.ids.is_some() || few.is_some() || u.size() / WORD > columns.nnz() + len {
        return Ok(listed(u, columns, semiring, mask));
    }
    let u = u.indexable()?;
    let values = u.slots();
    let work = mask
        .map_or(columns.nnz(), |mask| (columns.nnz() / len.max(1) + 1) * mask.allowed_at_most());
    let (every, zero) = (&|_| u64::MAX, &|_| Some(semiring.zero()));
    match u.layout() {
        Layout::Bitmap(present) => Vector::tabulate(len, mask, every, zero, work, |j| {
            let edges = columns.slot(j).iter().filter(|(k, _)| bits::contains(present, k.index()));
            sum(semiring, edges.map(|(k, y)| semiring.mul(&values[k.index()], y)))
        }),
        _ => Vector::tabulate(len, mask, every, zero, work, |j| {
            sum(semiring, columns.slot(j).iter().map(|(k, y)| semiring.mul(&values[k.index()], y)))
        }),
    }
}

/// For few columns, or a long operand with few entries: it touches nothing as long as a vector.
fn listed<U: Element, A, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    columns: Rows<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
) -> Vector<S::Output, I> {
    let mut sums = Sink::new();
    let mut gather = |j| {
        let terms =
            columns.row(j).iter().filter_map(|(k, y)| Some(semiring.mul(u.get(k.index())?, y)));
        sums.extend(sum(semiring, terms).map(|sum| (I::from_usize(j), sum)));
    };
    match mask {
        Some(mask) if mask.is_short() => mask.allowed().for_each(gather),
        _ => {
            let open = |j: &usize| mask.is_none_or(|mask| mask.allows(*j));
            columns.occupied().map(|(j, _)| j).filter(open).for_each(&mut gather);
        }
    }
    Vector::from_sink(columns.nrows, sums)
}
