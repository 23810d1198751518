//! Features as a GeoPackage of one layer, after OGC 12-128. SQLite builds it in memory, so that it
//! reaches its file as any other result does.

use std::io::Write;

use foldhash::HashSet;
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use semigraph_sparse::internal::threads;
use serde_json::Value;

use crate::error::quoted;
use crate::geometry::fields::FieldType;
use crate::geometry::members::Members;
use crate::geometry::wkb::{Encoded, Header, LINE_STRING, MULTI_LINE_STRING, enclose};
use crate::geometry::{AttributeTable, Crs, Feature, Geometry, parse_geojson};
use crate::{Error, Note, Remedy, Result, limits};

/// What the layer of an undirected and of a directed graph says of itself, so that it reads back the same.
pub(crate) const DESCRIPTIONS: [&str; 2] = ["An undirected graph", "A directed graph"];

/// By the codes of WKB.
const KINDS: [&str; 8] = [
    "GEOMETRY",
    "POINT",
    "LINESTRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// The ids of systems: two that the standard lists, and where GDAL starts those without a code of EPSG.
const WGS_84: i32 = 4326;
const UNDEFINED_PLANE: i32 = -1;
const CUSTOM: i32 = 100_000;

/// Text as a name in SQL.
pub(crate) fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The features are held until the end, since the type of a column depends on all its values.
pub(super) struct Package {
    layer: String,
    directed: bool,
    features: Vec<Feature>,
    bytes: usize,
}

struct Column {
    name: String,
    kind: FieldType,
    /// Its place in the attribute table, unless there is no feature.
    source: Option<usize>,
}

/// The layer as a table.
struct Table {
    /// The name of the primary key, and where the features' own ids are if they can serve as that.
    key: (String, Option<usize>),
    geometry_name: String,
    columns: Vec<Column>,
    rows: Vec<Vec<Value>>,
}

impl Package {
    pub(super) fn new(layer: &str, directed: bool) -> Self {
        let lower = layer.to_ascii_lowercase();
        let is_reserved = ["gpkg", "sqlite_", "rtree_"].iter().any(|it| lower.starts_with(it));
        let prefix = if is_reserved || layer.is_empty() { "layer_" } else { "" };
        let layer = format!("{prefix}{}", layer.replace('\0', " "));
        Self { layer, directed, features: Vec::new(), bytes: 0 }
    }

    pub(super) fn push(
        &mut self,
        properties: String,
        members: &str,
        measures: &[f64],
    ) -> Result<()> {
        self.bytes += size_of::<Feature>() + properties.len() + members.len();
        self.features.push(Feature {
            properties,
            members: members.into(),
            measures: measures.into(),
        });
        limits::check_unpacked(self.bytes as u64)
    }

    /// `results` are the properties that the caller added.
    pub(super) fn finish(
        self,
        out: &mut dyn Write,
        geometry: &Geometry,
        results: &[String],
    ) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        let table = self.table(geometry, results, &mut notes)?;
        let shapes = threads::try_map(self.features.chunks(256), |some| {
            some.iter().map(encode).collect::<Result<Vec<_>>>()
        })?;
        let shapes = shapes.into_iter().flatten().collect();
        let failed = |error| {
            Error::unsupported(format!(
                "SQLite cannot make the GeoPackage: {:.200}",
                match error {
                    rusqlite::Error::SqlInputError { msg, .. } => msg,
                    other => other.to_string(),
                }
            ))
        };
        let mut database = self.build(&table, shapes, &geometry.crs, &mut notes).map_err(failed)?;
        out.write_all(&database.serialize(MAIN_DB).map_err(failed)?)?;
        Ok(notes)
    }

    fn table(
        &self,
        geometry: &Geometry,
        results: &[String],
        notes: &mut Vec<Note>,
    ) -> Result<Table> {
        let id_name = geometry.id_name.as_deref();
        let attributes = AttributeTable::of(&self.features, id_name.unwrap_or("id"))?;
        let rows =
            (0..self.features.len()).map(|at| attributes.row(at)).collect::<Result<Vec<_>>>()?;
        let names = attributes.names();
        // A key must be unique, and it gives the features their order.
        let has_key = id_name.is_some()
            && attributes.has_ids()
            && rows.iter().all(|row| row[0].is_i64())
            && rows.is_sorted_by(|row, next| row[0].as_i64() < next[0].as_i64());

        // SQL ignores the case of names. The results keep theirs, and the two columns that every
        // layer has give way to the attributes.
        let mut taken = HashSet::default();
        let mut claim = |name: &str, suffix: &str| {
            let mut free = if name.is_empty() { "field".into() } else { name.replace('\0', " ") };
            while !taken.insert(free.to_ascii_lowercase()) {
                free += suffix;
            }
            free
        };
        let mut column = |name: &String, source: Option<usize>, suffix, usual| {
            let values = source.iter().flat_map(|&at| rows.iter().map(move |row| &row[at]));
            let values: Vec<&Value> = values.filter(|value| !value.is_null()).collect();
            let kinds = [FieldType::Boolean, FieldType::Integer, FieldType::Real];
            let mut kinds =
                Option::into_iter(usual).chain(kinds.into_iter().filter(|_| !values.is_empty()));
            let kind = kinds.find(|&kind| values.iter().all(|value| fits(value, kind)));
            let free = claim(name, suffix);
            if free != *name && notes.len() < 16 {
                notes.push(Note::new(format!(
                    "the property {} is now {}",
                    quoted(name),
                    quoted(&free)
                )));
            }
            Column { name: free, kind: kind.unwrap_or(FieldType::Text), source }
        };
        let mut added = Vec::new();
        for name in results {
            let source = names.iter().position(|it| it == name);
            let is_empty = source.is_none_or(|at| rows.iter().all(|row| row[at].is_null()));
            added.push(column(name, source, "_2", is_empty.then_some(FieldType::Real)));
        }
        let mut columns = Vec::new();
        for (at, name) in
            names.iter().enumerate().skip(has_key.into()).filter(|it| !results.contains(it.1))
        {
            let declared = |name: &str| geometry.fields.iter().find(|field| field.name == name);
            let field = declared(name).or_else(|| declared(name.strip_suffix("_old")?));
            let suffix =
                if results.iter().any(|it| it.eq_ignore_ascii_case(name)) { "_old" } else { "_2" };
            // GDAL would take a column `fid` for the key when it copies the layer.
            let is_old_key = at == 0 && id_name.is_some() && attributes.has_ids();
            let name = if is_old_key { &format!("{name}_old") } else { name };
            columns.push(column(name, Some(at), suffix, field.map(|field| field.kind)));
        }
        columns.extend(added);
        let key = (claim(id_name.filter(|_| has_key).unwrap_or("fid"), "_1"), has_key.then_some(0));
        Ok(Table { key, geometry_name: claim("geom", "_1"), columns, rows })
    }

    fn build(
        &self,
        table: &Table,
        shapes: Vec<Option<Encoded>>,
        crs: &Crs,
        notes: &mut Vec<Note>,
    ) -> rusqlite::Result<Connection> {
        let database = Connection::open_in_memory()?;
        database.execute_batch(include_str!("geopackage.sql"))?;
        database.execute_batch("BEGIN")?;
        let srs_id = register(&database, crs, notes)?;
        let headers = || shapes.iter().flatten().map(|shape| shape.header);
        let kind = headers().map(|header| header.kind).reduce(common_kind).unwrap_or(0);
        // None of the geometries has them, all do, or some do.
        let presence = |has: fn(Header) -> bool| {
            i32::from(headers().any(has)) * (2 - i32::from(headers().all(has)))
        };
        let envelope = shapes
            .iter()
            .flatten()
            .filter_map(|shape| shape.envelope)
            .reduce(|all, one| enclose(Some(all), one));
        let [west, east, south, north] = [0, 1, 2, 3].map(|side| envelope.map(|it| it[side]));
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, min_x, max_x, \
             min_y, max_y, srs_id) VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6, ?7)",
            params![self.layer, DESCRIPTIONS[usize::from(self.directed)], west, east, south, north, srs_id],
        )?;
        database.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)",
            params![
                self.layer,
                table.geometry_name,
                KINDS[kind as usize],
                srs_id,
                presence(|it| it.has_z),
                presence(|it| it.has_m)
            ],
        )?;

        let [layer, key, geometry] =
            [&self.layer, &table.key.0, &table.geometry_name].map(|name| identifier(name));
        let declare =
            |column: &Column| format!(", {} {}", identifier(&column.name), column.kind.sql());
        database.execute_batch(&format!(
            "CREATE TABLE {layer} ({key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {geometry} {}{})",
            KINDS[kind as usize],
            table.columns.iter().map(declare).collect::<String>(),
        ))?;
        let mut insert = database.prepare(&format!(
            "INSERT INTO {layer} VALUES (?, ?{})",
            ", ?".repeat(table.columns.len())
        ))?;
        for (row, shape) in table.rows.iter().zip(shapes) {
            let cell =
                |source: Option<usize>, kind| source.map_or(Sql::Null, |at| to_sql(&row[at], kind));
            let first = [
                cell(table.key.1, FieldType::Integer),
                shape.map(|it| blob(it, kind, srs_id)).into(),
            ];
            let rest = table.columns.iter().map(|column| cell(column.source, column.kind));
            insert.execute(params_from_iter(first.into_iter().chain(rest)))?;
        }
        drop(insert);
        database.execute_batch("COMMIT").map(|()| database)
    }
}

