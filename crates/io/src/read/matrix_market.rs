//! Matrix Market, after Boisvert, Pozo and Remington, *The Matrix Market Exchange Formats*.

use super::plain::PlainLines;
use crate::error::quoted;
use crate::network::{Edges, numbered_sides};
use crate::number::{self, natural, position};
use crate::table::dialect::BLANKS;
use crate::text::{Block, Text, whole_lines};
use crate::{
    Entries, Error, Format, Labels, Network, Orientation, ReadOptions, Remedy, Result, Values,
    limits,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Field {
    Pattern,
    Integer,
    Real,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    pub(super) is_array: bool,
    is_vector: bool,
    field: Field,
    symmetry: Symmetry,
    shape: (u64, u64),
    pub(super) entries: u64,
}

pub(super) fn looks_like(head: &str) -> bool {
    let banner = head.trim_start().strip_prefix('%').unwrap_or("").trim_start_matches(['%', ' ']);
    banner.get(..12).is_some_and(|word| word.eq_ignore_ascii_case("matrixmarket"))
}

/// Whether entries follow the banner with no size line, or with that line in a comment.
pub(super) fn lacks_size_line(head: &str) -> bool {
    let mut lines = head.lines().map(str::trim).filter(|line| !line.is_empty());
    let header = lines.next().and_then(|banner| Header::from_banner(banner).ok());
    let counts = |line: &str| {
        line.split_whitespace().map(|it| it.parse().ok()).collect::<Option<Vec<u64>>>()
    };
    let is_square =
        |line: &str| matches!(counts(line).as_deref(), Some([rows, columns, _]) if rows == columns);
    let mut is_commented = false;
    let first = lines.find(|line| {
        is_commented |= line.strip_prefix('%').is_some_and(is_square);
        !is_skipped(line)
    });
    header.zip(first).is_some_and(|(header, first)| {
        let is_pair =
            counts(first).is_some_and(|counts| counts.len() == 2) && header.field == Field::Pattern;
        !header.is_array && !header.is_vector && (is_pair || (is_commented && !is_square(first)))
    })
}

/// Whether the banner says that each entry stands for its mirror image too.
pub(super) fn is_called_symmetric(head: &str) -> bool {
    let header = head.trim_start().lines().next().and_then(|line| Header::from_banner(line).ok());
    header.is_some_and(|header| header.is_symmetric())
}

pub(super) fn read_network(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let header = Header::read(text)?;
    let vertices = if options.bipartite {
        limits::check_vertices(header.shape.0.saturating_add(header.shape.1))?
    } else {
        header.vertices()?
    };
    let has_weights = header.field != Field::Pattern;
    let keep_weights = has_weights && !options.skip_weights;
    let mut edges = Edges::new(keep_weights);
    if header.is_array {
        // In a dense matrix, zero is the only way to say that there is no edge.
        let found = header.for_each_entry(text, |row, column, value| {
            let weight = number::real(value)?;
            if weight != 0.0 {
                edges.push(row as u32, column as u32, weight);
            }
            Ok(())
        })?;
        header.check_count(found)?;
    } else {
        let parse = |block: &Block| header.parse_edges(block, keep_weights);
        text.parse_blocks(whole_lines, parse, |part| {
            edges.append(part);
            Ok(())
        })?;
        header.check_count(edges.ends.len() as u64)?;
    }
    limits::check_declared(vertices, edges.ends.len())?;
    if header.symmetry == Symmetry::Skew {
        for edge in 0..edges.ends.len() {
            let [from, to] = edges.ends[edge];
            edges.push(to, from, edges.weights.as_ref().map_or(1.0, |weights| -weights[edge]));
        }
    }
    let orientation = match header.symmetry {
        Symmetry::Symmetric => Orientation::Undirected,
        Symmetry::General | Symmetry::Skew => Orientation::Directed,
    };
    let labels = Labels::numbered(1, vertices as usize);
    let mut network = Network::new(Format::MatrixMarket, labels, edges, orientation);
    if options.bipartite {
        limits::check_declared_names(vertices, network.edges.len())?;
        network.mirror_undirected();
        network.edges.iter_mut().for_each(|ends| ends[1] += header.shape.0 as u32);
        network.labels = numbered_sides([header.shape.0, header.shape.1])?;
        network.orientation = Orientation::Bipartite;
    }
    let sources = options.bipartite.then_some(header.shape.0 as usize);
    Ok(network.having_sources(sources).having_weights(has_weights))
}

pub(super) fn read_entries(text: &mut Text) -> Result<Entries> {
    let header = Header::read(text)?;
    let (entries, found) = read_body(&header, text)?;
    header.check_count(found).map(|()| entries)
}

/// The entries up to the end of the text, and how many the text lists.
pub(super) fn read_body(header: &Header, text: &mut Text) -> Result<(Entries, u64)> {
    let mut positions = Vec::new();
    let mut values = match header.field {
        Field::Pattern => Values::Pattern,
        Field::Integer => Values::Integer(Vec::new()),
        Field::Real => Values::Real(Vec::new()),
    };
    let found = header.for_each_entry(text, |row, column, value| {
        let mirrored = header.symmetry != Symmetry::General && row != column;
        let skew = header.symmetry == Symmetry::Skew;
        let count = 1 + usize::from(mirrored);
        positions.extend(&[(row, column), (column, row)][..count]);
        match &mut values {
            Values::Pattern => {}
            Values::Integer(values) => {
                let both = value.parse::<i64>().ok().and_then(|value| {
                    Some([value, if skew { value.checked_neg()? } else { value }])
                });
                let reason = || format!("expected a 64-bit integer, but found {}", quoted(value));
                values.extend(&both.ok_or_else(|| Error::invalid(reason()))?[..count]);
            }
            Values::Real(values) => {
                let value = number::real(value)?;
                values.extend(&[value, if skew { -value } else { value }][..count]);
            }
        }
        Ok(())
    })?;
    Ok((Entries::new(header.shape, positions, values), found))
}

impl Header {
    pub(super) fn vertices(&self) -> Result<u32> {
        match self.shape {
            (rows, columns) if rows == columns => limits::check_vertices(rows),
            (rows, columns) => Err(Error::unsupported(format!(
                "a graph needs a square matrix, and this is {rows} × {columns}"
            ))
            .with_remedy(Remedy::Bipartite)),
        }
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.symmetry == Symmetry::Symmetric
    }

    pub(super) fn read(text: &mut Text) -> Result<Self> {
        let mut header = None;
        while let Some((number, line)) = text.next_line()? {
            let at_line = |error: Error| error.at_line(number);
            match header {
                None if line.trim().is_empty() => {}
                None => header = Some(Self::from_banner(line).map_err(at_line)?),
                Some(_) if is_skipped(line) => {}
                Some(header) => return header.with_size(line).map_err(at_line),
            }
        }
        Err(Error::invalid("the file ends before its size line"))
    }

    fn from_banner(line: &str) -> Result<Self> {
        let banner = line.to_ascii_lowercase();
        let words: Vec<&str> = banner.trim().trim_start_matches('%').split_whitespace().collect();
        let ["matrixmarket", object, layout, field, symmetry, ..] = words[..] else {
            return Err(Error::invalid(format!(
                "expected a banner like \"%%MatrixMarket matrix coordinate real general\", found \
                 {}",
                quoted(line)
            )));
        };
        let unknown =
            |word| Error::invalid(format!("the banner has the unknown word {}", quoted(word)));
        let is = |word, yes, no| {
            (word == yes || word == no).then_some(word == yes).ok_or_else(|| unknown(word))
        };
        let (is_vector, is_array) =
            (is(object, "vector", "matrix")?, is(layout, "array", "coordinate")?);
        let field = match field {
            "pattern" if is_array => return Err(Error::invalid("an array cannot be a pattern")),
            "pattern" => Field::Pattern,
            "integer" | "unsigned-integer" => Field::Integer,
            "real" | "double" => Field::Real,
            "complex" => return Err(Error::unsupported("complex values are not supported")),
            other => return Err(unknown(other)),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            other => return Err(unknown(other)),
        };
        Ok(Self { is_array, is_vector, field, symmetry, shape: (0, 0), entries: 0 })
    }

    fn with_size(self, line: &str) -> Result<Self> {
        let mut words = line.split_whitespace();
        let rows = natural(words.next(), "the number of rows")?;
        let columns =
            if self.is_vector { 1 } else { natural(words.next(), "the number of columns")? };
        if self.symmetry != Symmetry::General && rows != columns {
            return Err(Error::invalid(format!("a {rows} × {columns} matrix cannot be symmetric")));
        }
        let entries = if self.is_array {
            let all = u128::from(rows) * u128::from(columns);
            let stored = match self.symmetry {
                Symmetry::General => all,
                Symmetry::Symmetric => (all + u128::from(rows)) / 2,
                Symmetry::Skew => (all - u128::from(rows)) / 2,
            };
            u64::try_from(stored).map_err(|_| Error::limit("the array has over 2^64 entries"))?
        } else {
            natural(words.next(), "the number of entries")?
        };
        expect_end(words)?;
        Ok(Self { shape: (rows, columns), entries, ..self })
    }

    /// The row, column and value on a line of a coordinate file.
    fn coordinate<'a>(&self, line: &'a str) -> Result<(u64, u64, &'a str)> {
        let mut words = line.split_ascii_whitespace();
        let row = position(words.next(), "the row", self.shape.0)?;
        let column =
            if self.is_vector { 0 } else { position(words.next(), "the column", self.shape.1)? };
        if self.symmetry == Symmetry::Skew && row == column {
            return Err(Error::invalid("a skew-symmetric matrix has no entry on its diagonal"));
        }
        let value = match self.field {
            Field::Pattern => "1",
            _ => words.next().ok_or_else(|| Error::invalid("the value is missing"))?,
        };
        expect_end(words)?;
        Ok((row, column, value))
    }

    fn parse_edges(&self, block: &Block, keep_weights: bool) -> Result<Edges> {
        let plain = PlainLines::new(BLANKS, self.field != Field::Pattern, keep_weights);
        let is_plain = !self.is_vector && self.symmetry != Symmetry::Skew;
        let size = self.shape.0.min(self.shape.1) as u32;
        let in_range = |end: &u32| end.wrapping_sub(1) < size;
        let (mut edges, mut at, mut number) = (Edges::new(keep_weights), 0, block.first_line);
        while at < block.text.len() {
            if let Some((ends, weight, next)) = plain.edge(&block.text, at)
                && is_plain
                && ends.iter().all(in_range)
            {
                edges.push(ends[0] - 1, ends[1] - 1, weight);
                at = next;
            } else {
                let line = block.text[at..].split('\n').next().unwrap_or("");
                if !is_skipped(line) {
                    let at_line = |error: Error| error.at_line(number);
                    let (row, column, value) = self.coordinate(line).map_err(at_line)?;
                    edges.push(row as u32, column as u32, number::real(value).map_err(at_line)?);
                }
                at += line.len() + 1;
            }
            number += 1;
        }
        Ok(edges)
    }

    /// Visits and counts the entries that the file stores. An array goes column by column.
    fn for_each_entry(
        &self,
        text: &mut Text,
        mut visit: impl FnMut(u64, u64, &str) -> Result<()>,
    ) -> Result<u64> {
        let first_row = |column: u64| match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        let (mut row, mut column, mut found) = (first_row(0), 0, 0);
        let mut read_line = |line: &str| {
            if !self.is_array {
                found += 1;
                let (row, column, value) = self.coordinate(line)?;
                return visit(row, column, value);
            }
            for value in line.split_ascii_whitespace() {
                found += 1;
                if found <= self.entries {
                    visit(row, column, value)?;
                    row += 1;
                    if row == self.shape.0 {
                        column += 1;
                        row = first_row(column);
                    }
                }
            }
            Ok(())
        };
        while let Some((number, line)) = text.next_line()? {
            if !is_skipped(line) {
                read_line(line).map_err(|error| error.at_line(number))?;
            }
        }
        Ok(found)
    }

    pub(super) fn check_count(&self, found: u64) -> Result<()> {
        super::check_count("entries", self.entries, found)
    }
}

pub(super) fn is_skipped(line: &str) -> bool {
    matches!(line.trim_start().as_bytes(), [] | [b'%', ..])
}

fn expect_end<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<()> {
    match words.next() {
        Some(word) if !word.starts_with('%') => {
            Err(Error::invalid(format!("expected the end of the line, found {}", quoted(word))))
        }
        _ => Ok(()),
    }
}
