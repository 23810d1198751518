//! The coordinate reference system. We never transform one, so all that matters is its name, and
//! whether it is in degrees.

use std::ops::RangeInclusive;

use semigraph_sparse::internal::{sort, threads};

use super::{Geometry, Line, Point, chord, geodesic, median, tips};
use crate::error::quoted;
use crate::{Error, Note, ReadOptions, Remedy, Result};

/// EPSG's codes for longitude and latitude lie from 4000 to 4999, but for newer ones such as these.
const LATER_GEOGRAPHIC: [u32; 10] = [6318, 6365, 6668, 6706, 7844, 7912, 8252, 9000, 9057, 9755];

/// The codes of Mercator's projection about the equator, from EPSG, Esri and Google. Web maps use it.
const MERCATOR: [u32; 9] = [3349, 3395, 3785, 3832, 3857, 54004, 102100, 102113, 900913];

/// The codes of the projection that makes metres of degrees as they are on the equator.
const PLATE_CARREE: [u32; 5] = [4087, 4088, 32662, 54001, 54002];

/// The codes of common planes in metres, for a file that names its system and does not define it: the
/// zones of UTM on five datums, and some national grids.
const ZONES_IN_METRES: [RangeInclusive<u32>; 6] =
    [32601..=32660, 32701..=32760, 25828..=25838, 26901..=26923, 28348..=28358, 7846..=7859];
const GRIDS_IN_METRES: [u32; 11] =
    [2056, 2154, 2157, 2180, 2193, 3006, 3035, 3067, 27700, 28992, 31370];

/// The equatorial radius of WGS 84, in metres.
pub(super) const RADIUS: f64 = 6_378_137.0;

/// Lines in degrees are mostly shorter than this, which is some 10 km. Those of a sketch are not.
const STREET_DEGREES: f64 = 0.1;

