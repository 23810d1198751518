//! Each way of doing less gives the scores of brute force, and so does doing without it.

use std::f64::consts::PI;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::{self, *};
use semigraph_algorithms::internal::Tuning;
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::*;

use super::properties::options;
use super::scores;
use crate::{DIRECTIONS, assert_close, tuning, with_threads};

type Measure<'a> = &'a (dyn Fn(&Graph, &Options) -> Scores + Sync);

/// Checks vertices and edges, for all pairs and for some, with a technique forced and forbidden.
fn check(technique: Technique, graphs: impl IntoIterator<Item = Graph>, beside: &[Technique]) {
    // Few lanes, so that most vertices are no source of their batch.
    let narrow = |tuning| Tuning { lanes: Some(5), ..tuning };
    let on = narrow(tuning(&[&[technique], beside].concat(), &[Hierarchy]));
    let off = narrow(tuning(beside, &[technique, Hierarchy]));
    for graph in graphs {
        let (oracle, n) = (Geodesics::new(&graph), graph.vertex_count() as u32);
        let people = |kinds| Some((0..n).map(|v| f64::from(v % kinds)).collect());
        for pairs in [
            Pairs::default(),
            Pairs { source_weights: people(3), target_weights: people(4), ..Pairs::default() },
            Pairs { cutoff: Some(4.0), ..Pairs::default() },
            Pairs { decay: Some(0.3), ..Pairs::default() },
        ] {
            let (vertices, edges) = (oracle.vertex_scores(&pairs), oracle.edge_scores(&pairs));
            for options in [&on, &off].map(|tuning| options(&pairs, tuning.clone())) {
                assert_close(betweenness(&graph, &options).unwrap().values(), &vertices);
                assert_close(edge_betweenness(&graph, &options).unwrap().values(), &edges);
            }
        }
    }
    assert!(on.count(technique) > 0 && off.count(technique) == 0, "{technique:?}");
}

fn tangles() -> impl Iterator<Item = Graph> {
    (0..4).flat_map(|seed| DIRECTIONS.map(|direction| tangle(36, direction, seed)))
}

fn weighted_tangles() -> impl Iterator<Item = Graph> {
    tangles().map(|graph| with_lengths(&graph, 5, 1))
}

#[test]
fn pruning_by_landmarks_and_by_triangles() {
    check(Pruning, weighted_tangles(), &[]);
    check(Triangles, weighted_tangles(), &[Pruning]);
}

#[test]
fn transposition() {
    check(Transposition, tangles().chain(weighted_tangles()).filter(Graph::is_directed), &[]);
}

#[test]
fn stages() {
    let citing = citations(60, 1);
    let graphs = [with_lengths(&citing, 3, 1), citing].into_iter().chain(tangles());
    check(Stages, graphs.filter(Graph::is_directed), &[DistanceOrder]);
}

#[test]
fn sinks() {
    let graphs = (0..4).map(|seed| random(40, 60, Directed, seed)).chain(tangles());
    check(Sinks, graphs.filter(Graph::is_directed), &[Landmarks]);
}

#[test]
fn sinks_serve_each_measure_and_width_of_counts_with_the_same_bits() {
    let graph = random(700, 1400, Directed, 1);
    let states: [Vec<f64>; 2] =
        [0, 1].map(|step| (0..700).map(|v| f64::from(v % (3 + step)) / 4.0).collect());
    let measures: [Measure<'_>; 4] = [
        &|graph, options| betweenness(graph, &options.clone().endpoints(true)).unwrap(),
        &|graph, options| edge_betweenness(graph, options).unwrap(),
        &|graph, options| percolation(graph, &states, options).unwrap(),
        &|graph, options| betweenness(graph, &options.clone().samples(200)).unwrap(),
    ];
    for measure in measures {
        let run = |tuning: &Tuning| measure(&graph, &Options::new().tuning(tuning.clone()));
        let forced = tuning(&[Sinks], &[Hierarchy, DistanceOrder]);
        let (found, expected) = (run(&forced), run(&tuning(&[], &[Sinks])));
        assert!(forced.count(Sinks) > 0);
        assert_close(&found.columns().concat(), &expected.columns().concat());
        for (threads, set) in (1..).zip(InstructionSet::available()) {
            let mut tuning = Tuning { instructions: Some(set), ..forced.clone() };
            tuning.forbidden.extend([ShortCounts, SingleCounts].into_iter().take(threads));
            assert!(with_threads(threads, || run(&tuning)) == found, "{set:?}");
        }
    }
}

#[test]
fn trees() {
    check(Trees, tangles().chain(weighted_tangles()), &[]);
}

#[test]
fn short_lengths_and_counts() {
    check(ShortLengths, weighted_tangles(), &[]);
    check(ShortCounts, tangles(), &[]);
}

/// The DAGs here take many windows, whose coefficients go round a ring.
#[test]
fn fronts_change_no_bit() {
    for graph in [triangle_mesh(30, 1), tetrahedral_mesh(9), with_lengths(&torus(25), 2, 1)] {
        let ways = [
            tuning(&[Fronts, DistanceOrder], &[Hierarchy]),
            tuning(&[DistanceOrder], &[Fronts, Hierarchy]),
        ];
        for measure in [betweenness, edge_betweenness] {
            let run = |tuning: &Tuning| measure(&graph, &Options::new().tuning(tuning.clone()));
            assert!(run(&ways[0]).unwrap() == run(&ways[1]).unwrap());
        }
        assert!(ways[0].count(Fronts) > 0);
    }
}

