//! Cutting a sweep into windows of steps, and the rows that are in use during each.
//!
//! In a long graph the steps move outward as a front. If each row is set up just before the front
//! reaches it and checked just after, it passes through the cache once instead of three times. The
//! coefficients, which nothing reads behind the front, then fit a small ring.

use std::ops::Range;

use super::Paths;
use crate::search::dag::Span;
use crate::search::tuning::Technique;

/// The most steps that threads share at once. Their rows take 1 or 2 MB, a second-level cache.
const SHARED_STEPS: usize = 4096;
/// A window with fewer links takes about as long as waking another thread.
const LEAST_SHARED_LINKS: usize = 2048;
/// The steps between moves of the front.
const FRONT_STEPS: usize = 128;
/// So many rows stay in a second-level cache, with no need to follow a front or to prefetch.
const CACHED_ROWS: usize = 1024;

pub(super) struct Window<'a> {
    pub(super) span: Span<'a>,
    /// No step from here on uses an earlier row, and none up to here a later one.
    pub(super) rows: Range<usize>,
    /// Whether its steps are independent, and worth sharing among threads.
    pub(super) is_shared: bool,
}

impl Window<'_> {
    pub(super) fn is_cached(&self) -> bool {
        self.rows.len() <= CACHED_ROWS
    }
}

pub(super) fn windows(paths @ Paths { dag, tuning, .. }: Paths<'_>) -> Vec<Window<'_>> {
    if dag.level_ends.is_empty()
        && !dag.has_sinks()
        && tuning.takes(Technique::Fronts, dag.vertices.len() > CACHED_ROWS)
    {
        return along_the_front(paths);
    }
    let (mut rest, mut windows) = (dag.whole(), Vec::new());
    let mut add =
        |span, is_shared| windows.push(Window { span, rows: 0..dag.vertices.len(), is_shared });
    for &end in dag.level_ends.iter().filter(|_| dag.splits_levels) {
        while rest.first < end {
            let span = rest.take(SHARED_STEPS.min(end - rest.first));
            let is_shared = span.links.len() >= LEAST_SHARED_LINKS;
            tuning.record(Technique::SplitLevels, is_shared.into());
            add(span, is_shared);
        }
    }
    add(rest, false);
    windows
}

fn along_the_front(Paths { dag, .. }: Paths<'_>) -> Vec<Window<'_>> {
    let (mut rest, mut windows, mut end) = (dag.whole(), Vec::new(), dag.lanes);
    while !rest.steps.is_empty() {
        let span = rest.take(FRONT_STEPS);
        let rows = span.steps.iter().map(|it| it.row).chain(span.links.iter().map(|it| it.row));
        let (low, high) =
            rows.fold((u32::MAX, 0), |(low, high), row| (low.min(row), high.max(row)));
        end = if rest.steps.is_empty() { dag.vertices.len() } else { end.max(high as usize + 1) };
        windows.push(Window { span, rows: low as usize..end, is_shared: false });
    }
    windows.iter_mut().rev().fold(usize::MAX, |start, window| {
        window.rows.start = window.rows.start.min(start);
        window.rows.start
    });
    windows
}
