//! Options that have no meaning for a format. Each gets a note, so that none is ignored in silence.

use crate::{Error, Format, Note, ReadOptions, Result};

/// `layout` is how the text was read, and `container` the binary format that it came from.
///
/// # Errors
/// If a column of directions is named and there can be none, since the graph would be another.
pub(super) fn check(
    given: &ReadOptions,
    layout: Format,
    container: Option<Format>,
) -> Result<Vec<Note>> {
    use Format::*;

    let has_columns = matches!(layout, EdgeList | Ncol | Csv | Tsv);
    let has_features = matches!(layout, GeoJson | GeoPackage | Shapefile | Parquet);
    let has_attributes =
        has_columns || has_features || matches!(layout, Gml | GraphMl | Gexf | NodeLink);
    let has_cells = has_columns || matches!(layout, AdjacencyList | AdjacencyMatrix);
    if given.oneway.is_some() && !has_attributes {
        return Err(Error::unsupported(format!("{layout} files have no column of directions")));
    }
    if given.oneway.is_some() && given.directed == Some(false) {
        return Err(Error::invalid("an undirected graph has no one-way edges"));
    }
    let (is_text, is_parquet) = (container.is_none(), container == Some(Parquet));
    let is_format_used = |stated| is_text || Some(stated) == container || stated == layout;
    let unused = [
        (!given.columns.is_empty() && !has_columns && !has_features, "columns"),
        (
            given.weight_attribute.is_some() && !given.weighs_by_geometry() && !has_attributes,
            "attribute of weights",
        ),
        (given.header.is_some_and(|header| !has_cells || (is_parquet && !header)), "header"),
        (given.delimiter.is_some() && !(has_cells && is_text), "delimiter"),
        (given.decimal.is_some() && (!has_cells || is_parquet), "decimal mark"),
        (given.encoding.is_some() && !is_text && layout != Shapefile, "encoding"),
        (!given.format.is_none_or(is_format_used), "other format"),
    ];
    let format = container.filter(|_| has_columns).unwrap_or(layout);
    let unused = unused.into_iter().filter(|(is_unused, _)| *is_unused);
    let mut notes: Vec<Note> = unused
        .map(|(_, what)| Note::new(format!("{format} files have no {what} to choose")))
        .collect();
    if given.columns.len() == 3 && given.weight_attribute.is_some() {
        notes.push(Note::new("the weights are named twice, as an attribute and as a third column"));
    }
    Ok(notes)
}
