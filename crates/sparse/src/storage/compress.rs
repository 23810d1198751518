//! From listed entries to compressed rows, in parallel and without atomics.
//!
//! Each thread owns a range of rows and picks its entries from the whole list. Repeats thus meet in
//! the order of the list, and their sum does not depend on the number of threads.

use std::ops::Range;

use crate::semiring::Element;
use crate::{Csr, Index, memory, threads};

/// Every thread scans every entry, so more than a few would gain nothing.
const MAX_PARTS: usize = 16;

/// The matrix with a value at each (row, column) of `positions`. `merge` joins those of repeats.
///
/// # Panics
/// If a position lies outside the shape or has no value, or if a row has 2³² of them.
pub fn compress<T: Element, I: Index>(
    shape: (usize, usize),
    positions: Vec<[I; 2]>,
    values: Vec<T>,
    merge: &(dyn Fn(&T, &T) -> T + Sync),
) -> Csr<T, I> {
    let parts = rayon::current_num_threads().min(MAX_PARTS).min(1 + (positions.len() >> 16));
    let mut offsets = row_starts(shape.0, &positions, parts);
    let mut indices = memory::filled(positions.len(), I::zero());
    let filled = |value: &T| memory::filled(positions.len(), value.clone());
    let mut sorted = values.first().map_or_else(Vec::new, filled);

    let mut parts = Part::split(parts, &mut offsets[1..], &mut indices, &mut sorted);
    threads::for_each(&mut parts, |part| part.fill(&positions, &values));
    drop((positions, values));
    let kept = threads::map(parts, |part| part.sort_and_merge(merge));

    let mut total = 0;
    for (rows, entries) in kept {
        offsets[1..][rows].iter_mut().for_each(|end| *end += total);
        if entries.start != total {
            indices.copy_within(entries.clone(), total);
            (total..).zip(entries.clone()).for_each(|(to, from)| sorted.swap(to, from));
        }
        total += entries.len();
    }
    indices.truncate(total);
    indices.shrink_to_fit();
    sorted.truncate(total);
    sorted.shrink_to_fit();
    Csr::from_sorted(shape, offsets, indices, sorted)
}

/// A zero, and then the start of each row. Once a row is filled, that has become its end.
fn row_starts<I: Index>(nrows: usize, positions: &[[I; 2]], parts: usize) -> Vec<usize> {
    let (mut offsets, share) = (vec![0; nrows + 1], nrows.div_ceil(parts).max(1));
    threads::update_chunks(&mut offsets[1..], share, &|first, lengths| {
        for_each_in_rows(positions, first..first + lengths.len(), |row, _| lengths[row] += 1);
    });
    let total = offsets.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
    assert_eq!(total, positions.len(), "an entry lies outside the shape");
    offsets
}

/// Visits the positions in `rows`, with the row counted from the first of those.
fn for_each_in_rows<I: Index>(
    positions: &[[I; 2]],
    rows: Range<usize>,
    mut visit: impl FnMut(usize, usize),
) {
    // Picking without a branch first lets the cache misses of the visits overlap.
    const BATCH: usize = 1024;
    let mut picked = [0u16; BATCH];
    for (batch, positions) in positions.chunks(BATCH).enumerate() {
        let mut count = 0;
        for (at, position) in positions.iter().enumerate() {
            picked[count % BATCH] = at as u16;
            count += usize::from(position[0].index().wrapping_sub(rows.start) < rows.len());
        }
        for &at in &picked[..count] {
            visit(positions[at as usize][0].index() - rows.start, batch * BATCH + at as usize);
        }
    }
}

/// By index and then by place, which keeps repeats in order.
fn sort_places<I: Index>(keys: &mut [(I, u32)]) {
    keys.sort_unstable_by_key(|&(to, at)| (to.index() as u128) << 32 | u128::from(at));
}

/// One thread's rows and their entries.
struct Part<'a, T, I> {
    rows: Range<usize>,
    first_entry: usize,
    cursors: &'a mut [usize],
    indices: &'a mut [I],
    values: &'a mut [T],
}

impl<'a, T: Element, I: Index> Part<'a, T, I> {
    /// Cuts the rows into parts with about as many entries each.
    fn split(
        count: usize,
        mut starts: &'a mut [usize],
        mut indices: &'a mut [I],
        mut values: &'a mut [T],
    ) -> Vec<Self> {
        let (total, mut first_row, mut first_entry) = (indices.len(), 0, 0);
        let cut = |part: usize| {
            let rows = starts.partition_point(|&start| start <= total * part / count);
            let entries = starts.get(rows).unwrap_or(&total) - first_entry;
            let within = "the cut lies within the array";
            let part = Self {
                rows: first_row..first_row + rows,
                first_entry,
                cursors: starts.split_off_mut(..rows).expect(within),
                indices: indices.split_off_mut(..entries).expect(within),
                values: values.split_off_mut(..entries).expect(within),
            };
            (first_row, first_entry) = (first_row + rows, first_entry + entries);
            part
        };
        (1..=count).map(cut).collect()
    }

    fn fill(&mut self, positions: &[[I; 2]], values: &[T]) {
        self.cursors.iter_mut().for_each(|cursor| *cursor -= self.first_entry);
        for_each_in_rows(positions, self.rows.clone(), |row, entry| {
            let at = self.cursors[row];
            self.cursors[row] += 1;
            (self.indices[at], self.values[at]) = (positions[entry][1], values[entry].clone());
        });
    }

    /// Gives the rows, and where their entries are now that repeats have merged.
    fn sort_and_merge(self, merge: &dyn Fn(&T, &T) -> T) -> (Range<usize>, Range<usize>) {
        let Self { rows, first_entry, cursors, indices, values } = self;
        let (mut start, mut kept, mut keys, mut unsorted) = (0, 0, Vec::new(), Vec::new());
        for end in cursors {
            let row = start..*end;
            assert!(u32::try_from(row.len()).is_ok(), "a row has over 2³² listed entries");
            if size_of::<T>() == 0 {
                indices[row.clone()].sort_unstable();
            } else if !indices[row.clone()].is_sorted() {
                keys.extend(indices[row.clone()].iter().copied().zip(0u32..));
                sort_places(&mut keys);
                values[row.clone()].clone_into(&mut unsorted);
                for (at, (column, place)) in row.clone().zip(keys.drain(..)) {
                    (indices[at], values[at]) = (column, unsorted[place as usize].clone());
                }
            }
            let row_start = kept;
            for at in row {
                if kept > row_start && indices[kept - 1] == indices[at] {
                    values[kept - 1] = merge(&values[kept - 1], &values[at]);
                } else {
                    (indices[kept], values[kept]) = (indices[at], values[at].clone());
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept);
        }
        (rows, first_entry..first_entry + kept)
    }
}
