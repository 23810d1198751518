//! A few extreme eigenpairs of a large symmetric operator.
//!
//! Chebyshev-filtered subspace iteration, after Zhou and Saad: a polynomial in the operator damps
//! the unwanted end of the spectrum, and the small projected problem is solved densely. Being a block
//! method, it finds repeated eigenvalues, which grids and Kronecker graphs are full of.

use rand::Rng;
use semigraph_sparse::Csr;
use semigraph_sparse::internal::threads;

use crate::dense::Dense;
use crate::linalg::{for_each_row, product};
use crate::{Monitor, Result, random};

/// Vectors carried beyond the wanted ones, to keep those clear of the damped interval.
const GUARD: usize = 4;
/// These bound the time where the gap is tiny. The result then says that it did not converge.
const MOST_ROUNDS: usize = 100;
const MOST_DEGREE: f64 = 200.0;

impl Dense {
    /// A X, for these vectors X and a matrix A of ones.
    pub(crate) fn premultiplied(&self, a: &Csr<()>) -> Self {
        let mut values = vec![0.0; self.values.len()];
        for_each_row(&mut values, self.columns, |row, sums| {
            for &column in a.row_indices(row) {
                sums.iter_mut().zip(self.row(column)).for_each(|(sum, term)| *sum += term);
            }
        });
        Self { values, ..*self }
    }
}

/// Multiplies each column of a block by a symmetric matrix.
type Operator<'a> = &'a dyn Fn(&Dense) -> Dense;

/// The lowest eigenvalues, ascending, with their vectors in the first columns of a block.
pub(crate) struct Eigenpairs {
    pub(crate) values: Vec<f64>,
    pub(crate) vectors: Dense,
    pub(crate) converged: bool,
}

/// The `count` lowest eigenpairs, from 1 to `size`, of an operator with no eigenvalue above
/// 0. Residuals end below `tolerance` times the last of those eigenvalues.
pub(crate) fn lowest(
    operator: Operator<'_>,
    size: usize,
    count: usize,
    tolerance: f64,
    monitor: &Monitor,
) -> Result<Eigenpairs> {
    let width = if size <= 32 { size } else { size.min(count + GUARD.max(count / 2)) };
    let mut rng = random::stream(0, 0);
    let mut block = Dense::from_fn(size, width, |_, _| rng.random_range(-1.0..1.0));
    for round in 0.. {
        // Rayleigh and Ritz: the best approximations that the span of the block holds.
        let basis = block.transposed().orthonormal_rows().transposed();
        let image = operator(&basis);
        let (values, rotation) = product(basis.view().t(), image.view()).symmetric_eigen()?;
        block = product(basis.view(), rotation.view().t());
        let image = product(image.view(), rotation.view().t());

        let mut squares = vec![0.0; count];
        for row in 0..size {
            for (pair, square) in squares.iter_mut().enumerate() {
                *square += (image[(row, pair)] - values[pair] * block[(row, pair)]).powi(2);
            }
        }
        let goal = tolerance * values[count - 1].abs() + 1e-11 * -values[0];
        let converged = width == size || squares.iter().all(|square| square.sqrt() <= goal);
        if converged || round == MOST_ROUNDS {
            return Ok(Eigenpairs { values: values[..count].to_vec(), vectors: block, converged });
        }
        block = filter(operator, block, &values, monitor)?;
    }
    unreachable!("the last round returns")
}

/// Applies the Chebyshev polynomial that is small from the last of the Ritz `values` to 0, and grows
/// below.
fn filter(operator: Operator, block: Dense, values: &[f64], monitor: &Monitor) -> Result<Dense> {
    let lowest = values[0];
    let radius = (-values[values.len() - 1] / 2.0).max(1e-4 * -lowest);
    let centre = -radius;
    // Growth by more than e¹⁴ would drown the other vectors in the lowest.
    let degree =
        (14.0 / ((centre - lowest) / radius).max(1.0).acosh()).clamp(1.0, MOST_DEGREE) as usize;
    let (mut previous, mut current) = (vec![0.0; block.values.len()], block);
    for step in 0..degree {
        monitor.poll()?;
        let (mut next, factor) = (operator(&current), if step == 0 { 1.0 } else { 2.0 } / radius);
        threads::update(&mut next.values, 1 << 14, |at, next| {
            *next = factor * (*next - centre * current.values[at]) - previous[at];
        });
        previous = std::mem::replace(&mut current, next).values;
    }
    Ok(current)
}
