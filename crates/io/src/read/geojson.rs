//! GeoJSON, after RFC 7946, with the `crs` of 2008 that GDAL still writes, and sequences of features.

use std::io::Read;

use semigraph_sparse::internal::threads;
use serde_json::value::RawValue;

use super::features::{Collection, Feature};
use super::non_finite;
use crate::geometry::members::Members;
use crate::geometry::{Geometry, Shape, read_geojson};
use crate::text::{Text, count_lines};
use crate::{Error, Format, Network, ReadOptions, Result, limits};

/// Its parts borrow from the text, which tells on which line each stands.
struct File<'a> {
    text: &'a str,
    /// Those of the first collection.
    members: Members<'a>,
    features: Vec<&'a RawValue>,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let mut content = String::new();
    text.take(limits::ARCHIVE_BYTES + 1).read_to_string(&mut content)?;
    limits::check_unpacked(content.len() as u64)?;
    // RFC 8142 puts a record separator before each feature.
    if content.starts_with('\u{1e}') {
        content = content.replace('\u{1e}', " ");
    }
    let content = non_finite::mended(content);
    let file = File::parse(&content)?;
    let locate = |error, at: usize| file.locate(error, file.features[at].get());
    let parsed = threads::map(file.features.chunks(64), |some| {
        some.iter().map(|it| feature(it.get())).collect::<Vec<_>>()
    });
    let located = |(at, feature): (usize, Result<_>)| {
        feature.map_err(|error| locate(error.in_feature(at), at))
    };
    let collection = Collection {
        format: Format::GeoJson,
        features: parsed.into_iter().flatten().enumerate().map(located).collect::<Result<_>>()?,
        geometry: file.geometry(),
        directed: file.members.get("directed").and_then(|it| it.get().parse().ok()),
        locate: &locate,
    };
    collection.network(options)
}

fn feature(text: &str) -> Result<Feature<'_>> {
    let mut members = Members::parse(text)?;
    let (properties, shape) = match members.text("type").as_deref() {
        Some("Feature") => {
            let present = |name| members.get(name).map(RawValue::get).filter(|&it| it != "null");
            let (properties, geometry) = (present("properties"), present("geometry"));
            let shape = geometry.map(read_geojson).transpose()?.unwrap_or_default();
            members.retain(|name| !matches!(name, "type" | "properties" | "crs"));
            let mut kept = members.to_json();
            if members.get("geometry").is_none() {
                kept += if kept.is_empty() { "\"geometry\":null" } else { ",\"geometry\":null" };
            }
            // PHP writes an empty object as a list.
            (properties.filter(|&it| it != "[]"), Shape { members: kept, ..shape })
        }
        Some(_) => (None, Shape { members: format!("\"geometry\":{text}"), ..read_geojson(text)? }),
        None => return Err(Error::invalid("a GeoJSON object needs a \"type\"")),
    };
    let properties = properties.map(Members::parse).transpose()?.unwrap_or_default();
    Ok(Feature { kept: properties.to_json(), properties, shape })
}

impl<'a> File<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let mut file = Self { text, members: Members::default(), features: Vec::new() };
        let mut features: Vec<&RawValue> = Vec::new();
        for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
            let value = value.map_err(|error| {
                Error::invalid(format!("this is no JSON: {error}")).at_line(error.line() as u64)
            })?;
            let located = |error| file.locate(error, value.get());
            if let Ok(listed) = serde_json::from_str::<Vec<&RawValue>>(value.get()) {
                features.extend(listed);
                continue;
            }
            let members = Members::parse(value.get()).map_err(located)?;
            match (members.text("type").as_deref(), members.get("features")) {
                (Some("Topology"), _) => return Err(crate::foreign::of_name("TopoJSON")),
                (Some("FeatureCollection") | None, Some(listed)) => {
                    let listed = serde_json::from_str::<Vec<&RawValue>>(listed.get());
                    let fault = |_| located(Error::invalid("\"features\" must be a list"));
                    let is_first = features.is_empty();
                    features.extend(listed.map_err(fault)?);
                    if is_first {
                        file.members = members;
                    }
                }
                _ => features.push(value),
            }
        }
        Ok(Self { features, ..file })
    }

    /// Gives an error the line on which a part of the text starts.
    fn locate(&self, error: Error, part: &str) -> Error {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        error.at_line(1 + count_lines(&self.text.as_bytes()[..offset]))
    }

    /// What the file says beside its features.
    fn geometry(&self) -> Geometry {
        let mut geometry = Geometry::default();
        let first = self.features.first().and_then(|feature| Members::parse(feature.get()).ok());
        let inner = |members: &Members<'a>, name| Members::parse(members.get(name)?.get()).ok();
        // A sequence has no collection, so its features name the system.
        let crs = inner(&self.members, "crs").or_else(|| inner(&first?, "crs"));
        let crs = crs.and_then(|crs| inner(&crs, "properties"));
        geometry.crs.name = crs.and_then(|it| it.text("name").or_else(|| it.text("code")));
        geometry.crs.suggests_degrees = true;
        let mut kept = self.members.clone();
        kept.retain(|name| !matches!(name, "type" | "features" | "crs" | "directed"));
        Geometry { members: kept.to_json(), ..geometry }
    }
}
