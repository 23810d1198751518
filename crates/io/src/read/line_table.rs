//! Tables with a line in each row: whether they name its vertices too, and reading those that do not.

use super::ends;
use super::weights::Weight;
use crate::error::quoted;
use crate::geometry::{Geometry, doubt_lengths, ends_agree, junctions, tips};
use crate::table::coordinates::{Coordinates, FeatureColumns};
use crate::table::names::{self, PLAINLY_NAMED, WELL_NAMED};
use crate::table::sniff::SampleRow;
use crate::table::vocabulary::LENGTHS;
use crate::table::{Table, fit_row};
use crate::text::Block;
use crate::{Format, Network, Note, ReadOptions, Remedy, Result, number};

/// The columns that name the vertices of the lines, if any do. Names alone are not enough, since
/// street data has columns for cross streets and house numbers.
pub(super) fn vertex_columns(table: &mut Table, features: &FeatureColumns) -> Option<[usize; 2]> {
    let is_free = |&at: &usize| features.coordinates.as_ref().is_none_or(|it| !it.has(at));
    let free: Vec<usize> = (0..table.width).filter(is_free).collect();
    let titles: Vec<String> = free.iter().map(|&at| table.column_name(at)).collect();
    let named = table.header.as_ref().and_then(|_| names::best_named(&titles));
    let named = named.map(|(pair, evidence)| (pair.map(|at| free[at]), evidence));
    let guessed = ends::choose(table, &free).ok().map(|ends| ends.columns);
    let agree = |pair: [usize; 2]| {
        let line = |row: &'_ SampleRow| tips(&features.shape(&row.cells).ok()?.parts);
        let lines = table.sample.iter().filter(|row| row.cells.len() == table.width);
        let lines = lines.filter_map(|row| Some((pair.map(|at| &*row.cells[at]), line(row)?)));
        ends_agree(&lines.collect::<Vec<_>>())
    };
    for pair in guessed.into_iter().chain(named.map(|it| it.0)) {
        let is_named =
            named.is_some_and(|it| it.0 == pair && (it.1 >= WELL_NAMED || free.len() <= 3));
        if agree(pair).unwrap_or(is_named) {
            return Some(pair);
        }
    }
    // Coordinates may be rough, as those of rides are. Names that recur in both columns then stand.
    let (pair, evidence) = named.filter(|it| it.1 >= WELL_NAMED)?;
    let pair = guessed.unwrap_or(pair);
    let [sources, targets] = pair.map(|at| table.profile(at));
    let recur = 2 * sources.shared_with(&targets)
        >= sources.distinct.len().min(targets.distinct.len()).max(1);
    let is_kept = evidence == PLAINLY_NAMED || recur;
    let note = disagreement(&pair.map(|at| table.column_name(at)), is_kept);
    table.text.notes.push(note);
    is_kept.then_some(pair)
}

/// Warns of columns that are named as vertices, but do not agree with the lines.
pub(super) fn disagreement([from, to]: &[String; 2], are_used: bool) -> Note {
    let text = format!("{} and {} are not where the lines meet", quoted(from), quoted(to));
    if are_used {
        Note::new(text + ", but were used").with_remedy(Remedy::Snap)
    } else {
        Note::new(text + ", and were not used").with_remedy(Remedy::Columns)
    }
}

/// Compares the weights of the first rows with their lines, in a table that names its vertices.
pub(super) fn doubt_sampled_lengths(
    table: &Table,
    weights: usize,
    options: &ReadOptions,
) -> Option<Note> {
    // Between two points, a weight is as often a flow as a length.
    let wkt = Coordinates::of_lines(table).filter(|it| matches!(it, Coordinates::Wkt(_)))?;
    let features = FeatureColumns::new(table, Some(wkt));
    let (mut geometry, mut values) = (Geometry::default(), Vec::new());
    for row in table.sample.iter().filter(|_| !options.skip_weights) {
        let value = row.cells.get(weights).and_then(|cell| number::loose_value(cell));
        if let (Some(value), Ok(shape)) = (value, features.shape(&row.cells)) {
            geometry.push(shape, String::new());
            values.push(value);
        }
    }
    geometry.settle_crs(options).ok()?;
    doubt_lengths(&geometry, Some((&table.column_name(weights), &values)), options)
}

pub(super) fn read(
    mut table: Table,
    features: &FeatureColumns,
    format: Format,
    options: &ReadOptions,
) -> Result<Network> {
    let (width, may_be_short, dialect) = (table.width, table.allows_short_rows(), table.dialect);
    let is_length = |&at: &usize| names::is_among(LENGTHS, &table.column_name(at));
    let likely: Vec<usize> = (0..width).filter(is_length).collect();
    let mut notes = Vec::new();
    let weight = Weight::choose(&table, width, &likely, options, &mut notes)?;
    let column = weight.column.map(|column| column.at);
    let decimal = column.and_then(|at| table.decimal(at..at + 1));
    let kept = column.filter(|_| !options.skip_weights);
    let direction = table.direction_column(options)?;
    let no_directions = || direction.as_ref().map(|(_, column)| column.clone());
    let parse = |block: &Block| {
        let mut directions = no_directions();
        let (mut part, mut weights) = (Geometry::default(), Vec::new());
        let (mut rows, mut cells) = (dialect.rows(&block.text, block.first_line), Vec::new());
        while let Some(line) = rows.next(&mut cells)? {
            let mut add = || {
                fit_row(&mut cells, width, may_be_short)?;
                if table.header.as_ref().is_some_and(|names| names.iter().eq(cells.iter())) {
                    return Ok(());
                }
                let shape = features.shape(&cells)?;
                if let Some(at) = kept {
                    let is_edge = !shape.parts.is_empty();
                    let weight = is_edge.then(|| number::typed(&cells[at], decimal));
                    weights.push(weight.unwrap_or(Ok(0.0)).map_err(super::weights::or_measured)?);
                }
                if let (Some((at, _)), Some(directions)) = (&direction, &mut directions) {
                    directions.set(part.lines.len(), &cells[*at], &|error| error.at_line(line));
                }
                part.push(shape, features.properties(&cells));
                Ok(())
            };
            add().map_err(|error: crate::Error| error.at_line(line))?;
        }
        Ok((part, weights, directions))
    };
    let (mut geometry, mut weights) = (Geometry::default(), Vec::new());
    let mut directions = no_directions();
    table.text.parse_blocks(
        |text| dialect.whole_rows(text),
        parse,
        |(part, more, ways)| {
            geometry.append(part);
            weights.extend(more);
            directions.iter_mut().zip(ways).for_each(|(all, ways)| all.append(ways));
            Ok(())
        },
    )?;
    geometry.crs.suggests_degrees = features.are_degrees();
    geometry.length_name = weight.name;
    let mut network =
        junctions::join(geometry, kept.map(|_| weights), directions, format, options)?;
    network.notes.splice(..0, table.text.notes.into_iter().chain(notes));
    if options.bipartite {
        network.notes.push(Note::new("lines have no sources and targets to part"));
    }
    Ok(network.having_weights(column.is_some()))
}
