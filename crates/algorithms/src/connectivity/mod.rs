//! How a graph hangs together: components, strong components and blocks. Weights are ignored.

mod block_tree;
mod strong;
mod tarjan;
mod union_find;
mod weak;

pub(crate) use block_tree::BlockTree;
pub use strong::{StrongMethod, StrongOptions, strong_components};
pub(crate) use tarjan::tarjan;
pub(crate) use union_find::UnionFind;
pub use weak::{Method, Options, components};

use crate::Graph;

/// The blocks of a graph: the largest pieces that no single vertex cuts apart.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blocks {
    /// The block of each edge, in the order of [`Graph::edges`]. A loop is in none. Blocks are
    /// numbered in the order of their first edges.
    pub of_edges: Vec<Option<u32>>,
    /// The number of blocks.
    pub count: usize,
    /// The vertices that are in several blocks, ascending.
    pub articulation_points: Vec<u32>,
}

/// Finds the blocks and articulation points. Direction is ignored.
///
/// ```
/// use semigraph_algorithms::connectivity::blocks;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let kite = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// assert_eq!((blocks(&kite).count, blocks(&kite).articulation_points), (2, vec![2]));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[doc(alias = "biconnected_components")]
pub fn blocks(graph: &Graph) -> Blocks {
    let tree = BlockTree::new(graph);
    let (mut numbers, mut count) = (vec![None; tree.head.len()], 0);
    let mut number = |block: u32| {
        *numbers[block as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    let of_edge = |(from, to, _)| (from != to).then(|| number(tree.block_of(from, to)));
    let (of_edges, is_cut) = (graph.edges().map(of_edge).collect(), tree.cut_vertices());
    let articulation_points = graph.vertices().filter(|&v| is_cut[v as usize]).collect();
    Blocks { of_edges, count: tree.head.len(), articulation_points }
}
