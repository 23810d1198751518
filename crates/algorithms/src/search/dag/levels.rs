//! Breadth-first search in 64 lanes: F ← (F any.pair A)⟨¬seen⟩, on words of bits.
//!
//! Counting paths needs every arc into a newly reached vertex, so pulling could not stop early as
//! it does in plain search. Each level therefore pushes, and what it finds is recorded once and
//! serves both sweeps of the solver.
//!
//! A large frontier is visited in order of vertex. Where vertices are numbered by degree, each loop
//! over a row is then as long as the last, and the processor foresees its end.

use semigraph_sparse::internal::{ones, threads};

use super::sinks::{SinkSearch, Sinks};
use super::{Dag, Link, Links, Step};
use crate::Graph;
use crate::search::tuning::{Technique, Tuning};
use crate::simd::with_simd;

/// The vertices of a level that one thread scans at a time.
const SHARE: usize = 256;
/// A row of `LONG_ROW` arcs or more is scanned in runs of `RUN`, each skipped if it finds nothing.
/// Most arcs of a hub lead to vertices that its lanes have seen.
const RUN: usize = 8;
const LONG_ROW: usize = 3 * RUN;

/// Finds the shortest paths of a batch of sources when every arc has length 1.
pub(crate) struct LevelSearch<'a> {
    arcs: Rows<'a>,
    sinks: Option<SinkSearch<'a>>,
    tuning: &'a Tuning,
    /// By vertex: the lanes that have not reached it yet.
    unseen: Vec<u64>,
    arrivals: Arrivals,
    /// A bit for each vertex, for sorting the arrivals.
    bitmap: Vec<u64>,
    frontier: Vec<Visit>,
}

/// The arcs that are searched: those of each vertex from its start to its end.
#[derive(Clone, Copy)]
struct Rows<'a> {
    starts: &'a [usize],
    ends: &'a [usize],
    heads: &'a [u32],
}

/// The next level.
struct Arrivals {
    /// By vertex: the lanes that reach it there.
    lanes: Vec<u64>,
    /// The first `count` are its vertices. There is room for one more than all.
    vertices: Vec<u32>,
    count: usize,
}

impl Arrivals {
    fn add(&mut self, links: &[Link]) {
        let (arriving, vertices, mut count) =
            (&mut self.lanes[..], &mut self.vertices[..], self.count);
        for link in links {
            let lanes = &mut arriving[link.row as usize];
            vertices[count] = link.row;
            count += usize::from(*lanes == 0);
            *lanes |= link.lanes;
        }
        self.count = count;
    }
}

#[derive(Debug, Clone, Copy)]
struct Visit {
    lanes: u64,
    vertex: u32,
}

impl<'a> LevelSearch<'a> {
    pub(crate) fn new(graph: &'a Graph, sinks: Option<&'a Sinks>, tuning: &'a Tuning) -> Self {
        let (n, starts, heads) =
            (graph.vertex_count(), graph.arcs().offsets(), graph.arcs().indices());
        let arcs = Rows { starts, ends: sinks.map_or(&starts[1..], |sinks| &sinks.ends), heads };
        let sinks = sinks.map(|sinks| SinkSearch::new(graph, sinks));
        let arrivals = Arrivals { lanes: vec![0; n], vertices: vec![0; n + 1], count: 0 };
        let unseen = vec![!0; n.next_power_of_two()];
        let (bitmap, frontier) = (vec![0; n.div_ceil(64)], Vec::new());
        Self { arcs, sinks, tuning, unseen, arrivals, bitmap, frontier }
    }

    /// Records in `dag` the shortest paths from `sources`, up to level `depth`.
    ///
    /// A source with one of the `delays` sets out so many levels late.
    pub(crate) fn run(&mut self, sources: &[u32], delays: &[f32], depth: u32, dag: &mut Dag) {
        let delay = |lane: usize| delays.get(lane).map_or(0, |&delay| delay as u32);
        dag.start(self.arcs.ends.len(), sources.len());
        dag.vertices.extend(sources);
        (0..).zip(sources).for_each(|(lane, &it)| self.unseen[it as usize] = !(1u64 << lane));
        // For each source, its delay and the links out of it.
        let (mut waiting, mut first_link) = (Vec::with_capacity(sources.len()), 0);
        for (lane, &vertex) in sources.iter().enumerate() {
            let visit = Visit { lanes: u64::from(depth > 0) << lane, vertex };
            scan(self.arcs, &self.unseen, &[visit], &mut dag.steps, &mut dag.links);
            note_levels(&mut self.sinks, self.tuning, &[visit], delay(lane));
            dag.steps.resize(lane + 1, Step { row: vertex, links: 0 });
            waiting.push((delay(lane), first_link..dag.links.end));
            first_link = dag.links.end;
        }
        for level in 0..depth {
            self.expand(dag);
            dag.level_ends.push(dag.steps.len());
            for (_, first_links) in waiting.extract_if(.., |(delay, _)| *delay == level) {
                self.arrivals.add(&dag.links.as_slice()[first_links]);
            }
            self.advance(&mut dag.vertices);
            note_levels(&mut self.sinks, self.tuning, &self.frontier, level + 1);
            if self.frontier.is_empty() && waiting.is_empty() {
                break;
            }
        }
        self.frontier.clear();
        for (row, &vertex) in dag.vertices.iter().enumerate() {
            let own_lane = if row < sources.len() { 1 << row } else { 0 };
            dag.reached.push(!std::mem::replace(&mut self.unseen[vertex as usize], !0) & !own_lane);
        }
        if let Some(sinks) = &mut self.sinks {
            with_simd!(self.tuning.execution(), simd => sinks.finish(simd, dag));
        }
    }

