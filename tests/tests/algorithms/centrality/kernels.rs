//! Every kernel that a plan could choose gives the right scores, and the same bits.

use std::f64::consts::PI;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::*;
use semigraph_algorithms::internal::Tuning;
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::*;

use crate::{assert_close, assert_obeyed, tuning, with_threads};

/// Layers joined in full, so that path counts grow by `width` a layer.
pub(super) fn layers(width: u32, depth: u32) -> Graph {
    let arcs = (0..width * (depth - 1))
        .flat_map(|v| (0..width).map(move |next| (v, v - v % width + width + next)));
    graph(width * depth, Directed, arcs)
}

/// Vertex flows, edge flows and columns: every way out of the backward sweep.
fn outputs(graph: &Graph, options: &Options) -> [Scores; 3] {
    let states: Vec<Vec<f64>> = (2..5)
        .map(|step| (0..graph.vertex_count()).map(|v| f64::from(v % 97 == step) / 3.0).collect())
        .collect();
    [
        betweenness(graph, options),
        edge_betweenness(graph, options),
        percolation(graph, &states, options),
    ]
    .map(Result::unwrap)
}

fn on_every_instruction_set(graph: &Graph, tuning: Tuning) -> [Scores; 3] {
    let run = |set| {
        let tuning = Tuning { instructions: Some(set), uses: Default::default(), ..tuning.clone() };
        let outputs = outputs(graph, &Options::new().tuning(tuning.clone()));
        assert_obeyed(&tuning);
        outputs
    };
    let portable = run(InstructionSet::Portable);
    for set in InstructionSet::available().skip(1) {
        assert!(run(set) == portable, "{set:?} with {tuning:?}");
    }
    portable
}

#[test]
fn instruction_sets_widths_and_searches() {
    let scale_free = scale_free(100, 3, Undirected, 1);
    let huge_lengths = reweighted(&with_lengths(&scale_free, 3, 2), |length| length * 1e10);
    for graph in [
        with_lengths(&grid(9), 3, 1),
        huge_lengths,
        scale_free,
        random(100, 300, Directed, 2),
        layers(3, 30),
    ] {
        let oracle = Geodesics::new(&graph);
        let expected =
            [oracle.vertex_scores(&Pairs::default()), oracle.edge_scores(&Pairs::default())];
        let searches = if graph.is_weighted() {
            vec![
                tuning(&[], &[Hierarchy]),
                tuning(&[], &[Hierarchy, ShortLengths, ShortCounts]),
                tuning(&[], &[Hierarchy, WholeLengths, ShortCounts, SingleCounts]),
            ]
        } else {
            vec![
                tuning(&[], &[Twins, Hierarchy, DistanceOrder]),
                tuning(&[DistanceOrder], &[Twins, Hierarchy]),
            ]
        };
        for (lanes, search) in
            [16, 32, 64].into_iter().flat_map(|it| searches.iter().map(move |search| (it, search)))
        {
            let tuning = Tuning { lanes: Some(lanes), ..search.clone() };
            let [vertices, edges, _] = on_every_instruction_set(&graph, tuning);
            assert_close(vertices.values(), &expected[0]);
            assert_close(edges.values(), &expected[1]);
        }
    }
}

#[test]
fn bit_lanes_on_every_instruction_set() {
    for graph in [scale_free(700, 3, Undirected, 1), random(700, 1700, Directed, 2)] {
        // Lengths of 1 take the search by distance, which shares nothing with the bit lanes.
        let expected = harmonic(&reweighted(&graph, |_| 1.0), &Options::new()).unwrap();
        for set in InstructionSet::available() {
            let tuning = Tuning { instructions: Some(set), ..Tuning::default() };
            let found = harmonic(&graph, &Options::new().tuning(tuning)).unwrap();
            assert_close(found.values(), expected.values());
        }
    }
}

#[test]
fn landmarks_delays_and_symmetry_change_no_score() {
    for graph in [scale_free(1100, 2, Undirected, 7), random(700, 1800, Directed, 8), grid(18)] {
        let plain = tuning(&[DistanceOrder], &[Neighbors, Symmetry, Twins, Hierarchy, Trimming]);
        let mut levels =
            Tuning { lanes: Some(16), ..tuning(&[Landmarks], &[Hierarchy, DistanceOrder]) };
        levels
            .forced
            .extend([Trimming].into_iter().chain((!graph.is_directed()).then_some(Symmetry)));
        let n = graph.vertex_count() as u32;
        let people = || (0..n).map(|v| f64::from(v % 4));
        for options in [
            Options::new(),
            Options::new().source_weights(people()).target_weights(people()),
            Options::new().targets(0..n / 8),
        ] {
            for measure in [betweenness, edge_betweenness, stress] {
                let [expected, found] = [&plain, &levels].map(|tuning| {
                    measure(&graph, &options.clone().tuning(tuning.clone())).unwrap()
                });
                assert_close(found.values(), expected.values());
            }
        }
        [&plain, &levels].into_iter().for_each(assert_obeyed);
    }
}

