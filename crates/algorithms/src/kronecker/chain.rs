//! Metropolis sampling of where the vertices lie in the power (Algorithm 9.3 of the book).
//!
//! The book's two proposals move a vertex far, which is seldom accepted once its community has
//! formed. A third changes only a digit or two of its place, so that communities can still drift
//! together. All three are symmetric, and need no correction.

use rand::Rng;
use rand_distr::Exp1;

use super::Initiator;
use super::likelihood::{Change, Factor, Layout, MOST_TABLES, Place, Tables};
use crate::{Graph, random};

/// The graph and the model that a chain samples under.
pub(super) struct Target<'a> {
    pub(super) graph: &'a Graph,
    /// The ends of each edge that is no loop.
    pub(super) edges: &'a [(u32, u32)],
    pub(super) tables: Tables,
    /// Those of the transposed initiator, if the graph is directed.
    pub(super) transposed: Option<Tables>,
    pub(super) layout: &'a Layout,
    /// The share of proposals that swap places which differ in a digit or two.
    pub(super) digit_swaps: f64,
    /// The share of the others that swap any two vertices. The rest swap the ends of an edge.
    pub(super) uniform_swaps: f64,
    /// How many arcs make one piece of evidence: 1, or 2 if an undirected edge counts once.
    pub(super) arcs_per_observation: f64,
}

impl<'a> Target<'a> {
    /// For proposals that swap any two vertices.
    pub(super) fn new(
        graph: &'a Graph,
        edges: &'a [(u32, u32)],
        initiator: &Initiator,
        layout: &'a Layout,
    ) -> Self {
        Self {
            graph,
            edges,
            tables: Tables::new(initiator, layout),
            transposed: graph.is_directed().then(|| Tables::new(&initiator.transposed(), layout)),
            layout,
            digit_swaps: 0.0,
            uniform_swaps: 1.0,
            arcs_per_observation: 1.0,
        }
    }
}

pub(super) struct Chain {
    /// By vertex, and then for the lone vertices that fill the power.
    pub(super) places: Vec<Place>,
    /// By row of the power: the vertex that has that place.
    occupants: Vec<u32>,
    rng: random::Generator,
}

impl Chain {
    pub(super) fn new(places: Vec<Place>, layout: &Layout, rng: random::Generator) -> Self {
        let mut occupants = vec![0; layout.places()];
        (0..).zip(&places).for_each(|(vertex, &place)| occupants[layout.number(place)] = vertex);
        Self { places, occupants, rng }
    }

    pub(super) fn advance(&mut self, target: &Target<'_>, proposals: u64) {
        match target.tables.count() {
            1 => self.walk::<1>(target, proposals),
            2 => self.walk::<2>(target, proposals),
            3 => self.walk::<3>(target, proposals),
            _ => self.walk::<MOST_TABLES>(target, proposals),
        }
    }

    /// `T` is the number of tables, so that the inner loop unrolls. [`MOST_TABLES`] stands for any.
    fn walk<const T: usize>(&mut self, target: &Target<'_>, proposals: u64) {
        for _ in 0..proposals {
            let (u, v) = self.propose(target);
            let slack = target.arcs_per_observation * self.rng.sample::<f64, _>(Exp1);
            if u != v && self.gain::<T>(target, u, v) + slack > 0.0 {
                self.places.swap(u as usize, v as usize);
                for vertex in [u, v] {
                    self.occupants[target.layout.number(self.places[vertex as usize])] = vertex;
                }
            }
        }
    }

    #[inline(always)]
    fn propose(&mut self, target: &Target<'_>) -> (u32, u32) {
        let (layout, rng) = (target.layout, &mut self.rng);
        let draw = rng.random::<f64>();
        if draw < target.digit_swaps {
            let vertex = rng.random_range(0..target.graph.vertex_count() as u32);
            let mut number = layout.beside(layout.number(self.places[vertex as usize]) as u32, rng);
            if 2.0 * draw < target.digit_swaps {
                number = layout.beside(number, rng);
            }
            (vertex, self.occupants[number as usize])
        } else if target.edges.is_empty() || rng.random::<f64>() < target.uniform_swaps {
            let places = self.places.len() as u32;
            (rng.random_range(0..places), rng.random_range(0..places))
        } else {
            target.edges[rng.random_range(0..target.edges.len() as u64) as usize]
        }
    }

    /// How the log-likelihood changes if two vertices swap places. Only their arcs matter.
    #[inline(always)]
    fn gain<const T: usize>(&self, target: &Target<'_>, u: u32, v: u32) -> f64 {
        let mut gain = 0.0;
        let is_real = |&(mover, _): &(u32, u32)| (mover as usize) < target.graph.vertex_count();
        for (mover, other) in [(u, v), (v, u)].into_iter().filter(is_real) {
            let [ahead, behind] = target.graph.neighbors_both_ways(mover);
            let (apart, between) = self.row_gain::<T>(&target.tables, ahead, mover, other);
            // In an undirected graph the arcs into a vertex weigh what those out of it do.
            let incoming = |tables| self.row_gain::<T>(tables, behind, mover, other).0;
            let incoming = target.transposed.as_ref().map_or(apart, incoming);
            gain += apart + incoming + between;
        }
        gain
    }

