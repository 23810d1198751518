//! What is left of a graph.

use crate::Graph;

/// A graph from which items are removed: vertices, or else edges. Loops are ignored.
///
/// An edge is named by the position of its arc, the one from its lower end if it is undirected. Those
/// ascend in the order of [`Graph::edges`].
pub(crate) struct Remaining<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) of_edges: bool,
    has_vertex: Vec<bool>,
    /// By position. An arc whose end was removed may still be marked.
    has_arc: Vec<bool>,
}

impl<'a> Remaining<'a> {
    pub(crate) fn new(graph: &'a Graph, of_edges: bool) -> Self {
        let (has_vertex, has_arc) =
            (vec![true; graph.vertex_count()], vec![true; graph.arcs().nnz()]);
        Self { graph, of_edges, has_vertex, has_arc }
    }

    /// All items are below this.
    pub(crate) fn item_limit(&self) -> usize {
        if self.of_edges { self.has_arc.len() } else { self.has_vertex.len() }
    }

    /// The items of the whole graph, ascending.
    pub(crate) fn items(&self) -> Vec<usize> {
        if self.of_edges {
            return self.graph.edge_positions().filter(|it| it.0 != it.1).map(|it| it.2).collect();
        }
        (0..self.has_vertex.len()).collect()
    }

    pub(crate) fn has_vertex(&self, vertex: u32) -> bool {
        self.has_vertex[vertex as usize]
    }

    pub(crate) fn has_arc(&self, position: usize) -> bool {
        self.has_arc[position]
    }

    /// The ends of an edge, or a vertex twice.
    pub(crate) fn ends(&self, item: usize) -> (u32, u32) {
        if !self.of_edges {
            return (item as u32, item as u32);
        }
        let arcs = self.graph.arcs();
        (arcs.offsets().partition_point(|&start| start <= item) as u32 - 1, arcs.indices()[item])
    }

    /// Takes an item out, or puts it back.
    pub(crate) fn set(&mut self, item: usize, is_there: bool) {
        if !self.of_edges {
            return self.has_vertex[item] = is_there;
        }
        self.has_arc[item] = is_there;
        if !self.graph.is_directed() {
            let (from, to) = self.ends(item);
            let back = self.edge(to, from);
            self.has_arc[back] = is_there;
        }
    }

    /// The edges from and to a vertex whose other ends are there, each as that end and its name.
    pub(crate) fn edges_at(&self, vertex: u32) -> impl Iterator<Item = (u32, usize)> {
        let [ahead, behind] = self.graph.neighbors_both_ways(vertex);
        let positions = self.graph.arcs().row_range(vertex as usize);
        let leaving = ahead.iter().zip(positions).map(move |(&to, position)| {
            let is_named_here = self.graph.is_directed() || vertex <= to;
            (to, if is_named_here { position } else { self.edge(to, vertex) })
        });
        let entering = behind.iter().map(move |&from| (from, self.edge(from, vertex)));
        let is_there = move |other, edge| self.has_vertex(other) && self.has_arc(edge);
        leaving
            .chain(entering)
            .filter(move |&(other, edge)| other != vertex && is_there(other, edge))
    }

    fn edge(&self, from: u32, to: u32) -> usize {
        self.graph.arc_position(from, to).expect("an arc is listed at both its ends")
    }
}
