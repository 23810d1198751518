//! Many small writes to one matrix.

use std::collections::BTreeMap;

use crate::error::{check_index, check_shapes};
use crate::selection::Picked;
use crate::semiring::{Element, First};
use crate::{Index, Matrix, MatrixExpr, Result, Selection};

/// A matrix that takes writes at a cost that follows their own size, and not that of the matrix.
///
/// A row is copied into a search tree when it is first written to. After that, an entry takes time
/// logarithmic in the size of the matrix. [`build`](Self::build) reads the whole once.
///
/// ```
/// use semigraph_sparse::{Matrix, MatrixBuilder};
///
/// let mut ring: MatrixBuilder<f64> = Matrix::new((1000, 1000))?.into();
/// for vertex in 0..1000 {
///     ring.set(vertex, (vertex + 1) % 1000, 1.0)?;
/// }
/// ring.assign(0..2, 0..2, Matrix::full((2, 2), 0.5))?;
/// assert_eq!(ring.remove(999, 0), Some(1.0));
/// assert_eq!(ring.build()?.nnz(), 1002);
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MatrixBuilder<T, I: Index = u32> {
    original: Matrix<T, I>,
    /// The rows that have been written to, whole.
    written: BTreeMap<usize, BTreeMap<usize, T>>,
}

/// Takes constant time.
impl<T, I: Index> From<Matrix<T, I>> for MatrixBuilder<T, I> {
    fn from(original: Matrix<T, I>) -> Self {
        Self { original, written: BTreeMap::new() }
    }
}

impl<T: Element, I: Index> MatrixBuilder<T, I> {
    /// The entry at a position, if there is one.
    pub fn get(&self, row: usize, column: usize) -> Option<&T> {
        match self.written.get(&row) {
            Some(entries) => entries.get(&column),
            None => self.original.get(row, column),
        }
    }

    /// Sets one entry.
    ///
    /// # Errors
    /// If the position lies outside the shape.
    pub fn set(&mut self, row: usize, column: usize, value: T) -> Result<()> {
        check_index(row, self.original.nrows())?;
        check_index(column, self.original.ncols())?;
        self.row(row).insert(column, value);
        Ok(())
    }

    /// Removes one entry and returns it.
    pub fn remove(&mut self, row: usize, column: usize) -> Option<T> {
        self.get(row, column)?;
        self.row(row).remove(&column)
    }

    /// Some rows and columns become `result`, losing entries where that has none. It takes time for
    /// the entries of both, and for each listed index.
    ///
    /// # Errors
    /// If the shapes differ, an index is repeated or out of bounds, or `result` fails. Nothing is
    /// written then.
    pub fn assign<'a>(
        &mut self,
        rows: impl Into<Selection<'a, I>>,
        columns: impl Into<Selection<'a, I>>,
        result: impl Into<MatrixExpr<'a, T, I>>,
    ) -> Result<()>
    where
        T: 'a,
    {
        let (shape, result) = (self.original.shape(), result.into());
        let (rows, columns) = (rows.into().resolve(shape.0)?, columns.into().resolve(shape.1)?);
        rows.membership().and(columns.membership()).map(drop)?;
        let size = (rows.len(), columns.len());
        check_shapes(size == result.shape, "an assignment", size, result.shape)?;
        let result = result.eval()?;
        for row in self.occupied(&rows) {
            let entries = self.row(row);
            match &columns {
                Picked::Range(range) => {
                    entries.extract_if(range.clone(), |_, _| true).for_each(drop)
                }
                Picked::List(list) => list.iter().for_each(|j| _ = entries.remove(&j.index())),
            }
        }
        result
            .iter()
            .try_for_each(|(i, j, value)| self.set(rows.at(i), columns.at(j), value.clone()))
    }

    /// The matrix with all that was written.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn build(self) -> Result<Matrix<T, I>> {
        let Self { original, written } = self;
        let kept = original.rows().occupied().filter(|(i, _)| !written.contains_key(i));
        let kept =
            kept.flat_map(|(i, row)| row.iter().map(move |(j, value)| (i, j.index(), value)));
        let new = written.iter().flat_map(|(&i, row)| row.iter().map(move |(&j, it)| (i, j, it)));
        let entries = kept.chain(new).map(|(i, j, value)| (i, j, value.clone()));
        Matrix::build(original.shape(), entries, First)
    }

    fn row(&mut self, row: usize) -> &mut BTreeMap<usize, T> {
        self.written.entry(row).or_insert_with(|| {
            let entries = self.original.rows().row(row).iter();
            entries.map(|(column, value)| (column.index(), value.clone())).collect()
        })
    }

    /// Those of some rows that may have entries, perhaps twice. A range may be far too long to walk.
    fn occupied(&self, rows: &Picked<'_, I>) -> Vec<usize> {
        let (range, original) = match rows {
            Picked::Range(range) => (range, self.original.rows()),
            Picked::List(list) => return list.iter().map(|row| row.index()).collect(),
        };
        let slots = original.ids.map_or(range.clone(), |ids| crate::sorted::within(ids, range));
        let old = slots.filter(|&slot| original.slot(slot).len() > 0).map(|slot| original.id(slot));
        old.chain(self.written.range(range.clone()).map(|(&row, _)| row)).collect()
    }
}
