//! What the definition of a coordinate system says, in Well-Known Text or in PROJJSON.

use serde_json::Value;

use super::{Crs, projjson};

/// A keyword of WKT with its arguments, as in `UNIT["metre",1]`.
struct Node<'a> {
    keyword: String,
    arguments: Vec<&'a str>,
}

impl<'a> Node<'a> {
    fn parse(wkt: &'a str) -> Option<Self> {
        let (keyword, rest) = wkt.split_once('[')?;
        let (mut arguments, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0usize, false);
        for (at, byte) in rest.bytes().enumerate() {
            match byte {
                b'"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                b',' | b']' if depth == 0 => {
                    arguments.push(rest[start..at].trim().trim_matches('"'));
                    start = at + 1;
                    if byte == b']' {
                        let keyword = keyword.trim().to_ascii_uppercase();
                        let is_word =
                            keyword.bytes().all(|it| it.is_ascii_uppercase() || it == b'_');
                        return is_word.then_some(Self { keyword, arguments });
                    }
                }
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn children(&self) -> impl Iterator<Item = Self> {
        self.arguments.iter().filter_map(|argument| Self::parse(argument))
    }

    fn child(&self, keywords: &[&str]) -> Option<Self> {
        self.children().find(|child| keywords.contains(&&*child.keyword))
    }

    /// The system of x and y, within one that adds heights or a way to WGS 84.
    fn horizontal(mut self) -> Self {
        for wrapper in ["BOUND", "SOURCE", "COMP", "BOUND", "SOURCE"] {
            let inner = self.children().next().filter(|_| self.keyword.starts_with(wrapper));
            self = inner.unwrap_or(self);
        }
        self
    }

    /// WKT 2 may give the unit with each axis.
    fn unit(&self) -> Option<&'a str> {
        let keywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
        let unit = self.child(&keywords).or_else(|| self.child(&["AXIS"])?.child(&keywords))?;
        Some(unit.arguments[0])
    }
}

impl Crs {
    /// None if the text is no WKT. A system without a code goes by its whole definition, which GDAL
    /// takes as a name in GeoJSON too.
    pub(crate) fn of_wkt(wkt: &str) -> Option<Self> {
        let (wkt, root) = (wkt.trim(), Node::parse(wkt)?);
        let code = match root.child(&["AUTHORITY", "ID"]).as_ref().map(|id| &id.arguments[..]) {
            Some([authority, code, ..]) => Some(format!("{authority}:{code}")),
            // Esri's definitions have no codes.
            _ => (root.arguments[0] == "GCS_WGS_1984").then(|| "EPSG:4326".into()),
        };
        let horizontal = root.horizontal();
        let is_projected = !horizontal.keyword.starts_with("GEO");
        Some(Self {
            name: code.or_else(|| Some(wkt.into())),
            wkt: Some(wkt.into()),
            is_projected: Some(is_projected),
            unit: horizontal.unit().map(String::from),
            ..Self::default()
        })
    }

    pub(crate) fn of_projjson(root: &Value) -> Self {
        let id = root.get("id").unwrap_or(&root["ids"][0]);
        let code = id["authority"]
            .as_str()
            .map(|authority| format!("{authority}:{}", id["code"].to_string().trim_matches('"')));
        let source = root.get("source_crs").unwrap_or(root);
        let horizontal = source["components"].get(0).unwrap_or(source);
        let is_projected = horizontal["type"].as_str().map(|kind| !kind.contains("Geo"));
        let unit = &horizontal["coordinate_system"]["axis"][0]["unit"];
        let unit = unit.get("name").unwrap_or(unit).as_str();
        Self {
            // A code of EPSG is all that another program needs.
            wkt: projjson::to_wkt(root).filter(|_| id["authority"] != "EPSG"),
            name: code.or_else(|| Some(root.to_string())),
            is_projected,
            unit: unit.map(String::from),
            ..Self::default()
        }
    }
}
