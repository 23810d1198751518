//! The levels of a BFS in which each vertex without a label looks for a parent. Their frontiers are
//! bitmaps, which fit the cache and cost no fresh pages.

use semigraph_sparse::internal::{bits, ones, prefetch, threads};

use super::Label;
use crate::Graph;

/// A level pulls only if it has more than one in so many of the arcs not yet followed. This is
/// Beamer's α.
const ALPHA: usize = 12;
/// The vertices that one thread pulls for at a time.
const SHARE: usize = 1 << 12;
/// How many vertices ahead their arcs are prefetched. The loop over a vertex's few arcs ends
/// unpredictably, which keeps the processor from looking ahead by itself.
pub(super) const AHEAD: usize = 32;

pub(super) fn bitmap(n: usize, vertices: &[u32]) -> Vec<u64> {
    let mut words = vec![0; n.div_ceil(64)];
    for &vertex in vertices {
        bits::insert(&mut words, vertex as usize);
    }
    words
}

pub(super) fn members(words: &[u64]) -> impl Iterator<Item = u32> {
    (0..).zip(words).flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit as u32))
}

/// What the pulls of one search hand on to each other.
pub(super) struct Pull<'a> {
    graph: &'a Graph,
    /// The vertices that may yet be reached. Those that a push has labelled leave at the next pull.
    open: Vec<u64>,
    /// The members and words of `open`, all of which a pull looks at.
    cost: usize,
}

impl<'a> Pull<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let n = graph.vertex_count();
        let open = (0..n.div_ceil(64)).map(|word| bits::below(n, word)).collect();
        Self { graph, open, cost: n }
    }

    /// Whether to pull from a frontier that `ahead` arcs leave.
    pub(super) fn pays(&self, ahead: usize, unfollowed: usize) -> bool {
        ahead > self.cost.max(unfollowed / ALPHA)
    }

    /// Labels the next level, and gives it with the number of arcs that leave it.
    pub(super) fn step(
        &mut self,
        level: u32,
        frontier: &[u64],
        labels: &mut [u64],
    ) -> (Vec<u64>, usize) {
        let mut next = vec![0; frontier.len()];
        let words = self.open.chunks_mut(SHARE / 64).zip(next.chunks_mut(SHARE / 64));
        let shares = (labels.chunks_mut(SHARE).zip(words).enumerate())
            .map(|(at, (labels, (open, next)))| Share { first: at * SHARE, labels, open, next });
        let ahead = threads::map_with(
            shares,
            || vec![0; SHARE],
            |list, share| share.pull(self.graph, level, frontier, list),
        );
        self.cost = self.open.iter().map(|word| 1 + word.count_ones() as usize).sum();
        (next, ahead.iter().sum())
    }
}

/// The vertices from `first` on, which it numbers from 0.
struct Share<'a> {
    first: usize,
    labels: &'a mut [u64],
    open: &'a mut [u64],
    next: &'a mut [u64],
}

impl Share<'_> {
    fn pull(self, graph: &Graph, level: u32, frontier: &[u64], list: &mut [u32]) -> usize {
        let (arcs, incoming) = (graph.arcs(), graph.reverse_arcs());
        let (offsets, tails) = (&incoming.offsets()[self.first..], incoming.indices());
        // A list first, so that the rows to come are known in time to prefetch them.
        let len = members(self.open).fold(0, |len, vertex| {
            list[len] = vertex;
            let at = vertex as usize;
            len + usize::from(
                (self.labels[at] == Label::UNREACHED) & (offsets[at] < offsets[at + 1]),
            )
        });
        self.open.fill(0);
        let in_frontier = |&&tail: &&u32| bits::contains(frontier, tail as usize);
        let (list, mut ahead) = (&list[..len], 0);
        for (place, at) in list.iter().map(|&vertex| vertex as usize).enumerate() {
            let later = list.get(place + AHEAD).map(|&later| offsets[later as usize]);
            // A row may start at the end of a cache line.
            prefetch(tails, later);
            prefetch(tails, later.map(|start| start + 8));
            if let Some(&parent) = tails[offsets[at]..offsets[at + 1]].iter().find(in_frontier) {
                self.labels[at] = Label::pack(level, parent);
                bits::insert(self.next, at);
                ahead += arcs.row_range(self.first + at).len();
            } else {
                bits::insert(self.open, at);
            }
        }
        ahead
    }
}
