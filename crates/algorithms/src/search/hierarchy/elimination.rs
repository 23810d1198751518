//! The order of elimination, by minimum degree (Tinney and Walker 1967), and the fill that it causes.

use std::collections::VecDeque;
use std::ops::Range;

use crate::graph::{Graph, NONE};
use crate::search::components::{Component, Components};
use crate::search::rules::Rules;

/// A thread keeps a few rows of lanes for each level of the tree, which at this depth take 2 MB
/// each. Minimum degree alone goes deeper on a path or a ladder, since it peels them from the ends.
const DEEP: u32 = 4096;
/// From this degree on, fill decides what an elimination takes. A mesh then still has more than this
/// many times as many vertices left.
const MESH_DEGREE: usize = 32;
/// A mesh takes at least vertices × arcs over this many steps. Streets, which have natural cuts, take
/// about a quarter of that or less.
const MESH_SHARE: usize = 128;

/// The elimination forest of a graph whose directions are ignored, with its edges and their fill.
///
/// Vertices are numbered in preorder, so an ancestor is lower than its descendants.
pub(crate) struct Elimination {
    /// The number that each vertex has in the graph.
    pub(crate) vertices: Vec<u32>,
    /// The inverse of that.
    pub(crate) numbers: Vec<u32>,
    /// By vertex of the graph: whether it was eliminated. Any other is a root without edges.
    pub(crate) covers: Vec<bool>,
    pub(super) depths: Vec<u32>,
    offsets: Vec<usize>,
    /// For each vertex, the ancestors that it is joined to, ascending. The last is its parent.
    pub(super) ancestors: Vec<u32>,
}

impl Elimination {
    /// Eliminates each long component that takes at most so many `steps` for each of its arcs, or else
    /// every component. A vertex of degree d takes d² steps. `None` if there is no such component, or
    /// the tree is too deep.
    pub(crate) fn new(
        graph: &Graph,
        components: &Components,
        steps: Option<usize>,
        shuns_meshes: bool,
        rules: Rules,
    ) -> Option<Self> {
        let budget = |it: &Component| {
            steps.map_or(usize::MAX, |steps| usize::from(it.is_long) * (steps * it.arcs + 1))
        };
        let mut budgets: Vec<usize> = components.each.iter().map(budget).collect();
        let (mut order, mut later) = minimum_degree(graph, components, &mut budgets, shuns_meshes);
        let covers: Vec<bool> =
            components.of_vertex.iter().map(|&it| budgets[it as usize] > 0).collect();
        order.retain(|&vertex| covers[vertex as usize]);
        order.first()?;
        let left_out = graph.vertices().filter(|&vertex| !covers[vertex as usize]);
        order.splice(..0, left_out.inspect(|&vertex| later[vertex as usize].clear()));
        let n = order.len();
        let mut position = vec![0; n];
        (0..).zip(&order).for_each(|(place, &vertex)| position[vertex as usize] = place);
        let parent =
            |vertex: usize| later[vertex].iter().copied().min_by_key(|&u| position[u as usize]);

        let (parents, mut sizes): (Vec<_>, _) = ((0..n).map(parent).collect(), vec![1; n]);
        for &vertex in &order {
            parents[vertex as usize].inspect(|&it| sizes[it as usize] += sizes[vertex as usize]);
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
        let most_depth = if rules.balances_trees { 2 * DEEP } else { DEEP };
        let is_shallow = depths.iter().all(|&depth| depth < most_depth);
        is_shallow.then_some(Self { vertices, numbers, covers, depths, offsets, ancestors })
    }

    /// The number of levels.
    pub(super) fn height(&self) -> usize {
        self.depths.iter().max().map_or(0, |&depth| depth as usize + 1)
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

/// The vertices in order of elimination, and by vertex its neighbours at that moment. A component is
/// given up once its budget is 0.
///
/// A vertex counts as of higher degree for each level by which its subtree is deeper than [`DEEP`].
/// A chain that has been peeled so far is then halved in rounds, as a cycle is.
fn minimum_degree(
    graph: &Graph,
    components: &Components,
    budgets: &mut [usize],
    shuns_meshes: bool,
) -> (Vec<u32>, Vec<Vec<u32>>) {
    let (n, component) = (graph.vertex_count(), |v: u32| components.of_vertex[v as usize] as usize);
    let mut queue = DegreeQueue { buckets: Vec::new(), least: 0, stamps: vec![0; n] };
    let mut neighbors = vec![Vec::new(); n];
    for vertex in graph.vertices().filter(|&vertex| budgets[component(vertex)] > 0) {
        neighbors[vertex as usize] = graph.distinct_neighbors(vertex);
        queue.push(vertex, neighbors[vertex as usize].len());
    }
    let mut left: Vec<usize> = components.each.iter().map(|it| it.vertices).collect();
    let (mut order, mut joined_to, mut heights) =
        (Vec::with_capacity(n), vec![NONE; n], vec![0u32; n]);
    while let Some(vertex) = queue.pop() {
        let (budget, left) = (&mut budgets[component(vertex)], &mut left[component(vertex)]);
        let clique = std::mem::take(&mut neighbors[vertex as usize]);
        *left -= 1;
        // Degrees seldom fall again before the very end, so this much is still to come.
        let to_come = clique.len().pow(2).saturating_mul(*left / 3);
        let is_shunned =
            shuns_meshes && is_mesh(components.each[component(vertex)], clique.len(), *left);
        if to_come >= *budget || is_shunned {
            *budget = 0;
            continue;
        }
        order.push(vertex);
        for &member in &clique {
            let own = &mut neighbors[member as usize];
            *budget = budget.saturating_sub(own.len().max(clique.len()));
            own.retain(|&other| other != vertex);
            own.iter().chain([&member]).for_each(|&other| joined_to[other as usize] = member);
            own.extend(clique.iter().filter(|&&other| joined_to[other as usize] != member));
            let height = heights[member as usize].max(heights[vertex as usize] + 1);
            heights[member as usize] = height;
            queue.push(member, own.len() + height.saturating_sub(DEEP - 1) as usize);
        }
        neighbors[vertex as usize] = clique;
    }
    (order, neighbors)
}

/// Whether a component fills in too much to count paths quickly, given the `degree` that the vertices
/// which are `left` have reached. A mesh in the plane then takes about (left × degree)^1.5 more steps.
fn is_mesh(Component { vertices, arcs, .. }: Component, degree: usize, left: usize) -> bool {
    let size = degree * left;
    degree >= MESH_DEGREE
        && left >= MESH_DEGREE * degree
        && size.saturating_mul(size.isqrt()) >= vertices.saturating_mul(arcs) / MESH_SHARE
}

/// Vertices by least degree. One that is pushed again goes to the back, so that a chain is halved
/// in rounds and makes a shallow tree.
struct DegreeQueue {
    /// By degree: vertices, each with how often it had been pushed by then. Only the last counts.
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
