//! Girvan-Newman and dismantling, against computing every score again from nothing.

use std::ops::ControlFlow;

use proptest::prelude::*;
use semigraph_algorithms::Direction::Undirected;
use semigraph_algorithms::centrality::{self, betweenness, edge_betweenness};
use semigraph_algorithms::clustering::{GirvanNewmanOptions, girvan_newman};
use semigraph_algorithms::removal::{By, Options, Removal, dismantle};
use semigraph_algorithms::{Error, Graph, Merge, Monitor, Partition};
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::checkers;
use semigraph_tests::families::*;

use crate::{DIRECTIONS, any_graph, assert_close, seeded, with_threads};

/// An edge, or a vertex twice.
type Item = (u32, u32);

fn item(step: &Removal) -> Item {
    (step.vertex, step.target.unwrap_or(step.vertex))
}

fn without(graph: &Graph, gone: &[Item]) -> Graph {
    let stays = |&(u, v, _): &(u32, u32, f64)| {
        u != v && ![(u, v), (u, u), (v, v)].iter().any(|item| gone.contains(item))
    };
    let (n, edges) = (graph.vertex_count(), graph.edges().filter(stays));
    let rest = Graph::from_weighted_edges(n, graph.direction(), edges, Merge::Min).unwrap();
    if graph.is_weighted() { rest } else { rest.without_weights() }
}

/// By spreading the least label until nothing changes.
fn components(graph: &Graph) -> Partition {
    let mut labels: Vec<u32> = graph.vertices().collect();
    while graph.edges().any(|(u, v, _)| labels[u as usize] != labels[v as usize]) {
        for (u, v) in graph.edges().map(|(u, v, _)| (u as usize, v as usize)) {
            [labels[u], labels[v]] = [labels[u].min(labels[v]); 2];
        }
    }
    Partition::from_labels(labels)
}

fn largest(graph: &Graph, gone: &[Item]) -> usize {
    let groups = components(&without(graph, gone));
    let (sizes, kept) = (groups.sizes(), graph.vertices().filter(|&v| !gone.contains(&(v, v))));
    kept.map(|vertex| sizes[groups.groups()[vertex as usize] as usize]).max().unwrap_or(0)
}

fn scores(rest: &Graph, by: By, edges: bool) -> Vec<f64> {
    let (degree, all) = (|v| rest.degree(v) as f64, centrality::Options::new());
    match (by, edges, rest.vertex_count() <= 16) {
        (By::Degree, true, _) => rest.edges().map(|(u, v, _)| degree(u) * degree(v)).collect(),
        (By::Degree, false, _) => rest.vertices().map(degree).collect(),
        (_, true, true) => Geodesics::new(rest).edge_scores(&Pairs::default()),
        (_, false, true) => Geodesics::new(rest).vertex_scores(&Pairs::default()),
        (_, true, false) => edge_betweenness(rest, &all).unwrap().values().to_vec(),
        (_, false, false) => betweenness(rest, &all).unwrap().values().to_vec(),
    }
}

fn attack(graph: &Graph, by: By, edges: bool, batch: usize) -> (Vec<Item>, Vec<f64>) {
    let (mut gone, mut chosen) = (Vec::new(), Vec::new());
    loop {
        let rest = without(graph, &gone);
        let items: Vec<Item> = if edges {
            rest.edges().map(|(u, v, _)| (u, v)).collect()
        } else {
            rest.vertices().map(|v| (v, v)).collect()
        };
        let mut ranked: Vec<_> = items.into_iter().zip(scores(&rest, by, edges)).collect();
        ranked.retain(|(item, _)| !gone.contains(item));
        if ranked.is_empty() {
            return (gone, chosen);
        }
        for _ in 0..batch.min(ranked.len()) {
            let top = ranked.iter().fold(0.0, |top, it| it.1.max(top));
            let first = ranked.iter().position(|it| it.1 >= top * (1.0 - 1e-9)).unwrap();
            let (item, score) = ranked.remove(first);
            gone.push(item);
            chosen.push(score);
        }
    }
}

