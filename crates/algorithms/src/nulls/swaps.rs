//! The Markov chain of swaps, after Maslov and Sneppen (2002).
//!
//! Each move is as likely as its reverse, and an attempt that fails counts as a step, so the chain is
//! uniform (Fosdick, Larremore, Nishimura and Ugander 2018). Swaps alone cannot turn a directed triangle
//! round, so that is a move too (Rao, Jana and Bandyopadhyay 1996).

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use rand::RngCore;

use super::{Mixing, Options};
use crate::error::require;
use crate::{Graph, Merge, Result, Side, random};

/// The attempts between two reports of progress.
const STRIDE: u64 = 1 << 16;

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
        let (attempts, mut swaps) = (edges.saturating_mul(options.swaps as u64), 0);
        for done in (0..attempts).step_by(STRIDE as usize) {
            options.monitor.report(done, attempts)?;
            for _ in 0..STRIDE.min(attempts - done) {
                let words = [rng.next_u64(), rng.next_u64()];
                let pair =
                    words.map(|word| ((u128::from(word) * u128::from(edges)) >> 64) as usize);
                swaps += u64::from(chain.attempt(pair, words[0] & 1 == 1));
            }
        }
        let unmoved = chain.has_moved.iter().filter(|&&it| !it).count() as u64;
        Ok(Self { ends: chain.ends, mixing: Mixing { attempts, swaps, edges, unmoved } })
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

struct Chain<'a> {
    is_directed: bool,
    sides: Option<&'a [Side]>,
    /// A move changes only the second ends, unless edges may be turned. So arcs stay sorted by source.
    ends: Vec<[u32; 2]>,
    has_moved: Vec<bool>,
    present: HashSet<u64, BuildHasherDefault<KeyHasher>>,
}

impl<'a> Chain<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (is_directed, sides) = (graph.is_directed(), graph.sides());
        let is_backwards =
            |from: u32| !is_directed && sides.is_some_and(|it| it[from as usize] == Side::Targets);
        let ends: Vec<[u32; 2]> = (graph.edges().filter(|(from, to, _)| from != to))
            .map(|(from, to, _)| if is_backwards(from) { [to, from] } else { [from, to] })
            .collect();
        // Removals leave marks in a crowded table, which must then be built again.
        let present = HashSet::with_capacity_and_hasher(2 * ends.len(), Default::default());
        let mut chain =
            Self { is_directed, sides, has_moved: vec![false; ends.len()], ends, present };
        for edge in 0..chain.ends.len() {
            chain.present.insert(chain.key(chain.ends[edge]));
        }
        chain
    }

    #[inline]
    fn key(&self, [from, to]: [u32; 2]) -> u64 {
        let [high, low] = if self.is_directed { [from, to] } else { [from.min(to), from.max(to)] };
        u64::from(high) << 32 | u64::from(low)
    }

    #[inline]
    fn has(&self, ends: [u32; 2]) -> bool {
        self.present.contains(&self.key(ends))
    }

    #[inline]
    fn replace(&mut self, edge: usize, ends: [u32; 2]) {
        self.present.remove(&self.key(self.ends[edge]));
        self.present.insert(self.key(ends));
        (self.ends[edge], self.has_moved[edge]) = (ends, true);
    }

    /// Tries to make a → d and c → b of a → b and c → d. `turns` takes the second the other way round.
    #[inline]
    fn attempt(&mut self, [first, second]: [usize; 2], turns: bool) -> bool {
        let turns = usize::from(turns & !self.is_directed & self.sides.is_none());
        let ([a, b], other) = (self.ends[first], self.ends[second]);
        let (c, d) = (other[turns], other[1 - turns]);
        if b == c && self.is_directed {
            return self.reverse_triangle([first, second]);
        }
        let mixes_sides = self.sides.is_some_and(|sides| sides[b as usize] != sides[d as usize]);
        if a == d || b == c || mixes_sides || self.has([a, d]) || self.has([c, b]) {
            return false;
        }
        self.replace(first, [a, d]);
        self.replace(second, [c, b]);
        true
    }

    /// Turns a → b → c → a round, if the third arc is there and none leads back.
    #[cold]
    fn reverse_triangle(&mut self, [first, second]: [usize; 2]) -> bool {
        let ([a, b], [_, c]) = (self.ends[first], self.ends[second]);
        if !self.has([c, a]) || [[a, c], [b, a], [c, b]].into_iter().any(|arc| self.has(arc)) {
            return false;
        }
        let row = self.ends.partition_point(|&[from, _]| from < c);
        let third =
            row + self.ends[row..].iter().position(|&it| it == [c, a]).expect("it is there");
        self.replace(first, [a, c]);
        self.replace(second, [b, a]);
        self.replace(third, [c, b]);
        true
    }
}

/// One multiplication, whose two halves are folded together. The standard hasher would take longer
/// than the rest of a swap.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a key is one word");
    }

    #[inline]
    fn write_u64(&mut self, key: u64) {
        let product = u128::from(key) * 0x9E37_79B9_7F4A_7C15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
