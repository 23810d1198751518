//! Opening a table with a row for each vertex, and finding the column of the vertices.

use super::names::{self, Name};
use super::profile::{Kind, Profile};
use super::{Table, find_column, listed};
use crate::container::{self, Sought};
use crate::evidence::{MARGIN, Reading, weigh};
use crate::number::is_number;
use crate::{Error, ErrorKind, Input, Labels, Note, ReadOptions, Result};

/// Columns past these are values.
const JUDGED_COLUMNS: usize = 64;

/// What a table with a row for each vertex is for. That tells `6,3`, the two vertices, from `6,3`,
/// a vertex and its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VertexRows {
    /// Some vertices of a graph.
    List,
    /// Some vertices of a graph, with values.
    Values,
    /// One or the other.
    Either,
    /// The vertices of the edges, and perhaps more.
    All,
}

/// Finds a label, also behind the apostrophe that keeps spreadsheets from running it.
pub(crate) fn find(labels: &Labels, label: &str) -> Option<u32> {
    labels.find(label).or_else(|| labels.find(label.strip_prefix('\'')?))
}

/// Reads past the header, and gives the column of vertices, or none if they stand side by side.
pub(super) fn open(
    input: Input,
    labels: &Labels,
    options: &ReadOptions,
    rows: VertexRows,
) -> Result<(Table, Option<usize>)> {
    let mut options = options.clone();
    let text = container::open(input, &mut options, Sought::Vertices)?.text;
    let is_label = |cell: &str| find(labels, cell.trim()).is_some();
    // `Smith, J.` and `Route 66` are whole labels if the graph says so.
    let whole_lines = text.head().lines().take(9).any(is_label);
    options.delimiter = options.delimiter.or(whole_lines.then_some(b'\n'));
    let mut table = Table::open(text, &options, true)?;
    if options.header != Some(true)
        && options.columns.is_empty()
        && is_one_line(&table, labels, rows)
    {
        if rows == VertexRows::Either && table.width == 2 {
            table.text.notes.push(Note::new("read the one line as two vertices"));
        }
        return Ok((table, None));
    }

    let width = table.width;
    let has_row_names = table.text.head().lines().nth(1).is_some_and(|it| it.starts_with("\"1\""));
    let is_named = |cells: &[String]| match cells {
        [name] if !is_label(name) && width == 1 => {
            has_vertex_name(name)
                || (Name::new(name).is_entity() && !name.contains(char::is_numeric))
        }
        // R and pandas leave the name of their row numbers empty, or leave it out.
        [first, ..] if first.is_empty() && cells.len() == width => true,
        _ if has_row_names && cells.len() + 1 == width => true,
        _ => names::vertices(cells).first().is_some_and(|&key| !is_label(&cells[key])),
    };
    let is_header = |cells: &[String]| {
        let is_word = |cell: &&String| !cell.is_empty() && !is_label(cell) && !is_number(cell);
        // A vertex without edges is no label yet.
        let are_words =
            rows != VertexRows::All && cells.iter().filter(is_word).count() == cells.len().max(2);
        are_words || is_named(cells)
    };
    // In a bare list, an unknown first line is more likely a mistyped vertex than a header.
    let starts_with_data = table.sample.first().is_some_and(|row| {
        !is_named(&row.cells) && (width == 1 || row.cells.first().is_some_and(|it| is_label(it)))
    });
    table.read_header(options.header.or(starts_with_data.then_some(false)), &is_header);

    let key = match options.columns.first() {
        Some(wanted) => find_column(wanted, table.header.as_deref(), table.width)?,
        None => choose(&mut table, labels, rows, rows == VertexRows::All || options.skip_unknown)?,
    };
    Ok((table, Some(key)))
}

/// `x` and `V1` are what R calls a vector that it saves.
fn has_vertex_name(name: &String) -> bool {
    name == "x" || name == "V1" || !names::vertices(std::slice::from_ref(name)).is_empty()
}