fn check_attack(graph: &Graph, by: By, edges: bool, batch: usize) {
    let options = Options::new().by(by).edges(edges).until(0.0);
    let options = if batch == usize::MAX { options.recompute(false) } else { options.batch(batch) };
    let found = dismantle(graph, &options).unwrap();
    let (gone, chosen) = attack(graph, by, edges, batch);
    assert_eq!(found.removals.iter().map(item).collect::<Vec<_>>(), gone);
    assert_close(&found.removals.iter().map(|it| it.score.unwrap()).collect::<Vec<_>>(), &chosen);
    let sizes: Vec<usize> = (1..=gone.len()).map(|steps| largest(graph, &gone[..steps])).collect();
    assert_eq!(found.removals.iter().map(|it| it.largest_component).collect::<Vec<_>>(), sizes);
    let mean =
        sizes.iter().sum::<usize>() as f64 / (sizes.len() * graph.vertex_count()).max(1) as f64;
    assert_close(&[found.robustness], &[mean]);
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn attacks_follow_the_scores(graph in any_graph(0..15), edges: bool, by_degree in proptest::bool::weighted(0.3), batch in 0..5usize) {
        check_attack(&graph, if by_degree { By::Degree } else { By::Betweenness }, edges, [1, 1, 1, 3, usize::MAX][batch]);
    }

    #[test]
    fn an_attack_stops_in_time_and_keeps_only_what_it_needs(graph in any_graph(8..40), edges: bool, by in 0..3usize) {
        let options = Options::new().by([By::Betweenness, By::Degree, By::Random][by]).edges(edges).until(0.25);
        let is_apart = |gone: &[Item]| 4 * largest(&graph, gone) < graph.vertex_count();
        let gone = |options| dismantle(&graph, options).unwrap().removals.iter().map(item).collect::<Vec<_>>();
        let reinserting = options.clone().reinsert(true);
        let (all, needed) = (gone(&options), gone(&reinserting));
        assert!(is_apart(&all) && all.split_last().is_none_or(|(_, earlier)| !is_apart(earlier)));
        assert!(is_apart(&needed) && needed.iter().all(|item| all.contains(item)));
        assert!((0..needed.len()).all(|at| !is_apart(&[&needed[..at], &needed[at + 1..]].concat())));
    }

    #[test]
    fn every_level_of_the_dendrogram_is_right(graph in any_graph(0..14)) {
        let found = girvan_newman(&graph, &GirvanNewmanOptions::new()).unwrap();
        assert_eq!(found.removed, attack(&graph, By::Betweenness, true, 1).0);
        let mut levels: Vec<_> = (0..=found.removed.len()).map(|steps| components(&without(&graph, &found.removed[..steps]))).collect();
        levels.dedup();
        assert_eq!((found.splits.len() + 1, found.cut(graph.vertex_count() + 1)), (levels.len(), None));
        let modularity = |level| checkers::modularity(&reweighted(&graph, f64::recip), level);
        for (split, level) in found.splits.iter().zip(&levels[1..]) {
            assert_eq!(found.cut(split.clusters).as_ref(), Some(level));
            assert!((split.modularity - modularity(level)).abs() < 1e-12);
        }
        let best = levels.iter().find(|level| modularity(level) > found.modularity - 1e-12);
        assert!(best == Some(&found.partition) && levels.iter().all(|level| modularity(level) < found.modularity + 1e-12));
        let middle = &levels[levels.len() / 2];
        assert_eq!(&girvan_newman(&graph, &GirvanNewmanOptions::new().clusters(middle.count())).unwrap().partition, middle);
    }
}

/// These have blocks that are solved in lanes, and many whose weights change.
#[test]
fn large_blocks_and_computed_lengths() {
    for (seed, direction) in (1..).zip([DIRECTIONS[0], Undirected, Undirected]) {
        let plain = random(150, 230, direction, seed);
        let computed = reweighted(&with_lengths(&plain, 4, seed), f64::recip);
        let graph =
            if seed == 3 { reweighted(&computed, |length| length * 7f64.sqrt()) } else { plain };
        check_attack(&graph, By::Betweenness, true, 1);
        check_attack(&graph, By::Betweenness, false, 1 + seed as usize % 2);
    }
    check_attack(&grid(11), By::Betweenness, true, 1);
}

#[test]
fn degrees_around_hubs() {
    for (seed, direction) in (1..).zip(DIRECTIONS) {
        for (edges, batch) in [(true, 1), (true, 7), (false, 1), (false, 3)] {
            check_attack(&scale_free(70, 3, direction, seed), By::Degree, edges, batch);
        }
    }
}

#[test]
fn threads_change_no_bit() {
    let graph = scale_free(300, 2, Undirected, 1);
    let run = || girvan_newman(&graph, &GirvanNewmanOptions::new()).unwrap();
    assert_eq!(with_threads(1, run), with_threads(3, run));
}

#[test]
fn bad_options_and_cancelling_are_errors() {
    let (graph, stop) = (parse("0-1 1-2 3"), Monitor::new(|_| ControlFlow::Break(())));
    for options in
        [Options::new().until(1.5), Options::new().batch(0), Options::new().min_length(0.0)]
    {
        assert!(matches!(dismantle(&graph, &options), Err(Error::InvalidOption { .. })));
    }
    for clusters in [1, 5] {
        let error =
            girvan_newman(&graph, &GirvanNewmanOptions::new().clusters(clusters)).unwrap_err();
        assert!(error.to_string().contains("from 2, the number of components, to 4"));
    }
    assert!(matches!(
        dismantle(&parse("0-1:0"), &Options::new()),
        Err(Error::InvalidLength { .. })
    ));
    assert!(matches!(
        dismantle(&graph, &Options::new().monitor(stop.clone())),
        Err(Error::Cancelled)
    ));
    let cancelled = girvan_newman(&graph, &GirvanNewmanOptions::new().monitor(stop));
    assert!(matches!(cancelled, Err(Error::Cancelled)));
}
