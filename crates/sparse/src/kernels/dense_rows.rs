//! Gustavson's product: each row is summed in an array as wide as the result.
//!
//! A first pass counts the entries of every row, so the result is allocated once, at its exact size,
//! and threads write straight into it. A row comes out sorted by reading a bitmap of its columns.

use std::mem::{MaybeUninit, replace, take};
use std::ops::Range;

use super::build::{RowSet, Sink, build};
use super::mxm::row_flops;
use super::{first_term_wins, start_sum};
use crate::bits::{self, WORD};
use crate::parallel::{self, carve};
use crate::semiring::{Element, Semiring};
use crate::storage::{Row, Rows, Store};
use crate::{Csr, Index, Matrix, MatrixMask, Result, memory, threads};

/// Sorting an entry costs about as much as looking at this many words of the bitmap.
const WORDS_PER_SORTED_ENTRY: usize = 12;

/// Fewer entries than this are sorted in next to no time.
const SHORT_ROW: usize = 20;

/// The loops that depend on the semiring. The rest is compiled once for each type of result.
trait Terms<T, I>: Sync {
    /// Adds up a row of the product. With a `list`, that gets its columns, and they are counted.
    fn scatter(
        &self,
        slot: usize,
        sums: &mut [T],
        present: &mut [u64],
        list: Option<&mut [I]>,
    ) -> usize;
    /// Initialises all `values` with the product of a row's only entry and its row of `B`.
    fn scale(&self, slot: usize, values: &mut [MaybeUninit<T>]);
}

struct Operands<'a, A, B, I, S> {
    a: Rows<'a, A, I>,
    b: Rows<'a, B, I>,
    semiring: &'a S,
}

impl<A: Element, B: Element, I: Index, S: Semiring<A, B>> Terms<S::Output, I>
    for Operands<'_, A, B, I, S>
{
    fn scatter(
        &self,
        slot: usize,
        sums: &mut [S::Output],
        present: &mut [u64],
        list: Option<&mut [I]>,
    ) -> usize {
        let (Self { a, b, semiring }, mut len) = (self, 0);
        match list {
            Some(list) => scatter(&a.slot(slot), b, *semiring, sums, present, |column, seen| {
                list[len] = column;
                len += usize::from(!seen);
            }),
            None => scatter(&a.slot(slot), b, *semiring, sums, present, |_, _| {}),
        }
        len
    }

    fn scale(&self, slot: usize, values: &mut [MaybeUninit<S::Output>]) {
        let row = self.a.slot(slot);
        let (x, ys) = (&row.values[0], self.b.row(row.indices[0].index()).values);
        assert_eq!(values.len(), ys.len(), "a row is as long as it was counted");
        for (value, y) in values.iter_mut().zip(ys) {
            value.write(start_sum(self.semiring, self.semiring.mul(x, y)));
        }
    }
}

struct Product<'a, T, I> {
    a: Rows<'a, (), I>,
    b: Rows<'a, (), I>,
    zero: T,
    terms: &'a dyn Terms<T, I>,
}

pub(super) fn multiply<A: Element, B: Element, I: Index, S: Semiring<A, B>>(
    a: Rows<'_, A, I>,
    b: Rows<'_, B, I>,
    semiring: &S,
    mask: Option<MatrixMask<'_, I>>,
) -> Result<Matrix<S::Output, I>> {
    let terms = &Operands { a, b, semiring };
    Product { a: a.pattern(), b: b.pattern(), zero: semiring.zero(), terms }.eval(mask)
}

