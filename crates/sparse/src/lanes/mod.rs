//! Many searches at once, each in a SIMD lane.
//!
//! Searching from a batch of sources multiplies a sparse matrix by a tall thin one. Here the thin
//! one is stored as *lanes*: a row is up to 64 adjacent numbers, aligned to cache lines, and a word
//! of bits says which are present. An edge whose masks do not meet costs one AND.
//!
//! A search ([`LevelSearch`] or [`DistanceSearch`]) finds the edges that lie on shortest paths, and
//! records them as a [`Dag`]: a triangular matrix D with a lane mask on each entry. A [`Solver`]
//! then needs only two masked triangular solves, one with Dᵀ to count paths and one with D to sum
//! what flows along them. [`Reach`] carries bits alone, for work that counts no paths.
//!
//! Rows go only to vertices on the way to a target, so time and memory follow the reach of a batch.
//! Each type here is a workspace, made to be used for one batch after another.
//!
//! ```
//! use semigraph_sparse::Csr;
//! use semigraph_sparse::lanes::{Dag, Demand, Execution, LevelSearch, Solver};
//!
//! // 0 → 1 → 3 and 0 → 2 → 3
//! let diamond = Csr::new((4, 4), vec![0, 2, 3, 4, 4], vec![1, 2, 3, 3], vec![(); 4])?;
//! let (execution, mut dag, mut solver) = (Execution::new(), Dag::default(), Solver::default());
//! let found = LevelSearch::default().run(execution, &diamond, (&[0], &|_| 0), u32::MAX, &mut dag)?;
//!
//! let ones = [1.0; 4];
//! let mut through = [0.0; 4];
//! let paths = solver.count(execution, found.toward(|_| 1.0), &ones);
//! paths.vertex_flow(Demand::shared(&ones), &mut through);
//! assert_eq!(through, [0.0, 0.5, 0.5, 0.0]);
//! # Ok::<(), semigraph_sparse::Error>(())
//! ```

mod dag;
mod distances;
mod execution;
mod found;
mod levels;
mod masks;
mod matrix;
mod metric;
mod numbers;
mod queue;
mod reach;
mod schedule;
mod solver;
mod sweeps;
mod team;
mod wide;

pub use dag::Dag;
pub use distances::DistanceSearch;
pub use execution::{Execution, InstructionSet};
pub use found::Found;
pub use levels::LevelSearch;
pub use metric::Lengths;
pub use reach::{LaneSet, Reach};
pub use solver::{Demand, Paths, Solver};

use crate::{Csr, Error, Result};

/// The most sources in one batch of a [`LevelSearch`] or a [`DistanceSearch`].
pub const MAX_LANES: usize = 64;

/// The positions of the ones in `word`, ascending.
#[inline(always)]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

fn check_batch(arcs: &Csr<()>, sources: &[u32], most: usize) -> Result<()> {
    let n = arcs.nrows();
    let repeated = |lane: usize| sources[..lane].contains(&sources[lane]);
    let fault = if n != arcs.ncols() {
        format!("a search needs a square matrix, not {n} × {}", arcs.ncols())
    } else if sources.len() > most {
        format!("a batch holds at most {most} sources, not {}", sources.len())
    } else if let Some(source) = sources.iter().find(|&&source| source as usize >= n) {
        format!("source {source} is not among the {n} rows")
    } else if let Some(lane) = (0..sources.len()).find(|&lane| repeated(lane)) {
        format!("source {} is in the batch twice", sources[lane])
    } else {
        return Ok(());
    };
    Err(Error::InvalidSearch(fault))
}
