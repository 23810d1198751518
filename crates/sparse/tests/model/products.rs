use std::num::NonZeroU64;

use rand::Rng;
use semigraph_sparse::semiring::*;
use semigraph_sparse::{Error, Matrix, MatrixKernel, Vector, VectorKernel};

use crate::dense::{ALL_STRIDES, HUGE, Model, Ordered, Trial, trials};

pub(crate) const KERNELS: [MatrixKernel; 4] =
    [MatrixKernel::DenseRows, MatrixKernel::HashRows, MatrixKernel::Dot, MatrixKernel::Outer];

fn products(trial: &mut Trial, semiring: impl Semiring<i64, Output = i64> + Copy) {
    let (rows, inner, columns) = (trial.size().min(30), trial.size(), trial.size());
    let (a, matrix_a) = trial.any_matrix((rows, inner));
    let (b, matrix_b) = trial.any_matrix((inner, columns));
    let expected = a.times(&b, &semiring);
    trial.matrix_expr(|| matrix_a.mxm(&matrix_b, semiring), &expected);
    for kernel in &KERNELS[usize::from(trial.stride == HUGE)..] {
        trial.matrix_expr(|| matrix_a.mxm(&matrix_b, semiring).kernel(*kernel), &expected);
    }

    let (u, vector) = trial.any_vector(inner);
    let (matrix_a, matrix_b) = (trial.matrix(&a), trial.matrix(&b));
    let (left, right) = (u.times(&b, &semiring), a.times(&u.t(), &semiring).t());
    trial.vector_expr(|| vector.vxm(&matrix_b, semiring), &left);
    trial.vector_expr(|| matrix_a.mxv(&vector, semiring), &right);
    for kernel in [VectorKernel::Push, VectorKernel::Pull] {
        trial.vector_expr(|| vector.vxm(&matrix_b, semiring).kernel(kernel), &left);
        trial.vector_expr(|| matrix_a.mxv(&vector, semiring).kernel(kernel), &right);
    }
}

#[test]
fn every_kernel_adds_terms_in_order() {
    trials(250, ALL_STRIDES, |trial| products(trial, Ordered));
}

#[test]
fn every_kernel_keeps_the_first_term_of_any() {
    trials(100, ALL_STRIDES, |trial| products(trial, AnySecond));
}

#[test]
fn stopping_at_a_terminal_value_changes_nothing() {
    trials(100, ALL_STRIDES, |trial| products(trial, LorLand));
}

#[test]
fn any_keeps_the_first_value_everywhere() {
    let matrix = |value| Matrix::<u32>::build((1, 1), [(0, 0, value), (0, 0, 9)], Any).unwrap();
    let vector = |value| Vector::<u32>::build(1, [(0, value), (0, 9)], Any).unwrap();
    let (mut a, b, mut u, v) = (matrix(1), matrix(2), vector(1), vector(2));
    for result in [
        a.ewise_add(&b, Any),
        a.ewise_mult(&b, Any),
        a.ewise_union(&b, Any, (7, 8)),
        a.kronecker(&b, Any),
        a.mxm(&b, Compose(Plus, Any)),
    ] {
        assert_eq!(result.eval().unwrap().get(0, 0), Some(&1));
    }
    for result in [u.ewise_add(&v, Any), u.ewise_mult(&v, Any), u.ewise_union(&v, Any, (7, 8))] {
        assert_eq!(result.eval().unwrap().get(0), Some(&1));
    }
    let row = Matrix::concat(&[[&a, &b]]).unwrap();
    assert_eq!((row.reduce(Any), row.reduce_rows(Any).eval().unwrap().reduce(Any)), (1, 1));
    a.accumulate(Any, &b).unwrap();
    u.accumulate(Any, &v).unwrap();
    assert_eq!((a.get(0, 0), u.get(0)), (Some(&1), Some(&1)));
}

/// The first k whose term equals the whole sum.
fn witnesses(a: &Model, b: &Model, semiring: &impl Semiring<i64, Output = i64>) -> Model {
    a.times(b, semiring).map(|i, j, sum| {
        let term = |k| Some(semiring.mul(&a.at(i, k)?, &b.at(k, j)?));
        (0..a.shape.1).find(|&k| term(k) == Some(sum)).map(|k| 1000 * sum + k as i64)
    })
}

fn witnessed_products(trial: &mut Trial, semiring: impl Semiring<i64, Output = i64> + Copy) {
    let (rows, inner, columns, stride) =
        (trial.size().min(30), trial.size(), trial.size(), trial.stride);
    let ((a, x), (b, y)) = (trial.any_matrix((rows, inner)), trial.any_matrix((inner, columns)));
    let (mask, (u, vector)) = (trial.matrix_mask((rows, columns)), trial.any_vector(inner));
    let packed = |&(sum, k): &(i64, usize)| 1000 * sum + (k / stride) as i64;
    for kernel in &KERNELS[usize::from(stride == HUGE)..] {
        let product = x.mxm_witness(&y, semiring).mask(mask.mask()).kernel(*kernel).eval().unwrap();
        let expected = mask.keep(&witnesses(&a, &b, &semiring));
        trial.same_matrix(&product.apply(packed).eval().unwrap(), &expected);
    }
    for kernel in [VectorKernel::Push, VectorKernel::Pull] {
        for (product, expected) in [
            (vector.vxm_witness(&y, semiring), witnesses(&u, &b, &semiring)),
            (x.mxv_witness(&vector, semiring), witnesses(&a, &u.t(), &semiring).t()),
        ] {
            let product = product.kernel(kernel).eval().unwrap();
            trial.same_vector(&product.apply(packed).eval().unwrap(), &expected);
        }
    }
}

