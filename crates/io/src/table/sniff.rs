//! Guessing how a table is laid out from its first rows.

use std::collections::{BTreeMap, HashSet};

use super::dialect::{BLANKS, Dialect, could_be_label};
use super::names;
use crate::error::quoted;
use crate::number::is_number;
use crate::{Format, Note, Remedy};

const SAMPLE_ROWS: usize = 1000;
const TITLE_ROWS: usize = 10;

/// A row near the top of the file.
#[derive(Debug, Clone)]
pub(crate) struct SampleRow {
    pub(crate) line: u64,
    pub(crate) cells: Vec<String>,
    /// Where the next row starts.
    pub(crate) end: usize,
}

impl SampleRow {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub(crate) fn is_numeric(&self) -> bool {
        self.filled().all(is_number)
    }
}

/// The first rows, and whether they are all there are. Broken rows are left for the reader.
pub(crate) fn sample(head: &str, first_line: u64, dialect: Dialect) -> (Vec<SampleRow>, bool) {
    let (mut rows, mut cells, mut sample) =
        (dialect.rows(head, first_line), Vec::new(), Vec::new());
    for _ in 0..SAMPLE_ROWS {
        let (line, cells) = match rows.next(&mut cells) {
            Ok(Some(line)) => (line, cells.drain(..).map(String::from).collect()),
            Ok(None) => return (sample, true),
            Err(error) => {
                rows.skip_line();
                (error.line().unwrap_or(rows.line), Vec::new())
            }
        };
        sample.push(SampleRow { line, cells, end: rows.at });
    }
    (sample, false)
}

/// The commonest number of cells, the larger in a tie, and how many rows have it.
pub(crate) fn usual_width(rows: &[SampleRow]) -> (usize, usize) {
    let mut counts = BTreeMap::new();
    for row in rows {
        *counts.entry(row.cells.len()).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).unwrap_or((0, 0))
}

/// The delimiter of a format that was asked for, if it splits all rows alike. People also call a
/// table with commas or tabs an edge list, so it is not forced on one.
pub(crate) fn own_delimiter(head: &str, format: Format) -> Option<u8> {
    let own = match format {
        Format::EdgeList | Format::Ncol if !head.contains('\t') => BLANKS,
        Format::Tsv => b'\t',
        _ => return None,
    };
    let rows = sample(head, 1, Dialect::new(own)).0;
    let (width, agreeing) = usual_width(&rows);
    let is_padded = |row: &SampleRow| row.filled().any(|cell| cell.ends_with([',', ';', '|']));
    (width > 1 && agreeing == rows.len() && !rows.iter().any(is_padded)).then_some(own)
}

/// The delimiter that splits the most rows. In a `list`, rows of one cell are to be expected, and
/// blanks split them only if nothing but numbers follows.
pub(crate) fn delimiter(head: &str, list: bool) -> u8 {
    let split = |delimiter| sample(head, 1, Dialect::new(delimiter)).0;
    let cuts_quotes = |cell: &str| cell.contains(" \"") && cell.matches('"').count() % 2 == 1;
    let is_split = |row: &&SampleRow| row.cells.len() > 1 && !row.filled().any(cuts_quotes);
    let splits = |rows: &[SampleRow]| rows.iter().filter(is_split).count();
    let blanks = split(BLANKS);
    if blanks.is_empty() && head.contains(['#', '%']) {
        // There is nothing but comments, or every row starts with a hashtag.
        let tagged = head.split_inclusive('\n').filter(|line| could_be_label(line));
        return delimiter(&tagged.collect::<String>().replace(['#', '%'], "_"), list);
    }
    let best = [b'|', b',', b';', b'\t']
        .map(|delimiter| (delimiter, split(delimiter)))
        .into_iter()
        .max_by_key(|(_, rows)| splits(rows))
        .filter(|(_, rows)| 2 * splits(rows) >= rows.len().max(1));
    let body = &blanks[blanks.len().min(1)..];
    let Some((delimiter, rows)) = best else {
        let values_follow = |row: &SampleRow| row.filled().skip(1).all(is_number);
        let width = usual_width(&blanks).0;
        let tabular = body.iter().all(|row| row.cells.len() == width && values_follow(row));
        return if !list || (tabular && width > 1) { BLANKS } else { b'\n' };
    };
    let (width, agreeing) = usual_width(&blanks);
    let regular = !body.is_empty() && agreeing >= body.len();
    let by_blanks = match delimiter {
        // Numbers lined up with any mix of tabs and spaces.
        b'\t' => {
            let uneven = rows.iter().skip(1).any(|row| row.cells.len() != width);
            let named = rows[0].filled().count() == usual_width(&rows).0 && !rows[0].is_numeric();
            regular && width > 1 && uneven && !named && body.iter().all(SampleRow::is_numeric)
        }
        // `a b 0,5` and `a b {'x': 1, 'y': 2}` have commas, but not between cells.
        _ => {
            let is_value = |cell: &str| is_number(cell) || cell.starts_with('{');
            let within_values = |row: &SampleRow| {
                row.cells.iter().enumerate().all(|(column, cell)| {
                    !cell.contains(char::from(delimiter))
                        || (column + usize::from(list) >= 2 && is_value(cell))
                })
            };
            regular && width > 1 && blanks.iter().all(within_values)
        }
    };
    if by_blanks { BLANKS } else { delimiter }
}

