//! Where a graph lies: a point for each vertex, and the lines that its edges were read from.

// Only the readers and writers of features use all that is kept of them.
#![cfg_attr(
    not(all(feature = "geopackage", feature = "shapefile", feature = "parquet")),
    allow(dead_code)
)]

#[cfg(feature = "geo")]
mod attribute_table;
mod crs;
#[cfg(feature = "geo")]
mod definition;
mod doubles;
pub(crate) mod fields;
#[cfg(feature = "geo")]
mod georust;
pub(crate) mod junctions;
mod lengths;
#[cfg(feature = "geo")]
pub(crate) mod members;
#[cfg(feature = "geo")]
mod projjson;
pub(crate) mod properties;
mod settle;
#[cfg(feature = "geo")]
mod split;
#[cfg(feature = "geo")]
pub(crate) mod wkb;

#[cfg(feature = "geo")]
pub use attribute_table::AttributeTable;
pub(crate) use crs::Crs;
#[cfg(feature = "geopackage")]
pub(crate) use georust::parse_geojson;
#[cfg(feature = "geo")]
pub(crate) use georust::{Neighborhood, geodesic, kept_shape, read_geojson, read_wkt};
pub(crate) use lengths::doubt_lengths;
pub(crate) use settle::{ends_agree, refuse_split, settle};
#[cfg(feature = "geo")]
use split::{doubt_junctions, split};

use crate::error::quoted;
use crate::{Error, Result};

pub(crate) type Point = [f64; 2];

/// The place of a vertex that has none.
pub(crate) const NOWHERE: Point = [f64::NAN; 2];

/// The coordinates of a graph, and all that its file said beside them.
///
/// ```
/// use semigraph_io::{Input, ReadOptions, read_network};
///
/// # if cfg!(feature = "geo") {
/// let file = "name,x1,y1,x2,y2\nHigh St,0,0,30,40\nMill Lane,30,40,30,100\n";
/// let streets = read_network(Input::from_bytes("streets.csv", file), &ReadOptions::new())?;
/// assert_eq!(streets.weights, Some(vec![50.0, 60.0]));
/// assert_eq!(streets.geometry.unwrap().point(1), Some([30.0, 40.0]));
/// # }
/// # Ok::<(), semigraph_io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Geometry {
    pub(crate) points: Vec<Point>,
    /// As [`Feature::properties`], for as many vertices as have any.
    pub(crate) vertex_properties: Vec<String>,
    pub(crate) features: Vec<Feature>,
    /// The row of each feature, once lines have been split into pieces.
    pub(crate) rows: Vec<usize>,
    pub(crate) splitting: Option<junctions::Splitting>,
    pub(crate) lines: Vec<Line>,
    pub(crate) crs: Crs,
    /// Those of the collection, as JSON without the braces.
    pub(crate) members: String,
    /// Whether the file is one of lines first, and of a graph only through them.
    pub(crate) is_primary: bool,
    pub(crate) are_ends_joined: bool,
    pub(crate) is_measured: bool,
    /// The column that has the lengths of lines whose ends were joined.
    pub(crate) length_name: Option<String>,
    /// The column that had the ids of the features, in a format that gives it a name.
    pub(crate) id_name: Option<String>,
    /// The properties whose types the file declares.
    pub(crate) fields: Vec<fields::Field>,
    /// The encoding of the properties and what speaks for it, in a format that leaves it open.
    pub(crate) encoding: Option<String>,
}

/// A row or a feature of the file, kept as JSON without the braces to be written again.
#[derive(Debug, Clone, Default)]
pub(crate) struct Feature {
    pub(crate) properties: String,
    /// Its geometry, its id and the like. Empty where the lines say it all.
    pub(crate) members: String,
    /// The M value of each position of its geometry in their order, for which GeoJSON has no
    /// place. Empty if it has none, and NaN where one is unknown.
    pub(crate) measures: Vec<f64>,
}

