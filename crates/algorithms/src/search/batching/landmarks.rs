//! Better batches for small-world graphs, where nearly everything is in the same ball.
//!
//! Lanes move in step when their sources see the graph alike. So each source is described by its
//! distances to some landmarks, and those with similar descriptions share a batch. The mean distance
//! is no part of a description, since a source that is nearer to everything can wait for the others.

use semigraph_sparse::internal::{GROUP, sort, threads};

use super::Batching;
use super::bisection::Points;
use crate::Result;
use crate::run::Batches;
use crate::search::found::Found;
use crate::search::kernel::{Kernel, Workspace};
use crate::search::landmarks::{hubs, landmarks, reached};
use crate::search::reduction::Reduced;
use crate::search::tuning::{Technique, Tuning};

/// The landmarks of a search by levels, which takes them all at the price of one.
const LANDMARKS: usize = 64;
/// A block gets so many again for each so many sources that reach as many vertices. The run grows with
/// the product of those and they do not. Four times as many save 5% of the links on email-Enron.
const MANY_SOURCES: usize = 4096;
const MOST_TIMES: usize = 4;
/// Descriptions are in units of which the median source lies so many from the landmarks.
const TYPICAL: f32 = 32.0;
/// They are cut off here, and a landmark that is out of reach counts as so far.
const FURTHEST: f32 = 127.0;
/// The sources that one thread describes at a time.
const SHARE: usize = 512;

/// Below this many batches, landmarks cost more than they save. With lengths they save more.
pub(super) fn least_batches(has_lengths: bool) -> usize {
    if has_lengths { 8 } else { 16 }
}

/// Batches `sources`, which ascend, in the blocks that repay it. Also gives the others, and those that
/// reach no landmark. `against` searches the reduced graph against its arcs.
pub(super) fn by_landmarks(
    reduced: &Reduced<'_>,
    against: &Kernel,
    sources: &[u32],
    lanes: usize,
    tuning: &Tuning,
) -> Result<(Batching, Vec<u32>)> {
    let graph = &*reduced.graph;
    let (mut batches, mut remoteness) = (Batches::empty(lanes), vec![0.0; graph.vertex_count()]);
    let (mut left_over, mut others) = (Vec::<u32>::new(), Vec::new());
    let least = least_batches(!against.is_by_levels());
    let reach_of = |&hub: &u32| reached(graph.arcs(), hub, MOST_TIMES * MANY_SOURCES).len();
    let reach = hubs(graph, 1).first().map_or(0, reach_of);
    for block in sources.chunk_by(|&a, &b| reduced.block_size(a) == reduced.block_size(b)) {
        // Many small blocks of one size also make a long run, but balls batch those well.
        let is_one_block = reduced.block_size(block[0]) >= block.len();
        if !(is_one_block && tuning.takes(Technique::Landmarks, block.len() >= least * lanes)) {
            others.extend(block);
            continue;
        }
        let times = (block.len().min(reach) / MANY_SOURCES).clamp(1, MOST_TIMES);
        let groups = Group::search_all(reduced, against, block, times, tuning)?;
        let means = threads::tabulate(block.len(), SHARE, |place| mean(&groups, place));
        let mut described = Vec::new();
        for (place, (&source, mean)) in block.iter().zip(means).enumerate() {
            // A search by levels can only delay a source by whole levels.
            let offset = |mean: f32| if against.is_by_levels() { mean.round() } else { mean };
            described.extend(mean.map(|mean| Source { place, mean, offset: offset(mean) }));
            others.extend(mean.is_none().then_some(source));
            remoteness[source as usize] = mean.map_or(0.0, offset);
        }
        if described.is_empty() {
            continue;
        }
        let (coordinates, execution) = (&describe(&groups, &described), tuning.execution());
        let (dimensions, effort) = (coordinates.len() / described.len(), times.div_ceil(2));
        let order = Points { coordinates, dimensions, effort, execution }.order(lanes);
        let alike = central_first(order.map(|at| described[at]).collect(), lanes);
        let alike: Vec<u32> = alike.iter().map(|source| block[source.place]).collect();
        let (full, rest) = alike.split_at(alike.len() / lanes * lanes);
        batches.sources.extend(full);
        left_over.extend(rest);
    }
    batches.sources.extend(left_over);
    Ok((Batching { batches, remoteness }, others))
}

/// A source that reaches some landmarks.
#[derive(Clone, Copy)]
struct Source {
    /// Its place in its block.
    place: usize,
    /// Its mean distance to them, and as much of that as a delay can make up for.
    mean: f32,
    offset: f32,
}

/// The landmarks of one search.
struct Group {
    landmarks: usize,
    /// By source, and then by landmark. It is infinite where there is no path.
    distances: Vec<f32>,
}

