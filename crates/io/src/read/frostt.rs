//! FROSTT's sparse tensors: a line of indices and a value for each entry.

use super::check_count;
use crate::error::quoted;
use crate::number::{natural, real};
use crate::text::{Block, Text, whole_lines};
use crate::{Error, Format, Labels, Links, Note, Orientation, Result, limits};

type Entry = ([u32; 3], f64);

/// What the extended format puts first: the order and perhaps the entries, then the sizes.
struct Header {
    entries: Option<u64>,
    shape: [u32; 3],
}

pub(super) fn read(mut text: Text) -> Result<Links> {
    let header = header(&mut text)?;
    let mut entries = Vec::new();
    let sizes = header.as_ref().map(|header| header.shape);
    text.parse_blocks(
        whole_lines,
        |block| parse(block, sizes),
        |part| {
            entries.extend(part);
            Ok(())
        },
    )?;
    if let Some(expected) = header.and_then(|header| header.entries) {
        check_count("entries", expected, entries.len() as u64)?;
    }
    if entries.is_empty() {
        return Err(Error::invalid("the file lists no entry"));
    }
    let first = u32::from(entries.iter().all(|(position, _)| !position.contains(&0)));
    if first == 0 {
        text.notes.push(Note::new("an index is 0, so all were read as counting from 0"));
    }
    let mut shape = sizes.unwrap_or_default();
    for (position, _) in &mut entries {
        for (index, size) in position.iter_mut().zip(&mut shape) {
            *index -= first;
            *size = (*size).max(*index + 1);
        }
    }
    if sizes.is_some_and(|sizes| sizes != shape) {
        return Err(Error::invalid("the indices count from 0, but one is as large as its size"));
    }
    shape.iter().try_for_each(|&size| limits::check_declared(size, entries.len()))?;
    Ok(Links {
        labels: shape.map(|size| Labels::numbered(first, size as usize)),
        entries,
        orientation: Orientation::Unstated,
        format: Format::Frostt,
        notes: text.notes,
    })
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(['#', '%']).next().unwrap_or(line).split_whitespace()
}

fn header(text: &mut Text) -> Result<Option<Header>> {
    let lines = (text.line()..).zip(text.head().lines());
    let mut rows = lines
        .map(|(number, line)| (number, words(line).collect::<Vec<_>>()))
        .filter(|(_, words)| !words.is_empty());
    let (Some((line, counts)), Some((last, sizes))) = (rows.next(), rows.next()) else {
        return Ok(None);
    };
    if counts.len() > 2 || counts[0].parse() != Ok(sizes.len()) {
        return Ok(None);
    }
    let [i, j, k] = sizes[..] else { return Err(wrong_order(sizes.len()).at_line(line)) };
    let entries = counts.get(1).map(|count| natural(Some(count), "the number of entries"));
    let entries = entries.transpose().map_err(|error| error.at_line(line))?;
    let shape = triple([i, j, k], "a size").map_err(|error| error.at_line(last))?;
    while text.line() <= last && text.next_line()?.is_some() {}
    Ok(Some(Header { entries, shape }))
}

fn parse(block: &Block, sizes: Option<[u32; 3]>) -> Result<Vec<Entry>> {
    let (mut entries, mut row) = (Vec::new(), Vec::new());
    for (number, line) in (block.first_line..).zip(block.text.lines()) {
        row.clear();
        row.extend(words(line));
        if !row.is_empty() {
            entries.push(entry(&row, sizes).map_err(|error| error.at_line(number))?);
        }
    }
    Ok(entries)
}

fn entry(row: &[&str], sizes: Option<[u32; 3]>) -> Result<Entry> {
    let &[i, j, k, value] = row else {
        return Err(if row.iter().all(|word| real(word).is_ok()) && row.len() > 1 {
            wrong_order(row.len() - 1)
        } else {
            Error::invalid(format!(
                "expected three indices and a value between blanks, but found {}",
                quoted(&row.join(" "))
            ))
        });
    };
    let position = triple([i, j, k], "an index")?;
    if let Some(sizes) =
        sizes.filter(|sizes| position.iter().zip(sizes).any(|(at, size)| at > size))
    {
        return Err(Error::invalid(format!("{position:?} is outside the sizes {sizes:?}")));
    }
    match real(value)? {
        value if value.is_finite() => Ok((position, value)),
        _ => Err(Error::invalid(format!("a value must be finite, not {}", quoted(value)))),
    }
}

fn triple(words: [&str; 3], what: &str) -> Result<[u32; 3]> {
    let [i, j, k] = words.map(|word| limits::check_vertices(natural(Some(word), what)?));
    Ok([i?, j?, k?])
}

fn wrong_order(order: usize) -> Error {
    Error::unsupported(format!(
        "this is of a tensor of order {order}, and only order 3 is read: three indices and a value"
    ))
}
