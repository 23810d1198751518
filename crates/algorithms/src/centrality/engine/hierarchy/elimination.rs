//! The order of elimination, by minimum degree (Tinney and Walker 1967), and the fill that it causes.

use std::collections::VecDeque;
use std::ops::Range;

use crate::Graph;
use crate::graph::NONE;

/// A thread keeps a few rows of lanes for each level of the tree.
const MOST_DEPTH: u32 = 4096;

/// The elimination forest of a graph whose directions are ignored, with its edges and their fill.
///
/// Vertices are numbered in preorder, so an ancestor is lower than its descendants.
pub(crate) struct Elimination {
    /// The number that each vertex has in the graph.
    pub(crate) vertices: Vec<u32>,
    /// The inverse of that.
    pub(crate) numbers: Vec<u32>,
    pub(super) depths: Vec<u32>,
    offsets: Vec<usize>,
    /// For each vertex, the ancestors that it is joined to, ascending. The last is its parent.
    pub(super) ancestors: Vec<u32>,
}

impl Elimination {
    /// `None` unless the graph is long enough that searching from `sources` should repay it.
    pub(crate) fn if_repaid(graph: &Graph, sources: usize) -> Option<Self> {
        // Eliminating a vertex of degree d takes d² steps, each cheaper than an arc of a search.
        let budget = sources / 32 * graph.arcs().nnz();
        (sources >= 256 && is_long(graph)).then(|| Self::new(graph, budget))?
    }

    /// `None` if the squares of the degrees would add up to more than `budget`.
    pub(crate) fn new(graph: &Graph, budget: usize) -> Option<Self> {
        let (order, later) = minimum_degree(graph, budget)?;
        let n = order.len();
        let mut turn = vec![0; n];
        (0..).zip(&order).for_each(|(place, &vertex)| turn[vertex as usize] = place);
        let parent =
            |vertex: usize| later[vertex].iter().copied().min_by_key(|&u| turn[u as usize]);

        let (parents, mut sizes): (Vec<_>, _) = ((0..n).map(parent).collect(), vec![1; n]);
        for &vertex in &order {
            parents[vertex as usize]
                .inspect(|&parent| sizes[parent as usize] += sizes[vertex as usize]);
        }
        // Each vertex takes the next free range of numbers below its parent.
        let (mut numbers, mut free, mut next_root) = (vec![0; n], vec![0; n], 0);
        for vertex in order.iter().rev().map(|&vertex| vertex as usize) {
            let next = parents[vertex].map_or(&mut next_root, |parent| &mut free[parent as usize]);
            numbers[vertex] = std::mem::replace(next, *next + sizes[vertex]);
            free[vertex] = numbers[vertex] + 1;
        }
        let mut vertices = vec![0; n];
        (0..).zip(&numbers).for_each(|(vertex, &number)| vertices[number as usize] = vertex);

        let (mut offsets, mut ancestors, mut depths) = (vec![0], Vec::new(), Vec::<u32>::new());
        for &vertex in &vertices {
            let start = ancestors.len();
            ancestors.extend(later[vertex as usize].iter().map(|&u| numbers[u as usize]));
            ancestors[start..].sort_unstable();
            depths.push(ancestors[start..].last().map_or(0, |&parent| depths[parent as usize] + 1));
            offsets.push(ancestors.len());
        }
        let is_shallow = depths.iter().all(|&depth| depth < MOST_DEPTH);
        is_shallow.then_some(Self { vertices, numbers, depths, offsets, ancestors })
    }

    /// The edges from a vertex to its ancestors.
    #[inline]
    pub(super) fn edges(&self, vertex: usize) -> Range<usize> {
        self.offsets[vertex]..self.offsets[vertex + 1]
    }

    #[inline]
    pub(super) fn parent(&self, vertex: usize) -> Option<u32> {
        self.ancestors[self.edges(vertex)].last().copied()
    }

    /// The edge between two vertices that are joined.
    pub(super) fn edge(&self, u: u32, v: u32) -> usize {
        let edges = self.edges(u.max(v) as usize);
        edges.start + self.ancestors[edges].partition_point(|&ancestor| ancestor < u.min(v))
    }

