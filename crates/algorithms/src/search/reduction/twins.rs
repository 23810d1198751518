//! Merging twins: vertices with equal neighbourhoods. True twins are adjacent, false ones not.
//!
//! A shortest path passes through a class of twins at most once, and any member will do. So one
//! vertex with a multiplicity serves for all, and only the pairs inside a class are left to count by
//! hand. After Sariyüce et al., *Shattering and Compressing Networks for Betweenness Centrality* (2013).

use std::cmp::Reverse;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::threads;

use crate::dense::Dense;
use crate::graph::pattern;
use crate::search::weights::{Credit, PairWeights};
use crate::{Graph, Result};

/// A graph without loops or weights, with each class of twins as one vertex.
///
/// The classes of a block are numbered by falling degree, which suits the search by levels.
pub(crate) struct Quotient {
    pub(crate) graph: Graph,
    pub(crate) weights: PairWeights,
    pub(crate) twins: Twins,
}

pub(crate) struct Twins {
    /// By vertex: its class.
    pub(crate) class: Vec<u32>,
    /// By class: the number of its members.
    pub(super) multiplicity: Vec<f64>,
    /// By class: the weight of the pairs among its members.
    internal: Dense,
    /// The classes of false twins.
    false_twins: Vec<u32>,
}

impl Quotient {
    /// For distances, in any graph: each class weighs as many `sources` as it has.
    pub(crate) fn of_sources(graph: &Graph, sources: &[u32]) -> Result<Self> {
        let pattern = graph.adjacency().select(|from, to, ()| from != to).eval()?.into_csr()?;
        let (n, graph) = (graph.vertex_count(), Graph::assemble(pattern, None, graph.direction()));
        Self::new(&graph, &vec![0; n], &PairWeights::of_sources(n, sources), Credit::default())
    }

    /// `block` is by vertex. For credit on arcs twins must also weigh alike, so that their edges do.
    pub(crate) fn new(
        graph: &Graph,
        block: &[u32],
        weights: &PairWeights,
        credit: Credit,
    ) -> Result<Self> {
        let alike = |u: u32, v: u32| {
            !credit.on_arcs
                || (weights.sources.row(u), weights.targets[u as usize])
                    == (weights.sources.row(v), weights.targets[v as usize])
        };
        let first_twin = first_twins(graph, alike);
        let (class, firsts, arcs) = renumber(graph, block, &first_twin)?;

        let (count, columns) = (firsts.len(), weights.sources.columns);
        let mut merged =
            PairWeights { sources: Dense::zeros(count, columns), targets: vec![0.0; count] };
        let (mut multiplicity, mut internal, mut false_twins) =
            (vec![0.0; count], Dense::zeros(count, columns), Vec::new());
        for (vertex, &class) in (0..).zip(&class) {
            let (as_source, as_target) =
                (weights.sources.row(vertex), weights.targets[vertex as usize]);
            internal.add(class, merged.sources.row(class), as_target);
            internal.add(class, as_source, merged.targets[class as usize]);
            merged.sources.add(class, as_source, 1.0);
            merged.targets[class as usize] += as_target;
            multiplicity[class as usize] += 1.0;
            let is_second = multiplicity[class as usize] == 2.0;
            if is_second && graph.arc_position(vertex, firsts[class as usize]).is_none() {
                false_twins.push(class);
            }
        }
        let graph = Graph::assemble(arcs, None, graph.direction());
        let twins = Twins { class, multiplicity, internal, false_twins };
        Ok(Self { graph, weights: merged, twins })
    }
}

/// The class of each vertex, the first vertex of each class, and the arcs between classes.
type Classes = (Vec<u32>, Vec<u32>, Csr<()>);

fn renumber(graph: &Graph, block: &[u32], first_twin: &[u32]) -> Result<Classes> {
    let is_first = |vertex: &u32| first_twin[*vertex as usize] == *vertex;
    let degree = |first| graph.neighbors(first).iter().copied().filter(is_first).count() as u32;
    let row = |first: u32| (Reverse(degree(first)), first);
    let mut rows: Vec<_> = graph.vertices().filter(is_first).map(row).collect();
    rows.chunk_by_mut(|a, b| block[a.1 as usize] == block[b.1 as usize])
        .for_each(<[_]>::sort_unstable);

    let (mut class, mut offsets) = (vec![0; first_twin.len()], vec![0, 0]);
    for (number, &(Reverse(degree), first)) in (0..).zip(&rows) {
        class[first as usize] = number;
        offsets.push(offsets[offsets.len() - 1] + degree as usize);
    }
    (0..class.len()).for_each(|vertex| class[vertex] = class[first_twin[vertex] as usize]);
    // Taking the heads in order leaves every row sorted.
    let mut heads = vec![0; offsets.pop().unwrap_or(0)];
    for (head, &(_, first)) in (0..).zip(&rows) {
        for tail in graph.in_neighbors(first).iter().copied().filter(is_first) {
            let next = &mut offsets[class[tail as usize] as usize + 1];
            heads[*next] = head;
            *next += 1;
        }
    }
    Ok((class, rows.into_iter().map(|(_, first)| first).collect(), pattern(offsets, heads)?))
}

