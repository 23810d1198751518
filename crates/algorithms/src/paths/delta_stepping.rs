//! Delta-stepping (Meyer and Sanders 2003): a tree of shortest paths, in about O(m) work.
//!
//! Vertices wait in buckets of distance. Threads scan the arcs of a bucket and only propose the few
//! that improve something; those are applied in a fixed order, so the tree is always the same.
//!
//! In an undirected graph with hubs, most proposals are for far vertices and are soon outdone. So
//! the hubs relax only up to a horizon, and what lies beyond then pulls its distance once, after
//! Chakaravarthy, Checconi, Petrini and Sabharwal (2014).

use std::collections::BTreeMap;
use std::ops::Range;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{sort, threads};

use super::ShortestPaths;
use crate::Graph;
use crate::search::ties::{self, LARGEST_ALLOWANCE};

/// The vertices scanned between updates of the distances.
const ROUND: usize = 2048;
/// A round with fewer arcs than this takes about as long as waking another thread.
const LEAST_ARCS: usize = 1 << 14;
/// The pieces in which threads take a round. The first have few vertices, but those are the hubs.
const SHARES: usize = 64;
/// A round has met hubs if it has over 1/256 of all arcs, and over 8 times the graph's mean degree.
const HUB_ROUNDS: usize = 256;
const HUB_DEGREE: usize = 8;
/// The horizon then lies this share of the median length beyond the round.
const HORIZON: f64 = 0.125;

/// A path shorter than this may tie with one of length `distance`, given the `noise` of a detour.
#[inline(always)]
fn tie_limit(distance: f64, noise: f64) -> f64 {
    distance * (1.0 + 2.0 * LARGEST_ALLOWANCE) + 2.0 * noise
}

/// A path of length `through`, which ends with an arc.
#[derive(Clone, Copy)]
struct Proposal {
    from: u32,
    to: u32,
    through: f64,
}

/// The tree, and the arcs outside it that may tie with one in it.
pub(super) fn search(graph: &Graph, source: u32) -> (ShortestPaths, Vec<(u32, u32)>) {
    let ones = vec![1.0; if graph.is_weighted() { 0 } else { graph.arcs().nnz() }];
    let noise = ties::detour_noise(graph.length_noise());
    let arcs = Arcs { pattern: graph.arcs(), lengths: graph.arc_weights().unwrap_or(&ones), noise };
    let (length, degree) = typical_arc(graph);
    let mut search = Buckets {
        paths: ShortestPaths::start(graph, source),
        buckets: BTreeMap::from([(0, vec![(source, 0.0)])]),
        // An arc then seldom leads on to another inside the same bucket.
        resolution: (degree / length).min(f64::MAX),
        rivals: Vec::new(),
        noise,
    };
    let reach = if graph.is_directed() { f64::INFINITY } else { HORIZON * length };
    let horizon = search.empty_buckets(arcs, reach);
    if horizon.is_finite() {
        let distances = &search.paths.distances[..];
        let pull = |vertices: Range<usize>| {
            let mut proposals = Vec::new();
            for vertex in vertices.filter(|&vertex| distances[vertex] >= horizon) {
                arcs.pull(vertex as u32, distances, &mut proposals);
            }
            proposals
        };
        search.apply(threads::map(threads::ranges(distances.len(), 4096), pull));
        search.empty_buckets(arcs, f64::INFINITY);
    }
    (search.paths, search.rivals)
}

#[derive(Clone, Copy)]
struct Arcs<'a> {
    pattern: &'a Csr<()>,
    lengths: &'a [f64],
    noise: f64,
}

