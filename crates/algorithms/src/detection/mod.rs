//! Finding a subgraph of low degree in a large graph, from some of its vertices.
//!
//! [`detect`] ranks the likely other members, [`predict`] says how well that can go, and
//! [`path_types`] measures the typed paths by which a subgraph may differ from its background.
//! [`state_probabilities`] tells from those which state of a hidden Markov model it is in.
//!
//! The methods are those of chapter 8 of Kepner and Gilbert's book.

mod filter;
mod paths;
mod rates;
mod states;

pub use filter::{Candidate, Detection, Options, Stage, detect};
pub use paths::{PathOptions, PathType, path_types};
pub use rates::{Prediction, Rates, Scenario, predict};
pub use states::state_probabilities;
