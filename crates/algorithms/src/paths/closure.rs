//! All distances at once, as the min-plus closure: by Floyd-Warshall in blocks, or by squaring.
//!
//! D = I ⊕ A ⊕ A² ⊕ … takes O(n³) by the first (Floyd 1962) and log n SpGEMMs by the second.

use semigraph_sparse::internal::{memory, threads};
use semigraph_sparse::semiring::{Min, MinPlus};
use semigraph_sparse::{Matrix, Vector};

use super::Method;
use super::bellman_ford::BellmanFord;
use crate::dense::Dense;
use crate::{Error, Graph, Monitor, Result};

/// The pivots of one block, and the columns updated while those pivots' rows stay in the cache:
/// they take 256 KB.
const PIVOTS: usize = 64;
const COLUMNS: usize = 512;

/// The distances among some vertices, from which no arc leads to others. They are infinite where
/// there is no path.
pub(super) fn among(
    graph: &Graph,
    vertices: &[u32],
    by: Method,
    monitor: &Monitor,
) -> Result<Dense> {
    let n = vertices.len();
    let mut distances = Vec::new();
    memory::try_reserve(&mut distances, n.saturating_mul(n))
        .map_err(|_| Error::OutOfMemory("the table of all distances"))?;
    // Neither method could say which cycle it is.
    if graph.arc_weights().is_some_and(|lengths| lengths.iter().any(|&length| length < 0.0)) {
        BellmanFord::new(graph)?.refuse_negative_cycles(vertices, monitor)?;
    }
    let mut d = graph.weight_matrix().extract(vertices, vertices).eval()?;
    d.accumulate(Min, Matrix::from_diagonal(&Vector::full(n, 0.0)?, 0)?)?;
    if by == Method::Squaring {
        d = square(d, monitor)?;
    }
    distances.resize(n * n, f64::INFINITY);
    d.iter().for_each(|(from, to, &distance)| distances[from * n + to] = distance);
    if by == Method::FloydWarshall {
        floyd_warshall(&mut distances, n, monitor)?;
    }
    Ok(Dense { columns: n, values: distances })
}

/// D = D min.+ D, which doubles the hops that a path may have.
fn square(mut d: Matrix<f64>, monitor: &Monitor) -> Result<Matrix<f64>> {
    let rounds = d.nrows().next_power_of_two().ilog2();
    for round in 0..rounds {
        monitor.report(round.into(), rounds.into())?;
        let squared = d.mxm(&d, MinPlus).eval()?;
        if squared.iter().eq(d.iter()) {
            break;
        }
        d = squared;
    }
    Ok(d)
}

/// Finishes the rows of a block of pivots first. Every other row then needs only those.
fn floyd_warshall(d: &mut [f64], n: usize, monitor: &Monitor) -> Result<()> {
    for first in (0..n).step_by(PIVOTS) {
        monitor.report(first as u64, n as u64)?;
        let (before, rest) = d.split_at_mut(first * n);
        let (pivots, after) = rest.split_at_mut(PIVOTS.min(n - first) * n);
        for pivot in 0..pivots.len() / n {
            let onward = pivots[pivot * n..][..n].to_vec();
            pivots.chunks_mut(n).for_each(|row| relax(row[first + pivot], row, &onward));
        }
        let bands: Vec<_> = before.chunks_mut(16 * n).chain(after.chunks_mut(16 * n)).collect();
        threads::for_each(bands, |rows| {
            for start in (0..n).step_by(COLUMNS) {
                let end = n.min(start + COLUMNS);
                for row in rows.chunks_mut(n) {
                    for (pivot, onward) in pivots.chunks(n).enumerate() {
                        relax(row[first + pivot], &mut row[start..end], &onward[start..]);
                    }
                }
            }
        });
    }
    Ok(())
}

#[inline]
fn relax(to_pivot: f64, row: &mut [f64], onward: &[f64]) {
    if to_pivot < f64::INFINITY {
        for (distance, onward) in row.iter_mut().zip(onward) {
            let through = to_pivot + onward;
            *distance = if through < *distance { through } else { *distance };
        }
    }
}
