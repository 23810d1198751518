//! Tables as they are saved and typed: one reader for edges, vertex lists and vertex values.

pub(crate) mod coordinates;
pub(crate) mod dialect;
pub(crate) mod documents;
pub(crate) mod header;
mod key;
pub(crate) mod names;
pub(crate) mod profile;
pub(crate) mod sniff;
mod vertex_list;
mod vertices;
pub(crate) mod vocabulary;

use dialect::{BLANKS, Cells, Dialect, could_be_label, starts_with_spreadsheet_error};
pub use key::VertexRows;
pub(crate) use key::find as find_label;
use profile::Profile;
use sniff::SampleRow;
pub(crate) use vertex_list::read_vertex_list;
pub use vertices::VertexTable;
pub(crate) use vertices::skipped_unknown;

use crate::direction::DirectionColumn;
use crate::error::quoted;
use crate::number::{evident_mark, is_number};
use crate::text::Text;
use crate::{Decimal, Error, Note, ReadOptions, Remedy, Result};

/// A table whose layout is known. The text is still at its start.
pub(crate) struct Table {
    pub(crate) text: Text,
    pub(crate) dialect: Dialect,
    /// The first rows, title and header included.
    pub(crate) sample: Vec<SampleRow>,
    /// Whether the sample is the whole table.
    pub(crate) is_sampled_whole: bool,
    pub(crate) header: Option<Vec<String>>,
    pub(crate) width: usize,
    decimal: Option<Decimal>,
}

impl Table {
    /// Finds the delimiter. A `list` may well have a single column.
    pub(crate) fn open(mut text: Text, options: &ReadOptions, list: bool) -> Result<Self> {
        let announced = announced_delimiter(text.head());
        if announced.is_some() {
            text.next_line()?;
        }
        let delimiter = options.delimiter.or(announced);
        let delimiter = delimiter.or_else(|| sniff::own_delimiter(text.head(), options.format?));
        let delimiter = delimiter.unwrap_or_else(|| sniff::delimiter(text.head(), list));
        if !delimiter.is_ascii() || delimiter == b'"' {
            let reason = "a delimiter must be an ASCII character other than a quote";
            return Err(Error::unsupported(reason).with_remedy(Remedy::Delimiter));
        }
        let mut dialect = Dialect::new(delimiter);
        let (mut sample, mut whole) = sniff::sample(text.head(), text.line(), dialect);
        let width = match sniff::usual_width(&sample).0 {
            0 => 2 - usize::from(list),
            width => width,
        };
        if sniff::marks_start_labels(&sample, delimiter) {
            dialect.marked_width = Some(width);
            (sample, whole) = sniff::sample(text.head(), text.line(), dialect);
        }
        let is_sampled_whole = whole && text.is_exhausted();
        let decimal = options.decimal;
        let mut table =
            Self { text, dialect, sample, is_sampled_whole, header: None, width, decimal };
        table.note_marked_line();
        Ok(table)
    }

    /// Moves past the title and the header, which leave the sample.
    pub(crate) fn read_header(&mut self, stated: Option<bool>, known: &dyn Fn(&[String]) -> bool) {
        let comment = self.comments().last().map(str::to_owned);
        // The header that the user means may be in a comment, with a row of data below it.
        let is_below_header = stated == Some(true)
            && self.sample.first().is_some_and(|first| first.filled().any(is_number))
            && comment
                .as_ref()
                .is_some_and(|line| self.commented_header(line, known, true).is_some());
        let for_rows = if is_below_header { Some(false) } else { stated };
        let (titles, has_header) = header::top(&self.sample, for_rows, known, &mut self.text.notes);
        let top = has_header.then(|| self.sample[titles].cells.clone());
        self.skip_rows(titles + usize::from(has_header));
        if !has_header && stated != Some(false) {
            let is_needed = is_below_header || self.width > 3;
            self.header = comment.and_then(|line| self.commented_header(&line, known, is_needed));
        }
        if let Some(mut names) = top {
            // R gives its column of row names no name, not even an empty one.
            let mut seen = std::collections::HashSet::new();
            let is_row_name = |row: &SampleRow| {
                row.cells.last().is_some_and(|last| !last.is_empty())
                    && seen.insert(row.cells[0].clone())
            };
            if names.len() + 1 == self.width && self.sample.iter().all(is_row_name) {
                names.insert(0, String::new());
            }
            self.width = names.len();
            self.header = Some(names);
        }
    }

