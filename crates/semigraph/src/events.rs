//! From listed edges with times to a [`TemporalGraph`].

use semigraph_io::internal::Times;
use semigraph_io::{Error, ErrorKind, Network, Orientation, Result};

use crate::build::{self, Built};
use crate::selection::Selection;
use crate::{Direction, DirectionReason, Graph, TemporalGraph};

pub(crate) struct Events {
    pub(crate) graph: TemporalGraph,
    /// When they take place, in words.
    pub(crate) span: String,
}

/// The graph of the pairs that have an event, and those events. With `reverse`, they lead the other way.
///
/// A reply does not make a message undirected. So a bare list is that only if each event is listed both
/// ways at one time.
pub(crate) fn build(
    network: &mut Network,
    times: &Times,
    selection: &Selection,
    requested: Option<Direction>,
    reverse: bool,
) -> Result<(Built<Graph>, Events)> {
    let rows = (0..times.events.len()).chain(network.listing.ways_back.iter().copied());
    let rows =
        Vec::from_iter(rows.enumerate().filter(|&(at, _)| selection.keeps(at)).map(|it| it.1));
    // Only the order of the times matters, and their ranks fit 64 bits.
    let mut instants = times.events.concat();
    instants.sort_unstable();
    instants.dedup();
    let ranks =
        |&row: &usize| times.events[row].map(|it| instants.partition_point(|&t| t < it) as i64);
    let (edges, ranks) = (network.edges.clone(), Vec::from_iter(rows.iter().map(ranks)));
    let (vertices, notes) = (network.labels.len(), network.notes.len());
    let events = |direction, is_turned: bool| {
        let event = |(&[from, to], &[departure, arrival]): (&[u32; 2], &[i64; 2])| {
            let (from, to) = if is_turned { (to, from) } else { (from, to) };
            (from, to, departure, arrival - departure)
        };
        TemporalGraph::from_events(vertices, direction, edges.iter().zip(&ranks).map(event))
            .map_err(|error| Error::new(ErrorKind::Limit, error.to_string()))
    };

    let arcs = events(Direction::Directed, reverse)?;
    let is_mirrored = arcs == events(Direction::Directed, !reverse)?;
    let mut built = build::unweighted(network, requested)?;
    network.notes.truncate(notes);
    if built.reason == DirectionReason::AllListedBothWays && !is_mirrored {
        network.edges = edges.clone();
        let reason = DirectionReason::SomeListedOneWay;
        built = Built { reason, ..build::unweighted(network, Some(Direction::Directed))? };
    }
    let leads_both_ways = built.direction == Direction::Undirected
        || matches!(network.orientation, Orientation::Undirected | Orientation::CalledUndirected);
    let distinct_arcs = arcs.event_count();
    let graph = if leads_both_ways { events(Direction::Undirected, false)? } else { arcs };
    built.merged = edges.len() - if is_mirrored { distinct_arcs } else { graph.event_count() };

    let departure = |&&row: &&usize| times.events[row][0];
    let ends = rows.iter().min_by_key(departure).zip(rows.iter().max_by_key(departure));
    let span = ends.map_or(String::new(), |(&first, &last)| times.describe([first, last]));
    Ok((built, Events { graph, span }))
}
