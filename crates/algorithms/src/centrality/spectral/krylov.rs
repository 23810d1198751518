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
/// The vectors of a basis that are held. Arnoldi's method then starts again, and Lanczos's goes on.
const BASIS: usize = 24;
/// Arnoldi's method looks at its residual after every so many steps.
const STEPS_PER_CHECK: usize = 4;
/// Squaring a matrix so often takes a billion steps of the power method.
const SQUARINGS: usize = 30;

pub(super) struct Eigenpair {
    pub(super) value: f64,
    /// Of length 1, and nowhere negative.
    pub(super) vector: Vec<f64>,
    /// Its product with the matrix, less `value` times itself.
    pub(super) residual: Vec<f64>,
    /// Whether the power method had to help.
    pub(super) was_hard: bool,
}

impl Eigenpair {
    /// The best that a vector gives, once its signs are dropped.
    fn of(times: Operator, mut vector: Vec<f64>) -> Result<Self> {
        vector.iter_mut().for_each(|entry| *entry = entry.abs());
        normalize(&mut vector);
        let mut residual = times(&vector)?;
        let value = dot(&vector, &residual);
        subtract(&mut residual, value, &vector);
        Ok(Self { value, vector, residual, was_hard: false })
    }

    fn error(&self) -> f64 {
        dot(&self.residual, &self.residual).sqrt()
    }
}

/// Where the largest eigenvalue is repeated, the vector is the one that `start` leads to.
pub(super) fn dominant(times: Operator, is_symmetric: bool, start: Vec<f64>) -> Result<Eigenpair> {
    let (mut pair, mut was_hard) = (Eigenpair::of(times, start)?, false);
    while pair.error() > TOLERANCE * pair.value {
        let method = if is_symmetric { lanczos } else { arnoldi };
        let next = Eigenpair::of(times, method(times, pair.vector.clone())?)?;
        if next.error() * pair.value < pair.error() * next.value {
            pair = next;
            continue;
        }
        // Where many eigenvalues are nearly as large, as on a long cycle, Arnoldi's method may go
        // astray. The power method on A + λI is slow, but cannot.
        for _ in 0..2 * BASIS {
            subtract(&mut pair.vector, -0.5 / pair.value, &pair.residual);
            pair = Eigenpair::of(times, pair.vector)?;
        }
        was_hard = true;
    }
    Ok(Eigenpair { was_hard, ..pair })
}

/// Scales a vector to length 1, unless it has none, and gives the length that it had.
pub(super) fn normalize(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let factor = if length > 0.0 { length.recip() } else { 0.0 };
    vector.iter_mut().for_each(|entry| *entry *= factor);
    length
}

/// The basis may have thousands of vectors. So those that are not held are made again to add them up.
fn lanczos(times: Operator, start: Vec<f64>) -> Result<Vec<f64>> {
    let mut basis = Recurrence { previous: vec![0.0; start.len()], current: start, beside: 0.0 };
    let (mut held, mut entries, mut next_check) = (Vec::new(), Vec::new(), 0);
    let weights = loop {
        held.extend((held.len() < BASIS).then(|| basis.current.clone()));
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
    let mut sum = combination(&held, &weights);
    if let [.., previous, current] = &held[..] {
        let beside = entries[held.len() - 2][1];
        let mut basis = Recurrence { previous: previous.clone(), current: current.clone(), beside };
        for weight in &weights[held.len()..] {
            basis.advance(times)?;
            subtract(&mut sum, -weight, &basis.current);
        }
    }
    Ok(sum)
}

fn combination(vectors: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; vectors[0].len()];
    vectors.iter().zip(weights).for_each(|(vector, weight)| subtract(&mut sum, -weight, vector));
    sum
}

/// The last two vectors of Lanczos's basis.
struct Recurrence {
    previous: Vec<f64>,
    current: Vec<f64>,
    beside: f64,
}

impl Recurrence {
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
    let (mut basis, mut hessenberg) = (vec![start], Dense::zeros(BASIS, BASIS));
    loop {
        let last = basis.len() - 1;
        let mut next = times(&basis[last])?;
        for (row, earlier) in basis.iter().enumerate() {
            hessenberg[(row, last)] = dot(&next, earlier);
            subtract(&mut next, hessenberg[(row, last)], earlier);
        }
        let (below, goal) = (normalize(&mut next), GOAL * hessenberg[(0, 0)]);
        if basis.len() % STEPS_PER_CHECK == 0 || below <= goal {
            let weights = rightmost_of_hessenberg(&hessenberg, basis.len());
            if basis.len() == BASIS || below * weights[last].abs() <= goal {
                return Ok(combination(&basis, &weights));
            }
        }
        hessenberg[(last + 1, last)] = below;
        basis.push(next);
    }
}

/// The vector of the rightmost eigenvalue of the leading block. A shift leaves that alone at the
/// greatest distance from 0, and squaring then takes the power method to its limit.
fn rightmost_of_hessenberg(hessenberg: &Dense, size: usize) -> Vec<f64> {
    let shifted = |i, j| hessenberg[(i, j)] + hessenberg[(0, 0)] * f64::from(i == j);
    let mut power = Dense::from_fn(size, size, shifted);
    for _ in 0..SQUARINGS {
        normalize(&mut power.values);
        let mut square = Dense::zeros(size, size);
        for (row, sums) in (0..).zip(square.rows_mut()) {
            (0..).zip(power.row(row)).for_each(|(k, entry)| subtract(sums, -entry, power.row(k)));
        }
        power = square;
    }
    let mut vector: Vec<f64> = (0..size).map(|row| power[(row, 0)]).collect();
    normalize(&mut vector);
    vector
}
