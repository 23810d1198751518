//! Centralities straight from their definitions, in exact arithmetic and cubic time.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use semigraph_algorithms::Graph;

/// Lengths are read as the decimals that they print as, to this many places.
const PLACES: usize = 20;

/// The distance and the number of shortest paths between every two vertices.
pub struct Geodesics {
    directed: bool,
    edges: Vec<(usize, usize, i128)>,
    distance: Vec<Vec<Option<i128>>>,
    paths: Vec<Vec<BigInt>>,
}

/// Which pairs count, and for how much.
#[derive(Debug, Clone, Default)]
pub struct Pairs {
    /// Where paths may start; anywhere if `None`.
    pub sources: Option<Vec<u32>>,
    /// Where they may end.
    pub targets: Option<Vec<u32>>,
    /// By vertex; ones if `None`.
    pub source_weights: Option<Vec<f64>>,
    /// By vertex.
    pub target_weights: Option<Vec<f64>>,
    /// How far apart they may be.
    pub cutoff: Option<f64>,
    /// A pair counts exp(−decay × distance) times.
    pub decay: Option<f64>,
    /// If given, only these ordered pairs count, each for its number of trips.
    pub trips: Option<Vec<(u32, u32, f64)>>,
    /// Whether the ends of a path lie on it.
    pub endpoints: bool,
    /// Whether each path counts in full, as in stress.
    pub per_path: bool,
}

fn exact(length: f64) -> i128 {
    let text = length.to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    format!("{whole}{fraction:0<PLACES$.PLACES$}").parse().expect("a modest length")
}

impl Geodesics {
    /// Runs Floyd and Warshall's algorithm, then counts paths in order of distance.
    pub fn new(graph: &Graph) -> Self {
        let (n, directed) = (graph.vertex_count(), graph.is_directed());
        let edges: Vec<_> =
            graph.edges().map(|(u, v, length)| (u as usize, v as usize, exact(length))).collect();
        let mut entering = vec![Vec::new(); n];
        let mut distance: Vec<Vec<_>> =
            (0..n).map(|u| (0..n).map(|v| (u == v).then_some(0)).collect()).collect();
        for &(u, v, length) in edges.iter().filter(|(u, v, _)| u != v) {
            for (u, v) in [(u, v), (v, u)].into_iter().take(if directed { 1 } else { 2 }) {
                distance[u][v] = Some(length);
                entering[v].push((u, length));
            }
        }
        for via in 0..n {
            for (u, v) in every_pair(n) {
                let through = distance[u][via].zip(distance[via][v]).map(|(a, b)| a + b);
                distance[u][v] = through.into_iter().chain(distance[u][v]).min();
            }
        }
        let count = |(source, distance): (usize, &Vec<Option<i128>>)| {
            let mut paths = vec![BigInt::zero(); n];
            paths[source] = 1.into();
            let mut order: Vec<_> =
                (0..n).filter(|&v| v != source && distance[v].is_some()).collect();
            order.sort_by_key(|&v| distance[v]);
            for v in order {
                let tight = entering[v]
                    .iter()
                    .filter(|&&(u, length)| distance[u].map(|d| d + length) == distance[v]);
                paths[v] = tight.map(|&(u, _)| &paths[u]).sum();
            }
            paths
        };
        let paths = distance.iter().enumerate().map(count).collect();
        Self { directed, edges, distance, paths }
    }

    /// The distance from one vertex to another.
    pub fn distance(&self, from: usize, to: usize) -> Option<f64> {
        self.distance[from][to].map(|distance| distance as f64 / 10f64.powi(PLACES as i32))
    }

    /// Betweenness or stress of each vertex.
    pub fn vertex_scores(&self, pairs: &Pairs) -> Vec<f64> {
        let weighted = self.weighted_pairs(pairs);
        let score = |v| {
            let counted =
                weighted.iter().filter(|&&(s, t, _)| pairs.endpoints || (s != v && t != v));
            self.total(counted, &[(v, v, 0)], pairs.per_path)
        };
        (0..self.paths.len()).map(score).collect()
    }

    /// Betweenness or stress of each edge.
    pub fn edge_scores(&self, pairs: &Pairs) -> Vec<f64> {
        let weighted = self.weighted_pairs(pairs);
        let score = |&(u, v, length): &(usize, usize, i128)| {
            let ways = if u == v { 0 } else { 2 - usize::from(self.directed) };
            self.total(weighted.iter(), &[(u, v, length), (v, u, length)][..ways], pairs.per_path)
        };
        self.edges.iter().map(score).collect()
    }

    /// The betweenness of a group, by listing every shortest path.
    pub fn group_score(&self, members: &[u32], pairs: &Pairs) -> f64 {
        let is_member = |vertex: &usize| members.contains(&(*vertex as u32));
        let score = |(s, t, weight): (usize, usize, f64)| {
            let paths = self.list(s, t);
            let meeting = paths.iter().filter(|path| path.iter().any(is_member)).count();
            weight * meeting as f64 / paths.len() as f64
        };
        let counts =
            |(s, t, _): &(usize, usize, f64)| pairs.endpoints || !(is_member(s) || is_member(t));
        self.weighted_pairs(pairs).into_iter().filter(counts).map(score).sum()
    }

