//! Who sends how much to whom.

/// The same number of values for each item, kept adjacent.
#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub(crate) columns: usize,
    pub(crate) values: Vec<f64>,
}

impl Table {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        Self { columns, values: vec![0.0; rows * columns] }
    }

    pub(crate) fn column(values: Vec<f64>) -> Self {
        Self { columns: 1, values }
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[f64] {
        &self.values[row as usize * self.columns..][..self.columns]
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

/// Vertex s sends `sources[s] × targets[t]` to each other vertex t that it reaches.
///
/// These two weights express subsets, samples, populations and percolation states, and they stand
/// for the vertices that a reduction of the graph has taken away.
#[derive(Debug, Clone)]
pub(crate) struct Traffic {
    /// Each column gives a column of results.
    pub(crate) sources: Table,
    pub(crate) targets: Vec<f64>,
}

impl Traffic {
    /// Whether each pair sends as much one way as the other.
    pub(crate) fn is_symmetric(&self) -> bool {
        let pairs = || self.sources.values.iter().zip(&self.targets);
        let ratio = pairs()
            .find(|(_, target)| **target > 0.0)
            .map_or(0.0, |(source, target)| source / target);
        let in_ratio = |(&source, &target): (&f64, &f64)| {
            source == ratio * target && (source == 0.0) == (target == 0.0)
        };
        self.sources.columns == 1 && pairs().all(in_ratio)
    }

    pub(crate) fn sends(&self, vertex: u32) -> bool {
        self.sources.row(vertex).iter().any(|&weight| weight > 0.0)
    }
}
