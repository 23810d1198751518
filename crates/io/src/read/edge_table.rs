//! Tables with a row for each edge.

use super::columns::Columns;
use super::dictionary;
use super::plain::PlainLines;
use super::time_columns::TimeColumns;
use super::type_column::TypeColumn;
use super::weights::missing_weights;
use super::{joined_ends, line_table};
use crate::checks::{check_edges, check_totals};
use crate::direction::DirectionColumn;
use crate::error::quoted;
use crate::geometry::Geometry;
use crate::network::{Edges, SIDES, Zeros};
use crate::numbering::Numbering;
use crate::table::coordinates::{Coordinates, FeatureColumns};
use crate::table::dialect::{BLANKS, Cells, Dialect};
use crate::table::names::{self, Name};
use crate::table::profile::{answer, arrow_leads_both_ways, is_missing};
use crate::table::sniff::SampleRow;
use crate::table::{Table, fit_row};
use crate::text::Block;
use crate::{
    Decimal, Error, Format, Labels, Network, Note, Orientation, ReadOptions, Remedy, Result, number,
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
    are_columns_given: bool,
    keep_weights: bool,
    decimal: Option<Decimal>,
    direction: Option<(usize, DirectionColumn)>,
    link_type: Option<usize>,
    times: Option<TimeColumns>,
    /// If the rows are to be kept as features.
    features: Option<FeatureColumns>,
}

/// The edges of a part of the file, with provisional ids.
struct Part {
    edges: Edges,
    vertices: Numbering,
    types: Vec<u32>,
    type_names: Numbering,
    /// The dictionaries that have no weight.
    unweighted: usize,
    geometry: Geometry,
    directions: Option<DirectionColumn>,
    times: Option<TimeColumns>,
}

/// Reads a table with a line in each row, whether or not it names their vertices.
pub(super) fn read_lines(
    mut table: Table,
    lines: &Coordinates,
    options: &ReadOptions,
) -> Result<Network> {
    let comments = open(&mut table, options, Some(lines));
    let features = FeatureColumns::new(&table, Coordinates::of_lines(&table));
    let mut ends = None;
    if options.columns.is_empty() && features.coordinates.is_some() {
        ends = options
            .snap
            .is_none()
            .then(|| line_table::vertex_columns(&mut table, &features))
            .flatten();
        if ends.is_none() {
            let format = format(&table);
            return line_table::read(table, &features, format, options);
        }
    }
    let layout = Layout::of(&mut table, options, TypeColumn::None, ends, Some(features))?;
    if let Some(weight) = &layout.columns.weight {
        let note = line_table::doubt_sampled_lengths(&table, weight.at, options);
        table.text.notes.extend(note);
    }
    Ok(read_rows(table, layout, comments, options)?.0)
}

pub(super) fn read(
    mut table: Table,
    options: &ReadOptions,
    type_column: TypeColumn<'_>,
) -> Result<(Network, LinkTypes)> {
    let comments = open(&mut table, options, None);
    let features = options.expects_points.then(|| FeatureColumns::new(&table, None));
    let layout = Layout::of(&mut table, options, type_column, None, features)?;
    read_rows(table, layout, comments, options)
}

/// Moves past the comments and the header, and gives the comments in lower case.
fn open(table: &mut Table, options: &ReadOptions, lines: Option<&Coordinates>) -> Vec<String> {
    let comments = table.comments().map(str::to_lowercase).collect();
    let by_name = |name: &&str| name.trim().parse::<usize>().is_err();
    let times =
        options.time.iter().flat_map(|names| names.split(',')).chain(options.duration.as_deref());
    let wanted: Vec<String> = options
        .columns
        .iter()
        .map(String::as_str)
        .chain(times)
        .filter(by_name)
        .map(names::plain)
        .collect();
    table.read_header(options.header, &|cells| {
        let has = |name: &String| cells.iter().any(|cell| names::plain(cell) == *name);
        names::has_ends(cells)
            || (!wanted.is_empty() && wanted.iter().all(has))
            || lines.is_some_and(|lines| lines.is_header(cells))
    });
    comments
}

