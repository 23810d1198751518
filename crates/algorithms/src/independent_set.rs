//! Luby's maximal independent set (section 4.3.4 of Kepner and Gilbert's book).
//!
//! Each round takes the candidates whose random rank beats that of all their neighbours, by one masked
//! SpMV. That ends in O(log n) rounds on average (Luby 1986).

use semigraph_sparse::Vector;
use semigraph_sparse::semiring::{AnyPair, MaxSecond};

use crate::builder::options;
use crate::{Graph, Result, random};

options! {
    /// Options for [`maximal_independent_set`].
    pub struct Options {
        /// Seeds the draws. The default is 0.
        seed: u64 = 0,
    }
}

/// A set of vertices of which no two are joined.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndependentSet {
    /// Ascending.
    pub vertices: Vec<u32>,
}

/// An independent set to which no vertex can be added. Direction, weights and loops are ignored.
///
/// ```
/// use semigraph_algorithms::independent_set::{Options, maximal_independent_set};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let triangle = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2), (2, 0)])?;
/// assert_eq!(maximal_independent_set(&triangle, &Options::new())?.vertices.len(), 1);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If memory runs out.
pub fn maximal_independent_set(graph: &Graph, options: &Options) -> Result<IndependentSet> {
    let a = graph.simple_pattern()?;
    let (mut candidates, mut vertices) = (Vector::full(graph.vertex_count(), ())?, Vec::new());
    for round in 0u64.. {
        if candidates.is_empty() {
            break;
        }
        // A low degree tends to draw a high score. The vertex's number breaks ties.
        let draw = |vertex: usize, (): &()| {
            let luck = random::hash(options.seed, round << 32 | vertex as u64) >> 32;
            (luck / (a.row_entries(vertex).0.len() as u64 + 1)) << 32 | vertex as u64
        };
        let scores = candidates.apply_indexed(draw).eval()?;
        // Winners beat every neighbour: s > A max.second s
        let rivals = a.mxv(&scores, MaxSecond).mask(candidates.structure()).eval()?;
        let wins = |vertex, score: &u64| rivals.get(vertex).is_none_or(|rival| score > rival);
        let winners = scores.select(wins).eval()?;
        let losers: Vector<()> = a.mxv(&winners, AnyPair).eval()?;
        vertices.extend(winners.iter().map(|(vertex, _)| vertex as u32));
        let rest = candidates.mask(!winners.structure()).eval()?;
        candidates = rest.mask(!losers.structure()).eval()?;
    }
    vertices.sort_unstable();
    Ok(IndependentSet { vertices })
}
