//! Which connected components are *long*, as streets and meshes are, and which are small worlds.

use super::rules::Rules;
use crate::graph::{Graph, NONE};

/// A smaller component takes at most four batches, so how it is searched matters little.
pub(super) const LEAST_LONG: usize = 256;

/// The components of a graph whose directions are ignored.
pub(crate) struct Components {
    /// By vertex: its place in `each`.
    pub(super) of_vertex: Vec<u32>,
    pub(super) each: Vec<Component>,
}

#[derive(Clone, Copy)]
pub(super) struct Component {
    pub(super) vertices: usize,
    pub(super) arcs: usize,
    /// A small one counts as long if any large one is, so that the two need no separate plans.
    pub(super) is_long: bool,
}

impl Components {
    pub(super) fn new(graph: &Graph, rules: Rules) -> Self {
        let hub = graph.vertices().max_by_key(|&vertex| graph.neighbors(vertex).len());
        let (order, hops) = breadth_first(graph, hub.into_iter().chain(graph.busiest_first()));
        let (mut of_vertex, mut each) = (vec![0; order.len()], Vec::new());
        for mut members in order.chunk_by(|_, &next| hops[next as usize] > 0) {
            // The median, which a few long tails do not move.
            let median = hops[members[members.len() / 2] as usize] as usize;
            if !rules.judges_components {
                members = &order;
            }
            members.iter().for_each(|&vertex| of_vertex[vertex as usize] = each.len() as u32);
            let (vertices, degree) = (members.len(), |&v: &u32| graph.neighbors(v).len());
            // Small separators need a long graph. The median cubed over the size is about 2 in a
            // cubic lattice, 1 in the US power grid, and at most 0.01 in social networks.
            let is_long = vertices >= LEAST_LONG && median.saturating_pow(3) * 4 >= vertices;
            each.push(Component { vertices, arcs: members.iter().map(degree).sum(), is_long });
            if vertices == order.len() {
                break;
            }
        }
        let has_long = each.iter().any(|component| component.is_long);
        each.iter_mut().for_each(|it| it.is_long |= has_long && it.vertices < LEAST_LONG);
        Self { of_vertex, each }
    }

    pub(crate) fn of(graph: &Graph) -> Self {
        Self::new(graph, Rules::NEWEST)
    }

    /// Whether most arcs lie in components that are not long.
    pub(super) fn are_mostly_short(graph: &Graph) -> bool {
        let each = &Self::of(graph).each;
        let arcs = |is_long| each.iter().filter(move |it| it.is_long == is_long).map(|it| it.arcs);
        arcs(false).sum::<usize>() > arcs(true).sum()
    }

    /// Whether the component of a vertex is long.
    pub(crate) fn is_long(&self, vertex: u32) -> bool {
        self.each[self.of_vertex[vertex as usize] as usize].is_long
    }
}

/// Searches from each root that is not yet reached, with direction ignored. Gives the vertices in the
/// order of their visits, and by vertex the hops from its root.
pub(super) fn breadth_first(
    graph: &Graph,
    roots: impl IntoIterator<Item = u32>,
) -> (Vec<u32>, Vec<u32>) {
    let (mut order, mut hops, mut next) = (Vec::new(), vec![NONE; graph.vertex_count()], 0);
    for root in roots {
        if hops[root as usize] == NONE {
            hops[root as usize] = 0;
            order.push(root);
        }
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &neighbor in graph.neighbors_both_ways(vertex).into_iter().flatten() {
                if hops[neighbor as usize] == NONE {
                    hops[neighbor as usize] = hops[vertex as usize] + 1;
                    order.push(neighbor);
                }
            }
        }
    }
    (order, hops)
}
