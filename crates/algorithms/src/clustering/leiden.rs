//! The Leiden algorithm (Traag, Waltman and van Eck 2019): connected clusters of high modularity.
//!
//! Vertices move to the best neighbouring cluster, each cluster is refined into well-connected
//! pieces, and the pieces become the vertices of the next level. An iteration takes about O(m).

use std::collections::VecDeque;

use super::{Clusters, modularity};
use crate::builder::options;
use crate::error::{is_amount, require};
use crate::level::{GroupSums, Level, shuffled};
use crate::random::{self, Generator};
use crate::{Graph, Monitor, Partition, Result};

/// A move must gain this share of the vertex's strength, so that rounding cannot undo it for ever.
const LEAST_GAIN: f64 = 1e-12;

options! {
    /// Options for [`leiden`].
    pub struct LeidenOptions {
        /// The weight of chance in the modularity; higher gives smaller clusters. The default is 1.
        resolution: f64 = 1.0,
        /// Stops once an iteration adds no more than this to the modularity, 0.002 by default. With
        /// 0 it goes on while anything improves.
        tolerance: f64 = 0.002,
        /// The most iterations. The default is 100.
        iterations: usize = 100,
        /// Seeds the order of the vertices. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// Finds clusters of high [`modularity`], each of which is connected if direction is ignored. The
/// modularity that is reported is at resolution 1.
///
/// ```
/// use semigraph_algorithms::clustering::{LeidenOptions, leiden};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];
/// let bow_tie = Graph::from_edges(6, Direction::Undirected, edges)?;
/// assert_eq!(leiden(&bow_tie, &LeidenOptions::new())?.partition.groups(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is negative or not finite, an option is out of range, or the monitor cancels.
pub fn leiden(graph: &Graph, options: &LeidenOptions) -> Result<Clusters> {
    for (name, value) in [("resolution", options.resolution), ("tolerance", options.tolerance)] {
        require!(is_amount(value), name, "must be 0 or more, not {value}");
    }
    let graph = &*graph.checked_strengths()?;
    let (level, (strengths, total)) = (Level::of(graph)?, strengths(graph));
    let mut leiden = Leiden {
        resolution: options.resolution,
        total,
        sums: GroupSums::new(level.len()),
        rng: random::stream(options.seed, 0),
        monitor: &options.monitor,
    };
    let (mut clusters, mut iterations) = (Vec::from_iter(level.vertices()), 0);
    let mut converged = total == 0.0;
    while !converged && iterations < options.iterations {
        options.monitor.report(iterations as u64, options.iterations as u64)?;
        converged = leiden.iterate(&level, &strengths, &mut clusters)? <= options.tolerance * total;
        iterations += 1;
    }
    // An iteration that ends early may leave a cluster in pieces, and parting them only gains.
    let partition = Partition::from_lowest(level.components(&clusters));
    Ok(Clusters { modularity: modularity(graph, &partition)?, partition, iterations, converged })
}

/// The shares of all weight that leave and enter a vertex or a cluster.
#[derive(Debug, Clone, Copy, Default)]
struct Strength([f64; 2]);

impl Strength {
    fn plus(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }

    fn minus(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
    }
}

/// The strength of each vertex, and the weight of all edges. An undirected edge is half an arc each way.
fn strengths(graph: &Graph) -> (Vec<Strength>, f64) {
    let (mut strengths, mut total) = (vec![Strength::default(); graph.vertex_count()], 0.0);
    for (from, to, weight) in graph.edges() {
        strengths[from as usize].0[0] += weight;
        strengths[to as usize].0[1] += weight;
        total += weight;
    }
    for Strength([leaving, entering]) in &mut strengths {
        if !graph.is_directed() {
            [*leaving, *entering] = [leaving.midpoint(*entering); 2];
        }
        (*leaving, *entering) = (*leaving / total, *entering / total);
    }
    (strengths, total)
}

fn sum_by(groups: &[u32], count: usize, strengths: &[Strength]) -> Vec<Strength> {
    let mut sums = vec![Strength::default(); count];
    for (&group, &strength) in groups.iter().zip(strengths) {
        sums[group as usize] = sums[group as usize].plus(strength);
    }
    sums
}

/// A level, the strength of each of its vertices, and the order in which they are visited.
#[derive(Clone, Copy)]
struct Sweep<'a> {
    level: &'a Level,
    strengths: &'a [Strength],
    order: &'a [u32],
}

struct Leiden<'a> {
    resolution: f64,
    total: f64,
    sums: GroupSums,
    rng: Generator,
    monitor: &'a Monitor,
}

