//! Betweenness as the share of random shortest paths that pass a vertex or take an edge, after
//! Riondato and Kornaropoulos (2014).

use rand::Rng;
use semigraph_sparse::Csr;

use super::bidirectional::{Arcs, Bidirectional, Length};
use crate::Result;
use crate::random::{self, Generator};
use crate::run::{Accumulator, Batches, Fingerprint, Job, Resources, Worker};
use crate::search::{Credit, Lengths, Search};

/// The samples are drawn in about this many pieces, each from a random stream of its own.
const PIECES: usize = 256;

pub(super) struct PathSampler<'a> {
    search: &'a Search<'a>,
    credit: Credit,
    /// The arcs with their lengths, and in a directed graph their transpose.
    lengths: Option<(Csr<Length>, Option<Csr<Length>>)>,
}

impl<'a> PathSampler<'a> {
    /// The graph has at least two vertices.
    pub(super) fn new(search: &'a Search<'a>, credit: Credit) -> Result<Self> {
        let (graph, arcs) = (&*search.graph, search.graph.arcs());
        let with_lengths = |lengths: &Lengths| -> Result<_> {
            let allowance = |arc| lengths.allowances.as_ref().map_or(0.0, |it: &Vec<f64>| it[arc]);
            let length = |arc| Length { value: lengths.values[arc], allowance: allowance(arc) };
            let values = (0..arcs.nnz()).map(length).collect();
            let shape = (arcs.nrows(), arcs.nrows());
            let forward =
                Csr::new(shape, arcs.offsets().to_vec(), arcs.indices().to_vec(), values)?;
            let backward = graph.is_directed().then(|| forward.transpose());
            Ok((forward, backward))
        };
        Ok(Self { search, credit, lengths: search.lengths.as_ref().map(with_lengths).transpose()? })
    }

    /// The mean work of a sample, in arcs; `None` as soon as it is clearly more than `most`.
    pub(super) fn work(&self, seed: u64, most: f64) -> Option<f64> {
        const TRIALS: usize = 32;
        let (mut search, mut rng) = (Bidirectional::default(), random::stream(seed, 0));
        for drawn in 1..=TRIALS {
            self.draw(&mut search, &mut rng);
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
        resources: &Resources,
    ) -> Result<(Vec<f64>, usize)> {
        let (graph, n) = (&*self.search.graph, self.search.graph.vertex_count());
        // To the run, a piece is a source. A long run gets more, to report and save often.
        let pieces = PIECES.max(samples >> 12).min(n).min(samples);
        let batches = Batches { sources: (0..pieces as u32).collect(), lanes: 1 };
        let each = samples.div_ceil(pieces);
        let worker = || -> Worker<'_> {
            let mut search = Bidirectional::default();
            Box::new(move |piece, sums| {
                let mut rng = random::stream(seed, piece[0].into());
                for sample in 1..=each {
                    self.draw(&mut search, &mut rng);
                    self.add_path(&search.path, sums);
                    if sample % 64 == 0 {
                        sums.poll()?;
                    }
                }
                Ok(())
            })
        };
        let identify = |fingerprint: &mut Fingerprint| {
            self.search.identify_lengths(fingerprint);
            let Credit { on_arcs, endpoints, .. } = self.credit;
            fingerprint.words([seed, samples as u64, on_arcs.into(), endpoints.into()]);
        };
        let cells = |vertex| self.credit.cells(graph, 1, vertex);
        let job = Job { bytes: 16 * n, ..Job::new(n, batches, cells, worker) };
        let mut counts = self.search.run("paths", &identify, &[job], resources)?.remove(0);
        if self.credit.on_arcs {
            counts = graph.sum_by_edge(&counts);
        }
        counts.iter_mut().for_each(|count| *count /= (each * pieces) as f64);
        Ok((counts, each * pieces))
    }

    fn draw(&self, search: &mut Bidirectional, rng: &mut Generator) {
        let (graph, n) = (&*self.search.graph, self.search.graph.vertex_count() as u32);
        let (source, other) = (rng.random_range(0..n), rng.random_range(0..n - 1));
        let arcs = match &self.lengths {
            None => Arcs::Hops([graph.arcs(), graph.reverse_arcs()]),
            Some((forward, backward)) => {
                Arcs::Lengths([forward, backward.as_ref().unwrap_or(forward)])
            }
        };
        search.draw(&arcs, [source, other + u32::from(other >= source)], rng);
    }

    /// Counts a path for what lies on it.
    fn add_path(&self, path: &[u32], sums: &mut Accumulator<'_>) {
        sums.touch(path.iter().copied());
        if self.credit.on_arcs {
            let position = |arc: &[u32]| self.search.graph.arc_position(arc[0], arc[1]);
            path.windows(2).filter_map(position).for_each(|arc| sums.cells[arc] += 1.0);
        } else {
            let ends = usize::from(!self.credit.endpoints && !path.is_empty());
            path[ends..path.len() - ends].iter().for_each(|&v| sums.cells[v as usize] += 1.0);
        }
    }
}
