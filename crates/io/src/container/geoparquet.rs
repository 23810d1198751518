//! The lines of a GeoParquet file, or of a column with Parquet's own type for geometry.

use chrono::DateTime;
use parquet::basic::{LogicalType, Type as Physical};
use parquet::file::reader::FileReader;
use parquet::record::Field as Cell;
use parquet::schema::types::Type;
use serde_json::Value;

use super::layer::{Layer, push_blob};
use super::parquet::{File, Meaning, invalid};
use crate::error::quoted;
use crate::geometry::fields::{Field, FieldType};
use crate::geometry::properties::{push_cell, push_name, push_real, push_string};
use crate::geometry::wkb::{Header, LINE_STRING, MULTI_LINE_STRING, is_linear};
use crate::geometry::{Crs, Geometry};
use crate::{Error, Result};

/// The primary column of geometry.
struct Column {
    name: String,
    crs: Crs,
    /// The column of bounding boxes, which is an index and no attribute.
    covering: Option<String>,
}

/// None if the file has no lines, and so is a plain table. `constants` are further properties, each
/// with its name and its one value.
pub(super) fn read(file: &File, constants: &[(String, String)]) -> Result<Option<Layer>> {
    let Some(Column { name, crs, covering }) = column_of_lines(file)? else { return Ok(None) };
    let columns = file.reader.metadata().file_metadata().schema().get_fields();
    let Some(primary) = columns.iter().position(|column| column.name() == name) else {
        return Err(Error::invalid(format!(
            "the column of geometry, {}, is missing",
            quoted(&name)
        )));
    };
    let is_property =
        |&at: &usize| at != primary && Some(columns[at].name()) != covering.as_deref();
    let properties: Vec<usize> = (0..columns.len()).filter(is_property).collect();
    let is_new = |it: &&(String, String)| columns.iter().all(|column| column.name() != it.0);
    let constants: Vec<_> = constants.iter().filter(is_new).collect();
    let mut layer = Layer::new(file.bytes, Geometry { crs, ..Geometry::default() });
    let mut kinds: Vec<_> = columns.iter().map(|column| plain_type(column)).collect();
    let mut members = String::new();
    for (at, row) in file.reader.get_row_iter(None).map_err(invalid)?.enumerate() {
        let cells = row.map_err(|error| invalid(error).in_feature(at))?.into_columns();
        members.clear();
        for &column in &properties {
            push_name(&mut members, &cells[column].0);
            let logical = logical_type(&columns[column]);
            kinds[column] = push_value(&mut members, &cells[column].1, logical).or(kinds[column]);
        }
        constants.iter().for_each(|(name, value)| push_cell(&mut members, name, value));
        layer.push(
            None,
            wkb(&cells[primary].1).map_err(|error| error.in_feature(at))?,
            &members,
        )?;
    }
    let field = |&at: &usize| Some(Field { name: columns[at].name().into(), kind: kinds[at]? });
    layer.geometry.fields = properties.iter().filter_map(field).collect();
    let has_lines = layer.records.iter().any(|record| record.wkb.as_deref().is_some_and(is_linear));
    Ok((has_lines || (layer.records.is_empty() && file.claims_lines())).then_some(layer))
}

/// Puts names in the place of positions, by which the columns of any Parquet file can be chosen.
pub(super) fn name_columns(file: &File, chosen: &mut [String]) {
    let columns = file.reader.metadata().file_metadata().schema_descr().columns();
    for name in chosen.iter_mut().filter(|name| columns.iter().all(|it| it.name() != *name)) {
        if let Some(column) =
            name.parse().ok().and_then(|at: usize| columns.get(at.checked_sub(1)?))
        {
            *name = column.name().into();
        }
    }
}

/// The type of a column of plain numbers or truth values, which counts even if all of them are null.
fn plain_type(column: &Type) -> Option<FieldType> {
    let is_plain = column.is_primitive() && logical_type(column).is_none();
    match is_plain.then(|| column.get_physical_type())? {
        Physical::BOOLEAN => Some(FieldType::Boolean),
        Physical::INT32 | Physical::INT64 => Some(FieldType::Integer),
        Physical::FLOAT | Physical::DOUBLE => Some(FieldType::Real),
        _ => None,
    }
}

fn logical_type(column: &Type) -> Option<&LogicalType> {
    column.get_basic_info().logical_type_ref()
}

