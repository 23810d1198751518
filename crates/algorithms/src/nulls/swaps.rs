//! The Markov chain of swaps, after Maslov and Sneppen (2002).
//!
//! Each move is as likely as its reverse, and an attempt that fails counts as a step, so the chain is
//! uniform (Fosdick, Larremore, Nishimura and Ugander 2018). Swaps alone cannot turn a directed triangle
//! round, so that is a move too (Rao, Jana and Bandyopadhyay 1996).

use rand::RngCore;

use super::edge_set::EdgeSet;
use super::{Mixing, Options};
use crate::error::require;
use crate::{Graph, Merge, Result, Side, random};

/// The attempts between two reports of progress.
const STRIDE: u64 = 1 << 16;
/// So many attempts are drawn at once, so that their waits for memory overlap.
const BATCH: usize = 16;

/// The edges of a rewired graph.
pub struct Null {
    /// Where each edge of the given graph has gone, loops aside.
    ends: Vec<[u32; 2]>,
    pub(super) mixing: Mixing,
}

impl Null {
    /// Each `number` gives another.
    pub(super) fn draw(graph: &Graph, options: &Options, number: u64) -> Result<Self> {
        require!(options.swaps > 0, "swaps", "must be 1 or more");
        let (mut chain, mut rng) = (Chain::new(graph), random::stream(options.seed, number));
        let edges = chain.ends.len() as u64;
        let (attempts, mut succeeded) = (edges.saturating_mul(options.swaps as u64), 0);
        for done in (0..attempts).step_by(BATCH) {
            if done % STRIDE == 0 {
                options.monitor.report(done, attempts)?;
            }
            let batch = [(); BATCH].map(|()| chain.propose([rng.next_u64(), rng.next_u64()]));
            let batch = &batch[..(attempts - done).min(BATCH as u64) as usize];
            if chain.present.is_large() {
                batch.iter().for_each(|&swap| chain.prefetch(swap));
            }
            succeeded += batch.iter().filter(|&&swap| chain.attempt(swap)).count() as u64;
        }
        let unmoved = chain.has_moved.iter().filter(|&&it| !it).count() as u64;
        Ok(Self { ends: chain.ends, mixing: Mixing { attempts, succeeded, edges, unmoved } })
    }

    /// The rewired graph, with the weights and the meaning of one that has the given edges.
    pub fn weighted_as(&self, graph: &Graph) -> Result<Graph> {
        let (n, given, mut ends) = (graph.vertex_count(), graph.by_strength(), self.ends.iter());
        let edges = given.edges().map(|(from, to, weight)| {
            let [from, to] = if from == to { [from, to] } else { *ends.next().expect("as many") };
            (from, to, weight)
        });
        let rewired = if graph.is_weighted() {
            Graph::from_weighted_edges(n, graph.direction(), edges, Merge::Sum)?
        } else {
            Graph::from_edges(n, graph.direction(), edges.map(|(from, to, _)| (from, to)))?
        };
        Ok(graph.lend_meaning(rewired)?.with_sides_of(graph))
    }
}

/// Two edges, a → b and c → d, which are to become a → d and c → b.
#[derive(Clone, Copy)]
struct Swap {
    edges: [usize; 2],
    /// Whether the second is taken the other way round.
    turns: bool,
}

struct Chain<'a> {
    is_directed: bool,
    sides: Option<&'a [Side]>,
    /// A move changes only the second ends, unless edges may be turned. So arcs stay sorted by source.
    ends: Vec<[u32; 2]>,
    has_moved: Vec<bool>,
    present: EdgeSet,
}

impl<'a> Chain<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (is_directed, sides) = (graph.is_directed(), graph.sides());
        let is_backwards =
            |from: u32| !is_directed && sides.is_some_and(|it| it[from as usize] == Side::Targets);
        let ends: Vec<[u32; 2]> = (graph.edges().filter(|(from, to, _)| from != to))
            .map(|(from, to, _)| if is_backwards(from) { [to, from] } else { [from, to] })
            .collect();
        let present = EdgeSet::new(graph.vertex_count(), is_directed, &ends);
        Self { is_directed, sides, has_moved: vec![false; ends.len()], ends, present }
    }

    #[inline]
    fn propose(&self, random: [u64; 2]) -> Swap {
        let edges =
            random.map(|word| ((u128::from(word) * self.ends.len() as u128) >> 64) as usize);
        Swap { edges, turns: (random[0] & 1 == 1) & !self.is_directed & self.sides.is_none() }
    }

    #[inline]
    fn corners(&self, Swap { edges, turns }: Swap) -> [u32; 4] {
        let ([a, b], second) = (self.ends[edges[0]], self.ends[edges[1]]);
        [a, b, second[usize::from(turns)], second[usize::from(!turns)]]
    }

    #[inline]
    fn prefetch(&self, swap: Swap) {
        let [a, b, c, d] = self.corners(swap);
        [[a, b], [c, d], [a, d], [c, b]].into_iter().for_each(|edge| self.present.prefetch(edge));
    }

    #[inline]
    fn attempt(&mut self, swap: Swap) -> bool {
        let [a, b, c, d] = self.corners(swap);
        if b == c && self.is_directed {
            return self.reverse_triangle(swap.edges);
        }
        let mixes_sides = self.sides.is_some_and(|sides| sides[b as usize] != sides[d as usize]);
        if a == d
            || b == c
            || mixes_sides
            || self.present.contains([a, d]) | self.present.contains([c, b])
        {
            return false;
        }
        self.replace(swap.edges[0], [a, d]);
        self.replace(swap.edges[1], [c, b]);
        true
    }

    #[inline(always)]
    fn replace(&mut self, edge: usize, ends: [u32; 2]) {
        self.present.remove(self.ends[edge]);
        self.present.insert(ends);
        (self.ends[edge], self.has_moved[edge]) = (ends, true);
    }

    /// Turns a → b → c → a round, if the third arc is there and none leads back.
    #[cold]
    fn reverse_triangle(&mut self, [first, second]: [usize; 2]) -> bool {
        let ([a, b], [_, c]) = (self.ends[first], self.ends[second]);
        let reversed = [[a, c], [b, a], [c, b]];
        if !self.present.contains([c, a]) || reversed.iter().any(|&it| self.present.contains(it)) {
            return false;
        }
        let row = self.ends.partition_point(|&[from, _]| from < c);
        let third =
            row + self.ends[row..].iter().position(|&it| it == [c, a]).expect("it is there");
        [first, second, third]
            .into_iter()
            .zip(reversed)
            .for_each(|(at, arc)| self.replace(at, arc));
        true
    }
}