#[test]
fn wide_counts_with_twins() {
    // 8³⁵⁰ paths in one block. A vertex takes an eighth of each pair around its layer.
    let [vertices, edges, _] =
        on_every_instruction_set(&layers(8, 350), tuning(&[Twins, WideCounts], &[]));
    let expected = (0..8 * 350).map(|v| f64::from(8 * (v / 8) * (349 - v / 8)));
    assert_close(vertices.values(), &expected.collect::<Vec<_>>());
    let expected = (0..64 * 349).map(|edge| f64::from((edge / 64 + 1) * (349 - edge / 64)));
    assert_close(edges.values(), &expected.collect::<Vec<_>>());
}

#[test]
fn threads_and_split_levels_change_no_bit() {
    for graph in [
        scale_free(1500, 6, Undirected, 3),
        random(1500, 12_000, Directed, 4),
        with_lengths(&grid(20), 9, 5),
    ] {
        let run = |threads, options: Options| {
            with_threads(threads, || {
                (outputs(&graph, &options), harmonic(&graph, &options).unwrap())
            })
        };
        let expected = run(1, Options::new());
        assert!(run(3, Options::new()) == expected);
        assert!(run(5, Options::new().memory(1)) == expected);
    }
}

#[test]
fn split_levels_on_every_instruction_set() {
    let graph = scale_free(700, 12, Undirected, 6);
    for lanes in [16, 32, 64] {
        let [split, whole] = [tuning(&[SplitLevels], &[]), tuning(&[], &[SplitLevels])]
            .map(|tuning| Tuning { lanes: Some(lanes), ..tuning });
        let split = with_threads(2, || on_every_instruction_set(&graph, split));
        assert!(split == outputs(&graph, &Options::new().tuning(whole)));
    }
}

/// Streets with dead ends, one-way streets, ties, and several batches to a block.
#[test]
fn hierarchies_and_slices_agree_with_the_search_on_every_instruction_set() {
    let (two_way, one_way) = (geometric(420, 7.0, Undirected, 1), geometric(420, 9.0, Directed, 2));
    let computed = reweighted(&with_lengths(&grid(15), 3, 3), |length| length * PI);
    for graph in
        [with_lengths(&two_way, 9, 1), with_lengths(&one_way, 4, 2), two_way, one_way, computed]
    {
        let run = |tuning: &Tuning| {
            let tuning = Tuning { uses: Default::default(), ..tuning.clone() };
            let options = Options::new().tuning(tuning.clone());
            let scores =
                [betweenness, edge_betweenness, closeness].map(|it| it(&graph, &options).unwrap());
            tuning.forced.iter().take(1).for_each(|&it| assert!(tuning.count(it) > 0, "{it:?}"));
            scores
        };
        let expected = run(&tuning(&[], &[Hierarchy, Slices]));
        // Only a search by levels is solved in slices.
        let widths = [&[][..], &[ShortCounts], &[ShortCounts, SingleCounts]];
        let sliced = widths
            .into_iter()
            .filter(|_| !graph.is_weighted())
            .map(|narrower| tuning(&[Slices], &[&[Hierarchy, DistanceOrder], narrower].concat()));
        for mut tuning in [tuning(&[Hierarchy], &[Slices])].into_iter().chain(sliced) {
            let found = run(&tuning);
            found.iter().zip(&expected).for_each(|(a, b)| assert_close(a.values(), b.values()));
            for (threads, set) in (1..).zip(InstructionSet::available()) {
                tuning.instructions = Some(set);
                assert!(with_threads(threads, || run(&tuning)) == found, "{tuning:?}");
                tuning.forced.push(SplitLevels);
            }
        }
    }
}

/// The way round a ring of 1,100 diamonds has 2¹¹⁰⁰ paths, and the layers 8³⁵⁰.
#[test]
fn counts_beyond_f64_fall_back_on_the_wide_solver() {
    let diamond =
        |v: u32| [(v, v + 1), (v, v + 2), (v + 1, (v + 3) % 3300), (v + 2, (v + 3) % 3300)];
    let ring = graph(3300, Directed, (0..3300).step_by(3).flat_map(diamond));
    for graph in [ring, layers(8, 350)] {
        let ways = [
            tuning(&[], &[Hierarchy, Slices, DistanceOrder]),
            tuning(&[Hierarchy, Slices], &[DistanceOrder]),
        ];
        let [expected, found] = ways.map(|tuning| {
            let scores = betweenness(&graph, &Options::new().sources(0..40).tuning(tuning.clone()));
            assert!(tuning.count(WideCounts) > 0 && tuning.count(Hierarchy) == 0);
            scores.unwrap()
        });
        assert_close(found.values(), expected.values());
    }
}