impl Arcs<'_> {
    #[inline]
    fn from(self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let range = self.pattern.row_range(vertex as usize);
        let heads = self.pattern.indices()[range.clone()].iter().copied();
        heads.zip(self.lengths[range].iter().copied())
    }

    /// The paths below `limit` that extend those to `vertices` and may be shortest.
    fn push(self, vertices: &[(u32, f64)], distances: &[f64], limit: f64) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for &(from, distance) in vertices {
            for (to, length) in self.from(from) {
                let through = distance + length;
                if through < limit && through < tie_limit(distances[to as usize], self.noise) {
                    proposals.push(Proposal { from, to, through });
                }
            }
        }
        proposals
    }

    /// The shortest path to a vertex through a neighbour, and those that may tie with it.
    fn pull(self, vertex: u32, distances: &[f64], proposals: &mut Vec<Proposal>) {
        let through = |from: u32, length| distances[from as usize] + length;
        let offer = |(from, length)| Proposal { from, to: vertex, through: through(from, length) };
        let offers = || self.from(vertex).map(offer);
        let best = offers().fold(distances[vertex as usize], |best, it| best.min(it.through));
        proposals.extend(offers().filter(|it| it.through < tie_limit(best, self.noise)));
    }
}

struct Buckets {
    paths: ShortestPaths,
    /// Each vertex with the distance that it had when it was put there.
    buckets: BTreeMap<i64, Vec<(u32, f64)>>,
    /// Buckets to a unit of distance.
    resolution: f64,
    rivals: Vec<(u32, u32)>,
    noise: f64,
}

impl Buckets {
    /// On meeting hubs, it sets a horizon `reach` beyond them, and gives that. Distances below it
    /// are final.
    fn empty_buckets(&mut self, arcs: Arcs<'_>, reach: f64) -> f64 {
        let (n, all, mut horizon) = (arcs.pattern.nrows(), arcs.pattern.nnz(), f64::INFINITY);
        while let Some((_, mut bucket)) = self.buckets.pop_first() {
            bucket.retain(|&(vertex, distance)| distance == self.paths.distances[vertex as usize]);
            for round in bucket.chunks(ROUND) {
                let degree = |&(from, _): &(u32, f64)| arcs.pattern.row_range(from as usize).len();
                let ahead: usize = round.iter().map(degree).sum();
                if ahead * HUB_ROUNDS > all && ahead / round.len() > HUB_DEGREE * all / n {
                    horizon = horizon.min(round[0].1 + reach);
                }
                let (distances, limit) =
                    (&self.paths.distances[..], tie_limit(horizon, self.noise));
                if ahead >= LEAST_ARCS {
                    let shares = round.chunks(round.len().div_ceil(SHARES));
                    self.apply(threads::map(shares, |share| arcs.push(share, distances, limit)));
                    continue;
                }
                for &(from, distance) in round {
                    let offer =
                        |(to, it): (u32, f64)| Proposal { from, to, through: distance + it };
                    let offers = arcs.from(from).map(offer);
                    offers.filter(|it| it.through < limit).for_each(|it| self.relax(it));
                }
            }
        }
        horizon
    }

    fn apply(&mut self, proposals: Vec<Vec<Proposal>>) {
        proposals.into_iter().flatten().for_each(|proposal| self.relax(proposal));
    }

    #[inline(always)]
    fn relax(&mut self, Proposal { from, to, through }: Proposal) {
        let known = self.paths.distances[to as usize];
        if through >= tie_limit(known, self.noise) {
            return;
        }
        if tie_limit(through, self.noise) > known {
            let loser = if through < known { self.paths.parents[to as usize] } else { from };
            self.rivals.push((loser, to));
        }
        if through < known {
            (self.paths.distances[to as usize], self.paths.parents[to as usize]) = (through, from);
            self.buckets.entry((through * self.resolution) as i64).or_default().push((to, through));
        }
    }
}

/// The median length of an arc, and the median degree of its head.
fn typical_arc(graph: &Graph) -> (f64, f64) {
    let (arcs, step) = (graph.arcs(), graph.arcs().nnz() / 256 + 1);
    let sample = |at| (graph.weight_at(at), graph.neighbors(arcs.indices()[at]).len());
    let (mut lengths, mut degrees): (Vec<f64>, Vec<usize>) =
        (0..arcs.nnz()).step_by(step).map(sample).filter(|&(length, _)| length > 0.0).unzip();
    sort::floats(&mut lengths);
    degrees.sort_unstable();
    let median = lengths.get(lengths.len() / 2).zip(degrees.get(degrees.len() / 2));
    median.map_or((1.0, 1.0), |(&length, &degree)| (length, degree.max(1) as f64))
}
