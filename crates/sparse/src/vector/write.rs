//! Writing into an existing vector, at a cost that follows what is written.

use std::mem::{replace, take};

use super::Layout;
use super::expr::check_lengths;
use crate::bits::{self, WORD};
use crate::error::check_index;
use crate::kernels::build::Sink;
use crate::semiring::{BinaryOp, Element, First, Second};
use crate::{Index, Result, Selection, Vector, VectorExpr, VectorMask, memory};

/// A sparse vector becomes a bitmap once writing has moved an entry for every so many positions.
const POSITIONS_PER_MOVE: usize = 16;

/// A longer vector than this stays sparse until it has an entry for every word of its bitmap.
const LONG: usize = 1 << 27;

impl<T: Element, I: Index> Vector<T, I> {
    /// Sets one entry.
    ///
    /// # Errors
    /// If the index is not below the length.
    pub fn set(&mut self, index: usize, value: T) -> Result<()> {
        check_index(index, self.len)?;
        self.update(1, std::iter::once((index, value)), |old, new| *old = new);
        Ok(())
    }

    /// Removes one entry and returns it.
    pub fn remove(&mut self, index: usize) -> Option<T> {
        let value = self.get(index)?.clone();
        self.prepare_to_write(index, 0, &value);
        let position = self.layout.position(index)?;
        self.nnz -= 1;
        match &mut self.layout {
            Layout::Sparse(indices) => {
                indices.remove(position);
                self.values.remove(position);
            }
            Layout::Bitmap(words) => bits::remove(words, index),
            Layout::Dense => {
                let mut words: Vec<_> =
                    (0..self.len.div_ceil(WORD)).map(|word| bits::below(self.len, word)).collect();
                bits::remove(&mut words, index);
                self.layout = Layout::Bitmap(words);
            }
        }
        Some(value)
    }

    /// Changes the length, dropping the entries that fall outside it.
    ///
    /// # Errors
    /// If `len` does not fit `I`.
    pub fn resize(&mut self, len: usize) -> Result<()> {
        let kept = self.iter().take_while(|&(index, _)| index < len);
        *self = Self::build(len, kept.map(|(index, value)| (index, value.clone())), First)?;
        Ok(())
    }

    /// `w ⊙= t`: combines each entry of `result` with the one here, or inserts it if there is none.
    ///
    /// # Errors
    /// If the lengths differ, or `result` fails. The vector is then as it was.
    pub fn accumulate<'a>(
        &mut self,
        op: impl BinaryOp<T, Output = T>,
        result: impl Into<VectorExpr<'a, T, I>>,
    ) -> Result<()>
    where
        T: 'a,
    {
        let result = result.into();
        check_lengths("accumulate", self.len, result.len)?;
        let result = result.eval()?;
        if let (Some(old), Some(new)) = (self.as_dense_mut(), result.as_dense()) {
            old.iter_mut().zip(new).for_each(|(old, new)| *old = op.combine(old, new));
        } else {
            let entries = result.iter().map(|(index, value)| (index, value.clone()));
            self.update(result.nnz, entries, |old, new| *old = op.combine(old, &new));
        }
        Ok(())
    }

    /// `w⟨m⟩ = t`: inside `mask` the vector becomes `result`, losing entries where that has none.
    ///
    /// # Errors
    /// If the lengths differ, or `result` fails. The vector is then as it was.
    pub fn overwrite<'a>(
        &mut self,
        mask: VectorMask<'a, I>,
        result: impl Into<VectorExpr<'a, T, I>>,
    ) -> Result<()>
    where
        T: 'a,
    {
        check_lengths("overwrite", self.len, mask.len)?;
        let result = result.into().mask(mask).eval()?;
        let lost = self.apply(|_| ()).mask(mask).mask(!result.structure()).eval()?;
        self.remove_all(&lost)?;
        self.accumulate(Second, result)
    }

    /// `w⟨m⟩ = x`: sets every index of `mask` to `value`.
    ///
    /// # Errors
    /// If the lengths differ, or the result is too large for memory. The vector is then as it was.
    #[inline]
    pub fn fill(&mut self, mask: VectorMask<'_, I>, value: T) -> Result<()> {
        check_lengths("fill", self.len, mask.len)?;
        let count = mask.allowed_at_most();
        if matches!(self.layout, Layout::Sparse(_)) {
            memory::check_entries::<T, I>(count as u128)?;
        }
        self.update(count, mask.allowed().map(|index| (index, value.clone())), |old, new| {
            *old = new
        });
        Ok(())
    }

    /// Some indices, to be written to. A list must not repeat an index.
    pub fn region<'a>(
        &'a mut self,
        indices: impl Into<Selection<'a, I>>,
    ) -> VectorRegion<'a, T, I> {
        VectorRegion { vector: self, indices: indices.into(), mask: None }
    }

    fn remove_all(&mut self, lost: &Vector<(), I>) -> Result<()> {
        let first = lost.iter().find_map(|(index, ())| self.get(index));
        let Some(filler) = first.cloned() else { return Ok(()) };
        self.prepare_to_write(0, 0, &filler);
        if matches!(self.layout, Layout::Sparse(_)) {
            *self = Self { moved: self.moved, ..self.mask(!lost.structure()).eval()? };
        } else {
            lost.iter().for_each(|(index, ())| drop(self.remove(index)));
        }
        Ok(())
    }

    /// Counts what a write of `count` entries from the index `first` on would move in a sparse
    /// vector, and makes that a bitmap once it pays.
    #[inline]
    fn prepare_to_write(&mut self, first: usize, count: usize, filler: &T) {
        let Layout::Sparse(indices) = &self.layout else { return };
        let behind = indices.len() - indices.partition_point(|index| index.index() < first);
        self.moved = self.moved.saturating_add(behind + count);
        let affordable = self.len <= LONG || self.nnz + count >= self.len / WORD;
        if self.moved >= self.len / POSITIONS_PER_MOVE
            && affordable
            && let Ok(bitmap) = self.to_bitmap(filler.clone())
        {
            *self = bitmap;
        }
    }

    /// Inserts about `count` ascending entries, passing those that meet an old one to `combine`.
    #[inline]
    fn update(
        &mut self,
        count: usize,
        entries: impl Iterator<Item = (usize, T)>,
        combine: impl Fn(&mut T, T),
    ) {
        let mut entries = entries.peekable();
        if let Some((first, filler)) = entries.peek() {
            self.prepare_to_write(*first, count, filler);
        }
        match &mut self.layout {
            Layout::Dense => {
                entries.for_each(|(index, value)| combine(&mut self.values[index], value))
            }
            Layout::Bitmap(words) => {
                let (words, values, mut added) = (&mut words[..], &mut self.values[..], 0);
                entries.for_each(|(index, value)| {
                    if bits::insert(words, index) {
                        combine(&mut values[index], value);
                    } else {
                        values[index] = value;
                        added += 1;
                    }
                });
                self.nnz += added;
            }
            Layout::Sparse(indices) => {
                let Some(&(first, _)) = entries.peek() else { return };
                let start = indices.partition_point(|index| index.index() < first);
                let mut old = indices
                    .split_off(start)
                    .into_iter()
                    .zip(self.values.split_off(start))
                    .peekable();
                let mut merged = Sink { indices: take(indices), values: take(&mut self.values) };
                for (index, mut value) in
                    entries.map(|(index, value)| (I::from_usize(index), value))
                {
                    merged.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < index)));
                    if let Some((_, previous)) = old.next_if(|entry| entry.0 == index) {
                        let new = replace(&mut value, previous);
                        combine(&mut value, new);
                    }
                    merged.push(index, value);
                }
                merged.extend(old);
                (self.nnz, *indices, self.values) =
                    (merged.indices.len(), merged.indices, merged.values);
            }
        }
    }
}

