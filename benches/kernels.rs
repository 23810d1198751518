//! Each kernel beside the chooser's pick: `cargo bench -p semigraph-benches -- FILTER`.

use std::time::Duration;

use criterion::Criterion;
use semigraph::Direction::Undirected;
use semigraph::semiring::{AnyPair, First, Plus, PlusPair, PlusTimes};
use semigraph::sparse::{Csr, Matrix, MatrixKernel, Result, Vector, VectorKernel};
use semigraph_tests::families::{grid, path, rmat};

fn matrix_products(criterion: &mut Criterion, name: &str, a: &Matrix<f64>) -> Result<()> {
    let lower = a.select(|i, j, _| j < i).eval()?;
    let square = || a.mxm(a, PlusTimes);
    let triangles = || lower.mxm(&lower, PlusPair).mask(lower.structure());
    let mut group = criterion.benchmark_group(name);
    group.bench_function("square", |b| b.iter(|| square().eval().unwrap()));
    for kernel in [MatrixKernel::DenseRows, MatrixKernel::HashRows, MatrixKernel::Outer] {
        group.bench_function(format!("square/{kernel:?}"), |b| {
            b.iter(|| square().kernel(kernel).eval().unwrap())
        });
    }
    group.bench_function("triangles", |b| b.iter(|| triangles().eval().unwrap()));
    for kernel in [MatrixKernel::DenseRows, MatrixKernel::Dot] {
        group.bench_function(format!("triangles/{kernel:?}"), |b| {
            b.iter(|| triangles().kernel(kernel).eval().unwrap())
        });
    }
    Ok(())
}

fn linear_passes(criterion: &mut Criterion, name: &str, a: &Matrix<f64>) -> Result<()> {
    let (ones, rows) = (Vector::full(a.ncols(), 1.0)?, a.clone().into_csr()?);
    let mut group = criterion.benchmark_group(name);
    for kernel in [VectorKernel::Push, VectorKernel::Pull] {
        let product = || a.mxv(&ones, PlusTimes).kernel(kernel).eval().unwrap();
        group.bench_function(format!("mxv/{kernel:?}"), |b| b.iter(product));
    }
    group.bench_function("transpose", |b| b.iter(|| rows.transpose()));
    group.bench_function("ewise_add", |b| b.iter(|| a.ewise_add(a, Plus).eval().unwrap()));
    Ok(())
}

fn search(a: &Matrix<f64>, source: usize) -> Result<Vector<u32>> {
    let mut levels = Vector::new(a.nrows())?;
    let mut frontier = Vector::build(a.nrows(), [(source, ())], First)?;
    let mut depth = 0;
    while !frontier.is_empty() {
        levels.fill(frontier.structure(), depth)?;
        frontier = frontier.vxm(a, AnyPair).mask(!levels.structure()).eval()?;
        depth += 1;
    }
    Ok(levels)
}

/// The baseline where frontiers stay small: a plain queue.
fn search_by_queue(rows: &Csr<f64>, source: usize) -> Vec<u32> {
    let (mut levels, mut queue, mut head) = (vec![u32::MAX; rows.nrows()], vec![source], 0);
    levels[source] = 0;
    while let Some(&vertex) = queue.get(head) {
        for next in rows.row_indices(vertex).iter().map(|&next| next as usize) {
            if levels[next] == u32::MAX {
                levels[next] = levels[vertex] + 1;
                queue.push(next);
            }
        }
        head += 1;
    }
    levels
}

fn searches(criterion: &mut Criterion, name: &str, a: &Matrix<f64>) -> Result<()> {
    let rows = a.clone().into_csr()?;
    let source = a.iter().next().map_or(0, |(row, ..)| row);
    let mut group = criterion.benchmark_group(name);
    group.bench_function("bfs/algebra", |b| b.iter(|| search(a, source).unwrap()));
    group.bench_function("bfs/queue", |b| b.iter(|| search_by_queue(&rows, source)));
    Ok(())
}

fn main() -> Result<()> {
    let brief = Duration::from_millis(500);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(brief)
        .measurement_time(2 * brief)
        .configure_from_args();
    matrix_products(&mut criterion, "rmat-11", rmat(11, Undirected, 1).weight_matrix())?;
    matrix_products(&mut criterion, "grid-300", grid(300).weight_matrix())?;
    for (name, graph) in [
        ("rmat-18", rmat(18, Undirected, 1)),
        ("grid-1000", grid(1000)),
        ("path", path(1_000_000, Undirected)),
    ] {
        linear_passes(&mut criterion, name, graph.weight_matrix())?;
        searches(&mut criterion, name, graph.weight_matrix())?;
    }
    criterion.final_summary();
    Ok(())
}
