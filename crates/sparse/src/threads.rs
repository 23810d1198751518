//! Running jobs on rayon's threads. No result depends on which thread takes which.
//!
//! Rayon's iterators compile its whole scheduler again for every closure, which made them a fifth of
//! the build. Here it is compiled once, behind a dynamic call for each job.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// The jobs that no thread has taken yet, in order.
pub(crate) struct Queue<'a, J>(&'a (dyn Fn() -> Option<J> + Sync));

impl<J> Iterator for Queue<'_, J> {
    type Item = J;

    #[inline]
    fn next(&mut self) -> Option<J> {
        (self.0)()
    }
}

/// Runs `worker` once on each thread that there is a job for. Workers draw from one queue, so each
/// sets up its scratch space once. A single job runs on the calling thread.
pub(crate) fn share<J>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    worker: &(dyn Fn(Queue<'_, J>) + Sync),
) {
    let mut jobs = jobs.into_iter();
    let count = jobs.len();
    share_dyn(count, &mut || jobs.next(), worker);
}

fn share_dyn<J>(
    count: usize,
    next: &mut (dyn FnMut() -> Option<J> + Send),
    worker: &(dyn Fn(Queue<'_, J>) + Sync),
) {
    let next = Mutex::new(next);
    on_threads(count, &|| worker(Queue(&|| next.lock().ok()?())));
}

fn on_threads(most: usize, work: &(dyn Fn() + Sync)) {
    if most <= 1 {
        return work();
    }
    rayon::in_place_scope(|scope| {
        (1..most.min(rayon::current_num_threads())).for_each(|_| scope.spawn(|_| work()));
        work();
    });
}

/// Each job should take some microseconds.
pub fn for_each<J>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    work: impl Fn(J) + Sync,
) {
    share(jobs, &|jobs| {
        for job in jobs {
            work(job);
        }
    });
}

/// The results, in the order of the jobs.
pub fn map<J, R: Send>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    map_with(jobs, || (), |(), job| work(job))
}

/// The same with a workspace, which each thread makes for its first job.
pub fn map_with<J, W, R: Send>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    workspace: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, J) -> R + Sync,
) -> Vec<R> {
    let mut jobs = jobs.into_iter();
    gather(jobs.len(), &mut || jobs.next(), &|jobs| {
        let mut own = None;
        for (job, result) in jobs {
            *result = Some(work(own.get_or_insert_with(&workspace), job));
        }
    })
}

/// As [`map`], but no job starts after one has failed.
pub fn try_map<J, R: Send, E: Send>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    work: impl Fn(J) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    try_map_with(jobs, || (), |(), job| work(job))
}

/// Whether every job passes. None starts after one has failed.
pub fn all<J>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    passes: impl Fn(J) -> bool + Sync,
) -> bool {
    try_map(jobs, |job| passes(job).then_some(()).ok_or(())).is_ok()
}

/// As [`map_with`], but no job starts after one has failed.
pub fn try_map_with<J, W, R: Send, E: Send>(
    jobs: impl IntoIterator<Item = J, IntoIter: ExactSizeIterator + Send>,
    workspace: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, J) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let (mut jobs, has_failed) = (jobs.into_iter(), AtomicBool::new(false));
    let count = jobs.len();
    let mut next = || if has_failed.load(Relaxed) { None } else { jobs.next() };
    unless_failed(gather(count, &mut next, &|jobs| {
        let mut own = None;
        for (job, result) in jobs {
            if result.insert(work(own.get_or_insert_with(&workspace), job)).is_err() {
                has_failed.store(true, Relaxed);
            }
        }
    }))
}

type Filler<'a, J, R> = dyn Fn(Queue<'_, (J, &mut Option<R>)>) + Sync + 'a;

fn gather<J, R: Send>(
    count: usize,
    next: &mut (dyn FnMut() -> Option<J> + Send),
    worker: &Filler<'_, J, R>,
) -> Vec<R> {
    let (mut slots, mut results) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for _ in 0..count {
        slots.push(None);
    }
    let mut empty = slots.iter_mut();
    share_dyn(count, &mut || Some((next()?, empty.next()?)), worker);
    for slot in &mut slots {
        if let Some(result) = slot.take() {
            results.push(result);
        }
    }
    results
}

fn unless_failed<R, E>(outcomes: Vec<Result<R, E>>) -> Result<Vec<R>, E> {
    let mut results = Vec::with_capacity(outcomes.len());
    for outcome in outcomes {
        results.push(outcome?);
    }
    Ok(results)
}

/// Cuts `0..len` into jobs of `grain` numbers.
pub fn ranges(len: usize, grain: usize) -> impl ExactSizeIterator<Item = Range<usize>> + Send {
    (0..len.div_ceil(grain)).map(move |job| job * grain..len.min((job + 1) * grain))
}

/// Visits each item with its place, in jobs of `grain` items.
pub fn update<T: Send>(items: &mut [T], grain: usize, visit: impl Fn(usize, &mut T) + Sync) {
    update_chunks(items, grain, &|first, items| {
        for (at, item) in items.iter_mut().enumerate() {
            visit(first + at, item);
        }
    });
}

/// Visits chunks of `grain` items, each with the place of its first.
pub fn update_chunks<T: Send>(
    items: &mut [T],
    grain: usize,
    visit: &(dyn Fn(usize, &mut [T]) + Sync),
) {
    for_each(items.chunks_mut(grain).enumerate(), |(job, items)| visit(job * grain, items));
}

/// An entry for each number below `len`, in jobs of `grain` numbers.
pub fn tabulate<T: Clone + Default + Send>(
    len: usize,
    grain: usize,
    entry: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut entries = vec![T::default(); len];
    update(&mut entries, grain, |place, slot| *slot = entry(place));
    entries
}

/// As `rayon::join`.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
    join_dyn(&mut || first = a.take().map(|a| a()), &mut || second = b.take().map(|b| b()));
    first.zip(second).expect("both have run")
}

fn join_dyn(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    rayon::join(a, b);
}

/// Runs `work` on a thread of the pool, from where its many small parallel steps need wake none.
pub fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let (mut work, mut result) = (Some(work), None);
    in_pool_dyn(&mut || result = work.take().map(|work| work()));
    result.expect("it has run")
}

fn in_pool_dyn(work: &mut (dyn FnMut() + Send)) {
    rayon::scope(|_| work());
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    #[test]
    fn results_keep_the_order_of_the_jobs_on_any_number_of_threads() {
        for threads in [1, 2, 7] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                for len in [0, 1, 2, 1000] {
                    let squares: Vec<usize> = (0..len).map(|at| at * at).collect();
                    assert_eq!(map(0..len, |at| at * at), squares);
                    assert_eq!(tabulate(len, 7, |at| at * at), squares);
                    assert!(ranges(len, 7).flatten().eq(0..len));
                    assert_eq!(all(0..len, |at| at != 1), len < 2);
                    let made = AtomicUsize::new(0);
                    map_with(0..len, || made.fetch_add(1, Relaxed), |_, _| ());
                    assert!(made.into_inner() <= threads.min(len));
                }
            });
        }
    }

    #[test]
    fn the_first_failure_is_told_and_ends_the_work() {
        let started = AtomicUsize::new(0);
        let outcome = try_map(0..100_000, |job| {
            started.fetch_add(1, Relaxed);
            if job < 5 { Ok(()) } else { Err(job) }
        });
        assert_eq!(outcome, Err(5));
        assert!(started.into_inner() <= 5 + rayon::current_num_threads());
    }
}
