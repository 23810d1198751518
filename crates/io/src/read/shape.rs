//! Whether a table lists edges, or is a matrix or an adjacency list.

use std::collections::HashSet;

use semigraph_sparse::internal::sort;

use super::adjacency;
use super::matrix::{Grid, Match, cell_value, folded};
use super::nominations::{self, Nominations};
use crate::error::quoted;
use crate::evidence::{MARGIN, Reading, weigh};
use crate::number::{canonical_integer, is_number, loose_value};
use crate::table::Table;
use crate::table::names::{self, Name, WELL_NAMED};
use crate::table::profile::UNCALCULATED;
use crate::table::sniff::{SampleRow, usual_width};
use crate::{Error, Format, ReadOptions, Remedy, Result};

/// A header is among the first so many rows.
pub(super) const TOP_ROWS: usize = 4;
/// The rows and columns of a matrix that are compared.
const CORNER: usize = 64;
/// For what could hardly be chance.
const CERTAIN: i32 = 20;

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Edges,
    List,
    /// An adjacency list below a header.
    Nominations(Nominations),
    Matrix(Grid),
}

pub(super) fn choose(
    table: &Table,
    format: Option<Format>,
    options: &ReadOptions,
) -> Result<Shape> {
    let is_open = options.columns.is_empty()
        && options.weight_attribute.is_none()
        && options.oneway.is_none()
        && options.format.is_none_or(|format| {
            matches!(format, Format::Csv | Format::Tsv | Format::Parquet | Format::Xlsx)
        });
    match format {
        Some(Format::AdjacencyList) => {
            return Ok(nominations::find(table, options)?.map_or(Shape::List, Shape::Nominations));
        }
        Some(Format::AdjacencyMatrix) => return Ok(Shape::Matrix(stated_grid(table, options))),
        _ if !is_open => return Ok(Shape::Edges),
        _ => {}
    }
    if let Some(grid) = labelled_alike(table, options) {
        return Ok(Shape::Matrix(grid));
    }
    if let Some(columns) = nominations::find(table, options)? {
        return Ok(Shape::Nominations(columns));
    }
    let blocks = blocks(table, options);
    let as_edges = blocks.first().map_or(MARGIN, Block::as_edges);
    let mut readings = vec![Reading { value: Shape::Edges, evidence: as_edges }];
    let best = |of: &dyn Fn(&Block<'_>) -> Option<i32>, rows| {
        let scored = blocks.iter().filter_map(|block| Some((of(block)?, block)));
        let (evidence, block) = scored.min_by_key(|(evidence, _)| -evidence)?;
        Some(Reading { value: Shape::Matrix(block.grid(rows)), evidence })
    };
    if options.bipartite {
        readings.extend(best(&|block| Some(block.as_stated_two_mode()), Match::None));
    } else {
        readings.extend(best(&|block| block.as_square(), Match::ByPosition));
        readings.extend(best(&|block| block.as_two_mode(), Match::None));
    }
    if adjacency::looks_like_list(table) {
        readings.push(Reading { value: Shape::List, evidence: CERTAIN });
    }
    match weigh(readings).map_err(|likely| refusal(table, &blocks, &likely, options))? {
        Shape::Edges => flawed_matrix(table)
            .filter(|it| !options.bipartite || it.line().is_some())
            .map_or(Ok(Shape::Edges), Err),
        shape => Ok(shape),
    }
}

/// The refusal of a table that is no matrix, but has little else than 0 and 1 where the ends of its
/// edges would be.
fn flawed_matrix(table: &Table) -> Option<Error> {
    let (first, body) = table.sample.split_first().filter(|(_, body)| body.len() > 2)?;
    let is_cell = |cell: &&str| {
        cell_value(cell).or_else(|| loose_value(cell)).is_some_and(|it| it == 0.0 || it == 1.0)
    };
    let cells = |at: usize| table.sampled(at).skip(1).filter(is_cell).count();
    let is_named = names::best_named(&first.cells).is_some_and(|named| named.1 > WELL_NAMED);
    let has_cells = (0..3).filter(|&at| 3 * cells(at) >= 2 * body.len()).count() >= 2
        && 2 * cells(1) > body.len();
    if table.width < 4 || is_named || !has_cells {
        return None;
    }
    let mut cells =
        body.iter().flat_map(|row| row.cells.iter().skip(1).map(|cell| (row.line, cell)));
    let error = |flaw: &str| {
        Error::ambiguous(format!("this looks like a matrix, but {flaw}"), Remedy::Columns)
    };
    Some(match cells.find(|(_, cell)| !is_value(cell)) {
        Some((line, cell)) => error(&format!("{} is no number", quoted(cell))).at_line(line),
        None => Error::ambiguous(
            "this looks like a matrix, but its rows and columns differ in number",
            Remedy::Bipartite,
        ),
    })
}

