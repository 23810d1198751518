//! Best paths over a path algebra: d = e ⊕ d A, where ⊕ picks the better of two values.
//!
//! The search runs in [lanes](semigraph_sparse::lanes), 64 sources at a time.

use semigraph_sparse::Error::ImprovingEdge;
use semigraph_sparse::internal::{Arcs, Closure, Execution, improves, sort};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{Named, PathAlgebra, PathValue};

use super::{Method, Options};
use crate::run::stream_rows;
use crate::{Error, Graph, Result};

/// The values of the best paths from many sources, under an algebra of your own.
///
/// `value` makes that of an edge from its ends and its weight; an undirected edge gives its lower end
/// first. For each source in turn, `visit` gets it and the vertices that it reaches, ascending, with
/// their values. It is fastest if neighbours in `sources` lie close together in the graph.
///
/// Of the options it takes only `monitor`.
///
/// ```
/// use semigraph_algorithms::paths::{Options, best_paths};
/// use semigraph_algorithms::{Direction, Error, Graph, Merge};
/// use semigraph_sparse::semiring::MaxMin;
///
/// let pipes = [(0, 1, 9.0), (1, 2, 4.0), (0, 2, 3.0)];
/// let graph = Graph::from_weighted_edges(3, Direction::Directed, pipes, Merge::Max)?;
/// best_paths(&graph, &[0], MaxMin, |_, _, width| width as u32, &Options::new(), |_, widest| {
///     assert_eq!(widest, [(0, u32::MAX), (1, 9), (2, 4)]);
///     Ok::<(), Error>(())
/// })?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a source is not in the graph, an edge makes a path better, a number underflows or saturates to
/// the zero of the algebra, `visit` fails, or the monitor cancels.
pub fn best_paths<T: PathValue, E: From<Error>>(
    graph: &Graph,
    sources: &[u32],
    algebra: impl PathAlgebra<T>,
    value: impl Fn(u32, u32, f64) -> T,
    options: &Options,
    visit: impl FnMut(u32, &[(u32, T)]) -> Result<(), E>,
) -> Result<(), E> {
    let valued = Valued::new(graph, algebra, value)?;
    let read = |closure: &Closure<T>, batch: &[u32]| {
        Ok(by_source(closure, batch.len(), valued.algebra.zero(), |vertex, value, _| {
            (vertex, value)
        }))
    };
    valued.stream(sources, options, read, visit)
}

/// A graph with a value on each arc, none of which makes a path better.
pub(super) struct Valued<'a, T, A> {
    pub(super) graph: &'a Graph,
    pub(super) algebra: A,
    pub(super) values: Vec<T>,
}

impl<'a, T: PathValue, A: PathAlgebra<T>> Valued<'a, T, A> {
    pub(super) fn new(
        graph: &'a Graph,
        algebra: A,
        value: impl Fn(u32, u32, f64) -> T,
    ) -> Result<Self> {
        let checked = |from: u32, to: u32, weight| match value(from, to, weight) {
            value if algebra.is_no_path(&value) => Ok(algebra.zero()),
            value if !improves(&algebra, algebra.empty_path(), value) => Ok(value),
            _ => Err(ImprovingEdge { row: from as usize, column: to as usize }),
        };
        let values = graph.arc_values(checked).collect::<Result<_, _>>()?;
        Ok(Self { graph, algebra, values })
    }

    /// Searches from `sources` in batches, of each of which `read` makes a row for each source.
    pub(super) fn stream<R: Send, E: From<Error>>(
        &self,
        sources: &[u32],
        options: &Options,
        read: impl Fn(&Closure<T>, &[u32]) -> Result<Vec<Vec<R>>> + Sync,
        visit: impl FnMut(u32, &[R]) -> Result<(), E>,
    ) -> Result<(), E> {
        sources.iter().try_for_each(|&source| self.graph.check_vertex(source))?;
        if options.method != Method::Auto || options.semiring != Named::MinPlus {
            let reason = "takes no method, and no semiring beside it";
            return Err(Error::option("algebra", reason).into());
        }
        let arcs = Arcs::new(self.graph.arcs(), &self.values, &self.algebra);
        let search = |closure: &mut Closure<T>, batch: &[u32]| {
            closure.run(Execution::new(), &arcs, batch, &[])?;
            closure.check_range(&arcs)?;
            read(closure, batch)
        };
        stream_rows(sources, lanes_that_fit::<R>(self.graph), &options.monitor, search, visit)
    }
}

/// Fewer than all where rows of `R` for a full batch could take more than 256 MiB a thread.
pub(super) fn lanes_that_fit<R>(graph: &Graph) -> usize {
    ((256 << 20) / (size_of::<R>() * graph.vertex_count().max(1))).clamp(1, LANES)
}

/// For each lane, the `entry` of each vertex that it reaches, from the vertex, its value and the lane.
pub(super) fn by_source<T: PathValue, R: Clone>(
    closure: &Closure<T>,
    lanes: usize,
    zero: T,
    entry: impl Fn(u32, T, usize) -> R,
) -> Vec<Vec<R>> {
    let mut reached: Vec<_> = closure.reached().collect();
    sort::by_key(&mut reached, |&(vertex, _)| vertex.into());
    let mut rows = vec![Vec::new(); lanes];
    for (vertex, values) in reached {
        for (lane, row) in rows.iter_mut().enumerate() {
            let value = values[lane];
            row.extend((value != zero).then(|| entry(vertex, value, lane)));
        }
    }
    rows
}
