//! What the first cells of a column say about it.

use std::collections::HashSet;

use crate::Error;
use crate::number::loose_value;

/// What programs write for a missing value.
pub(crate) const MISSING: [&str; 13] = [
    "NA",
    "N/A",
    "n/a",
    "<NA>",
    "NaN",
    "nan",
    "NaT",
    "NULL",
    "null",
    "None",
    "\\N",
    "undefined",
    "#N/A",
];

/// What a spreadsheet writes for a formula that failed.
pub(crate) const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"];

/// What stands in the text of a sheet for a formula that has no saved value.
pub(crate) const UNCALCULATED: &str = "=(never calculated)";

pub(crate) fn uncalculated() -> Error {
    Error::invalid(
        "a formula was never calculated; recalculate the workbook in a spreadsheet, and save it",
    )
}

/// What most cells of a column are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Empty,
    Integer,
    /// Numbers, of which some are not whole.
    Fraction,
    /// Dates or times of day.
    Date,
    Boolean,
    /// `->` and the like.
    Arrow,
    /// The attributes that NetworkX writes.
    Dictionary,
    Text,
}

impl Kind {
    pub(crate) fn of(cell: &str) -> Self {
        if is_missing(cell) {
            Self::Empty
        } else if let Some(value) = loose_value(cell) {
            if value.fract() == 0.0 { Self::Integer } else { Self::Fraction }
        } else if is_date(cell) {
            Self::Date
        } else if truth(cell).is_some() {
            Self::Boolean
        } else if arrow_leads_both_ways(cell).is_some() || cell == "<-" {
            Self::Arrow
        } else if cell.starts_with('{') && cell.ends_with('}') {
            Self::Dictionary
        } else {
            Self::Text
        }
    }
}

pub(crate) fn is_missing(cell: &str) -> bool {
    cell.is_empty() || MISSING.contains(&cell)
}

pub(crate) fn truth(cell: &str) -> Option<bool> {
    match cell {
        "TRUE" | "True" | "true" => Some(true),
        "FALSE" | "False" | "false" => Some(false),
        _ => None,
    }
}

/// A truth value, or the answer to a question of a survey.
pub(crate) fn answer(cell: &str) -> Option<bool> {
    match cell {
        "YES" | "Yes" | "yes" | "Y" => Some(true),
        "NO" | "No" | "no" | "N" => Some(false),
        _ => truth(cell),
    }
}

pub(crate) fn arrow_leads_both_ways(cell: &str) -> Option<bool> {
    match cell {
        "->" | "-->" | "=>" | ">" | "→" => Some(false),
        "--" | "---" | "<->" | "<-->" | "<=>" | "↔" => Some(true),
        _ => None,
    }
}

/// Whether a cell starts like `2024-01-31`, `31/1/24`, `31 Jan 2024`, `2024-01` or `10:30`.
pub(crate) fn is_date(cell: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";
    let parts = cell.split(['-', '/', '.', ' ', ',', 'T', ':']).filter(|part| !part.is_empty());
    let parts: Vec<&str> = parts.take(4).collect();
    let number = |part: &str, most: u32| {
        part.len() <= 4 && part.parse::<u32>().is_ok_and(|number| number <= most)
    };
    let day = |part: &str| part.len() <= 2 && number(part, 31);
    let year = |part: &str| part.len() == 4 && number(part, 2200) && !number(part, 1000);
    let month = |part: &str| {
        part.get(..3)
            .is_some_and(|start| MONTHS.split(' ').any(|it| it.eq_ignore_ascii_case(start)))
    };
    match parts[..] {
        [hours, minutes, ..] if cell.strip_prefix(hours).is_some_and(|it| it.starts_with(':')) => {
            number(hours, 24) && minutes.len() == 2 && number(minutes, 59)
        }
        [first, second] => year(first) && second.len() == 2 && number(second, 12),
        [first, second, third, ..] if year(first) => day(second) && day(third),
        [first, second, third, ..] => {
            let is_year =
                year(third) || (third.len() == 2 && !cell.contains('.') && number(third, 99));
            is_year && (day(first) || month(first)) && (day(second) || month(second))
        }
        _ => false,
    }
}

/// The first cells of a column, summed up.
#[derive(Debug)]
pub(crate) struct Profile<'a> {
    pub(crate) cells: Vec<&'a str>,
    /// Without those that stand for a missing value.
    pub(crate) distinct: HashSet<&'a str>,
    pub(crate) kind: Kind,
    /// The values of the cells that are numbers.
    numbers: Vec<f64>,
}

impl<'a> Profile<'a> {
    pub(crate) fn new(cells: Vec<&'a str>) -> Self {
        let kinds: Vec<Kind> = cells.iter().map(|cell| Kind::of(cell)).collect();
        let count = |wanted: Kind| kinds.iter().filter(|&&kind| kind == wanted).count();
        let filled = cells.len() - count(Kind::Empty);
        let is_most = |count: usize| 10 * count >= 9 * filled;
        let kind = if filled == 0 {
            Kind::Empty
        } else if is_most(count(Kind::Integer) + count(Kind::Fraction)) {
            if count(Kind::Fraction) > 0 { Kind::Fraction } else { Kind::Integer }
        } else {
            let others = [Kind::Date, Kind::Boolean, Kind::Arrow, Kind::Dictionary];
            others.into_iter().find(|&kind| is_most(count(kind))).unwrap_or(Kind::Text)
        };
        Self {
            distinct: cells.iter().copied().filter(|cell| !is_missing(cell)).collect(),
            numbers: cells.iter().filter_map(|cell| loose_value(cell)).collect(),
            cells,
            kind,
        }
    }

    pub(crate) fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Integer | Kind::Fraction)
    }

    pub(crate) fn is_unique(&self) -> bool {
        self.distinct.len() == self.cells.len()
    }

    /// Whether it counts the rows, from 0 or from 1.
    pub(crate) fn is_serial(&self) -> bool {
        self.kind == Kind::Integer && super::names::are_serial(self.cells.iter().copied())
    }

    /// Whether it counts up from any number.
    pub(crate) fn is_consecutive(&self) -> bool {
        self.numbers.len() > 2 && self.numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }

    pub(crate) fn is_sorted(&self) -> bool {
        self.numbers.is_sorted()
    }

    /// Whether a few values come again and again.
    pub(crate) fn is_categorical(&self) -> bool {
        self.cells.len() >= (2 * self.distinct.len()).max(3) && self.distinct.len() <= 12
    }

    /// The least and the greatest number.
    fn range(&self) -> (f64, f64) {
        let numbers = || self.numbers.iter().copied();
        (numbers().fold(f64::INFINITY, f64::min), numbers().fold(f64::NEG_INFINITY, f64::max))
    }

    /// Whether it holds years, days as `20240131`, or seconds since 1970.
    pub(crate) fn may_be_times(&self) -> bool {
        let (least, most) = self.range();
        let spans = [(1900.0, 2100.0), (1900e4, 2100e4), (9e8, 2e9)];
        self.kind == Kind::Integer && spans.iter().any(|span| span.0 <= least && most <= span.1)
    }

    /// Whether no number is above the one in the same row of `other`.
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        self.is_numeric() && self.numbers.iter().zip(&other.numbers).all(|(one, two)| one <= two)
    }

    /// The number of values that both columns have.
    pub(crate) fn shared_with(&self, other: &Self) -> usize {
        self.distinct.intersection(&other.distinct).count()
    }
}
