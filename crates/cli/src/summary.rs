//! What the user is told of a graph that was just read.

use anyhow::Result;
use semigraph::algorithms::centrality::Ties;
use semigraph::algorithms::{Side, connectivity};
use semigraph::io::{self, Format, Geometry, Note};
use semigraph::{Graph, LabeledGraph, Weights};

use crate::console::{counted, grouped};
use crate::failure::advice;
use crate::input::GraphArgs;

/// Few networks have paths of this many edges, but many have lengths of this size.
const MANY_HOPS: f64 = 20.0;

/// What a command measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Graph,
    /// Its lines, of which loops and parallel ones count too.
    Lines,
    /// Those, whichever way they lead and always with their lengths.
    Angles,
}

/// What was read, and how.
pub(crate) fn line(
    name: &str,
    loaded: &LabeledGraph,
    meaning: Weights,
    args: &GraphArgs,
    subject: Subject,
) -> Result<String> {
    let LabeledGraph { graph, report, .. } = loaded;
    let name = report
        .member
        .iter()
        .fold(name.to_owned(), |name, member| format!("{}/{member}", name.trim_end_matches('/')));
    let is_inverted = args.invert_weights && meaning == Weights::Lengths;
    let vertices = counted(graph.vertex_count(), "vertex", "vertices");
    let edges = match subject {
        _ if let Some(events) = &loaded.events => counted(events.event_count(), "event", "events"),
        Subject::Graph => counted(graph.edge_count(), "edge", "edges"),
        _ => counted(loaded.shares().iter().filter(|it| it[0].is_some()).count(), "line", "lines"),
    };
    let mut line = format!("{name} ({}): {vertices}, {edges}", report.format);
    if subject != Subject::Angles {
        let direction = if graph.is_directed() { "directed" } else { "undirected" };
        line += &format!(", {direction} ({})", report.direction_reason);
    }
    line.extend(report.span.iter().filter(|it| !it.is_empty()).map(|span| format!("; {span}")));
    if let count @ 2.. = component_count(graph)? {
        line += &format!("; {} components", grouped(count));
    }
    let is_table =
        !matches!(report.format, Format::Gml | Format::GraphMl | Format::Gexf | Format::NodeLink);
    if let Some(columns) = report.columns.as_ref().filter(|_| is_table) {
        line += &format!("; columns {} → {}", columns.source, columns.target);
        if let Some(weight) =
            columns.weight.as_ref().filter(|_| graph.is_weighted() || args.selects_by_value())
        {
            line += &format!(", values in {weight}");
        }
    }
    match args.project {
        Some(Side::Sources) => line += "; the sources, joined by shared targets",
        Some(Side::Targets) => line += "; the targets, joined by shared sources",
        None if args.reverse && graph.is_directed() => line += "; reversed",
        None => {}
    }
    for remark in
        loaded.geometry.iter().flat_map(|it| io::internal::remarks(it, graph.is_weighted()))
    {
        line += &format!("; {remark}");
    }
    if report.negative_edges > 0 {
        line += &format!(
            "; {} left out",
            counted(report.negative_edges, "negative edge", "negative edges")
        );
    }
    if report.weak_edges > 0 {
        line +=
            &format!("; {} left out", counted(report.weak_edges, "weaker edge", "weaker edges"));
    }
    if let (Subject::Graph, loops @ 1..) = (subject, graph.loop_count()) {
        line += &format!("; {}, ignored by path measures", counted(loops, "loop", "loops"));
    }
    if loaded.events.is_some() && report.merged_edges > 0 {
        line += &format!("; {} merged", counted(report.merged_edges, "repeat", "repeats"));
    } else if subject == Subject::Graph && report.merged_edges > 0 {
        line += &format!(
            "; {} merged",
            counted(report.merged_edges, "parallel edge", "parallel edges")
        );
        if graph.is_weighted() && args.project.is_none() {
            line += match meaning {
                _ if is_inverted => " by sum",
                Weights::Strengths => " by sum",
                Weights::Capacities => " by maximum",
                _ => " by minimum",
            };
        }
    }
    if report.unused_weights {
        line += if args.selects_by_value() {
            "; weights otherwise unused"
        } else {
            "; weights present but unused"
        };
        if meaning != Weights::Ignored {
            line += " (see --weighted)";
        }
    } else if graph.is_weighted() && (is_inverted || subject != Subject::Angles) {
        line += if is_inverted { "; weighted by 1 / value" } else { "; weighted" };
    }
    Ok(line)
}

/// The number of components, with direction ignored.
pub(crate) fn component_count(graph: &Graph) -> Result<usize> {
    Ok(connectivity::components(graph, &connectivity::Options::new())?.count())
}

