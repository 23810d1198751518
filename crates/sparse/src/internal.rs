//! What the other crates of semigraph use. It may change in any release.

pub use crate::bits::ones;
pub use crate::lanes::closure::{Arcs, Budget, Closure, Lost, better, extend, improves};
pub use crate::lanes::execution::{Execution, InstructionSet};
pub use crate::lanes::rows::{Aligned, GROUP, Group, LaneRows, groups_for, prefetch};
pub use crate::lanes::spmm::eval_with;
#[cfg(unix)]
pub use crate::signals::is_ignored as is_signal_ignored;
pub use crate::storage::compress::compress;
#[cfg(feature = "serde")]
pub use crate::stored::VERSION as STORED_VERSION;
use crate::{Index, Matrix};

/// Sets of indices as words of bits.
pub mod bits {
    pub use crate::bits::{below, contains, insert};
}

/// Allocation that fails with an error, before the system would end the process.
pub mod memory {
    pub use crate::memory::{Allocator, available, check, filled, try_reserve};
}

/// Stable sorting that is compiled once.
pub mod sort {
    pub use crate::sort::*;
}

/// Parallel loops whose scheduler is compiled once.
pub mod threads {
    pub use crate::threads::*;
}

/// Whether the columns of a matrix are at hand, so that using them builds nothing.
pub fn stores_columns<T, I: Index>(matrix: &Matrix<T, I>) -> bool {
    matrix.stored(true).is_some()
}
