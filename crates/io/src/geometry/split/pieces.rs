//! The pieces of a feature, as features of their own.

use geojson::GeometryValue;

use super::cuts::Cut;
use crate::Result;
use crate::geometry::members::Members;
use crate::geometry::properties::push_name;
use crate::geometry::{Crs, Feature, Line, Point};
use crate::number::{self, push_float};
use crate::table::names;

/// The plain names under which OSMnx, momepy, ArcGIS and people state the length of a line.
const LENGTHS: &str = "length len lengthm lengthkm lengthft lengthmi mmlen shapelength shapeleng shapelen shapestlength";

pub(super) struct Piece {
    pub(super) feature: Feature,
    pub(super) course: Vec<Point>,
    /// The number of the line that it is cut from.
    pub(super) part: usize,
    /// Its share of that line's weight.
    pub(super) share: f64,
}

pub(super) struct Cutter<'a> {
    pub(super) crs: &'a Crs,
    /// The property that is used as the length, whatever it is called.
    pub(super) length_name: Option<&'a str>,
}

impl Cutter<'_> {
    /// `parts` are the lines of the feature, of which the first has the number `first`.
    pub(super) fn pieces(
        &self,
        feature: &Feature,
        parts: &[Line],
        first: usize,
        mut cuts: &[Cut],
    ) -> Result<Vec<Piece>> {
        let object = format!("{{{}}}", feature.members);
        let mut members = Members::parse(&object)?;
        let count = parts.iter().map(|part| part.parts[0].len()).sum();
        let heights = members.get("geometry").map_or(Vec::new(), |it| heights(it.get(), count));
        let measures = if feature.measures.len() == count { &feature.measures[..] } else { &[] };
        members.retain(|name| !matches!(name, "geometry" | "bbox"));
        let members = members.to_json();

        let (mut pieces, mut offset) = (Vec::new(), 0);
        for (number, line) in (first..).zip(parts.iter().map(|part| &part.parts[0])) {
            let count = cuts.iter().take_while(|cut| cut.pass.line as usize == number).count();
            let own = cuts.split_off(..count).expect("they were counted");
            let vertex = |at: usize| Position { point: line[at], at: offset + at, share: 0.0 };
            let cut = |it: &Cut| Position {
                point: it.point,
                share: it.pass.share,
                ..vertex(it.pass.at as usize)
            };
            let mut from = vertex(0);
            for to in own.iter().map(cut).chain([vertex(line.len() - 1)]) {
                let inner = from.at + 1..to.at + usize::from(to.share > 0.0);
                let inner = inner.map(|at| vertex(at - offset));
                let positions: Vec<Position> =
                    [from].into_iter().chain(inner).chain([to]).collect();
                let feature = Feature {
                    properties: String::new(),
                    members: with_geometry(&members, &positions, &heights, measures),
                    measures: positions.iter().filter_map(|it| it.value(measures)).collect(),
                };
                let course = positions.iter().map(|it| it.point).collect();
                pieces.push(Piece { feature, course, part: number, share: 1.0 });
                from = to;
            }
            offset += line.len();
        }
        self.share_lengths(&feature.properties, &mut pieces)?;
        Ok(pieces)
    }

    /// Gives each piece the properties, with its share of those that are lengths.
    fn share_lengths(&self, properties: &str, pieces: &mut [Piece]) -> Result<()> {
        let object = format!("{{{properties}}}");
        let members = Members::parse(&object)?;
        let length = |name: &str| {
            let is_length = Some(name) == self.length_name || names::is_among(LENGTHS, name);
            number::loose_value(is_length.then(|| members.text(name))??.trim())
                .filter(|it| it.is_finite())
        };
        let stated: Vec<Option<f64>> = members.iter().map(|(name, _)| length(name)).collect();
        if self.length_name.is_none() && stated.iter().all(Option::is_none) {
            pieces.iter_mut().for_each(|piece| piece.feature.properties = properties.into());
            return Ok(());
        }
        let measure = |piece: &Piece| self.crs.length(std::slice::from_ref(&piece.course));
        let lengths: Vec<f64> = pieces.iter().map(measure).collect::<Result<_>>()?;
        let sum = |lengths: &[f64]| lengths.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let (whole, mut rest) = (sum(&lengths), &lengths[..]);
        for part in pieces.chunk_by_mut(|a, b| a.part == b.part) {
            let own = rest.split_off(..part.len()).expect("each piece has a length");
            let of_part = sum(own);
            for (piece, length) in part.iter_mut().zip(own) {
                if self.length_name.is_some() {
                    piece.share = length / of_part;
                }
                let text = &mut piece.feature.properties;
                for ((name, json), stated) in members.iter().zip(&stated) {
                    push_name(text, name);
                    match stated {
                        Some(stated) => push_float(text, stated * (length / whole)),
                        None => *text += json.get(),
                    }
                }
            }
        }
        Ok(())
    }
}

/// A point of a piece, and where it lies among all the positions of its feature.
#[derive(Clone, Copy)]
struct Position {
    point: Point,
    at: usize,
    share: f64,
}

impl Position {
    /// Interpolates between values for each position, if there are any.
    fn value(&self, values: &[f64]) -> Option<f64> {
        let from = *values.get(self.at)?;
        Some(if self.share == 0.0 {
            from
        } else {
            from + self.share * (values[self.at + 1] - from)
        })
    }
}

/// The members of a piece. They stay empty where its line says it all.
fn with_geometry(
    members: &str,
    positions: &[Position],
    heights: &[f64],
    measures: &[f64],
) -> String {
    let mut json = members.to_owned();
    if members.is_empty() && heights.is_empty() && measures.is_empty() {
        return json;
    }
    push_name(&mut json, "geometry");
    json += r#"{"type":"LineString","coordinates":"#;
    for (at, position) in positions.iter().enumerate() {
        json += if at == 0 { "[[" } else { "],[" };
        let height = position.value(heights).filter(|it| it.is_finite());
        for (axis, coordinate) in position.point.into_iter().chain(height).enumerate() {
            json += if axis == 0 { "" } else { "," };
            push_float(&mut json, coordinate);
        }
    }
    json + "]]}"
}

/// The height of each of the `count` positions in the lines of a GeoJSON geometry, or NaN. It is
/// empty if none has one.
fn heights(json: &str, count: usize) -> Vec<f64> {
    fn collect(geometry: &GeometryValue, heights: &mut Vec<f64>) {
        let lines = match geometry {
            GeometryValue::LineString { coordinates } => std::slice::from_ref(coordinates),
            GeometryValue::MultiLineString { coordinates } => coordinates,
            GeometryValue::GeometryCollection { geometries } => {
                return geometries.iter().for_each(|member| collect(&member.value, heights));
            }
            _ => &[],
        };
        let height = |it: &geojson::Position| it.as_slice().get(2).copied().unwrap_or(f64::NAN);
        heights.extend(lines.iter().flatten().map(height));
    }
    let mut heights = Vec::new();
    // A flat line has two commas for each position, which spares most lines a second parse.
    if memchr::memchr_iter(b',', json.as_bytes()).count() > 2 * count
        && let Ok(geometry) = serde_json::from_str::<geojson::Geometry>(json)
    {
        collect(&geometry.value, &mut heights);
    }
    if heights.iter().all(|it| it.is_nan()) { Vec::new() } else { heights }
}
