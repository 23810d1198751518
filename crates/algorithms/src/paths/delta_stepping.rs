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
use semigraph_sparse::internal::{ones, prefetch, sort, threads};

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
/// How many vertices or proposals ahead their memory is prefetched.
const AHEAD: usize = 8;
/// The most cache lines that are prefetched for one vertex. The processor follows a longer row itself.
const LINES: usize = 16;
/// The arcs whose heads are fetched together, which is more than the processor can have in flight.
const SIFTED: usize = 256;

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
    let units = vec![1.0; if graph.is_weighted() { 0 } else { graph.arcs().nnz() }];
    let noise = ties::detour_noise(graph.length_noise());
    let arcs =
        Arcs { pattern: graph.arcs(), lengths: graph.arc_weights().unwrap_or(&units), noise };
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
        search.pull_beyond(arcs, horizon);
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

    /// Asks for the first arcs of a vertex.
    #[inline(always)]
    fn prefetch(self, vertex: Option<u32>) {
        let Some(vertex) = vertex else { return };
        let range = self.pattern.row_range(vertex as usize);
        prefetch(self.pattern.indices(), Some(range.start));
        range.step_by(8).take(LINES).for_each(|arc| prefetch(self.lengths, Some(arc)));
    }

    /// The paths below `limit` that extend those to `vertices` and may be shortest.
    fn push(self, vertices: &[(u32, f64)], distances: &[f64], limit: f64) -> Vec<Proposal> {
        // The lengths sift the arcs first, so that the distances of many heads are fetched at once.
        let (heads, mut short, mut proposals) = (self.pattern.indices(), Vec::new(), Vec::new());
        for (at, &(from, distance)) in vertices.iter().enumerate() {
            self.prefetch(vertices.get(at + AHEAD).map(|later| later.0));
            let range = self.pattern.row_range(from as usize);
            for (first, lengths) in range.clone().step_by(64).zip(self.lengths[range].chunks(64)) {
                let is_short = |length: &f64| u64::from(distance + length < limit);
                let bits = (0..).zip(lengths).fold(0, |bits, (bit, it)| bits | is_short(it) << bit);
                for bit in ones(bits) {
                    prefetch(heads, Some(first + bit));
                    short.push((from, first + bit, distance + lengths[bit]));
                }
            }
            if short.len() > SIFTED || at + 1 == vertices.len() {
                let head = |arc: usize| heads[arc] as usize;
                short.iter().for_each(|&(_, arc, _)| prefetch(distances, Some(head(arc))));
                for (from, arc, through) in short.drain(..) {
                    if through < tie_limit(distances[head(arc)], self.noise) {
                        proposals.push(Proposal { from, to: heads[arc], through });
                    }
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
                for (at, &(from, distance)) in round.iter().enumerate() {
                    arcs.prefetch(round.get(at + AHEAD).map(|later| later.0));
                    let offer =
                        |(to, it): (u32, f64)| Proposal { from, to, through: distance + it };
                    let offers = arcs.from(from).map(offer);
                    offers.filter(|it| it.through < limit).for_each(|it| self.relax(it));
                }
            }
        }
        horizon
    }

    /// Gives each vertex from `horizon` on its best path through a neighbour. Few of those vertices
    /// then improve on another, so all try at once, and only the improved ones enter a bucket.
    fn pull_beyond(&mut self, arcs: Arcs<'_>, horizon: f64) {
        let distances = &self.paths.distances[..];
        let pull = |vertices: Range<usize>| {
            let has_arcs = |&vertex: &usize| !arcs.pattern.row_range(vertex).is_empty();
            let far = vertices.filter(|vertex| (distances[*vertex] >= horizon) & has_arcs(vertex));
            let (far, mut proposals) = (Vec::from_iter(far.map(|it| it as u32)), Vec::new());
            for (at, &vertex) in far.iter().enumerate() {
                arcs.prefetch(far.get(at + 2 * AHEAD).copied());
                let later = far.get(at + AHEAD).into_iter().flat_map(|&it| arcs.from(it));
                later.take(LINES).for_each(|(from, _)| prefetch(distances, Some(from as usize)));
                arcs.pull(vertex, distances, &mut proposals);
            }
            (far, proposals)
        };
        let (far, proposals): (Vec<_>, Vec<_>) =
            threads::map(threads::ranges(distances.len(), 4096), pull).into_iter().unzip();
        for &proposal in proposals.iter().flatten() {
            self.improve(proposal);
        }

        let distances = &self.paths.distances[..];
        let push = |far: Vec<u32>| {
            let far = Vec::from_iter(far.into_iter().map(|it| (it, distances[it as usize])));
            arcs.push(&far, distances, f64::INFINITY)
        };
        self.apply(threads::map(far, push));
    }

    fn apply(&mut self, proposals: Vec<Vec<Proposal>>) {
        for share in proposals {
            for (at, &proposal) in share.iter().enumerate() {
                let later = share.get(at + AHEAD).map(|later| later.to as usize);
                prefetch(&self.paths.distances, later);
                prefetch(&self.paths.parents, later);
                self.relax(proposal);
            }
        }
    }

    #[inline(always)]
    fn relax(&mut self, proposal @ Proposal { to, through, .. }: Proposal) {
        if self.improve(proposal) {
            self.buckets.entry((through * self.resolution) as i64).or_default().push((to, through));
        }
    }

    /// Takes a path if it is the shortest so far, and says whether it is.
    #[inline(always)]
    fn improve(&mut self, Proposal { from, to, through }: Proposal) -> bool {
        let known = self.paths.distances[to as usize];
        if through >= tie_limit(known, self.noise) {
            return false;
        }
        if tie_limit(through, self.noise) > known {
            let loser = if through < known { self.paths.parents[to as usize] } else { from };
            self.rivals.push((loser, to));
        }
        if through < known {
            (self.paths.distances[to as usize], self.paths.parents[to as usize]) = (through, from);
        }
        through < known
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