/// The target `w⟨m⟩(I)` of an assignment, from [`Vector::region`].
///
/// Each way of writing fails if lengths differ, or if an index is repeated or out of bounds.
#[derive(Debug)]
#[must_use = "a region changes nothing until it is written to"]
pub struct VectorRegion<'a, T, I: Index = u32> {
    vector: &'a mut Vector<T, I>,
    indices: Selection<'a, I>,
    mask: Option<VectorMask<'a, I>>,
}

impl<'a, T: Element, I: Index> VectorRegion<'a, T, I> {
    /// Writes only at the indices of `mask`, which has the length of the whole vector.
    pub fn mask(self, mask: VectorMask<'a, I>) -> Self {
        Self { mask: Some(mask), ..self }
    }

    /// The region becomes `result`, losing entries where that has none.
    pub fn assign(self, result: impl Into<VectorExpr<'a, T, I>>) -> Result<()> {
        let placed = self.place(result.into())?;
        let old = self.vector.extract(self.indices.clone()).eval()?;
        let lost = self.place(old.into())?.apply(|_| ()).mask(!placed.structure()).eval()?;
        self.vector.remove_all(&lost)?;
        self.vector.accumulate(Second, placed)
    }

    /// Combines `result` with the region, as [`Vector::accumulate`] does.
    pub fn accumulate(
        self,
        op: impl BinaryOp<T, Output = T>,
        result: impl Into<VectorExpr<'a, T, I>>,
    ) -> Result<()> {
        let placed = self.place(result.into())?;
        self.vector.accumulate(op, placed)
    }

    /// Sets every index of the region to `value`.
    pub fn fill(self, value: T) -> Result<()> {
        let len = self.indices.resolve(self.vector.len)?.len();
        memory::check_entries::<T, I>(len as u128)?;
        self.accumulate(Second, Vector::full(len, value)?)
    }

    /// The masked entries of `result` at their places in the whole vector.
    fn place(&self, result: VectorExpr<'a, T, I>) -> Result<Vector<T, I>> {
        let picked = self.indices.resolve(self.vector.len)?;
        picked.membership().map(drop)?;
        check_lengths("an assignment", picked.len(), result.len)?;
        let result = result.eval()?;
        let entries = result.iter().map(|(place, value)| (picked.at(place), value.clone()));
        Vector::build(self.vector.len, entries, First)?.masked(self.mask)
    }
}
