//! Which row is relaxed next: stage by stage, and in each by the keys of the rows.

use std::mem::replace;
use std::ops::Range;

use super::queue::Queue;

const NOT_QUEUED: u64 = u64::MAX;
/// Without delays a row is queued by its best lane, but at most this many buckets before the lane that
/// has just changed. Otherwise the far lanes of scattered sources would be corrected over and over, as
/// in Bellman and Ford's algorithm.
const MOST_LEAD: f64 = 128.0;
/// With delays it is queued by the lane that has changed, in buckets that are so many times finer.
const FINER: f64 = 4.0;

#[derive(Debug, Default)]
pub(super) struct Schedule {
    /// The rows that have been relaxed, by the first time that they were.
    pub(super) order: Vec<u32>,
    /// By row.
    states: Vec<State>,
    /// The rows that wait in the stage at hand.
    queue: Queue,
    /// By stage: those that wait in one of the `later`.
    deferred: Vec<Vec<u32>>,
    later: Range<usize>,
    has_delays: bool,
}

#[derive(Debug)]
struct State {
    /// The row's priority in the queue, or `NOT_QUEUED`.
    key: u64,
    /// The bucket of its best lane.
    best: f32,
    /// Whether it is in `order`.
    is_listed: bool,
}

impl Schedule {
    /// Forgets the rows. None may be waiting.
    pub(super) fn start(&mut self, has_delays: bool) {
        self.order.clear();
        self.states.clear();
        (self.later.start, self.later.end, self.has_delays) = (usize::MAX, 0, has_delays);
    }

    #[inline(always)]
    pub(super) fn add_row(&mut self) {
        self.states.push(State { key: NOT_QUEUED, best: f32::INFINITY, is_listed: false });
    }

    /// Lets a row wait in the stage at hand. `changed` is the bucket of the best of its lanes that
    /// have just improved.
    #[inline(always)]
    pub(super) fn enqueue(&mut self, row: usize, changed: f64) {
        let State { key, best, .. } = &mut self.states[row];
        let bucket = if self.has_delays {
            changed * FINER
        } else {
            let least = if changed < f64::from(*best) { changed } else { f64::from(*best) };
            *best = least as f32;
            if least > changed - MOST_LEAD { least } else { changed - MOST_LEAD }
        };
        let new = (bucket as i64).max(0) as u64;
        if new < *key {
            *key = new;
            self.queue.push(new, row as u32);
        }
    }

    /// Lets a row wait for a later `stage`.
    #[inline(always)]
    pub(super) fn defer(&mut self, row: usize, stage: usize) {
        if replace(&mut self.states[row].key, 0) == NOT_QUEUED {
            if self.deferred.len() <= stage {
                self.deferred.resize(stage + 1, Vec::new());
            }
            self.deferred[stage].push(row as u32);
            self.later = self.later.start.min(stage)..self.later.end.max(stage + 1);
        }
    }

    /// Begins the next stage, if there is one.
    #[inline(always)]
    pub(super) fn next_stage(&mut self) -> Option<usize> {
        let stage = self.later.next()?;
        self.deferred[stage].drain(..).for_each(|row| self.queue.push(0, row));
        Some(stage)
    }

    /// The next row of the stage at hand.
    #[inline(always)]
    pub(super) fn next_row(&mut self) -> Option<usize> {
        loop {
            let row = self.queue.pop()? as usize;
            if replace(&mut self.states[row].key, NOT_QUEUED) != NOT_QUEUED {
                return Some(row);
            }
        }
    }

    /// Puts a row in [`order`](Self::order), unless it is there.
    #[inline(always)]
    pub(super) fn list(&mut self, row: usize) {
        if !replace(&mut self.states[row].is_listed, true) {
            self.order.push(row as u32);
        }
    }

    /// A row that will be handed out soon.
    #[inline(always)]
    pub(super) fn upcoming(&self) -> Option<usize> {
        self.queue.upcoming().map(|row| row as usize)
    }
}
