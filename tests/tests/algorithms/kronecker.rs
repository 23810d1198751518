use semigraph_algorithms::Direction::{self, Directed, Undirected};
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::{Options, betweenness};
use semigraph_algorithms::generate::Generator;
use semigraph_algorithms::kronecker::*;
use semigraph_tests::families;

use crate::{assert_close, with_threads};

fn draw(initiator: &Initiator, power: u32, direction: Direction) -> Graph {
    Generator::kronecker(initiator, power, direction, 1).unwrap().shuffled(1).graph().unwrap()
}

fn spread(distribution: impl IntoIterator<Item = (f64, u64)>) -> Vec<f64> {
    sorted(
        distribution
            .into_iter()
            .flat_map(|(value, count)| std::iter::repeat_n(value, count as usize)),
    )
}

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn bipartite_powers_follow_their_closed_forms() {
    for (n, m, k) in [(4, 1, 4), (3, 2, 3), (2, 2, 3), (2, 3, 1)] {
        let theory = BipartitePower::new(n, m, k).unwrap();
        let power = |loops| {
            Generator::kronecker(&theory.initiator(loops).unwrap(), k, Undirected, 0)
                .unwrap()
                .graph()
                .unwrap()
        };
        let (graph, vertices) = (power(false), 0..(n + m).pow(k));
        for (graph, degrees) in
            [(&graph, theory.degrees()), (&power(true), theory.degrees_with_loops())]
        {
            let expected =
                spread(degrees.into_iter().map(|(degree, count)| (degree as f64, count)));
            assert_eq!(sorted(vertices.clone().map(|v| graph.neighbors(v).len() as f64)), expected);
        }
        let scores = betweenness(&graph, &Options::new()).unwrap();
        assert_close(&sorted(scores.values().iter().copied()), &spread(theory.betweenness()));

        // The traces of A² and A⁴ together fix both the size and the number of the eigenvalues.
        let common = |u, v| {
            graph
                .neighbors(u)
                .iter()
                .filter(|w| graph.neighbors(v).binary_search(w).is_ok())
                .count() as f64
        };
        let fourth: f64 = vertices
            .clone()
            .flat_map(|u| vertices.clone().map(move |v| common(u, v).powi(2)))
            .sum();
        let trace = |power| {
            theory
                .eigenvalues()
                .iter()
                .map(|(value, count)| value.powi(power) * *count as f64)
                .sum()
        };
        assert_close(&[2.0 * graph.edge_count() as f64, fourth], &[trace(2), trace(4)]);

        let order = theory.permutation();
        let parts: Vec<_> = order.chunk_by(|&u, &v| theory.part(u).0 == theory.part(v).0).collect();
        assert_eq!(parts.len(), 1 << (k - 1));
        for part in parts {
            let (first, second) = part.split_at(part.partition_point(|&v| !theory.part(v).1));
            assert!(first.iter().all(|&v| graph.neighbors(v) == second));
            assert_eq!(
                [part, first].map(|set| iso_parametric_ratio(&graph, set).unwrap()),
                [0.0, f64::INFINITY]
            );
        }
    }
}

#[test]
fn a_fit_recovers_the_initiator() {
    for (text, direction) in [
        ("0.9 0.6; 0.6 0.2", Undirected),
        ("0.8 0.7; 0.5 0.3", Directed),
        ("0.95 0.3; 0.3 0.8", Undirected),
    ] {
        let truth: Initiator = text.parse().unwrap();
        let fit = fit(&draw(&truth, 11, direction), &FitOptions::new()).unwrap();
        let entries =
            |initiator: &Initiator| initiator.rows().flatten().copied().collect::<Vec<_>>();
        let (found, truth) = (entries(&fit.initiator), entries(&truth));
        let near = |order: [usize; 4]| {
            order.iter().zip(&truth).all(|(&index, truth)| (found[index] - truth).abs() < 0.05)
        };
        assert!(near([0, 1, 2, 3]) || near([3, 2, 1, 0]), "{:.3} for {text}", fit.initiator);
    }
}

#[test]
fn bic_finds_the_size() {
    let graph = draw(&"0.95 0.6 0.3; 0.6 0.7 0.2; 0.3 0.2 0.4".parse().unwrap(), 6, Undirected);
    let fit =
        choose_size(&graph, 2..=4, &FitOptions::new().iterations(30).samples(20_000)).unwrap();
    assert_eq!((fit.initiator.size(), fit.power), (3, 6));
    assert_close(&[fit.bic], &[4.5 * (729f64 * 729.0).ln() - fit.log_likelihood]);
}

#[test]
fn a_frozen_fit_scores_its_start_and_threads_change_nothing() {
    let truth: Initiator = "0.9 0.6; 0.6 0.2".parse().unwrap();
    let (graph, options) =
        (draw(&truth, 9, Undirected), FitOptions::new().iterations(10).samples(10_000));
    let score = |start: &Initiator| {
        fit(&graph, &options.clone().start(start.clone()).frozen(true)).unwrap()
    };
    assert_eq!(score(&truth).initiator, truth);
    assert!(
        score(&truth).log_likelihood > score(&"0.6 0.55; 0.55 0.6".parse().unwrap()).log_likelihood
    );
    assert_eq!(
        with_threads(1, || fit(&graph, &options).unwrap()),
        with_threads(3, || fit(&graph, &options).unwrap())
    );
}

#[test]
fn odd_graphs_fit_or_are_refused() {
    let options = FitOptions::new().iterations(5).samples(100);
    for text in ["0-0", "0-1", "0>1 1>0 0>0 1>1", "0-1 9"] {
        assert!(
            fit(&families::parse(text), &options.clone().size(3))
                .unwrap()
                .log_likelihood
                .is_finite()
        );
    }
    assert!(
        fit(&families::parse("3"), &options).is_err()
            && fit(&families::parse("0-1"), &options.size(1)).is_err()
    );
}

#[test]
fn a_graph_unlike_the_model_is_fitted_as_in_the_book() {
    let hubs = Graph::from_edges(256, Undirected, (2..256).map(|leaf| (leaf % 2, leaf))).unwrap();
    let options = FitOptions::new().iterations(2).samples(1000);
    assert!(!fit(&hubs, &options).unwrap().edges_once);
    assert!(fit(&hubs, &options.edges_once(true)).unwrap().edges_once);
}

#[test]
fn a_huge_bipartite_graph_has_degrees_but_no_initiator() {
    let theory = BipartitePower::new(1 << 20, 1, 1).unwrap();
    assert_eq!(theory.degrees(), [(1, 1 << 20), (1 << 20, 1)]);
    assert!(theory.initiator(false).is_err());
}
