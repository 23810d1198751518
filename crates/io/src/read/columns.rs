//! Which columns of an edge table mean what.

use super::ends::{self, Ends};
use super::joined_ends;
use super::weights::{Weight, WeightColumn};
use crate::error::quoted;
use crate::evidence::undecided;
use crate::number::is_number;
use crate::table::coordinates::is_coordinate;
use crate::table::dialect::BLANKS;
use crate::table::names::Name;
use crate::table::profile::{Kind, answer, is_missing};
use crate::table::sniff::SampleRow;
use crate::table::{Table, find_column, listed, names};
use crate::{EdgeColumns, Error, Note, ReadOptions, Remedy, Result};

#[derive(Debug, Clone)]
pub(super) struct Columns {
    /// They are one column if its cells name both ends.
    pub(super) ends: [usize; 2],
    /// Whether the ends were picked among others, without names that say so.
    pub(super) are_guessed: bool,
    pub(super) weight: Option<WeightColumn>,
    /// Without weights, the only column of amounts or truth values, in which a 0 may say "no tie".
    pub(super) ties: Option<usize>,
    /// Whether the weights or the ties are truth values.
    pub(super) has_answers: bool,
    /// The column of `->` or `--` between the ends.
    pub(super) arrow: Option<usize>,
    pub(super) names: EdgeColumns,
}

impl Columns {
    /// Follows the options, or else the evidence. `taken` are the columns with another use, and
    /// `known` are the ends if the coordinates show them.
    pub(super) fn choose(
        table: &Table,
        width: usize,
        known: Option<[usize; 2]>,
        taken: &[usize],
        options: &ReadOptions,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let find = |wanted: &String| find_column(wanted, table.header.as_deref(), width);
        let is_arrow = width > 2 && !taken.contains(&1) && table.profile(1).kind == Kind::Arrow;
        let arrow = (is_arrow && options.columns.is_empty()).then_some(1);
        let is_free = |column: &usize| !taken.contains(column) && arrow != Some(*column);
        let mut free: Vec<usize> = (0..width).filter(is_free).collect();
        let Ends { columns: ends, is_certain } = match &options.columns[..] {
            [] if arrow.is_some() => Ends { columns: [0, 2], is_certain: true },
            [] => match known.or_else(|| joined_ends::column(table).map(|at| [at; 2])) {
                Some(columns) => Ends { columns, is_certain: true },
                None => guess_ends(table, &free)?,
            },
            [from, to] | [from, to, _] if find(from)? != find(to)? => {
                Ends { columns: [find(from)?, find(to)?], is_certain: true }
            }
            _ => {
                let reason = "name two different columns, and perhaps one of weights";
                return Err(Error::ambiguous(reason, Remedy::Columns));
            }
        };
        free.retain(|column| !ends.contains(column));
        if !is_certain {
            notes.extend(doubt(table, ends, &free));
        }
        let Weight { column: mut weight, mut name, numeric } =
            Weight::choose(table, width, &free, options, notes)?;
        let ties = weight.is_none().then(|| only_values(table, &free)).flatten();
        let values = weight.as_ref().map(|it| it.at).or(ties);
        let has_answers = values.is_some_and(|at| are_all(table, at, |it| answer(it).is_some()));
        if let Some(at) = ties.filter(|_| options.selects_by_value) {
            (weight, name) = (Some(WeightColumn::new(at)), Some(table.column_name(at)));
        }
        let [source, target] = ends.map(|column| table.column_name(column));
        let names = EdgeColumns { source, target, weight: name, numeric };
        let are_guessed = !is_certain && table.header.is_some();
        Ok(Self { ends, are_guessed, weight, ties, has_answers, arrow, names })
    }
}

fn only_values(table: &Table, free: &[usize]) -> Option<usize> {
    let is_no_amount = |name: &String| names::is_index(name) || Name::new(name).is_no_amount();
    let has_values = |&at: &usize| {
        !table.header.as_ref().is_some_and(|names| is_no_amount(&names[at]))
            && are_all(table, at, |cell| answer(cell).is_some() || is_number(cell))
    };
    let mut columns = free.iter().copied().filter(has_values);
    columns.next().filter(|_| columns.next().is_none())
}

