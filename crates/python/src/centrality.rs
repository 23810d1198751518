//! The centralities.

use std::path::PathBuf;

use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use semigraph::CheckpointFile;
use semigraph::algorithms::centrality::{
    self, Incidence, Method, Options, PageRankOptions, Scores, Temporal,
};
use semigraph::measures::{Basis, MEASURES, Measure};

use crate::given::{Given, configure};
use crate::graph::{Array, Graph};

const METHODS: &[(&str, Method)] = &[
    ("lanes", Method::Lanes),
    ("batch", Method::Batch),
    ("dijkstra-triple", Method::DijkstraTriple),
    ("dijkstra-pair", Method::DijkstraPair),
    ("bellman-ford", Method::BellmanFord),
];

/// The columns of scores, and the number of samples that they rest on.
type Columns<'py> = (Vec<Array<'py, f64>>, Option<usize>);

pub(crate) fn options(given: &Given<'_>) -> PyResult<Options> {
    let mut options = configure!(Options::new().semiring(given.semiring()?), given;
        normalize: bool, endpoints: bool, by_length: bool, current_flow: bool, cutoffs: Vec<f64>,
        sources: Vec<u32>, targets: Vec<u32>,
        source_weights: Vec<f64>, target_weights: Vec<f64>, samples: usize, seed: u64,
        min_length: f64, tolerance: f64, memory: usize, top: usize, decay: f64);
    options = given.get::<Vec<(u32, u32, f64)>>("pairs")?.into_iter().fold(options, Options::pairs);
    options = given.choice_if_given("method", METHODS)?.into_iter().fold(options, Options::method);
    if let Some(epsilon) = given.get("epsilon")? {
        options = options.accuracy(epsilon, given.require("delta")?);
    }
    if let Some(path) = given.get::<PathBuf>("checkpoint")? {
        options = options.checkpoint(CheckpointFile::new(path));
    }
    Ok(options)
}

fn columns(py: Python<'_>, scores: Scores) -> Columns<'_> {
    let samples = scores.samples();
    (scores.into_columns().into_iter().map(|column| column.into_pyarray(py)).collect(), samples)
}

/// The table of measures: the name of each, its help, and what it rests on.
#[pyfunction]
pub(crate) fn measures() -> Vec<(&'static str, &'static str, &'static str)> {
    let kind = |basis| match basis {
        Basis::Paths { .. } => "paths",
        Basis::Distances(_) => "distances",
        Basis::Other(..) => "other",
    };
    MEASURES.iter().map(|measure| (measure.name, measure.help, kind(measure.basis))).collect()
}

/// The scores of the vertices or the `edges` under a `measure` of that table.
#[pyfunction]
pub(crate) fn measure<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Columns<'py>> {
    let (measure, options) = (given.choice("measure", &Measure::choices())?, options(&given)?);
    let is_of_edges = given.require("edges")?;
    let scores = graph.run(&given, |graph, watch| match measure.basis {
        Basis::Paths { edges, .. } if is_of_edges => {
            edges(graph, &options.monitor(watch.monitor()))
        }
        _ => measure.scores(graph, options, watch.monitor()),
    })?;
    Ok(columns(given.py(), scores))
}

/// What to warn of, if ties cannot be told from noise. With `takes_tolerance`, it may name one.
#[pyfunction]
pub(crate) fn tie_warning(graph: &Graph, given: Given<'_>) -> PyResult<Option<String>> {
    let options = options(&given)?;
    let Some(ties) = graph.run(&given, |graph, _| centrality::ties(graph, &options))? else {
        return Ok(None);
    };
    let takes_tolerance = given.get("takes_tolerance")? == Some(true);
    let tolerance = ties.suggested_tolerance().filter(|_| takes_tolerance);
    let remedy = tolerance.map(|it| format!(" (tolerance={it:e} lets them tie)"));
    Ok(ties.warning().map(|warning| warning + &remedy.unwrap_or_default()))
}

#[pyfunction]
pub(crate) fn percolation<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Columns<'py>> {
    let (states, options) = (given.require::<Vec<Vec<f64>>>("states")?, options(&given)?);
    let scores = graph.run(&given, |graph, watch| {
        centrality::percolation(graph, &states, &options.monitor(watch.monitor()))
    })?;
    Ok(columns(given.py(), scores))
}

#[pyfunction]
pub(crate) fn group_betweenness<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Columns<'py>> {
    let (groups, options) = (given.require::<Vec<Vec<u32>>>("groups")?, options(&given)?);
    let scores = graph.run(&given, |graph, watch| {
        centrality::group_betweenness(graph, &groups, &options.monitor(watch.monitor()))
    })?;
    Ok(columns(given.py(), scores))
}

/// For a graph that was read with its times.
#[pyfunction]
pub(crate) fn temporal_betweenness<'py>(
    graph: &Graph,
    given: Given<'py>,
) -> PyResult<Columns<'py>> {
    let kinds =
        [("shortest", Temporal::Shortest), ("shortest-foremost", Temporal::ShortestForemost)];
    let (paths, options) = (given.choice("temporal", &kinds)?, options(&given)?);
    let events =
        graph.events.as_ref().ok_or_else(|| PyValueError::new_err("time: must be given"))?;
    let scores = graph.run(&given, |_, watch| {
        centrality::temporal_betweenness(events, paths, &options.monitor(watch.monitor()))
    })?;
    Ok(columns(given.py(), scores))
}

#[pyfunction]
pub(crate) fn degree<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Columns<'py>> {
    let ways = [("both", Incidence::Both), ("in", Incidence::In), ("out", Incidence::Out)];
    let incidence = given.choice("incidence", &ways)?;
    Ok(columns(given.py(), graph.run(&given, |graph, _| Ok(centrality::degree(graph, incidence)))?))
}

/// The scores, the iterations run, and whether they converged.
#[pyfunction]
pub(crate) fn pagerank<'py>(
    graph: &Graph,
    given: Given<'py>,
) -> PyResult<(Array<'py, f64>, usize, bool)> {
    let options = configure!(PageRankOptions::new(), given;
        damping: f64, tolerance: f64, accelerate: bool, iterations: usize,
        personalization: Vec<f64>);
    let rank = graph.run(&given, |graph, watch| {
        centrality::pagerank(graph, &options.monitor(watch.monitor()))
    })?;
    Ok((rank.scores.into_pyarray(given.py()), rank.iterations, rank.converged))
}
