//! Splitting a graph at its articulation points.
//!
//! A shortest path between two vertices of a block stays inside it. So the blocks are laid side by
//! side as one graph, in which a cut vertex has a copy in each of its blocks, and each copy sends
//! and receives on behalf of all that lies behind it. After Wang et al., *Articulation Points Guided
//! Redundancy Elimination for Betweenness Centrality*.

use std::ops::Range;

use super::reachability::{Reachability, Way};
use super::traffic::{Table, Traffic};
use crate::connectivity::{BlockTree, NONE};
use crate::graph::pattern;
use crate::{Graph, Monitor, Result};

/// Which vertex and block each copy stands for. Copies are numbered block by block.
pub(super) struct Copies {
    tree: BlockTree,
    /// By copy.
    pub(super) vertex: Vec<u32>,
    /// By copy.
    pub(super) block: Vec<u32>,
    /// By block, and one more: its first copy.
    starts: Vec<u32>,
    /// By block: the copy of its head.
    pub(super) head: Vec<u32>,
    /// By vertex: its copy in its home block.
    at_home: Vec<u32>,
}

/// A graph in blocks.
pub(super) struct Split {
    pub(super) copies: Copies,
    pub(super) graph: Graph,
    pub(super) traffic: Traffic,
    /// By vertex: what passes from one of its blocks to another, and with `endpoints` also what
    /// starts or ends at it.
    pub(super) crossing: Table,
}

impl Split {
    /// `None` if finding the weights would cost more than the few sources of `traffic` can save.
    pub(super) fn new(
        graph: &Graph,
        lengths: Option<&[f64]>,
        traffic: &Traffic,
        endpoints: bool,
        monitor: &Monitor,
    ) -> Result<Option<Self>> {
        let copies = Copies::new(graph);
        let split = copies.graph(graph, lengths)?;
        let wanted =
            if endpoints { vec![true; copies.vertex.len()] } else { copies.of_cut_vertices() };
        let reachability = Reachability::new(&split, &copies, &wanted)?;
        let senders = graph.vertices().filter(|&vertex| traffic.sends(vertex)).count();
        if reachability.cost()
            > 4.0 * senders as f64 * (graph.vertex_count() + graph.arcs().nnz()) as f64
        {
            return Ok(None);
        }
        let targets = Table::column(traffic.targets.clone());
        let (sent, received) = rayon::join(
            || copies.weigh(&traffic.sources, &reachability, Way::Forward, monitor),
            || copies.weigh(&targets, &reachability, Way::Backward, monitor),
        );
        let (mut sent, mut received) = (sent?, received?);

        let mut crossing = Table::zeros(graph.vertex_count(), traffic.sources.columns);
        for (copy, &vertex) in (0..).zip(&copies.vertex) {
            let onward = received.inside.row(copy)[0];
            crossing.add(vertex, sent.behind.row(copy), onward);
            if endpoints {
                crossing.add(vertex, traffic.sources.row(vertex), onward);
                crossing.add(vertex, sent.inside.row(copy), traffic.targets[vertex as usize]);
            }
            sent.behind.add(copy, traffic.sources.row(vertex), 1.0);
            received.behind.add(copy, targets.row(vertex), 1.0);
        }
        let traffic = Traffic { sources: sent.behind, targets: received.behind.values };
        Ok(Some(Self { copies, graph: split, traffic, crossing }))
    }
}

/// By copy: the weight of the other vertices that reach it one [`Way`].
struct Weights {
    /// Those that arrive through its own block. Right only for wanted copies.
    inside: Table,
    /// Those that arrive through the vertex's other blocks.
    behind: Table,
}

impl Copies {
    fn new(graph: &Graph) -> Self {
        let tree = BlockTree::new(graph);
        // Members go in ascending order, which keeps the rows of the split graph sorted.
        let mut starts = vec![1; tree.head.len() + 1];
        tree.home.iter().filter(|&&home| home != NONE).for_each(|&home| starts[home as usize] += 1);
        let mut total = 0;
        starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
        let count = starts[tree.head.len()] as usize;

        let mut by_head: Vec<u32> = (0..tree.head.len() as u32).collect();
        by_head.sort_by_key(|&block| tree.head[block as usize]);
        let mut by_head = by_head.into_iter().peekable();
        let (mut vertex, mut block, mut next) = (vec![0; count], vec![0; count], starts.clone());
        let (mut head, mut at_home) = (vec![0; tree.head.len()], vec![NONE; graph.vertex_count()]);
        let mut add_copy = |of: u32, to: u32| {
            let copy = next[to as usize];
            next[to as usize] += 1;
            (vertex[copy as usize], block[copy as usize]) = (of, to);
            copy
        };
        for (v, &home) in (0..).zip(&tree.home) {
            if home != NONE {
                at_home[v as usize] = add_copy(v, home);
            }
            while let Some(block) = by_head.next_if(|&block| tree.head[block as usize] == v) {
                head[block as usize] = add_copy(v, block);
            }
        }
        Self { tree, vertex, block, starts, head, at_home }
    }

