//! Shortest distances in 64 lanes: d ← d min.+ A, a row at a time.
//!
//! Rows are taken in order of their least lane, with all lanes relaxed at once. Where sources lie
//! close together, nearly all lanes of a row are final by then, and the rest are corrected at once,
//! before the error has spread.

use fearless_simd::prelude::*;

use super::dag::{Dag, Link};
use super::execution::{Execution, specialised};
use super::matrix::{GROUP, Group, LaneMatrix, groups_for};
use super::metric::{Distance, Kind, Lengths, Metric};
use super::queue::Queue;
use super::schedule::Schedule;
use super::{Found, MAX_LANES, check_batch};
use crate::{Csr, Error, Result};

const NO_ROW: u32 = u32::MAX;
const NOT_QUEUED: u64 = u64::MAX;
/// A correction to lanes that lag by more buckets than this waits for them to catch up. Otherwise
/// scattered sources would be corrected over and over, as in Bellman and Ford's algorithm.
const SLACK: f64 = 128.0;

/// Finds the shortest paths of a batch of sources when arcs have lengths.
///
/// With lengths of 1 it also suits long graphs, where it visits a vertex far less often than
/// a [`LevelSearch`](super::LevelSearch) does.
#[derive(Debug, Default)]
pub struct DistanceSearch {
    whole: LaneMatrix<u32>,
    real: LaneMatrix<f64>,
    state: State,
}

#[derive(Debug, Default)]
struct State {
    /// By vertex.
    rows: Vec<u32>,
    /// By row.
    vertices: Vec<u32>,
    /// By row: the key under which it waits in the queue.
    keys: Vec<u64>,
    queue: Queue,
    schedule: Schedule,
    relaxed: usize,
}

impl DistanceSearch {
    /// Records in `dag` the shortest paths from `sources`.
    ///
    /// # Errors
    /// If `arcs` is not square, `lengths` are not its own, or `sources` are not at most
    /// [`MAX_LANES`] distinct rows of it.
    pub fn run<'a>(
        &mut self,
        execution: Execution,
        arcs: &Csr<()>,
        lengths: &Lengths,
        sources: &[u32],
        dag: &'a mut Dag,
    ) -> Result<Found<'a>> {
        dag.start(arcs.nrows(), sources.len());
        match &lengths.0 {
            Kind::Whole(metric) => {
                self.state.paths(execution, (arcs, metric), sources, &mut self.whole, dag)
            }
            Kind::Real(metric) => {
                self.state.paths(execution, (arcs, metric), sources, &mut self.real, dag)
            }
        }?;
        Ok(Found(dag))
    }

    /// Calls `visit` with each vertex and its distance from each source, infinite if not reached.
    /// Vertices that no source reaches may be left out.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn distances(
        &mut self,
        execution: Execution,
        arcs: &Csr<()>,
        lengths: &Lengths,
        sources: &[u32],
        mut visit: impl FnMut(u32, &[f64]),
    ) -> Result<()> {
        self.report(execution, arcs, lengths, sources, &mut visit)
    }

    /// Not generic, so that the kernels are compiled once, in this crate.
    fn report(
        &mut self,
        execution: Execution,
        arcs: &Csr<()>,
        lengths: &Lengths,
        sources: &[u32],
        visit: &mut dyn FnMut(u32, &[f64]),
    ) -> Result<()> {
        match &lengths.0 {
            Kind::Whole(metric) => {
                self.state.report(execution, (arcs, metric), sources, &mut self.whole, visit)
            }
            Kind::Real(metric) => {
                self.state.report(execution, (arcs, metric), sources, &mut self.real, visit)
            }
        }
    }
}

type Weighted<'a, D> = (&'a Csr<()>, &'a Metric<D>);

impl State {
    fn search<D: Distance>(
        &mut self,
        execution: Execution,
        graph: Weighted<'_, D>,
        sources: &[u32],
        distances: &mut LaneMatrix<D>,
    ) -> Result<()> {
        check_batch(graph.0, sources, MAX_LANES)?;
        if graph.1.lengths.len() != graph.0.nnz() {
            return Err(Error::InvalidSearch("the lengths belong to another matrix".into()));
        }
        for vertex in self.vertices.drain(..) {
            self.rows[vertex as usize] = NO_ROW;
        }
        self.rows.resize(graph.0.nrows(), NO_ROW);
        self.keys.clear();
        self.relaxed = 0;
        self.schedule.clear();
        specialised!(
            execution,
            groups_for(sources.len()),
            relax::<D>(self, graph, sources, distances)
        );
        Ok(())
    }

    fn paths<D: Distance>(
        &mut self,
        execution: Execution,
        graph: Weighted<'_, D>,
        sources: &[u32],
        distances: &mut LaneMatrix<D>,
        dag: &mut Dag,
    ) -> Result<()> {
        self.search(execution, graph, sources, distances)?;
        dag.vertices.extend(&self.vertices);
        specialised!(
            execution,
            dag.groups(),
            mark_tight::<D>(self, graph, distances, &mut dag.reached)
        );
        self.schedule.write(dag);
        dag.relaxed = self.relaxed;
        Ok(())
    }

