//! Compressed sparse rows.

use std::ops::Range;

use sprs::{CompressedStorage, CsMatI};

use super::{Rows, transpose};
use crate::{Csc, Error, Index, Result};

/// A matrix stored row by row, each row sorted by column.
///
/// The methods that take a row panic if there is no such row, as indexing a slice does.
#[derive(Debug, Clone, PartialEq)]
pub struct Csr<T, I: Index = u32>(CsMatI<T, I, usize>);

impl<T, I: Index> Csr<T, I> {
    /// Takes over raw arrays. Row `i` is `offsets[i]..offsets[i + 1]` of `indices` and `values`.
    ///
    /// # Errors
    /// If the arrays disagree with the shape, or a row is not strictly ascending.
    pub fn new(
        shape: (usize, usize),
        offsets: Vec<usize>,
        indices: Vec<I>,
        values: Vec<T>,
    ) -> Result<Self> {
        // sprs also takes offsets that start above zero, and overflows on the largest shape.
        if offsets.first() != Some(&0) || offsets.len() - 1 != shape.0 {
            let cause =
                format!("{} rows need one offset more than that, the first of them 0", shape.0);
            return Err(Error::Malformed(cause));
        }
        crate::index::check_dimensions::<I>(shape)?;
        CsMatI::try_new(shape, offsets, indices, values)
            .map(Self)
            .map_err(|(.., cause)| Error::Malformed(cause.to_string()))
    }

    /// As [`new`](Self::new), for arrays that a kernel has produced.
    #[allow(unsafe_code)]
    pub(crate) fn from_sorted(
        shape: (usize, usize),
        offsets: Vec<usize>,
        indices: Vec<I>,
        values: Vec<T>,
    ) -> Self {
        if cfg!(debug_assertions) {
            return Self::new(shape, offsets, indices, values)
                .expect("kernels produce sorted rows");
        }
        // SAFETY: every caller builds ascending rows within the shape, which debug builds verify
        // above. Checking again would be a serial pass over the result of a parallel kernel.
        Self(unsafe {
            CsMatI::new_unchecked(CompressedStorage::CSR, shape, offsets, indices, values)
        })
    }

    /// Gives back the offsets, indices and values.
    pub fn into_parts(self) -> (Vec<usize>, Vec<I>, Vec<T>) {
        self.0.into_raw_storage()
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.0.rows()
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.0.cols()
    }

    /// The number of stored entries.
    pub fn nnz(&self) -> usize {
        self.indices().len()
    }

    /// Where each row starts, and after them the number of entries.
    #[inline]
    pub fn offsets(&self) -> &[usize] {
        self.0.indptr().into_raw_storage()
    }

    /// The column of every entry.
    #[inline]
    pub fn indices(&self) -> &[I] {
        self.0.indices()
    }

    /// The value of every entry.
    #[inline]
    pub fn values(&self) -> &[T] {
        self.0.data()
    }

    /// The positions of a row's entries in [`indices`](Self::indices) and [`values`](Self::values).
    #[inline]
    pub fn row_range(&self, row: usize) -> Range<usize> {
        let offsets = self.offsets();
        offsets[row]..offsets[row + 1]
    }

    /// The columns of a row's entries, ascending.
    #[inline]
    pub fn row_indices(&self, row: usize) -> &[I] {
        &self.indices()[self.row_range(row)]
    }

    /// The values of a row's entries.
    #[inline]
    pub fn row_values(&self, row: usize) -> &[T] {
        &self.values()[self.row_range(row)]
    }

    /// The transpose, also stored by rows.
    pub fn transpose(&self) -> Self
    where
        T: Clone + Send + Sync,
    {
        transpose::by_counting(self.rows())
    }

    /// The transpose, stored by columns in the same arrays.
    pub fn into_transpose(self) -> Csc<T, I> {
        Csc { transpose: self }
    }

    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        self.0.data_mut()
    }

    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_, T, I> {
        Rows {
            nrows: self.nrows(),
            ncols: self.ncols(),
            ids: None,
            offsets: self.offsets(),
            indices: self.indices(),
            values: self.values(),
        }
    }
}

/// Copies nothing.
impl<T, I: Index> From<Csr<T, I>> for CsMatI<T, I, usize> {
    fn from(rows: Csr<T, I>) -> Self {
        rows.0
    }
}

/// Copies nothing, and fails if the matrix is stored by columns.
impl<T, I: Index> TryFrom<CsMatI<T, I, usize>> for Csr<T, I> {
    type Error = Error;

    fn try_from(matrix: CsMatI<T, I, usize>) -> Result<Self> {
        if !matrix.is_csr() {
            return Err(Error::Malformed("it is stored in the other orientation".into()));
        }
        let shape = matrix.shape();
        let (mut offsets, indices, values) = matrix.into_raw_storage();
        let base = offsets.first().copied().unwrap_or(0);
        offsets.iter_mut().for_each(|offset| *offset -= base);
        Self::new(shape, offsets, indices, values)
    }
}
