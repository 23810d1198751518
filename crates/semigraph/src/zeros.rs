//! Whether a value of 0 says that there is no edge.
//!
//! It does in a table of all pairs, which is a matrix in another shape. Elsewhere it may as well be
//! a length, a time or a code, so the edge stays and the user is told.

use semigraph_io::internal::{has_lengths, is_primary, listed_edges};
use semigraph_io::{Format, Network, Note, Remedy};

use crate::Direction;
use crate::selection::count_pairs;

/// The share of all pairs that makes a table one of all pairs. A survey has gaps.
const NEARLY_ALL: f64 = 0.9;
/// Fewer vertices than this may all be joined by chance, and so may fewer on each of two sides.
const LEAST_VERTICES: usize = 4;
const LEAST_ON_A_SIDE: usize = 3;
/// Zeros that are rarer than one in so many are odd rows, and no way of saying "no tie".
const ONE_IN: usize = 20;

/// The edges with a 0 or with no value, and their ways back.
pub(crate) fn positions(network: &Network) -> impl Iterator<Item = usize> {
    let (zeros, ways_back) = (&network.listing.zeros, &network.listing.ways_back);
    let is_zero = |edge: &usize| {
        [&zeros.zero, &zeros.missing].iter().any(|it| it.binary_search(edge).is_ok())
    };
    let back =
        (listed_edges(network).len()..).zip(ways_back).filter(move |(_, edge)| is_zero(edge));
    zeros.zero.iter().chain(&zeros.missing).copied().chain(back.map(|(at, _)| at))
}

pub(crate) fn mean_no_tie(network: &Network) -> bool {
    let (edges, zeros) = (listed_edges(network), &network.listing.zeros);
    let count = between_two(network, &zeros.zero) + between_two(network, &zeros.missing);
    count > 0 && zeros.zero.len() + zeros.missing.len() < edges.len() && lists_all_pairs(network)
}

/// Warns of zeros that stay edges.
pub(crate) fn doubt(network: &Network) -> Option<Note> {
    let zeros = &network.listing.zeros;
    // Among negative values, 0 is a value like any other.
    let may_be_ties = network.has_weights
        && !zeros.has_negative
        && network.format != Format::Dimacs
        && network.geometry.as_ref().is_none_or(|it| !is_primary(it))
        && !network.columns.as_ref().is_some_and(has_lengths);
    let (count, all) = (between_two(network, &zeros.zero), listed_edges(network).len());
    (may_be_ties && count < all && ONE_IN * count >= all).then(|| {
        let text = format!("rows with the value 0 ({count} of {all}) were read as edges");
        Note::new(text).with_remedy(Remedy::Threshold)
    })
}

/// How many of these edges are no loops.
fn between_two(network: &Network, positions: &[usize]) -> usize {
    positions.iter().filter(|&&at| network.edges[at][0] != network.edges[at][1]).count()
}

/// Whether there is a row, and mostly just one, for nearly every two vertices, or for every source
/// with every target.
fn lists_all_pairs(network: &Network) -> bool {
    let edges = || listed_edges(network).iter().copied().filter(|[from, to]| from != to);
    let mut sides = vec![[false; 2]; network.labels.len()];
    edges().for_each(|ends| (0..2).for_each(|side| sides[ends[side] as usize][side] = true));
    let count = |test: fn(&[bool; 2]) -> bool| sides.iter().filter(|it| test(it)).count();
    let (sources, targets) = (count(|it| it[0]), count(|it| it[1]));
    let both = count(|it| it[0] && it[1]);
    let vertices = sources + targets - both;

    let rows = edges().count();
    let covers = |pairs: usize, direction| {
        let least = NEARLY_ALL * pairs as f64;
        rows as f64 >= least && count_pairs(edges(), direction) as f64 >= least
    };
    let is_square =
        vertices >= LEAST_VERTICES && covers(vertices * (vertices - 1) / 2, Direction::Undirected);
    let is_rectangle = || {
        sources.min(targets) >= LEAST_ON_A_SIDE
            && covers(sources * targets - both, Direction::Directed)
    };
    // A log of events has every pair too, but many times.
    (is_square || is_rectangle()) && covers(rows, Direction::Directed)
}
