//! Which listed edges stay, and when the direction of a list is in doubt.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use semigraph::io::{Input, Remedy};
use semigraph::{Direction, LabeledGraph, LoadOptions, Weights, load};

fn loaded(file: &str, options: &LoadOptions) -> LabeledGraph {
    load(Input::from_bytes("", file), options).unwrap()
}

fn table(rows: impl IntoIterator<Item = (u32, u32, impl ToString)>) -> String {
    let rows =
        rows.into_iter().map(|(from, to, value)| format!("{from},{to},{}\n", value.to_string()));
    "from,to,weight\n".to_owned() + &rows.collect::<String>()
}

fn all_pairs(n: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..n).flat_map(move |from| (0..n).map(move |to| (from, to)))
}

fn ends(loaded: &LabeledGraph) -> Vec<(u32, u32)> {
    loaded.graph.edges().map(|(from, to, _)| (from, to)).collect()
}

#[test]
fn zero_is_no_edge_in_a_table_of_all_pairs() {
    let path = [(0, 1), (1, 2), (2, 3), (3, 4)];
    for (no, yes) in
        [("0", "1"), ("0.0", "2.5"), ("", "1"), ("NA", "3"), ("FALSE", "TRUE"), ("no", "yes")]
    {
        let row =
            |(from, to): (u32, u32)| (from, to, if from.abs_diff(to) == 1 { yes } else { no });
        let square = table(all_pairs(5).map(row));
        let triangle = table(all_pairs(5).filter(|(from, to)| from < to).map(row));
        let beside_others =
            square.replace('\n', ",2020,ok\n").replace("weight,2020,ok", "knows,year,note");
        for file in [square, triangle, beside_others] {
            assert_eq!(ends(&loaded(&file, &LoadOptions::new())), path, "{file}");
        }
    }
    let two_modes = table(all_pairs(3).map(|(from, to)| (from, to + 3, u8::from(from == to))));
    assert_eq!(ends(&loaded(&two_modes, &LoadOptions::new())), [(0, 3), (1, 4), (2, 5)]);
    assert_eq!(loaded(&two_modes, &LoadOptions::new().threshold(-1.0)).graph.edge_count(), 9);
}

#[test]
fn other_zeros_stay_and_a_share_of_them_gets_a_warning() {
    let ring = |zeros: u32| table((0..100).map(|at| (at, (at + 1) % 100, u8::from(at >= zeros))));
    let log = table((0..5).flat_map(|_| all_pairs(10)).map(|(from, to)| (from, to, from % 2)));
    for (file, is_doubted) in [
        (ring(30), true),
        (log, true),
        (ring(1), false),
        (ring(30).replace("weight", "length"), false),
        (ring(30) + "0,1,-1\n", false),
    ] {
        let LabeledGraph { graph, report, .. } =
            loaded(&file, &LoadOptions::new().direction(Direction::Directed));
        let has_note = report.notes.iter().any(|note| note.remedy == Some(Remedy::Threshold));
        assert_eq!((graph.edge_count(), has_note), (100, is_doubted), "{file}");
    }
}

#[test]
fn a_few_odd_rows_do_not_settle_the_direction() {
    let list = |mutual: u32| {
        table((0..200).map(|at| (at, at + 1, 1)).chain((0..mutual).map(|at| (at + 1, at, 1))))
    };
    let is_doubted = |file: &str| loaded(file, &LoadOptions::new()).report.doubtful_direction;
    assert_eq!(
        [0, 1, 9, 60, 180, 199, 200].map(|it| is_doubted(&list(it))),
        [true, true, true, false, false, true, false]
    );
    assert!(!is_doubted(&format!("# Directed graph\n{}", list(9))));
}

#[test]
fn mutual_pairs_that_chance_explains_are_no_stray_rows() {
    // Each of 60 vertices leads to the next six, so the density is a tenth and chance gives 18.
    let list = |mutual: u32| {
        let forward = (0..60).flat_map(|at| (1..=6).map(move |step| (at, (at + step) % 60, 1)));
        table(forward.chain((0..mutual).map(|at| (at + 1, at, 1))))
    };
    let is_doubted = |mutual| loaded(&list(mutual), &LoadOptions::new()).report.doubtful_direction;
    assert_eq!([1, 5, 18].map(is_doubted), [true, true, false]);
}

#[test]
fn a_density_says_where_the_values_do_not_decide() {
    let file = table([(0, 1, 2), (1, 2, 1), (2, 3, 1), (3, 0, 1)]);
    let note = |share| {
        loaded(&file, &LoadOptions::new().direction(Direction::Undirected).density(share))
            .report
            .notes[0]
            .text
            .clone()
    };
    assert_eq!(note(0.5), "3 edges have the value 1, and the density keeps the first 2");
    assert_eq!(note(1.0), "this density is 6 edges, but there are only 4");
    assert!(load(Input::from_bytes("", file), &LoadOptions::new().density(0.0)).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn threshold_and_density_agree_with_a_dense_matrix(
        values in Just(Vec::from_iter(-20..44i32)).prop_shuffle(),
        is_directed: bool,
        threshold in -25..25i32,
        density in 0.01..1.0f64,
    ) {
        let cell = |from: u32, to: u32| {
            let (row, column) = if is_directed { (from, to) } else { (from.min(to), from.max(to)) };
            f64::from(values[(8 * row + column) as usize])
        };
        let file = table(all_pairs(8).map(|(from, to)| (from, to, cell(from, to))));
        let pairs: Vec<_> = all_pairs(8).filter(|(from, to)| from < to || (is_directed && from > to)).collect();
        let wanted = (density * pairs.len() as f64).round() as usize;
        let stronger = |value| pairs.iter().filter(|&&(from, to)| cell(from, to) > value).count();
        let edges = pairs.iter().map(|&(from, to)| (from, to, cell(from, to)));
        let expected = edges.filter(|&(.., value)| value > f64::from(threshold) && stronger(value) < wanted);

        let direction = if is_directed { Direction::Directed } else { Direction::Undirected };
        let options = LoadOptions::new().weights(Weights::Strengths).direction(direction);
        let graph = loaded(&file, &options.threshold(threshold.into()).density(density)).graph;
        prop_assert_eq!(graph.edges().collect::<Vec<_>>(), expected.collect::<Vec<_>>());
        prop_assert_eq!(graph.vertex_count(), 8);
    }
}
