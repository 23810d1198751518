//! Writing a result into an existing matrix, which is copied. After an error it is as it was.

use crate::error::check_shapes;
use crate::kernels::build::{RowSet, Sink, build};
use crate::semiring::{BinaryOp, Element, First, Second};
use crate::{Index, Matrix, MatrixExpr, MatrixMask, Result, Selection, memory};

impl<T: Element, I: Index> Matrix<T, I> {
    /// `value` at every position. Under a mask, it costs only what the mask allows.
    pub fn full<'a>(shape: (usize, usize), value: T) -> MatrixExpr<'a, T, I>
    where
        T: 'a,
    {
        MatrixExpr::new(shape, move |mask, _| {
            crate::index::check_dimensions::<I>(shape)?;
            if let Some(bound) = mask.and_then(|mask| mask.bound()) {
                let push_row = |i, sink: &mut Sink<T, I>| {
                    sink.extend(bound.row(i).iter().map(|(j, ())| (j, value.clone())))
                };
                return build(
                    shape,
                    RowSet::of(bound),
                    mask,
                    |i| bound.range(i).len(),
                    || push_row,
                );
            }
            memory::check_entries::<T, I>(shape.0 as u128 * shape.1 as u128)?;
            let push_row = |_, sink: &mut Sink<T, I>| {
                sink.extend((0..shape.1).map(|j| (I::from_usize(j), value.clone())))
            };
            build(
                shape,
                RowSet::All(if shape.1 == 0 { 0 } else { shape.0 }),
                mask,
                |_| shape.1,
                || push_row,
            )
        })
    }

    /// `C ⊙= T`: combines each entry of `result` with the one here, or inserts it if there is none.
    ///
    /// # Errors
    /// If the shapes differ, or `result` fails.
    pub fn accumulate<'a>(
        &mut self,
        op: impl BinaryOp<T, Output = T>,
        result: impl Into<MatrixExpr<'a, T, I>>,
    ) -> Result<()>
    where
        T: 'a,
    {
        let result = result.into();
        check_shapes(self.shape() == result.shape, "accumulate", self.shape(), result.shape)?;
        let result = result.eval()?;
        *self = if self.is_empty() { result } else { self.ewise_add(&result, op).eval()? };
        Ok(())
    }

    /// `C⟨M⟩ = T`: inside `mask` the matrix becomes `result`, losing entries where that has none.
    ///
    /// # Errors
    /// If the shapes differ, or `result` fails.
    pub fn overwrite<'a>(
        &mut self,
        mask: MatrixMask<'a, I>,
        result: impl Into<MatrixExpr<'a, T, I>>,
    ) -> Result<()>
    where
        T: 'a,
    {
        let mut outside = self.mask(!mask).eval()?;
        outside.accumulate(Second, result.into().mask(mask))?;
        *self = outside;
        Ok(())
    }

    /// `C⟨M⟩ = x`: sets every position of `mask` to `value`.
    ///
    /// # Errors
    /// If the shapes differ, or the result is too large for memory.
    pub fn fill(&mut self, mask: MatrixMask<'_, I>, value: T) -> Result<()> {
        self.accumulate(Second, Self::full(self.shape(), value).mask(mask))
    }

    /// Some rows and columns, to be written to. Lists must not repeat an index.
    ///
    /// Each write copies the matrix, so make many small ones through a
    /// [`MatrixBuilder`](crate::MatrixBuilder).
    pub fn region<'a>(
        &'a mut self,
        rows: impl Into<Selection<'a, I>>,
        columns: impl Into<Selection<'a, I>>,
    ) -> MatrixRegion<'a, T, I> {
        MatrixRegion { matrix: self, rows: rows.into(), columns: columns.into(), mask: None }
    }
}

/// The target `C⟨M⟩(I, J)` of an assignment, from [`Matrix::region`].
///
/// Each way of writing fails if shapes differ, or if an index is repeated or out of bounds.
#[derive(Debug)]
#[must_use = "a region changes nothing until it is written to"]
pub struct MatrixRegion<'a, T, I: Index = u32> {
    matrix: &'a mut Matrix<T, I>,
    rows: Selection<'a, I>,
    columns: Selection<'a, I>,
    mask: Option<MatrixMask<'a, I>>,
}

impl<'a, T: Element, I: Index> MatrixRegion<'a, T, I> {
    /// Writes only at the positions of `mask`, which has the shape of the whole matrix.
    pub fn mask(self, mask: MatrixMask<'a, I>) -> Self {
        Self { mask: Some(mask), ..self }
    }

    /// The region becomes `result`, losing entries where that has none.
    pub fn assign(self, result: impl Into<MatrixExpr<'a, T, I>>) -> Result<()> {
        let (inside, placed) = (self.membership()?, self.place(result.into())?);
        let written = |i, j| inside(i, j) && self.mask.is_none_or(|mask| mask.allows(i, j));
        let mut kept = self.matrix.select(|i, j, _| !written(i, j)).eval()?;
        kept.accumulate(Second, placed)?;
        *self.matrix = kept;
        Ok(())
    }

    /// Combines `result` with the region, as [`Matrix::accumulate`] does.
    pub fn accumulate(
        self,
        op: impl BinaryOp<T, Output = T>,
        result: impl Into<MatrixExpr<'a, T, I>>,
    ) -> Result<()> {
        self.membership().map(drop)?;
        let placed = self.place(result.into())?;
        self.matrix.accumulate(op, placed)
    }

    /// Sets every position of the region to `value`.
    pub fn fill(self, value: T) -> Result<()> {
        let shape = (self.rows.len(self.matrix.nrows()), self.columns.len(self.matrix.ncols()));
        self.accumulate(Second, Matrix::full(shape, value))
    }

    /// A test for whether a position lies in the region.
    fn membership(&self) -> Result<impl Fn(usize, usize) -> bool + Sync + use<T, I>> {
        let has_row = self.rows.resolve(self.matrix.nrows())?.membership()?;
        let has_column = self.columns.resolve(self.matrix.ncols())?.membership()?;
        Ok(move |i, j| has_row(i) && has_column(j))
    }

    /// The masked entries of `result` at their places in the whole matrix.
    fn place(&self, result: MatrixExpr<'a, T, I>) -> Result<Matrix<T, I>> {
        let shape = self.matrix.shape();
        let (rows, columns) = (self.rows.resolve(shape.0)?, self.columns.resolve(shape.1)?);
        let size = (rows.len(), columns.len());
        check_shapes(size == result.shape, "an assignment", size, result.shape)?;
        let result = result.eval()?;
        let entries = result.iter().map(|(i, j, value)| (rows.at(i), columns.at(j), value.clone()));
        Matrix::build(shape, entries, First)?.masked(self.mask)
    }
}
