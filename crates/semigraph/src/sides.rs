//! The two kinds of vertex that a file may have, and keeping one of them.

use semigraph_io::internal::{find_sides, keep_only};
use semigraph_io::{Error, ErrorKind, Network, Note, Remedy, Result};

use crate::algorithms::{self, Side, project};
use crate::build::{self, Built};
use crate::{Direction, DirectionReason, Graph, Weights};

/// Gives a graph the sides of its file, if that has any.
pub(crate) fn attach(graph: Graph, is_target: Option<&[bool]>) -> Result<Graph> {
    let Some(is_target) = is_target else { return Ok(graph) };
    let side = |&is_target: &bool| if is_target { Side::Targets } else { Side::Sources };
    graph.with_sides(is_target.iter().map(side)).map_err(invalid)
}

/// The projection onto a side. The network is left with the vertices of that.
pub(crate) fn projected(
    network: &mut Network,
    side: Side,
    weights: Weights,
    invert: bool,
) -> Result<Built<Graph>> {
    find_sides(network);
    let Some(is_target) = network.listing.is_target.take() else {
        let reason = "a projection needs two kinds of vertex, but some are both source and target";
        return Err(Error::new(ErrorKind::Invalid, reason).with_remedy(Remedy::Bipartite));
    };
    let built = build::unweighted(network, Some(Direction::Undirected))?;
    let whole = attach(built.graph, Some(&is_target))?;
    let is_kept = |&vertex: &u32| is_target[vertex as usize] == (side == Side::Targets);
    let mut graph = project(&whole, side).map_err(|error| {
        let hub = whole.vertices().filter(|it| !is_kept(it)).max_by_key(|&it| whole.degree(it));
        let cause = hub.map_or(String::new(), |hub| {
            let (label, degree) = (network.labels.get(hub), whole.degree(hub));
            format!(", since it joins every two of the {degree} neighbours of {label}, and so on")
        });
        Error::new(ErrorKind::Unsupported, format!("{error}{cause}"))
    })?;
    keep_only(network, &Vec::from_iter(whole.vertices().filter(is_kept)))?;

    if std::mem::replace(&mut network.has_weights, true) && weights != Weights::Ignored {
        let text = "the weights of a projection count shared neighbours, whatever their values";
        network.notes.push(Note::new(text));
    }
    network.columns.iter_mut().for_each(|columns| columns.weight = None);
    match weights {
        Weights::Ignored => graph = graph.without_weights(),
        Weights::Lengths if invert => {}
        Weights::Lengths => {
            let text = "the counts of shared neighbours are taken as lengths, so strong ties \
                        count as long";
            network.notes.push(Note::new(text).with_remedy(Remedy::InvertWeights));
            graph = graph.by_strength().into_owned();
        }
        _ => graph = graph.by_strength().into_owned(),
    }
    Ok(Built { graph, reason: DirectionReason::Projected, ..built })
}

fn invalid(error: algorithms::Error) -> Error {
    Error::new(ErrorKind::Invalid, error.to_string())
}
