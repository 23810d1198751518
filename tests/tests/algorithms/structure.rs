//! Search, connectivity and the other single-pass algorithms, against their checkers.

use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{PageRankOptions, pagerank};
use semigraph_algorithms::connectivity::{
    self, StrongMethod, blocks, components, strong_components,
};
use semigraph_algorithms::independent_set::{self, maximal_independent_set};
use semigraph_algorithms::spanning::{self, minimum_spanning_forest};
use semigraph_algorithms::traversal::*;
use semigraph_algorithms::triangles::{self, Coefficient};
use semigraph_algorithms::{Error, Graph, Merge, Partition, contract, traversal};
use semigraph_tests::checkers;
use semigraph_tests::families::*;

use crate::{DIRECTIONS, any_graph, seeded, with_threads};

const STRONG: [StrongMethod; 3] =
    [StrongMethod::Hybrid, StrongMethod::Tarjan, StrongMethod::ForwardBackward];

fn check_bfs(graph: &Graph, source: u32) -> Tree {
    let tree = bfs(graph, source, &traversal::Options::new().method(Method::Queue)).unwrap();
    assert_eq!(
        bfs(graph, source, &traversal::Options::new().method(Method::Masked)).unwrap(),
        tree
    );
    // With the transpose at hand, a directed search may pull too.
    graph.adjacency().transposed_csr();
    assert_eq!(bfs(graph, source, &traversal::Options::new().method(Method::Queue)).unwrap(), tree);
    checkers::shortest_path_tree(&graph.clone().without_weights(), source, |v| {
        (tree.level(v).map(f64::from), tree.parent(v))
    })
    .unwrap();
    tree
}

fn check_connectivity(graph: &Graph) {
    for method in [connectivity::Method::UnionFind, connectivity::Method::Hooking] {
        checkers::components(
            graph,
            &components(graph, &connectivity::Options::new().method(method)).unwrap(),
        )
        .unwrap();
    }
    STRONG.into_iter().for_each(|method| {
        checkers::strong_components(
            graph,
            &strong_components(graph, &connectivity::StrongOptions::new().method(method)).unwrap(),
        )
        .unwrap()
    });
}

