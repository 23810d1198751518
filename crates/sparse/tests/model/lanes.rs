//! The lane kernels against loops over dense arrays, on every instruction set.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use semigraph_sparse::internal::{Arcs, Closure, Execution, InstructionSet, eval_with};
use semigraph_sparse::lanes::{LANES, LaneMatrix, best_paths};
use semigraph_sparse::semiring::*;
use semigraph_sparse::{Error, Matrix};

fn executions() -> impl Iterator<Item = Execution> {
    InstructionSet::available().filter_map(Execution::on)
}

fn matrix<T: Element>(
    shape: (usize, usize),
    entries: usize,
    rng: &mut Pcg64,
    value: impl Fn(&mut Pcg64) -> T,
) -> Matrix<T> {
    let entry = |_| (rng.random_range(0..shape.0), rng.random_range(0..shape.1), value(rng));
    Matrix::build(shape, (0..entries).map(entry), First).unwrap()
}

/// Rows that are empty, sparse, half full and full. Touching the filler would overflow.
fn lanes(nrows: usize, rng: &mut Pcg64) -> LaneMatrix<u32> {
    let mut x = LaneMatrix::new(nrows, u32::MAX).unwrap();
    for (row, lane) in (0..nrows).flat_map(|row| (0..LANES).map(move |lane| (row, lane))) {
        if rng.random_bool([0.0, 0.05, 0.5, 1.0][row % 4]) {
            x.set(row, lane, rng.random_range(0..100)).unwrap();
        }
    }
    x
}

fn check_product<S>(semiring: S, shape: (usize, usize), entries: usize)
where
    S: Semiring<u32, Output: Copy + PartialEq + std::fmt::Debug> + Copy,
{
    let rng = &mut Pcg64::seed_from_u64(entries as u64);
    let a = matrix(shape, entries, rng, |rng| rng.random_range(0..100u32));
    let (x, mask) = (lanes(shape.1, rng), lanes(shape.0, rng));
    for wanted in [None, Some(true), Some(false)] {
        let mut expected = LaneMatrix::new(shape.0, semiring.zero()).unwrap();
        for ((i, k, value), lane) in a.iter().flat_map(|it| (0..LANES).map(move |lane| (it, lane)))
        {
            let is_allowed = wanted.is_none_or(|wanted| mask.get(i, lane).is_some() == wanted);
            let so_far = expected.get(i, lane).copied();
            if let Some(term) = x.get(k, lane).filter(|_| is_allowed)
                && so_far.is_none_or(|sum| !semiring.is_terminal(&sum))
            {
                let mut sum = so_far.unwrap_or(semiring.zero());
                semiring.add(&mut sum, semiring.mul(value, term));
                expected.set(i, lane, sum).unwrap();
            }
        }
        for execution in executions() {
            let product = match wanted {
                None => a.spmm(&x, semiring),
                Some(true) => a.spmm(&x, semiring).mask(mask.structure()),
                Some(false) => a.spmm(&x, semiring).mask(!mask.structure()),
            };
            assert_eq!(eval_with(product, execution).unwrap(), expected);
        }
    }
}

#[test]
fn products_match_dense_loops() {
    let checked = |a: &u32, b: &u32| f64::from(a.checked_add(*b).unwrap()) / 7.0;
    // The third is shared among threads, and the last is hypersparse.
    for (shape, entries) in [((1, 1), 0), ((30, 17), 150), ((900, 400), 4000), ((3000, 8), 9)] {
        check_product(Compose(Plus, checked), shape, entries);
        check_product(MinPlus, shape, entries);
        check_product(PlusPair, shape, entries);
        check_product(AnySecond, shape, entries);
    }
}

#[test]
fn shapes_must_fit() {
    let (a, x) = (Matrix::<u32>::new((3, 2)).unwrap(), LaneMatrix::new(2, 0u32).unwrap());
    assert!(matches!(a.t().spmm(&x, MinPlus).eval(), Err(Error::Shape { .. })));
    assert!(matches!(a.spmm(&x, MinPlus).mask(x.structure()).eval(), Err(Error::Shape { .. })));
    assert!(matches!(x.clone().set(0, LANES, 1), Err(Error::OutOfBounds { .. })));
    assert!(matches!(best_paths(&a, &[0], MinPlus), Err(Error::Shape { .. })));
    let square = Matrix::<u32>::new((3, 3)).unwrap();
    assert!(matches!(best_paths(&square, &[3], MinPlus), Err(Error::OutOfBounds { .. })));
    assert!(matches!(best_paths(&square, &[0; 65], MinPlus), Err(Error::OutOfBounds { .. })));
}

