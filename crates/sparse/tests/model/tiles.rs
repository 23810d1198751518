use semigraph_sparse::{Error, Matrix};

use crate::dense::{ALL_STRIDES, M, Model, trials};

#[test]
fn splitting_and_joining() {
    trials(100, ALL_STRIDES, |trial| {
        let (shape, stride) = (trial.shape(), trial.stride);
        let (a, matrix) = trial.any_matrix(shape);
        let [rows, columns] = [shape.0, shape.1].map(|len| {
            let middle = trial.range(len);
            [0..middle.start, middle.clone(), middle.end..len]
        });
        let [heights, widths] = [&rows, &columns].map(|it| it.clone().map(|it| it.len() * stride));
        let tiles = matrix.split(&heights, &widths).unwrap();
        for (rows, tiles) in rows.iter().zip(&tiles) {
            for (columns, tile) in columns.iter().zip(tiles) {
                let entry = |i, j| a.at(rows.start + i, columns.start + j);
                trial.same_matrix(tile, &Model::new((rows.len(), columns.len()), entry));
            }
        }
        trial.same_matrix(&M::concat(&tiles).unwrap(), &a);
    });
}

#[test]
fn reshaping() {
    trials(100, &[1], |trial| {
        let [p, q, r] = [(); 3].map(|()| trial.size().min(7));
        let (a, matrix) = trial.any_matrix((p * q, r));
        let entry = |i, j| a.at((i * q * r + j) / r, j % r);
        trial.matrix_expr(|| matrix.reshape((p, q * r)), &Model::new((p, q * r), entry));
    });
    let mut huge = M::new((1 << 40, 1 << 40)).unwrap();
    huge.set(1 << 39, 3, 7).unwrap();
    assert!(huge.reshape((1 << 20, 1 << 60)).eval().unwrap().iter().eq([(1 << 19, 3, &7)]));
}

#[test]
fn tiles_must_fit() {
    let new = |shape| Matrix::<u8>::new(shape).unwrap();
    let (a, b, wide) = (new((2, 3)), new((3, 2)), new((1, u32::MAX as usize)));
    assert!(matches!(Matrix::concat(&[[&a, &b]]), Err(Error::Shape { .. })));
    assert!(matches!(Matrix::concat(&[[&a], [&b]]), Err(Error::Shape { .. })));
    assert!(matches!(Matrix::concat(&[[&wide, &wide]]), Err(Error::IndexOverflow { .. })));
    assert!(matches!(a.split(&[1], &[3]), Err(Error::Shape { .. })));
    assert!(matches!(a.split(&[usize::MAX, 3], &[3]), Err(Error::IndexOverflow { .. })));
    assert!(matches!(a.reshape((5, 1)).eval(), Err(Error::Shape { .. })));
}
