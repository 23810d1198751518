//! Inputs large enough to be shared among threads, against sprs and plain loops.

use std::collections::VecDeque;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use semigraph_sparse::semiring::{AnyPair, First, Plus, PlusTimes};
use semigraph_sparse::{Matrix, Vector, VectorKernel};
use sprs::CsMatI;

use crate::products::KERNELS;

/// Skewed towards low indices, with values whose sums round.
fn skewed(size: usize, entries: usize) -> Matrix<f64> {
    let mut rng = Pcg64::seed_from_u64(1);
    let index = |rng: &mut Pcg64| (rng.random::<f64>().powi(2) * size as f64) as usize;
    let entries =
        (0..entries).map(|_| (index(&mut rng), index(&mut rng), 0.1 + rng.random::<f64>()));
    Matrix::build((size, size), entries, Plus).unwrap()
}

fn theirs(matrix: &Matrix<f64>) -> CsMatI<f64, u32, usize> {
    matrix.clone().into_csr().unwrap().into()
}

fn on_any_thread_count(check: impl Fn() + Sync) {
    for threads in [1, 2, 5] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&check);
    }
}

#[test]
fn matrix_products_have_the_bits_of_sprs() {
    let a = skewed(700, 9000);
    let expected = Matrix::try_from(&theirs(&a) * &theirs(&a)).unwrap();
    let part = |inside| {
        expected.iter().filter(|&(i, j, _)| a.get(i, j).is_some() == inside).collect::<Vec<_>>()
    };
    let (inside, outside) = (part(true), part(false));
    on_any_thread_count(|| {
        for kernel in KERNELS {
            let product = || a.mxm(&a, PlusTimes).kernel(kernel);
            assert!(product().eval().unwrap() == expected, "{kernel:?}");
            assert!(
                product().mask(a.structure()).eval().unwrap().iter().eq(inside.iter().copied())
            );
            assert!(
                product().mask(!a.structure()).eval().unwrap().iter().eq(outside.iter().copied())
            );
        }
    });
}

#[test]
fn vector_products_transposes_and_sums_have_the_same_bits_everywhere() {
    let a = skewed(2000, 300_000);
    let u: Vec<f64> = (1..=2000).map(|i| 1.0 / f64::from(i)).collect();
    let mut expected = vec![0.0; u.len()];
    a.iter().for_each(|(i, j, value)| expected[j] += u[i] * value);
    let transposed = Matrix::try_from(theirs(&a).transpose_into().to_csr()).unwrap();
    let (u, total) = (Vector::from_dense(u).unwrap(), a.reduce(Plus));
    assert!((total / a.iter().map(|entry| entry.2).sum::<f64>() - 1.0).abs() < 1e-12);
    on_any_thread_count(|| {
        let a = a.apply(|&value| value).eval().unwrap();
        assert!(a.t() == transposed);
        assert_eq!(a.reduce(Plus), total);
        for kernel in [VectorKernel::Push, VectorKernel::Pull] {
            assert_eq!(
                u.vxm(&a, PlusTimes).kernel(kernel).eval().unwrap().as_dense().unwrap(),
                expected
            );
        }
    });
}

fn search(a: &Matrix<()>) -> Vec<i32> {
    let mut levels = Vector::new(a.nrows()).unwrap();
    let mut frontier = Vector::build(a.nrows(), [(0, ())], First).unwrap();
    let mut depth = 0;
    while !frontier.is_empty() {
        levels.fill(frontier.structure(), depth).unwrap();
        frontier = frontier.vxm(a, AnyPair).mask(!levels.structure()).eval().unwrap();
        depth += 1;
    }
    levels.into_dense(-1).unwrap()
}

fn search_by_queue(a: &Matrix<()>) -> Vec<i32> {
    let (mut levels, mut queue) = (vec![-1; a.nrows()], VecDeque::from([(0, 0)]));
    while let Some((vertex, depth)) = queue.pop_front() {
        if levels[vertex] < 0 {
            levels[vertex] = depth;
            queue.extend(a.row_entries(vertex).0.iter().map(|&next| (next as usize, depth + 1)));
        }
    }
    levels
}

/// The path would take hours if a step cost as much as the vector is long.
#[test]
fn searches_agree_with_a_queue() {
    let lattice = |size: usize, steps: &[usize]| {
        let edges = steps.iter().flat_map(|&step| {
            (step..size).flat_map(move |v| [(v - step, v, ()), (v, v - step, ())])
        });
        Matrix::build((size, size), edges, First).unwrap()
    };
    let small_world = skewed(30_000, 300_000).apply(|_| ()).eval().unwrap();
    small_world.transposed_csr().unwrap();
    for graph in [lattice(1_000_000, &[1]), lattice(90_000, &[1, 300]), small_world] {
        assert!(search(&graph) == search_by_queue(&graph));
    }
}

#[test]
fn threads_may_race_for_one_transpose() {
    use rayon::prelude::*;

    let a = skewed(2000, 200_000);
    assert!((0..16).into_par_iter().all(|_| a.transposed_csr().unwrap().nnz() == a.nnz()));
}

#[test]
fn compressing_adds_in_file_order_on_any_number_of_threads() {
    let scatter = |at: u32, by: u32| (at.wrapping_mul(by) >> 12) % 700;
    let edges: Vec<[u32; 2]> = (0..400_000)
        .map(|at| [scatter(at, 2_654_435_761).pow(2) / 700, scatter(at, 2_246_822_519)])
        .collect();
    let values: Vec<f64> = (1..=edges.len()).map(|at| 1.0 / at as f64).collect();
    let mut expected = std::collections::BTreeMap::new();
    for (&edge, value) in edges.iter().zip(&values) {
        *expected.entry(edge).or_insert(0.0) += value;
    }
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let rows = pool.install(|| {
            semigraph_sparse::internal::compress(
                (701, 701),
                edges.clone(),
                values.clone(),
                &|a, b| a + b,
            )
        });
        let ends =
            (0..701).flat_map(|row| rows.row_indices(row).iter().map(move |&to| [row as u32, to]));
        assert!(ends.zip(rows.values().iter().copied()).eq(expected.clone()));
    }
}
