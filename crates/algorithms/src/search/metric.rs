//! The values of arcs under a path algebra, with the types of both erased.
//!
//! Only the searches are generic, so that is all that a new algebra compiles. The built-in ones are in
//! [`min_plus`](super::min_plus), and a user's in [`algebra`](super::algebra).

use std::sync::Arc;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Arcs, Closure, Execution};
use semigraph_sparse::semiring::{PathAlgebra, PathValue, StrictlyMonotone};

use super::dag::{DagSearch, Order, Searched};
use super::detours::{Detours, Valued};
use super::found::{DistanceSearch, RowBuffer};
use super::hierarchy::{Elimination, Factored, Factors, factor};
use crate::simd::with_simd;
use crate::{Error, Graph, Result};

/// A value for each arc of some graph. Each method that takes `arcs` takes those of that graph.
pub(crate) trait Metric: Send + Sync {
    /// Whether a hierarchy may stand in for its searches, which it cannot if they are [`Custom`].
    fn may_be_swept(&self) -> bool;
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
    /// A search follows only the paths that are better than this.
    pub(super) limit: T,
    pub(super) custom: Option<Custom<T, A>>,
}

/// The sources of a batch, and their delays.
type Batch<'a> = (&'a [u32], &'a [f32]);

/// A search that keeps a budget, or checks or trims what it finds. Only a user's algebra compiles one.
pub(super) type Custom<T, A> =
    Box<dyn Fn(&mut Closure<T>, Execution, &Arcs<'_, T, A>, Batch<'_>) -> Result<()> + Send + Sync>;

impl<T: PathValue, A: PathAlgebra<T>> Values<T, A> {
    /// Those of a search that ends at the zero of the algebra, and needs no check.
    pub(super) fn plain(algebra: A, values: Vec<T>, tested: Option<Vec<T>>) -> Self {
        Self { limit: algebra.zero(), algebra: Arc::new(algebra), values, tested, custom: None }
    }

    fn arcs<'a>(&'a self, pattern: &'a Csr<()>, stages: &'a [u32]) -> Arcs<'a, T, A> {
        Arcs::new(pattern, &self.values, &*self.algebra).in_stages(stages).until(self.limit)
    }

    fn search(
        &self,
        closure: &mut Closure<T>,
        execution: Execution,
        arcs: &Arcs<'_, T, A>,
        batch @ (sources, delays): Batch<'_>,
    ) -> Result<()> {
        match &self.custom {
            Some(search) => search(closure, execution, arcs, batch),
            None => closure.run(execution, arcs, sources, delays).map_err(broken_law),
        }
    }
}

impl<T: PathValue, A: StrictlyMonotone<T> + Send + 'static> Metric for Values<T, A> {
    fn may_be_swept(&self) -> bool {
        self.custom.is_none()
    }

    fn costs(&self) -> Vec<f64> {
        costs(&*self.algebra, &self.values)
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
        let valued = self.arcs(arcs, stages);
        let mut closure = Closure::default();
        Box::new(move |sources, delays, visit| {
            self.search(&mut closure, execution, &valued, (sources, delays))?;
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
        let valued = self.arcs(arcs, stages);
        let (mut closure, mut order) = (Closure::default(), Order::default());
        Box::new(move |sources, delays, dag| {
            self.search(&mut closure, execution, &valued, (sources, delays))?;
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

/// How much more each value costs than the empty path.
pub(super) fn costs<T: PathValue>(algebra: &impl PathAlgebra<T>, values: &[T]) -> Vec<f64> {
    let origin = algebra.cost(&algebra.empty_path());
    values.iter().map(|value| (algebra.cost(value) - origin).max(0.0)).collect()
}

/// The one way in which a search can fail.
pub(super) fn broken_law(_: semigraph_sparse::Error) -> Error {
    Error::option("algebra", "an edge made a path better")
}