fn format(table: &Table) -> Format {
    match table.dialect.delimiter {
        b'\t' if table.header.is_some() => Format::Tsv,
        BLANKS | b'\t' if table.width > 1 => Format::EdgeList,
        _ => Format::Csv,
    }
}

fn read_rows(
    mut table: Table,
    layout: Layout,
    comments: Vec<String>,
    options: &ReadOptions,
) -> Result<(Network, LinkTypes)> {
    let mut all = layout.empty_part();
    table.text.parse_blocks(
        |text| layout.dialect.whole_rows(text),
        |block| layout.parse(block),
        |mut part| {
            all.vertices.absorb(&part.vertices, &mut [part.edges.ends.as_flattened_mut()])?;
            all.type_names.absorb(&part.type_names, &mut [&mut part.types])?;
            all.edges.append(part.edges);
            all.types.extend(part.types);
            all.unweighted += part.unweighted;
            all.geometry.append(part.geometry);
            all.directions.iter_mut().zip(part.directions).for_each(|(all, part)| all.append(part));
            all.times.iter_mut().zip(part.times).for_each(|(all, part)| all.append(part));
            Ok(())
        },
    )?;
    let labels = all.vertices.finish(&mut [all.edges.ends.as_flattened_mut()]);
    let mut types =
        LinkTypes { labels: all.type_names.finish(&mut [&mut all.types]), of_edge: all.types };
    if let Some([one, other]) = types.labels.look_alikes().map(|pair| pair.map(quoted)) {
        let note = Note::new(format!("{one} and {other} look alike, but are two link types"));
        table.text.notes.push(note);
    }
    let weight = layout.columns.weight.as_ref().filter(|weight| {
        weight.is_evident || (layout.keep_weights && all.unweighted < all.edges.ends.len())
    });
    table.text.notes.extend(weight.and_then(|it| missing_weights(&it.key, all.unweighted)));
    let stated = if is_called_undirected(&comments) {
        Orientation::CalledUndirected
    } else {
        Orientation::Unstated
    };
    // The fast lane sees the zeros of a third column even if that holds no values.
    let has_values = layout.columns.names.weight.is_some() || layout.columns.ties.is_some();
    // Events are no table of all pairs, however many pairs they join.
    if !has_values || layout.times.is_some() {
        all.edges.zeros = Zeros::default();
    }
    let mut network = Network::with_directions(
        format(&table),
        labels,
        all.edges,
        stated,
        all.directions,
        options,
    )?
    .having_weights(weight.is_some());
    network.listing.is_called_directed = is_called_directed(&comments);
    network.listing.times = all.times.map(|it| it.finish(&mut network.notes)).transpose()?;
    if let Some(features) = &layout.features {
        all.geometry.crs.suggests_degrees = features.are_degrees();
        network.geometry = Some(all.geometry);
    }
    if layout.link_type.is_some() {
        network.listing.ways_back.iter().for_each(|&edge| types.of_edge.push(types.of_edge[edge]));
    }
    network.notes.splice(..0, table.text.notes);
    network.notes.extend(doubt_counts(&table.sample, &layout, network.edges.len()));
    check_result(&mut network, &layout, options)?;
    network.columns = Some(layout.columns.names);
    Ok((network, types))
}

fn has_word(line: &str, wanted: &[&str]) -> bool {
    line.split(|it: char| !it.is_alphabetic()).any(|word| wanted.contains(&word))
}

fn is_called_directed(comments: &[String]) -> bool {
    comments.iter().any(|line| has_word(line, &["directed", "digraph"]))
}

/// Whether a comment calls the graph undirected, and does not merely speak of such a graph.
fn is_called_undirected(comments: &[String]) -> bool {
    let is_contested = is_called_directed(comments);
    comments.iter().filter_map(|line| line.split_once("undirected graph")).any(|(before, _)| {
        !before.contains(char::is_alphabetic) || !(is_contested || has_word(before, &["not", "no"]))
    })
}

