//! Generating graphs, fitting Kronecker models, and the statistics that compare the two.

use std::collections::BTreeMap;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use semigraph::algorithms::generate::{Generator, Lattice, Stencil};
use semigraph::algorithms::kronecker::{self as model, FitOptions, Initiator};
use semigraph::algorithms::{self, Result};

use crate::error::unlabelled;
use crate::given::{Given, configure};
use crate::graph::{Array, Graph};

fn generate(
    given: &Given<'_>,
    generator: impl FnOnce() -> Result<Generator> + Send,
) -> PyResult<Graph> {
    let (busiest, seed) = (given.get("busiest")?, given.get("seed")?.unwrap_or(0));
    let shuffle = given.get("shuffle")?.unwrap_or(false);
    Graph::build(given, |watch| {
        let mut generator = generator()?.monitor(watch.monitor());
        if let Some(vertices) = busiest {
            generator = generator.busiest(vertices, seed)?;
        }
        if shuffle {
            generator = generator.shuffled(seed);
        }
        generator.monitor(watch.monitor()).graph()
    })
}

fn initiator(py: Python<'_>, rows: Vec<Vec<f64>>) -> PyResult<Initiator> {
    Initiator::new(rows).map_err(unlabelled(py))
}

#[pyfunction]
pub(crate) fn kronecker(given: Given<'_>) -> PyResult<Graph> {
    let initiator = initiator(given.py(), given.require("initiator")?)?;
    let (direction, seed) = (given.direction()?, given.require("seed")?);
    let Some(power) = given.get("power")? else {
        let vertices = given.require("vertices")?;
        return generate(&given, || Generator::organic(&initiator, vertices, direction, seed));
    };
    generate(&given, || Generator::kronecker(&initiator, power, direction, seed))
}

#[pyfunction]
pub(crate) fn rmat(given: Given<'_>) -> PyResult<Graph> {
    let (scale, edge_factor): (u32, u32) = (given.require("scale")?, given.require("edge_factor")?);
    let (draws, quadrants) = (u64::from(edge_factor) << scale.min(32), given.require("quadrants")?);
    let (direction, seed) = (given.direction()?, given.require("seed")?);
    generate(&given, || Generator::rmat(scale, draws, quadrants, direction, seed))
}

#[pyfunction]
pub(crate) fn uniform(given: Given<'_>) -> PyResult<Graph> {
    let (vertices, edges) = (given.require("vertices")?, given.require("edges")?);
    let (direction, seed) = (given.direction()?, given.require("seed")?);
    generate(&given, || Generator::uniform(vertices, edges, direction, seed))
}

#[pyfunction]
pub(crate) fn lattice(given: Given<'_>) -> PyResult<Graph> {
    let stencils =
        [("axes", Stencil::Axes), ("simplices", Stencil::Simplices), ("cells", Stencil::Cells)];
    let (sides, wrap) = (given.require::<Vec<u32>>("sides")?, given.require("wrap")?);
    let stencil = given.choice("stencil", &stencils)?;
    generate(&given, || Ok(Generator::lattice(&Lattice::new(&sides)?.stencil(stencil).wrap(wrap))))
}

#[derive(IntoPyObject)]
pub(crate) struct Fit {
    initiator: Vec<Vec<f64>>,
    power: u32,
    directed: bool,
    log_likelihood: f64,
    bic: f64,
    iterations: usize,
    converged: bool,
    edges_once: bool,
}

#[pyfunction]
pub(crate) fn fit(graph: &Graph, given: Given<'_>) -> PyResult<Fit> {
    let options = configure!(FitOptions::new(), given;
        frozen: bool, edges_once: bool, iterations: usize, samples: u64, digit_swaps: f64,
        uniform_swaps: f64, seed: u64);
    let start = given.get("start")?.map(|rows| initiator(given.py(), rows)).transpose()?;
    let sizes: Vec<usize> = given.require("size")?;
    let found = graph.run(&given, |graph, watch| {
        let options = options.monitor(watch.monitor());
        match (start, &sizes[..]) {
            (Some(start), _) => model::fit(graph, &options.start(start)),
            (None, &[size]) => model::fit(graph, &options.size(size)),
            (None, _) => model::choose_size(graph, sizes, &options),
        }
    })?;
    let model::Fit { power, log_likelihood, bic, iterations, converged, edges_once, .. } = found;
    let initiator = found.initiator.rows().map(<[f64]>::to_vec).collect();
    let directed = found.direction == semigraph::Direction::Directed;
    Ok(Fit { initiator, power, directed, log_likelihood, bic, iterations, converged, edges_once })
}

#[derive(IntoPyObject)]
pub(crate) struct Statistics<'py> {
    degrees: BTreeMap<u64, u64>,
    power_law: Option<(f64, u64)>,
    hop_plot: Array<'py, f64>,
    hop_samples: Option<usize>,
    effective_diameter: f64,
    triangle_participation: BTreeMap<u64, u64>,
    triangles: u64,
    mean_clustering: f64,
}

#[pyfunction]
pub(crate) fn statistics<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Statistics<'py>> {
    use algorithms::statistics::{Options, statistics};
    let options = configure!(Options::new(), given; samples: usize, seed: u64);
    let found =
        graph.run(&given, |graph, watch| statistics(graph, &options.monitor(watch.monitor())))?;
    Ok(Statistics {
        degrees: found.degrees.into_iter().collect(),
        power_law: found.power_law.map(|law| (law.exponent, law.least_degree)),
        hop_plot: found.hop_plot.into_pyarray(given.py()),
        hop_samples: found.hop_samples,
        effective_diameter: found.effective_diameter,
        triangle_participation: found.triangle_participation.into_iter().collect(),
        triangles: found.triangles,
        mean_clustering: found.mean_clustering,
    })
}

/// The singular values, the network values, and whether they converged.
#[pyfunction]
pub(crate) fn spectrum<'py>(
    graph: &Graph,
    given: Given<'py>,
) -> PyResult<(Array<'py, f64>, Array<'py, f64>, bool)> {
    let (py, count) = (given.py(), given.require("count")?);
    let found = graph.run(&given, |graph, watch| {
        algorithms::statistics::spectrum(
            graph,
            count,
            &algorithms::statistics::SpectrumOptions::new().monitor(watch.monitor()),
        )
    })?;
    Ok((
        found.singular_values.into_pyarray(py),
        found.network_values.into_pyarray(py),
        found.converged,
    ))
}
