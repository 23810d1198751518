//! The values of arcs under a path algebra, with the types of both erased.
//!
//! Only the searches are generic, so that is all that a new algebra compiles. The built-in ones are in
//! [`min_plus`](super::min_plus).

use std::fmt;
use std::sync::Arc;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Arcs, Closure, Execution, improves};
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::dag::{DagSearch, Order, Searched};
use super::detours::{Detours, Valued};
use super::found::{DistanceSearch, RowBuffer};
use super::hierarchy::{Elimination, Factored, Factors, factor};
use super::simd::with_simd;
use crate::{Error, Graph, Result};

/// A value for each arc of some graph. Each method that takes `arcs` takes those of that graph.
pub(crate) trait Metric: Send + Sync {
    /// The metric of a graph whose arcs are these, by position.
    fn select(&self, arcs: &[usize]) -> Arc<dyn Metric>;
    fn commutes(&self) -> bool;
    /// By arc: a length, for putting sources that lie close together into one batch.
    fn costs(&self) -> Vec<f64>;
    /// By arc: whether one of the `detours` keeps it off every best path.
    fn beaten_arcs(&self, graph: &Graph, detours: Detours, on: Execution) -> Result<Vec<bool>>;
    fn distances<'a>(
        &'a self,
        arcs: &'a Csr<()>,
        stages: &'a [u32],
        execution: Execution,
    ) -> DistanceSearch<'a>;
    fn dags<'a>(
        &'a self,
        arcs: &'a Csr<()>,
        stages: &'a [u32],
        execution: Execution,
    ) -> DagSearch<'a>;
    /// A path through vertex v counts `multiplicity[v]` times.
    fn factor(&self, tree: Elimination, arcs: &Csr<()>, multiplicity: &[f64]) -> Box<dyn Factors>;
}

pub(super) struct Values<T, A> {
    pub(super) algebra: Arc<A>,
    pub(super) values: Vec<T>,
    /// The values with which an arc must tie to lie on a best path, if they are better than its own.
    pub(super) tested: Option<Vec<T>>,
}

impl<T: PathValue, A: StrictlyMonotone<T> + Send + 'static> Metric for Values<T, A> {
    fn select(&self, arcs: &[usize]) -> Arc<dyn Metric> {
        let select = |values: &Vec<T>| arcs.iter().map(|&arc| values[arc]).collect();
        let (values, tested) = (select(&self.values), self.tested.as_ref().map(select));
        Arc::new(Self { algebra: self.algebra.clone(), values, tested })
    }

    fn commutes(&self) -> bool {
        self.algebra.commutes()
    }

    fn costs(&self) -> Vec<f64> {
        let origin = self.algebra.cost(&self.algebra.empty_path());
        self.values.iter().map(|value| (self.algebra.cost(value) - origin).max(0.0)).collect()
    }

    fn beaten_arcs(&self, graph: &Graph, detours: Detours, on: Execution) -> Result<Vec<bool>> {
        let (values, tested) = (&self.values, self.tested.as_ref().unwrap_or(&self.values));
        let valued = Valued { graph, algebra: &*self.algebra, values, tested };
        valued.beaten_arcs(on, detours).map_err(broken_law)
    }

    fn distances<'a>(
        &'a self,
        arcs: &'a Csr<()>,
        stages: &'a [u32],
        execution: Execution,
    ) -> DistanceSearch<'a> {
        let valued = Arcs::new(arcs, &self.values, &*self.algebra).in_stages(stages);
        let mut closure = Closure::default();
        Box::new(move |sources, delays, visit| {
            closure.run(execution, &valued, sources, delays)?;
            let mut rows = RowBuffer::new(visit);
            with_simd!(execution, _simd => for (vertex, row) in closure.reached() {
                rows.push(&*self.algebra, vertex, row);
            });
            rows.flush();
            Ok(())
        })
    }

    fn dags<'a>(
        &'a self,
        arcs: &'a Csr<()>,
        stages: &'a [u32],
        execution: Execution,
    ) -> DagSearch<'a> {
        let (algebra, values) = (&*self.algebra, self.tested.as_ref().unwrap_or(&self.values));
        let valued = Arcs::new(arcs, &self.values, algebra).in_stages(stages);
        let (mut closure, mut order) = (Closure::default(), Order::default());
        Box::new(move |sources, delays, dag| {
            closure.run(execution, &valued, sources, delays).map_err(broken_law)?;
            dag.start(arcs.nrows(), sources.len());
            let searched = Searched { arcs, values, algebra, closure: &closure };
            dag.record_tight(execution, &searched, &mut order)
        })
    }

    fn factor(&self, tree: Elimination, arcs: &Csr<()>, multiplicity: &[f64]) -> Box<dyn Factors> {
        let (hierarchy, values) = factor(tree, arcs, &self.values, multiplicity, &*self.algebra);
        Box::new(Factored { algebra: self.algebra.clone(), hierarchy, values })
    }
}

/// The one way in which a search can fail.
fn broken_law(_: semigraph_sparse::Error) -> Error {
    Error::option("algebra", "an edge made a path better")
}

type MakeMetric = dyn Fn(&Graph) -> Result<Arc<dyn Metric>> + Send + Sync;

/// A user's path algebra, as the function that gives the arcs of a graph their values under it.
#[derive(Clone)]
pub(crate) struct UserAlgebra {
    pub(super) metric_of: Arc<MakeMetric>,
}

impl UserAlgebra {
    /// `value` takes the ends and the weight of an edge.
    pub(crate) fn new<T: PathValue>(
        algebra: impl StrictlyMonotone<T> + Send + 'static,
        value: impl Fn(u32, u32, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        let (empty, algebra) = (algebra.empty_path(), Arc::new(algebra));
        let metric_of: Arc<MakeMetric> = Arc::new(move |graph| {
            let checked = |from, to, weight| match value(from, to, weight) {
                // No best path takes a loop, and with this value none seems to.
                _ if from == to => Ok(empty),
                value if value != empty && !improves(&*algebra, empty, value) => Ok(value),
                value => {
                    let edge = format!("the edge from {from} to {to} has the value {value:?}");
                    let rule = format!("each must be worse than the empty path, {empty:?}");
                    Err(Error::option("algebra", format!("{edge}, but {rule}")))
                }
            };
            let values = graph.arc_values(checked).collect::<Result<_>>()?;
            Ok(Arc::new(Values { algebra: algebra.clone(), values, tested: None }))
        });
        Self { metric_of }
    }
}

impl fmt::Debug for UserAlgebra {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("UserAlgebra")
    }
}
