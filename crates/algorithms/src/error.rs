//! Why an algorithm can fail.

/// The result of an algorithm.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an algorithm gave no result. Vertices are named by number.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An adjacency matrix has more rows than columns, or fewer.
    #[error("an adjacency matrix must be square, not {rows} × {columns}")]
    NotSquare {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },
    /// An undirected graph was asked of a matrix that differs from its transpose.
    #[error("the edge from {from} to {to} has no equal edge back, so the graph is not undirected")]
    NotSymmetric {
        /// Where the edge starts.
        from: u32,
        /// Where it ends.
        to: u32,
    },
    /// A vertex number is not below the number of vertices.
    #[error("there is no vertex {vertex} in a graph of {vertices} vertices")]
    UnknownVertex {
        /// The number given.
        vertex: u32,
        /// How many vertices there are.
        vertices: usize,
    },
    /// An option has a value that makes no sense.
    #[error("{name}: {reason}")]
    InvalidOption {
        /// The option.
        name: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// A shortest-path measure met an edge whose length is zero, negative, infinite or NaN.
    #[error(
        "the edge from {from} to {to} has length {length}, but lengths must be positive and finite"
    )]
    InvalidLength {
        /// Where the edge starts.
        from: u32,
        /// Where it ends.
        to: u32,
        /// Its length.
        length: f64,
    },
    /// An edge has a weight that the algorithm cannot use.
    #[error("the edge from {from} to {to} has weight {weight}, but weights must be {expected}")]
    InvalidWeight {
        /// Where the edge starts.
        from: u32,
        /// Where it ends.
        to: u32,
        /// Its weight.
        weight: f64,
        /// What it should be.
        expected: &'static str,
    },
    /// A tensor has an entry that is infinite or NaN.
    #[error("the entry at {position:?} is {value}, but entries must be finite")]
    InvalidEntry {
        /// Its index in each mode.
        position: [u32; 3],
        /// Its value, with repeats added up.
        value: f64,
    },
    /// A tensor or its factors are malformed, or do not fit together.
    #[error("{0}")]
    Tensor(String),
    /// No path is shortest, since each turn around a cycle makes it shorter.
    #[error("the vertices {cycle:?} form a cycle of negative length")]
    NegativeCycle {
        /// Its vertices in order, from the lowest.
        cycle: Vec<u32>,
    },
    /// A result is too large to hold.
    #[error("{0} does not fit in memory")]
    OutOfMemory(&'static str),
    /// A number given for a vertex is out of its range.
    #[error("the {name} of vertex {vertex} is {value}, but must be {expected}")]
    InvalidVertexValue {
        /// What the number is.
        name: &'static str,
        /// The vertex.
        vertex: u32,
        /// The number.
        value: f64,
        /// Its range.
        expected: &'static str,
    },
    /// A result, or a number on the way to it, is beyond `f64`.
    #[error("{0} would pass the largest 64-bit float")]
    Overflow(&'static str),
    /// A measure has no value on this graph.
    #[error("{measure} is undefined, since the graph {reason}")]
    Undefined {
        /// Its name.
        measure: &'static str,
        /// What the graph lacks.
        reason: &'static str,
    },
    /// The iteration for this measure was given up.
    #[error("{0} did not converge, since the largest eigenvalues are too close together")]
    NotConverged(&'static str),
    /// The exact flow of current needs a factor of the Laplacian, for which there is no room.
    #[error(
        "exact current flow needs a factor of at least {:.2} GB, and there is room for {:.2} GB",
        *needed as f64 / 1e9,
        *room as f64 / 1e9
    )]
    FactorTooLarge {
        /// The bytes that it would take, or a part of them.
        needed: u64,
        /// The bytes that it may take.
        room: u64,
    },
    /// An edge has so little resistance beside the others that the currents would be mostly rounding.
    #[error("the edge from {from} to {to} is too short beside the others to compute currents")]
    IllConditioned {
        /// Where the edge starts.
        from: u32,
        /// Where it ends.
        to: u32,
    },
    /// An edge has both ends on one side of a bipartite graph.
    #[error("the edge from {from} to {to} has both ends on one side")]
    NotBipartite {
        /// Where the edge starts.
        from: u32,
        /// Where it ends.
        to: u32,
    },
    /// A checkpoint cannot be used. It has been left as it was.
    #[error("the checkpoint {0}")]
    Checkpoint(CheckpointError),
    /// A rank of a [`Communicator`](crate::Communicator) failed.
    #[error("rank {rank}: {reason}")]
    Rank {
        /// Its number.
        rank: usize,
        /// What went wrong there.
        reason: String,
    },
    /// The [`Monitor`](crate::Monitor) asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// An operation on matrices failed.
    #[error(transparent)]
    Sparse(#[from] semigraph_sparse::Error),
}

/// Why a [`Checkpoint`](crate::centrality::Checkpoint) cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes are something else.
    #[error("is not a semigraph checkpoint")]
    Foreign,
    /// The bytes are cut short or altered.
    #[error("is damaged")]
    Damaged,
    /// A later release wrote it, in this version of the format.
    #[error("has format version {0}, which needs a newer semigraph")]
    Newer(u64),
    /// It is the state of other work.
    #[error("belongs to another graph or other options")]
    Mismatch,
    /// Loading or saving failed.
    #[error("cannot be read or written: {0}")]
    Io(std::io::Error),
}

impl Error {
    pub(crate) fn option(name: &'static str, reason: impl Into<String>) -> Self {
        Self::InvalidOption { name, reason: reason.into() }
    }
}

/// Unless a condition holds, returns an error that names an option and formats a reason.
macro_rules! require {
    ($condition:expr, $name:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::option($name, format!($($reason)+)));
        }
    };
}
pub(crate) use require;

/// Whether a number is finite and not negative.
pub(crate) fn is_amount(value: f64) -> bool {
    (0.0..f64::INFINITY).contains(&value)
}

pub(crate) fn is_probability(value: f64) -> bool {
    (0.0..=1.0).contains(&value)
}
