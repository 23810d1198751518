//! The graph formats, by name and by extension.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::quoted;
use crate::{Error, Result};

/// A way to keep a graph in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A row for each edge. Any delimiter is read; spaces are written, and a comment if the
    /// graph is undirected.
    EdgeList,
    /// An edge list that is written without even a comment, as igraph needs it.
    Ncol,
    /// An edge list that is written with commas and a header.
    Csv,
    /// An edge list that is written with tabs and a header.
    Tsv,
    /// A row for each vertex: its label, then its neighbours.
    AdjacencyList,
    /// A square table with a cell for each pair of vertices.
    AdjacencyMatrix,
    /// Matrix Market.
    MatrixMarket,
    /// The graph format of METIS.
    Metis,
    /// The formats of the DIMACS challenges.
    Dimacs,
    /// Pajek networks and projects.
    Pajek,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// The `out.*` files of KONECT.
    Konect,
    /// An edge table in Apache Parquet. It needs the cargo feature `parquet`, and the lines
    /// of GeoParquet need `geo` too.
    Parquet,
    /// A sparse tensor as FROSTT keeps them. Only [`read_links`](crate::read_links) takes it.
    Frostt,
    /// Cytoscape's simple interaction format.
    Sif,
    /// Gephi's GEXF.
    Gexf,
    /// Lists of nodes and links in JSON, as NetworkX and D3 keep them. It needs the cargo feature
    /// `json`.
    NodeLink,
    /// A table in an Excel workbook. It needs the cargo feature `xlsx`.
    Xlsx,
    /// Lines in GeoJSON. It needs the cargo feature `geo`.
    GeoJson,
    /// A layer of lines in a GeoPackage. It needs the cargo feature `geopackage`.
    GeoPackage,
    /// Lines in a Shapefile. It needs the cargo feature `shapefile`.
    Shapefile,
}

/// Each format with its name and its other extensions.
const FORMATS: [(Format, &str, &[&str]); 22] = [
    (Format::EdgeList, "edgelist", &["txt", "el", "wel", "edges", "e", "snap"]),
    (Format::Ncol, "ncol", &[]),
    (Format::Csv, "csv", &[]),
    (Format::Tsv, "tsv", &["tab"]),
    (Format::AdjacencyList, "adjlist", &["adj"]),
    (Format::AdjacencyMatrix, "matrix", &[]),
    (Format::MatrixMarket, "mtx", &["mm", "matrix-market"]),
    (Format::Metis, "metis", &["graph", "mgraph"]),
    (Format::Dimacs, "dimacs", &["gr", "col", "clq"]),
    (Format::Pajek, "pajek", &["net", "paj"]),
    (Format::Gml, "gml", &[]),
    (Format::GraphMl, "graphml", &["xml"]),
    (Format::Konect, "konect", &[]),
    (Format::Parquet, "parquet", &["pq"]),
    (Format::Frostt, "tns", &["frostt"]),
    (Format::Sif, "sif", &[]),
    (Format::Gexf, "gexf", &[]),
    (Format::NodeLink, "json", &["node-link", "cyjs"]),
    (Format::Xlsx, "xlsx", &["xlsm"]),
    (Format::GeoJson, "geojson", &["geojsonl", "geojsons"]),
    (Format::GeoPackage, "gpkg", &["geopackage"]),
    (Format::Shapefile, "shp", &["shapefile"]),
];

impl Format {
    /// The format that a file's extension suggests, looking past `.gz`, `.bz2` and `.zst`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        extension(path.as_ref())?.parse().ok()
    }

    /// Whether [`GraphWriter`](crate::GraphWriter) writes it.
    pub fn is_written(self) -> bool {
        use Format::*;
        !matches!(self, AdjacencyMatrix | Konect | Frostt | Sif | Gexf | NodeLink | Xlsx)
            && !matches!(self, GeoJson | GeoPackage | Shapefile)
    }

    /// The name that [`FromStr`] accepts. It accepts extensions as well.
    pub fn name(self) -> &'static str {
        FORMATS.iter().find(|entry| entry.0 == self).expect("every format is listed").1
    }
}

/// The extension of a file in lower case, looking past `.gz`, `.bz2` and `.zst`.
pub fn extension(path: &Path) -> Option<String> {
    let last = |path: &Path| Some(path.extension()?.to_str()?.to_ascii_lowercase());
    match last(path)?.as_str() {
        "gz" | "bz2" | "zst" => last(path.file_stem()?.as_ref()),
        other => Some(other.to_owned()),
    }
}

/// The name that a GIS gives the one layer of a file: that of the file without its extensions.
pub fn layer_name(path: &Path) -> String {
    let stem = Path::new(path.file_stem().unwrap_or_default());
    let is_packed = Format::from_path(stem) == Some(Format::GeoPackage);
    stem.file_stem().filter(|_| is_packed).unwrap_or(stem.as_os_str()).to_string_lossy().into()
}

/// As [`extension`], and past `.xz` too, which is read but not written.
pub(crate) fn extension_to_read(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    extension(name.strip_suffix(".xz").unwrap_or(&name).as_ref()).unwrap_or_default()
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.to_ascii_lowercase();
        let entry = FORMATS.iter().find(|entry| entry.1 == text || entry.2.contains(&&*text));
        entry.map(|entry| entry.0).ok_or_else(|| {
            let names = FORMATS.map(|entry| entry.1).join(", ");
            Error::unsupported(format!("{} is none of the formats {names}", quoted(&text)))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
