//! Sixty-four vectors at once, each in a SIMD lane.
//!
//! A [`LaneMatrix`] is tall and thin: a row is 64 adjacent values, and a word of bits says which are
//! present. One pass over a sparse matrix then serves all the columns.
//!
//! - [`Matrix::spmm`](crate::Matrix::spmm) is the masked product, over any semiring.
//! - [`best_paths`] solves X = I ⊕ X A from 64 sources, over any path algebra.
//!
//! Both are compiled for each instruction set from the scalar `add` and `mul` of the semiring.
//! Breadth-first search from two sources at once:
//!
//! ```
//! use semigraph_sparse::Matrix;
//! use semigraph_sparse::lanes::LaneMatrix;
//! use semigraph_sparse::semiring::{Any, AnyPair};
//!
//! let a: Matrix<()> = Matrix::build((4, 4), [(0, 1, ()), (1, 2, ()), (3, 2, ())], Any)?;
//! let (mut seen, mut frontier) = (LaneMatrix::new(4, ())?, LaneMatrix::new(4, ())?);
//! frontier.set(0, 0, ())?;
//! frontier.set(3, 1, ())?;
//! while !frontier.is_empty() {
//!     seen.accumulate(Any, &frontier)?;
//!     frontier = a.t().spmm(&frontier, AnyPair).mask(!seen.structure()).eval()?;
//! }
//! assert_eq!([0, 1, 2, 3].map(|vertex| seen.present(vertex)), [0b01, 0b01, 0b11, 0b10]);
//! # Ok::<(), semigraph_sparse::Error>(())
//! ```

pub(crate) mod closure;
pub(crate) mod execution;
mod matrix;
pub(crate) mod rows;
pub(crate) mod spmm;

pub use closure::best_paths;
pub use matrix::{LaneMask, LaneMatrix};
pub use spmm::LaneExpr;

/// The columns of a [`LaneMatrix`].
pub const LANES: usize = 64;
