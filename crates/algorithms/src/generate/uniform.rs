//! Erdős and Rényi's graphs with a given number of edges.

use std::ops::Range;

use rand::Rng;
use rand_distr::{Binomial, Hypergeometric};

use super::{Generator, PIECE, check_size};
use crate::error::require;
use crate::{Direction, Result, random};

impl Generator {
    /// A graph drawn evenly from all with this many vertices and edges and no loops.
    ///
    /// ```
    /// use semigraph_algorithms::Direction;
    /// use semigraph_algorithms::generate::Generator;
    ///
    /// let graph = Generator::uniform(100, 250, Direction::Undirected, 1)?.graph()?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (100, 250));
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer pairs than `edges`, or the graph would be too large.
    pub fn uniform(vertices: usize, edges: u64, direction: Direction, seed: u64) -> Result<Self> {
        let n = check_size("vertices", Some(vertices), edges as f64)? as u64;
        let pairs = n * n.saturating_sub(1) / if direction == Direction::Directed { 1 } else { 2 };
        require!(edges <= pairs, "edges", "{vertices} vertices have room for only {pairs}");
        let mut pieces = Vec::new();
        split(0..pairs, edges, &mut random::stream(seed, u64::MAX - 1), &mut pieces);
        Ok(Self::new(vertices, direction, pieces.len(), move |piece| {
            let (pairs, edges) = &pieces[piece];
            let mut rng = random::stream(seed, piece as u64);
            let count = (pairs.end - pairs.start) as usize;
            let mut chosen = rand::seq::index::sample(&mut rng, count, *edges as usize).into_vec();
            chosen.sort_unstable();
            chosen.into_iter().map(|at| ends(pairs.start + at as u64, n, direction)).collect()
        }))
    }
}

/// Deals edges to halves of a range of pairs, until each part is a piece.
fn split(pairs: Range<u64>, edges: u64, rng: &mut impl Rng, pieces: &mut Vec<(Range<u64>, u64)>) {
    if edges <= PIECE {
        return pieces.push((pairs, edges));
    }
    let (all, half) = (pairs.end - pairs.start, (pairs.end - pairs.start) / 2);
    // In a population so large that the exact law loses precision, the binomial is as good.
    let exact = (all < 1 << 36).then(|| Hypergeometric::new(all, half, edges).ok()).flatten();
    let first = match exact {
        Some(law) => rng.sample(law),
        None => Binomial::new(edges, 0.5).map_or(0, |law| rng.sample(law)),
    };
    let first = first.clamp(edges.saturating_sub(all - half), half);
    split(pairs.start..pairs.start + half, first, rng, pieces);
    split(pairs.start + half..pairs.end, edges - first, rng, pieces);
}

fn ends(pair: u64, n: u64, direction: Direction) -> (u32, u32) {
    let (from, to) = match direction {
        Direction::Directed => {
            (pair / (n - 1), pair % (n - 1) + u64::from(pair % (n - 1) >= pair / (n - 1)))
        }
        Direction::Undirected => {
            let high = (8 * pair + 1).isqrt().div_ceil(2);
            (pair - high * (high - 1) / 2, high)
        }
    };
    (from as u32, to as u32)
}
