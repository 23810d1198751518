//! Closeness (Bavelas 1950) and harmonic centrality (Marchiori and Latora 2000): the sums of d(s, v)
//! and of 1 / d(s, v) over the sources s. Each takes one search for a batch of sources.

mod distances;
mod levels;

use std::ops::Range;

use semigraph_sparse::lanes::LANES;

use super::engine::run::{self, Accumulator, Job, Schedule, Worker};
use super::engine::{
    Allowances, Batches, Elimination, Fingerprint, Input, MinPlus, Settings, Version,
};
use super::options::{Method, Options, Sampling, membership};
use super::{Scores, algebraic, sampling};
use crate::ties::NOISE;
use crate::{Graph, Result};

/// For each vertex, one over the mean distance to it from the vertices that reach it, times the
/// fraction of the others that do. That is Wasserman and Faust's form, as in NetworkX.
///
/// Takes `sources`, which then stand for the others, `samples`, and `cutoffs`, beyond which a vertex
/// does not count as reaching.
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

    #[inline(always)]
    fn term(self, distance: f64) -> f64 {
        match self {
            Self::Closeness => distance,
            Self::Harmonic => 1.0 / distance,
        }
    }
}

/// A sum over the sources that are within a radius, in the unit that is searched.
#[derive(Clone, Copy)]
struct Column {
    kind: Kind,
    radius: f64,
}

fn widest(columns: &[Column]) -> f64 {
    columns.iter().fold(0.0, |widest, column| column.radius.max(widest))
}

fn measure(graph: &Graph, kind: Kind, options: &Options) -> Result<Scores> {
    options.check(graph, kind.name(), &["sources", "samples", "cutoff"])?;
    let input = Input::for_distances(graph, &options.settings)?;
    let is_source = membership(graph, options.sources.as_deref());
    let population: Vec<u32> =
        graph.vertices().filter(|&vertex| is_source[vertex as usize]).collect();
    let sample = match options.sampling {
        Some(Sampling::Count(count)) => sampling::draw(&population, count, options.seed),
        _ => None,
    };
    let sources = sample.as_deref().unwrap_or(&population);

    let radius = |cutoff: f64| match &input.lengths {
        None => cutoff,
        Some(lengths) if lengths.are_whole() => lengths.radius(cutoff),
        Some(lengths) => (cutoff * (1.0 + NOISE)).max(cutoff + lengths.noise),
    };
    let columns: Vec<_> =
        options.radii().iter().map(|&cutoff| Column { kind, radius: radius(cutoff) }).collect();
    let cells = sums(&input, &columns, sources, options)?;

    let scale = input.lengths.as_ref().map_or(1.0, |lengths| lengths.scale);
    let is_drawn = membership(graph, Some(sources));
    let score = |(vertex, &[reached, sum]): (usize, &[f64; 2])| {
        let others = (population.len() - usize::from(is_source[vertex])) as f64;
        let drawn = (sources.len() - usize::from(is_drawn[vertex])) as f64;
        match kind {
            _ if reached == 0.0 => 0.0,
            Kind::Closeness => reached / (sum / scale) * (reached / drawn),
            Kind::Harmonic => sum * scale * (others / drawn),
        }
    };
    let column = |column: usize| {
        let own = cells.as_chunks().0.iter().skip(column).step_by(columns.len());
        input.expand(input.vertices().zip(own).map(score).collect())
    };
    let (columns, samples) =
        ((0..columns.len()).map(column).collect(), sample.as_ref().map(Vec::len));
    Ok(Scores { columns, samples, of_paths: false })
}

/// How many ordered pairs a path joins, the sum of their distances, and that of the inverses.
pub(crate) fn sum_over_pairs(graph: &Graph, settings: Settings) -> Result<[f64; 3]> {
    let input = Input::for_distances(graph, &settings)?;
    let columns =
        [Kind::Closeness, Kind::Harmonic].map(|kind| Column { kind, radius: f64::INFINITY });
    let (sources, mut options) = (graph.vertices().collect::<Vec<_>>(), Options::new());
    options.settings = settings;
    let cells = sums(&input, &columns, &sources, &options)?;
    let total = |cell: usize| cells.iter().skip(cell).step_by(4).fold(0.0, |sum, term| sum + term);
    let scale = input.lengths.as_ref().map_or(1.0, |lengths| lengths.scale);
    Ok([total(0), total(1) / scale, total(3) * scale])
}