fn refusal(table: &Table, blocks: &[Block<'_>], likely: &[Shape], options: &ReadOptions) -> Error {
    let first = blocks.first().map_or(0, |block| block.counts_rows().into());
    let describe = |shape: &Shape| match shape {
        Shape::Edges
            if blocks.first().is_some_and(|block| block.header.is_none()) && table.width > 2 =>
        {
            ("a list of edges", Remedy::Columns, "1,2,3".into())
        }
        Shape::Edges => {
            ("a list of edges", Remedy::Columns, format!("{},{}", first + 1, first + 2))
        }
        Shape::List | Shape::Nominations(_) => {
            ("an adjacency list", Remedy::Format, "adjlist".into())
        }
        Shape::Matrix(grid) if grid.rows == Match::None && !options.bipartite => {
            ("a two-mode matrix", Remedy::Bipartite, String::new())
        }
        Shape::Matrix(_) => ("an adjacency matrix", Remedy::Format, "matrix".into()),
    };
    let mut likely: Vec<(&str, Remedy, String)> = likely.iter().map(describe).collect();
    sort::by_key(&mut likely, |(_, remedy, _)| u64::from(*remedy != Remedy::Columns));
    let names: Vec<&str> = likely.iter().map(|reading| reading.0).collect();
    let error = Error::ambiguous(format!("this could be {}", names.join(" or ")), Remedy::Format);
    let error = error.at_line(table.sample[0].line);
    likely.into_iter().fold(error, |error, (_, remedy, value)| error.with_choice(remedy, value))
}

/// The layout of a table that is said to be a matrix. Its reader names any flaw.
fn stated_grid(table: &Table, options: &ReadOptions) -> Grid {
    let rows = if options.bipartite { Match::None } else { Match::ByPosition };
    labelled_alike(table, options).unwrap_or_else(|| {
        let blocks = blocks(table, options);
        let square = blocks.iter().find(|block| block.is_square && !options.bipartite);
        let two_mode = || blocks.iter().find(|block| block.label_column.is_some());
        match (square, two_mode()) {
            (Some(block), _) => block.grid(rows),
            (None, Some(block)) => block.grid(Match::None),
            (None, None) => {
                let first = table.sample.first();
                let has_words = first.is_some_and(|row| !row.cells.iter().all(|it| is_value(it)));
                let header = first.filter(|_| options.header.unwrap_or(has_words));
                let label_column =
                    header.filter(|row| row.filled().count() < row.cells.len()).map(|_| 0);
                Grid::new(table, header.map(|_| 0), label_column, rows)
            }
        }
    })
}

fn is_value(cell: &str) -> bool {
    cell_value(cell).is_some() || is_number(cell) || cell == UNCALCULATED
}

/// A table whose rows, or most of them, are labelled as its columns are and go on with numbers. A
/// flawed matrix must reach the reader of matrices, which will name the flaw.
fn labelled_alike(table: &Table, options: &ReadOptions) -> Option<Grid> {
    let heads_matrix = |&(at, label_column): &(usize, usize)| {
        let (header, body) = (&table.sample[at], &table.sample[at + 1..]);
        let mut labels: HashSet<String> = header.filled().map(folded).collect();
        let are_distinct = labels.len() == header.filled().count();
        let is_labelled = |row: &&SampleRow| {
            let value = row.cells.get(usize::from(label_column == 0));
            value.is_some_and(|cell| is_value(cell))
                && row.cells.get(label_column).is_some_and(|label| labels.remove(&folded(label)))
        };
        let labelled = body.iter().filter(is_labelled).count();
        let has_numbers =
            body.iter().any(|row| row.cells.get(label_column).is_some_and(|it| is_number(it)));
        let grid = Grid::new(table, Some(at), Some(label_column), Match::ByLabel);
        let corner = header.cells.get(label_column).map_or("", String::as_str);
        let columns = grid.columns();
        let has_only_values = |row: &SampleRow| grid.values(&row.cells).all(|cell| is_value(cell));
        let may_be_pivot = || columns > 2 && are_distinct && body.iter().all(has_only_values);
        let is_plausible = if has_numbers || header.filled().any(is_number) {
            // Numbers are labels only beside a corner that is none.
            let has_corner = label_column < header.cells.len() && !is_number(corner);
            let is_cornered =
                has_corner || body.iter().all(|row| row.cells.len() == header.cells.len() + 1);
            let is_whole = labelled == columns || (!table.is_sampled_whole && labelled < columns);
            let counts_rows = names::are_serial(table.sampled(0).skip(at + 1));
            // What only counts its few columns and rows may be a list of edges.
            let only_counts = columns <= 3 && counts_rows;
            // Two kinds of vertex, such as users and films, share their first numbers too.
            let counts_both =
                counts_rows && names::are_serial(grid.values(&header.cells).map(String::as_str));
            let is_one_kind = options.format == Some(Format::AdjacencyMatrix)
                || Name::new(corner).is_source().is_some()
                || !(counts_both || Name::new(corner).is_entity());
            let shares_most = 2 * labelled > body.len().max(columns);
            (is_cornered && labelled == body.len() && is_whole && !only_counts)
                || (has_corner && shares_most && is_one_kind && may_be_pivot())
        } else {
            2 * labelled > body.len() || (2 * labelled > columns && may_be_pivot())
        };
        labelled > 1 && is_plausible
    };
    let rows = if options.header == Some(false) { 0 } else { table.sample.len().min(TOP_ROWS) };
    let last = table.width.saturating_sub(1);
    let mut places = (0..rows).map(|at| (at, 0)).chain((rows > 0).then_some((0, last)));
    let (at, label_column) = places.find(heads_matrix)?;
    let rows = if options.bipartite { Match::None } else { Match::ByLabel };
    Some(Grid::new(table, Some(at), Some(label_column), rows))
}

/// Row labels come first, but in the Parquet files of pandas they come last.
fn label_column(table: &Table) -> usize {
    let header = table.sample.first().map_or(&[][..], |row| &row.cells);
    let last = header.len().saturating_sub(1);
    let has_words = |at: usize| !table.sampled(at).skip(1).all(is_value);
    let is_index = last > 0 && header[last].starts_with("__index_level");
    if is_index || (last > 6 && has_words(last) && !has_words(0)) { last } else { 0 }
}

/// The ways to see a table as a block of numbers, with or without labels above and beside it.
fn blocks<'a>(table: &'a Table, options: &ReadOptions) -> Vec<Block<'a>> {
    let width = usual_width(&table.sample).0;
    let is_wide = |row: &SampleRow| row.filled().count() > 1 && row.cells.len() + 1 >= width;
    let Some(top) = table.sample.iter().take(TOP_ROWS).position(is_wide) else { return Vec::new() };
    let first = &table.sample[top];
    let has_words = first.cells[0].is_empty() || !first.cells.iter().skip(1).all(|it| is_value(it));
    let is_headed = options.header.unwrap_or(has_words);
    // pandas numbers the columns that have no names.
    let ids: HashSet<i64> = first.filled().filter_map(canonical_integer).collect();
    let may_be_ids = ids.len() == width && (width > 3 || names::are_serial(first.filled()));
    let mut layouts = Vec::new();
    if is_headed {
        layouts.extend([(Some(top), Some(label_column(table))), (Some(top), None)]);
    }
    if !is_headed || (options.header.is_none() && first.cells.iter().all(|it| is_value(it))) {
        layouts.extend([(None, None), (None, Some(0))]);
    }
    if !is_headed && options.header.is_none() && may_be_ids && width > 2 {
        layouts.insert(usize::from(table.is_sampled_whole), (Some(top), None));
    }
    layouts.into_iter().filter_map(|(header, labels)| Block::new(table, header, labels)).collect()
}

