//! Results as GeoJSON, on the geometry that the graph was read with.

use std::io::Write;

use super::Value;
use crate::error::quoted;
use crate::geometry::members::Members;
use crate::geometry::properties::{push_name, push_string};
use crate::geometry::{Geometry, Point};
use crate::number::push_float;
use crate::{Note, Remedy, Result};

/// Writes a feature collection, a feature at a time. Each gets some values as properties, after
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
    framing: Framing,
    /// The member that names the system, and a comma, where each feature must have it.
    crs: String,
    is_first: bool,
    notes: Vec<Note>,
}

/// What stands around the features.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// A `FeatureCollection`.
    Collection,
    /// Nothing but a line feed after each.
    Lines,
    /// Also a record separator before each, as in RFC 8142.
    Records,
}

/// As [`FeatureWriter::new`], in any framing.
pub fn feature_writer<'a>(
    out: &'a mut (dyn Write + Send),
    geometry: &'a Geometry,
    names: &[&str],
    directed: bool,
    framing: Framing,
) -> Result<FeatureWriter<'a>> {
    let (mut crs, mut notes) = (String::new(), Vec::new());
    if let Some(name) = geometry.crs.geojson_name() {
        crs += "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":";
        push_string(&mut crs, &name);
        crs += "}},";
    }
    let is_collection = framing == Framing::Collection;
    if !geometry.is_geographic() && crs.is_empty() {
        let text = "the coordinates have no known system, and a GIS will take them for degrees";
        notes.push(Note::new(text).with_remedy(Remedy::Crs));
    } else if !geometry.is_geographic() && !is_collection {
        notes.push(Note::new(
            "a GIS takes a sequence to be in degrees; a .geojson file names its system",
        ));
    }
    if is_collection {
        let comma = if geometry.members.is_empty() { "" } else { "," };
        let members = [&std::mem::take(&mut crs), &geometry.members, comma].concat();
        write!(
            out,
            "{{\"type\":\"FeatureCollection\",{members}\"directed\":{directed},\"features\":["
        )?;
    } else if directed {
        notes.push(Note::new("a sequence of features cannot say that the graph is directed"));
    }
    let key = |name: &&str| {
        let mut key = String::new();
        push_name(&mut key, name);
        key
    };
    let (keys, names) =
        (names.iter().map(key).collect(), names.iter().map(|&it| it.into()).collect());
    Ok(FeatureWriter { out, geometry, names, keys, framing, crs, is_first: true, notes })
}

impl<'a> FeatureWriter<'a> {
    /// Starts a collection whose features get values of these names. It says whether the graph is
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
            return self.write(&kept.properties, values, &kept.members);
        }
        let line = lines.binary_search_by_key(&feature, |line| line.feature).ok();
        let course = line.and_then(|line| lines[line].parts.first());
        self.write(&kept.properties, values, &member(course.map_or(&[], |course| course)))
    }

    /// Writes a vertex as a point.
    ///
    /// # Errors
    /// If writing fails.
    pub fn vertex(&mut self, vertex: u32, values: &[Value<'_>]) -> Result<()> {
        let properties = self.geometry.vertex_properties.get(vertex as usize);
        let point = self.geometry.point(vertex);
        self.write(properties.map_or("", |it| it), values, &member(point.as_slice()))
    }

    /// Writes a straight line between two vertices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn pair(&mut self, ends: [u32; 2], values: &[Value<'_>]) -> Result<()> {
        let points: Option<Vec<Point>> = ends.iter().map(|&end| self.geometry.point(end)).collect();
        self.write("", values, &member(&points.unwrap_or_default()))
    }

    /// Ends the collection. The notes tell what a reader should know.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(self) -> Result<Vec<Note>> {
        if self.framing == Framing::Collection {
            self.out.write_all(b"\n]}\n")?;
        }
        Ok(self.notes)
    }

    fn write(&mut self, kept: &str, values: &[Value<'_>], members: &str) -> Result<()> {
        let mut properties = if self.keys.iter().any(|key| kept.contains(key)) {
            self.make_room(kept, values)?
        } else {
            kept.to_owned()
        };
        for (name, value) in self.names.iter().zip(values) {
            push_name(&mut properties, name);
            match value {
                Value::Integer(value) => properties += itoa::Buffer::new().format(*value),
                // GDAL types a column by its numbers, so a whole one keeps its point.
                Value::Float(it) if it.is_finite() => properties += ryu::Buffer::new().format(*it),
                Value::Text(text) => push_string(&mut properties, text),
                Value::Float(_) | Value::Empty => properties += "null",
            }
        }
        let (before, after) = match self.framing {
            Framing::Collection if std::mem::take(&mut self.is_first) => ("\n", ""),
            Framing::Collection => (",\n", ""),
            Framing::Lines => ("", "\n"),
            Framing::Records => ("\x1e", "\n"),
        };
        let crs = if members.contains("\"crs\":") { "" } else { &self.crs };
        // Kept members may have been laid out over several lines, but no string holds a raw break.
        let mut members = format!("{crs}\"properties\":{{{properties}}},{members}");
        if self.framing != Framing::Collection {
            members = members.replace(['\n', '\r'], "");
        }
        Ok(write!(self.out, "{before}{{\"type\":\"Feature\",{members}}}{after}")?)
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
            let mut free = name.to_owned();
            while self.names.contains(&free) || (free != name && members.get(&free).is_some()) {
                free += "_old";
            }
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
