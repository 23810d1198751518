//! Splitting against brute force in exact arithmetic. Lines on a small lattice are full of shared
//! points, overlaps and lines through one point.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use semigraph_io::{ReadOptions, Split};

use crate::lines::with;

type Whole = [i64; 2];

/// x, y and their positive denominator, in lowest terms.
type Exact = [i64; 3];

fn reduced<const N: usize>(numbers: [i64; N]) -> [i64; N] {
    let gcd = |mut a: i64, mut b: i64| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a.abs()
    };
    let divisor = numbers.into_iter().fold(0, gcd).max(1);
    numbers.map(|it| it / divisor)
}

fn exact([x, y]: Whole) -> Exact {
    [x, y, 1]
}

/// Where two unbounded lines cross, in homogeneous coordinates.
fn intersection([a, b]: [Whole; 2], [c, d]: [Whole; 2]) -> Option<Exact> {
    let cross =
        |p: Exact, q: Exact| [1, 2, 0].map(|i| p[i] * q[(i + 1) % 3] - p[(i + 1) % 3] * q[i]);
    let point = cross(cross(exact(a), exact(b)), cross(exact(c), exact(d)));
    (point[2] != 0).then(|| reduced(point.map(|it| it * point[2].signum())))
}

fn towards([x, y, w]: Exact, to: Whole) -> Whole {
    [to[0] * w - x, to[1] * w - y]
}

fn contains([a, b]: [Whole; 2], point: Exact) -> bool {
    let (a, b) = (towards(point, a), towards(point, b));
    a[0] * b[1] == a[1] * b[0] && a[0] * b[0] + a[1] * b[1] <= 0
}

/// The row and the two ends of each piece.
fn pieces(lines: &[Vec<Whole>], split: Split) -> Vec<(usize, [Exact; 2])> {
    let steps = |line: &[Whole]| -> Vec<[Whole; 2]> {
        line.windows(2).map(|it| [it[0], it[1]]).filter(|it| it[0] != it[1]).collect()
    };
    let segments: Vec<_> = lines.iter().flat_map(|line| steps(line)).collect();
    let ends: BTreeSet<_> =
        lines.iter().flat_map(|it| [it[0], it[it.len() - 1]]).map(exact).collect();
    let mut junctions: BTreeSet<Exact> = lines.iter().flatten().copied().map(exact).collect();
    for &a in segments.iter().filter(|_| split == Split::Crossings) {
        let on_both = |&b| intersection(a, b).filter(|&it| contains(a, it) && contains(b, it));
        junctions.extend(segments.iter().filter_map(on_both));
    }
    junctions.retain(|&point| {
        let counts = |&&segment: &&[Whole; 2]| match split {
            Split::Points => segment.map(exact).contains(&point),
            _ => contains(segment, point),
        };
        let ways = segments.iter().filter(counts).flatten().map(|&to| reduced(towards(point, to)));
        ends.contains(&point) || ways.filter(|&it| it != [0, 0]).collect::<BTreeSet<_>>().len() > 2
    });
    let mut pieces = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        let mut stops = vec![exact(line[0])];
        for [a, b] in steps(line) {
            let is_stop = |it: &Exact| *it != exact(a) && contains([a, b], *it);
            let mut on: Vec<Exact> = junctions.iter().copied().filter(is_stop).collect();
            let way = |point| towards(point, a).map(i64::abs).iter().sum::<i64>();
            on.sort_by(|&p, &q| (way(p) * q[2]).cmp(&(way(q) * p[2])));
            stops.extend(on);
        }
        stops.resize(stops.len().max(2), stops[0]);
        pieces.extend(stops.windows(2).map(|it| (row, [it[0], it[1]])));
    }
    pieces
}

type Map = fn([f64; 2]) -> [f64; 2];

