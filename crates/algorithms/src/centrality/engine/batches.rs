//! Putting sources that lie close together into the same batch, so that their lanes move in step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::slice::Chunks;

use semigraph_sparse::internal::{sort, threads};

use crate::{Graph, random};

/// A ball gives up after passing this many times the vertices that should have filled it.
const PATIENCE: usize = 32;
/// The sources in a typical region.
const REGION: usize = 4096;

/// Sources in batches, which are all full but the last.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Batches {
    pub(crate) sources: Vec<u32>,
    pub(crate) lanes: usize,
}

impl Batches {
    pub(crate) fn new(lanes: usize) -> Self {
        Self { sources: Vec::new(), lanes }
    }

    pub(crate) fn iter(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.lanes)
    }

    /// Puts the full batches in the opposite order.
    pub(super) fn reverse(&mut self) {
        let full = self.sources.len() / self.lanes * self.lanes;
        self.sources[..full].reverse();
    }

    /// Adds more sources, each batch a small ball or a few of them, outward from the hubs.
    pub(crate) fn with_balls(
        self,
        graph: &Graph,
        lengths: Option<&[f64]>,
        sources: &[u32],
    ) -> Self {
        let mut balls = Balls::new(graph, self.lanes, self.sources.len() + sources.len());
        balls.order = self.sources;
        balls.add(sources, &outward_from_hubs(graph, sources), lengths);
        Self { sources: balls.order, lanes: self.lanes }
    }

    /// Balls for searches that stop at a radius. They come region by region, so that one batch
    /// finds the vertices of the last in the cache, and the regions are arranged side by side.
    pub(super) fn by_region(graph: &Graph, lengths: &[f64], sources: &[u32], lanes: usize) -> Self {
        let arrange = |balls: &mut Balls<'_>, region: &Vec<u32>| {
            balls.add(region, region, Some(lengths));
            std::mem::take(&mut balls.order)
        };
        let balls = || Balls::new(graph, lanes, sources.len());
        let regions = regions(graph, sources);
        let orders = threads::map_with(&regions, balls, arrange);
        let split = || orders.iter().map(|order| order.split_at(order.len() / lanes * lanes));
        let pieces = split().map(|it| it.0).chain(split().map(|it| it.1));
        Self { sources: pieces.flatten().copied().collect(), lanes }
    }
}

/// The Voronoi cells of some of the sources, each outward from its centre. The last has the sources
/// of the components without a centre.
fn regions(graph: &Graph, sources: &[u32]) -> Vec<Vec<u32>> {
    let count = sources.len().div_ceil(REGION);
    let (mut cells, mut queue) = (vec![u32::MAX; graph.vertex_count()], Vec::new());
    for (cell, run) in (0..).zip(sources.chunks(REGION)) {
        let centre = run[random::hash(0, cell.into()) as usize % run.len()];
        cells[centre as usize] = cell;
        queue.push(centre);
    }
    let mut next = 0;
    while let Some(&vertex) = queue.get(next) {
        next += 1;
        for &neighbor in graph.neighbors_both_ways(vertex).into_iter().flatten() {
            if cells[neighbor as usize] == u32::MAX {
                cells[neighbor as usize] = cells[vertex as usize];
                queue.push(neighbor);
            }
        }
    }
    let (mut regions, mut is_source) = (vec![Vec::new(); count], vec![false; cells.len()]);
    sources.iter().for_each(|&source| is_source[source as usize] = true);
    for vertex in queue.into_iter().filter(|&vertex| is_source[vertex as usize]) {
        regions[cells[vertex as usize] as usize].push(vertex);
    }
    regions.push(sources.iter().copied().filter(|&it| cells[it as usize] == u32::MAX).collect());
    regions
}

