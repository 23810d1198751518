//! Tables with a row for each of some vertices of a graph.

use super::key::{self, VertexRows, find};
use super::{fit_row, names};
use crate::error::quoted;
use crate::labels::Names;
use crate::{Decimal, Error, Input, Labels, Note, ReadOptions, Remedy, Result, number};

/// A list of vertices, or a table of values for them, matched with the labels of a graph.
///
/// The vertices are in the column named `vertex`, `node`, `id`, `name` or `label`, or else in the
/// first that holds labels and is no index. The other columns are the values.
///
/// ```
/// use semigraph_io::{Input, Labels, ReadOptions, VertexTable};
///
/// let labels = Labels::from_names(["Ann", "Bo", "Cy"])?;
/// let input = Input::from_bytes("states.csv", "Vertex;May\nCy;0,5\nAnn;1\n");
/// let table = VertexTable::read(input, &labels, &ReadOptions::new())?;
/// assert_eq!(table.vertices(), [2, 0]);
/// assert_eq!(table.names(), ["May"]);
/// assert_eq!(table.numbers(0, Some(0.0))?, [1.0, 0.0, 0.5]);
/// # Ok::<(), semigraph_io::Error>(())
/// ```
#[derive(Debug)]
pub struct VertexTable<'a> {
    file: String,
    labels: &'a Labels,
    vertices: Vec<u32>,
    lines: Vec<u64>,
    row_of: Vec<Option<u32>>,
    names: Vec<String>,
    columns: Vec<Column>,
    notes: Vec<Note>,
}

#[derive(Debug)]
struct Column {
    decimal: Option<Decimal>,
    text: String,
    ends: Vec<usize>,
}

impl Column {
    fn cell(&self, row: usize) -> &str {
        &self.text[row.checked_sub(1).map_or(0, |above| self.ends[above])..self.ends[row]]
    }
}

impl<'a> VertexTable<'a> {
    /// Reads a table. Of the options' columns, the first names the column of vertices.
    ///
    /// # Errors
    /// If a vertex is unknown or has two rows that differ, or if there is no row at all.
    pub fn read(input: Input, labels: &'a Labels, options: &ReadOptions) -> Result<Self> {
        Self::read_as(input, labels, options, VertexRows::Either)
    }

    /// As [`read`](Self::read), for a caller that knows what the table is for.
    pub(crate) fn read_as(
        input: Input,
        labels: &'a Labels,
        options: &ReadOptions,
        rows: VertexRows,
    ) -> Result<Self> {
        let file = input.name().to_owned();
        Self::parse(input, labels, options, rows).map_err(|error| error.in_file(&file))
    }

    fn parse(
        input: Input,
        labels: &'a Labels,
        options: &ReadOptions,
        rows: VertexRows,
    ) -> Result<Self> {
        let file = input.name().to_owned();
        let (mut table, key) = key::open(input, labels, options, rows)?;
        let values = (0..table.width).filter(|&column| {
            // An unnamed column is an index, or what a delimiter at the end of each row leaves.
            let is_index = table.header.as_ref().is_some_and(|names| {
                let name = &names[column];
                matches!(&**name, "" | "Unnamed: 0" | "__index_level_0__")
                    || (key > Some(column)
                        && names::is_index(name)
                        && table.profile(column).is_serial())
            });
            key.is_some_and(|key| key != column) && !is_index
        });
        let values: Vec<usize> = values.collect();
        let name = |(count, &column): (usize, &usize)| match &table.header {
            Some(names) => names[column].clone(),
            None => (count + 1).to_string(),
        };
        let column = |&column: &usize| Column {
            decimal: table.decimal(column..column + 1).or(table.decimal(0..table.width)),
            text: String::new(),
            ends: Vec::new(),
        };
        let mut read = Self {
            file,
            labels,
            vertices: Vec::new(),
            lines: Vec::new(),
            row_of: vec![None; labels.len()],
            names: values.iter().enumerate().map(name).collect(),
            columns: values.iter().map(column).collect(),
            notes: Vec::new(),
        };
        let (width, may_be_short, mut repeats) =
            (table.width, table.allows_short_rows(), Vec::new());
        let mut unknown = Names::default();
        table.for_each_row(&mut |line, cells| {
            fit_row(cells, width, may_be_short)?;
            let keys = key.map_or(&cells[..], |key| &cells[key..=key]);
            for label in keys.iter().filter(|label| key.is_some() || !label.is_empty()) {
                let Some(vertex) = find(labels, label) else {
                    unknown.intern(label);
                    if options.skip_unknown {
                        continue;
                    }
                    return Err(unknown_vertex(label));
                };
                if !read.push(line, vertex, values.iter().map(|&column| &*cells[column]))? {
                    repeats.push(line);
                }
            }
            Ok(())
        })?;
        if read.vertices.is_empty() {
            let known = if unknown.len() > 0 { " that the graph has" } else { "" };
            return Err(Error::invalid(format!("the file lists no vertex{known}")));
        }
        read.notes = table.text.notes;
        read.notes.extend(skipped_repeats(&repeats));
        read.notes.extend(skipped_unknown(&unknown));
        Ok(read)
    }

