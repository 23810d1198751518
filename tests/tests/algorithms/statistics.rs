use std::f64::consts::TAU;

use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};

use semigraph_algorithms::generate::Generator;
use semigraph_algorithms::kronecker::BipartitePower;
use semigraph_algorithms::statistics::*;
use semigraph_tests::brute_force::Geodesics;
use semigraph_tests::families::*;
use semigraph_tests::largest_difference;

use crate::{any_graph, assert_close, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_hop_plot_counts_pairs(graph in any_graph(0..50)) {
        let (n, graph) = (graph.vertex_count(), graph.without_weights());
        let (oracle, facts) = (Geodesics::new(&graph), statistics(&graph, &Options::new()).unwrap());
        let distances: Vec<f64> = (0..n * n).filter_map(|pair| oracle.distance(pair / n, pair % n)).filter(|&hops| hops > 0.0).collect();
        let within = (0..=distances.iter().copied().fold(0.0, f64::max) as u32).map(|hops| distances.iter().filter(|&&d| d <= hops.into()).count() as f64);
        assert_eq!((facts.hop_plot, facts.hop_samples), (within.collect(), None));
        for distribution in [&facts.degrees, &facts.triangle_participation] {
            assert_eq!(distribution.iter().map(|entry| entry.1).sum::<u64>(), n as u64);
        }
        assert_eq!(facts.degrees.iter().map(|(degree, count)| degree * count).sum::<u64>(), 2 * (graph.edge_count() - graph.loop_count()) as u64);
    }
}

#[test]
fn samples_see_all_of_a_torus_and_say_so() {
    let [exact, sampled] =
        [400, 7].map(|samples| statistics(&torus(20), &Options::new().samples(samples)).unwrap());
    assert_close(&sampled.hop_plot, &exact.hop_plot);
    assert_eq!((exact.hop_samples, sampled.hop_samples, exact.power_law), (None, Some(7), None));
    // Of the 12 pairs of a path of four, 10 are within two hops and 90% is 10.8.
    assert_close(
        &[statistics(&path(4, Undirected), &Options::new()).unwrap().effective_diameter],
        &[2.4],
    );
}

#[test]
fn preferential_attachment_has_an_exponent_near_three() {
    let law = statistics(&scale_free(30_000, 3, Undirected, 1), &Options::new().samples(1))
        .unwrap()
        .power_law
        .unwrap();
    assert!((law.exponent - 3.0).abs() < 0.25, "{law:?}");
}

#[test]
fn singular_values_follow_closed_forms_with_their_multiplicities() {
    let leading = |graph, count| spectrum(graph, count, &SpectrumOptions::new()).unwrap();
    let theory = BipartitePower::new(3, 2, 3).unwrap();
    let (power, ring) = (
        Generator::kronecker(&theory.initiator(false).unwrap(), 3, Undirected, 0)
            .unwrap()
            .graph()
            .unwrap(),
        torus(15),
    );
    let found = leading(&power, 10).singular_values;
    assert!(largest_difference(&found[..8], &[theory.eigenvalues()[0].0; 8]) < 1e-5);
    assert!(found[8].abs() < 1e-5 && found[9].abs() < 1e-5);

    let mut expected: Vec<f64> = (0..225)
        .map(|mode| {
            [mode / 15, mode % 15]
                .iter()
                .map(|&k| 2.0 * (TAU * f64::from(k) / 15.0).cos())
                .sum::<f64>()
                .abs()
        })
        .collect();
    expected.sort_by(|a, b| b.total_cmp(a));
    let found = leading(&ring, 9);
    assert!(found.converged && largest_difference(&found.singular_values, &expected[..9]) < 1e-5);
    assert!(largest_difference(&found.network_values, &[1.0 / 15.0; 225]) < 1e-4);

    let fan = graph(50, Directed, (1..50).map(|leaf| (0, leaf)));
    assert!(
        largest_difference(
            &[leading(&fan, 1).singular_values[0], leading(&fan, 1).network_values[0]],
            &[7.0, 1.0]
        ) < 1e-6
    );
}

#[test]
fn powers_densify_as_their_initiator_says() {
    // Theorem 9.10: log M / log N, here for 7 arcs on 3 vertices.
    let size = |power| {
        let initiator = "1 1 0; 1 1 1; 0 1 1".parse().unwrap();
        let graph = Generator::kronecker(&initiator, power, Directed, 0).unwrap().graph().unwrap();
        (graph.vertex_count(), graph.edge_count())
    };
    assert_close(&[densification_exponent(&[4, 1, 2, 5].map(size)).unwrap()], &[7f64.log(3.0)]);
    // The line through (0, 0), (1, 3) and (3, 4) by least squares has the slope 17/14.
    assert_close(&[densification_exponent(&[(1, 1), (2, 8), (8, 16)]).unwrap()], &[17.0 / 14.0]);
    for sizes in [&[][..], &[(5, 9)], &[(5, 9), (5, 12)], &[(5, 9), (8, 0)]] {
        assert!(densification_exponent(sizes).is_err());
    }
}
