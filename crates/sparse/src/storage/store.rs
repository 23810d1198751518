//! Rows that are compressed once or twice, which is all that kernels need to know of a format.

use std::ops::Range;

use super::transpose;
use crate::semiring::Element;
use crate::{Csr, Index, Result, memory};

/// One orientation of a matrix.
#[derive(Debug, Clone)]
pub(crate) struct Store<T, I: Index> {
    pub(crate) nrows: usize,
    /// In a hypersparse matrix, the ascending numbers of the rows that `csr` holds.
    pub(crate) ids: Option<Vec<I>>,
    pub(crate) csr: Csr<T, I>,
}

/// Whether an offset for each of `nrows` rows would dwarf `size` words of other data.
pub(super) fn is_hypersparse(nrows: usize, size: usize) -> bool {
    nrows / 16 > size + 64
}

impl<T, I: Index> From<Csr<T, I>> for Store<T, I> {
    fn from(csr: Csr<T, I>) -> Self {
        Self { nrows: csr.nrows(), ids: None, csr }
    }
}

impl<T, I: Index> Store<T, I> {
    /// The rows named by `ids`, in whichever form suits their number.
    pub(crate) fn from_listed(nrows: usize, ids: Vec<I>, csr: Csr<T, I>) -> Self {
        let hypersparse = is_hypersparse(nrows, csr.nnz());
        let store = Self { nrows, ids: Some(ids), csr };
        if hypersparse { store } else { store.expand().into() }
    }

    pub(crate) fn empty((nrows, ncols): (usize, usize)) -> Self {
        let csr = Csr::from_sorted((0, ncols), vec![0], Vec::new(), Vec::new());
        Self::from_listed(nrows, Vec::new(), csr)
    }

    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_, T, I> {
        Rows { nrows: self.nrows, ids: self.ids.as_deref(), ..self.csr.rows() }
    }

    pub(crate) fn into_csr(self) -> Result<Csr<T, I>> {
        if self.ids.is_some() {
            memory::check::<usize>(self.nrows as u128 + 1)?;
        }
        Ok(self.expand())
    }

    /// Gives every row an offset.
    fn expand(self) -> Csr<T, I> {
        let Some(ids) = self.ids else { return self.csr };
        let shape = (self.nrows, self.csr.ncols());
        let (starts, indices, values) = self.csr.into_parts();
        let mut offsets = memory::reserve(self.nrows + 1);
        for (id, start) in ids.iter().zip(starts) {
            offsets.resize(id.index() + 1, start);
        }
        offsets.resize(self.nrows + 1, indices.len());
        Csr::from_sorted(shape, offsets, indices, values)
    }

    /// Keeps offsets only for the rows that have entries.
    pub(crate) fn into_hypersparse(self) -> Self {
        let rows = self.rows();
        let ids: Vec<I> = rows.occupied().map(|(id, _)| I::from_usize(id)).collect();
        let shape = (ids.len(), rows.ncols);
        let (mut offsets, indices, values) = self.csr.into_parts();
        offsets.dedup();
        offsets.shrink_to_fit();
        Self {
            nrows: self.nrows,
            ids: Some(ids),
            csr: Csr::from_sorted(shape, offsets, indices, values),
        }
    }

    /// Sets or removes one entry, moving those behind it, and returns what was there.
    pub(crate) fn replace(
        mut self,
        row: usize,
        column: usize,
        value: Option<T>,
    ) -> (Self, Option<T>) {
        let value = match (self.rows().position(row, column), value) {
            (Some(position), Some(value)) => {
                let old = std::mem::replace(&mut self.csr.values_mut()[position], value);
                return (self, Some(old));
            }
            (None, None) => return (self, None),
            (_, value) => value,
        };
        let ncols = self.csr.ncols();
        let (mut offsets, mut indices, mut values) = self.csr.into_parts();
        let slot = self.ids.as_mut().map_or(row, |ids| {
            ids.binary_search(&I::from_usize(row)).unwrap_or_else(|slot| {
                ids.insert(slot, I::from_usize(row));
                offsets.insert(slot, offsets[slot]);
                slot
            })
        });
        let start = offsets[slot];
        let at = start + indices[start..offsets[slot + 1]].partition_point(|j| j.index() < column);
        let old = if let Some(value) = value {
            indices.insert(at, I::from_usize(column));
            values.insert(at, value);
            offsets[slot + 1..].iter_mut().for_each(|offset| *offset += 1);
            None
        } else {
            indices.remove(at);
            offsets[slot + 1..].iter_mut().for_each(|offset| *offset -= 1);
            Some(values.remove(at))
        };
        let csr = Csr::from_sorted((offsets.len() - 1, ncols), offsets, indices, values);
        (Self { nrows: self.nrows, ids: self.ids, csr }, old)
    }

