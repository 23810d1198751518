//! Eccentricity and efficiency, against a dense table of all distances.

use proptest::prelude::*;
use semigraph_algorithms::Direction::Undirected;
use semigraph_algorithms::Graph;
use semigraph_algorithms::distances::*;
use semigraph_algorithms::internal::Technique::{Hierarchy, Pivots};
use semigraph_tests::families::*;

use crate::{DIRECTIONS, any_graph, assert_close, assert_obeyed, seeded, tuning};

/// Floyd and Warshall's, among some vertices.
fn table(graph: &Graph, among: &[u32]) -> Vec<Vec<f64>> {
    let length = |u, v| if u == v { 0.0 } else { graph.weight(u, v).unwrap_or(f64::INFINITY) };
    let mut d: Vec<Vec<f64>> =
        among.iter().map(|&u| among.iter().map(|&v| length(u, v)).collect()).collect();
    for via in 0..among.len() {
        let onward = d[via].clone();
        for row in &mut d {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(d, second)| *d = d.min(first + second));
        }
    }
    d
}

fn global_efficiency(d: &[Vec<f64>]) -> f64 {
    let sum: f64 = d.iter().flatten().filter(|&&d| d > 0.0).map(|d| 1.0 / d).sum();
    if d.len() < 2 { 0.0 } else { sum / (d.len() * (d.len() - 1)) as f64 }
}

fn check_eccentricities(graph: &Graph) {
    let (n, d) = (graph.vertex_count(), table(graph, &graph.vertices().collect::<Vec<_>>()));
    let farthest =
        |row: &Vec<f64>| row.iter().copied().filter(|d| d.is_finite()).fold(0.0, f64::max);
    let expected: Vec<f64> = d.iter().map(farthest).collect();
    for tuning in
        [tuning(&[], &[]), tuning(&[], &[Pivots, Hierarchy]), tuning(&[Hierarchy], &[Pivots])]
    {
        assert_close(
            &eccentricity(graph, &Options::new().tuning(tuning.clone())).unwrap(),
            &expected,
        );
        // Where every distance is 0, nothing is left to search.
        if farthest(&expected) > 0.0 {
            assert_obeyed(&tuning);
        }
    }

    let component =
        |u: usize| (0..n).filter(|&v| (d[u][v] + d[v][u]).is_finite()).collect::<Vec<_>>();
    let largest = (0..n).rev().map(component).max_by_key(Vec::len).unwrap_or_default();
    let radius = largest.iter().map(|&v| expected[v]).reduce(f64::min).unwrap_or(0.0);
    let found = diameter(graph, &Options::new()).unwrap();
    assert_close(&[found.diameter, found.radius], &[farthest(&expected), radius]);
    assert_eq!(found.is_connected, largest.len() == n);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn eccentricities(graph in any_graph(0..130), shift in 0..3usize) {
        check_eccentricities(&graph);
        check_eccentricities(&reweighted(&graph, |length| [length - 1.0, length / 10.0, length.sqrt()][shift]));
    }

    #[test]
    fn efficiencies(graph in any_graph(0..50), divisor in 0..3usize) {
        let graph = if graph.is_weighted() { reweighted(&graph, |length| length / [1.0, 10.0, 7.0][divisor]) } else { graph };
        let d = table(&graph, &graph.vertices().collect::<Vec<_>>());
        let joined: Vec<f64> = d.iter().flatten().copied().filter(|d| *d > 0.0 && d.is_finite()).collect();
        let found = efficiency(&graph, &Options::new()).unwrap();
        assert_eq!((found.joined_pairs, found.mean_distance.is_none()), (joined.len() as u64, joined.is_empty()));
        let mean = joined.iter().sum::<f64>() / joined.len().max(1) as f64;
        assert_close(&[found.mean_distance.unwrap_or(0.0), found.global_efficiency], &[mean, global_efficiency(&d)]);

        let around = |v| graph.vertices().filter(|&u| u != v && graph.weight(u, v).or(graph.weight(v, u)).is_some()).collect::<Vec<_>>();
        let local: Vec<f64> = graph.vertices().map(|v| global_efficiency(&table(&graph, &around(v)))).collect();
        assert_close(&local_efficiency(&graph, &Options::new()).unwrap(), &local);
    }
}

#[test]
fn bounds_and_lanes_on_larger_graphs() {
    for direction in DIRECTIONS {
        for graph in [geometric(400, 7.0, direction, 1), scale_free(400, 2, direction, 2)] {
            check_eccentricities(&reweighted(&with_lengths(&graph, 9, 1), f64::sqrt));
            check_eccentricities(&graph);
        }
    }
    for hubs in [2, 5] {
        let edges =
            (hubs..300).flat_map(|leaf| (0..hubs).flat_map(move |it| [(it, leaf), (leaf, it)]));
        for bipartite in DIRECTIONS.map(|direction| graph(300, direction, edges.clone())) {
            check_eccentricities(&bipartite);
            check_eccentricities(&reweighted(&with_lengths(&bipartite, 4, 1), f64::sqrt));
        }
    }
    // On a long ring few bounds meet, so its hierarchy is swept.
    for direction in DIRECTIONS {
        let ring = graph(400, direction, (0..400).map(|v| (v, (v + 1) % 400)));
        check_eccentricities(&ring);
        check_eccentricities(&reweighted(&with_lengths(&ring, 9, 1), f64::sqrt));
    }
    // No bound helps here, and there are several batches.
    assert_eq!(eccentricity(&torus(35), &Options::new()).unwrap(), [34.0; 35 * 35]);
}

#[test]
fn a_hub_has_more_neighbours_than_there_are_lanes() {
    let rim = 700;
    let wheel = graph(rim + 1, Undirected, (0..rim).flat_map(|v| [(v, rim), (v, (v + 1) % rim)]));
    let of_rim: f64 = (1..rim).map(|step| 1.0 / f64::from(step.min(rim - step))).sum();
    let found = local_efficiency(&wheel, &Options::new()).unwrap();
    assert_close(&[found[0], found[rim as usize]], &[2.5 / 3.0, of_rim / f64::from(rim - 1)]);
}