    /// Visits the edges (v, a), (v, b) and (a, b) for every two ancestors b < a that v is joined to.
    #[inline]
    pub(super) fn triangles(&self, v: usize, mut visit: impl FnMut(usize, usize, usize)) {
        let edges = self.edges(v);
        for va in edges.clone() {
            // Eliminating v has joined a to all of them.
            let mut ab = self.offsets[self.ancestors[va] as usize];
            for vb in edges.start..va {
                while self.ancestors[ab] != self.ancestors[vb] {
                    ab += 1;
                }
                visit(va, vb, ab);
            }
        }
    }
}

/// Whether the hops from the busiest vertex pass the cube root of the number of vertices. A
/// small-world graph has no small separators, so it would fill in.
pub(crate) fn is_long(graph: &Graph) -> bool {
    let Some(hub) = graph.vertices().max_by_key(|&vertex| graph.neighbors(vertex).len()) else {
        return false;
    };
    let (mut hops, mut queue, mut next) = (vec![NONE; graph.vertex_count()], vec![hub], 0);
    hops[hub as usize] = 0;
    while let Some(&vertex) = queue.get(next) {
        next += 1;
        for &neighbor in graph.neighbors_both_ways(vertex).into_iter().flatten() {
            if hops[neighbor as usize] == NONE {
                hops[neighbor as usize] = hops[vertex as usize] + 1;
                queue.push(neighbor);
            }
        }
    }
    // The median, which a few long tails do not move.
    let median = hops[queue[queue.len() / 2] as usize] as usize;
    median.saturating_pow(3) * 4 >= graph.vertex_count()
}

/// The vertices in order of elimination, and by vertex its neighbours at that moment.
fn minimum_degree(graph: &Graph, mut budget: usize) -> Option<(Vec<u32>, Vec<Vec<u32>>)> {
    let neighbors = |vertex: u32| {
        let mut all = graph.neighbors_both_ways(vertex).concat();
        all.sort_unstable();
        all.dedup();
        all.retain(|&other| other != vertex);
        all
    };
    let mut neighbors: Vec<Vec<u32>> = graph.vertices().map(neighbors).collect();
    let n = neighbors.len();
    let mut queue = DegreeQueue { buckets: Vec::new(), least: 0, stamps: vec![0; n] };
    (0..).zip(&neighbors).for_each(|(vertex, neighbors)| queue.push(vertex, neighbors.len()));

    let (mut order, mut joined_to) = (Vec::with_capacity(n), vec![NONE; n]);
    while let Some(vertex) = queue.pop() {
        order.push(vertex);
        let clique = std::mem::take(&mut neighbors[vertex as usize]);
        // Degrees seldom fall again before the very end.
        if clique.len().pow(2).saturating_mul((n - order.len()) / 3) > budget {
            return None;
        }
        for &member in &clique {
            let own = &mut neighbors[member as usize];
            budget = budget.checked_sub(own.len().max(clique.len()))?;
            own.retain(|&other| other != vertex);
            own.iter().chain([&member]).for_each(|&other| joined_to[other as usize] = member);
            own.extend(clique.iter().filter(|&&other| joined_to[other as usize] != member));
            queue.push(member, own.len());
        }
        neighbors[vertex as usize] = clique;
    }
    Some((order, neighbors))
}

/// Vertices by least degree. One that is pushed again goes to the back, so that a chain is halved
/// in rounds and makes a shallow tree.
struct DegreeQueue {
    /// By degree: vertices, each with its stamp when it was pushed.
    buckets: Vec<VecDeque<(u32, u32)>>,
    least: usize,
    stamps: Vec<u32>,
}

impl DegreeQueue {
    fn push(&mut self, vertex: u32, degree: usize) {
        if self.buckets.len() <= degree {
            self.buckets.resize(degree + 1, VecDeque::new());
        }
        self.stamps[vertex as usize] += 1;
        self.buckets[degree].push_back((vertex, self.stamps[vertex as usize]));
        self.least = self.least.min(degree);
    }

    fn pop(&mut self) -> Option<u32> {
        loop {
            match self.buckets.get_mut(self.least)?.pop_front() {
                Some((vertex, stamp)) if stamp == self.stamps[vertex as usize] => {
                    return Some(vertex);
                }
                Some(_) => {}
                None => self.least += 1,
            }
        }
    }
}