impl Group {
    /// Chooses so many `times` the usual landmarks in the block of some `sources`, and searches from them.
    fn search_all(
        reduced: &Reduced<'_>,
        against: &Kernel,
        sources: &[u32],
        times: usize,
        tuning: &Tuning,
    ) -> Result<Vec<Self>> {
        let (graph, first) = (&*reduced.graph, sources[0]);
        let mut places = vec![None; (sources[sources.len() - 1] - first) as usize + 1];
        (0u32..).zip(sources).for_each(|(place, it)| places[(it - first) as usize] = Some(place));
        let place =
            |vertex: u32| Some((*places.get(vertex.wrapping_sub(first) as usize)?)? as usize);

        let (count, width) = if against.is_by_levels() {
            (times * LANDMARKS, 2 * LANDMARKS)
        } else {
            (times.div_ceil(2) * 2 * GROUP, GROUP)
        };
        threads::try_map(landmarks(graph, reduced.block_of(first), count).chunks(width), |group| {
            let landmarks = group.len();
            let mut distances = vec![f32::INFINITY; landmarks * sources.len()];
            let arcs = [graph.reverse_arcs(), graph.arcs()];
            let mut search = against.distances(arcs, tuning, Workspace::default());
            search(group, &[], &mut |found| record(found, &place, landmarks, &mut distances))?;
            for (lane, &landmark) in group.iter().enumerate() {
                place(landmark).into_iter().for_each(|it| distances[it * landmarks + lane] = 0.0);
            }
            Ok(Self { landmarks, distances })
        })
    }

    fn row(&self, place: usize) -> &[f32] {
        &self.distances[place * self.landmarks..][..self.landmarks]
    }
}

/// Copies distances to the rows of the vertices that have a `place`.
fn record(found: Found<'_>, place: &dyn Fn(u32) -> Option<usize>, lanes: usize, rows: &mut [f32]) {
    match found {
        Found::Level(level, frontier) => {
            for &(vertex, reached) in frontier {
                let Some(place) = place(vertex) else { continue };
                reached.iter().for_each(|lane| rows[place * lanes + lane] = level as f32);
            }
        }
        Found::Rows(vertices, found) => {
            for (&vertex, found) in vertices.iter().zip(found) {
                let Some(place) = place(vertex) else { continue };
                for (own, &distance) in rows[place * lanes..][..lanes].iter_mut().zip(&found.0) {
                    *own = if distance > 0.0 { distance as f32 } else { f32::INFINITY };
                }
            }
        }
    }
}

/// The mean distance from a source to the landmarks that it reaches, if there are any.
fn mean(groups: &[Group], place: usize) -> Option<f32> {
    // Several sums side by side, which the compiler can vectorise.
    let (mut sums, mut count) = ([0.0; 8], 0);
    for distances in groups.iter().flat_map(|group| group.row(place).chunks(8)) {
        for (sum, distance) in sums.iter_mut().zip(distances) {
            *sum += if distance.is_finite() { *distance } else { 0.0 };
            count += u32::from(distance.is_finite());
        }
    }
    (count > 0).then(|| sums.iter().sum::<f32>() / count as f32)
}

/// For each source and then each landmark: by how much their distance exceeds the source's offset.
fn describe(groups: &[Group], sources: &[Source]) -> Vec<i16> {
    let mut means: Vec<f32> = sources.iter().map(|source| source.mean).collect();
    let scale = TYPICAL / *means.select_nth_unstable_by(sources.len() / 2, f32::total_cmp).1;
    let landmarks: usize = groups.iter().map(|group| group.landmarks).sum();
    let mut descriptions = vec![0; landmarks * sources.len()];
    let shares = descriptions.chunks_mut(landmarks * SHARE).zip(sources.chunks(SHARE));
    threads::for_each(shares, |(mut rest, sources)| {
        for &Source { place, offset, .. } in sources {
            for distances in groups.iter().map(|group| group.row(place)) {
                let own = rest.split_off_mut(..distances.len()).unwrap_or_default();
                for (own, distance) in own.iter_mut().zip(distances) {
                    *own = ((distance - offset) * scale).clamp(-FURTHEST, FURTHEST) as i16;
                }
            }
        }
    });
    descriptions
}

/// The same batches, by rising distance to the landmarks. One that is not full stays last.
fn central_first(sources: Vec<Source>, lanes: usize) -> Vec<Source> {
    let mut batches: Vec<&[Source]> = sources.chunks(lanes).collect();
    let distance = |batch: &[Source]| batch.iter().map(|source| f64::from(source.mean)).sum();
    let key = |batch: &[Source]| if batch.len() < lanes { f64::INFINITY } else { distance(batch) };
    sort::by_key(&mut batches, |batch| sort::float_key(key(batch)));
    batches.concat()
}
