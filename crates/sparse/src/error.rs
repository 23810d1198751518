//! What can go wrong with a vector or a matrix.

use std::fmt;

/// The result of an operation of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation was refused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Raw arrays do not describe a compressed matrix.
    Malformed(String),
    /// The shapes of two operands do not fit together. A vector counts as one column.
    Shape {
        /// What was attempted.
        operation: &'static str,
        /// The rows and columns of the first operand.
        left: (usize, usize),
        /// The rows and columns of the second operand, or of the mask.
        right: (usize, usize),
    },
    /// An index lies outside its dimension.
    OutOfBounds {
        /// The index.
        index: usize,
        /// The size of the dimension.
        len: usize,
    },
    /// A region to be written lists an index twice.
    RepeatedIndex(usize),
    /// A dimension does not fit the index type.
    IndexOverflow {
        /// The size of the dimension.
        len: u128,
        /// The width of the index type.
        bits: usize,
    },
    /// A result would not fit in the memory that is available.
    OutOfMemory {
        /// A lower bound on its size.
        bytes: u128,
    },
    /// The sum of a matrix's powers keeps changing.
    Diverges,
    /// A search for best paths met an edge that makes a path better, or whose value is NaN.
    ImprovingEdge {
        /// Where it starts.
        row: usize,
        /// Where it ends.
        column: usize,
    },
    /// A search for best paths met an edge past which the value of a path does not fit its type.
    OutOfRange {
        /// Where it starts.
        row: usize,
        /// Where it ends.
        column: usize,
    },
}

// By hand, since a derive macro would be a sixth of the first build of this crate alone.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(reason) => write!(out, "malformed sparse matrix: {reason}"),
            Self::Shape { operation, left: (a, b), right: (c, d) } => {
                write!(out, "{operation} cannot combine shapes {a} × {b} and {c} × {d}")
            }
            Self::OutOfBounds { index, len } => {
                write!(out, "index {index} is out of bounds for a dimension of {len}")
            }
            Self::RepeatedIndex(index) => {
                write!(out, "index {index} is listed twice in a region to be written")
            }
            Self::IndexOverflow { len, bits } => {
                write!(out, "a dimension of {len} is too large for {bits}-bit indices")
            }
            Self::OutOfMemory { bytes } => {
                let size = *bytes as f64 / f64::from(1 << 30);
                write!(out, "not enough memory: the result needs at least {size:.1} GiB")
            }
            Self::Diverges => out.write_str(
                "the closure does not converge: going round some cycle always changes the sum",
            ),
            Self::ImprovingEdge { row, column } => write!(
                out,
                "the edge from {row} to {column} makes a path better, which a path algebra forbids"
            ),
            Self::OutOfRange { row, column } => write!(
                out,
                "the value of a best path underflows or saturates on the edge from {row} to {column}; \
                 take a wider type, or add logarithms in place of multiplying"
            ),
        }
    }
}

impl std::error::Error for Error {}

/// Fails with the two shapes unless they `fit`.
pub(crate) fn check_shapes(
    fit: bool,
    operation: &'static str,
    left: (usize, usize),
    right: (usize, usize),
) -> Result<()> {
    if fit { Ok(()) } else { Err(Error::Shape { operation, left, right }) }
}

pub(crate) fn check_index(index: usize, len: usize) -> Result<()> {
    if index < len { Ok(()) } else { Err(Error::OutOfBounds { index, len }) }
}
