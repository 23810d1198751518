//! Removing the most central vertices or edges, one after another.
//!
//! [Girvan and Newman](crate::clustering::girvan_newman) find communities that way, and Holme et al. (2002) attack networks. Both
//! need the scores again after each removal. Only a block that lost something is computed again. In
//! the other blocks of its component one cut vertex may weigh less, which takes a single search.

mod betweenness;
mod block;
mod degree;
mod dismantle;
mod largest;
mod remaining;
mod tournament;

pub(crate) use betweenness::Betweenness;
pub use dismantle::{By, Dismantling, Options, Removal, dismantle};
pub(crate) use remaining::Remaining;