    /// The copies that the edge between two different vertices joins.
    #[inline]
    pub(super) fn ends(&self, from: u32, to: u32) -> (u32, u32) {
        let block = self.tree.block_of(from, to);
        (self.copy_in(block, from), self.copy_in(block, to))
    }

    #[inline(always)]
    fn copy_in(&self, block: u32, vertex: u32) -> u32 {
        let is_home = self.tree.home[vertex as usize] == block;
        if is_home { self.at_home[vertex as usize] } else { self.head[block as usize] }
    }

    fn members(&self, block: u32) -> Range<u32> {
        self.starts[block as usize]..self.starts[block as usize + 1]
    }

    fn of_cut_vertices(&self) -> Vec<bool> {
        let is_cut = self.tree.cut_vertices();
        self.vertex.iter().map(|&vertex| is_cut[vertex as usize]).collect()
    }

    /// Visits the arcs that leave a vertex for another, in runs that stay in one block: the copy
    /// that they leave, and their positions.
    #[inline(always)]
    fn runs(&self, graph: &Graph, from: u32, mut visit: impl FnMut(u32, Range<usize>)) {
        let (heads, Range { mut start, end }) =
            (graph.arcs().indices(), graph.arcs().row_range(from as usize));
        while start < end {
            let block = self.tree.block_of(from, heads[start]);
            let stays = |&&to: &&u32| to != from && self.tree.block_of(from, to) == block;
            let length = heads[start..end].iter().take_while(stays).count();
            if length > 0 {
                visit(self.copy_in(block, from), start..start + length);
            }
            start += length.max(1);
        }
    }

    /// The blocks side by side, without loops.
    fn graph(&self, graph: &Graph, lengths: Option<&[f64]>) -> Result<Graph> {
        let (mut runs, mut offsets) = (Vec::new(), vec![0; self.vertex.len() + 2]);
        for from in graph.vertices() {
            self.runs(graph, from, |copy, arcs| {
                offsets[copy as usize + 2] += arcs.len();
                runs.push((copy, arcs));
            });
        }
        (2..offsets.len()).for_each(|copy| offsets[copy] += offsets[copy - 1]);
        let count = offsets.pop().unwrap_or(0);
        let (mut heads, mut weights) = (vec![0; count], lengths.map(|_| vec![0.0; count]));
        for (copy, arcs) in runs {
            let (block, next) = (self.block[copy as usize], &mut offsets[copy as usize + 1]);
            let room = *next..*next + arcs.len();
            *next = room.end;
            if let Some((weights, lengths)) = weights.as_mut().zip(lengths) {
                weights[room.clone()].copy_from_slice(&lengths[arcs.clone()]);
            }
            for (head, &to) in heads[room].iter_mut().zip(&graph.arcs().indices()[arcs]) {
                *head = self.copy_in(block, to);
            }
        }
        Ok(Graph::assemble(pattern(offsets, heads)?, weights, graph.direction()))
    }

    /// One pass up the block tree and one down.
    fn weigh(
        &self,
        own: &Table,
        reachability: &Reachability<'_>,
        way: Way,
        monitor: &Monitor,
    ) -> Result<Weights> {
        let (blocks, copies, columns) = (self.head.len() as u32, self.vertex.len(), own.columns);
        let (to_head, from_head) =
            (reachability.reached_from_heads(way.reversed()), reachability.reached_from_heads(way));

        // Up: what reaches each head from below. Heads carry nothing yet.
        let (mut behind, mut carried) =
            (Table::zeros(copies, columns), Table::zeros(copies, columns));
        let mut from_below = Table::zeros(blocks as usize, columns);
        for block in 0..blocks {
            for copy in self.members(block).filter(|&copy| copy != self.head[block as usize]) {
                carried.add(copy, own.row(self.vertex[copy as usize]), 1.0);
                carried.add(copy, behind.row(copy), 1.0);
                from_below.add(block, carried.row(copy), f64::from(to_head[copy as usize]));
            }
            let parent = self.at_home[self.tree.head[block as usize] as usize];
            if parent != NONE {
                behind.add(parent, from_below.row(block), 1.0);
            }
        }

        // Down: a head carries its siblings' weight, and what reaches it in its home block.
        let mut inside = reachability.arriving(&carried, way, monitor)?;
        let siblings = from_below.sums_of_others(&self.tree.head, self.at_home.len());
        for block in (0..blocks).rev() {
            let (head, vertex) = (self.head[block as usize], self.tree.head[block as usize]);
            behind.add(head, siblings.row(block), 1.0);
            if self.at_home[vertex as usize] != NONE {
                behind.add(head, inside.row(self.at_home[vertex as usize]), 1.0);
            }
            for copy in self.members(block).filter(|&copy| copy != head && from_head[copy as usize])
            {
                inside.add(copy, own.row(vertex), 1.0);
                inside.add(copy, behind.row(head), 1.0);
            }
        }
        Ok(Weights { inside, behind })
    }
}
