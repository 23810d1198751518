//! Angular analysis by listing paths, straight from its definition.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use semigraph_algorithms::centrality::Street;

/// Without a radius, every path is listed among so many lines. Among more, only the best ones go on.
const FEW: usize = 7;
/// Lengths that differ by less are equal.
const TIE: f64 = 1e-7;

/// The points of a line. Lines meet where they end at the same one.
pub type Line = Vec<[i32; 2]>;

/// Lines on a lattice of `side` by `side` points, full of right angles and ties. Most are straight and
/// short, and some bend, return to their start, or repeat another.
pub fn town(side: i32, count: usize, seed: u64) -> Vec<Line> {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut lines: Vec<Line> = Vec::new();
    while lines.len() < count {
        let start = [0; 2].map(|_| 4 * random.random_range(0..side));
        let end = start.map(|it| (it + 4 * random.random_range(-1..=1)).clamp(0, 4 * (side - 1)));
        let bends = if start == end { 2 } else { random.random_range(0..8usize).saturating_sub(5) };
        let mut line = vec![start];
        line.extend((0..bends).map(|_| start.map(|it| it + random.random_range(-3..=3))));
        line.push(end);
        line.dedup();
        if line.len() > 1 && (start != end || random.random_bool(0.3)) {
            lines.push(line);
        }
    }
    lines
}

/// The lines as the library takes them, with each point moved by `place`.
pub fn streets(lines: &[Line], place: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<Street> {
    let junction = |[x, y]: [i32; 2]| (1000 * (x + 100) + y + 100) as u32;
    let street = |line: &Line| {
        let points = Vec::from_iter(line.iter().map(|it| place(it.map(f64::from))));
        Street::new([line[0], line[line.len() - 1]].map(junction), &points).expect("it is finite")
    };
    lines.iter().map(street).collect()
}

/// The lines of a path, each with whether it is taken backwards.
#[derive(Clone)]
struct Path {
    states: Vec<(usize, bool)>,
    turning: f64,
    length: f64,
}

impl Path {
    fn ties(&self, other: &Self) -> bool {
        self.turning == other.turning && (self.length - other.length).abs() < TIE
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.turning.total_cmp(&other.turning).then(self.length.total_cmp(&other.length))
    }

    fn last(&self) -> (usize, bool) {
        self.states[self.states.len() - 1]
    }
}

/// The node count, total depth and choice of each line.
pub fn measures(lines: &[Line], radius: f64, by_length: bool) -> Vec<[f64; 3]> {
    let weight = |line: usize| if by_length { length(&lines[line]) } else { 1.0 };
    let mut found = vec![[1.0, 0.0, 0.0]; lines.len()];
    for source in 0..lines.len() {
        let all = paths(lines, source, radius);
        for target in (0..lines.len()).filter(|&target| target != source) {
            let arriving = all.iter().filter(|path| path.last().0 == target);
            let Some(least) = arriving.clone().min_by(|a, b| a.order(b)) else { continue };
            found[source][0] += 1.0;
            found[source][1] += least.turning / 256.0;
            let best: Vec<&Path> = arriving.filter(|path| path.ties(least)).collect();
            let share = weight(source) * weight(target) / best.len() as f64;
            for Path { states, .. } in best {
                states[1..states.len() - 1].iter().for_each(|it| found[it.0][2] += share);
                for end in [source, target].into_iter().filter(|_| by_length) {
                    found[end][2] += share / 2.0;
                }
            }
        }
    }
    found
}

fn paths(lines: &[Line], source: usize, radius: f64) -> Vec<Path> {
    let start = |back| Path { states: vec![(source, back)], turning: 0.0, length: 0.0 };
    let (mut open, mut listed) = (vec![start(false), start(true)], Vec::<Path>::new());
    if lines.len() <= FEW && radius.is_infinite() {
        while let Some(path) = open.pop() {
            open.extend(extensions(lines, &path));
            listed.push(path);
        }
    }
    while let Some(least) = (0..open.len()).min_by(|&a, &b| open[a].order(&open[b])) {
        let path = open.swap_remove(least);
        if listed.iter().find(|it| it.last() == path.last()).is_none_or(|best| best.ties(&path)) {
            open.extend(extensions(lines, &path).into_iter().filter(|it| it.length < radius + TIE));
            listed.push(path);
        }
    }
    listed
}

/// The paths that go one line further, and have no state twice.
fn extensions(lines: &[Line], path: &Path) -> Vec<Path> {
    let course = |(line, is_back): (usize, bool)| {
        if is_back { lines[line].iter().rev().copied().collect() } else { lines[line].clone() }
    };
    let from: Line = course(path.last());
    let extend = |state: (usize, bool)| {
        let (line, last) = (&lines[state.0], from.len() - 1);
        let meets = line[if state.1 { line.len() - 1 } else { 0 }] == from[last];
        (meets && state.0 != path.last().0 && !path.states.contains(&state)).then(|| {
            let to = course(state);
            let corner = turn(&[from[last - 1], from[last], to[1]]);
            Path {
                states: [&path.states[..], &[state]].concat(),
                turning: path.turning + bends(&from)[1] + corner + bends(&to)[0],
                length: path.length + (length(&from) + length(&to)) / 2.0,
            }
        })
    };
    (0..2 * lines.len()).filter_map(|it| extend((it / 2, it % 2 == 1))).collect()
}

/// The turning in the first half of a line, and in the second.
fn bends(line: &[[i32; 2]]) -> [f64; 2] {
    let mut halves = [0.0; 2];
    for (at, corner) in line.windows(3).enumerate() {
        let beyond = length(&line[..at + 2]) - length(line) / 2.0;
        let later = if beyond.abs() < TIE { 0.5 } else { f64::from(beyond > 0.0) };
        halves = [halves[0] + (1.0 - later) * turn(corner), halves[1] + later * turn(corner)];
    }
    halves
}

fn turn(corner: &[[i32; 2]]) -> f64 {
    let bearing = |[x, y]: [i32; 2], [u, v]: [i32; 2]| f64::from(v - y).atan2(f64::from(u - x));
    let angle = (bearing(corner[0], corner[1]) - bearing(corner[1], corner[2])).abs();
    (513.0 * angle.min(TAU - angle) / PI).floor().min(512.0)
}

fn length(line: &[[i32; 2]]) -> f64 {
    line.windows(2)
        .map(|it| f64::from(it[1][0] - it[0][0]).hypot(f64::from(it[1][1] - it[0][1])))
        .sum()
}
