//! Multi-link graphs as sparse three-way tensors, and their CP decomposition.
//!
//! Entry (i, j, k) of a [`Tensor`] is the strength of the link of type k from vertex i to vertex j.
//! [`decompose`] approximates it by a sum of rank-one terms. Each term of that [`Model`] is a
//! community, and each vertex gets a short vector of features, from which [`classify`] predicts.
//!
//! The methods are those of chapter 7 of Kepner and Gilbert's book.

mod als;
mod classify;
mod dense;
mod factor;
mod model;
mod sparse;
mod start;
mod tree;

pub use als::{Decomposition, Options, decompose};
pub use classify::{Classification, ClassifyOptions, classify};
pub use factor::Factor;
pub use model::{Model, Scaling, Side};
pub use sparse::Tensor;
pub use start::Start;