/// An edge as its file lists it, before parallel ones merge.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Line {
    /// The row or feature that it is from, counted from 0. One feature may hold several lines.
    pub feature: usize,
    /// Its source and its target.
    pub ends: [u32; 2],
    /// Its course, as x and y or as longitude and latitude. Most lines have one part, and one
    /// whose place is unknown has none.
    pub parts: Vec<Vec<[f64; 2]>>,
}

/// A geometry as it was read.
#[derive(Debug, Default)]
pub(crate) struct Shape {
    /// Empty unless it is made of lines.
    pub(crate) parts: Vec<Vec<Point>>,
    /// Its place, if it is a point.
    pub(crate) point: Option<Point>,
    /// As [`Feature::members`].
    pub(crate) members: String,
    /// As [`Feature::measures`].
    pub(crate) measures: Vec<f64>,
    /// The system that it names.
    pub(crate) crs: Option<String>,
}

impl Geometry {
    /// The place of a vertex, if it has one.
    pub fn point(&self, vertex: u32) -> Option<[f64; 2]> {
        self.points.get(vertex as usize).copied().filter(|point| !point[0].is_nan())
    }

    /// A line for each edge that the file lists, in its order.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The number of rows or features in the file, lines or not.
    pub fn feature_count(&self) -> usize {
        self.features.len()
    }

    /// The row of the file that a feature is from, counted from 0. It is the feature's own number,
    /// unless lines were [split](crate::ReadOptions::split): each piece is then a feature.
    pub fn row(&self, feature: usize) -> usize {
        self.rows.get(feature).copied().unwrap_or(feature)
    }

    /// Whether the coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.crs.is_geographic == Some(true)
    }

    /// Whether the coordinates are those of a picture, with y downwards, and not of the world.
    pub(crate) fn is_layout(&self) -> bool {
        self.crs.is_layout
    }

    pub(crate) fn is_primary(&self) -> bool {
        self.is_primary
    }

    pub(crate) fn is_measured(&self) -> bool {
        self.is_measured
    }

    /// How the graph came from the coordinates, in words.
    pub(crate) fn remarks(&self, is_weighted: bool) -> Vec<String> {
        let measured = match &self.crs.unit {
            _ if self.is_geographic() => "lengths in metres on the ellipsoid".into(),
            Some(unit) => format!("lengths in the units of the coordinates ({unit:.40})"),
            None => "lengths in the units of the coordinates".into(),
        };
        let joined = self.are_ends_joined.then_some("vertices where lines end");
        let named = self.length_name.as_ref().map(|name| format!("values in {name}"));
        let lengths = named.or(self.is_measured.then_some(measured)).filter(|_| is_weighted);
        let split = self.splitting.map(junctions::Splitting::remark);
        let encoding = self.encoding.as_ref().map(|encoding| format!("text in {encoding}"));
        split.into_iter().chain(joined.map(String::from)).chain(lengths).chain(encoding).collect()
    }

    /// Adds a feature, and one line with all its parts.
    pub(crate) fn push(&mut self, shape: Shape, properties: String) {
        self.lines.push(Line { feature: self.features.len(), ends: [0; 2], parts: shape.parts });
        self.features.push(Feature {
            properties,
            members: shape.members,
            measures: shape.measures,
        });
        self.crs.name = self.crs.name.take().or(shape.crs);
    }

    pub(crate) fn append(&mut self, later: Self) {
        let before = self.features.len();
        let moved = |line: Line| Line { feature: line.feature + before, ..line };
        self.lines.extend(later.lines.into_iter().map(moved));
        self.features.extend(later.features);
        self.crs.name = self.crs.name.take().or(later.crs.name);
    }

    /// Gives vertex v the number `places[v]` among `count`.
    pub(crate) fn renumber(&mut self, places: &[Option<u32>], count: usize) {
        let (mut points, mut properties) = (vec![NOWHERE; count], vec![String::new(); count]);
        for (old, new) in places.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?))) {
            points[new as usize] = self.points.get(old).copied().unwrap_or(NOWHERE);
            if let Some(known) = self.vertex_properties.get_mut(old) {
                properties[new as usize] = std::mem::take(known);
            }
        }
        (self.points, self.vertex_properties) = (points, properties);
    }

    fn coordinates(&self) -> impl Iterator<Item = Point> {
        let known = self.points.iter().filter(|point| !point[0].is_nan());
        known.chain(self.lines.iter().flat_map(|line| line.parts.iter().flatten())).copied()
    }
}

