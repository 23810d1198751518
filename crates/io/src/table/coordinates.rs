//! The columns of a table that hold lines or points, and its rows as features.

use semigraph_sparse::internal::sort;

use super::Table;
use super::dialect::Cells;
use super::names::plain;
use super::profile::{Kind, is_missing};
use crate::geometry::properties::{is_json_number, push_cell, push_name, push_string};
use crate::geometry::{Point, Shape, check_coordinate, read_wkt, wkt_kind};
use crate::number::{self, is_number};
use crate::{Decimal, Result};

/// The words for the two axes, the longer first, and whether they speak of degrees.
const AXES: [(&str, &str, bool); 6] = [
    ("x", "y", false),
    ("easting", "northing", false),
    ("longitude", "latitude", true),
    ("long", "lat", true),
    ("lon", "lat", true),
    ("lng", "lat", true),
];

/// The words that tell the two ends of a line apart.
const ENDS: &str = "1-2 0-1 a-b start-end start-stop begin-end from-to source-target src-dst \
    origin-destination origin-dest orig-dest o-d u-v";

/// Columns past these are properties.
const JUDGED_COLUMNS: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Coordinates {
    Wkt(usize),
    /// The x and y of a point, or of the two ends of a line.
    Numbers {
        columns: Vec<[usize; 2]>,
        are_degrees: bool,
    },
}

impl Coordinates {
    /// Finds the columns of lines, whether or not the header has been read.
    pub(crate) fn of_lines(table: &Table) -> Option<Self> {
        let headers = table.header.iter().chain(table.sample.iter().take(10).map(|row| &row.cells));
        let is_line = |kind: &str| kind.contains("STRING") || kind.contains("CURVE");
        wkt_column(table, &is_line).or_else(|| headers.into_iter().find_map(|it| end_columns(it)))
    }

    /// Finds the columns of points, below a header.
    pub(crate) fn of_points(table: &Table) -> Option<Self> {
        let bare = axes(table.header.as_ref()?).into_iter().find(|(rest, ..)| {
            matches!(rest.as_str(), "" | "coord" | "coordinate" | "pos" | "node" | "stop")
        });
        let numbers = |(_, at, are_degrees)| Self::Numbers { columns: vec![at], are_degrees };
        wkt_column(table, &|kind| kind == "POINT").or(bare.map(numbers))
    }

    /// Whether a row is the header above these columns.
    pub(crate) fn is_header(&self, cells: &[String]) -> bool {
        match *self {
            Self::Wkt(at) => cells.get(at).is_some_and(|name| {
                !name.is_empty() && !is_missing(name) && wkt_kind(name).is_none()
            }),
            Self::Numbers { .. } => end_columns(cells).is_some(),
        }
    }

    /// Whether they hold numbers, and not the names of vertices such as `x1`.
    pub(crate) fn are_filled(&self, table: &Table) -> bool {
        let Self::Numbers { columns, .. } = self else { return true };
        let is_matrix = table.sample.split_first().is_some_and(|(header, rows)| {
            rows.iter().all(|row| row.cells.first().is_some_and(|it| header.cells.contains(it)))
        });
        !is_matrix && columns.iter().flatten().all(|&at| table.sampled(at).any(is_number))
    }

    pub(crate) fn has(&self, column: usize) -> bool {
        match self {
            Self::Wkt(at) => *at == column,
            Self::Numbers { columns, .. } => columns.as_flattened().contains(&column),
        }
    }
}

/// The first column in which most geometries are of a wanted kind, and most cells geometries.
fn wkt_column(table: &Table, is_wanted: &dyn Fn(&str) -> bool) -> Option<Coordinates> {
    let fits = |&at: &usize| {
        let filled = table.sampled(at).filter(|cell| !cell.is_empty() && !is_missing(cell));
        let kinds: Vec<_> = filled.take(200).map(wkt_kind).collect();
        kinds.iter().flatten().any(|kind| is_wanted(kind))
            && 2 * kinds.iter().flatten().count() >= kinds.len()
    };
    let mut found: Vec<usize> = (0..table.width.min(JUDGED_COLUMNS)).filter(fits).collect();
    sort::by_key(&mut found, |&at| u64::from(plain(&table.column_name(at)) != "geometry"));
    found.first().map(|&at| Coordinates::Wkt(at))
}

/// The pairs of columns that are named alike but for their axes, with the rest of that name.
fn axes(header: &[String]) -> Vec<(String, [usize; 2], bool)> {
    let names: Vec<String> = header.iter().take(JUDGED_COLUMNS).map(|name| plain(name)).collect();
    let mut found = Vec::new();
    for (x, y, are_degrees) in AXES {
        for (at, name) in names.iter().enumerate() {
            let before = name.strip_prefix(x).map(|rest| (rest, format!("{y}{rest}")));
            let after = name.strip_suffix(x).map(|rest| (rest, format!("{rest}{y}")));
            for (rest, partner) in before.into_iter().chain(after) {
                let partner = names.iter().position(|name| *name == partner);
                found.extend(partner.map(|partner| (rest.to_owned(), [at, partner], are_degrees)));
            }
        }
    }
    found
}

