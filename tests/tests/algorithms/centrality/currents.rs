//! Current flow, against a dense solve in rationals and against closed forms.

use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::SparsifiedFactor;
use semigraph_algorithms::internal::Tuning;
use semigraph_algorithms::{Error, Graph, Merge};
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::circuits::{self, Circuit};
use semigraph_tests::families::*;
use semigraph_tests::largest_difference;

use crate::{assert_close, assert_obeyed, seeded, tuning, with_threads};

fn options() -> Options {
    Options::new().current_flow(true)
}

fn all_three(graph: &Graph, options: &Options) -> [Vec<f64>; 3] {
    [betweenness, edge_betweenness, closeness]
        .map(|it| it(graph, options).unwrap().values().to_vec())
}

/// Lengths that are powers of two, from 1 to 2^`span`. With two `levels`, only those two.
fn spread(graph: &Graph, span: i32, levels: u32, seed: u64) -> Graph {
    let power = |level: f64| 2f64.powi((level as i32 - 1) * span / (levels as i32 - 1));
    reweighted(&with_lengths(graph, levels, seed), power)
}

#[track_caller]
fn assert_solved(graph: &Graph) {
    let Circuit { through, along, resistances } = circuits::solve(graph);
    let [vertices, edges, near] = all_three(graph, &options());
    // The current through a vertex is a difference of those on its edges, so its error is absolute.
    let raised = |scores: &[f64]| Vec::from_iter(scores.iter().map(|score| score + 1.0));
    assert_close(&raised(&vertices), &raised(&through));
    assert!(
        vertices
            .iter()
            .zip(&through)
            .all(|(&found, &exact)| found >= 0.0 && (exact > 0.0 || found == 0.0))
    );
    assert!(largest_difference(&edges, &Vec::from_iter(along.iter().map(|it| it / 2.0))) < 1e-11);
    assert_close(
        &near,
        &Vec::from_iter(resistances.iter().map(|&it| if it > 0.0 { 1.0 / it } else { 0.0 })),
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn blocks_components_and_loops(n in 1..20u32, is_weighted: bool, seed: u64) {
        let graph = tangle(n, Undirected, seed);
        assert_solved(&if is_weighted { reweighted(&with_lengths(&graph, 8, seed), |it| it / 4.0) } else { graph });
    }

    /// 2⁴⁰ is twelve orders of magnitude, and 2⁶⁰ eighteen.
    #[test]
    fn conductances_far_apart(n in 4..11u32, span in 40..=60i32, levels in 2..6u32, seed: u64) {
        assert_solved(&spread(&random(n, 2 * n as usize, Undirected, seed), span, levels, seed));
    }
}

#[test]
fn several_panels_of_the_factor() {
    assert_solved(&random(36, 110, Undirected, 1));
}

#[test]
fn a_ring_that_is_long_enough_for_a_radix_sort() {
    let n = 1500.0;
    let ring = graph(1500, Undirected, (0..1500).map(|v| (v, (v + 1) % 1500)));
    // A pair at distance d sends 1 − d / n along d edges, and the rest along the others.
    let on_edge = (n * n - 1.0) / 6.0;
    let expected = [on_edge - (n - 1.0) / 2.0, on_edge / 2.0, 1.0 / on_edge];
    for (found, expected) in all_three(&ring, &options()).iter().zip(expected) {
        assert!(largest_difference(found, &[expected; 1500]) < 1e-10);
    }
}

#[test]
fn on_a_tree_the_current_takes_the_shortest_path() {
    let tree = with_lengths(&scale_free(200, 1, Undirected, 1), 9, 1);
    for (endpoints, normalize) in [(false, false), (false, true), (true, false), (true, true)] {
        let scaled = Options::new().endpoints(endpoints).normalize(normalize);
        let found = betweenness(&tree, &scaled.clone().current_flow(true)).unwrap();
        assert_close(found.values(), betweenness(&tree, &scaled).unwrap().values());
    }
}

#[test]
fn the_same_bits_on_any_threads_and_instructions() {
    let graph = spread(&clustered_scale_free(530, 2, Undirected, 1), 40, 9, 1);
    for (options, forced) in [
        (options(), &[][..]),
        (options().samples(40), &[]),
        (options().samples(40), &[SparsifiedFactor]),
    ] {
        let expected =
            with_threads(1, || all_three(&graph, &options.clone().tuning(tuning(forced, &[]))));
        for set in InstructionSet::available() {
            let options =
                options.clone().tuning(Tuning { instructions: Some(set), ..tuning(forced, &[]) });
            assert!(with_threads(3, || all_three(&graph, &options)) == expected, "{set:?}");
        }
    }
}

#[test]
fn estimates_are_right_on_average_under_either_factor() {
    let plain = Graph::from_edges(
        90,
        Undirected,
        scale_free(60, 2, Undirected, 1)
            .edges()
            .map(|(u, v, _)| (u, v))
            .chain((60..90).map(|v| (v, v % 7))),
    )
    .unwrap();
    for graph in [spread(&plain, 40, 9, 2), plain] {
        let (exact, seeds) = (all_three(&graph, &options()), 150);
        let mut sums = exact.clone().map(|scores| vec![0.0; scores.len()]);
        for seed in 0..seeds {
            let sampled = options().samples(40).seed(seed);
            let found = all_three(&graph, &sampled);
            for (sums, (which, found)) in sums.iter_mut().zip(found.iter().enumerate()) {
                let terms =
                    found.iter().map(|&score| if which == 2 { score.recip() } else { score });
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term / seeds as f64);
            }
            if seed < 5 {
                let sparsified = tuning(&[SparsifiedFactor], &[]);
                let other = all_three(&graph, &sampled.tuning(sparsified.clone()));
                assert_obeyed(&sparsified);
                let error = |(a, b): (&f64, &f64)| (a - b).abs() / (a + 1.0);
                assert!(
                    found[..2].concat().iter().zip(&other.concat()).map(error).all(|it| it < 1e-3)
                );
                assert!(largest_difference(&found[2], &other[2]) < 1e-5);
            }
        }
        sums[2].iter_mut().for_each(|sum| *sum = sum.recip());
        for (mean, exact) in sums.iter().zip(&exact) {
            let error: f64 = mean.iter().zip(exact).map(|(a, b)| (a - b).abs()).sum();
            assert!(error < 0.04 * exact.iter().sum::<f64>(), "{error}");
        }
    }
}

