//! Eccentricity, diameter and efficiency.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use semigraph::algorithms::Result;
use semigraph::algorithms::distances::{self, Options};

use crate::given::{Given, configure};
use crate::graph::{Array, Graph};

fn run<T: Send>(
    graph: &Graph,
    given: &Given<'_>,
    measure: fn(&semigraph::Graph, &Options) -> Result<T>,
) -> PyResult<T> {
    let options = configure!(Options::new(), given; min_length: f64);
    let options = given.variant()?.into_iter().fold(options, Options::variant);
    graph.run(given, |graph, watch| measure(graph, &options.monitor(watch.monitor())))
}

#[pyfunction]
pub(crate) fn eccentricity<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Array<'py, f64>> {
    Ok(run(graph, &given, distances::eccentricity)?.into_pyarray(given.py()))
}

#[pyfunction]
pub(crate) fn diameter(graph: &Graph, given: Given<'_>) -> PyResult<(f64, f64, bool)> {
    run(graph, &given, distances::diameter).map(|it| (it.diameter, it.radius, it.is_connected))
}

#[pyfunction]
pub(crate) fn efficiency(graph: &Graph, given: Given<'_>) -> PyResult<(Option<f64>, f64, u64)> {
    let found = run(graph, &given, distances::efficiency)?;
    Ok((found.mean_distance, found.global_efficiency, found.joined_pairs))
}

#[pyfunction]
pub(crate) fn local_efficiency<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Array<'py, f64>> {
    Ok(run(graph, &given, distances::local_efficiency)?.into_pyarray(given.py()))
}
