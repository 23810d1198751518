//! Breadth-first search, and what can be reached from where. Weights are ignored.
//!
//! A level is f⟨¬visited⟩ = f any.first A, and a whole search takes O(n + m).

mod closure;
pub(crate) mod lanes;
mod pull;
mod queue;

pub use closure::{ClosureMethod, ClosureOptions, transitive_closure};
use semigraph_sparse::internal::{Execution, sort};
use semigraph_sparse::lanes::{LANES, LaneMatrix};
use semigraph_sparse::semiring::{Any, AnyFirst, AnyPair, First};
use semigraph_sparse::{Matrix, Vector};

use self::lanes::{BFS_LANES, MultiSourceBfs};
use crate::builder::options;
use crate::run::stream_rows;
use crate::{Error, Graph, Monitor, Result};

/// How [`bfs`] and [`multi_source_bfs`] search. Both give the same result.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// A queue of vertices, which costs nothing for each level.
    #[default]
    Queue,
    /// A masked product with the matrix for each level, of a vector or of 64 in lanes.
    Masked,
}

options! {
    /// Options for [`bfs`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
    }
}

/// A level and a parent in one word, complemented. So the greatest word has the least level and
/// then the least parent, and freshly zeroed memory means "not reached".
struct Label;

impl Label {
    const UNREACHED: u64 = 0;

    #[inline]
    fn pack(level: u32, parent: u32) -> u64 {
        !(u64::from(level) << 32 | u64::from(parent))
    }

    fn unpack(label: u64) -> Option<(u32, u32)> {
        (label != Self::UNREACHED).then_some(((!label >> 32) as u32, !label as u32))
    }
}

/// A breadth-first tree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tree {
    /// By vertex. The source is its own parent.
    pub(crate) labels: Vec<u64>,
}

impl Tree {
    #[cfg(feature = "serde")]
    pub(crate) fn from_levels(levels: &[Option<u32>], parents: &[Option<u32>]) -> Self {
        let label = |(vertex, (level, parent)): (u32, (&Option<u32>, &Option<u32>))| {
            level.map_or(Label::UNREACHED, |level| Label::pack(level, parent.unwrap_or(vertex)))
        };
        Self { labels: (0..).zip(levels.iter().zip(parents)).map(label).collect() }
    }

    /// The fewest edges from the source to a vertex; `None` if it is not reached.
    pub fn level(&self, vertex: u32) -> Option<u32> {
        Some(Label::unpack(*self.labels.get(vertex as usize)?)?.0)
    }

    /// The lowest vertex that comes before this one on such a path; `None` also for the source.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        Some(Label::unpack(*self.labels.get(vertex as usize)?)?.1)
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
    let labels = match options.method {
        Method::Queue => queue::search(graph, source),
        Method::Masked => masked(graph.adjacency(), source)?,
    };
    Ok(Tree { labels })
}

fn masked(a: &Matrix<()>, source: u32) -> Result<Vec<u64>> {
    let n = a.nrows();
    let (mut labels, mut visited) = (vec![Label::UNREACHED; n], Vector::new(n)?);
    let (mut frontier, mut level) = (Vector::build(n, [(source as usize, source)], First)?, 0);
    while !frontier.is_empty() {
        visited.fill(frontier.structure(), ())?;
        frontier.iter().for_each(|(vertex, &parent)| labels[vertex] = Label::pack(level, parent));
        // f⟨¬visited⟩ = f any.first A, with each vertex offering its own number
        let offers = frontier.apply_indexed(|vertex, _| vertex as u32).eval()?;
        frontier = offers.vxm(a, AnyFirst).mask(!visited.structure()).eval()?;
        level += 1;
    }
    Ok(labels)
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
    Ok(reached_from(graph.adjacency(), sources)?.iter().map(|(vertex, ())| vertex as u32).collect())
}

/// What `sources` reach, as a vector.
pub(crate) fn reached_from(a: &Matrix<()>, sources: &[u32]) -> Result<Vector<()>> {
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
        /// Chooses the algorithm.
        method: Method = Method::default(),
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
#[doc(alias = "MS-BFS")]
pub fn multi_source_bfs<E: From<Error>>(
    graph: &Graph,
    sources: &[u32],
    options: &MultiSourceOptions,
    visit: impl FnMut(u32, &[(u32, u32)]) -> Result<(), E>,
) -> Result<(), E> {
    sources.iter().try_for_each(|&source| graph.check_vertex(source))?;
    let most = if options.method == Method::Masked { LANES } else { BFS_LANES };
    // Fewer lanes where full ones could take more than 256 MiB.
    let lanes = ((32 << 20) / graph.vertex_count().max(1)).clamp(1, most);
    let search = |bfs: &mut _, batch: &[u32]| match options.method {
        Method::Queue => Ok(levels_in_bits(graph, batch, bfs)),
        Method::Masked => levels_by_products(graph, batch),
    };
    stream_rows(sources, lanes, &options.monitor, search, visit)
}

/// The vertices that one source reaches, each with its level.
type Levels = Vec<(u32, u32)>;

fn levels_in_bits(graph: &Graph, batch: &[u32], bfs: &mut MultiSourceBfs) -> Vec<Levels> {
    let mut distinct = batch.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let (arcs, mut found) = ([graph.arcs(), graph.reverse_arcs()], Vec::new());
    bfs.run(Execution::new(), arcs, &distinct, &mut |level, frontier| {
        found.extend(frontier.iter().map(|&(vertex, lanes)| (vertex, level, lanes)));
    });
    sort::by_key(&mut found, |&(vertex, ..)| vertex.into());
    let mut rows = vec![Levels::new(); distinct.len()];
    for (vertex, level, lanes) in found {
        lanes.iter().for_each(|lane| rows[lane].push((vertex, level)));
    }
    let row = |source| rows[distinct.partition_point(|it| it < source)].clone();
    if distinct == batch { rows } else { batch.iter().map(row).collect() }
}

/// F⟨¬seen⟩ = Aᵀ any.pair F, with a lane of F for each source.
fn levels_by_products(graph: &Graph, batch: &[u32]) -> Result<Vec<Levels>> {
    let (incoming, n, mut level) = (graph.adjacency().t(), graph.vertex_count(), 0);
    let (mut levels, mut frontier) = (LaneMatrix::new(n, 0)?, LaneMatrix::new(n, ())?);
    (0..).zip(batch).try_for_each(|(lane, &source)| frontier.set(source as usize, lane, ()))?;
    while !frontier.is_empty() {
        frontier.iter().try_for_each(|(vertex, lane, ())| levels.set(vertex, lane, level))?;
        frontier = incoming.spmm(&frontier, AnyPair).mask(!levels.structure()).eval()?;
        level += 1;
    }
    let mut rows = vec![Levels::new(); batch.len()];
    levels.iter().for_each(|(vertex, lane, &level)| rows[lane].push((vertex as u32, level)));
    Ok(rows)
}
