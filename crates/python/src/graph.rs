//! The graph behind a Python `Graph`.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use semigraph::algorithms::{self, Side};

use crate::error;
use crate::given::Given;
use crate::work::{self, Watch};

pub(crate) type Array<'py, T> = Bound<'py, PyArray1<T>>;
pub(crate) type Edges<'py> = (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>);

#[pyclass(frozen, module = "semigraph._native")]
pub(crate) struct Graph {
    inner: semigraph::Graph,
    /// A sequence by which errors name vertices, or `None`.
    labels: Py<PyAny>,
    /// The file that it was read from, if that has coordinates, so that its features can be written.
    pub(crate) source: Option<Box<semigraph::LabeledGraph>>,
    /// Whether its arcs lead against the lines of that file.
    pub(crate) is_reversed: bool,
    /// Its rows as events, if their times were read.
    pub(crate) events: Option<semigraph::TemporalGraph>,
}

impl Graph {
    pub(crate) fn new(inner: semigraph::Graph, labels: Py<PyAny>) -> Self {
        Self { inner, labels, source: None, events: None, is_reversed: false }
    }

    pub(crate) fn inner(&self) -> &semigraph::Graph {
        &self.inner
    }

    /// An algorithm's error, with the vertices of this graph named.
    pub(crate) fn error(&self, py: Python<'_>, error: algorithms::Error) -> PyErr {
        error::of_algorithm(error, self.labels.bind(py))
    }

    /// Another graph on the same vertices.
    pub(crate) fn derive(
        &self,
        py: Python<'_>,
        inner: algorithms::Result<semigraph::Graph>,
    ) -> PyResult<Self> {
        let inner = inner.map_err(|error| self.error(py, error))?;
        Ok(Self::new(inner, self.labels.clone_ref(py)))
    }

    /// Builds a graph without the GIL.
    pub(crate) fn build(
        given: &Given<'_>,
        build: impl FnOnce(&Watch) -> algorithms::Result<semigraph::Graph> + Send,
    ) -> PyResult<Self> {
        let labels = given.get("labels")?.unwrap_or_else(|| given.py().None());
        Ok(Self::new(supervised(given, &labels, build)?, labels))
    }

    /// Runs an algorithm without the GIL, reporting to the option `progress`.
    pub(crate) fn run<T: Send>(
        &self,
        given: &Given<'_>,
        algorithm: impl FnOnce(&semigraph::Graph, &Watch) -> algorithms::Result<T> + Send,
    ) -> PyResult<T> {
        supervised(given, &self.labels, |watch| algorithm(&self.inner, watch))
    }
}

fn supervised<T: Send>(
    given: &Given<'_>,
    labels: &Py<PyAny>,
    work: impl FnOnce(&Watch) -> algorithms::Result<T> + Send,
) -> PyResult<T> {
    work::run(given.py(), given.get("progress")?.as_ref(), work)?
        .map_err(|error| error::of_algorithm(error, labels.bind(given.py())))
}

#[pymethods]
impl Graph {
    #[getter]
    pub(crate) fn vertex_count(&self) -> usize {
        self.inner.vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.inner.edge_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.inner.is_directed()
    }

    #[getter]
    fn weighted(&self) -> bool {
        self.inner.is_weighted()
    }

    #[getter]
    fn has_strengths(&self) -> bool {
        self.inner.has_strengths()
    }

    #[getter]
    fn length_noise(&self) -> f64 {
        algorithms::internal::length_noise(&self.inner)
    }

