//! Making a graph from edges or from a matrix, and checking them.

use std::ops::Range;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{compress, memory, threads};

use super::{Direction, Graph, Merge, check_vertex, check_vertex_count, split_values};
use crate::{Error, Result, random};

impl Graph {
    /// An unweighted graph. An undirected edge is listed once or both ways; repeats merge.
    ///
    /// # Errors
    /// If an edge names a vertex that is not below `vertices`.
    pub fn from_edges(
        vertices: usize,
        direction: Direction,
        edges: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self> {
        let edges = edges.into_iter().map(|(from, to)| (from, to, ()));
        Ok(Self::assemble(rows(vertices, direction, edges, &|(), ()| ())?, None, direction))
    }

    /// A weighted graph. An undirected edge is listed once: listed again, either way, it is a
    /// parallel edge.
    ///
    /// # Errors
    /// If an edge names a vertex that is not below `vertices`.
    pub fn from_weighted_edges(
        vertices: usize,
        direction: Direction,
        edges: impl IntoIterator<Item = (u32, u32, f64)>,
        merge: Merge,
    ) -> Result<Self> {
        let matrix = rows(vertices, direction, edges.into_iter(), &|&a, &b| merge.apply(a, b))?;
        let (pattern, weights) = split_values(matrix)?;
        Ok(Self::assemble(pattern, Some(weights), direction))
    }

    /// An unweighted graph that takes over an adjacency matrix: entry (u, v) is an edge from u to v.
    ///
    /// # Errors
    /// If the matrix is not square, or not symmetric though `direction` is undirected.
    pub fn from_pattern(adjacency: Csr<()>, direction: Direction) -> Result<Self> {
        check_adjacency(&adjacency, direction, |()| 0)?;
        Ok(Self::assemble(adjacency, None, direction))
    }

    /// A weighted graph that takes over an adjacency matrix. A stored zero is an edge.
    ///
    /// # Errors
    /// If the matrix is not square, or not symmetric though `direction` is undirected.
    pub fn from_weights(adjacency: Csr<f64>, direction: Direction) -> Result<Self> {
        // Adding zero makes the two zeros one.
        let key = |weight: &f64| if weight.is_nan() { u64::MAX } else { (weight + 0.0).to_bits() };
        check_adjacency(&adjacency, direction, key)?;
        let (pattern, weights) = split_values(adjacency)?;
        Ok(Self::assemble(pattern, Some(weights), direction))
    }
}

/// Entries are equal if their `key`s are.
fn check_adjacency<T: Sync>(
    matrix: &Csr<T>,
    direction: Direction,
    key: impl Fn(&T) -> u64 + Sync,
) -> Result<()> {
    let (rows, columns) = (matrix.nrows(), matrix.ncols());
    if rows != columns {
        return Err(Error::NotSquare { rows, columns });
    }
    check_vertex_count(rows)?;
    let key = &key;
    let entries = |from: u32| {
        let row = matrix.row_indices(from as usize).iter().zip(matrix.row_values(from as usize));
        row.map(move |(&to, value)| (from, to, key(value)))
    };
    // The hashes of an entry and its mirror image cancel, which spares looking each one up.
    let signed_hash = |(from, to, key): (u32, u32, u64)| {
        random::hash(key, u64::from(from.min(to)) << 32 | u64::from(from.max(to)))
            .wrapping_mul(from.cmp(&to) as u64)
    };
    let balance = |rows: Range<usize>| {
        let of_row = |from| entries(from as u32).map(signed_hash).fold(0, u64::wrapping_add);
        rows.map(of_row).fold(0, u64::wrapping_add)
    };
    let balances = || threads::map(threads::ranges(rows, 1024), balance).into_iter();
    if direction == Direction::Directed || balances().fold(0, u64::wrapping_add) == 0 {
        return Ok(());
    }
    let is_mirrored = |&(from, to, own): &(u32, u32, u64)| {
        let back = matrix.row_indices(to as usize).binary_search(&from);
        back.is_ok_and(|back| key(&matrix.row_values(to as usize)[back]) == own)
    };
    let fault = (0..rows as u32).flat_map(entries).find(|entry| !is_mirrored(entry));
    fault.map_or(Ok(()), |(from, to, _)| Err(Error::NotSymmetric { from, to }))
}

fn rows<T: Copy + Send + Sync>(
    vertices: usize,
    direction: Direction,
    edges: impl Iterator<Item = (u32, u32, T)>,
    merge: &(dyn Fn(&T, &T) -> T + Sync),
) -> Result<Csr<T>> {
    check_vertex_count(vertices)?;
    memory::check::<usize>(vertices as u128)?;
    let (mut arcs, mut values) = (Vec::new(), Vec::new());
    for (from, to, value) in edges {
        check_vertex(from.max(to), vertices)?;
        arcs.push([from, to]);
        values.push(value);
        if direction == Direction::Undirected && from != to {
            arcs.push([to, from]);
            values.push(value);
        }
    }
    Ok(compress((vertices, vertices), arcs, values, merge))
}