    pub(crate) fn transpose(&self) -> Self
    where
        T: Element,
    {
        let rows = self.rows();
        if is_hypersparse(rows.ncols, rows.nnz() + rows.slots()) {
            transpose::by_sorting(rows)
        } else {
            transpose::by_counting(rows).into()
        }
    }
}

/// A borrowed [`Store`]. A *slot* is the place of a row among those that have an offset.
#[derive(Debug)]
pub(crate) struct Rows<'a, T, I> {
    pub(crate) nrows: usize,
    pub(crate) ncols: usize,
    pub(crate) ids: Option<&'a [I]>,
    pub(crate) offsets: &'a [usize],
    pub(crate) indices: &'a [I],
    pub(crate) values: &'a [T],
}

impl<T, I> Clone for Rows<'_, T, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, I> Copy for Rows<'_, T, I> {}

impl<'a, T, I: Index> Rows<'a, T, I> {
    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.nrows, self.ncols)
    }

    pub(crate) fn nnz(&self) -> usize {
        self.indices.len()
    }

    pub(crate) fn slots(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of the row in a slot.
    #[inline]
    pub(crate) fn id(&self, slot: usize) -> usize {
        self.ids.map_or(slot, |ids| ids[slot].index())
    }

    /// The positions of a row's entries.
    #[inline(always)]
    pub(crate) fn range(&self, row: usize) -> Range<usize> {
        self.find(row).map_or(0..0, |slot| self.offsets[slot]..self.offsets[slot + 1])
    }

    /// The slot of a row, if it has one.
    #[inline]
    pub(crate) fn find(&self, row: usize) -> Option<usize> {
        match self.ids {
            None => Some(row),
            Some(ids) => find(ids, row),
        }
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> Row<'a, T, I> {
        self.entries(self.range(row))
    }

    #[inline(always)]
    pub(crate) fn slot(&self, slot: usize) -> Row<'a, T, I> {
        self.entries(self.offsets[slot]..self.offsets[slot + 1])
    }

    #[inline(always)]
    fn entries(&self, positions: Range<usize>) -> Row<'a, T, I> {
        Row { indices: self.indices, values: self.values }.slice(positions)
    }

    pub(crate) fn position(&self, row: usize, column: usize) -> Option<usize> {
        let range = self.range(row);
        find(&self.indices[range.clone()], column).map(|at| range.start + at)
    }

    /// The rows that have entries, with their numbers.
    pub(crate) fn occupied(self) -> impl Iterator<Item = (usize, Row<'a, T, I>)> {
        (0..self.slots())
            .map(move |slot| (self.id(slot), self.slot(slot)))
            .filter(|(_, row)| row.len() > 0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = (usize, usize, &'a T)> {
        self.occupied().flat_map(|(i, row)| row.iter().map(move |(j, value)| (i, j.index(), value)))
    }

    /// The same entries without their values.
    pub(crate) fn pattern(self) -> Rows<'a, (), I> {
        let Self { nrows, ncols, ids, offsets, indices, .. } = self;
        // A vector of `()` owns no memory, so nothing leaks.
        Rows { nrows, ncols, ids, offsets, indices, values: vec![(); indices.len()].leak() }
    }
}

/// Out of line, to keep the search for a hypersparse row out of the loops of ordinary kernels.
#[inline(never)]
fn find<I: Index>(list: &[I], index: usize) -> Option<usize> {
    list.binary_search(&I::from_usize(index)).ok()
}

/// The entries of one row, ascending.
pub(crate) struct Row<'a, T, I> {
    pub(crate) indices: &'a [I],
    pub(crate) values: &'a [T],
}

impl<'a, T, I: Index> Row<'a, T, I> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    pub(crate) fn slice(&self, positions: Range<usize>) -> Self {
        Self { indices: &self.indices[positions.clone()], values: &self.values[positions] }
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &'a T)> + use<'a, T, I> {
        self.indices.iter().copied().zip(self.values)
    }
}
