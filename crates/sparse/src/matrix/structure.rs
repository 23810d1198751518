//! Operations that move entries without looking at them.

use crate::error::check_index;
use crate::kernels::build::{RowSet, Sink, build, sort_by_index, sort_distinct};
use crate::selection::Picked;
use crate::semiring::{Element, First};
use crate::{Index, Matrix, MatrixExpr, Result, Selection, Vector, VectorExpr, index, sorted};

impl<T: Element, I: Index> Matrix<T, I> {
    /// The submatrix of some rows and columns, in the order given. Lists may repeat an index.
    pub fn extract<'a>(
        &'a self,
        rows: impl Into<Selection<'a, I>>,
        columns: impl Into<Selection<'a, I>>,
    ) -> MatrixExpr<'a, T, I> {
        let (rows, columns) = (rows.into(), columns.into());
        let shape = (rows.len(self.nrows()), columns.len(self.ncols()));
        MatrixExpr::new(shape, move |mask, _| {
            let (a, rows, columns) =
                (self.rows(), rows.resolve(self.nrows())?, columns.resolve(self.ncols())?);
            let places = match (&rows, a.ids) {
                (Picked::Range(range), Some(ids)) => RowSet::listing(
                    ids[sorted::within(ids, range)].iter().map(|id| id.index() - range.start),
                ),
                _ => RowSet::All(shape.0),
            };
            // Each listed column with its place in the result, sorted to be found by column.
            let mut listed: Vec<(I, I)> = match columns {
                Picked::List(list) => list.iter().copied().zip((0..).map(I::from_usize)).collect(),
                Picked::Range(_) => Vec::new(),
            };
            sort_by_index(&mut listed);
            // Where the list is long, a table of where each column starts in it spares the search.
            let mut starts = Vec::new();
            for (start, pair) in listed.iter().enumerate().filter(|_| a.ncols / 16 <= listed.len())
            {
                starts.resize(pair.0.index() + 1, start);
            }
            let (rows, columns, listed, starts) = (&rows, &columns, &listed, &starts);
            build(
                shape,
                places,
                mask,
                |i| a.range(rows.at(i)).len(),
                || {
                    let mut entries = Vec::new();
                    move |i, sink: &mut Sink<T, I>| {
                        let row = a.row(rows.at(i));
                        if let Picked::Range(range) = columns {
                            let kept = row.slice(sorted::within(row.indices, range));
                            return sink.extend(kept.iter().map(|(j, value)| {
                                (j - I::from_usize(range.start), value.clone())
                            }));
                        }
                        for (j, value) in row.iter() {
                            let search = || listed.partition_point(|pair| pair.0 < j);
                            let from =
                                &listed[starts.get(j.index()).copied().unwrap_or_else(search)..];
                            entries.extend(
                                from.iter()
                                    .take_while(|pair| pair.0 == j)
                                    .map(|pair| (pair.1, value.clone())),
                            );
                        }
                        sort_distinct(&mut entries);
                        sink.extend(entries.drain(..));
                    }
                },
            )
        })
    }

    /// One row as a vector.
    pub fn row(&self, row: usize) -> VectorExpr<'_, T, I> {
        self.line(row, false)
    }

    /// One column as a vector.
    pub fn column(&self, column: usize) -> VectorExpr<'_, T, I> {
        self.line(column, true)
    }

    fn line(&self, index: usize, column: bool) -> VectorExpr<'_, T, I> {
        let (count, len) = if column { (self.ncols(), self.nrows()) } else { self.shape() };
        VectorExpr::new(len, move |mask, _| {
            check_index(index, count)?;
            let line = self.oriented(column).row(index);
            let entries = Sink { indices: line.indices.to_vec(), values: line.values.to_vec() };
            Vector::from_sink(len, entries).masked(mask)
        })
    }

    /// The diagonal that lies `offset` places above the main one, or below it if negative.
    pub fn diagonal(&self, offset: isize) -> VectorExpr<'_, T, I> {
        let (top, left) = corner(offset);
        let len = self.nrows().saturating_sub(top).min(self.ncols().saturating_sub(left));
        VectorExpr::new(len, move |mask, _| {
            let places =
                self.rows().occupied().filter_map(|(i, _)| i.checked_sub(top).filter(|&k| k < len));
            let mut entries = Sink::new();
            entries
                .extend(places.filter_map(|k| {
                    Some((I::from_usize(k), self.get(top + k, left + k)?.clone()))
                }));
            Vector::from_sink(len, entries).masked(mask)
        })
    }

    /// The square matrix whose only [`diagonal`](Self::diagonal) at `offset` is `vector`.
    ///
    /// # Errors
    /// If its size does not fit `I`.
    pub fn from_diagonal(vector: &Vector<T, I>, offset: isize) -> Result<Self> {
        let (top, left) = corner(offset);
        let size = index::dimension::<I>(vector.size() as u128 + offset.unsigned_abs() as u128)?;
        Self::build(
            (size, size),
            vector.iter().map(|(k, value)| (top + k, left + k, value.clone())),
            First,
        )
    }

    /// The matrix whose only row is `vector`. Its [transpose](Self::t) has that as its only column.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn from_row(vector: &Vector<T, I>) -> Result<Self> {
        Self::build(
            (1, vector.size()),
            vector.iter().map(|(j, value)| (0, j, value.clone())),
            First,
        )
    }

    /// Changes the shape, dropping the entries that fall outside it.
    ///
    /// # Errors
    /// If a dimension does not fit `I`.
    pub fn resize(&mut self, shape: (usize, usize)) -> Result<()> {
        let kept = self.iter().filter(|&(i, j, _)| i < shape.0 && j < shape.1);
        *self = Self::build(shape, kept.map(|(i, j, value)| (i, j, value.clone())), First)?;
        Ok(())
    }
}

/// The row and column at which a diagonal starts.
fn corner(offset: isize) -> (usize, usize) {
    (offset.min(0).unsigned_abs(), offset.max(0).unsigned_abs())
}
