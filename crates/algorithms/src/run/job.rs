//! A piece of work that is a sum over batches of sources, and where its threads add their results.

use std::cmp::Ordering;
use std::ops::Range;
use std::slice::Chunks;

use crate::Result;

/// Enough tasks to keep a cluster busy. More batches than this are grouped, to merge less often.
const ENOUGH_TASKS: usize = 1 << 14;

/// Sources in batches, which are all full but the last.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Batches {
    pub(crate) sources: Vec<u32>,
    pub(crate) lanes: usize,
}

impl Batches {
    pub(crate) fn empty(lanes: usize) -> Self {
        Self { sources: Vec::new(), lanes }
    }

    pub(crate) fn iter(&self) -> Chunks<'_, u32> {
        self.sources.chunks(self.lanes)
    }
}

/// What one thread runs batch after batch with. It owns its workspace.
pub(crate) type Worker<'a> = Box<dyn FnMut(&[u32], &mut Accumulator<'_>) -> Result<()> + 'a>;
type Cost<'a> = Box<dyn Fn(&[u32]) -> u64 + Sync + 'a>;

/// Work that is a sum over batches of sources. Each number in its result is a *cell*.
pub(crate) struct Job<'a> {
    /// Sources and cells belong to the numbers below this.
    pub(crate) vertices: usize,
    /// A checkpoint overrules these with its own.
    pub(crate) batches: Batches,
    /// The cells of a vertex. Those of consecutive vertices are adjacent.
    pub(crate) cells: Box<dyn Fn(u32) -> Range<usize> + Sync + 'a>,
    pub(crate) worker: Box<dyn Fn() -> Worker<'a> + Sync + 'a>,
    /// In proportion to the time of a batch.
    pub(crate) cost: Cost<'a>,
    /// About how much memory a worker takes.
    pub(crate) bytes: usize,
    /// How many batches a task should have, for merging its cells to be a small part of it.
    pub(crate) task_size: usize,
}

impl<'a> Job<'a> {
    /// A job whose sources cost the same, and whose cells are quick to merge.
    pub(crate) fn new(
        vertices: usize,
        batches: Batches,
        cells: impl Fn(u32) -> Range<usize> + Sync + 'a,
        worker: impl Fn() -> Worker<'a> + Sync + 'a,
    ) -> Self {
        let (cells, worker) = (Box::new(cells), Box::new(worker));
        let cost = Box::new(|batch: &[u32]| batch.len() as u64);
        Self { vertices, batches, cells, worker, cost, bytes: 0, task_size: 1 }
    }

    /// The [`cells`](Self::cells) of a job that has one for each vertex.
    pub(crate) fn own_cell(vertex: u32) -> Range<usize> {
        vertex as usize..vertex as usize + 1
    }

    pub(super) fn cell_count(&self) -> usize {
        self.vertices.checked_sub(1).map_or(0, |last| (self.cells)(last as u32).end)
    }

    /// `task_size`, as far as that leaves 16 tasks for the threads to share. It is up to 4 in any
    /// case, as far as that leaves 48.
    pub(super) fn batches_per_task(&self) -> usize {
        let count = self.batches.iter().len();
        let size = self.task_size.min(count / 16).max((count / 48).min(4));
        size.max(count.div_ceil(ENOUGH_TASKS)).max(1)
    }
}

/// Where the batches of one task add their results.
pub(crate) struct Accumulator<'a> {
    pub(crate) cells: Vec<f64>,
    /// Whether some threads of the pool have no worker, and could help with this batch.
    pub(crate) has_idle_threads: bool,
    pub(super) touched: Vec<u32>,
    pub(super) is_touched: Vec<bool>,
    /// By source: the number of its batch.
    pub(super) batch_of: &'a [u32],
    /// The number of the batch at hand.
    pub(super) batch: u32,
    pub(super) poll: &'a dyn Fn() -> Result<()>,
}

impl Accumulator<'_> {
    /// Announces vertices whose cells may change.
    #[inline(always)]
    pub(crate) fn touch(&mut self, vertices: impl IntoIterator<Item = u32>) {
        for vertex in vertices {
            if !std::mem::replace(&mut self.is_touched[vertex as usize], true) {
                self.touched.push(vertex);
            }
        }
    }

    /// Whether the batch of a source comes before the one at hand or after it, in the order of the
    /// job. That need not be the order in which they run.
    #[inline]
    pub(crate) fn order_of(&self, source: u32) -> Ordering {
        self.batch_of[source as usize].cmp(&self.batch)
    }

    /// Gives the monitor a chance to cancel.
    pub(crate) fn poll(&self) -> Result<()> {
        (self.poll)()
    }
}
