//! Makes a matrix row by row, in parallel. Here, once, rows are masked and the format is chosen.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::semiring::Element;
use crate::storage::{Rows, Store};
use crate::{Csr, Index, Matrix, MatrixMask, Result, memory, parallel, sorted, threads};

/// How many entries a job adds between two looks at the memory that is left.
const MEMORY_CHECK_INTERVAL: usize = 1 << 22;

/// The rows in which a result may have entries.
pub(crate) enum RowSet<'a, I: Index> {
    All(usize),
    Listed(Cow<'a, [I]>),
}

impl<'a, I: Index> RowSet<'a, I> {
    pub(crate) fn of<T>(rows: Rows<'a, T, I>) -> Self {
        rows.ids.map_or(Self::All(rows.nrows), |ids| Self::Listed(ids.into()))
    }

    pub(crate) fn listing(rows: impl Iterator<Item = usize>) -> Self {
        Self::Listed(rows.map(I::from_usize).collect())
    }

    pub(crate) fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Listed(a), Self::Listed(b)) => {
                Self::Listed(sorted::union(&a, &b).map(|(id, ..)| id).collect())
            }
            (Self::All(nrows), _) | (_, Self::All(nrows)) => Self::All(nrows),
        }
    }

    /// A superset of the intersection that costs nothing to find.
    pub(crate) fn smaller(self, other: Self) -> Self {
        if other.len() < self.len() { other } else { self }
    }

    fn len(&self) -> usize {
        match self {
            Self::All(nrows) => *nrows,
            Self::Listed(ids) => ids.len(),
        }
    }

    #[inline]
    fn id(&self, slot: usize) -> usize {
        match self {
            Self::All(_) => slot,
            Self::Listed(ids) => ids[slot].index(),
        }
    }
}

/// Collects entries in ascending order.
pub(crate) struct Sink<T, I> {
    pub(crate) indices: Vec<I>,
    pub(crate) values: Vec<T>,
}

impl<T, I: Index> Sink<T, I> {
    pub(crate) fn new() -> Self {
        Self { indices: Vec::new(), values: Vec::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, index: I, value: T) {
        self.indices.push(index);
        self.values.push(value);
    }

    /// Drains `entries` in order of index. The first value of an index passes through `start`, and
    /// its others are added to that in the order given.
    pub(crate) fn push_unsorted(
        &mut self,
        entries: &mut Vec<(I, T)>,
        start: &dyn Fn(T) -> T,
        add: &dyn Fn(&mut T, T),
    ) {
        sort_by_index(entries);
        self.indices.reserve(entries.len());
        self.values.reserve(entries.len());
        let mut previous = None;
        for (index, value) in entries.drain(..) {
            match self.values.last_mut() {
                Some(sum) if previous == Some(index) => add(sum, value),
                _ => self.push(index, start(value)),
            }
            previous = Some(index);
        }
    }

    /// Drops those entries from `start` on whose index fails `keep`.
    fn retain_from(&mut self, start: usize, mut keep: impl FnMut(I) -> bool) {
        let mut kept = start;
        for at in start..self.indices.len() {
            if keep(self.indices[at]) {
                self.indices[kept] = self.indices[at];
                self.values.swap(kept, at);
                kept += 1;
            }
        }
        self.indices.truncate(kept);
        self.values.truncate(kept);
    }
}

impl<T, I: Index> Extend<(I, T)> for Sink<T, I> {
    #[inline]
    fn extend<E: IntoIterator<Item = (I, T)>>(&mut self, entries: E) {
        entries.into_iter().for_each(|(index, value)| self.push(index, value));
    }
}

/// Stable. On its own, so that all operations on one type share it.
pub(crate) fn sort_by_index<I: Index, T>(entries: &mut [(I, T)]) {
    entries.sort_by_key(|entry| entry.0);
}

/// The same for entries whose indices differ, which needs no buffer.
pub(crate) fn sort_distinct<I: Index, T>(entries: &mut [(I, T)]) {
    entries.sort_unstable_by_key(|entry| entry.0);
}

/// The consecutive rows that one job has made.
pub(super) struct Band<T, I> {
    ids: Vec<I>,
    /// Where each row of `ids` ends in `sink`.
    ends: Vec<usize>,
    pub(super) sink: Sink<T, I>,
    /// How many entries have been counted against the memory that is left.
    reported: usize,
}

impl<T, I: Index> Band<T, I> {
    pub(super) fn new() -> Self {
        Self { ids: Vec::new(), ends: Vec::new(), sink: Sink::new(), reported: 0 }
    }

