//! The search itself.

use std::array::from_fn;
use std::hint::black_box;
use std::ops::Range;

use super::arcs::Arcs;
use super::relaxation::{any_improves, extend, improve, improves};
use super::schedule::Schedule;
use crate::lanes::LANES;
use crate::lanes::execution::Execution;
use crate::lanes::rows::{Aligned, GROUP, LaneRows, groups_for, prefetch};
use crate::semiring::{PathAlgebra, PathValue};
use crate::{Error, Result};

const NO_ROW: u32 = u32::MAX;

/// The workspace of the search, and its result. Rows go only to the vertices that it meets, so time
/// and memory follow the reach of a batch.
#[derive(Debug)]
pub struct Closure<T> {
    /// By vertex: its row, or `u32::MAX`.
    pub rows: Vec<u32>,
    /// By row: its vertex. Distinct sources come first, in order.
    pub vertices: Vec<u32>,
    /// By row. A lane that is not reached holds zero.
    pub values: LaneRows<T>,
    /// How many arcs were relaxed.
    pub relaxed: usize,
    /// How often a row was taken from the queue.
    pub removals: usize,
    pub(super) schedule: Schedule,
}

impl<T> Default for Closure<T> {
    fn default() -> Self {
        let (values, schedule) = (LaneRows::default(), Schedule::default());
        Self { rows: Vec::new(), vertices: Vec::new(), values, relaxed: 0, removals: 0, schedule }
    }
}

