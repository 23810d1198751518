//! Direction-optimising BFS with a queue: the level and the least parent of each vertex, in O(n + m).
//! A level pulls where that is less work, after Beamer, Asanović and Patterson (2012).

use std::hint::black_box;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{memory, ones, stores_columns, threads};

use super::Label;
use crate::Graph;

/// A level pulls if its arcs are more than this share of those not yet followed, and outnumber the
/// vertices, all of which a pull looks at. This is Beamer's α.
const PULL_SHARE: usize = 12;
/// The vertices that one thread pulls for at a time.
const SHARE: usize = 1 << 12;
/// The vertices whose memory a push asks for at a time.
const RUN: usize = 64;
/// Vertices whose numbers differ by no more than this share cache lines.
const NEAR: u32 = 16;

pub(super) fn search(graph: &Graph, source: u32) -> Vec<u64> {
    let (arcs, n) = (graph.arcs(), graph.vertex_count());
    // A transpose takes longer to build than any one search.
    let incoming = stores_columns(graph.adjacency()).then(|| graph.reverse_arcs());
    let (mut labels, mut queue) = (memory::filled(n, Label::UNREACHED), vec![0; n + 1]);
    (labels[source as usize], queue[0]) = (Label::pack(0, source), source);
    let (mut start, mut end, mut unfollowed) = (0, 1, arcs.nnz());
    for level in 1.. {
        let (frontier, next) = queue[start..].split_at_mut(end - start);
        let ahead = arcs_from(arcs, frontier);
        if ahead == 0 {
            break;
        }
        let step = Step { frontier, level, labels: &mut labels, next };
        let found = match incoming.filter(|_| ahead > n.max(unfollowed / PULL_SHARE)) {
            Some(incoming) => pull(incoming, step),
            None if ahead > n => push_in_parallel(arcs, step),
            None => push(arcs, step),
        };
        (start, end, unfollowed) = (end, end + found, unfollowed - ahead);
    }
    labels
}

fn arcs_from(arcs: &Csr<()>, frontier: &[u32]) -> usize {
    frontier.iter().map(|&vertex| arcs.row_range(vertex as usize).len()).sum()
}

/// Each way to take this step labels the next level, lists it in `next`, and gives its size.
struct Step<'a> {
    frontier: &'a [u32],
    level: u32,
    labels: &'a mut [u64],
    next: &'a mut [u32],
}

fn push(arcs: &Csr<()>, Step { frontier, level, labels, next }: Step<'_>) -> usize {
    let mut found = 0;
    for run in frontier.chunks(RUN) {
        prefetch_labels(arcs, run, labels);
        for &from in run {
            let offer = Label::pack(level, from);
            for &to in arcs.row_indices(from as usize) {
                let label = &mut labels[to as usize];
                if *label < offer {
                    next[found] = to;
                    found += usize::from(*label == Label::UNREACHED);
                    *label = offer;
                }
            }
        }
    }
    found
}

/// Prefetches the label of one neighbour of each vertex, if the vertices lie far apart in memory. In
/// so short a loop many cache misses overlap.
fn prefetch_labels(arcs: &Csr<()>, run: &[u32], labels: &[u64]) {
    if run.windows(2).step_by(RUN / 4).all(|pair| pair[0].abs_diff(pair[1]) > NEAR) {
        let last = |&from: &u32| arcs.row_indices(from as usize).last();
        black_box(run.iter().filter_map(last).fold(0, |all, &to| all | labels[to as usize]));
    }
}

fn bitmap(vertices: &[u32], n: usize) -> Vec<u64> {
    let mut bits = vec![0u64; n.div_ceil(64)];
    vertices.iter().for_each(|&vertex| bits[vertex as usize / 64] |= 1 << (vertex % 64));
    bits
}

/// Each thread takes a run of the ascending frontier, and tests arcs against its own bitmap, which
/// fits the cache. So the first offer of the first run is from the least parent.
fn push_in_parallel(arcs: &Csr<()>, Step { frontier, level, labels, next }: Step<'_>) -> usize {
    let ahead = arcs_from(arcs, frontier);
    let (mut runs, mut followed) = (vec![Vec::new(); rayon::current_num_threads()], 0);
    for (word, bits) in bitmap(frontier, labels.len()).into_iter().enumerate() {
        for vertex in ones(bits).map(|bit| 64 * word + bit) {
            let run = (followed * runs.len() / ahead).min(runs.len() - 1);
            runs[run].push(vertex as u32);
            followed += arcs.row_range(vertex).len();
        }
    }
    let word = |word: usize| {
        let labels = labels[64 * word..labels.len().min(64 * word + 64)].iter().rev();
        labels.fold(0, |bits, &label| bits << 1 | u64::from(label != Label::UNREACHED))
    };
    let reached: Vec<u64> = threads::tabulate(labels.len().div_ceil(64), SHARE / 16, word);
    let offer = |run: &Vec<u32>| {
        let (mut seen, mut offers) = (reached.clone(), Vec::new());
        for &from in run {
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
    let mut found = 0;
    for (from, to) in threads::map(&runs, offer).into_iter().flatten() {
        let label = &mut labels[to as usize];
        next[found] = to;
        found += usize::from(*label == Label::UNREACHED);
        *label = Label::pack(level, from).max(*label);
    }
    found
}

fn pull(incoming: &Csr<()>, Step { frontier, level, labels, next }: Step<'_>) -> usize {
    let bits = bitmap(frontier, labels.len());
    let in_frontier = |&&vertex: &&u32| bits[vertex as usize / 64] >> (vertex % 64) & 1 == 1;
    let adopt = |(share, labels): (usize, &mut [u64])| {
        let mut found = Vec::new();
        let labels = (share * SHARE..).zip(labels);
        for (vertex, label) in labels.filter(|(_, label)| **label == Label::UNREACHED) {
            if let Some(&parent) = incoming.row_indices(vertex).iter().find(in_frontier) {
                *label = Label::pack(level, parent);
                found.push(vertex as u32);
            }
        }
        found
    };
    let found = threads::map(labels.chunks_mut(SHARE).enumerate(), adopt).concat();
    next[..found.len()].copy_from_slice(&found);
    found.len()
}