/// The first rows of a table, taken as a matrix.
struct Block<'a> {
    table: &'a Table,
    header: Option<usize>,
    label_column: Option<usize>,
    column_labels: Vec<String>,
    row_labels: Vec<&'a str>,
    /// The first rows and columns, with 0 for no edge.
    corner: Vec<Vec<f64>>,
    columns: usize,
    is_square: bool,
}

impl<'a> Block<'a> {
    fn new(table: &'a Table, header: Option<usize>, label_column: Option<usize>) -> Option<Self> {
        let grid = Grid::new(table, header, label_column, Match::None);
        let (body, columns) = (&table.sample[header.map_or(0, |at| at + 1)..], grid.columns());
        let values = |row: &SampleRow| {
            let cells = grid.values(&row.cells).take(CORNER);
            let value = |cell: &String| cell_value(cell).or_else(|| loose_value(cell));
            cells
                .map(value)
                .collect::<Option<Vec<f64>>>()
                .filter(|it| it.len() == columns.min(CORNER))
        };
        let corner = body.iter().take(CORNER).map(values).collect::<Option<Vec<_>>>()?;
        let label = |row: &'a SampleRow| Some(row.cells.get(label_column?)?.as_str());
        let row_labels: Vec<&str> = body.iter().filter_map(label).collect();
        let are_distinct = row_labels.iter().collect::<HashSet<_>>().len() == row_labels.len();
        // Without a header, only words are labels.
        let are_labels = header.is_some() || !row_labels.iter().any(|label| is_value(label));
        let is_square =
            if table.is_sampled_whole { body.len() == columns } else { body.len() <= columns };
        let column_labels = grid.column_labels.unwrap_or_default();
        (columns > 1 && body.len() > 1 && are_distinct && are_labels).then_some(Self {
            table,
            header,
            label_column,
            column_labels,
            row_labels,
            corner,
            columns,
            is_square,
        })
    }

