//! Writing the features that a graph was read from, with results on them.

use std::path::Path;

use semigraph::LabeledGraph;
use semigraph::io::internal::{Framing, feature_writer, layer_name};
use semigraph::io::{self, AtomicFile, FeatureWriter, Format, Geometry, Note, Value};

/// A name, a value for each of the [`Rows`], and whether those are `real`, `integer` or a `flow`.
pub(crate) type Column = (String, Vec<f64>, String);

/// What the values of a column belong to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rows {
    Vertices,
    Edges,
    Features,
}

/// A point for each vertex, or else every feature of the file. `format` is a name or an extension.
pub(crate) fn write(
    (loaded, geometry): (&LabeledGraph, &Geometry),
    (path, format): (&Path, &str),
    columns: &[Column],
    rows: Rows,
) -> io::Result<Vec<Note>> {
    let label = rows == Rows::Vertices && columns.iter().all(|column| column.0 != "vertex");
    let names = label.then_some("vertex").into_iter().chain(columns.iter().map(|it| &*it.0));
    let (names, directed): (Vec<_>, _) = (names.collect(), loaded.graph.is_directed());
    let mut file = AtomicFile::create(path)?;
    let mut writer = match format.parse()? {
        Format::GeoPackage => {
            FeatureWriter::geopackage(&mut file, geometry, &names, directed, &layer_name(path))?
        }
        _ => feature_writer(&mut file, geometry, &names, directed, Framing::named(format))?,
    };
    if rows == Rows::Vertices {
        for vertex in loaded.graph.vertices() {
            let label = label.then(|| Value::Text(loaded.labels.get(vertex)));
            let values = columns.iter().map(|it| value(it, Some(it.1[vertex as usize])));
            writer.vertex(vertex, &label.into_iter().chain(values).collect::<Vec<_>>())?;
        }
    } else {
        let spread = |column: &Column| match rows {
            Rows::Features => {
                column.1.iter().map(|&it| Some(it).filter(|it| !it.is_nan())).collect()
            }
            _ => by_feature(loaded, geometry, column),
        };
        let spread: Vec<_> = columns.iter().map(spread).collect();
        for feature in 0..geometry.feature_count() {
            let values = columns.iter().zip(&spread).map(|(it, all)| value(it, all[feature]));
            writer.feature(feature, &values.collect::<Vec<_>>())?;
        }
    }
    let notes = writer.finish()?;
    file.commit().map(|()| notes)
}

/// Parallel lines share a flow. Of any other result, a feature has the highest among its edges.
fn by_feature(loaded: &LabeledGraph, geometry: &Geometry, column: &Column) -> Vec<Option<f64>> {
    if column.2 == "flow" {
        return loaded.by_line(&column.1);
    }
    let mut values = vec![None; geometry.feature_count()];
    for (line, [share, _]) in geometry.lines().iter().zip(loaded.shares()) {
        let both = share.map(|share| column.1[share.edge]).into_iter().chain(values[line.feature]);
        values[line.feature] = both.reduce(f64::max);
    }
    values
}

fn value(column: &Column, number: Option<f64>) -> Value<'static> {
    match number {
        Some(number) if column.2 == "integer" => Value::Integer(number as i64),
        Some(number) => Value::Float(number),
        None => Value::Empty,
    }
}
