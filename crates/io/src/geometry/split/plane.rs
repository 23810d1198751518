//! Distances between points and segments. A segment is straight in its coordinates, as in GeoJSON,
//! and takes the short way across ±180°.

use crate::geometry::Point;
use crate::geometry::crs::RADIUS;
use crate::geometry::junctions::Tolerance;

pub(super) type Segment = [Point; 2];

/// The square of the eccentricity of WGS 84.
const ECCENTRICITY: f64 = 0.006_694_379_990_141_316;

/// At the equator.
const METRES_PER_DEGREE: f64 = RADIUS.to_radians();

#[derive(Clone, Copy)]
pub(super) struct Plane {
    is_geographic: bool,
    /// In the units of the coordinates.
    pub(super) rounding: f64,
    /// In the units of the coordinates.
    pub(super) near: f64,
    /// On the ground.
    pub(super) snap: f64,
}

impl Plane {
    pub(super) fn new(is_geographic: bool, Tolerance { rounding, near, snap }: Tolerance) -> Self {
        let unit = if is_geographic { METRES_PER_DEGREE } else { 1.0 };
        Self { is_geographic, rounding: rounding / unit, near: near / unit, snap }
    }

    /// With a longitude from −180 up to 180.
    pub(super) fn wrapped(&self, [x, y]: Point) -> Point {
        if self.is_geographic && !(-180.0..180.0).contains(&x) {
            [x - 360.0 * ((x + 180.0) / 360.0).floor(), y]
        } else {
            [x, y]
        }
    }

    /// A point of a segment, with its longitude counted as those of the segment are.
    pub(super) fn within(&self, [from, to]: Segment, point: Point) -> Point {
        let beside =
            |end: Point| [point[0] + 360.0 * ((end[0] - point[0]) / 360.0).round(), point[1]];
        if !self.is_geographic {
            point
        } else if (to[0] - from[0]).abs() > 180.0
            && beside(from)[0].abs() > from[0].abs().max(180.0)
        {
            beside(to)
        } else {
            beside(from)
        }
    }

    pub(super) fn offset(&self, from: Point, to: Point) -> Point {
        self.wrapped(minus(to, from))
    }

    /// A segment as it is seen from a point.
    pub(super) fn seen_from(&self, point: Point, [from, to]: Segment) -> Segment {
        let start = self.offset(point, from);
        [start, plus(start, self.offset(from, to))]
    }

    /// A segment as it lies among wrapped points: twice, if it comes within `margin` of ±180°.
    pub(super) fn copies(&self, segment: Segment, margin: f64) -> impl Iterator<Item = Segment> {
        let [from, mut to] = segment.map(|point| self.wrapped(point));
        if self.is_geographic && (to[0] - from[0]).abs() > 180.0 {
            to[0] += 360f64.copysign(from[0]);
        }
        let outer = if from[0].abs() > to[0].abs() { from[0] } else { to[0] };
        let shifted = || [from, to].map(|[x, y]| [x - 360f64.copysign(outer), y]);
        let is_at_seam = self.is_geographic && outer.abs() + margin >= 180.0;
        std::iter::once([from, to]).chain(is_at_seam.then(shifted))
    }

    /// The length on the ground of a unit of each coordinate.
    pub(super) fn scale(&self, point: Point) -> Point {
        if !self.is_geographic {
            return [1.0; 2];
        }
        let (sine, cosine) = point[1].to_radians().sin_cos();
        let flattened = 1.0 - ECCENTRICITY * sine * sine;
        let across = METRES_PER_DEGREE / flattened.sqrt();
        [across * cosine, across * (1.0 - ECCENTRICITY) / flattened]
    }

    /// How far from a segment a point may be in its coordinates, and yet be on it or snap to it.
    pub(super) fn reach(&self, [from, to]: Segment) -> f64 {
        if !self.is_geographic || self.snap == 0.0 {
            return self.snap + self.rounding;
        }
        // No degree of latitude is shorter than at the equator.
        let north = self.snap / self.scale([0.0; 2])[1];
        let latitude = (from[1].abs().max(to[1].abs()) + north).min(90.0);
        north.max(self.snap / self.scale([0.0, latitude])[0]).min(180.0) + self.rounding
    }

    pub(super) fn coincide(&self, a: Point, b: Point) -> bool {
        norm(self.offset(a, b)) <= self.rounding
    }

    pub(super) fn is_on(&self, point: Point, segment: Segment) -> bool {
        foot(self.seen_from(point, segment)).1 <= self.rounding
    }
}

/// Where a segment is nearest to the origin, as a share of its length, and how near.
pub(super) fn foot([from, to]: Segment) -> (f64, f64) {
    let step = minus(to, from);
    let share = (-dot(from, step) / dot(step, step).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (share, norm(between([from, to], share)))
}

pub(super) fn between([from, to]: Segment, share: f64) -> Point {
    plus(from, times(minus(to, from), [share; 2]))
}

/// The least and the greatest corner of the box around a segment.
pub(super) fn bounds([from, to]: Segment, margin: f64) -> [Point; 2] {
    let ordered = |a: f64, b: f64| if a < b { (a, b) } else { (b, a) };
    let (x, y) = (ordered(from[0], to[0]), ordered(from[1], to[1]));
    [[x.0 - margin, y.0 - margin], [x.1 + margin, y.1 + margin]]
}

pub(super) fn overlap([low, high]: [Point; 2], [least, most]: [Point; 2]) -> bool {
    (low[0] <= most[0]) & (least[0] <= high[0]) & (low[1] <= most[1]) & (least[1] <= high[1])
}

pub(super) fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(super) fn times(a: Point, b: Point) -> Point {
    [a[0] * b[0], a[1] * b[1]]
}

pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(super) fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}
