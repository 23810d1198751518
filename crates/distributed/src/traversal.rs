//! Searches of a graph whose adjacency matrix no single rank holds.
//!
//! A frontier is far smaller than the graph, so here the matrix stays and the frontier travels.
//! Vertex v lives on rank v mod P, which keeps what is known of it. Every function is collective.
//!
//! Both searches are `#[inline]`, so that only a program that calls them compiles their kernels.

use semigraph_algorithms::centrality::Scores;
use semigraph_algorithms::internal::{draw_sources, scores};
use semigraph_algorithms::{Direction, Monitor};
use semigraph_sparse::Matrix;
use semigraph_sparse::semiring::{Compose, First, Min, Monoid, Plus};

use crate::layout::Axis;
use crate::matrix::assemble;
use crate::wire::{self, Portable};
use crate::{DistributedMatrix, Error, Result, all_gather, invalid};

/// The sources that betweenness searches from together.
const BATCH: usize = 64;

/// Which search, which vertex, and a value.
type Frontier<T> = Vec<(usize, usize, T)>;

/// An adjacency matrix, and where its vertices live.
struct Spreader<'a> {
    adjacency: &'a DistributedMatrix<()>,
    members: Vec<Vec<usize>>,
    size: usize,
}

impl<'a> Spreader<'a> {
    fn new(adjacency: &'a DistributedMatrix<()>, sources: &[u32]) -> Result<Self> {
        let (rows, columns) = adjacency.shape;
        if rows != columns {
            return Err(Error::NotSquare { rows, columns });
        }
        if u32::try_from(rows).is_err() {
            return Err(invalid("graph", format!("has more than {} vertices", u32::MAX)));
        }
        if let Some(&vertex) = sources.iter().find(|&&source| source as usize >= rows) {
            return Err(Error::UnknownVertex { vertex, vertices: rows });
        }
        let members = adjacency.layout.members(Axis::Rows);
        Ok(Self { adjacency, members, size: adjacency.ranks.size() })
    }

    /// How many vertices a rank has room for. Vertex v is at v / P.
    fn slots(&self) -> usize {
        self.adjacency.shape.0.div_ceil(self.size)
    }

    fn start<T: Clone>(&self, sources: &[u32], value: T) -> Frontier<T> {
        let roots = sources.iter().map(|&source| source as usize).enumerate();
        let own = roots.filter(|(_, source)| source % self.size == self.adjacency.ranks.rank());
        own.map(|(search, source)| (search, source, value.clone())).collect()
    }

    fn is_over<T>(&self, frontier: &Frontier<T>) -> Result<bool> {
        Ok(!all_gather(self.adjacency.ranks.as_ref(), &frontier.is_empty())?.contains(&false))
    }

    /// The columns of F ⊕.first A that live on this rank.
    fn spread<T: Portable>(
        &self,
        frontier: impl IntoIterator<Item = (usize, usize, T)>,
        monoid: impl Monoid<T> + Copy,
    ) -> Result<Matrix<T, u64>> {
        let DistributedMatrix { ranks, layout, shape, blocks } = self.adjacency;
        let (tiling, shape) = (layout.tiling(*shape), (BATCH, shape.1));
        let deliver = |mail| {
            let mail = wire::all_to_all(ranks.as_ref(), mail)?;
            let whole = assemble(shape, mail, |_, _| Some((0, 0)), &|a, b| monoid.combine(a, b))?;
            Ok::<_, Error>(whole.into_values().next().map_or_else(|| Matrix::new(shape), Ok)?)
        };
        let mut mail = vec![Vec::new(); self.size];
        for entry @ (_, vertex, _) in frontier {
            let holders = &self.members[tiling.part(Axis::Rows, vertex)];
            holders.iter().try_for_each(|&to| wire::put(&mut mail[to], &entry))?;
        }
        let (frontier, mut mail) = (deliver(mail)?, vec![Vec::new(); self.size]);
        for block in blocks.values() {
            for entry @ (_, vertex, _) in frontier.mxm(block, Compose(monoid, First)).eval()?.iter()
            {
                wire::put(&mut mail[vertex % self.size], &entry)?;
            }
        }
        deliver(mail)
    }

