//! Operators, monoids and semirings for graph algorithms.
//!
//! A [`Semiring`] says how to extend a path by an edge (⊗) and how to combine alternative paths
//! (⊕). It is a value, apart from the element type, because one matrix is used under several.
//!
//! ```
//! use semigraph_semiring::{MinPlus, Semiring};
//!
//! // The shorter of two routes, each of two legs.
//! let mut best = MinPlus.mul(&3, &4);
//! Semiring::<u32>::add(&MinPlus, &mut best, MinPlus.mul(&1, &5));
//! assert_eq!(best, 6);
//! ```
//!
//! The feature `laws` adds a checker that tests a semiring of your own in one line.

mod count;
mod geodetic;
#[cfg(feature = "laws")]
pub mod laws;
mod monoid;
mod named;
mod number;
mod ops;
mod parents;
mod path_algebra;
mod route;
mod semiring;

pub use count::PathCount;
pub use geodetic::{Geodesics, GeodesicsVia, Geodetic};
pub use monoid::{Monoid, MonoidFn};
pub use named::*;
pub use number::{Element, Number, Truth};
pub use ops::*;
pub use parents::Parents;
pub use path_algebra::{PathAlgebra, PathValue, StrictlyMonotone};
#[doc(hidden)]
pub use path_algebra::{PathVisitor, PathWeights};
pub use route::{Route, ShortestRoute};
pub use semiring::{Closed, Compose, Semiring, Visitor};