/// Whether lines such as `#rust,#zig` are rows. Among numbers they never are.
pub(crate) fn marks_start_labels(rows: &[SampleRow], delimiter: u8) -> bool {
    let is_marked = |cell: &str| cell.starts_with(['#', '%']) && could_be_label(cell);
    let numbered =
        rows.len() > 1 && rows[1..].iter().all(|row| row.filled().take(1).all(is_number));
    !numbered && (delimiter != BLANKS || rows.iter().any(|row| row.filled().any(is_marked)))
}

/// How many rows are a title, and whether a header follows them.
pub(crate) fn top(
    rows: &[SampleRow],
    stated: Option<bool>,
    is_header: &dyn Fn(&[String]) -> bool,
    notes: &mut Vec<Note>,
) -> (usize, bool) {
    let width = usual_width(rows).0;
    let fits = |row: &SampleRow| (width.saturating_sub(1)..=width + 1).contains(&row.cells.len());
    let numeric_body = rows.len() > 1 && rows[rows.len() / 2..].iter().all(SampleRow::is_numeric);
    let is_title = |row: &SampleRow| {
        let alone = width > 1 && row.filled().count() == 1;
        let unlike = !(width.saturating_sub(1)..=width).contains(&row.cells.len());
        !row.is_numeric() && (alone || (numeric_body && unlike))
    };
    let top = &rows[..rows.len().min(TITLE_ROWS)];
    let named = top.iter().position(|row| fits(row) && is_header(&row.cells)).filter(|&at| {
        // Rows above a header must not look like the rows below it.
        top[..at].iter().all(|row| {
            !row.is_numeric() && (numeric_body || row.filled().count() != width || width == 1)
        })
    });
    let titles = named.unwrap_or_else(|| top.iter().take_while(|row| is_title(row)).count());
    if stated == Some(false) || titles == rows.len() {
        return (0, stated == Some(true) && !rows.is_empty());
    }
    if titles > 0 {
        let title = quoted(&rows[0].filled().collect::<Vec<_>>().join(" "));
        let text = format!("skipped the title {title} above line {}", rows[titles].line);
        notes.push(Note::new(text));
    }
    if stated == Some(true) || named.is_some() {
        return (titles, true);
    }
    (titles, differs_from_body(&rows[titles], &rows[titles + 1..], notes))
}

/// Whether a first row with no well-known name in it is a header all the same.
fn differs_from_body(first: &SampleRow, body: &[SampleRow], notes: &mut Vec<Note>) -> bool {
    if body.is_empty() || first.cells.is_empty() {
        return false;
    }
    if first.cells[0].is_empty() {
        return true;
    }
    let below: HashSet<&str> = body.iter().flat_map(SampleRow::filled).collect();
    if first.filled().any(|cell| is_number(cell) || below.contains(cell)) {
        return false;
    }
    let numbers_in = |column: usize| {
        body.iter().filter(|row| row.cells.get(column).is_some_and(|cell| is_number(cell))).count()
    };
    let above_numbers = (0..first.cells.len()).any(|column| 2 * numbers_in(column) > body.len());
    let twins = names::twins(&first.cells)
        .is_some_and(|(_, stem)| !below.iter().any(|cell| names::plain(cell).starts_with(&stem)));
    let header = above_numbers || twins;
    let (line, row) = (first.line, quoted(&first.cells.join(" ")));
    let role = if header { "a header" } else { "data, not as a header" };
    notes
        .push(Note::new(format!("read line {line}, {row}, as {role}")).with_remedy(Remedy::Header));
    header
}
