//! What the strong components of a graph tell a search: in which order to take them, and how long a
//! shortest path can be.

use semigraph_sparse::Csr;
use semigraph_sparse::internal::sort;

use super::dijkstra::Dijkstra;
use crate::Graph;
use crate::connectivity::tarjan;

/// By vertex: the most arcs between strong components on any path to it. Empty if there are none.
pub(super) fn stages(graph: &Graph) -> Vec<u32> {
    if !graph.is_directed() {
        return Vec::new();
    }
    let (component, count) = tarjan(graph.arcs(), []);
    let depths = longest_chains(graph, &component, vec![0.0; count], &|_| 1.0);
    let stages = || component.iter().map(|&it| depths[it as usize] as u32);
    if stages().all(|stage| stage == 0) { Vec::new() } else { stages().collect() }
}

/// No distance is longer than this. Inside a strong component, a path can go by its first vertex.
pub(crate) fn longest_distance(graph: &Graph, lengths: &[f64]) -> f64 {
    let most = |values: Vec<f64>| values.into_iter().fold(0.0, f64::max);
    if !graph.is_directed() {
        return 2.0 * most(from_first_vertices(graph.arcs(), lengths, &|_, _| true));
    }
    let (component, count) = tarjan(graph.arcs(), []);
    let (reversed, mut across) = (graph.reversed_values(lengths), vec![0.0; count]);
    for (arcs, lengths) in [(graph.arcs(), lengths), (graph.reverse_arcs(), &reversed)] {
        let is_inside = |from: u32, to: u32| component[from as usize] == component[to as usize];
        let mut farthest = vec![0f64; count];
        for (&own, distance) in component.iter().zip(from_first_vertices(arcs, lengths, &is_inside))
        {
            farthest[own as usize] = farthest[own as usize].max(distance);
        }
        across.iter_mut().zip(farthest).for_each(|(across, farthest)| *across += farthest);
    }
    most(longest_chains(graph, &component, across, &|arc| lengths[arc]))
}

/// By component: the longest chain of components that ends with it, where each is so far `across`.
fn longest_chains(
    graph: &Graph,
    component: &[u32],
    across: Vec<f64>,
    length: &dyn Fn(usize) -> f64,
) -> Vec<f64> {
    let (mut upstream_first, mut chains) = (Vec::from_iter(graph.vertices()), across.clone());
    sort::by_key(&mut upstream_first, |&vertex| (!component[vertex as usize]).into());
    for vertex in upstream_first {
        let tail = component[vertex as usize] as usize;
        for arc in graph.arcs().row_range(vertex as usize) {
            let head = component[graph.arcs().indices()[arc] as usize] as usize;
            if head != tail {
                chains[head] = chains[head].max(chains[tail] + length(arc) + across[head]);
            }
        }
    }
    chains
}

/// By vertex: its distance from the first one that reaches it by arcs that are `inside`.
fn from_first_vertices(
    arcs: &Csr<()>,
    lengths: &[f64],
    is_inside: &dyn Fn(u32, u32) -> bool,
) -> Vec<f64> {
    let mut search = Dijkstra::default();
    search.distances.resize(arcs.nrows(), f64::INFINITY);
    for root in 0..arcs.nrows() {
        if search.distances[root].is_infinite() {
            search.relax(root as u32, 0.0);
        }
        while let Some((from, distance)) = search.settle() {
            for arc in arcs.row_range(from as usize) {
                if is_inside(from, arcs.indices()[arc]) {
                    search.relax(arcs.indices()[arc], distance + lengths[arc]);
                }
            }
        }
    }
    search.distances
}
