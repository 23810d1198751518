//! Tables with a row for each edge.

use super::columns::Columns;
use super::plain::PlainLines;
use super::type_column::TypeColumn;
use crate::error::quoted;
use crate::network::Edges;
use crate::number::{self, is_number};
use crate::numbering::Numbering;
use crate::table::dialect::{BLANKS, Cells, Dialect};
use crate::table::{Table, fit_row, names};
use crate::text::Block;
use crate::{
    Decimal, Error, Format, Labels, Network, Note, Orientation, ReadOptions, Remedy, Result,
};

/// The type of each edge of a multi-link graph.
#[derive(Debug, Clone)]
pub(crate) struct LinkTypes {
    /// The name of each type.
    pub(crate) labels: Labels,
    /// The type of each edge.
    pub(crate) of_edge: Vec<u32>,
}

struct Layout {
    dialect: Dialect,
    width: usize,
    header: Option<Vec<String>>,
    columns: Columns,
    keep_weights: bool,
    decimal: Option<Decimal>,
    /// Gephi's `Type` column.
    direction: Option<usize>,
    link_type: Option<usize>,
}

/// The edges of a part of the file, with provisional ids.
struct Part {
    edges: Edges,
    vertices: Numbering,
    types: Vec<u32>,
    type_names: Numbering,
}

pub(super) fn read(
    mut table: Table,
    options: &ReadOptions,
    type_column: TypeColumn<'_>,
) -> Result<(Network, LinkTypes)> {
    let called = |phrase| table.comments().any(|line| line.to_lowercase().contains(phrase));
    let orientation = match called("undirected graph") {
        true => Orientation::CalledUndirected,
        false => Orientation::Unstated,
    };
    let by_name = |name: &&String| name.trim().parse::<usize>().is_err();
    let wanted: Vec<String> =
        options.columns.iter().filter(by_name).map(|name| names::plain(name)).collect();
    table.read_header(options.header, &|cells| {
        let has = |name: &String| cells.iter().any(|cell| names::plain(cell) == *name);
        names::ends(cells).is_some_and(|[from, _]| cells[from].len() > 1)
            || (!wanted.is_empty() && wanted.iter().all(has))
    });
    let layout = Layout::of(&mut table, options, type_column)?;

    let mut all = layout.empty_part();
    table.text.parse_blocks(
        |text| layout.dialect.whole_rows(text),
        |block| layout.parse(block),
        |mut part| {
            all.vertices.absorb(&part.vertices, &mut [part.edges.ends.as_flattened_mut()])?;
            all.type_names.absorb(&part.type_names, &mut [&mut part.types])?;
            all.edges.append(part.edges);
            all.types.extend(part.types);
            Ok(())
        },
    )?;
    let labels = all.vertices.finish(&mut [all.edges.ends.as_flattened_mut()]);
    let mut types =
        LinkTypes { labels: all.type_names.finish(&mut [&mut all.types]), of_edge: all.types };
    let mirrored = types.of_edge.iter().zip(&all.edges.ends).zip(&all.edges.both_ways);
    let types_back: Vec<u32> =
        mirrored.filter(|&((_, [from, to]), &both)| both && from != to).map(|it| *it.0.0).collect();
    if let Some([one, other]) = types.labels.look_alikes().map(|pair| pair.map(quoted)) {
        let note = Note::new(format!("{one} and {other} look alike, but are two link types"));
        table.text.notes.push(note);
    }
    if let Some([one, other]) = labels.look_alikes().map(|pair| pair.map(quoted)) {
        table
            .text
            .notes
            .push(Note::new(format!("{one} and {other} look alike, but are two vertices")));
    }
    let format = match layout.dialect.delimiter {
        _ if options.format == Some(Format::Parquet) => Format::Parquet,
        b'\t' if layout.header.is_some() => Format::Tsv,
        BLANKS | b'\t' => Format::EdgeList,
        _ => Format::Csv,
    };
    let mut network = Network::new(format, labels, all.edges, orientation)
        .having_weights(layout.columns.weight.is_some());
    // In a mixed graph the undirected edges have gained their ways back.
    if network.orientation == Orientation::Directed {
        types.of_edge.extend(types_back);
    }
    network.notes.splice(..0, table.text.notes);
    Ok((network, types))
}

impl Layout {
    fn of(table: &mut Table, options: &ReadOptions, types: TypeColumn<'_>) -> Result<Self> {
        let mut width = table.width;
        // A delimiter at the end of each row makes no column.
        while table.header.is_none() && width > 2 && table.sampled(width - 1).all(str::is_empty) {
            width -= 1;
        }
        let header = table.header.clone();
        let named = |wanted: &[&str]| {
            let mut names = header.iter().flatten();
            names.position(|name| wanted.contains(&names::plain(name).as_str()))
        };
        let gephi = named(&["type"])
            .filter(|&at| table.sampled(at).any(|cell| leads_both_ways(cell).is_ok()));
        let link_type = types.find(table, width, gephi, options)?;
        let is_value = |cell: &str| is_number(cell) || cell.contains("'weight':");
        let has_values = |column| table.sampled(column).any(is_value);
        let mut notes = Vec::new();
        let mut columns =
            Columns::choose(header.as_deref(), width, link_type, &has_values, options, &mut notes)
                .map_err(|error| match table.sample.first() {
                    Some(row) if header.is_none() => error.at_line(row.line),
                    _ => error,
                })?;
        if link_type.is_some_and(|at| columns.ends.contains(&at) || columns.weight == Some(at)) {
            let reason = "the link types need a column of their own";
            return Err(Error::ambiguous(reason, Remedy::LinkType));
        }
        if let (None, Some(third), []) = (&header, columns.weight, &options.columns[..]) {
            notes.extend(doubt_three_columns(table, third)?);
            columns.weight = columns.weight.filter(|&third| has_values(third));
        }
        table.text.notes.extend(notes);
        Ok(Self {
            dialect: table.dialect,
            width,
            header,
            columns,
            keep_weights: columns.weight.is_some() && !options.skip_weights,
            decimal: columns.weight.and_then(|at| table.decimal(at..at + 1)),
            direction: gephi.filter(|&at| link_type != Some(at)),
            link_type,
        })
    }

