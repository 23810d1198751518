//! Path algebras from outside the crates, against Floyd-Warshall and the definition of betweenness.

mod costs;
mod range;
mod resources;

use proptest::prelude::*;
use proptest::sample::select;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{self, Options};
use semigraph_algorithms::internal::Tuning;
use semigraph_algorithms::{Error, Graph, Merge, paths};
use semigraph_semiring::*;
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::families::{grid, reweighted, tangle, with_lengths};

use crate::centrality::properties::tunings;
use crate::{DIRECTIONS, assert_close, seeded, with_threads};

/// Words of bits after a leading 1, joined end to end. The shorter is better, and then the lower.
#[derive(Clone, Copy)]
struct Shortlex;

impl Semiring<u128> for Shortlex {
    type Output = u128;

    fn zero(&self) -> u128 {
        u128::MAX
    }

    fn add(&self, sum: &mut u128, term: u128) {
        *sum = term.min(*sum);
    }

    fn mul(&self, a: &u128, b: &u128) -> u128 {
        let bits = b.ilog2();
        if a.ilog2() + bits >= 127 { u128::MAX } else { a << bits | (b ^ 1 << bits) }
    }
}

impl PathAlgebra<u128> for Shortlex {
    fn empty_path(&self) -> u128 {
        1
    }

    fn cost(&self, word: &u128) -> f64 {
        word.ilog2().into()
    }
}

impl StrictlyMonotone<u128> for Shortlex {}

/// Least sums, where `Default` is the empty path.
#[derive(Clone, Copy)]
struct Sums<T> {
    zero: T,
    mul: fn(T, T) -> T,
    cost: fn(T) -> f64,
}

impl<T: PathValue + Ord> Semiring<T> for Sums<T> {
    type Output = T;

    fn zero(&self) -> T {
        self.zero
    }

    fn add(&self, sum: &mut T, term: T) {
        *sum = term.min(*sum);
    }

    fn mul(&self, a: &T, b: &T) -> T {
        (self.mul)(*a, *b)
    }
}

impl<T: PathValue + Ord + Default> PathAlgebra<T> for Sums<T> {
    fn empty_path(&self) -> T {
        T::default()
    }

    fn cost(&self, value: &T) -> f64 {
        (self.cost)(*value)
    }

    fn commutes(&self) -> bool {
        true
    }
}

impl<T: PathValue + Ord + Default> StrictlyMonotone<T> for Sums<T> {}

/// The value and the number of the best paths between every two vertices.
struct Oracle<T, A> {
    algebra: A,
    best: Vec<Vec<(T, f64)>>,
}

impl<T: PathValue, A: PathAlgebra<T>> Oracle<T, A> {
    fn new(graph: &Graph, algebra: A, value: impl Fn(f64) -> T) -> Self {
        let n = graph.vertex_count();
        let mut best = vec![vec![(algebra.zero(), 0.0); n]; n];
        for u in graph.vertices() {
            for (v, weight) in graph.weighted_neighbors(u) {
                best[u as usize][v as usize] = (value(weight), 1.0);
            }
            best[u as usize][u as usize] = (algebra.empty_path(), 1.0);
        }
        for (k, i, j) in (0..n * n * n).map(|at| (at / (n * n), at / n % n, at % n)) {
            let ((a, to), (b, on), (old, count)) = (best[i][k], best[k][j], best[i][j]);
            if i != k && j != k && i != j && to * on > 0.0 {
                let (through, mut new) = (algebra.mul(&a, &b), old);
                algebra.add(&mut new, through);
                let kept = if new == old { count } else { 0.0 };
                best[i][j] = (new, kept + if new == through { to * on } else { 0.0 });
            }
        }
        Self { algebra, best }
    }

    /// Over ordered pairs, for the paths that go on from `u` to `v` by this value.
    fn through(&self, (u, v, value): (usize, usize, T), per_path: bool, weights: &[f64]) -> f64 {
        let (n, mul) = (self.best.len(), |a: T, b: T| self.algebra.mul(&a, &b));
        let pairs = (0..n * n).map(|at| (at / n, at % n));
        let term = |(s, t): (usize, usize)| {
            let ((a, to), (b, on), (best, all)) =
                (self.best[s][u], self.best[v][t], self.best[s][t]);
            let counts = s != t && (u != v || (s != u && t != u)) && to * on > 0.0;
            let share = if per_path { to * on } else { to * on / all };
            if counts && mul(mul(a, value), b) == best { weights[s] * share } else { 0.0 }
        };
        pairs.map(term).sum()
    }
}

