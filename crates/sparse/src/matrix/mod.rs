//! The matrix that operations take and return.

mod builder;
mod closure;
mod convert;
mod elementwise;
mod expr;
mod mask;
mod product;
mod ranking;
mod structure;
mod tiles;
mod write;

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

pub use builder::MatrixBuilder;
pub use expr::MatrixExpr;
pub use mask::MatrixMask;
pub(crate) use mask::Truths;
pub use write::MatrixRegion;

use crate::error::check_index;
use crate::index::check_dimensions;
use crate::semiring::{BinaryOp, Element};
use crate::storage::{Rows, Store};
use crate::{Index, Result, Triples};

/// A sparse matrix, in whichever format suits it.
///
/// It is stored by rows or by columns, compressed twice if most are empty. When a kernel needs the
/// other orientation, that is built and kept. Clones and transposes share their storage until one
/// of them is written to.
///
/// ```
/// use semigraph_sparse::Matrix;
/// use semigraph_sparse::semiring::{Min, MinPlus};
///
/// let roads: Matrix<f64> = Matrix::build((3, 3), [(0, 1, 2.0), (1, 2, 0.5), (0, 1, 7.0)], Min)?;
/// let two_legs = roads.mxm(&roads, MinPlus).eval()?;
/// assert_eq!(two_legs.get(0, 2), Some(&2.5));
/// assert_eq!(two_legs.t().get(0, 2), None);
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
pub struct Matrix<T, I: Index = u32> {
    shared: Arc<Shared<T, I>>,
    /// Whether the rows of this matrix are the columns of `shared.store`.
    transposed: bool,
    symmetric: bool,
}

struct Shared<T, I: Index> {
    store: Store<T, I>,
    transpose: OnceLock<Store<T, I>>,
    /// The work that having `transpose` would have saved so far.
    forgone: AtomicUsize,
}

impl<T, I: Index> Matrix<T, I> {
    pub(crate) fn from_store(store: Store<T, I>) -> Self {
        let shared = Shared { store, transpose: OnceLock::new(), forgone: AtomicUsize::new(0) };
        Self { shared: Arc::new(shared), transposed: false, symmetric: false }
    }

    /// The numbers of rows and of columns.
    #[inline]
    pub fn shape(&self) -> (usize, usize) {
        let (outer, inner) = (self.shared.store.nrows, self.shared.store.csr.ncols());
        if self.transposed { (inner, outer) } else { (outer, inner) }
    }

    /// The number of rows.
    #[inline]
    pub fn nrows(&self) -> usize {
        self.shape().0
    }

    /// The number of columns.
    #[inline]
    pub fn ncols(&self) -> usize {
        self.shape().1
    }

    /// The number of stored entries.
    #[inline]
    pub fn nnz(&self) -> usize {
        self.shared.store.csr.nnz()
    }

    /// Whether there are no stored entries.
    pub fn is_empty(&self) -> bool {
        self.nnz() == 0
    }

    /// The transpose: a view of the same storage, made in constant time.
    pub fn t(&self) -> Self {
        Self { transposed: !self.transposed, ..self.clone() }
    }

    /// Declares that the matrix equals its transpose, so that its rows also serve as its columns.
    /// It has no effect unless the matrix is square, and lapses when the matrix is written to.
    /// It is not checked: if it is false, any operation may read the matrix or its transpose.
    pub fn assume_symmetric(mut self) -> Self {
        self.symmetric = self.nrows() == self.ncols();
        self
    }

    /// The entry at a position, if there is one.
    pub fn get(&self, row: usize, column: usize) -> Option<&T> {
        let rows = self.shared.store.rows();
        let (outer, inner) = if self.transposed { (column, row) } else { (row, column) };
        if outer >= rows.nrows || inner >= rows.ncols {
            return None;
        }
        rows.position(outer, inner).map(|position| &rows.values[position])
    }

    /// The store of the rows, or of the `columns`, if it exists already.
    #[inline]
    fn stored_store(&self, columns: bool) -> Option<&Store<T, I>> {
        let primary = self.symmetric || columns == self.transposed;
        if primary { Some(&self.shared.store) } else { self.shared.transpose.get() }
    }

    /// The rows, or the `columns`, if they need not be built.
    #[inline]
    pub(crate) fn stored(&self, columns: bool) -> Option<Rows<'_, T, I>> {
        self.stored_store(columns).map(Store::rows)
    }

    /// Notes work that the missing orientation would have saved, and returns the total.
    pub(crate) fn forgo(&self, work: usize) -> usize {
        self.shared.forgone.fetch_add(work, Ordering::Relaxed).saturating_add(work)
    }
}

