//! Tables of results: building them, ranking them and cutting them short.

use anyhow::Result;
use semigraph::Graph;
use semigraph::algorithms::Partition;
use semigraph::io::{Format, Labels};
use semigraph::sparse::internal::sort;

use super::Style;
use crate::console::counted;
use crate::job::Job;

/// How many rows a terminal shows unless `--top` says otherwise.
const TERMINAL_ROWS: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Float(f64),
    Integer(i64),
    /// Shown by its label.
    Vertex(u32),
}

impl Cell {
    pub(super) fn vertex(self) -> Option<u32> {
        if let Self::Vertex(vertex) = self { Some(vertex) } else { None }
    }

    pub(super) fn score(self) -> Option<f64> {
        match self {
            Self::Float(value) => Some(value),
            Self::Integer(value) => Some(value as f64),
            Self::Empty | Self::Vertex(_) => None,
        }
    }
}

/// A cell for each row. Cells are made as they are written, since a million take longer to store
/// than many a result takes to compute.
pub(crate) struct Column {
    len: usize,
    cell: Box<dyn Fn(usize) -> Cell + Sync>,
}

/// Items may be options, whose `None` is an empty cell.
pub(crate) trait Item<T>: Into<Option<T>> + Copy + Sync + 'static {}

impl<T, I: Into<Option<T>> + Copy + Sync + 'static> Item<T> for I {}

impl Column {
    /// `cell` gives that of a row.
    pub(crate) fn new(len: usize, cell: impl Fn(usize) -> Option<Cell> + Sync + 'static) -> Self {
        Self { len, cell: Box::new(move |row| cell(row).unwrap_or(Cell::Empty)) }
    }

    pub(crate) fn floats<I: Item<f64>>(values: impl IntoIterator<Item = I>) -> Self {
        Self::of(Vec::from_iter(values), Cell::Float)
    }

    pub(crate) fn integers<I: Item<i64>>(values: impl IntoIterator<Item = I>) -> Self {
        Self::of(Vec::from_iter(values), Cell::Integer)
    }

    pub(crate) fn vertices<I: Item<u32>>(values: impl IntoIterator<Item = I>) -> Self {
        Self::of(Vec::from_iter(values), Cell::Vertex)
    }

    fn of<T: 'static>(values: Vec<impl Item<T>>, cell: fn(T) -> Cell) -> Self {
        Self::new(values.len(), move |row| values[row].into().map(cell))
    }

    pub(super) fn get(&self, row: usize) -> Cell {
        (self.cell)(row)
    }

    /// So many rows, the highest first.
    pub(super) fn highest(&self, count: usize) -> Vec<usize> {
        sort::least(self.len, count.min(self.len), &|row| rank(self.get(row)))
    }
}

/// Rows keyed by a `vertex`, or by a `source` and a `target`.
///
/// ```ignore
/// job.write_table(Table::by_vertex(graph).column("degree", Column::floats(scores)).ranked())
/// ```
pub(crate) struct Table {
    pub(super) names: Vec<String>,
    pub(super) columns: Vec<Column>,
    pub(super) keys: usize,
    /// Whether it has a row for each edge, and not a choice of them.
    pub(super) has_every_edge: bool,
    /// Whether its values flow along edges, so that parallel lines share them.
    pub(super) is_of_flows: bool,
    order: Order,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Order {
    /// As given, or with `--top` by the first value.
    Given,
    /// The highest first value first.
    Ranked,
    /// As given. The first value is the number of the row, and stands before the keys.
    Numbered,
}

impl Table {
    /// A row for every vertex.
    pub(crate) fn by_vertex(graph: &Graph) -> Self {
        let vertices = Column::new(graph.vertex_count(), |row| Some(Cell::Vertex(row as u32)));
        Self::keyed(&["vertex"], vec![vertices])
    }

