//! From a file to a [`Graph`]: what is done to the edges before they are merged.

use std::fmt;

use semigraph_io::internal::{self, KeptAttributes, Measure, read_with_vertices};
use semigraph_io::{
    EdgeColumns, Error, ErrorKind, Format, Geometry, Input, Labels, Network, Note, Result,
};

use crate::algorithms::Merge;
use crate::lines::{self, Share};
use crate::load_options::{LoadOptions, Weights};
use crate::selection::{Reason, Selection};
use crate::{
    Direction, Graph, TemporalGraph, build, events, noise, reciprocity, sides, strengths_warning,
};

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
    /// The edges join two kinds of vertex.
    Bipartite,
    /// The edges are lines on a map.
    Lines,
    /// The edges join vertices that share a neighbour.
    Projected,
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
            Self::Bipartite => "the graph is bipartite",
            Self::Lines => "lines lead both ways",
            Self::Projected => "it is a projection",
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
    /// Whether the graph is directed only by the way its edges are listed, and may well not be meant
    /// so: hardly any edge is listed both ways, or hardly any is not.
    #[doc(hidden)]
    pub doubtful_direction: bool,
    /// How many listed edges merged into others. The way back of an undirected edge is not one.
    pub merged_edges: usize,
    /// Whether the file has weights that the graph has not.
    pub unused_weights: bool,
    /// The columns or attributes that were used, if the format has any.
    pub columns: Option<EdgeColumns>,
    /// The file of an archive or a folder, or the sheet of a workbook, that was read.
    pub member: Option<String>,
    /// How many edges were left out for their negative values.
    pub negative_edges: usize,
    /// How many edges were left out by the threshold or the density.
    pub weak_edges: usize,
    /// Whatever else the user should hear of.
    pub notes: Vec<Note>,
    /// When the events take place and how their times were read, in words.
    #[doc(hidden)]
    pub span: Option<String>,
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
    /// The coordinates, if there are any and [they were kept](semigraph_io::ReadOptions::geometry).
    pub geometry: Option<Geometry>,
    /// The rows as events, if [their times](LoadOptions::time) were read. The graph then has an edge for
    /// each pair with an event.
    pub events: Option<TemporalGraph>,
    #[doc(hidden)]
    pub attributes: Option<KeptAttributes>,
    /// The graph with the values of parallel edges added up, if that was asked for and differs.
    #[doc(hidden)]
    pub summed: Option<Graph>,
    pub(crate) shares: Vec<[Option<Share>; 2]>,
    /// The weight of each line of the geometry before parallel ones merged, if the graph uses those.
    pub(crate) line_weights: Option<Vec<f64>>,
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
    let weights = match options.weights {
        Weights::Ignored if options.invert_weights => Weights::Lengths,
        stated => stated,
    };
    let rules = options.rules;
    rules.check()?;
    if options.project.is_some() && options.direction == Some(Direction::Directed) {
        return Err(Error::new(ErrorKind::Invalid, "a projection cannot be directed"));
    }
    let is_unused = weights == Weights::Ignored || options.project.is_some();
    let skip_weights = is_unused && !rules.drop_negative && !rules.select_by_value();
    let measure = match weights {
        Weights::Lengths if options.invert_weights => Measure::Never,
        Weights::Lengths if options.measure_lengths => Measure::Always,
        Weights::Lengths | Weights::Ignored => Measure::Lines,
        Weights::Strengths | Weights::Capacities => Measure::Never,
    };
    let read = internal::measure(options.timed_read(weights)?.skip_weights(skip_weights), measure);
    let read = internal::selects_by_value(read, rules.select_by_value());
    let read = internal::directed(read, options.direction.map(|it| it == Direction::Directed));
    let network = read_with_vertices(input, options.vertices.as_ref(), &read)?;
    assemble(network, weights, options).map_err(|error| error.in_file(&name))
}

