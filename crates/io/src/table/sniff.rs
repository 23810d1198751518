//! Guessing how a table is laid out from its first rows.

use std::collections::BTreeMap;

use super::dialect::{BLANKS, Dialect, could_be_label, tuple_length};
use crate::Format;
use crate::geometry::wkt_kind;
use crate::number::is_number;

const SAMPLE_ROWS: usize = 1000;

/// A row near the top of the file.
#[derive(Debug, Clone)]
pub(crate) struct SampleRow {
    pub(crate) line: u64,
    pub(crate) cells: Vec<String>,
    /// Where the next row starts.
    pub(crate) end: usize,
}

impl SampleRow {
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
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
    // The commas in NetworkX's dictionaries divide no cells, however uneven the rest is.
    let has_dictionary = |line: &str| {
        let ends = line.split_once(" {").filter(|_| line.trim_end().ends_with('}'));
        ends.is_some_and(|(ends, _)| !ends.contains(['|', ',', ';', '\t']))
    };
    let mut lines = head.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    if !list && lines.all(has_dictionary) {
        return BLANKS;
    }
    // Nor do those of a lone column of WKT, in which only the rows with a comma may have quotes.
    let is_wkt = |line: &str| {
        let cell = line.trim_end().trim_matches('"');
        wkt_kind(cell).is_some() && cell.ends_with([')', 'Y']) && !cell.contains('"')
    };
    let mut lines = head.lines().filter(|line| !line.is_empty());
    let has_one_name =
        lines.next().is_some_and(|it| is_wkt(it) || !it.contains(['|', ',', ';', '\t']));
    if has_one_name && head.contains("LINESTRING") && lines.all(is_wkt) {
        return b'\n';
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
        // `a b 0,5`, `(0, 1) b` and `a b {'x': 1, 'y': 2}` have commas, but not between cells.
        _ => {
            let is_value = |cell: &str| is_number(cell) || cell.starts_with('{');
            let within_values = |row: &SampleRow| {
                row.cells.iter().enumerate().all(|(column, cell)| {
                    !cell.contains(char::from(delimiter))
                        || tuple_length(cell) == Some(cell.len())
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
