//! Reading graphs: guess the format, then hand over to its reader.

mod adjacency;
mod columns;
mod declared;
mod dictionary;
mod dimacs;
mod edge_table;
mod ends;
#[cfg(feature = "geo")]
mod features;
mod frostt;
#[cfg(feature = "geo")]
mod geojson;
mod gexf;
mod gml;
mod graphml;
mod guess;
mod joined_ends;
mod konect;
#[cfg(feature = "geo")]
mod layer;
mod line_table;
mod margins;
mod matrix;
mod matrix_market;
mod metis;
#[cfg(feature = "json")]
mod node_link;
mod nominations;
#[cfg(feature = "json")]
mod non_finite;
mod pajek;
mod places;
mod plain;
mod shape;
mod share;
mod sif;
mod time_columns;
mod trips;
mod type_column;
mod unused;
mod weights;
mod xml;

pub(crate) use edge_table::LinkTypes;
use guess::Guess;
use shape::Shape;
pub use share::{MatrixShare, read_matrix_share};
pub use trips::read_trips;
use type_column::TypeColumn;

use crate::checks::check_labels;
use crate::container::layer::Layer;
use crate::container::{self, Opened, Sought};
use crate::geometry;
use crate::network::SIDES;
use crate::table::coordinates::Coordinates;
use crate::table::profile::{UNCALCULATED, uncalculated};
use crate::table::{Table, read_vertex_list};
use crate::text::Text;
use crate::{
    Entries, Error, Format, Input, Labels, Links, Network, Note, Orientation, ReadOptions, Remedy,
    Result, Values,
};

/// Reads a graph in any [`Format`].
///
/// Where a file only mentions its vertices, they are numbered in ascending order if every label
/// is an integer, and otherwise as they first appear. Where it declares them, they keep its order.
///
/// # Errors
/// If the file is unreadable, empty, malformed or ambiguous.
pub fn read_network(input: Input, options: &ReadOptions) -> Result<Network> {
    read_with_vertices(input, None, options)
}

/// All the vertices of a graph in their order, with those that no edge mentions.
#[derive(Debug, Clone)]
pub enum Vertices {
    /// A table, which may have their coordinates.
    File(std::path::PathBuf),
    /// Their labels.
    Labels(Labels),
}