    /// Adds a row, unless it repeats an earlier one.
    fn push<'c>(
        &mut self,
        line: u64,
        vertex: u32,
        cells: impl Iterator<Item = &'c str>,
    ) -> Result<bool> {
        if let Some(row) = self.row_of[vertex as usize].map(|row| row as usize) {
            if self.columns.iter().zip(cells).all(|(column, cell)| column.cell(row) == cell) {
                return Ok(false);
            }
            let (label, earlier) = (quoted(&self.labels.get(vertex)), self.lines[row]);
            return Err(Error::invalid(format!(
                "vertex {label} has other values on line {earlier}"
            )));
        }
        self.row_of[vertex as usize] = Some(self.vertices.len() as u32);
        self.vertices.push(vertex);
        self.lines.push(line);
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            column.text.push_str(cell);
            column.ends.push(column.text.len());
        }
        Ok(true)
    }

    /// The vertices listed, each once, in the order of the file.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    /// The vertices of the graph that are not listed.
    pub fn missing(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.row_of).filter(|(_, row)| row.is_none()).map(|(vertex, _)| vertex)
    }

    /// The line that lists a vertex.
    pub fn line_of(&self, vertex: u32) -> Option<u64> {
        Some(self.lines[(*self.row_of.get(vertex as usize)?)? as usize])
    }

    /// The names of the value columns. Without a header they are `1`, `2` and so on.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// What was assumed or skipped.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// A value column as a number for each vertex of the graph. Unlisted vertices get `default`.
    ///
    /// # Errors
    /// If there is no such column, a cell is no number, or a vertex has no row and no default.
    pub fn numbers(&self, column: usize, default: Option<f64>) -> Result<Vec<f64>> {
        self.by_vertex(column, default, |cell| number::typed(cell, self.columns[column].decimal))
    }

    /// A weight for each vertex of the graph: that in the only column of numbers or in the one named
    /// `weight`, or else 1 if it is listed. Unlisted vertices get 0.
    ///
    /// # Errors
    /// If several columns could be meant, or a cell is no number.
    pub(crate) fn weights(&self) -> Result<Vec<f64>> {
        let is_numeric = |&at: &usize| {
            names::is_weight(&self.names[at])
                || (0..self.vertices.len()).any(|row| number::is_number(self.columns[at].cell(row)))
        };
        let mut likely: Vec<usize> = (0..self.columns.len()).filter(is_numeric).collect();
        likely.retain(|&at| !names::Name::new(&self.names[at]).is_no_amount());
        let named = likely.iter().find(|&&at| names::plain(&self.names[at]) == "weight");
        match (named, &likely[..]) {
            (Some(&column), _) | (None, &[column]) => self.numbers(column, Some(0.0)),
            (None, []) => Ok(self.row_of.iter().map(|row| row.is_some().into()).collect()),
            (None, _) => {
                let likely: Vec<&String> = likely.iter().map(|&at| &self.names[at]).collect();
                let reason = format!(
                    "any of {} could be the weights; head the right one \"weight\"",
                    super::listed(&likely)
                );
                Err(Error::new(crate::ErrorKind::Ambiguous, reason).in_file(&self.file))
            }
        }
    }

    /// A value column as a class for each vertex of the graph, and the names of the classes, which
    /// are numbered as they first come among the vertices.
    ///
    /// # Errors
    /// If there is no such column, a cell is empty or a vertex has no row.
    pub fn classes(&self, column: usize) -> Result<(Vec<u32>, Labels)> {
        let mut names = Names::default();
        let classes = self.by_vertex(column, None, |cell| match cell {
            "" => Err(Error::invalid("the cell is empty")),
            _ => Ok(names.intern(cell)),
        })?;
        Ok((classes, Labels::from_distinct(names)))
    }

    /// As [`classes`](Self::classes) of the first column, but a vertex may have none.
    pub(crate) fn known_classes(&self) -> Result<(Vec<Option<u32>>, Labels)> {
        let mut names = Names::default();
        let class = |cell: &str| Ok((!cell.is_empty()).then(|| names.intern(cell)));
        let classes = self.by_vertex(0, Some(None), class)?;
        Ok((classes, Labels::from_distinct(names)))
    }

    fn by_vertex<T: Copy>(
        &self,
        column: usize,
        default: Option<T>,
        mut parse: impl FnMut(&str) -> Result<T>,
    ) -> Result<Vec<T>> {
        let fail = |reason| Error::invalid(reason).in_file(&self.file);
        let cells = self.columns.get(column).ok_or_else(|| {
            let (wanted, found) = (column + 1, self.columns.len());
            fail(format!("expected {wanted} column(s) beside the vertices, found {found}"))
        })?;
        let value = |(vertex, row): (u32, &Option<u32>)| match *row {
            Some(row) => parse(cells.cell(row as usize))
                .map_err(|error| error.at_line(self.lines[row as usize]).in_file(&self.file)),
            None => default.ok_or_else(|| {
                let (label, count) = (quoted(&self.labels.get(vertex)), self.missing().count());
                fail(format!("vertex {label} has no row ({count} missing in all)"))
            }),
        };
        (0..).zip(&self.row_of).map(value).collect()
    }
}

fn unknown_vertex(label: &str) -> Error {
    let reason = format!("the graph has no vertex {}", quoted(label));
    Error::invalid(reason).with_remedy(Remedy::SkipUnknown)
}

pub(crate) fn skipped_unknown(labels: &Names) -> Option<Note> {
    let (count, first) = (labels.len(), quoted(labels.iter().next()?));
    Some(Note::new(format!("skipped the vertices that the graph lacks ({count}), such as {first}")))
}

pub(super) fn skipped_repeats(lines: &[u64]) -> Option<Note> {
    let (count, first) = (lines.len(), lines.first()?);
    Some(Note::new(format!("skipped repeated rows ({count}, from line {first})")))
}
