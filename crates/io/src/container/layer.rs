//! The features of a GeoPackage, a Shapefile or a GeoParquet file, in one form for all three.

#![cfg_attr(not(all(feature = "geopackage", feature = "parquet")), allow(dead_code))]

use std::fmt::Write;

use crate::geometry::Geometry;
use crate::{Error, Note, Result, limits};

#[derive(Default)]
pub(crate) struct Layer {
    pub(crate) records: Vec<Record>,
    /// What the file says beside its features, such as their system and their fields.
    pub(crate) geometry: Geometry,
    pub(crate) directed: Option<bool>,
    pub(crate) notes: Vec<Note>,
    /// The bytes of the file, and of the records so far.
    packed: u64,
    unpacked: u64,
}

pub(crate) struct Record {
    pub(crate) id: Option<i64>,
    pub(crate) wkb: Option<Vec<u8>>,
    /// A JSON object.
    pub(crate) properties: String,
}

impl Layer {
    /// An empty layer, which may grow as far as a file of so many bytes can account for.
    pub(super) fn new(bytes: usize, geometry: Geometry) -> Self {
        Self { packed: bytes as u64, geometry, ..Self::default() }
    }

    /// `members` are the properties without their braces.
    pub(super) fn push(
        &mut self,
        id: Option<i64>,
        wkb: Option<Vec<u8>>,
        members: &str,
    ) -> Result<()> {
        let bytes = size_of::<Record>() + wkb.as_ref().map_or(0, Vec::len) + members.len();
        self.unpacked += bytes as u64;
        limits::check_unpacked(self.unpacked)
            .and(limits::check_ratio(self.unpacked, self.packed))?;
        self.records.push(Record { id, wkb, properties: ["{", members, "}"].concat() });
        Ok(())
    }

    /// Adds a later part of the same data set.
    pub(super) fn append(&mut self, later: Self) -> Result<()> {
        if later.geometry.crs.name != self.geometry.crs.name {
            return Err(Error::invalid("this part has another coordinate system than the first"));
        }
        self.unpacked += later.unpacked;
        self.records.extend(later.records);
        limits::check_unpacked(self.unpacked)
    }
}

/// Appends bytes as a JSON string of hexadecimal digits.
pub(super) fn push_blob(json: &mut String, bytes: &[u8]) {
    json.push('"');
    bytes.iter().for_each(|byte| _ = write!(json, "{byte:02X}"));
    json.push('"');
}
