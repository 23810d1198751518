//! Reading a graph from a file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use semigraph::io::{
    self, Decimal, FeatureWriter, Format, Geometry, Input, Labels, ReadOptions, Remedy, Split,
};
use semigraph::streets::Streets;
use semigraph::{LabeledGraph, LoadOptions, Weights};

use crate::given::{Given, configure, direction};
use crate::graph::Graph;
use crate::work::{self, Watch};
use crate::{error, streets};

/// The graph, its labels, what the user should be warned of, and any [`lines`].
type Loaded<'py> = (Graph, Py<PyAny>, Vec<String>, Option<Bound<'py, PyDict>>);

/// With the option `text`, `path` is only its name.
#[pyfunction]
pub(crate) fn read(path: PathBuf, given: Given<'_>) -> PyResult<Loaded<'_>> {
    let (py, weighted) = (given.py(), given.get::<bool>("weighted")?);
    let merge = given.choice("merge", &[("min", Weights::Lengths), ("sum", Weights::Strengths)])?;
    let inverts = given.require("invert_weights")?;
    let weights = match weighted {
        _ if inverts => Weights::Lengths,
        Some(true) => merge,
        _ => Weights::Ignored,
    };
    let options = LoadOptions::new().read(read_options(&given)?).weights(weights);
    let options =
        options.invert_weights(inverts).count_repeats(merge == Weights::Strengths && !inverts);
    let mut options = configure!(options, given;
        drop_negative: bool, reverse: bool, threshold: f64, density: f64, measure_lengths: bool,
        vertices: PathBuf, time: String, duration: String);
    options = given.project()?.into_iter().fold(options, LoadOptions::project);
    if let Some(labels) = given.get::<Vec<String>>("vertex_labels")? {
        options = options.vertex_labels(Labels::from_names(labels).map_err(error::of_file)?);
    }
    let options =
        given.get("directed")?.map(direction).into_iter().fold(options, LoadOptions::direction);
    let text = given.get::<String>("text")?;
    let is_file = text.is_none();
    io::internal::hush_damaged_files();
    let load = |watch: &Watch| match text {
        Some(text) => {
            semigraph::load(Input::from_bytes(path.display().to_string(), text), &options)
        }
        None => semigraph::load(open(&path, watch)?, &options),
    };
    let mut loaded =
        work::run(py, given.get("progress")?.as_ref(), load)?.map_err(error::of_file)?;
    let events = loaded.events.take();
    let lines = loaded.geometry.as_ref().map(|it| lines(py, &loaded, it)).transpose()?;
    if let (Some(lines), Some(geometry)) = (&lines, &loaded.geometry)
        && given.get::<String>("split")?.is_some()
    {
        add_pieces(lines, geometry)?;
    }
    let LabeledGraph { graph, labels, report, .. } = &loaded;

    let mut notes: Vec<_> =
        report.notes.iter().map(|note| error::advised(&note.text, note.remedy)).collect();
    if report.doubtful_direction {
        let note = &format!("read as directed, since {}", report.direction_reason);
        notes.push(error::advised(note, Some(Remedy::Direction)));
    }
    match weighted {
        None if report.unused_weights => {
            notes.push("its weights are not used (weighted=True or False settles it)".into());
        }
        Some(true) if !graph.is_weighted() => {
            let numeric = report.columns.iter().flat_map(|columns| &columns.numeric);
            let choices: Vec<_> = numeric.map(|name| (Remedy::Weight, name.clone())).collect();
            notes.push(error::offering("it has no weights", &choices));
        }
        _ => {}
    }
    let labels = label_array(py, labels)?;
    let (graph, source) = if is_file && loaded.geometry.is_some() {
        (graph.clone(), Some(Box::new(loaded)))
    } else {
        (loaded.graph, None)
    };
    let mut graph = Graph::new(graph, labels.clone_ref(py));
    (graph.source, graph.events) = (source, events);
    graph.is_reversed = given.get("reverse")?.unwrap_or(false);
    Ok((graph, labels, notes, lines))
}

/// The arrays behind a `SpatialGraph`: the point of each vertex, and for each line that is part of
/// an edge, its row, that edge and its fraction of the edge's flow. A two-way line among one-way
/// lines is also part of the arc back, which for other lines is a fraction of 0.
fn lines<'py>(
    py: Python<'py>,
    loaded: &LabeledGraph,
    geometry: &Geometry,
) -> PyResult<Bound<'py, PyDict>> {
    let point = |vertex| geometry.point(vertex).unwrap_or([f64::NAN; 2]);
    let points: Vec<f64> = loaded.graph.vertices().flat_map(point).collect();
    let shares = geometry.lines().iter().zip(loaded.shares());
    let shares: Vec<_> =
        shares.filter_map(|(line, &[there, back])| Some((line.feature, there?, back))).collect();
    let rows: Vec<i64> = shares.iter().map(|&(row, ..)| row as i64).collect();
    let (edges, fractions): (Vec<_>, Vec<_>) =
        shares.iter().map(|(_, there, _)| (there.edge as i64, there.fraction)).unzip();
    let (back_edges, back_fractions): (Vec<_>, Vec<_>) = shares
        .iter()
        .map(|(.., back)| back.map_or((0, 0.0), |it| (it.edge as i64, it.fraction)))
        .unzip();
    let arrays = PyDict::new(py);
    arrays.set_item("points", points.into_pyarray(py))?;
    arrays.set_item("rows", rows.into_pyarray(py))?;
    arrays.set_item("edges", edges.into_pyarray(py))?;
    arrays.set_item("fractions", fractions.into_pyarray(py))?;
    arrays.set_item("back_edges", back_edges.into_pyarray(py))?;
    arrays.set_item("back_fractions", back_fractions.into_pyarray(py))?;
    arrays.set_item("row_count", geometry.feature_count())?;
    if let Ok(found) = py.detach(|| Streets::of(loaded)) {
        arrays.set_item("streets", streets::arrays(py, found)?)?;
    }
    Ok(arrays)
}

