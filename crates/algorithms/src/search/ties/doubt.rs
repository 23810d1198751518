//! Where the rule for ties cannot be trusted: what the blocks show, and what a few searches do.

use std::fmt;

use semigraph_sparse::internal::threads;

use super::rule::{Block, NOISE_SHARE, Rule, SHORTEST_SHARE, Unit, arcs, binade};
use crate::search::dijkstra;
use crate::spanning::{self, minimum_spanning_forest};
use crate::{Graph, Result};

/// A slack up to this many times the usual allowance, or 10⁻⁶ of a typical length, may be noise.
/// That covers lengths in 32 bits, and a grid of 1 cm between UTM coordinates.
const NEAR: f64 = 1e3;
/// Near ties matter from one for this many vertices reached. A noisy grid has one for every few,
/// and the measured streets of Aleppo and Wuhan have fewer than one in 10,000.
const RAREST: usize = 1000;
/// A tolerance above this would tie paths that nobody takes for equal.
const LARGEST_TOLERANCE: f64 = 1e-3;

/// Why ties may be wrong. It displays as a warning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Doubt {
    /// Rounding a sum as large as `distance` loses the allowance of an arc of this `length`.
    TooWide { length: f64, distance: f64 },
    /// An edge is hardly longer than the noise of its block.
    Sliver { length: f64, noise: f64 },
    /// Many paths miss a tie by no more than `slack`. Under `tolerance` they would tie.
    NearTies { slack: f64, tolerance: Option<f64> },
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooWide { length, distance } => write!(
                formatter,
                "lengths of {length:.1e} and distances of {distance:.1e} meet in one search, so \
                 rounding may make or break ties"
            ),
            Self::Sliver { length, noise } => write!(
                formatter,
                "an edge of length {length:.1e} lies among lengths with a noise of {noise:.1e}, so \
                 rounding may make or break ties"
            ),
            Self::NearTies { slack, .. } => write!(
                formatter,
                "many paths differ in length by {slack:.1e} or less, so noise in the lengths may \
                 make or break ties"
            ),
        }
    }
}

/// What `inspect` finds in the distances from each of a few sources, spread over the arcs of a graph
/// that has some.
pub(crate) fn search_from_a_few<T: Send>(
    graph: &Graph,
    inspect: impl Fn(&[f64]) -> T + Sync,
) -> Vec<T> {
    const SEARCHES: usize = 4;
    let heads = graph.arcs().indices();
    threads::map(0..SEARCHES, |search| {
        let source = heads[(2 * search + 1) * heads.len() / (2 * SEARCHES)];
        inspect(&dijkstra::distances(graph, source))
    })
}

/// What one search saw.
#[derive(Default)]
struct Evidence {
    reached: usize,
    /// The slack and the length of each arc that nearly ties, or only just does.
    near_ties: Vec<(f64, f64)>,
    too_wide: Option<Doubt>,
}

