//! A user's path algebra, from the function that gives an edge its value to the [`Metric`] of a search.

mod range;

use std::fmt;
use std::sync::Arc;

use semigraph_sparse::internal::{Budget, better, improves};
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use self::range::Range;
use super::metric::{Custom, Metric, Values, broken_law, costs};
use crate::{Error, Graph, Result};

/// The values that an algebra gives the arcs of a graph, with their type erased.
pub(crate) trait UserValues: Send + Sync {
    /// Those of a graph whose arcs are these, by position.
    fn select(&self, arcs: &[usize]) -> Arc<dyn UserValues>;
    fn commutes(&self) -> bool;
    /// Whether a radius bounds a resource, and not the cost.
    fn has_resource(&self) -> bool;
    /// The cost of the empty path.
    fn origin(&self) -> f64;
    /// By arc: how much more it costs.
    fn costs(&self) -> Vec<f64>;
    /// For searches of `graph` up to a `radius`. If they are many, a bound on its paths may
    /// spare them their checks.
    fn metric(self: Arc<Self>, graph: &Graph, radius: f64, are_many: bool) -> Arc<dyn Metric>;
}

/// By arc of a graph, whether it is there under the algebra; and the values of those that are.
type Evaluate = dyn Fn(&Graph) -> Result<(Vec<bool>, Arc<dyn UserValues>)> + Send + Sync;

#[derive(Clone)]
pub(crate) struct UserAlgebra {
    pub(super) evaluate: Arc<Evaluate>,
}

impl UserAlgebra {
    /// `value` takes the ends and the weight of an edge.
    pub(crate) fn new<T: PathValue>(
        algebra: impl StrictlyMonotone<T> + Send + 'static,
        value: impl Fn(u32, u32, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        let algebra = Arc::new(algebra);
        let evaluate: Arc<Evaluate> = Arc::new(move |graph| {
            let arcs = graph.arcs().nnz();
            let (mut is_there, mut values) = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
            let checked = |from, to, weight| edge(&*algebra, [from, to], value(from, to, weight));
            graph.arc_values(checked).try_for_each(|value| {
                value.map(|value| {
                    is_there.push(value.is_some());
                    values.extend(value);
                })
            })?;
            Ok((is_there, Arc::new(Evaluated { algebra: algebra.clone(), values })))
        });
        Self { evaluate }
    }
}

impl fmt::Debug for UserAlgebra {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("UserAlgebra")
    }
}

/// The value with which an edge is searched, or `None` if it is no edge.
#[inline]
fn edge<T: PathValue>(
    algebra: &impl StrictlyMonotone<T>,
    [from, to]: [u32; 2],
    value: T,
) -> Result<Option<T>> {
    let (empty, zero) = (algebra.empty_path(), algebra.zero());
    let is_worse = |path: T, longer: T| longer != path && !improves(algebra, path, longer);
    let fault = match value {
        // No best path takes a loop, and with this value none seems to.
        _ if from == to => return Ok(Some(empty)),
        _ if algebra.is_no_path(&value) => return Ok(None),
        _ if !is_worse(empty, value) => "each must be worse than the empty path",
        _ if better(algebra, zero, value) == zero => "none may be worse than zero",
        _ if improves(algebra, zero, algebra.mul(&zero, &value)) => {
            "zero times that is not zero: `mul` must saturate"
        }
        _ if !is_worse(value, algebra.mul(&value, &value)) => "it is no worse taken twice",
        _ if !(algebra.resource(&value).zip(algebra.resource(&empty)))
            .is_none_or(|(used, at_first)| used >= at_first) =>
        {
            "none may give back some of the resource"
        }
        _ => return Ok(Some(value)),
    };
    let reason = format!("the edge from {from} to {to} has the value {value:?}, but {fault}");
    Err(Error::option("algebra", reason))
}

struct Evaluated<T, A> {
    algebra: Arc<A>,
    values: Vec<T>,
}

impl<T: PathValue, A: StrictlyMonotone<T> + Send + 'static> UserValues for Evaluated<T, A> {
    fn select(&self, arcs: &[usize]) -> Arc<dyn UserValues> {
        let values = arcs.iter().map(|&arc| self.values[arc]).collect();
        Arc::new(Self { algebra: self.algebra.clone(), values })
    }

    fn commutes(&self) -> bool {
        // Within a budget, the way back may be another.
        self.algebra.commutes() && !self.has_resource()
    }

    fn has_resource(&self) -> bool {
        self.algebra.resource(&self.algebra.empty_path()).is_some()
    }

    fn origin(&self) -> f64 {
        self.algebra.cost(&self.algebra.empty_path())
    }

    fn costs(&self) -> Vec<f64> {
        costs(&*self.algebra, &self.values)
    }

    fn metric(self: Arc<Self>, graph: &Graph, radius: f64, are_many: bool) -> Arc<dyn Metric> {
        let has_budget = radius.is_finite() && self.has_resource();
        let Self { algebra, values } = Arc::try_unwrap(self)
            .unwrap_or_else(|it| Self { algebra: it.algebra.clone(), values: it.values.clone() });
        let reverse = || (radius, graph.reverse_arcs().clone(), graph.reversed_values(&values));
        let budget = has_budget.then(reverse);
        let radius = if has_budget { f64::INFINITY } else { radius };
        let range = Range::new(algebra.clone(), &values);
        let around = range.around(radius);
        // The close bound is on the best paths of all, which a budget may rule out.
        let is_safe =
            around.is_some() || range.holds_all_paths(graph, &values, are_many && !has_budget);
        let bounds @ [_, limit] = around.unwrap_or([algebra.empty_path(), algebra.zero()]);
        let search: Custom<T, A> = Box::new(move |closure, execution, arcs, (sources, delays)| {
            let outcome = match &budget {
                &Some((radius, ref incoming, ref values)) => closure.run_within(
                    execution,
                    arcs,
                    Budget { radius, incoming, values },
                    sources,
                ),
                None => closure.run(execution, arcs, sources, delays),
            };
            outcome.map_err(broken_law)?;
            if !is_safe {
                range.check(closure, arcs)?;
            }
            if radius.is_finite() {
                range.forget_beyond(radius, bounds, closure);
            }
            Ok(())
        });
        let custom = (has_budget || !is_safe || radius.is_finite()).then_some(search);
        Arc::new(Values { algebra, values, tested: None, limit, custom })
    }
}
