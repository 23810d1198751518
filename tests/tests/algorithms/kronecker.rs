use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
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

/// An entry of a power, as the product of an entry of the initiator for each digit.
fn entry(rows: &[&[f64]], power: u32, u: u32, v: u32) -> f64 {
    let digit = |vertex: u32, place: u32| vertex as usize / rows.len().pow(place) % rows.len();
    (0..power).map(|place| rows[digit(u, place)][digit(v, place)]).product()
}

#[test]
fn powers_with_loops_follow_their_closed_forms() {
    for (n, m, k) in [(4, 1, 3), (3, 2, 3), (2, 2, 2), (1, 1, 4), (2, 3, 1)] {
        let theory = BipartitePower::new(n, m, k).unwrap();
        let (initiator, size) = (theory.initiator(true).unwrap(), n + m);
        let (rows, vertices): (Vec<_>, _) = (initiator.rows().collect(), 0..size.pow(k));
        let row = |u| vertices.clone().map(|v| entry(&rows, k, u, v)).collect();
        let matrix: Vec<Vec<f64>> = vertices.clone().map(row).collect();
        let digits = |vertex: u32| (0..k).map(move |place| vertex / size.pow(place) % size);

        // An arc is in a term with a factor I for each digit that its ends share.
        for order in 0..=k + 1 {
            let counts = |&(u, v): &(u32, u32)| {
                let shared = digits(u).zip(digits(v)).filter(|(a, b)| a == b).count();
                matrix[u as usize][v as usize] == 1.0 && shared < order as usize
            };
            let degree = |u| vertices.clone().map(|v| (u, v)).filter(counts).count() as f64;
            let expected = theory.degrees_to_order(order).into_iter();
            let expected = spread(expected.map(|(degree, count)| (degree as f64, count)));
            assert_eq!(sorted(vertices.clone().map(degree)), expected);
        }

        // Twice as many traces as there are distinct eigenvalues fix those and their multiplicities.
        let eigenvalues = theory.eigenvalues_with_loops();
        assert!(eigenvalues.is_sorted_by(|a, b| a.0 > b.0));
        let mut traces = vec![0.0; 2 * eigenvalues.len()];
        for start in 0..matrix.len() {
            let mut walks: Vec<f64> = (0..matrix.len()).map(|at| f64::from(at == start)).collect();
            for trace in &mut traces {
                *trace += walks[start];
                let step = |row: &Vec<f64>| row.iter().zip(&walks).map(|(a, b)| a * b).sum();
                walks = matrix.iter().map(step).collect();
            }
        }
        let moment = |power: usize| {
            eigenvalues.iter().map(|&(value, count)| value.powi(power as i32) * count as f64).sum()
        };
        assert_close(&Vec::from_iter((0..traces.len()).map(moment)), &traces);

        let graph = Generator::kronecker(&initiator, k, Undirected, 0).unwrap().graph().unwrap();
        let ratios = theory.iso_parametric_ratios_with_loops();
        for side in theory.permutation().chunk_by(|&u, &v| theory.part(u) == theory.part(v)) {
            let part = vertices.clone().filter(|&v| theory.part(v).0 == theory.part(side[0]).0);
            let found = [side, &Vec::from_iter(part)].map(|set| iso_parametric_ratio(&graph, set));
            let r = digits(side[0]).filter(|&digit| digit < n).count();
            assert_close(&found.map(Result::unwrap), &<[f64; 2]>::from(ratios[r]));
        }
    }
}

#[test]
fn stars_with_loops_have_the_figures_of_the_book() {
    // Figures 10.9 and 10.10 are for n = 4, m = 1 and k = 5.
    let theory = BipartitePower::new(4, 1, 5).unwrap();
    for (r, (degree, _)) in (0..).zip(theory.degrees_to_order(2)) {
        assert_eq!(degree as f64, 4f64.powi(r) * (1.0 + f64::from(5 - r) + f64::from(r) / 4.0));
    }
    assert_eq!(theory.eigenvalues_with_loops()[..2], [(243.0, 1), (81.0, 15)]);
    let ratios = theory.iso_parametric_ratios_with_loops();
    assert_close(&[ratios[5].0, ratios[0].1], &[62.0, 2.0 * (3125.0 + 32768.0) / 3073.0 - 2.0]);
}

#[test]
fn expected_degrees_are_a_poisson_distribution_for_each_row() {
    let initiator: Initiator = "0.9 0.5 0 0; 0.2 0.1 0.4 0; 0.5 0.9 0 0; 0 0 0 0".parse().unwrap();
    let rows: Vec<_> = initiator.rows().collect();
    let found = expected_degrees(&initiator, 3, None).unwrap();
    let mut expected = [0.0; 20];
    for u in 0..64 {
        let mean: f64 = (0..64).map(|v| entry(&rows, 3, u, v)).sum();
        for (degree, count) in (0..).zip(&mut expected) {
            *count +=
                mean.powi(degree) * (-mean).exp() / (1..=degree).map(f64::from).product::<f64>();
        }
    }
    assert_close(&found[..20], &expected);

    let zeros = "0 0; 0 0".parse().unwrap();
    assert_eq!(expected_degrees(&zeros, 3, None).unwrap(), [8.0]);
    assert!(expected_degrees(&zeros, 3, Some(1.0)).is_err());
    for (power, arcs) in [(99, 1.0), (3, -1.0), (3, f64::NAN), (3, 1e30)] {
        assert!(expected_degrees(&initiator, power, Some(arcs)).is_err());
    }
}

/// Compares the numbers of vertices whose degrees have each number of binary digits.
#[track_caller]
fn assert_degrees_are_likely(degrees: &[usize], expected: &[f64]) {
    let octave = |degree: usize| (usize::BITS - degree.leading_zeros()) as usize;
    let (mut counts, mut means) = ([0.0; 32], [0.0; 32]);
    degrees.iter().for_each(|&degree| counts[octave(degree)] += 1.0);
    expected.iter().enumerate().for_each(|(degree, mean)| means[octave(degree)] += mean);
    for (count, mean) in counts.into_iter().zip(means) {
        assert!((count - mean).abs() <= 4.5 * f64::sqrt(mean), "{counts:?} for {means:?}");
    }
    assert!((expected.iter().sum::<f64>() / degrees.len() as f64 - 1.0).abs() < 1e-9);
}

#[test]
fn drawn_graphs_have_the_expected_degrees() {
    // Figure 10.11: instances of the sixth power of B(4, 1). Half of its arcs leave the centre.
    let star = BipartitePower::new(4, 1, 6).unwrap().initiator(false).unwrap();
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    for arcs in [125_000, 1_000_000] {
        let mut degrees = vec![0; 15_625];
        for _ in 0..arcs {
            degrees[(0..6).fold(0, |high, _| 5 * high + rng.random_range(0..8usize).min(4))] += 1;
        }
        assert_degrees_are_likely(
            &degrees,
            &expected_degrees(&star, 6, Some(arcs.into())).unwrap(),
        );
    }
    let initiator = "0.8 0.7; 0.5 0.3".parse().unwrap();
    let graph = draw(&initiator, 14, Directed);
    let degrees: Vec<_> = graph.vertices().map(|vertex| graph.neighbors(vertex).len()).collect();
    assert_degrees_are_likely(&degrees, &expected_degrees(&initiator, 14, None).unwrap());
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
