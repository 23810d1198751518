//! Every measure against brute force, on graphs made to trip the decompositions.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::*;
use semigraph_algorithms::internal::Tuning;
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::{graph, reweighted, tangle, with_lengths};

use super::{methods, scores};
use crate::{DIRECTIONS, assert_close, assert_obeyed, seeded, tuning};

/// Unweighted, or with few distinct lengths so that ties abound: whole, decimal or beyond 32 bits.
pub(super) fn graphs(most: u32) -> impl Strategy<Value = Graph> {
    let divisors = option::weighted(0.4, select(vec![1.0, 10.0, 1.0 / 4_294_967_296.0]));
    // A crowd of isolated vertices is left out of the search.
    let spacings = select(vec![1, 1, 1, 1, 3]);
    (1..=most, select(&DIRECTIONS[..]), any::<u64>(), divisors, spacings).prop_map(
        |(n, direction, seed, divisor, spacing)| {
            let edges = tangle(n.div_ceil(spacing), direction, seed);
            let graph =
                graph(n, direction, edges.edges().map(|(u, v, _)| (u * spacing, v * spacing)));
            divisor.map_or(graph.clone(), |divisor| {
                reweighted(&with_lengths(&graph, 3, seed), |length| length / divisor)
            })
        },
    )
}

pub(super) fn with_pairs(graph: Graph) -> impl Strategy<Value = (Graph, Pairs)> {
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

/// Pairs that also count by their distance, or by a table of trips.
pub(super) fn with_factors(graph: Graph) -> impl Strategy<Value = (Graph, Pairs)> {
    let n = graph.vertex_count() as u32;
    let decay = option::weighted(0.6, select(vec![0.0, 1e-10, 0.3, 2.0]));
    let trips = option::of(vec((0..n, 0..n, select(vec![0.0, 0.5, 1.0, 7.0])), 0..60));
    (with_pairs(graph), decay, trips)
        .prop_map(|((graph, pairs), decay, trips)| (graph, Pairs { decay, trips, ..pairs }))
}

pub(crate) fn tunings() -> impl Strategy<Value = Tuning> {
    let either =
        [Pruning, Triangles, Transposition, Stages, Sinks, Landmarks, Trimming, Trees, Fronts];
    let forced = subsequence([&either[..], &[Hierarchy, Slices, DistanceOrder]].concat(), 0..=8);
    let usual = [Blocks, Twins, Neighbors, Symmetry, Regions];
    let narrow = [WholeLengths, ShortLengths, ShortCounts, SingleCounts];
    let all = [&either[..], &usual, &narrow].concat();
    let lanes = select(vec![None, Some(3), Some(16), Some(32)]);
    (forced, subsequence(all, 0..=5), lanes)
        .prop_map(|(forced, forbidden, lanes)| Tuning { lanes, ..tuning(&forced, &forbidden) })
}

pub(super) fn options(pairs: &Pairs, tuning: Tuning) -> Options {
    let mut options =
        Options::new().tuning(tuning).endpoints(pairs.endpoints).cutoffs(pairs.cutoff);
    options = pairs.decay.into_iter().fold(options, Options::decay);
    options = pairs.trips.iter().cloned().fold(options, Options::pairs);
    options = pairs.sources.iter().cloned().fold(options, Options::sources);
    options = pairs.targets.iter().cloned().fold(options, Options::targets);
    options = pairs.source_weights.iter().cloned().fold(options, Options::source_weights);
    pairs.target_weights.iter().cloned().fold(options, Options::target_weights)
}

proptest! {
    #![proptest_config(seeded(500))]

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
    fn decay_trips_and_several_radii(
        (graph, pairs) in graphs(24).prop_flat_map(with_factors),
        radii in vec(select(vec![0.0, 0.3, 0.55, 1.0, 2.0, 4.5, 2e10, f64::INFINITY]), 1..5),
        endpoints: bool,
        tuning in tunings(),
    ) {
        let (options, oracle) = (options(&pairs, tuning).cutoffs(radii.clone()), Geodesics::new(&graph));
        let vertices = betweenness(&graph, &options.clone().endpoints(endpoints)).unwrap();
        let [edges, paths] = [edge_betweenness, stress].map(|measure| measure(&graph, &options).unwrap());
        for (column, &radius) in radii.iter().enumerate() {
            let pairs = Pairs { cutoff: radius.is_finite().then_some(radius), ..pairs.clone() };
            assert_close(&vertices.columns()[column], &oracle.vertex_scores(&Pairs { endpoints, ..pairs.clone() }));
            assert_close(&edges.columns()[column], &oracle.edge_scores(&pairs));
            assert_close(&paths.columns()[column], &oracle.vertex_scores(&Pairs { per_path: true, ..pairs }));
        }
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
    fn the_batch_algorithm_takes_sources_and_samples((graph, pairs) in graphs(90).prop_flat_map(with_pairs), endpoints: bool, samples in 1..70usize) {
        let (graph, pairs) = (graph.without_weights(), Pairs { sources: pairs.sources, endpoints, ..Pairs::default() });
        let lanes = options(&pairs, Tuning::default());
        let batch = lanes.clone().method(Method::Batch);
        assert_close(&scores(&graph, batch.clone()), &Geodesics::new(&graph).vertex_scores(&pairs));
        assert_close(&scores(&graph, batch.samples(samples)), &scores(&graph, lanes.samples(samples)));
    }

    #[test]
    fn percolation_by_every_method(graph in graphs(25)) {
        let (n, oracle) = (graph.vertex_count(), Geodesics::new(&graph));
        let states: Vec<Vec<f64>> = (2..4).map(|step| (0..n).map(|v| (v % step) as f64 / 2.0).collect()).collect();
        let expected: Vec<f64> = states.iter().flat_map(|step| oracle.percolation(step)).collect();
        for method in methods(&graph) {
            assert_close(&percolation(&graph, &states, &Options::new().method(method)).unwrap().columns().concat(), &expected);
        }
    }

    #[test]
    fn every_measure_has_an_algebraic_form(graph in graphs(25)) {
        let measures = [edge_betweenness, stress, edge_stress, closeness, harmonic];
        for measure in measures {
            let [expected, found] = [Method::Lanes, Method::BellmanFord].map(|method| measure(&graph, &Options::new().method(method)).unwrap());
            assert_close(&found.columns().concat(), &expected.columns().concat());
            prop_assert!(measure(&graph, &Options::new().method(Method::DijkstraPair)).is_err());
        }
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
    let inverses = incoming.iter().map(|to| to.iter().map(|distance| 1.0 / distance).sum());
    let expected: [Vec<f64>; 2] = [incoming.iter().map(close).collect(), inverses.collect()];
    let ways = [
        tuning(&[Twins], &[Hierarchy]),
        tuning(&[], &[Twins, Hierarchy]),
        tuning(&[Hierarchy], &[]),
    ];
    for tuning in ways {
        for (measure, expected) in [closeness, harmonic].into_iter().zip(&expected) {
            let found = measure(graph, &Options::new().tuning(tuning.clone())).unwrap();
            assert_close(found.values(), expected);
        }
        // Twins apply only without lengths.
        if graph.edge_count() > 0 && !(graph.is_weighted() && tuning.forced == [Twins]) {
            assert_obeyed(&tuning);
        }
    }
}

#[test]
fn twins_count_only_the_chosen_sources() {
    for direction in DIRECTIONS {
        let (graph, chosen) =
            (tangle(200, direction, 6), Options::new().sources((0..200).step_by(2)));
        let [found, expected] = [tuning(&[Twins], &[]), tuning(&[], &[Twins])].map(|tuning| {
            let scores = harmonic(&graph, &chosen.clone().tuning(tuning.clone())).unwrap();
            assert_obeyed(&tuning);
            scores
        });
        assert_close(found.values(), expected.values());
    }
}
