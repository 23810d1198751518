//! Writing graphs, matrices and tables.

#[cfg(feature = "geopackage")]
mod columns;
#[cfg(feature = "geo")]
mod features;
#[cfg(feature = "geo")]
mod geojson;
#[cfg(feature = "geopackage")]
pub(crate) mod geopackage;
mod gml;
mod graphml;
mod numbered;
#[cfg(feature = "parquet")]
mod parquet;
mod rows;
mod table;

use std::io::Write;

#[cfg(feature = "geo")]
pub use features::{FeatureWriter, feature_writer};
#[cfg(feature = "geo")]
pub use geojson::Framing;
pub use numbered::write_matrix;
#[cfg(any(feature = "parquet", feature = "xlsx"))]
pub(crate) use table::push_cell;
pub use table::{TableWriter, Value};

use crate::attributes::KeptAttributes;
use crate::number::push_float;
use crate::{Error, Format, Labels, Note, Result};

type Edge = (u32, u32, f64);
type Edges<'a> = &'a mut dyn Iterator<Item = Edge>;

/// A named value for each vertex, or for each edge in the order of writing.
#[derive(Debug, Clone)]
pub struct Attribute<'a> {
    name: String,
    values: Vec<Value<'a>>,
}

impl<'a> Attribute<'a> {
    /// Values that are missing at the end count as empty.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = Value<'a>>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect() }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Describes a graph, and writes it from a stream of edges.
///
/// METIS files and adjacency lists are grouped by vertex, so their edges are held in memory. So
/// are those of Matrix Market and DIMACS files, unless [`edge_count`](Self::edge_count) is given.
///
/// ```
/// use semigraph_io::{Format, GraphWriter, Labels};
///
/// let (labels, mut file) = (Labels::numbered(1, 3), Vec::new());
/// GraphWriter::new(&labels).write(&mut file, Format::Metis, [(0, 1, 1.0), (1, 2, 1.0)])?;
/// assert_eq!(file, b"3 2\n2\n1 3\n2\n");
/// # Ok::<(), semigraph_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GraphWriter<'a> {
    labels: &'a Labels,
    directed: bool,
    weighted: bool,
    edge_count: Option<u64>,
    guard_formulas: bool,
    vertex_attributes: Vec<Attribute<'a>>,
    edge_attributes: Vec<Attribute<'a>>,
    kept: Option<&'a KeptAttributes>,
}

impl<'a> GraphWriter<'a> {
    /// An undirected, unweighted graph on these vertices.
    pub fn new(labels: &'a Labels) -> Self {
        Self {
            labels,
            directed: false,
            weighted: false,
            edge_count: None,
            guard_formulas: true,
            vertex_attributes: Vec::new(),
            edge_attributes: Vec::new(),
            kept: None,
        }
    }

    /// Whether edges lead one way.
    pub fn directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// Whether the weights of the edges are to be written.
    pub fn weighted(self, weighted: bool) -> Self {
        Self { weighted, ..self }
    }

    /// The number of edges that will come.
    pub fn edge_count(self, count: u64) -> Self {
        Self { edge_count: Some(count), ..self }
    }

    /// As [`TableWriter::guard_formulas`], for CSV and TSV.
    pub fn guard_formulas(self, guard: bool) -> Self {
        Self { guard_formulas: guard, ..self }
    }

    /// Adds an attribute of the vertices. Only GraphML holds it.
    pub fn vertex_attribute(mut self, attribute: Attribute<'a>) -> Self {
        self.vertex_attributes.push(attribute);
        self
    }

    /// Adds an attribute of the edges. Only GraphML holds it.
    pub fn edge_attribute(mut self, attribute: Attribute<'a>) -> Self {
        self.edge_attributes.push(attribute);
        self
    }

    /// Adds the attributes that the graph was read with. Only GraphML holds them.
    pub(crate) fn keeping(self, kept: &'a KeptAttributes) -> Self {
        Self { kept: Some(kept), ..self }
    }

    /// Writes edges given as `(from, to, weight)`, an undirected one once. The notes tell what the
    /// format could not hold.
    ///
    /// # Errors
    /// If writing fails, the format is one that is only read, or the count of edges was wrong.
    ///
    /// # Panics
    /// If an edge ends at a vertex that has no label.
    pub fn write(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        edges: impl IntoIterator<Item = (u32, u32, f64)>,
    ) -> Result<Vec<Note>> {
        self.dispatch(out, format, &mut edges.into_iter())
    }

    fn dispatch(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        edges: Edges<'_>,
    ) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        if format != Format::GraphMl
            && self.vertex_attributes.len() + self.edge_attributes.len() > 0
        {
            notes.push(Note::new(format!("{format} files hold no attributes")));
        }
        let write = match format {
            Format::Csv | Format::Tsv | Format::Parquet => {
                rows::edge_table(self, out, format, edges, &mut notes)?;
                return Ok(notes);
            }
            Format::EdgeList => rows::edge_list,
            Format::Ncol => rows::ncol,
            Format::AdjacencyList => rows::adjacency_list,
            Format::MatrixMarket => numbered::matrix_market,
            Format::Metis => numbered::metis,
            Format::Dimacs => numbered::dimacs,
            Format::Pajek => numbered::pajek,
            Format::Gml => gml::write,
            Format::GraphMl => graphml::write,
            Format::GeoJson => return Err(Error::unsupported("GeoJSON needs coordinates")),
            Format::GeoPackage => return Err(Error::unsupported("a GeoPackage needs coordinates")),
            _ => {
                return Err(Error::unsupported(format!("{format} files are read but not written")));
            }
        };
        let mut out = Out::new(out);
        write(self, &mut out, edges, &mut notes)?;
        out.flush()?;
        Ok(notes)
    }
}

/// Text on its way to a writer, which gets whole lines in large pieces.
struct Out<'a> {
    text: String,
    writer: &'a mut (dyn Write + Send),
}

impl<'a> Out<'a> {
    fn new(writer: &'a mut (dyn Write + Send)) -> Self {
        Self { text: String::new(), writer }
    }

    fn push(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn integer(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.push(itoa::Buffer::new().format(value))
    }

    fn float(&mut self, value: f64) -> &mut Self {
        push_float(&mut self.text, value);
        self
    }

    fn number(&mut self, value: &Value<'_>) {
        match *value {
            Value::Integer(value) => self.integer(value),
            Value::Float(value) => self.float(value),
            Value::Empty | Value::Text(_) => self,
        };
    }

    /// Ends the line of an edge, with its weight if there is one to write.
    fn end_edge(&mut self, weight: Option<f64>) -> Result<()> {
        if let Some(weight) = weight {
            self.push(" ").float(weight);
        }
        self.end_line()
    }

    fn end_line(&mut self) -> Result<()> {
        self.text.push('\n');
        if self.text.len() < 1 << 16 { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<()> {
        self.writer.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }
}
