//! Best paths under the named semirings other than min-plus.
//!
//! From one source this is Dijkstra's algorithm in O(m log n), which needs only that no edge makes a
//! path better (Mohri, *Semiring Frameworks and Algorithms for Shortest-Distance Problems*, 2002).
//! Each semiring compiles only its ⊗ and one search in 64 lanes.

use semigraph_sparse::internal::{Arcs, Closure, Execution};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{Named, PathAlgebra, PathVisitor, PathWeights};
use semigraph_sparse::{Csr, Error::OutOfRange};

use super::best::{by_source, lanes_that_fit};
use super::{Method, Options, ShortestPaths};
use crate::error::require;
use crate::run::stream_rows;
use crate::search::dijkstra;
use crate::{Error, Graph, Monitor, Result};

type Extend = Box<dyn Fn(f64, f64) -> f64 + Sync>;
/// Searches some arcs with their weights, from a batch of sources.
type Search = Box<dyn Fn(&mut Closure<f64>, &Csr<()>, &[f64], &[u32]) -> Result<()> + Sync>;

/// A named semiring whose weights have been checked.
pub(super) struct NamedAlgebra {
    weights: PathWeights,
    /// The value that a source is given.
    origin: f64,
    extend: Extend,
    search: Search,
}

struct Compile(PathWeights);

impl PathVisitor for Compile {
    type Output = (Extend, Search);

    fn visit<A: PathAlgebra<f64> + Copy + Send + 'static>(self, algebra: A) -> Self::Output {
        let search: Search = Box::new(move |closure, pattern, weights, sources| {
            let arcs = Arcs::new(pattern, weights, &algebra).until(self.0.worst);
            closure.run_in::<_, LANES>(Execution::new(), &arcs, sources, &[])?;
            closure.lost_path(&arcs, &|_, _| true).map_or(Ok(()), |lost| Err(lost.error().into()))
        });
        (Box::new(move |path, weight| algebra.mul(&path, &weight)), search)
    }
}

impl NamedAlgebra {
    /// `None` for min-plus.
    pub(super) fn of(graph: &Graph, options: &Options) -> Result<Option<Self>> {
        let (semiring, name) = (options.semiring, options.semiring.name());
        if semiring == Named::MinPlus {
            return Ok(None);
        }
        let compile = |weights| Some((weights, semiring.visit_paths(Compile(weights))?));
        let Some((weights, (extend, search))) = semiring.path_weights().and_then(compile) else {
            let choices = Named::ALL.iter().filter(|it| it.path_weights().is_some());
            let choices = Vec::from_iter(choices.map(|it| it.name())).join(", ");
            return Err(Error::option("semiring", format!("must be one of {choices}, not {name}")));
        };
        require!(options.method == Method::Auto, "method", "does not apply to {name}");
        let counts_one = weights.allow(1.0) && weights.worst != 1.0;
        let is_sound = counts_one || graph.is_weighted() || graph.arcs().nnz() == 0;
        require!(is_sound, "semiring", "{name} needs a weight on each edge");
        graph.check_weights(|weight| weights.allow(weight), weights.expected)?;
        // Nobody expects the longest edge of the empty path to be −∞ where none is negative.
        let is_from_zero = || graph.check_weights(|weight| weight >= 0.0, "").is_ok();
        let is_unbounded = weights.best == f64::NEG_INFINITY;
        let origin = if is_unbounded && is_from_zero() { 0.0 } else { weights.best };
        Ok(Some(Self { weights, origin, extend, search }))
    }

    /// Of the parents that tie, the one that is settled first stays.
    pub(super) fn dijkstra(&self, graph: &Graph, source: u32) -> Result<ShortestPaths> {
        // The search takes the least key first. Adding 0 makes −0 positive.
        let (worst, sign) =
            (self.weights.worst, if self.weights.are_strengths() { -1.0 } else { 1.0 });
        let key = |value: f64| if value == worst { f64::INFINITY } else { sign * value + 0.0 };
        let extend = |path: f64, _, _, weight| key((self.extend)(sign * path, weight));
        let (mut values, parents) = dijkstra::tree(graph, source, key(self.origin), extend);
        values
            .iter_mut()
            .for_each(|it| *it = if *it == f64::INFINITY { worst } else { sign * *it + 0.0 });
        let is_reached = |vertex: u32| values[vertex as usize] != worst;
        let any_unreached = values.contains(&worst);
        for from in graph.vertices().filter(|&from| any_unreached && is_reached(from)) {
            let is_lost = |&(to, weight): &(u32, f64)| weight != worst && !is_reached(to);
            if let Some((to, _)) = graph.weighted_neighbors(from).find(is_lost) {
                return Err(OutOfRange { row: from as usize, column: to as usize }.into());
            }
        }
        Ok(ShortestPaths { distances: values, parents, unreached: worst })
    }

    pub(super) fn all_pairs<E: From<Error>>(
        &self,
        graph: &Graph,
        monitor: &Monitor,
        visit: impl FnMut(u32, &[(u32, f64)]) -> Result<(), E>,
    ) -> Result<(), E> {
        let PathWeights { best, worst, .. } = self.weights;
        let sources = Vec::from_iter(graph.vertices());
        let weights = Vec::from_iter(graph.arc_values(|_, _, weight| weight));
        let search = |closure: &mut Closure<f64>, batch: &[u32]| {
            (self.search)(closure, graph.arcs(), &weights, batch)?;
            let shown = |value| if value == best { self.origin } else { value + 0.0 };
            Ok(by_source(closure, batch.len(), worst, |vertex, value, _| (vertex, shown(value))))
        };
        stream_rows(&sources, lanes_that_fit::<(u32, f64)>(graph), monitor, search, visit)
    }
}