    /// The vertices of each shortest path, from its last one back.
    fn list(&self, from: usize, to: usize) -> Vec<Vec<usize>> {
        let mut paths = Vec::from_iter((from == to).then(|| vec![to]));
        let ways = self.edges.iter().flat_map(|&(u, v, length)| {
            [(u, v, length), (v, u, length)].into_iter().take(2 - usize::from(self.directed))
        });
        for (_, next, length) in ways.filter(|&(u, v, _)| u == from && v != from) {
            if self.distance[next][to].map(|rest| length + rest) == self.distance[from][to] {
                paths.extend(
                    self.list(next, to).into_iter().map(|rest| [rest, vec![from]].concat()),
                );
            }
        }
        paths
    }

    /// Percolation centrality at one time step.
    pub fn percolation(&self, states: &[f64]) -> Vec<f64> {
        let n = states.len();
        let score = |v| {
            let pairs: Vec<_> = every_pair(n)
                .filter(|&(s, t)| s != t && s != v && t != v)
                .map(|(s, t)| (s, t, states[s]))
                .collect();
            let others: f64 = (0..n).filter(|&u| u != v).map(|u| states[u]).sum();
            let total = self.total(pairs.iter(), &[(v, v, 0)], false);
            if total == 0.0 { 0.0 } else { total / others / (n - 2) as f64 }
        };
        (0..n).map(score).collect()
    }

    /// The pairs that count, an undirected one once, with their weights.
    fn weighted_pairs(&self, pairs: &Pairs) -> Vec<(usize, usize, f64)> {
        let among = |set: &Option<Vec<u32>>, v: usize| {
            set.as_ref().is_none_or(|set| set.contains(&(v as u32)))
        };
        let weight = |weights: &Option<Vec<f64>>, v: usize| {
            weights.as_ref().map_or(1.0, |weights| weights[v])
        };
        let one_way = |s, t| {
            (among(&pairs.sources, s) && among(&pairs.targets, t))
                .then(|| weight(&pairs.source_weights, s) * weight(&pairs.target_weights, t))
        };
        let near = |s: usize, t: usize| {
            self.distance[s][t]
                .is_some_and(|distance| pairs.cutoff.is_none_or(|cutoff| distance <= exact(cutoff)))
        };
        let weighted = |(s, t)| {
            let ways: Vec<f64> =
                one_way(s, t).into_iter().chain(one_way(t, s).filter(|_| !self.directed)).collect();
            (!ways.is_empty()).then(|| (s, t, ways.iter().sum::<f64>() / ways.len() as f64))
        };
        let travelled = |&(s, t, trips): &(u32, u32, f64)| {
            let (s, t) = (s as usize, t as usize);
            Some((s, t, trips * one_way(s, t)?))
        };
        let candidates: Vec<_> = match &pairs.trips {
            Some(trips) => trips.iter().filter_map(travelled).collect(),
            None => every_pair(self.paths.len())
                .filter(|&(s, t)| self.directed || s < t)
                .filter_map(weighted)
                .collect(),
        };
        let decayed = |(s, t, weight): (usize, usize, f64)| {
            Some((s, t, weight * (-pairs.decay.unwrap_or(0.0) * self.distance(s, t)?).exp()))
        };
        candidates
            .into_iter()
            .filter(|&(s, t, _)| s != t && near(s, t))
            .filter_map(decayed)
            .collect()
    }

    /// Sums over pairs the shortest paths that take one of `hops`, each a start, end and length.
    fn total<'a>(
        &self,
        pairs: impl Iterator<Item = &'a (usize, usize, f64)>,
        hops: &[(usize, usize, i128)],
        per_path: bool,
    ) -> f64 {
        // Terms are gathered by weight and denominator, since adding rationals is slow.
        let (one, mut terms) = (BigInt::from(1), BTreeMap::<_, BigInt>::new());
        for &(s, t, weight) in pairs {
            for &(u, v, length) in hops {
                let through =
                    self.distance[s][u].zip(self.distance[v][t]).map(|(a, b)| a + length + b);
                if through.is_some() && through == self.distance[s][t] {
                    let denominator = if per_path { &one } else { &self.paths[s][t] };
                    *terms.entry((weight.to_bits(), denominator)).or_default() +=
                        &self.paths[s][u] * &self.paths[v][t];
                }
            }
        }
        let term = |((weight, denominator), paths): ((u64, &BigInt), BigInt)| {
            BigRational::from_float(f64::from_bits(weight)).expect("a finite weight") * paths
                / denominator
        };
        terms.into_iter().map(term).sum::<BigRational>().to_f64().expect("a rational is a number")
    }
}

fn every_pair(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |u| (0..n).map(move |v| (u, v)))
}
