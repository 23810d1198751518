//! Products, orthonormal bases and symmetric eigenproblems of dense matrices that are small or thin.
//!
//! ndarray, which sprs brings along, multiplies. The factorisations are those of Golub and Van Loan's
//! *Matrix Computations*, 5.2 and 8.3: a library for them would add a third to every first build.

use ndarray::linalg::general_mat_mul;
use ndarray::{ArrayView2, ArrayViewMut2};
use semigraph_sparse::internal::{sort, threads};

use crate::dense::Dense;
use crate::{Error, Result};

/// Fewer numbers than this are not worth a thread.
const GRAIN: usize = 1 << 15;

/// The QR algorithm takes two or three steps for an eigenvalue.
const MOST_STEPS: usize = 60;

/// The matrix with these rows.
pub(crate) fn view(values: &[f64], columns: usize) -> ArrayView2<'_, f64> {
    ArrayView2::from_shape((values.len() / columns, columns), values).expect("the rows are whole")
}

pub(crate) fn multiply_into(rows: &mut [f64], a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) {
    let product = ArrayViewMut2::from_shape((a.nrows(), b.ncols()), rows);
    general_mat_mul(1.0, &a, &b, 0.0, &mut product.expect("there is room for the product"));
}

pub(crate) fn product(a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) -> Dense {
    let mut product = Dense::zeros(a.nrows(), b.ncols());
    multiply_into(&mut product.values, a, b);
    product
}

impl Dense {
    pub(crate) fn view(&self) -> ArrayView2<'_, f64> {
        view(&self.values, self.columns)
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut transposed = Self::zeros(self.columns, self.values.len() / self.columns);
        for (row, values) in self.values.chunks_exact(self.columns).enumerate() {
            values.iter().enumerate().for_each(|(column, &it)| transposed[(column, row)] = it);
        }
        transposed
    }

    /// Orthonormal rows, of which the first k span the first k of these, even if those are dependent.
    pub(crate) fn orthonormal_rows(mut self) -> Self {
        let length = self.columns;
        for step in 0..self.values.len() / length {
            let (done, rest) = self.values.split_at_mut((step + 1) * length);
            let normal = &mut done[step * length + step..];
            make_reflector(normal);
            for_each_row(rest, length, |_, row| reflect(&mut row[step..], normal));
        }
        self.reflected_axes(0)
    }

    /// The eigenvalues of a symmetric matrix, ascending, with a row for each one's vector.
    pub(crate) fn symmetric_eigen(&self) -> Result<(Vec<f64>, Self)> {
        let size = self.columns;
        if !self.values.iter().all(|value| value.is_finite()) {
            return Err(Error::Overflow("an eigenvalue"));
        }
        let scale = largest(&self.values).max(f64::MIN_POSITIVE);
        let mut scaled = Self::from_fn(size, size, |i, j| self[(i.max(j), i.min(j))] / scale);
        let (mut diagonal, mut beside) = scaled.tridiagonalize();
        let mut vectors = scaled.reflected_axes(1);

        let (mut end, mut steps) = (size - 1, 0);
        while end > 0 {
            let split = beside[..end].iter().rposition(|value| value.abs() <= f64::EPSILON);
            match split.map_or(0, |split| split + 1) {
                start if start == end => (end, steps) = (end - 1, 0),
                _ if steps == MOST_STEPS => return Err(Error::Overflow("an eigenvalue")),
                start => {
                    let rows = &mut vectors.values[start * size..(end + 1) * size];
                    qr_step(&mut diagonal[start..=end], &mut beside[start..end], rows);
                    steps += 1;
                }
            }
        }
        let order = sort::least(size, size, &|pair| sort::float_key(diagonal[pair]));
        let values = order.iter().map(|&pair| diagonal[pair] * scale).collect();
        Ok((values, Self::from_fn(size, size, |pair, at| vectors[(order[pair], at)])))
    }

    /// Gives the diagonal and the entries beside it, and leaves the reflectors above the diagonal.
    fn tridiagonalize(&mut self) -> (Vec<f64>, Vec<f64>) {
        let size = self.columns;
        let step = |next: usize| {
            let (done, rest) = self.values.split_at_mut(next * size);
            let normal = &mut done[(next - 1) * size + next..];
            let beside = make_reflector(normal);
            // With q = A v − ½ (vᵀ A v) v, reflecting both sides gives A − v qᵀ − q vᵀ.
            let mut q: Vec<f64> = rest.chunks(size).map(|row| dot(&row[next..], normal)).collect();
            let half = dot(&q, normal) / 2.0;
            subtract(&mut q, half, normal);
            for (at, row) in rest.chunks_mut(size).enumerate() {
                subtract(&mut row[next..], normal[at], &q);
                subtract(&mut row[next..], q[at], normal);
            }
            beside
        };
        let beside = (1..size).map(step).collect();
        ((0..size).map(|at| self[(at, at)]).collect(), beside)
    }

    /// The columns of the product of reflectors, as rows. Row k has one from column k + `offset`.
    fn reflected_axes(&self, offset: usize) -> Self {
        let mut axes = Self { columns: self.columns, values: vec![0.0; self.values.len()] };
        for_each_row(&mut axes.values, self.columns, |axis, row| {
            row[axis] = 1.0;
            for first in (offset..=axis).rev() {
                reflect(&mut row[first..], &self.row((first - offset) as u32)[first..]);
            }
        });
        axes
    }
}

/// Visits each row with its number, in parallel.
pub(crate) fn for_each_row(
    rows: &mut [f64],
    length: usize,
    work: impl Fn(usize, &mut [f64]) + Sync,
) {
    threads::update_chunks(rows, GRAIN.next_multiple_of(length), &|first, rows| {
        (first / length..).zip(rows.chunks_mut(length)).for_each(|(at, row)| work(at, row));
    });
}

