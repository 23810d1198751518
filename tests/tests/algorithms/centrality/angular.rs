//! Angular analysis against a listing of paths.

use proptest::prelude::*;
use proptest::sample::select;
use semigraph_algorithms::centrality::{Angular, Options, Street, angular};
use semigraph_algorithms::internal::Technique::{ShortCounts, SingleCounts, WideCounts};
use semigraph_algorithms::internal::Tuning;
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::angles::{Line, measures, streets, town};

use super::properties::tunings;
use crate::{assert_close, assert_obeyed, seeded, tuning, with_threads};

const NONE: f64 = f64::INFINITY;

fn totals(found: &[Angular]) -> Vec<[f64; 3]> {
    found.iter().map(|it| [it.node_count as f64, it.total_depth, it.choice]).collect()
}

fn run(lines: &[Line], options: &Options) -> Vec<Vec<Angular>> {
    angular(&streets(lines, |it| it), options).unwrap()
}

#[track_caller]
fn check(lines: &[Line], radii: &[f64], by_length: bool, tuning: Tuning) {
    let options = Options::new().cutoffs(radii.iter().copied()).by_length(by_length).tuning(tuning);
    for (found, &radius) in run(lines, &options).iter().zip(radii) {
        assert_close(
            totals(found).as_flattened(),
            measures(lines, radius, by_length).as_flattened(),
        );
    }
}

#[test]
fn the_example_of_the_manual() {
    let ends = [
        [-1, 0, 0, 0],
        [0, 0, 1, 0],
        [1, 0, 1, 1],
        [0, 0, 0, 1],
        [0, 1, 1, 1],
        [1, 1, 1, 2],
        [0, 0, 1, 1],
    ];
    let lines = ends.map(|[x, y, u, v]| vec![[x, y], [u, v]]);
    let found = run(&lines, &Options::new().cutoffs([NONE, 2.0]));
    let (a, b, d) = ([7.0, 5.5, 0.0], [7.0, 6.5, 3.0], [7.0, 8.5, 3.0]);
    assert_eq!(totals(&found[0]), [a, b, b, d, d, a, [7.0, 7.0, 2.0]]);
    assert_eq!(
        [0, 5, 6].map(|it| totals(&found[1])[it]),
        [[6.0, 4.5, 0.0], [6.0, 4.5, 0.0], [7.0, 7.0, 0.0]]
    );
    let b = found[0][1];
    assert_eq!(format!("{:.4} {:.4}", b.nach(), b.nain()), "0.6158 1.2153");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn few_lines(side in 2..4, count in 0..8usize, seed: u64, radius in 0..20u8, by_length: bool) {
        check(&town(side, count, seed), &[NONE, radius.into()], by_length, Tuning::default());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn towns(side in 3..8, seed: u64, radius in 4..30u8, by_length: bool, tuning in tunings()) {
        let lines = town(side, 2 * (side * side) as usize, seed);
        check(&lines, &[radius.into(), NONE], by_length, tuning);
    }

    /// Rounding must neither break the ties nor move a path across the radius.
    #[test]
    fn a_town_may_be_turned_and_lie_far_away(seed: u64, angle in 0.0..6.3, scale in select(vec![0.3, 25.0])) {
        let (lines, (sin, cos)) = (town(5, 50, seed), f64::sin_cos(angle));
        let place = |[x, y]: [f64; 2]| [5e5 + scale * (x * cos - y * sin), 54e5 + scale * (x * sin + y * cos)];
        let options = |scale: f64| Options::new().cutoffs([12.0 * scale, NONE]);
        let moved = angular(&streets(&lines, place), &options(scale)).unwrap().concat();
        let plain = run(&lines, &options(1.0)).concat();
        assert_close(totals(&moved).as_flattened(), totals(&plain).as_flattened());
    }
}

#[test]
fn every_kernel_and_any_threads_give_the_same_bits() {
    let (lines, options) = (town(7, 110, 3), Options::new().cutoffs([14.0, NONE]).by_length(true));
    let expected = with_threads(1, || run(&lines, &options));
    assert_eq!(with_threads(3, || run(&lines, &options)), expected);
    for instructions in InstructionSet::available().map(Some) {
        let tuning = Tuning { instructions, ..Tuning::default() };
        assert_eq!(run(&lines, &options.clone().tuning(tuning.clone())), expected);
        for lanes in [5, 32].map(Some) {
            check(&lines, &[14.0], true, Tuning { lanes, ..tuning.clone() });
        }
    }
    for tuning in [
        tuning(&[ShortCounts], &[]),
        tuning(&[SingleCounts], &[ShortCounts]),
        tuning(&[], &[ShortCounts, SingleCounts]),
    ] {
        check(&lines, &[14.0, NONE], false, tuning.clone());
        assert_obeyed(&tuning);
    }
}

#[test]
fn counts_of_paths_do_not_overflow() {
    let twins = |at: i32| [0; 2].map(|_| vec![[at, 0], [at + 1, 0]]);
    let (lines, tuning) = (Vec::from_iter((0..1100).flat_map(twins)), Tuning::default());
    let found = &run(&lines, &Options::new().tuning(tuning.clone()))[0];
    let through = |line: usize| (4 * (line / 2) * (1099 - line / 2)) as f64;
    let choices = Vec::from_iter(found.iter().map(|it| it.choice));
    assert_close(&choices, &Vec::from_iter((0..2200).map(through)));
    assert!(tuning.count(WideCounts) > 0);
}

/// Lengths are rounded to some 10⁻⁷ here, so the two ways round differ by a few units.
#[test]
fn ways_that_arrive_from_either_end_tie_within_rounding() {
    let corners = [[0.0, 0.0], [200.0, 0.0], [200.0, 20.0], [0.0, 20.0]];
    let side = |at: u32| {
        Street::new([at, (at + 1) % 4], &[at, (at + 1) % 4].map(|it| corners[it as usize]))
    };
    let mut lines = [0, 1, 2, 3].map(|at| side(at).unwrap());
    lines[0] = lines[0].length(200.0 + 2e-7);
    let found = angular(&lines, &Options::new()).unwrap();
    assert_eq!(Vec::from_iter(found[0].iter().map(|it| it.choice)), [1.0; 4]);
}

#[test]
fn a_line_that_is_one_point_joins_its_junctions() {
    let line = |from: u32, points: &[[f64; 2]]| Street::new([from, from + 1], points).unwrap();
    let [a, b, c] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]];
    let found =
        angular(&[line(0, &[a, b]), line(1, &[b, b]), line(2, &[b, b, c])], &Options::new());
    assert_eq!(totals(&found.unwrap()[0]), [[2.0, 1.0, 0.0], [1.0, 0.0, 0.0], [2.0, 1.0, 0.0]]);
}

#[test]
fn bad_lines_and_options_are_refused() {
    let line = Street::new([0, 1], &[[0.0, 0.0], [1.0, 0.0]]).unwrap();
    let refusal = |line, options: Options| angular(&[line], &options).unwrap_err().to_string();
    assert!(Street::new([0, 1], &[[0.0, f64::NAN]]).is_err());
    assert!(refusal(line.length(-1.0), Options::new()).contains("line 0"));
    assert!(refusal(line, Options::new().cutoffs([-1.0])).contains("cutoff"));
    assert!(refusal(line, Options::new().samples(1)).contains("samples"));
    assert!(refusal(line, Options::new().tolerance(0.1)).contains("tolerance"));
}