    /// By vertex, on rank 0. The other ranks get nothing.
    fn collect<T: Portable>(&self, own: &[T]) -> Result<Vec<T>> {
        let (ranks, mut message) = (&self.adjacency.ranks, Vec::new());
        wire::put(&mut message, &own)?;
        ranks.send(0, &message)?;
        if ranks.rank() > 0 {
            return Ok(Vec::new());
        }
        let shares = (0..self.size).map(|from| wire::take(&mut &ranks.receive(from)?[..]));
        let shares: Vec<Vec<T>> = shares.collect::<Result<_>>()?;
        let vertices = 0..self.adjacency.shape.0;
        Ok(vertices.map(|vertex| shares[vertex % self.size][vertex / self.size].clone()).collect())
    }
}

/// Where a search found a vertex.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Visit {
    /// The fewest edges from the source.
    pub level: u32,
    /// The lowest vertex that comes before it on such a path; `None` for the source.
    pub parent: Option<u32>,
}

/// Options for [`bfs`].
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct BfsOptions {
    monitor: Monitor,
}

impl BfsOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows cancelling between levels.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor }
    }
}

/// Breadth-first search. Rank 0 gets an item for each vertex, and the others none.
///
/// ```
/// use semigraph_distributed::traversal::{BfsOptions, bfs};
/// use semigraph_distributed::{DistributedMatrix, Distribution, Layout, Threads};
/// use semigraph_sparse::semiring::First;
///
/// let mut trees = Threads::run(2, |ranks| {
///     let (arc, layout) = ((ranks.rank(), ranks.rank() + 1, ()), Layout::squarest(2, Distribution::Block)?);
///     bfs(&DistributedMatrix::build(ranks, layout, (3, 3), [arc], First)?, 0, &BfsOptions::new())
/// });
/// assert_eq!(trees.remove(0)?[2].map(|visit| visit.level), Some(2));
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
///
/// # Errors
/// If the matrix is not square, there is no such source, a rank has failed, or the monitor cancels.
#[inline]
pub fn bfs(
    adjacency: &DistributedMatrix<()>,
    source: u32,
    options: &BfsOptions,
) -> Result<Vec<Option<Visit>>> {
    let graph = Spreader::new(adjacency, &[source])?;
    let mut visits = vec![None; graph.slots()];
    let (mut frontier, mut level) = (graph.start(&[source], None), 0);
    while !graph.is_over(&frontier)? {
        options.monitor.report(0, 0)?;
        for &(_, vertex, parent) in &frontier {
            visits[vertex / graph.size] = Some(Visit { level, parent });
        }
        // f⟨¬visited⟩ = f min.first A, with each vertex offering its own number
        let offers = frontier.iter().map(|&(search, vertex, _)| (search, vertex, vertex as u32));
        let found = graph.spread(offers, Min)?;
        let fresh = found.iter().filter(|(_, vertex, _)| visits[vertex / graph.size].is_none());
        frontier = fresh.map(|(search, vertex, &parent)| (search, vertex, Some(parent))).collect();
        level += 1;
    }
    graph.collect(&visits)
}

/// Options for [`betweenness`]. Each means what it does in
/// [`centrality::Options`](semigraph_algorithms::centrality::Options).
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct BetweennessOptions {
    sources: Option<Vec<u32>>,
    samples: Option<usize>,
    normalize: bool,
    seed: u64,
    monitor: Monitor,
}

impl BetweennessOptions {
    /// Exact, raw scores over all pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts only paths that start at these vertices.
    pub fn sources(self, sources: impl IntoIterator<Item = u32>) -> Self {
        Self { sources: Some(sources.into_iter().collect()), ..self }
    }

    /// Estimates from this many of the sources, the same that a single process would draw.
    pub fn samples(self, count: usize) -> Self {
        Self { samples: Some(count), ..self }
    }

    /// Divides by the number of pairs that could contribute.
    pub fn normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }

    /// Seeds the drawing of samples. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports progress, and allows cancelling.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }
}