impl Rule<'_> {
    /// The doubt that the lengths of some block raise, without a search.
    pub(crate) fn doubt_from_blocks(&self, unit: Unit) -> Result<Option<Doubt>> {
        let find = |longest: &[f64]| {
            let overall = longest.iter().copied().fold(0.0, f64::max);
            self.blocks.iter().zip(longest).find_map(|(block, &own)| {
                let distance = match unit {
                    Unit::ByBlock => own,
                    Unit::Given { radius } => overall.min(radius),
                };
                self.too_wide(block, unit, block.shortest, distance)
            })
        };
        let mut longest: Vec<f64> = self.blocks.iter().map(|block| block.longest).collect();
        if find(&longest).is_some() && !self.graph.is_directed() {
            // An edge far longer than those of a minimum spanning tree lies on no shortest path.
            longest = self.blocks.iter().map(|block| block.shortest).collect();
            let forest = minimum_spanning_forest(self.graph, &spanning::Options::new())?;
            for (u, v, length) in forest.edges {
                let longest = &mut longest[self.tree.block_of(u, v) as usize];
                *longest = longest.max(length);
            }
        }
        let sliver = |block: &Block| {
            let (length, noise) = (block.shortest, block.noise);
            (noise > NOISE_SHARE * length).then_some(Doubt::Sliver { length, noise })
        };
        Ok(find(&longest).or_else(|| self.forgiving_blocks().find_map(sliver)))
    }

    /// The doubt that a few searches raise. They see distances, and slacks that look like noise.
    pub(crate) fn doubt_from_searches(&self, unit: Unit) -> Option<Doubt> {
        let may_doubt = |block: &Block| match block.scale {
            Some(scale) if unit == Unit::ByBlock => 1.0 / scale <= self.near_tie(block),
            _ => !block.is_bridge,
        };
        if !self.blocks.iter().any(may_doubt) {
            return None;
        }
        let searched = self.graph.with_arc_weights(self.apply(unit).0);
        let searches = search_from_a_few(&searched, |d| self.inspect(&searched, d, unit));
        if let Some(doubt) = searches.iter().find_map(|search| search.too_wide) {
            return Some(doubt);
        }
        let near_ties = || searches.iter().flat_map(|search| &search.near_ties);
        let reached: usize = searches.iter().map(|search| search.reached).sum();
        (near_ties().count() * RAREST > reached).then(|| {
            let slack = near_ties().map(|(slack, _)| *slack).fold(0.0, f64::max);
            let share = near_ties().map(|(slack, length)| slack / length).fold(0.0, f64::max);
            // Other searches will meet somewhat larger slacks.
            let tolerance = libm::exp10(libm::log10(4.0 * share).ceil());
            let tolerance = Some(tolerance).filter(|&it| it <= LARGEST_TOLERANCE);
            Doubt::NearTies { slack, tolerance }
        })
    }

    /// `searched` has the lengths in `unit`, and `d` the distances from one source.
    fn inspect(&self, searched: &Graph, d: &[f64], unit: Unit) -> Evidence {
        let radius = if let Unit::Given { radius } = unit { radius } else { f64::INFINITY };
        let is_reached = |vertex: u32| d[vertex as usize] < radius;
        let reached = searched.vertices().filter(|&vertex| is_reached(vertex)).count();
        let mut evidence = Evidence { reached, ..Evidence::default() };
        for (from, to, at) in arcs(searched).filter(|&(_, to, _)| is_reached(to)) {
            let block = &self.blocks[self.tree.block_of(from, to) as usize];
            let (length, [tail, head]) =
                (self.graph.weight_at(at), [from, to].map(|v| d[v as usize]));
            let to_given = length / searched.weight_at(at);
            let slack = (tail + searched.weight_at(at) - head) * to_given;
            let allowance = self.allowance_in(block, length);
            if slack <= allowance && evidence.too_wide.is_none() {
                evidence.too_wide = self.too_wide(block, unit, length, head * to_given);
            }
            let near_tie = self.near_tie(block);
            if near_tie > 0.0 && slack > allowance / 2.0 && slack <= near_tie.max(4.0 * allowance) {
                evidence.near_ties.push((slack, length));
            }
        }
        evidence
    }

    /// The largest slack that looks more like noise than like a difference between streets. There is
    /// none between whole numbers, nor once a tolerance has settled what ties.
    fn near_tie(&self, block: &Block) -> f64 {
        if block.is_bridge || block.scale == Some(1.0) || self.tolerance.is_some() {
            return 0.0;
        }
        (NEAR * block.allowance).min(SHORTEST_SHARE * block.shortest)
    }

    fn too_wide(&self, block: &Block, unit: Unit, length: f64, distance: f64) -> Option<Doubt> {
        let is_safe = block.is_bridge || (unit == Unit::ByBlock && block.scale.is_some());
        let is_lost =
            !is_safe && f64::EPSILON * binade(distance) > self.allowance_in(block, length);
        is_lost.then_some(Doubt::TooWide { length, distance })
    }
}
