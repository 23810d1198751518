//! Products of a matrix with a matrix or a vector, and what is built on them.

use crate::error::check_shapes;
use crate::kernels::build::{RowSet, Sink, build};
use crate::kernels::mxm::mxm;
use crate::kernels::mxv::{Flipped, Operand, vxm};
use crate::semiring::{BinaryOp, Compose, Element, First, Monoid, Semiring};
use crate::{Index, Matrix, MatrixExpr, Vector, VectorExpr, index, memory};

impl<T: Element, I: Index> Matrix<T, I> {
    /// The product `self ⊕.⊗ other`.
    #[doc(alias = "SpGEMM")]
    pub fn mxm<'a, B: Element, S: Semiring<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        semiring: S,
    ) -> MatrixExpr<'a, S::Output, I> {
        MatrixExpr::new((self.nrows(), other.ncols()), move |mask, kernel| {
            mxm(self, other, &semiring, mask, kernel)
        })
    }

    /// The product `self ⊕.⊗ vector`.
    #[doc(alias = "SpMV")]
    pub fn mxv<'a, U: Element, S: Semiring<T, U, Output: 'a> + 'a>(
        &'a self,
        vector: &'a Vector<U, I>,
        semiring: S,
    ) -> VectorExpr<'a, S::Output, I> {
        VectorExpr::new(self.nrows(), move |mask, kernel| {
            check_shapes(self.ncols() == vector.size(), "mxv", self.shape(), (vector.size(), 1))?;
            vxm(vector, Operand { a: self, transposed: true }, &Flipped(semiring), mask, kernel)
        })
    }

    /// The entries of each row combined. A row without entries gives none.
    pub fn reduce_rows<'a>(&'a self, monoid: impl Monoid<T> + 'a) -> VectorExpr<'a, T, I> {
        self.reduce_along(true, monoid)
    }

    /// The entries of each column combined. A column without entries gives none.
    pub fn reduce_columns<'a>(&'a self, monoid: impl Monoid<T> + 'a) -> VectorExpr<'a, T, I> {
        self.reduce_along(false, monoid)
    }

    /// A product with a full vector of `()`, which takes no memory.
    fn reduce_along<'a>(&'a self, rows: bool, monoid: impl Monoid<T> + 'a) -> VectorExpr<'a, T, I> {
        let (len, inner) = if rows { self.shape() } else { (self.ncols(), self.nrows()) };
        VectorExpr::new(len, move |mask, kernel| {
            vxm(
                &Vector::full(inner, ())?,
                Operand { a: self, transposed: rows },
                &Flipped(Compose(monoid, First)),
                mask,
                kernel,
            )
        })
    }

    /// The Kronecker product: a copy of `other` for each entry of `self`, combined with it by `op`.
    pub fn kronecker<'a, B: Element, Op: BinaryOp<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        op: Op,
    ) -> MatrixExpr<'a, Op::Output, I> {
        let (height, width) = other.shape();
        let shape = (self.nrows().saturating_mul(height), self.ncols().saturating_mul(width));
        MatrixExpr::<_, I>::new(shape, move |mask, _| {
            index::dimension::<I>(self.nrows() as u128 * height as u128)?;
            index::dimension::<I>(self.ncols() as u128 * width as u128)?;
            let (a, b) = (self.rows(), other.rows());
            if let Some(bound) = mask.and_then(|mask| mask.bound()) {
                let entry = |i, j| {
                    Some(op.combine(
                        self.get(i / height, j / width)?,
                        other.get(i % height, j % width)?,
                    ))
                };
                let push_row = |i, sink: &mut Sink<_, I>| {
                    sink.extend(
                        bound
                            .row(i)
                            .indices
                            .iter()
                            .filter_map(|&j| Some((j, entry(i, j.index())?))),
                    );
                };
                return build(
                    shape,
                    RowSet::of(bound),
                    mask,
                    |i| bound.range(i).len(),
                    || push_row,
                );
            }
            memory::check_entries::<Op::Output, I>(a.nnz() as u128 * b.nnz() as u128)?;
            let inner: Vec<usize> = b.occupied().map(|(k, _)| k).collect();
            let rows = a.occupied().flat_map(|(i, _)| inner.iter().map(move |k| i * height + k));
            let push_row = |row, sink: &mut Sink<_, I>| {
                let block = b.row(row % height);
                for (j, x) in a.row(row / height).iter() {
                    let column = |l: I| I::from_usize(j.index() * width + l.index());
                    sink.extend(block.iter().map(|(l, y)| (column(l), op.combine(x, y))));
                }
            };
            let cost = |row| a.range(row / height).len() * b.range(row % height).len();
            build(shape, RowSet::listing(rows), mask, cost, || push_row)
        })
    }

    /// The product of `exponent` copies of the matrix, by repeated squaring. For the zeroth power,
    /// put the semiring's one on a [diagonal](Self::from_diagonal).
    pub fn power<'a>(
        &'a self,
        exponent: std::num::NonZeroU64,
        semiring: impl Semiring<T, Output = T> + 'a,
    ) -> MatrixExpr<'a, T, I> {
        MatrixExpr::new(self.shape(), move |mask, kernel| {
            check_shapes(self.nrows() == self.ncols(), "power", self.shape(), self.shape())?;
            let (exponent, mut power) = (exponent.get(), self.clone());
            if exponent == 1 {
                return power.masked(mask);
            }
            for bit in (0..exponent.ilog2()).rev() {
                // Only the last product may be masked.
                let (odd, mask) = (exponent >> bit & 1 == 1, mask.filter(|_| bit == 0));
                power = mxm(&power, &power, &semiring, mask.filter(|_| !odd), kernel)?;
                if odd {
                    power = mxm(&power, self, &semiring, mask, kernel)?;
                }
            }
            Ok(power)
        })
    }
}