fn check_forest(graph: &Graph) {
    for method in
        [spanning::Method::Boruvka, spanning::Method::Prim, spanning::Method::AlgebraicPrim]
    {
        checkers::minimum_spanning_forest(
            graph,
            &minimum_spanning_forest(graph, &spanning::Options::new().method(method)).unwrap(),
        )
        .unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn searches(graph in any_graph(1..60)) {
        let n = graph.vertex_count() as u32;
        let sources: Vec<u32> = (0..n).rev().chain([0]).collect();
        let closures = [ClosureMethod::Search, ClosureMethod::Squaring].map(|method| transitive_closure(&graph,&traversal::ClosureOptions::new().method(method)).unwrap());
        let mut visited = Vec::new();
        multi_source_bfs(&graph, &sources,&traversal::MultiSourceOptions::new(), |source, levels| {
            let (tree, reached) = (check_bfs(&graph, source), checkers::reached(&graph, source));
            assert_eq!(levels, (0..n).filter_map(|v| Some((v, tree.level(v)?))).collect::<Vec<_>>());
            assert_eq!(reachable(&graph, &[source, source])?, reached);
            closures.iter().for_each(|closure| assert_eq!(closure.row_entries(source as usize).0, reached));
            visited.push(source);
            Ok::<_, Error>(())
        }).unwrap();
        assert_eq!(visited, sources);
        let [direct, masked] = [Method::Queue, Method::Masked].map(|method| {
            let mut rows = Vec::new();
            multi_source_bfs(&graph, &sources, &traversal::MultiSourceOptions::new().method(method), |_, levels| {
                rows.push(levels.to_vec());
                Ok::<_, Error>(())
            }).map(|()| rows).unwrap()
        });
        assert_eq!(direct, masked);
    }

    #[test]
    fn connectivity_and_blocks(graph in any_graph(0..60)) {
        check_connectivity(&graph);
        checkers::blocks(&graph, &blocks(&graph)).unwrap();
    }

    #[test]
    fn independent_sets(graph in any_graph(0..60), seed: u64) {
        checkers::maximal_independent_set(&graph, &maximal_independent_set(&graph,&independent_set::Options::new().seed(seed)).unwrap().vertices).unwrap();
    }

    #[test]
    fn spanning_forests(graph in any_graph(0..60), shift in 0..4) {
        check_forest(&reweighted(&graph, |weight| weight - f64::from(shift)));
    }

    #[test]
    fn contractions(graph in any_graph(0..40), groups in 1..9usize) {
        let partition = Partition::from_labels((0..graph.vertex_count()).map(|v| v * v % groups));
        for (merge, plain) in [(Merge::Min, f64::min as fn(f64, f64) -> f64), (Merge::Max, f64::max), (Merge::Sum, |a, b| a + b)] {
            checkers::contraction(&graph, &partition, plain, &contract(&graph, &partition, merge).unwrap()).unwrap();
        }
    }

    #[test]
    fn pageranks(graph in any_graph(0..60), damping in 0.0..0.95, personal: bool) {
        let n = graph.vertex_count();
        let weights: Vec<f64> = (0..n).map(|v| if personal { (v % 3 != 1).into() } else { 1.0 }).collect();
        let options = PageRankOptions::new().damping(damping);
        let rank = pagerank(&graph, &if personal && n > 0 { options.personalization(weights.clone()) } else { options }).unwrap();
        let total: f64 = weights.iter().sum();
        checkers::pagerank(&graph, damping, &weights.iter().map(|weight| weight / total).collect::<Vec<_>>(), &rank).unwrap();
    }

    #[test]
    fn triangles_and_clustering(graph in any_graph(0..60)) {
        for method in [triangles::Method::Direct, triangles::Method::Masked] {
            for coefficient in [Coefficient::Neighborhood, Coefficient::Fagiolo] {
                let found = triangles::triangles(&graph, &triangles::Options::new().method(method).coefficient(coefficient)).unwrap();
                checkers::triangles(&graph, coefficient == Coefficient::Fagiolo, &found).unwrap();
            }
        }
    }
}

#[test]
fn pagerank_without_a_tolerance_is_the_plain_power_method() {
    // The first has many sinks, and the second converges slowly.
    for graph in [random(200, 220, Directed, 1), grid(12)] {
        let n = graph.vertex_count();
        let mut expected = vec![1.0 / n as f64; n];
        for iterations in 1..12 {
            let mut next = vec![0.0; n];
            for (from, score) in (0..).zip(&expected) {
                let heads = graph.neighbors(from);
                heads.iter().for_each(|&to| next[to as usize] += 0.85 * score / heads.len() as f64);
            }
            let rest = (1.0 - next.iter().sum::<f64>()) / n as f64;
            expected = next.into_iter().map(|score| score + rest).collect();
            let options = PageRankOptions::new().tolerance(0.0).iterations(iterations);
            crate::assert_close(&pagerank(&graph, &options).unwrap().scores, &expected);
        }
    }
}

#[test]
fn triangles_where_degrees_are_low_and_where_they_are_high() {
    for edges in [150, 1500] {
        let graph = random(80, edges, Undirected, 1);
        let found = triangles::triangles(&graph, &triangles::Options::new()).unwrap();
        assert!(found.total > 0);
        checkers::triangles(&graph, false, &found).unwrap();
    }
}

#[test]
fn large_graphs_give_one_answer_at_any_thread_count() {
    for graph in [rmat(14, Directed, 1), rmat(14, Undirected, 2), grid(150)] {
        let graph = with_lengths(&graph, 20, 3);
        let hub =
            (0..graph.vertex_count() as u32).max_by_key(|&v| graph.neighbors(v).len()).unwrap();
        let run = || {
            let (rank, set) = (
                pagerank(&graph, &PageRankOptions::new()).unwrap(),
                maximal_independent_set(&graph, &independent_set::Options::new().seed(1)).unwrap(),
            );
            (
                check_bfs(&graph, hub),
                rank,
                set,
                triangles::triangles(&graph, &triangles::Options::new()).unwrap(),
            )
        };
        assert!(with_threads(1, run) == with_threads(4, run));
        with_threads(4, || (check_connectivity(&graph), check_forest(&graph)));
    }
}

#[test]
fn a_search_pulls_again_after_pushing_along_a_path() {
    for direction in DIRECTIONS {
        let cluster = random(4_500, 60_000, direction, 1);
        let copy = |first| cluster.edges().map(move |(from, to, _)| (first + from, first + to));
        let bridge = (4_499..4_510).map(|v| (v, v + 1));
        let graph = graph(9_011, direction, copy(0).chain(bridge).chain(copy(4_510)));
        let tree = check_bfs(&graph, 0);
        assert!(tree.level(9_009) > Some(11) && tree.level(9_010).is_none());
    }
}

#[test]
fn a_dense_ring_is_one_component_however_long_the_way_back() {
    let ring =
        graph(900, Directed, (0..900).flat_map(|v| (1..11).map(move |k| (v, (v + k) % 900))));
    assert_eq!(strong_components(&ring, &Default::default()).unwrap().count(), 1);
}

#[test]
fn a_path_of_a_million_vertices_needs_no_recursion() {
    let n = 1_000_000;
    let (one_way, both_ways) = (path(n, Directed), path(n, Undirected));
    STRONG.into_iter().for_each(|method| {
        assert_eq!(
            strong_components(&one_way, &connectivity::StrongOptions::new().method(method))
                .unwrap()
                .count(),
            n as usize
        )
    });
    assert_eq!(blocks(&both_ways).articulation_points.len(), n as usize - 2);
    assert_eq!(
        components(&one_way, &connectivity::Options::new().method(connectivity::Method::Hooking))
            .unwrap()
            .count(),
        1
    );
    assert_eq!(
        bfs(&both_ways, 0, &traversal::Options::new().method(Method::Queue)).unwrap().level(n - 1),
        Some(n - 1)
    );
}

#[test]
fn chains_and_crowds_of_cycles_do_not_take_quadratic_time() {
    for step in [2, 100_000] {
        let cycles = (0..100_000).map(|v| (v, v ^ 1));
        let graph = graph(100_000, Directed, cycles.chain((step..100_000).map(|v| (v - step, v))));
        STRONG.into_iter().for_each(|method| {
            assert_eq!(
                strong_components(&graph, &connectivity::StrongOptions::new().method(method))
                    .unwrap()
                    .count(),
                50_000
            )
        });
    }
}

#[test]
fn loops_do_not_merge_components() {
    let graph = parse("0>0 1>1 2>2 0>1 1>2 2>1 3>2");
    STRONG.into_iter().for_each(|method| {
        assert_eq!(
            strong_components(&graph, &connectivity::StrongOptions::new().method(method))
                .unwrap()
                .groups(),
            [0, 1, 1, 2]
        )
    });
}

#[test]
fn bad_arguments_are_errors() {
    for direction in DIRECTIONS {
        assert!(matches!(
            bfs(&path(3, direction), 3, &traversal::Options::new().method(Method::Queue)),
            Err(Error::UnknownVertex { vertex: 3, vertices: 3 })
        ));
        assert!(reachable(&path(0, direction), &[0]).is_err());
        assert!(contract(&path(3, direction), &Partition::from_labels([0]), Merge::Sum).is_err());
    }
    assert!(matches!(
        minimum_spanning_forest(
            &parse("0-1:1 1-2:NaN"),
            &spanning::Options::new().method(spanning::Method::Prim)
        ),
        Err(Error::InvalidWeight { from: 1, to: 2, .. })
    ));
    assert!(pagerank(&parse("0>1:-1"), &PageRankOptions::new()).is_err());
    assert!(pagerank(&parse("0>1"), &PageRankOptions::new().damping(1.5)).is_err());
}
