//! A [`Graph`] and its algorithms, in the language of linear algebra.
//!
//! ```
//! use semigraph_algorithms::centrality::{Options, betweenness};
//! use semigraph_algorithms::{Direction, Graph};
//!
//! let star = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (0, 3)])?;
//! assert_eq!(betweenness(&star, &Options::new())?.values(), [3.0, 0.0, 0.0, 0.0]);
//! # Ok::<(), semigraph_algorithms::Error>(())
//! ```
//!
//! An algorithm is a function of a graph, what it cannot do without, and a reference to its options.
//! Those start from `new()` and have a method for each choice.
//!
//! Vertices are the numbers from 0. Work runs on the current rayon pool, and one input and seed give
//! one output at any number of threads. Nothing here reads a file or prints: long work reports to a
//! [`Monitor`], which can also cancel it.
//!
//! The feature `laws` verifies a semiring of your own, `petgraph` adds conversions, and `serde` stores
//! graphs and results.

#![forbid(unsafe_code)]

mod builder;
pub mod centrality;
pub mod clustering;
mod communicator;
pub mod connectivity;
mod contraction;
mod currents;
mod decimal;
mod dense;
pub mod detection;
pub mod distances;
mod eigen;
mod error;
pub mod generate;
mod graph;
mod groups;
pub mod independent_set;
#[doc(hidden)]
pub mod internal;
pub mod kronecker;
#[cfg(feature = "laws")]
pub mod laws;
mod level;
mod linalg;
pub mod nulls;
pub mod partition;
pub mod paths;
mod progress;
mod projection;
mod random;
pub mod removal;
mod run;
mod search;
mod simd;
pub mod spanning;
pub mod statistics;
#[cfg(feature = "serde")]
mod stored;
pub mod tensor;
pub mod traversal;
pub mod triangles;

pub use communicator::Communicator;
pub use contraction::contract;
pub use error::{Error, Result};
pub use graph::{Direction, Graph, Merge, Side, TemporalGraph};
pub use groups::Partition;
/// The version of petgraph whose graphs convert to ours and back.
#[cfg(feature = "petgraph")]
pub use petgraph;
pub use progress::{Monitor, Progress};
pub use projection::project;
