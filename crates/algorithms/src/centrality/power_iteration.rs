//! One iteration of PageRank.

use semigraph_sparse::internal::threads;
use semigraph_sparse::semiring::Plus;

use super::arcs::Arcs;
use crate::{Graph, Result};

/// Sums are taken in chunks of this many, so that threads do not change their order.
const CHUNK: usize = 1 << 13;
/// Within a chunk this many sums run side by side.
const LANES: usize = 4;

/// The iteration on some vertices. What their scores lack of 1 lies in sinks elsewhere.
pub(super) struct PowerIteration {
    incoming: Arcs,
    damping: f64,
    /// The part of its score that a vertex sends along an arc of weight 1; 0 for a sink.
    parts: Vec<f64>,
    /// The teleport vector: the probability that a jump lands on each vertex.
    teleport: Vec<f64>,
}

pub(super) struct Iterate {
    pub(super) values: Vec<f64>,
    /// The values of the iteration before.
    earlier: Vec<f64>,
    /// What each vertex sends along an arc of weight 1.
    shares: Vec<f64>,
    /// The score of the vertices that are no sinks.
    moving: f64,
}

impl PowerIteration {
    pub(super) fn new(graph: &Graph, damping: f64, teleport: Vec<f64>) -> Result<Self> {
        let out: Vec<f64> = if graph.is_weighted() {
            graph.weight_matrix().reduce_rows(Plus).eval()?.into_dense(0.0)?
        } else {
            graph.vertices().map(|vertex| graph.neighbors(vertex).len() as f64).collect()
        };
        let parts = out.into_iter().map(|out| if out > 0.0 { out.recip() } else { 0.0 }).collect();
        Ok(Self { incoming: Arcs::incoming(graph), damping, parts, teleport })
    }

    pub(super) fn sink_count(&self) -> usize {
        self.parts.iter().filter(|&&part| part == 0.0).count()
    }

    /// The vertices that are no sinks.
    pub(super) fn non_sinks(&self) -> Vec<u32> {
        (0..).zip(&self.parts).filter(|(_, part)| **part > 0.0).map(|(vertex, _)| vertex).collect()
    }

    pub(super) fn among(&self, non_sinks: &[u32]) -> Result<Self> {
        let incoming = self.incoming.among(non_sinks)?;
        let pick =
            |values: &[f64]| non_sinks.iter().map(|&vertex| values[vertex as usize]).collect();
        Ok(Self { incoming, parts: pick(&self.parts), teleport: pick(&self.teleport), ..*self })
    }

    pub(super) fn start(&self, values: Vec<f64>) -> Iterate {
        let each = || values.iter().zip(&self.parts);
        let shares = each().map(|(score, part)| score * part).collect();
        let moving = each().filter(|(_, part)| **part > 0.0).map(|(score, _)| score).sum();
        Iterate { earlier: vec![0.0; values.len()], values, shares, moving }
    }

    /// Returns how far a plain step moves the scores. `momentum` takes them further from the earlier
    /// ones.
    pub(super) fn step(&self, scores: &mut Iterate, momentum: f64) -> Result<f64> {
        scores.shares = self.incoming.times(std::mem::take(&mut scores.shares))?;
        let (damping, jumping) = (self.damping, (1.0 - self.damping * scores.moving).max(0.0));

        // One pass takes the new scores, the change, and the shares for the next product.
        let update = |(chunk, (earlier, shares)): (usize, (&mut [f64], &mut [f64]))| {
            let len = earlier.len();
            let [values, parts, teleport] = [&scores.values, &self.parts, &self.teleport]
                .map(|all| &all[chunk * CHUNK..][..len]);
            let shares = &mut shares[..len];
            let (mut change, mut moving) = ([0.0; LANES], [0.0; LANES]);
            let mut renew = |at: usize, lane: usize| {
                let plain = damping * shares[at] + jumping * teleport[at];
                let new = (plain + momentum * (plain - earlier[at])).max(0.0);
                change[lane] += (plain - values[at]).abs();
                moving[lane] += if parts[at] > 0.0 { new } else { 0.0 };
                (earlier[at], shares[at]) = (new, new * parts[at]);
            };
            for first in (0..len / LANES).map(|group| group * LANES) {
                for lane in 0..LANES {
                    renew(first + lane, lane);
                }
            }
            (len - len % LANES..len).for_each(|at| renew(at, 0));
            [change, moving].map(|lanes| lanes.iter().sum::<f64>())
        };
        let chunks = scores.earlier.chunks_mut(CHUNK).zip(scores.shares.chunks_mut(CHUNK));
        let sums = threads::map(chunks.enumerate(), update);
        std::mem::swap(&mut scores.values, &mut scores.earlier);
        scores.moving = sums.iter().map(|[_, moving]| moving).sum();
        Ok(sums.iter().map(|[change, _]| change).sum())
    }
}
