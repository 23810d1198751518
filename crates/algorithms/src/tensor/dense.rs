//! The dense steps of alternating least squares.
//!
//! Threads take fixed bands of rows, so their number never changes the order of a sum.

use semigraph_sparse::internal::threads;

use super::Factor;
use crate::dense::Dense;
use crate::linalg::{for_each_row, multiply_into, product, view};
use crate::{Error, Result};

const BAND_ROWS: usize = 2048;

impl Factor {
    /// Fᵀ F
    pub(super) fn gram(&self) -> Dense {
        let rank = self.matrix.columns;
        let of_band = |band| product(view(band, rank).t(), view(band, rank));
        let parts = threads::map(self.matrix.values.chunks(BAND_ROWS * rank), of_band);
        let mut gram = Dense::zeros(rank, rank);
        parts.iter().for_each(|part| gram.add(0, &part.values, 1.0));
        gram
    }

    /// F ← F S. Returns the inner product of the old matrix and the new.
    pub(super) fn multiply(&mut self, small: &Dense) -> f64 {
        let rank = self.matrix.columns;
        let of_band = |old: &mut Vec<f64>, band: &mut [f64]| {
            band.clone_into(old);
            multiply_into(band, view(old, rank), small.view());
            old.iter().zip(band).map(|(old, new)| old * *new).sum::<f64>()
        };
        let bands = self.matrix.values.chunks_mut(BAND_ROWS * rank);
        threads::map_with(bands, Vec::new, of_band).iter().sum()
    }

    pub(super) fn scale_columns(&mut self, scales: &[f64]) {
        for_each_row(&mut self.matrix.values, self.matrix.columns, |_, row| {
            row.iter_mut().zip(scales).for_each(|(value, scale)| *value *= scale);
        });
    }
}

/// The entrywise product.
pub(super) fn hadamard(a: &Dense, b: &Dense) -> Dense {
    Dense { values: a.values.iter().zip(&b.values).map(|(a, b)| a * b).collect(), ..*a }
}

/// The pseudoinverse of a positive semidefinite matrix. Eigenvalues that are lost in rounding count
/// as zero, so a singular system gets its shortest solution.
pub(super) fn pseudoinverse(matrix: &Dense) -> Result<Dense> {
    let (values, vectors) = matrix.symmetric_eigen().map_err(|_| Error::Overflow("a factor"))?;
    let size = values.len();
    let floor = 16.0 * f64::EPSILON * size as f64 * values[size - 1];
    let divided = Dense::from_fn(size, size, |pair, at| {
        if values[pair] > floor { vectors[(pair, at)] / values[pair] } else { 0.0 }
    });
    Ok(product(divided.view().t(), vectors.view()))
}
