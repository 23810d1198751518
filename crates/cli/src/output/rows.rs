//! Results for files and pipes.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use semigraph::algorithms::Side;
use semigraph::io::internal::{KeptAttributes, keeping, printable};
use semigraph::io::{
    self, AtomicFile, Attribute, Format, GraphWriter, Labels, Note, TableWriter, Value,
};
use semigraph::{Graph, LabeledGraph};

use super::table::Rows;
use super::{Cell, Style, Table, features, terminal};
use crate::failure::usage;
use crate::job::Job;

impl Cell {
    pub(super) fn value(self, labels: &Labels) -> Value<'_> {
        match self {
            Self::Empty => Value::Empty,
            Self::Float(value) => Value::Float(value),
            Self::Integer(value) => Value::Integer(value),
            Self::Vertex(vertex) => Value::Text(labels.get(vertex)),
        }
    }
}

impl Job {
    pub(super) fn write_file_rows(
        &self,
        names: &[&str],
        labels: &Labels,
        produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<()> {
        let format = match self.destination.style {
            Style::File(Format::GraphMl) => {
                return Err(usage("this table cannot be put on the graph; write it as CSV"));
            }
            Style::File(Format::GeoJson | Format::GeoPackage) => {
                return self.write_places(names, produce);
            }
            Style::File(format) => format,
            _ => return self.write_with(|out| write_json(out, names, labels, produce)),
        };
        self.warn_of(
            &self.write_text(|out| self.write_values(out, format, names, labels, produce))?,
        );
        Ok(())
    }

    /// Writes a second table, to a place that `Destination::beside` gave.
    pub(crate) fn write_beside(
        &self,
        (path, format): &(PathBuf, Format),
        names: &[&str],
        produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut file = AtomicFile::create(path)?;
        self.warn_of(&self.write_values(&mut file, *format, names, self.labels(), produce)?);
        Ok(file.commit()?)
    }

    fn write_values(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        names: &[&str],
        labels: &Labels,
        produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<Vec<Note>> {
        let mut writer =
            TableWriter::new(out, format, names).guard_formulas(!self.destination.raw_labels);
        let mut values = Vec::new();
        produce(&mut |row| {
            values.clear();
            values.extend(row.iter().map(|cell| cell.value(labels)));
            Ok(writer.row(&values)?)
        })?;
        Ok(writer.finish()?)
    }

    /// Writes a graph in the format of `-o`, with a warning for what that cannot hold.
    pub(crate) fn write_graph(&self, graph: &Graph, labels: &Labels) -> Result<()> {
        self.stream_graph(describe(graph, labels), listed_edges(graph))
    }

    /// Writes the graph of the job, with attributes that it was read with.
    pub(crate) fn write_loaded(&self, kept: Option<&KeptAttributes>) -> Result<()> {
        let LabeledGraph { graph, labels, .. } = self.graph();
        self.stream_graph(
            kept.into_iter().fold(describe(graph, labels), keeping),
            listed_edges(graph),
        )
    }

    /// Writes a graph whose edges are made on the way. An undirected edge comes once.
    pub(crate) fn stream_graph(
        &self,
        writer: GraphWriter<'_>,
        edges: impl Iterator<Item = (u32, u32, f64)>,
    ) -> Result<()> {
        let Style::File(format) = self.destination.style else {
            unreachable!("a command that writes a graph declares `Product::Graph`")
        };
        let writer = writer.guard_formulas(!self.destination.raw_labels);
        self.warn_of(&self.write_text(|out| Ok(writer.write(out, format, edges)?))?);
        Ok(())
    }

    /// Writes the graph with some rows as attributes. A table with no values marks its rows.
    pub(super) fn write_attributes(
        &self,
        loaded @ LabeledGraph { graph, labels, .. }: &LabeledGraph,
        table: &Table,
        rows: &[usize],
    ) -> Result<()> {
        let rows: Vec<Option<usize>> = match table.keys {
            1 => {
                let mut row_of = vec![None; labels.len()];
                let keyed =
                    rows.iter().filter_map(|&row| Some((table.columns[0].get(row).vertex()?, row)));
                keyed.for_each(|(vertex, row)| row_of[vertex as usize] = Some(row));
                row_of
            }
            _ => {
                let ranks = features::ranks(loaded, table, rows);
                ranks.into_iter().map(|rank| Some(rows[rank?])).collect()
            }
        };
        let mut attributes = Vec::new();
        for (name, column) in table.names.iter().zip(&table.columns).skip(table.keys) {
            let values = rows
                .iter()
                .map(|row| row.map_or(Value::Empty, |row| column.get(row).value(labels)));
            attributes.push(Attribute::new(name, values));
        }
        // The weights are on the edges already.
        attributes.retain(|attribute| {
            table.keys == 1 || attribute.name() != "weight" || !graph.is_weighted()
        });
        if attributes.is_empty() {
            attributes.push(Attribute::new(
                "selected",
                rows.iter().map(|row| Value::Integer(row.is_some().into())),
            ));
        }
        let add = if table.keys == 1 {
            GraphWriter::vertex_attribute
        } else {
            GraphWriter::edge_attribute
        };
        let writer = loaded.attributes.iter().fold(describe(graph, labels), keeping);
        self.stream_graph(attributes.into_iter().fold(writer, add), graph.edges())
    }

    /// As [`Job::write_with`], for text that holds labels and may be going to a terminal.
    pub(super) fn write_text<T>(
        &self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        let on_terminal = self.destination.is_terminal();
        self.write_with(|out| if on_terminal { write(&mut Escaping(out)) } else { write(out) })
    }
}

/// An undirected edge between two sides starts at its source, so that `--bipartite` reads it back.
fn listed_edges(graph: &Graph) -> impl Iterator<Item = (u32, u32, f64)> {
    let sides = graph.sides().filter(|_| !graph.is_directed());
    graph.edges().map(move |(from, to, weight)| match sides.map(|sides| sides[from as usize]) {
        Some(Side::Targets) => (to, from, weight),
        _ => (from, to, weight),
    })
}

fn describe<'a>(graph: &Graph, labels: &'a Labels) -> GraphWriter<'a> {
    let writer =
        GraphWriter::new(labels).directed(graph.is_directed()).weighted(graph.is_weighted());
    writer.edge_count(graph.edge_count() as u64)
}

