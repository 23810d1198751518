//! A layer of lines in a GeoPackage, after OGC 12-128. SQLite reads it from memory, so that nothing
//! is locked or left on disk.

use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, MAIN_DB, OptionalExtension};

use super::layer::{Layer, push_blob};
use super::members::choose_layer;
use crate::error::quoted;
use crate::geometry::fields::{Field, FieldType};
use crate::geometry::properties::{push_name, push_real, push_string};
use crate::geometry::wkb::is_linear;
use crate::geometry::{Crs, Geometry};
use crate::write::geopackage::{DESCRIPTIONS, identifier};
use crate::{Error, Note, Result, limits};

/// A row of `gpkg_geometry_columns`.
struct Table {
    name: String,
    column: String,
    kind: String,
    srs_id: i64,
}

/// The layer that is `wanted`, or else the only one of lines, with its name. `path` comes before
/// each name in an option.
pub(super) fn read(content: Vec<u8>, path: &str, wanted: Option<&str>) -> Result<(String, Layer)> {
    let bytes = content.len();
    let database = open(content)?;
    let mut tables = tables(&database).map_err(damaged)?;
    let names: Vec<String> = tables.iter().map(|table| table.name.clone()).collect();
    let chosen = choose_layer(&names, path, wanted, &mut |at| tables[at].has_lines(&database))?;
    let table = tables.swap_remove(chosen);
    let layer = table.read(&database, bytes);
    Ok((
        table.name.clone(),
        layer.map_err(|error| error.within(&format!("layer {}", quoted(&table.name))))?,
    ))
}

fn open(mut content: Vec<u8>) -> Result<Connection> {
    let bytes = content.len();
    limits::check_database(bytes)?;
    let Some(header) = content.first_chunk_mut::<100>() else { return Err(truncated(bytes)) };
    let number = |at: usize| u64::from(u32::from_be_bytes([0, 1, 2, 3].map(|it| header[at + it])));
    let page = u64::from(header[16]) << 8 | u64::from(header[17]) << 16;
    // The count of pages holds only if it was written with the last change.
    if number(24) == number(92) && number(28) * page > bytes as u64 {
        return Err(truncated(bytes));
    }
    // QGIS leaves a file in the mode of write-ahead logging, which a database in memory lacks.
    header[18..20].fill(1);
    let open = || {
        let mut database = Connection::open_in_memory()?;
        database.deserialize_read_exact(MAIN_DB, &content[..], bytes, true)?;
        database.execute_batch(
            "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY",
        )?;
        // A layer may be a view, whose query could compute values of any size, or never end.
        database.set_limit(Limit::SQLITE_LIMIT_LENGTH, bytes as i32)?;
        let mut rounds = 0..10_000 + bytes / 16;
        database.progress_handler(1000, Some(move || rounds.next().is_none()))?;
        Ok(database)
    };
    open().map_err(damaged)
}

fn truncated(bytes: usize) -> Error {
    Error::invalid(format!("the GeoPackage is truncated: it ends at byte {bytes}"))
}

fn damaged(error: rusqlite::Error) -> Error {
    match error {
        _ if error.sqlite_error_code() == Some(ErrorCode::OperationInterrupted) => {
            Error::limit("a view takes too long to compute; save it as a table")
        }
        // The query would tell the user nothing.
        rusqlite::Error::SqlInputError { msg, .. } => damage(&msg),
        _ => damage(&error.to_string()),
    }
}

fn damage(why: &str) -> Error {
    Error::invalid(format!("the GeoPackage is damaged ({why:.200})"))
}

fn tables(database: &Connection) -> rusqlite::Result<Vec<Table>> {
    // A file of tiles or of plain tables has no such list.
    if !database.table_exists(None, "gpkg_geometry_columns")? {
        return Ok(Vec::new());
    }
    let query = "SELECT table_name, column_name, upper(geometry_type_name), srs_id \
                 FROM gpkg_geometry_columns";
    let table = |row: &rusqlite::Row<'_>| {
        Ok(Table { name: row.get(0)?, column: row.get(1)?, kind: row.get(2)?, srs_id: row.get(3)? })
    };
    database.prepare(query)?.query_map([], table)?.take(limits::MEMBERS).collect()
}

/// What follows the header of a geometry.
fn wkb(value: ValueRef<'_>) -> Result<Option<&[u8]>> {
    let rest = match value {
        ValueRef::Null => return Ok(None),
        ValueRef::Blob([b'G', b'P', 0, flags, rest @ ..]) => {
            let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
            envelope.and_then(|bytes| rest.get(4 + bytes..))
        }
        _ => None,
    };
    rest.map(Some).ok_or_else(|| Error::invalid("the geometry is damaged: it lacks its header"))
}

