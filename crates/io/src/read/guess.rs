//! The format of a text. What the content shows beats what the name suggests.

use super::{dimacs, gml, konect, matrix_market, metis, pajek, sif, xml};
use crate::format::extension_to_read;
use crate::number::is_number;
use crate::text::Text;
use crate::{Format, Result, foreign};

pub(super) enum Guess {
    Known(Format),
    /// A table whose kind is still open.
    Table,
    /// A list of edges under the name or the banner of a format whose header it lacks.
    Headless(Format),
}

pub(super) fn format(text: &Text, name: &str) -> Result<Guess> {
    let (head, extension) = (text.head(), extension_to_read(name));
    let by_name = extension.parse::<Format>().ok();
    if matrix_market::looks_like(head) && matrix_market::lacks_size_line(head) {
        return Ok(Guess::Headless(Format::MatrixMarket));
    }
    let root = xml::root(text.pending());
    let by_content = [
        (matrix_market::looks_like(head), Format::MatrixMarket),
        (root.as_deref() == Some("gexf"), Format::Gexf),
        (root.is_some(), Format::GraphMl),
        (is_geojson(text.pending()), Format::GeoJson),
        (is_json(text.pending(), by_name == Some(Format::NodeLink)), Format::NodeLink),
        (konect::looks_like(head), Format::Konect),
        (pajek::looks_like(head), Format::Pajek),
        (gml::looks_like(head), Format::Gml),
        (dimacs::looks_like(head), Format::Dimacs),
    ];
    if let Some((_, format)) = by_content.into_iter().find(|(fits, _)| *fits) {
        return Ok(Guess::Known(format));
    }
    foreign::refuse_text(head, &extension)?;
    Ok(match by_name {
        None | Some(Format::EdgeList) if metis::looks_like(head, text.is_exhausted()) => {
            Guess::Known(Format::Metis)
        }
        Some(format @ (Format::MatrixMarket | Format::Pajek)) if has_only_numbers(head) => {
            Guess::Headless(format)
        }
        Some(Format::Sif) if !sif::looks_like(head) => Guess::Table,
        None | Some(Format::NodeLink | Format::Xlsx | Format::Parquet) => Guess::Table,
        Some(Format::GeoPackage | Format::Shapefile) => Guess::Table,
        Some(format) => Guess::Known(format),
    })
}

fn is_json(text: &str, is_named_so: bool) -> bool {
    let start: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
    let has_keys = || text.contains("\":") || text.contains("\" :");
    match start[..] {
        [b'{' | b'[', ..] if is_named_so => true,
        [b'{', b'"', ..] | [b'[', b'{', b'"'] => has_keys(),
        [b'[', b'[', _] => text.contains("],") && text.trim_end().ends_with([']', ',']),
        _ => false,
    }
}

/// Whether JSON speaks of features or lines before it speaks of nodes or links.
fn is_geojson(text: &str) -> bool {
    let text = text.trim_start_matches('\u{1e}');
    let first = |words: &[&str]| words.iter().filter_map(|word| text.find(word)).min();
    let kinds = ["\"FeatureCollection\"", "\"Feature\"", "LineString\"", "\"Topology\""];
    let lists = ["\"nodes\"", "\"links\"", "\"edges\"", "\"elements\"", "\"source\""];
    is_json(text, false)
        && first(&kinds).is_some_and(|kind| {
            first(&lists).is_none_or(|list| {
                kind < list || first(&["\"features\""]).is_some_and(|it| it < list)
            })
        })
}

fn has_only_numbers(head: &str) -> bool {
    let lines = head.lines().filter(|line| !line.trim_start().starts_with(['%', '#']));
    let mut words = lines.flat_map(|line| line.split([' ', '\t', ','])).filter(|it| !it.is_empty());
    words.next().is_some_and(is_number) && words.take(1000).all(is_number)
}
