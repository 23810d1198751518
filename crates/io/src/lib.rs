//! Graph and table files, to and from labelled sparse matrices.
//!
//! The format, compression, encoding and layout of a file are guessed from its content. A guess
//! that could be wrong leaves a [`Note`]; a file with two likely readings is an [`Error`] that
//! names the option which settles it.
//!
//! ```
//! use semigraph_io::{Input, ReadOptions, read_network};
//!
//! let file = "Weight;From;To\n0,5;Zoë;\"Smith; J.\"\n";
//! let network = read_network(Input::from_bytes("ties.csv", file), &ReadOptions::new())?;
//! assert_eq!(network.labels.get(1), "Smith; J.");
//! assert_eq!(network.edges, [[0, 1]]);
//! assert_eq!(network.weights, Some(vec![0.5]));
//! # Ok::<(), semigraph_io::Error>(())
//! ```

#![forbid(unsafe_code)]

mod attributes;
mod checks;
mod compression;
mod container;
mod direction;
mod entries;
mod error;
mod evidence;
mod foreign;
mod format;
mod geometry;
mod input;
#[doc(hidden)]
pub mod internal;
mod labels;
pub mod limits;
mod links;
mod network;
mod number;
mod numbering;
mod options;
mod output;
mod read;
mod table;
mod text;
mod time;
mod write;

pub use entries::{Entries, Values};
pub use error::{Error, ErrorKind, Note, Remedy, Result};
pub use format::Format;
pub use geometry::{Geometry, Line};
pub use input::Input;
pub use labels::Labels;
pub use links::Links;
pub use network::{EdgeColumns, Network, Orientation};
pub use number::Decimal;
pub use options::{ReadOptions, Split};
pub use output::AtomicFile;
pub use read::{read_links, read_matrix, read_network};
pub use table::VertexTable;
#[cfg(feature = "geo")]
pub use write::FeatureWriter;
pub use write::{Attribute, GraphWriter, TableWriter, Value, write_matrix};