    /// Masks and closes the row that has just been pushed. `total` counts the entries of all bands.
    #[inline(always)]
    pub(super) fn end_row(
        &mut self,
        row: usize,
        mask: Option<&MatrixMask<'_, I>>,
        total: &AtomicUsize,
    ) -> Result<()> {
        let start = self.ends.last().copied().unwrap_or(0);
        if self.sink.indices.len() == start {
            return Ok(());
        }
        if let Some(mask) = mask {
            self.sink.retain_from(start, mask.row_filter(row));
        }
        let end = self.sink.indices.len();
        if end > start {
            self.ids.push(I::from_usize(row));
            self.ends.push(end);
        }
        let unreported = end - self.reported;
        if unreported >= MEMORY_CHECK_INTERVAL {
            self.reported = end;
            // Joining the bands will take as much room again.
            let total = total.fetch_add(unreported, Ordering::Relaxed) + unreported;
            memory::check_entries::<T, I>(total as u128)?;
        }
        Ok(())
    }
}

/// Makes the rows of `rows` that `mask` leaves open. Each thread calls `worker` once, for a function
/// that pushes one row; `cost` estimates the work of a row.
pub(crate) fn build<'a, T: Element, I: Index, F: FnMut(usize, &mut Sink<T, I>)>(
    shape: (usize, usize),
    rows: RowSet<'a, I>,
    mask: Option<MatrixMask<'a, I>>,
    cost: impl Fn(usize) -> usize,
    worker: impl Fn() -> F + Sync,
) -> Result<Matrix<T, I>> {
    build_dyn(shape, rows, mask, &cost, &|run| run(&mut worker()))
}

type PushRow<'a, T, I> = dyn FnMut(usize, &mut Sink<T, I>) + 'a;
type WithPushRow<'a, T, I> = dyn FnMut(&mut PushRow<'_, T, I>) + 'a;

/// An indirect call for each row lets all operations on one element type share this code.
fn build_dyn<'a, T: Element, I: Index>(
    shape: (usize, usize),
    rows: RowSet<'a, I>,
    mask: Option<MatrixMask<'a, I>>,
    cost: &dyn Fn(usize) -> usize,
    worker: &(dyn Fn(&mut WithPushRow<'_, T, I>) + Sync),
) -> Result<Matrix<T, I>> {
    let bound = mask.and_then(|mask| mask.bound());
    let rows = match bound {
        Some(bound) => rows.smaller(RowSet::of(bound)),
        None => rows,
    };
    let open = |row: &usize| bound.is_none_or(|bound| !bound.range(*row).is_empty());
    let ranges =
        parallel::split(rows.len(), &|slot| Some(rows.id(slot)).filter(open).map_or(0, cost));
    let mut bands: Vec<_> = ranges.iter().map(|_| Band::new()).collect();
    let (total, failure) = (AtomicUsize::new(0), OnceLock::new());
    threads::share(ranges.into_iter().zip(&mut bands), &|mut jobs| {
        worker(&mut |push_row| {
            for (slots, result) in (&mut jobs).take_while(|_| failure.get().is_none()) {
                // On this thread's stack, so that no two threads write to one cache line.
                let mut band = Band::new();
                for row in slots.map(|slot| rows.id(slot)).filter(open) {
                    push_row(row, &mut band.sink);
                    if let Err(error) = band.end_row(row, mask.as_ref(), &total) {
                        failure.get_or_init(|| error);
                        return;
                    }
                }
                *result = band;
            }
        });
    });
    failure.into_inner().map_or_else(|| Ok(join(shape, bands)), Err)
}

/// Stacks bands, freeing each as soon as it is copied.
pub(super) fn join<T: Element, I: Index>(
    shape: (usize, usize),
    bands: Vec<Band<T, I>>,
) -> Matrix<T, I> {
    let slots = bands.iter().map(|band| band.ids.len()).sum();
    let nnz = bands.iter().map(|band| band.sink.indices.len()).sum();
    let (mut ids, mut offsets) = (memory::reserve(slots), memory::reserve(slots + 1));
    offsets.push(0);
    let single = bands.len() == 1;
    let room = if single { 0 } else { nnz };
    let mut all = Sink { indices: memory::reserve(room), values: memory::reserve(room) };
    for mut band in bands {
        ids.append(&mut band.ids);
        offsets.extend(band.ends.iter().map(|end| all.indices.len() + end));
        if single {
            all = band.sink;
        } else {
            all.indices.append(&mut band.sink.indices);
            all.values.append(&mut band.sink.values);
        }
    }
    let csr = Csr::from_sorted((slots, shape.1), offsets, all.indices, all.values);
    Matrix::from_store(Store::from_listed(shape.0, ids, csr))
}