    /// A row for every edge, in the order of [`Graph::edges`].
    pub(crate) fn by_edge(graph: &Graph) -> Self {
        Self {
            has_every_edge: true,
            ..Self::of_edges(graph.edges().map(|(from, to, _)| (from, to)))
        }
    }

    /// The same, for values such as betweenness.
    pub(crate) fn of_flows(graph: &Graph) -> Self {
        Self { is_of_flows: true, ..Self::by_edge(graph) }
    }

    pub(super) fn keyed(names: &[&str], columns: Vec<Column>) -> Self {
        let (keys, names) = (names.len(), names.iter().map(|&name| name.into()).collect());
        Self {
            names,
            columns,
            keys,
            has_every_edge: false,
            is_of_flows: false,
            order: Order::Given,
        }
    }

    /// A row for each of some vertices.
    pub(crate) fn of_vertices(vertices: impl IntoIterator<Item = u32>) -> Self {
        Self::keyed(&["vertex"], vec![Column::vertices(vertices)])
    }

    /// A row for each of some edges.
    pub(crate) fn of_edges(edges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let (sources, targets): (Vec<u32>, Vec<u32>) = edges.into_iter().unzip();
        Self::keyed(
            &["source", "target"],
            vec![Column::vertices(sources), Column::vertices(targets)],
        )
    }

    pub(crate) fn column(mut self, name: impl Into<String>, column: Column) -> Self {
        assert_eq!(column.len, self.len(), "a column has a cell for each row");
        self.names.push(name.into());
        self.columns.push(column);
        self
    }

    /// Puts the rows with the highest first value first, with or without `--top`.
    pub(crate) fn ranked(self) -> Self {
        Self { order: Order::Ranked, ..self }
    }

    /// Numbers the rows from 1, in a column called `name`. `--top` then keeps the first rows.
    pub(crate) fn numbered(self, name: &str) -> Self {
        let numbers = Column::integers(1..=self.len() as i64);
        Self { order: Order::Numbered, ..self.column(name, numbers) }
    }

    pub(crate) fn len(&self) -> usize {
        self.columns[0].len
    }

    pub(super) fn push_rows(
        &self,
        first: Option<Cell>,
        rows: &[usize],
        push: Rows<'_>,
    ) -> Result<()> {
        let mut cells = Vec::new();
        rows.iter().try_for_each(|&row| {
            cells.clear();
            cells
                .extend(first.into_iter().chain(self.columns.iter().map(|column| column.get(row))));
            push(&cells)
        })
    }

    /// The rows to write, in order.
    fn selection(&self, top: Option<usize>) -> Vec<usize> {
        let count = self.len().min(top.unwrap_or(usize::MAX));
        let is_ranked =
            self.order == Order::Ranked || (self.order == Order::Given && top.is_some());
        let Some(scores) = self.columns.get(self.keys).filter(|_| is_ranked) else {
            return (0..count).collect();
        };
        scores.highest(count)
    }
}

/// Lowest for the highest score, and highest for none.
fn rank(cell: Cell) -> u64 {
    cell.score().filter(|score| !score.is_nan()).map_or(u64::MAX, |it| !sort::float_key(it + 0.0))
}

/// Takes the rows of a table one by one.
pub(crate) type Rows<'a> = &'a mut (dyn FnMut(&[Cell]) -> Result<()> + Send);

impl Job {
    pub(crate) fn write_table(&self, mut table: Table) -> Result<()> {
        if !self.leads() {
            return Ok(());
        }
        let order = table.selection(self.destination.top);
        if let (Style::File(Format::GraphMl), Some(loaded)) =
            (self.destination.style, self.whole_graph())
        {
            return self.write_attributes(loaded, &table, &order);
        }
        if self.destination.is_spatial() && table.keys == 2 {
            return self.write_on_lines(&table, &order);
        }
        if table.order == Order::Numbered {
            table.names[..=table.keys].rotate_right(1);
            table.columns[..=table.keys].rotate_right(1);
        }
        let names: Vec<&str> = table.names.iter().map(String::as_str).collect();
        self.write_rows(&names, self.labels(), &mut |push| table.push_rows(None, &order, push))
    }