impl Table {
    fn has_lines(&self, database: &Connection) -> Result<bool> {
        if !self.kind.starts_with("GEOM") {
            return Ok(self.kind.ends_with("STRING") || self.kind.ends_with("CURVE"));
        }
        let [table, column] = [&self.name, &self.column].map(|name| identifier(name));
        let query = format!("SELECT {table}.{column} FROM {table}");
        let mut query = database.prepare(&query).map_err(damaged)?;
        let mut rows = query.raw_query();
        while let Some(row) = rows.next().map_err(damaged)? {
            if wkb(row.get_ref_unwrap(0)).ok().flatten().is_some_and(is_linear) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The name of each column but the geometry, its type, and whether it is the features' id.
    fn columns(&self, database: &Connection) -> rusqlite::Result<Vec<(String, String, bool)>> {
        let query = "WITH columns AS (SELECT * FROM pragma_table_xinfo(?1)) \
                     SELECT name, type, pk = 1 AND upper(type) = 'INTEGER' \
                         AND (SELECT max(pk) FROM columns) = 1 \
                     FROM columns WHERE hidden != 1 AND name != ?2 COLLATE NOCASE";
        let column = |row: &rusqlite::Row<'_>| Ok((row.get(0)?, row.get(1)?, row.get(2)?));
        database.prepare(query)?.query_map([&self.name, &self.column], column)?.collect()
    }

    fn crs(&self, database: &Connection) -> rusqlite::Result<Crs> {
        let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?1 AND srs_id > 0";
        let crs = |row: &rusqlite::Row<'_>| {
            let authority = row.get::<_, String>("organization")?.to_ascii_uppercase();
            let code: i64 = row.get("organization_coordsys_id")?;
            // An extension has a second column, for systems that only WKT 2 can define.
            let defined = |column| Crs::of_wkt(&row.get::<_, String>(column).ok()?);
            let crs = defined("definition").or_else(|| defined("definition_12_063"));
            let crs = crs.unwrap_or_default();
            Ok(match &*authority {
                // GDAL's mark for a layer without a system.
                "GDAL" if code == 99_999 => Crs::default(),
                "NONE" | "" => crs,
                _ => Crs { name: Some(format!("{authority}:{code}")), ..crs },
            })
        };
        Ok(database.query_row(query, [self.srs_id], crs).optional()?.unwrap_or_default())
    }

    fn directed(&self, database: &Connection) -> Option<bool> {
        let query = "SELECT description FROM gpkg_contents WHERE table_name = ?1";
        let text: String = database.query_row(query, [&self.name], |row| row.get(0)).ok()?;
        DESCRIPTIONS.iter().position(|it| *it == text).map(|at| at == 1)
    }

    fn read(&self, database: &Connection, bytes: usize) -> Result<Layer> {
        let mut columns = self.columns(database).map_err(damaged)?;
        let id_name = columns.iter().position(|it| it.2).map(|at| columns.remove(at).0);
        let kinds: Vec<_> = columns.iter().map(|column| FieldType::of_sql(&column.1)).collect();
        let names: Vec<String> = columns.into_iter().map(|column| column.0).collect();

        // Without its table, SQLite would take the name of a missing column for a string.
        let table = identifier(&self.name);
        let selected = names.iter().chain([&self.column]).chain(&id_name);
        let selected: Vec<_> = selected.map(|it| format!("{table}.{}", identifier(it))).collect();
        let query = format!("SELECT {} FROM {table}", selected.join(", "));
        let mut query = database.prepare(&query).map_err(damaged)?;

        let field = |(name, kind): (&String, &Option<_>)| {
            Some(Field { name: name.clone(), kind: (*kind)? })
        };
        let fields = names.iter().zip(&kinds).filter_map(field).collect();
        let crs = self.crs(database).map_err(damaged)?;
        let mut layer = Layer::new(bytes, Geometry { crs, id_name, fields, ..Geometry::default() });
        layer.directed = self.directed(database);
        let (mut rows, mut members) = (query.raw_query(), String::new());
        loop {
            let at = layer.records.len();
            let located = |error: Error| error.in_feature(at);
            let Some(row) = rows.next().map_err(damaged).map_err(located)? else {
                return Ok(layer);
            };
            members.clear();
            for (column, (name, &kind)) in names.iter().zip(&kinds).enumerate() {
                push_name(&mut members, name);
                let value = row.get_ref_unwrap(column);
                push_value(&mut members, value, kind);
                if matches!(value, ValueRef::Text(_))
                    && value.as_str().is_err()
                    && layer.notes.is_empty()
                {
                    let (name, at) = (quoted(name), at + 1);
                    let text = format!(
                        "bytes that are no UTF-8 were replaced, first in {name} of feature {at}"
                    );
                    layer.notes.push(Note::new(text));
                }
            }
            let wkb = wkb(row.get_ref_unwrap(names.len())).map_err(located)?;
            layer.push(row.get(names.len() + 1).ok(), wkb.map(Vec::from), &members)?;
        }
    }
}

/// SQLite lets a column hold values of any type, so the value decides.
fn push_value(json: &mut String, value: ValueRef<'_>, kind: Option<FieldType>) {
    match (value, kind) {
        (ValueRef::Null, _) => *json += "null",
        (ValueRef::Integer(0), Some(FieldType::Boolean)) => *json += "false",
        (ValueRef::Integer(1), Some(FieldType::Boolean)) => *json += "true",
        (ValueRef::Integer(value), _) => *json += itoa::Buffer::new().format(value),
        (ValueRef::Real(value), _) => push_real(json, value),
        (ValueRef::Text(text), _) => push_string(json, &String::from_utf8_lossy(text)),
        (ValueRef::Blob(bytes), _) => push_blob(json, bytes),
    }
}
