//! Features as a GeoPackage of one layer, after OGC 12-128. SQLite builds it in memory, so that it
//! reaches its file as any other result does.

use std::io::Write;

use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use semigraph_sparse::internal::threads;

use super::columns::{Column, Table};
use crate::geometry::members::Members;
use crate::geometry::wkb::{Encoded, Header, LINE_STRING, MULTI_LINE_STRING, enclose};
use crate::geometry::{Crs, Feature, Geometry, parse_geojson};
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
        let table = Table::new(&self.features, geometry, results, &mut notes)?;
        let shapes = threads::try_map(self.features.chunks(256), |some| {
            some.iter().map(encode).collect::<Result<Vec<_>>>()
        })?;
        let shapes: Vec<_> = shapes.into_iter().flatten().collect();
        let kinds = shapes.iter().flatten().map(|shape| shape.header.kind);
        let kind = kinds.reduce(common_kind).unwrap_or(0);

        let mut database = Connection::open_in_memory().map_err(failed)?;
        database.execute_batch(concat!(include_str!("geopackage.sql"), "BEGIN")).map_err(failed)?;
        let srs_id = register(&database, &geometry.crs, &mut notes).map_err(failed)?;
        self.declare(&database, &table, &shapes, kind, srs_id).map_err(failed)?;
        let (layer, marks) = (identifier(&self.layer), ", ?".repeat(table.columns.len()));
        let insert = format!("INSERT INTO {layer} VALUES (?, ?{marks})");
        let mut insert = database.prepare(&insert).map_err(failed)?;
        for (at, shape) in shapes.into_iter().enumerate() {
            let row = table.row(at, shape.map(|it| blob(it, kind, srs_id)).into())?;
            insert.execute(params_from_iter(row)).map_err(failed)?;
        }
        drop(insert);
        database.execute_batch("COMMIT").map_err(failed)?;
        out.write_all(&database.serialize(MAIN_DB).map_err(failed)?)?;
        Ok(notes)
    }

    /// Lists the layer, and makes its empty table.
    fn declare(
        &self,
        database: &Connection,
        table: &Table<'_>,
        shapes: &[Option<Encoded>],
        kind: u32,
        srs_id: i32,
    ) -> rusqlite::Result<()> {
        let headers = || shapes.iter().flatten().map(|shape| shape.header);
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
            [&self.layer, &table.key.name, &table.geometry_name].map(|name| identifier(name));
        let declare =
            |column: &Column| format!(", {} {}", identifier(&column.name), column.kind.sql());
        database.execute_batch(&format!(
            "CREATE TABLE {layer} ({key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {geometry} {}{})",
            KINDS[kind as usize],
            table.columns.iter().map(declare).collect::<String>(),
        ))
    }
}

fn failed(error: rusqlite::Error) -> Error {
    let why = match error {
        // The statement would tell the user nothing.
        rusqlite::Error::SqlInputError { msg, .. } => msg,
        other => other.to_string(),
    };
    Error::unsupported(format!("SQLite cannot make the GeoPackage: {why:.200}"))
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
