//! Both ends of an edge in one cell, as in Cytoscape's `P (interacts with) Q`.

use crate::table::Table;
use crate::table::names::{self, WELL_NAMED};

/// The column whose cells each name a whole edge, in a table with no columns named for the ends.
pub(super) fn column(table: &Table) -> Option<usize> {
    let header = table.header.as_deref()?;
    if names::best_named(header).is_some_and(|(_, evidence)| evidence >= WELL_NAMED) {
        return None;
    }
    let is_named = |&at: &usize| {
        matches!(&*names::plain(&header[at]), "name" | "sharedname" | "edge" | "edgename")
    };
    let names_edges = |&at: &usize| {
        let edges = table.sampled(at).filter(|cell| split(cell).is_some());
        10 * edges.count() > 9 * table.sample.len()
    };
    (0..header.len()).filter(is_named).find(names_edges)
}

/// The labels on either side of the one interaction in brackets, or of the one arrow.
pub(super) fn split(cell: &str) -> Option<[&str; 2]> {
    // A label may end in brackets of its own, as in `Smith (UK) (cites) Jones (US)`.
    let in_brackets = || {
        let closings = cell.match_indices(") ").map(|(at, _)| at);
        let mut closings = closings.filter(|&at| !cell[at + 2..].starts_with('('));
        let closing = closings.next().filter(|_| closings.next().is_none())?;
        Some((&cell[..cell[..closing].rfind(" (")?], &cell[closing + 2..]))
    };
    let around = |mark: &str| cell.split_once(mark).filter(|(_, rest)| !rest.contains(mark));
    let (from, to) = in_brackets().or_else(|| ["->", "--"].into_iter().find_map(around))?;
    Some([from.trim(), to.trim()]).filter(|ends| !ends.contains(&""))
}