/// The first and the last point of some parts.
pub(crate) fn tips(parts: &[Vec<Point>]) -> Option<[Point; 2]> {
    Some([*parts.first()?.first()?, *parts.last()?.last()?])
}

/// The distance in the plane of the coordinates.
fn chord(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.retain(|&value| value > 0.0);
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// Refuses a coordinate whose square would not be a number.
pub(crate) fn check_coordinate(value: f64) -> Result<f64> {
    if value.abs() < 1e100 {
        Ok(value)
    } else {
        Err(Error::invalid(format!("{} is no coordinate", quoted(&format!("{value:e}")))))
    }
}

/// The kind of geometry that a text is in WKT, in capitals.
pub(crate) fn wkt_kind(text: &str) -> Option<&'static str> {
    let text = split_srid(text).1.trim_start();
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let kinds = "LINESTRING MULTILINESTRING POINT MULTIPOINT POLYGON MULTIPOLYGON \
        GEOMETRYCOLLECTION CIRCULARSTRING COMPOUNDCURVE MULTICURVE";
    let word = word.trim_end_matches(['Z', 'M', 'z', 'm']);
    let rest = rest.trim_start_matches([' ', 'Z', 'M', 'z', 'm']);
    let has_body = rest.starts_with('(') || rest.eq_ignore_ascii_case("empty");
    kinds.split_whitespace().find(|kind| has_body && kind.eq_ignore_ascii_case(word))
}

/// PostGIS starts a geometry with its system, as in `SRID=4326;`.
fn split_srid(text: &str) -> (Option<&str>, &str) {
    let split = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
    split.map_or((None, text), |(code, rest)| (Some(code), rest))
}

#[cfg(not(feature = "geo"))]
pub(crate) use absent::{Neighborhood, doubt_junctions, geodesic, read_wkt, split};

/// What stands in for the libraries, and refuses.
#[cfg(not(feature = "geo"))]
pub(crate) mod absent {
    use super::junctions::Tolerance;
    use super::{Error, Geometry, Point, Result, Shape};
    use crate::{Note, ReadOptions, Split};

    pub(crate) fn refusal() -> Error {
        Error::unsupported("lines need the cargo feature `geo`")
    }

    pub(crate) fn read_wkt(_: &str) -> Result<Shape> {
        Err(refusal())
    }

    pub(crate) fn geodesic(_: Point, _: Point) -> Result<f64> {
        Err(refusal())
    }

    pub(crate) fn split(
        _: &mut Geometry,
        _: &mut Option<Vec<f64>>,
        _: Split,
        _: Tolerance,
        _: &ReadOptions,
    ) -> Result<Vec<[Point; 2]>> {
        Err(refusal())
    }

    pub(crate) fn doubt_junctions(
        _: &Geometry,
        _: Option<Point>,
        _: Tolerance,
        _: bool,
    ) -> Option<Note> {
        None
    }

    pub(crate) enum Neighborhood {}

    impl Neighborhood {
        pub(crate) fn new(_: &[Point], _: bool) -> Result<Self> {
            Err(refusal())
        }

        pub(crate) fn within(&self, _: u32, _: f64) -> std::iter::Empty<(u32, f64)> {
            match *self {}
        }

        pub(crate) fn in_order(&self) -> Vec<u32> {
            match *self {}
        }

        pub(crate) fn take_within(&mut self, _: u32, _: f64) -> Vec<u32> {
            match *self {}
        }
    }
}
