//! Multilevel partitioning, after Hendrickson and Leland (1995) and Karypis and Kumar (1998):
//! coarsen, cut the small graph by repeated bisection, and refine on the way up. It takes about O(m).

use rand::Rng;
use semigraph_sparse::internal::threads;

use super::coarsening::{Coarsening, Weighted};
use super::recursion::{Split, bisect_repeatedly};
use super::refine::refine;
use crate::random::{self, Generator};
use crate::{Monitor, Result};

/// The vertices that coarsening leaves to a part.
const COARSEST_PART: usize = 60;
/// The vertices that a bisection coarsens to, in alternate attempts. Only when they are this few can
/// whole communities change sides.
const COARSEST_BISECTED: [usize; 2] = [20, 40];

/// No part is empty, and none has more than `limit` vertices.
pub(super) fn partition(
    graph: &Weighted,
    count: usize,
    limit: u32,
    seed: u64,
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    let rng = &mut random::stream(seed, 0);
    let coarsening =
        Coarsening::new(graph, (COARSEST_PART * count).max(graph.level.len() / 40), rng);
    let (coarsest, limits) = (coarsening.coarsest(), vec![limit; count]);
    // Each bisection on the way to a part may use an equal share of its slack.
    let slack = f64::from(limit) * count as f64 / f64::from(graph.total());
    let slack = slack.min(2.0).powf(f64::from(count.next_power_of_two().ilog2().max(1)).recip());
    let attempt = |number: u64| {
        let bisect = |graph: &Weighted, split: Split<'_>| {
            let limits = split.sizes(graph.total()).map(|size| (f64::from(size) * slack) as u32);
            let rng = &mut random::stream(random::hash(seed, number), split.names[0].into());
            let coarsening = Coarsening::new(graph, COARSEST_BISECTED[number as usize % 2], rng);
            let sides = grow(coarsening.coarsest(), &relaxed(&coarsening, &limits), rng);
            uncoarsen(coarsening, sides, &limits, monitor)
        };
        let mut parts = bisect_repeatedly(coarsest, count, &bisect, &Monitor::default())?;
        let excess = refine(coarsest, &mut parts, &relaxed(&coarsening, &limits));
        Ok::<_, crate::Error>((excess, coarsest.cut(&parts), parts))
    };
    let parts =
        best(threads::try_map(0..if count <= 16 { 4u32 } else { 2 }, |it| attempt(it.into()))?);
    let mut parts = uncoarsen(coarsening, parts, &limits, monitor)?;
    fill_empty(&mut parts, count);
    Ok(parts)
}

/// Each attempt is its excess size, its cut and its parts. The least excess wins, then the least cut.
fn best(attempts: impl IntoIterator<Item = (i64, f64, Vec<u32>)>) -> Vec<u32> {
    let best = attempts.into_iter().min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    best.expect("there is an attempt").2
}

/// Large vertices cannot balance exactly, so a coarse graph has room for one more in each part.
fn relaxed(coarsening: &Coarsening<'_>, limits: &[u32]) -> Vec<u32> {
    let graph = coarsening.coarsest();
    let mean = graph.total() / graph.level.len() as u32;
    let room = if coarsening.is_finest() && mean == 1 { 0 } else { mean };
    limits.iter().map(|limit| limit.saturating_add(room)).collect()
}

fn uncoarsen(
    mut coarsening: Coarsening<'_>,
    mut parts: Vec<u32>,
    limits: &[u32],
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    while coarsening.uncoarsen(&mut parts) {
        monitor.poll()?;
        refine(coarsening.coarsest(), &mut parts, &relaxed(&coarsening, limits));
    }
    Ok(parts)
}

/// The best of some bisections that each grow from a random vertex.
fn grow(graph: &Weighted, limits: &[u32], rng: &mut Generator) -> Vec<u32> {
    best((0..4).map(|attempt| {
        let mut sides = vec![attempt % 2; graph.level.len()];
        sides[rng.random_range(graph.level.vertices()) as usize] ^= 1;
        (refine(graph, &mut sides, limits), graph.cut(&sides), sides)
    }))
}

/// With few vertices to a part, a side may have come out with more parts than vertices.
fn fill_empty(parts: &mut [u32], count: usize) {
    let mut sizes = vec![0; count];
    parts.iter().for_each(|&part| sizes[part as usize] += 1);
    let mut empty: Vec<u32> = (0..count as u32).filter(|&part| sizes[part as usize] == 0).collect();
    for part in parts {
        if let Some(other) = empty.pop_if(|_| sizes[*part as usize] > 1) {
            sizes[*part as usize] -= 1;
            (*part, sizes[other as usize]) = (other, 1);
        }
    }
}