#[derive(Debug, Clone, Default)]
pub(crate) struct Crs {
    pub(crate) name: Option<String>,
    /// Its definition, if the file has one in Well-Known Text.
    pub(crate) wkt: Option<String>,
    /// What its definition says: whether it is a plane, and the unit of its coordinates.
    pub(crate) is_projected: Option<bool>,
    pub(crate) unit: Option<String>,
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
        match epsg_codes(name)[..] {
            [4326] => None,
            [code] => Some(format!("urn:ogc:def:crs:EPSG::{code}")),
            [plane, heights] => {
                Some(format!("urn:ogc:def:crs,crs:EPSG::{plane},crs:EPSG::{heights}"))
            }
            _ => Some(name.clone()),
        }
    }

    pub(crate) fn epsg_codes(&self) -> Vec<u32> {
        self.name.as_deref().map(epsg_codes).unwrap_or_default()
    }

    /// Whether the coordinates are degrees, and nothing says that their datum is another.
    pub(crate) fn is_wgs84(&self) -> bool {
        let is_named = |name: &String| name.to_ascii_lowercase().replace(' ', "").ends_with("s84");
        self.is_geographic == Some(true) && self.name.as_ref().is_none_or(is_named)
    }

    /// If this projects the whole world, the most by which it stretches a length at a northing.
    pub(super) fn stretch(&self) -> Option<fn(f64) -> f64> {
        let name = self.name.as_ref().filter(|_| self.is_geographic == Some(false))?;
        let text = name.to_ascii_lowercase().replace(['_', '-'], " ") + " ";
        let code = epsg_code(name).or_else(|| text.rsplit(':').next()?.trim().parse().ok());
        let words = ["pseudo mercator", "web mercator", "world mercator", "=merc ", "=webmerc"];
        match code {
            Some(code) if PLATE_CARREE.contains(&code) => Some(|y| (y / RADIUS).cos().recip()),
            _ if code.is_some_and(|code| MERCATOR.contains(&code))
                || words.iter().any(|word| text.contains(word)) =>
            {
                Some(|y| (y / RADIUS).cosh())
            }
            _ => None,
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

/// The number in `EPSG:3857`, `urn:ogc:def:crs:EPSG::3857`, an address of OGC's, or `3857`. A
/// compound system, such as `EPSG:25832+7837`, has a second for its heights.
fn epsg_codes(name: &str) -> Vec<u32> {
    let is_epsg = name.to_ascii_lowercase().contains("epsg") || !name.contains([':', '/']);
    let code = |part: &str| part.rsplit([':', '/']).next()?.trim().parse().ok();
    // The parameters of WKT and of PROJ are numbers too.
    let is_definition = name.contains('[') || name.contains("proj=");
    name.split([',', '+', '&']).filter(|_| is_epsg && !is_definition).filter_map(code).collect()
}

/// The code of the horizontal system.
fn epsg_code(name: &str) -> Option<u32> {
    epsg_codes(name).first().copied()
}

/// Whether a name leaves no doubt that its system is a plane. From 20000 on, EPSG numbers the zones
/// of projections.
fn names_plane(name: &str) -> bool {
    let text = name.to_ascii_lowercase();
    match epsg_code(name) {
        Some(code) => (20_100..33_000).contains(&code) || MERCATOR.contains(&code),
        None => text.contains("projcs[") || text.contains("projcrs[") || text.contains("proj="),
    }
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
    /// The length of each line.
    pub(crate) fn measure_lines(&self) -> Result<Vec<f64>> {
        let measure = |lines: &[Line]| {
            lines.iter().map(|line| self.crs.length(&line.parts)).collect::<Result<Vec<f64>>>()
        };
        Ok(threads::try_map(self.lines.chunks(256), measure)?.concat())
    }

    /// The symbol of the unit of those lengths, if it is known to be the metre or a foot.
    pub(crate) fn unit(&self) -> Option<&'static str> {
        let is_metric = |code: &u32| {
            ZONES_IN_METRES.iter().any(|it| it.contains(code)) || GRIDS_IN_METRES.contains(code)
        };
        match self.crs.unit.as_deref().map(str::to_ascii_lowercase).as_deref() {
            _ if self.is_geographic() => Some("m"),
            _ if self.crs.stretch().is_some() => None,
            Some("metre" | "meter" | "m") => Some("m"),
            Some(unit) => unit.contains("foot").then_some("ft"),
            None => self.crs.epsg_codes().first().is_some_and(is_metric).then_some("m"),
        }
    }

    /// The column that has the lengths of lines whose ends were joined.
    pub(crate) fn length_name(&self) -> Option<&str> {
        self.length_name.as_deref()
    }

    /// Decides whether the coordinates are degrees: by the system's name and by their look.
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
        let is_defined_in_degrees = self.crs.is_projected == Some(false);
        if self
            .crs
            .unit
            .as_ref()
            .is_some_and(|it| matches!(&*it.to_ascii_lowercase(), "grad" | "gon"))
        {
            let error = Error::unsupported("the coordinates are in grads, and cannot be measured");
            return Err(error.advising("project the lines first").with_choice(Remedy::Crs, "none"));
        }
        let must_fit = is_defined_in_degrees
            || self.crs.name.as_ref().is_some_and(|name| {
                names_degrees(name) && epsg_code(name).is_none_or(|code| code == 4326)
            });
        let (is_geographic, note) = match (&self.crs.name, outside) {
            _ if is_flat || self.crs.is_layout => (false, None),
            (Some(name), None) if is_defined_in_degrees || names_degrees(name) => (true, None),
            (Some(name), None) => self.judge_named(name, options.crs.is_some()),
            (Some(_), Some([x, y])) if self.looks_like_swapped_degrees() && !must_fit => {
                let text = format!(
                    "all is taken as flat, but ({x}, {y}) could be a latitude before a longitude"
                );
                (false, Some(Note::new(text)))
            }
            // A few projections have codes among the geographic ones.
            (Some(_), Some(_)) if !must_fit => (false, None),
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
            (None, None) if self.has_whole_coordinates() => (false, None),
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

    /// Judges coordinates that fit the globe, under a name that is not known to mean degrees. No
    /// list of such names is complete, and a file may have the wrong one.
    fn judge_named(&self, name: &str, is_requested: bool) -> (bool, Option<Note>) {
        let (is_plane, shown) =
            (self.crs.is_projected == Some(true) || names_plane(name), quoted(name));
        let is_listed = epsg_code(name).is_some() && !is_plane;
        // A projection puts no town within 90 m of its origin, but a caller may put a sketch there.
        let is_geographic = if is_requested {
            !is_plane && self.looks_like_degrees()
        } else {
            self.looks_like_degrees() || (is_listed && !self.has_whole_coordinates())
        };
        let note = match (is_geographic, is_plane) {
            (true, true) => doubt(&format!(
                "{shown} is a projection, but the coordinates look like longitude and latitude, \
                 and were taken so"
            )),
            (true, false) => {
                doubt(&format!("the coordinates in {shown} were taken as longitude and latitude"))
            }
            _ if is_plane || is_requested || self.has_whole_coordinates() => None,
            _ => doubt("the coordinates were taken as flat, but could be in degrees"),
        };
        (is_geographic, note)
    }

    fn has_whole_coordinates(&self) -> bool {
        self.coordinates().flatten().all(|it| it.fract() == 0.0)
    }

    fn looks_like_degrees(&self) -> bool {
        let spans = self.lines.iter().filter_map(|line| tips(&line.parts));
        let typical = median(spans.map(|[from, to]| chord(from, to)).collect());
        // The unit square is open sea.
        typical.is_some_and(|span| span < STREET_DEGREES)
            && self.coordinates().flatten().any(|it| it.abs() > 1.0)
    }

    fn looks_like_swapped_degrees(&self) -> bool {
        self.coordinates().all(|[x, y]| x.abs() <= 90.0 && y.abs() <= 360.0)
            && self.looks_like_degrees()
    }
}

fn doubt(text: &str) -> Option<Note> {
    Some(Note::new(text).with_remedy(Remedy::Crs))
}
