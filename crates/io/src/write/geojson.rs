//! Features as GeoJSON: a collection, or a sequence.

use std::io::Write;

use crate::geometry::Geometry;
use crate::geometry::properties::push_string;
use crate::{Note, Remedy, Result};

/// What stands around the features.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// A `FeatureCollection`.
    Collection,
    /// Nothing but a line feed after each.
    Lines,
    /// Also a record separator before each, as in RFC 8142.
    Records,
}

impl Framing {
    /// The one that an extension stands for.
    pub fn named(extension: &str) -> Self {
        match &*extension.to_ascii_lowercase() {
            "geojsonl" => Self::Lines,
            "geojsons" => Self::Records,
            _ => Self::Collection,
        }
    }
}

pub(super) struct Stream {
    framing: Framing,
    /// The member that names the system, and a comma, where each feature must have it.
    crs: String,
    is_first: bool,
}

impl Stream {
    pub(super) fn start(
        out: &mut dyn Write,
        geometry: &Geometry,
        directed: bool,
        framing: Framing,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let mut crs = String::new();
        if let Some(name) = geometry.crs.geojson_name() {
            crs += "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":";
            push_string(&mut crs, &name);
            crs += "}},";
        }
        let is_collection = framing == Framing::Collection;
        if !geometry.is_geographic() && crs.is_empty() {
            let text = "the coordinates have no known system, and a GIS will take them for degrees";
            notes.push(Note::new(text).with_remedy(Remedy::Crs));
        } else if !geometry.is_geographic() && !is_collection {
            notes.push(Note::new(
                "a GIS takes a sequence to be in degrees; a .geojson file names its system",
            ));
        }
        if is_collection {
            let comma = if geometry.members.is_empty() { "" } else { "," };
            let members = [&std::mem::take(&mut crs), &geometry.members, comma].concat();
            write!(
                out,
                "{{\"type\":\"FeatureCollection\",{members}\"directed\":{directed},\"features\":["
            )?;
        } else if directed {
            notes.push(Note::new("a sequence of features cannot say that the graph is directed"));
        }
        Ok(Self { framing, crs, is_first: true })
    }

    pub(super) fn push(
        &mut self,
        out: &mut dyn Write,
        properties: &str,
        members: &str,
    ) -> Result<()> {
        let (before, after) = match self.framing {
            Framing::Collection if std::mem::take(&mut self.is_first) => ("\n", ""),
            Framing::Collection => (",\n", ""),
            Framing::Lines => ("", "\n"),
            Framing::Records => ("\x1e", "\n"),
        };
        let crs = if members.contains("\"crs\":") { "" } else { &self.crs };
        // Kept members may have been laid out over several lines, but no string holds a raw break.
        let mut members = format!("{crs}\"properties\":{{{properties}}},{members}");
        if self.framing != Framing::Collection {
            members = members.replace(['\n', '\r'], "");
        }
        Ok(write!(out, "{before}{{\"type\":\"Feature\",{members}}}{after}")?)
    }

    pub(super) fn finish(self, out: &mut dyn Write) -> Result<()> {
        if self.framing == Framing::Collection {
            out.write_all(b"\n]}\n")?;
        }
        Ok(())
    }
}
