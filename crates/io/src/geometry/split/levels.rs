//! Bridges and tunnels, as the tags of OpenStreetMap declare them.

use crate::geometry::members::Members;

/// What a tag that is not set looks like: in OSM, in Geofabrik's Shapefiles, and after pandas.
const UNSET: [&str; 10] = ["", "no", "f", "false", "n", "0", "0.0", "nan", "none", "<na>"];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    pub(super) layer: i8,
    /// Whether it is a bridge or a tunnel. Two of those often cross with no `layer` to part them.
    pub(super) is_structure: bool,
}

impl Level {
    /// From the properties of a feature.
    pub(super) fn of(properties: &str) -> Self {
        if !["ridge", "unnel", "ayer", "RIDGE", "UNNEL", "AYER"]
            .iter()
            .any(|it| properties.contains(it))
        {
            return Self::default();
        }
        let object = format!("{{{properties}}}");
        let members = Members::parse(&object).unwrap_or_default();
        let column =
            |name: &str| members.text(members.iter().find(|it| it.0.eq_ignore_ascii_case(name))?.0);
        // GDAL lists the tags that have no column as `"bridge"=>"yes","layer"=>"1"`.
        let others = column("other_tags").unwrap_or_default();
        let tag = |name: &str| {
            let listed = || others.split_once(&format!("\"{name}\"=>\""))?.1.split('"').next();
            column(name).or_else(|| listed().map(String::from)).unwrap_or_default()
        };
        let is_set =
            |name| values(&tag(name)).any(|it| !UNSET.iter().any(|no| no.eq_ignore_ascii_case(it)));
        let (is_bridge, is_tunnel) = (is_set("bridge"), is_set("tunnel"));
        // The layers of OSM go from −5 to 5. Those of a drawing have names, or any numbers.
        let is_layer = |it: &f64| (1.0..=5.0).contains(&it.abs());
        let stated = values(&tag("layer")).filter_map(|it| it.parse().ok()).find(is_layer);
        let layer = stated.map_or(i8::from(is_bridge) - i8::from(is_tunnel), |it| it as i8);
        Self { layer, is_structure: is_bridge || is_tunnel }
    }
}

/// OSMnx gives a line that it merged from several the list of their values.
fn values(tag: &str) -> impl Iterator<Item = &str> {
    let values = tag.split([',', ';']).map(|it| it.trim_matches(['[', ']', '\'', '"', ' ']));
    values.filter(|&it| it != "null")
}
