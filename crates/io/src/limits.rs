//! Bounds on what a file may ask for. They lie far above what real files need.

use crate::{Error, Result};

/// The bytes in one line, quoted cell or XML token. A hub's line in a METIS file can be long.
pub const LINE_BYTES: usize = 256 << 20;

/// The cells in one row of a table.
pub const COLUMNS: usize = 1 << 24;

/// The depth of lists in GML and of elements in XML.
pub const NESTING: usize = 256;

/// The bytes of an archive, of the file that is read from it, of a workbook when unpacked, and of
/// the features of a file of lines. Each is held in memory.
pub const ARCHIVE_BYTES: u64 = 4 << 30;

/// Compressed data may unpack to so many bytes whatever its size, and past them to [`RATIO`] times
/// its size. Lists of edges shrink by less than 20, and a row that is repeated without end by 1,000.
const SMALL_BYTES: u64 = 256 << 20;
const RATIO: u64 = 500;

/// The files in an archive or a folder.
pub const MEMBERS: usize = 1 << 16;

/// The vertices of a graph: as many as the algorithms take.
pub const VERTICES: u64 = i32::MAX as u64;

/// The vertices that a header may declare whatever follows it. More need an edge for every
/// [`VERTICES_PER_EDGE`] of them, so that a few bytes cannot claim all memory.
pub const DECLARED_VERTICES: u64 = 1 << 26;

/// As [`DECLARED_VERTICES`], where each vertex needs a label in text, which costs far more.
pub const DECLARED_NAMES: u64 = 1 << 20;

/// See [`DECLARED_VERTICES`].
pub const VERTICES_PER_EDGE: u64 = 64;

pub(crate) fn check_vertices(vertices: u64) -> Result<u32> {
    if vertices > VERTICES {
        return Err(Error::limit(format!("{vertices} vertices pass the limit of {VERTICES}")));
    }
    Ok(vertices as u32)
}

pub(crate) fn check_declared(vertices: u32, edges: usize) -> Result<()> {
    check_backed(vertices, edges, DECLARED_VERTICES)
}

pub(crate) fn check_declared_names(vertices: u32, edges: usize) -> Result<()> {
    check_backed(vertices, edges, DECLARED_NAMES)
}

fn check_backed(vertices: u32, edges: usize, free: u64) -> Result<()> {
    if u64::from(vertices) > free.max(VERTICES_PER_EDGE * edges as u64) {
        return Err(Error::limit(format!(
            "{vertices} vertices are declared for {edges} edges; past {free} \
             vertices the limit is {VERTICES_PER_EDGE} for each edge"
        )));
    }
    Ok(())
}

pub(crate) fn check_unpacked(bytes: u64) -> Result<()> {
    if bytes > ARCHIVE_BYTES {
        let most = ARCHIVE_BYTES >> 30;
        return Err(Error::limit(format!("the content passes the limit of {most} GiB in memory")));
    }
    Ok(())
}

/// SQLite allocates no more than this at once.
#[cfg(feature = "geopackage")]
pub(crate) fn check_database(bytes: usize) -> Result<()> {
    if bytes >= 0x7fff_ff00 {
        return Err(Error::limit("the GeoPackage passes the limit of 2 GiB; export the one layer"));
    }
    Ok(())
}

pub(crate) fn check_ratio(unpacked: u64, packed: u64) -> Result<()> {
    if unpacked > SMALL_BYTES.max(packed.saturating_mul(RATIO)) {
        return Err(Error::limit(format!(
            "the data unpacks to over {} MiB, past the limit of {RATIO} times its size; if that is \
             meant, unpack it first",
            SMALL_BYTES >> 20
        )));
    }
    Ok(())
}

pub(crate) fn line_too_long() -> Error {
    Error::limit(format!("a line or quoted text passes the limit of {} MiB", LINE_BYTES >> 20))
}
