//! The Kronecker model of networks: fitting it to a graph, and what is known of it in closed form.
//!
//! [`Generator::kronecker`](crate::generate::Generator::kronecker) draws graphs from it. The sources
//! are chapters 9 and 10 of Kepner and Gilbert's book.

mod chain;
mod degrees;
mod fit;
mod likelihood;
mod options;
mod theory;

pub use degrees::expected_degrees;
pub use fit::{Fit, choose_size, fit};
pub use options::FitOptions;
pub use theory::{BipartitePower, iso_parametric_ratio};

pub use crate::generate::initiator::Initiator;
