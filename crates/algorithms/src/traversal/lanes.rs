//! Multi-source BFS in a few hundred lanes of one bit each: F ← (F any.pair A)⟨¬seen⟩.
//!
//! A level costs one pass over the arcs for all lanes together. Small frontiers push and large ones
//! pull. After Then et al., *The More the Merrier* (2014).

use std::array::from_fn;
use std::mem::replace;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Execution, ones};

/// A level pulls once the arcs that leave it, times this, outnumber all arcs and vertices. A push
/// writes a set at random for each arc, and a pull only reads one.
const PULL_ABOVE: usize = 6;

/// Some lanes. Lane `i` belongs to source `i`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(align(32))]
pub(crate) struct LaneSet<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> LaneSet<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    pub(crate) fn of(lanes: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::EMPTY;
        lanes.into_iter().for_each(|lane| set.0[lane / 64] |= 1 << (lane % 64));
        set
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    /// The lanes, ascending.
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |word| ones(self.0[word]).map(move |bit| 64 * word + bit))
    }

    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & !other.0[word]))
    }
}

/// The vertices of one level, each with the lanes that first reach it there.
pub(crate) type Frontier<const WORDS: usize> = [(u32, LaneSet<WORDS>)];

/// The pairs of a source and a vertex in a level. The portable instructions cannot count bits.
pub(crate) fn count_pairs<const WORDS: usize>(frontier: &Frontier<WORDS>) -> usize {
    Execution::new().vectorize(|| frontier.iter().map(|(_, lanes)| lanes.len()).sum())
}

/// The workspace of the search, in `WORDS` words of lanes. Four fill a register of AVX2.
#[derive(Debug, Default)]
pub(crate) struct MultiSourceBfs<const WORDS: usize = 4> {
    /// By vertex: the lanes that have reached it.
    seen: Vec<LaneSet<WORDS>>,
    /// By vertex: the lanes pushed to it in this level.
    pushed: Vec<LaneSet<WORDS>>,
    /// The vertices that this level has pushed to, and by vertex whether it is one.
    candidates: Vec<u32>,
    is_candidate: Vec<bool>,
    frontier: Vec<(u32, LaneSet<WORDS>)>,
    /// The vertices that some lane has seen.
    reached: Vec<u32>,
    /// The last level, if searches stop at one.
    pub(crate) depth: Option<u32>,
}

/// The lanes of the default width.
pub(crate) const BFS_LANES: usize = 256;

impl<const WORDS: usize> MultiSourceBfs<WORDS> {
    /// Searches from distinct `sources`, at most one for each lane, along `arcs`, whose transpose is
    /// `reverse`. `visit` gets each level from 0, with its number.
    pub(crate) fn run(
        &mut self,
        execution: Execution,
        [arcs, reverse]: [&Csr<()>; 2],
        sources: &[u32],
        visit: &mut dyn FnMut(u32, &Frontier<WORDS>),
    ) {
        self.reached.drain(..).for_each(|vertex| self.seen[vertex as usize] = LaneSet::EMPTY);
        self.seen.resize(arcs.nrows(), LaneSet::EMPTY);
        self.pushed.resize(arcs.nrows(), LaneSet::EMPTY);
        self.is_candidate.resize(arcs.nrows(), false);
        self.candidates.resize(arcs.nrows() + 1, 0);
        self.frontier.clear();
        self.frontier.extend((0..).zip(sources).map(|(lane, &it)| (it, LaneSet::of([lane]))));
        let (all, mut level) = (LaneSet::of(0..sources.len()), 0);
        while !self.frontier.is_empty() {
            visit(level, &self.frontier);
            if self.depth == Some(level) {
                break;
            }
            execution.vectorize(
                #[inline(always)]
                || self.advance(arcs, reverse, all),
            );
            level += 1;
        }
    }

    #[inline(always)]
    fn advance(&mut self, arcs: &Csr<()>, reverse: &Csr<()>, all: LaneSet<WORDS>) {
        let mut leaving = 0;
        for &(vertex, lanes) in &self.frontier {
            let seen = &mut self.seen[vertex as usize];
            if seen.is_empty() {
                self.reached.push(vertex);
            }
            *seen = seen.or(lanes);
            leaving += arcs.row_range(vertex as usize).len();
        }
        if leaving * PULL_ABOVE > arcs.nnz() + arcs.nrows() {
            self.pull(reverse, all);
        } else {
            self.push(arcs);
        }
    }

    #[inline(always)]
    fn push(&mut self, arcs: &Csr<()>) {
        let mut count = 0;
        for (vertex, lanes) in self.frontier.drain(..) {
            for &head in arcs.row_indices(vertex as usize) {
                self.pushed[head as usize] = self.pushed[head as usize].or(lanes);
                self.candidates[count] = head;
                count += usize::from(!replace(&mut self.is_candidate[head as usize], true));
            }
        }
        for &vertex in &self.candidates[..count] {
            self.is_candidate[vertex as usize] = false;
            let pushed = replace(&mut self.pushed[vertex as usize], LaneSet::EMPTY);
            let new = pushed.without(self.seen[vertex as usize]);
            if !new.is_empty() {
                self.frontier.push((vertex, new));
            }
        }
    }

    /// A lane that has seen an in-neighbour but not the vertex saw that neighbour in the last
    /// level, so `seen` can stand in for the frontier.
    #[inline(always)]
    fn pull(&mut self, reverse: &Csr<()>, all: LaneSet<WORDS>) {
        self.frontier.clear();
        for (vertex, &seen) in (0..).zip(&self.seen) {
            let mut known = seen;
            for tails in reverse.row_indices(vertex as usize).chunks(16) {
                if known == all {
                    break;
                }
                known = tails.iter().fold(known, |known, &tail| known.or(self.seen[tail as usize]));
            }
            if known != seen {
                self.frontier.push((vertex, known.without(seen)));
            }
        }
    }
}
