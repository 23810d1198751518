use rand::Rng;
use semigraph_sparse::Matrix;
use semigraph_sparse::semiring::First;

use crate::dense::{ALL_STRIDES, Model, trials};

/// The entries that fewer than `k` of their row come before, by value times `sign` and then by column.
fn leaders(a: &Model, k: usize, sign: i64) -> Model {
    a.map(|i, j, value| {
        let is_ahead = |&l: &usize| a.at(i, l).is_some_and(|it| (sign * it, l) < (sign * value, j));
        ((0..a.shape.1).filter(is_ahead).count() < k).then_some(value)
    })
}

#[test]
fn the_best_of_each_row() {
    trials(100, ALL_STRIDES, |trial| {
        let (shape, stride, k) = (trial.shape(), trial.stride, trial.rng.random_range(0..5));
        let (a, matrix) = trial.any_matrix(shape);
        trial.matrix_expr(|| matrix.top_k(k), &leaders(&a, k, -1));
        trial.matrix_expr(|| matrix.bottom_k(k), &leaders(&a, k, 1));
        for (found, sign) in [(matrix.argmax_rows(), -1), (matrix.argmin_rows(), 1)] {
            let (winners, mask) = (leaders(&a, 1, sign), trial.vector_mask(shape.0));
            let column = |_, i| winners.entries().find(|it| it.0 == i).map(|it| it.1 as i64);
            let found = found.mask(mask.mask()).eval().unwrap();
            let found = found.apply(|j| (j / stride) as i64).eval().unwrap();
            trial.same_vector(&found, &mask.keep(&Model::new((1, shape.0), column)));
        }
    });
}

#[test]
fn nan_loses_to_every_number() {
    let entries = [(0, 0, f64::NAN), (0, 1, 2.0), (0, 2, f64::NAN), (0, 3, 1.0), (1, 2, f64::NAN)];
    let a: Matrix<f64> = Matrix::build((2, 4), entries, First).unwrap();
    assert!(a.argmax_rows().eval().unwrap().iter().eq([(0, &1), (1, &2)]));
    assert!(a.argmin_rows().eval().unwrap().iter().eq([(0, &3), (1, &2)]));
    assert_eq!(a.top_k(3).eval().unwrap().row_entries(0).0, [0, 1, 3]);
}
