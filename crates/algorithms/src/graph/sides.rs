//! The two kinds of vertex of a bipartite graph.

use std::sync::Arc;

use super::Graph;
use crate::error::require;
use crate::{Error, Result};

/// One kind of vertex of a bipartite graph, named for the end of an edge that a file lists it at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first ends, or the rows of a matrix.
    Sources,
    /// The second ends, or the columns.
    Targets,
}

impl Graph {
    /// Gives each vertex a side, which [`project`](crate::project) and
    /// [`rewire`](crate::nulls::rewire) heed. Subgraphs keep it.
    ///
    /// # Errors
    /// Unless there is one for each vertex, and each edge joins the two.
    #[doc(alias = "bipartite")]
    pub fn with_sides(self, sides: impl IntoIterator<Item = Side>) -> Result<Self> {
        let (sides, n): (Arc<[Side]>, _) = (sides.into_iter().collect(), self.vertex_count());
        require!(sides.len() == n, "sides", "{} sides for {n} vertices", sides.len());
        let fault = self.edges().find(|&(from, to, _)| sides[from as usize] == sides[to as usize]);
        match fault {
            Some((from, to, _)) => Err(Error::NotBipartite { from, to }),
            None => Ok(Self { sides: Some(sides), ..self }),
        }
    }

    /// The side of each vertex, if they [were given](Self::with_sides).
    pub fn sides(&self) -> Option<&[Side]> {
        self.sides.as_deref()
    }

    /// For a graph on the same vertices, whose edges keep to the same sides.
    pub(crate) fn with_sides_of(self, other: &Self) -> Self {
        Self { sides: other.sides.clone(), ..self }
    }
}
