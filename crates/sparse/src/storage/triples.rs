//! Entries in any order.

use super::compress::compress;
use super::store::{Store, is_hypersparse};
use crate::error::check_index;
use crate::index::check_dimensions;
use crate::semiring::{BinaryOp, Element, Semiring};
use crate::{Error, Index, Matrix, Result, memory, sort};

/// A list of (row, column, value), in any order and with repeats, that grows cheaply.
///
/// It has the primitives of section 13.3.1 of Kepner and Gilbert's book, in which the repeats of a
/// position stand for their sum. They suit a matrix that is used once; a [`Matrix`] is quicker after that.
///
/// | Primitive | Here | Time |
/// |---|---|---|
/// | SpRef | [`retain`](Self::retain) | one scan |
/// | SpAdd | [`append`](Self::append) | a copy of the second operand |
/// | SpAsgn | `retain` what lies outside the part, then `append` | one scan |
/// | SpMV | [`mxv`](Self::mxv) | one scan |
/// | SpGEMM | [`mxm`](Self::mxm) | a sort of the second operand, and the flops |
///
/// ```
/// use semigraph_sparse::Triples;
/// use semigraph_sparse::semiring::PlusTimes;
///
/// let mut a: Triples<i32> = Triples::new((2, 2))?;
/// a.push(1, 0, 2)?;
/// a.push(0, 1, 3)?;
/// assert_eq!(a.mxv(&[10, 1], PlusTimes)?, [3, 20]);
/// assert_eq!(a.mxm(&a, PlusTimes)?.into_parts(), (vec![1, 0], vec![1, 0], vec![6, 6]));
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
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

    fn iter(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        let positions = self.rows.iter().zip(&self.columns);
        positions.zip(&self.values).map(|((row, column), it)| (row.index(), column.index(), it))
    }

    /// Keeps the entries that pass a test of their row, column and value, in their order.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, usize, &T) -> bool) {
        let Self { rows, columns, values, .. } = std::mem::replace(self, Self::empty(self.shape));
        for ((row, column), value) in rows.into_iter().zip(columns).zip(values) {
            if keep(row.index(), column.index(), &value) {
                self.push_inside(row.index(), column.index(), value);
            }
        }
    }

    /// Lists the entries of `other` after these.
    ///
    /// # Errors
    /// If the shapes differ.
    pub fn append(&mut self, other: &Self) -> Result<()> {
        if self.shape != other.shape {
            return Err(Error::Shape { operation: "append", left: self.shape, right: other.shape });
        }
        self.rows.extend_from_slice(&other.rows);
        self.columns.extend_from_slice(&other.columns);
        self.values.extend_from_slice(&other.values);
        Ok(())
    }

    /// The product with a dense vector (the book's Algorithm 13.5). A row without entries gives the
    /// semiring's zero.
    ///
    /// # Errors
    /// If `x` does not have a value for each column, or memory runs out.
    pub fn mxv<X, S: Semiring<T, X>>(&self, x: &[X], semiring: S) -> Result<Vec<S::Output>> {
        if x.len() != self.shape.1 {
            return Err(Error::Shape { operation: "mxv", left: self.shape, right: (x.len(), 1) });
        }
        let mut y = memory::try_filled(self.shape.0, semiring.zero())?;
        for (row, column, value) in self.iter() {
            semiring.add(&mut y[row], semiring.mul(value, &x[column]));
        }
        Ok(y)
    }

    /// The product as a join on the inner index, with an entry for each term.
    /// [`into_matrix`](Self::into_matrix) adds them up.
    ///
    /// # Errors
    /// If the shapes do not agree, or memory runs out.
    pub fn mxm<B: Element, S: Semiring<T, B>>(
        &self,
        other: &Triples<B, I>,
        semiring: S,
    ) -> Result<Triples<S::Output, I>> {
        if self.shape.1 != other.shape.0 {
            return Err(Error::Shape { operation: "mxm", left: self.shape, right: other.shape });
        }
        let mut by_row = Vec::from_iter(other.iter());
        sort::by_key(&mut by_row, |&(row, ..)| row as u64);
        let row_of_other = |inner: usize| {
            let from_inner = &by_row[by_row.partition_point(|entry| entry.0 < inner)..];
            &from_inner[..from_inner.partition_point(|entry| entry.0 == inner)]
        };
        let flops = self.iter().map(|(_, inner, _)| row_of_other(inner).len() as u128).sum();
        memory::check::<(I, I, S::Output)>(flops)?;
        let mut terms = Triples::empty((self.shape.0, other.shape.1));
        for (row, inner, a) in self.iter() {
            for &(_, column, b) in row_of_other(inner) {
                terms.push_inside(row, column, semiring.mul(a, b));
            }
        }
        Ok(terms)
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
