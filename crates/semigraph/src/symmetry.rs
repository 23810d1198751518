//! Comparing a matrix with its transpose, and joining the two.

use std::ops::Range;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::threads;

const ROWS_PER_TASK: usize = 1024;

/// The first entry, as row and column, that passes `test` with the value of its mirror image.
pub(crate) fn find_entry<T: Sync>(
    matrix: &Csr<T>,
    test: impl Fn(&T, Option<&T>) -> bool + Sync,
) -> Option<(u32, u32)> {
    let in_row = |row: u32| {
        let entries = matrix.row_indices(row as usize).iter().zip(matrix.row_values(row as usize));
        entries.filter(|&(&column, _)| column != row).find_map(|(&column, value)| {
            let back = matrix.row_indices(column as usize).binary_search(&row).ok();
            let back = back.map(|at| &matrix.row_values(column as usize)[at]);
            test(value, back).then_some((row, column))
        })
    };
    // A find ends the search as a failure would, and of several the first is told.
    let search =
        |mut rows: Range<usize>| rows.find_map(|row| in_row(row as u32)).map_or(Ok(()), Err);
    threads::try_map(threads::ranges(matrix.nrows(), ROWS_PER_TASK), search).err()
}

/// The union of a matrix and its transpose. Off the diagonal, `merge` joins what both have.
pub(crate) fn symmetrize<T: Copy + Default + Send + Sync>(
    matrix: Csr<T>,
    merge: impl Fn(T, T) -> T + Sync,
) -> Csr<T> {
    let (n, transposed) = (matrix.nrows(), matrix.transpose());
    let union = Union { halves: [&matrix, &transposed], merge };

    let mut offsets = vec![0; n + 1];
    threads::update(&mut offsets[1..], ROWS_PER_TASK, |row, length| {
        union.visit_row(row, |_, _| *length += 1)
    });
    for row in 0..n {
        offsets[row + 1] += offsets[row];
    }
    let (mut indices, mut values) = (vec![0; offsets[n]], vec![T::default(); offsets[n]]);
    let (mut indices_left, mut values_left) = (&mut indices[..], &mut values[..]);
    let task = |first: usize| {
        let rows = first..n.min(first + ROWS_PER_TASK);
        let entries = ..offsets[rows.end] - offsets[first];
        Some((rows, indices_left.split_off_mut(entries)?, values_left.split_off_mut(entries)?))
    };
    let tasks: Vec<_> = (0..n).step_by(ROWS_PER_TASK).filter_map(task).collect();
    threads::for_each(tasks, |(rows, indices, values)| {
        let mut at = 0;
        for row in rows {
            union.visit_row(row, |column, value| {
                (indices[at], values[at]) = (column, value);
                at += 1;
            });
        }
    });
    Csr::new((n, n), offsets, indices, values).expect("merged sorted rows are sorted")
}

struct Union<'a, T, M> {
    halves: [&'a Csr<T>; 2],
    merge: M,
}

impl<T: Copy, M: Fn(T, T) -> T> Union<'_, T, M> {
    fn visit_row(&self, row: usize, mut visit: impl FnMut(u32, T)) {
        let [left, right] = self.halves.map(|half| half.row_indices(row));
        let [left_values, right_values] = self.halves.map(|half| half.row_values(row));
        let (mut i, mut j) = (0, 0);
        while i < left.len() && j < right.len() {
            let (a, b) = (left[i], right[j]);
            let value = match a == b && a as usize != row {
                true => (self.merge)(left_values[i], right_values[j]),
                false if a <= b => left_values[i],
                false => right_values[j],
            };
            visit(a.min(b), value);
            (i, j) = (i + usize::from(a <= b), j + usize::from(b <= a));
        }
        (i..left.len()).for_each(|i| visit(left[i], left_values[i]));
        (j..right.len()).for_each(|j| visit(right[j], right_values[j]));
    }
}
