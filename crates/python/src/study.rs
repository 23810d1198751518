//! Tables of centralities, rewiring and null models.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use semigraph::Weights;
use semigraph::algorithms::nulls::{self, Mixing, Significance};
use semigraph::algorithms::{Error, Partition, statistics};
use semigraph::sparse::internal::threads;
use semigraph::study::{self, Options};

use crate::error::unlabelled;
use crate::given::{Given, configure};
use crate::graph::{Array, Graph};
use crate::work;

/// The swaps that succeeded, those that were tried, and any warning.
type Swaps = (u64, u64, Option<String>);

fn swaps(mixing: Mixing) -> Swaps {
    (mixing.succeeded, mixing.attempts, mixing.warning())
}

fn rewiring(given: &Given<'_>) -> PyResult<nulls::Options> {
    Ok(configure!(nulls::Options::new(), given; swaps: usize, seed: u64))
}

fn options(given: &Given<'_>) -> PyResult<Options> {
    let mut options =
        configure!(Options::new(), given; alpha: f64, min_length: f64, tolerance: f64);
    options = given.variant()?.into_iter().fold(options, Options::variant);
    Ok(match given.get("nulls")? {
        Some(count) => options.nulls(count, rewiring(given)?),
        None => options,
    })
}

/// The name of each measure with what the weights mean to it, and each unused option with the reason.
type Plan = (Vec<(&'static str, &'static str)>, Vec<(&'static str, &'static str)>);

#[pyfunction]
pub(crate) fn plan_table(given: Given<'_>) -> PyResult<Plan> {
    let names = given.get::<Vec<String>>("measures")?;
    let measures =
        names.map_or_else(|| study::find(study::DEFAULT_MEASURES), |it| study::find(&it));
    let measures = measures.map_err(unlabelled(given.py()))?;
    let meaning = |weights| match weights {
        Weights::Lengths => "lengths",
        Weights::Strengths => "strengths",
        _ => "unused",
    };
    let meanings = measures.iter().map(|it| (it.name, meaning(it.weights()))).collect();
    Ok((meanings, options(&given)?.unused(&measures)))
}

#[derive(IntoPyObject)]
pub(crate) struct Table<'py> {
    /// For each measure: its scores, their z and their p. One that is not there is empty.
    columns: Vec<[Array<'py, f64>; 3]>,
    warnings: Vec<String>,
    swaps: Option<(u64, u64)>,
}

#[derive(IntoPyObject)]
pub(crate) enum Outcome<'py> {
    Table(Table<'py>),
    Failure(Py<PyAny>),
}

/// For each graph with its groups, a table or an exception. Several are scored side by side.
#[pyfunction]
pub(crate) fn centralities<'py>(
    graphs: Vec<(Bound<'py, Graph>, Option<Vec<u32>>)>,
    given: Given<'py>,
) -> PyResult<Vec<Outcome<'py>>> {
    let (py, options) = (given.py(), options(&given)?);
    let measures =
        study::find(&given.require::<Vec<String>>("measures")?).map_err(unlabelled(py))?;
    let cohort: Vec<_> =
        graphs.iter().map(|(graph, groups)| (graph.get().inner(), groups)).collect();
    let (count, done) = (cohort.len() as u64, AtomicU64::new(0));
    let found = work::run(py, given.get("progress")?.as_ref(), |watch| {
        threads::map(&cohort, |&(graph, groups)| {
            if !watch.report(0, 0) {
                return Err(Error::Cancelled);
            }
            let monitor = if count == 1 { watch.monitor() } else { watch.quiet_monitor() };
            let options = options.clone().monitor(monitor);
            let options = groups.iter().map(Partition::from_labels).fold(options, Options::labels);
            let table = study::tabulate(graph, None, &measures, &options);
            watch.report(done.fetch_add(1, Relaxed) + 1, if count == 1 { 0 } else { count });
            table
        })
    })?;
    let arrays = |study::Column { scores, significance, .. }| {
        let z = PyArray1::from_iter(py, significance.iter().map(|it| it.z.unwrap_or(f64::NAN)));
        [scores.into_pyarray(py), z, PyArray1::from_iter(py, significance.iter().map(|it| it.p))]
    };
    let outcome = |(found, (graph, _)): (_, &(Bound<'_, Graph>, _))| match found {
        Ok(study::Table { columns, warnings, mixing, .. }) => Outcome::Table(Table {
            columns: columns.into_iter().map(arrays).collect(),
            warnings,
            swaps: mixing.map(|it| (it.succeeded, it.attempts)),
        }),
        Err(error) => Outcome::Failure(graph.get().error(py, error).into_value(py).into_any()),
    };
    Ok(found.into_iter().zip(&graphs).map(outcome).collect())
}

#[pyfunction]
pub(crate) fn rewire(graph: &Graph, given: Given<'_>) -> PyResult<(Graph, Swaps)> {
    let options = rewiring(&given)?;
    let (rewired, mixing) = graph
        .run(&given, |graph, watch| nulls::rewire(graph, &options.monitor(watch.monitor())))?;
    Ok((graph.derive(given.py(), Ok(rewired))?, swaps(mixing)))
}

/// σ, then the name of each statistic with its z and p, and how the rewiring went.
type SmallWorld = (Option<f64>, Vec<(&'static str, Option<f64>, Option<f64>)>, Swaps);

#[pyfunction]
pub(crate) fn small_world(graph: &Graph, given: Given<'_>) -> PyResult<SmallWorld> {
    let options = configure!(statistics::Options::new(), given; samples: usize, seed: u64);
    let (count, rewiring) = (given.require("nulls")?, rewiring(&given)?);
    let found = graph.run(&given, |graph, watch| {
        let options = options.monitor(watch.quiet_monitor());
        statistics::small_world(graph, count, &options, &rewiring.monitor(watch.monitor()))
    })?;
    let row =
        |(name, it): (_, Option<Significance>)| (name, it.and_then(|it| it.z), it.map(|it| it.p));
    Ok((found.sigma, found.significance.into_iter().map(row).collect(), swaps(found.mixing)))
}

#[pyfunction]
pub(crate) fn assortativity(graph: &Graph, given: Given<'_>) -> PyResult<Option<f64>> {
    graph.run(&given, |graph, _| Ok(statistics::assortativity(graph)))
}
