//! The factors that alternating least squares starts from.

use rand::Rng;
use semigraph_sparse::internal::{memory, threads};

use super::sparse::Entry;
use super::{Factor, Tensor};
use crate::{Error, Monitor, Result, random};
use crate::{dense::Dense, eigen::lowest, linalg::for_each_row};

/// A start need not be exact.
const TOLERANCE: f64 = 1e-2;
/// About how many times the size of its result the eigensolver holds at once.
const WORKING_COPIES: usize = 12;
/// The vectors that one pass over the tensor multiplies: a cache line of them.
const STRIP: usize = 8;

/// Where [`decompose`](super::decompose) starts. The factor of mode 2 is solved for first, so it
/// needs no start.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// The leading eigenvectors of X₍ₙ₎ X₍ₙ₎ᵀ. If a mode has too few, the rest are random.
    #[default]
    Eigenvectors,
    /// Uniform numbers from −1 to 1. This ends in a local optimum more often, so try several seeds.
    Random,
    /// These factors of modes 0 and 1.
    Given([Factor; 2]),
}

impl Start {
    /// The first factor of mode 0 or 1, for a tensor that `scale` brings to norm 1.
    pub(super) fn factor(
        &self,
        tensor: &Tensor,
        scale: f64,
        mode: usize,
        rank: usize,
        rng: &mut random::Generator,
        monitor: &Monitor,
    ) -> Result<Factor> {
        if let Self::Given(factors) = self {
            tensor.check_factor(mode, &factors[mode], rank)?;
            return Ok(factors[mode].clone());
        }
        let mut factor = Factor::zeros(tensor.shape()[mode], rank)?;
        factor.matrix.values.fill_with(|| draw(rng));
        if *self == Self::Eigenvectors {
            put_eigenvectors(&mut factor, tensor, scale, mode, monitor)?;
        }
        Ok(factor)
    }
}

/// Overwrites the first columns. Indices without entries, which may be most, are left out of the
/// eigenproblem and get zeros.
fn put_eigenvectors(
    factor: &mut Factor,
    tensor: &Tensor,
    scale: f64,
    mode: usize,
    monitor: &Monitor,
) -> Result<()> {
    let is_used = || tensor.unfoldings[mode].slices().map(|slice| !slice.is_empty());
    let mut size = 0;
    let number = |is_used| {
        size += usize::from(is_used);
        size.saturating_sub(1) as u32
    };
    let rows: Vec<u32> = is_used().map(number).collect();
    let count = factor.rank().min(size);
    let room = memory::check::<f64>(size as u128 * (WORKING_COPIES * count) as u128);
    room.map_err(|_| Error::OutOfMemory("the start from eigenvectors"))?;

    let operator = |x: &Dense| apply(tensor, scale, mode, &rows, x);
    let vectors = lowest(&operator, size, count, TOLERANCE, monitor)?.vectors;
    let places = is_used().zip(&rows);
    for (values, (is_used, &row)) in factor.matrix.rows_mut().zip(places) {
        values[..count].fill(0.0);
        if is_used {
            values[..count].copy_from_slice(&vectors.row(row)[..count]);
        }
    }
    Ok(())
}

/// An entry of a random column. Columns of one sign would be nearly parallel, and slow to part.
pub(super) fn draw(rng: &mut random::Generator) -> f64 {
    rng.random_range(-1.0..1.0)
}

/// −X₍ₙ₎ X₍ₙ₎ᵀ x, whose lowest eigenvalues are the wanted ones. `rows` has the row of x for each
/// index of the mode.
///
/// Each fibre f along the mode adds −f (fᵀ x). Taking them one at a time spares X₍ₙ₎ᵀ x, which can
/// have a row for every entry.
fn apply(tensor: &Tensor, scale: f64, mode: usize, rows: &[u32], x: &Dense) -> Dense {
    let multiply_strip = |first: usize| {
        let strip = |row: &[f64]| std::array::from_fn(|at| *row.get(first + at).unwrap_or(&0.0));
        let x: Vec<[f64; STRIP]> = x.values.chunks_exact(x.columns).map(strip).collect();
        let mut y = vec![[0.0; STRIP]; x.len()];
        let add = |sums: &mut [f64; STRIP], weight: f64, terms: &[f64; STRIP]| {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        };
        for slice in tensor.unfoldings[(mode + 1) % 3].slices() {
            for fibre in slice.chunk_by(|a, b| a.others[0] == b.others[0]) {
                let row = |entry: &Entry| rows[entry.others[1] as usize] as usize;
                let entries = || fibre.iter().map(|entry| (row(entry), scale * entry.value));
                let mut inner = [0.0; STRIP];
                entries().for_each(|(index, value)| add(&mut inner, value, &x[index]));
                entries().for_each(|(index, value)| add(&mut y[index], -value, &inner));
            }
        }
        y
    };
    let strips = threads::map((0..x.columns).step_by(STRIP), multiply_strip);
    let mut values = vec![0.0; x.values.len()];
    for_each_row(&mut values, x.columns, |index, row| {
        for (part, strip) in row.chunks_mut(STRIP).zip(&strips) {
            part.copy_from_slice(&strip[index][..part.len()]);
        }
    });
    Dense { columns: x.columns, values }
}
