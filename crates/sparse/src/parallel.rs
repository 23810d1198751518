//! Cutting work into jobs of equal cost. No result depends on the cuts.

use std::ops::Range;

/// Less work than this, in entries or flops, is done sooner than another thread wakes.
pub(crate) const GRAIN: usize = 1 << 15;

/// What visiting a row costs even if it is empty.
const ITEM_COST: usize = 4;

/// Jobs for each thread, so that one slow job does not leave the others idle.
const JOBS_PER_THREAD: usize = 24;

/// Into how many jobs to cut `work`.
pub(crate) fn job_count(work: usize) -> usize {
    if work < 2 * GRAIN {
        return 1;
    }
    match rayon::current_num_threads() {
        1 => 1,
        threads => (work / GRAIN).min(threads * JOBS_PER_THREAD),
    }
}

/// The step of a sample of `len` rows that tells their cost well enough. Where rows are many and
/// short, weighing all of them on one thread would take as long as the work. It is odd, because
/// generated graphs have their hubs at powers of two.
pub(crate) fn sample_step(len: usize) -> usize {
    (len / 4096).min(62) | 1
}

/// Cuts `0..len` into at least one range, all of about equal cost.
pub(crate) fn split(len: usize, cost: &dyn Fn(usize) -> usize) -> Vec<Range<usize>> {
    // One pass finds cuts a grain apart, and the total then says which of them to keep.
    let (mut cuts, mut total, mut next) = (Vec::new(), 0usize, GRAIN);
    let step = sample_step(len);
    for item in (0..len).step_by(step) {
        total = total.saturating_add(cost(item).saturating_add(ITEM_COST).saturating_mul(step));
        if total >= next {
            cuts.push((item + step, total));
            next = total.saturating_add(GRAIN);
        }
    }
    let share = total / job_count(total);
    let (mut ranges, mut start, mut done) = (Vec::new(), 0, 0);
    for (end, reached) in cuts {
        if reached - done >= share && end < len {
            ranges.push(start..end);
            (start, done) = (end, reached);
        }
    }
    ranges.push(start..len);
    ranges
}

/// Takes the first `len` items off `rest`, to hand them to a job.
pub(crate) fn carve<'a, T>(rest: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    rest.split_off_mut(..len).expect("the jobs partition the slice")
}
