//! The vector that operations take and return.

mod elementwise;
mod expr;
mod format;
mod layout;
mod mask;
mod write;

use std::fmt;

pub use expr::VectorExpr;
pub use format::VectorFormat;
pub(crate) use layout::Layout;
pub use mask::VectorMask;
pub use write::VectorRegion;

use crate::error::{check_index, check_shapes};
use crate::kernels::build::Sink;
use crate::kernels::mxv::{Operand, vxm};
use crate::semiring::{BinaryOp, Element, Semiring};
use crate::{Index, Matrix, Result, index, memory};

/// A sparse vector, in whichever [format](VectorFormat) suits it.
///
/// ```
/// use semigraph_sparse::Vector;
/// use semigraph_sparse::semiring::Min;
///
/// let mut best: Vector<u32> = Vector::build(4, [(0, 5), (2, 9)], Min)?;
/// let offers = Vector::from_dense(vec![7, 1, 3, 8])?;
/// best.accumulate(Min, offers.select(|_, &offer| offer < 8))?;
/// assert!(best.iter().eq([(0, &5), (1, &1), (2, &3)]));
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
#[derive(Clone)]
pub struct Vector<T, I: Index = u32> {
    len: usize,
    nnz: usize,
    layout: Layout<I>,
    /// One for each entry if sparse, else one for each index. A bitmap's absent ones mean nothing.
    values: Vec<T>,
    /// How many entries writing has moved while the vector was sparse.
    moved: usize,
}

impl<T, I: Index> Vector<T, I> {
    #[inline]
    fn assemble(len: usize, nnz: usize, layout: Layout<I>, values: Vec<T>) -> Self {
        Self { len, nnz, layout, values, moved: 0 }
    }

    #[inline]
    pub(crate) fn from_sink(len: usize, entries: Sink<T, I>) -> Self {
        Self::assemble(len, entries.indices.len(), Layout::Sparse(entries.indices), entries.values)
    }

    /// A vector of `len` positions without entries.
    ///
    /// # Errors
    /// If `len` does not fit `I`.
    pub fn new(len: usize) -> Result<Self> {
        Ok(Self::from_sink(index::dimension::<I>(len as u128)?, Sink::new()))
    }

    /// A vector with an entry at every position. It copies nothing.
    ///
    /// # Errors
    /// If the length does not fit `I`.
    pub fn from_dense(values: Vec<T>) -> Result<Self> {
        let len = index::dimension::<I>(values.len() as u128)?;
        Ok(Self::assemble(len, len, Layout::Dense, values))
    }

    /// The number of positions, with an entry or without.
    #[inline]
    pub fn size(&self) -> usize {
        self.len
    }

    /// The number of stored entries.
    #[inline]
    pub fn nnz(&self) -> usize {
        self.nnz
    }

    /// Whether there are no stored entries, whatever the [size](Self::size).
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.nnz == 0
    }

    /// The entry at an index, if there is one.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        if index >= self.len {
            return None;
        }
        self.layout.position(index).map(|position| &self.values[position])
    }

    /// Every (index, value), ascending.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        self.layout.entries(self.len).map(|(index, position)| (index, &self.values[position]))
    }

    /// The values by index, if every position has an entry.
    pub fn as_dense(&self) -> Option<&[T]> {
        (self.nnz == self.len).then_some(&self.values)
    }

    /// The values by index, to change in place, if every position has an entry.
    pub fn as_dense_mut(&mut self) -> Option<&mut [T]> {
        (self.nnz == self.len).then_some(&mut self.values)
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        *self = Self::from_sink(self.len, Sink::new());
    }

    pub(crate) fn layout(&self) -> &Layout<I> {
        &self.layout
    }

    /// The values, as the layout arranges them.
    pub(crate) fn slots(&self) -> &[T] {
        &self.values
    }
}

impl<T: Element, I: Index> Vector<T, I> {
    /// A vector with `value` at every position.
    ///
    /// # Errors
    /// If `len` does not fit `I`, or the vector does not fit in memory.
    pub fn full(len: usize, value: T) -> Result<Self> {
        Self::from_dense(memory::try_filled(index::dimension::<I>(len as u128)?, value)?)
    }

    /// A vector of (index, value) in any order. Repeats are folded by `duplicates`, in the order
    /// given.
    ///
    /// # Errors
    /// If `len` does not fit `I`, or an index is not below it.
    pub fn build(
        len: usize,
        entries: impl IntoIterator<Item = (usize, T)>,
        duplicates: impl BinaryOp<T, Output = T>,
    ) -> Result<Self> {
        index::dimension::<I>(len as u128)?;
        let checked =
            |(index, value)| check_index(index, len).map(|()| (I::from_usize(index), value));
        let mut entries = entries.into_iter().map(checked).collect::<Result<_>>()?;
        let mut sink = Sink::new();
        sink.push_unsorted(&mut entries, &|value| value, &|sum, next| {
            *sum = duplicates.combine(sum, &next)
        });
        Ok(Self::from_sink(len, sink))
    }

    /// The values by index, with `absent` where there is no entry.
    ///
    /// # Errors
    /// If they do not fit in memory.
    pub fn to_dense(&self, absent: T) -> Result<Vec<T>> {
        let mut dense = memory::try_filled(self.len, absent)?;
        self.iter().for_each(|(index, value)| dense[index] = value.clone());
        Ok(dense)
    }

    /// As [`to_dense`](Self::to_dense), but without a copy unless the vector is sparse.
    ///
    /// # Errors
    /// If the values do not fit in memory.
    pub fn into_dense(mut self, absent: T) -> Result<Vec<T>> {
        match &self.layout {
            Layout::Sparse(_) => return self.to_dense(absent),
            Layout::Bitmap(words) => {
                let holes = self
                    .values
                    .iter_mut()
                    .enumerate()
                    .filter(|(index, _)| !crate::bits::contains(words, *index));
                holes.for_each(|(_, value)| *value = absent.clone());
            }
            Layout::Dense => {}
        }
        Ok(self.values)
    }

    /// The product `self ⊕.⊗ matrix`: one step along the edges that leave the entries of `self`.
    #[inline]
    pub fn vxm<'a, A: Element, S: Semiring<T, A, Output: 'a> + 'a>(
        &'a self,
        matrix: &'a Matrix<A, I>,
        semiring: S,
    ) -> VectorExpr<'a, S::Output, I> {
        VectorExpr::new(matrix.ncols(), move |mask, kernel| {
            check_shapes(self.len == matrix.nrows(), "vxm", (1, self.len), matrix.shape())?;
            vxm(self, Operand { a: matrix, transposed: false }, &semiring, mask, kernel)
        })
    }
}

/// Compares lengths and entries, whatever the formats.
impl<T: PartialEq, I: Index> PartialEq for Vector<T, I> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.nnz == other.nnz && self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug, I: Index> fmt::Debug for Vector<T, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ", self.len)?;
        formatter.debug_map().entries(self.iter()).finish()
    }
}
