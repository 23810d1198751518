//! Reading lines and splitting them: a million may take 15 times as long as a hundred thousand.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use semigraph::io::{self, ReadOptions, Split};
use semigraph::{Direction, Graph};
use serde_json::json;

use crate::bench::case::{Case, Contender, Input};
use crate::bench::job::Job;

const LINES: usize = 1_000_000;
const OURS: Contender = Contender::rust("semigraph", |job| split(job, 1));
const TENTH: Contender = Contender::rust("a tenth ten times", |job| split(job, 10));

/// The points of one line among so many.
type Drawing = fn(usize, usize) -> Vec<[f64; 2]>;

const ROWS: [(&str, Drawing, Split); 4] = [
    ("streets, points", street, Split::Points),
    ("streets, crossings", street, Split::Crossings),
    ("diagonals, crossings", diagonal, Split::Crossings),
    ("star, crossings", ray, Split::Crossings),
];

pub(super) fn cases() -> Vec<Case> {
    let no_graph = || Graph::from_edges(0, Direction::Undirected, []).expect("it has no edges");
    let case = |(row, (name, ..)): (usize, &(&str, Drawing, Split))| Case {
        parameters: json!(row),
        peers: vec![TENTH],
        target: Some(0.667),
        ..Case::new("splitting", name, Input::Generated(no_graph), OURS)
    };
    ROWS.iter().enumerate().map(case).collect()
}

/// Two blocks of a street in a square grid.
fn street(at: usize, count: usize) -> Vec<[f64; 2]> {
    let side = count.isqrt() / 2;
    let (along, across) = (2 * (at / 2 % side), at / 2 / side);
    let point =
        |step| if at.is_multiple_of(2) { [along + step, across] } else { [across, along + step] };
    (0..3).map(|step| point(step).map(|it| 100.0 * it as f64)).collect()
}

/// Parallel lines whose boxes all overlap, each with a spur.
fn diagonal(at: usize, count: usize) -> Vec<[f64; 2]> {
    let (x, length) = ((at / 2) as f64, count as f64);
    let y = (at * 7919 % count) as f64 + 0.5;
    if at.is_multiple_of(2) {
        vec![[x, 0.0], [x + length, length]]
    } else {
        vec![[x + y, y], [x + y + 0.5, y]]
    }
}

/// Lines through one point.
fn ray(at: usize, count: usize) -> Vec<[f64; 2]> {
    let (north, east) = (std::f64::consts::PI * at as f64 / count as f64).sin_cos();
    [-1.0, 2.0].map(|way| [east, north].map(|it| way * it * count as f64)).into()
}

/// Times the same lines in so many runs, each with that fraction of the million.
fn split(job: &Job, runs: usize) -> Result<()> {
    let (_, draw, at) = ROWS[job.parameters()?.as_u64().context("no row is named")? as usize];
    let (count, mut file) = (LINES / runs, String::from("wkt\n"));
    // In a scattered order and at a slant, which are the harder cases.
    for line in (0..count).map(|at| draw(at * 618_031 % count, count)) {
        for (mark, [x, y]) in ["\"LINESTRING (", ",", ","].into_iter().zip(line) {
            write!(file, "{mark}{} {}", 5e5 + 0.96 * x - 0.28 * y, 4e6 + 0.28 * x + 0.96 * y)?;
        }
        file += ")\"\n";
    }
    let options = ReadOptions::new().crs("none").split(at);
    let read = |_| {
        let pieces =
            io::read_network(io::Input::from_bytes("", file.clone()), &options)?.edges.len();
        ensure!(2 * pieces >= 3 * count, "{count} lines gave only {pieces} pieces");
        Ok(())
    };
    job.time(|| (0..runs).try_for_each(read), |()| Vec::new())
}
