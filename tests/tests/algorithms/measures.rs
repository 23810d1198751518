//! The centralities of walks, cores and neighbourhoods, against dense models and closed forms.

use std::f64::consts::PI;

use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{self, Spectral, core, participation};
use semigraph_algorithms::distances::{self, Variant, local_efficiency};
use semigraph_algorithms::triangles::weighted_clustering;
use semigraph_algorithms::{Error, Graph, Monitor, Partition, Result, internal};
use semigraph_tests::dense_models;
use semigraph_tests::families::{self, parse};

use super::{any_graph, assert_close, seeded, with_threads};

fn eigenvector(graph: &Graph) -> Result<Spectral> {
    centrality::eigenvector(graph, &Default::default())
}

fn katz(graph: &Graph, alpha: f64) -> Result<Vec<f64>> {
    centrality::katz(graph, alpha, &Default::default()).map(|found| found.scores)
}

fn is_unique(found: &Spectral) -> bool {
    found.warning.as_ref().is_none_or(|warning| !warning.contains("not unique"))
}

#[track_caller]
fn assert_near(actual: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance);
    assert!(
        is_near && actual.len() == expected.len(),
        "  actual {actual:?}\nexpected {expected:?}"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_eigenvector_is_the_limit_of_the_power_method(graph in any_graph(1..30)) {
        let (expected, value) = dense_models::eigenvector(&graph);
        match eigenvector(&graph) {
            Ok(found) if is_unique(&found) || !graph.is_directed() => {
                assert_near(&found.scores, &expected, 1e-6);
                let is_doubtful = found.scores.contains(&0.0) || !is_unique(&found);
                prop_assert_eq!(found.warning.is_some(), is_doubtful);
            }
            Ok(found) => {
                let mut received = vec![0.0; expected.len()];
                for (from, to, weight) in graph.edges() {
                    received[to as usize] += found.scores[from as usize] * weight / value;
                }
                assert_near(&found.scores, &received, 1e-6);
            }
            Err(Error::Undefined { .. }) => prop_assert!(value < 1e-6),
            Err(error) => panic!("{error}"),
        }
    }

    #[test]
    fn katz_sums_the_walks_or_refuses(graph in any_graph(1..30), kind in 0..5usize) {
        let share = [0.0, 0.5, 0.99, 1.01, 1e9][kind];
        let value = dense_models::eigenvector(&graph).1;
        if value < 0.5 {
            assert_near(&katz(&graph, 2.0)?, &dense_models::katz(&graph, 2.0), 1e-9);
        } else if share < 1.0 {
            let alpha = share / value;
            assert_near(&katz(&graph, alpha)?, &dense_models::katz(&graph, alpha), 1e-9);
        } else {
            let error = katz(&graph, share / value).unwrap_err().to_string();
            prop_assert!(error.starts_with("alpha: Katz centrality diverges"), "{error}");
        }
    }

    #[test]
    fn hubs_and_authorities_are_singular_vectors(graph in any_graph(2..30)) {
        prop_assume!(graph.edge_count() > 0);
        let found = centrality::hits(&graph, &Default::default())?;
        if !graph.is_directed() {
            let vector = dense_models::eigenvector(&graph).0;
            let shares = Vec::from_iter(vector.iter().map(|it| it / vector.iter().sum::<f64>()));
            found.iter().for_each(|found| assert_near(&found.scores, &shares, 1e-6));
        } else if is_unique(&found[0]) {
            for (found, expected) in found.iter().zip(dense_models::hits(&graph)) {
                assert_near(&found.scores, &expected, 1e-8);
            }
        }
    }

    #[test]
    fn the_local_measures_follow_their_definitions(graph in any_graph(1..24), groups in 1..5u32) {
        prop_assert_eq!(core(&graph), dense_models::core_numbers(&graph));
        assert_close(&weighted_clustering(&graph)?, &dense_models::weighted_clustering(&graph));
        let groups = Partition::from_labels(graph.vertices().map(|vertex| vertex * vertex % groups));
        let expected = dense_models::participation(&graph, groups.groups());
        assert_near(&participation(&graph, &groups)?, &expected, 1e-12);
        let wang = distances::Options::new().variant(Variant::Wang);
        assert_close(&local_efficiency(&graph, &wang)?, &dense_models::wang_efficiency(&graph));
    }

    #[test]
    fn one_search_gives_closeness_and_harmonic_their_own_bits(graph in any_graph(1..90)) {
        let options = centrality::Options::new().cutoffs([2.0, f64::INFINITY]);
        let alone = [centrality::closeness, centrality::harmonic].map(|it| it(&graph, &options).unwrap());
        prop_assert_eq!(internal::closeness_and_harmonic(&graph, &options)?, alone);
    }
}

