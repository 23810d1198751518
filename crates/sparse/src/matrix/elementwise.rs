//! Operations on the entries of one matrix, or on those that two have at the same position.

use crate::error::check_shapes;
use crate::kernels::build::{RowSet, Sink, build};
use crate::kernels::reduce;
use crate::semiring::{BinaryOp, Element, Monoid};
use crate::{Index, Matrix, MatrixExpr, MatrixMask, Result, sorted};

impl<T: Element, I: Index> Matrix<T, I> {
    /// The entries at the positions of `mask`.
    pub fn mask<'a>(&'a self, mask: MatrixMask<'a, I>) -> MatrixExpr<'a, T, I> {
        MatrixExpr::from(self).mask(mask)
    }

    /// `f(value)` in place of each entry.
    pub fn apply<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(&T) -> U + Sync + 'a,
    ) -> MatrixExpr<'a, U, I> {
        self.filter_map(move |_, _, value| Some(f(value)))
    }

    /// `f(row, column, value)` in place of each entry.
    pub fn apply_indexed<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(usize, usize, &T) -> U + Sync + 'a,
    ) -> MatrixExpr<'a, U, I> {
        self.filter_map(move |row, column, value| Some(f(row, column, value)))
    }

    /// The entries for which `keep(row, column, value)` holds.
    pub fn select<'a>(
        &'a self,
        keep: impl Fn(usize, usize, &T) -> bool + Sync + 'a,
    ) -> MatrixExpr<'a, T, I> {
        self.filter_map(move |row, column, value| keep(row, column, value).then(|| value.clone()))
    }

    /// [`select`](Self::select) and [`apply_indexed`](Self::apply_indexed) in one pass.
    pub fn filter_map<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(usize, usize, &T) -> Option<U> + Sync + 'a,
    ) -> MatrixExpr<'a, U, I> {
        MatrixExpr::new(self.shape(), move |mask, _| {
            let a = self.rows();
            let push_row = |i, sink: &mut Sink<U, I>| {
                sink.extend(
                    a.row(i).iter().filter_map(|(j, value)| Some((j, f(i, j.index(), value)?))),
                );
            };
            build(a.shape(), RowSet::of(a), mask, |i| a.range(i).len(), || push_row)
        })
    }

    /// `op(a, b)` where both matrices have an entry.
    pub fn ewise_mult<'a, B: Element, Op: BinaryOp<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        op: Op,
    ) -> MatrixExpr<'a, Op::Output, I> {
        MatrixExpr::new(self.shape(), move |mask, _| {
            check_shapes(self.shape() == other.shape(), "ewise_mult", self.shape(), other.shape())?;
            let (a, b) = (self.rows(), other.rows());
            let push_row = |i, sink: &mut Sink<_, I>| {
                let (a, b) = (a.row(i), b.row(i));
                let common = sorted::intersection(a.indices, b.indices);
                sink.extend(
                    common.map(|(p, q)| (a.indices[p], op.combine(&a.values[p], &b.values[q]))),
                );
            };
            let cost = |i| a.range(i).len().min(b.range(i).len());
            build(a.shape(), RowSet::of(a).smaller(RowSet::of(b)), mask, cost, || push_row)
        })
    }

    /// `op(a, b)` where both matrices have an entry, and the entry itself where one has.
    pub fn ewise_add<'a>(
        &'a self,
        other: &'a Self,
        op: impl BinaryOp<T, Output = T> + 'a,
    ) -> MatrixExpr<'a, T, I> {
        self.merge(other, "ewise_add", move |a, b| match (a, b) {
            (Some(a), Some(b)) => Some(op.combine(a, b)),
            _ => a.or(b).cloned(),
        })
    }

    /// `op(a, b)` where either matrix has an entry, with `defaults` standing in for a missing one.
    pub fn ewise_union<'a, B: Element, Op: BinaryOp<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        op: Op,
        defaults: (T, B),
    ) -> MatrixExpr<'a, Op::Output, I> {
        self.merge(other, "ewise_union", move |a, b| {
            Some(op.combine(a.unwrap_or(&defaults.0), b.unwrap_or(&defaults.1)))
        })
    }

    /// All entries combined, or the identity if there are none.
    pub fn reduce(&self, monoid: impl Monoid<T>) -> T {
        reduce::slice(self.rows().values, &monoid)
    }

    fn merge<'a, B: Element, U: Element + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        operation: &'static str,
        f: impl Fn(Option<&T>, Option<&B>) -> Option<U> + Sync + 'a,
    ) -> MatrixExpr<'a, U, I> {
        MatrixExpr::new(self.shape(), move |mask, _| {
            check_shapes(self.shape() == other.shape(), operation, self.shape(), other.shape())?;
            let (a, b) = (self.rows(), other.rows());
            let push_row = |i, sink: &mut Sink<U, I>| {
                let (a, b) = (a.row(i), b.row(i));
                sink.extend(sorted::union(a.indices, b.indices).filter_map(|(j, p, q)| {
                    Some((j, f(p.map(|p| &a.values[p]), q.map(|q| &b.values[q]))?))
                }));
            };
            let cost = |i| a.range(i).len() + b.range(i).len();
            build(a.shape(), RowSet::of(a).union(RowSet::of(b)), mask, cost, || push_row)
        })
    }

    /// Applies a mask of the right shape, if there is one.
    pub(super) fn masked(self, mask: Option<MatrixMask<'_, I>>) -> Result<Self> {
        match mask {
            Some(mask) => self.apply(T::clone).mask(mask).eval(),
            None => Ok(self),
        }
    }
}
