//! Entries in any order.

use super::compress::compress;
use super::store::{Store, is_hypersparse};
use crate::error::check_index;
use crate::index::check_dimensions;
use crate::semiring::{BinaryOp, Element};
use crate::{Index, Matrix, Result, memory};

/// A list of (row, column, value), in any order and with repeats, that grows cheaply.
#[derive(Debug, Clone, PartialEq)]
pub struct Triples<T, I: Index = u32> {
    shape: (usize, usize),
    rows: Vec<I>,
    columns: Vec<I>,
    values: Vec<T>,
}

impl<T: Element, I: Index> Triples<T, I> {
    /// An empty list for a matrix of the given shape.
    ///
    /// # Errors
    /// If a dimension does not fit `I`.
    pub fn new(shape: (usize, usize)) -> Result<Self> {
        check_dimensions::<I>(shape)?;
        Ok(Self::empty(shape))
    }

    fn empty(shape: (usize, usize)) -> Self {
        Self { shape, rows: Vec::new(), columns: Vec::new(), values: Vec::new() }
    }

    /// Appends an entry.
    ///
    /// # Errors
    /// If it lies outside the shape.
    #[inline]
    pub fn push(&mut self, row: usize, column: usize, value: T) -> Result<()> {
        check_index(row, self.shape.0)?;
        check_index(column, self.shape.1)?;
        self.push_inside(row, column, value);
        Ok(())
    }

    #[inline]
    fn push_inside(&mut self, row: usize, column: usize, value: T) {
        self.rows.push(I::from_usize(row));
        self.columns.push(I::from_usize(column));
        self.values.push(value);
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// Gives back the rows, columns and values.
    pub fn into_parts(self) -> (Vec<I>, Vec<I>, Vec<T>) {
        (self.rows, self.columns, self.values)
    }

    /// Sorts the entries into a matrix. Repeats are folded by `duplicates`, in the order given.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn into_matrix(self, duplicates: impl BinaryOp<T, Output = T>) -> Result<Matrix<T, I>> {
        self.compress(&|a, b| duplicates.combine(a, b))
    }

    fn compress(self, duplicates: &(dyn Fn(&T, &T) -> T + Sync)) -> Result<Matrix<T, I>> {
        let Self { shape, mut rows, columns, values } = self;
        let ids = is_hypersparse(shape.0, rows.len()).then(|| {
            let mut ids = rows.clone();
            ids.sort_unstable();
            ids.dedup();
            let slot = |row: &I| I::from_usize(ids.partition_point(|id| id < row));
            rows.iter_mut().for_each(|row| *row = slot(row));
            ids
        });
        memory::check_entries::<T, I>(values.len() as u128)?;
        let positions = rows.into_iter().zip(columns).map(|(row, column)| [row, column]).collect();
        let slots = ids.as_ref().map_or(shape.0, Vec::len);
        let csr = compress((slots, shape.1), positions, values, duplicates);
        Ok(Matrix::from_store(match ids {
            Some(ids) => Store::from_listed(shape.0, ids, csr),
            None => csr.into(),
        }))
    }
}

/// Lists the entries row by row.
impl<T: Element, I: Index> From<&Matrix<T, I>> for Triples<T, I> {
    fn from(matrix: &Matrix<T, I>) -> Self {
        let mut triples = Self::empty(matrix.shape());
        matrix
            .iter()
            .for_each(|(row, column, value)| triples.push_inside(row, column, value.clone()));
        triples
    }
}
