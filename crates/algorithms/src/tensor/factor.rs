//! The dense, tall and thin matrices that a tensor is decomposed into.

use semigraph_sparse::Vector;
use semigraph_sparse::internal::sort;

use crate::dense::Dense;
use crate::{Error, Result};

/// A dense matrix with a row for each index of a mode and a column for each component.
#[derive(Debug, Clone, PartialEq)]
pub struct Factor {
    pub(super) matrix: Dense,
}

impl Factor {
    /// A matrix of `rank` columns from its values, row by row.
    ///
    /// # Errors
    /// If `rank` is 0, the last row is incomplete, or a value is not finite.
    pub fn new(rank: usize, values: Vec<f64>) -> Result<Self> {
        if rank == 0 || !values.len().is_multiple_of(rank) {
            let count = values.len();
            return Err(Error::Tensor(format!("{count} values do not make rows of {rank}")));
        }
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            let (row, value) = (at / rank, values[at]);
            return Err(Error::Tensor(format!("row {row} of a factor holds {value}")));
        }
        Ok(Self { matrix: Dense { columns: rank, values } })
    }

    pub(super) fn zeros(rows: usize, rank: usize) -> Result<Self> {
        let values = Vector::<f64, u64>::full(rows.saturating_mul(rank), 0.0)?.into_dense(0.0)?;
        Ok(Self { matrix: Dense { columns: rank, values } })
    }

    /// The number of columns.
    pub fn rank(&self) -> usize {
        self.matrix.columns
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.matrix.values.chunks_exact(self.matrix.columns)
    }

    /// The row of an index.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, index: u32) -> &[f64] {
        self.matrix.row(index)
    }

    /// The column of a component.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn column(&self, component: usize) -> impl ExactSizeIterator<Item = f64> {
        assert!(component < self.rank(), "no column {component} among {}", self.rank());
        self.rows().map(move |row| row[component])
    }

    /// The `count` highest entries of a column with their rows, highest first.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn leaders(&self, component: usize, count: usize) -> Vec<(u32, f64)> {
        let column: Vec<f64> = self.column(component).collect();
        let rows = sort::least(column.len(), count, &|row| !sort::float_key(column[row]));
        rows.into_iter().map(|row| (row as u32, column[row])).collect()
    }

    /// All values, row by row.
    pub fn values(&self) -> &[f64] {
        &self.matrix.values
    }
}
