//! Reading graphs: guess the format, then hand over to its reader.

mod adjacency;
mod columns;
mod declared;
mod dimacs;
mod edge_table;
mod frostt;
mod gml;
mod graphml;
mod konect;
mod matrix_market;
mod metis;
mod pajek;
mod plain;
mod share;
mod type_column;

pub(crate) use edge_table::LinkTypes;
pub use share::{MatrixShare, read_matrix_share};
use type_column::TypeColumn;

use crate::table::{Table, open_text};
use crate::text::Text;
use crate::{
    Entries, Error, Format, Input, Links, Network, Note, ReadOptions, Remedy, Result, Values,
};

/// Reads a graph in any [`Format`].
///
/// Where a file only mentions its vertices, they are numbered in ascending order if every label
/// is an integer, and otherwise as they first appear. Where it declares them, they keep its order.
///
/// # Errors
/// If the file is unreadable, empty, malformed or ambiguous.
pub fn read_network(input: Input, options: &ReadOptions) -> Result<Network> {
    naming_errors(input, |input| Source::open(input, options)?.network())
}

/// Reads a three-way tensor: a FROSTT file, or an edge table with a column of link types.
///
/// That column is given by name or by position from 1. If it is not, it is the one named like `type`
/// or `relation`, or else the one that is left beside the vertices and the weights.
///
/// ```
/// use semigraph_io::{Input, ReadOptions, read_links};
///
/// let links = read_links(Input::from_bytes("x.tns", "2 1 3 0.5\n"), None, &ReadOptions::new())?;
/// assert_eq!(links.entries, [([1, 0, 2], 0.5)]);
/// # Ok::<(), semigraph_io::Error>(())
/// ```
///
/// # Errors
/// As [`read_network`], and if there is no such column or a tensor has another order.
pub fn read_links(input: Input, type_column: Option<&str>, options: &ReadOptions) -> Result<Links> {
    naming_errors(input, |input| {
        let mut source = Source::open(input, options)?;
        if source.format != Some(Format::Frostt) {
            let (network, types) = source.typed_network(type_column)?;
            return Ok(Links::of_table(network, types));
        }
        if type_column.is_some() || !options.columns.is_empty() {
            source.text.notes.push(Note::new("tns files have no columns to choose"));
        }
        frostt::read(source.text)
    })
}

/// Reads a Matrix Market file of any shape, or the adjacency matrix of a graph in another format.
///
/// ```
/// use semigraph_io::{Input, ReadOptions, Values, read_matrix};
///
/// let file = "%%MatrixMarket matrix coordinate integer general\n2 9000000000 1\n2 7 -3\n";
/// let matrix = read_matrix(Input::from_bytes("wide.mtx", file), &ReadOptions::new())?;
/// assert_eq!(matrix.positions, [(1, 6)]);
/// assert_eq!(matrix.values, Values::Integer(vec![-3]));
/// # Ok::<(), semigraph_io::Error>(())
/// ```
///
/// # Errors
/// As [`read_network`], and if the values are complex.
pub fn read_matrix(input: Input, options: &ReadOptions) -> Result<Entries> {
    naming_errors(input, |input| {
        let mut source = Source::open(input, options)?;
        if source.format == Some(Format::MatrixMarket) {
            return matrix_market::read_entries(&mut source.text);
        }
        let mut network = source.network()?;
        network.mirror_undirected();
        let size = network.labels.len() as u64;
        let positions = network.edges.iter().map(|&[row, column]| (row.into(), column.into()));
        let values = network.weights.map_or(Values::Pattern, Values::Real);
        let entries = Entries::new((size, size), positions.collect(), values);
        Ok(Entries { labels: Some(network.labels), notes: network.notes, ..entries })
    })
}

fn naming_errors<T>(input: Input, read: impl FnOnce(Input) -> Result<T>) -> Result<T> {
    let name = input.name().to_owned();
    read(input).map_err(|error| error.in_file(&name))
}

struct Source {
    text: Text,
    /// None for a table whose kind is still open.
    format: Option<Format>,
    options: ReadOptions,
}

