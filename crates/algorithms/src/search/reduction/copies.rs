//! The biconnected components side by side, with a copy of a cut vertex in each of its own.

use std::ops::Range;

use semigraph_sparse::internal::sort;

use crate::connectivity::BlockTree;
use crate::graph::{NONE, pattern};
use crate::{Graph, Result};

/// Which vertex and block each copy stands for. Copies are numbered block by block.
pub(super) struct Copies {
    pub(super) tree: BlockTree,
    /// By copy: its vertex.
    pub(super) vertex: Vec<u32>,
    /// By copy: its block.
    pub(super) block: Vec<u32>,
    /// By block, and one more: its first copy.
    starts: Vec<u32>,
    /// By block: the copy of its head.
    pub(super) head: Vec<u32>,
    /// By vertex: its copy in its home block.
    pub(super) at_home: Vec<u32>,
}

impl Copies {
    pub(super) fn new(graph: &Graph) -> Self {
        let tree = BlockTree::new(graph);
        // Members go in ascending order, which keeps the rows of the split graph sorted.
        let mut starts = vec![1; tree.head.len() + 1];
        tree.home.iter().filter(|&&home| home != NONE).for_each(|&home| starts[home as usize] += 1);
        let mut total = 0;
        starts.iter_mut().for_each(|start| total += std::mem::replace(start, total));
        let count = starts[tree.head.len()] as usize;

        let mut by_head: Vec<u32> = (0..tree.head.len() as u32).collect();
        sort::by_key(&mut by_head, |&block| tree.head[block as usize].into());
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

    pub(super) fn members(&self, block: u32) -> Range<u32> {
        self.starts[block as usize]..self.starts[block as usize + 1]
    }

    /// By copy: whether it is one of a cut vertex.
    pub(super) fn of_cut_vertices(&self) -> Vec<bool> {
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

    /// The blocks side by side, without loops. `origins` gets the position of each arc in `graph`.
    pub(super) fn split(&self, graph: &Graph, origins: &mut Option<Vec<usize>>) -> Result<Graph> {
        let (mut runs, mut offsets) = (Vec::new(), vec![0; self.vertex.len() + 2]);
        for from in graph.vertices() {
            self.runs(graph, from, |copy, arcs| {
                offsets[copy as usize + 2] += arcs.len();
                runs.push((copy, arcs));
            });
        }
        (2..offsets.len()).for_each(|copy| offsets[copy] += offsets[copy - 1]);
        let mut heads = vec![0; offsets.pop().unwrap_or(0)];
        origins.iter_mut().for_each(|origins| origins.resize(heads.len(), 0));
        for (copy, arcs) in runs {
            let (block, next) = (self.block[copy as usize], &mut offsets[copy as usize + 1]);
            let room = *next..*next + arcs.len();
            *next = room.end;
            if let Some(origins) = origins {
                origins[room.clone()].iter_mut().zip(arcs.clone()).for_each(|(to, at)| *to = at);
            }
            for (head, &to) in heads[room].iter_mut().zip(&graph.arcs().indices()[arcs]) {
                *head = self.copy_in(block, to);
            }
        }
        Ok(Graph::assemble(pattern(offsets, heads)?, None, graph.direction()))
    }
}
