//! What is chosen for each kind of graph, so that one odd part does not slow the rest.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{self, betweenness, closeness, harmonic};
use semigraph_algorithms::distances::{self, diameter, eccentricity};
use semigraph_algorithms::generate::{Generator, Lattice};
use semigraph_algorithms::internal::Technique::*;
use semigraph_algorithms::internal::{Technique, Tuning};
use semigraph_algorithms::removal::{self, By, dismantle};
use semigraph_algorithms::{Error, Graph, Monitor};
use semigraph_tests::families::*;

use crate::{DIRECTIONS, assert_close, tuning, with_threads};

fn side_by_side(a: &Graph, b: &Graph) -> Graph {
    let first = a.vertex_count() as u32;
    let edges = a.edges().chain(b.edges().map(|(u, v, length)| (first + u, first + v, length)));
    graph(first + b.vertex_count() as u32, Undirected, edges.map(|(u, v, _)| (u, v)))
}

fn lattice(sides: &[u32]) -> Graph {
    Generator::lattice(&Lattice::new(sides).unwrap()).graph().unwrap()
}

fn complete_bipartite(hubs: u32, leaves: u32) -> impl Iterator<Item = (u32, u32)> + Clone {
    (hubs..hubs + leaves).flat_map(move |leaf| (0..hubs).map(move |hub| (hub, leaf)))
}

/// The sources that closeness would sweep. The run is cancelled once it is planned.
fn swept(graph: &Graph) -> u64 {
    let stop = |total| if total > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let (tuning, monitor) = (Tuning::default(), Monitor::new(move |it| stop(it.total)));
    let options = centrality::Options::new().tuning(tuning.clone()).monitor(monitor);
    assert!(matches!(closeness(graph, &options), Err(Error::Cancelled)));
    tuning.count(Hierarchy)
}

#[test]
fn each_component_is_judged_alone() {
    let streets = lattice(&[4, 500]);
    let star = graph(10, Undirected, (1..10).map(|leaf| (0, leaf)));
    // A small world fills in at once, and a block of space soon does.
    let strays = [(star, 10), (scale_free(3000, 3, Undirected, 1), 0), (lattice(&[13, 13, 13]), 0)];
    for (stray, also_swept) in strays {
        let both = side_by_side(&stray, &streets);
        assert_eq!(swept(&both), 2000 + also_swept);
        for graph in [with_lengths(&both, 9, 1), both] {
            let options = || centrality::Options::new().sources(graph.vertices().step_by(3));
            let searched = harmonic(&graph, &options().tuning(tuning(&[], &[Hierarchy, Twins])));
            assert_close(
                harmonic(&graph, &options()).unwrap().values(),
                searched.unwrap().values(),
            );
        }
    }
    assert_eq!(swept(&scale_free(3000, 3, Undirected, 1)), 0);
}

#[test]
fn paths_ladders_and_long_dead_ends_are_swept() {
    let dead_end = (899..12_000).map(|v| (v, v + 1));
    let town = graph(12_001, Undirected, grid(30).edges().map(|(u, v, _)| (u, v)).chain(dead_end));
    let strips = [lattice(&[2, 10_000]), lattice(&[5, 4000])];
    for graph in [path(30_000, Undirected), path(30_000, Directed), town].iter().chain(&strips) {
        assert_eq!(swept(graph), graph.vertex_count() as u64);
    }
    let n = 9000.0;
    let to_all = |v: f64| (v * (v + 1.0) + (n - 1.0 - v) * (n - v)) / 2.0;
    let expected: Vec<f64> = (0..9000).map(|v| (n - 1.0) / to_all(v.into())).collect();
    let found = closeness(&path(9000, Undirected), &centrality::Options::new()).unwrap();
    assert_close(found.values(), &expected);
}

#[test]
fn a_hub_is_not_scored_again_with_all_its_edges() {
    for hubs in [1, 3] {
        let (graph, tuning) =
            (graph(5003, Undirected, complete_bipartite(hubs, 5000)), Tuning::default());
        let options = removal::Options::new().by(By::Degree).edges(true).tuning(tuning.clone());
        dismantle(&graph, &options).unwrap();
        let steps = tuning.count(Rescoring);
        assert!(steps < 10 * graph.edge_count() as u64, "{steps} steps");
    }
}

