//! Adjacency lists: a row for each vertex, with its neighbours.

use std::collections::HashSet;

use super::nominations::Nominations;
use crate::error::quoted;
use crate::network::Edges;
use crate::number::{canonical_integer, is_number};
use crate::numbering::Numbering;
use crate::table::dialect::BLANKS;
use crate::table::header::skipped_title;
use crate::table::profile::is_missing;
use crate::table::sniff::SampleRow;
use crate::table::{Table, fit_row, listed, names};
use crate::text::Text;
use crate::{Error, Format, Network, Note, Orientation, ReadOptions, Remedy, Result};

/// Collects vertices with their neighbours.
pub(super) struct Neighbors {
    numbering: Numbering,
    edges: Edges,
    /// The vertex of each row, which counts even if it has no edge.
    mentions: Vec<u32>,
}

impl Default for Neighbors {
    fn default() -> Self {
        Self { numbering: Numbering::default(), edges: Edges::new(false), mentions: Vec::new() }
    }
}

impl Neighbors {
    pub(super) fn push<'a>(&mut self, vertex: &str, neighbors: impl Iterator<Item = &'a str>) {
        let from = self.numbering.id(vertex);
        self.mentions.push(from);
        neighbors.for_each(|label| self.edges.push(from, self.numbering.id(label), 1.0));
    }

    pub(super) fn finish(mut self, format: Format) -> Network {
        let labels =
            self.numbering.finish(&mut [&mut self.mentions, self.edges.ends.as_flattened_mut()]);
        Network::new(format, labels, self.edges, Orientation::Unstated)
    }
}

/// Whether rows of uneven length start with distinct vertices and go on with vertices.
pub(super) fn looks_like_list(table: &Table) -> bool {
    let filled = |row: &SampleRow| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let widths: HashSet<usize> = table.sample.iter().map(filled).collect();
    let firsts: HashSet<&str> = table.sampled(0).collect();
    let cells = || table.sample.iter().flat_map(|row| &row.cells).filter(|cell| !cell.is_empty());
    // A table with empty cells has as many in each row.
    let is_grid = table.sample.iter().all(|row| row.cells.len() == table.width)
        && table
            .sample
            .iter()
            .any(|row| row.cells.windows(2).any(|it| it[0].is_empty() && !it[1].is_empty()));
    firsts.len() == table.sample.len()
        && !is_grid
        && match widths.len() {
            0 | 1 => false,
            2 => widths.contains(&1) && cells().all(|cell| firsts.contains(&**cell)),
            // Blanks may be splitting names; other delimiters are meant.
            _ if table.dialect.delimiter != BLANKS && !cells().any(|cell| is_number(cell)) => {
                !names::has_ends(&table.sample[0].cells)
                    && table.sample.iter().any(|row| row.cells.len() > table.sample[0].cells.len())
            }
            _ => cells().all(|cell| firsts.contains(&**cell) || canonical_integer(cell).is_some()),
        }
}

pub(super) fn read_nominations(mut table: Table, columns: &Nominations) -> Result<Network> {
    let titles = table.sample[columns.header].cells.clone();
    if columns.header > 0 {
        table.text.notes.push(skipped_title(&table.sample[0], &table.sample[columns.header]));
    }
    let neighbors: Vec<&String> = columns.neighbors.iter().map(|&at| &titles[at]).collect();
    let (vertex, neighbors) = (quoted(&titles[columns.vertex]), listed(&neighbors));
    let text = format!("edges lead from {vertex} to each of {neighbors}");
    table.text.notes.push(Note::new(text).with_remedy(Remedy::Columns));
    table.skip_rows(columns.header + 1);
    let mut graph = Neighbors::default();
    table.for_each_row(&mut |_, cells| {
        fit_row(cells, titles.len(), true)?;
        if cells[columns.vertex].is_empty() {
            return Err(Error::invalid(format!("column {} is empty", columns.vertex + 1)));
        }
        let neighbors = columns.neighbors.iter().map(|&at| &*cells[at]);
        graph.push(&cells[columns.vertex], neighbors.filter(|cell| !is_missing(cell)));
        Ok(())
    })?;
    Ok(Network { notes: table.text.notes, ..graph.finish(Format::AdjacencyList) })
}

