//! The coordinate reference system. We never transform one, so all that matters is its name, and
//! whether it is in degrees.

use semigraph_sparse::internal::sort;

use super::{Geometry, Point, chord, geodesic, median, tips};
use crate::error::quoted;
use crate::{Error, Note, ReadOptions, Remedy, Result};

/// EPSG's codes for longitude and latitude lie from 4000 to 4999, but for newer ones such as these.
const LATER_GEOGRAPHIC: [u32; 10] = [6318, 6365, 6668, 6706, 7844, 7912, 8252, 9000, 9057, 9755];

/// Lines in degrees are mostly shorter than this, which is some 10 km. Those of a sketch are not.
const STREET_DEGREES: f64 = 0.1;

#[derive(Debug, Clone, Default)]
pub(crate) struct Crs {
    pub(crate) name: Option<String>,
    /// What the format or the names of columns suggest.
    pub(crate) suggests_degrees: bool,
    pub(crate) is_layout: bool,
    /// None until it is settled.
    pub(crate) is_geographic: Option<bool>,
}

impl Crs {
    /// The name as GDAL and QGIS expect it in GeoJSON, which has none for WGS 84.
    #[cfg(feature = "geo")]
    pub(crate) fn geojson_name(&self) -> Option<String> {
        let name = self.name.as_ref()?;
        match epsg_code(name) {
            Some(4326) => None,
            Some(code) => Some(format!("urn:ogc:def:crs:EPSG::{code}")),
            None => Some(name.clone()),
        }
    }

    /// The length of some parts. It has the same bits from either end, so that lines listed both
    /// ways tie.
    pub(crate) fn length(&self, parts: &[Vec<Point>]) -> Result<f64> {
        let mut steps = Vec::new();
        for pair in parts.iter().flat_map(|part| part.windows(2)) {
            let (from, to) =
                if pair[0] < pair[1] { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            steps.push(match self.is_geographic {
                Some(true) => geodesic(from, to)?,
                _ => chord(from, to),
            });
        }
        sort::floats(&mut steps);
        Ok(steps.iter().sum())
    }
}

/// The number in `EPSG:3857`, `urn:ogc:def:crs:EPSG::3857`, an address of OGC's, or `3857`.
fn epsg_code(name: &str) -> Option<u32> {
    let code = name.rsplit([':', '/']).next()?;
    let is_epsg = code.len() == name.len() || name.to_ascii_lowercase().contains("epsg");
    code.trim().parse().ok().filter(|_| is_epsg)
}

fn names_degrees(name: &str) -> bool {
    let text = name.to_ascii_lowercase();
    match epsg_code(name) {
        Some(code) => (4000..5000).contains(&code) || LATER_GEOGRAPHIC.contains(&code),
        None => {
            ["crs84", "crs83", "crs27"].iter().any(|end| text.ends_with(end))
                || text.starts_with("geog")
                || text.contains("proj=longlat")
                || text.replace(' ', "") == "wgs84"
        }
    }
}

impl Geometry {
    /// Decides whether the coordinates are degrees: by the system's name, or else by their look.
    pub(crate) fn settle_crs(&mut self, options: &ReadOptions) -> Result<Option<Note>> {
        if self.crs.is_geographic.is_some() {
            return Ok(None);
        }
        let is_flat = options.crs.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("none"));
        if let Some(name) = &options.crs {
            let is_known = epsg_code(name).is_some() || names_degrees(name);
            if !(is_flat || is_known || name.contains([':', '=', '['])) {
                let reason = format!("{} names no coordinate system", quoted(name));
                return Err(Error::ambiguous(reason, Remedy::Crs));
            }
            self.crs = Crs { name: (!is_flat).then(|| name.clone()), ..Crs::default() };
        }
        let outside = self.coordinates().find(|[x, y]| x.abs() > 360.0 || y.abs() > 90.0);
        let doubt = |text: &str| Some(Note::new(text).with_remedy(Remedy::Crs));
        let (is_geographic, note) = match (&self.crs.name, outside) {
            _ if is_flat || self.crs.is_layout => (false, None),
            (Some(name), None) => (names_degrees(name), None),
            // A few projections have codes among the geographic ones.
            (Some(name), Some(_)) if !names_degrees(name) => (false, None),
            (Some(name), Some(_)) if epsg_code(name).is_some_and(|it| it != 4326) => (false, None),
            (Some(name), Some([x, y])) => {
                let name = quoted(name);
                let reason = format!("({x}, {y}) is no longitude and latitude, as {name} has them");
                return Err(Error::ambiguous(reason, Remedy::Crs));
            }
            (None, Some([x, y])) if self.crs.suggests_degrees => {
                let text =
                    format!("({x}, {y}) is no longitude and latitude, so all is taken as flat");
                (false, doubt(&text))
            }
            (None, Some(_)) => (false, None),
            (None, None) if self.crs.suggests_degrees => (true, None),
            (None, None) if self.coordinates().flatten().all(|it| it.fract() == 0.0) => {
                (false, None)
            }
            (None, None) if self.looks_like_degrees() => {
                (true, doubt("the coordinates were taken as longitude and latitude"))
            }
            (None, None) => {
                (false, doubt("the coordinates were taken as flat, but could be in degrees"))
            }
        };
        self.crs.is_geographic = Some(is_geographic);
        Ok(note)
    }

    fn looks_like_degrees(&self) -> bool {
        let spans = self.lines.iter().filter_map(|line| tips(&line.parts));
        let typical = median(spans.map(|[from, to]| chord(from, to)).collect());
        // The unit square is open sea.
        typical.is_some_and(|span| span < STREET_DEGREES)
            && self.coordinates().flatten().any(|it| it.abs() > 1.0)
    }
}
