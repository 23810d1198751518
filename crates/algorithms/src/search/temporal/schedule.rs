//! The events as a list of steps, each of which reads one row and changes another.
//!
//! A vertex has one row, which describes the best paths that have arrived there so far. An event is a step
//! at the time of its arrival. But it must not carry on what reached its start after it left. Where
//! anything did, an earlier step *boards* it: that copies the row of its start to a spare one.

use semigraph_sparse::internal::sort;

use crate::graph::{Event, NONE};
use crate::{Direction, TemporalGraph};

/// Which paths to a vertex compete.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrival {
    Any,
    /// Those that arrive first.
    First,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) tail: u32,
    pub(super) head: u32,
    /// Whether the head becomes a copy of the tail.
    pub(super) boards: bool,
    /// Whether all paths that compete have now arrived at the head, in the lanes that reach it.
    pub(super) settles: bool,
}

impl Step {
    /// It tells steps apart, since only those that board lead to a spare row.
    pub(super) fn word(self) -> u64 {
        (u64::from(self.tail) << 32 | u64::from(self.head)) ^ u64::from(self.settles) << 63
    }
}

pub(super) struct Schedule {
    pub(super) steps: Vec<Step>,
    /// The vertices, and then the spare rows.
    pub(super) rows: usize,
    /// By vertex: the first step that leaves it, or `NONE`.
    pub(super) first_steps: Vec<u32>,
}

impl Schedule {
    pub(super) fn new(graph: &TemporalGraph, arrival: Arrival) -> Self {
        let (n, events) = (graph.vertex_count(), directed_events(graph));
        let mut boarding = overtaken(n, &events);
        sort::by_key(&mut boarding, |&at| events[at].departure.abs_diff(i64::MIN));
        let mut boarding = boarding.into_iter().peekable();

        let (mut steps, mut rows, mut spare) = (Vec::new(), n, Vec::new());
        let mut tails = Vec::from_iter(events.iter().map(|event| event.from));
        // By vertex: the time and the step of the last arrival.
        let mut last: Vec<Option<(i64, usize)>> = vec![None; n];
        for (at, event) in events.iter().enumerate() {
            while let Some(early) = boarding.next_if(|&it| events[it].departure < event.arrival) {
                let head = spare.pop().unwrap_or(rows as u32);
                rows = rows.max(head as usize + 1);
                let tail = std::mem::replace(&mut tails[early], head);
                steps.push(Step { tail, head, boards: true, settles: false });
            }
            if let Some((time, step)) =
                last[event.to as usize].replace((event.arrival, steps.len()))
            {
                steps[step].settles = arrival == Arrival::First && time < event.arrival;
            }
            steps.push(Step { tail: tails[at], head: event.to, boards: false, settles: true });
            spare.extend((tails[at] != event.from).then_some(tails[at]));
        }
        let mut first_steps = vec![NONE; rows];
        for (at, step) in steps.iter().enumerate().rev() {
            first_steps[step.tail as usize] = at as u32;
        }
        Self { steps, rows, first_steps }
    }
}

/// In order of arrival. A loop lies on no best path.
fn directed_events(graph: &TemporalGraph) -> Vec<Event> {
    let mut events = Vec::new();
    for &event in graph.events.iter().filter(|event| event.from != event.to) {
        let back = Event { from: event.to, to: event.from, ..event };
        events.push(event);
        events.extend((graph.direction() == Direction::Undirected).then_some(back));
    }
    events
}

/// The events that need boarding, since an earlier one in the list arrives at their start after they leave.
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