/// Ways to lay the lattice on a map. All but the first leave its lines straight only up to rounding.
const MAPS: [(&str, Map); 3] = [
    ("none", |point| point),
    ("EPSG:32637", |[x, y]| [331_294.04 + 95.3 * x - 31.7 * y, 4_004_229.3 + 31.7 * x + 95.3 * y]),
    ("EPSG:4326", |[x, y]| {
        let east = 180.0 + 0.013 * (x - 3.0);
        [if east > 180.0 { east - 360.0 } else { east }, -16.8 + 0.007 * y + 0.001 * x]
    }),
];

fn check(lines: &[Vec<Whole>]) {
    for split in [Split::Points, Split::Crossings] {
        let expected = pieces(lines, split);
        for (crs, map) in MAPS {
            let place = |[x, y, w]: Exact| map([x as f64 / w as f64, y as f64 / w as f64]);
            let row = |line: &Vec<Whole>| {
                let points =
                    line.iter().map(|&it| place(exact(it))).map(|[x, y]| format!("{x} {y}"));
                format!("\"LINESTRING ({})\"\n", points.collect::<Vec<_>>().join(","))
            };
            let file = format!("wkt\n{}", lines.iter().map(row).collect::<String>());
            let network = with(ReadOptions::new().crs(crs).split(split), &file);
            let geometry = network.geometry.unwrap();
            assert_eq!(geometry.lines().len(), expected.len(), "{split:?} in {crs}");
            let mut vertices = BTreeMap::new();
            for (line, &(row, ends)) in geometry.lines().iter().zip(&expected) {
                assert_eq!(geometry.row(line.feature), row);
                let tips = [line.parts[0][0], *line.parts[0].last().unwrap()];
                for ((end, vertex), [x, y]) in ends.into_iter().zip(line.ends).zip(tips) {
                    assert_eq!(
                        *vertices.entry(end).or_insert(vertex),
                        vertex,
                        "{split:?} in {crs}"
                    );
                    let error = ((place(end)[0] - x) % 360.0).abs() + (place(end)[1] - y).abs();
                    assert!(
                        error.min(360.0 - error).abs() < 1e-6,
                        "{end:?} is at {x} {y} in {crs}"
                    );
                }
            }
            assert_eq!(network.labels.len(), vertices.len(), "{split:?} in {crs}");
        }
    }
}

/// Lines that start anywhere in a square, and go on by a few steps of some reach.
fn lines(
    side: i64,
    reach: i64,
    count: std::ops::Range<usize>,
) -> impl Strategy<Value = Vec<Vec<Whole>>> {
    let walk = |(start, steps): (Whole, Vec<Whole>)| {
        let mut line = vec![start];
        for [east, north] in steps {
            let [x, y] = line[line.len() - 1];
            line.push([x + east, y + north]);
        }
        line
    };
    vec(([0..side, 0..side], vec([-reach..=reach, -reach..=reach], 1..5)).prop_map(walk), count)
}

fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn a_few_lines_are_split_as_by_brute_force(lines in lines(5, 3, 2..9)) {
        check(&lines);
    }
}

proptest! {
    #![proptest_config(cases(4))]

    #[test]
    fn short_lines_are_split_as_by_brute_force(lines in lines(30, 3, 200..300)) {
        check(&lines);
    }

    #[test]
    fn long_lines_are_split_as_by_brute_force(lines in lines(6, 6, 50..70)) {
        check(&lines);
    }
}

#[test]
fn stars_and_bundles_are_split_as_by_brute_force() {
    let through = (-20..20).flat_map(|at| [vec![[at, -20], [-at, 20]], vec![[-20, -at], [20, at]]]);
    let from = (-20..20).map(|at| vec![[3, 3], [at, 20]]);
    let diagonals = (0..60).map(|at| vec![[at - 50, -20], [at - 10, 20]]);
    let nested = (1..60).map(|at| vec![[-at, 1], [at, 1]]);
    check(&through.clone().chain(from).collect::<Vec<_>>());
    check(&diagonals.chain(nested).chain(through.step_by(9)).collect::<Vec<_>>());
}