/// Two cells for each vertex and column: how many other sources reach it, and the sum of their terms.
/// `sources` have their given numbers.
fn sums(
    input: &Input<'_>,
    columns: &[Column],
    sources: &[u32],
    options: &Options,
) -> Result<Vec<f64>> {
    let (graph, n, settings) = (&*input.graph, input.graph.vertex_count(), &options.settings);
    let lengths = input.lengths.as_ref().map(|lengths| &lengths.values[..]);
    let (radius, width) = (widest(columns), 2 * columns.len());
    let sources: Vec<u32> = sources.iter().filter_map(|&source| input.find(source)).collect();
    // `way` tells a checkpoint how the vertices are numbered.
    let run = |way: u64, vertices: usize, bytes: usize, batches: Batches, worker: Workers<'_>| {
        let fingerprint = || {
            let mut fingerprint = Fingerprint::new(columns[0].kind.name(), graph);
            fingerprint.numbers(lengths.unwrap_or_default());
            fingerprint.words(sources.iter().map(|&source| u64::from(source)));
            if way > 0 {
                fingerprint.words([way].into_iter());
            }
            if columns.len() > 1 || radius.is_finite() {
                fingerprint.words(columns.iter().map(|column| column.radius.to_bits()));
            }
            fingerprint.finish()
        };
        let job = Sums { worker, width, schedule: Schedule::new(vertices, 32, bytes, batches) };
        Ok(run::run(&[&job], settings, input.version, &fingerprint)?.remove(0))
    };
    let balls = |lanes| Batches::new(lanes).with_balls(graph, lengths, &sources);
    if options.method != Method::Lanes {
        let graph = lengths.map_or_else(|| graph.clone(), |it| graph.with_arc_weights(it.to_vec()));
        return run(1, n, 24 * LANES * n, balls(LANES), &|| {
            by_bellman_ford(&graph, columns[0].kind)
        });
    }

    let may_reduce = input.version != Version::First;
    let tree = match settings.tuning.hierarchy {
        Some(true) => Elimination::new(graph, usize::MAX),
        None if may_reduce && radius.is_infinite() => Elimination::if_repaid(graph, sources.len()),
        _ => None,
    };
    if lengths.is_some() || tree.is_some() {
        let ones = vec![1.0; if lengths.is_some() { 0 } else { graph.arcs().nnz() }];
        // A sweep covers the whole graph, whatever the radius.
        let reach = if tree.is_some() { f64::INFINITY } else { radius };
        let values =
            MinPlus::new(graph.arcs(), lengths.unwrap_or(&ones), reach, Allowances::None, 0.0);
        let numbers = tree.as_ref().map(|tree| tree.numbers.clone());
        let distances = distances::prepare(values, graph.arcs(), tree);
        let worker: Workers<'_> = &|| distances.worker(graph.arcs(), columns);
        let Some(numbers) = numbers else {
            let lanes = settings.lanes(usize::MAX, |lanes| 8 * lanes * n);
            return run(0, n, 8 * lanes * n, balls(lanes), worker);
        };
        let mut sources: Vec<u32> =
            sources.iter().map(|&source| numbers[source as usize]).collect();
        sources.sort_unstable();
        let cells = run(2, n, 24 * n, Batches { sources, lanes: LANES }, worker)?;
        return Ok(numbers
            .iter()
            .flat_map(|&v| &cells[width * v as usize..][..width])
            .copied()
            .collect());
    }

    let mut weights = vec![0.0; n];
    sources.iter().for_each(|&source| weights[source as usize] = 1.0);
    let by_levels = |way, graph: &Graph, weights: &[f64]| {
        let (n, batches) = (graph.vertex_count(), levels::batches(graph, weights));
        run(way, n, 224 * n, batches, &|| levels::worker(graph, weights, columns))
    };
    if !(may_reduce && settings.tuning.twins && sources.len() > (n / 8).min(2048)) {
        return by_levels(0, graph, &weights);
    }
    let quotient = levels::merge_twins(graph, &weights)?;
    let cells = by_levels(3, &quotient.graph, &quotient.weights.targets)?;
    Ok(levels::unmerge(&quotient, &weights, columns, &cells))
}

fn by_bellman_ford(graph: &Graph, kind: Kind) -> Worker<'_> {
    Box::new(move |batch, sums| {
        let distances = algebraic::distances(graph.weight_matrix(), batch)?;
        let others = distances.iter().filter(|(.., distance)| **distance > 0.0);
        for (vertex, _, &distance) in others {
            add(sums, vertex as u32, (0, 1), [1.0, kind.term(distance)]);
        }
        Ok(())
    })
}

/// Adds to the two cells of a vertex in one of so many columns.
#[inline(always)]
fn add(
    sums: &mut Accumulator<'_>,
    vertex: u32,
    (column, columns): (usize, usize),
    terms: [f64; 2],
) {
    sums.touch([vertex]);
    let cells = &mut sums.cells.as_chunks_mut().0[vertex as usize * columns + column];
    *cells = [cells[0] + terms[0], cells[1] + terms[1]];
}

/// Makes a worker for each thread.
type Workers<'a> = &'a (dyn Fn() -> Worker<'a> + Sync);

struct Sums<'a> {
    worker: Workers<'a>,
    /// The cells of a vertex.
    width: usize,
    schedule: Schedule,
}

impl Job for Sums<'_> {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cells(&self, vertex: u32) -> Range<usize> {
        self.width * vertex as usize..self.width * (vertex as usize + 1)
    }

    fn worker(&self) -> Worker<'_> {
        (self.worker)()
    }
}