impl Source {
    fn open(input: Input, options: &ReadOptions) -> Result<Self> {
        let by_name = Format::from_path(input.name());
        let mut options = options.clone();
        let text = open_text(input, &mut options)?;
        if text.is_exhausted() && text.pending().trim().is_empty() {
            return Err(Error::invalid("the file is empty"));
        }
        let format = options.format.or_else(|| guess(&text, by_name));
        Ok(Self { text, format, options })
    }

    fn typed_network(self, type_column: Option<&str>) -> Result<(Network, LinkTypes)> {
        use Format::{Csv, EdgeList, Ncol, Parquet, Tsv};

        let Self { text, format, ref options } = self;
        if let Some(other) =
            format.filter(|it| !matches!(it, EdgeList | Ncol | Csv | Tsv | Parquet))
        {
            let reason = format!("link types are read from edge tables, and this is {other}");
            return Err(Error::unsupported(reason).with_remedy(Remedy::Format));
        }
        let type_column = type_column.map_or(TypeColumn::Guessed, TypeColumn::Named);
        edge_table::read(Table::open(text, options, false)?, options, type_column)
    }

    fn network(self) -> Result<Network> {
        let Self { mut text, format, ref options } = self;
        let read = match format {
            Some(Format::MatrixMarket) => matrix_market::read_network,
            Some(Format::Metis) => metis::read,
            Some(Format::Dimacs) => dimacs::read,
            Some(Format::Pajek) => pajek::read,
            Some(Format::Gml) => gml::read,
            Some(Format::GraphMl) => graphml::read,
            Some(Format::Konect) => konect::read,
            Some(Format::Frostt) => {
                return Err(Error::unsupported("a tns file is a tensor, not a graph"));
            }
            _ => return read_table(Table::open(text, options, false)?, format, options),
        };
        let mut network = read(&mut text, options)?;
        if !options.columns.is_empty() {
            text.notes
                .push(Note::new(format!("{} files have no columns to choose", network.format)));
        }
        network.notes.splice(..0, text.notes);
        Ok(network)
    }
}

/// What the content shows beats what the name suggests.
fn guess(text: &Text, by_name: Option<Format>) -> Option<Format> {
    let head = text.head();
    let is_xml = ["<?xml", "<!", "<graphml"]
        .iter()
        .any(|start| text.pending().trim_start().starts_with(start));
    let by_content = [
        (matrix_market::looks_like(head), Format::MatrixMarket),
        (is_xml, Format::GraphMl),
        (konect::looks_like(head), Format::Konect),
        (pajek::looks_like(head), Format::Pajek),
        (gml::looks_like(head), Format::Gml),
        (dimacs::looks_like(head), Format::Dimacs),
    ];
    let by_content = by_content.into_iter().find_map(|(fits, format)| fits.then_some(format));
    by_content.or(match by_name {
        None | Some(Format::EdgeList) => {
            metis::looks_like(head, text.is_exhausted()).then_some(Format::Metis)
        }
        _ => by_name,
    })
}

fn read_table(mut table: Table, format: Option<Format>, options: &ReadOptions) -> Result<Network> {
    let is_open = options.columns.is_empty()
        && options.format.is_none_or(|format| matches!(format, Format::Csv | Format::Tsv));
    match format {
        Some(Format::AdjacencyList) => adjacency::read_list(table),
        Some(Format::AdjacencyMatrix) => adjacency::read_matrix(table, options),
        _ if is_open && adjacency::looks_like_matrix(&table) => {
            adjacency::read_matrix(table, options)
        }
        _ if is_open && adjacency::looks_like_list(&table) => {
            let note = Note::new(
                "the rows differ in length, so each was read as a vertex and its neighbours",
            );
            table.text.notes.push(note.with_remedy(Remedy::Format));
            adjacency::read_list(table)
        }
        _ => Ok(edge_table::read(table, options, TypeColumn::None)?.0),
    }
}

/// Holds a file to the count in its header, which is how a truncated one shows.
fn check_count(what: &str, expected: u64, found: u64) -> Result<()> {
    if expected != found {
        return Err(Error::invalid(format!(
            "wrong number of {what}: expected {expected}, found {found}"
        )));
    }
    Ok(())
}