/// None if there is no geometry, or the file says that it is of other kinds.
fn column_of_lines(file: &File) -> Result<Option<Column>> {
    let Some(json) = file.metadata("geo") else { return Ok(typed_column(file)) };
    let fault = || Error::invalid("the metadata of GeoParquet is damaged");
    let geo: Value = serde_json::from_str(json).map_err(|_| fault())?;
    let name = geo["primary_column"].as_str().ok_or_else(fault)?;
    let column = &geo["columns"][name];
    let is_other = |kind: &Value| {
        kind.as_str().is_some_and(|it| it.contains("Point") || it.contains("Polygon"))
    };
    let kinds = column["geometry_types"].as_array().filter(|kinds| !kinds.is_empty());
    match column["encoding"].as_str().ok_or_else(fault)? {
        _ if kinds.is_some_and(|kinds| kinds.iter().all(is_other)) => return Ok(None),
        "point" | "multipoint" | "polygon" | "multipolygon" => return Ok(None),
        "WKB" | "linestring" | "multilinestring" => {}
        other => {
            let reason =
                format!("geometry in the encoding {} is not read; save it as WKB", quoted(other));
            return Err(Error::unsupported(reason));
        }
    }
    let crs = match column.get("crs") {
        Some(Value::Null) => Crs::default(),
        Some(projjson @ Value::Object(_)) => Crs::of_projjson(projjson),
        text => crs_named(file, text.and_then(Value::as_str)),
    };
    let covering = column["covering"]["bbox"]["xmin"][0].as_str().map(String::from);
    Ok(Some(Column { name: name.into(), crs, covering }))
}

fn typed_column(file: &File) -> Option<Column> {
    file.reader.metadata().file_metadata().schema().get_fields().iter().find_map(|column| {
        let crs = match logical_type(column)? {
            LogicalType::Geometry(it) => &it.crs,
            LogicalType::Geography(it) => &it.crs,
            _ => return None,
        };
        let crs = crs_named(file, crs.as_deref());
        Some(Column { name: column.name().into(), crs, covering: None })
    })
}

/// A system as text: its definition, where in the metadata that is, or its code. None is WGS 84.
fn crs_named(file: &File, text: Option<&str>) -> Crs {
    let text = text.filter(|text| !text.is_empty()).unwrap_or("EPSG:4326");
    let text = text.strip_prefix("projjson:").and_then(|key| file.metadata(key)).unwrap_or(text);
    let name = (text != "srid:0").then(|| text.replace("srid:", "EPSG:"));
    match serde_json::from_str(text) {
        Ok(projjson @ Value::Object(_)) => Crs::of_projjson(&projjson),
        _ => Crs::of_wkt(text).unwrap_or(Crs { name, ..Crs::default() }),
    }
}

/// GeoArrow has a line as a list of positions, and several as a list of those.
fn wkb(cell: &Cell) -> Result<Option<Vec<u8>>> {
    let encode = || {
        let items = list(cell)?;
        let is_multiple = items.first().and_then(list).is_some();
        let lines =
            if is_multiple { items.iter().map(list).collect::<Option<_>>()? } else { vec![items] };
        let first = lines.iter().find_map(|line| line.first());
        let has = |name| first.and_then(|position| axis(position, name)).is_some();
        let (header, mut wkb) =
            (Header { kind: LINE_STRING, has_z: has("z"), has_m: has("m") }, Vec::new());
        let axes: Vec<&str> =
            ["x", "y"].into_iter().chain(["z", "m"].into_iter().filter(|it| has(it))).collect();
        if is_multiple {
            Header { kind: MULTI_LINE_STRING, ..header }.push_list(&mut wkb, lines.len());
        }
        for line in lines {
            header.push_list(&mut wkb, line.len());
            for value in
                line.iter().flat_map(|position| axes.iter().map(|name| axis(position, name)))
            {
                wkb.extend(value?.to_le_bytes());
            }
        }
        Some(wkb)
    };
    match cell {
        Cell::Null => Ok(None),
        Cell::Bytes(bytes) => Ok(Some(bytes.data().to_vec())),
        _ => encode()
            .map(Some)
            .ok_or_else(|| Error::invalid("the geometry is neither WKB nor a line of GeoArrow")),
    }
}

fn list(cell: &Cell) -> Option<&[Cell]> {
    if let Cell::ListInternal(list) = cell { Some(list.elements()) } else { None }
}

