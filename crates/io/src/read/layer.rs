//! The features of a GeoPackage, a Shapefile or a GeoParquet file.

use semigraph_sparse::internal::threads;

use super::features::{Collection, Feature};
use crate::container::layer::{Layer, Record};
use crate::geometry::kept_shape;
use crate::geometry::members::Members;
use crate::geometry::wkb::read_wkb;
use crate::{Format, Network, ReadOptions, Result};

pub(super) fn read(layer: Layer, format: Format, options: &ReadOptions) -> Result<Network> {
    let Layer { records, geometry, directed, notes, .. } = layer;
    let parsed =
        threads::map(records.chunks(64), |some| some.iter().map(feature).collect::<Vec<_>>());
    let located = |(at, feature): (usize, Result<_>)| feature.map_err(|error| error.in_feature(at));
    let features = parsed.into_iter().flatten().enumerate().map(located).collect::<Result<_>>()?;
    let collection = Collection { format, features, geometry, directed, locate: &|error, _| error };
    let mut network = collection.network(options)?;
    network.notes.splice(..0, notes);
    Ok(network)
}

fn feature(record: &Record) -> Result<Feature<'_>> {
    let mut shape = record.wkb.as_deref().map_or_else(|| kept_shape(None), read_wkb)?;
    if let Some(id) = record.id {
        shape.members.insert_str(0, &format!("\"id\":{id},"));
    }
    let object = &record.properties;
    Ok(Feature {
        properties: Members::parse(object)?,
        kept: object[1..object.len() - 1].into(),
        shape,
    })
}
