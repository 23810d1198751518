//! Closeness and harmonic centrality: sums over the distances to each vertex.

use std::ops::Range;

use semigraph_sparse::lanes::{DistanceSearch, Lengths, MAX_LANES, Reach};

use super::engine::runner::{self, Job, Schedule, Tally};
use super::engine::{Batches, Fingerprint, lengths};
use super::options::{Options, Sampling, membership};
use super::{Scores, sampling};
use crate::{Graph, Result};

/// For each vertex, one over the mean distance to it from the vertices that reach it, times the
/// fraction of the others that do. That is Wasserman and Faust's form, as in NetworkX.
///
/// Takes `sources`, which then stand for the others, and `samples`.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, closeness};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// assert_eq!(closeness(&path, &Options::new())?.values(), [0.5, 0.75, 0.75, 0.5]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`betweenness`](super::betweenness).
pub fn closeness(graph: &Graph, options: &Options) -> Result<Scores> {
    measure(graph, Kind::Closeness, options)
}

/// For each vertex, the sum of one over the distance to it from each other vertex.
///
/// Takes the options of [`closeness`], and fails as it does.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, harmonic};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// assert_eq!(harmonic(&path, &Options::new())?.values(), [0.0, 1.0, 1.5]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn harmonic(graph: &Graph, options: &Options) -> Result<Scores> {
    measure(graph, Kind::Harmonic, options)
}

#[derive(Clone, Copy)]
enum Kind {
    Closeness,
    Harmonic,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Closeness => "closeness",
            Self::Harmonic => "harmonic centrality",
        }
    }

    fn term(self, distance: f64) -> f64 {
        match self {
            Self::Closeness => distance,
            Self::Harmonic => 1.0 / distance,
        }
    }
}

fn measure(graph: &Graph, kind: Kind, options: &Options) -> Result<Scores> {
    options.check(graph, kind.name(), &["sources", "samples"])?;
    let (n, settings) = (graph.vertex_count(), &options.settings);
    let (lengths, unit) = lengths::prepare(graph, settings.min_length, settings.tolerance)?;
    let is_source = membership(graph, options.sources.as_deref());
    let population: Vec<u32> =
        graph.vertices().filter(|&vertex| is_source[vertex as usize]).collect();
    let sample = match options.sampling {
        Some(Sampling::Count(count)) => sampling::draw(&population, count, options.seed),
        _ => None,
    };
    let sources = sample.as_deref().unwrap_or(&population);

    let lanes = if lengths.is_some() { MAX_LANES } else { Reach::LANES };
    let batches = Batches::new(lanes).with_balls(graph, lengths.as_deref(), sources);
    let bytes = n * if lengths.is_some() { 8 * lanes } else { 128 };
    let job = Distances {
        graph,
        kind,
        lengths: lengths
            .clone()
            .map(|lengths| Lengths::new(graph.arcs(), lengths, f64::INFINITY, unit.tolerance))
            .transpose()?,
        schedule: Schedule::new(n, 2, bytes, batches),
    };
    let fingerprint = || {
        let mut fingerprint = Fingerprint::new(kind.name(), graph);
        fingerprint.numbers(lengths.as_deref().unwrap_or_default());
        fingerprint.words(sources.iter().map(|&source| u64::from(source)));
        fingerprint.finish()
    };
    let cells = runner::run(&[job], settings, fingerprint)?.remove(0);

    let is_drawn = membership(graph, Some(sources));
    let score = |(vertex, &[reached, sum]): (usize, &[f64; 2])| {
        let others = (population.len() - usize::from(is_source[vertex])) as f64;
        let drawn = (sources.len() - usize::from(is_drawn[vertex])) as f64;
        match kind {
            _ if reached == 0.0 => 0.0,
            Kind::Closeness => reached / (sum / unit.scale) * (reached / drawn),
            Kind::Harmonic => sum * unit.scale * (others / drawn),
        }
    };
    let scores = cells.as_chunks().0.iter().enumerate().map(score).collect();
    Ok(Scores::new(scores, sample.map(|sample| sample.len())))
}

/// Has two cells a vertex: how many other sources reach it, and the sum of their terms.
struct Distances<'a> {
    graph: &'a Graph,
    kind: Kind,
    lengths: Option<Lengths>,
    schedule: Schedule,
}

impl Job for Distances<'_> {
    type Workspace = (Reach, DistanceSearch);

    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cells(&self, vertex: u32) -> Range<usize> {
        2 * vertex as usize..2 * vertex as usize + 2
    }

    fn run(
        &self,
        batch: &[u32],
        (reach, search): &mut Self::Workspace,
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        let (arcs, execution) = (self.graph.arcs(), tally.execution);
        let mut add = |vertex: u32, reached: f64, sum: f64| {
            tally.touch([vertex]);
            tally.cells[2 * vertex as usize] += reached;
            tally.cells[2 * vertex as usize + 1] += sum;
        };
        Ok(match &self.lengths {
            None => reach.run(
                execution,
                arcs,
                self.graph.reverse_arcs(),
                batch,
                #[inline(always)]
                |level, found| {
                    let term = self.kind.term(f64::from(level));
                    for &(vertex, lanes) in found.iter().filter(|_| level > 0) {
                        let reached = f64::from(lanes.len() as u32);
                        add(vertex, reached, reached * term);
                    }
                },
            ),
            Some(lengths) => {
                search.distances(execution, arcs, lengths, batch, |vertex, distances| {
                    let others = distances
                        .iter()
                        .filter(|&&distance| distance > 0.0 && distance < f64::INFINITY);
                    let (reached, sum) = others.fold((0.0, 0.0), |(reached, sum), &distance| {
                        (reached + 1.0, sum + self.kind.term(distance))
                    });
                    add(vertex, reached, sum);
                })
            }
        }?)
    }
}
