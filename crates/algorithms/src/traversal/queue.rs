//! Direction-optimising BFS with a queue: the level and the least parent of each vertex, in O(n + m).
//! A level pulls where that is less work, after Beamer, Asanović and Patterson (2012).

use std::hint::black_box;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{memory, prefetch, stores_columns, threads};

use super::Label;
use super::pull::{AHEAD, Pull, bitmap, members};
use crate::Graph;

/// The words of a bitmap that one thread fills at a time.
const WORDS: usize = 256;
/// The vertices whose memory a push asks for at a time.
const RUN: usize = 64;
/// Vertices whose numbers differ by no more than this share cache lines.
const NEAR: u32 = 16;

pub(super) fn search(graph: &Graph, source: u32) -> Vec<u64> {
    let (arcs, n) = (graph.arcs(), graph.vertex_count());
    // A transpose takes longer to build than any one search.
    let mut pull = stores_columns(graph.adjacency()).then(|| Pull::new(graph));
    let mut labels = memory::filled(n, Label::UNREACHED);
    labels[source as usize] = Label::pack(0, source);
    // Only the pages that a level fills are ever touched.
    let (mut queue, mut next) = (vec![0; n + 1], vec![0; n + 1]);
    let (mut size, mut level, mut unfollowed) = (1, 1, arcs.nnz());
    queue[0] = source;
    while size > 0 {
        let frontier = &queue[..size];
        let mut ahead: usize = frontier.iter().map(|&it| arcs.row_range(it as usize).len()).sum();
        if let Some(pull) = pull.as_mut().filter(|pull| pull.pays(ahead, unfollowed)) {
            let mut frontier = bitmap(n, frontier);
            while pull.pays(ahead, unfollowed) {
                unfollowed -= ahead;
                (frontier, ahead) = pull.step(level, &frontier, &mut labels);
                level += 1;
            }
            size = members(&frontier).zip(&mut queue).map(|(vertex, slot)| *slot = vertex).count();
        } else {
            let step = Step { level, labels: &mut labels, next: &mut next, found: 0 };
            size = if ahead > n {
                push_in_parallel(arcs, frontier, ahead, step)
            } else {
                push(arcs, frontier, step)
            };
            std::mem::swap(&mut queue, &mut next);
            (level, unfollowed) = (level + 1, unfollowed - ahead);
        }
    }
    labels
}

/// What a push works on. It labels the next level, lists it in `next`, and gives its size.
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
        threads::tabulate(labels.len().div_ceil(64), WORDS, |word| {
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
    let (mut runs, mut followed) = (vec![Vec::new(); rayon::current_num_threads()], 0);
    members(&bitmap(step.labels.len(), frontier)).for_each(|vertex| {
        let run = (followed * runs.len() / ahead).min(runs.len() - 1);
        runs[run].push(vertex);
        followed += arcs.row_range(vertex as usize).len();
    });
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