    fn grid(&self, rows: Match) -> Grid {
        Grid::new(self.table, self.header, self.label_column, rows)
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.corner.iter().flatten().copied()
    }

    fn is_binary(&self) -> bool {
        self.values().all(|value| value == 0.0 || value == 1.0)
    }

    fn is_sparse(&self) -> bool {
        3 * self.values().filter(|&value| value == 0.0).count() >= self.values().count()
    }

    fn has_fractions_first(&self) -> bool {
        self.corner.iter().any(|row| row[..2].iter().any(|value| value.fract() != 0.0))
    }

    fn size(&self) -> usize {
        self.corner.len().min(self.columns)
    }

    fn is_symmetric(&self) -> bool {
        let is_close = |one: f64, other: f64| (one - other).abs() <= 1e-6 * one.abs();
        (0..self.size()).all(|i| (0..i).all(|j| is_close(self.corner[i][j], self.corner[j][i])))
    }

    fn has_constant_diagonal(&self) -> bool {
        (0..self.size()).all(|i| (self.corner[i][i] - self.corner[0][0]).abs() <= 1e-6)
    }

    fn counts_rows(&self) -> bool {
        names::are_serial(self.row_labels.iter().copied())
    }

    fn counts_columns(&self) -> bool {
        names::are_serial(self.column_labels.iter().map(String::as_str))
    }

    /// Whether the columns have names that tables of edges have.
    fn has_known_names(&self) -> bool {
        let names = self.column_labels.iter().take(CORNER);
        let known = names.filter(|it| it.len() > 1 && Name::new(it).is_known());
        !self.has_uniform_names() && 2 * known.count() >= self.columns.min(CORNER)
    }

    /// Whether the columns are named like `a`, `b`, `c` or `node1`, `node2`, `node3`.
    fn has_uniform_names(&self) -> bool {
        let stem = |name: &String| match name.len() {
            1 => String::new(),
            _ => name.trim_end_matches(|last: char| last.is_ascii_digit()).to_owned(),
        };
        self.columns > 2 && self.column_labels.iter().map(stem).collect::<HashSet<_>>().len() == 1
    }