fn axis(position: &Cell, name: &str) -> Option<f64> {
    let Cell::Group(axes) = position else { return None };
    let Cell::Double(value) = axes.get_column_iter().find(|axis| axis.0 == name)?.1 else {
        return None;
    };
    Some(*value)
}

/// Appends a cell as JSON, and gives its type where JSON does not show that.
fn push_value(json: &mut String, cell: &Cell, logical: Option<&LogicalType>) -> Option<FieldType> {
    let mut integer = |value: i128, kind| {
        *json += itoa::Buffer::new().format(value);
        Some(kind)
    };
    match *cell {
        Cell::Null => *json += "null",
        Cell::Bool(value) => *json += if value { "true" } else { "false" },
        Cell::Long(value) if matches!(logical, Some(LogicalType::Timestamp(_))) => {
            return push_time(json, value, 1_000_000_000, logical);
        }
        Cell::TimestampMicros(value) => return push_time(json, value, 1_000_000, logical),
        Cell::TimestampMillis(value) => return push_time(json, value, 1_000, logical),
        Cell::Date(days) => {
            match DateTime::from_timestamp(86_400 * i64::from(days), 0) {
                Some(time) => push_string(json, &time.date_naive().to_string()),
                None => *json += "null",
            }
            return Some(FieldType::Date);
        }
        Cell::TimeMillis(_) | Cell::TimeMicros(_) => push_string(json, &cell.to_string()),
        Cell::Byte(value) => return integer(value.into(), FieldType::TinyInt),
        Cell::UByte(value) => return integer(value.into(), FieldType::SmallInt),
        Cell::Short(value) => return integer(value.into(), FieldType::SmallInt),
        Cell::UShort(value) => return integer(value.into(), FieldType::MediumInt),
        Cell::Int(value) => return integer(value.into(), FieldType::MediumInt),
        Cell::UInt(value) => return integer(value.into(), FieldType::Integer),
        Cell::Long(value) => return integer(value.into(), FieldType::Integer),
        Cell::ULong(value) => return integer(value.into(), FieldType::Integer),
        Cell::Float16(value) => push_real(json, value.to_f32()),
        Cell::Float(value) => {
            push_real(json, value);
            return Some(FieldType::Float);
        }
        Cell::Double(value) => push_real(json, value),
        Cell::Decimal(ref value) => {
            let before = json.len();
            Meaning::Decimal(value.scale()).push_bytes(json, value.data());
            *json += if json.len() == before { "null" } else { "" };
        }
        Cell::Str(ref text) => push_string(json, text),
        Cell::Bytes(ref bytes) => {
            push_blob(json, bytes.data());
            return Some(FieldType::Blob);
        }
        Cell::ListInternal(ref list) => {
            json.push('[');
            for (at, item) in list.elements().iter().enumerate() {
                *json += if at > 0 { "," } else { "" };
                push_value(json, item, None);
            }
            json.push(']');
        }
        Cell::Group(ref row) => {
            push_object(json, &mut row.get_column_iter().map(|(name, value)| (name.clone(), value)))
        }
        Cell::MapInternal(ref map) => {
            let name =
                |key: &Cell| if let Cell::Str(text) = key { text.clone() } else { key.to_string() };
            push_object(json, &mut map.entries().iter().map(|(key, value)| (name(key), value)));
        }
    }
    None
}

fn push_object(json: &mut String, entries: &mut dyn Iterator<Item = (String, &Cell)>) {
    let mut members = String::new();
    for (name, value) in entries {
        push_name(&mut members, &name);
        push_value(&mut members, value, None);
    }
    json.extend(["{", &members, "}"]);
}

/// As GeoPackage spells a time: with thousandths of a second at least, and `Z` if it is in UTC.
fn push_time(
    json: &mut String,
    value: i64,
    per_second: i64,
    logical: Option<&LogicalType>,
) -> Option<FieldType> {
    let nanoseconds = value.rem_euclid(per_second) * (1_000_000_000 / per_second);
    let is_local = matches!(logical, Some(LogicalType::Timestamp(it)) if !it.is_adjusted_to_u_t_c);
    let (fraction, zone) =
        (if nanoseconds == 0 { ".000" } else { "" }, if is_local { "" } else { "Z" });
    match DateTime::from_timestamp(value.div_euclid(per_second), nanoseconds as u32) {
        Some(time) => push_string(json, &format!("{:?}{fraction}{zone}", time.naive_utc())),
        None => *json += "null",
    }
    Some(FieldType::DateTime)
}
