//! Tables with a cell for each pair of vertices: adjacency matrices and two-mode matrices.

use std::collections::HashMap;

use super::margins::{self, Entries};
use crate::checks::looks_like_sum;
use crate::error::quoted;
use crate::labels::Names;
use crate::network::{Edges, SIDES};
use crate::table::profile::{is_missing, truth};
use crate::table::sniff::usual_width;
use crate::table::{Table, fit_row, header, names};
use crate::{
    Error, Format, Labels, Network, Note, Orientation, ReadOptions, Remedy, Result, limits, number,
};

/// How a row finds the column of the same vertex.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Match {
    ByLabel,
    ByPosition,
    /// The rows and the columns are two kinds of vertex.
    None,
}

/// Where the labels and the values of a matrix are.
#[derive(Debug, Clone)]
pub(super) struct Grid {
    /// The row of the sample that labels the columns.
    header: Option<usize>,
    label_column: Option<usize>,
    pub(super) column_labels: Option<Vec<String>>,
    width: usize,
    pub(super) rows: Match,
}

impl Grid {
    pub(super) fn new(
        table: &Table,
        header: Option<usize>,
        label_column: Option<usize>,
        rows: Match,
    ) -> Self {
        let body = &table.sample[header.map_or(0, |at| at + 1)..];
        let mut width = usual_width(body).0;
        let is_empty =
            |at: usize| body.iter().all(|row| row.cells.get(at).is_none_or(String::is_empty));
        let column_labels = header.map(|at| {
            let mut names = table.sample[at].cells.clone();
            names.truncate(names.iter().rposition(|it| !it.is_empty()).map_or(0, |last| last + 1));
            // R gives its column of row names no name, not even an empty one.
            let has_no_corner = names.len() + 1 == width
                && table.sample[at].cells.len() < width
                && names.first().is_some_and(|first| !first.is_empty());
            if let Some(column) = label_column.filter(|&at| at < names.len() && !has_no_corner) {
                names.remove(column);
            }
            // The row labels may follow columns that have no name.
            names.resize(names.len().max(label_column.unwrap_or(0)), String::new());
            names
        });
        match &column_labels {
            Some(names) => width = names.len() + usize::from(label_column.is_some()),
            // A delimiter at the end of each row makes no column.
            None if width > 1 && width != body.len() && is_empty(width - 1) => width -= 1,
            None => {}
        }
        Self { header, label_column, column_labels, width, rows }
    }

    pub(super) fn columns(&self) -> usize {
        self.width.saturating_sub(usize::from(self.label_column.is_some()))
    }

    pub(super) fn values<'a, T>(
        &self,
        cells: &'a [T],
    ) -> impl Iterator<Item = &'a T> + Clone + use<'a, T> {
        let (label_column, cells) = (self.label_column, cells.iter().take(self.width).enumerate());
        cells.filter(move |(at, _)| Some(*at) != label_column).map(|(_, cell)| cell)
    }
}

/// The value of a cell that is no number: 0 for what says that there is no edge.
pub(super) fn cell_value(cell: &str) -> Option<f64> {
    let unsigned = cell.trim_start_matches(['+', '-']);
    let is_infinite = ["inf", "infinity", "∞"].iter().any(|it| it.eq_ignore_ascii_case(unsigned));
    if is_missing(cell) || is_infinite || matches!(unsigned, "" | "–" | "—" | "." | "NAN" | "nan")
    {
        return Some(0.0);
    }
    truth(cell).map(f64::from)
}

/// A label without what R changes in the name of a column: `Ann Lee` becomes `Ann.Lee`, and `7`
/// becomes `X7`.
pub(super) fn folded(label: &str) -> String {
    let rest =
        label.strip_prefix('X').filter(|it| it.starts_with(|first: char| !first.is_alphabetic()));
    let fold = |letter: char| if letter.is_alphanumeric() { letter } else { '.' };
    rest.unwrap_or(label).to_lowercase().chars().map(fold).collect()
}

/// The cells of a matrix that are not 0, and its labels.
struct Matrix {
    entries: Entries,
    /// Those of the rows, and of the columns. A side without labels has none.
    labels: [Vec<String>; 2],
    columns: usize,
    /// The line of each row.
    lines: Vec<u64>,
}