fn floyd_warshall<T: PathValue>(a: &Matrix<T>, algebra: &impl PathAlgebra<T>) -> Vec<Vec<T>> {
    let n = a.nrows();
    let mut d = vec![vec![algebra.zero(); n]; n];
    a.iter().for_each(|(i, j, &value)| d[i][j] = value);
    (0..n).for_each(|i| d[i][i] = algebra.empty_path());
    for (k, i, j) in (0..n * n * n).map(|at| (at / (n * n), at / n % n, at % n)) {
        if d[i][k] != algebra.zero() && d[k][j] != algebra.zero() {
            let through = algebra.mul(&d[i][k], &d[k][j]);
            algebra.add(&mut d[i][j], through);
        }
    }
    d
}

fn check_closure<T: PathValue>(algebra: impl PathAlgebra<T> + Copy, value: impl Fn(u32) -> T) {
    for (seed, count) in [(1, 1), (2, 16), (3, 17), (4, 40), (5, 64)] {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let a = matrix((50, 50), 110, rng, |rng| value(rng.random_range(1..=8)));
        let sources: Vec<u32> = (0..count).map(|_| rng.random_range(0..50)).collect();
        let (d, best) = (floyd_warshall(&a, &algebra), best_paths(&a, &sources, algebra).unwrap());
        for (vertex, lane) in (0..50).flat_map(|v| (0..LANES).map(move |lane| (v, lane))) {
            let expected = sources.get(lane).map(|&source| &d[source as usize][vertex]);
            assert_eq!(best.get(vertex, lane), expected.filter(|it| **it != algebra.zero()));
        }
        let (rows, mut closure) = (a.as_csr().unwrap(), Closure::default());
        for execution in executions() {
            let delays: Vec<f32> = sources.iter().map(|&source| (source % 7) as f32).collect();
            let arcs = Arcs::new(rows, rows.values(), &algebra);
            closure.run(execution, &arcs, &sources, &delays).unwrap();
            for (vertex, row) in closure.reached() {
                let expected = sources.iter().map(|&source| d[source as usize][vertex as usize]);
                assert!(row.iter().copied().take(count).eq(expected));
            }
        }
    }
}

#[test]
fn best_paths_match_floyd_and_warshall() {
    check_closure(MinPlus, |n| n - 1);
    check_closure(MinPlus, |n| f64::from(n) / 4.0);
    check_closure(MaxMin, |n| i64::from(n) - 4);
    check_closure(MinMax, |n| n as f32);
    check_closure(MaxTimes, |n| 0.5f64.powi(n as i32 - 1));
}

/// Each edge is worse than the empty path, but a second one takes its length back.
#[derive(Clone, Copy)]
struct Lawless;

impl Semiring<f64> for Lawless {
    type Output = f64;

    fn zero(&self) -> f64 {
        f64::INFINITY
    }

    fn add(&self, sum: &mut f64, term: f64) {
        *sum = sum.min(term);
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        if *a == 0.0 { *b } else { a - 1.5 * b }
    }
}

impl PathAlgebra<f64> for Lawless {
    fn empty_path(&self) -> f64 {
        0.0
    }

    fn cost(&self, value: &f64) -> f64 {
        *value
    }
}

#[test]
fn edges_that_improve_a_path_are_refused() {
    let cycle = |length| Matrix::build((2, 2), [(0, 1, 1.0), (1, 0, length)], First).unwrap();
    for length in [-2.0, f64::NAN] {
        let error = best_paths(&cycle(length), &[0], MinPlus).unwrap_err();
        assert_eq!(error, Error::ImprovingEdge { row: 1, column: 0 });
    }
    assert!(matches!(best_paths(&cycle(1.0), &[0], Lawless), Err(Error::ImprovingEdge { .. })));
}

/// Lengths that add up to over 10 are no path.
struct Budget;

impl Semiring<u32> for Budget {
    type Output = u32;

    fn zero(&self) -> u32 {
        u32::MAX
    }

    fn add(&self, sum: &mut u32, term: u32) {
        *sum = term.min(*sum);
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        Some(a.saturating_add(*b)).filter(|&sum| sum <= 10).unwrap_or(u32::MAX)
    }
}

impl PathAlgebra<u32> for Budget {
    fn empty_path(&self) -> u32 {
        0
    }

    fn cost(&self, value: &u32) -> f64 {
        f64::from(*value)
    }
}

#[test]
fn a_path_may_end_on_purpose_but_not_by_saturation() {
    let chain =
        |length: u32| Matrix::build((3, 3), [(0, 1, length), (1, 2, length)], First).unwrap();
    let within = best_paths(&chain(6), &[0], Budget).unwrap();
    assert_eq!((within.get(1, 0), within.get(2, 0)), (Some(&6), None));
    let error = best_paths(&chain(1 << 31), &[0], MinPlus).unwrap_err();
    assert_eq!(error, Error::OutOfRange { row: 1, column: 2 });
    assert!(best_paths(&chain(u32::MAX), &[0], MinPlus).is_ok(), "a zero is no edge");
}
