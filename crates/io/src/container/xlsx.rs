//! A sheet of an Excel workbook, as tab-separated text with a line for each of its rows.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use semigraph_sparse::internal::sort;

use super::{Sought, guarded, members};
use crate::number::push_float;
use crate::write::push_cell;
use crate::{Decimal, Error, Result, limits};

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The size of a sheet in Excel.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

/// The name and the rows of a sheet. Numbers get the decimal mark that text cells are to have.
pub(super) fn sheet(
    content: Vec<u8>,
    path: &str,
    wanted: Option<&str>,
    sought: Sought,
    decimal: Decimal,
) -> Result<(String, String)> {
    guarded(|| {
        let mut book = Workbook::new(Cursor::new(content)).map_err(damaged)?;
        let mut names = Vec::new();
        for sheet in book.sheets_metadata().to_vec() {
            let is_offered = wanted.is_some() || sheet.visible == SheetVisible::Visible;
            if sheet.typ == SheetType::WorkSheet && is_offered && has_cells(&mut book, &sheet.name)?
            {
                names.push(sheet.name);
            }
        }
        let at = members::choose(&names, path, wanted, sought, &mut |_| Ok(Vec::new()))?;
        let name = names.swap_remove(at);
        rows(&mut book, &name, decimal).map(|rows| (name, rows))
    })
}

fn damaged(error: XlsxError) -> Error {
    Error::invalid(format!("the workbook is damaged ({:.200})", error.to_string()))
}

fn has_cells(book: &mut Workbook, sheet: &str) -> Result<bool> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        if *cell.get_value() != DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

fn rows(book: &mut Workbook, sheet: &str, decimal: Decimal) -> Result<String> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut text, mut cells) = (String::new(), Vec::new());
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let (start, (row, column)) = (text.len(), cell.get_position());
        if row >= ROWS || column >= COLUMNS {
            let reason = format!("a cell lies past the limit of {ROWS} rows and {COLUMNS} columns");
            return Err(Error::limit(reason));
        }
        push_value(&mut text, cell.get_value(), decimal);
        limits::check_unpacked(text.len() as u64)?;
        if text.len() > start {
            cells.push((row, column, start..text.len()));
        }
    }
    sort::by_key(&mut cells, |cell| u64::from(cell.0) << 32 | u64::from(cell.1));
    // A table need not start in column A.
    let columns = || cells.iter().map(|cell| cell.1);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let filled_rows = || cells.chunk_by(|one, other| one.0 == other.0);
    limits::check_unpacked(filled_rows().count() as u64 * u64::from(right - left))?;
    let (mut table, mut line) = (String::new(), 0);
    let pad = |table: &mut String, with, count| table.extend((0..count).map(|_| -> char { with }));
    for row in filled_rows() {
        pad(&mut table, '\n', row[0].0 - std::mem::replace(&mut line, row[0].0));
        let mut at = left;
        for (_, column, range) in row {
            pad(&mut table, '\t', column - std::mem::replace(&mut at, *column));
            table.push_str(&text[range.clone()]);
        }
        pad(&mut table, '\t', right - at);
    }
    Ok(table)
}

fn push_value(text: &mut String, value: &DataRef<'_>, decimal: Decimal) {
    let mut push_text = |cell: &str| {
        if !cell.trim().is_empty() {
            push_cell(text, cell.trim(), false);
        }
    };
    match value {
        DataRef::Empty => {}
        DataRef::SharedString(cell) => push_text(cell),
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => {
            push_text(cell);
        }
        DataRef::Int(value) => push_text(&value.to_string()),
        DataRef::Bool(value) => push_text(&value.to_string()),
        DataRef::Error(error) => push_text(&error.to_string()),
        DataRef::Float(value) => {
            let mut number = String::new();
            push_float(&mut number, *value);
            text.push_str(&if decimal == Decimal::Comma {
                number.replace('.', ",")
            } else {
                number
            });
        }
        DataRef::DateTime(time) if time.is_duration() => {
            push_value(text, &DataRef::Float(time.as_f64()), decimal);
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hours, minutes, seconds, _) = time.to_ymd_hms_milli();
            text.push_str(&format!("{year:04}-{month:02}-{day:02}"));
            if (hours, minutes, seconds) != (0, 0, 0) {
                text.push_str(&format!("T{hours:02}:{minutes:02}:{seconds:02}"));
            }
        }
    }
}
