//! A radius on a resource: the cheapest routes within a distance, against a listing of paths.

use proptest::prelude::*;
use proptest::sample::select;
use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::{self, Options};
use semigraph_semiring::{PathAlgebra, Semiring, StrictlyMonotone};
use semigraph_tests::families::{grid, parse, tangle, with_lengths};

use crate::centrality::properties::tunings;
use crate::{DIRECTIONS, assert_close, seeded};

/// A toll, and then a distance, which is the resource.
type Route = (u32, u32);

#[derive(Clone, Copy)]
struct Tolls;

impl Semiring<Route> for Tolls {
    type Output = Route;

    fn zero(&self) -> Route {
        (u32::MAX, u32::MAX)
    }

    fn add(&self, sum: &mut Route, term: Route) {
        *sum = term.min(*sum);
    }

    fn mul(&self, a: &Route, b: &Route) -> Route {
        (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
    }
}

impl PathAlgebra<Route> for Tolls {
    fn empty_path(&self) -> Route {
        (0, 0)
    }

    fn cost(&self, route: &Route) -> f64 {
        route.0.into()
    }

    fn commutes(&self) -> bool {
        true
    }
}

impl StrictlyMonotone<Route> for Tolls {
    fn resource(&self, route: &Route) -> Option<f64> {
        Some(route.1.into())
    }
}

/// Some edges use none of the resource, so that a cycle may not.
fn route(_: u32, _: u32, weight: f64) -> Route {
    (1 + weight as u32 / 4, weight as u32 % 4)
}

/// The best paths from a source in ascending order, of which only those go on.
fn listing(graph: &Graph, source: u32, radius: u32) -> Vec<(Route, Vec<u32>)> {
    let (mut open, mut kept) = (vec![((0, 0), vec![source])], Vec::<(Route, Vec<u32>)>::new());
    while let Some(least) = (0..open.len()).min_by_key(|&at| open[at].0) {
        let (value, path) = open.swap_remove(least);
        let is_beaten = kept.iter().any(|it| it.1.last() == path.last() && it.0 < value);
        if value.1 <= radius && !is_beaten {
            for (next, weight) in graph.weighted_neighbors(path[path.len() - 1]) {
                open.push((Tolls.mul(&value, &route(0, 0, weight)), [&path[..], &[next]].concat()));
            }
            kept.push((value, path));
        }
    }
    kept
}

fn check(graph: &Graph, radii: [u32; 2], options: Options) {
    let options = options.algebra(Tolls, route).cutoffs(radii.map(f64::from));
    let betweenness = centrality::betweenness(graph, &options).unwrap();
    let harmonic = centrality::harmonic(graph, &options).unwrap();
    let (n, ways) = (graph.vertex_count(), if graph.is_directed() { 1.0 } else { 2.0 });
    for (column, radius) in radii.into_iter().enumerate() {
        let (mut through, mut near) = (vec![0.0; n], vec![0.0; n]);
        for source in graph.vertices() {
            let paths = listing(graph, source, radius);
            for ((toll, _), path) in &paths[1..] {
                let equals = paths.iter().filter(|it| it.1.last() == path.last()).count() as f64;
                near[path[path.len() - 1] as usize] += f64::from(*toll).recip() / equals;
                for &vertex in &path[1..path.len() - 1] {
                    through[vertex as usize] += 1.0 / equals / ways;
                }
            }
        }
        assert_close(&betweenness.columns()[column], &through);
        assert_close(&harmonic.columns()[column], &near);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn tangles(n in 1..40u32, direction in select(&DIRECTIONS[..]), seed: u64, radii in [0..6u32, 6..14], tuning in tunings()) {
        check(&with_lengths(&tangle(n, direction, seed), 15, seed), radii, Options::new().tuning(tuning));
    }
}

#[test]
fn the_checks_of_the_laws_allow_a_resource() {
    semigraph_algorithms::laws::verify(Tolls, (1..5u32, 0..5u32)).unwrap();
}

#[test]
fn a_full_batch_on_a_grid() {
    check(&with_lengths(&grid(10), 23, 1), [5, 11], Options::new());
}

#[test]
fn a_cheaper_path_may_leave_too_little_to_go_on() {
    // The direct way to 2 costs 4 and is 1 long, and that by way of 1 costs 2 and is 4 long.
    let graph = parse("0>2:13 0>1:2 1>2:2 2>3:1");
    let reaches = |radius: f64| {
        let options = Options::new().algebra(Tolls, route).sources([0]).cutoffs([radius]);
        centrality::harmonic(&graph, &options).unwrap().values()[3] > 0.0
    };
    assert_eq!([2.0, 4.0, 5.0].map(reaches), [true, false, true]);
}
