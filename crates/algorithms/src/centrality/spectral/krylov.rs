//! The dominant eigenvector of a matrix without negative entries, from its products with vectors.
//!
//! The power method swings for ever on a bipartite graph, and needs a step for each unit of 1 / gap.
//! The best vector in the span of its iterates does neither: that of Lanczos for a symmetric matrix,
//! and of Arnoldi for any other (Golub and Van Loan, *Matrix Computations*, 10.1 and 10.5).

use crate::Result;
use crate::dense::Dense;
use crate::linalg::{dot, largest, subtract};

/// Multiplies a vector by the matrix. It is for this to fail once there have been too many products.
pub(super) type Operator<'a> = &'a dyn Fn(&[f64]) -> Result<Vec<f64>>;

/// The residual that is aimed for, and the one that rounding in the sums of a hub may leave, as
/// fractions of the eigenvalue.
const GOAL: f64 = 1e-12;
const TOLERANCE: f64 = 1e-10;
/// Arnoldi's method starts again after so many steps, since each costs as much as all before it.
const BASIS: usize = 20;

pub(super) struct Eigenpair {
    pub(super) value: f64,
    /// Of length 1, and nowhere negative.
    pub(super) vector: Vec<f64>,
    /// Its product with the matrix, less `value` times itself.
    pub(super) residual: Vec<f64>,
}

/// Where the largest eigenvalue is repeated, the vector is the one that `start` leads to.
pub(super) fn dominant(times: Operator, is_symmetric: bool, start: Vec<f64>) -> Result<Eigenpair> {
    let mut vector = start;
    loop {
        normalize(&mut vector);
        let mut residual = times(&vector)?;
        let value = dot(&vector, &residual);
        subtract(&mut residual, value, &vector);
        if dot(&residual, &residual).sqrt() <= TOLERANCE * value {
            return Ok(Eigenpair { value, vector, residual });
        }
        vector = if is_symmetric { lanczos(times, vector)? } else { arnoldi(times, vector)? };
        vector.iter_mut().for_each(|entry| *entry = entry.abs());
    }
}

/// Scales a vector to length 1, unless it has none, and gives the length that it had.
pub(super) fn normalize(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let factor = if length > 0.0 { length.recip() } else { 0.0 };
    vector.iter_mut().for_each(|entry| *entry *= factor);
    length
}

/// The basis may have thousands of vectors. So it is not kept, but made again to add them up.
fn lanczos(times: Operator, start: Vec<f64>) -> Result<Vec<f64>> {
    let (mut basis, mut entries, mut next_check) = (Recurrence::from(&start), Vec::new(), 0);
    let weights = loop {
        let [diagonal, beside] = basis.advance(times)?;
        entries.push([diagonal, beside]);
        if entries.len() > next_check || beside <= TOLERANCE * entries[0][0] {
            let (value, weights) = top_of_tridiagonal(&entries);
            if beside * weights[weights.len() - 1] <= GOAL * value {
                break weights;
            }
            next_check = entries.len() + entries.len() / 16;
        }
    };
    let (mut basis, mut sum) = (Recurrence::from(&start), start);
    sum.iter_mut().for_each(|entry| *entry *= weights[0]);
    for weight in &weights[1..] {
        basis.advance(times)?;
        subtract(&mut sum, -weight, &basis.current);
    }
    Ok(sum)
}

/// The last two vectors of Lanczos's basis.
struct Recurrence {
    previous: Vec<f64>,
    current: Vec<f64>,
    beside: f64,
}

impl Recurrence {
    fn from(start: &[f64]) -> Self {
        Self { previous: vec![0.0; start.len()], current: start.to_vec(), beside: 0.0 }
    }

    /// Gives the next entry on the diagonal of the projected matrix, and the one beside it.
    fn advance(&mut self, times: Operator) -> Result<[f64; 2]> {
        let mut next = times(&self.current)?;
        subtract(&mut next, self.beside, &self.previous);
        let diagonal = dot(&next, &self.current);
        subtract(&mut next, diagonal, &self.current);
        self.beside = normalize(&mut next);
        self.previous = std::mem::replace(&mut self.current, next);
        Ok([diagonal, self.beside])
    }
}

/// The largest eigenvalue of T, by bisection: it is the least θ for which θI − T has only positive
/// pivots. Those pivots, taken from the last row up, also give its vector.
fn top_of_tridiagonal(entries: &[[f64; 2]]) -> (f64, Vec<f64>) {
    let mut pivots = vec![0.0; entries.len()];
    let mut is_above = |value: f64| {
        let mut below = f64::INFINITY;
        entries.iter().zip(&mut pivots).rev().all(|(&[diagonal, beside], pivot)| {
            below = value - diagonal - beside * beside / below;
            *pivot = below;
            below > 0.0
        })
    };
    let (mut low, mut high) = (0.0, 4.0 * largest(entries.as_flattened()));
    while let Some(middle) = Some((low + high) / 2.0).filter(|&it| low < it && it < high) {
        if is_above(middle) { high = middle } else { low = middle }
    }
    is_above(high);
    let mut vector = vec![1.0];
    for (at, pivot) in pivots[1..].iter().enumerate() {
        vector.push(vector[at] * entries[at][1] / pivot);
    }
    normalize(&mut vector);
    (high, vector)
}

fn arnoldi(times: Operator, start: Vec<f64>) -> Result<Vec<f64>> {
    let (mut basis, mut hessenberg) = (vec![start], Dense::zeros(BASIS + 1, BASIS));
    for step in 0..BASIS {
        let mut next = times(&basis[step])?;
        for (row, earlier) in basis.iter().enumerate() {
            hessenberg[(row, step)] = dot(&next, earlier);
            subtract(&mut next, hessenberg[(row, step)], earlier);
        }
        hessenberg[(step + 1, step)] = normalize(&mut next);
        if step + 1 == BASIS || hessenberg[(step + 1, step)] <= GOAL * hessenberg[(0, 0)] {
            break;
        }
        basis.push(next);
    }
    // The shift leaves the rightmost eigenvalue alone at the greatest distance from 0, and squaring
    // then takes the power method to its limit.
    let (size, shift) = (basis.len(), hessenberg[(0, 0)]);
    let mut power =
        Dense::from_fn(size, size, |i, j| hessenberg[(i, j)] + shift * f64::from(i == j));
    for _ in 0..f64::MANTISSA_DIGITS {
        normalize(&mut power.values);
        let square = |i, j| (0..size).map(|k| power[(i, k)] * power[(k, j)]).sum();
        power = Dense::from_fn(size, size, square);
    }
    let mut sum = vec![0.0; basis[0].len()];
    basis.iter().enumerate().for_each(|(row, it)| subtract(&mut sum, -power[(row, 0)], it));
    Ok(sum)
}
