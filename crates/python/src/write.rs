//! Writing a graph to a file.

use std::path::{Path, PathBuf};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use semigraph::io::{self, AtomicFile, Format, GraphWriter, Labels};

use crate::features::Rows;
use crate::given::Given;
use crate::graph::Graph;
use crate::{error, features, work};

/// Returns what the format could not hold.
#[pyfunction]
pub(crate) fn write(graph: &Graph, path: PathBuf, given: Given<'_>) -> PyResult<Vec<String>> {
    let name = given.get::<String>("format")?.or_else(|| io::internal::extension(&path));
    let has_features =
        |name: &String| matches!(name.parse(), Ok(Format::GeoJson | Format::GeoPackage));
    if let Some(name) = name.filter(has_features) {
        return write_features(graph, &path, &name, &given);
    } else if given.get::<String>("rows")?.is_some() {
        return Err(PyValueError::new_err("results: only a GeoPackage or GeoJSON holds them"));
    }
    let format = match given.get::<String>("format")? {
        Some(name) => name.parse().map_err(error::of_file)?,
        None => Format::from_path(&path).filter(|format| format.is_written()).ok_or_else(|| {
            let path = path.display();
            PyValueError::new_err(format!(
                "{path}: the extension names no format to write (format= does, such as 'csv')"
            ))
        })?,
    };
    let (graph, names) = (graph.inner(), given.require::<Vec<String>>("labels")?);
    if names.len() != graph.vertex_count() {
        return Err(PyValueError::new_err("labels: must be one for each vertex"));
    }
    let notes = work::run(given.py(), None, |_| -> io::Result<_> {
        let (labels, mut file) = (Labels::from_names(names)?, AtomicFile::create(&path)?);
        let notes = GraphWriter::new(&labels)
            .directed(graph.is_directed())
            .weighted(graph.is_weighted())
            .edge_count(graph.edge_count() as u64)
            .write(&mut file, format, graph.edges())?;
        file.commit()?;
        Ok(notes)
    })?;
    Ok(notes.map_err(error::of_file)?.into_iter().map(|note| note.text).collect())
}

fn write_features(
    graph: &Graph,
    path: &Path,
    format: &str,
    given: &Given<'_>,
) -> PyResult<Vec<String>> {
    let Some(source) = graph.source.as_deref().and_then(|it| Some((it, it.geometry.as_ref()?)))
    else {
        return Err(PyValueError::new_err(format!(
            "{}: only a graph that read() has just made of a file with coordinates has features to \
             write; for a GeoDataFrame, use by_line() and to_file()",
            path.display()
        )));
    };
    let columns: Vec<features::Column> = given.get("columns")?.unwrap_or_default();
    if graph.is_reversed && columns.is_empty() {
        return Err(PyValueError::new_err(
            "GeoJSON and GeoPackage keep the lines as they are, and so cannot be reversed",
        ));
    }
    let kinds = [("vertices", Rows::Vertices), ("edges", Rows::Edges), ("lines", Rows::Features)];
    let rows = given.choice_if_given("rows", &kinds)?.unwrap_or(Rows::Edges);
    let count = match rows {
        Rows::Vertices => graph.inner().vertex_count(),
        Rows::Edges => graph.inner().edge_count(),
        Rows::Features => source.1.feature_count(),
    };
    if columns.iter().any(|column| column.1.len() != count) {
        return Err(PyValueError::new_err(
            "results: must have a value for each vertex, edge or line",
        ));
    }
    let write = |_: &_| features::write(source, (path, format), &columns, rows);
    let notes = work::run(given.py(), None, write)?.map_err(error::of_file)?;
    Ok(notes.iter().map(|note| error::advised(&note.text, note.remedy)).collect())
}