/// Escapes control codes other than tabs and line feeds. The writers hand over whole characters.
struct Escaping<'a>(&'a mut (dyn Write + Send));

impl Write for Escaping<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        for piece in String::from_utf8_lossy(bytes).split_inclusive(['\t', '\n']) {
            let text = piece.trim_end_matches(['\t', '\n']);
            write!(self.0, "{}{}", printable(text), &piece[text.len()..])?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}

/// An array with an object for each row. Labels are strings; what is not finite is null.
fn write_json(
    out: &mut (dyn Write + Send),
    names: &[&str],
    labels: &Labels,
    produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
) -> Result<()> {
    let string = |text: &str| terminal::harmless_json(&serde_json::Value::from(text).to_string());
    let keys: Vec<String> = names.iter().map(|name| string(name) + ":").collect();
    let (mut line, mut separator) = (String::new(), "\n{");
    out.write_all(b"[")?;
    produce(&mut |row| {
        line.replace_range(.., std::mem::replace(&mut separator, ",\n{"));
        for (key, cell) in keys.iter().zip(row) {
            line += key;
            match *cell {
                Cell::Float(value) if value.is_finite() => {
                    io::internal::push_float(&mut line, value)
                }
                Cell::Integer(value) => line += &value.to_string(),
                Cell::Vertex(vertex) => line += &string(&labels.get(vertex)),
                Cell::Float(_) | Cell::Empty => line += "null",
            }
            line.push(',');
        }
        line.replace_range(line.len() - 1.., "}");
        Ok(out.write_all(line.as_bytes())?)
    })?;
    Ok(out.write_all(b"\n]\n")?)
}
