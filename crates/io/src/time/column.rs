//! The cells of a column of times or durations, kept until all are known.

use super::exact::Exact;
use crate::error::quoted;
use crate::table::profile::is_missing;
use crate::{Decimal, Error, Result, number};

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub(super) name: String,
    decimal: Option<Decimal>,
    is_joined: bool,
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
        Self { name, decimal, is_joined: false, text: String::new(), rows: Vec::new() }
    }

    /// Adds a cell, which may be in several pieces, as a date and a time of day are. It is empty if any is.
    pub(crate) fn push<'a>(&mut self, pieces: impl IntoIterator<Item = &'a str>, line: u64) {
        let start = self.text.len();
        for (place, piece) in pieces.into_iter().map(str::trim).enumerate() {
            if is_missing(piece) {
                self.text.truncate(start);
                break;
            }
            self.is_joined |= place > 0;
            self.text.extend([piece, " "]);
        }
        self.rows.push((self.text.len(), line));
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.rows.extend(later.rows.iter().map(|&(end, line)| (self.text.len() + end, line)));
        self.text += &later.text;
        self.is_joined |= later.is_joined;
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
        if cell.text.is_empty() {
            return Err(Error::invalid(format!("column {} has no value", quoted(&self.name)))
                .at_line(cell.line));
        }
        let exact = match self.decimal {
            _ if self.is_joined => return Ok(None),
            Some(Decimal::Point) => Exact::parse(cell.text),
            _ if cell.text.contains('.') => None,
            Some(_) => Exact::parse(&cell.text.replace(',', ".")),
            None => Exact::parse(cell.text),
        };
        if exact.is_some() {
            return Ok(exact);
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