    /// The comment lines above the first row, without their marks.
    pub(crate) fn comments(&self) -> impl Iterator<Item = &str> {
        let lines = self.text.head().lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map_while(|line| line.strip_prefix(['#', '%']))
    }

    /// Moves past the first rows. They leave the sample.
    pub(crate) fn skip_rows(&mut self, count: usize) {
        let last = self.sample.drain(..count).next_back();
        if let Some(last) = last {
            self.text.advance(last.end);
            self.sample.iter_mut().for_each(|row| row.end -= last.end);
        }
        if !self.sample.is_empty() {
            self.width = sniff::usual_width(&self.sample).0;
        }
    }

    /// Visits the rows that are left, with their lines.
    pub(crate) fn for_each_row(
        &mut self,
        visit: &mut dyn FnMut(u64, &mut Cells<'_>) -> Result<()>,
    ) -> Result<()> {
        let dialect = self.dialect;
        while let Some(block) = self.text.next_block(|text| dialect.whole_rows(text))? {
            let (mut rows, mut cells) = (dialect.rows(&block.text, block.first_line), Vec::new());
            while let Some(line) = rows.next(&mut cells)? {
                visit(line, &mut cells).map_err(|error| error.at_line(line))?;
            }
        }
        Ok(())
    }

    /// Whether rows may leave off their last cells.
    pub(crate) fn allows_short_rows(&self) -> bool {
        self.header.is_some() && self.dialect.delimiter != BLANKS
    }

    /// Names in the last comment, as SNAP and NumPy write them. If a header `is_needed`, any words
    /// do that have the delimiter between them.
    fn commented_header(
        &self,
        comment: &str,
        known: &dyn Fn(&[String]) -> bool,
        is_needed: bool,
    ) -> Option<Vec<String>> {
        let line = format!("{comment}\n");
        [self.dialect.delimiter, BLANKS].into_iter().find_map(|delimiter| {
            let cells = sniff::sample(&line, 1, Dialect::new(delimiter)).0.pop()?.cells;
            let is_entity = |cell: &&String| names::Name::new(cell).is_entity();
            let is_header = known(&cells)
                || names::best_named(&cells).is_some_and(|named| named.1 >= names::WELL_NAMED)
                || cells.iter().filter(is_entity).nth(1).is_some()
                || (is_needed && delimiter != BLANKS && !cells.iter().any(|it| is_number(it)));
            (cells.len() == self.width && is_header).then_some(cells)
        })
    }

    /// Says what became of the first line that could be a comment as well as a row of names.
    fn note_marked_line(&mut self) {
        if self.sample.len() > 1 && self.sample[1..].iter().all(SampleRow::is_numeric) {
            return;
        }
        let is_doubtful = |line: &str| {
            let (line, mut cells) = (format!("{line}\n"), Cells::new());
            self.dialect.rows(&line, 1).split(&mut cells).is_ok() && cells.len() == self.width
        };
        let mut lines = (self.text.line()..).zip(self.text.head().lines());
        let Some((number, line)) = lines.find(|(_, line)| {
            line.starts_with(['#', '%'])
                && could_be_label(line)
                && !starts_with_spreadsheet_error(line)
                && is_doubtful(line)
        }) else {
            return;
        };
        let role = match self.dialect.marked_width {
            Some(_) => "rows; a comment has a space after its mark",
            None => "comments; put a label like that in quotes",
        };
        let note = format!("read line {number}, {}, and any like it as {role}", quoted(line));
        self.text.notes.push(Note::new(note));
    }

    /// The first cells of a column.
    pub(crate) fn sampled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().filter_map(move |row| Some(row.cells.get(column)?.as_str()))
    }

