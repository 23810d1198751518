//! The matrix that an iterated centrality multiplies by.

use semigraph_sparse::semiring::{PlusSecond, PlusTimes};
use semigraph_sparse::{Matrix, Vector};

use crate::{Graph, Result};

/// A or Aᵀ. Without weights, a product reads no values.
pub(super) enum Arcs {
    Plain(Matrix<()>),
    Weighted(Matrix<f64>),
}

impl Arcs {
    /// Aᵀ, whose product gives each vertex the sum over the arcs into it.
    pub(super) fn incoming(graph: &Graph) -> Self {
        if graph.is_weighted() {
            Self::Weighted(graph.weight_matrix().t())
        } else {
            Self::Plain(graph.adjacency().t())
        }
    }

    pub(super) fn transposed(&self) -> Self {
        match self {
            Self::Plain(arcs) => Self::Plain(arcs.t()),
            Self::Weighted(arcs) => Self::Weighted(arcs.t()),
        }
    }

    /// The rows and columns of some vertices.
    pub(super) fn among(&self, vertices: &[u32]) -> Result<Self> {
        Ok(match self {
            Self::Plain(arcs) => Self::Plain(arcs.extract(vertices, vertices).eval()?),
            Self::Weighted(arcs) => Self::Weighted(arcs.extract(vertices, vertices).eval()?),
        })
    }

    pub(super) fn times(&self, vector: Vec<f64>) -> Result<Vec<f64>> {
        let vector = Vector::from_dense(vector)?;
        let product = match self {
            Self::Plain(arcs) => arcs.mxv(&vector, PlusSecond).eval()?,
            Self::Weighted(arcs) => arcs.mxv(&vector, PlusTimes).eval()?,
        };
        Ok(product.into_dense(0.0)?)
    }
}
