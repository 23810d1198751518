//! A graph whose edges are events in time.

use super::{Direction, check_vertex, check_vertex_count};
use crate::Result;
use crate::error::require;

/// The order of the fields is that in which a scan meets the events.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Event {
    pub(crate) arrival: i64,
    pub(crate) departure: i64,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// Contacts, messages or the legs of a timetable. A path may take an event if it has arrived at its start
/// by its time.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TemporalGraph {
    vertices: usize,
    direction: Direction,
    /// Ascending and distinct. An undirected one has its lower end first.
    pub(crate) events: Vec<Event>,
}

impl TemporalGraph {
    /// Each event is its two ends, the time at which it leaves, and its duration, in any one unit. An
    /// undirected event leads both ways. Identical ones are one event.
    ///
    /// # Errors
    /// If an event names a vertex that is not below `vertices`, or does not arrive after it leaves.
    pub fn from_events(
        vertices: usize,
        direction: Direction,
        events: impl IntoIterator<Item = (u32, u32, i64, i64)>,
    ) -> Result<Self> {
        Self::new(vertices, direction, &mut events.into_iter())
    }

    fn new(
        vertices: usize,
        direction: Direction,
        listed: &mut dyn Iterator<Item = (u32, u32, i64, i64)>,
    ) -> Result<Self> {
        check_vertex_count(vertices)?;
        let mut events = Vec::new();
        for (from, to, departure, duration) in listed {
            check_vertex(from.max(to), vertices)?;
            let arrival = departure.checked_add(duration).unwrap_or(departure);
            require!(
                arrival > departure,
                "duration",
                "must be above 0 and end within 64 bits, not {duration} from {from} to {to} at {departure}"
            );
            let is_turned = direction == Direction::Undirected && from > to;
            let (from, to) = if is_turned { (to, from) } else { (from, to) };
            events.push(Event { arrival, departure, from, to });
        }
        events.sort_unstable();
        events.dedup();
        require!(events.len() < 1 << 28, "events", "a graph holds fewer than 2²⁸");
        Ok(Self { vertices, direction, events })
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// The number of distinct events. An undirected one counts once.
    pub fn event_count(&self) -> usize {
        self.events.len()
    }

    /// Whether an event leads one way or both.
    pub fn direction(&self) -> Direction {
        self.direction
    }
}