    pub(crate) fn profile(&self, column: usize) -> Profile<'_> {
        let rows = self.sample.iter().filter(|row| Some(&row.cells) != self.header.as_ref());
        Profile::new(rows.map(|row| row.cells.get(column).map_or("", String::as_str)).collect())
    }

    /// The name of a column, or else its position from 1.
    pub(crate) fn column_name(&self, column: usize) -> String {
        let name = self.header.as_ref().map(|names| &names[column]).filter(|it| !it.is_empty());
        name.cloned().unwrap_or_else(|| (column + 1).to_string())
    }

    /// What picks a column in an option: its name if that is safe, or else its position.
    pub(crate) fn column_option(&self, column: usize) -> String {
        let name = self.column_name(column);
        let is_safe = !name.contains(',')
            && !name.starts_with('-')
            && crate::error::printable(&name) == name
            && name.len() <= 60
            && find_column(&name, self.header.as_deref(), self.width) == Ok(column);
        if is_safe { name } else { (column + 1).to_string() }
    }

    /// The column in which each row states its direction, and its position.
    pub(crate) fn direction_column(
        &self,
        options: &ReadOptions,
    ) -> Result<Option<(usize, DirectionColumn)>> {
        if let Some(wanted) = &options.oneway {
            let at = find_column(wanted, self.header.as_deref(), self.width)
                .map_err(|error| error.with_remedy(Remedy::Oneway))?;
            return Ok(Some((at, DirectionColumn::requested(&self.column_name(at)))));
        }
        let candidate = |(at, name): (usize, &String)| {
            let mut column = DirectionColumn::named(name, options)?;
            let cells = self.profile(at).cells.into_iter().enumerate();
            cells.for_each(|(row, cell)| column.set(row, cell, &|error| error));
            Some((column.rank()?, at, column.emptied()))
        };
        let candidates = self.header.iter().flatten().enumerate().filter_map(candidate);
        Ok(candidates.min_by(|one, other| one.0.cmp(&other.0)).map(|(_, at, column)| (at, column)))
    }

    /// The decimal mark of some columns, as far as their first cells show it.
    pub(crate) fn decimal(&self, columns: std::ops::Range<usize>) -> Option<Decimal> {
        let cells = || columns.clone().flat_map(|column| self.sampled(column));
        self.decimal.or_else(|| cells().find_map(evident_mark)).or_else(|| {
            // Semicolons come from the countries where 1.234 is above a thousand.
            let doubtful = self.dialect.delimiter == b';' || cells().any(|cell| cell.contains(','));
            (!doubtful).then_some(Decimal::Point)
        })
    }
}

/// Brings a row to the width of its table. Only empty cells can be dropped, and only a header
/// vouches for cells left off the end.
pub(crate) fn fit_row(cells: &mut Cells<'_>, width: usize, may_be_short: bool) -> Result<()> {
    let too_long = cells.iter().skip(width).any(|cell| !cell.is_empty());
    if too_long || (cells.len() < width && !may_be_short) {
        let (found, row) = (cells.len(), quoted(&cells.join(" ")));
        let reason = format!("expected {width} cells as in the other rows, but {row} has {found}");
        return Err(Error::invalid(reason));
    }
    cells.resize(width, "".into());
    Ok(())
}

/// The column with this name, or else at this position from 1.
pub(crate) fn find_column(wanted: &str, header: Option<&[String]>, width: usize) -> Result<usize> {
    let (wanted, names) = (wanted.trim(), header.unwrap_or_default());
    let by_position = wanted.parse().ok().filter(|at| (1..=width).contains(at)).map(|at| at - 1);
    let found = by_position
        .or_else(|| names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| names::plain(name) == names::plain(wanted)));
    found.ok_or_else(|| {
        let present = match header {
            Some(names) => format!("the columns are {}", listed(names)),
            None => format!("there are {width} columns and no header"),
        };
        Error::invalid(format!("no column {}: {present}", quoted(wanted)))
            .with_remedy(Remedy::Columns)
    })
}

/// Some names, for a message.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> = names.iter().take(12).map(|name| quoted(name.as_ref())).collect();
    shown.join(", ") + if names.len() > shown.len() { ", …" } else { "" }
}

/// Excel's `sep=;`.
fn announced_delimiter(head: &str) -> Option<u8> {
    let line = head.lines().next()?.trim_matches('"');
    let rest = line.get(..4)?.eq_ignore_ascii_case("sep=").then(|| &line.as_bytes()[4..])?;
    rest.first().copied().filter(|first| rest.iter().all(|byte| byte == first))
}