/// It is bipartite, has a tiny gap, and needs more vectors than a basis holds.
#[test]
fn a_long_path_has_half_a_sine_wave() {
    for (n, direction) in [(2000, Undirected), (100, Directed)] {
        let path = families::graph(n, direction, (1..n).flat_map(|v| [(v - 1, v), (v, v - 1)]));
        let size = f64::from(n + 1);
        let sine = |v| (2.0 / size).sqrt() * (PI * f64::from(v) / size).sin();
        assert_near(&eigenvector(&path).unwrap().scores, &Vec::from_iter((1..=n).map(sine)), 1e-8);
    }
}

/// Its eigenvalue is the geometric mean of the weights, and all others are as large.
#[test]
fn a_weighted_ring_passes_each_score_on() {
    for seed in 0..8 {
        let ring = families::graph(80, Directed, (0..80).map(|v| (v, (v + 1) % 80)));
        let ring = families::with_lengths(&ring, 2, seed);
        // With weights so far apart it may give up, but must not be wrong.
        let steep = families::reweighted(&ring, |weight| weight.powi(10));
        if let Ok(Spectral { scores, .. }) = eigenvector(&steep) {
            let value = steep.edges().map(|edge| edge.2.powf(1.0 / 80.0)).product::<f64>();
            let squares =
                steep.edges().map(|(u, v, it)| scores[u as usize] * it * scores[v as usize]);
            assert_near(&[squares.sum::<f64>() / value], &[1.0], 1e-6);
        }
        let value = ring.edges().map(|edge| edge.2).product::<f64>().powf(1.0 / 80.0);
        let scores = eigenvector(&ring).unwrap().scores;
        for (from, to, weight) in ring.edges() {
            assert_near(&[scores[to as usize]], &[scores[from as usize] * weight / value], 1e-9);
        }
    }
}

#[test]
fn what_is_undefined_or_doubtful_is_said() {
    let said = |text| match eigenvector(&parse(text)) {
        Ok(found) => found.warning.unwrap_or_default(),
        Err(error) => error.to_string(),
    };
    assert_eq!(said("0-1 1-2"), "");
    assert_eq!(said("0>1 1>0 1>2"), "");
    for (graph, phrase) in [
        ("0>1 1>2", "undefined, since the graph has no cycle"),
        ("0>1:1 1>0:0", "has no cycle"),
        ("0 1", "has no edges"),
        ("0-1 1-2 3-4", "not connected, so eigenvector centrality is 0"),
        ("0>1 1>0 2>0", "not strongly connected"),
        ("0-1 2-3", "not unique, since 2 parts"),
        ("0-1:-1", "weights must be 0 or more"),
    ] {
        assert!(said(graph).contains(phrase), "{graph}: {}", said(graph));
    }
    let limit = katz(&parse("0-1:4"), 0.25).unwrap_err().to_string();
    assert!(limit.contains("must be below 0.25,"), "{limit}");
    let deep = families::path(400, Directed);
    assert!(matches!(katz(&deep, 10.0), Err(Error::Overflow(_))));
    assert!(
        eigenvector(&parse("")).unwrap().scores.is_empty()
            && katz(&parse(""), 0.1).unwrap().is_empty()
    );
}

/// All its eigenvalues lie near the unit circle.
#[test]
fn a_long_ring_with_a_chord_is_given_up_or_cancelled() {
    let ring =
        families::graph(8000, Directed, (0..8000).map(|v| (v, (v + 1) % 8000)).chain([(0, 2)]));
    assert!(matches!(eigenvector(&ring), Err(Error::NotConverged(_))));
    let options = centrality::SpectralOptions::new()
        .monitor(Monitor::new(|_| std::ops::ControlFlow::Break(())));
    assert!(matches!(centrality::eigenvector(&ring, &options), Err(Error::Cancelled)));
}

#[test]
fn scores_depend_on_neither_the_unit_of_the_strengths_nor_the_threads() {
    for direction in [Directed, Undirected] {
        let graph = families::with_lengths(&families::scale_free(20_000, 3, direction, 1), 9, 1);
        let all = |graph: &Graph, unit: f64| {
            let [hub, _] = centrality::hits(graph, &Default::default()).unwrap();
            let walks = [eigenvector(graph).unwrap().scores, katz(graph, 0.004 / unit).unwrap()];
            [&walks[..], &[hub.scores, weighted_clustering(graph).unwrap()]].concat()
        };
        let expected = with_threads(1, || all(&graph, 1.0));
        assert!(with_threads(3, || all(&graph.clone().invert_weights().unwrap(), 1.0)) == expected);
        for unit in [2f64.powi(-900), 2f64.powi(900)] {
            assert!(all(&families::reweighted(&graph, |it| it * unit), unit) == expected);
        }
    }
}