impl Matrix {
    fn read(table: &mut Table, grid: &Grid) -> Result<Self> {
        if let Some(at @ 1..) = grid.header {
            table.text.notes.push(header::skipped_title(&table.sample[0], &table.sample[at]));
        }
        table.skip_rows(grid.header.map_or(0, |at| at + 1));
        let first = usize::from(grid.label_column == Some(0));
        let decimal = table.decimal(first..first + grid.columns());
        let (mut entries, mut row_labels, mut lines) = (Entries::default(), Vec::new(), Vec::new());
        table.for_each_row(&mut |line, cells| {
            fit_row(cells, grid.width, false)?;
            let row = limits::check_vertices(lines.len() as u64)?;
            if grid.label_column.is_some_and(|at| cells[at].is_empty()) {
                return Err(Error::invalid("the row of this matrix has no label"));
            }
            lines.push(line);
            row_labels.extend(grid.label_column.map(|at| cells[at].to_string()));
            for (column, cell) in (0..).zip(grid.values(cells)) {
                let is_numeral = cell.starts_with(|first: char| first.is_ascii_digit());
                let word = if is_numeral { None } else { cell_value(cell) };
                let value = word.map_or_else(|| number::typed(cell, decimal), Ok)?;
                if value != 0.0 {
                    entries.positions.push([row, column]);
                    entries.values.push(value);
                }
            }
            Ok(())
        })?;
        let labels = [row_labels, grid.column_labels.clone().unwrap_or_default()];
        Ok(Self { entries, labels, columns: grid.columns(), lines })
    }

    /// Leaves out the row and the column of sums, and warns of what only looks like them.
    fn remove_margins(&mut self) -> Option<Note> {
        let across = [self.columns, self.lines.len()];
        let found = [0, 1].map(|it| margins::find(&self.entries, it, &self.labels[it], across[it]));
        let mut removed = Vec::new();
        for (side, kind) in ["row", "column"].into_iter().enumerate() {
            if let Some(at) = found[side] {
                let label = margins::remove(&mut self.entries, side, &mut self.labels[side], at);
                removed.push(format!("the {kind} {}", quoted(&label)));
            }
        }
        found[0].into_iter().for_each(|row| _ = self.lines.remove(row as usize));
        self.columns -= usize::from(found[1].is_some());
        let mut outermost = self.labels.iter().filter_map(|side| side.last());
        match outermost.find(|label| names::is_sum(label)) {
            Some(label) => Some(looks_like_sum(label)),
            None if removed.is_empty() => None,
            None => Some(Note::new(format!("left out the sums in {}", removed.join(" and ")))),
        }
    }

    /// Makes two kinds of vertex of the rows and the columns.
    fn two_modes(&mut self, options: &ReadOptions, notes: &mut Vec<Note>) -> Result<Labels> {
        let sizes @ [rows, columns] = [self.lines.len(), self.columns];
        limits::check_vertices((rows + columns) as u64)?;
        self.entries.positions.iter_mut().for_each(|ends| ends[1] += rows as u32);
        for (labels, size) in self.labels.iter_mut().zip(sizes).filter(|it| it.0.is_empty()) {
            labels.extend((0..size).map(|at| at.to_string()));
        }
        if !options.bipartite {
            let text = format!("read {rows} rows and {columns} columns as two kinds of vertex");
            notes.push(Note::new(text).with_remedy(Remedy::Columns));
        }
        two_modes(&self.labels, options.bipartite)
    }

