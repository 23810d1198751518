//! From a way to cut a graph in two to any number of parts.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use semigraph_sparse::internal::threads;

use super::coarsening::Weighted;
use crate::{Monitor, Result};

/// One bisection on the way.
#[derive(Clone, Copy)]
pub(super) struct Split<'a> {
    /// What the vertices are called in the whole graph.
    pub(super) names: &'a [u32],
    /// What each side would get if all parts were equal.
    shares: [u64; 2],
}

impl Split<'_> {
    /// The sizes of the two sides of a graph of this size.
    pub(super) fn sizes(&self, total: u32) -> [u32; 2] {
        let first = u64::from(total) * self.shares[0] / (self.shares[0] + self.shares[1]).max(1);
        [first as u32, total - first as u32]
    }
}

/// Gives each vertex its side, 0 or 1.
type Bisect<'a> = &'a (dyn Fn(&Weighted, Split<'_>) -> Result<Vec<u32>> + Sync);

/// The part of each vertex. If `bisect` keeps to the sizes, those of the parts differ by at most 1.
pub(super) fn bisect_repeatedly(
    graph: &Weighted,
    count: usize,
    bisect: Bisect<'_>,
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    let (total, placed) = (graph.total().into(), AtomicU64::new(0));
    let recursion = Recursion { bisect, monitor, total, count: count as u64, placed };
    recursion.divide(graph, &Vec::from_iter(graph.level.vertices()), 0..count as u32)
}

struct Recursion<'a> {
    bisect: Bisect<'a>,
    monitor: &'a Monitor,
    total: u64,
    count: u64,
    placed: AtomicU64,
}

impl Recursion<'_> {
    fn divide(&self, graph: &Weighted, names: &[u32], parts: Range<u32>) -> Result<Vec<u32>> {
        if parts.len() == 1 || names.len() < 2 {
            self.placed.fetch_add(parts.len() as u64, Relaxed);
            return Ok(vec![parts.start; names.len()]);
        }
        self.monitor.report(self.placed.load(Relaxed), self.count)?;
        let middle = parts.start.midpoint(parts.end);
        let halves = [parts.start..middle, middle..parts.end];
        let before = |part: u32| u64::from(part) * self.total / self.count;
        let shares = halves.clone().map(|half| before(half.end) - before(half.start));
        let sides = (self.bisect)(graph, Split { names, shares })?;
        let divide = |side: u32| {
            let vertices: Vec<u32> =
                graph.level.vertices().filter(|&it| sides[it as usize] == side).collect();
            let names: Vec<u32> = vertices.iter().map(|&vertex| names[vertex as usize]).collect();
            self.divide(&graph.subgraph(&vertices), &names, halves[side as usize].clone())
        };
        let (first, second) = threads::join(|| divide(0), || divide(1));
        let mut found = [first?.into_iter(), second?.into_iter()];
        Ok(sides.iter().filter_map(|&side| found[side as usize].next()).collect())
    }
}
