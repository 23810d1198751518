//! A table with a row for each document, and columns of text.

use super::{Table, find_column, fit_row, listed, names};
use crate::container::{self, Sought};
use crate::error::quoted;
use crate::labels::Names;
use crate::{Error, Format, Input, Labels, Note, ReadOptions, Result};

/// Some columns of a table of documents.
#[derive(Debug)]
pub struct Documents {
    /// The id of each document.
    pub labels: Labels,
    /// The names of the columns.
    pub names: Labels,
    /// For each column, the cell of each document.
    pub columns: Vec<Vec<String>>,
    /// The format that it was read as.
    pub format: Format,
    /// What was assumed or skipped.
    pub notes: Vec<Note>,
}

/// Reads the `wanted` columns. The ids are in the column `id`, or else the first that has a name.
///
/// # Errors
/// If a column is missing or wanted twice, an id is empty or comes twice, or there is no row.
pub fn read_documents(input: Input, wanted: &[&str], options: &ReadOptions) -> Result<Documents> {
    let mut options = options.clone();
    let opened = container::open(input, &mut options, Sought::Vertices)?;
    let is_table =
        |it: &Format| matches!(it, Format::Csv | Format::Tsv) || opened.format == Some(*it);
    if let Some(other) = options.format.filter(|it| !is_table(it)) {
        return Err(Error::unsupported(format!(
            "documents are read from tables, not from {other}"
        )));
    }
    let mut table = Table::open(opened.text, &options, false)?;
    if table.sample.is_empty() {
        return Err(Error::invalid("the file lists no document"));
    }
    table.read_header(options.header.or(Some(true)), &|_| true);
    let (header, width) = (table.header.clone().unwrap_or_default(), table.width);
    if width == 0 {
        return Err(Error::invalid(
            "documents are read from tables, and this does not start as one",
        ));
    }
    let key = (header.iter().position(|name| name.eq_ignore_ascii_case("id")))
        .or_else(|| header.iter().position(|name| !names::is_unnamed(name)))
        .unwrap_or(0);

    let (mut places, mut names) = (Vec::new(), Names::default());
    for column in wanted {
        // The usual advice for a missing column is about those of edges.
        let at = find_column(column, table.header.as_deref(), width).map_err(|_| {
            let present: Vec<String> = (0..width).map(|at| table.column_name(at)).collect();
            let (column, present) = (quoted(column), listed(&present));
            Error::invalid(format!("no column {column}: the columns are {present}"))
        })?;
        if names.intern(&table.column_name(at)) as usize != places.len() {
            return Err(Error::invalid(format!("the column {} is given twice", quoted(column))));
        }
        places.push(at);
    }

    let (may_be_short, key_name) = (table.allows_short_rows(), quoted(&table.column_name(key)));
    let (mut ids, mut lines) = (Names::default(), Vec::new());
    let mut columns = vec![Vec::new(); places.len()];
    table.for_each_row(&mut |line, cells| {
        fit_row(cells, width, may_be_short)?;
        if cells[key].is_empty() {
            return Err(Error::invalid(format!("the id in column {key_name} is empty")));
        }
        if let Some(earlier) = lines.get(ids.intern(&cells[key]) as usize) {
            let id = quoted(&cells[key]);
            let reason = format!("the id {id} in column {key_name} is also on line {earlier}");
            return Err(Error::invalid(reason));
        }
        lines.push(line);
        columns
            .iter_mut()
            .zip(&places)
            .for_each(|(column, &at)| column.push(cells[at].to_string()));
        Ok(())
    })?;
    if lines.is_empty() {
        return Err(Error::invalid("the file lists no document"));
    }
    let (labels, mut notes) = (Labels::from_distinct(ids), table.text.notes);
    // A line of remarks looks like this, and would count among the documents that weigh a word.
    let is_blank = |&document: &usize| columns.iter().all(|column| column[document].is_empty());
    if let Some(first) = (0..lines.len()).find(is_blank) {
        let (id, line) = (quoted(&labels.get(first as u32)), lines[first]);
        notes.push(Note::new(format!(
            "the document {id} on line {line} is empty in all those columns"
        )));
    }
    let text_format = if table.dialect.delimiter == b'\t' { Format::Tsv } else { Format::Csv };
    Ok(Documents {
        labels,
        names: Labels::from_distinct(names),
        columns,
        format: opened.format.unwrap_or(text_format),
        notes,
    })
}
