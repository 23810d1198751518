//! `u·A` by scattering the rows of `A` that `u` names.

use super::build::Sink;
use super::{extend_sum, first_term_wins, start_sum};
use crate::bits::{self, WORD};
use crate::semiring::{Element, Semiring};
use crate::storage::{Row, Rows};
use crate::{Index, Result, Vector, VectorMask, memory, parallel, sorted, threads};

/// Sorting a term costs about as much as passing over this many bytes of a bitmap vector.
const BYTES_PER_SORTED_TERM: usize = 128;

/// A thread searches every row for its band of columns, which pays if it finds this many entries.
const ENTRIES_PER_BAND: usize = 16;

/// Visits each entry of `u` with its row, ascending. The work follows the shorter of the two lists.
#[inline(always)]
fn for_each_row<U: Element, A, I: Index>(
    u: &Vector<U, I>,
    rows: Rows<'_, A, I>,
    mut visit: impl FnMut(&U, Row<'_, A, I>),
) {
    if rows.slots() < u.nnz() {
        rows.occupied().for_each(|(k, row)| {
            u.get(k).into_iter().for_each(|x| visit(x, row.slice(0..row.len())))
        });
    } else {
        for (k, x) in u.iter() {
            visit(x, rows.row(k));
        }
    }
}

#[inline]
pub(super) fn flops<U: Element, A, I: Index>(u: &Vector<U, I>, rows: Rows<'_, A, I>) -> usize {
    if u.nnz() == u.size() {
        return rows.nnz();
    }
    let mut flops = 0;
    for_each_row(u, rows, |_, row| flops += row.len());
    flops
}

pub(super) fn multiply<U: Element, A: Element, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    rows: Rows<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
    flops: usize,
) -> Result<Vector<S::Output, I>> {
    // The bits are passed over four times: to clear, mask, count and list them.
    let bytes = (rows.ncols / 8).saturating_mul(4 + 8 * size_of::<S::Output>());
    if flops < bytes / BYTES_PER_SORTED_TERM {
        Ok(by_sorting(u, rows, semiring, mask, flops))
    } else {
        into_bitmap(u, rows, semiring, mask, flops)
    }
}

/// A small step, which touches nothing as long as the vector.
fn by_sorting<U: Element, A, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    rows: Rows<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
    flops: usize,
) -> Vector<S::Output, I> {
    let mut terms = Vec::with_capacity(flops);
    for_each_row(u, rows, |x, row| {
        for (column, y) in row.iter() {
            if mask.as_ref().is_none_or(|mask| mask.allows(column.index())) {
                terms.push((column, semiring.mul(x, y)));
            }
        }
    });
    let mut sums = Sink::new();
    sums.push_unsorted(&mut terms, &|term| start_sum(semiring, term), &|sum, term| {
        extend_sum(semiring, sum, term)
    });
    Vector::from_sink(rows.ncols, sums)
}

/// Each thread owns a band of columns, so no sum is shared and each keeps its order.
fn into_bitmap<U: Element, A: Element, I: Index, S: Semiring<U, A>>(
    u: &Vector<U, I>,
    rows: Rows<'_, A, I>,
    semiring: &S,
    mask: Option<VectorMask<'_, I>>,
    flops: usize,
) -> Result<Vector<S::Output, I>> {
    let len = rows.ncols;
    let mut sums = memory::try_filled(len, semiring.zero())?;
    let mut present = vec![0; len.div_ceil(WORD)];
    let allowed = mask.map(|mask| mask.words());
    let bands = match parallel::job_count(flops).min(flops / u.nnz().max(1) / ENTRIES_PER_BAND) {
        0 | 1 => 1,
        bands => bands.min(rayon::current_num_threads()),
    };
    let words = present.len().div_ceil(bands).max(1);
    let jobs = present.chunks_mut(words).zip(sums.chunks_mut(words * WORD)).enumerate();
    threads::share(jobs, &|jobs| {
        let first_wins = first_term_wins(semiring);
        // A term without a value is cheaper to record, and mask out below, than to test.
        let tested = allowed.as_ref().filter(|_| size_of::<S::Output>() > 0);
        for (band, (present, sums)) in jobs {
            let columns = band * words * WORD..band * words * WORD + sums.len();
            for_each_row(u, rows, |x, row| {
                let row =
                    if bands > 1 { row.slice(sorted::within(row.indices, &columns)) } else { row };
                for (column, y) in row.iter() {
                    if tested.is_none_or(|allowed| allowed.contains(column.index())) {
                        let at = column.index() - columns.start;
                        if !(bits::insert(present, at) && first_wins) {
                            semiring.add(&mut sums[at], semiring.mul(x, y));
                        }
                    }
                }
            });
        }
    });
    if let Some(allowed) = allowed {
        allowed.restrict(&mut present);
    }
    Ok(Vector::from_bitmap(present, sums))
}