/// Warns of a first edge that could as well be the numbers of vertices and edges.
fn doubt_counts(sample: &[SampleRow], layout: &Layout, edges: usize) -> Option<Note> {
    let ends = |row: &SampleRow| [0, 1].map(|at| row.cells.get(at)?.parse::<usize>().ok());
    let (first, others) = sample.split_first().filter(|_| layout.header.is_none() && edges > 3)?;
    let [Some(vertices), Some(count)] = ends(first) else { return None };
    let fits = |row| ends(row).into_iter().all(|end| end.is_some_and(|end| end <= vertices));
    (count == edges - 1 && others.iter().all(fits)).then(|| {
        let text =
            format!("read line {} as an edge, but it may count the vertices and edges", first.line);
        Note::new(text).with_remedy(Remedy::Header)
    })
}

/// Holds the graph to what its columns promised, and parts its two kinds of vertex.
fn check_result(network: &mut Network, layout: &Layout, options: &ReadOptions) -> Result<()> {
    let (source, target) = (&layout.columns.names.source, &layout.columns.names.target);
    let pair = format!("{} and {}", quoted(source), quoted(target));
    if options.bipartite {
        let named = [source, target].map(|name| format!("{name}:"));
        let is_named = layout.header.is_some() && source != target;
        return network.separate_sides(if is_named { [&named[0], &named[1]] } else { SIDES });
    }
    if let Some(note) = check_edges(network.labels.len(), &network.edges) {
        if layout.columns.are_guessed {
            let reason = format!("columns {pair} are hardly the vertices: {}", note.text);
            return Err(Error::ambiguous(reason, Remedy::Columns));
        }
        network.notes.push(note);
    }
    network.notes.extend(check_totals(&network.labels, &network.edges));
    let are_numbers = || network.labels.names().is_none();
    if Name::new(source).is_other_kind_than(&Name::new(target))
        && are_numbers()
        && network.sides_overlap()
    {
        let text =
            format!("columns {pair} share numbers, and each of those was read as one vertex");
        network.notes.push(Note::new(text).with_remedy(Remedy::Bipartite));
    }
    Ok(())
}

impl Layout {
    fn of(
        table: &mut Table,
        options: &ReadOptions,
        types: TypeColumn<'_>,
        ends: Option<[usize; 2]>,
        features: Option<FeatureColumns>,
    ) -> Result<Self> {
        let mut width = table.width;
        // A delimiter at the end of each row makes no column.
        let is_open = table.header.is_none() && options.columns.is_empty();
        while is_open && width > 2 && table.sampled(width - 1).all(str::is_empty) {
            width -= 1;
        }
        let header = table.header.clone();
        let direction = table.direction_column(options)?;
        let link_type = types.find(table, width, direction.as_ref().map(|it| it.0), options)?;
        let direction = direction.filter(|it| link_type != Some(it.0));
        let times = TimeColumns::find(table, options)?;
        let mut taken: Vec<usize> =
            link_type.into_iter().chain(direction.iter().map(|it| it.0)).collect();
        taken.extend(times.iter().flat_map(TimeColumns::places));
        let named = header.as_deref().and_then(names::best_named);
        let named = named.filter(|it| it.1 == names::PLAINLY_NAMED && options.columns.is_empty());
        let mut notes = Vec::new();
        let columns = Columns::choose(table, width, ends, &taken, options, &mut notes)?;
        let weight = columns.weight.as_ref().map(|weight| weight.at);
        let is_end = |at| columns.ends.contains(&at) || named.is_some_and(|it| it.0.contains(&at));
        if link_type.is_some_and(|at| is_end(at) || weight == Some(at)) {
            let reason = "the link types need a column of their own";
            return Err(Error::ambiguous(reason, Remedy::LinkType));
        }
        times.iter().try_for_each(|times| times.check(columns.ends))?;
        table.text.notes.extend(notes);
        Ok(Self {
            dialect: table.dialect,
            width,
            header,
            are_columns_given: !options.columns.is_empty(),
            keep_weights: weight.is_some() && !options.skip_weights,
            decimal: weight.and_then(|at| table.decimal(at..at + 1)),
            direction,
            link_type,
            times,
            features: features.filter(|_| options.wants_geometry(weight.is_some())),
            columns,
        })
    }

    fn empty_part(&self) -> Part {
        Part {
            edges: Edges::new(self.keep_weights),
            vertices: Numbering::default(),
            types: Vec::new(),
            type_names: Numbering::default(),
            unweighted: 0,
            geometry: Geometry::default(),
            directions: self.direction.as_ref().map(|(_, column)| column.clone()),
            times: self.times.clone(),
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
            self.parse_row(&mut cells, line, &mut part).map_err(|error| error.at_line(line))?;
        }
    }

