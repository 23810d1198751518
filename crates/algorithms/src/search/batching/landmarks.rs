//! Better batches for small-world graphs, where nearly everything is in the same ball.
//!
//! Lanes move in step when their sources see the graph alike. So each source is described by its
//! distances to some landmarks, and the sources are split again and again across the direction in
//! which those descriptions vary most. The mean distance is no part of a description, since a
//! source that is nearer to everything can wait for the others.

use std::array::from_fn;

use semigraph_sparse::internal::{Execution, sort, threads};

use super::balls::with_balls;
use crate::Graph;
use crate::run::Batches;
use crate::search::reduction::Reduced;
use crate::search::tuning::{Technique, Tuning};
use crate::traversal::lanes::MultiSourceBfs;

/// Below this many batches, landmarks cost more than they save, so sources are grouped in balls.
const LEAST_BATCHES: usize = 16;
const LANDMARKS: usize = 64;
/// The direction of a split is estimated from this many sources, in this many power iterations.
const SAMPLE: usize = 128;
const ITERATIONS: usize = 3;
/// A block with more sources than this gets twice the sample and twice the iterations, since the run
/// grows with the square of its size and they do not.
const MANY_SOURCES: usize = 8192;
/// Distances are cut off here, so that they fit in a byte.
const FURTHEST: u32 = 255;
const OUT_OF_REACH: i16 = -1;
/// How much further than the mean a landmark counts if it is out of reach.
const DETOUR: i16 = 16;

/// The distance from a source to each landmark.
type Description = [i16; LANDMARKS];

/// Batches `sources`, which ascend and all have arcs: by landmarks in the blocks that repay it, and
/// in balls elsewhere. Also returns, by vertex, the mean distance to the landmarks, or 0.
pub(crate) fn by_landmarks(
    reduced: &Reduced<'_>,
    sources: &[u32],
    lanes: usize,
    tuning: &Tuning,
) -> (Batches, Vec<u8>) {
    let (graph, mut bfs) = (&*reduced.graph, MultiSourceBfs::default());
    let (mut batches, mut remoteness) = (Batches::empty(lanes), vec![0; graph.vertex_count()]);
    let (mut left_over, mut others) = (Vec::<u32>::new(), Vec::new());
    for block in sources.chunk_by(|&a, &b| reduced.block_size(a) == reduced.block_size(b)) {
        // Many small blocks of one size also make a long run, but balls batch those well.
        let is_one_block = reduced.block_size(block[0]) >= block.len();
        let pays = block.len() >= LEAST_BATCHES * lanes;
        if !(is_one_block && tuning.takes(Technique::Landmarks, pays)) {
            others.extend(block);
            continue;
        }
        let mut descriptions = describe(graph, block, &mut bfs);
        for (&source, description) in block.iter().zip(&mut descriptions) {
            remoteness[source as usize] = subtract_mean(description);
        }
        let regrouped = regroup(graph, block, &descriptions, lanes);
        let (full, rest) = regrouped.split_at(block.len() / lanes * lanes);
        batches.sources.extend(full);
        left_over.extend(rest);
    }
    batches.sources.extend(left_over);
    (with_balls(batches, graph, None, &others), remoteness)
}

/// The distances from each of `sources` to the landmarks.
fn describe(graph: &Graph, sources: &[u32], bfs: &mut MultiSourceBfs) -> Vec<Description> {
    // Heads of evenly spaced arcs, so that busy vertices, which most paths cross, are favoured.
    let arcs: usize = sources.iter().map(|&source| graph.neighbors(source).len()).sum();
    let heads = sources.iter().flat_map(|&source| graph.neighbors(source));
    let mut landmarks: Vec<u32> = heads.step_by(arcs.div_ceil(LANDMARKS)).copied().collect();
    landmarks.sort_unstable();
    landmarks.dedup();

    let first = sources[0];
    let mut places = vec![u32::MAX; (sources[sources.len() - 1] - first) as usize + 1];
    (0..).zip(sources).for_each(|(place, source)| places[(source - first) as usize] = place);
    let mut descriptions = vec![[OUT_OF_REACH; LANDMARKS]; sources.len()];
    let against_arcs = [graph.reverse_arcs(), graph.arcs()];
    bfs.run(Execution::new(), against_arcs, &landmarks, &mut |level, frontier| {
        for &(vertex, reached) in frontier {
            let place = places.get(vertex.wrapping_sub(first) as usize);
            if let Some(own) = place.and_then(|&place| descriptions.get_mut(place as usize)) {
                reached.iter().for_each(|landmark| own[landmark] = level.min(FURTHEST) as i16);
            }
        }
    });
    descriptions
}

