//! Signs in a finished graph that it is not the one that was meant.

use unicode_normalization::UnicodeNormalization;

use crate::error::quoted;
use crate::number::canonical_integer;
use crate::table::profile::{MISSING, SPREADSHEET_ERRORS, is_date};
use crate::{Labels, Note};

/// Says why some edges are unlikely to be those that were meant: they are all loops, or a great
/// many of them join very few vertices.
pub fn check_edges(vertices: usize, edges: &[[u32; 2]]) -> Option<Note> {
    let count = edges.len();
    if count > 1 && edges.iter().all(|[from, to]| from == to) {
        Some(Note::new(format!("all {count} edges are loops")))
    } else if vertices <= 3 && count >= 100 {
        Some(Note::new(format!("{count} edges join only {vertices} vertices")))
    } else {
        None
    }
}

/// Warns of a vertex such as `Total` that is tied to most others, as the sums of a table would be.
pub(crate) fn check_totals(labels: &Labels, edges: &[[u32; 2]]) -> Option<Note> {
    let names = labels.names().filter(|names| names.len() > 3)?;
    let spellings = ["Total", "total", "TOTAL", "Grand Total", "Sum", "All"];
    let is_tied_to_most = |label: &&str| {
        let Some(vertex) = names.find(label) else { return false };
        4 * edges.iter().filter(|ends| ends.contains(&vertex)).count() >= 3 * (names.len() - 1)
    };
    spellings.into_iter().find(is_tied_to_most).map(looks_like_sum)
}

pub(crate) fn looks_like_sum(label: &str) -> Note {
    Note::new(format!("{} looks like a sum, but was read as a vertex", quoted(label)))
}

/// As [`check_spelling`], and warns of labels that differ only in how they were typed.
pub(crate) fn check_labels(labels: &Labels) -> Vec<Note> {
    let alike = labels.look_alikes().map(|pair| pair.map(quoted));
    let alike =
        alike.map(|[one, other]| format!("{one} and {other} look alike, but are two vertices"));
    check_spelling(labels).into_iter().chain(alike.map(Note::new)).collect()
}

/// Warns of labels that stand for missing values, or that a spreadsheet has changed.
pub fn check_spelling(labels: &Labels) -> Vec<Note> {
    let Some(names) = labels.names() else { return Vec::new() };
    let mut markers = MISSING.iter().chain(&SPREADSHEET_ERRORS);
    let missing = markers.find(|marker| names.find(marker).is_some()).map(|marker| {
        format!("{} looks like a missing value, but was read as a vertex", quoted(marker))
    });
    let rounded = names.iter().find(|name| is_rounded(name)).map(|name| {
        format!(
            "a spreadsheet has rounded ids such as {}, so different vertices may have become one",
            quoted(name)
        )
    });
    // Where half of the labels are dates, they are meant.
    let dates = || names.iter().filter(|name| is_whole_date(name));
    let stray_date = || dates().next().filter(|_| 2 * dates().count() < names.len());
    let date = names.iter().find(|name| is_day_and_month(name)).or_else(stray_date).map(|name| {
        format!("{} looks like a name that a spreadsheet has turned into a date", quoted(name))
    });
    [missing, rounded, date].into_iter().flatten().map(Note::new).collect()
}

/// A name without what differs between two ways to type it: case, blanks, a `.0` at the end, and an
/// accent as one character or two.
pub(crate) fn folded(name: &str) -> String {
    let stem = name.strip_suffix(".0").filter(|stem| canonical_integer(stem).is_some());
    let mut name = stem.unwrap_or(name).to_lowercase();
    if !name.is_ascii() {
        let visible = name.nfkc().filter_map(|letter| match letter {
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
            '‘' | '’' => Some('\''),
            '‐'..='—' => Some('-'),
            _ => Some(letter),
        });
        name = visible.collect();
    }
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a label is like `1.29403E+18`: a long integer with too few digits to be exact.
fn is_rounded(name: &str) -> bool {
    if !matches!(name.as_bytes(), [b'1'..=b'9', b'.' | b',' | b'E', ..]) {
        return false;
    }
    name.split_once(['E', 'e']).is_some_and(|(digits, exponent)| {
        let is_signed = exponent.starts_with('+') || digits.len() > 1;
        digits.bytes().skip(2).all(|byte| byte.is_ascii_digit())
            && exponent.parse().is_ok_and(|power: usize| is_signed && power >= digits.len().max(10))
    })
}

/// Whether a label is like `2-Sep` or `Sep-02`, which is what Excel makes of the gene SEPT2.
fn is_day_and_month(name: &str) -> bool {
    let is_date = |day: &str, month: &str| {
        day.parse::<u8>().is_ok() && ["Feb", "Mar", "Sep", "Oct", "Nov", "Dec"].contains(&month)
    };
    name.len() <= 6
        && name.split_once('-').is_some_and(|(left, right)| {
            is_date(left, right) || (right.len() == 2 && is_date(right, left))
        })
}

/// Whether a label is like `2020-09-02`, `9/2/2020` or `02-Sep-20`, which is the same gene in a
/// workbook or under another format of its cell.
fn is_whole_date(name: &str) -> bool {
    (8..=19).contains(&name.len())
        && name.starts_with(|first: char| first.is_ascii_digit())
        && name.matches(['-', '/', '.']).count() == 2
        && is_date(name)
}
