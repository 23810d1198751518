//! Betweenness as the share of random shortest paths that pass a vertex or take an edge, after
//! Riondato and Kornaropoulos (2014).

use std::ops::Range;

use rand::Rng;
use semigraph_sparse::Csr;

use super::bidirectional::{Arcs, Bidirectional, Length};
use crate::centrality::engine::run::{self, Job, Schedule, Worker};
use crate::centrality::engine::{Batches, Fingerprint, Input, Lengths, Measure, Settings};
use crate::random::{self, Generator};
use crate::{Graph, Result};

/// The samples are drawn in about this many pieces, each from a random stream of its own.
const PIECES: usize = 256;

pub(super) struct PathSampler<'a> {
    input: &'a Input<'a>,
    measure: Measure,
    /// The arcs with their lengths, and in a directed graph their transpose.
    lengths: Option<(Csr<Length>, Option<Csr<Length>>)>,
}

impl<'a> PathSampler<'a> {
    /// The graph has at least two vertices.
    pub(super) fn new(input: &'a Input<'a>, measure: Measure) -> Result<Self> {
        let (graph, arcs) = (&*input.graph, input.graph.arcs());
        let with_lengths = |lengths: &Lengths| -> Result<_> {
            let allowance = |arc| lengths.allowances.as_ref().map_or(0.0, |it: &Vec<f64>| it[arc]);
            let values = (0..arcs.nnz()).map(|arc| (lengths.values[arc], allowance(arc))).collect();
            let shape = (arcs.nrows(), arcs.nrows());
            let forward =
                Csr::new(shape, arcs.offsets().to_vec(), arcs.indices().to_vec(), values)?;
            let backward = graph.is_directed().then(|| forward.transpose());
            Ok((forward, backward))
        };
        Ok(Self { input, measure, lengths: input.lengths.as_ref().map(with_lengths).transpose()? })
    }

    /// The mean work of a sample, in arcs; `None` as soon as it is clearly more than `most`.
    pub(super) fn work(&self, seed: u64, most: f64) -> Option<f64> {
        const TRIALS: usize = 32;
        let (mut search, mut rng) = (Bidirectional::default(), random::stream(seed, 0));
        for drawn in 1..=TRIALS {
            self.draw(&mut search, &mut rng, &mut Vec::new());
            if search.work as f64 > most * (drawn + 4) as f64 {
                return None;
            }
        }
        Some(search.work as f64 / TRIALS as f64)
    }

    /// For each vertex or edge, the share of at least `samples` paths that count for it, and how
    /// many those are.
    pub(super) fn shares(
        &self,
        samples: usize,
        seed: u64,
        settings: &Settings,
    ) -> Result<(Vec<f64>, usize)> {
        let (graph, n) = (&*self.input.graph, self.input.graph.vertex_count());
        // The runner takes a piece for a source. A long run gets more, to report and save often.
        let pieces = PIECES.max(samples >> 12).min(n).min(samples);
        let batches = Batches { sources: (0..pieces as u32).collect(), lanes: 1 };
        let (each, schedule) = (samples.div_ceil(pieces), Schedule::new(n, 1, 16 * n, batches));
        let fingerprint = || {
            let mut fingerprint = Fingerprint::new("paths", graph);
            Lengths::identify(self.input.lengths.as_ref(), &mut fingerprint);
            let measure = [self.measure.on_arcs, self.measure.endpoints].map(u64::from);
            fingerprint.words([seed, samples as u64, measure[0], measure[1]].into_iter());
            fingerprint.finish()
        };
        let job = Pieces { sampler: self, each, seed, schedule };
        let mut counts = run::run(&[&job], settings, self.input.version, &fingerprint)?.remove(0);
        if self.measure.on_arcs {
            counts = graph.sum_by_edge(&counts);
        }
        counts.iter_mut().for_each(|count| *count /= (each * pieces) as f64);
        Ok((counts, each * pieces))
    }

    fn draw(&self, search: &mut Bidirectional, rng: &mut Generator, path: &mut Vec<u32>) {
        let (graph, n) = (&*self.input.graph, self.input.graph.vertex_count() as u32);
        let (source, other) = (rng.random_range(0..n), rng.random_range(0..n - 1));
        let arcs = match &self.lengths {
            None => Arcs::Hops([graph.arcs(), graph.reverse_arcs()]),
            Some((forward, backward)) => {
                Arcs::Lengths([forward, backward.as_ref().unwrap_or(forward)])
            }
        };
        search.draw(&arcs, [source, other + u32::from(other >= source)], rng, path);
    }
}

struct Pieces<'a> {
    sampler: &'a PathSampler<'a>,
    each: usize,
    seed: u64,
    schedule: Schedule,
}

impl Pieces<'_> {
    fn graph(&self) -> &Graph {
        &self.sampler.input.graph
    }
}

impl Job for Pieces<'_> {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cells(&self, vertex: u32) -> Range<usize> {
        self.sampler.measure.cells(self.graph(), 1, vertex)
    }

    fn worker(&self) -> Worker<'_> {
        let (mut search, mut path, measure) =
            (Bidirectional::default(), Vec::new(), self.sampler.measure);
        Box::new(move |piece, sums| {
            let mut rng = random::stream(self.seed, piece[0].into());
            for sample in 1..=self.each {
                self.sampler.draw(&mut search, &mut rng, &mut path);
                sums.touch(path.iter().copied());
                if measure.on_arcs {
                    let arcs =
                        path.windows(2).filter_map(|arc| self.graph().arc_position(arc[0], arc[1]));
                    arcs.for_each(|arc| sums.cells[arc] += 1.0);
                } else {
                    let ends = usize::from(!measure.endpoints && !path.is_empty());
                    path[ends..path.len() - ends]
                        .iter()
                        .for_each(|&v| sums.cells[v as usize] += 1.0);
                }
                if sample % 64 == 0 {
                    sums.poll()?;
                }
            }
            Ok(())
        })
    }
}
