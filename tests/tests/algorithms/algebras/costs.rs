//! The cost of an algebra as the distance. Here it is the root of a sum of squares, so that it neither
//! adds up along a path nor orders the paths as their lengths do.

use proptest::prelude::*;
use proptest::sample::select;
use semigraph_algorithms::Direction::Undirected;
use semigraph_algorithms::centrality::{self, Options};
use semigraph_algorithms::internal::Technique::{Hierarchy, Pruning, Regions};
use semigraph_algorithms::{Graph, Merge, distances};
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::{grid, reweighted, scale_free, tangle, with_lengths};

use super::Sums;
use crate::centrality::properties::tunings;
use crate::{DIRECTIONS, assert_close, assert_obeyed, seeded, tuning};

const SQUARES: Sums<u32> =
    Sums { zero: u32::MAX, mul: u32::saturating_add, cost: |it| f64::from(it).sqrt() };

/// A length of 5 stands for no edge.
fn square(_: u32, _: u32, length: f64) -> u32 {
    if length == 5.0 { u32::MAX } else { (length * length) as u32 }
}

/// The edges that there are, with their squares for lengths.
fn squared(graph: &Graph) -> Graph {
    let edges = graph.edges().filter(|it| it.2 != 5.0).map(|(u, v, it)| (u, v, it * it));
    Graph::from_weighted_edges(graph.vertex_count(), graph.direction(), edges, Merge::Min).unwrap()
}

fn graphs() -> impl Strategy<Value = Graph> {
    (1..=40u32, select(&DIRECTIONS[..]), any::<u64>())
        .prop_map(|(n, direction, seed)| with_lengths(&tangle(n, direction, seed), 5, seed))
}

/// By source: the costs to the other vertices that it reaches.
fn costs(graph: &Graph) -> Vec<Vec<(usize, f64)>> {
    let (oracle, n) = (Geodesics::new(graph), graph.vertex_count());
    let row = |s| {
        (0..n)
            .filter_map(|t| Some((t, oracle.distance(s, t).filter(|_| s != t)?.round().sqrt())))
            .collect()
    };
    (0..n).map(row).collect()
}