/// The options that changed nothing, and a direction that is in doubt.
pub(crate) fn warnings(loaded: &LabeledGraph, meaning: Weights, args: &GraphArgs) -> Vec<String> {
    let LabeledGraph { graph, report, .. } = loaded;
    let mut warnings = Vec::new();
    if args.is_weighted() && meaning == Weights::Ignored {
        warnings.push(format!("{} has no effect here", args.weight_flag()));
    } else if args.invert_weights && meaning != Weights::Lengths {
        warnings.push("this command takes strengths, so they are not inverted".into());
    }
    if let Some(option) =
        args.names_values().filter(|_| report.unused_weights && !args.selects_by_value())
    {
        warnings.push(match meaning {
            Weights::Ignored => format!("{option} names values that this command does not use"),
            _ => format!("{option} names values that are not used; see --weighted"),
        });
    }
    if args.drop_negative && !graph.is_weighted() && !report.unused_weights {
        warnings.push("--drop-negative finds no edge values".into());
    }
    if report.doubtful_direction {
        warnings.push("read as directed; if each edge leads both ways, add --undirected".into());
    }
    warnings
}

/// A reader's note, with the flag that settles it.
pub(crate) fn note(note: &Note) -> String {
    note.remedy
        .iter()
        .fold(note.text.clone(), |text, &remedy| format!("{text}; {}", advice(remedy)))
}

/// Warns of ties that cannot be told from noise.
pub(crate) fn doubt_ties(ties: &Ties, takes_tolerance: bool) -> Option<String> {
    let (warning, tolerance) =
        (ties.warning()?, ties.suggested_tolerance().filter(|_| takes_tolerance));
    Some(
        tolerance
            .iter()
            .fold(warning, |text, it| format!("{text}; --tolerance {it:e} lets them tie")),
    )
}

/// Warns of a graph in which only the values, which are not used, could make a path longer than an
/// edge.
pub(crate) fn doubt_completeness(loaded: &LabeledGraph) -> Option<String> {
    let (graph, n) = (&loaded.graph, loaded.graph.vertex_count());
    let pairs = n * n.saturating_sub(1) / if graph.is_directed() { 1 } else { 2 };
    let are_nearly_all = |edges: usize| n > 3 && 10 * edges >= 9 * pairs;
    // Counting the loops takes a pass over the graph, which a sparse one is spared.
    let edges = graph.edge_count();
    let is_complete = || are_nearly_all(edges) && are_nearly_all(edges - graph.loop_count());
    (has_unused_numbers(loaded) && is_complete()).then(|| {
        let named = if loaded.report.unused_weights { "" } else { " of --weight-attribute NAME" };
        format!(
            "nearly all pairs are edges, which leaves hardly a vertex between two others; the \
             values{named} can choose edges (--threshold 0, --density D) or weigh them (--weighted)"
        )
    })
}

fn has_unused_numbers(LabeledGraph { graph, report, .. }: &LabeledGraph) -> bool {
    !graph.is_weighted()
        && (report.unused_weights || report.columns.iter().any(|it| !it.numeric.is_empty()))
}

/// The cutoffs with their unit, as in "within 400 and 800 m". None if they bound nothing.
pub(crate) fn radii(loaded: &LabeledGraph, subject: Subject, cutoffs: &[f64]) -> Option<String> {
    let LabeledGraph { graph, geometry, report, .. } = loaded;
    let finite = cutoffs.iter().filter(|it| it.is_finite());
    let radii = match &Vec::from_iter(finite.map(f64::to_string))[..] {
        [] => return None,
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    };
    let is_measured = |geometry: &&Geometry| {
        if graph.is_weighted() {
            io::internal::is_measured(geometry)
        } else {
            subject == Subject::Angles
        }
    };
    let column = report.columns.as_ref().and_then(|it| it.weight.as_deref());
    let column = geometry.as_ref().and_then(io::internal::length_name).or(column);
    let unit = match geometry.as_ref().filter(is_measured).map(io::internal::unit) {
        Some(unit) => unit.unwrap_or("units of the coordinates").into(),
        None if !graph.is_weighted() => if radii == "1" { "hop" } else { "hops" }.into(),
        None if graph.has_strengths() => "units of 1 / value".into(),
        None => format!("units of {}", column.unwrap_or("the weights")),
    };
    let unbounded = if cutoffs.contains(&f64::INFINITY) { ", and without a radius" } else { "" };
    Some(format!("within {radii} {unit}{unbounded}"))
}

/// Warns of cutoffs that count edges, where they seem to be meant as lengths.
pub(crate) fn doubt_cutoffs(loaded: &LabeledGraph, cutoffs: &[f64]) -> Option<String> {
    let LabeledGraph { graph, geometry, .. } = loaded;
    let has_numbers = has_unused_numbers(loaded);
    let has_lines = geometry.as_ref().is_some_and(io::internal::is_primary);
    let seems_a_length = |&cutoff: &f64| {
        has_lines
            || cutoff.fract() > 0.0
            || (has_numbers && (MANY_HOPS..f64::INFINITY).contains(&cutoff))
    };
    let cutoff = cutoffs.iter().copied().find(seems_a_length).filter(|_| !graph.is_weighted())?;
    Some(format!("--cutoff {cutoff} counts hops, that is edges; --weighted makes it a length"))
}