fn assemble(mut network: Network, weights: Weights, options: &LoadOptions) -> Result<LabeledGraph> {
    let invert = options.invert_weights && weights == Weights::Lengths;
    let rule = match weights {
        Weights::Lengths if !invert => Merge::Min,
        Weights::Capacities => Merge::Max,
        _ => Merge::Sum,
    };
    let of_lines = network.geometry.as_ref().and_then(|_| network.weights.clone());
    let inverts_listed = invert && options.project.is_none();
    let selection =
        Selection::apply(&mut network, options.rules, inverts_listed, options.direction)?;
    let (values, mut summed) =
        (network.weights.take().filter(|_| weights != Weights::Ignored), None);
    let (times, mut events) = (network.listing.times.take(), None);
    let built = match (options.project, values) {
        _ if let Some(times) = &times => {
            let LoadOptions { direction, reverse, .. } = *options;
            let (built, found) =
                events::build(&mut network, times, &selection, direction, reverse)?;
            events = Some(found);
            built
        }
        (Some(side), _) => sides::projected(&mut network, side, weights, invert)?,
        (_, None) if options.count_repeats => build::counted(&mut network, options.direction)?,
        (_, None) => build::unweighted(&mut network, options.direction)?,
        (_, Some(values)) if options.also_strengths && rule != Merge::Sum => {
            let (built, sums) = build::with_sums(&mut network, values, options.direction, rule)?;
            summed = sums;
            built
        }
        (_, Some(values)) => {
            build::weighted(&mut network, values, options.direction, rule, invert)?
        }
    };
    let Network {
        labels,
        format,
        has_weights,
        mut notes,
        columns,
        member,
        geometry,
        mut listing,
        ..
    } = network;
    let left_out = |reason| selection.count(reason, built.graph.direction());
    if let count @ 1.. = left_out(Reason::NoTie) {
        let text = format!(
            "nearly all pairs are listed, so those with 0 or no value ({count}) are no edges"
        );
        notes.push(Note::new(text));
    }
    if let count @ 1.. = left_out(Reason::NoStrength) {
        notes.push(Note::new(format!("left out the edges of strength 0 ({count})")));
    }
    if weights == Weights::Lengths && options.project.is_none() {
        let name = columns.as_ref().and_then(|it| it.weight.as_deref());
        notes.extend(strengths_warning(&built.graph, name));
    }
    let is_reversed = options.reverse && built.graph.is_directed();
    if options.reverse && !is_reversed {
        notes.push(Note::new("the graph is undirected, so reversing it has no effect"));
    }
    let (events, span) = events.map(|it| (it.graph, it.span)).unzip();
    let report = LoadReport {
        format,
        direction_reason: built.reason,
        doubtful_direction: reciprocity::is_doubtful(
            &built.graph,
            built.reason,
            listing.is_called_directed,
        ),
        merged_edges: built.merged,
        unused_weights: has_weights && weights == Weights::Ignored,
        columns,
        member,
        negative_edges: left_out(Reason::Negative),
        weak_edges: left_out(Reason::Weak),
        notes,
        span,
    };
    let graph = sides::attach(built.graph, listing.is_target.as_deref())?;
    let mut graph = noise::from_coordinates(graph, geometry.as_ref());
    if is_reversed {
        (graph, summed) = (graph.reversed(), summed.as_ref().map(Graph::reversed));
        listing.attributes.iter_mut().for_each(internal::reverse);
    }
    let mut line_weights = of_lines.filter(|_| weights != Weights::Ignored);
    let shares = geometry.as_ref().map_or(Vec::new(), |geometry| {
        let merged = line_weights.as_deref().map(|it| (it, rule));
        let ends = geometry.lines().iter().map(|line| line.ends);
        let ends: Vec<_> = ends.map(|[a, b]| if is_reversed { [b, a] } else { [a, b] }).collect();
        lines::shares(&graph, &ends, &listing.ways_back, merged, &selection)
    });
    line_weights.iter_mut().flatten().filter(|_| invert).for_each(|it| *it = it.recip());
    let attributes = listing.attributes;
    Ok(LabeledGraph {
        graph,
        labels,
        report,
        geometry,
        events,
        attributes,
        summed,
        shares,
        line_weights,
    })
}