/// Whether a column has cells that are not missing, and they all pass.
fn are_all(table: &Table, column: usize, test: fn(&str) -> bool) -> bool {
    let mut cells = table.sampled(column).filter(|cell| !is_missing(cell)).peekable();
    cells.peek().is_some() && cells.all(test)
}

fn guess_ends(table: &Table, free: &[usize]) -> Result<Ends> {
    // Without names, a column that is nearly empty holds a stray remark, and no vertices.
    let is_filled = |&at: &usize| {
        let filled = table.sampled(at).filter(|cell| !cell.is_empty()).count();
        table.header.is_some() || at < 2 || 2 * filled >= table.sample.len()
    };
    let filled: Vec<usize> = free.iter().copied().filter(is_filled).collect();
    let likely = match ends::choose(table, &filled) {
        Ok(ends) if ends.columns.iter().any(|&at| is_coordinate(table, at)) => {
            let reason = "these are coordinates, but a line needs the x and the y of both its ends";
            return Err(Error::ambiguous(reason, Remedy::Columns));
        }
        Ok(ends) if table.header.is_some() || free.len() <= 3 => return Ok(ends),
        Ok(ends) => vec![ends.columns],
        Err(likely) if likely.is_empty() => return Err(too_narrow(table)),
        Err(likely) => likely,
    };
    let is_uneven = |row: &&SampleRow| table.header.is_none() && row.cells.len() != table.width;
    if let Some(row) =
        table.sample.iter().find(is_uneven).filter(|_| table.dialect.delimiter == BLANKS)
    {
        let reason = "the rows differ in length; a label with blanks in it needs quotes";
        return Err(Error::invalid(reason).at_line(row.line));
    }
    let option = |ends: [usize; 2]| {
        // Without names, the weights are most often the numbers that follow.
        let next = ends[0].max(ends[1]) + 1;
        let is_weight =
            table.header.is_none() && filled.contains(&next) && table.profile(next).is_numeric();
        let columns = ends.into_iter().chain(is_weight.then_some(next));
        columns.map(|column| table.column_option(column)).collect::<Vec<_>>().join(",")
    };
    let reason = match &table.header {
        Some(names) => format!("it is not clear which of {} are the vertices", listed(names)),
        None => format!("there are {} columns and no header to name them", table.width),
    };
    let error = undecided(reason, Remedy::Columns, likely.into_iter().map(option));
    Err(match table.sample.first() {
        Some(row) if table.header.is_none() => error.at_line(row.line),
        _ => error,
    })
}

/// Says which ends were guessed, unless they are the usual source, target and weight.
fn doubt(table: &Table, ends: [usize; 2], others: &[usize]) -> Option<Note> {
    let shown = |column: usize| match table.header {
        Some(_) => quoted(&table.column_name(column)),
        None => table.column_name(column),
    };
    let mut text =
        format!("edges lead from column {} to column {}", shown(ends[0]), shown(ends[1]));
    if let (None, [0, 1], &[third]) = (&table.header, ends, others) {
        let (first, second, last) = (table.profile(0), table.profile(1), table.profile(third));
        if first.cells.len() >= 5 && first.is_serial() && second.shared_with(&last) > 0 {
            text = "column 1 counts the rows, but was read as the source of each edge".into();
        } else if last.cells.iter().any(|cell| is_number(cell) || cell.starts_with('{')) {
            return None;
        } else {
            text += &format!("; the text in column {} was skipped", third + 1);
        }
    }
    Some(Note::new(text).with_remedy(Remedy::Columns))
}

fn too_narrow(table: &Table) -> Error {
    let error = Error::invalid("an edge needs two columns of vertices, and only one was found");
    let splits_all = |mark: &char| {
        let is_split = |cell: &str| {
            cell.split(*mark).filter(|it| !it.is_empty()).count() > 1
                && !cell.contains(&format!("{mark}>"))
        };
        table.width == 1 && !table.sample.is_empty() && table.sampled(0).all(is_split)
    };
    match ",;|\t :~^/=&+-_".chars().find(splits_all) {
        Some(mark) => error.with_choice(Remedy::Delimiter, mark),
        None => error,
    }
}