/// Lists the system, and gives its id.
fn register(database: &Connection, crs: &Crs, notes: &mut Vec<Note>) -> rusqlite::Result<i32> {
    let (codes, name) = (crs.epsg_codes(), crs.name.as_deref().unwrap_or_default());
    let wkt = crs.wkt.clone().or_else(|| Crs::of_wkt(name)?.wkt);
    let other =
        name.split_once(':').and_then(|(authority, code)| Some((authority, code.parse().ok()?)));
    let (id, (authority, code)) = match codes.first().and_then(|&code| i32::try_from(code).ok()) {
        Some(code @ 1..) => (code, ("EPSG", code)),
        _ if wkt.is_some() => (CUSTOM, other.unwrap_or(("NONE", CUSTOM))),
        _ if crs.is_wgs84() => return Ok(WGS_84),
        _ => {
            let text = match &crs.name {
                Some(_) => {
                    "the system has neither a code of EPSG nor a definition in WKT, and is not written"
                }
                None => "the coordinates have no known system, so a GIS cannot place them",
            };
            notes.push(Note::new(text).with_remedy(Remedy::Crs));
            return Ok(UNDEFINED_PLANE);
        }
    };
    if let [_, heights, ..] = codes[..] {
        notes.push(Note::new(format!(
            "a layer has one code, so that of the heights, EPSG:{heights}, is not written"
        )));
    }
    // GDAL looks up a code of EPSG itself.
    database.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?2 || ':' || ?3, ?1, ?2, ?3, ?4, NULL)",
        params![id, authority, code, wkt.as_deref().unwrap_or("undefined")],
    )?;
    Ok(id)
}

