//! The dense matrix of vertex weights, eigenvectors, tensor factors and all-pairs distances.

use std::ops::{Index, IndexMut};

/// A matrix of floats, stored row by row.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dense {
    pub(crate) columns: usize,
    pub(crate) values: Vec<f64>,
}

impl Dense {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        Self { columns, values: vec![0.0; rows * columns] }
    }

    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut values = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|row| values.extend((0..columns).map(|column| entry(row, column))));
        Self { columns, values }
    }

    pub(crate) fn column(values: Vec<f64>) -> Self {
        Self { columns: 1, values }
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[f64] {
        &self.values[row as usize * self.columns..][..self.columns]
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.values.chunks_exact_mut(self.columns)
    }

    /// Adds `factor` times `terms` to a row.
    #[inline]
    pub(crate) fn add(&mut self, row: u32, terms: &[f64], factor: f64) {
        // One column is the rule, and setting up a vector loop would cost more than its work.
        if let [term] = terms {
            self.values[row as usize * self.columns] += factor * term;
            return;
        }
        for (total, term) in self.values[row as usize * self.columns..].iter_mut().zip(terms) {
            *total += factor * term;
        }
    }

    /// For each row, the sum of the other rows of its group. Nothing is subtracted, so a tiny value
    /// survives beside a huge one.
    pub(crate) fn sums_of_others(&self, group: &[u32], groups: usize) -> Self {
        let mut others = Self::zeros(group.len(), self.columns);
        let mut sweep = |rows: &mut dyn Iterator<Item = u32>| {
            let mut so_far = Self::zeros(groups, self.columns);
            for row in rows {
                others.add(row, so_far.row(group[row as usize]), 1.0);
                so_far.add(group[row as usize], self.row(row), 1.0);
            }
        };
        sweep(&mut (0..group.len() as u32));
        sweep(&mut (0..group.len() as u32).rev());
        others
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.values[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.values[row * self.columns + column]
    }
}