impl Leiden<'_> {
    /// The weight that chance puts between two sets of vertices, times the resolution.
    fn chance(&self) -> impl Fn(Strength, Strength) -> f64 + use<> {
        let (resolution, total) = (self.resolution, self.total);
        move |Strength(a), Strength(b)| resolution * (a[0] * b[1] + a[1] * b[0]) * total
    }

    /// Improves the clusters, and gives the gain in units of weight.
    fn iterate(&mut self, finest: &Level, given: &[Strength], labels: &mut [u32]) -> Result<f64> {
        let (mut coarse, mut strengths) = (None, given.to_vec());
        let (mut clusters, mut gain) = (labels.to_vec(), 0.0);
        // The vertex of the current level that each of the finest is in.
        let mut places = Vec::from_iter(finest.vertices());
        loop {
            self.monitor.poll()?;
            let level = coarse.as_ref().unwrap_or(finest);
            let order = &shuffled(level.len(), &mut self.rng);
            let sweep = Sweep { level, strengths: &strengths, order };
            gain += self.move_vertices(sweep, &mut clusters);
            let pieces = Partition::from_small_labels(self.refine(sweep, &clusters));
            let (groups, count) = (pieces.groups(), pieces.count());
            if count == level.len() {
                labels.iter_mut().zip(places).for_each(|(to, it)| *to = clusters[it as usize]);
                return Ok(gain);
            }
            places.iter_mut().for_each(|place| *place = groups[*place as usize]);
            let numbered = Partition::from_small_labels(clusters);
            clusters = vec![0; count];
            groups.iter().zip(numbered.groups()).for_each(|(&to, &it)| clusters[to as usize] = it);
            strengths = sum_by(groups, count, &strengths);
            coarse = Some(level.contract(groups, count));
        }
    }

    /// Moves vertices until none can gain, visiting again only the neighbours of one that moved.
    fn move_vertices(&mut self, sweep: Sweep<'_>, clusters: &mut [u32]) -> f64 {
        let Sweep { level, strengths, order } = sweep;
        let (n, chance) = (level.len(), self.chance());
        let (mut totals, mut sizes) = (sum_by(clusters, n, strengths), vec![0u32; n]);
        clusters.iter().for_each(|&cluster| sizes[cluster as usize] += 1);
        let mut empty: Vec<u32> = level.vertices().filter(|&it| sizes[it as usize] == 0).collect();
        let (mut queue, mut is_queued) = (VecDeque::from(order.to_vec()), vec![true; n]);
        let mut gain = 0.0;
        while let Some(vertex) = queue.pop_front() {
            is_queued[vertex as usize] = false;
            let (own, strength) = (clusters[vertex as usize], strengths[vertex as usize]);
            self.sums.add_arcs(level, vertex, clusters);
            let staying =
                self.sums.get(own) - chance(strength, totals[own as usize].minus(strength));
            let both_ways = strength.0[0] + strength.0[1];
            let margin = LEAST_GAIN * both_ways * self.total * self.resolution.max(1.0);
            let mut best = (staying + margin, own);
            if let Some(&alone) = empty.last().filter(|_| best.0 < 0.0 && sizes[own as usize] > 1) {
                best = (0.0, alone);
            }
            for (cluster, weight) in self.sums.drain() {
                let value = weight - chance(strength, totals[cluster as usize]);
                if value > best.0 {
                    best = (value, cluster);
                }
            }
            let (value, new) = best;
            if new == own {
                continue;
            }
            gain += value - staying;
            empty.pop_if(|alone| *alone == new);
            clusters[vertex as usize] = new;
            totals[own as usize] = totals[own as usize].minus(strength);
            totals[new as usize] = totals[new as usize].plus(strength);
            sizes[own as usize] -= 1;
            sizes[new as usize] += 1;
            empty.extend((sizes[own as usize] == 0).then_some(own));
            for &next in level.neighbors(vertex) {
                if !is_queued[next as usize] && clusters[next as usize] != new {
                    is_queued[next as usize] = true;
                    queue.push_back(next);
                }
            }
        }
        gain
    }

    /// Starts each vertex alone. One that is still alone joins the best piece of its own cluster, if
    /// both are at least as well connected to the rest of that cluster as chance would have it.
    fn refine(
        &mut self,
        Sweep { level, strengths, order }: Sweep<'_>,
        clusters: &[u32],
    ) -> Vec<u32> {
        let (totals, chance) = (sum_by(clusters, level.len(), strengths), self.chance());
        let within = |vertex: u32| {
            let is_inside = |head: u32| clusters[head as usize] == clusters[vertex as usize];
            level.arcs(vertex).map(|(head, weight)| weight * f64::from(is_inside(head))).sum()
        };
        // For each piece: its weight to the rest of its cluster, and its strength.
        let mut outward: Vec<f64> = level.vertices().map(within).collect();
        let (mut pieces, mut sums) = (Vec::from_iter(level.vertices()), strengths.to_vec());
        let mut is_alone = vec![true; level.len()];
        for vertex in order.iter().map(|&vertex| vertex as usize) {
            let (cluster, strength) = (clusters[vertex], strengths[vertex]);
            let is_well_connected = |piece: usize| {
                outward[piece] >= chance(sums[piece], totals[cluster as usize].minus(sums[piece]))
            };
            if !is_alone[vertex] || !is_well_connected(vertex) {
                continue;
            }
            self.sums.add_arcs(level, vertex as u32, &pieces);
            let mut best = (0.0, vertex, 0.0);
            for (piece, weight) in self.sums.drain().map(|(piece, it)| (piece as usize, it)) {
                if clusters[piece] == cluster {
                    let value = weight - chance(strength, sums[piece]);
                    if value >= best.0 && is_well_connected(piece) {
                        best = (value, piece, weight);
                    }
                }
            }
            if let (_, piece, weight) = best
                && piece != vertex
            {
                (pieces[vertex], is_alone[piece]) = (piece as u32, false);
                outward[piece] += outward[vertex] - 2.0 * weight;
                sums[piece] = sums[piece].plus(strength);
            }
        }
        pieces
    }
}