fn encode(feature: &Feature) -> Result<Option<Encoded>> {
    let object = format!("{{{}}}", feature.members);
    let json =
        Members::parse(&object)?.get("geometry").map(|it| it.get()).filter(|&it| it != "null");
    json.map(|json| Ok(Encoded::new(&parse_geojson(json)?, &feature.measures))).transpose()
}

/// QGIS would show lines and multiple lines as two layers, so all become the latter.
fn common_kind(first: u32, second: u32) -> u32 {
    match (first.min(second), first.max(second)) {
        (LINE_STRING, MULTI_LINE_STRING) => MULTI_LINE_STRING,
        _ if first == second => first,
        _ => 0,
    }
}

/// A geometry in a layer of this kind, after a header with its system and its envelope.
fn blob(shape: Encoded, kind: u32, srs_id: i32) -> Vec<u8> {
    let (little_endian, has_envelope, is_empty) = (1, 1 << 1, 1 << 4);
    let flags = little_endian | if shape.envelope.is_some() { has_envelope } else { is_empty };
    let mut blob = vec![b'G', b'P', 0, flags];
    blob.extend(srs_id.to_le_bytes());
    blob.extend(shape.envelope.iter().flatten().flat_map(|side| side.to_le_bytes()));
    if (kind, shape.header.kind) == (MULTI_LINE_STRING, LINE_STRING) {
        Header { kind, ..shape.header }.push_list(&mut blob, shape.envelope.is_some().into());
        if shape.envelope.is_none() {
            return blob;
        }
    }
    blob.extend(shape.wkb);
    blob
}

/// Whether a column of this type holds a value without loss.
fn fits(value: &Value, kind: FieldType) -> bool {
    let has_bits = |bits: u32| value.as_i64().is_some_and(|it| matches!(it >> (bits - 1), 0 | -1));
    match kind {
        FieldType::Boolean => value.is_boolean(),
        FieldType::TinyInt => has_bits(8),
        FieldType::SmallInt => has_bits(16),
        FieldType::MediumInt => has_bits(32),
        FieldType::Integer => has_bits(64),
        FieldType::Float | FieldType::Real => value.is_f64() || has_bits(54),
        FieldType::Date | FieldType::DateTime => value.is_string(),
        FieldType::Blob => value.as_str().and_then(from_hexadecimal).is_some(),
        FieldType::Text => true,
    }
}

fn from_hexadecimal(text: &str) -> Option<Vec<u8>> {
    let byte = |at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
    (0..text.len()).step_by(2).map(byte).collect()
}

/// The value must fit the type. Lists and objects become JSON.
fn to_sql(value: &Value, kind: FieldType) -> Sql {
    match (value, kind) {
        (Value::Null, _) => Sql::Null,
        (Value::String(text), FieldType::Blob) => from_hexadecimal(text).into(),
        (Value::String(text), _) => text.clone().into(),
        (_, FieldType::Text) => value.to_string().into(),
        (Value::Bool(value), _) => (*value).into(),
        _ => value.as_i64().map_or_else(|| value.as_f64().into(), Sql::Integer),
    }
}