/// Whether a column is one of a pair such as `x1` and `y1`, and holds fractions.
pub(crate) fn is_coordinate(table: &Table, column: usize) -> bool {
    let pairs = table.header.as_deref().map(axes).unwrap_or_default();
    pairs.iter().any(|(rest, columns, _)| !rest.is_empty() && columns.contains(&column))
        && table.profile(column).kind == Kind::Fraction
}

/// Columns such as `x1,y1,x2,y2` or `start_lon,start_lat,end_lon,end_lat`.
fn end_columns(header: &[String]) -> Option<Coordinates> {
    let pairs = axes(header);
    let words = || ENDS.split_whitespace().filter_map(|pair| pair.split_once('-'));
    pairs.iter().find_map(|(rest, start, are_degrees)| {
        let mut wanted =
            words().filter(|it| rest.contains(it.0)).map(|it| rest.replacen(it.0, it.1, 1));
        let (_, end, _) = wanted
            .find_map(|wanted| pairs.iter().find(|it| it.0 == wanted && it.2 == *are_degrees))?;
        Some(Coordinates::Numbers { columns: vec![*start, *end], are_degrees: *are_degrees })
    })
}

/// Turns the rows of one table into features.
pub(crate) struct FeatureColumns {
    pub(crate) coordinates: Option<Coordinates>,
    /// Each column's name, which no other has, and its decimal mark if it holds numbers.
    properties: Vec<(usize, String, Option<Decimal>)>,
    decimal: Option<Decimal>,
}

impl FeatureColumns {
    pub(crate) fn new(table: &Table, coordinates: Option<Coordinates>) -> Self {
        let mut taken = std::collections::HashSet::new();
        let property = |at: usize| {
            let mut name = table.column_name(at);
            while !taken.insert(name.clone()) {
                name += &format!("_{}", at + 1);
            }
            let is_padded = |cell: &str| matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]);
            let mut cells = table.sampled(at).filter(|cell| !cell.is_empty());
            let is_numeric = cells.all(|cell| is_number(cell) && !is_padded(cell));
            let mark = || table.decimal(at..at + 1).unwrap_or(Decimal::Point);
            (at, name, is_numeric.then(mark))
        };
        let is_property = |&at: &usize| coordinates != Some(Coordinates::Wkt(at));
        let properties = (0..table.width).filter(is_property).map(property).collect();
        let decimal = match &coordinates {
            Some(Coordinates::Numbers { columns, .. }) => {
                columns.iter().flatten().find_map(|&at| table.decimal(at..at + 1))
            }
            _ => None,
        };
        Self { coordinates, properties, decimal }
    }

    pub(crate) fn are_degrees(&self) -> bool {
        matches!(self.coordinates, Some(Coordinates::Numbers { are_degrees: true, .. }))
    }

    /// The geometry of a row, which is empty if its cells are.
    pub(crate) fn shape(&self, cells: &[impl AsRef<str>]) -> Result<Shape> {
        let cell = |at: usize| cells.get(at).map_or("", AsRef::as_ref);
        let is_blank = |at: usize| cell(at).is_empty() || is_missing(cell(at));
        let columns = match &self.coordinates {
            Some(Coordinates::Wkt(at)) if !is_blank(*at) => return read_wkt(cell(*at)),
            Some(Coordinates::Numbers { columns, .. }) => columns,
            _ => return Ok(Shape::default()),
        };
        if columns.iter().any(|pair| pair.iter().all(|&at| is_blank(at))) {
            return Ok(Shape::default());
        }
        let number = |at: usize| check_coordinate(number::typed(cell(at), self.decimal)?);
        let points = columns.iter().map(|&[x, y]| Ok([number(x)?, number(y)?]));
        let points: Vec<Point> = points.collect::<Result<_>>()?;
        Ok(match points[..] {
            [point] => Shape { point: Some(point), ..Shape::default() },
            _ => Shape { parts: vec![points], ..Shape::default() },
        })
    }

    pub(crate) fn properties(&self, cells: &Cells<'_>) -> String {
        let mut members = String::new();
        for (at, name, decimal) in &self.properties {
            let cell = cells.get(*at).map_or("", |cell| cell);
            let is_plain = *decimal == Some(Decimal::Point) && is_json_number(cell);
            if cell.is_empty() || is_plain {
                push_cell(&mut members, name, cell);
                continue;
            }
            push_name(&mut members, name);
            match decimal.and_then(|mark| number::typed(cell, Some(mark)).ok()) {
                Some(value) if value.is_finite() => number::push_float(&mut members, value),
                _ => push_string(&mut members, cell),
            }
        }
        members
    }
}
