//! Breadth-first search in 64 lanes: F ← (F any.pair A)⟨¬seen⟩, on words of bits.
//!
//! Counting paths needs every arc into a newly reached vertex, so pulling could not stop early as
//! it does in plain search. Each level therefore pushes, and what it finds is recorded once and
//! serves both sweeps of the solver.
//!
//! A large frontier is visited in order of vertex. Where vertices are numbered by degree, each loop
//! over a row is then as long as the last, and the processor foresees its end.

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{ones, threads};

use super::{Dag, Link, Links, Step};

/// The vertices of a level that one thread scans at a time.
const SHARE: usize = 256;
/// A long row is scanned in runs of this many arcs, each skipped if it finds nothing.
const RUN: usize = 8;
const LONG_ROW: usize = 24;

/// Finds the shortest paths of a batch of sources when every arc has length 1.
#[derive(Debug, Default)]
pub(crate) struct LevelSearch {
    /// By vertex: the lanes that have not reached it yet.
    unseen: Vec<u64>,
    /// By vertex: the lanes that reach it in the next level.
    arriving: Vec<u64>,
    /// The vertices of the next level, with room for one more than all.
    arrivals: Vec<u32>,
    /// A bit for each vertex, for sorting the arrivals.
    sieve: Vec<u64>,
    frontier: Vec<Visit>,
}

#[derive(Debug, Clone, Copy)]
struct Visit {
    lanes: u64,
    vertex: u32,
}

impl LevelSearch {
    /// Records in `dag` the shortest paths from `sources`, up to level `depth`.
    ///
    /// Each source sets out `delay` levels late. That changes no path, and lets a source near the
    /// centre of the graph wait for the others and move in step with them.
    /// With `split`, the threads of the pool share each level.
    pub(crate) fn run(
        &mut self,
        arcs: &Csr<()>,
        (sources, delay): (&[u32], &dyn Fn(u32) -> u32),
        depth: u32,
        split: bool,
        dag: &mut Dag,
    ) {
        self.start(arcs.nrows(), sources, dag);
        let (mut waiting, mut first_link) = (Vec::with_capacity(sources.len()), 0);
        for (lane, &vertex) in sources.iter().enumerate() {
            let visit = Visit { lanes: u64::from(depth > 0) << lane, vertex };
            scan(arcs, &self.unseen, &[visit], &mut dag.steps, &mut dag.links);
            dag.steps.resize(lane + 1, Step { row: vertex, links: 0 });
            waiting.push((delay(vertex), first_link..dag.links.end));
            first_link = dag.links.end;
        }
        for level in 0..depth {
            dag.level_ends.push(dag.steps.len());
            let links = dag.links.as_slice();
            let mut arrived = self.arrive(&links[first_link..], 0);
            for (_, first_links) in waiting.extract_if(.., |(delay, _)| *delay == level) {
                arrived = self.arrive(&links[first_links], arrived);
            }
            self.advance(arrived, &mut dag.vertices);
            if level + 1 == depth || (self.frontier.is_empty() && waiting.is_empty()) {
                break;
            }
            first_link = dag.links.end;
            if split && self.frontier.len() > SHARE {
                self.scan_in_parallel(arcs, dag);
            } else {
                scan(arcs, &self.unseen, &self.frontier, &mut dag.steps, &mut dag.links);
            }
        }
        for (row, &vertex) in dag.vertices.iter().enumerate() {
            let own_lane = if row < sources.len() { 1 << row } else { 0 };
            dag.reached.push(!std::mem::replace(&mut self.unseen[vertex as usize], !0) & !own_lane);
        }
    }

    fn start(&mut self, vertices: usize, sources: &[u32], dag: &mut Dag) {
        self.unseen.resize(vertices.next_power_of_two(), !0);
        self.arriving.resize(vertices, 0);
        self.arrivals.resize(vertices + 1, 0);
        self.sieve.resize(vertices.div_ceil(64), 0);
        dag.start(vertices, sources.len());
        dag.vertices.extend(sources);
        for (lane, &vertex) in sources.iter().enumerate() {
            self.unseen[vertex as usize] = !(1 << lane);
        }
    }

