//! From listed edges to a [`Graph`]: the rule for direction, and the merging of parallel edges.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use semigraph_io::{Error, ErrorKind, Network, Note, Orientation, Remedy, Result};
use semigraph_sparse::Csr;
use semigraph_sparse::internal::compress;

use crate::algorithms::Merge;
use crate::symmetry::{find_entry, symmetrize};
use crate::{Direction, DirectionReason, Graph};

const VALID: &str = "the matrix is square, and symmetric if undirected";

/// How far the two ways of an edge may differ through rounding alone. Matrices, such as those of
/// correlations, are often computed in 32 bits.
const ROUNDING: f64 = 1e-12;
const MATRIX_ROUNDING: f64 = 1e-6;

/// A matrix or a graph, and how it came about.
pub(crate) struct Built<G> {
    pub(crate) graph: G,
    pub(crate) direction: Direction,
    pub(crate) reason: DirectionReason,
    pub(crate) merged: usize,
}

impl<G> Built<G> {
    fn map<H>(self, make: impl FnOnce(G, Direction) -> H) -> Built<H> {
        let Self { graph, direction, reason, merged } = self;
        Built { graph: make(graph, direction), direction, reason, merged }
    }
}

pub(crate) fn unweighted(
    network: &mut Network,
    requested: Option<Direction>,
) -> Result<Built<Graph>> {
    let values = vec![(); network.edges.len()];
    let built = build(network, values, requested, |(), ()| (), |(), ()| true)?;
    Ok(built.map(|matrix, direction| Graph::from_pattern(matrix, direction).expect(VALID)))
}

/// Weighs each edge by how often it is listed, unless none is repeated.
pub(crate) fn counted(network: &mut Network, requested: Option<Direction>) -> Result<Built<Graph>> {
    let edges = network.edges.clone();
    let once = unweighted(network, requested)?;
    if once.merged == 0 {
        return Ok(once);
    }
    let ones = vec![1.0; edges.len()];
    network.edges = edges;
    let counts = weighted(network, ones, Some(once.direction), Merge::Sum, false)?;
    Ok(Built { graph: counts.graph, ..once })
}

/// Also gives the graph in which parallel edges add up, if there are any.
pub(crate) fn with_sums(
    network: &mut Network,
    weights: Vec<f64>,
    requested: Option<Direction>,
    rule: Merge,
) -> Result<(Built<Graph>, Option<Graph>)> {
    let edges = network.edges.clone();
    let built = weighted(network, weights.clone(), requested, rule, false)?;
    if built.merged == 0 {
        return Ok((built, None));
    }
    network.edges = edges;
    let sums = weighted(network, weights, Some(built.direction), Merge::Sum, false)?;
    Ok((built, Some(sums.graph)))
}

/// With `invert`, the merged weights are [strengths](Graph::invert_weights).
pub(crate) fn weighted(
    network: &mut Network,
    weights: Vec<f64>,
    requested: Option<Direction>,
    rule: Merge,
    invert: bool,
) -> Result<Built<Graph>> {
    let is_open =
        matches!(network.orientation, Orientation::Unstated | Orientation::CalledUndirected);
    let tolerance = match network.columns {
        _ if !is_open => 0.0,
        None => MATRIX_ROUNDING,
        Some(_) => ROUNDING,
    };
    let is_close = |a: f64, b: f64| {
        (a - b).abs() <= tolerance * a.abs().min(b.abs()) && (a.fract(), b.fract()) != (0.0, 0.0)
    };
    let is_rounded = AtomicBool::new(false);
    let equal = |a: f64, b: f64| {
        if a == b || (a.is_nan() && b.is_nan()) {
            return true;
        }
        let is_close = is_close(a, b);
        if is_close {
            is_rounded.store(true, Relaxed);
        }
        is_close
    };
    let built = build(network, weights, requested, |a, b| rule.apply(a, b), equal)?;
    let built = built.map(|mut matrix, direction| {
        if direction == Direction::Undirected && is_rounded.into_inner() {
            matrix = symmetrize(matrix, f64::min);
        }
        Graph::from_weights(matrix, direction).expect(VALID)
    });
    if !invert {
        return Ok(built);
    }
    // Each strength was checked as it was read.
    let overflow =
        |_| Error::new(ErrorKind::Invalid, "the strengths of parallel edges add up to infinity");
    Ok(Built { graph: built.graph.invert_weights().map_err(overflow)?, ..built })
}

fn build<T: Copy + Default + Send + Sync>(
    network: &mut Network,
    values: Vec<T>,
    requested: Option<Direction>,
    merge: impl Fn(T, T) -> T + Sync,
    equal: impl Fn(T, T) -> bool + Sync,
) -> Result<Built<Csr<T>>> {
    use Direction::*;
    use DirectionReason::*;

    let listed = network.edges.len();
    let arcs = compress(
        (network.labels.len(), network.labels.len()),
        std::mem::take(&mut network.edges),
        values,
        &|&a, &b| merge(a, b),
    );
    let unmatched =
        || find_entry(&arcs, |&value, back| back.is_none_or(|&back| !equal(value, back)));
    let listed_once = network.orientation == Orientation::Undirected;
    let unmatched = if listed_once { None } else { unmatched() };
    let (direction, reason) = match (requested, network.orientation, unmatched) {
        (Some(direction), ..) => (direction, Requested),
        (None, Orientation::Directed, _) => (Directed, Declared),
        (None, Orientation::Unstated, None) => (Undirected, AllListedBothWays),
        (None, Orientation::Unstated, Some(_)) => (Directed, why_directed(&arcs)),
        (None, Orientation::Mirrored, Some((from, to))) => {
            let [from, to] = [from, to].map(|vertex| network.labels.get(vertex));
            let reason = format!("vertex {from} lists {to}, but {to} has no equal edge back");
            return Err(Error::new(ErrorKind::Invalid, reason).with_remedy(Remedy::Direction));
        }
        (None, Orientation::Bipartite, _) => (Undirected, Bipartite),
        (None, Orientation::Lines, _) => (Undirected, Lines),
        (None, ..) => (Undirected, Declared),
    };
    let mut merged = listed - arcs.nnz();
    if (direction, reason, unmatched) == (Directed, Declared, None) && arcs.nnz() > loops(&arcs) {
        let note = Note::new(
            "the format makes this a directed graph, though every edge is listed both ways",
        );
        network.notes.push(note.with_remedy(Remedy::Direction));
    }
    // An edge that the file calls undirected leads both ways in a directed graph too.
    let is_undirected =
        direction == Undirected || network.orientation == Orientation::CalledUndirected;
    if !(listed_once || (is_undirected && unmatched.is_some())) {
        return Ok(Built { graph: arcs, direction, reason, merged });
    }
    let distinct = arcs.nnz();
    let matrix = symmetrize(arcs, merge);
    merged += distinct - (matrix.nnz() + loops(&matrix)) / 2;
    Ok(Built { graph: matrix, direction, reason, merged })
}

fn why_directed<T: Sync>(arcs: &Csr<T>) -> DirectionReason {
    if find_entry(arcs, |_, back| back.is_none()).is_none() {
        DirectionReason::WeightsDiffer
    } else if find_entry(arcs, |_, back| back.is_some()).is_none() {
        DirectionReason::NoneListedBothWays
    } else {
        DirectionReason::SomeListedOneWay
    }
}

fn loops<T>(matrix: &Csr<T>) -> usize {
    let has_loop = |&row: &usize| matrix.row_indices(row).binary_search(&(row as u32)).is_ok();
    (0..matrix.nrows()).filter(has_loop).count()
}