impl<T: PathValue> Closure<T> {
    /// Searches from at most 64 `sources`. One with a cost among the `delays` sets out so much later,
    /// which changes only the order of the work.
    ///
    /// # Errors
    /// If the algebra breaks its laws so that the search would not end.
    pub fn run<S: PathAlgebra<T>>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        sources: &[u32],
        delays: &[f32],
    ) -> Result<()> {
        match groups_for(sources.len()) {
            1 => self.run_in::<S, 16>(execution, arcs, sources, delays),
            2 => self.run_in::<S, 32>(execution, arcs, sources, delays),
            _ => self.run_in::<S, 64>(execution, arcs, sources, delays),
        }
    }

    /// [`run`](Self::run) for at most `N` sources.
    ///
    /// # Errors
    /// The same.
    pub fn run_in<S: PathAlgebra<T>, const N: usize>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        sources: &[u32],
        delays: &[f32],
    ) -> Result<()> {
        self.start::<S, N>(arcs, sources, !delays.is_empty());
        let delays = from_fn(|lane| arcs.path_of(delays.get(lane).copied().unwrap_or(0.0)));
        execution.vectorize(
            #[inline(always)]
            || self.relax::<S, N>(arcs, &delays),
        )?;
        self.values.reshape(self.vertices.len(), N / GROUP, arcs.unreached);
        Ok(())
    }

    /// Forgets the last search, and lets each source wait with the empty path in its lane.
    pub(super) fn start<S: PathAlgebra<T>, const N: usize>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        sources: &[u32],
        has_delays: bool,
    ) {
        self.vertices.drain(..).for_each(|vertex| self.rows[vertex as usize] = NO_ROW);
        self.rows.resize(arcs.offsets.len() - 1, NO_ROW);
        self.schedule.start(has_delays);
        (self.relaxed, self.removals) = (0, 0);
        for (lane, &source) in sources.iter().enumerate() {
            let mut rows = self.with_room::<N>(1, arcs.unreached);
            let row = rows.row_of(source);
            rows.values[row][lane] = arcs.algebra.empty_path();
            self.schedule.defer(row, arcs.stage(source));
        }
    }

    /// The rows that some lane reaches, in the order in which they were first relaxed.
    pub fn order(&self) -> &[u32] {
        &self.schedule.order
    }

    /// The values of a vertex after a search in `N` lanes, if it has a row.
    #[inline(always)]
    pub fn row<const N: usize>(&self, vertex: u32) -> Option<&[T; N]> {
        self.values.lanes().get(self.rows[vertex as usize] as usize)
    }

    /// Each vertex that has a row, with the values of that row.
    pub fn reached(&self) -> impl Iterator<Item = (u32, &[T])> {
        let groups = self.values.flat().len() / self.vertices.len().max(1);
        self.vertices
            .iter()
            .copied()
            .zip(self.values.flat().as_flattened().chunks(GROUP * groups.max(1)))
    }

    /// Each lane is queued as if its paths began with its one of the `delays`.
    #[inline(always)]
    fn relax<S: PathAlgebra<T>, const N: usize>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        delays: &[T; N],
    ) -> Result<()> {
        let (algebra, zero) = (arcs.algebra, arcs.unreached);
        while let Some(stage) = self.schedule.next_stage() {
            while let Some(row) = self.schedule.next_row() {
                let range = self.take::<S, N>(arcs, row)?;
                self.prefetch_upcoming::<S, N>(arcs);
                // The compiler would take a short row apart into scalars.
                let copy = Aligned(self.values.lanes::<N>()[row]);
                let tail = &black_box(&copy).0;
                let mut rows = self.with_room::<N>(range.len(), zero);
                for (&vertex, &value) in arcs.heads[range.clone()].iter().zip(&arcs.values[range]) {
                    let row = rows.row_of(vertex);
                    let head = &mut rows.values[row];
                    if !any_improves(algebra, tail, value, head) {
                        continue;
                    }
                    if arcs.stage(vertex) > stage {
                        extend(algebra, tail, value, head);
                        rows.schedule.defer(row, arcs.stage(vertex));
                    } else {
                        let changed = improve(algebra, tail, value, head, delays);
                        rows.schedule.enqueue(row, arcs.bucket(changed));
                    }
                }
            }
        }
        Ok(())
    }

    /// Counts a row as relaxed, and gives the positions of its arcs.
    #[inline(always)]
    pub(super) fn take<S: PathAlgebra<T>, const N: usize>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        row: usize,
    ) -> Result<Range<usize>> {
        let vertex = self.vertices[row] as usize;
        let range = arcs.offsets[vertex]..arcs.offsets[vertex + 1];
        self.schedule.list(row);
        (self.removals, self.relaxed) = (self.removals + 1, self.relaxed + range.len());
        if self.removals > 4 * LANES * self.vertices.len() {
            self.refuse_improvements(arcs, row, N / GROUP)?;
        }
        Ok(range)
    }

    #[inline(always)]
    pub(super) fn prefetch_upcoming<S, const N: usize>(&self, arcs: &Arcs<'_, T, S>) {
        let row = self.schedule.upcoming();
        let first_arc = row.map(|row| arcs.offsets[self.vertices[row] as usize]);
        prefetch(self.values.lanes::<N>(), row);
        prefetch(arcs.heads, first_arc);
        prefetch(arcs.values, first_arc);
    }

    /// Fails if an arc out of a row makes a path better, since only then can a search go on for ever.
    /// A search asks once it has taken the average row four times for each lane.
    #[cold]
    fn refuse_improvements<S: PathAlgebra<T>>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        row: usize,
        groups: usize,
    ) -> Result<()> {
        let (algebra, vertex) = (arcs.algebra, self.vertices[row] as usize);
        let paths = self.values.flat()[row * groups..][..groups].as_flattened().iter().copied();
        let is_faulty = |&at: &usize| {
            let mut reached = paths.clone().filter(|path| *path != algebra.zero());
            reached.any(|path| improves(algebra, path, algebra.mul(&path, &arcs.values[at])))
        };
        let Some(at) = (arcs.offsets[vertex]..arcs.offsets[vertex + 1]).find(is_faulty) else {
            return Ok(());
        };
        self.schedule = Schedule::default();
        Err(Error::ImprovingEdge { row: vertex, column: arcs.heads[at] as usize })
    }

    #[inline(always)]
    pub(super) fn with_room<const N: usize>(&mut self, more: usize, zero: T) -> Rows<'_, T, N> {
        let Self { rows, vertices, values, schedule, .. } = self;
        values.reshape(vertices.len() + more, N / GROUP, zero);
        Rows { of_vertex: rows, vertices, values: values.lanes_mut(), schedule, zero }
    }
}

/// The rows of a search with room for some more, so that none moves while arcs are relaxed.
pub(super) struct Rows<'a, T, const N: usize> {
    of_vertex: &'a mut [u32],
    vertices: &'a mut Vec<u32>,
    values: &'a mut [[T; N]],
    pub(super) schedule: &'a mut Schedule,
    zero: T,
}

impl<T: Copy, const N: usize> Rows<'_, T, N> {
    /// The row of a vertex, which gets one if it has none.
    #[inline(always)]
    pub(super) fn row_of(&mut self, vertex: u32) -> usize {
        let row = &mut self.of_vertex[vertex as usize];
        if *row == NO_ROW {
            *row = self.vertices.len() as u32;
            self.values[self.vertices.len()] = [self.zero; N];
            self.vertices.push(vertex);
            self.schedule.add_row();
        }
        *row as usize
    }
}
