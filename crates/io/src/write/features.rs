//! Results on the geometry that the graph was read with, as GeoJSON or as a GeoPackage.

use std::io::Write;

use super::Value;
use super::geojson::{Framing, Stream};
#[cfg(feature = "geopackage")]
use super::geopackage::Package;
use crate::error::quoted;
use crate::geometry::members::Members;
use crate::geometry::properties::{free_name, push_name, push_real, push_string};
use crate::geometry::{Geometry, Point};
use crate::number::push_float;
use crate::{Note, Result};

/// Writes GeoJSON or a GeoPackage, a feature at a time. Each gets some values as properties, after
/// those that it came with.
///
/// ```
/// use semigraph_io::{FeatureWriter, Input, ReadOptions, Value, read_network};
///
/// let file = Input::from_bytes("lane.csv", "name,wkt\nMill Lane,\"LINESTRING (0 0, 3 4)\"\n");
/// let geometry = read_network(file, &ReadOptions::new())?.geometry.unwrap();
/// let mut out = Vec::new();
/// let mut writer = FeatureWriter::new(&mut out, &geometry, &["flow"], false)?;
/// writer.feature(0, &[Value::Float(2.5)])?;
/// writer.finish()?;
/// assert!(String::from_utf8_lossy(&out).contains(r#"{"name":"Mill Lane","flow":2.5}"#));
/// # Ok::<(), semigraph_io::Error>(())
/// ```
pub struct FeatureWriter<'a> {
    out: &'a mut (dyn Write + Send),
    geometry: &'a Geometry,
    names: Vec<String>,
    /// Each name as it starts a member.
    keys: Vec<String>,
    sink: Sink,
    notes: Vec<Note>,
}

enum Sink {
    GeoJson(Stream),
    #[cfg(feature = "geopackage")]
    GeoPackage(Package),
}

/// As [`FeatureWriter::new`], in any framing.
pub fn feature_writer<'a>(
    out: &'a mut (dyn Write + Send),
    geometry: &'a Geometry,
    names: &[&str],
    directed: bool,
    framing: Framing,
) -> Result<FeatureWriter<'a>> {
    let mut notes = Vec::new();
    let sink = Sink::GeoJson(Stream::start(out, geometry, directed, framing, &mut notes)?);
    Ok(FeatureWriter { notes, ..FeatureWriter::with_sink(out, geometry, names, sink) })
}

impl<'a> FeatureWriter<'a> {
    /// Starts a collection of GeoJSON whose features get values of these names. It says whether the graph is
    /// `directed`, so that it reads back the same.
    ///
    /// # Errors
    /// If writing fails.
    pub fn new(
        out: &'a mut (dyn Write + Send),
        geometry: &'a Geometry,
        names: &[&str],
        directed: bool,
    ) -> Result<Self> {
        feature_writer(out, geometry, names, directed, Framing::Collection)
    }

    /// As [`new`](Self::new), for a GeoPackage with one layer of this name. Nothing reaches `out`
    /// before [`finish`](Self::finish).
    ///
    /// # Errors
    /// Without the cargo feature `geopackage`.
    #[cfg_attr(not(feature = "geopackage"), allow(unused_variables))]
    pub fn geopackage(
        out: &'a mut (dyn Write + Send),
        geometry: &'a Geometry,
        names: &[&str],
        directed: bool,
        layer: &str,
    ) -> Result<Self> {
        #[cfg(feature = "geopackage")]
        return Ok(Self::with_sink(
            out,
            geometry,
            names,
            Sink::GeoPackage(Package::new(layer, directed)),
        ));
        #[cfg(not(feature = "geopackage"))]
        Err(crate::container::needs_feature("a GeoPackage", "geopackage"))
    }

    fn with_sink(
        out: &'a mut (dyn Write + Send),
        geometry: &'a Geometry,
        names: &[&str],
        sink: Sink,
    ) -> Self {
        let key = |name: &&str| {
            let mut key = String::new();
            push_name(&mut key, name);
            key
        };
        let (keys, names) =
            (names.iter().map(key).collect(), names.iter().map(|&it| it.into()).collect());
        Self { out, geometry, names, keys, sink, notes: Vec::new() }
    }