/// Takes the mean distance out of a description, and returns it.
fn subtract_mean(description: &mut Description) -> u8 {
    let reached = || description.iter().filter(|&&distance| distance != OUT_OF_REACH);
    let count = reached().count().max(1) as i16;
    let mean = (reached().sum::<i16>() + count / 2) / count;
    *description =
        description.map(|distance| if distance == OUT_OF_REACH { DETOUR } else { distance - mean });
    mean as u8
}

/// The sources in an order in which each run of `lanes` is alike. The runs with the most arcs come first.
fn regroup(graph: &Graph, sources: &[u32], descriptions: &[Description], lanes: usize) -> Vec<u32> {
    let mut order: Vec<(i32, u32)> = (0..sources.len() as u32).map(|place| (0, place)).collect();
    bisect(&mut order, descriptions, lanes, 1 + usize::from(sources.len() > MANY_SOURCES));
    let regrouped: Vec<u32> = order.iter().map(|&(_, place)| sources[place as usize]).collect();
    let mut batches: Vec<&[u32]> = regrouped.chunks(lanes).collect();
    let arcs =
        |batch: &[u32]| batch.iter().map(|&source| graph.neighbors(source).len()).sum::<usize>();
    sort::by_key(&mut batches, |batch| !((batch.len() as u64) << 48 | arcs(batch) as u64));
    batches.concat()
}

/// Sorts sources by their projections on the main direction, splits them, and goes on in each part.
/// An entry is a projection and a place among the descriptions. No part is more than about seven
/// eighths of the whole, so the depth is logarithmic.
fn bisect(order: &mut [(i32, u32)], descriptions: &[Description], lanes: usize, effort: usize) {
    let batches = order.len().div_ceil(lanes);
    if batches < 2 {
        return;
    }
    let sample = order.iter().step_by(order.len().div_ceil(effort * SAMPLE));
    let sample: Vec<_> = sample.map(|&(_, place)| &descriptions[place as usize]).collect();
    let direction = main_direction(&sample, effort * ITERATIONS);
    order.iter_mut().for_each(|it| it.0 = dot(&descriptions[it.1 as usize], &direction));
    order.sort_unstable_by_key(|it| i64::from(it.0) << 32 | i64::from(it.1));

    // The split between batches that leaves the least variance inside the two parts.
    let sum = |part: &[(i32, u32)]| part.iter().map(|it| f64::from(it.0)).sum::<f64>();
    let (count, mean) = (order.len() as f64, sum(order) / order.len() as f64);
    let (mut below, mut best) = (0.0, (-1.0, 0));
    for (split, batch) in (1..batches).zip(order.chunks(lanes)) {
        below += sum(batch) - mean * lanes as f64;
        let size = (split * lanes) as f64;
        let gain = below * below / (size * (count - size));
        if gain > best.0 && split.min(batches - split) >= batches / 8 {
            best = (gain, split * lanes);
        }
    }
    let (low, high) = order.split_at_mut(best.1);
    threads::join(
        || bisect(low, descriptions, lanes, effort),
        || bisect(high, descriptions, lanes, effort),
    );
}

/// Roughly the first principal component, in integers that keep every sum in range.
fn main_direction(sample: &[&Description], iterations: usize) -> Description {
    let mut direction: Description = from_fn(|landmark| {
        16 * (sample[0][landmark] - sample[sample.len() - 1][landmark]) + landmark as i16 % 3
    });
    for _ in 0..iterations {
        let projections: Vec<i32> =
            sample.iter().map(|description| dot(description, &direction)).collect();
        let total: i64 = projections.iter().map(|&projection| i64::from(projection)).sum();
        let mean = total as f32 / sample.len() as f32;
        let mut next = [0f32; LANDMARKS];
        for (description, &projection) in sample.iter().zip(&projections) {
            let weight = projection as f32 - mean;
            next.iter_mut().zip(*description).for_each(|(sum, &it)| *sum += weight * f32::from(it));
        }
        let largest = next.iter().fold(1f32, |largest, sum| largest.max(sum.abs()));
        direction = next.map(|sum| (sum * (1024.0 / largest)) as i16);
    }
    direction
}

fn dot(a: &Description, b: &Description) -> i32 {
    a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
}
