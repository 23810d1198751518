//! The matrix that an iterated centrality multiplies by.

use semigraph_sparse::semiring::{PlusSecond, PlusTimes};
use semigraph_sparse::{Matrix, Vector};

use crate::graph::pattern;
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

    /// The vertices that have an arc inside their `component`, and Aᵀ of those arcs among them.
    pub(super) fn inside(graph: &Graph, component: &[u32]) -> Result<(Vec<u32>, Self)> {
        let is_inside = |from: u32, to: u32| component[from as usize] == component[to as usize];
        let has_arc = |&from: &u32| graph.neighbors(from).iter().any(|&to| is_inside(from, to));
        let (vertices, mut places) =
            (Vec::from_iter(graph.vertices().filter(has_arc)), vec![0; component.len()]);
        (0..).zip(&vertices).for_each(|(place, &vertex)| places[vertex as usize] = place);
        let (mut offsets, mut heads, mut weights) = (vec![0], Vec::new(), Vec::new());
        for &from in &vertices {
            for (to, weight) in graph.weighted_neighbors(from).filter(|arc| is_inside(from, arc.0))
            {
                heads.push(places[to as usize]);
                weights.extend(graph.is_weighted().then_some(weight));
            }
            offsets.push(heads.len());
        }
        let weights = graph.is_weighted().then_some(weights);
        let inside = Graph::assemble(pattern(offsets, heads)?, weights, graph.direction());
        Ok((vertices, Self::incoming(&inside)))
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