    fn scan_in_parallel(&self, arcs: &Csr<()>, dag: &mut Dag) {
        // A round at a time, so that the pieces never hold a second copy of a whole level.
        for round in self.frontier.chunks(32 * SHARE * rayon::current_num_threads()) {
            let pieces = threads::map(round.chunks(SHARE), |visits| {
                let (mut steps, mut links) = (Vec::new(), Links::default());
                scan(arcs, &self.unseen, visits, &mut steps, &mut links);
                (steps, links)
            });
            for (steps, links) in pieces {
                dag.steps.extend(steps);
                dag.links.spare(links.end).copy_from_slice(links.as_slice());
                dag.links.end += links.end;
            }
        }
    }

    /// Adds the heads of `links` to the `arrived` arrivals, and says how many there are then.
    fn arrive(&mut self, links: &[Link], mut arrived: usize) -> usize {
        let (arriving, arrivals) = (&mut self.arriving[..], &mut self.arrivals[..]);
        for link in links {
            let lanes = &mut arriving[link.row as usize];
            arrivals[arrived] = link.row;
            arrived += usize::from(*lanes == 0);
            *lanes |= link.lanes;
        }
        arrived
    }

    /// Makes the arrivals the frontier, and lists those that no lane had reached.
    fn advance(&mut self, arrived: usize, reached: &mut Vec<u32>) {
        let arrivals = &mut self.arrivals[..arrived];
        sort_if_dense(arrivals, &mut self.sieve);
        let mut count = reached.len();
        reached.resize(count + arrived, 0);
        self.frontier.clear();
        self.frontier.extend(arrivals.iter().map(|&vertex| {
            let lanes = std::mem::take(&mut self.arriving[vertex as usize]);
            let unseen = &mut self.unseen[vertex as usize];
            reached[count] = vertex;
            count += usize::from(*unseen == !0);
            *unseen &= !lanes;
            Visit { lanes, vertex }
        }));
        reached.truncate(count);
    }
}

/// Sorts distinct vertices, if that takes linear time. `sieve` is empty before and after.
fn sort_if_dense(vertices: &mut [u32], sieve: &mut [u64]) {
    let (low, high) =
        vertices.iter().fold((u32::MAX, 0), |(low, high), &v| (low.min(v), high.max(v)));
    let words = low as usize / 64..high as usize / 64 + 1;
    if words.is_empty() || 4 * words.len() > vertices.len() {
        return;
    }
    vertices.iter().for_each(|&vertex| sieve[vertex as usize / 64] |= 1 << (vertex % 64));
    let mut next = 0;
    for word in words {
        for bit in ones(std::mem::take(&mut sieve[word])) {
            vertices[next] = (64 * word + bit) as u32;
            next += 1;
        }
    }
}

/// Records a step for each visit that carries a lane to a vertex that it has not seen, with a link
/// for each arc that does so.
fn scan(
    arcs: &Csr<()>,
    unseen: &[u64],
    frontier: &[Visit],
    steps: &mut Vec<Step>,
    links: &mut Links,
) {
    let (offsets, indices) = (arcs.offsets(), arcs.indices());
    // The length is a power of two. Masking changes no head, and spares a check of bounds on each.
    let Some(mask) = unseen.len().checked_sub(1) else { return };
    let unseen = |head: u32| unseen[head as usize & mask];
    let mut count = steps.len();
    steps.resize(count + frontier.len(), Step { row: 0, links: 0 });
    for &Visit { lanes, vertex } in frontier {
        let mut heads = &indices[offsets[vertex as usize]..offsets[vertex as usize + 1]];
        let (spare, mut kept, mut rank) = (links.spare(heads.len()), 0, 0);
        let mut record = |rank: u32, head: u32, unseen: u64| {
            let lanes = lanes & unseen;
            spare[kept] = Link { lanes, row: head, rank };
            kept += usize::from(lanes != 0);
        };
        if heads.len() >= LONG_ROW {
            while let Some((run, later)) = heads.split_first_chunk::<RUN>() {
                let mut any = 0;
                for &head in run {
                    any |= unseen(head);
                }
                if any & lanes != 0 {
                    for (place, &head) in run.iter().enumerate() {
                        record(rank + place as u32, head, unseen(head));
                    }
                }
                (heads, rank) = (later, rank + RUN as u32);
            }
        }
        for &head in heads {
            record(rank, head, unseen(head));
            rank += 1;
        }
        links.end += kept;
        steps[count] = Step { row: vertex, links: kept as u32 };
        count += usize::from(kept != 0);
    }
    steps.truncate(count);
}
