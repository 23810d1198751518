//! Graphs from models: Kronecker, R-MAT, uniform random, grids and tori.
//!
//! A [`Generator`] makes its edges in independent pieces, in parallel, and the same at any number
//! of threads. They can be collected in a [`Graph`], or streamed when there are too many for that.
//!
//! ```
//! use semigraph_algorithms::Direction;
//! use semigraph_algorithms::generate::Generator;
//!
//! let graph = Generator::uniform(1000, 5000, Direction::Undirected, 42)?.graph()?;
//! assert_eq!((graph.vertex_count(), graph.edge_count()), (1000, 5000));
//! # Ok::<(), semigraph_algorithms::Error>(())
//! ```

mod descent;
mod growth;
pub(crate) mod initiator;
mod kronecker;
mod lattice;
mod rmat;
mod uniform;

use std::fmt;

use rand::seq::SliceRandom;

pub use lattice::{Lattice, Stencil};
use semigraph_sparse::internal::{memory, sort, threads};

use crate::error::require;
use crate::graph::MOST_VERTICES;
use crate::{Direction, Error, Graph, Monitor, Result, random};

type Edge = (u32, u32);

/// Pieces hold about this many edges or fewer, which is 512 KB: they are sorted in the cache.
const PIECE: u64 = 1 << 16;
/// More edges than any disk would take, and a bound on the list of pieces.
const MOST_EDGES: f64 = 1e12;

/// A graph that is yet to be made. No edge comes twice.
pub struct Generator {
    vertices: usize,
    direction: Direction,
    pieces: usize,
    make: Box<dyn Fn(usize) -> Vec<Edge> + Send + Sync>,
    monitor: Monitor,
}

impl Generator {
    fn new(
        vertices: usize,
        direction: Direction,
        pieces: usize,
        make: impl Fn(usize) -> Vec<Edge> + Send + Sync + 'static,
    ) -> Self {
        Self { vertices, direction, pieces, make: Box::new(make), monitor: Monitor::default() }
    }

    /// The number of vertices, some of which may have no edge.
    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// Whether the edges lead one way or both.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Reports the progress of [`graph`](Self::graph) and [`busiest`](Self::busiest), and allows
    /// cancelling them.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The same graph with its vertices numbered at random.
    #[must_use]
    pub fn shuffled(self, seed: u64) -> Self {
        let mut names: Vec<u32> = (0..self.vertices as u32).collect();
        names.shuffle(&mut random::stream(seed, u64::MAX));
        self.renamed(names.into_iter().map(Some).collect())
    }

    /// The subgraph on the `vertices` of highest degree, with ties broken at random.
    ///
    /// Section 11.3 of Kepner and Gilbert's book cuts the next larger Kronecker power down this way.
    /// That keeps most of its edges, so their number jumps after each power. With
    /// [`organic`](Self::organic) it does not.
    ///
    /// # Errors
    /// If there are fewer vertices than that, or the monitor cancels.
    pub fn busiest(self, vertices: usize, seed: u64) -> Result<Self> {
        require!(vertices <= self.vertices, "vertices", "must be at most {}", self.vertices);
        let mut degrees = vec![0u32; self.vertices];
        self.for_each_piece(|edges| {
            let ends = edges.iter().flat_map(|&(from, to)| [from, to]);
            ends.for_each(|end| degrees[end as usize] += 1);
            Ok(())
        })?;
        let mut ranked: Vec<u32> = (0..self.vertices as u32).collect();
        sort::by_key(&mut ranked, |&vertex| random::hash(seed, vertex.into()));
        sort::by_key(&mut ranked, |&vertex| !degrees[vertex as usize] as u64);
        ranked[..vertices].sort_unstable();
        let mut names = vec![None; self.vertices];
        ranked.truncate(vertices);
        (0..).zip(ranked).for_each(|(name, vertex)| names[vertex as usize] = Some(name));
        Ok(self.renamed(names))
    }

    /// The edges, a piece at a time. An undirected edge comes once.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Vec<(u32, u32)>> {
        let mut ready = Vec::new().into_iter();
        (0..self.pieces).map(move |piece| {
            if ready.len() == 0 {
                let round = piece..self.pieces.min(piece + 16 * rayon::current_num_threads());
                ready = threads::map(round, &self.make).into_iter();
            }
            ready.next().unwrap_or_default()
        })
    }

    /// Makes the whole graph.
    ///
    /// # Errors
    /// If it is too large for memory, or the monitor cancels.
    pub fn graph(&self) -> Result<Graph> {
        let mut all = Vec::new();
        self.for_each_piece(|edges| {
            memory::try_reserve(&mut all, edges.len())
                .map_err(|_| Error::OutOfMemory("the generated graph"))?;
            all.extend(edges);
            Ok(())
        })?;
        Graph::from_edges(self.vertices, self.direction, all)
    }

    fn for_each_piece(&self, mut visit: impl FnMut(Vec<Edge>) -> Result<()>) -> Result<()> {
        (0..).zip(self.pieces()).try_for_each(|(done, edges)| {
            self.monitor.report(done, self.pieces as u64)?;
            visit(edges)
        })
    }

    /// Vertices without a name are dropped.
    fn renamed(self, names: Vec<Option<u32>>) -> Self {
        let (vertices, make) = (names.iter().flatten().count(), self.make);
        let rename = move |piece| {
            let renamed = |(from, to): Edge| names[from as usize].zip(names[to as usize]);
            make(piece).into_iter().filter_map(renamed).collect()
        };
        Self { vertices, make: Box::new(rename), ..self }
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Generator");
        fields.field("vertices", &self.vertices).field("direction", &self.direction);
        fields.finish_non_exhaustive()
    }
}

/// Refuses a size that cannot be made. `vertices` is `None` if it overflowed.
fn check_size(name: &'static str, vertices: Option<usize>, edges: f64) -> Result<usize> {
    let vertices = vertices.unwrap_or(usize::MAX);
    let fits = vertices <= MOST_VERTICES;
    require!(fits, name, "gives more than the {MOST_VERTICES} vertices that a graph holds");
    require!(edges <= MOST_EDGES, name, "gives {edges:.1e} edges, and the most is {MOST_EDGES:e}");
    Ok(vertices)
}