    /// Writes a row or a feature of the graph's file.
    ///
    /// # Errors
    /// If writing fails.
    ///
    /// # Panics
    /// If there is no such feature.
    pub fn feature(&mut self, feature: usize, values: &[Value<'_>]) -> Result<()> {
        let (kept, lines) = (&self.geometry.features[feature], &self.geometry.lines);
        if !kept.members.is_empty() {
            return self.write(&kept.properties, values, &kept.members, &kept.measures);
        }
        let line = lines.binary_search_by_key(&feature, |line| line.feature).ok();
        let course = line.and_then(|line| lines[line].parts.first());
        self.write(
            &kept.properties,
            values,
            &member(course.map_or(&[], |course| course)),
            &kept.measures,
        )
    }

    /// Writes a vertex as a point.
    ///
    /// # Errors
    /// If writing fails.
    pub fn vertex(&mut self, vertex: u32, values: &[Value<'_>]) -> Result<()> {
        let properties = self.geometry.vertex_properties.get(vertex as usize);
        let point = self.geometry.point(vertex);
        self.write(properties.map_or("", |it| it), values, &member(point.as_slice()), &[])
    }

    /// Writes a straight line between two vertices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn pair(&mut self, ends: [u32; 2], values: &[Value<'_>]) -> Result<()> {
        let points: Option<Vec<Point>> = ends.iter().map(|&end| self.geometry.point(end)).collect();
        self.write("", values, &member(&points.unwrap_or_default()), &[])
    }

    /// Ends the file. The notes tell what a reader should know.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(self) -> Result<Vec<Note>> {
        let Self { out, sink, mut notes, .. } = self;
        notes.extend(match sink {
            Sink::GeoJson(stream) => stream.finish(out).map(|()| Vec::new())?,
            #[cfg(feature = "geopackage")]
            Sink::GeoPackage(package) => package.finish(out, self.geometry, &self.names)?,
        });
        Ok(notes)
    }

    fn write(
        &mut self,
        kept: &str,
        values: &[Value<'_>],
        members: &str,
        measures: &[f64],
    ) -> Result<()> {
        let mut properties = if self.keys.iter().any(|key| kept.contains(key)) {
            self.make_room(kept, values)?
        } else {
            kept.to_owned()
        };
        for (name, value) in self.names.iter().zip(values) {
            push_name(&mut properties, name);
            match value {
                Value::Integer(value) => properties += itoa::Buffer::new().format(*value),
                Value::Float(value) => push_real(&mut properties, *value),
                Value::Text(text) => push_string(&mut properties, text),
                Value::Empty => properties += "null",
            }
        }
        match &mut self.sink {
            Sink::GeoJson(stream) => {
                let lost =
                    || Note::new("GeoJSON has no place for M values; a GeoPackage keeps them");
                if !measures.is_empty() && !self.notes.contains(&lost()) {
                    self.notes.push(lost());
                }
                stream.push(self.out, &properties, members)
            }
            #[cfg(feature = "geopackage")]
            Sink::GeoPackage(package) => package.push(properties, members, measures),
        }
    }

    /// Renames the properties whose names the results take, but for a label that is repeated.
    fn make_room(&mut self, kept: &str, values: &[Value<'_>]) -> Result<String> {
        let object = format!("{{{kept}}}");
        let (members, mut renamed) = (Members::parse(&object)?, String::new());
        let repeats = |(name, value): (&String, &Value<'_>)| match value {
            Value::Text(label) if members.text(name).as_deref() == Some(label) => {
                Some(name.clone())
            }
            _ => None,
        };
        let repeated: Vec<String> = self.names.iter().zip(values).filter_map(repeats).collect();
        for (name, value) in members.iter().filter(|it| repeated.iter().all(|name| name != it.0)) {
            let is_result = |name: &str| self.names.iter().any(|it| it == name);
            let free = free_name(name, &is_result, &|name| members.get(name).is_some());
            let note = Note::new(format!("the property {} is now {}", quoted(name), quoted(&free)));
            if free != name && !self.notes.contains(&note) && self.notes.len() < 16 {
                self.notes.push(note);
            }
            push_name(&mut renamed, &free);
            renamed += value.get();
        }
        Ok(renamed)
    }
}

/// The geometry of no point, of one, or of a line through several.
fn member(points: &[Point]) -> String {
    let position = |point: &Point| {
        let mut text = String::new();
        for (mark, &coordinate) in ['[', ','].into_iter().zip(point) {
            text.push(mark);
            push_float(&mut text, coordinate);
        }
        text + "]"
    };
    let positions = points.iter().map(position).collect::<Vec<_>>().join(",");
    match points.len() {
        0 => "\"geometry\":null".into(),
        1 => format!("\"geometry\":{{\"type\":\"Point\",\"coordinates\":{positions}}}"),
        _ => format!("\"geometry\":{{\"type\":\"LineString\",\"coordinates\":[{positions}]}}"),
    }
}