#[test]
fn a_witness_is_the_first_best_term() {
    trials(60, ALL_STRIDES, |trial| witnessed_products(trial, MinPlus));
    trials(60, ALL_STRIDES, |trial| witnessed_products(trial, AnySecond));
}

#[test]
fn reductions() {
    trials(150, ALL_STRIDES, |trial| {
        let shape = trial.shape();
        let (a, matrix) = trial.any_matrix(shape);
        let sums =
            |table: &Model| Model::new((1, table.shape.0), |_, _| Some(1)).times(table, &PlusTimes);
        trial.vector_expr(|| matrix.reduce_columns(Plus), &sums(&a));
        trial.vector_expr(|| matrix.reduce_rows(Plus), &sums(&a.t()));
        assert_eq!(matrix.reduce(Plus), a.entries().map(|entry| entry.2).sum());
        assert_eq!(matrix.reduce(Min), a.entries().map(|entry| entry.2).min().unwrap_or(i64::MAX));
    });
}

#[test]
fn powers() {
    trials(100, ALL_STRIDES, |trial| {
        let (size, exponent) = (trial.size().min(12), trial.rng.random_range(1..12));
        let (a, matrix) = trial.any_matrix((size, size));
        let power = (1..exponent).fold(a.clone(), |power, _| power.times(&a, &PlusTimes));
        trial.matrix_expr(|| matrix.power(NonZeroU64::new(exponent).unwrap(), PlusTimes), &power);
    });
}

/// A ⊕ A² ⊕ … ⊕ Aⁿ, a term at a time.
fn walks(a: &Model, semiring: impl Semiring<i64, Output = i64>, add: fn(i64, i64) -> i64) -> Model {
    (1..a.shape.0).fold(a.clone(), |sum, _| a.add(&sum.times(a, &semiring), add))
}

#[test]
fn closures() {
    trials(100, ALL_STRIDES, |trial| {
        let size = trial.size().min(12);
        let lengths = trial.table((size, size)).map(|_, _, value| Some(value.abs()));
        let acyclic = lengths.map(|i, j, value| (i < j).then_some(value));
        let (cyclic_matrix, acyclic_matrix) = (trial.matrix(&lengths), trial.matrix(&acyclic));
        trial.matrix_expr(|| cyclic_matrix.closure(MinPlus), &walks(&lengths, MinPlus, i64::min));
        trial.matrix_expr(
            || acyclic_matrix.closure(PlusTimes),
            &walks(&acyclic, PlusTimes, |a, b| a + b),
        );
    });
}

fn closure_of<T: Number, const N: usize>(rows: [[T; N]; N]) -> Result<Matrix<T>, Error> {
    let entries = (0..N * N).map(|at| (at / N, at % N, rows[at / N][at % N]));
    Matrix::build((N, N), entries.filter(|it| it.2 != T::ZERO), First)?.closure(PlusTimes).eval()
}

#[test]
fn a_closure_that_only_seems_to_settle_is_refused() {
    assert_eq!(closure_of([[0u32, 1], [1, 0]]), Err(Error::Diverges));
    assert_eq!(closure_of([[-1.0]]), Err(Error::Diverges));
    assert_eq!(closure_of([[-1i64]]), Err(Error::Diverges));
    assert_eq!(closure_of([[0.0, 1.0], [-1.0, 0.0]]), Err(Error::Diverges));
    // The powers of these are multiples of 2³² in the end.
    assert_eq!(closure_of([[2u32]]), Err(Error::Diverges));
    let square = [[0u32, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]];
    assert_eq!(closure_of(square), Err(Error::Diverges));
}

#[test]
fn a_closure_converges_where_the_powers_vanish() {
    assert_eq!(closure_of([[0.5]]).unwrap().get(0, 0), Some(&1.0));
    assert!((closure_of([[-0.5f64]]).unwrap().get(0, 0).unwrap() + 1.0 / 3.0).abs() < 1e-15);
    assert_eq!(closure_of([[1i32, 1], [-1, -1]]).unwrap().get(1, 0), Some(&-1));
    let chain = closure_of([[0u32, 256, 0], [0, 0, 256], [0, 0, 0]]).unwrap();
    assert_eq!(chain.get(0, 2), Some(&65536));
}

#[test]
fn the_geodetic_closure_counts_lattice_paths() {
    const SIDE: usize = 6;
    let right = (0..SIDE * SIDE).filter(|v| v % SIDE + 1 < SIDE).map(|v| (v, v + 1));
    let edges =
        right.chain((SIDE..SIDE * SIDE).map(|v| (v - SIDE, v))).flat_map(|(u, v)| [(u, v), (v, u)]);
    let entries = edges.map(|(u, v)| (u, v, GeodesicsVia::edge(u as u32, 1u32)));
    let grid: Matrix<_> = Matrix::build((SIDE * SIDE, SIDE * SIDE), entries, Geodetic).unwrap();
    let closure = grid.closure(Geodetic).eval().unwrap();
    let across = closure.get(0, SIDE * SIDE - 1).unwrap();
    assert_eq!(
        (across.length, across.count.to_f64(), &across.parents[..]),
        (10, Some(252.0), &[29, 34][..])
    );
}

#[test]
fn kronecker_products() {
    trials(100, &[1], |trial| {
        let [a, b] = [(); 2].map(|()| (trial.size().min(8), trial.size().min(8)));
        let shape = (a.0 * b.0, a.1 * b.1);
        let (height, width) = b;
        let ((a, matrix_a), (b, matrix_b)) = (trial.any_matrix(a), trial.any_matrix(b));
        let expected = Model::new(shape, |i, j| {
            Some(a.at(i / height, j / width)? - b.at(i % height, j % width)?)
        });
        trial.matrix_expr(|| matrix_a.kronecker(&matrix_b, Minus), &expected);
    });
}
