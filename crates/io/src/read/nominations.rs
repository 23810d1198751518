//! The answers to a survey, with a row for each person and columns such as `Friend 1`, `Friend 2`.

use std::collections::HashSet;

use super::shape::TOP_ROWS;
use crate::evidence::undecided;
use crate::table::names::{self, Name};
use crate::table::profile::{Kind, Profile};
use crate::table::vocabulary::{ORDINALS, has};
use crate::table::{Table, listed};
use crate::{Error, ReadOptions, Remedy, Result};

/// Columns past these are no names.
const JUDGED_COLUMNS: usize = 256;

/// Where a table with a header has its vertices and their neighbours.
#[derive(Debug, Clone)]
pub(super) struct Nominations {
    /// The row of the header.
    pub(super) header: usize,
    pub(super) vertex: usize,
    pub(super) neighbors: Vec<usize>,
}

/// What a column shares with the others of its question: `friend` for `Friend 2` and `2nd friend`.
fn question(title: &str) -> Option<String> {
    let mut words = names::words(title);
    let count = words.len();
    words.retain(|word| !has(ORDINALS, word));
    let is_numbered = words.len() < count || title.contains(|it: char| it.is_ascii_digit());
    (is_numbered && !words.is_empty()).then(|| words.join(" "))
}

/// Finds numbered columns whose cells are mostly the distinct values of another column.
///
/// # Errors
/// If there are several such sets, or if two columns could as well be the ends of an edge.
pub(super) fn find(table: &Table, options: &ReadOptions) -> Result<Option<Nominations>> {
    // A title, or a row that groups the columns, has fewer cells than the header.
    let top = table.sample.iter().take(TOP_ROWS).enumerate();
    let Some((at, _)) = top.rev().max_by_key(|(_, row)| row.filled().count()) else {
        return Ok(None);
    };
    let first = below(table, 0, options)?;
    if first.is_some() || at == 0 || names::has_ends(&table.sample[0].cells) {
        return Ok(first);
    }
    below(table, at, options)
}

/// The same, where the header is this row.
fn below(table: &Table, row: usize, options: &ReadOptions) -> Result<Option<Nominations>> {
    let (header, body) = (&table.sample[row], &table.sample[row + 1..]);
    let titles = &header.cells[..header.cells.len().min(JUDGED_COLUMNS)];
    if options.header == Some(false) || body.len() < 3 || names::has_ends(titles) {
        return Ok(None);
    }
    let questions: Vec<Option<String>> = titles.iter().map(|title| question(title)).collect();
    let column = |at: usize| {
        Profile::new(body.iter().map(|row| row.cells.get(at).map_or("", String::as_str)).collect())
    };
    let mut found = Vec::new();
    for (first, question) in questions.iter().enumerate().filter(|(_, it)| it.is_some()) {
        let neighbors: Vec<usize> =
            (0..titles.len()).filter(|&at| questions[at] == *question).collect();
        if neighbors[0] != first || neighbors.len() < 2 || Name::new(&titles[first]).is_attribute()
        {
            continue;
        }
        let answers: Vec<Profile<'_>> = neighbors.iter().map(|&at| column(at)).collect();
        let named: HashSet<&str> = answers.iter().flat_map(|it| it.distinct.clone()).collect();
        // A header of vertices is the first row of a plain adjacency list, or heads a matrix.
        let is_data = |person: &Profile<'_>| {
            neighbors.iter().any(|&at| person.distinct.contains(&*titles[at]))
        };
        let is_person = |&at: &usize| {
            let person = column(at);
            let known = named.intersection(&person.distinct).count();
            let is_covered = 2 * known > named.len() || (!table.is_sampled_whole && known > 2);
            person.is_unique() && is_covered && named.len() > 2 && !is_data(&person)
        };
        let mut others = (0..titles.len()).filter(|&at| questions[at].is_none());
        let Some(vertex) = others.find(is_person) else { continue };
        if answers[0].kind != Kind::Text {
            // Small numbers overlap by chance, so the names must speak for people.
            let is_choice = Name::new(question.as_deref().unwrap_or("")).is_relative();
            let has_gaps = answers.iter().any(|it| it.cells.contains(&""));
            match (is_choice, neighbors.len()) {
                (false, _) => continue,
                (true, 2)
                    if !has_gaps
                        && names::is_index(&titles[vertex])
                        && options.format.is_none() =>
                {
                    return Err(edges_or_list(&neighbors).at_line(header.line));
                }
                _ => {}
            }
        }
        found.push(Nominations { header: row, vertex, neighbors });
    }
    if found.len() > 1 {
        let firsts: Vec<&String> = found.iter().map(|it| &titles[it.neighbors[0]]).collect();
        let reason = format!("{} each start a set of nominations; keep one set", listed(&firsts));
        return Err(Error::unsupported(reason).at_line(header.line));
    }
    Ok(found.pop())
}

fn edges_or_list(ends: &[usize]) -> Error {
    let reason = "this could be a list of edges or an adjacency list";
    let error = undecided(reason, Remedy::Columns, [format!("{},{}", ends[0] + 1, ends[1] + 1)]);
    error.with_choice(Remedy::Format, "adjlist")
}
