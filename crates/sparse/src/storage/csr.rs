//! Compressed sparse rows.

use std::ops::Range;

use sprs::{CompressedStorage, CsMatI};

use super::{Rows, transpose};
use crate::{Csc, Error, Index, Result, threads};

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
    ///
    /// # Panics
    /// If they are malformed, since other kernels index by them unchecked.
    #[allow(unsafe_code)]
    pub(crate) fn from_sorted(
        shape: (usize, usize),
        offsets: Vec<usize>,
        indices: Vec<I>,
        values: Vec<T>,
    ) -> Self {
        let is_valid = values.len() == indices.len() && is_well_formed(shape, &offsets, &indices);
        assert!(is_valid, "kernels produce sorted rows");
        // SAFETY: just checked.
        unsafe { Self::from_sorted_unchecked(shape, offsets, indices, values) }
    }

    /// # Safety
    /// The arrays must be such that [`new`](Self::new) would take them.
    #[allow(unsafe_code)]
    pub(crate) unsafe fn from_sorted_unchecked(
        shape: (usize, usize),
        offsets: Vec<usize>,
        indices: Vec<I>,
        values: Vec<T>,
    ) -> Self {
        debug_assert!(is_well_formed(shape, &offsets, &indices));
        // SAFETY: sprs asks what the caller promises.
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

/// Whether the offsets partition the indices into ascending rows within the shape.
fn is_well_formed<I: Index>(
    (nrows, ncols): (usize, usize),
    offsets: &[usize],
    indices: &[I],
) -> bool {
    const PIECE: usize = 1 << 16;
    // A branch for each entry would cost as much as a fast kernel. So descents are counted in
    // vectorised passes, and all must fall where a row starts.
    let descents = |piece: usize| {
        let piece = &indices[piece * PIECE..indices.len().min((piece + 1) * PIECE + 1)];
        piece.iter().zip(&piece[1..]).map(|(a, b)| u32::from(a >= b)).sum::<u32>() as usize
    };
    let descents_between_rows = |piece: usize| {
        let offsets = &offsets[piece * PIECE..offsets.len().min((piece + 1) * PIECE + 1)];
        offsets.iter().zip(&offsets[1..]).try_fold(0, |count, (&start, &end)| {
            let Some(&last) = indices.get(start..end)?.last() else { return Some(count) };
            let descends = indices.get(end).is_some_and(|&next| last >= next);
            (last.index() < ncols).then_some(count + usize::from(descends))
        })
    };
    let pieces = |len: usize| 0..len.div_ceil(PIECE);
    offsets.len().checked_sub(1) == Some(nrows)
        && (offsets[0], offsets[nrows]) == (0, indices.len())
        && threads::map(pieces(nrows), descents_between_rows).into_iter().sum::<Option<usize>>()
            == Some(threads::map(pieces(indices.len()), descents).iter().sum())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_check_agrees_with_sprs() {
        let digits =
            |number: usize, count: u32| (0..count).map(move |at| number / 4usize.pow(at) % 4);
        for (offsets, indices) in (0..256).flat_map(|a| (0..64).map(move |b| (a, b))) {
            let offsets: Vec<usize> = digits(offsets, 4).collect();
            let indices: Vec<u32> = digits(indices, 3).map(|index| index as u32).collect();
            let checked = Csr::new((3, 3), offsets.clone(), indices.clone(), vec![(); 3]);
            assert_eq!(is_well_formed((3, 3), &offsets, &indices), checked.is_ok());
        }
    }

    #[test]
    #[should_panic = "sorted rows"]
    fn a_repeat_where_two_pieces_meet_is_caught() {
        let mut indices: Vec<u32> = (0..70_000).collect();
        indices[1 << 16] -= 1;
        Csr::from_sorted((1, 70_000), vec![0, 70_000], indices, vec![(); 70_000]);
    }
}
