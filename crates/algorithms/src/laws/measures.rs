//! Each measure that takes an algebra, against its definition over the listed paths.

use semigraph_sparse::internal::InstructionSet;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::listing::{Path, Sample};
use super::{Violation, ensure, refused};
use crate::centrality::{self, Scores};
use crate::search::Technique::*;
use crate::search::{Technique, Tuning};
use crate::{Graph, Result, distances};

/// A wrong count is off by far more, and a cost in `f32` by less.
const TOLERANCE: f64 = 1e-4;

/// What is forced and what is forbidden, since no graph this small would get these by itself.
const TUNINGS: [[&[Technique]; 2]; 4] = [
    [&[], &[]],
    [&[Hierarchy], &[]],
    [&[Pruning, Triangles, Transposition, Stages, Trees], &[]],
    [&[Slices], &[Blocks, Symmetry]],
];

/// An ordered pair, with the cost and the vertices of its best paths.
struct Pair {
    source: usize,
    target: usize,
    cost: f64,
    paths: Vec<Vec<u32>>,
}

/// Compares the measures on each sample, and gives the number of runs.
pub(super) fn compare<T: PathValue>(
    algebra: &(impl StrictlyMonotone<T> + Clone + Send + 'static),
    samples: &[Sample<T>],
) -> Result<usize, Violation> {
    let (mut count, mut sets) =
        (0, Vec::from_iter(InstructionSet::available()).into_iter().cycle());
    for sample in samples {
        let pair = |(paths, best): (Vec<Path<T>>, T)| {
            let (source, target) = paths[0].ends();
            let tied = paths.into_iter().filter(|path| algebra.ties(&best, &path.value));
            let paths = tied.map(|path| path.vertices).collect();
            Pair {
                source: source as usize,
                target: target as usize,
                cost: algebra.cost(&best),
                paths,
            }
        };
        let pairs: Vec<Pair> = sample.pairs(algebra).into_iter().map(pair).collect();
        let has_distances =
            algebra.cost(&algebra.empty_path()) == 0.0 && pairs.iter().all(|pair| pair.cost > 0.0);
        for [forced, forbidden] in TUNINGS {
            let (forced, forbidden) = (forced.to_vec(), forbidden.to_vec());
            let tuning =
                Tuning { forced, forbidden, instructions: sets.next(), ..Tuning::default() };
            let of_paths = centrality::Options::new().algebra(algebra.clone(), sample.value());
            let of_distances = distances::Options::new().algebra(algebra.clone(), sample.value());
            let (options, of_distances) =
                (of_paths.tuning(tuning.clone()), of_distances.tuning(tuning));
            let oracle = Oracle { graph: &sample.graph, pairs: &pairs };
            let mut runs = oracle.counts(&options);
            if has_distances {
                // This oracle knows only the best paths of all, which a resource may rule out.
                if algebra.resource(&algebra.empty_path()).is_none() {
                    runs.extend(oracle.within_cutoffs(&options));
                }
                runs.extend(oracle.distances(&options, &of_distances));
            }
            count += check(sample, runs)?;
        }
    }
    Ok(count)
}

/// A measure, what it gave, and what it should have.
type Run = (&'static str, Result<Vec<f64>>, Vec<f64>);

fn check(sample: &dyn std::fmt::Display, runs: Vec<Run>) -> Result<usize, Violation> {
    let count = runs.len();
    for (measure, found, expected) in runs {
        let found =
            found.map_err(|error| refused(format_args!("{measure} of {sample}: {error}")))?;
        let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= TOLERANCE * a.abs().max(b.abs());
        ensure!(
            found.len() == expected.len() && found.iter().zip(&expected).all(is_close),
            "{measure} of {sample} is {found:?}, but listing the paths gives {expected:?}"
        );
    }
    Ok(count)
}

fn columns(scores: Result<Scores>) -> Result<Vec<f64>> {
    scores.map(|scores| scores.columns().concat())
}

struct Oracle<'a> {
    graph: &'a Graph,
    pairs: &'a [Pair],
}

impl Oracle<'_> {
    fn counts(&self, options: &centrality::Options) -> Vec<Run> {
        let (graph, n) = (self.graph, self.graph.vertex_count());
        let takes = |path: &[u32], arc| path.windows(2).any(|it| (it[0], it[1]) == arc);
        let of_edge = |(from, to, _)| {
            let is_on = |path: &[u32]| {
                takes(path, (from, to)) || (!graph.is_directed() && takes(path, (to, from)))
            };
            self.sum(&is_on, &|_| 1.0)
        };
        let states: Vec<f64> = (0..n).map(|v| (v % 3 + 1) as f64 / 4.0).collect();
        let mut percolated = self.through(&|pair| states[pair.source] * self.ways());
        for (score, state) in percolated.iter_mut().zip(&states).filter(|it| *it.0 > 0.0) {
            *score /= (states.iter().sum::<f64>() - state) * (n - 2) as f64;
        }
        vec![
            (
                "betweenness",
                columns(centrality::betweenness(graph, options)),
                self.through(&|_| 1.0),
            ),
            (
                "stress",
                columns(centrality::stress(graph, options)),
                self.through(&|it| it.paths.len() as f64),
            ),
            (
                "edge betweenness",
                columns(centrality::edge_betweenness(graph, options)),
                graph.edges().map(of_edge).collect(),
            ),
            (
                "percolation",
                columns(centrality::percolation(graph, &[states], options)),
                percolated,
            ),
        ]
    }

    /// Two cutoffs, each in a gap between the costs that no rounding can cross.
    fn within_cutoffs(&self, options: &centrality::Options) -> Vec<Run> {
        let mut costs: Vec<f64> = self.pairs.iter().map(|pair| pair.cost).collect();
        costs.sort_by(f64::total_cmp);
        let gaps = costs.windows(2).filter(|it| it[1] > it[0] * (1.0 + TOLERANCE));
        let gaps: Vec<f64> = gaps.map(|it| it[0].midpoint(it[1])).collect();
        let Some((&near, &far)) = gaps.get(gaps.len() / 2).zip(gaps.last()) else {
            return Vec::new();
        };
        let (graph, within) = (self.graph, options.clone().cutoffs([near, far]));
        let both = |scores: &dyn Fn(f64) -> Vec<f64>| [scores(near), scores(far)].concat();
        vec![
            (
                "betweenness within cutoffs",
                columns(centrality::betweenness(graph, &within)),
                both(&|cutoff| self.through(&|pair| f64::from(pair.cost <= cutoff))),
            ),
            (
                "betweenness with a decay",
                columns(centrality::betweenness(graph, &options.clone().decay(1.0 / far))),
                self.through(&|pair| (-pair.cost / far).exp()),
            ),
            (
                "harmonic centrality within cutoffs",
                columns(centrality::harmonic(graph, &within)),
                both(&|cutoff| self.by_target(&|cost| f64::from(cost <= cutoff) / cost)),
            ),
        ]
    }

    fn distances(&self, options: &centrality::Options, own: &distances::Options) -> Vec<Run> {
        let (graph, n) = (self.graph, self.graph.vertex_count() as f64);
        let closeness = |(reached, total): (f64, f64)| {
            if reached == 0.0 { 0.0 } else { reached / total * reached / (n - 1.0) }
        };
        let sums = self.by_target(&|_| 1.0).into_iter().zip(self.by_target(&|cost| cost));
        let (harmonic, mut farthest) =
            (self.by_target(&f64::recip), vec![0f64; graph.vertex_count()]);
        self.pairs.iter().for_each(|it| farthest[it.source] = farthest[it.source].max(it.cost));
        let efficiency = harmonic.iter().sum::<f64>() / (n * (n - 1.0)).max(1.0);
        let diameter = farthest.iter().copied().fold(0.0, f64::max);
        vec![
            (
                "closeness",
                columns(centrality::closeness(graph, options)),
                sums.map(closeness).collect(),
            ),
            ("harmonic centrality", columns(centrality::harmonic(graph, options)), harmonic),
            ("eccentricity", distances::eccentricity(graph, own), farthest),
            (
                "the diameter",
                distances::diameter(graph, own).map(|it| vec![it.diameter]),
                vec![diameter],
            ),
            (
                "efficiency",
                distances::efficiency(graph, own).map(|it| vec![it.global_efficiency]),
                vec![efficiency],
            ),
        ]
    }

    /// Over the pairs, their `weight` times the share of their paths that pass a test.
    fn sum(&self, passes: &dyn Fn(&[u32]) -> bool, weight: &dyn Fn(&Pair) -> f64) -> f64 {
        let share = |pair: &Pair| {
            pair.paths.iter().filter(|path| passes(path)).count() as f64 / pair.paths.len() as f64
        };
        self.pairs.iter().map(|pair| weight(pair) * share(pair)).sum::<f64>() / self.ways()
    }

    /// By vertex: that sum, for the paths that have it between their ends.
    fn through(&self, weight: &dyn Fn(&Pair) -> f64) -> Vec<f64> {
        let of_vertex =
            |vertex| self.sum(&|path| path[1..path.len() - 1].contains(&vertex), weight);
        self.graph.vertices().map(of_vertex).collect()
    }

    /// By vertex: the sum of a `term` of the cost of each pair that ends there.
    fn by_target(&self, term: &dyn Fn(f64) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.graph.vertex_count()];
        self.pairs.iter().for_each(|pair| sums[pair.target] += term(pair.cost));
        sums
    }

    fn ways(&self) -> f64 {
        if self.graph.is_directed() { 1.0 } else { 2.0 }
    }
}