pub(super) fn read(mut table: Table, options: &ReadOptions) -> Result<Network> {
    if options.header == Some(true) {
        table.skip_rows(table.sample.len().min(1));
    }
    let mut graph = Neighbors::default();
    table.for_each_row(&mut |_, cells| {
        if cells[0].is_empty() {
            return Err(Error::invalid("the row starts with an empty cell"));
        }
        graph
            .push(&cells[0], cells[1..].iter().map(|cell| &**cell).filter(|cell| !cell.is_empty()));
        Ok(())
    })?;
    Ok(Network { notes: table.text.notes, ..graph.finish(Format::AdjacencyList) })
}

/// A list in which a mark follows each vertex, as in `a: b c` or `a -> b, c`.
#[derive(Clone, Copy)]
pub(super) struct Marked {
    mark: &'static str,
    has_commas: bool,
}

impl Marked {
    /// Finds a mark that every line has after a vertex of its own.
    pub(super) fn find(head: &str, is_stated: bool) -> Option<Self> {
        let lines: Vec<&str> = head.lines().filter(|line| !is_skipped(line)).take(1000).collect();
        let has_commas = lines.iter().any(|line| line.contains(','));
        [":", "->"].map(|mark| Self { mark, has_commas }).into_iter().find(|marked| {
            let rows =
                lines.iter().map(|line| marked.split(line).map(|(from, to)| (from, to.collect())));
            let Some(rows) = rows.collect::<Option<Vec<(&str, Vec<&str>)>>>() else { return false };
            let vertices: HashSet<&str> = rows.iter().map(|row| row.0).collect();
            let neighbors = || rows.iter().flat_map(|row| &row.1);
            let is_vertex = |label: &&&str| vertices.contains(**label);
            let is_spaced = lines
                .iter()
                .all(|line| line.split_whitespace().next().is_some_and(|it| it.ends_with(':')));
            let is_uneven = rows.iter().any(|row| row.1.len() != rows[0].1.len());
            let is_closed = 2 * neighbors().filter(is_vertex).count() > neighbors().count();
            !rows.is_empty()
                && vertices.len() == rows.len()
                && !neighbors().any(|label| label.contains(marked.mark) || label.starts_with('{'))
                && (is_uneven || marked.mark == ":")
                && (is_closed || (is_spaced && (is_stated || is_uneven)))
        })
    }

    fn split(self, line: &str) -> Option<(&str, impl Iterator<Item = &str>)> {
        let (vertex, rest) = line.split_once(self.mark)?;
        let is_gap = move |it: char| if self.has_commas { it == ',' } else { it.is_whitespace() };
        let neighbors = rest.trim().trim_start_matches('[').trim_end_matches(']').split(is_gap);
        let vertex = Some(vertex.trim()).filter(|it| !it.is_empty() && !it.contains(['{', '"']))?;
        Some((vertex, neighbors.map(str::trim).filter(|label| !label.is_empty())))
    }

    pub(super) fn read(self, mut text: Text, options: &ReadOptions) -> Result<Network> {
        let (mut graph, mut is_header) = (Neighbors::default(), options.header == Some(true));
        while let Some((number, line)) = text.next_line()? {
            if !is_skipped(line) && !std::mem::take(&mut is_header) {
                let fault = || Error::invalid(format!("expected a vertex and \"{}\"", self.mark));
                let (vertex, neighbors) =
                    self.split(line).ok_or_else(|| fault().at_line(number))?;
                graph.push(vertex, neighbors);
            }
        }
        Ok(Network { notes: text.notes, ..graph.finish(Format::AdjacencyList) })
    }
}

fn is_skipped(line: &str) -> bool {
    matches!(line.trim_start().as_bytes(), [] | [b'#' | b'%', ..])
}