    /// Whether the rows are numbered under a name such as `id` or `link`.
    fn has_index(&self) -> bool {
        let corner = self
            .header
            .zip(self.label_column)
            .and_then(|(at, column)| self.table.sample[at].cells.get(column));
        self.counts_rows()
            && corner.is_some_and(|name| names::is_index(name) && !names::is_unnamed(name))
    }

    fn as_edges(&self) -> i32 {
        let Some(header) = self.header.map(|at| &self.table.sample[at].cells) else {
            return MARGIN;
        };
        let by_names = names::best_named(header).map_or(0, |(_, evidence)| evidence);
        let are_cells = self.has_uniform_names() || (self.columns > 2 && self.is_binary());
        let by_names = if are_cells { 0 } else { by_names };
        if by_names >= WELL_NAMED || names::has_ends(header) {
            4 * MARGIN
        } else if by_names > 0 || self.has_known_names() || (self.has_index() && !self.is_binary())
        {
            2 * MARGIN
        } else {
            MARGIN
        }
    }

    /// The evidence for an adjacency matrix whose rows come in the order of its columns.
    fn as_square(&self) -> Option<i32> {
        let (symmetric, diagonal) = (self.is_symmetric(), self.has_constant_diagonal());
        let only_counts = self.counts_rows() && self.counts_columns();
        let is_named_twice = self.header.is_some()
            && self.label_column.is_some()
            && !(self.counts_rows() || self.counts_columns());
        let is_regular = symmetric || diagonal;
        let steps = match self.size() {
            _ if !self.is_square => return None,
            // Other names on the rows than on the columns: only symmetry says that they are one.
            size if is_named_twice => return self.as_two_mode().filter(|_| symmetric && size > 2),
            6.. if is_regular => 5,
            4.. if is_regular || only_counts => 3,
            4.. if self.is_binary() && self.label_column.is_none() => 3,
            4.. => return self.as_two_mode().max(Some(MARGIN)),
            // pandas gives the rows and the columns of a matrix the same numbers.
            _ if only_counts && (diagonal || self.is_binary() || self.has_fractions_first()) => 3,
            3 if self.header.is_some() && (symmetric || diagonal && self.is_sparse()) => 3,
            3 if self.is_binary() || (symmetric && diagonal) || self.has_fractions_first() => 1,
            _ if only_counts && self.column_labels[0] == self.row_labels[0] => 1,
            _ => return None,
        };
        Some(steps * MARGIN)
    }

    /// The evidence that rows and columns are two kinds of vertex.
    fn as_two_mode(&self) -> Option<i32> {
        let corner = &self.table.sample[self.header?].cells;
        let is_cornered =
            corner.len() == self.columns || names::is_unnamed(corner.get(self.label_column?)?);
        let counts = self.counts_rows() || self.counts_columns();
        if self.label_column.is_none()
            || (self.is_square && self.counts_rows() && self.counts_columns())
        {
            return None;
        }
        // Numbers beside the rows are most often the index of a table of edges.
        let is_indexed = self.row_labels.iter().all(|label| is_number(label));
        let steps = i32::from(is_cornered)
            + i32::from(self.columns > 2 && !self.has_known_names())
            + i32::from(self.is_sparse() && self.columns > 2 + usize::from(is_indexed))
            + 2 * i32::from(self.is_binary())
            - 2 * i32::from(is_indexed);
        let most = if self.is_square && counts { 2 } else { 5 };
        (steps > 0).then_some(MARGIN * steps.min(most))
    }

    /// The same, where the caller has said that there are two kinds.
    fn as_stated_two_mode(&self) -> i32 {
        let is_bare = self.header.is_none() || self.label_column.is_none();
        let is_matrix = if is_bare {
            self.columns > 2 && self.is_binary() || self.columns > 3 && self.is_sparse()
        } else {
            self.as_two_mode().is_some()
        };
        if is_matrix || self.as_square().is_some() { 3 * MARGIN } else { 0 }
    }
}
