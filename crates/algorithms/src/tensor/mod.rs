//! Multi-link graphs as sparse three-way tensors, and their CP decomposition.
//!
//! Entry (i, j, k) of a [`Tensor`] is the strength of the link of type k from vertex i to vertex j.
//! [`decompose`] approximates it by a sum of rank-one terms. Each term of that [`Model`] is a
//! community, and each vertex gets a short vector of features.
//!
//! The methods are those of chapter 7 of Kepner and Gilbert's book.

mod als;
mod dense;
mod factor;
mod model;
mod sparse;
mod start;

pub use als::{Decomposition, Options, decompose};
pub use factor::Factor;
pub use model::{Model, Scaling, Side};
pub use sparse::Tensor;
pub use start::Start;
