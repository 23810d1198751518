//! Batches that are balls: the sources nearest to a centre, of those not yet placed.

use semigraph_sparse::internal::{sort, threads};

use crate::run::Batches;
use crate::search::components::breadth_first;
use crate::search::dijkstra::Dijkstra;
use crate::{Graph, random};

/// A ball stops growing once it has passed this many times the vertices that should have filled it.
/// Otherwise each of the last sources, which lie scattered, would search the whole graph.
const MOST_OVERSHOOT: usize = 32;
/// The sources in a typical region. As many rows of 64 distances take a second-level cache of 1 MB.
const REGION: usize = 4096;

/// Adds `sources` to `batches`, each batch a ball or a few of them. The centres are taken in
/// breadth-first order from the hubs, so that the balls pack closely and leave few sources between.
pub(crate) fn with_balls(
    batches: Batches,
    graph: &Graph,
    lengths: Option<&[f64]>,
    sources: &[u32],
) -> Batches {
    let mut balls = Balls::new(graph, batches.lanes, batches.sources.len() + sources.len());
    let mut hubs = sources.to_vec();
    sort::by_key(&mut hubs, |&vertex| !(graph.neighbors(vertex).len() as u64));
    balls.order = batches.sources;
    balls.add(sources, &breadth_first(graph, hubs).0, lengths);
    Batches { sources: balls.order, ..batches }
}

/// Balls for searches that stop at a radius. They come region by region, so that one batch finds the
/// vertices of the last in the cache, and each thread can arrange a region of its own.
pub(crate) fn by_region(graph: &Graph, lengths: &[f64], sources: &[u32], lanes: usize) -> Batches {
    let arrange = |balls: &mut Balls<'_>, region: &Vec<u32>| {
        balls.add(region, region, Some(lengths));
        std::mem::take(&mut balls.order)
    };
    let balls = || Balls::new(graph, lanes, sources.len());
    let orders = threads::map_with(&regions(graph, sources), balls, arrange);
    // The full batches of all regions come first, and then what each has left.
    let split = || orders.iter().map(|order| order.split_at(order.len() / lanes * lanes));
    let pieces = split().map(|it| it.0).chain(split().map(|it| it.1));
    Batches { sources: pieces.flatten().copied().collect(), lanes }
}

/// Divides the sources among the Voronoi cells of some random ones, each cell in order of distance
/// from its centre. A last region has the sources of the components without a centre.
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

struct Balls<'a> {
    graph: &'a Graph,
    lanes: usize,
    /// The most vertices that one ball may pass.
    limit: usize,
    /// By vertex: whether it is a source not yet placed.
    waiting: Vec<bool>,
    /// By vertex: the last ball that passed it.
    visited_by: Vec<u32>,
    /// The number of the ball that is growing.
    ball: u32,
    /// The sources that are placed.
    order: Vec<u32>,
    search: Dijkstra,
}

impl<'a> Balls<'a> {
    /// For so many `sources` in all.
    fn new(graph: &'a Graph, lanes: usize, sources: usize) -> Self {
        let n = graph.vertex_count();
        let limit = MOST_OVERSHOOT * lanes * n.div_ceil(sources.max(1));
        let (waiting, visited_by) = (vec![false; n], vec![0; n]);
        let (ball, order, search) = Default::default();
        Self { graph, lanes, limit, waiting, visited_by, ball, order, search }
    }

    /// Puts the sources in order, by a ball around each of `centres` that is still waiting.
    fn add(&mut self, sources: &[u32], centres: &[u32], lengths: Option<&[f64]>) {
        sources.iter().for_each(|&source| self.waiting[source as usize] = true);
        let mut queue = Vec::new();
        for &centre in centres {
            if self.waiting[centre as usize] {
                self.ball += 1;
                match lengths {
                    None => self.grow_by_hops(centre, &mut queue),
                    Some(lengths) => self.grow_by_length(centre, lengths),
                }
            }
        }
    }

    fn is_new(&self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] != self.ball
    }

    /// Adds a new vertex to the ball, and says whether that fills the batch.
    fn add_vertex(&mut self, vertex: u32) -> bool {
        self.visited_by[vertex as usize] = self.ball;
        let waiting = std::mem::take(&mut self.waiting[vertex as usize]);
        self.order.extend(waiting.then_some(vertex));
        waiting && self.order.len().is_multiple_of(self.lanes)
    }

    fn grow_by_hops(&mut self, centre: u32, queue: &mut Vec<u32>) {
        queue.clear();
        queue.push(centre);
        if self.add_vertex(centre) {
            return;
        }
        for next in 0..self.limit {
            let Some(&vertex) = queue.get(next).filter(|_| queue.len() < self.limit) else {
                return;
            };
            for &neighbor in self.graph.neighbors_both_ways(vertex).into_iter().flatten() {
                if self.is_new(neighbor) {
                    if self.add_vertex(neighbor) {
                        return;
                    }
                    queue.push(neighbor);
                }
            }
        }
    }

    fn grow_by_length(&mut self, centre: u32, lengths: &[f64]) {
        self.search.start(self.graph.vertex_count(), centre, 0.0);
        let mut relaxed = 0;
        while let Some((vertex, distance)) = self.search.settle() {
            if self.add_vertex(vertex) {
                return;
            }
            let lengths = &lengths[self.graph.arcs().row_range(vertex as usize)];
            for (&neighbor, length) in self.graph.neighbors(vertex).iter().zip(lengths) {
                if relaxed < self.limit && self.is_new(neighbor) {
                    relaxed += 1;
                    self.search.relax(neighbor, distance + length);
                }
            }
        }
    }
}
