//! All that the GeoRust crates do for us: parsing, geodesics and the search for near points.

use std::cell::RefCell;

use geographiclib_rs::{Geodesic, InverseGeodesic};
use geojson::{GeometryValue, Position};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::{Point, Shape, check_coordinate, split_srid, wkt_kind};
use crate::error::quoted;
use crate::{Error, Result};

/// Collections nest, and the parsers follow them by recursion.
pub(super) const NESTING: i32 = 32;

/// Reads a GeoJSON geometry. The caller keeps its text.
pub(crate) fn read_geojson(json: &str) -> Result<Shape> {
    shape(&parse_geojson(json)?)
}

pub(crate) fn parse_geojson(json: &str) -> Result<GeometryValue> {
    let geometry: geojson::Geometry = serde_json::from_str(json).map_err(|error| {
        let reason = error.to_string();
        let reason = reason.rsplit_once(" at line ").map_or(&*reason, |split| split.0);
        Error::invalid(format!("the geometry is not valid: {reason:.200}"))
    })?;
    Ok(geometry.value)
}

pub(super) fn curves() -> Error {
    Error::unsupported("curves are not read; export them as plain lines")
}

/// A geometry from another format, or the lack of one, with its text in GeoJSON.
pub(crate) fn kept_shape(value: Option<&GeometryValue>) -> Result<Shape> {
    let json = serde_json::to_string(&value).expect("a geometry is JSON");
    let shape = value.map(shape).transpose()?.unwrap_or_default();
    Ok(Shape { members: format!("\"geometry\":{json}"), ..shape })
}

/// Reads Well-Known Text.
pub(crate) fn read_wkt(cell: &str) -> Result<Shape> {
    let invalid = |why: &str| Error::invalid(format!("{} is no WKT geometry: {why}", quoted(cell)));
    let (srid, text) = split_srid(cell.trim());
    if wkt_kind(text).is_some_and(|kind| kind.contains("CURVE") || kind.contains("CIRC")) {
        return Err(curves());
    }
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if depth > NESTING {
            return Err(Error::limit(format!("WKT nests deeper than the limit of {NESTING}")));
        } else if byte == b')' && depth <= 0 && at + 1 < text.len() {
            return Err(invalid("text follows its end"));
        }
    }
    // PostGIS leaves out the Z.
    let with_height = || text.replacen('(', " Z (", 1).parse::<Wkt>();
    let parsed = text.parse().or_else(|why| with_height().map_err(|_| invalid(why)))?;
    let measures = RefCell::default();
    let value = to_geojson(&parsed, &measures);
    let shape = kept_shape(text.contains('(').then_some(&value))?;
    let crs = srid.filter(|&code| code != "0").map(|code| format!("EPSG:{code}"));
    Ok(Shape { measures: measures.take(), crs, ..shape })
}

fn shape(value: &GeometryValue) -> Result<Shape> {
    let point = |position: &Position| match *position.as_slice() {
        [x, y, ..] => Ok([check_coordinate(x)?, check_coordinate(y)?]),
        _ => Err(Error::invalid("a position needs two coordinates")),
    };
    let mut found = Shape::default();
    let lines = match value {
        GeometryValue::LineString { coordinates } => std::slice::from_ref(coordinates),
        GeometryValue::MultiLineString { coordinates } => coordinates,
        GeometryValue::Point { coordinates } if !coordinates.is_empty() => {
            found.point = Some(point(coordinates)?);
            &[]
        }
        GeometryValue::GeometryCollection { geometries } => {
            for member in geometries {
                found.parts.extend(shape(&member.value)?.parts);
            }
            &[]
        }
        _ => &[],
    };
    for line in lines.iter().filter(|line| !line.is_empty()) {
        if line.len() == 1 {
            return Err(Error::invalid("a line needs two positions"));
        }
        found.parts.push(line.iter().map(point).collect::<Result<_>>()?);
    }
    Ok(found)
}

