//! Sparse matrices and graph searches across processes, and a model of what they cost.
//!
//! Everything here runs over a [`Communicator`]. The feature `mpi` adds `World`, the one for MPI,
//! and [`Threads`] stands in for it within one process.
//!
//! - A graph that fits in each rank needs only the communicator: give it to
//!   [`Options::ranks`](semigraph_algorithms::centrality::Options::ranks).
//! - A larger one becomes a [`DistributedMatrix`], whose tiles a [`Layout`] assigns to the ranks.
//! - [`model`] predicts the time of a product under a layout, and searches for a better one.
//!
//! ```
//! use semigraph_distributed::{DistributedMatrix, Distribution, Layout, Result, Threads};
//! use semigraph_sparse::semiring::{Min, MinPlus};
//!
//! let outcomes = Threads::run(4, |ranks| -> Result<_> {
//!     // Each rank brings one road of a ring, and the layout decides who keeps it.
//!     let road = (ranks.rank(), (ranks.rank() + 1) % 4, 1.5);
//!     let layout = Layout::squarest(ranks.size(), Distribution::Cyclic)?;
//!     let roads = DistributedMatrix::build(ranks, layout, (4, 4), [road], Min)?;
//!     roads.mxm(&roads, MinPlus).eval()?.gather(|entries| entries.next())
//! });
//! assert_eq!(outcomes[0].as_ref().unwrap(), &Some((0, 2, 3.0)));
//! ```

#![forbid(unsafe_code)]

mod layout;
mod matrix;
pub mod model;
mod product;
mod threads;
pub mod traversal;
mod wire;
#[cfg(feature = "mpi")]
mod world;

pub use layout::{Distribution, Layout};
pub use matrix::{DistributedMatrix, Mask};
pub use product::{Method, Product};
pub use semigraph_algorithms::{Communicator, Error, Result};
pub use threads::Threads;
pub use wire::Portable;
#[doc(hidden)]
pub use wire::all_gather;
#[cfg(feature = "mpi")]
pub use world::World;

fn invalid(name: &'static str, reason: impl Into<String>) -> Error {
    Error::InvalidOption { name, reason: reason.into() }
}
