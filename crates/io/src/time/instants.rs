//! What a column of times means. All its cells must be of one kind, and fit one order of day and month.

use super::clock;
use super::column::{Cell, Column};
use super::date::{Date, ORDERS};
use super::exact::Exact;
use crate::error::quoted;
use crate::{Error, ErrorKind, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// In a unit that only the user knows. The others are in seconds.
    Number,
    /// A time of day, or since some start.
    Clock,
    Date,
    DateInZone,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Clock => "a time without a date",
            Self::Date => "a date without a time zone",
            Self::DateInZone => "a date with a time zone",
        }
    }
}

pub(super) struct Instants {
    pub(super) values: Vec<Exact>,
    pub(super) kind: Kind,
    /// Whether they are dates, and none has a time of day but midnight.
    pub(super) are_days: bool,
    /// The order of the dates, if it took more than one cell to tell.
    pub(super) order: Option<&'static str>,
}

pub(super) fn read(column: &Column) -> Result<Instants> {
    let (mut values, mut dates, mut first) = (Vec::new(), Vec::new(), None);
    for cell in column.cells() {
        let kind = if let Some(number) = column.number(cell)? {
            values.push(number);
            Kind::Number
        } else {
            let text = cell.text.to_lowercase().replace(['\u{a0}', '\u{202f}'], " ");
            if let Some(date) = Date::parse(&text) {
                dates.push(date);
                if date.zone.is_some() { Kind::DateInZone } else { Kind::Date }
            } else {
                let reason = "is neither a number nor a time such as 2024-01-31 08:15:00+01:00";
                values.push(clock::duration(&text).ok_or_else(|| cell.fault(reason))?);
                Kind::Clock
            }
        };
        let (usual, example) = *first.get_or_insert((kind, cell));
        if kind != usual {
            let (kind, example, usual) = (kind.name(), example.cited(), usual.name());
            return Err(cell.fault(&format!("is {kind}, but {example} is {usual}")));
        }
    }
    let (order, is_inferred) = order(column, &dates)?;
    for (date, cell) in dates.iter().zip(column.cells()) {
        let seconds = date.days[order].and_then(|day| date.seconds(day));
        values.push(seconds.ok_or_else(|| cell.fault("has too many digits"))?);
    }
    Ok(Instants {
        values,
        kind: first.map_or(Kind::Number, |first| first.0),
        are_days: !dates.is_empty()
            && dates.iter().all(|date| date.clock.is_none_or(|it| it.digits == 0)),
        order: is_inferred.then_some(ORDERS[order].0),
    })
}

/// The place among the [`ORDERS`] of the one that all dates fit, and whether some date leaves it open.
fn order(column: &Column, dates: &[Date]) -> Result<(usize, bool)> {
    let misfits = [0, 1, 2].map(|order| dates.iter().position(|date| date.days[order].is_none()));
    let span = |order: usize| {
        let days = || dates.iter().filter_map(|date| Some(date.days[order]?.to_epoch_days()));
        days().max().zip(days().min()).map_or(0, |(last, first)| last - first)
    };
    let mut fitting = Vec::from_iter((0..2).filter(|&order| misfits[order].is_none()));
    // Days that are taken for years scatter the dates over decades, which rules that reading out.
    if misfits[2].is_none() && fitting.iter().any(|&order| span(2) <= 365.max(3 * span(order))) {
        fitting.push(2);
    }
    let Some((&chosen, others)) = fitting.split_first() else {
        // The row that rules out the last order fits the other, which an earlier row has ruled out.
        let row = misfits[0].max(misfits[1]).unwrap_or(0);
        let own = dates[row].days.iter().position(Option::is_some).unwrap_or(0);
        let earlier = column.cell(misfits[own].unwrap_or(0)).cited();
        return Err(column
            .cell(row)
            .fault(&format!("has the {}, but {earlier} has not", ORDERS[own].0)));
    };
    for (date, cell) in dates.iter().zip(column.cells()) {
        if let Some(&other) = others.iter().find(|&&other| date.days[other] != date.days[chosen]) {
            return Err(ambiguous(cell, date, [chosen, other]));
        }
    }
    Ok((chosen, dates.iter().any(|date| date.days != [date.days[chosen]; 3])))
}

fn ambiguous(cell: Cell<'_>, date: &Date, orders: [usize; 2]) -> Error {
    let [one, other] = orders.map(|order| date.days[order].unwrap_or_default());
    let reason = format!(
        "the date {} is ambiguous: it could be {one} or {other}, and no other row tells which; \
         write dates in that form",
        quoted(cell.text)
    );
    Error::new(ErrorKind::Ambiguous, reason).at_line(cell.line)
}
