//! The betweenness of groups, against a listing of paths.

use proptest::collection::vec;
use proptest::prelude::*;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::*;
use semigraph_algorithms::internal::Tuning;
use semigraph_algorithms::{Error, Graph};
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::*;

use super::kernels::layers;
use super::properties::{graphs, options, tunings, with_factors};
use crate::{assert_close, assert_obeyed, seeded, tuning, with_threads};

fn listed(graph: &Graph, groups: &[Vec<u32>], pairs: &Pairs) -> Vec<f64> {
    let oracle = Geodesics::new(graph);
    groups.iter().map(|members| oracle.group_score(members, pairs)).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_groups_under_any_options(
        (graph, pairs) in graphs(24).prop_flat_map(with_factors),
        groups in vec(vec(0..24u32, 0..6), 0..4),
        endpoints: bool,
        tuning in tunings(),
    ) {
        let n = graph.vertex_count() as u32;
        let groups = Vec::from_iter(groups.iter().map(|it| it.iter().map(|v| v % n).collect()));
        for pairs in [Pairs { endpoints, ..pairs }, Pairs { endpoints, ..Pairs::default() }] {
            let found = group_betweenness(&graph, &groups, &options(&pairs, tuning.clone())).unwrap();
            assert_close(found.values(), &listed(&graph, &groups, &pairs));
        }
    }
}

#[test]
fn every_type_of_count_width_and_instruction_set() {
    let groups = [vec![0, 5, 33], vec![], (40..90).collect(), vec![2]];
    for graph in
        [scale_free(90, 2, Undirected, 1), with_lengths(&random(90, 300, Directed, 2), 3, 1)]
    {
        let expected = listed(&graph, &groups, &Pairs::default());
        for (lanes, narrow) in [16, 32, 64].into_iter().flat_map(|it| [(it, 0), (it, 1), (it, 2)]) {
            let run = |set| {
                let forbidding = tuning(&[], &[ShortCounts, SingleCounts][..narrow]);
                let tuning = Tuning { lanes: Some(lanes), instructions: Some(set), ..forbidding };
                group_betweenness(&graph, &groups, &Options::new().tuning(tuning)).unwrap()
            };
            let portable = run(InstructionSet::Portable);
            assert_close(portable.values(), &expected);
            assert!(InstructionSet::available().all(|set| run(set) == portable));
        }
    }
}

#[test]
fn counts_beyond_floats() {
    // Members in layers 300 and 301 each have a third of the paths that cross their layer.
    let (tuning, depth) = (tuning(&[WideCounts], &[]), 620);
    let options = Options::new().sources([0]).tuning(tuning.clone());
    let found = group_betweenness(&layers(3, depth), &[vec![900, 903]], &options).unwrap();
    assert_close(found.values(), &[2.0 / 3.0 + f64::from(3 * (depth - 302)) * 5.0 / 9.0]);
    assert_obeyed(&tuning);
}

#[test]
fn groups_of_one_are_vertices_at_every_radius_and_scale() {
    let graph = with_lengths(&scale_free(300, 2, Undirected, 3), 4, 1);
    let groups = Vec::from_iter(graph.vertices().map(|vertex| vec![vertex, vertex]));
    for endpoints in [false, true] {
        let options =
            Options::new().cutoffs([4.0, 7.0, f64::INFINITY]).normalize(true).endpoints(endpoints);
        let [one, three] = [1, 3]
            .map(|it| with_threads(it, || group_betweenness(&graph, &groups, &options).unwrap()));
        assert!(one == three);
        assert_close(
            &one.columns().concat(),
            &betweenness(&graph, &options).unwrap().columns().concat(),
        );
    }
}

#[test]
fn what_does_not_apply_is_refused() {
    let refusal = |members, options| group_betweenness(&grid(3), &[members], &options).unwrap_err();
    assert!(matches!(refusal(vec![9], Options::new()), Error::UnknownVertex { vertex: 9, .. }));
    for (name, options) in [
        ("method", Options::new().method(Method::BellmanFord)),
        ("method", Options::new().method(Method::Batch)),
        ("epsilon", Options::new().accuracy(0.1, 0.1)),
        ("current_flow", Options::new().current_flow(true)),
    ] {
        assert_eq!(
            refusal(vec![1], options).to_string(),
            format!("{name}: does not apply to a group")
        );
    }
}
