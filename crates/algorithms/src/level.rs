//! One level of a multilevel method: a symmetric matrix of strengths, and its contraction S·A·Sᵀ.
//!
//! Unlike [`contract`](crate::contract), this fuses the two products and leaves rows unsorted. It
//! takes O(n + m).

use semigraph_sparse::internal::threads;

use crate::{Graph, Merge, Result};

/// Fewer arcs than this take about as long as waking another thread.
const LEAST_ARCS: usize = 1 << 15;

/// An undirected graph without loops, whose weights are positive.
#[derive(Debug, Clone)]
pub(crate) struct Level {
    offsets: Vec<usize>,
    heads: Vec<u32>,
    weights: Vec<f64>,
}

impl Level {
    /// The weights of opposite arcs add up.
    pub(crate) fn of(graph: &Graph) -> Result<Self> {
        let graph = graph.undirected(Merge::Sum)?;
        let mut level = Self::with_capacity(graph.vertex_count(), graph.arcs().nnz());
        for from in graph.vertices() {
            let arcs = graph.weighted_neighbors(from);
            level.push_row(arcs.filter(|&(to, weight)| to != from && weight > 0.0));
        }
        Ok(level)
    }

    fn with_capacity(rows: usize, arcs: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Self { offsets, heads: Vec::with_capacity(arcs), weights: Vec::with_capacity(arcs) }
    }