impl<T: Element, I: Index> Matrix<T, I> {
    /// A matrix without entries.
    ///
    /// # Errors
    /// If a dimension does not fit `I`.
    pub fn new(shape: (usize, usize)) -> Result<Self> {
        check_dimensions::<I>(shape).map(|()| Self::from_store(Store::empty(shape)))
    }

    /// A matrix of (row, column, value) in any order. Repeats are folded by `duplicates`, in the
    /// order given.
    ///
    /// # Errors
    /// If a dimension does not fit `I`, or an entry lies outside the shape.
    pub fn build(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
        duplicates: impl BinaryOp<T, Output = T>,
    ) -> Result<Self> {
        let mut triples = Triples::new(shape)?;
        entries
            .into_iter()
            .try_for_each(|(row, column, value)| triples.push(row, column, value))?;
        triples.into_matrix(duplicates)
    }

    /// Every (row, column, value), row by row.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        self.rows().iter()
    }

    /// The ascending columns and the values of one row, which are empty past the last row.
    #[inline]
    pub fn row_entries(&self, row: usize) -> (&[I], &[T]) {
        if row >= self.nrows() {
            return (&[], &[]);
        }
        let row = self.rows().row(row);
        (row.indices, row.values)
    }

    /// Sets one entry. A new entry moves those behind it, so write many through a [`MatrixBuilder`].
    ///
    /// # Errors
    /// If the position lies outside the shape.
    pub fn set(&mut self, row: usize, column: usize, value: T) -> Result<()> {
        check_index(row, self.nrows())?;
        check_index(column, self.ncols())?;
        self.replace(row, column, Some(value));
        Ok(())
    }

    /// Removes one entry and returns it, moving those behind it.
    pub fn remove(&mut self, row: usize, column: usize) -> Option<T> {
        self.get(row, column)?;
        self.replace(row, column, None)
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        *self = Self::from_store(Store::empty(self.shape()));
    }

    fn replace(&mut self, row: usize, column: usize, value: Option<T>) -> Option<T> {
        let taken = std::mem::replace(self, Self::from_store(Store::empty((0, 0))));
        let (store, old) = taken.into_store().replace(row, column, value);
        *self = Self::from_store(store);
        old
    }

    #[inline]
    fn store(&self, columns: bool) -> &Store<T, I> {
        self.stored_store(columns).unwrap_or_else(|| self.build_transpose())
    }

    #[cold]
    fn build_transpose(&self) -> &Store<T, I> {
        // Not inside the lock: a thread that waits for rayon runs other jobs meanwhile, and one of
        // them may ask for this very transpose.
        let transpose = self.shared.store.transpose();
        self.shared.transpose.get_or_init(|| transpose)
    }

    /// The rows, moved out if nothing else shares them.
    fn into_store(self) -> Store<T, I> {
        let primary = self.symmetric || !self.transposed;
        match (Arc::try_unwrap(self.shared), primary) {
            (Ok(owned), true) => owned.store,
            (Ok(owned), false) => {
                owned.transpose.into_inner().unwrap_or_else(|| owned.store.transpose())
            }
            (Err(shared), true) => shared.store.clone(),
            (Err(shared), false) => {
                shared.transpose.get().cloned().unwrap_or_else(|| shared.store.transpose())
            }
        }
    }

    /// The rows, or the `columns`.
    #[inline]
    pub(crate) fn oriented(&self, columns: bool) -> Rows<'_, T, I> {
        self.store(columns).rows()
    }

    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_, T, I> {
        self.oriented(false)
    }

    /// The rows of the transpose.
    pub(crate) fn columns(&self) -> Rows<'_, T, I> {
        self.oriented(true)
    }
}

/// Takes constant time.
impl<T, I: Index> Clone for Matrix<T, I> {
    fn clone(&self) -> Self {
        Self { shared: Arc::clone(&self.shared), ..*self }
    }
}

/// Compares shapes and entries, whatever the formats.
impl<T: Element + PartialEq, I: Index> PartialEq for Matrix<T, I> {
    fn eq(&self, other: &Self) -> bool {
        self.shape() == other.shape() && self.nnz() == other.nnz() && self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug, I: Index> fmt::Debug for Matrix<T, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} × {} ", self.nrows(), self.ncols())?;
        let place = |(i, j, value)| (if self.transposed { (j, i) } else { (i, j) }, value);
        formatter.debug_map().entries(self.shared.store.rows().iter().map(place)).finish()
    }
}