/// GeoJSON has heights but no measures, so those are listed apart.
fn to_geojson(wkt: &Wkt, measures: &RefCell<Vec<f64>>) -> GeometryValue {
    let position = |&Coord { x, y, z, m }: &Coord| {
        measures.borrow_mut().extend(m);
        z.map_or([x, y].into(), |z| [x, y, z].into())
    };
    let line = |line: &LineString| line.coords().iter().map(position).collect::<Vec<Position>>();
    let polygon = |polygon: &Polygon| polygon.rings().iter().map(line).collect::<Vec<_>>();
    match wkt {
        Wkt::Point(it) => {
            GeometryValue::Point { coordinates: it.coord().map_or(Vec::new().into(), position) }
        }
        Wkt::MultiPoint(it) => GeometryValue::MultiPoint {
            coordinates: it.points().iter().filter_map(|it| it.coord()).map(position).collect(),
        },
        Wkt::LineString(it) => GeometryValue::LineString { coordinates: line(it) },
        Wkt::MultiLineString(it) => GeometryValue::MultiLineString {
            coordinates: it.line_strings().iter().map(line).collect(),
        },
        Wkt::Polygon(it) => GeometryValue::Polygon { coordinates: polygon(it) },
        Wkt::MultiPolygon(it) => {
            GeometryValue::MultiPolygon { coordinates: it.polygons().iter().map(polygon).collect() }
        }
        Wkt::GeometryCollection(it) => GeometryValue::GeometryCollection {
            geometries: it
                .geometries()
                .iter()
                .map(|member| to_geojson(member, measures))
                .map(geojson::Geometry::new)
                .collect(),
        },
    }
}

/// The metres between two longitudes and latitudes on WGS 84, by Karney's method.
pub(crate) fn geodesic(from: Point, to: Point) -> Result<f64> {
    Ok(Geodesic::wgs84().inverse(from[1], from[0], to[1], to[0]))
}

/// Points by number, to be asked which are near one of them.
pub(crate) struct Neighborhood {
    places: Vec<[f64; 3]>,
    tree: RTree<GeomWithData<[f64; 3], u32>>,
}

impl Neighborhood {
    pub(crate) fn new(points: &[Point], is_geographic: bool) -> Result<Self> {
        // The tree is also divided by height, which would be at random on a level plane. This tilt is
        // too slight to change a distance.
        let tilted = |x: f64, y: f64| [x, y, 1e-40 * (x + y)];
        let place = |&[x, y]: &Point| if is_geographic { in_space(x, y) } else { tilted(x, y) };
        let places: Vec<_> = points.iter().map(place).collect();
        let numbered = places.iter().zip(0..).map(|(&place, at)| GeomWithData::new(place, at));
        Ok(Self { tree: RTree::bulk_load(numbered.collect()), places })
    }

    /// The points within a distance of one, itself included, and how far each is.
    pub(crate) fn within(&self, point: u32, distance: f64) -> impl Iterator<Item = (u32, f64)> {
        let place = self.places[point as usize];
        self.tree.locate_within_distance(place, distance * distance).map(move |near| {
            let squares = place.iter().zip(near.geom()).map(|(a, b)| (a - b) * (a - b));
            (near.data, squares.sum::<f64>().sqrt())
        })
    }

    /// All the points, with near ones together.
    pub(crate) fn in_order(&self) -> Vec<u32> {
        self.tree.iter().map(|point| point.data).collect()
    }

    /// Removes those points, and gives them.
    pub(crate) fn take_within(&mut self, point: u32, distance: f64) -> Vec<u32> {
        let near =
            self.tree.drain_within_distance(self.places[point as usize], distance * distance);
        near.map(|near| near.data).collect()
    }
}

/// Metres from the centre of the earth. Near points are as far apart there as on the ground.
fn in_space(longitude: f64, latitude: f64) -> [f64; 3] {
    let earth = Geodesic::wgs84();
    let squashing = (1.0 - earth.flattening()).powi(2);
    let (north, east) = (latitude.to_radians().sin_cos(), longitude.to_radians().sin_cos());
    let radius = earth.equatorial_radius() / (1.0 - (1.0 - squashing) * north.0 * north.0).sqrt();
    [radius * north.1 * east.1, radius * north.1 * east.0, radius * squashing * north.0]
}
