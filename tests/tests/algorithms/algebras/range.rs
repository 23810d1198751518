//! Values at the edge of their range give the right answer, or an error that says why not.

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{self, Options};
use semigraph_algorithms::internal::Technique::Hierarchy;
use semigraph_algorithms::{Direction, Error, Graph, Merge, distances, laws, paths};
use semigraph_semiring::laws::proptest::strategy::Strategy;
use semigraph_semiring::*;
use semigraph_tests::families::{grid, reweighted, with_lengths};

use super::{Shortlex, Sums, word};
use crate::{assert_close, tuning};

/// Products of probabilities, with the zero that comes to mind.
#[derive(Clone, Copy)]
struct Products {
    ties: fn(f64, f64) -> bool,
}

const PRODUCTS: Products = Products { ties: |best, other| other >= best * (1.0 - 1e-12) };

impl Semiring<f64> for Products {
    type Output = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn add(&self, sum: &mut f64, term: f64) {
        *sum = sum.max(term);
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }
}

impl PathAlgebra<f64> for Products {
    fn empty_path(&self) -> f64 {
        1.0
    }

    fn cost(&self, probability: &f64) -> f64 {
        -probability.ln()
    }

    fn commutes(&self) -> bool {
        true
    }
}

impl StrictlyMonotone<f64> for Products {
    fn ties(&self, best: &f64, other: &f64) -> bool {
        (self.ties)(*best, *other)
    }
}

const BYTES: Sums<u8> = Sums { zero: u8::MAX, mul: u8::saturating_add, cost: |it| it.into() };