/// After splitting, the rows of [`lines`] are pieces. This adds the row of the input that each is
/// from, and all of them as GeoJSON.
fn add_pieces(arrays: &Bound<'_, PyDict>, geometry: &Geometry) -> PyResult<()> {
    let (py, features, mut json) = (arrays.py(), 0..geometry.feature_count(), Vec::new());
    let origins: Vec<i64> = features.clone().map(|feature| geometry.row(feature) as i64).collect();
    let write = || {
        let mut writer = FeatureWriter::new(&mut json, geometry, &[], false)?;
        features.into_iter().try_for_each(|feature| writer.feature(feature, &[]))?;
        writer.finish()
    };
    py.detach(write).map_err(error::of_file)?;
    arrays.set_item("origins", origins.into_pyarray(py))?;
    arrays.set_item("pieces", json)?;
    arrays.set_item("is_geographic", geometry.is_geographic())
}

/// A file that reports how much of it has been read, and fails once the work is cancelled.
struct Watched {
    file: File,
    done: u64,
    total: u64,
    watch: Watch,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if !self.watch.report(self.done, self.total) {
            return Err(std::io::Error::other("cancelled"));
        }
        self.file.read(buffer).inspect(|&count| self.done += count as u64)
    }
}

fn open(path: &Path, watch: &Watch) -> io::Result<Input> {
    if path.is_dir() {
        return Input::open(path);
    }
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| io::Error::from(error).in_file(&name))?;
    let total = file.metadata().map_or(0, |metadata| metadata.len());
    let input = Input::from_reader(name, Watched { file, done: 0, total, watch: watch.clone() });
    Ok(io::internal::lying_at(input, path))
}

fn read_options(given: &Given<'_>) -> PyResult<ReadOptions> {
    let mut options = configure!(ReadOptions::new(), given;
        columns: Vec<String>, encoding: String, header: bool, weight_attribute: String,
        member: String, bipartite: bool, geometry: bool, snap: f64, crs: String, oneway: String);
    if let Some(name) = given.get::<String>("format")? {
        options = options.format(name.parse::<Format>().map_err(error::of_file)?);
    }
    if let Some(delimiter) = given.get::<String>("delimiter")? {
        let &[byte] = delimiter.as_bytes() else {
            return Err(PyValueError::new_err("delimiter: must be one ASCII character"));
        };
        options = options.delimiter(byte);
    }
    let places = [("points", Split::Points), ("crossings", Split::Crossings)];
    options =
        given.choice_if_given("split", &places)?.into_iter().fold(options, ReadOptions::split);
    let marks = [(".", Decimal::Point), (",", Decimal::Comma)];
    if let Some(mark) = given.choice_if_given("decimal", &marks)? {
        options = options.decimal(mark);
    }
    Ok(options)
}

/// Integers if every label is the usual spelling of one, and otherwise strings.
fn label_array(py: Python<'_>, labels: &Labels) -> PyResult<Py<PyAny>> {
    let integers: Option<Vec<i64>> = (0..labels.len() as u32).map(|v| labels.integer(v)).collect();
    if let Some(integers) = integers {
        return Ok(integers.into_pyarray(py).into_any().unbind());
    }
    let names = labels.iter().map(|name| Ok(name.into_pyobject(py)?.into_any().unbind()));
    Ok(names.collect::<PyResult<Vec<_>>>()?.into_pyarray(py).into_any().unbind())
}