fn check<T: PathValue>(
    graph: &Graph,
    algebra: impl StrictlyMonotone<T> + Copy + Send + 'static,
    value: fn(f64) -> T,
    options: &Options,
) {
    let (oracle, n) = (Oracle::new(graph, algebra, value), graph.vertex_count());
    let (ones, ways) = (vec![1.0; n], if graph.is_directed() { 1.0 } else { 2.0 });
    let at = |v: usize| (v, v, algebra.empty_path());
    let of_vertices = |per_path| {
        (0..n).map(|v| oracle.through(at(v), per_path, &ones) / ways).collect::<Vec<_>>()
    };
    let of_edge = |(u, v, weight): (u32, u32, f64)| {
        let arcs = [(u, v), (v, u)].into_iter().take(if u == v { 0 } else { ways as usize });
        arcs.map(|(u, v)| {
            oracle.through((u as usize, v as usize, value(weight)), false, &ones) / ways
        })
        .sum()
    };
    assert_close(centrality::betweenness(graph, options).unwrap().values(), &of_vertices(false));
    assert_close(centrality::stress(graph, options).unwrap().values(), &of_vertices(true));
    let edges: Vec<f64> = graph.edges().map(of_edge).collect();
    assert_close(centrality::edge_betweenness(graph, options).unwrap().values(), &edges);

    let states: Vec<f64> = (0..n).map(|v| (v % 3 + 1) as f64 / 4.0).collect();
    let percolated = |v: usize| match oracle.through(at(v), false, &states) {
        0.0 => 0.0,
        sum => sum / (states.iter().sum::<f64>() - states[v]) / (n - 2) as f64,
    };
    let found = centrality::percolation(graph, &[&states], options).unwrap();
    assert_close(found.values(), &(0..n).map(percolated).collect::<Vec<_>>());
}

fn graphs() -> impl Strategy<Value = Graph> {
    (1..=22u32, select(&DIRECTIONS[..]), any::<u64>())
        .prop_map(|(n, direction, seed)| with_lengths(&tangle(n, direction, seed), 4, seed))
}

fn word(weight: f64) -> u128 {
    weight as u128 + 1
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_algebra_that_does_not_commute(graph in graphs(), tuning in tunings()) {
        let options = Options::new().tuning(tuning).algebra(Shortlex, |_, _, weight| word(weight));
        check(&graph, Shortlex, word, &options);
    }

    /// The oracle multiplies exactly, and the logarithms of the named semiring do not.
    #[test]
    fn most_reliable_paths(graph in graphs(), tuning in tunings()) {
        let graph = reweighted(&graph, |length| [0.25, 0.375, 0.5, 0.75][length as usize - 1]);
        let options = Options::new().tuning(tuning);
        check(&graph, MaxTimes, |p| p, &options.clone().algebra(MaxTimes, |_, _, p| p));
        check(&graph, MaxTimes, |p| p, &options.semiring(Named::MaxTimes));
    }

    #[test]
    fn best_paths_from_many_sources(graph in graphs()) {
        let oracle = Oracle::new(&graph, Shortlex, word);
        let sources: Vec<u32> = graph.vertices().cycle().take(150).collect();
        let mut visited = Vec::new();
        paths::best_paths(&graph, &sources, Shortlex, |_, _, w| word(w), &paths::Options::new(), |source, row| {
            let reached = (0..).zip(&oracle.best[source as usize]).filter(|(_, best)| best.1 > 0.0);
            assert!(reached.map(|(vertex, best)| (vertex, best.0)).eq(row.iter().copied()));
            visited.push(source);
            Ok::<(), Error>(())
        }).unwrap();
        assert_eq!(visited, sources);
    }

    /// Under widest paths, the arcs that keep a path's value form cycles.
    #[test]
    fn routes_from_many_sources(graph in graphs()) {
        let oracle = Oracle::new(&graph, MaxMin, |it| it);
        let sources: Vec<u32> = graph.vertices().cycle().take(150).collect();
        let mut trees = vec![None; graph.vertex_count()];
        paths::best_routes(&graph, &sources, MaxMin, |_, _, it| it, &paths::Options::new(), |source, routes| {
            for (v, &(best, count)) in (0..).zip(&oracle.best[source as usize]) {
                let route = routes.path_to(v);
                assert!(route.iter().all(|route| (route[0], route[route.len() - 1]) == (source, v)));
                let width = |route: Vec<u32>| {
                    route.windows(2).map(|arc| graph.weight(arc[0], arc[1]).unwrap()).fold(f64::INFINITY, f64::min)
                };
                assert_eq!([routes.value(v), route.map(width)], [(count > 0.0).then_some(best); 2]);
            }
            let tree = Vec::from_iter(graph.vertices().map(|v| routes.parent(v)));
            assert_eq!(*trees[source as usize].get_or_insert(tree.clone()), tree, "whatever the batch");
            Ok::<(), Error>(())
        }).unwrap();
    }

    #[test]
    fn named_semirings_in_paths(graph in graphs()) {
        let signed = reweighted(&graph, |length| length - 2.0);
        check_paths(&signed, Named::MaxMin, MaxMin);
        check_paths(&reweighted(&signed, |weight| weight - 9.0), Named::MinMax, MinMax);
        check_paths(&reweighted(&graph, |length| length / 4.0), Named::MaxTimes, MaxTimes);
        check_paths(&reweighted(&graph, |length| 1.0 - length), Named::MaxPlus, MaxPlus);
        check_paths(&graph, Named::MinTimes, MinTimes);
        check_paths(&reweighted(&graph, |length| (length - 1.0) / 4.0), Named::MinProbor, MinProbor);
    }
}

