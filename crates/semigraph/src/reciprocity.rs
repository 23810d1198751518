//! Whether a list of edges that was read as directed may mean an undirected graph.

use crate::{DirectionReason, Graph};

/// The direction is in doubt if at most one pair in so many is listed both ways, or one way.
/// Epinions has 25% of the first and the web of Notre Dame 35%. Some directed graphs fall below the
/// bound, as Wikipedia's votes do with 3%, so this is only ever a warning.
const FEW_MUTUAL: usize = 10;
const FEW_ONE_WAY: usize = 50;
/// Fewer mutual pairs than this could be stray rows, whatever chance would give.
const ENOUGH_MUTUAL: usize = 8;
/// So many arcs stand for all.
const SAMPLE: usize = 4096;

/// A few edges that are listed twice, or a few ways back that were forgotten, make a directed graph
/// of an undirected one.
pub(crate) fn is_doubtful(
    graph: &Graph,
    reason: DirectionReason,
    is_called_directed: bool,
) -> bool {
    match reason {
        DirectionReason::NoneListedBothWays => true,
        DirectionReason::SomeListedOneWay if !is_called_directed => {
            let pairs = Pairs::sample(graph);
            pairs.has_few_one_way() || (pairs.has_few_mutual() && !pairs.are_as_by_chance(graph))
        }
        _ => false,
    }
}

/// How many pairs of vertices have an arc each way, and how many just one.
struct Pairs {
    mutual: usize,
    one_way: usize,
}

impl Pairs {
    /// Counts among evenly spread arcs.
    fn sample(graph: &Graph) -> Self {
        let (mut returned, mut one_way) = (0usize, 0);
        if let Some(arcs) = graph.adjacency().as_csr() {
            for at in (0..arcs.nnz()).step_by(arcs.nnz() / SAMPLE + 1) {
                let from = (arcs.offsets().partition_point(|&start| start <= at) - 1) as u32;
                match arcs.indices()[at] {
                    to if to == from => {}
                    to if graph.neighbors(to).binary_search(&from).is_ok() => returned += 1,
                    _ => one_way += 1,
                }
            }
        }
        Self { mutual: returned.div_ceil(2), one_way }
    }

    fn has_few_mutual(&self) -> bool {
        let all = self.mutual + self.one_way;
        all >= 4 && FEW_MUTUAL * self.mutual <= all.max(FEW_MUTUAL)
    }

    fn has_few_one_way(&self) -> bool {
        FEW_ONE_WAY * self.one_way <= self.mutual + self.one_way
    }

    /// In a random directed graph, the share of arcs that are returned is the density.
    fn are_as_by_chance(&self, graph: &Graph) -> bool {
        let vertices = graph.vertex_count() as f64;
        let density = graph.edge_count() as f64 / (vertices * (vertices - 1.0));
        let reciprocity = (2 * self.mutual) as f64 / (2 * self.mutual + self.one_way) as f64;
        self.mutual >= ENOUGH_MUTUAL && (density / 2.0..=density * 2.0).contains(&reciprocity)
    }
}
