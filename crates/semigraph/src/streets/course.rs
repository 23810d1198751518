//! The points of a line, from its first vertex to its second, in a plane that keeps angles.

use semigraph_io::{Geometry, Line};

/// That of the WGS 84 ellipsoid.
const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;

type Point = [f64; 2];

pub(super) fn in_plane(geometry: &Geometry, line: &Line) -> Vec<Point> {
    let parts = Vec::from_iter(line.parts.iter().filter(|part| !part.is_empty()));
    let Some(&[origin, _]) = parts.first().map(|part| &part[0]) else { return Vec::new() };
    let project = |point| if geometry.is_geographic() { mercator(point, origin) } else { point };

    // A part may be drawn against the one before it, and the whole line against its edge.
    let mut points: Vec<Point> = Vec::new();
    for (at, part) in parts.into_iter().enumerate() {
        let mut part: Vec<Point> = part.iter().copied().map(project).collect();
        let gap = |point| distance(point, part[0]).min(distance(point, part[part.len() - 1]));
        if at == 1 && gap(points[0]) < gap(points[points.len() - 1]) {
            points.reverse();
        }
        if points.last().is_some_and(|&last| gap(last) < distance(last, part[0])) {
            part.reverse();
        }
        points.extend(part);
    }
    if let [Some(from), Some(to)] = line.ends.map(|end| geometry.point(end).map(project)) {
        let (first, last) = (points[0], points[points.len() - 1]);
        if distance(first, to) + distance(last, from) < distance(first, from) + distance(last, to) {
            points.reverse();
        }
    }
    points
}

/// Mercator's projection of the ellipsoid. A longitude is taken within 180° of the `origin`, so that a
/// line may cross the antimeridian.
fn mercator([longitude, latitude]: Point, origin: f64) -> Point {
    let longitude = longitude + 360.0 * ((origin - longitude) / 360.0).round();
    let latitude = latitude.to_radians();
    let flattening = ECCENTRICITY * libm::atanh(ECCENTRICITY * libm::sin(latitude));
    [longitude.to_radians(), libm::asinh(libm::tan(latitude)) - flattening]
}

fn distance(from: Point, to: Point) -> f64 {
    libm::hypot(to[0] - from[0], to[1] - from[1])
}