impl<T: Element, I: Index> Product<'_, T, I> {
    fn eval(&self, mask: Option<MatrixMask<'_, I>>) -> Result<Matrix<T, I>> {
        let Self { a, b, .. } = *self;
        memory::check_entries::<T, I>(b.ncols as u128)?;
        if mask.is_none() {
            let (jobs, offsets) = count(a, b, memory::check_entries::<T, I>)?;
            return Ok(self.fill(jobs, offsets));
        }
        // A mask may remove most entries, so counting them beforehand would say little.
        let flops = row_flops(a, b);
        build((a.nrows, b.ncols), RowSet::of(a), mask, &flops, || {
            let mut sums = Accumulator::new(self);
            let flops = &flops;
            move |row, sink: &mut Sink<_, I>| {
                if let Some(slot) = a.find(row) {
                    let at_most = flops(row).min(b.ncols);
                    sums.multiply(self, slot, at_most, |column, sum| sink.push(column, sum));
                }
            }
        })
    }

    #[allow(unsafe_code)]
    fn fill(&self, ranges: Vec<Range<usize>>, offsets: Vec<usize>) -> Matrix<T, I> {
        let Self { a, b, .. } = *self;
        let nnz = offsets[a.slots()];
        let (mut indices, mut values) = (memory::reserve(nnz), memory::reserve(nnz));
        let mut rest =
            (&mut indices.spare_capacity_mut()[..nnz], &mut values.spare_capacity_mut()[..nnz]);
        let jobs = ranges.into_iter().map(|slots| {
            let len = offsets[slots.end] - offsets[slots.start];
            (slots, carve(&mut rest.0, len), carve(&mut rest.1, len))
        });
        threads::share(jobs, &|jobs| {
            let mut sums = Accumulator::new(self);
            for (slots, mut indices, mut values) in jobs {
                for slot in slots {
                    let len = offsets[slot + 1] - offsets[slot];
                    sums.write(self, slot, carve(&mut indices, len), carve(&mut values, len));
                }
            }
        });
        assert!(rest.0.is_empty(), "the jobs cover the result");
        // SAFETY: the rows partition the first `nnz` places of both vectors, every job has run to its
        // end, and `write` returns only once it has initialised all of its row.
        unsafe {
            indices.set_len(nnz);
            values.set_len(nnz);
        }
        // SAFETY: `write` emits the columns that a row reaches in `b`, once each and ascending, and
        // the semiring has no say in which those are. A check would be one more pass over the result.
        let csr =
            unsafe { Csr::from_sorted_unchecked((a.slots(), b.ncols), offsets, indices, values) };
        Matrix::from_store(match a.ids {
            Some(ids) => Store::from_listed(a.nrows, ids.to_vec(), csr),
            None => csr.into(),
        })
    }
}

/// Cuts the slots of `a` into jobs of equal flops and finds the offsets of the result.
fn count<I: Index>(
    a: Rows<'_, (), I>,
    b: Rows<'_, (), I>,
    check_room: fn(u128) -> Result<()>,
) -> Result<(Vec<Range<usize>>, Vec<usize>)> {
    // A row is at least as long as the longest that goes into it. Even over the rows that
    // are weighed, that refuses at once most products that would take minutes to count.
    let at_least = std::cell::Cell::new(0);
    let ranges = parallel::split(a.slots(), &|slot| {
        let lengths = a.slot(slot).indices.iter().map(|k| b.range(k.index()).len());
        let (flops, longest) = lengths.fold((0, 0), |(sum, max), len| (sum + len, len.max(max)));
        at_least.set(at_least.get() + longest as u128);
        flops
    });
    check_room(at_least.get())?;

    let mut offsets = memory::filled(a.slots() + 1, 0);
    let mut rest = &mut offsets[1..];
    let jobs = ranges.iter().map(|slots| (slots.clone(), carve(&mut rest, slots.len())));
    threads::share(jobs, &|jobs| {
        // Marking a column with the slot that last reached it spares clearing the marks.
        let mut marks = memory::filled(b.ncols, I::max_value());
        for (slots, counts) in jobs {
            for (slot, count) in slots.zip(counts) {
                *count = count_row(a.slot(slot).indices, &b, &mut marks, I::from_usize(slot));
            }
        }
    });
    let mut total = 0;
    for offset in &mut offsets {
        total += *offset as u128;
        *offset = total as usize;
    }
    check_room(total)?;
    Ok((ranges, offsets))
}

#[inline]
fn count_row<I: Index>(inner: &[I], b: &Rows<'_, (), I>, marks: &mut [I], mark: I) -> usize {
    if let [k] = inner {
        return b.range(k.index()).len();
    }
    let mut count = 0;
    for k in inner {
        for column in b.row(k.index()).indices {
            count += usize::from(replace(&mut marks[column.index()], mark) != mark);
        }
    }
    count
}

