//! Telling a title and a header from the rows below them.

use std::collections::HashSet;

use super::names::{self, Name};
use super::profile::{Kind, Profile, is_missing};
use super::sniff::{SampleRow, usual_width};
use crate::error::quoted;
use crate::number::is_number;
use crate::{Note, Remedy};

const TITLE_ROWS: usize = 10;
/// Columns past these add nothing to the evidence.
const JUDGED_COLUMNS: usize = 64;
/// The evidence that makes a row a header.
const LIKELY: i32 = 2;

/// How many rows are a title, and whether a header follows them.
pub(super) fn top(
    rows: &[SampleRow],
    stated: Option<bool>,
    is_header: &dyn Fn(&[String]) -> bool,
    notes: &mut Vec<Note>,
) -> (usize, bool) {
    let width = usual_width(rows).0;
    let fits = |row: &SampleRow| (width.saturating_sub(1)..=width + 1).contains(&row.cells.len());
    let numeric_body = rows.len() > 1 && rows[rows.len() / 2..].iter().all(SampleRow::is_numeric);
    let is_title = |row: &SampleRow| {
        let alone = width > 1 && row.filled().count() == 1;
        let unlike = !(width.saturating_sub(1)..=width).contains(&row.cells.len());
        !row.is_numeric() && (alone || (numeric_body && unlike))
    };
    let top = &rows[..rows.len().min(TITLE_ROWS)];
    let named = top.iter().position(|row| fits(row) && is_header(&row.cells)).filter(|&at| {
        // Rows above a header must not look like the rows below it.
        top[..at].iter().all(|row| {
            !row.is_numeric() && (numeric_body || row.filled().count() != width || width == 1)
        })
    });
    let named = named.or_else(|| is_below_captions(rows).then_some(1));
    let titles = named.unwrap_or_else(|| top.iter().take_while(|row| is_title(row)).count());
    if stated == Some(false) || titles == rows.len() {
        return (0, stated == Some(true) && !rows.is_empty());
    }
    if titles > 0 {
        notes.push(skipped_title(&rows[0], &rows[titles]));
    }
    if stated == Some(true) || named.is_some() {
        return (titles, true);
    }
    (titles, differs_from_body(&rows[titles], &rows[titles + 1..], notes))
}

/// Whether the first row only groups the columns that the second names, as in NodeXL's workbooks.
fn is_below_captions(rows: &[SampleRow]) -> bool {
    let [captions, header, body @ ..] = rows else { return false };
    let Some((ends, names::WELL_NAMED..)) = names::best_named(&header.cells) else { return false };
    let has_no_caption = |at: usize| captions.cells.get(at).is_none_or(String::is_empty);
    let is_vertex = |at: usize| body.iter().any(|row| row.cells.contains(&header.cells[at]));
    ends.into_iter().any(has_no_caption)
        && !ends.into_iter().any(is_vertex)
        && !header.filled().any(is_number)
}

pub(crate) fn skipped_title(title: &SampleRow, next: &SampleRow) -> Note {
    let title = quoted(&title.filled().collect::<Vec<_>>().join(" "));
    Note::new(format!("skipped the title {title} above line {}", next.line))
}

