//! Inputs that other tools get wrong.

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::Error;
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::{Blocks, WideCounts};
use semigraph_tests::closed_forms::torus_betweenness;
use semigraph_tests::families::{self, graph, parse};

use super::{methods, scores};
use crate::{DIRECTIONS, assert_close, assert_obeyed, tuning};

const P4: &str = "0-1 1-2 2-3";

#[track_caller]
fn check(text: &str, expected: &[f64]) {
    let graph = parse(text);
    methods(&graph)
        .for_each(|method| assert_close(&scores(&graph, Options::new().method(method)), expected));
}

#[test]
fn decimal_lengths_tie_exactly() {
    check("0-1:0.1 1-2:0.2 0-2:0.3", &[0.0, 0.5, 0.0]);
    check("0-1:0.1 1-2:0.2 2-3:0.3 0-3:0.6", &[0.0, 1.5, 1.5, 0.0]);
}

#[test]
fn no_tie_is_invented_in_any_unit() {
    check("0-1:10000000000 1-2:10000000001 0-2:20000000000", &[0.0; 3]);
    check("0-1:1e-9 1-2:1e-9 0-2:2.1e-9", &[0.0, 1.0, 0.0]);
    check("0-1:1e-200 1-2:1e-200 0-2:2.1e-200", &[0.0, 1.0, 0.0]);
    check("0-1:1e200 1-2:1.1e200 0-2:2e200", &[0.0; 3]);
}

#[test]
fn calculated_lengths_tie_within_the_tolerance() {
    let third = 1.0 / 3.0;
    check(&format!("0-1:{third} 1-2:{} 0-2:1", 2.0 * third + 1e-15), &[0.0, 0.5, 0.0]);
    let near = parse("0-1:1 1-2:1 0-2:2.001");
    assert_close(&scores(&near, Options::new()), &[0.0, 1.0, 0.0]);
    assert_close(&scores(&near, Options::new().tolerance(1e-3)), &[0.0, 0.5, 0.0]);
}

#[test]
fn a_length_lost_in_rounding_still_leads_on() {
    check("0>1:1 1>2:1e-30 2>3:1 0>3:5", &[0.0, 2.0, 2.0, 0.0]);
}

#[test]
fn predecessors_do_not_go_stale() {
    check("0>1:1 0>2:2 0>3:3 1>4:9 2>4:8 3>4:1", &[0.0, 0.0, 0.0, 1.0, 0.0]);
}

#[test]
fn a_bad_length_is_an_error_that_names_the_edge() {
    for length in ["0", "-1", "NaN", "inf"] {
        let graph = parse(&format!("0-1:1 1-2:{length}"));
        for method in methods(&graph) {
            let result = betweenness(&graph, &Options::new().method(method));
            assert!(
                matches!(result, Err(Error::InvalidLength { from: 1, to: 2, .. })),
                "{result:?}"
            );
        }
    }
    assert_close(&scores(&parse("0-1:0 1-2:1"), Options::new().min_length(0.01)), &[0.0, 1.0, 0.0]);
    assert!(betweenness(&parse("0-1:-1"), &Options::new().min_length(0.01)).is_err());
    assert!(matches!(
        betweenness(&parse("0-1:1e308 1-2:1e308"), &Options::new()),
        Err(Error::Overflow(_))
    ));
}

#[test]
fn loops_and_parallel_edges_add_no_paths() {
    check("0-1:1 1-2:1 1-1:0", &[0.0, 1.0, 0.0]);
    check("0-2:5 0-2:7 0-1:1 1-2:1", &[0.0, 1.0, 0.0]);
    check("0-2:1.5 0-2:1.5 0-1:1 1-2:1", &[0.0; 3]);
}

#[test]
fn counts_pass_64_bits() {
    let scores = scores(&families::grid(36), Options::new());
    assert!((scores[0] - 7.23641998089).abs() < 1e-10);
    assert_close(&[scores.iter().sum()], &[19_300_680.0]);
}

#[test]
fn counts_pass_f64() {
    let d = 1100;
    let arcs = (0..d).flat_map(|i| {
        [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(from, to)| (3 * i + from, 3 * i + to))
    });
    let diamonds = graph(3 * d + 1, Directed, arcs);
    let expected: Vec<_> = (0..=d).map(|i| f64::from(9 * i * (d - i))).collect();
    // With blocks no count passes 2; without them the wide exponent is needed.
    for tuning in [tuning(&[Blocks], &[WideCounts]), tuning(&[WideCounts], &[Blocks])] {
        let scores = scores(&diamonds, Options::new().tuning(tuning.clone()));
        assert_obeyed(&tuning);
        assert_close(&scores.into_iter().step_by(3).collect::<Vec<_>>(), &expected);
    }
    assert!(matches!(stress(&diamonds, &Options::new().sources([0])), Err(Error::Overflow(_))));
}

#[test]
fn the_normaliser_passes_32_bits() {
    let star = graph(70_000, Undirected, (1..70_000).map(|leaf| (0, leaf)));
    let scores = scores(&star, Options::new().normalize(true));
    assert!(scores[0] == 1.0 && scores[1..].iter().all(|&score| score == 0.0));
}

#[test]
fn endpoints_normalise_over_all_pairs() {
    assert_close(
        &scores(&parse(P4), Options::new().normalize(true).endpoints(true)),
        &[0.5, 5.0 / 6.0, 5.0 / 6.0, 0.5],
    );
}