    fn edges<'py>(&self, py: Python<'py>) -> Edges<'py> {
        edge_arrays(py, self.inner.edges())
    }

    fn neighbors<'py>(&self, py: Python<'py>, vertex: u32) -> PyResult<Array<'py, i64>> {
        if vertex as usize >= self.vertex_count() {
            return Err(PyIndexError::new_err(format!("the graph has no vertex {vertex}")));
        }
        Ok(numbers(py, self.inner.neighbors(vertex).iter().copied()))
    }

    /// The edges with the weights that the graph was given, before any inverting.
    fn given_edges<'py>(&self, py: Python<'py>) -> Edges<'py> {
        edge_arrays(py, self.inner.by_strength().edges())
    }

    fn invert_weights(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, self.inner.clone().invert_weights())
    }

    fn with_length_noise(&self, py: Python<'_>, noise: f64) -> PyResult<Self> {
        self.derive(py, algorithms::internal::with_length_noise(self.inner.clone(), noise))
    }

    /// By vertex, if the graph has sides.
    #[getter]
    fn is_target<'py>(&self, py: Python<'py>) -> Option<Array<'py, bool>> {
        Some(PyArray1::from_iter(py, self.inner.sides()?.iter().map(|&it| it == Side::Targets)))
    }

    fn with_sides(&self, py: Python<'_>, is_target: PyReadonlyArray1<'_, bool>) -> PyResult<Self> {
        let side = |&is_target: &bool| if is_target { Side::Targets } else { Side::Sources };
        self.derive(py, self.inner.clone().with_sides(is_target.as_array().iter().map(side)))
    }

    fn reversed(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Ok(self.inner.reversed()))
    }

    fn strengths_warning(&self, name: Option<&str>) -> Option<String> {
        semigraph::strengths_warning(&self.inner, name).map(|note| note.text)
    }

    /// The ends of the edges that a density keeps, as one array, and any warning.
    fn strongest_edges<'py>(
        &self,
        py: Python<'py>,
        density: f64,
    ) -> PyResult<(Array<'py, i64>, Option<String>)> {
        let (ends, note) =
            semigraph::strongest_edges(&self.inner, density).map_err(error::of_file)?;
        Ok((numbers(py, ends.into_flattened()), note.map(|note| note.text)))
    }

    fn without_weights(&self, py: Python<'_>) -> Self {
        Self::new(self.inner.clone().without_weights(), self.labels.clone_ref(py))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.labels)
    }
}

pub(crate) fn edge_arrays(
    py: Python<'_>,
    edges: impl Iterator<Item = (u32, u32, f64)>,
) -> Edges<'_> {
    let (from, to, weights): (Vec<_>, Vec<_>, Vec<_>) =
        edges.map(|(from, to, weight)| (i64::from(from), i64::from(to), weight)).collect();
    (from.into_pyarray(py), to.into_pyarray(py), weights.into_pyarray(py))
}

/// Numbers of vertices or groups in NumPy's index type, with -1 for none.
pub(crate) fn numbers<N: Into<Option<u32>>>(
    py: Python<'_>,
    numbers: impl IntoIterator<Item = N>,
) -> Array<'_, i64> {
    PyArray1::from_iter(py, numbers.into_iter().map(|number| number.into().map_or(-1, i64::from)))
}

/// `labels` are those of the side.
#[pyfunction]
pub(crate) fn project(graph: &Graph, given: Given<'_>) -> PyResult<Graph> {
    let side = given.project()?.unwrap_or(Side::Sources);
    Graph::build(&given, |_| algorithms::project(&graph.inner, side))
}

#[pyfunction]
pub(crate) fn from_edges(
    sources: PyReadonlyArray1<'_, u32>,
    targets: PyReadonlyArray1<'_, u32>,
    weights: Option<PyReadonlyArray1<'_, f64>>,
    given: Given<'_>,
) -> PyResult<Graph> {
    let (n, direction, merge) = (given.require("vertices")?, given.direction()?, given.merge()?);
    let (sources, targets) = (sources.as_array(), targets.as_array());
    // A copy, since Python may write to the caller's weights once the GIL is released.
    let weights = weights.map(|weights| weights.as_array().to_vec());
    let ends = sources.iter().copied().zip(targets.iter().copied());
    Graph::build(&given, |_| match weights {
        None => semigraph::Graph::from_edges(n, direction, ends),
        Some(weights) => {
            let edges = ends.zip(weights).map(|((from, to), weight)| (from, to, weight));
            semigraph::Graph::from_weighted_edges(n, direction, edges, merge)
        }
    })
}
