//! The cells of a column of times or durations, kept until all are known.

use crate::error::quoted;
use crate::table::profile::is_missing;
use crate::{Decimal, Error, Result, number};

use super::exact::Exact;

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub(super) name: String,
    decimal: Option<Decimal>,
    text: String,
    /// By row: where its text ends, and its line.
    rows: Vec<(usize, u64)>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) text: &'a str,
    pub(super) line: u64,
}

impl Column {
    pub(crate) fn new(name: String, decimal: Option<Decimal>) -> Self {
        Self { name, decimal, text: String::new(), rows: Vec::new() }
    }

    /// Adds a cell, which may be in several pieces, as a date and a time of day are.
    pub(crate) fn push<'a>(&mut self, pieces: impl IntoIterator<Item = &'a str>, line: u64) {
        for piece in pieces {
            self.text.extend([piece.trim(), " "]);
        }
        self.rows.push((self.text.len(), line));
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.rows.extend(later.rows.iter().map(|&(end, line)| (self.text.len() + end, line)));
        self.text += &later.text;
    }

    pub(super) fn cell(&self, row: usize) -> Cell<'_> {
        let (start, (end, line)) =
            (row.checked_sub(1).map_or(0, |it| self.rows[it].0), self.rows[row]);
        Cell { text: self.text[start..end].trim(), line }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.rows.len()).map(|row| self.cell(row))
    }

    /// The number in a cell, or `None` if it has something else.
    pub(super) fn number(&self, cell: Cell<'_>) -> Result<Option<Exact>> {
        if is_missing(cell.text) {
            return Err(Error::invalid(format!("column {} has no value", quoted(&self.name)))
                .at_line(cell.line));
        }
        let is_plain = self.decimal == Some(Decimal::Point) || !cell.text.contains('.');
        if let Some(number) = Exact::parse(cell.text).filter(|_| is_plain) {
            return Ok(Some(number));
        }
        if cell.text.contains([':', '/']) || !number::is_number(cell.text) {
            return Ok(None);
        }
        let value = number::typed(cell.text, self.decimal).map_err(|it| it.at_line(cell.line))?;
        Ok(Exact::parse(&format!("{value:e}")))
    }
}

impl Cell<'_> {
    /// An error that goes on from the text of the cell.
    pub(super) fn fault(self, reason: &str) -> Error {
        Error::invalid(format!("{} {reason}", quoted(self.text))).at_line(self.line)
    }

    /// Its text and its line, for a message on another cell.
    pub(super) fn cited(self) -> String {
        format!("{} on line {}", quoted(self.text), self.line)
    }
}
