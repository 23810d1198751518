//! The one form in which every kernel hands over the distances of a batch.

use semigraph_sparse::internal::Aligned;
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathAlgebra, PathValue};

use crate::Result;
use crate::traversal::lanes::Frontier;

/// The words of lanes in a search by levels. With many sources, twice the usual cost little more.
pub(super) const WORDS: usize = 8;

/// Rows are handed over so many at a time. They take 4 KB, and so stay in the first-level cache.
const ROWS: usize = 8;

/// Some distances from the sources of a batch, a lane for each.
#[derive(Clone, Copy)]
pub(crate) enum Found<'a> {
    /// The vertices that lanes first reach by so many arcs.
    Level(u32, &'a Frontier<WORDS>),
    /// Some vertices, and the distance of each in each lane. It is 0 in those that do not reach it.
    Rows(&'a [u32], &'a [Aligned<f64, LANES>]),
}

pub(crate) type OnFound<'a> = &'a mut dyn FnMut(Found<'_>);

/// Searches from one batch of sources after another, given their delays. It owns its workspace.
pub(crate) type DistanceSearch<'a> = Box<dyn FnMut(&[u32], &[f32], OnFound<'_>) -> Result<()> + 'a>;

/// Turns rows of values under some algebra into [`Found::Rows`].
pub(super) struct RowBuffer<'a> {
    vertices: [u32; ROWS],
    rows: [Aligned<f64, LANES>; ROWS],
    len: usize,
    visit: OnFound<'a>,
}

impl<'a> RowBuffer<'a> {
    pub(super) fn new(visit: OnFound<'a>) -> Self {
        Self { vertices: [0; ROWS], rows: [Aligned([0.0; LANES]); ROWS], len: 0, visit }
    }

    #[inline(always)]
    pub(super) fn push<T: PathValue>(
        &mut self,
        algebra: &impl PathAlgebra<T>,
        vertex: u32,
        row: &[T],
    ) {
        let unreached = algebra.zero();
        for (cost, value) in self.rows[self.len].0.iter_mut().zip(row) {
            *cost = if *value == unreached { 0.0 } else { algebra.cost(value) };
        }
        (self.vertices[self.len], self.len) = (vertex, self.len + 1);
        if self.len == ROWS {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        let len = std::mem::take(&mut self.len);
        (self.visit)(Found::Rows(&self.vertices[..len], &self.rows[..len]));
    }
}