/// Breadth-first order, each component from its busiest source. Balls taken in this order pack
/// against each other and leave few stragglers.
fn outward_from_hubs(graph: &Graph, sources: &[u32]) -> Vec<u32> {
    let mut roots = sources.to_vec();
    sort::by_key(&mut roots, |&vertex| !(graph.neighbors(vertex).len() as u64));
    let (mut seen, mut order, mut next) = (vec![false; graph.vertex_count()], Vec::new(), 0);
    let mut is_new = |vertex: u32| !std::mem::replace(&mut seen[vertex as usize], true);
    for root in roots {
        order.extend(is_new(root).then_some(root));
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &neighbor in graph.neighbors_both_ways(vertex).into_iter().flatten() {
                if is_new(neighbor) {
                    order.push(neighbor);
                }
            }
        }
    }
    order
}

struct Balls<'a> {
    graph: &'a Graph,
    lanes: usize,
    patience: usize,
    /// By vertex: whether it is a source not yet placed.
    waiting: Vec<bool>,
    /// By vertex: the last ball that passed it.
    visited_by: Vec<u32>,
    ball: u32,
    order: Vec<u32>,
}

impl<'a> Balls<'a> {
    /// For so many `sources` in all.
    fn new(graph: &'a Graph, lanes: usize, sources: usize) -> Self {
        let n = graph.vertex_count();
        let patience = PATIENCE * lanes * n.div_ceil(sources.max(1));
        let (waiting, visited_by) = (vec![false; n], vec![0; n]);
        Self { graph, lanes, patience, waiting, visited_by, ball: 0, order: Vec::new() }
    }

    /// Puts the sources in order, by a ball around each of `centres` that is still waiting.
    fn add(&mut self, sources: &[u32], centres: &[u32], lengths: Option<&[f64]>) {
        sources.iter().for_each(|&source| self.waiting[source as usize] = true);
        let (mut queue, mut heap) = (Vec::new(), BinaryHeap::new());
        for &centre in centres {
            if self.waiting[centre as usize] {
                self.ball += 1;
                match lengths {
                    None => self.grow_by_hops(centre, &mut queue),
                    Some(lengths) => self.grow_by_length(centre, lengths, &mut heap),
                }
            }
        }
    }

    fn is_new(&self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] != self.ball
    }

    /// Takes in a new vertex, and says whether that fills the batch.
    fn fills(&mut self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] = self.ball;
        let waiting = std::mem::take(&mut self.waiting[vertex as usize]);
        self.order.extend(waiting.then_some(vertex));
        waiting && self.order.len().is_multiple_of(self.lanes)
    }

    fn grow_by_hops(&mut self, centre: u32, queue: &mut Vec<u32>) {
        queue.clear();
        queue.push(centre);
        if self.fills(centre) {
            return;
        }
        for next in 0..self.patience {
            let Some(&vertex) = queue.get(next).filter(|_| queue.len() < self.patience) else {
                return;
            };
            for neighbors in self.graph.neighbors_both_ways(vertex) {
                for &neighbor in neighbors {
                    if self.is_new(neighbor) {
                        if self.fills(neighbor) {
                            return;
                        }
                        queue.push(neighbor);
                    }
                }
            }
        }
    }

    fn grow_by_length(
        &mut self,
        centre: u32,
        lengths: &[f64],
        heap: &mut BinaryHeap<Reverse<(u64, u32)>>,
    ) {
        heap.clear();
        heap.push(Reverse((0, centre)));
        let mut offers = 0;
        while let Some(Reverse((distance, vertex))) = heap.pop() {
            if !self.is_new(vertex) {
                continue;
            }
            if self.fills(vertex) {
                return;
            }
            let lengths = &lengths[self.graph.arcs().row_range(vertex as usize)];
            for (&neighbor, length) in self.graph.neighbors(vertex).iter().zip(lengths) {
                if offers < self.patience && self.is_new(neighbor) {
                    offers += 1;
                    // The bits of floats that are not negative sort as the floats do.
                    heap.push(Reverse(((f64::from_bits(distance) + length).to_bits(), neighbor)));
                }
            }
        }
    }
}
