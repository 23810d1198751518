//! The `out.*` files of KONECT: `% sym|asym|bip WEIGHTS`, perhaps `% EDGES ROWS COLUMNS`, then
//! lines of source, target and perhaps weight and time.

use super::time_columns::TimeColumns;
use crate::error::quoted;
use crate::network::{Edges, numbered_sides};
use crate::number::{self, position};
use crate::text::Text;
use crate::time::Column;
use crate::{
    Decimal, Error, Format, Labels, Network, Note, Orientation, ReadOptions, Result, limits,
};

pub(super) fn looks_like(head: &str) -> bool {
    banner(head.lines().next().unwrap_or("")).is_some()
}

fn banner(line: &str) -> Option<(&str, &str)> {
    let mut words = line.strip_prefix('%')?.split_whitespace();
    let kind = words.next().filter(|kind| ["sym", "asym", "bip"].contains(kind))?;
    Some((kind, words.next().unwrap_or("unweighted")))
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let first = text.next_line()?.map_or("", |(_, line)| line);
    let (kind, weighting) = banner(first).ok_or_else(|| {
        Error::invalid(format!(
            "expected a line like \"% sym unweighted\", found {}",
            quoted(first)
        ))
        .at_line(1)
    })?;
    if weighting == "dynamic" {
        return Err(Error::unsupported(
            "a dynamic network adds and removes edges, and is no one graph",
        ));
    }
    let (is_bipartite, is_directed, is_weighted) =
        (kind == "bip", kind == "asym", weighting != "unweighted");
    let (mut edges, mut has_weights, mut declared) =
        (Edges::new(!options.skip_weights), false, Vec::new());
    let names = ["source", "target", "weight", "time"].map(String::from);
    let column = |at: usize| Column::new(names[at].clone(), Some(Decimal::Point));
    let mut times = TimeColumns::among(Some(&names), names.len(), options, &column)?;
    times.iter().try_for_each(|times| times.check([0, 1]))?;
    while let Some((number, line)) = text.next_line()? {
        if let Some(comment) = line.trim_start().strip_prefix('%') {
            if number == 2 {
                declared =
                    comment.split_whitespace().map_while(|word| word.parse::<u64>().ok()).collect();
            }
        } else if !line.trim().is_empty() {
            let (from, to, weight) = parse_edge(line).map_err(|error| error.at_line(number))?;
            has_weights |= is_weighted && weight.is_some();
            edges.push(from, to, weight.unwrap_or(1.0));
            if let Some(times) = &mut times {
                times.push(&line.split_ascii_whitespace().map(Into::into).collect(), number);
            }
        }
    }
    let highest =
        |side: usize| edges.ends.iter().map(|ends| u64::from(ends[side]) + 1).max().unwrap_or(0);
    let mut sides =
        if is_bipartite { [highest(0), highest(1)] } else { [highest(0).max(highest(1)); 2] };
    let mut notes = Vec::new();
    match declared[..] {
        [] => {}
        [count] if count == edges.ends.len() as u64 => {}
        [count, rows, columns]
            if count == edges.ends.len() as u64 && rows >= sides[0] && columns >= sides[1] =>
        {
            sides = [rows, columns];
        }
        _ => notes.push(Note::new(format!(
            "the size line, {declared:?}, was set aside: found {} edges on {} × {} vertices",
            edges.ends.len(),
            sides[0],
            sides[1]
        ))),
    }
    let vertices =
        limits::check_vertices(sides[0].saturating_add(if is_bipartite { sides[1] } else { 0 }))?;
    limits::check_declared(vertices, edges.ends.len())?;
    let labels = if is_bipartite {
        limits::check_declared_names(vertices, edges.ends.len())?;
        edges.ends.iter_mut().for_each(|ends| ends[1] += sides[0] as u32);
        notes.push(Note::new(
            "the graph is bipartite; its sides are labelled L1, L2, … and R1, R2, …",
        ));
        numbered_sides(sides)?
    } else {
        Labels::numbered(1, vertices as usize)
    };
    let orientation = if is_directed { Orientation::Directed } else { Orientation::Undirected };
    let mut network = Network::new(Format::Konect, labels, edges, orientation);
    network.listing.times = times.map(|times| times.finish(&mut notes)).transpose()?;
    let network = network.having_sources(is_bipartite.then_some(sides[0] as usize));
    Ok(Network { notes, ..network.having_weights(has_weights) })
}

fn parse_edge(line: &str) -> Result<(u32, u32, Option<f64>)> {
    let mut words = line.split_ascii_whitespace();
    let from = position(words.next(), "the source", limits::VERTICES)?;
    let to = position(words.next(), "the target", limits::VERTICES)?;
    Ok((from as u32, to as u32, words.next().map(number::real).transpose()?))
}