#[test]
fn a_factor_that_does_not_fit_is_refused_and_samples_need_none() {
    let (graph, small) = (random(9000, 45_000, Undirected, 1), options().memory(4 << 20));
    for measure in [betweenness, closeness] {
        let Err(Error::FactorTooLarge { needed, room }) = measure(&graph, &small) else {
            panic!("it ran")
        };
        assert!(needed > room && room == 4 << 20);
    }
    let chosen = Tuning::default();
    let estimate = betweenness(&graph, &small.samples(8).tuning(chosen.clone())).unwrap();
    assert_eq!((estimate.samples(), chosen.count(SparsifiedFactor)), (Some(8), 1));
    assert_eq!(betweenness(&grid(4), &options().samples(16)).unwrap().samples(), None);
}

#[test]
fn what_cannot_be_computed_or_does_not_apply_is_refused() {
    let square = |length| {
        let edges = [(4, 1, 1.0), (1, 2, length), (2, 3, 1.0), (3, 4, length), (0, 4, 1.0)];
        Graph::from_weighted_edges(5, Undirected, edges, Merge::Min).unwrap()
    };
    let refusal = |graph: &Graph, options| betweenness(graph, &options).unwrap_err();
    for length in [1e-30, 1e-320] {
        let error = refusal(&square(length), options());
        assert!(matches!(
            error,
            Error::IllConditioned { from: 1, to: 2 } | Error::IllConditioned { from: 3, to: 4 }
        ));
    }
    assert!(matches!(closeness(&square(1e-300), &options()), Err(Error::IllConditioned { .. })));
    assert!(matches!(refusal(&square(0.0), options()), Error::InvalidLength { .. }));
    assert_eq!(
        all_three(&square(0.0), &options().min_length(1.0)),
        all_three(&square(1.0), &options())
    );
    assert!(matches!(refusal(&path(3, Directed), options()), Error::Undefined { .. }));
    for (name, options) in [
        ("cutoff", options().cutoffs([2.0])),
        ("sources", options().sources([0])),
        ("tolerance", options().tolerance(0.1)),
        ("method", options().method(Method::BellmanFord)),
        ("epsilon", options().accuracy(0.1, 0.1)),
    ] {
        assert_eq!(
            refusal(&square(1.0), options).to_string(),
            format!("{name}: does not apply to current flow")
        );
    }
    assert!(
        harmonic(&square(1.0), &options()).is_err() && stress(&square(1.0), &options()).is_err()
    );
    assert_eq!(all_three(&graph(0, Undirected, []), &options()), [[0.0; 0]; 3]);
}
