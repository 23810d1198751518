//! Sparse vectors and matrices, and their kernels over any semiring.
//!
//! [`Matrix`] and [`Vector`] have the operations of GraphBLAS. Each returns a lazy expression, which
//! takes a mask and is then evaluated, or written into an existing result. The storage format and
//! the method are the kernel's choice. An absent entry is not a zero: only masks and `select`
//! remove entries. [`lanes`] works on 64 vectors at once.
//!
//! Breadth-first search, which pushes from small frontiers and pulls into large ones:
//!
//! ```
//! use semigraph_sparse::semiring::{AnyPair, First};
//! use semigraph_sparse::{Matrix, Vector};
//!
//! let edges = [(0, 1, ()), (0, 2, ()), (2, 3, ()), (3, 0, ())];
//! let a: Matrix<()> = Matrix::build((5, 5), edges, First)?;
//!
//! let mut levels = Vector::new(5)?;
//! let mut frontier = Vector::build(5, [(0, ())], First)?;
//! let mut depth = 0;
//! while !frontier.is_empty() {
//!     levels.fill(frontier.structure(), depth)?;
//!     frontier = frontier.vxm(&a, AnyPair).mask(!levels.structure()).eval()?;
//!     depth += 1;
//! }
//! assert_eq!(levels.to_dense(-1)?, [0, 1, 1, 2, -1]);
//! # Ok::<(), semigraph_sparse::Error>(())
//! ```

mod bits;
mod error;
mod index;
#[doc(hidden)]
pub mod internal;
mod kernels;
pub mod lanes;
mod matrix;
mod memory;
mod parallel;
mod selection;
#[cfg(unix)]
mod signals;
mod sort;
mod sorted;
mod storage;
#[cfg(feature = "serde")]
mod stored;
mod threads;
mod vector;
mod witness;

pub use error::{Error, Result};
pub use index::Index;
pub use kernels::{MatrixKernel, VectorKernel};
pub use matrix::{Matrix, MatrixBuilder, MatrixExpr, MatrixMask, MatrixRegion};
pub use selection::Selection;
pub use semigraph_semiring as semiring;
/// The version of sprs whose matrices convert to ours and back.
pub use sprs;
pub use storage::{Csc, Csr, Dcsc, Triples};
pub use vector::{Vector, VectorExpr, VectorFormat, VectorMask, VectorRegion};
