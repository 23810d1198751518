//! Graph analytics in the language of linear algebra.
//!
//! This crate gathers the layers of the workspace, and turns files into graphs.
//!
//! ```
//! use semigraph::algorithms::centrality::{Options, betweenness};
//! use semigraph::io::Input;
//! use semigraph::{LoadOptions, load};
//!
//! let file = "from,to\nAnn,Bo\nBo,Ann\nBo,Cy\nCy,Bo\n";
//! let loaded = load(Input::from_bytes("ties.csv", file), &LoadOptions::new())?;
//! let scores = betweenness(&loaded.graph, &Options::new())?;
//! assert_eq!((&*loaded.labels.get(1), scores.values()[1]), ("Bo", 1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Start at | For |
//! |---|---|
//! | [`algorithms::centrality`] | Betweenness and its relatives |
//! | [`study`] | Many centralities in one table, against null models |
//! | [`sparse`] | Matrices and vectors over any [`semiring`] |
//! | [`load`](load()), [`io`] | Files |
//!
//! The features `archives` (zip, tar and xz), `geo` (GeoJSON and WKT), `geopackage`, `json`,
//! `parquet`, `shapefile`, `xlsx` and `zstd` read those files. `laws` verifies a semiring of your own,
//! `petgraph` converts graphs, and `serde` stores graphs, matrices and results.

#![forbid(unsafe_code)]

mod build;
mod checkpoint;
mod documents;
mod events;
mod lines;
mod load;
mod load_options;
#[doc(hidden)]
pub mod measures;
mod noise;
#[doc(hidden)]
pub mod ranks;
mod reciprocity;
mod selection;
mod sides;
#[doc(hidden)]
pub mod streets;
mod strengths;
pub mod study;
mod symmetry;
mod tensor;
mod zeros;

pub use checkpoint::CheckpointFile;
pub use documents::DocumentColumn;
#[doc(hidden)]
pub use lines::Share;
pub use load::{DirectionReason, LabeledGraph, LoadReport, load};
pub use load_options::{LoadOptions, Weights};
#[doc(hidden)]
pub use selection::strongest_edges;
pub use semigraph_algorithms as algorithms;
#[cfg(feature = "laws")]
pub use semigraph_algorithms::laws;
pub use semigraph_algorithms::{Direction, Graph, TemporalGraph};
pub use semigraph_io as io;
pub use semigraph_sparse as sparse;
pub use semigraph_sparse::semiring;
#[doc(hidden)]
pub use strengths::strengths_warning;
pub use tensor::{LabeledTensor, TensorOptions, load_tensor};
