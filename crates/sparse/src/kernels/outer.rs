//! The hypersparse product: a heap merges the outer products of `A`'s columns with `B`'s rows.
//!
//! Buluç and Gilbert, Algorithm 14.1 of Kepner and Gilbert's book. It takes O(flops × log) time
//! whatever the shapes, and needs `A` only by columns. Threads take bands of rows of equal flops.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::ops::Range;
use std::sync::atomic::AtomicUsize;

use super::build::{Band, join};
use super::{extend_sum, start_sum};
use crate::semiring::{Element, Semiring};
use crate::storage::{Row, Rows};
use crate::{Index, Matrix, MatrixMask, Result, memory, parallel, sorted, threads};

/// A column of `A` and the row of `B` that it multiplies.
type Pair<'a, A, B, I> = (Row<'a, A, I>, Row<'a, B, I>);

fn pairs<'a, A, B, I: Index>(
    columns: Rows<'a, A, I>,
    b: Rows<'a, B, I>,
) -> impl Iterator<Item = Pair<'a, A, B, I>> {
    columns.occupied().map(move |(k, column)| (column, b.row(k))).filter(|(_, row)| row.len() > 0)
}

pub(super) fn flops<A, B, I: Index>(columns: Rows<'_, A, I>, b: Rows<'_, B, I>) -> usize {
    pairs(columns, b)
        .map(|(column, row)| column.len().saturating_mul(row.len()))
        .fold(0, usize::saturating_add)
}

/// Beside the heap a dynamic call costs little, so all semirings of one type share this code.
pub(super) fn multiply<A: Element, B: Element, C: Element, I: Index>(
    columns: Rows<'_, A, I>,
    b: Rows<'_, B, I>,
    semiring: &dyn Semiring<A, B, Output = C>,
    mask: Option<MatrixMask<'_, I>>,
) -> Result<Matrix<C, I>> {
    let pairs: Vec<_> = pairs(columns, b).collect();
    if mask.is_none() {
        let largest =
            pairs.iter().map(|(column, row)| column.len() as u128 * row.len() as u128).max();
        memory::check_entries::<C, I>(largest.unwrap_or(0))?;
    }
    let ranges = bands(&pairs, columns.ncols, flops(columns, b));
    let total = AtomicUsize::new(0);
    let bands =
        threads::try_map(&ranges, |rows| merge(&pairs, rows, semiring, mask.as_ref(), &total))?;
    Ok(join((columns.ncols, b.ncols), bands))
}

/// Cuts the rows at quantiles of an even sample of the flops.
fn bands<A, B, I: Index>(
    pairs: &[Pair<'_, A, B, I>],
    nrows: usize,
    flops: usize,
) -> Vec<Range<usize>> {
    const SAMPLES_PER_BAND: usize = 16;
    let count = parallel::job_count(flops);
    let mut cuts = Vec::new();
    if count > 1 {
        let (stride, mut pending) = (flops / (count * SAMPLES_PER_BAND), 0);
        for (column, row) in pairs {
            for i in column.indices {
                pending += row.len();
                cuts.extend(std::iter::repeat_n(i.index(), pending / stride));
                pending %= stride;
            }
        }
        cuts.sort_unstable();
    }
    let starts = || cuts.iter().copied().step_by(SAMPLES_PER_BAND).skip(1);
    [0].into_iter()
        .chain(starts())
        .zip(starts().chain([nrows]))
        .map(|(start, end)| start..end)
        .collect()
}

fn merge<A, B, C: Element, I: Index>(
    pairs: &[Pair<'_, A, B, I>],
    rows: &Range<usize>,
    semiring: &dyn Semiring<A, B, Output = C>,
    mask: Option<&MatrixMask<'_, I>>,
    total: &AtomicUsize,
) -> Result<Band<C, I>> {
    // Entry (p, q) of the kth outer product, ordered by its place in the result and then by k.
    let entry = |k: usize, p: usize, q: usize| {
        let (column, row) = &pairs[k];
        let i = column.indices.get(p).filter(|i| i.index() < rows.end)?;
        Some(Reverse((*i, row.indices[q], k, p, q)))
    };
    let first = |k: usize| entry(k, sorted::within(pairs[k].0.indices, rows).start, 0);
    let mut heap: BinaryHeap<_> = (0..pairs.len()).filter_map(first).collect();
    let (mut band, mut previous) = (Band::new(), None::<(I, I)>);
    while let Some(mut top) = heap.peek_mut() {
        let Reverse((i, j, k, p, q)) = *top;
        let (column, row) = &pairs[k];
        if let Some((finished, _)) = previous.filter(|place| place.0 != i) {
            band.end_row(finished.index(), mask, total)?;
        }
        let term = semiring.mul(&column.values[p], &row.values[q]);
        match band.sink.values.last_mut() {
            Some(sum) if previous == Some((i, j)) => extend_sum(semiring, sum, term),
            _ => band.sink.push(j, start_sum(semiring, term)),
        }
        previous = Some((i, j));
        match if q + 1 < row.len() { entry(k, p, q + 1) } else { entry(k, p + 1, 0) } {
            Some(next) => *top = next,
            None => drop(PeekMut::pop(top)),
        }
    }
    if let Some((last, _)) = previous {
        band.end_row(last.index(), mask, total)?;
    }
    Ok(band)
}