/// Whether a first row that does not name the two ends is a header all the same.
pub(super) fn differs_from_body(
    first: &SampleRow,
    body: &[SampleRow],
    notes: &mut Vec<Note>,
) -> bool {
    if body.is_empty() || first.cells.is_empty() {
        return first.cells.len() > 2
            && first.cells.iter().all(|it| it.len() > 1 && Name::new(it).is_known());
    }
    // R leaves the name of its first column empty, or leaves it out.
    let is_one_short = first.cells.len() + 1 == usual_width(body).0;
    let cells =
        |at: usize| body.iter().filter_map(|row| Some(row.cells.get(at)?.as_str())).collect();
    let judged = first.cells.len().min(JUDGED_COLUMNS);
    let columns: Vec<Profile<'_>> = (0..judged).map(|at| Profile::new(cells(at))).collect();
    let is_word = |cell: &String| !is_number(cell);
    if first.cells[0].is_empty()
        || (is_one_short && columns[0].is_serial() && first.cells.iter().all(is_word))
    {
        return true;
    }
    let below: HashSet<&str> = body.iter().flat_map(SampleRow::filled).collect();
    let is_new = !first.filled().any(|cell| below.contains(cell));
    let (evidence, known) = if first.filled().any(is_number) {
        // pandas numbers the columns that have no name.
        let numbers = || first.filled().filter(|cell| is_number(cell));
        if !(numbers().take(2).eq(["0", "1"]) && names::are_serial(numbers())) {
            return false;
        }
        let is_odd = |(cell, column): (&String, &Profile<'_>)| match column.kind {
            Kind::Fraction if is_number(cell) => {
                column.cells.len() > 8 && column.cells.iter().all(|it| it.contains('.'))
            }
            Kind::Integer | Kind::Fraction => !is_number(cell) && !is_missing(cell),
            Kind::Date => Kind::of(cell) != Kind::Date,
            _ => {
                is_number(cell)
                    && column.kind == Kind::Text
                    && !column.cells.iter().any(|it| is_number(it))
            }
        };
        let odd: Vec<bool> = first.cells.iter().zip(&columns).map(is_odd).collect();
        // One odd end may be the only numbered vertex of its column.
        if !(odd.starts_with(&[true, true])
            || odd.iter().skip(2).any(|&odd| odd)
            || (odd[0] && !is_number(&first.cells[0])))
        {
            if body.len() > 3 && !below.contains("0") && !below.contains("1") {
                notes.push(read_as(first, "data, not as a header"));
            }
            return false;
        }
        (LIKELY, 0)
    } else {
        weigh_words(&first.cells, &columns, &below)
    };
    let header = evidence >= LIKELY;
    let is_doubtful = if header { known < 2 || evidence < 3 * LIKELY } else { is_new };
    if is_doubtful {
        notes.push(read_as(first, if header { "a header" } else { "data, not as a header" }));
    }
    header
}

fn read_as(row: &SampleRow, role: &str) -> Note {
    let text = format!("read line {}, {}, as {role}", row.line, quoted(&row.cells.join(" ")));
    Note::new(text).with_remedy(Remedy::Header)
}

/// The evidence that some words are a header, and how many of them headers are known to have.
fn weigh_words(row: &[String], columns: &[Profile<'_>], below: &HashSet<&str>) -> (i32, usize) {
    let (mut evidence, mut known) = (0, 0);
    for (cell, column) in row.iter().zip(columns).filter(|(cell, _)| !is_missing(cell)) {
        // Where the vertices are such words too, a known word shows nothing.
        let is_known = |cell: &str| Name::new(cell).is_known();
        let name = Name::new(cell);
        let first = &column.cells[..column.cells.len().min(16)];
        let is_usual = 2 * first.iter().filter(|cell| is_known(cell)).count() > first.len();
        let is_like_below = |other: &&str| Name::new(other).shares_word_with(&name);
        let is_telling = name.is_known() && !is_usual && !first.iter().any(is_like_below);
        known += usize::from(is_telling);
        evidence += i32::from(is_telling);
        evidence += match column.kind {
            _ if column.distinct.contains(&**cell) => -3,
            Kind::Text if below.contains(&**cell) => -2,
            Kind::Text => i32::from(has_other_shape(cell, column)),
            kind if kind == Kind::of(cell) => -3,
            Kind::Empty => 0,
            _ if names::is_weight(cell) => 8,
            _ => 3,
        };
    }
    // `node1` and `node2` may as well be two vertices, but then others are named like them.
    let is_family = |one: &String, other: &String| {
        let common = one.chars().zip(other.chars()).take_while(|(one, other)| one == other);
        let start = names::plain(&common.map(|pair| pair.0).collect::<String>());
        start.is_empty() || !below.iter().any(|cell| names::plain(cell).starts_with(&start))
    };
    let pair = names::best_named(row).filter(|&([from, to], evidence)| {
        let is_lone_letter = names::plain(&row[from]).len() == 1;
        let are_long = below.len() > 4 && below.iter().all(|it| it.len() > 3 || is_number(it));
        let may_be_vertices = (evidence < names::WELL_NAMED && !are_long)
            || below.iter().any(|it| it.len() == 1 && !is_number(it));
        is_family(&row[from], &row[to]) && !(is_lone_letter && may_be_vertices)
    });
    (evidence + if pair.is_some() { LIKELY } else { 0 }, known)
}

/// Whether all cells of a column have digits, or start with a capital, and a word above has not.
fn has_other_shape(word: &str, column: &Profile<'_>) -> bool {
    let traits: [fn(&str) -> bool; 3] = [
        |cell| cell.contains(|letter: char| letter.is_ascii_digit()),
        |cell| cell.starts_with(char::is_uppercase),
        |cell| !cell.contains(char::is_lowercase),
    ];
    column.cells.len() >= 3
        && traits.iter().any(|has| !has(word) && column.distinct.iter().all(|cell| has(cell)))
}