/// Replaces x by the v for which I − v vᵀ takes x onto the first axis, and says where on it.
fn make_reflector(x: &mut [f64]) -> f64 {
    let scale = largest(x);
    if scale < f64::MIN_POSITIVE {
        x.fill(0.0);
        return 0.0;
    }
    // Scaled, the squares neither overflow nor vanish.
    let inverse = scale.recip();
    x.iter_mut().for_each(|value| *value *= inverse);
    let norm = dot(x, x).sqrt().copysign(x[0]);
    x[0] += norm;
    let factor = (norm * x[0]).sqrt().recip();
    x.iter_mut().for_each(|value| *value *= factor);
    -norm * scale
}

fn reflect(x: &mut [f64], normal: &[f64]) {
    subtract(x, dot(x, normal), normal);
}

/// An implicit step with Wilkinson's shift. `rows` turn with the tridiagonal matrix.
fn qr_step(diagonal: &mut [f64], beside: &mut [f64], rows: &mut [f64]) {
    let (last, length) = (beside.len(), rows.len() / diagonal.len());
    let (half, corner) = ((diagonal[last - 1] - diagonal[last]) / 2.0, beside[last - 1]);
    let shift = diagonal[last] - corner * corner / (half + half.hypot(corner).copysign(half));
    let (mut kept, mut bulge) = (diagonal[0] - shift, beside[0]);
    for at in 0..last {
        let radius = kept.hypot(bulge);
        let (cos, sin) = if radius == 0.0 { (1.0, 0.0) } else { (kept / radius, bulge / radius) };
        if at > 0 {
            beside[at - 1] = radius;
        }
        let turn = sin * (diagonal[at + 1] - diagonal[at]) + 2.0 * cos * beside[at];
        diagonal[at] += sin * turn;
        diagonal[at + 1] -= sin * turn;
        beside[at] = cos * turn - beside[at];
        if at + 1 < last {
            (kept, bulge) = (beside[at], sin * beside[at + 1]);
            beside[at + 1] *= cos;
        }
        let (upper, lower) = rows[at * length..][..2 * length].split_at_mut(length);
        for (x, y) in upper.iter_mut().zip(lower) {
            (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
        }
    }
}

pub(crate) fn largest(x: &[f64]) -> f64 {
    f64::from_bits(x.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0))
}

pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
    ndarray::aview1(x).dot(&ndarray::aview1(y))
}

pub(crate) fn subtract(x: &mut [f64], factor: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x -= factor * y);
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::random;

    /// Of this rank at most.
    fn random_matrix(rows: usize, columns: usize, rank: usize, seed: u64) -> Dense {
        let mut rng = random::stream(seed, 0);
        let mut draw = |rows| Dense::from_fn(rows, rank, |_, _| rng.random_range(-1.0..1.0));
        let (left, right) = (draw(rows), draw(columns));
        Dense::from_fn(rows, columns, |i, j| (0..rank).map(|k| left[(i, k)] * right[(j, k)]).sum())
    }

    fn inner(a: &Dense, i: usize, b: &Dense, j: usize) -> f64 {
        (0..a.columns).map(|k| a[(i, k)] * b[(j, k)]).sum()
    }

    fn assert_orthonormal(rows: &Dense, count: usize) {
        for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
            assert!((inner(rows, i, rows, j) - f64::from(i == j)).abs() < 1e-13);
        }
    }

    #[test]
    fn each_row_lies_in_the_span_of_the_basis_so_far() {
        for seed in 0..200 {
            let (count, rank) = (1 + seed % 9, seed % 11);
            let rows = random_matrix(count, count + seed % 7, rank, seed as u64);
            let basis = rows.clone().orthonormal_rows();
            assert_orthonormal(&basis, count);
            for row in 0..count {
                let within: f64 = (0..=row).map(|at| inner(&rows, row, &basis, at).powi(2)).sum();
                assert!((within - inner(&rows, row, &rows, row)).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn eigenpairs_have_their_defining_property_at_any_scale_and_rank() {
        for seed in 0..300 {
            let (size, scale) = (1 + seed % 23, [1.0, 1e-200, 1e200][seed % 3]);
            let half = random_matrix(size, size, seed % 13, seed as u64);
            let matrix = Dense::from_fn(size, size, |i, j| scale * (half[(i, j)] + half[(j, i)]));
            let (values, vectors) = matrix.symmetric_eigen().unwrap();
            assert!(values.is_sorted());
            assert_orthonormal(&vectors, size);
            for (pair, at) in (0..size).flat_map(|pair| (0..size).map(move |at| (pair, at))) {
                let residual =
                    inner(&matrix, at, &vectors, pair) - values[pair] * vectors[(pair, at)];
                assert!(residual.abs() < 1e-12 * scale);
            }
        }
    }

    #[test]
    fn a_cycle_has_its_repeated_eigenvalues() {
        let size = 64;
        let is_edge = |i: usize, j| [1, size - 1].contains(&i.abs_diff(j));
        let cycle = Dense::from_fn(size, size, |i, j| f64::from(is_edge(i, j)));
        for (pair, value) in cycle.symmetric_eigen().unwrap().0.into_iter().enumerate() {
            let angle = std::f64::consts::TAU * pair.div_ceil(2) as f64 / size as f64;
            assert!((value + 2.0 * angle.cos()).abs() < 1e-13);
        }
        assert!(Dense::column(vec![f64::NAN]).symmetric_eigen().is_err());
    }
}