    fn report<D: Distance>(
        &mut self,
        execution: Execution,
        graph: Weighted<'_, D>,
        sources: &[u32],
        distances: &mut LaneMatrix<D>,
        visit: &mut dyn FnMut(u32, &[f64]),
    ) -> Result<()> {
        self.search(execution, graph, sources, distances)?;
        let real =
            |distance: D| if distance < graph.1.beyond { distance.into() } else { f64::INFINITY };
        let mut lanes = [[0.0; GROUP]; MAX_LANES / GROUP];
        for (&vertex, row) in
            self.vertices.iter().zip(distances.flat().chunks(groups_for(sources.len())))
        {
            for (lanes, group) in lanes.iter_mut().zip(row) {
                *lanes = group.0.map(real);
            }
            visit(vertex, &lanes.as_flattened()[..sources.len()]);
        }
        Ok(())
    }

    /// The row of a vertex, which gets one if it has none.
    #[inline(always)]
    fn row_of<D: Distance, const G: usize>(
        &mut self,
        vertex: u32,
        beyond: D,
        distances: &mut LaneMatrix<D>,
    ) -> usize {
        let row = &mut self.rows[vertex as usize];
        if *row == NO_ROW {
            *row = self.vertices.len() as u32;
            self.vertices.push(vertex);
            self.keys.push(NOT_QUEUED);
            distances.reshape(self.vertices.len(), G);
            distances.rows_mut()[*row as usize] = [Group([beyond; GROUP]); G];
        }
        *row as usize
    }

    #[inline(always)]
    fn enqueue(&mut self, row: usize, key: u64) {
        if key < self.keys[row] {
            self.keys[row] = key;
            self.queue.push(key, row as u32);
        }
    }
}

#[inline(always)]
fn load<S: Simd, D: Distance, const G: usize>(simd: S, row: &[Group<D>; G]) -> [D::Regs<S>; G] {
    let mut regs = [D::read(simd, &row[0]); G];
    for g in 1..G {
        regs[g] = D::read(simd, &row[g]);
    }
    regs
}

#[inline(always)]
fn relax<S: Simd, D: Distance, const G: usize>(
    simd: S,
    state: &mut State,
    (arcs, metric): Weighted<'_, D>,
    sources: &[u32],
    distances: &mut LaneMatrix<D>,
) {
    for (lane, &source) in sources.iter().enumerate() {
        let row = state.row_of::<D, G>(source, metric.beyond, distances);
        distances.rows_mut::<G>()[row][lane / GROUP].0[lane % GROUP] = D::default();
        state.enqueue(row, 0);
    }
    let (offsets, heads) = (arcs.offsets(), arcs.indices());
    let beyond = D::read(simd, &Group([metric.beyond; GROUP]));
    while let Some(row) = state.queue.pop() {
        let row = row as usize;
        if std::mem::replace(&mut state.keys[row], NOT_QUEUED) == NOT_QUEUED {
            continue;
        }
        state.schedule.note_removal(row);
        let here = load(simd, &distances.rows::<G>()[row]);
        let vertex = state.vertices[row] as usize;
        let range = offsets[vertex]..offsets[vertex + 1];
        state.relaxed += range.len();
        for (&head, &length) in heads[range.clone()].iter().zip(&metric.lengths[range]) {
            let next = state.row_of::<D, G>(head, metric.beyond, distances);
            let there = &mut distances.rows_mut::<G>()[next];
            let (mut least_changed, mut changed) = (beyond, 0);
            for g in 0..G {
                let (old, new) = (D::read(simd, &there[g]), D::extend(here[g], length));
                let shorter = D::less(new, old);
                least_changed = D::min_where(simd, shorter, least_changed, new);
                changed |= shorter;
            }
            if changed != 0 {
                let mut least = beyond;
                for g in 0..G {
                    let shortest = D::min_where(
                        simd,
                        !0,
                        D::read(simd, &there[g]),
                        D::extend(here[g], length),
                    );
                    D::write(shortest, &mut there[g]);
                    least = D::min_where(simd, !0, least, shortest);
                }
                let due = D::least(least).into() * metric.resolution;
                let changed_due = D::least(least_changed).into() * metric.resolution;
                state.enqueue(next, due.max(changed_due - SLACK) as i64 as u64);
            }
        }
    }
}

/// Finds the lanes that reach each row, and those in which each arc lies on a shortest path.
#[inline(always)]
fn mark_tight<S: Simd, D: Distance, const G: usize>(
    simd: S,
    state: &mut State,
    (arcs, metric): Weighted<'_, D>,
    distances: &LaneMatrix<D>,
    reached: &mut Vec<u64>,
) {
    let (offsets, heads, distances) = (arcs.offsets(), arcs.indices(), distances.rows::<G>());
    let beyond = D::read(simd, &Group([metric.beyond; GROUP]));
    for (row, &vertex) in distances.iter().zip(&state.vertices) {
        let here = load(simd, row);
        let mut present = 0;
        for (g, &regs) in here.iter().enumerate() {
            present |= D::less(regs, beyond) << (GROUP * g);
        }
        reached.push(present);
        // The heads of a row that nothing reached have no rows of their own.
        let range = offsets[vertex as usize]..offsets[vertex as usize + usize::from(present != 0)];
        let spare = state.schedule.spare(range.len());
        let mut kept = 0;
        for (rank, (&head, &length)) in
            (0..).zip(heads[range.clone()].iter().zip(&metric.lengths[range]))
        {
            let next = state.rows[head as usize];
            let there = load(simd, &distances[next as usize]);
            let mut lanes = 0;
            for g in 0..G {
                lanes |= D::tight(here[g], length, there[g], beyond, metric.stretch) << (GROUP * g);
            }
            spare[kept] = Link { lanes, row: next, rank };
            kept += usize::from(lanes != 0);
        }
        state.schedule.end_row(kept);
    }
}
