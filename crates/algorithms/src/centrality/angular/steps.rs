//! The graph of states: which line leads into which, and at what cost in turning and length.
//!
//! State 2i + e is line i, heading for its end e.

use semigraph_sparse::internal::{memory, sort};

use super::course::{Half, Street};
use super::turning::Turning;
use crate::connectivity::UnionFind;
use crate::graph::pattern;
use crate::search::{Within, longest_distance, ties};
use crate::{Direction, Graph, Result};

/// About what a step takes, in all the graphs that are made of it.
type StepBytes = [u8; 128];

/// The turning that a bucket of the queue spans, with a radius and without. Many steps hardly turn, and
/// buckets as narrow as those take a quarter to a third more visits to rows in Aleppo within 2,000 m.
const BUCKET_WITHIN_RADIUS: f64 = 12.0;
const BUCKET: f64 = 32.0;

pub(super) struct Steps<'a> {
    lines: &'a [Street],
    /// Its weights are the lengths, from midpoint to midpoint.
    pub(super) graph: Graph,
    /// By step.
    pub(super) turnings: Vec<f64>,
    /// Lengths that differ by less than this differ by noise.
    grain: f64,
}

impl<'a> Steps<'a> {
    pub(super) fn new(lines: &'a [Street]) -> Result<Self> {
        let (graph, turnings) = turns(lines)?;
        let median = |of: &dyn Fn(&Street) -> f64| {
            let mut values: Vec<f64> = lines.iter().map(of).collect();
            sort::floats(&mut values);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let noise = ties::detour_noise(median(&|it| it.noise));
        Ok(Self { lines, graph, turnings, grain: noise.max(ties::NOISE * median(&|it| it.length)) })
    }

    pub(super) fn within(&self, cutoff: f64) -> Within<i64, Turning> {
        let algebra = self.algebra(cutoff);
        let half = |state: u32| algebra.units(self.lines[state as usize / 2].length / 2.0);
        let value = |(from, to, step): (u32, u32, usize)| {
            algebra.value(self.turnings[step] as u64, half(from) + half(to))
        };
        let values = self.graph.edge_positions().map(value).collect();
        let (radius, bucket) = (
            algebra.radius(cutoff),
            if cutoff.is_finite() { BUCKET_WITHIN_RADIUS } else { BUCKET },
        );
        Within { algebra, values, least: Turning::LEAST, radius, cutoff, bucket }
    }

    /// It holds the most that a best path and one more step can turn, and be long.
    fn algebra(&self, cutoff: f64) -> Turning {
        let (Self { graph, turnings, .. }, lengths) = (self, self.lines.iter().map(|it| it.length));
        let most = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        // No path has a state twice. Without a radius, none turns more than it must.
        let length = cutoff.min(2.0 * lengths.clone().sum::<f64>()) + lengths.fold(0.0, f64::max);
        let turning = if cutoff.is_finite() {
            (0..graph.vertex_count()).map(|it| most(&turnings[graph.arcs().row_range(it)])).sum()
        } else {
            longest_distance(graph, turnings)
        };
        Turning::new(turning + most(turnings), length, self.grain)
    }
}

/// The steps, and the turning of each.
fn turns(lines: &[Street]) -> Result<(Graph, Vec<f64>)> {
    let half = |state: u32| -> Option<Half> {
        Some(lines[state as usize / 2].halves?[state as usize % 2])
    };
    let junctions = junctions(lines);
    let mut arriving: Vec<u32> = (0..junctions.len() as u32).collect();
    arriving.retain(|&state| half(state).is_some());
    // The states that leave a junction are the opposites of those that arrive, and must ascend.
    sort::by_key(&mut arriving, |&it| u64::from(junctions[it as usize]) << 32 | u64::from(it ^ 1));
    let (mut meeting, mut count) = (vec![&arriving[..0]; junctions.len()], 0);
    for all in arriving.chunk_by(|&a, &b| junctions[a as usize] == junctions[b as usize]) {
        all.iter().for_each(|&state| meeting[state as usize] = all);
        count += (all.len() as u128).pow(2);
    }
    memory::check::<StepBytes>(count)?;

    let (mut offsets, mut heads) = (vec![0], Vec::new());
    let (mut turnings, mut lengths) = (Vec::new(), Vec::new());
    for (state, all) in (0..).zip(meeting) {
        for &other in all.iter().filter(|&&other| other / 2 != state / 2) {
            heads.push(other ^ 1);
            turnings.extend(half(state).zip(half(other)).map(|(a, b)| a.turning_into(b) as f64));
            lengths
                .push((lines[state as usize / 2].length + lines[other as usize / 2].length) / 2.0);
        }
        offsets.push(heads.len());
    }
    Ok((Graph::assemble(pattern(offsets, heads)?, Some(lengths), Direction::Directed), turnings))
}

/// By state: the junction that it heads for. A line that is one point makes one junction of its two.
fn junctions(lines: &[Street]) -> Vec<u32> {
    let mut names: Vec<u32> = lines.iter().flat_map(|line| line.junctions).collect();
    sort::by_key(&mut names, |&name| name.into());
    let place = |name: u32| names.partition_point(|&other| other < name) as u32;
    let joined = UnionFind::new(names.len());
    for line in lines.iter().filter(|line| line.halves.is_none()) {
        joined.union(place(line.junctions[0]), place(line.junctions[1]));
    }
    lines.iter().flat_map(|line| line.junctions).map(|name| joined.find(place(name))).collect()
}