    /// The vertices in the order of the columns but spelled as on the rows, then the other rows.
    fn match_labels(&mut self, notes: &mut Vec<Note>) -> Result<Labels> {
        let [rows, columns] = &self.labels;
        let exact = Labels::from_names(columns)?;
        let loose: HashMap<String, u32> = columns.iter().map(|it| folded(it)).zip(0..).collect();
        let (mut labels, mut has_row) = (Vec::from_iter(columns), vec![false; columns.len()]);
        let mut vertices = Vec::new();
        for (label, &line) in rows.iter().zip(&self.lines) {
            let column = exact.find(label).or_else(|| loose.get(&folded(label)).copied());
            vertices.push(column.unwrap_or(labels.len() as u32));
            match column.map(|column| column as usize) {
                None => labels.push(label),
                Some(column) if std::mem::replace(&mut has_row[column], true) => {
                    let label = quoted(label);
                    let reason = format!(
                        "the row {label} of this adjacency matrix has no column of its own"
                    );
                    return Err(Error::invalid(reason).at_line(line));
                }
                Some(column) => labels[column] = label,
            }
        }
        self.entries.positions.iter_mut().for_each(|ends| ends[0] = vertices[ends[0] as usize]);
        // A pivot table has no row for a vertex that no edge leaves, and no column for one that
        // none enters.
        let mut unmatched = (0..labels.len()).filter(|&at| has_row.get(at) != Some(&true));
        if let Some(first) = unmatched.next() {
            let (count, label) = (1 + unmatched.count(), quoted(labels[first]));
            let text = format!(
                "the rows and the columns were read as one set of vertices, of which some have no \
                 row or no column ({count}), such as {label}"
            );
            notes.push(Note::new(text).with_remedy(Remedy::Bipartite));
        }
        Labels::from_names(labels)
    }

    /// The labels of a square matrix whose rows come in the order of its columns.
    fn match_positions(&self) -> Result<Labels> {
        if let (rows, columns) = (self.lines.len(), self.columns)
            && rows != columns
        {
            let reason = format!("this adjacency matrix has {columns} columns but {rows} rows");
            return Err(Error::invalid(reason).with_remedy(Remedy::Bipartite));
        }
        let are_names = |labels: &[String]| {
            !labels.is_empty() && !names::are_serial(labels.iter().map(String::as_str))
        };
        match &self.labels {
            [rows, columns] if rows.is_empty() && columns.is_empty() => {
                Ok(Labels::numbered(0, self.columns))
            }
            [rows, columns] if rows.is_empty() || (are_names(columns) && !are_names(rows)) => {
                Labels::from_names(columns)
            }
            [rows, _] => Labels::from_names(rows),
        }
    }
}

pub(super) fn read(mut table: Table, grid: &Grid, options: &ReadOptions) -> Result<Network> {
    let mut matrix = Matrix::read(&mut table, grid)?;
    let mut notes = table.text.notes;
    notes.extend(matrix.remove_margins());
    let (labels, orientation) = match grid.rows {
        Match::None => (matrix.two_modes(options, &mut notes)?, Orientation::Bipartite),
        Match::ByLabel => (matrix.match_labels(&mut notes)?, Orientation::Unstated),
        Match::ByPosition => (matrix.match_positions()?, Orientation::Unstated),
    };
    let sources = (orientation == Orientation::Bipartite).then_some(matrix.lines.len());
    let Entries { positions: ends, values } = matrix.entries;
    let has_weights = values.iter().any(|&value| value != 1.0);
    let weights = (!options.skip_weights).then_some(values);
    let edges = Edges { ends, weights, ..Edges::default() };
    let network =
        Network::new(Format::AdjacencyMatrix, labels, edges, orientation).having_sources(sources);
    Ok(Network { notes, ..network.having_weights(has_weights || options.selects_by_value) })
}

/// The rows, then the columns. If they share a label and `may_share`, all get a prefix.
fn two_modes(sides: &[Vec<String>; 2], may_share: bool) -> Result<Labels> {
    let mut rows = Names::default();
    sides[0].iter().for_each(|label| _ = rows.intern(label));
    let prefixes = match sides[1].iter().find(|label| rows.find(label).is_some()) {
        None => ["", ""],
        Some(_) if may_share => SIDES,
        Some(label) => {
            let reason =
                format!("{} labels both a row and a column, but others do not", quoted(label));
            let error = Error::ambiguous(reason, Remedy::Bipartite);
            return Err(error
                .with_choice(Remedy::Bipartite, "")
                .with_choice(Remedy::Format, "matrix"));
        }
    };
    let side = |at: usize| sides[at].iter().map(move |label| format!("{}{label}", prefixes[at]));
    Labels::from_names(side(0).chain(side(1)))
}