fn is_one_line(table: &Table, labels: &Labels, rows: VertexRows) -> bool {
    let [row] = &table.sample[..] else { return false };
    let is_label = |cell: &str| find(labels, cell).is_some();
    row.filled().count() > 1
        && match rows {
            VertexRows::Values => false,
            VertexRows::Either => row.filled().all(is_label),
            VertexRows::List | VertexRows::All => {
                row.filled().any(is_label)
                    && row.filled().all(|cell| is_label(cell) || Kind::of(cell) != Kind::Fraction)
            }
        }
}

/// With `allows_strangers`, most of the column may be no labels.
fn choose(
    table: &mut Table,
    labels: &Labels,
    rows: VertexRows,
    allows_strangers: bool,
) -> Result<usize> {
    let header = table.header.clone().unwrap_or_default();
    let named = names::vertices(&header);
    let known = |column: &Profile<'_>| {
        column.cells.iter().filter(|cell| find(labels, cell).is_some()).count()
    };
    let holds_labels = |column: &Profile<'_>| {
        if allows_strangers { known(column) > 0 } else { 2 * known(column) >= column.cells.len() }
    };
    let columns = (0..table.width).filter(|at| *at < JUDGED_COLUMNS || named.contains(at));
    let mut columns: Vec<_> = columns.map(|at| (at, table.profile(at))).collect();
    // A column that is named for the vertices stays, so that a mistyped one is an error.
    columns.retain(|(at, column)| {
        let is_called = named.first() == Some(at) && !column.is_serial();
        holds_labels(column) || (is_called && !header[*at].eq_ignore_ascii_case("id"))
    });
    let first_named = named.iter().find(|at| columns.iter().any(|column| column.0 == **at));
    let evidence = |at: usize, column: &Profile<'_>| {
        let (name, count) = (header.get(at), column.cells.len());
        let by_name = match name.map(|name| Name::new(name)) {
            _ if first_named == Some(&at) => 8,
            Some(name) if name.is_entity() => 4,
            Some(name) if name.is_attribute() => -6,
            _ => 0,
        };
        let counts_rows = column.is_serial() && name.is_some_and(|name| names::is_index(name));
        let by_content = match (counts_rows, rows) {
            (true, VertexRows::Values) if table.width == 2 => MARGIN,
            (true, _) if count == labels.len() => -MARGIN * i32::from(table.width > 2),
            (true, _) => -2 * MARGIN,
            (false, _) if column.is_unique() || at == 0 || first_named == Some(&at) => 0,
            (false, VertexRows::List) => -2,
            (false, _) => -2 * MARGIN,
        };
        // The list of all vertices must have those of the edges.
        let lacks_some =
            rows == VertexRows::All && table.is_sampled_whole && known(column) < labels.len();
        by_name + by_content + MARGIN * (i32::from(at == 0) - 4 * i32::from(lacks_some))
    };
    let readings =
        columns.iter().map(|(at, it)| Reading { value: *at, evidence: evidence(*at, it) });
    let all_labels = columns.iter().filter(|(_, it)| known(it) == it.cells.len()).count();
    match weigh(readings.collect()) {
        Ok(key) => {
            if rows == VertexRows::List && header.is_empty() && all_labels > 1 {
                let text = format!("the vertices are taken from column {} alone", key + 1);
                table.text.notes.push(Note::new(text));
            }
            Ok(key)
        }
        Err(likely) if likely.is_empty() || table.sample.is_empty() => {
            let is_data = |at: &usize| header.get(*at).is_none_or(|name| !names::is_unnamed(name));
            Ok(named.first().copied().or((0..table.width).find(is_data)).unwrap_or(0))
        }
        Err(likely) => {
            let likely: Vec<String> = likely.iter().map(|&at| table.column_name(at)).collect();
            let reason = format!(
                "any of the columns {} could hold the vertices; head the right one \"vertex\"",
                listed(&likely)
            );
            Err(Error::new(ErrorKind::Ambiguous, reason))
        }
    }
}
