//! Turning rows into columns.

use super::{Rows, Store};
use crate::parallel::{self, carve};
use crate::semiring::Element;
use crate::{Csr, Index, memory, sort, sorted, threads};

/// A counting sort. Each thread fills a band of columns, so that none writes where another does.
pub(super) fn by_counting<T: Element, I: Index>(rows: Rows<'_, T, I>) -> Csr<T, I> {
    let shape = (rows.ncols, rows.nrows);
    // Entry j + 1 holds where column j starts, and has moved to its end once the column is full.
    let mut offsets = memory::filled(rows.ncols + 1, 0);
    let Some(filler) = rows.values.first() else {
        return Csr::from_sorted(shape, offsets, Vec::new(), Vec::new());
    };
    rows.indices.iter().for_each(|column| offsets[column.index() + 1] += 1);
    offsets.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));

    let mut indices = memory::filled(rows.nnz(), I::zero());
    let mut values = memory::filled(rows.nnz(), filler.clone());
    // Every band looks into every row, which pays only while it finds something in most.
    let bands = parallel::job_count(rows.nnz())
        .min(rayon::current_num_threads())
        .min(rows.nnz().div_ceil(rows.slots()));
    let mut rest = (&mut offsets[1..], &mut indices[..], &mut values[..]);
    let (mut jobs, mut first, mut base) = (Vec::new(), 0, 0);
    for band in 1..=bands {
        let goal = if band == bands { usize::MAX } else { rows.nnz() / bands * band };
        let width = rest.0.partition_point(|&start| start < goal);
        let len = rest.0.get(width).unwrap_or(&rows.nnz()) - base;
        let room = (carve(&mut rest.0, width), carve(&mut rest.1, len), carve(&mut rest.2, len));
        jobs.push((first..first + width, base, room));
        (first, base) = (first + width, base + len);
    }
    threads::share(jobs, &|jobs| {
        for (columns, base, (next, indices, values)) in jobs {
            for (id, row) in rows.occupied() {
                for (column, value) in row.slice(sorted::within(row.indices, &columns)).iter() {
                    let next = &mut next[column.index() - columns.start];
                    indices[*next - base] = I::from_usize(id);
                    values[*next - base] = value.clone();
                    *next += 1;
                }
            }
        }
    });
    Csr::from_sorted(shape, offsets, indices, values)
}

/// A comparison sort, whose cost does not depend on the shape.
pub(super) fn by_sorting<T: Element, I: Index>(rows: Rows<'_, T, I>) -> Store<T, I> {
    let mut entries: Vec<_> = rows.iter().map(|(i, j, value)| (j, i, value)).collect();
    sort::by_key(&mut entries, |entry| entry.0 as u64);
    let (mut ids, mut offsets) = (Vec::new(), vec![0]);
    for column in entries.chunk_by(|a, b| a.0 == b.0) {
        offsets.push(offsets[ids.len()] + column.len());
        ids.push(I::from_usize(column[0].0));
    }
    let (indices, values) =
        entries.iter().map(|&(_, i, value)| (I::from_usize(i), value.clone())).unzip();
    let csr = Csr::from_sorted((ids.len(), rows.nrows), offsets, indices, values);
    Store::from_listed(rows.ncols, ids, csr)
}