/// Betweenness by the batch algorithm (6.6 of Kepner and Gilbert's book). The matrix of an
/// undirected graph must be symmetric. Rank 0 gets a score for each vertex, and the others none.
///
/// ```
/// use semigraph_algorithms::Direction;
/// use semigraph_distributed::traversal::{BetweennessOptions, betweenness};
/// use semigraph_distributed::{DistributedMatrix, Distribution, Layout, Threads};
/// use semigraph_sparse::semiring::First;
///
/// let mut scores = Threads::run(3, |ranks| {
///     let (arc, layout) = ((ranks.rank(), ranks.rank() + 1, ()), Layout::squarest(3, Distribution::Block)?);
///     let path = DistributedMatrix::build(ranks, layout, (4, 4), [arc], First)?;
///     betweenness(&path, Direction::Directed, &BetweennessOptions::new().sources([0]))
/// });
/// assert_eq!(scores.remove(0)?.values(), [0.0, 2.0, 1.0, 0.0]);
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
///
/// # Errors
/// As for [`bfs`], and if no samples are allowed or a count of paths passes 10³⁰⁰.
#[inline]
pub fn betweenness(
    adjacency: &DistributedMatrix<()>,
    direction: Direction,
    options: &BetweennessOptions,
) -> Result<Scores> {
    let mut given = options.sources.clone().unwrap_or_default();
    given.sort_unstable();
    given.dedup();
    let forward = Spreader::new(adjacency, &given)?;
    if options.samples == Some(0) {
        return Err(invalid("samples", "must be 1 or more"));
    }
    let (n, directed) = (adjacency.shape.0, direction == Direction::Directed);
    let transpose = directed.then(|| adjacency.transpose()).transpose()?;
    let backward = Spreader::new(transpose.as_ref().unwrap_or(adjacency), &[])?;

    let senders = if options.sources.is_some() { given } else { (0..n as u32).collect() };
    let sample = options.samples.and_then(|count| draw_sources(&senders, count, options.seed));
    let sources = sample.as_ref().unwrap_or(&senders);
    // An undirected pair of two senders is met from both ends, for half each time.
    let worth = |target: usize| {
        if !directed && senders.binary_search(&(target as u32)).is_ok() { 0.5 } else { 1.0 }
    };
    let mut batch = Batch::new(forward, backward);
    for (done, next) in (0..).step_by(BATCH).zip(sources.chunks(BATCH)) {
        options.monitor.report(done, sources.len() as u64)?;
        batch.run(next, worth)?;
    }

    let pairs = match n as f64 {
        n if options.normalize && n > 2.0 => {
            (n - 1.0) * (n - 2.0) / if directed { 1.0 } else { 2.0 }
        }
        _ => 1.0,
    };
    let share = sample.as_ref().map_or(1.0, |drawn| drawn.len() as f64 / senders.len() as f64);
    batch.scores.iter_mut().for_each(|score| *score /= pairs * share);
    Ok(scores(batch.forward.collect(&batch.scores)?, sample.map(|drawn| drawn.len())))
}

/// What this rank knows of its vertices.
struct Batch<'a> {
    forward: Spreader<'a>,
    backward: Spreader<'a>,
    /// A bit for each search that has reached the vertex.
    reached: Vec<u64>,
    scores: Vec<f64>,
}

impl<'a> Batch<'a> {
    fn new(forward: Spreader<'a>, backward: Spreader<'a>) -> Self {
        let slots = forward.slots();
        Self { forward, backward, reached: vec![0; slots], scores: vec![0.0; slots] }
    }

    fn run(&mut self, sources: &[u32], worth: impl Fn(usize) -> f64) -> Result<()> {
        let size = self.forward.size;
        let (mut fringe, mut levels) = (self.forward.start(sources, 1.0), Vec::new());
        while !self.forward.is_over(&fringe)? {
            fringe
                .iter()
                .for_each(|(search, vertex, _)| self.reached[vertex / size] |= 1 << search);
            // F = F A .× ¬P
            let found = self.forward.spread(fringe.iter().copied(), Plus)?;
            let fresh = found.iter().map(|(search, vertex, &paths)| (search, vertex, paths));
            let fresh =
                fresh.filter(|(search, vertex, _)| self.reached[vertex / size] >> search & 1 == 0);
            levels.push(std::mem::replace(&mut fringe, fresh.collect()));
            if fringe.iter().any(|&(.., paths)| paths > 1e300) {
                return Err(Error::Overflow("the batch algorithm's count of paths"));
            }
        }
        levels.iter().flatten().for_each(|(_, vertex, _)| self.reached[vertex / size] = 0);

        let mut shares = Vec::new();
        for level in levels.iter().skip(1).rev() {
            // U = (W Aᵀ) .× S(d) .× P;  W = S(d) .× (1 + U) ./ P
            let gathered = self.backward.spread(shares, Plus)?;
            let share = |&(search, vertex, paths): &(usize, usize, f64)| {
                let dependency = paths * gathered.get(search, vertex).unwrap_or(&0.0);
                self.scores[vertex / size] += dependency;
                (search, vertex, (worth(vertex) + dependency) / paths)
            };
            shares = level.iter().map(share).collect();
        }
        Ok(())
    }
}
