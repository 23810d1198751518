//! Every measure against brute force, on graphs made to trip the decompositions.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::*;
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::{reweighted, tangle, with_lengths};

use super::{methods, scores};
use crate::{DIRECTIONS, assert_close, seeded};

/// Unweighted, or with few distinct lengths so that ties abound: whole, decimal or beyond 32 bits.
fn graphs(most: u32) -> impl Strategy<Value = Graph> {
    let divisors = option::weighted(0.4, select(vec![1.0, 10.0, 1.0 / 4_294_967_296.0]));
    (1..=most, select(&DIRECTIONS[..]), any::<u64>(), divisors).prop_map(
        |(n, direction, seed, divisor)| {
            let graph = tangle(n, direction, seed);
            divisor.map_or(graph.clone(), |divisor| {
                reweighted(&with_lengths(&graph, 3, seed), |length| length / divisor)
            })
        },
    )
}

fn with_pairs(graph: Graph) -> impl Strategy<Value = (Graph, Pairs)> {
    let n = graph.vertex_count();
    let set = || option::weighted(0.3, subsequence((0..n as u32).collect::<Vec<_>>(), 0..=n));
    let weights = || option::weighted(0.3, vec(select(vec![0.0, 0.25, 1.0, 3.0]), n));
    let cutoff = option::weighted(0.25, select(vec![0.0, 0.3, 0.55, 1.0, 2.0, 3.0, 4.5, 2e10]));
    (set(), set(), weights(), weights(), cutoff).prop_map(
        move |(sources, targets, source_weights, target_weights, cutoff)| {
            (
                graph.clone(),
                Pairs {
                    sources,
                    targets,
                    source_weights,
                    target_weights,
                    cutoff,
                    ..Pairs::default()
                },
            )
        },
    )
}

fn tunings() -> impl Strategy<Value = Tuning> {
    let on = || proptest::bool::weighted(0.8);
    let search = select(vec![None, Some(Search::Levels), Some(Search::Distances)]);
    (on(), on(), on(), on(), search, select(vec![None, Some(3), Some(16), Some(32)])).prop_map(
        |(blocks, twins, neighbors, symmetry, search, lanes)| Tuning {
            blocks,
            twins,
            neighbors,
            symmetry,
            search,
            lanes,
            ..Tuning::default()
        },
    )
}

fn options(pairs: &Pairs, tuning: Tuning) -> Options {
    let mut options =
        Options::new().tuning(tuning).endpoints(pairs.endpoints).cutoffs(pairs.cutoff);
    options = pairs.sources.iter().cloned().fold(options, Options::sources);
    options = pairs.targets.iter().cloned().fold(options, Options::targets);
    options = pairs.source_weights.iter().cloned().fold(options, Options::source_weights);
    pairs.target_weights.iter().cloned().fold(options, Options::target_weights)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn vertex_betweenness((graph, pairs) in graphs(40).prop_flat_map(with_pairs), endpoints: bool, tuning in tunings()) {
        let pairs = Pairs { endpoints, ..pairs };
        assert_close(&scores(&graph, options(&pairs, tuning)), &Geodesics::new(&graph).vertex_scores(&pairs));
    }

    #[test]
    fn edge_flows((graph, pairs) in graphs(30).prop_flat_map(with_pairs), tuning in tunings()) {
        let scores = edge_betweenness(&graph, &options(&pairs, tuning)).unwrap();
        assert_close(scores.values(), &Geodesics::new(&graph).edge_scores(&pairs));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn vertex_and_edge_stress((graph, pairs) in graphs(30).prop_flat_map(with_pairs), tuning in tunings()) {
        let (options, oracle) = (options(&pairs, tuning), Geodesics::new(&graph));
        let pairs = Pairs { per_path: true, ..pairs };
        assert_close(stress(&graph, &options).unwrap().values(), &oracle.vertex_scores(&pairs));
        assert_close(edge_stress(&graph, &options).unwrap().values(), &oracle.edge_scores(&pairs));
    }

    #[test]
    fn percolation_steps(graph in graphs(20), steps in select(vec![1, 2, 17, 35]), tuning in tunings(), pool in vec(select(vec![0.0, 1e-40, 0.3, 1.0]), 97)) {
        let (n, oracle) = (graph.vertex_count(), Geodesics::new(&graph));
        let states: Vec<Vec<f64>> = (0..steps).map(|step| (0..n).map(|v| pool[(step * n + v) % 97]).collect()).collect();
        let scores = percolation(&graph, &states, &Options::new().tuning(tuning)).unwrap();
        for step in [0, steps / 2, steps - 1] {
            assert_close(&scores.columns()[step], &oracle.percolation(&states[step]));
        }
    }

    #[test]
    fn all_methods_agree(graph in graphs(25), endpoints: bool, normalize: bool) {
        let options = Options::new().endpoints(endpoints).normalize(normalize);
        let expected = scores(&graph, options.clone());
        methods(&graph).for_each(|method| assert_close(&scores(&graph, options.clone().method(method)), &expected));
    }

    #[test]
    fn closeness_and_harmonic(graph in graphs(80)) {
        check_distance_sums(&graph);
    }

    #[test]
    fn degrees_count_edge_ends(graph in graphs(20)) {
        let ends = |v: u32| graph.edges().map(|(from, to, weight)| weight * (f64::from(from == v) + f64::from(to == v))).sum();
        let expected: Vec<f64> = (0..graph.vertex_count() as u32).map(ends).collect();
        assert_close(degree(&graph, Incidence::Both).values(), &expected);
    }
}

#[test]
fn closeness_fills_more_than_one_batch() {
    DIRECTIONS.into_iter().for_each(|direction| check_distance_sums(&tangle(300, direction, 5)));
}

fn check_distance_sums(graph: &Graph) {
    let (n, oracle) = (graph.vertex_count(), Geodesics::new(graph));
    let incoming: Vec<Vec<f64>> = (0..n)
        .map(|v| (0..n).filter(|&u| u != v).filter_map(|u| oracle.distance(u, v)).collect())
        .collect();
    let close = |to: &Vec<f64>| {
        if to.is_empty() {
            0.0
        } else {
            to.len().pow(2) as f64 / to.iter().sum::<f64>() / (n - 1) as f64
        }
    };
    assert_close(
        closeness(graph, &Options::new()).unwrap().values(),
        &incoming.iter().map(close).collect::<Vec<_>>(),
    );
    let inverses = incoming.iter().map(|to| to.iter().map(|distance| 1.0 / distance).sum());
    assert_close(
        harmonic(graph, &Options::new()).unwrap().values(),
        &inverses.collect::<Vec<f64>>(),
    );
}
