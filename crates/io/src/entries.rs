//! A matrix as a list of entries, which costs nothing for an empty row or column.

use crate::{Labels, Note};

/// The entries of a matrix in the order of its file, with symmetry spelled out.
///
/// A position may come more than once. By custom such entries add up.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entries {
    /// The numbers of rows and columns.
    pub shape: (u64, u64),
    /// The row and column of each entry, from 0.
    pub positions: Vec<(u64, u64)>,
    /// The value of each entry.
    pub values: Values,
    /// The vertex of each row and column, if the file is a graph in another format than Matrix Market.
    pub labels: Option<Labels>,
    /// What the user should hear of.
    pub notes: Vec<Note>,
}

/// The values of a matrix, in the type that its file declares.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Entries have no value.
    Pattern,
    /// Exact integers.
    Integer(Vec<i64>),
    /// Floats.
    Real(Vec<f64>),
}

impl Entries {
    /// A matrix with one of `values` for each of `positions`.
    pub fn new(shape: (u64, u64), positions: Vec<(u64, u64)>, values: Values) -> Self {
        Self { shape, positions, values, labels: None, notes: Vec::new() }
    }
}
