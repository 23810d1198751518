//! The tall thin matrix, and masks of it.

use std::fmt;
use std::ops::Not;

use super::LANES;
use super::rows::Aligned;
use crate::bits::ones;
use crate::error::{check_index, check_shapes};
use crate::semiring::{BinaryOp, Element};
use crate::{Result, memory};

/// A matrix of 64 columns, or lanes, that has room for every entry and knows which are present.
#[derive(Clone)]
#[doc(alias = "multivector")]
pub struct LaneMatrix<T> {
    pub(super) rows: Vec<Aligned<T, LANES>>,
    pub(super) present: Vec<u64>,
}

impl<T: Element + Copy> LaneMatrix<T> {
    /// A matrix without entries. `filler` takes their room, and means nothing.
    ///
    /// # Errors
    /// If it is too large for memory.
    pub fn new(nrows: usize, filler: T) -> Result<Self> {
        let present = memory::try_filled(nrows, 0)?;
        Ok(Self { rows: memory::try_filled(nrows, Aligned([filler; LANES]))?, present })
    }

    /// A matrix with every entry, from its rows.
    ///
    /// # Errors
    /// If it is too large for memory.
    pub fn from_rows(rows: impl ExactSizeIterator<Item = [T; LANES]>) -> Result<Self> {
        memory::check::<Aligned<T, LANES>>(rows.len() as u128)?;
        let mut aligned = memory::reserve(rows.len());
        aligned.extend(rows.map(Aligned));
        Ok(Self { present: vec![!0; aligned.len()], rows: aligned })
    }

    /// Sets one entry.
    ///
    /// # Errors
    /// If there is no such row or lane.
    #[inline]
    pub fn set(&mut self, row: usize, lane: usize, value: T) -> Result<()> {
        check_index(row, self.nrows())?;
        check_index(lane, LANES)?;
        self.rows[row].0[lane] = value;
        self.present[row] |= 1 << lane;
        Ok(())
    }

    /// Adds the entries of `other`, by `op` where both have one.
    ///
    /// # Errors
    /// If they differ in their number of rows.
    pub fn accumulate(&mut self, op: impl BinaryOp<T, Output = T>, other: &Self) -> Result<()> {
        check_rows("accumulate", self.nrows(), other.nrows())?;
        let own = self.rows.iter_mut().zip(&mut self.present);
        for ((sums, present), (terms, &added)) in own.zip(other.rows.iter().zip(&other.present)) {
            for lane in ones(added) {
                let (sum, term) = (&mut sums.0[lane], &terms.0[lane]);
                *sum = if *present >> lane & 1 == 1 { op.combine(sum, term) } else { *term };
            }
            *present |= added;
        }
        Ok(())
    }

    /// Removes the entries for which `keep(row, lane, value)` is false.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, usize, &T) -> bool) {
        for (row, (values, present)) in self.rows.iter().zip(&mut self.present).enumerate() {
            for lane in ones(*present) {
                *present ^= u64::from(!keep(row, lane, &values.0[lane])) << lane;
            }
        }
    }
}

impl<T> LaneMatrix<T> {
    /// The number of rows.
    #[inline]
    pub fn nrows(&self) -> usize {
        self.present.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.present.iter().all(|&lanes| lanes == 0)
    }

    /// A bit for each lane in which a row has an entry. There are none past the last row.
    #[inline]
    pub fn present(&self, row: usize) -> u64 {
        self.present.get(row).copied().unwrap_or(0)
    }

    /// The entry at a position, if there is one.
    #[inline]
    pub fn get(&self, row: usize, lane: usize) -> Option<&T> {
        (lane < LANES && self.present(row) >> lane & 1 == 1).then(|| &self.rows[row].0[lane])
    }

    /// Every (row, lane, value), row by row.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        let rows = self.rows.iter().zip(&self.present).enumerate();
        rows.flat_map(|(row, (values, &present))| {
            ones(present).map(move |lane| (row, lane, &values.0[lane]))
        })
    }

    /// The mask of the positions that hold an entry.
    pub fn structure(&self) -> LaneMask<'_> {
        LaneMask { words: &self.present, flipped: 0 }
    }
}

/// Compares the entries, and not what fills the room of absent ones.
impl<T: PartialEq> PartialEq for LaneMatrix<T> {
    fn eq(&self, other: &Self) -> bool {
        self.present == other.present && self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug> fmt::Debug for LaneMatrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} × {LANES} ", self.nrows())?;
        let entries = self.iter().map(|(row, lane, value)| ((row, lane), value));
        formatter.debug_map().entries(entries).finish()
    }
}

/// A set of positions, from [`LaneMatrix::structure`]. `!mask` is its complement.
#[derive(Debug, Clone, Copy)]
pub struct LaneMask<'a> {
    pub(super) words: &'a [u64],
    flipped: u64,
}

impl LaneMask<'_> {
    #[inline(always)]
    pub(super) fn allowed(&self, row: usize) -> u64 {
        self.words[row] ^ self.flipped
    }
}

impl Not for LaneMask<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self { flipped: !self.flipped, ..self }
    }
}

pub(super) fn check_rows(operation: &'static str, left: usize, right: usize) -> Result<()> {
    check_shapes(left == right, operation, (left, LANES), (right, LANES))
}