/// The sparse accumulator. Between rows, every sum is zero and every bit is clear.
struct Accumulator<T, I> {
    sums: Vec<T>,
    present: Vec<u64>,
    /// Scratch: the columns of a sparse row, or the nonzero words of a denser one.
    list: Vec<I>,
}

impl<T: Element, I: Index> Accumulator<T, I> {
    fn new(product: &Product<'_, T, I>) -> Self {
        let words = product.b.ncols.div_ceil(WORD);
        Self {
            sums: memory::filled(product.b.ncols, product.zero.clone()),
            present: vec![0; words],
            list: vec![I::zero(); words + 1],
        }
    }

    /// Fills `indices` and `values`, which are exactly as long as the row.
    fn write(
        &mut self,
        product: &Product<'_, T, I>,
        slot: usize,
        indices: &mut [MaybeUninit<I>],
        values: &mut [MaybeUninit<T>],
    ) {
        let (len, mut written) = (indices.len(), 0);
        let values = &mut values[..len];
        match product.a.slot(slot).indices {
            _ if len == 0 => {}
            [k] => {
                indices.write_copy_of_slice(product.b.row(k.index()).indices);
                product.terms.scale(slot, values);
            }
            _ => {
                self.multiply(product, slot, len, |column, sum| {
                    indices[written].write(column);
                    values[written].write(sum);
                    written += 1;
                });
                assert_eq!(written, len, "a row is as long as it was counted");
            }
        }
    }

    /// Emits a row, which has `at_most` entries, in ascending order.
    #[inline(always)]
    fn multiply(
        &mut self,
        Product { a, b, zero, terms }: &Product<'_, T, I>,
        slot: usize,
        at_most: usize,
        mut emit: impl FnMut(I, T),
    ) {
        // Finding the span takes a pass, which neither a very short row nor a crowded one repays.
        let worth_narrowing = (SHORT_ROW..self.present.len()).contains(&at_most);
        let words =
            if worth_narrowing { span(a.slot(slot).indices, b) } else { 0..self.present.len() };
        let (sums, present, list) = (&mut self.sums[..], &mut self.present[..], &mut self.list[..]);
        let zero = zero.clone();
        if words.len() > at_most * WORDS_PER_SORTED_ENTRY {
            let len = terms.scatter(slot, sums, present, Some(list));
            list[..len].sort_unstable();
            for &column in &list[..len] {
                present[column.index() / WORD] = 0;
                emit(column, replace(&mut sums[column.index()], zero.clone()));
            }
        } else {
            terms.scatter(slot, sums, present, None);
            let mut len = 0;
            for (word, bits) in words.clone().zip(&present[words]) {
                list[len] = I::from_usize_unchecked(word);
                len += usize::from(*bits != 0);
            }
            for word in list[..len].iter().map(|word| word.index()) {
                for column in bits::ones(take(&mut present[word])).map(|bit| word * WORD + bit) {
                    emit(I::from_usize_unchecked(column), replace(&mut sums[column], zero.clone()));
                }
            }
        }
    }
}

/// The words of the bitmap that a row of the product can touch.
#[inline]
fn span<B, I: Index>(inner: &[I], b: &Rows<'_, B, I>) -> Range<usize> {
    let (mut start, mut end) = (usize::MAX, 0);
    for columns in inner.iter().map(|k| b.row(k.index()).indices) {
        if let (Some(first), Some(last)) = (columns.first(), columns.last()) {
            start = start.min(first.index() / WORD);
            end = end.max(last.index() / WORD + 1);
        }
    }
    start.min(end)..end
}

/// Adds up the row `a·B`, telling `note` each term's column and whether an earlier term had it.
#[inline(always)]
fn scatter<A, B, I: Index, S: Semiring<A, B>>(
    a: &Row<'_, A, I>,
    b: &Rows<'_, B, I>,
    semiring: &S,
    sums: &mut [S::Output],
    present: &mut [u64],
    mut note: impl FnMut(I, bool),
) {
    let first_wins = first_term_wins(semiring);
    for (k, x) in a.iter() {
        for (column, y) in b.row(k.index()).iter() {
            let seen = bits::insert(present, column.index());
            if !(first_wins && seen) {
                semiring.add(&mut sums[column.index()], semiring.mul(x, y));
            }
            note(column, seen);
        }
    }
}
