//! Shortest paths from many sources, 64 or more at a time in SIMD lanes.
//!
//! A measure makes a [`Search`] of its graph, says what to add up, and knows nothing of how:
//!
//! | It calls | For |
//! |---|---|
//! | [`Search::dependencies`] | Brandes's dependencies, on each vertex or edge |
//! | [`Search::sum_by_target`] | a function of the distance, summed over the sources |
//! | [`Search::max_by_source`] | the greatest distance from each source |
//! | [`Search::sum_of_inverses`] | one over the distance, over all pairs of a small graph |
//!
//! All but the last shrink the graph if they can ([`reduction`]), make a [`plan`], and hand its
//! batches to [`run`](crate::run). `docs/architecture.md` has a glossary and a worked example.
//!
//! [`States`] runs the same search and solves between items that have two states each.
//! [`temporal_dependencies`] is the search through events, whose order is fixed by their times.

mod algebra;
mod batching;
mod blocks;
mod components;
mod dag;
mod dependencies;
mod detours;
pub(crate) mod dijkstra;
mod distances;
mod found;
mod hierarchy;
mod input;
mod kernel;
mod landmarks;
mod lengths;
mod metric;
mod min_plus;
mod plan;
mod reduction;
mod rules;
mod settings;
mod solver;
mod stages;
mod states;
mod temporal;
pub(crate) mod ties;
mod tuning;
mod weights;

pub(crate) use algebra::UserAlgebra;
pub(crate) use batching::with_balls;
pub(crate) use blocks::Blocks;
pub(crate) use components::Components;
pub(crate) use distances::Sums;
pub(crate) use input::Search;
pub(crate) use kernel::Workspace;
pub(crate) use lengths::Lengths;
pub(crate) use min_plus::lengthened;
pub(crate) use settings::Settings;
pub(crate) use stages::longest_distance;
pub(crate) use states::{States, Within};
pub use temporal::Temporal;
pub(crate) use temporal::temporal_dependencies;
pub use ties::Ties;
pub use tuning::{Technique, Tuning};
pub(crate) use weights::{Credit, PairFactors, PairWeights, Pass};