/// As [`read_network`].
///
/// # Errors
/// Also if an edge has an end that is not among the vertices.
pub fn read_with_vertices(
    input: Input,
    vertices: Option<&Vertices>,
    options: &ReadOptions,
) -> Result<Network> {
    let expects_points = matches!(vertices, Some(Vertices::File(_)));
    let options = &ReadOptions { expects_points, ..options.clone() };
    with_source(input, options, Sought::Edges, |source| {
        let mut network = source.network()?;
        if options.time.is_some() && network.listing.times.is_none() {
            let reason = format!("times are read from edge tables, and this is {}", network.format);
            return Err(Error::unsupported(reason));
        }
        match vertices {
            Some(Vertices::File(path)) => {
                read_vertex_list(Input::open(path)?, &mut network, options)?
            }
            Some(Vertices::Labels(labels)) => network.set_vertices(labels.clone())?,
            None => {}
        }
        geometry::settle(&mut network, options)?;
        if let Some(kept) = &mut network.listing.attributes {
            kept.ends = network.edges[..kept.edges.len()].to_vec();
            kept.weight = network.columns.as_ref().and_then(|columns| columns.weight.clone());
        }
        if options.crs.is_some() && network.geometry.is_none() {
            network
                .notes
                .push(Note::new("no coordinates were used, so their system has no effect"));
        }
        Ok(network)
    })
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
    with_source(input, options, Sought::Links, |mut source| {
        geometry::refuse_split(options, None)?;
        if source.format != Some(Format::Frostt) {
            let (network, types) = source.typed_network(type_column)?;
            return Ok(Links::of_table(network, types));
        }
        source.text.notes.extend(unused::check(options, Format::Frostt, None)?);
        if type_column.is_some() {
            source.text.notes.push(Note::new("tns files have no column of link types to choose"));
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
    with_source(input, options, Sought::Edges, |mut source| {
        if source.format == Some(Format::MatrixMarket) {
            geometry::refuse_split(options, None)?;
            return matrix_market::read_entries(&mut source.text);
        }
        let mut network = source.network()?;
        geometry::settle(&mut network, options)?;
        network.mirror_undirected();
        let size = network.labels.len() as u64;
        let positions = network.edges.iter().map(|&[row, column]| (row.into(), column.into()));
        let values = network.weights.map_or(Values::Pattern, Values::Real);
        let entries = Entries::new((size, size), positions.collect(), values);
        Ok(Entries { labels: Some(network.labels), notes: network.notes, ..entries })
    })
}

/// Opens a file, and names it in any error.
fn with_source<T>(
    input: Input,
    options: &ReadOptions,
    sought: Sought,
    read: impl FnOnce(Source) -> Result<T>,
) -> Result<T> {
    let (mut name, given, mut options) =
        (input.name().to_owned(), options.clone(), options.clone());
    let opened = container::open(input, &mut options, sought).map_err(|it| it.in_file(&name))?;
    if let Some(member) = &opened.member {
        name = format!("{name}/{member}");
    }
    Source::new(opened, &name, given, options).and_then(read).map_err(|error| error.in_file(&name))
}

struct Source {
    text: Text,
    /// Features, which take the place of the text.
    #[cfg_attr(not(feature = "geo"), expect(dead_code))]
    layer: Option<Layer>,
    /// None for a table whose kind is still open.
    format: Option<Format>,
    /// The binary format that the table was in.
    container: Option<Format>,
    /// The format that a list of edges claims to be in.
    claimed: Option<Format>,
    member: Option<String>,
    /// The options of the caller.
    given: ReadOptions,
    /// The same, with the layout of a binary table.
    options: ReadOptions,
}

impl Source {
    fn new(opened: Opened, name: &str, given: ReadOptions, options: ReadOptions) -> Result<Self> {
        let Opened { text, layer, format: container, member } = opened;
        if layer.is_none() && text.is_exhausted() && text.pending().trim().is_empty() {
            return Err(Error::invalid("the file is empty"));
        }
        let is_layout = |it: &Format| matches!(it, Format::AdjacencyList | Format::AdjacencyMatrix);
        let (format, claimed) = match options.format {
            _ if layer.is_some() => (container, None),
            stated if container.is_some() => (stated.filter(is_layout), None),
            Some(stated) => (Some(stated), None),
            None => match guess::format(&text, name)? {
                Guess::Known(format) => (Some(format), None),
                Guess::Table => (None, None),
                Guess::Headless(format) => (None, Some(format)),
            },
        };
        Ok(Self { text, layer, format, container, claimed, member, given, options })
    }

    fn typed_network(self, type_column: Option<&str>) -> Result<(Network, LinkTypes)> {
        use Format::{Csv, EdgeList, Ncol, Sif, Tsv};

        let Self { text, format, container, ref given, ref options, .. } = self;
        if let Some(other) = format.filter(|it| !matches!(it, EdgeList | Ncol | Csv | Tsv | Sif)) {
            let reason = format!("link types are read from edge tables, and this is {other}");
            return Err(Error::unsupported(reason).with_remedy(Remedy::Format));
        }
        let type_column = type_column.or((format == Some(Sif)).then_some("2"));
        let type_column = type_column.map_or(TypeColumn::Guessed, TypeColumn::Named);
        let (mut network, types) =
            edge_table::read(Table::open(text, options, false)?, options, type_column)?;
        finish_table(&mut network, given, container)?;
        Ok((network, types))
    }

    fn network(mut self) -> Result<Network> {
        let member = self.member.take();
        let read = match self.format {
            #[cfg(feature = "geo")]
            Some(format) if let Some(layer) = self.layer.take() => {
                let network = layer::read(layer, format, &self.options)?;
                return self.finish(Network { member, ..network });
            }
            Some(Format::MatrixMarket) => matrix_market::read_network,
            Some(Format::Metis) => metis::read,
            Some(Format::Dimacs) => dimacs::read,
            Some(Format::Pajek) => pajek::read,
            Some(Format::Gml) => gml::read,
            Some(Format::GraphMl) => graphml::read,
            Some(Format::Gexf) => gexf::read,
            Some(Format::Konect) => konect::read,
            Some(Format::Sif) if self.options.columns.is_empty() => sif::read,
            #[cfg(feature = "json")]
            Some(Format::NodeLink) => node_link::read,
            #[cfg(not(feature = "json"))]
            Some(Format::NodeLink) => {
                return Err(Error::unsupported("JSON needs the cargo feature `json`"));
            }
            #[cfg(feature = "geo")]
            Some(Format::GeoJson) => geojson::read,
            #[cfg(not(feature = "geo"))]
            Some(Format::GeoJson) => return Err(geometry::absent::refusal()),
            Some(Format::Frostt) => {
                return Err(Error::unsupported("a tns file is a tensor, not a graph"));
            }
            _ => {
                let (container, given) = (self.container, self.given.clone());
                let mut network = self.table()?;
                finish_table(&mut network, &given, container)?;
                return Ok(Network { member, ..network });
            }
        };
        let network = read(&mut self.text, &self.options)?;
        self.finish(Network { member, ..network })
    }

    /// Checks the options of a file that is no table, and parts its sides.
    fn finish(self, mut network: Network) -> Result<Network> {
        let Self { mut text, container, ref options, .. } = self;
        let format = network.format;
        text.notes.extend(unused::check(options, format, container)?);
        if format == Format::Sif {
            network.notes.extend(check_labels(&network.labels));
        }
        if options.bipartite && format != Format::MatrixMarket {
            // The two ends of an undirected edge may come in any order.
            network.find_sides();
            match network.orientation {
                Orientation::Directed | Orientation::Unstated => network.separate_sides(SIDES)?,
                _ if network.listing.is_target.is_some() => {}
                _ => text
                    .notes
                    .push(Note::new("undirected edges have no sources and targets to part")),
            }
        }
        network.notes.splice(..0, text.notes);
        Ok(network)
    }

    fn table(self) -> Result<Network> {
        let Self { text, format, container, claimed, ref options, .. } = self;
        let is_list = format == Some(Format::AdjacencyList);
        if options.time.is_some() && !is_list && format != Some(Format::AdjacencyMatrix) {
            return Ok(edge_table::read(
                Table::open(text, options, false)?,
                options,
                TypeColumn::None,
            )?
            .0);
        }
        let is_open = options.format.is_none() && options.columns.is_empty();
        let may_be_marked =
            (is_list || is_open) && options.delimiter.is_none() && container.is_none();
        let mut network = match may_be_marked.then(|| adjacency::Marked::find(text.head(), is_list))
        {
            Some(Some(marked)) => marked.read(text, options)?,
            _ => {
                let mut table = Table::open(text, options, false)?;
                if let Some(claimed) = claimed {
                    return read_headless(table, claimed, options);
                }
                let may_have_lines = !is_list && format != Some(Format::AdjacencyMatrix);
                let lines = may_have_lines.then(|| Coordinates::of_lines(&table)).flatten();
                if let Some(lines) = lines.filter(|lines| lines.are_filled(&table)) {
                    return edge_table::read_lines(table, &lines, options);
                }
                match shape::choose(&table, format, options)? {
                    Shape::Edges => {
                        return Ok(edge_table::read(table, options, TypeColumn::None)?.0);
                    }
                    Shape::Matrix(grid) => return matrix::read(table, &grid, options),
                    Shape::Nominations(columns) => adjacency::read_nominations(table, &columns)?,
                    Shape::List if is_list => adjacency::read(table, options)?,
                    Shape::List => {
                        let text = "the rows differ in length, so each was read as a vertex and \
                                    its neighbours";
                        table.text.notes.push(Note::new(text).with_remedy(Remedy::Format));
                        adjacency::read(table, options)?
                    }
                }
            }
        };
        if options.bipartite {
            network.separate_sides(SIDES)?;
        }
        Ok(network)
    }
}

/// Checks the labels and the options of a table, and gives it the format that it came from.
fn finish_table(
    network: &mut Network,
    given: &ReadOptions,
    container: Option<Format>,
) -> Result<()> {
    if network.labels.find(UNCALCULATED).is_some() {
        return Err(uncalculated());
    }
    network.notes.extend(unused::check(given, network.format, container)?);
    network.notes.extend(check_labels(&network.labels));
    network.format = container.unwrap_or(network.format);
    Ok(())
}

/// Reads the edges of a file that lacks the header of the format that it claims.
fn read_headless(mut table: Table, claimed: Format, options: &ReadOptions) -> Result<Network> {
    let is_symmetric = matrix_market::is_called_symmetric(table.text.head());
    let mut text =
        format!("this lacks the header of a {claimed} file, so it was read as a list of edges");
    let counts = table.sample.first().map(|row| row.filled().map(str::parse).collect());
    let mut declared = None;
    if let Some(Ok::<Vec<u64>, _>(counts)) = counts
        && let [rows, columns, entries] = counts[..]
        && claimed == Format::MatrixMarket
        && !matrix_market::looks_like(table.text.head())
    {
        let others = table.sample.len() as u64 - 1;
        let is_count = if table.is_sampled_whole { entries == others } else { entries >= others };
        let fits =
            |at, size| table.sampled(at).all(|cell| cell.parse().is_ok_and(|end: u64| end <= size));
        if (is_count || table.width != 3) && fits(0, rows) && fits(1, columns) {
            if rows != columns && !options.bipartite {
                let reason =
                    format!("a graph needs a square matrix, and this is {rows} × {columns}");
                return Err(Error::unsupported(reason).with_remedy(Remedy::Bipartite));
            }
            text += &format!(", past the sizes on line {}", table.sample[0].line);
            declared = Some(entries);
            table.skip_rows(1);
        }
    }
    table.text.notes.push(Note::new(text));
    let mut network = edge_table::read(table, options, TypeColumn::None)?.0;
    declared
        .map_or(Ok(()), |entries| check_count("entries", entries, network.edges.len() as u64))?;
    if is_symmetric {
        network.orientation = Orientation::Undirected;
    }
    Ok(network)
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