#[test]
fn an_edge_that_ties_is_kept_and_a_pruned_one_scores_zero() {
    let pruning = || Options::new().tuning(tuning(&[Pruning, Triangles], &[]));
    let edges = |text: &str, options| edge_betweenness(&parse(text), &options).unwrap();
    assert_eq!(edges("0-1:1 0-2:2 1-2:1", pruning()).values(), [1.5, 0.5, 1.5]);
    assert_eq!(edges("0-1:1 0-2:3 1-2:1", pruning()).values(), [2.0, 0.0, 2.0]);
    let computed = |slack: f64| format!("0-1:{PI} 0-2:{} 1-2:{PI}", 2.0 * PI + slack);
    assert_eq!(edges(&computed(1e-12), pruning()).values(), [1.5, 0.5, 1.5]);
    assert_eq!(edges(&computed(1e-4), pruning()).values(), [2.0, 0.0, 2.0]);
    assert_eq!(edges(&computed(0.1), pruning().tolerance(0.05)).values(), [1.5, 0.5, 1.5]);
}

#[test]
fn a_small_world_is_pruned_unasked_for_every_measure_and_keeps_its_bits() {
    let states = [(0..1100).map(|v| f64::from(v % 5) / 4.0).collect::<Vec<_>>()];
    let measures: [Measure<'_>; 6] = [
        &|graph, options| edge_betweenness(graph, options).unwrap(),
        &|graph, options| stress(graph, options).unwrap(),
        &|graph, options| percolation(graph, &states, options).unwrap(),
        &|graph, options| closeness(graph, options).unwrap(),
        &|graph, options| betweenness(graph, &options.clone().samples(600)).unwrap(),
        &|graph, options| betweenness(graph, &options.clone().cutoffs([30.0, 60.0])).unwrap(),
    ];
    for (direction, unit) in [(Undirected, PI / 3.0), (Directed, 1.0)] {
        let whole = with_lengths(&scale_free(1100, 6, direction, 1), 60, 1);
        let graph = reweighted(&whole, |length| length * unit);
        for measure in measures {
            let run = |tuning: &Tuning| measure(&graph, &Options::new().tuning(tuning.clone()));
            let unasked = Tuning::default();
            let (found, expected) = (run(&unasked), run(&tuning(&[], &[Pruning, Landmarks])));
            assert!(unasked.count(Pruning) > 500 && unasked.count(Landmarks) > 0);
            assert_close(&found.columns().concat(), &expected.columns().concat());
            for (threads, set) in (1..).zip(InstructionSet::available()) {
                let tuning = Tuning { instructions: Some(set), ..Tuning::default() };
                assert!(with_threads(threads, || run(&tuning)) == found, "{set:?}");
            }
        }
    }
}

/// Each size is searched in the narrowest type that holds it, and the next in a wider one.
#[test]
fn distances_and_counts_at_the_edge_of_sixteen_bits() {
    for direction in DIRECTIONS {
        let ring = graph(300, direction, (0..300).map(|v| (v, (v + 1) % 300)));
        for length in [109.0, 110.0, 218.0, 219.0, 220.0, 437.0] {
            let options = Options::new().tuning(tuning(&[], &[Hierarchy]));
            let found = scores(&reweighted(&ring, |_| length), options);
            assert_close(&found, &scores(&ring, Options::new()));
        }
    }
    // There are 65,280, 65,535, 65,536 and 65,792 paths from the first vertex to the last.
    for [first, second] in [[255, 256], [255, 257], [256, 256], [256, 257]] {
        let (middle, last) = (first + 1, first + second + 2);
        let before = (1..middle).flat_map(|v| [(0, v), (v, middle)]);
        let after = (middle + 1..last).flat_map(|v| [(middle, v), (v, last)]);
        let graph = graph(last + 1, Directed, before.chain(after));
        let (tuning, paths) = (Tuning::default(), first * second);
        let options = Options::new().sources([0]).targets([last]).tuning(tuning.clone());
        assert_eq!(stress(&graph, &options).unwrap().values()[middle as usize], f64::from(paths));
        assert_eq!(tuning.count(ShortCounts) > 0, paths < 65_535);
    }
}

#[test]
fn simple_fractions_tie_exactly() {
    let sixtieths = reweighted(&with_lengths(&grid(7), 6, 1), |count| 60.0 / count);
    let inverses = reweighted(&sixtieths, |length| length / 60.0);
    let rule = ties(&inverses, &Options::new()).unwrap().unwrap();
    assert_eq!(rule.to_string(), "ties are exact");
    for (cutoff, units) in [(f64::INFINITY, None), (1.0 / 3.0 + 0.5, Some(50.0))] {
        let pairs = Pairs { cutoff: units, ..Pairs::default() };
        let expected = Geodesics::new(&sixtieths).vertex_scores(&pairs);
        assert_close(&scores(&inverses, Options::new().cutoffs([cutoff])), &expected);
    }
}