#[test]
fn a_few_pivots_settle_what_lies_between_hubs() {
    for (hubs, direction) in [2, 4].into_iter().flat_map(|hubs| DIRECTIONS.map(|it| (hubs, it))) {
        let edges = complete_bipartite(hubs, 5000).flat_map(|(u, v)| [(u, v), (v, u)]);
        let plain = graph(hubs + 5000, direction, edges);
        for (length, graph) in [(1.5, reweighted(&plain, |_| 1.5)), (1.0, plain)] {
            // Only the search in lanes knows how much work there is.
            let monitor = Monitor::new(|it| {
                assert_eq!(it.total, 0);
                ControlFlow::Continue(())
            });
            let tuning = Tuning::default();
            let options = distances::Options::new().monitor(monitor).tuning(tuning.clone());
            assert_eq!(diameter(&graph, &options).unwrap().diameter, 2.0 * length);
            assert!(eccentricity(&graph, &options).unwrap().iter().all(|&it| it == 2.0 * length));
            assert!((1..=8 * u64::from(hubs)).contains(&tuning.count(Pivots)));
        }
    }
}

/// How often betweenness uses a technique unasked, on two threads.
fn uses(technique: Technique, graph: &Graph, options: centrality::Options) -> u64 {
    let tuning = Tuning::default();
    with_threads(2, || betweenness(graph, &options.tuning(tuning.clone()))).unwrap();
    tuning.count(technique)
}

#[test]
fn each_kind_of_graph_gets_its_techniques() {
    let (social, all) = (scale_free(1500, 8, Undirected, 1), centrality::Options::new);
    for technique in [Blocks, Twins, Symmetry, Landmarks, Trimming, ShortCounts] {
        assert!(uses(technique, &social, all()) > 0, "{technique:?}");
    }
    assert_eq!(uses(Hierarchy, &social, all()) + uses(DistanceOrder, &social, all()), 0);
    let streets = with_lengths(&geometric(3000, 6.0, Undirected, 1), 99, 1);
    assert!(uses(Hierarchy, &streets, all()) > 2000);
    assert!(uses(Regions, &streets, all().cutoffs([50.0])) > 0);
    assert!(uses(DistanceOrder, &grid(40), all().cutoffs([1e3])) > 0);
    assert_eq!(uses(Pruning, &streets, all()), 0);
    assert!(uses(Fronts, &tetrahedral_mesh(12), all()) > 0);

    let weighted = with_lengths(&social, 99, 1);
    for technique in [Pruning, Triangles, Landmarks, ShortLengths] {
        assert!(uses(technique, &weighted, all()) > 0, "{technique:?}");
    }
    assert!(uses(Trees, &with_lengths(&scale_free(3000, 2, Undirected, 1), 999, 1), all()) > 0);
    assert!(uses(Stages, &citations(6000, 1), all()) > 0);
    let sparse = |seed| uses(DistanceOrder, &random(10_000, 20_000, Directed, seed), all());
    assert_eq!([1, 2].map(sparse), [0, 0]);
    // Voters lead to candidates who vote for one another, and nothing leads to a voter.
    let votes = (50..900).flat_map(|v| [(v, v % 50), (v, v % 47), (v % 50, v % 43)]);
    assert!(uses(Transposition, &graph(900, Directed, votes.clone()), all()) > 0);
    assert_eq!(uses(Transposition, &graph(900, Directed, votes.map(|(u, v)| (v, u))), all()), 0);
}

#[test]
fn traffic_counts_the_rows_of_one_batch() {
    let tuning = Tuning { traffic: Some(Default::default()), ..tuning(&[], &[Blocks]) };
    let options = centrality::Options::new().sources([0]).tuning(tuning.clone());
    betweenness(&path(4, Directed), &options).unwrap();
    // Three links, three steps and four seeds, each with 16 lanes of `u16` and of `f64`.
    assert_eq!(tuning.traffic.unwrap().load(Relaxed), (3 + 3 + 4) * 16 * (2 + 8));
}

#[test]
fn idle_threads_share_a_batch_only_without_lengths() {
    let (graph, one_batch) =
        (scale_free(3000, 8, Undirected, 1), || centrality::Options::new().sources(0..8));
    assert!(uses(SplitLevels, &graph, one_batch()) > 0);
    assert_eq!(uses(SplitLevels, &with_lengths(&graph, 9, 1), one_batch()), 0);
}
