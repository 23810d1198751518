use semigraph::algorithms::Direction::Undirected;
use semigraph::algorithms::generate::{Generator, Lattice};
use semigraph::algorithms::kronecker::BipartitePower;

use super::*;

fn distance<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn the_bipartite_order_of_a_power_is_the_books() {
    let power = BipartitePower::new(3, 2, 4).unwrap();
    let graph = Generator::kronecker(&power.initiator(false).unwrap(), 4, Undirected, 0)
        .unwrap()
        .graph()
        .unwrap();
    let (found, known) =
        (Grouping::bipartite(&graph), Grouping::new((0..625).map(|vertex| power.part(vertex))));
    assert!(found.is_bipartite(&graph) && known.is_bipartite(&graph));
    let groups = |grouping: &Grouping| -> Vec<_> {
        grouping.order().into_iter().map(|vertex| power.part(vertex).0).collect()
    };
    assert_eq!(groups(&found), groups(&known));
    assert_eq!(groups(&found).chunk_by(u32::eq).count(), 8);
}

#[test]
fn every_order_lists_each_vertex_once() {
    let graph = Generator::uniform(900, 700, Undirected, 1).unwrap().graph().unwrap();
    let clusters = Grouping::clustered(&graph, &Monitor::default()).unwrap();
    assert!(by_degree(&graph).is_sorted_by_key(|&vertex| -(graph.neighbors(vertex).len() as i64)));
    for mut order in [
        by_degree(&graph),
        at_random(&graph, 1),
        clusters.order(),
        Grouping::bipartite(&graph).order(),
    ] {
        order.sort_unstable();
        assert!(order.into_iter().eq(0..900));
    }
    assert!(
        clusters
            .on_sphere()
            .into_iter()
            .all(|point| (distance(point, [0.0; 3]) - 1.0).abs() < 1e-12)
    );
}

#[test]
fn circles_on_the_sphere_do_not_meet() {
    for count in [2, 3, 8, 50, 256] {
        // Stars of twelve leaves, whose hubs are the centres of their circles.
        let edges =
            (0..count * 13).filter(|vertex| vertex % 13 > 0).map(|leaf| (leaf - leaf % 13, leaf));
        let graph = Graph::from_edges(count as usize * 13, Undirected, edges).unwrap();
        let points = Grouping::bipartite(&graph).on_sphere();
        for (vertex, &point) in points.iter().enumerate() {
            let hubs = (0..points.len()).step_by(13);
            let nearest = hubs
                .min_by(|&a, &b| distance(points[a], point).total_cmp(&distance(points[b], point)));
            assert_eq!(nearest, Some(vertex - vertex % 13), "{count} groups");
        }
    }
}

#[test]
fn a_grid_is_drawn_as_a_grid() {
    let graph = Generator::lattice(&Lattice::new(&[8, 8]).unwrap()).graph().unwrap();
    let points = in_plane(&graph, 0, &Monitor::default()).unwrap();
    for (a, b) in (0..64).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (apart, is_edge) =
            (distance(points[a], points[b]), graph.neighbors(a as u32).contains(&(b as u32)));
        assert!(apart > 0.9 && (apart < 1.4) == is_edge, "{a} and {b} are {apart} apart");
    }
}
