//! Rewiring, the comparison with nulls, and the two sides of a bipartite graph.

use std::collections::BTreeMap;
use std::sync::Mutex;

use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::Side::{Sources, Targets};
use semigraph_algorithms::internal::compare_with_nulls;
use semigraph_algorithms::nulls::{Options, rewire};
use semigraph_algorithms::statistics::{assortativity, small_world};
use semigraph_algorithms::{Error, Graph, Merge, project};
use semigraph_tests::families::{self, parse};

use super::{DIRECTIONS, any_graph, assert_close, seeded, with_threads};

fn degrees(graph: &Graph) -> Vec<[usize; 2]> {
    graph.vertices().map(|v| [graph.neighbors(v).len(), graph.in_neighbors(v).len()]).collect()
}

fn ends(graph: &Graph) -> Vec<(u32, u32)> {
    graph.edges().map(|(from, to, _)| (from, to)).collect()
}

/// Even vertices are sources, and only the edges between the sides stay.
fn two_sided(graph: &Graph) -> Graph {
    let edges = ends(graph).into_iter().filter(|(from, to)| (from + to) % 2 == 1);
    let sides = graph.vertices().map(|vertex| [Sources, Targets][vertex as usize % 2]);
    families::graph(graph.vertex_count() as u32, graph.direction(), edges)
        .with_sides(sides)
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn degrees_loops_and_weights_stay(graph in any_graph(1..60), seed in any::<u64>()) {
        let graph = graph.invert_weights()?;
        let (rewired, mixing) = rewire(&graph, &Options::new().seed(seed).swaps(3))?;
        prop_assert_eq!(degrees(&rewired), degrees(&graph));
        prop_assert_eq!(mixing.attempts, 3 * (graph.edge_count() - graph.loop_count()) as u64);
        // A loop keeps its weight, and a directed arc its source too.
        let kept = |graph: &Graph| {
            let edge = |(from, to, weight): (u32, u32, f64)| {
                ((from == to || graph.is_directed()).then_some(from), from == to, weight.to_bits())
            };
            let mut edges = Vec::from_iter(graph.by_strength().edges().map(edge));
            edges.sort_unstable();
            (edges, graph.has_strengths())
        };
        prop_assert_eq!(kept(&rewired), kept(&graph));
    }

    #[test]
    fn sides_stay(graph in any_graph(2..60)) {
        let graph = two_sided(&graph);
        let rewired = rewire(&graph, &Options::new())?.0;
        prop_assert_eq!((degrees(&rewired), rewired.sides()), (degrees(&graph), graph.sides()));
        prop_assert_eq!(ends(&two_sided(&rewired)), ends(&rewired));
    }

    /// With so many more vertices, the edges are held in a hash table.
    #[test]
    fn the_table_and_the_bitmap_agree(graph in any_graph(2..60)) {
        let padded = families::graph(5000, graph.direction(), ends(&graph));
        let rewired = |graph| ends(&rewire(graph, &Options::new()).unwrap().0);
        prop_assert_eq!(rewired(&padded), rewired(&graph));
    }

    #[test]
    fn a_projection_counts_the_shared_neighbours(graph in any_graph(1..40), first in 0..2u32) {
        let graph = two_sided(&graph);
        let is_joined = |u, v| graph.weight(u, v).or(graph.weight(v, u)).is_some();
        let shared = |u, v| {
            graph.vertices().filter(|&it| is_joined(u, it) && is_joined(v, it)).count() as f64
        };
        let side = || (first..graph.vertex_count() as u32).step_by(2);
        let pairs = side().flat_map(|u| side().map(move |v| (u, v)));
        let pairs = pairs.filter(|&(u, v)| u < v && shared(u, v) > 0.0);
        let projected = project(&graph, [Sources, Targets][first as usize])?;
        prop_assert_eq!(projected.vertex_count(), side().count());
        prop_assert!(projected.has_strengths());
        prop_assert!(projected.by_strength().edges().eq(pairs.map(|(u, v)| (u / 2, v / 2, shared(u, v)))));
    }

    #[test]
    fn a_reversed_graph_keeps_its_meaning(graph in any_graph(1..40)) {
        let (n, turned) = (graph.vertex_count(), graph.edges().map(|(u, v, it)| (v, u, it)));
        let expected = Graph::from_weighted_edges(n, graph.direction(), turned, Merge::Sum)?;
        let graph = graph.invert_weights()?;
        prop_assert!(graph.reversed().by_strength().edges().eq(expected.edges()));
        prop_assert!(graph.reversed().reversed().edges().eq(graph.edges()));
    }
}

#[test]
fn a_projection_keeps_its_lone_vertices() {
    let graph = two_sided(&families::graph(100_000, Undirected, [(0, 1), (1, 99_998)]));
    let projected = project(&graph, Sources).unwrap();
    assert_eq!((projected.vertex_count(), ends(&projected)), (50_000, vec![(0, 49_999)]));
}

