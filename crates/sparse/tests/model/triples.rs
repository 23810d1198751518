//! The primitives on unordered triples, against dense arrays.

use rand::Rng;
use semigraph_sparse::semiring::{MinPlus, Plus, PlusTimes};
use semigraph_sparse::{Error, Triples};

use crate::dense::trials;

type Entries = Vec<(usize, usize, i64)>;

fn triples(shape: (usize, usize), entries: &[(usize, usize, i64)]) -> Triples<i64> {
    let mut triples = Triples::new(shape).unwrap();
    entries.iter().for_each(|&(row, column, value)| triples.push(row, column, value).unwrap());
    triples
}

fn summed(triples: Triples<i64>) -> Entries {
    triples.into_matrix(Plus).unwrap().iter().map(|(row, column, &it)| (row, column, it)).collect()
}

/// The matrix of Figure 13.3 in Kepner and Gilbert's book, in its order and counted from 0.
fn figure() -> Triples<i64> {
    triples((4, 4), &[(0, 0, 19), (3, 1, 27), (1, 1, 43), (3, 3, 35), (0, 2, 11)])
}

#[test]
fn the_primitives_on_the_books_figure() {
    let a = figure();
    assert_eq!(a.mxv(&[1, 10, 100, 1000], PlusTimes).unwrap(), [1119, 430, 0, 35270]);
    assert_eq!(a.mxv(&[0; 4], MinPlus).unwrap(), [11, 43, i64::MAX, 27]);
    let square = [(0, 0, 361), (0, 2, 209), (1, 1, 1849), (3, 1, 2106), (3, 3, 1225)];
    assert_eq!(summed(a.mxm(&a, PlusTimes).unwrap()), square);

    let mut assigned = figure();
    assigned.retain(|_, column, _| column != 1);
    assigned.append(&triples((4, 4), &[(2, 1, 5)])).unwrap();
    assert_eq!(assigned.into_parts(), (vec![0, 3, 0, 2], vec![0, 3, 2, 1], vec![19, 35, 11, 5]));
}

#[test]
fn shapes_must_agree() {
    let (mut a, other) = (figure(), triples((3, 4), &[]));
    assert!(matches!(a.mxv(&[1; 3], PlusTimes), Err(Error::Shape { operation: "mxv", .. })));
    assert!(matches!(a.mxm(&other, PlusTimes), Err(Error::Shape { operation: "mxm", .. })));
    assert!(matches!(a.append(&other), Err(Error::Shape { operation: "append", .. })));
}

#[test]
fn repeats_stand_for_their_sum() {
    trials(100, &[1], |trial| {
        let mut below = |bound: usize| trial.rng.random_range(0..bound);
        let mut draw = |rows, columns| -> Entries {
            (0..below(40)).map(|_| (below(rows), below(columns), 1 + below(8) as i64)).collect()
        };
        let (a, b, x) = (draw(5, 6), draw(6, 4), [3, -1, 4, -1, 5, -9]);
        let at = |entries: &Entries, place| -> i64 {
            entries.iter().filter(|it| (it.0, it.1) == place).map(|it| it.2).sum()
        };
        let y: Vec<i64> = (0..5).map(|i| (0..6).map(|k| at(&a, (i, k)) * x[k]).sum()).collect();
        assert_eq!(triples((5, 6), &a).mxv(&x, PlusTimes).unwrap(), y);

        let entry = |i, j| (i, j, (0..6).map(|k| at(&a, (i, k)) * at(&b, (k, j))).sum());
        let c: Entries =
            (0..20).map(|cell| entry(cell / 4, cell % 4)).filter(|it| it.2 != 0).collect();
        assert_eq!(summed(triples((5, 6), &a).mxm(&triples((6, 4), &b), PlusTimes).unwrap()), c);
    });
}