    /// The gain on the arcs from `mover` to third vertices, and on those to itself or to `other`.
    #[inline(always)]
    fn row_gain<const T: usize>(
        &self,
        tables: &Tables,
        heads: &[u32],
        mover: u32,
        other: u32,
    ) -> (f64, f64) {
        let (old, new) = (self.places[mover as usize], self.places[other as usize]);
        let count = if T == MOST_TABLES { tables.count() } else { T };
        let rows =
            |from| std::array::from_fn::<_, T, _>(|table| tables.row(table.min(count - 1), from));
        let (old_rows, new_rows) = (rows(old), rows(new));
        let arc = |rows: &[_; T], to| Factor::product(rows[..count].iter().copied(), to);
        let (mut apart, mut between) = (0.0, 0.0);
        for heads in heads.chunks(Change::MOST_ARCS) {
            let mut change = Change::NONE;
            for &head in heads {
                let to = self.places[head as usize];
                if head == mover || head == other {
                    let moved = if head == mover { new } else { old };
                    between += arc(&new_rows, moved).log_odds() - arc(&old_rows, to).log_odds();
                } else {
                    change.add(arc(&old_rows, to), arc(&new_rows, to));
                }
            }
            apart += change.log_odds();
        }
        (apart, between)
    }
}

#[cfg(test)]
mod tests {
    use super::super::likelihood::ArcSums;
    use super::*;
    use crate::Direction::{Directed, Undirected};

    #[test]
    fn the_chain_visits_placements_in_proportion_to_their_likelihood() {
        let (initiator, layout): (Initiator, _) =
            ("0.9 0.6; 0.3 0.2".parse().unwrap(), Layout::new(2, 2));
        let graph = Graph::from_edges(3, Directed, [(0, 1), (0, 2)]).unwrap();
        let probability =
            |u: usize, v: usize| initiator.at(u / 2, v / 2) * initiator.at(u % 2, v % 2);
        let odds = |u, v| probability(u, v) / (1.0 - probability(u, v));
        let weight = |hub: usize| -> f64 {
            let leaves = (0..16).map(|pair| (pair / 4, pair % 4));
            leaves
                .filter(|&(a, b)| a != b && a != hub && b != hub)
                .map(|(a, b)| odds(hub, a) * odds(hub, b))
                .sum()
        };
        for (digit_swaps, uniform_swaps) in [(1.0, 0.0), (0.0, 0.5)] {
            let target = Target::new(&graph, &[(0, 1), (0, 2)], &initiator, &layout);
            let target = Target { digit_swaps, uniform_swaps, ..target };
            let places = (0..4).map(|number| layout.place(number)).collect();
            let (mut chain, mut visits) =
                (Chain::new(places, &layout, random::stream(0, 0)), [0.0; 4]);
            for _ in 0..50_000 {
                chain.advance(&target, 4);
                visits[layout.number(chain.places[0])] += 1.0 / 50_000.0;
            }
            let total: f64 = (0..4).map(weight).sum();
            let is_close = |hub: usize| (visits[hub] - weight(hub) / total).abs() < 0.01;
            assert!((0..4).all(is_close), "{visits:?}");
        }
    }

    #[test]
    fn a_swap_gains_the_difference_of_the_likelihoods() {
        for (direction, text, power) in
            [(Directed, "0.9 0.6; 0.3 0.2", 4), (Undirected, "0.9 0.6; 0.6 0.2", 10)]
        {
            let (initiator, layout): (Initiator, _) =
                (text.parse().unwrap(), Layout::new(2, power));
            let graph = Graph::from_edges(13, direction, (0..60).map(|i| (i * i % 13, i * 5 % 11)))
                .unwrap();
            let target = Target::new(&graph, &[], &initiator, &layout);
            let value = |chain: &Chain| {
                let mut sums = ArcSums::new(&layout);
                sums.add(&graph, &target.tables, &chain.places);
                sums.finish(&layout).value
            };
            let places =
                (0..16).map(|vertex| layout.place(vertex * 67 % layout.places())).collect();
            let mut chain = Chain::new(places, &layout, random::stream(0, 0));
            for (u, v) in (0..16).flat_map(|u| (0..u).map(move |v| (u, v))) {
                let (before, gain) = (value(&chain), chain.gain::<MOST_TABLES>(&target, u, v));
                let unrolled = if power == 4 { Chain::gain::<1> } else { Chain::gain::<2> };
                assert_eq!(gain, unrolled(&chain, &target, u, v));
                chain.places.swap(u as usize, v as usize);
                assert!((value(&chain) - before - gain).abs() < 1e-9);
            }
        }
    }
}
