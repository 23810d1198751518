//! From a file to a [`Graph`]: the rule for direction, and the merging of parallel edges.

use std::fmt;

use semigraph_io::{
    Error, ErrorKind, Format, Input, Labels, Network, Note, Orientation, ReadOptions, Remedy,
    Result, compress, read_network,
};
use semigraph_sparse::Csr;

use crate::algorithms::Merge;
use crate::symmetry::{find_entry, symmetrize};
use crate::{Direction, Graph};

/// What the values on the edges of a file are to mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Weights {
    /// Nothing: the graph is unweighted.
    #[default]
    Ignored,
    /// Lengths. Of parallel edges the shortest stays.
    Lengths,
    /// Strengths. Those of parallel edges add up.
    Strengths,
    /// Capacities. Of parallel edges the greatest stays.
    Capacities,
}

/// How to turn a file into a graph.
#[derive(Debug, Clone, Default)]
pub struct LoadOptions {
    read: ReadOptions,
    direction: Option<Direction>,
    weights: Weights,
}

impl LoadOptions {
    /// Guess the format and the direction, and ignore weights.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to read the file. Only [`weights`](Self::weights) decides whether weights are used, also
    /// where these options name their column.
    pub fn read(self, read: ReadOptions) -> Self {
        Self { read, ..self }
    }

    /// Overrules what the file says or suggests.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// What edge values mean. A file that has none gives an unweighted graph.
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }
}

/// Why a graph is directed or undirected.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirectionReason {
    /// The options asked for it.
    Requested,
    /// The file declares it.
    Declared,
    /// Every edge is listed both ways.
    AllListedBothWays,
    /// Some edges are listed both ways and some are not.
    SomeListedOneWay,
    /// Every edge is listed both ways, but not with equal weights.
    WeightsDiffer,
    /// No edge is listed both ways. Such a file is often meant to be undirected.
    NoneListedBothWays,
}

impl fmt::Display for DirectionReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Requested => "as requested",
            Self::Declared => "the file says so",
            Self::AllListedBothWays => "every edge is listed both ways",
            Self::SomeListedOneWay => "some edges are listed one way only",
            Self::WeightsDiffer => "the two ways of an edge differ in weight",
            Self::NoneListedBothWays => "no edge is listed both ways",
        })
    }
}

/// What was read and what was assumed.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LoadReport {
    /// The format that the file was read as.
    pub format: Format,
    /// Why the graph has its direction.
    pub direction_reason: DirectionReason,
    /// How many listed edges merged into others. The way back of an undirected edge is not one.
    pub merged_edges: usize,
    /// Whether the file has weights that the graph has not.
    pub unused_weights: bool,
    /// Whatever else the user should hear of.
    pub notes: Vec<Note>,
}

/// A graph with the labels that its file gave the vertices.
///
/// [`VertexTable`](crate::io::VertexTable) reads lists and values against those labels.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LabeledGraph {
    /// The graph. It keeps its loops.
    pub graph: Graph,
    /// The label of each vertex.
    pub labels: Labels,
    /// What was read and what was assumed.
    pub report: LoadReport,
}

/// Reads a graph.
///
/// A format that declares direction is believed. A bare list of edges is undirected if every edge
/// is listed both ways, with equal weights where those are used, and directed otherwise.
///
/// ```
/// use semigraph::io::Input;
/// use semigraph::{LoadOptions, Weights, load};
///
/// let file = Input::from_bytes("roads.txt", "Ayr Irvine 19\nIrvine Ayr 19\n");
/// let roads = load(file, &LoadOptions::new().weights(Weights::Lengths))?;
/// assert!(!roads.graph.is_directed());
/// assert_eq!(roads.graph.edges().collect::<Vec<_>>(), [(0, 1, 19.0)]);
/// # Ok::<(), semigraph::io::Error>(())
/// ```
///
/// # Errors
/// If the file is unreadable, empty, malformed or ambiguous.
pub fn load(input: Input, options: &LoadOptions) -> Result<LabeledGraph> {
    let name = input.name().to_owned();
    let read = options.read.clone().skip_weights(options.weights == Weights::Ignored);
    let mut network = read_network(input, &read)?;
    let valid = "the matrix is square, and symmetric if undirected";
    let (graph, direction_reason, merged_edges) = match network.weights.take() {
        None => {
            let values = vec![(); network.edges.len()];
            let built = build(&mut network, values, options.direction, |(), ()| (), |(), ()| true);
            built.map(|built| {
                let graph = Graph::from_pattern(built.matrix, built.direction).expect(valid);
                (graph, built.reason, built.merged)
            })
        }
        Some(weights) => {
            let rule = match options.weights {
                Weights::Strengths => Merge::Sum,
                Weights::Capacities => Merge::Max,
                Weights::Lengths | Weights::Ignored => Merge::Min,
            };
            let merge = |a, b| rule.apply(a, b);
            let equal = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
            build(&mut network, weights, options.direction, merge, equal).map(|built| {
                let graph = Graph::from_weights(built.matrix, built.direction).expect(valid);
                (graph, built.reason, built.merged)
            })
        }
    }
    .map_err(|error| error.in_file(&name))?;
    let Network { labels, format, has_weights, notes, .. } = network;
    let unused_weights = has_weights && !graph.is_weighted();
    let report = LoadReport { format, direction_reason, merged_edges, unused_weights, notes };
    Ok(LabeledGraph { graph, labels, report })
}

struct Built<T> {
    matrix: Csr<T>,
    direction: Direction,
    reason: DirectionReason,
    merged: usize,
}

fn build<T: Copy + Default + Send + Sync>(
    network: &mut Network,
    values: Vec<T>,
    requested: Option<Direction>,
    merge: impl Fn(T, T) -> T + Sync,
    equal: impl Fn(T, T) -> bool + Sync,
) -> Result<Built<T>> {
    use Direction::*;
    use DirectionReason::*;

    let listed = network.edges.len();
    let arcs = compress(network.labels.len(), std::mem::take(&mut network.edges), values, &merge);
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
        return Ok(Built { matrix: arcs, direction, reason, merged });
    }
    let distinct = arcs.nnz();
    let matrix = symmetrize(arcs, merge);
    merged += distinct - (matrix.nnz() + loops(&matrix)) / 2;
    Ok(Built { matrix, direction, reason, merged })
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
