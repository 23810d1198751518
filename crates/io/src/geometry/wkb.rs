//! Well-Known Binary, after ISO 13249-3. The flags of PostGIS's extended form are read too.

use geojson::{GeometryValue, Position};

use super::georust::{NESTING, curves, kept_shape};
use super::{Shape, check_coordinate};
use crate::{Error, Result};

pub(crate) const POINT: u32 = 1;
pub(crate) const LINE_STRING: u32 = 2;
const POLYGON: u32 = 3;
const MULTI_POINT: u32 = 4;
pub(crate) const MULTI_LINE_STRING: u32 = 5;
const MULTI_POLYGON: u32 = 6;
const COLLECTION: u32 = 7;
const CIRCULAR_STRING: u32 = 8;
const COMPOUND_CURVE: u32 = 9;
const MULTI_CURVE: u32 = 11;

/// What a geometry starts with.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Header {
    pub(crate) kind: u32,
    pub(crate) has_z: bool,
    pub(crate) has_m: bool,
}

impl Header {
    /// Starts a geometry whose numbers are little-endian.
    pub(crate) fn push(self, wkb: &mut Vec<u8>) {
        let code = self.kind + 1000 * u32::from(self.has_z) + 2000 * u32::from(self.has_m);
        wkb.push(1);
        wkb.extend(code.to_le_bytes());
    }

    /// Starts a geometry of so many positions, rings or members.
    pub(crate) fn push_list(self, wkb: &mut Vec<u8>, count: usize) {
        self.push(wkb);
        push_count(wkb, count);
    }
}

fn push_count(wkb: &mut Vec<u8>, count: usize) {
    wkb.extend((count as u32).to_le_bytes());
}

pub(crate) fn read_wkb(wkb: &[u8]) -> Result<Shape> {
    let mut reader = Reader { rest: wkb, ..Reader::default() };
    let value = reader.geometry(0)?;
    if !reader.rest.is_empty() {
        return Err(damaged("bytes follow its end"));
    }
    let is_nowhere =
        matches!(&value, GeometryValue::Point { coordinates } if coordinates.is_empty());
    Ok(Shape { measures: reader.measures, ..kept_shape((!is_nowhere).then_some(&value))? })
}

/// Whether a geometry is of a kind that holds lines, straight or not.
pub(crate) fn is_linear(wkb: &[u8]) -> bool {
    match (Reader { rest: wkb, ..Reader::default() }).header().map(|header| header.kind) {
        Ok(COLLECTION) => read_wkb(wkb).map_or(true, |shape| !shape.parts.is_empty()),
        Ok(LINE_STRING | MULTI_LINE_STRING | CIRCULAR_STRING | COMPOUND_CURVE | MULTI_CURVE) => {
            true
        }
        _ => false,
    }
}

fn damaged(why: &str) -> Error {
    Error::invalid(format!("the geometry is damaged: {why}"))
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
    /// That of the innermost geometry.
    header: Header,
    measures: Vec<f64>,
}

impl Reader<'_> {
    /// The next number, with its low byte first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (&(mut bytes), rest) =
            self.rest.split_first_chunk().ok_or_else(|| damaged("its end is missing"))?;
        self.rest = rest;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn header(&mut self) -> Result<Header> {
        self.is_big_endian = match self.take()? {
            [order @ (0 | 1)] => order == 0,
            _ => return Err(damaged("it is no WKB")),
        };
        let code = u32::from_le_bytes(self.take()?);
        let [has_z, has_m, has_srid] = [31, 30, 29].map(|bit| code >> bit & 1 == 1);
        let code = code & 0x1fff_ffff;
        if has_srid {
            self.take::<4>()?;
        }
        self.header = Header {
            kind: if code < 4000 { code % 1000 } else { code },
            has_z: has_z || matches!(code / 1000, 1 | 3),
            has_m: has_m || matches!(code / 1000, 2 | 3),
        };
        Ok(self.header)
    }

    /// No memory is set aside for the count, which may be false.
    fn list<T>(&mut self, item: &dyn Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..u32::from_le_bytes(self.take()?)).map(|_| item(self)).collect()
    }

    /// A list of geometries that must be of one kind.
    fn members<T>(&mut self, kind: u32, body: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.list(&|reader| match reader.header()?.kind {
            found if found == kind => body(reader),
            CIRCULAR_STRING | COMPOUND_CURVE => Err(curves()),
            _ => Err(damaged("a member is of another kind")),
        })
    }

    /// It is empty where x and y are NaN, which is how an empty point is written.
    fn position(&mut self) -> Result<Position> {
        let Header { has_z, has_m, .. } = self.header;
        let mut next = || self.take().map(f64::from_le_bytes);
        let (x, y) = (next()?, next()?);
        let (z, m) = (has_z.then(&mut next).transpose()?, has_m.then(&mut next).transpose()?);
        if x.is_nan() && y.is_nan() && self.header.kind == POINT {
            return Ok(Vec::new().into());
        }
        self.measures.extend(m);
        let [x, y] = [check_coordinate(x)?, check_coordinate(y)?];
        // JSON has no number for a height that is unknown.
        Ok(z.filter(|z| z.is_finite()).map_or_else(|| [x, y].into(), |z| [x, y, z].into()))
    }

    fn line(&mut self) -> Result<Vec<Position>> {
        self.list(&Self::position)
    }

    fn polygon(&mut self) -> Result<Vec<Vec<Position>>> {
        self.list(&Self::line)
    }

    fn geometry(&mut self, depth: i32) -> Result<GeometryValue> {
        Ok(match self.header()?.kind {
            POINT => GeometryValue::Point { coordinates: self.position()? },
            LINE_STRING => GeometryValue::LineString { coordinates: self.line()? },
            POLYGON => GeometryValue::Polygon { coordinates: self.polygon()? },
            MULTI_POINT => {
                let mut coordinates = self.members(POINT, Self::position)?;
                coordinates.retain(|position| !position.is_empty());
                GeometryValue::MultiPoint { coordinates }
            }
            MULTI_LINE_STRING | MULTI_CURVE => GeometryValue::MultiLineString {
                coordinates: self.members(LINE_STRING, Self::line)?,
            },
            MULTI_POLYGON => {
                GeometryValue::MultiPolygon { coordinates: self.members(POLYGON, Self::polygon)? }
            }
            COLLECTION if depth == NESTING => {
                return Err(Error::limit(format!("WKB nests deeper than the limit of {NESTING}")));
            }
            COLLECTION => GeometryValue::GeometryCollection {
                geometries: self.list(&|it| it.geometry(depth + 1).map(geojson::Geometry::new))?,
            },
            CIRCULAR_STRING..=12 => return Err(curves()),
            kind => {
                return Err(Error::unsupported(format!("geometries of type {kind} are not read")));
            }
        })
    }
}

