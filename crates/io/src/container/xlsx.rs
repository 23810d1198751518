//! A sheet of an Excel workbook, as tab-separated text with a line for each of its rows.

use std::io::Cursor;
use std::ops::Range;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use semigraph_sparse::internal::sort;

use super::guard::guarded;
use super::{Sought, members};
use crate::number::push_float;
use crate::table::profile::UNCALCULATED;
use crate::time::push_clock;
use crate::write::push_cell;
use crate::{Decimal, Error, Result, limits};

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The size of a sheet in Excel.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

/// A run of empty columns is cut to this many, so that a remark far to the right costs no more than
/// one beside the table.
const WIDEST_GAP: u32 = 32;

/// A cell with something in it.
struct Cell {
    row: u32,
    column: u32,
    /// Where its text is.
    text: Range<usize>,
}

/// How cells become text.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Numbers get the mark that text cells are to have.
    pub(super) decimal: Decimal,
    /// Whether times keep their milliseconds, and durations are written as on a clock and not in days.
    pub(super) has_events: bool,
}

/// The name and the rows of a sheet.
pub(super) fn sheet(
    content: Vec<u8>,
    path: &str,
    wanted: Option<&str>,
    sought: Sought,
    style: Style,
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
        rows(&mut book, &name, style).map(|rows| (name, rows))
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

fn rows(book: &mut Workbook, sheet: &str, style: Style) -> Result<String> {
    let (text, mut cells) = cells(book, sheet, style)?;
    sort::by_key(&mut cells, |cell| u64::from(cell.row) << 32 | u64::from(cell.column));
    let right = close_gaps(&mut cells);
    let filled_rows = || cells.chunk_by(|one, other| one.row == other.row);
    limits::check_unpacked(filled_rows().count() as u64 * u64::from(right))?;
    let (mut table, mut line) = (String::new(), 0);
    let pad = |table: &mut String, with, count| table.extend((0..count).map(|_| -> char { with }));
    for row in filled_rows() {
        pad(&mut table, '\n', row[0].row - std::mem::replace(&mut line, row[0].row));
        let mut at = 0;
        for cell in row {
            pad(&mut table, '\t', cell.column - std::mem::replace(&mut at, cell.column));
            table.push_str(&text[cell.text.clone()]);
        }
        pad(&mut table, '\t', right - at);
    }
    Ok(table)
}

/// The filled cells of a sheet, and their text.
fn cells(book: &mut Workbook, sheet: &str, style: Style) -> Result<(String, Vec<Cell>)> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut text, mut cells) = (String::from(UNCALCULATED), Vec::new());
    let uncalculated = 0..text.len();
    let (mut formulas, mut are_all_zero) = (Vec::new(), true);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (start, (row, column)) = (text.len(), cell.pos);
        if row >= ROWS || column >= COLUMNS {
            let reason = format!("a cell lies past the limit of {ROWS} rows and {COLUMNS} columns");
            return Err(Error::limit(reason));
        }
        push_value(&mut text, &cell.value, style);
        limits::check_unpacked(text.len() as u64)?;
        let is_formula = cell.formula.is_some();
        if text.len() > start {
            formulas.extend(is_formula.then_some(cells.len()));
            are_all_zero &= !is_formula || &text[start..] == "0";
            cells.push(Cell { row, column, text: start..text.len() });
        } else if is_formula && cell.value == DataRef::Empty {
            cells.push(Cell { row, column, text: uncalculated.clone() });
        }
    }
    // openpyxl saves no value for a formula, and XlsxWriter saves 0 for each.
    if are_all_zero && formulas.len() > 1 {
        formulas.into_iter().for_each(|at| cells[at].text = uncalculated.clone());
    }
    Ok((text, cells))
}

/// Counts the columns from the first filled one, with no gap wider than [`WIDEST_GAP`]. Gives the
/// number of the last.
fn close_gaps(cells: &mut [Cell]) -> u32 {
    let mut numbers = vec![None; COLUMNS as usize];
    cells.iter().for_each(|cell| numbers[cell.column as usize] = Some(0));
    let (mut previous, mut last) = (None, 0);
    for (column, number) in (0..).zip(&mut numbers).filter(|(_, number)| number.is_some()) {
        last += previous.replace(column).map_or(0, |it: u32| (column - it).min(WIDEST_GAP + 1));
        *number = Some(last);
    }
    cells.iter_mut().for_each(|cell| cell.column = numbers[cell.column as usize].unwrap_or(0));
    last
}

fn push_value(text: &mut String, value: &DataRef<'_>, style: Style) {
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
            text.push_str(&if style.decimal == Decimal::Comma {
                number.replace('.', ",")
            } else {
                number
            });
        }
        DataRef::DateTime(time)
            if style.has_events && (time.is_duration() || time.as_f64() < 2.0) =>
        {
            push_clock(text, i128::from((time.as_f64() * 86_400_000.0).round() as i64) * 1_000_000);
        }
        DataRef::DateTime(time) if time.is_duration() => {
            push_value(text, &DataRef::Float(time.as_f64()), style);
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hours, minutes, seconds, millis) = time.to_ymd_hms_milli();
            let millis = if style.has_events { millis } else { 0 };
            text.push_str(&format!("{year:04}-{month:02}-{day:02}"));
            if (hours, minutes, seconds, millis) != (0, 0, 0, 0) {
                text.push_str(&format!("T{hours:02}:{minutes:02}:{seconds:02}"));
                text.extend((millis > 0).then(|| format!(".{millis:03}")));
            }
        }
    }
}