fn check_paths(graph: &Graph, named: Named, algebra: impl PathAlgebra<f64> + Copy) {
    let (oracle, options) =
        (Oracle::new(graph, algebra, |it| it), paths::Options::new().semiring(named));
    let check_row = |source: u32, row: &[(u32, f64)]| {
        let tree = paths::shortest_paths(graph, source, &options)?;
        let found = graph.vertices().filter_map(|v| Some((v, tree.distance(v)?)));
        assert!(found.eq(row.iter().copied()));
        for v in graph.vertices().filter(|&v| v != source) {
            let (best, count) = oracle.best[source as usize][v as usize];
            assert_eq!(tree.distance(v), (count > 0.0).then_some(best));
            let along = tree.path_to(v).map(|path| {
                let weights = path.windows(2).map(|arc| graph.weight(arc[0], arc[1]).unwrap());
                weights.fold(algebra.empty_path(), |value, weight| algebra.mul(&value, &weight))
            });
            assert_eq!(along, tree.distance(v));
        }
        Ok::<(), Error>(())
    };
    paths::all_pairs(graph, &options, check_row).unwrap();
}

#[test]
fn an_own_min_plus_gives_the_same_bits_on_any_threads_and_instructions() {
    laws::check_strictly_monotone(Shortlex, 1..64u128).unwrap();
    let graph = with_lengths(&grid(16), 3, 1);
    let own = Options::new().algebra(MinPlus, |_, _, length| length as u32);
    let expected = centrality::betweenness(&graph, &own).unwrap();
    assert_close(
        expected.values(),
        centrality::betweenness(&graph, &Options::new()).unwrap().values(),
    );
    for (threads, set) in (1..).zip(InstructionSet::available()) {
        let options = own.clone().tuning(Tuning { instructions: Some(set), ..Tuning::default() });
        assert!(
            with_threads(threads, || centrality::betweenness(&graph, &options).unwrap())
                == expected
        );
    }
}

#[test]
fn what_cannot_be_counted_is_refused() {
    let path = |direction, weights: [f64; 2]| {
        let edges = [(0, 1, weights[0]), (1, 2, weights[1]), (2, 0, weights[0] * 1.5)];
        Graph::from_weighted_edges(3, direction, edges, Merge::Min).unwrap()
    };
    let (own, reliable) =
        (Options::new().algebra(MinPlus, |_, _, it| it), Options::new().semiring(Named::MaxTimes));
    let graph = path(Undirected, [0.5, 0.5]);
    for (graph, options, expected) in [
        (&path(Directed, [1.0, 0.0]), own.clone(), "the edge from 1 to 2 has the value 0.0"),
        (&path(Directed, [1.0, -1.0]), own.clone(), "worse than the empty path"),
        (&path(Directed, [1e20, 1.0]), own.clone(), "as when rounding swallows"),
        (&graph, own.clone().tolerance(0.1), "tolerance: does not apply to an algebra"),
        (&graph, Options::new().semiring(Named::MaxMin), "every part of a best path"),
        (&graph, reliable.clone().cutoffs([0.5]), "cutoff: does not apply to most reliable"),
        (&path(Directed, [0.5, 1.0]), reliable.clone(), "from 1 to 2 has weight 1, but"),
        (&graph.clone().without_weights(), reliable.clone(), "needs a probability"),
    ] {
        let error = centrality::betweenness(graph, &options).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert!(
        centrality::betweenness(&path(Directed, [0.5, 1.0]), &reliable.clone().min_length(1e-6))
            .is_ok()
    );
    assert!(centrality::closeness(&graph, &reliable).is_err());
}