#[test]
fn every_graph_with_the_degrees_is_equally_likely() {
    let bipartite = two_sided(&parse("0-1 0-3 2-1 2-5 4-1 4-3"));
    // Only turning it round leads from one directed triangle to the other.
    let directed = ["0>1 1>2 2>0", "0>1 1>2 2>0 0>3 3>1 2>3"].map(parse);
    for graph in [parse("0-1 0-2 0-3 1-2 3-4 4-5"), bipartite].iter().chain(&directed) {
        let n = graph.vertex_count() as u32;
        let may_join = |&(u, v): &(u32, u32)| {
            (u < v || (graph.is_directed() && u > v))
                && (graph.sides().is_none() || (u + v) % 2 == 1)
        };
        let pairs =
            Vec::from_iter((0..n).flat_map(|u| (0..n).map(move |v| (u, v))).filter(may_join));
        let subsets =
            (0u32..1 << pairs.len()).filter(|it| it.count_ones() as usize == graph.edge_count());
        let all = subsets.map(|set| {
            let edges = (0..pairs.len()).filter(|at| set >> at & 1 == 1).map(|at| pairs[at]);
            families::graph(n, graph.direction(), edges)
        });
        let mut counts: BTreeMap<_, f64> =
            all.filter(|it| degrees(it) == degrees(graph)).map(|it| (ends(&it), 0.0)).collect();
        let (kinds, expected) = (counts.len() as f64, 400.0);
        for seed in 0..(kinds * expected) as u64 {
            let rewired = rewire(graph, &Options::new().swaps(30).seed(seed)).unwrap().0;
            *counts.get_mut(&ends(&rewired)).unwrap() += 1.0;
        }
        let chi_square: f64 =
            counts.values().map(|count| (count - expected).powi(2) / expected).sum();
        assert!(kinds > 1.0 && chi_square < kinds + 4.0 * (2.0 * kinds).sqrt(), "{counts:?}");
    }
}

#[test]
fn a_graph_that_cannot_mix_gets_a_warning() {
    let (star, mixing) = rewire(&parse("0-1 0-2 0-3"), &Options::new()).unwrap();
    assert_eq!((ends(&star), mixing.succeeded), (vec![(0, 1), (0, 2), (0, 3)], 0));
    assert!(mixing.warning().unwrap().contains("100% of its edges never moved"));
    for direction in DIRECTIONS {
        let graph = families::scale_free(20_000, 3, direction, 1);
        let (rewired, mixing) = rewire(&graph, &Options::new()).unwrap();
        let old = rewired.edges().filter(|&(from, to, _)| graph.weight(from, to).is_some()).count();
        assert!(mixing.warning().is_none() && old < graph.edge_count() / 50);
        assert_eq!(degrees(&rewired), degrees(&graph));
    }
    assert!(matches!(
        parse("0-1").with_sides([Sources; 2]),
        Err(Error::NotBipartite { from: 0, to: 1 })
    ));
}

#[test]
fn z_and_p_are_those_of_the_nulls_at_any_number_of_threads() {
    let graph = families::random(30, 70, Directed, 1);
    let columns = |graph: &Graph| {
        let first = graph
            .vertices()
            .map(|v| graph.neighbors(v).first().map_or(0.0, |&it| f64::from(it % 5)));
        vec![first.collect(), Vec::from_iter(graph.weight(0, 1).map(|_| 0.1 + 0.2))]
    };
    let (observed, seen) = (columns(&graph).remove(0), Mutex::new(Vec::new()));
    let compare = || {
        let found =
            compare_with_nulls(&graph, &[&observed, &[0.3]], 50, &Options::new(), &|null, _| {
                let columns = columns(&null.weighted_as(&graph)?);
                seen.lock().unwrap().push(columns.clone());
                Ok(columns)
            });
        found.map(|it| (it.columns, it.undefined)).unwrap()
    };
    let (found, undefined) = with_threads(1, compare);
    let nulls = std::mem::take(&mut *seen.lock().unwrap());
    assert_eq!(with_threads(5, compare).0, found);
    for (vertex, found) in found[0].iter().enumerate() {
        let values = || nulls.iter().map(|null| null[0][vertex]);
        let mean = values().sum::<f64>() / 50.0;
        let deviation = (values().map(|it| (it - mean).powi(2)).sum::<f64>() / 49.0).sqrt();
        let p = (1 + values().filter(|&it| it >= observed[vertex]).count()) as f64 / 51.0;
        assert_close(&[found.mean, found.p], &[mean, p]);
        assert_eq!(found.z.is_some(), deviation > 0.0);
        assert!(found.z.is_none_or(|z| (z - (observed[vertex] - mean) / deviation).abs() < 1e-9));
    }
    let lacking = nulls.iter().filter(|null| null[1].is_empty()).count();
    assert!((1..49).contains(&lacking) && undefined == [0, lacking]);
    assert_eq!((found[1][0].z, found[1][0].p), (None, 1.0));
}

#[test]
fn assortativity_has_its_known_values() {
    // On a path of n vertices it is −1 / (n − 2).
    assert_close(&[assortativity(&families::path(12, Undirected)).unwrap()], &[-0.1]);
    assert_eq!(assortativity(&parse("0-1 2-3 3-4 4-2")), Some(1.0));
    assert_eq!(assortativity(&parse("0>1 0>2 3>5 4>5")), Some(-1.0));
    assert_eq!([families::torus(5), parse("0")].map(|graph| assortativity(&graph)), [None; 2]);
}

#[test]
fn sigma_is_high_for_a_small_world_and_near_one_at_random() {
    let sigma =
        |graph: &Graph| small_world(graph, 20, &Default::default(), &Options::new()).unwrap().sigma;
    let ring = (0..300).flat_map(|v| (1..5).map(move |step| (v, (v + step) % 300)));
    let shortcuts = ends(&families::random(300, 30, Undirected, 1));
    assert!(sigma(&families::graph(300, Undirected, ring.chain(shortcuts))) > Some(10.0));
    assert!((sigma(&families::random(300, 3000, Undirected, 1)).unwrap() - 1.0).abs() < 0.1);
    assert_eq!(sigma(&parse("0-1 0-2 0-3")), None);
}