    /// Records the steps of the frontier. Their links arrive while they are still in the cache.
    fn expand(&mut self, dag: &mut Dag) {
        if dag.splits_levels && self.frontier.len() > SHARE {
            return self.expand_in_parallel(dag);
        }
        for visits in self.frontier.chunks(SHARE) {
            let first = dag.links.end;
            scan(self.arcs, &self.unseen, visits, &mut dag.steps, &mut dag.links);
            self.arrivals.add(&dag.links.as_slice()[first..]);
        }
    }

    fn expand_in_parallel(&mut self, dag: &mut Dag) {
        self.tuning.record(Technique::SplitLevels, 1);
        // A round at a time, so that the pieces never hold a second copy of a whole level.
        for round in self.frontier.chunks(32 * SHARE * rayon::current_num_threads()) {
            let pieces = threads::map(round.chunks(SHARE), |visits| {
                let (mut steps, mut links) = (Vec::new(), Links::default());
                scan(self.arcs, &self.unseen, visits, &mut steps, &mut links);
                (steps, links)
            });
            for (steps, links) in pieces {
                dag.steps.extend(steps);
                dag.links.spare(links.end).copy_from_slice(links.as_slice());
                dag.links.end += links.end;
                self.arrivals.add(links.as_slice());
            }
        }
    }

    /// Makes the arrivals the frontier, and lists those that no lane had reached.
    fn advance(&mut self, reached: &mut Vec<u32>) {
        let arrived = std::mem::take(&mut self.arrivals.count);
        let arrivals = &mut self.arrivals.vertices[..arrived];
        sort_if_dense(arrivals, &mut self.bitmap);
        let mut count = reached.len();
        reached.resize(count + arrived, 0);
        self.frontier.clear();
        self.frontier.extend(arrivals.iter().map(|&vertex| {
            let lanes = std::mem::take(&mut self.arrivals.lanes[vertex as usize]);
            let unseen = &mut self.unseen[vertex as usize];
            reached[count] = vertex;
            count += usize::from(*unseen == !0);
            *unseen &= !lanes;
            Visit { lanes, vertex }
        }));
        reached.truncate(count);
    }
}

fn note_levels(sinks: &mut Option<SinkSearch<'_>>, tuning: &Tuning, visits: &[Visit], level: u32) {
    let Some(sinks) = sinks else { return };
    with_simd!(tuning.execution(), simd => for visit in visits {
        sinks.visit(simd, visit.vertex, visit.lanes, level);
    });
}

/// Sorts distinct vertices, if that takes linear time. `bitmap` is empty before and after.
fn sort_if_dense(vertices: &mut [u32], bitmap: &mut [u64]) {
    let (low, high) =
        vertices.iter().fold((u32::MAX, 0), |(low, high), &v| (low.min(v), high.max(v)));
    let words = low as usize / 64..high as usize / 64 + 1;
    if words.is_empty() || 4 * words.len() > vertices.len() {
        return;
    }
    vertices.iter().for_each(|&vertex| bitmap[vertex as usize / 64] |= 1 << (vertex % 64));
    let mut next = 0;
    for word in words {
        for bit in ones(std::mem::take(&mut bitmap[word])) {
            vertices[next] = (64 * word + bit) as u32;
            next += 1;
        }
    }
}

/// Records a step for each visit that carries a lane to a vertex that it has not seen, with a link
/// for each arc that does so.
fn scan(
    arcs: Rows<'_>,
    unseen: &[u64],
    frontier: &[Visit],
    steps: &mut Vec<Step>,
    links: &mut Links,
) {
    // The length is a power of two. Masking changes no head, and spares a check of bounds on each.
    let Some(mask) = unseen.len().checked_sub(1) else { return };
    let unseen = |head: u32| unseen[head as usize & mask];
    let mut count = steps.len();
    steps.resize(count + frontier.len(), Step { row: 0, links: 0 });
    for &Visit { lanes, vertex } in frontier {
        let mut heads = &arcs.heads[arcs.starts[vertex as usize]..arcs.ends[vertex as usize]];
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