fn cycle(n: u32, direction: Direction, weight: f64) -> Graph {
    let edges = (0..n).map(|v| (v, (v + 1) % n, weight));
    Graph::from_weighted_edges(n as usize, direction, edges, Merge::Max).unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, impl ToString>, cause: &str) {
    let error = result.map_err(|error| error.to_string()).unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn an_edge_of_value_zero_is_no_edge() {
    let edges = [(0, 1, 0.9), (1, 2, 0.0), (2, 3, 0.5), (3, 4, 0.5)];
    let graph = Graph::from_weighted_edges(5, Undirected, edges, Merge::Max).unwrap();
    for options in [
        Options::new().algebra(PRODUCTS, |_, _, p| p),
        Options::new().algebra(MaxTimes, |_, _, p| p),
        Options::new().semiring(Named::MaxTimes),
    ] {
        assert_eq!(
            centrality::betweenness(&graph, &options).unwrap().values(),
            [0.0, 0.0, 0.0, 1.0, 0.0]
        );
        assert_eq!(
            centrality::edge_betweenness(&graph, &options).unwrap().values(),
            [1.0, 0.0, 2.0, 2.0]
        );
    }
}

#[test]
fn a_best_path_that_underflows_or_saturates_is_an_error() {
    const CAUSE: &str = "underflows or saturates";
    let capped = Sums::<u8> { mul: |a, b| a.saturating_add(b).min(200).max(a).max(b), ..BYTES };
    for forced in [&[][..], &[Hierarchy]] {
        let base = Options::new().tuning(tuning(forced, &[]));
        let products = base.clone().algebra(PRODUCTS, |_, _, p| p);
        for (graph, options) in [
            (cycle(401, Undirected, 0.01), &products),
            (cycle(201, Directed, 0.01), &products),
            // Its worst path is 10⁻³²⁰, which has three digits.
            (cycle(321, Undirected, 0.01), &products),
            (cycle(401, Undirected, 0.01), &base.clone().algebra(MaxTimes, |_, _, p| p)),
            (cycle(401, Undirected, 2.0), &base.clone().algebra(BYTES, |_, _, it| it as u8)),
            (cycle(9, Undirected, 60.0), &base.clone().algebra(capped, |_, _, it| it as u8)),
        ] {
            assert_refused(centrality::betweenness(&graph, options), CAUSE);
            assert_refused(centrality::closeness(&graph, options), CAUSE);
        }
    }
    let ring = cycle(401, Undirected, 0.01);
    assert_refused(
        distances::diameter(&ring, &distances::Options::new().algebra(PRODUCTS, |_, _, p| p)),
        CAUSE,
    );
    let (plain, named) = (paths::Options::new(), paths::Options::new().semiring(Named::MaxTimes));
    assert_refused(
        paths::best_paths(&ring, &[0], PRODUCTS, |_, _, p| p, &plain, |_, _| Ok::<_, Error>(())),
        CAUSE,
    );
    assert_refused(
        paths::best_routes(&ring, &[0], MaxTimes, |_, _, p| p, &plain, |_, _| Ok::<_, Error>(())),
        CAUSE,
    );
    assert_refused(paths::shortest_paths(&ring, 0, &named), CAUSE);
    assert_refused(paths::all_pairs(&ring, &named, |_, _| Ok::<_, Error>(())), CAUSE);
}

/// Minutes and then stops, each in a byte.
#[test]
fn a_part_of_a_tuple_that_saturates_is_an_error() {
    let mul = |a: (u8, u8), b: (u8, u8)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
    let journeys = Sums { zero: (u8::MAX, u8::MAX), mul, cost: |it| it.0.into() };
    let options = Options::new().algebra(journeys, |_, _, minutes| (minutes as u8, 1));
    assert_refused(centrality::betweenness(&cycle(21, Undirected, 30.0), &options), "(255, 10)");
    assert_close(
        centrality::betweenness(&cycle(17, Undirected, 30.0), &options).unwrap().values(),
        &[28.0; 17],
    );
}

#[test]
fn what_stays_in_range_is_right() {
    let products = Options::new().algebra(PRODUCTS, |_, _, p| p);
    let logarithms = Options::new().algebra(MinPlus, |_, _, p: f64| -p.ln().round());
    let ring = cycle(401, Undirected, 0.01);
    assert_close(centrality::betweenness(&ring, &logarithms).unwrap().values(), &[19_900.0; 401]);
    let near = centrality::betweenness(&ring, &products.clone().cutoffs([-1e-20f64.ln()]));
    assert_close(near.unwrap().values(), &[45.0; 401]);
    // The longest path is 254, and the one after it would saturate.
    let bytes = Options::new().algebra(BYTES, |_, _, it| it as u8);
    assert_close(
        centrality::betweenness(&cycle(255, Undirected, 2.0), &bytes).unwrap().values(),
        &[8001.0; 255],
    );

    // So many vertices times its worst edge would underflow, but its paths are far shorter.
    let (lengths, tuning) = (with_lengths(&grid(20), 4, 1), tuning(&[Hierarchy], &[]));
    let found = centrality::betweenness(
        &reweighted(&lengths, |it| (-it).exp2()),
        &products.tuning(tuning.clone()),
    );
    assert_close(
        found.unwrap().values(),
        centrality::betweenness(&lengths, &Options::new()).unwrap().values(),
    );
    assert_eq!(tuning.count(Hierarchy), 400);
}

#[test]
fn values_that_break_the_laws_are_refused() {
    let with =
        |weight, options: Options| centrality::betweenness(&cycle(5, Undirected, weight), &options);
    assert_refused(with(-0.5, Options::new().algebra(PRODUCTS, |_, _, p| p)), "worse than zero");
    assert_refused(
        with(-0.5, Options::new().algebra(MaxTimes, |_, _, p| p)),
        "no worse taken twice",
    );
    let wrapping = Sums { mul: u8::wrapping_add, ..BYTES };
    assert_refused(
        with(1.0, Options::new().algebra(wrapping, |_, _, it| it as u8)),
        "must saturate",
    );
    let unweighted =
        paths::shortest_paths(&grid(2), 0, &paths::Options::new().semiring(Named::MaxPlus));
    assert_refused(unweighted, "needs a weight on each edge");
}

#[test]
fn verifying_finds_what_the_laws_alone_do_not() {
    let sixteenths = || (0..=16).prop_map(|n| f64::from(n) / 16.0);
    let verified = laws::verify(PRODUCTS, sixteenths()).unwrap();
    assert!(verified.products > 0 && verified.paths > 0 && verified.measures > 0);
    assert!(laws::verify(Shortlex, 1..16u128).unwrap().measures > 0);
    let routes = (0..5u32, 0..4u32).prop_map(|(tail, length)| GeodesicsVia::edge(tail, length + 1));
    assert!(laws::verify_semiring(Geodetic, routes).unwrap().products > 0);

    let streets = reweighted(&with_lengths(&grid(12), 9, 1), |it| it / 10.0);
    assert!(laws::verify_on(PRODUCTS, &streets, |_, _, p| p).unwrap().paths > 128 * 143);
    assert!(laws::verify_on(Shortlex, &with_lengths(&grid(5), 4, 1), |_, _, it| word(it)).is_ok());
    let (exact, loose) =
        (Products { ties: |a, b| a == b }, Products { ties: |a, b| b >= 0.85 * a });
    laws::verify(exact, sixteenths()).unwrap();
    assert_refused(laws::verify_on(exact, &streets, |_, _, p| p), "`ties` must forgive rounding");
    assert_refused(laws::verify(loose, sixteenths()), "¬ties");
    assert_refused(laws::verify_on(loose, &streets, |_, _, p| p), "`ties` forgives a whole edge");
    assert_refused(
        laws::verify_on(PRODUCTS, &cycle(401, Undirected, 0.01), |_, _, p| p),
        "underflows",
    );
}
