//! Which copies reach which inside their blocks.
//!
//! In an undirected block all do. A directed one is condensed to its strong components, and those
//! are searched 256 at a time.

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Execution, threads};

use super::copies::Copies;
use crate::connectivity::tarjan;
use crate::dense::Dense;
use crate::graph::NONE;
use crate::traversal::lanes::{BFS_LANES, MultiSourceBfs};
use crate::{Direction, Graph, Monitor, Result};

/// Along the arcs or against them.
#[derive(Clone, Copy)]
pub(super) enum Way {
    Forward,
    Backward,
}

impl Way {
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

pub(super) struct Reachability<'a> {
    copies: &'a Copies,
    monitor: Monitor,
    /// By copy: its strong component.
    component: Vec<u32>,
    condensed: Graph,
    /// The components that hold a wanted copy and are not a whole block, each with its block.
    wanted: Vec<(u32, u32)>,
    /// By block: its number of components.
    sizes: Vec<u32>,
}

impl<'a> Reachability<'a> {
    /// `wanted` says, by copy, which ones [`arriving`](Self::arriving) must be right for.
    pub(super) fn new(
        split: &Graph,
        copies: &'a Copies,
        wanted: &[bool],
        monitor: &Monitor,
    ) -> Result<Self> {
        let (component, count, between) = match split.direction() {
            Direction::Undirected => (copies.block.clone(), copies.head.len(), Vec::new()),
            Direction::Directed => {
                let (component, count) = tarjan(split.arcs(), []);
                let between = arcs_between(split, &component, count);
                (component, count, between)
            }
        };
        let condensed = Graph::from_edges(count, Direction::Directed, between)?;
        // By component: its block, and whether it holds a wanted copy.
        let mut facts = vec![(0, false); count];
        for ((&component, &block), &wanted) in component.iter().zip(&copies.block).zip(wanted) {
            facts[component as usize] = (block, wanted || facts[component as usize].1);
        }
        let mut sizes = vec![0; copies.head.len()];
        facts.iter().for_each(|&(block, _)| sizes[block as usize] += 1);
        let is_partial = |block: u32| sizes[block as usize] > 1;
        let wanted = (0..).zip(facts).filter(|&(_, (block, wanted))| wanted && is_partial(block));
        let wanted = wanted.map(|(component, (block, _))| (component, block)).collect();
        Ok(Self { copies, monitor: monitor.clone(), component, condensed, wanted, sizes })
    }

    /// A bound on the pairs that [`arriving`](Self::arriving) goes through.
    pub(super) fn cost(&self) -> f64 {
        self.wanted.iter().map(|&(_, block)| f64::from(self.sizes[block as usize])).sum()
    }

    /// By copy: whether the head of its block reaches it.
    pub(super) fn reached_from_heads(&self, way: Way) -> Vec<bool> {
        let mut reached = vec![false; self.condensed.vertex_count()];
        let mut stack: Vec<u32> =
            self.copies.head.iter().map(|&head| self.component[head as usize]).collect();
        while let Some(component) = stack.pop() {
            if !std::mem::replace(&mut reached[component as usize], true) {
                stack.extend(self.arcs(way).row_indices(component as usize));
            }
        }
        self.component.iter().map(|&component| reached[component as usize]).collect()
    }

    /// For each wanted copy, the weight of the other copies that reach it.
    pub(super) fn arriving(&self, weights: &Dense, way: Way) -> Result<Dense> {
        let (count, columns) = (self.condensed.vertex_count(), weights.columns);
        let mut arriving = weights.sums_of_others(&self.component, count);
        if self.wanted.is_empty() {
            return Ok(arriving);
        }
        let mut totals = Dense::zeros(count, columns);
        (0..).zip(&self.component).for_each(|(copy, &it)| totals.add(it, weights.row(copy), 1.0));

        let (against, along) = (self.arcs(way.reversed()), self.arcs(way));
        let wanted: Vec<u32> = self.wanted.iter().map(|&(component, _)| component).collect();
        let search = |bfs: &mut MultiSourceBfs, batch: &[u32]| {
            self.monitor.poll()?;
            let (mut sums, mut together) =
                (Dense::zeros(batch.len(), columns), Dense::zeros(1, columns));
            bfs.run(Execution::new(), [against, along], batch, &mut |level, found| {
                // All that lies beyond a giant component is reached by the same lanes.
                for alike in found.chunk_by(|a, b| a.1 == b.1).filter(|_| level > 0) {
                    together.values.fill(0.0);
                    alike.iter().for_each(|it| together.add(0, totals.row(it.0), 1.0));
                    alike[0].1.iter().for_each(|lane| sums.add(lane as u32, together.row(0), 1.0));
                }
            });
            Ok::<_, crate::Error>(sums)
        };
        let sums: Vec<Dense> =
            threads::try_map_with(wanted.chunks(BFS_LANES), MultiSourceBfs::default, search)?;

        let mut upstream = Dense::zeros(count, columns);
        for (batch, sums) in wanted.chunks(BFS_LANES).zip(&sums) {
            (0..).zip(batch).for_each(|(lane, &it)| upstream.add(it, sums.row(lane), 1.0));
        }
        for (copy, &component) in (0..).zip(&self.component) {
            arriving.add(copy, upstream.row(component), 1.0);
        }
        Ok(arriving)
    }

    fn arcs(&self, way: Way) -> &Csr<()> {
        match way {
            Way::Forward => self.condensed.arcs(),
            Way::Backward => self.condensed.reverse_arcs(),
        }
    }
}

/// The arcs from one component to another. Most repeats are left out, which spares sorting them.
fn arcs_between(graph: &Graph, component: &[u32], count: usize) -> Vec<(u32, u32)> {
    let (mut between, mut last_tail) = (Vec::new(), vec![NONE; count]);
    for (vertex, &tail) in (0..).zip(component) {
        for head in graph.neighbors(vertex).iter().map(|&to| component[to as usize]) {
            if head != tail && std::mem::replace(&mut last_tail[head as usize], tail) != tail {
                between.push((tail, head));
            }
        }
    }
    between
}