impl Twins {
    /// The shortest paths between false twins pass their mutual neighbours. Calls `visit` with a class
    /// of false twins, a class of such neighbours, the weights of the pairs in the first, and the
    /// share of them that passes each member of the second.
    pub(super) fn for_each_mutual_neighbor(
        &self,
        quotient: &Graph,
        mut visit: impl FnMut(u32, u32, &[f64], f64),
    ) {
        for &class in &self.false_twins {
            let between = || mutual_neighbors(quotient, class);
            let ways: f64 = between().map(|it| self.multiplicity[it as usize]).sum();
            between().for_each(|it| visit(class, it, self.internal.row(class), 1.0 / ways));
        }
    }

    /// By class: the arcs from one member to another, if they reach each other.
    pub(crate) fn distances_inside(&self, quotient: &Graph) -> Vec<Option<u8>> {
        let mut distances = vec![Some(1); self.multiplicity.len()];
        for &class in &self.false_twins {
            distances[class as usize] = mutual_neighbors(quotient, class).next().map(|_| 2);
        }
        distances
    }

    /// The dependency on an arc between two members of a class whose members weigh alike.
    pub(super) fn dependency_inside(&self, class: u32) -> f64 {
        let members = self.multiplicity[class as usize];
        self.internal.row(class)[0] / (members * (members - 1.0))
    }
}

fn mutual_neighbors(graph: &Graph, vertex: u32) -> impl Iterator<Item = u32> {
    let heads = graph.neighbors(vertex).iter().copied();
    heads.filter(move |&head| !graph.is_directed() || graph.arc_position(head, vertex).is_some())
}

/// For each vertex the lowest of its twins, which may be itself.
fn first_twins(graph: &Graph, alike: impl Fn(u32, u32) -> bool + Sync) -> Vec<u32> {
    let sides: &[&Csr<()>] =
        if graph.is_directed() { &[graph.arcs(), graph.reverse_arcs()] } else { &[graph.arcs()] };
    // A sum of hashes, so that a vertex is easily added to its own neighbourhood.
    let hash = |side: usize, vertex: u32| {
        let word = (u64::from(vertex) << 1 | side as u64) + 1;
        let mixed = word.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
    };
    let open: Vec<u32> = threads::tabulate(graph.vertex_count(), 1024, |v| {
        let of_side = |(side, arcs): (usize, &&Csr<()>)| {
            arcs.row_indices(v).iter().fold(0u32, |sum, &u| sum.wrapping_add(hash(side, u)))
        };
        sides.iter().enumerate().map(of_side).fold(0, u32::wrapping_add)
    });

    let search = |adjacent: bool| {
        let own = |v| (0..sides.len()).map(|side| hash(side, v)).fold(0, u32::wrapping_add);
        let closed = |v, open: u32| if adjacent { open.wrapping_add(own(v)) } else { open };
        let key = |(v, &open): (u32, &u32)| u64::from(closed(v, open)) << 32 | u64::from(v);
        let mut keyed: Vec<u64> = (0..).zip(&open).map(key).collect();
        keyed.sort_unstable();
        let are_twins = |u: u32, v: u32| {
            alike(u, v) && sides.iter().all(|arcs| equal_rows(arcs, u, v, adjacent))
        };
        let (mut pairs, mut firsts) = (Vec::new(), Vec::new());
        for run in keyed.chunk_by(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
            firsts.clear();
            for vertex in run.iter().map(|&key| key as u32) {
                match firsts.iter().find(|&&first| are_twins(first, vertex)) {
                    Some(&first) => pairs.push((vertex, first)),
                    // A cap keeps this linear where many twins differ in their weights.
                    None if firsts.len() < 8 && (adjacent || meet_within_two(graph, vertex)) => {
                        firsts.push(vertex)
                    }
                    None => {}
                }
            }
        }
        pairs
    };
    // No vertex has twins of both kinds.
    let (true_twins, false_twins) = threads::join(|| search(true), || search(false));
    let mut first_twin: Vec<u32> = graph.vertices().collect();
    true_twins.iter().chain(&false_twins).for_each(|&(v, first)| first_twin[v as usize] = first);
    first_twin
}

/// Whether false twins of this vertex are two arcs away or out of reach.
/// Otherwise the paths among them would need a search of their own.
fn meet_within_two(graph: &Graph, vertex: u32) -> bool {
    graph.neighbors(vertex).is_empty()
        || graph.in_neighbors(vertex).is_empty()
        || mutual_neighbors(graph, vertex).next().is_some()
}

/// Whether two rows are equal or, if `adjacent`, each holds the other and they are otherwise equal.
fn equal_rows(arcs: &Csr<()>, u: u32, v: u32, adjacent: bool) -> bool {
    let (of_u, of_v) = (arcs.row_indices(u as usize), arcs.row_indices(v as usize));
    if !adjacent {
        return of_u == of_v;
    }
    of_u.len() == of_v.len()
        && of_u.binary_search(&v).is_ok()
        && of_v.binary_search(&u).is_ok()
        && of_u.iter().filter(|&&w| w != v).eq(of_v.iter().filter(|&&w| w != u))
}