fn efficiency(graph: &Graph) -> f64 {
    let n = graph.vertex_count() as f64;
    costs(graph).concat().iter().map(|(_, cost)| cost.recip()).sum::<f64>()
        / (n * (n - 1.0)).max(1.0)
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn cutoffs(graph in graphs(), tuning in tunings(), radii in [0..40u32, 0..40], endpoints: bool) {
        let options = Options::new().tuning(tuning).algebra(SQUARES, square);
        let options = options.cutoffs(radii.map(|it| f64::from(it).sqrt()));
        let (oracle, pairs) = (Geodesics::new(&squared(&graph)), Pairs::default());
        let vertices = centrality::betweenness(&graph, &options.clone().endpoints(endpoints)).unwrap();
        let edges = centrality::edge_betweenness(&graph, &options).unwrap();
        for (column, radius) in radii.into_iter().enumerate() {
            let pairs = Pairs { cutoff: Some(radius.into()), ..pairs.clone() };
            let mut of_edges = oracle.edge_scores(&pairs).into_iter();
            let of_edge = |(_, _, length)| if length == 5.0 { 0.0 } else { of_edges.next().unwrap() };
            assert_close(&edges.columns()[column], &graph.edges().map(of_edge).collect::<Vec<_>>());
            assert_close(&vertices.columns()[column], &oracle.vertex_scores(&Pairs { endpoints, ..pairs }));
        }
    }

    #[test]
    fn decay(graph in graphs(), tuning in tunings(), cutoff in prop::option::of(1..7u32), endpoints: bool) {
        let ways = if graph.is_directed() { 1.0 } else { 2.0 };
        let rows = (0..).zip(costs(&squared(&graph)));
        let trips = rows.flat_map(|(s, row)| row.into_iter().map(move |(t, cost)| (s, t as u32, (-0.3 * cost).exp() / ways)));
        let within = cutoff.map(|it| f64::from(it * it));
        let pairs = Pairs { trips: Some(trips.collect()), cutoff: within, endpoints, ..Pairs::default() };
        let options = Options::new().tuning(tuning).algebra(SQUARES, square).decay(0.3).endpoints(endpoints);
        let found = centrality::betweenness(&graph, &options.cutoffs(cutoff.map(f64::from))).unwrap();
        assert_close(found.values(), &Geodesics::new(&squared(&graph)).vertex_scores(&pairs));
    }

    #[test]
    fn measures_of_distance(graph in graphs(), tuning in tunings()) {
        let (present, n) = (squared(&graph), graph.vertex_count());
        let rows = costs(&present);
        let options = Options::new().tuning(tuning.clone()).algebra(SQUARES, square);
        for cutoff in [3.0, f64::INFINITY] {
            let sum = |v, term: fn(f64) -> f64| -> f64 {
                rows.iter().flatten().filter(|it| it.0 == v && it.1 <= cutoff).map(|it| term(it.1)).sum()
            };
            let closeness = |v| (sum(v, |_| 1.0).powi(2) / sum(v, |it| it) / (n - 1) as f64).max(0.0);
            let options = options.clone().cutoffs([cutoff]);
            assert_close(centrality::closeness(&graph, &options).unwrap().values(), &Vec::from_iter((0..n).map(closeness)));
            assert_close(centrality::harmonic(&graph, &options).unwrap().values(), &Vec::from_iter((0..n).map(|v| sum(v, f64::recip))));
        }

        let options = distances::Options::new().tuning(tuning).algebra(SQUARES, square);
        let farthest = Vec::from_iter(rows.iter().map(|row| row.iter().fold(0.0, |most, it| it.1.max(most))));
        assert_close(&distances::eccentricity(&graph, &options).unwrap(), &farthest);
        let (own, plain) = (distances::diameter(&graph, &options).unwrap(), distances::diameter(&present, &distances::Options::new()).unwrap());
        assert_eq!((own.diameter, own.radius, own.is_connected), (plain.diameter.sqrt(), plain.radius.sqrt(), plain.is_connected));
        assert_close(&[distances::efficiency(&graph, &options).unwrap().global_efficiency], &[efficiency(&present)]);
        let local = |v: u32| {
            let others = present.vertices().filter(|&u| u != v && present.weight(u, v).or(present.weight(v, u)).is_some());
            efficiency(&present.subgraph(&Vec::from_iter(others)).unwrap())
        };
        assert_close(&distances::local_efficiency(&graph, &options).unwrap(), &Vec::from_iter(graph.vertices().map(local)));
    }
}

/// These are large enough for many batches.
#[test]
fn plans_give_what_they_give_for_lengths() {
    let small_world = scale_free(600, 6, Undirected, 1);
    for (graph, technique, radius) in [
        (grid(20), Regions, 7.0),
        (grid(20), Hierarchy, f64::INFINITY),
        (small_world, Pruning, 3.0),
    ] {
        let graph = with_lengths(&graph, 4, 2);
        let (lengths, tuning) = (reweighted(&graph, |it| it * it), tuning(&[technique], &[]));
        let own = Options::new().tuning(tuning.clone()).algebra(SQUARES, square).cutoffs([radius]);
        let expected =
            centrality::betweenness(&lengths, &Options::new().cutoffs([radius * radius]));
        assert_close(
            centrality::betweenness(&graph, &own).unwrap().values(),
            expected.unwrap().values(),
        );
        assert_obeyed(&tuning);
    }
}

#[test]
fn a_cost_that_cannot_be_a_distance_is_refused() {
    let graph = with_lengths(&grid(3), 1, 0);
    let with = |cost| Options::new().algebra(Sums { cost, ..SQUARES }, square);
    let (shifted, coarse) = (with(|it| f64::from(it) + 1.0), with(|it| f64::from(it / 2)));
    for (result, expected) in [
        (
            centrality::betweenness(&graph, &shifted.clone().cutoffs([3.0])),
            "the empty path must be 0, not 1",
        ),
        (
            centrality::stress(&graph, &shifted.clone().decay(1.0)),
            "the empty path must be 0, not 1",
        ),
        (centrality::harmonic(&graph, &coarse), "the edge from 0 to 1 must be positive"),
    ] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert_eq!(
        centrality::betweenness(&graph, &shifted).unwrap(),
        centrality::betweenness(&graph, &coarse).unwrap()
    );
    let raised = distances::Options::new().algebra(SQUARES, square).min_length(1.0);
    assert!(distances::eccentricity(&graph, &raised).is_err());
}
