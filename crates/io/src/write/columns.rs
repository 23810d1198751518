//! The columns of a layer in a GeoPackage: their names, their types, and their values in SQL.

use foldhash::HashSet;
use rusqlite::types::Value as Sql;
use serde_json::Value;

use crate::error::quoted;
use crate::geometry::fields::FieldType;
use crate::geometry::{AttributeTable, Feature, Geometry};
use crate::{Error, Note, Result};

/// SQLite has 2,000 columns, of which the key and the geometry take two.
const COLUMNS: usize = 1998;

pub(super) struct Column {
    pub(super) name: String,
    pub(super) kind: FieldType,
    /// Its place among the attributes, if the features have it.
    source: Option<usize>,
}

/// The layer as a table. Its rows are made one at a time, since with the tags of OpenStreetMap most
/// cells are empty, and all together would take many times the memory of the features.
pub(super) struct Table<'a> {
    pub(super) key: Column,
    pub(super) geometry_name: String,
    pub(super) columns: Vec<Column>,
    attributes: AttributeTable<'a>,
}

impl<'a> Table<'a> {
    /// `results` are the properties that the caller added.
    pub(super) fn new(
        features: &'a [Feature],
        geometry: &Geometry,
        results: &[String],
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let id_name = geometry.id_name.as_deref();
        let attributes = AttributeTable::of(features, id_name.unwrap_or("id"))?;
        let (names, has_ids) = (attributes.names(), id_name.is_some() && attributes.has_ids());
        let count = names.len() - usize::from(has_ids);
        if count > COLUMNS {
            let reason =
                format!("too many columns for a GeoPackage: {count}, past the limit of {COLUMNS}");
            return Err(Error::limit(reason));
        }
        let declared = |name: &str| geometry.fields.iter().find(|field| field.name == name);
        let declared = |name: &String| {
            let field = declared(name).or_else(|| declared(name.strip_suffix("_old")?));
            field.filter(|_| !results.contains(name)).map(|field| field.kind)
        };
        let declared: Vec<Option<FieldType>> = names.iter().map(declared).collect();
        let (fitting, do_ids_ascend) = survey(&attributes, features.len(), &declared)?;
        // A key must be unique, and it gives the features their order.
        let has_key = has_ids && do_ids_ascend;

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
        let mut column = |name: &str, source: Option<usize>, suffix, if_empty| {
            let free = claim(name, suffix);
            if free != name && notes.len() < 16 {
                let (old, new) = (quoted(name), quoted(&free));
                notes.push(Note::new(format!("the property {old} is now {new}")));
            }
            let kind = source.and_then(|at| fitting[at].or(declared[at])).unwrap_or(if_empty);
            Column { name: free, kind, source }
        };
        let mut added = Vec::new();
        for name in results {
            added.push(column(name, names.iter().position(|it| it == name), "_2", FieldType::Real));
        }
        let mut columns = Vec::new();
        let kept = names.iter().enumerate().skip(has_key.into());
        for (at, name) in kept.filter(|it| !results.contains(it.1)) {
            let suffix =
                if results.iter().any(|it| it.eq_ignore_ascii_case(name)) { "_old" } else { "_2" };
            // GDAL would take a column `fid` for the key when it copies the layer.
            let name = if at == 0 && has_ids { &format!("{name}_old") } else { name };
            columns.push(column(name, Some(at), suffix, FieldType::Text));
        }
        columns.extend(added);
        let name = claim(id_name.filter(|_| has_key).unwrap_or("fid"), "_1");
        let key = Column { name, kind: FieldType::Integer, source: has_key.then_some(0) };
        Ok(Self { key, geometry_name: claim("geom", "_1"), columns, attributes })
    }

    /// The key of a feature, its geometry, and a value for each column.
    pub(super) fn row(&self, feature: usize, shape: Sql) -> Result<Vec<Sql>> {
        let row = self.attributes.row(feature)?;
        let cell = |it: &Column| it.source.map_or(Sql::Null, |at| to_sql(&row[at], it.kind));
        Ok([cell(&self.key), shape].into_iter().chain(self.columns.iter().map(cell)).collect())
    }
}

/// For each column with values, the first type that holds them all; and whether the first column has
/// integers that ascend.
fn survey(
    attributes: &AttributeTable<'_>,
    rows: usize,
    declared: &[Option<FieldType>],
) -> Result<(Vec<Option<FieldType>>, bool)> {
    let usual = [FieldType::Boolean, FieldType::Integer, FieldType::Real, FieldType::Text];
    let mut fitting: Vec<Option<Vec<FieldType>>> = vec![None; declared.len()];
    let (mut latest, mut do_ids_ascend) = (None, true);
    for at in 0..rows {
        let row = attributes.row(at)?;
        let id = row.first().and_then(Value::as_i64);
        do_ids_ascend &= std::mem::replace(&mut latest, id) < id;
        for (column, value) in row.iter().enumerate().filter(|it| !it.1.is_null()) {
            let all = || declared[column].into_iter().chain(usual).collect();
            fitting[column].get_or_insert_with(all).retain(|&kind| fits(value, kind));
        }
    }
    Ok((fitting.into_iter().map(|kinds| Some(kinds?[0])).collect(), do_ids_ascend))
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
