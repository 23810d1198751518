//! Some parts of a graph, numbered one part after another, with the conductance of each edge.

use std::ops::Range;

use semigraph_sparse::internal::sort;

use crate::search::Blocks;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    /// The lower first.
    pub(super) ends: [u32; 2],
    pub(super) conductance: f64,
    /// The position of one of its arcs in the graph.
    pub(super) arc: usize,
}

pub(super) struct Circuit {
    /// By vertex: its number in the graph, and in the graph that the user gave.
    pub(super) vertices: Vec<u32>,
    given: Vec<u32>,
    /// The first vertex of each part, and then the number of all. The last of a part is its ground.
    starts: Vec<u32>,
    /// Ascending by their ends.
    pub(super) edges: Vec<Edge>,
}

impl Circuit {
    /// Each of the `parts` is a component of the graph. `numbers` is a workspace, by vertex of that.
    pub(super) fn new(blocks: &Blocks<'_>, parts: &[Vec<u32>], numbers: &mut [u32]) -> Self {
        let (vertices, arcs, mut starts) = (parts.concat(), blocks.graph.arcs(), vec![0]);
        parts.iter().for_each(|part| starts.push(starts[starts.len() - 1] + part.len() as u32));
        (0..).zip(&vertices).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        let mut edges = Vec::new();
        for (tail, &vertex) in (0..).zip(&vertices) {
            for arc in arcs.row_range(vertex as usize) {
                let ends = [tail, numbers[arcs.indices()[arc] as usize]];
                let conductance = blocks.lengths[arc].recip();
                edges.extend((tail < ends[1]).then_some(Edge { ends, conductance, arc }));
            }
        }
        let given = vertices.iter().map(|&vertex| blocks.given[vertex as usize]).collect();
        Self { vertices, given, starts, edges }
    }

    /// Numbers the vertices of each part in the order that they have in `order`.
    pub(super) fn renumbered(mut self, order: &[u32]) -> Self {
        let (mut next, mut numbers) = (self.starts.clone(), vec![0; self.len()]);
        let (vertices, given) = (self.vertices.clone(), self.given.clone());
        for &old in order {
            let (next, old) = (&mut next[self.part_number(old)], old as usize);
            numbers[old] = std::mem::replace(next, *next + 1);
            let new = numbers[old] as usize;
            (self.vertices[new], self.given[new]) = (vertices[old], given[old]);
        }
        for edge in &mut self.edges {
            let [one, other] = edge.ends.map(|end| numbers[end as usize]);
            edge.ends = [one.min(other), one.max(other)];
        }
        sort::by_key(&mut self.edges, |it| u64::from(it.ends[0]) << 32 | u64::from(it.ends[1]));
        self
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    fn part_number(&self, vertex: u32) -> usize {
        self.starts.partition_point(|&start| start <= vertex) - 1
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }

    pub(super) fn part_of(&self, vertex: u32) -> Range<usize> {
        let number = self.part_number(vertex);
        self.starts[number] as usize..self.starts[number + 1] as usize
    }

    /// A value for each vertex, from one for each vertex of the graph.
    pub(super) fn select(&self, values: &[f64]) -> Vec<f64> {
        self.vertices.iter().map(|&vertex| values[vertex as usize]).collect()
    }

    pub(super) fn least_conductance(&self) -> f64 {
        self.edges.iter().map(|edge| edge.conductance).fold(f64::MAX, f64::min)
    }

    /// Fails for the edge that conducts best among those that are not sound.
    pub(super) fn check(&self, is_sound: &dyn Fn(&Edge) -> bool) -> Result<()> {
        let unsound = self.edges.iter().filter(|edge| !is_sound(edge));
        let Some(edge) = unsound.max_by(|a, b| a.conductance.total_cmp(&b.conductance)) else {
            return Ok(());
        };
        let [one, other] = edge.ends.map(|end| self.given[end as usize]);
        Err(Error::IllConditioned { from: one.min(other), to: one.max(other) })
    }
}
