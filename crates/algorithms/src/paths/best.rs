//! Best paths over a path algebra: d = e ⊕ d A, where ⊕ picks the better of two values.
//!
//! From one source this is Dijkstra's algorithm in O(m log n), which needs only that no edge makes a
//! path better (Mohri, *Semiring Frameworks and Algorithms for Shortest-Distance Problems*, 2002).
//! From many it runs in [lanes](semigraph_sparse::lanes), 64 sources at a time.

use semigraph_sparse::internal::{Arcs, Closure, Execution, improves, sort};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{Named, PathAlgebra, PathValue, Semiring};

use super::{Method, Options, ShortestPaths};
use crate::error::{is_probability, require};
use crate::run::stream_rows;
use crate::search::dijkstra;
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
/// If a source is not in the graph, an edge makes a path better, `visit` fails, or the monitor
/// cancels.
pub fn best_paths<T: PathValue, E: From<Error>>(
    graph: &Graph,
    sources: &[u32],
    algebra: impl PathAlgebra<T>,
    value: impl Fn(u32, u32, f64) -> T,
    options: &Options,
    visit: impl FnMut(u32, &[(u32, T)]) -> Result<(), E>,
) -> Result<(), E> {
    sources.iter().try_for_each(|&source| graph.check_vertex(source))?;
    if options.method != Method::Auto || options.semiring != Named::MinPlus {
        return Err(Error::option("algebra", "takes no method, and no semiring beside it").into());
    }
    let checked = |from: u32, to: u32, weight| {
        let (row, column, value) = (from as usize, to as usize, value(from, to, weight));
        let is_sound = !improves(&algebra, algebra.empty_path(), value);
        is_sound.then_some(value).ok_or(semigraph_sparse::Error::ImprovingEdge { row, column })
    };
    let values = graph.arc_values(checked).collect::<Result<Vec<T>, _>>().map_err(Error::from)?;
    let arcs = Arcs::new(graph.arcs(), &values, &algebra);

    // Fewer lanes where the rows of full batches could take more than 256 MiB a thread.
    let row_bytes = size_of::<(u32, T)>() * graph.vertex_count().max(1);
    let search = |closure: &mut Closure<T>, batch: &[u32]| {
        closure.run(Execution::new(), &arcs, batch, &[])?;
        Ok(by_source(closure, batch.len(), algebra.zero()))
    };
    stream_rows(sources, ((256 << 20) / row_bytes).clamp(1, LANES), &options.monitor, search, visit)
}

fn by_source<T: PathValue>(closure: &Closure<T>, lanes: usize, zero: T) -> Vec<Vec<(u32, T)>> {
    let mut reached: Vec<_> = closure.reached().collect();
    sort::by_key(&mut reached, |&(vertex, _)| vertex.into());
    let mut rows = vec![Vec::new(); lanes];
    for (vertex, values) in reached {
        for (lane, row) in rows.iter_mut().enumerate() {
            let value = values[lane];
            row.extend((value != zero).then_some((vertex, value)));
        }
    }
    rows
}

/// The named semirings other than min-plus, as one algebra, so that its search is compiled once.
#[derive(Clone, Copy)]
pub(super) struct NamedAlgebra {
    /// Values are kept times this, so that the better is always the greater.
    pub(super) sign: f64,
    multiplies: bool,
    empty_path: f64,
}

impl NamedAlgebra {
    /// `None` for min-plus.
    pub(super) fn of(graph: &Graph, options: &Options) -> Result<Option<Self>> {
        let name = options.semiring.name();
        let (sign, multiplies, empty_path) = match options.semiring {
            Named::MinPlus => return Ok(None),
            Named::MaxMin => (1.0, false, f64::INFINITY),
            Named::MinMax if graph.check_weights(|it| it >= 0.0, "").is_ok() => (-1.0, false, -0.0),
            Named::MinMax => (-1.0, false, f64::INFINITY),
            Named::MaxTimes => (1.0, true, 1.0),
            _ => {
                let reason = format!("must be min-plus, max-min, min-max or max-times, not {name}");
                return Err(Error::option("semiring", reason));
            }
        };
        require!(options.method == Method::Auto, "method", "does not apply to {name}");
        if multiplies {
            graph.check_weights(is_probability, "probabilities, from 0 to 1")?;
        }
        graph.check_weights(f64::is_finite, "finite")?;
        Ok(Some(Self { sign, multiplies, empty_path }))
    }

    /// Of the parents that tie, the one that is settled first stays.
    pub(super) fn dijkstra(self, graph: &Graph, source: u32) -> ShortestPaths {
        // The search takes the least first, so it sees each value negated. Adding 0 makes −0 positive.
        let extend = |negated: f64, _, _, weight| match self.mul(&-negated, &(self.sign * weight)) {
            value if value > self.zero() => -value + 0.0,
            _ => f64::INFINITY,
        };
        let (mut values, parents) = dijkstra::tree(graph, source, -self.empty_path + 0.0, extend);
        values.iter_mut().for_each(|it| *it = self.sign * (-*it).max(self.zero()) + 0.0);
        ShortestPaths { distances: values, parents, unreached: self.sign * self.zero() }
    }
}

impl Semiring<f64> for NamedAlgebra {
    type Output = f64;

    #[inline(always)]
    fn zero(&self) -> f64 {
        if self.multiplies { 0.0 } else { f64::NEG_INFINITY }
    }

    #[inline(always)]
    fn add(&self, sum: &mut f64, term: f64) {
        *sum = if term > *sum { term } else { *sum };
    }

    #[inline(always)]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        let least = if a < b { *a } else { *b };
        if self.multiplies { a * b } else { least }
    }
}

impl PathAlgebra<f64> for NamedAlgebra {
    fn empty_path(&self) -> f64 {
        self.empty_path
    }

    fn cost(&self, value: &f64) -> f64 {
        if self.multiplies { -value.ln() } else { -value }
    }
}