#[test]
fn sampling_all_is_exact() {
    let scores = betweenness(&parse(P4), &Options::new().samples(4)).unwrap();
    assert_eq!((scores.values(), scores.samples()), (&[0.0, 2.0, 2.0, 0.0][..], None));
}

#[test]
fn subsets_are_not_halved() {
    assert_close(
        &scores(&parse(P4), Options::new().sources([0]).targets([3])),
        &[0.0, 1.0, 1.0, 0.0],
    );
}

#[test]
fn subset_flow_splits_by_path_count() {
    let graph = parse("0>1 0>2 1>3 2>3 2>4 3>5 4>5 5>6");
    let scores = edge_betweenness(&graph, &Options::new().sources([0]).targets([6])).unwrap();
    assert_close(
        scores.values(),
        &[1.0, 2.0, 1.0, 1.0, 1.0, 2.0, 1.0, 3.0].map(|thirds| thirds / 3.0),
    );
}

#[test]
fn no_credit_comes_from_beyond_a_cutoff() {
    let scores =
        betweenness(&parse("0-1:2 1-2:3 2-3:4"), &Options::new().cutoffs([4.0, 5.0, 7.0, 9.0]))
            .unwrap();
    assert_eq!(
        scores.columns(),
        [[0, 0, 0, 0], [0, 1, 0, 0], [0, 1, 1, 0], [0, 2, 2, 0]]
            .map(|column| column.map(f64::from))
    );
    assert_close(
        &super::scores(&parse("0-1:0.1 1-2:0.2"), Options::new().cutoffs([0.3])),
        &[0.0, 1.0, 0.0],
    );
}

#[test]
fn no_edge_goes_missing() {
    assert_close(
        edge_betweenness(&parse("0-1 1-2 3-4 5"), &Options::new()).unwrap().values(),
        &[2.0, 2.0, 1.0],
    );
}

#[test]
fn percolation_on_a_path() {
    let rows = [
        ([1.0; 4], [0.0, 2.0 / 3.0, 2.0 / 3.0, 0.0]),
        ([1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.5, 0.0]),
        ([1e-20, 1.0, 0.0, 0.0], [0.0, 1.0, 0.5, 0.0]),
        ([0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.5, 0.0]),
        ([0.0; 4], [0.0; 4]),
    ];
    let scores = percolation(&parse(P4), &rows.map(|(states, _)| states), &Options::new()).unwrap();
    scores
        .columns()
        .iter()
        .zip(rows)
        .for_each(|(column, (_, expected))| assert_close(column, &expected));
    assert_eq!(
        percolation(&parse("0-1"), &[[1.0, 1.0]], &Options::new()).unwrap().values(),
        [0.0; 2]
    );
    for state in [1.5, -0.1, f64::NAN] {
        let result = percolation(&parse(P4), &[[0.0, 0.0, state, 0.0]], &Options::new());
        assert!(matches!(result, Err(Error::InvalidVertexValue { vertex: 2, .. })));
    }
}

#[test]
fn tori_follow_the_formula() {
    for side in [3, 4, 5, 12, 31, 40] {
        let expected = vec![torus_betweenness(side); (side * side) as usize];
        assert_close(&scores(&families::torus(side), Options::new()), &expected);
    }
}

#[test]
fn a_long_path_needs_no_recursion_and_no_search() {
    let n = 200_000;
    let expected: Vec<_> = (0..n).map(|v| f64::from(v) * f64::from(n - 1 - v)).collect();
    for direction in DIRECTIONS {
        assert!(scores(&families::path(n, direction), Options::new()) == expected);
    }
}

#[test]
fn graphs_of_no_or_one_vertex_score_zero() {
    for (n, direction) in [(0, Directed), (0, Undirected), (1, Directed), (1, Undirected)] {
        let (graph, zeros) = (graph(n, direction, []), vec![0.0; n as usize]);
        for measure in [betweenness, stress, closeness, harmonic] {
            assert_eq!(measure(&graph, &Options::new()).unwrap().values(), zeros);
            assert_eq!(measure(&graph, &Options::new().samples(3)).unwrap().values(), zeros);
        }
        methods(&graph).for_each(|method| {
            assert_eq!(scores(&graph, Options::new().method(method).normalize(true)), zeros)
        });
        assert!(
            edge_betweenness(&graph, &Options::new().accuracy(0.1, 0.1))
                .unwrap()
                .values()
                .is_empty()
        );
    }
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let (graph, new) = (parse(P4), Options::new);
    let refused = [
        new().cutoffs([-1.0]),
        new().cutoffs([f64::NAN]),
        new().samples(0),
        new().accuracy(0.0, 0.1),
        new().accuracy(0.1, 1.0),
        new().min_length(0.0),
        new().tolerance(-1.0),
        new().sources([4]),
        new().source_weights([1.0]),
        new().target_weights([1.0, 1.0, -1.0, 1.0]),
        new().source_weights([1e308; 4]).target_weights([1e308; 4]),
        new().method(Method::Batch).targets([2]),
        new().method(Method::DijkstraPair).samples(2),
    ];
    refused
        .iter()
        .for_each(|options| assert!(betweenness(&graph, options).is_err(), "{options:?}"));
    assert!(edge_betweenness(&graph, &new().endpoints(true)).is_err());
    assert!(closeness(&graph, &new().targets([0])).is_err());
    assert!(betweenness(&parse("0-1:2"), &new().method(Method::Batch)).is_err());
}
