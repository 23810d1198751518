//! Direction-optimising BFS with a queue: the level and the least parent of each vertex, in O(n + m).
//! A level pulls where that is less work, after Beamer, Asanović and Patterson (2012).

use std::hint::black_box;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{memory, ones, prefetch, stores_columns, threads};

use super::Label;
use crate::Graph;

/// A level pulls if its arcs are more than this share of those not yet followed, and outnumber the
/// vertices, all of which a pull looks at. This is Beamer's α.
const PULL_SHARE: usize = 12;
/// The vertices that one thread pulls for at a time.
const SHARE: usize = 1 << 12;
/// How many vertices ahead their arcs are prefetched. The loop over a vertex's few arcs ends
/// unpredictably, which keeps the processor from looking ahead by itself.
const AHEAD: usize = 32;
/// The vertices whose memory a push asks for at a time.
const RUN: usize = 64;
/// Vertices whose numbers differ by no more than this share cache lines.
const NEAR: u32 = 16;

pub(super) fn search(graph: &Graph, source: u32) -> Vec<u64> {
    let (arcs, n) = (graph.arcs(), graph.vertex_count());
    // A transpose takes longer to build than any one search.
    let incoming = stores_columns(graph.adjacency()).then(|| graph.reverse_arcs());
    let mut labels = memory::filled(n, Label::UNREACHED);
    labels[source as usize] = Label::pack(0, source);
    // Only the pages that a level fills are ever touched.
    let (mut queue, mut next) = (vec![0; n + 1], vec![0; n + 1]);
    let (mut size, mut unfollowed) = (1, arcs.nnz());
    queue[0] = source;
    for level in 1.. {
        let frontier = &queue[..size];
        let ahead: usize = frontier.iter().map(|&it| arcs.row_range(it as usize).len()).sum();
        if ahead == 0 {
            break;
        }
        let step = Step { level, labels: &mut labels, next: &mut next, found: 0 };
        size = match incoming.filter(|_| ahead > n.max(unfollowed / PULL_SHARE)) {
            Some(incoming) => pull(incoming, step),
            None if ahead > n => push_in_parallel(arcs, frontier, ahead, step),
            None => push(arcs, frontier, step),
        };
        std::mem::swap(&mut queue, &mut next);
        unfollowed -= ahead;
    }
    labels
}

/// Each way to take this step labels the next level, lists it in `next`, and gives its size.
struct Step<'a> {
    level: u32,
    labels: &'a mut [u64],
    next: &'a mut [u32],
    found: usize,
}

impl Step<'_> {
    /// Makes `from` the parent of `to`, unless that has a lower level or a lesser parent.
    #[inline(always)]
    fn offer(&mut self, from: u32, to: u32) {
        let (label, offer) = (&mut self.labels[to as usize], Label::pack(self.level, from));
        if *label < offer {
            self.next[self.found] = to;
            self.found += usize::from(std::mem::replace(label, offer) == Label::UNREACHED);
        }
    }

    /// A bit for each vertex that has a label. Unlike the labels, those fit the cache.
    fn reached(&self) -> Vec<u64> {
        let labels = &*self.labels;
        threads::tabulate(labels.len().div_ceil(64), SHARE / 16, |word| {
            let labels = labels[64 * word..labels.len().min(64 * word + 64)].iter().rev();
            labels.fold(0, |bits, &label| bits << 1 | u64::from(label != Label::UNREACHED))
        })
    }
}

fn push(arcs: &Csr<()>, frontier: &[u32], mut step: Step<'_>) -> usize {
    for run in frontier.chunks(RUN) {
        prefetch_labels(arcs, run, step.labels);
        for &from in run {
            arcs.row_indices(from as usize).iter().for_each(|&to| step.offer(from, to));
        }
    }
    step.found
}

/// Prefetches the label of one neighbour of each vertex, if the vertices lie far apart in memory. In
/// so short a loop many cache misses overlap.
fn prefetch_labels(arcs: &Csr<()>, run: &[u32], labels: &[u64]) {
    if run.windows(2).step_by(RUN / 4).all(|pair| pair[0].abs_diff(pair[1]) > NEAR) {
        let last = |&from: &u32| arcs.row_indices(from as usize).last();
        black_box(run.iter().filter_map(last).fold(0, |all, &to| all | labels[to as usize]));
    }
}

/// Each thread takes a run of the ascending frontier, with about its share of the `ahead` arcs, and
/// tests them against a bitmap of its own. So the first offer of a run is from its least parent.
fn push_in_parallel(arcs: &Csr<()>, frontier: &[u32], ahead: usize, mut step: Step<'_>) -> usize {
    let mut in_frontier = vec![0u64; step.labels.len().div_ceil(64)];
    frontier.iter().for_each(|&vertex| in_frontier[vertex as usize / 64] |= 1 << (vertex % 64));
    let (mut runs, mut followed) = (vec![Vec::new(); rayon::current_num_threads()], 0);
    for (word, bits) in in_frontier.into_iter().enumerate() {
        for vertex in ones(bits).map(|bit| 64 * word + bit) {
            let run = (followed * runs.len() / ahead).min(runs.len() - 1);
            runs[run].push(vertex as u32);
            followed += arcs.row_range(vertex).len();
        }
    }
    let reached = step.reached();
    let offers = |run: &Vec<u32>| {
        let (mut seen, mut offers) = (reached.clone(), Vec::new());
        for (at, &from) in run.iter().enumerate() {
            prefetch(arcs.indices(), run.get(at + AHEAD).map(|&it| arcs.offsets()[it as usize]));
            for &to in arcs.row_indices(from as usize) {
                let (word, bit) = (&mut seen[to as usize / 64], 1 << (to % 64));
                if *word & bit == 0 {
                    *word |= bit;
                    offers.push((from, to));
                }
            }
        }
        offers
    };
    threads::map(&runs, offers).into_iter().flatten().for_each(|(from, to)| step.offer(from, to));
    step.found
}

/// An arc into a vertex without a label can come only from the frontier, or from another such vertex.
fn pull(incoming: &Csr<()>, step: Step<'_>) -> usize {
    let (reached, offsets, tails) = (step.reached(), incoming.offsets(), incoming.indices());
    let is_reached = |&&vertex: &&u32| reached[vertex as usize / 64] >> (vertex % 64) & 1 == 1;
    let adopt = |(first, labels): (usize, &mut [u64])| {
        let mut open = Vec::with_capacity(labels.len());
        for start in (first..first + labels.len()).step_by(64) {
            let rows = offsets[start..offsets.len().min(start + 65)].windows(2).rev();
            let has_arcs = rows.fold(0, |bits, row| bits << 1 | u64::from(row[0] < row[1]));
            open.extend(ones(has_arcs & !reached[start / 64]).map(|bit| (start + bit) as u32));
        }
        let mut found = Vec::with_capacity(open.len());
        for (at, &vertex) in open.iter().enumerate() {
            let later = open.get(at + AHEAD).map(|&later| offsets[later as usize]);
            // A row may start at the end of a cache line.
            prefetch(tails, later);
            prefetch(tails, later.map(|start| start + 8));
            if let Some(&parent) = incoming.row_indices(vertex as usize).iter().find(is_reached) {
                labels[vertex as usize - first] = Label::pack(step.level, parent);
                found.push(vertex);
            }
        }
        found
    };
    let shares = (0..offsets.len() - 1).step_by(SHARE).zip(step.labels.chunks_mut(SHARE));
    threads::map(shares, adopt).iter().fold(0, |size, found| {
        step.next[size..][..found.len()].copy_from_slice(found);
        size + found.len()
    })
}