    #[inline]
    fn push_row(&mut self, arcs: impl Iterator<Item = (u32, f64)>) {
        for (head, weight) in arcs {
            self.heads.push(head);
            self.weights.push(weight);
        }
        self.offsets.push(self.heads.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn vertices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub(crate) fn neighbors(&self, vertex: u32) -> &[u32] {
        &self.heads[self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]]
    }

    #[inline]
    pub(crate) fn arcs(&self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let range = self.offsets[vertex as usize]..self.offsets[vertex as usize + 1];
        self.heads[range.clone()].iter().copied().zip(self.weights[range].iter().copied())
    }

    /// The graph of `count` groups, without the edges inside them.
    pub(crate) fn contract(&self, groups: &[u32], count: usize) -> Self {
        let mut starts = vec![0u32; count + 2];
        groups.iter().for_each(|&group| starts[group as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut members = vec![0; groups.len()];
        for (vertex, &group) in (0..).zip(groups) {
            members[starts[group as usize + 1] as usize] = vertex;
            starts[group as usize + 1] += 1;
        }
        let pieces = rayon::current_num_threads().min(self.heads.len() / LEAST_ARCS + 1);
        let first = |piece| {
            starts[..count].partition_point(|&it| (it as usize) < groups.len() * piece / pieces)
        };
        let rows = |piece: usize| {
            // The first piece will hold them all.
            let mut rows =
                Self::with_capacity(count, self.heads.len() / if piece == 0 { 1 } else { pieces });
            let mut sums = GroupSums::new(count);
            for group in first(piece)..first(piece + 1) {
                for &member in &members[starts[group] as usize..starts[group + 1] as usize] {
                    sums.add_arcs(self, member, groups);
                }
                rows.push_row(sums.drain().filter(|&(other, _)| other as usize != group));
            }
            rows
        };
        let mut pieces = threads::map(0..pieces, rows).into_iter();
        let mut whole = pieces.next().expect("there is a piece");
        for piece in pieces {
            whole.offsets.extend(piece.offsets[1..].iter().map(|it| it + whole.heads.len()));
            whole.heads.extend(piece.heads);
            whole.weights.extend(piece.weights);
        }
        whole
    }

    /// The graph of some ascending vertices.
    pub(crate) fn subgraph(&self, vertices: &[u32]) -> Self {
        let mut numbers = vec![u32::MAX; self.len()];
        (0..).zip(vertices).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        let arcs = vertices.iter().map(|&vertex| self.neighbors(vertex).len()).sum();
        let mut part = Self::with_capacity(vertices.len(), arcs);
        for &vertex in vertices {
            let arcs = self.arcs(vertex).map(|(head, weight)| (numbers[head as usize], weight));
            part.push_row(arcs.filter(|&(head, _)| head != u32::MAX));
        }
        part
    }

    /// The connected pieces of each group, labelled by their first vertices.
    pub(crate) fn components(&self, groups: &[u32]) -> Vec<u32> {
        let (mut labels, mut pending) = (vec![u32::MAX; self.len()], Vec::new());
        for first in self.vertices() {
            pending.extend((labels[first as usize] == u32::MAX).then_some(first));
            labels[first as usize] = labels[first as usize].min(first);
            while let Some(vertex) = pending.pop() {
                for &next in self.neighbors(vertex) {
                    let is_new = labels[next as usize] == u32::MAX;
                    if is_new && groups[next as usize] == groups[first as usize] {
                        labels[next as usize] = first;
                        pending.push(next);
                    }
                }
            }
        }
        labels
    }
}

/// Gustavson's sparse accumulator: the weight from some vertices to each group.
pub(crate) struct GroupSums {
    sums: Vec<f64>,
    /// The groups with a sum, and a spare place.
    touched: Vec<u32>,
    count: usize,
}

impl GroupSums {
    pub(crate) fn new(groups: usize) -> Self {
        Self { sums: vec![0.0; groups], touched: vec![0; groups + 1], count: 0 }
    }

    /// Adds the weight of each arc of `vertex` to the group of its head. It takes no branch on
    /// whether a group is new, since nothing predicts that.
    #[inline]
    pub(crate) fn add_arcs(&mut self, level: &Level, vertex: u32, groups: &[u32]) {
        let (sums, touched, mut count) = (&mut self.sums[..], &mut self.touched[..], self.count);
        for (head, weight) in level.arcs(vertex) {
            let group = groups[head as usize];
            let sum = &mut sums[group as usize];
            touched[count] = group;
            count += usize::from(sum.to_bits() == 0);
            *sum += weight;
        }
        self.count = count;
    }

    #[inline]
    pub(crate) fn get(&self, group: u32) -> f64 {
        self.sums[group as usize]
    }

    /// Gives the sums in the order of their first terms. It must be run to its end.
    #[inline]
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> {
        let (touched, sums) = (&self.touched[..std::mem::take(&mut self.count)], &mut self.sums);
        touched.iter().map(|&group| (group, std::mem::take(&mut sums[group as usize])))
    }
}

/// The vertices in a random order that keeps to the cache: runs of them stay together.
pub(crate) fn shuffled(count: usize, rng: &mut crate::random::Generator) -> Vec<u32> {
    use rand::seq::SliceRandom;
    const RUN: usize = 256;
    let mut starts: Vec<usize> = (0..count).step_by(RUN).collect();
    starts.shuffle(rng);
    let mut order = Vec::with_capacity(count);
    for start in starts {
        let before = order.len();
        order.extend(start as u32..count.min(start + RUN) as u32);
        order[before..].shuffle(rng);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Generator;
    use crate::{Direction, Partition, contract};

    #[test]
    fn contraction_is_that_of_the_algebra() -> Result<()> {
        let graph = Generator::uniform(5000, 40_000, Direction::Undirected, 1)?.graph()?;
        let groups = Partition::from_labels(graph.vertices().map(|vertex| vertex * 7 % 901));
        let fused = Level::of(&graph)?.contract(groups.groups(), groups.count());
        let expected = Level::of(&contract(&graph, &groups, Merge::Sum)?)?;
        for vertex in expected.vertices() {
            let mut arcs: Vec<_> = fused.arcs(vertex).collect();
            arcs.sort_by_key(|arc| arc.0);
            assert!(arcs.into_iter().eq(expected.arcs(vertex)));
        }
        Ok(())
    }
}
