//! One side of a bipartite graph, as B·Bᵀ off the diagonal. B has a row for each vertex of that side.

use semigraph_sparse::internal::memory;
use semigraph_sparse::semiring::PlusTimes;
use semigraph_sparse::{Csr, Matrix};

use crate::graph::NONE;
use crate::{Direction, Error, Graph, Result, Side};

/// What an arc of the projection takes while the product and the graph are both held.
const BYTES_PER_ARC: u128 = 32;

/// The graph of the vertices of one side, in their order. Two are joined if they share a neighbour.
/// The count of those is the edge's [strength](Graph::invert_weights), so paths take 1 / count as its
/// length. Direction and weights are ignored.
///
/// ```
/// use semigraph_algorithms::Side::{Sources, Targets};
/// use semigraph_algorithms::{Direction, Graph, project};
///
/// let papers = Graph::from_edges(4, Direction::Undirected, [(0, 2), (0, 3), (1, 2), (1, 3)])?;
/// let authors = project(&papers.with_sides([Sources, Sources, Targets, Targets])?, Sources)?;
/// assert_eq!(authors.by_strength().edges().collect::<Vec<_>>(), [(0, 1, 2.0)]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If the graph has no [sides](Graph::sides), or the result would not fit in memory. That is found
/// out before it is made.
pub fn project(graph: &Graph, side: Side) -> Result<Graph> {
    let sides = graph.sides().ok_or(Error::option("project", "needs a graph with two sides"))?;
    let all = Vec::from_iter(graph.vertices());
    let kept = Vec::from_iter(graph.vertices().filter(|&vertex| sides[vertex as usize] == side));
    let b = graph.simple_pattern()?.extract(&kept, &all).eval()?.apply(|()| 1.0).eval()?;
    let b = Matrix::from(b.into_csr()?);
    let rows = b.as_csr().zip(b.transposed_csr()).expect("it is stored by rows");
    let room = memory::available().map_or(u128::MAX, |bytes| bytes as u128 / BYTES_PER_ARC);
    if has_more_arcs(rows.0, rows.1, room) {
        return Err(Error::OutOfMemory("the projection"));
    }
    let shared = b.mxm(&b.t(), PlusTimes).eval()?.select(|row, column, _| row != column).eval()?;
    Graph::from_weights(shared.into_csr()?, Direction::Undirected)?.invert_weights()
}

/// Whether B·Bᵀ has more than `most` entries. The count stops there, so a hub does not take an age.
fn has_more_arcs(rows: &Csr<f64>, columns: &Csr<f64>, most: u128) -> bool {
    let squares = (0..columns.nrows()).map(|it| (columns.row_range(it).len() as u128).pow(2));
    if squares.sum::<u128>().min((rows.nrows() as u128).pow(2)) <= most {
        return false;
    }
    let (mut last_row, mut count) = (vec![NONE; rows.nrows()], 0);
    (0..rows.nrows()).any(|row| {
        for &shared in rows.row_indices(row) {
            for &other in columns.row_indices(shared as usize) {
                let last = std::mem::replace(&mut last_row[other as usize], row as u32);
                count += u128::from(last != row as u32);
            }
        }
        count > most
    })
}

#[cfg(test)]
mod tests {
    use semigraph_sparse::internal::compress;

    use super::*;

    #[test]
    fn pairs_that_share_several_neighbours_count_once() {
        // Rows 0 to 2 share two columns, and row 3 has one of its own: 10 entries, for a bound of 16.
        let ends = [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1], [3, 2]];
        let matrix =
            |shape, ends: [[u32; 2]; 7]| compress(shape, ends.into(), vec![1.0; 7], &|a, _| *a);
        let (rows, columns) = (matrix((4, 3), ends), matrix((3, 4), ends.map(|[a, b]| [b, a])));
        assert_eq!(
            [9, 10, 16].map(|most| has_more_arcs(&rows, &columns, most)),
            [true, false, false]
        );
    }
}
