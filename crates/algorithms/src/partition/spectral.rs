//! The lowest eigenvectors of a Laplacian, by cascadic multigrid (Urschel, Hu, Xu and Zikatanov 2015).
//!
//! They are exact on the coarsest graph of a coarsening. On each finer one, some Gauss-Seidel sweeps
//! smooth them and a Rayleigh-Ritz step parts them again. That takes O(m), and gives their rough
//! shape, which is all that a cut needs.

use super::coarsening::{Coarsening, Weighted};
use crate::dense::Dense;
use crate::{Monitor, Result, random};

/// The vectors that are carried, since the lowest on a coarse graph need not be so on a fine one.
const WIDTH: usize = 4;
const COARSEST: usize = 64;
/// The sweeps on the finest graph. Coarser ones are cheaper, and get more.
const SWEEPS: f64 = 6.0;

type Row = [f64; WIDTH];

/// The first `count` after the constant one, for a connected graph of at least two vertices.
pub(super) fn eigenvectors(graph: &Weighted, count: usize, monitor: &Monitor) -> Result<Dense> {
    let mut coarsening = Coarsening::new(graph, COARSEST, &mut random::stream(0, 0));
    let (mut rows, mut values) = solve(coarsening.coarsest())?;
    while coarsening.uncoarsen(&mut rows) {
        monitor.poll()?;
        let sweeps = SWEEPS * (graph.level.len() as f64 / rows.len() as f64).sqrt().min(4.0);
        smooth(coarsening.coarsest(), &mut rows, values, sweeps as usize);
        values = rayleigh_ritz(coarsening.coarsest(), &mut rows)?;
    }
    let columns = count.min(rows.len() - 1);
    Ok(Dense { columns, values: rows.iter().flat_map(|row| &row[..columns]).copied().collect() })
}

fn root_sizes(graph: &Weighted) -> Vec<f64> {
    graph.sizes.iter().map(|&size| f64::from(size).sqrt()).collect()
}

/// L x = λ M x as a dense problem, where M has the sizes on its diagonal.
fn solve(graph: &Weighted) -> Result<(Vec<Row>, Row)> {
    let (n, roots) = (graph.level.len(), root_sizes(graph));
    let mut laplacian = Dense::zeros(n, n);
    for from in 0..n {
        for (to, weight) in graph.level.arcs(from as u32) {
            laplacian[(from, from)] += weight / (roots[from] * roots[from]);
            laplacian[(from, to as usize)] = -weight / (roots[from] * roots[to as usize]);
        }
    }
    let (values, vectors) = laplacian.symmetric_eigen()?;
    let pairs: [usize; WIDTH] = std::array::from_fn(|at| (at + 1).min(n - 1));
    let row = |vertex: usize| pairs.map(|pair| vectors[(pair, vertex)] / roots[vertex]);
    Ok(((0..n).map(row).collect(), pairs.map(|pair| values[pair])))
}

/// x = D⁻¹ (A + λ M) x, forwards and backwards in turn.
fn smooth(graph: &Weighted, rows: &mut [Row], values: Row, sweeps: usize) {
    let n = rows.len();
    for sweep in 0..sweeps {
        for vertex in (0..n).map(|at| if sweep % 2 == 0 { at } else { n - 1 - at }) {
            let (sums, degree) = gather(graph, rows, vertex);
            let size = f64::from(graph.sizes[vertex]);
            for ((own, sum), value) in rows[vertex].iter_mut().zip(sums).zip(values) {
                // Beyond its degree, a weakly held vertex would run away.
                *own = (sum + (value * size).min(degree) * *own) / degree;
            }
        }
    }
}

/// A row of A x, and the degree.
#[inline]
fn gather(graph: &Weighted, rows: &[Row], vertex: usize) -> (Row, f64) {
    let (mut sums, mut degree) = ([0.0; WIDTH], 0.0);
    for (head, weight) in graph.level.arcs(vertex as u32) {
        sums.iter_mut().zip(rows[head as usize]).for_each(|(sum, term)| *sum += weight * term);
        degree += weight;
    }
    (sums, degree)
}

/// Replaces the vectors by the best in their span, beside the constant one, and gives their values.
fn rayleigh_ritz(graph: &Weighted, rows: &mut [Row]) -> Result<Row> {
    let (n, roots) = (rows.len(), root_sizes(graph));
    let scaled =
        |column: usize, at: usize| roots[at] * column.checked_sub(1).map_or(1.0, |it| rows[at][it]);
    let basis = Dense::from_fn(WIDTH + 1, n, scaled).orthonormal_rows();
    for (at, row) in rows.iter_mut().enumerate() {
        *row = std::array::from_fn(|column| basis[(column + 1, at)] / roots[at]);
    }
    let mut small = [[0.0; WIDTH]; WIDTH];
    for (vertex, row) in rows.iter().enumerate() {
        let (sums, degree) = gather(graph, rows, vertex);
        for (column, line) in small.iter_mut().enumerate() {
            let image = degree * row[column] - sums[column];
            line.iter_mut().zip(row).for_each(|(sum, own)| *sum += image * own);
        }
    }
    let (values, rotation) = Dense { columns: WIDTH, values: small.concat() }.symmetric_eigen()?;
    for row in rows {
        *row = std::array::from_fn(|column| {
            (0..WIDTH).map(|at| row[at] * rotation[(column, at)]).sum()
        });
    }
    Ok(std::array::from_fn(|at| values[at]))
}
