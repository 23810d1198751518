//! Tables of values as CSV, TSV or Parquet.

use std::borrow::Cow;
use std::io::Write;

use super::Out;
use crate::number::is_number;
use crate::{Error, Format, Note, Remedy, Result};

/// A cell of a table, or the value of an attribute.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// No value.
    Empty,
    /// An integer.
    Integer(i64),
    /// A float, written so that it reads back exactly.
    Float(f64),
    /// Text.
    Text(Cow<'a, str>),
}

/// Writes a table row by row.
///
/// ```
/// use semigraph_io::{Format, TableWriter, Value};
///
/// let mut file = Vec::new();
/// let mut table = TableWriter::new(&mut file, Format::Csv, &["vertex", "score"]);
/// table.row(&[Value::Text("=1+1".into()), Value::Float(0.5)])?;
/// table.finish()?;
/// assert_eq!(file, b"vertex,score\n'=1+1,0.5\n");
/// # Ok::<(), semigraph_io::Error>(())
/// ```
pub struct TableWriter<'a> {
    /// Until the first row.
    unopened: Option<&'a mut (dyn Write + Send)>,
    sink: Option<Sink<'a>>,
    format: Format,
    names: Vec<String>,
    guard_formulas: bool,
    guarded: u64,
}

enum Sink<'a> {
    Text(Out<'a>, char),
    #[cfg(feature = "parquet")]
    Parquet(Box<super::parquet::Writer<'a>>),
}

impl<'a> TableWriter<'a> {
    /// A table with these columns, in [`Format::Csv`], [`Format::Tsv`] or [`Format::Parquet`].
    pub fn new(out: &'a mut (dyn Write + Send), format: Format, names: &[&str]) -> Self {
        let names = names.iter().map(|&name| name.to_owned()).collect();
        Self { unopened: Some(out), sink: None, format, names, guard_formulas: true, guarded: 0 }
    }

    /// Whether text that a spreadsheet would run as a formula gets a leading `'`, as by default.
    pub fn guard_formulas(self, guard: bool) -> Self {
        Self { guard_formulas: guard, ..self }
    }

    fn open(&mut self) -> Result<()> {
        let Some(out) = self.unopened.take() else { return Ok(()) };
        self.sink = Some(match self.format {
            Format::Csv => Sink::Text(Out::new(out), ','),
            Format::Tsv => Sink::Text(Out::new(out), '\t'),
            #[cfg(feature = "parquet")]
            Format::Parquet => {
                self.sink =
                    Some(Sink::Parquet(Box::new(super::parquet::Writer::new(out, &self.names))));
                return Ok(());
            }
            other => {
                return Err(Error::unsupported(format!("this build writes no table as {other}")));
            }
        });
        let header: Vec<Value<'_>> =
            self.names.iter().map(|name| Value::Text(name.clone().into())).collect();
        self.row(&header)
    }

    /// Adds a row with a value for each column. In Parquet a column takes the type of its first value.
    ///
    /// # Errors
    /// If the values do not fit the columns, writing fails, or the format is not one of tables.
    pub fn row(&mut self, values: &[Value<'_>]) -> Result<()> {
        let (found, width) = (values.len(), self.names.len());
        if found != width {
            return Err(Error::invalid(format!("a row has {found} values for {width} columns")));
        }
        self.open()?;
        let (out, delimiter) = match &mut self.sink {
            Some(Sink::Text(out, delimiter)) => (out, *delimiter),
            #[cfg(feature = "parquet")]
            Some(Sink::Parquet(writer)) => return writer.row(values),
            None => return Err(Error::unsupported("the table could not be started")),
        };
        for (column, value) in values.iter().enumerate() {
            if column > 0 {
                out.text.push(delimiter);
            }
            match value {
                Value::Text(text) if self.guard_formulas && is_formula(text) => {
                    self.guarded += 1;
                    push_cell(&mut out.text, &format!("'{text}"), false);
                }
                Value::Text(text) => push_cell(&mut out.text, text, false),
                other => out.number(other),
            }
        }
        out.end_line()
    }

    /// Ends the table, and tells what was changed on the way.
    ///
    /// # Errors
    /// As [`row`](Self::row).
    pub fn finish(mut self) -> Result<Vec<Note>> {
        self.open()?;
        match self.sink {
            Some(Sink::Text(mut out, _)) => out.flush()?,
            #[cfg(feature = "parquet")]
            Some(Sink::Parquet(writer)) => writer.finish()?,
            None => {}
        }
        let note = format!(
            "labels that a spreadsheet would run as formulas got a leading ' ({} cells)",
            self.guarded
        );
        Ok((self.guarded > 0)
            .then(|| Note::new(note).with_remedy(Remedy::RawLabels))
            .into_iter()
            .collect())
    }
}

impl std::fmt::Debug for TableWriter<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("TableWriter").field("format", &self.format).finish_non_exhaustive()
    }
}

fn is_formula(text: &str) -> bool {
    let starts_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    starts_formula && !is_number(text)
}

/// Appends a cell, in quotes if any reader could take part of it for something else.
pub(crate) fn push_cell(line: &mut String, text: &str, blanks_delimit: bool) {
    let is_padding = |character: char| character.is_whitespace() || character == '\u{feff}';
    let needs_quotes = text.is_empty()
        || text.contains([',', ';', '|', '\t', '"', '\n', '\r'])
        || text.starts_with(['#', '%', '{'])
        || text.trim_matches(is_padding) != text
        || (blanks_delimit && text.contains(' '));
    if needs_quotes {
        line.extend(["\"", &text.replace('"', "\"\""), "\""]);
    } else {
        line.push_str(text);
    }
}
