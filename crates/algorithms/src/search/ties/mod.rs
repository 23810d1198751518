//! When two paths of computed lengths count as equally short.
//!
//! With distances d from a source, an arc (u, v) of length l has the slack d(u) + l − d(v). It lies
//! on a shortest path if that is within its *allowance*. Two routes part and meet inside one
//! biconnected component, so the allowance is taken from that block alone. Then neither the distance
//! of the source nor an edge of another block can change a tie.
//!
//! | Lengths of the block | Allowance |
//! |---|---|
//! | short decimals | less than their last place, so they compare exactly |
//! | any others | 10⁻⁹ of its typical length, or less beside short edges; never less than its noise |
//! | any, with a tolerance | that fraction of the arc's length |
//!
//! The typical length is the least at which the edges up to it connect half of the block. Slivers do
//! not set it, however many they are, and neither do a few barriers. The noise is what rounding makes
//! of the block's distances, or what the coordinates make of its lengths.

mod doubt;
mod rule;
mod summary;

pub(crate) use doubt::{Doubt, search_from_a_few};
pub(crate) use rule::{
    LARGEST_ALLOWANCE, LEAST_ROUNDING, NOISE, Rule, Unit, detour_noise, outweighs,
};
pub(super) use summary::Kind;
pub use summary::Ties;
