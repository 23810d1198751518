use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::paths::*;
use semigraph_algorithms::{Error, Graph, Merge};
use semigraph_tests::checkers;
use semigraph_tests::families::*;

use crate::{any_graph, assert_close, seeded, with_threads};

/// The first four take negative lengths.
const METHODS: [Method; 6] = [
    Method::Auto,
    Method::BellmanFord,
    Method::FloydWarshall,
    Method::Squaring,
    Method::Dijkstra,
    Method::DeltaStepping,
];

fn checked(graph: &Graph, source: u32, method: Method) -> Result<ShortestPaths, Error> {
    let paths = shortest_paths(graph, source, &Options::new().method(method))?;
    checkers::shortest_path_tree(graph, source, |vertex| {
        (paths.distance(vertex), paths.parent(vertex))
    })
    .unwrap();
    Ok(paths)
}

#[track_caller]
fn expect(text: &str, source: u32, methods: &[Method], expected: &[Option<f64>]) {
    for &method in methods {
        let paths = checked(&parse(text), source, method).unwrap();
        assert_eq!(
            (0..expected.len() as u32).map(|vertex| paths.distance(vertex)).collect::<Vec<_>>(),
            expected,
            "{method:?}"
        );
    }
}

fn check_all_pairs(graph: &Graph, methods: &[Method]) {
    let vertices = 0..graph.vertex_count() as u32;
    let row = |source| {
        let paths = checked(graph, source, Method::Auto).unwrap();
        vertices
            .clone()
            .filter_map(move |target| Some([source.into(), target.into(), paths.distance(target)?]))
    };
    let expected: Vec<f64> = vertices.clone().flat_map(row).flatten().collect();
    for &method in methods {
        let mut found = Vec::new();
        let collect = |source: u32, row: &[(u32, f64)]| {
            found.extend(
                row.iter().flat_map(|&(target, distance)| [source.into(), target.into(), distance]),
            );
            Ok::<_, Error>(())
        };
        all_pairs(graph, &Options::new().method(method), collect).unwrap();
        assert_close(&found, &expected);

        let mut sources = Vec::new();
        let check_tree = |source, tree: &ShortestPaths| {
            let label = |vertex| (tree.distance(vertex), tree.parent(vertex));
            checkers::shortest_path_tree(graph, source, label).unwrap();
            if source % 8 == 0 {
                let alone = checked(graph, source, method)?;
                assert!(graph.vertices().all(|vertex| tree.parent(vertex) == alone.parent(vertex)));
            }
            sources.push(source);
            Ok::<_, Error>(())
        };
        all_pairs_with_parents(graph, &Options::new().method(method), check_tree).unwrap();
        assert!(sources.into_iter().eq(graph.vertices()));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_method_finds_the_tree(graph in any_graph(1..40), divisor in prop_oneof![Just(1.0), Just(7.0)]) {
        let graph = if graph.is_weighted() { reweighted(&graph, |weight| (weight - 1.0) / divisor) } else { graph };
        METHODS.into_iter().for_each(|method| drop(checked(&graph, 0, method).unwrap()));
        check_all_pairs(&graph, &METHODS);
    }

    /// Potentials make lengths negative and leave every cycle's length as it was, often zero.
    #[test]
    fn negative_lengths_without_negative_cycles(n in 1..40u32, seed: u64) {
        let graph = with_lengths(&tangle(n, Directed, seed), 2, seed);
        let shifted = graph.edges().map(|(from, to, length)| (from, to, length - 1.0 + f64::from(from * 7 % 5) - f64::from(to * 7 % 5)));
        let graph = Graph::from_weighted_edges(n as usize, Directed, shifted, Merge::Min).unwrap();
        METHODS[..4].iter().for_each(|&method| drop(checked(&graph, 0, method).unwrap()));
        check_all_pairs(&graph, &METHODS[..4]);
    }

    #[test]
    fn a_reported_cycle_is_real_reached_and_negative(graph in any_graph(1..30)) {
        let graph = reweighted(&graph, |weight| weight - 2.0);
        for &method in &METHODS[..4] {
            let cycle = match checked(&graph, 0, method) {
                Ok(_) => continue,
                Err(Error::NegativeCycle { cycle }) => cycle,
                Err(other) => panic!("{other}"),
            };
            let length = |(&from, &to): (&u32, &u32)| *graph.weight_matrix().get(from as usize, to as usize).unwrap();
            assert!(cycle.iter().zip(cycle.iter().cycle().skip(1)).map(length).sum::<f64>() < 0.0);
            assert!(checkers::reached(&graph, 0).contains(&cycle[0]));
        }
    }
}

#[test]
fn the_reported_cycle_is_the_negative_one() {
    for &method in &METHODS[..4] {
        let result = checked(&parse("0>1:1 1>2:1 2>3:-3 3>1:1 3>0:1"), 0, method);
        assert!(matches!(result, Err(Error::NegativeCycle { cycle }) if cycle == [1, 2, 3]));
        let no_row = |_, _: &[_]| -> Result<(), Error> { panic!("a row came first") };
        assert!(all_pairs(&parse("0>1:2 2>2:-1"), &Options::new().method(method), no_row).is_err());
    }
}

#[test]
fn no_false_cycle_is_reported() {
    expect("0>1:2 2>2:-1", 0, &METHODS[..4], &[Some(0.0), Some(2.0), None]);
    expect("3>2:1 2>1:1 1>0:-1", 3, &METHODS[..4], &[1.0, 2.0, 1.0, 0.0].map(Some));
    expect("0>1:0.3 1>2:-0.1 2>0:-0.2", 0, &METHODS[..4], &[0.0, 0.3, 0.2].map(Some));
}

#[test]
fn stored_zeros_are_edges() {
    expect("0>1:0 1>2:1e-9", 0, &METHODS, &[0.0, 0.0, 1e-9].map(Some));
}

#[test]
fn paths_are_recovered() {
    let paths = checked(&parse("0>1:1 1>2:1 0>2:3 3"), 0, Method::Auto).unwrap();
    assert_eq!(
        [0, 2, 3, 9].map(|vertex| paths.path_to(vertex)),
        [Some(vec![0]), Some(vec![0, 1, 2]), None, None]
    );
}

#[test]
fn unfit_lengths_are_refused() {
    for (text, methods) in [
        ("0>1:-1", &METHODS[4..]),
        ("0>1:NaN", &METHODS),
        ("0>1:inf", &METHODS),
        ("0>1:1e308 1>2:1e308", &METHODS),
    ] {
        assert!(methods.iter().all(|&method| matches!(
            checked(&parse(text), 0, method),
            Err(Error::InvalidWeight { from: 0, to: 1, .. })
        )));
    }
    assert!(matches!(checked(&parse("0>1"), 2, Method::Auto), Err(Error::UnknownVertex { .. })));
}

#[test]
fn floyd_warshall_spans_several_blocks() {
    check_all_pairs(&with_lengths(&random(600, 1500, Directed, 1), 9, 1), &[Method::FloydWarshall]);
}

#[test]
fn large_and_long_graphs_give_one_tree_at_any_thread_count() {
    for graph in [random(40_000, 400_000, Undirected, 1), grid(150), path(50_000, Directed)] {
        let graph = with_lengths(&graph, 3, 2);
        for method in [Method::DeltaStepping, Method::BellmanFord] {
            let [one, four] =
                [1, 4].map(|threads| with_threads(threads, || checked(&graph, 0, method).unwrap()));
            assert!(one == four);
        }
    }
}

#[test]
fn the_horizon_around_hubs_changes_no_distance_and_no_parent() {
    let hubs = rmat(11, Undirected, 2);
    let computed = reweighted(&with_lengths(&hubs, 40, 3), |length| length * 0.1f64.sqrt());
    for graph in [with_lengths(&hubs, 255, 1), with_lengths(&hubs, 3, 1), computed] {
        for source in [0, 1, 77, 500] {
            let by =
                |method| shortest_paths(&graph, source, &Options::new().method(method)).unwrap();
            assert_eq!(by(Method::DeltaStepping), by(Method::Dijkstra));
        }
    }
}
