//! The properties of features as a table, with a column for every name that any of them has.

use foldhash::HashMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::members::Members;
use super::{Feature, Geometry};
use crate::Result;

/// A row for each feature. The first column holds the features' own ids, if any has one.
#[derive(Debug)]
pub struct AttributeTable<'a> {
    features: &'a [Feature],
    names: Vec<String>,
    /// The column of each property.
    columns: HashMap<String, usize>,
    has_ids: bool,
}

impl<'a> AttributeTable<'a> {
    /// The table of all the rows or features of a file.
    pub fn new(geometry: &'a Geometry) -> Result<Self> {
        Self::of(&geometry.features, geometry.id_name.as_deref().unwrap_or("id"))
    }

    pub(crate) fn of(features: &'a [Feature], id_name: &str) -> Result<Self> {
        let has_ids = features.iter().any(|feature| id(feature).is_some());
        let (mut names, mut columns) = (Vec::new(), HashMap::default());
        for feature in features {
            for (name, _) in Members::parse(&braced(&feature.properties))?.iter() {
                if !columns.contains_key(name) {
                    columns.insert(name.to_owned(), usize::from(has_ids) + names.len());
                    names.push(name.to_owned());
                }
            }
        }
        if has_ids {
            let mut name = id_name.to_owned();
            while columns.contains_key(&name) {
                name.insert_str(0, "feature_");
            }
            names.insert(0, name);
        }
        Ok(Self { features, names, columns, has_ids })
    }

    /// The names of the columns in the order of their first use. No two are equal.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn has_ids(&self) -> bool {
        self.has_ids
    }

    /// A value for each column, which is null where the feature has none.
    pub fn row(&self, feature: usize) -> Result<Vec<Value>> {
        let (feature, mut row) = (&self.features[feature], vec![Value::Null; self.names.len()]);
        if self.has_ids {
            row[0] = id(feature).unwrap_or_default();
        }
        for (name, json) in Members::parse(&braced(&feature.properties))?.iter() {
            row[self.columns[name]] = value(json);
        }
        Ok(row)
    }
}

fn braced(members: &str) -> String {
    format!("{{{members}}}")
}

fn id(feature: &Feature) -> Option<Value> {
    // This spares most features the parsing of their geometry.
    let object = feature.members.contains("\"id\":").then(|| braced(&feature.members))?;
    Members::parse(&object).ok()?.get("id").map(value).filter(|id| !id.is_null())
}

/// A number that no 64 bits hold becomes text, so that a long id keeps its digits.
fn value(json: &RawValue) -> Value {
    let is_whole = || !json.get().contains(['.', 'e', 'E']) && json.get() != "-0";
    match serde_json::from_str::<Value>(json.get()) {
        Ok(value) if !(value.is_f64() && is_whole()) => value,
        _ => json.get().into(),
    }
}
