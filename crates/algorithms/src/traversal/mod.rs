//! Breadth-first search, and what can be reached from where. Weights are ignored.

mod closure;
mod queue;

pub use closure::{ClosureMethod, ClosureOptions, transitive_closure};
use rayon::prelude::*;
use semigraph_sparse::lanes::{Execution, Reach};
use semigraph_sparse::semiring::{Any, AnyFirst, AnyPair, First};
use semigraph_sparse::{Matrix, Vector};

use crate::builder::options;
use crate::{Error, Graph, Monitor, Result};

/// How [`bfs`] searches. Both give the same tree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// A queue of vertices, which costs nothing for each level.
    #[default]
    Queue,
    /// A masked product of a vector and the matrix for each level.
    Masked,
}

options! {
    /// Options for [`bfs`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
    }
}

/// A level and a parent in one word. The lower they are the greater it is, and memory that was never
/// written says "not reached".
struct Place;

impl Place {
    const UNREACHED: u64 = 0;

    #[inline]
    fn pack(level: u32, parent: u32) -> u64 {
        !(u64::from(level) << 32 | u64::from(parent))
    }

    fn unpack(place: u64) -> Option<(u32, u32)> {
        (place != Self::UNREACHED).then_some(((!place >> 32) as u32, !place as u32))
    }
}

/// A breadth-first tree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tree {
    /// By vertex. The source is its own parent.
    places: Vec<u64>,
}

impl Tree {
    /// The fewest edges from the source to a vertex; `None` if it is not reached.
    pub fn level(&self, vertex: u32) -> Option<u32> {
        Some(Place::unpack(*self.places.get(vertex as usize)?)?.0)
    }

    /// The lowest vertex that comes before this one on such a path; `None` also for the source.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        Some(Place::unpack(*self.places.get(vertex as usize)?)?.1)
            .filter(|&parent| parent != vertex)
    }
}

/// Searches from one source. Each level pushes or pulls, whichever is less work.
///
/// ```
/// use semigraph_algorithms::traversal::{Options, bfs};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(4, Direction::Directed, [(0, 1), (1, 2)])?;
/// let tree = bfs(&graph, 0, &Options::new())?;
/// assert_eq!((tree.level(2), tree.parent(2), tree.level(3)), (Some(2), Some(1), None));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If there is no such source.
pub fn bfs(graph: &Graph, source: u32, options: &Options) -> Result<Tree> {
    graph.check_vertex(source)?;
    let places = match options.method {
        Method::Queue => queue::search(graph, source),
        Method::Masked => masked(graph.adjacency(), source)?,
    };
    Ok(Tree { places })
}

fn masked(a: &Matrix<()>, source: u32) -> Result<Vec<u64>> {
    let n = a.nrows();
    let (mut places, mut visited) = (vec![Place::UNREACHED; n], Vector::new(n)?);
    let (mut frontier, mut level) = (Vector::build(n, [(source as usize, source)], First)?, 0);
    while !frontier.is_empty() {
        visited.fill(frontier.structure(), ())?;
        frontier.iter().for_each(|(vertex, &parent)| places[vertex] = Place::pack(level, parent));
        // f⟨¬visited⟩ = f any.first A, with each vertex offering its own number
        let offers = frontier.apply_indexed(|vertex, _| vertex as u32).eval()?;
        frontier = offers.vxm(a, AnyFirst).mask(!visited.structure()).eval()?;
        level += 1;
    }
    Ok(places)
}

/// The vertices that some source reaches, sources included, ascending.
///
/// ```
/// use semigraph_algorithms::traversal::reachable;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(4, Direction::Directed, [(0, 1), (1, 2)])?;
/// assert_eq!(reachable(&graph, &[1, 3])?, [1, 2, 3]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a source is not in the graph.
pub fn reachable(graph: &Graph, sources: &[u32]) -> Result<Vec<u32>> {
    sources.iter().try_for_each(|&source| graph.check_vertex(source))?;
    Ok(flood(graph.adjacency(), sources)?.iter().map(|(vertex, ())| vertex as u32).collect())
}

pub(crate) fn flood(a: &Matrix<()>, sources: &[u32]) -> Result<Vector<()>> {
    let mut frontier =
        Vector::build(a.nrows(), sources.iter().map(|&source| (source as usize, ())), Any)?;
    let mut reached = Vector::new(a.nrows())?;
    while !frontier.is_empty() {
        reached.fill(frontier.structure(), ())?;
        frontier = frontier.vxm(a, AnyPair).mask(!reached.structure()).eval()?;
    }
    Ok(reached)
}

options! {
    /// Options for [`multi_source_bfs`].
    pub struct MultiSourceOptions {
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// Searches from many sources, 256 at a time in bit lanes. For each source in turn, `visit` gets it
/// and the vertices that it reaches, ascending, with their levels.
///
/// ```
/// use semigraph_algorithms::traversal::{MultiSourceOptions, multi_source_bfs};
/// use semigraph_algorithms::{Direction, Error, Graph};
///
/// let graph = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// let mut rows = Vec::new();
/// multi_source_bfs(&graph, &[1, 2], &MultiSourceOptions::new(), |_, levels| {
///     rows.push(levels.to_vec());
///     Ok::<(), Error>(())
/// })?;
/// assert_eq!(rows, [vec![(1, 0), (2, 1)], vec![(2, 0)]]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a source is not in the graph, `visit` fails, or the monitor cancels.
pub fn multi_source_bfs<E: From<Error>>(
    graph: &Graph,
    sources: &[u32],
    options: &MultiSourceOptions,
    mut visit: impl FnMut(u32, &[(u32, u32)]) -> Result<(), E>,
) -> Result<(), E> {
    sources.iter().try_for_each(|&source| graph.check_vertex(source))?;
    // Fewer lanes where full ones could take more than 256 MiB.
    let lanes = ((32 << 20) / graph.vertex_count().max(1)).clamp(1, Reach::LANES);
    let mut searches: Vec<_> =
        (0..rayon::current_num_threads()).map(|_| Reach::default()).collect();
    let round = lanes * searches.len();
    for (done, round) in (0..).step_by(round).zip(sources.chunks(round)) {
        options.monitor.report(done, sources.len() as u64)?;
        let rows = levels_by_batch(graph, round, lanes, &mut searches)?;
        round
            .iter()
            .zip(rows.iter().flatten())
            .try_for_each(|(&source, row)| visit(source, row))?;
    }
    Ok(())
}

type Levels = Vec<(u32, u32)>;

fn levels_by_batch(
    graph: &Graph,
    sources: &[u32],
    lanes: usize,
    searches: &mut [Reach],
) -> Result<Vec<Vec<Levels>>> {
    let search = |(batch, reach): (&[u32], &mut Reach)| {
        let mut distinct = batch.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        let mut found = Vec::new();
        reach.run(
            Execution::new(),
            graph.arcs(),
            graph.reverse_arcs(),
            &distinct,
            |level, vertices| {
                found.extend(vertices.iter().map(|&(vertex, lanes)| (vertex, level, lanes)));
            },
        )?;
        found.sort_by_cached_key(|&(vertex, ..)| vertex);
        let mut rows = vec![Levels::new(); distinct.len()];
        for (vertex, level, lanes) in found {
            lanes.iter().for_each(|lane| rows[lane].push((vertex, level)));
        }
        Ok(if distinct == batch {
            rows
        } else {
            batch
                .iter()
                .map(|source| rows[distinct.partition_point(|other| other < source)].clone())
                .collect()
        })
    };
    sources.par_chunks(lanes).zip(searches).map(search).collect()
}
