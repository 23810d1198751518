//! Stress layout by stochastic gradient descent, after Zheng, Pawar and Goodman.

use rand::Rng;
use rand::seq::SliceRandom;
use semigraph::algorithms::internal::random_stream;
use semigraph::algorithms::{Graph, Monitor, Result};

use super::explore;

const ROUNDS: u32 = 30;

/// By vertex: a point, such that distances in the plane are near those in the graph.
/// Time and memory are quadratic.
pub(crate) fn in_plane(graph: &Graph, seed: u64, monitor: &Monitor) -> Result<Vec<[f64; 2]>> {
    let n = graph.vertex_count();
    let pairs_from = |from: u32| {
        let mut hops = vec![None; n];
        explore(graph, from, &mut vec![false; n])
            .into_iter()
            .for_each(|(to, far)| hops[to as usize] = Some(far));
        (0..from).zip(hops).map(move |(to, hops)| (from, to, hops))
    };
    let mut pairs: Vec<_> = graph.vertices().flat_map(pairs_from).collect();
    // Components keep about as far from each other as the widest is across.
    let apart = pairs.iter().filter_map(|pair| pair.2).max().unwrap_or(0) + 1;
    let mut rng = random_stream(seed, 0);
    let mut points: Vec<[f64; 2]> = (0..n).map(|_| rng.random()).collect();
    let (first_step, last_step) = (f64::from(apart).powi(2), 0.1);
    for round in 0..ROUNDS {
        monitor.report(round.into(), ROUNDS.into())?;
        let step =
            first_step * (last_step / first_step).powf(f64::from(round) / f64::from(ROUNDS - 1));
        pairs.shuffle(&mut rng);
        for &(from, to, hops) in &pairs {
            let (from, to, wanted) = (from as usize, to as usize, f64::from(hops.unwrap_or(apart)));
            let gap = [0, 1].map(|axis| points[from][axis] - points[to][axis]);
            let distance = (gap[0] * gap[0] + gap[1] * gap[1]).sqrt().max(1e-9);
            let pull = (step / (wanted * wanted)).min(1.0) * (distance - wanted) / distance / 2.0;
            for (axis, gap) in gap.into_iter().enumerate() {
                points[from][axis] -= pull * gap;
                points[to][axis] += pull * gap;
            }
        }
    }
    Ok(points)
}