    fn empty_part(&self) -> Part {
        Part {
            edges: Edges::new(self.keep_weights),
            vertices: Numbering::default(),
            types: Vec::new(),
            type_names: Numbering::default(),
        }
    }

    fn parse(&self, block: &Block) -> Result<Part> {
        let mut part = self.empty_part();
        let (mut rows, mut cells) = (self.dialect.rows(&block.text, block.first_line), Vec::new());
        let plain = self.plain_lines();
        loop {
            while let Some((ends, weight, next)) =
                plain.and_then(|plain| plain.edge(&block.text, rows.at))
            {
                part.edges.push(ends[0], ends[1], weight);
                (rows.at, rows.line) = (next, rows.line + 1);
            }
            let Some(line) = rows.next(&mut cells)? else { return Ok(part) };
            self.parse_row(&mut cells, &mut part).map_err(|error| error.at_line(line))?;
        }
    }

    fn plain_lines(&self) -> Option<PlainLines> {
        let has_value = self.columns.weight == Some(2);
        let is_plain = self.columns.ends == [0, 1]
            && self.width == 2 + usize::from(has_value)
            && (!self.keep_weights || (has_value && self.decimal == Some(Decimal::Point)))
            && self.link_type.or(self.direction).is_none();
        is_plain.then(|| PlainLines::new(self.dialect.delimiter, has_value, self.keep_weights))
    }

    fn parse_row(&self, cells: &mut Cells<'_>, part: &mut Part) -> Result<()> {
        let may_be_short = self.header.is_some() && self.dialect.delimiter != BLANKS;
        fit_row(cells, self.width, may_be_short).map_err(|error| match self.header {
            None => error.with_remedy(Remedy::Format),
            Some(_) => error,
        })?;
        // Files that were joined repeat their header.
        if self.header.as_ref().is_some_and(|names| names.iter().eq(cells.iter())) {
            return Ok(());
        }
        let label = |column: usize| match &*cells[column] {
            "" => Err(Error::invalid(format!("column {} is empty", column + 1))),
            label => Ok(label),
        };
        let [from, to] = self.columns.ends;
        let (from, to) = (part.vertices.id(label(from)?), part.vertices.id(label(to)?));
        let weight = match self.columns.weight {
            Some(column) if self.keep_weights => weight(&cells[column], self.decimal)?,
            _ => 1.0,
        };
        part.edges.push(from, to, weight);
        if let Some(column) = self.direction {
            part.edges.both_ways.push(leads_both_ways(&cells[column])?);
        }
        if let Some(column) = self.link_type {
            part.types.push(part.type_names.id(label(column)?));
        }
        Ok(())
    }
}

/// Three unnamed columns are source, target and weight, unless they look like something else.
fn doubt_three_columns(table: &Table, third: usize) -> Result<Option<Note>> {
    let cells = || table.sample.iter().flat_map(|row| &row.cells);
    if table.sample.len() == 3 && cells().all(|cell| cell == "0" || cell == "1") {
        let reason = "these could be three weighted edges or an adjacency matrix";
        return Err(Error::ambiguous(reason, Remedy::Columns).at_line(table.sample[0].line));
    }
    let counts_from = |first: usize| {
        table.sampled(0).zip(first..).all(|(cell, number)| cell.parse() == Ok(number))
    };
    let is_index = table.sample.len() >= 5
        && (counts_from(0) || counts_from(1))
        && table.sampled(third).any(|cell| table.sampled(1).any(|other| other == cell));
    let is_text = !table.sampled(third).any(|cell| is_number(cell) || cell.starts_with('{'));
    let text = match (is_index, is_text) {
        (true, _) => "column 1 counts the rows, but was read as the source of each edge",
        (false, true) => "edges lead from column 1 to column 2; the text in column 3 was skipped",
        (false, false) => return Ok(None),
    };
    Ok(Some(Note::new(text).with_remedy(Remedy::Columns)))
}

/// A number, or the weight in a dictionary as NetworkX writes it.
fn weight(cell: &str, decimal: Option<Decimal>) -> Result<f64> {
    if !cell.starts_with('{') {
        return number::typed(cell, decimal);
    }
    let (_, rest) = cell
        .split_once("'weight':")
        .ok_or_else(|| Error::invalid(format!("{} has no weight", quoted(cell))))?;
    let value = rest.split([',', '}', ')']).next().unwrap_or(rest);
    // NumPy's numbers print as `np.float64(0.5)`.
    number::real(value.rsplit('(').next().unwrap_or(value).trim())
}

fn leads_both_ways(cell: &str) -> Result<bool> {
    match cell.to_ascii_lowercase().as_str() {
        "undirected" | "mutual" => Ok(true),
        "directed" => Ok(false),
        _ => {
            Err(Error::invalid(format!("expected Directed or Undirected, found {}", quoted(cell))))
        }
    }
}
