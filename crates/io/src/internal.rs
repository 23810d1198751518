//! What the front ends of semigraph use. It may change in any release.
#![allow(missing_docs)]

pub use crate::attributes::KeptAttributes;
pub use crate::checks::{check_edges, check_spelling};
pub use crate::container::guard::hush_damaged_files;
pub use crate::error::printable;
pub use crate::format::{extension, layer_name};
#[cfg(feature = "geo")]
pub use crate::geometry::AttributeTable;
pub use crate::geometry::properties::free_name;
pub use crate::network::{Listing, Zeros};
pub use crate::number::push_float;
pub use crate::options::Measure;
pub use crate::read::{MatrixShare, Vertices, read_matrix_share, read_trips, read_with_vertices};
pub use crate::table::VertexRows;
pub use crate::table::documents::{Documents, read_documents};
pub use crate::time::Times;
#[cfg(feature = "geo")]
pub use crate::write::{Framing, feature_writer};
use crate::{
    AtomicFile, EdgeColumns, Error, Geometry, GraphWriter, Input, Labels, Line, Network,
    ReadOptions, Remedy, Result, VertexTable,
};

/// Lends private methods to the other crates, as functions of the same names.
macro_rules! lend {
    ($($owner:ident::$name:ident($($argument:ident: $kind:ty),*) $(-> $output:ty)?;)+) => {$(
        #[allow(clippy::extra_unused_lifetimes)]
        pub fn $name<'a>($($argument: $kind),*) $(-> $output)? {
            $owner::$name($($argument),*)
        }
    )+};
}

lend! {
    AtomicFile::abandon_all();
    EdgeColumns::has_lengths(columns: &EdgeColumns) -> bool;
    Error::of_second_file(error: Error) -> Error;
    Error::with_choice(error: Error, remedy: Remedy, value: &str) -> Error;
    Geometry::is_layout(geometry: &Geometry) -> bool;
    Geometry::is_measured(geometry: &Geometry) -> bool;
    Geometry::is_primary(geometry: &Geometry) -> bool;
    Geometry::length_name(geometry: &'a Geometry) -> Option<&'a str>;
    Geometry::measure_lines(geometry: &Geometry) -> Result<Vec<f64>>;
    Geometry::remarks(geometry: &Geometry, is_weighted: bool) -> Vec<String>;
    Geometry::unit(geometry: &Geometry) -> Option<&'static str>;
    GraphWriter::keeping(writer: GraphWriter<'a>, kept: &'a KeptAttributes) -> GraphWriter<'a>;
    Input::lying_at(input: Input, path: &std::path::Path) -> Input;
    KeptAttributes::reverse(kept: &mut KeptAttributes);
    KeptAttributes::without_weights(kept: &KeptAttributes) -> KeptAttributes;
    Labels::look_alikes(labels: &'a Labels) -> Option<[&'a str; 2]>;
    Line::fingerprint(line: &Line) -> u64;
    Network::find_sides(network: &mut Network);
    Network::keep_only(network: &mut Network, vertices: &[u32]) -> Result<()>;
    Network::listed_edges(network: &Network) -> &[[u32; 2]];
    ReadOptions::directed(options: ReadOptions, directed: Option<bool>) -> ReadOptions;
    ReadOptions::keeps_attributes(options: ReadOptions, keeps: bool) -> ReadOptions;
    ReadOptions::measure(options: ReadOptions, measure: Measure) -> ReadOptions;
    ReadOptions::selects_by_value(options: ReadOptions, selects: bool) -> ReadOptions;
    ReadOptions::timed(options: ReadOptions, time: &str, duration: Option<&str>) -> ReadOptions;
    VertexTable::known_classes(table: &VertexTable<'_>) -> Result<(Vec<Option<u32>>, Labels)>;
    VertexTable::read_as(input: Input, labels: &'a Labels, options: &ReadOptions, rows: VertexRows)
        -> Result<VertexTable<'a>>;
    VertexTable::weights(table: &VertexTable<'_>) -> Result<Vec<f64>>;
}

/// Whether the name of some weights says that they are high where vertices are close.
pub fn is_strength(name: &str) -> bool {
    crate::table::names::is_strength(name)
}