/// A geometry as WKB, and what a GeoPackage lists about it.
pub(crate) struct Encoded {
    pub(crate) wkb: Vec<u8>,
    pub(crate) header: Header,
    /// The least and the most x, and then y. None if it is empty.
    pub(crate) envelope: Option<[f64; 4]>,
}

impl Encoded {
    pub(crate) fn new(value: &GeometryValue, measures: &[f64]) -> Self {
        let encode = |has_z| {
            let header = Header { kind: 0, has_z, has_m: !measures.is_empty() };
            let encoded = Self { wkb: Vec::new(), header, envelope: None };
            let mut writer = Writer { encoded, measures: measures.iter(), has_met_z: false };
            writer.encoded.header.kind = writer.geometry(value);
            writer
        };
        // Whether there are heights shows only on the way.
        let flat = encode(false);
        if flat.has_met_z { encode(true).encoded } else { flat.encoded }
    }
}

/// The least envelope that holds another and, if there is one, the first.
pub(crate) fn enclose(first: Option<[f64; 4]>, [west, east, south, north]: [f64; 4]) -> [f64; 4] {
    first.map_or([west, east, south, north], |it| {
        [it[0].min(west), it[1].max(east), it[2].min(south), it[3].max(north)]
    })
}

struct Writer<'a> {
    encoded: Encoded,
    measures: std::slice::Iter<'a, f64>,
    has_met_z: bool,
}

impl Writer<'_> {
    /// Gives its kind.
    fn geometry(&mut self, value: &GeometryValue) -> u32 {
        match value {
            GeometryValue::Point { coordinates } => self.point(coordinates),
            GeometryValue::LineString { coordinates } => self.line(coordinates),
            GeometryValue::Polygon { coordinates } => self.polygon(coordinates),
            GeometryValue::MultiPoint { coordinates } => {
                self.list(MULTI_POINT, coordinates, Self::point)
            }
            GeometryValue::MultiLineString { coordinates } => {
                self.list(MULTI_LINE_STRING, coordinates, |writer, line| writer.line(line))
            }
            GeometryValue::MultiPolygon { coordinates } => {
                self.list(MULTI_POLYGON, coordinates, |writer, rings| writer.polygon(rings))
            }
            GeometryValue::GeometryCollection { geometries } => {
                self.list(COLLECTION, geometries, |writer, member| writer.geometry(&member.value))
            }
        }
    }

    fn list<T, R>(&mut self, kind: u32, items: &[T], item: fn(&mut Self, &T) -> R) -> u32 {
        Header { kind, ..self.encoded.header }.push_list(&mut self.encoded.wkb, items.len());
        items.iter().for_each(|it| drop(item(self, it)));
        kind
    }

    fn point(&mut self, position: &Position) -> u32 {
        Header { kind: POINT, ..self.encoded.header }.push(&mut self.encoded.wkb);
        self.position(position);
        POINT
    }

    fn line(&mut self, positions: &[Position]) -> u32 {
        self.list(LINE_STRING, positions, Self::position)
    }

    fn polygon(&mut self, rings: &[Vec<Position>]) -> u32 {
        self.list(POLYGON, rings, |writer, ring| {
            push_count(&mut writer.encoded.wkb, ring.len());
            ring.iter().for_each(|position| writer.position(position));
        })
    }

    fn position(&mut self, position: &Position) {
        let (Encoded { wkb, header, envelope }, position) =
            (&mut self.encoded, position.as_slice());
        let mut measure = None;
        if let [x, y, ..] = *position {
            *envelope = Some(enclose(*envelope, [x, x, y, y]));
            measure = self.measures.next();
        }
        self.has_met_z |= position.len() > 2;
        let axes = (0..2 + usize::from(header.has_z)).map(|axis| position.get(axis));
        for value in axes.chain(header.has_m.then_some(measure)) {
            wkb.extend(value.unwrap_or(&f64::NAN).to_le_bytes());
        }
    }
}
