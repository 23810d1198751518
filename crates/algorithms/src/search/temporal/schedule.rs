//! The events as a list of steps, each of which reads one row and changes another.
//!
//! A vertex has one row, which describes the best paths that have arrived there so far. An event is a step
//! at the time of its arrival. But it must not carry on what reached its start after it left. Where
//! anything did, an earlier step copies the row of its start to a spare one.

use std::borrow::Cow;
use std::ops::Range;

use semigraph_sparse::internal::sort;

use crate::graph::{Event, NONE};
use crate::{Direction, TemporalGraph};

/// Which paths through time are the best.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Temporal {
    /// Those of the fewest events, whenever they arrive.
    #[default]
    Shortest,
    /// Of those that arrive first, the ones of the fewest events.
    ShortestForemost,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The paths at the tail take one more event, and compete with those at the head.
    Arrive,
    /// They replace those in a spare row.
    Depart,
    /// They end in the row of a target, in the lanes that have none there yet.
    End,
}

pub(super) struct Schedule {
    pub(super) steps: Vec<Step>,
    /// The vertices, then any rows of their own for the targets, and then the spare ones.
    pub(super) rows: usize,
    /// The rows that hold the best paths to each vertex, after the last step.
    pub(super) targets: Range<u32>,
    /// By vertex: the first step that leaves it, or `NONE`.
    pub(super) first_steps: Vec<u32>,
}

impl Schedule {
    pub(super) fn new(graph: &TemporalGraph, paths: Temporal) -> Self {
        let (n, events) = (graph.vertex_count() as u32, &directed_events(graph)[..]);
        let targets = if paths == Temporal::ShortestForemost { n..2 * n } else { 0..n };
        let mut early = overtaken(n as usize, events);
        sort::by_key(&mut early, |&at| events[at].departure.abs_diff(i64::MIN));
        let mut early = early.into_iter().peekable();

        let (mut steps, mut rows, mut spare) = (Vec::new(), targets.end, Vec::new());
        let (mut tails, mut next) = (Vec::from_iter(events.iter().map(|event| event.from)), 0);
        let mut first_steps = vec![NONE; n as usize];
        let mut leave = |vertex: u32, step: usize| {
            first_steps[vertex as usize] = first_steps[vertex as usize].min(step as u32);
        };
        for together in events.chunk_by(|one, other| one.arrival == other.arrival) {
            while let Some(at) = early.next_if(|&at| events[at].departure < together[0].arrival) {
                let (tail, head) = (tails[at], spare.pop().unwrap_or(rows));
                (tails[at], rows) = (head, rows.max(head + 1));
                leave(tail, steps.len());
                steps.push(Step { tail, head, kind: Kind::Depart });
            }
            for (event, &tail) in together.iter().zip(&tails[next..]) {
                leave(event.from, steps.len());
                steps.push(Step { tail, head: event.to, kind: Kind::Arrive });
                spare.extend((tail != event.from).then_some(tail));
            }
            next += together.len();
            if paths == Temporal::ShortestForemost {
                let end = |it: &Event| Step { tail: it.to, head: n + it.to, kind: Kind::End };
                steps.extend(together.iter().map(end));
            }
        }
        Self { steps, rows: rows as usize, targets, first_steps }
    }

    /// The first step that any of some sources takes.
    pub(super) fn start(&self, sources: &[u32]) -> usize {
        sources.iter().fold(NONE, |first, &source| first.min(self.first_steps[source as usize]))
            as usize
    }
}

/// In order of arrival. A loop lies on no best path.
fn directed_events(graph: &TemporalGraph) -> Cow<'_, [Event]> {
    let is_loop = |event: &Event| event.from == event.to;
    let is_directed = graph.direction() == Direction::Directed;
    if is_directed && !graph.events.iter().any(is_loop) {
        return Cow::Borrowed(&graph.events);
    }
    let mut events = Vec::new();
    for &event in graph.events.iter().filter(|event| !is_loop(event)) {
        events.push(event);
        events.extend((!is_directed).then_some(Event { from: event.to, to: event.from, ..event }));
    }
    events.into()
}

/// The events that need a spare row, since an earlier one in the list arrives at their start after they leave.
///
/// An arrival from the event's own head does not count, as no best path goes there and back. So two
/// people who meet need no spare row.
fn overtaken(vertices: usize, events: &[Event]) -> Vec<usize> {
    // By vertex: where its last arrival came from, the time of that, and the last time from elsewhere.
    let (mut last, mut found) = (vec![(NONE, i64::MIN, i64::MIN); vertices], Vec::new());
    let last_but =
        |(origin, time, other): (u32, i64, i64), but| if origin == but { other } else { time };
    for (at, event) in events.iter().enumerate() {
        found.extend(
            (last_but(last[event.from as usize], event.to) > event.departure).then_some(at),
        );
        let own = &mut last[event.to as usize];
        *own = (event.from, event.arrival, last_but(*own, event.from));
    }
    found
}
