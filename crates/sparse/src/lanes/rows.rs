//! Rows of lanes that are whole cache lines, for the workspaces of searches.

use std::ops::Range;

use crate::memory;

/// Lanes come in groups of this many, which fill a cache line if they are 32 bits wide.
pub const GROUP: usize = 16;

/// Values that start on a cache line.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(64))]
pub struct Aligned<T, const N: usize>(pub [T; N]);

/// Sixteen lanes.
pub type Group<T> = [T; GROUP];

/// The row width that holds this many lanes: 1, 2 or 4 groups.
#[inline]
pub fn groups_for(lanes: usize) -> usize {
    lanes.div_ceil(GROUP).next_power_of_two()
}

/// Asks for a row to be brought into the cache.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub fn prefetch<R>(rows: &[R], row: Option<usize>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(row) = row {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let start = rows.as_ptr().wrapping_add(row).cast::<i8>();
        for line in 0..size_of::<R>().div_ceil(64) {
            // SAFETY: every x86-64 processor has SSE, and a prefetch cannot fault at any address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(64 * line)) };
        }
    }
}

/// Rows of 1, 2 or 4 groups. The storage only grows, so that batch after batch allocates nothing.
#[derive(Debug)]
pub struct LaneRows<T> {
    storage: Vec<T>,
    /// The part of `storage` that is in use. It starts on a cache line, where the size of `T` allows.
    used: Range<usize>,
}

impl<T> Default for LaneRows<T> {
    fn default() -> Self {
        Self { storage: Vec::new(), used: 0..0 }
    }
}

impl<T: Copy> LaneRows<T> {
    /// Sets the shape. If the width is as before, the old rows keep their values. New rows hold
    /// `filler`, or whatever an earlier batch left there.
    #[inline]
    pub fn reshape(&mut self, rows: usize, groups: usize, filler: T) {
        self.used.end = self.used.start + rows * groups * GROUP;
        if self.storage.len() < self.used.end {
            self.grow(filler);
        }
    }

    /// Rows are read at random, so they go on huge pages where the system has them.
    #[cold]
    fn grow(&mut self, filler: T) {
        const AHEAD: usize = 4096;
        if self.storage.capacity() < self.used.end + AHEAD {
            let mut larger: Vec<T> = memory::reserve(2 * (self.used.end + AHEAD));
            let start = larger.as_ptr().align_offset(64).min(64);
            larger.resize(start, filler);
            larger.extend_from_slice(&self.storage[self.used.start..]);
            (self.storage, self.used) = (larger, start..start + self.used.len());
        }
        self.storage.resize(self.used.end + AHEAD, filler);
    }

    /// Sets the shape, and every value.
    pub fn reset(&mut self, rows: usize, groups: usize, value: T) {
        self.reshape(rows, groups, value);
        self.flat_mut().fill([value; GROUP]);
    }

    /// The rows, if they are `N` lanes wide.
    #[inline(always)]
    pub fn lanes<const N: usize>(&self) -> &[[T; N]] {
        self.storage[self.used.clone()].as_chunks().0
    }

    /// The same, to write to.
    #[inline(always)]
    pub fn lanes_mut<const N: usize>(&mut self) -> &mut [[T; N]] {
        self.storage[self.used.clone()].as_chunks_mut().0
    }

    /// The groups, row after row.
    #[inline(always)]
    pub fn flat(&self) -> &[Group<T>] {
        self.lanes()
    }

    /// The same, to write to.
    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [Group<T>] {
        self.lanes_mut()
    }

    /// The rows, if they are `G` groups wide.
    #[inline(always)]
    pub fn rows<const G: usize>(&self) -> &[[Group<T>; G]] {
        self.flat().as_chunks().0
    }

    /// The same, to write to.
    #[inline(always)]
    pub fn rows_mut<const G: usize>(&mut self) -> &mut [[Group<T>; G]] {
        self.flat_mut().as_chunks_mut().0
    }
}
