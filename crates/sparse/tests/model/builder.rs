use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rand::Rng;
use semigraph_sparse::semiring::First;
use semigraph_sparse::{Error, Matrix, MatrixBuilder, Vector, VectorFormat};

use crate::dense::{ALL_STRIDES, Model, trials};

#[test]
fn writes_match_the_model() {
    trials(100, ALL_STRIDES, |trial| {
        let (shape, stride) = ((1 + trial.size().min(6), 1 + trial.size().min(6)), trial.stride);
        let (mut table, matrix) = trial.any_matrix(shape);
        let mut builder = MatrixBuilder::from(matrix);
        for step in 0..12 {
            let (i, j) = (trial.rng.random_range(0..shape.0), trial.rng.random_range(0..shape.1));
            let new = trial.rng.random_bool(0.5).then_some(step);
            assert_eq!(builder.get(i * stride, j * stride).copied(), table.at(i, j));
            match new {
                Some(value) => builder.set(i * stride, j * stride, value).unwrap(),
                None => assert_eq!(builder.remove(i * stride, j * stride), table.at(i, j)),
            }
            table = Model::new(shape, |r, c| if (r, c) == (i, j) { new } else { table.at(r, c) });

            let spans = [shape.0, shape.1].map(|len| trial.range(len));
            let by_lists = stride == 1 && step % 2 == 0;
            let [rows, columns] = [0, 1].map(|side| {
                let span = spans[side].clone().map(|index| index as u64);
                if by_lists { trial.subset([shape.0, shape.1][side]) } else { span.collect() }
            });
            let (t, result) = trial.any_matrix((rows.len(), columns.len()));
            let [tall, wide] = spans.map(|span| span.start * stride..span.end * stride);
            if by_lists {
                builder.assign(&rows, &columns, result).unwrap();
            } else {
                builder.assign(tall, wide, result).unwrap();
            }
            let region = Model::new(t.shape, |_, _| Some(0)).scatter(shape, &rows, &columns);
            table = table.patch(&region, &t.scatter(shape, &rows, &columns));
            trial.same_matrix(&builder.clone().build().unwrap(), &table);
        }
    });
}

#[test]
fn a_write_that_fails_changes_nothing() {
    let a: Matrix<u8> = Matrix::build((2, 2), [(0, 0, 1), (1, 1, 2)], First).unwrap();
    let mut builder = MatrixBuilder::from(a.clone());
    assert!(matches!(builder.set(0, 2, 1), Err(Error::OutOfBounds { .. })));
    assert_eq!(builder.assign(&[0, 0], .., &a), Err(Error::RepeatedIndex(0)));
    assert!(matches!(builder.assign(0, .., &a), Err(Error::Shape { .. })));
    assert_eq!((builder.remove(5, 5), builder.build().unwrap()), (None, a));
}

static COPIES: AtomicUsize = AtomicUsize::new(0);

struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Self {
        COPIES.fetch_add(1, Relaxed);
        Self
    }
}

#[test]
fn small_writes_copy_each_entry_a_few_times() {
    const N: usize = 500;
    let mut builder: MatrixBuilder<_> = Matrix::full((N, 20), Counted).eval().unwrap().into();
    COPIES.store(0, Relaxed);
    for step in 0..10 * N {
        builder.assign(step % N, step % 20, Matrix::full((1, 1), Counted)).unwrap();
    }
    let built: Matrix<_> = builder.build().unwrap();
    assert!(COPIES.load(Relaxed) < 10 * built.nnz());
}

#[test]
fn removing_from_a_sparse_vector_stops_moving_its_entries() {
    let mut vector: Vector<usize> =
        Vector::build(9000, (0..900).map(|k| (10 * k, k)), First).unwrap();
    assert!((0..5).all(|k| vector.remove(10 * k) == Some(k)));
    assert_eq!((vector.format(), vector.nnz()), (VectorFormat::Bitmap, 895));
}