    /// Writes a table whose cells name more than vertices.
    pub(crate) fn write_table_of(&self, labels: &Labels, table: &Table) -> Result<()> {
        let names: Vec<&str> = table.names.iter().map(String::as_str).collect();
        let order = table.selection(self.destination.top);
        self.write_rows(&names, labels, &mut |push| table.push_rows(None, &order, push))
    }

    /// Writes tables with the same columns one below the other, each beside its label in a first
    /// column called `name`. `--top` counts for each.
    pub(crate) fn write_tables(&self, name: &str, tables: &[(u32, Table)]) -> Result<()> {
        let shared = tables.iter().take(1).flat_map(|(_, table)| &table.names);
        let names: Vec<&str> = [name].into_iter().chain(shared.map(String::as_str)).collect();
        self.write_rows(&names, self.labels(), &mut |push| {
            tables.iter().try_for_each(|(label, table)| {
                table.push_rows(
                    Some(Cell::Vertex(*label)),
                    &table.selection(self.destination.top),
                    push,
                )
            })
        })
    }

    /// Writes the group of each vertex under `name`, and tells how many groups there are.
    pub(crate) fn write_partition(
        &self,
        name: &str,
        partition: &Partition,
        remark: &str,
    ) -> Result<()> {
        let groups = counted(partition.count(), name, &format!("{name}s"));
        let largest =
            counted(partition.sizes().into_iter().max().unwrap_or(0), "vertex", "vertices");
        self.tell(&format!("{groups}, the largest of {largest}{remark}"));
        let column =
            Column::of(partition.groups().to_vec(), |group: u32| Cell::Integer(group.into()));
        self.write_table(Table::by_vertex(&self.graph().graph).column(name, column))
    }

    /// Writes a table too large to hold, as `produce` pushes its rows. `--top` ranks by the last
    /// column. The time that `produce` takes counts as writing.
    pub(crate) fn stream_table(
        &self,
        names: &[&str],
        mut produce: impl FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(top) = self.destination.top else {
            return self.write_rows(names, self.labels(), &mut produce);
        };
        let mut best: Vec<Vec<Cell>> = Vec::new();
        let prune = |best: &mut Vec<Vec<Cell>>| {
            let first_score = |row: &[Cell]| row.iter().copied().find(|it| it.score().is_some());
            sort::by_key(best, |row| rank(first_score(row).unwrap_or(Cell::Empty)));
            best.truncate(top);
        };
        produce(&mut |row| {
            best.push(row.to_vec());
            if best.len() / 2 > top.max(512) {
                prune(&mut best);
            }
            Ok(())
        })?;
        prune(&mut best);
        self.write_rows(names, self.labels(), &mut |push| best.iter().try_for_each(|row| push(row)))
    }

    /// `labels` has the text of each [`Cell::Vertex`].
    pub(super) fn write_rows(
        &self,
        names: &[&str],
        labels: &Labels,
        produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<()> {
        if self.destination.style != Style::Terminal {
            return self.write_file_rows(names, labels, produce);
        }
        // With `--top`, the rows are chosen already.
        let limit = self.destination.top.map_or(TERMINAL_ROWS, |_| usize::MAX);
        let (mut shown, mut hidden) = (Vec::new(), 0);
        produce(&mut |row| {
            if shown.len() < limit {
                shown.push(row.to_vec())
            } else {
                hidden += 1
            }
            Ok(())
        })?;
        let text = super::terminal::table(names, &shown, labels);
        self.write_with(|out| Ok(out.write_all(text.as_bytes())?))?;
        if hidden > 0 {
            let more = counted(hidden, "more row", "more rows");
            self.tell(&format!("… and {more}; --top N shows more, and -o FILE saves them all"));
        }
        Ok(())
    }
}
