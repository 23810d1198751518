//! Best paths from a batch of sources: the solution of X = I ⊕ X A over a path algebra.
//!
//! This is a label-correcting search, as in Yanagisawa, *A multi-source label-correcting algorithm
//! for the all-pairs shortest paths problem* (2010). Rows are taken in order of their best lane, and
//! all lanes of a row are relaxed at once. Where the sources lie close together nearly all lanes are
//! final by then, so a batch costs little more than one run of Dijkstra's algorithm.
//!
//! Two hints improve that order, and neither changes a value. *Delays* keep the lanes of sources that
//! see the graph alike in step. *Stages* hold a row back until all that leads to it is final.

mod arcs;
mod budget;
mod queue;
mod range;
mod relaxation;
mod schedule;
mod search;

pub use self::arcs::Arcs;
pub use self::budget::Budget;
pub use self::range::Lost;
pub use self::relaxation::{better, extend, improves};
pub use self::search::Closure;
use super::execution::Execution;
use super::{LANES, LaneMatrix};
use crate::error::{check_index, check_shapes};
use crate::semiring::{PathAlgebra, PathValue};
use crate::{Error, Matrix, Result};

/// The value of a best path from each of `sources`, a lane each, to each vertex. Entry (u, v) of `a`
/// is an edge from u to v, and a path's value is the product of its edges in order.
///
/// It runs on the calling thread, and is fastest for sources that lie close together.
///
/// ```
/// use semigraph_sparse::Matrix;
/// use semigraph_sparse::lanes::best_paths;
/// use semigraph_sparse::semiring::{Max, MaxMin};
///
/// let pipes: Matrix<u32> = Matrix::build((3, 3), [(0, 1, 9), (1, 2, 4), (0, 2, 3)], Max)?;
/// let widest = best_paths(&pipes, &[0, 2], MaxMin)?;
/// assert_eq!((widest.get(2, 0), widest.get(0, 1)), (Some(&4), None));
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
///
/// # Errors
/// If `a` is not square, `sources` are not at most 64 of its rows, an edge makes a path better,
/// as one of negative length does, or a number underflows or saturates to the zero of the algebra.
#[doc(alias = "closure")]
pub fn best_paths<T: PathValue>(
    a: &Matrix<T>,
    sources: &[u32],
    algebra: impl PathAlgebra<T>,
) -> Result<LaneMatrix<T>> {
    check_shapes(a.nrows() == a.ncols(), "best_paths", a.shape(), a.shape())?;
    check_index(sources.len().saturating_sub(1), LANES)?;
    sources.iter().try_for_each(|&source| check_index(source as usize, a.nrows()))?;
    let empty = algebra.empty_path();
    if let Some((row, column, _)) = a.iter().find(|entry| improves(&algebra, empty, *entry.2)) {
        return Err(Error::ImprovingEdge { row, column });
    }
    let mut best = LaneMatrix::new(a.nrows(), algebra.zero())?;
    let expanded;
    let a = match a.as_csr() {
        Some(rows) => rows,
        None => {
            expanded = a.clone().into_csr()?;
            &expanded
        }
    };
    let (arcs, mut closure) = (Arcs::new(a, a.values(), &algebra), Closure::default());
    closure.run(Execution::new(), &arcs, sources, &[])?;
    closure.check_range(&arcs)?;
    for (vertex, row) in closure.reached() {
        let values = row.iter().copied().enumerate();
        for (lane, value) in values.filter(|(_, value)| !algebra.is_no_path(value)) {
            best.set(vertex as usize, lane, value)?;
        }
    }
    Ok(best)
}
