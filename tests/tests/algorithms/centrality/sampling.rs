//! Estimates against exact scores.

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique;
use semigraph_tests::families::*;

use crate::{DIRECTIONS, tuning, with_threads};

fn drawing(sampler: Technique) -> Options {
    Options::new().normalize(true).tuning(tuning(&[sampler], &[]))
}

fn largest_error(estimate: &Scores, exact: &Scores) -> f64 {
    estimate.values().iter().zip(exact.values()).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn the_stated_accuracy_holds() {
    let (epsilon, delta, trials) = (0.15, 0.1, 20);
    // On a tree and a grid a few sources matter greatly, which is the hard case.
    let graphs = [
        scale_free(600, 1, Undirected, 1),
        scale_free(600, 2, Directed, 2),
        with_lengths(&grid(24), 9, 3),
    ];
    for (graph, measure) in graphs
        .iter()
        .flat_map(|graph| [betweenness, edge_betweenness].map(|measure| (graph, measure)))
    {
        let exact = measure(graph, &Options::new().normalize(true)).unwrap();
        for sampler in [Technique::SourceSamples, Technique::PathSamples] {
            let misses = (0..trials).filter(|&seed| {
                let estimate =
                    measure(graph, &drawing(sampler).accuracy(epsilon, delta).seed(seed)).unwrap();
                assert_eq!(estimate.samples_are_paths(), sampler == Technique::PathSamples);
                assert!(
                    estimate.samples().is_some_and(|samples| samples < graph.vertex_count() / 2)
                );
                largest_error(&estimate, &exact) > epsilon
            });
            assert!(misses.count() as f64 <= delta * trials as f64);
        }
    }
}

/// On a small graph, a bias in the choice among tied paths would be far above ε.
#[test]
fn paths_are_drawn_evenly() {
    for (seed, direction) in (0..8).zip(DIRECTIONS.into_iter().cycle()) {
        let plain =
            if seed < 4 { tangle(14, direction, seed) } else { random(12, 30, direction, seed) };
        let spread = graph(50, direction, plain.edges().map(|(u, v, _)| (3 * u, 3 * v)));
        let whole = with_lengths(&plain, 3, seed);
        for graph in [reweighted(&whole, |length| length * 2f64.sqrt()), whole, plain, spread] {
            for (measure, endpoints) in
                [(betweenness as fn(&_, &_) -> _, seed % 4 < 2), (edge_betweenness, false)]
            {
                let epsilon = if graph.vertex_count() == 50 { 0.001 } else { 0.015 };
                let options = drawing(Technique::PathSamples).endpoints(endpoints);
                let estimate = measure(&graph, &options.clone().accuracy(epsilon, 0.01)).unwrap();
                assert!(estimate.samples_are_paths());
                assert!(largest_error(&estimate, &measure(&graph, &options).unwrap()) < epsilon);
            }
        }
    }
}

#[test]
fn a_pilot_of_sources_spares_most_of_them() {
    let graph = random(20_000, 30_000, Directed, 1);
    let options = drawing(Technique::SourceSamples).targets(0..19_999);
    let estimate = betweenness(&graph, &options.clone().accuracy(0.02, 0.1)).unwrap();
    // The bound by the range alone would take 8,900.
    assert!(estimate.samples().is_some_and(|samples| samples < 4000), "{:?}", estimate.samples());
    assert!(largest_error(&estimate, &betweenness(&graph, &options).unwrap()) < 0.02);
}

#[test]
fn the_cheapest_way_is_chosen_and_threads_change_no_bit() {
    let options = Options::new().accuracy(0.05, 0.1);
    let small_world = scale_free(8000, 3, Undirected, 1);
    let run = |threads| with_threads(threads, || betweenness(&small_world, &options).unwrap());
    assert!(run(1).samples_are_paths() && run(1) == run(3));
    assert!(
        betweenness(&small_world, &options.clone().top(1)).unwrap().samples() <= run(1).samples()
    );
    assert_eq!(betweenness(&path(8000, Undirected), &options).unwrap().samples(), None);
}

#[test]
fn an_accuracy_that_needs_every_source_is_exact() {
    let graph = tangle(50, Directed, 1);
    assert_eq!(
        betweenness(&graph, &Options::new().accuracy(1e-200, 0.1)).unwrap(),
        betweenness(&graph, &Options::new()).unwrap()
    );
}

#[test]
fn estimates_average_to_the_exact_scores() {
    let trials = 400;
    for graph in
        [scale_free(40, 2, Undirected, 4), with_lengths(&random(40, 160, Directed, 5), 5, 6)]
    {
        for measure in [betweenness, edge_betweenness, stress, harmonic, closeness] {
            let exact = measure(&graph, &Options::new()).unwrap();
            let estimates: Vec<_> = (0..trials)
                .map(|seed| measure(&graph, &Options::new().samples(20).seed(seed)).unwrap())
                .collect();
            assert!(estimates[0] != estimates[1] && estimates[0].samples() == Some(20));
            let largest = exact.values().iter().copied().fold(0.0, f64::max);
            for (item, exact) in exact.values().iter().enumerate() {
                let mean = estimates.iter().map(|estimate| estimate.values()[item]).sum::<f64>()
                    / trials as f64;
                assert!((mean - exact).abs() < 0.1 * largest, "{mean} for {exact}");
            }
        }
    }
}
