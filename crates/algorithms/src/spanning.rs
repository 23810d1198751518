//! Minimum spanning forests: the lightest edges that keep each component connected.
//!
//! Borůvka's algorithm (1926) and Prim's (1957) both take O(m log n).

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use semigraph_sparse::Vector;
use semigraph_sparse::internal::{sort, threads};
use semigraph_sparse::semiring::MonoidFn;

use crate::builder::options;
use crate::connectivity::UnionFind;
use crate::{Graph, Merge, Result};

/// How a [`minimum_spanning_forest`] is found. Equal weights are ordered by their edges' ends, so
/// all give the same forest.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Every tree takes its lightest edge out at once, in parallel.
    #[default]
    Boruvka,
    /// One tree grows by its lightest edge out.
    Prim,
    /// Prim's in the algebra, as Algorithm 5.6 of Kepner and Gilbert's book. It takes O(n²).
    AlgebraicPrim,
}

options! {
    /// Options for [`minimum_spanning_forest`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
    }
}

/// A tree for each connected component.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SpanningForest {
    /// As `(from, to, weight)` with `from < to`, ascending.
    pub edges: Vec<(u32, u32, f64)>,
    /// The sum of their weights.
    pub weight: f64,
}

/// The lightest edges that keep each component connected. Direction is ignored.
///
/// ```
/// use semigraph_algorithms::spanning::{Options, minimum_spanning_forest};
/// use semigraph_algorithms::{Direction, Graph, Merge};
///
/// let edges = [(0, 1, 1.0), (1, 2, 5.0), (0, 2, 2.0)];
/// let graph = Graph::from_weighted_edges(3, Direction::Undirected, edges, Merge::Min)?;
/// assert_eq!(minimum_spanning_forest(&graph, &Options::new())?.weight, 3.0);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is not finite.
pub fn minimum_spanning_forest(graph: &Graph, options: &Options) -> Result<SpanningForest> {
    graph.check_weights(f64::is_finite, "finite")?;
    let graph = graph.undirected(Merge::Min)?;
    let edges = match options.method {
        Method::Boruvka => boruvka(&graph),
        Method::Prim => prim(&graph),
        Method::AlgebraicPrim => algebraic_prim(&graph)?,
    };
    let order = sort::least(edges.len(), edges.len(), &|at| edges[at].ends);
    let edges: Vec<_> =
        order.iter().map(|&at| (edges[at].low(), edges[at].high(), edges[at].weight)).collect();
    Ok(SpanningForest { weight: edges.iter().fold(0.0, |sum, edge| sum + edge.2), edges })
}

#[derive(Clone, Copy, PartialEq)]
struct Edge {
    weight: f64,
    /// The lower end in the high half.
    ends: u64,
}

impl Edge {
    const NONE: Self = Self { weight: f64::INFINITY, ends: 0 };

    #[inline]
    fn new(u: u32, v: u32, weight: f64) -> Self {
        Self { weight, ends: u64::from(u.min(v)) << 32 | u64::from(u.max(v)) }
    }

    fn low(self) -> u32 {
        (self.ends >> 32) as u32
    }

    fn high(self) -> u32 {
        self.ends as u32
    }
}

impl Eq for Edge {}

impl Ord for Edge {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_weight = self.weight.partial_cmp(&other.weight).unwrap_or(Ordering::Equal);
        by_weight.then(self.ends.cmp(&other.ends))
    }
}

impl PartialOrd for Edge {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn boruvka(graph: &Graph) -> Vec<Edge> {
    let (mut tree, mut trees): (Vec<u32>, _) = (graph.vertices().collect(), graph.vertex_count());
    // The vertices that have an edge out of their tree, each with the lightest.
    let mut border: Vec<(u32, Edge)> =
        graph.vertices().map(|vertex| (vertex, Edge::NONE)).collect();
    let mut chosen = Vec::with_capacity(trees);
    while !border.is_empty() {
        let joins = |edge: Edge| (tree[edge.low() as usize], tree[edge.high() as usize]);
        threads::update(&mut border, 1024, |_, (from, edge)| {
            // An edge that still leads out is still its vertex's lightest.
            if joins(*edge).0 != joins(*edge).1 {
                return;
            }
            let (own, mut lightest) = (tree[*from as usize], (0, f64::INFINITY));
            // Neighbours ascend, so of equal weights the first has the least ends.
            graph.weighted_neighbors(*from).for_each(|arc| {
                if arc.1 < lightest.1 && tree[arc.0 as usize] != own {
                    lightest = arc;
                }
            });
            *edge = Edge::new(*from, lightest.0, lightest.1);
        });
        border.retain(|(_, edge)| edge.weight < f64::INFINITY);

        let mut lightest = vec![Edge::NONE; trees];
        for &(vertex, edge) in &border {
            let lightest = &mut lightest[tree[vertex as usize] as usize];
            *lightest = edge.min(*lightest);
        }
        let merged = UnionFind::new(trees);
        for (own, &edge) in (0..).zip(&lightest).filter(|(_, edge)| edge.weight < f64::INFINITY) {
            let other = joins(edge).0 ^ joins(edge).1 ^ own;
            // Two trees that choose each other choose the same edge.
            if own < other || lightest[other as usize] != edge {
                merged.union(own, other);
                chosen.push(edge);
            }
        }
        let merged = crate::Partition::from_small_labels(merged.into_roots());
        threads::update(&mut tree, 1 << 14, |_, tree| *tree = merged.groups()[*tree as usize]);
        trees = merged.count();
    }
    chosen
}

fn prim(graph: &Graph) -> Vec<Edge> {
    let n = graph.vertex_count();
    let (mut in_tree, mut nearest, mut chosen) = (vec![false; n], vec![Edge::NONE; n], Vec::new());
    let mut heap = BinaryHeap::new();
    for root in graph.vertices() {
        heap.push(Reverse((Edge::NONE, root)));
        while let Some(Reverse((edge, from))) = heap.pop() {
            if std::mem::replace(&mut in_tree[from as usize], true) {
                continue;
            }
            chosen.extend((from != root).then_some(edge));
            for (to, weight) in graph.weighted_neighbors(from) {
                let edge = Edge::new(from, to, weight);
                if !in_tree[to as usize] && edge < nearest[to as usize] {
                    nearest[to as usize] = edge;
                    heap.push(Reverse((edge, to)));
                }
            }
        }
    }
    chosen
}

/// d holds, for each vertex outside the tree, its lightest edge into the tree.
fn algebraic_prim(graph: &Graph) -> Result<Vec<Edge>> {
    let a =
        graph.weight_matrix().apply_indexed(|u, v, &w| Edge::new(u as u32, v as u32, w)).eval()?;
    let min = MonoidFn(Edge::NONE, |a: &Edge, b: &Edge| *a.min(b));
    let (mut in_tree, mut chosen) = (Vector::new(a.nrows())?, Vec::new());
    for root in 0..a.nrows() {
        let (mut d, mut u) = (Vector::new(a.nrows())?, root);
        while in_tree.get(u).is_none() {
            // s(u) = true;  d⟨¬s⟩ = d .min A(u, :);  u = argmin d
            in_tree.set(u, ())?;
            d.remove(u);
            d.accumulate(min, a.row(u).mask(!in_tree.structure()))?;
            let lightest = d.reduce(min);
            if let Some((nearest, _)) = d.iter().find(|(_, edge)| **edge == lightest) {
                chosen.push(lightest);
                u = nearest;
            }
        }
    }
    Ok(chosen)
}