    fn plain_lines(&self) -> Option<PlainLines> {
        let has_value = self.columns.weight.as_ref().is_some_and(|weight| weight.at == 2)
            || (self.width == 3 && self.columns.weight.is_none());
        let is_plain = self.columns.ends == [0, 1]
            && self.width == 2 + usize::from(has_value)
            && (!self.keep_weights || (has_value && self.decimal == Some(Decimal::Point)))
            && self.link_type.is_none()
            && self.times.is_none()
            && self.direction.is_none()
            && self.features.is_none();
        is_plain.then(|| PlainLines::new(self.dialect.delimiter, has_value, self.keep_weights))
    }

    fn parse_row(&self, cells: &mut Cells<'_>, line: u64, part: &mut Part) -> Result<()> {
        let may_be_short = self.header.is_some() && self.dialect.delimiter != BLANKS;
        // An empty cell sets a remark apart from its row. Anything nearer may be a shifted cell.
        let has_remark = cells.get(self.width).is_some_and(|cell| cell.is_empty());
        if has_remark && self.are_columns_given {
            cells.truncate(self.width);
        }
        fit_row(cells, self.width, may_be_short).map_err(|error| match self.header {
            _ if has_remark => {
                let weight = self.columns.weight.as_ref().map(|weight| weight.at);
                let used = self.columns.ends.into_iter().chain(weight);
                let used: Vec<String> = used.map(|at| (at + 1).to_string()).collect();
                error.with_choice(Remedy::Columns, used.join(","))
            }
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
        let [mut from, mut to] = self.columns.ends;
        if let Some(arrow) = self.columns.arrow.map(|column| &*cells[column]) {
            if arrow == "<-" {
                (from, to) = (to, from);
            }
            let both_ways = arrow_leads_both_ways(arrow).or((arrow == "<-").then_some(false));
            let fault = || Error::invalid(format!("expected an arrow, found {}", quoted(arrow)));
            part.edges.both_ways.push(both_ways.ok_or_else(fault)?);
        }
        let ends = if from == to {
            joined_ends::split(&cells[from]).ok_or_else(|| {
                Error::invalid(format!("{} does not show two ends", quoted(&cells[from])))
            })?
        } else {
            [label(from)?, label(to)?]
        };
        if let (Some((at, _)), Some(directions)) = (&self.direction, &mut part.directions) {
            directions.set(part.edges.ends.len(), &cells[*at], &|error| error.at_line(line));
        }
        let ([from, to], value) = (ends.map(|end| part.vertices.id(end)), self.value(cells)?);
        part.unweighted += usize::from(value.is_none());
        part.edges.push(from, to, value.unwrap_or(1.0));
        if let Some(features) = &self.features {
            part.geometry.push(features.shape(cells)?, features.properties(cells));
        }
        part.times.iter_mut().for_each(|times| times.push(cells, line));
        if let Some(column) = self.link_type {
            part.types.push(part.type_names.id(label(column)?));
        }
        Ok(())
    }

    /// The value of a row, unless its dictionary lacks one. Where weights are skipped it is only
    /// the sign, or NaN for an empty cell.
    fn value(&self, cells: &Cells<'_>) -> Result<Option<f64>> {
        let weight = self.columns.weight.as_ref();
        let Some(at) = weight.map(|it| it.at).or(self.columns.ties) else {
            return Ok(Some(1.0));
        };
        let cell = &*cells[at];
        if let Some(weight) = weight.filter(|_| cell.starts_with('{')) {
            let entry = dictionary::entries(cell).find(|entry| entry.0 == weight.key);
            return if self.keep_weights {
                entry.map(|(_, value)| number::real(value)).transpose()
            } else {
                Ok(Some(entry.map_or(1.0, |(_, value)| number::sign(value))))
            };
        }
        Ok(Some(match self.columns.has_answers.then(|| answer(cell)).flatten() {
            Some(answer) => answer.into(),
            None if self.keep_weights => number::typed(cell, self.decimal)?,
            None if is_missing(cell) => f64::NAN,
            None => number::sign(cell),
        }))
    }
}
