//! The search within a radius that bounds a [resource](StrictlyMonotone::resource), and not the cost.
//!
//! A better path to a vertex may then have used more of the resource, and no longer lead where the
//! path that it replaces did. So values get worse as well as better. A row is not improved arc by arc,
//! but found anew from all the arcs into it.
//!
//! A lane that gets worse is first withdrawn, with all that rests on it. Otherwise the rows of a cycle
//! would keep each other alive, which routers know as counting to infinity.

use std::hint::select_unpredictable;

use super::arcs::Arcs;
use super::relaxation::{best_of, better};
use super::search::Closure;
use crate::lanes::execution::Execution;
use crate::lanes::rows::{Aligned, GROUP, groups_for};
use crate::semiring::{PathValue, StrictlyMonotone};
use crate::{Csr, Result};

/// How much of its resource a path may use, and what a search needs to keep to that.
#[derive(Debug, Clone, Copy)]
pub struct Budget<'a, T> {
    /// The most.
    pub radius: f64,
    /// The arcs into each vertex: the transpose of those that are searched.
    pub incoming: &'a Csr<()>,
    /// By arc of that.
    pub values: &'a [T],
}

impl<T: PathValue> Closure<T> {
    /// Searches from at most 64 distinct `sources`, within a `budget`.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_within<S: StrictlyMonotone<T>>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        budget: Budget<'_, T>,
        sources: &[u32],
    ) -> Result<()> {
        match groups_for(sources.len()) {
            1 => self.run_within_in::<S, 16>(execution, arcs, budget, sources),
            2 => self.run_within_in::<S, 32>(execution, arcs, budget, sources),
            _ => self.run_within_in::<S, 64>(execution, arcs, budget, sources),
        }
    }

    fn run_within_in<S: StrictlyMonotone<T>, const N: usize>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        budget: Budget<'_, T>,
        sources: &[u32],
    ) -> Result<()> {
        self.start::<S, N>(arcs, sources, false);
        for row in 0..sources.len() {
            self.wake_heads::<S, N>(arcs, row, arcs.algebra.empty_path(), None)?;
        }
        execution.vectorize(
            #[inline(always)]
            || self.settle::<S, N>(arcs, budget, sources.len()),
        )?;
        self.values.reshape(self.vertices.len(), N / GROUP, arcs.unreached);
        Ok(())
    }

    /// Finds the rows that wait anew, until none changes.
    #[inline(always)]
    fn settle<S: StrictlyMonotone<T>, const N: usize>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        budget: Budget<'_, T>,
        sources: usize,
    ) -> Result<()> {
        let (algebra, zero) = (arcs.algebra, arcs.unreached);
        // The heads of rows that had a lane withdrawn. They come first, and may only lose lanes.
        let mut doubted: Vec<u32> = Vec::new();
        while let Some(stage) = self.schedule.next_stage() {
            loop {
                let doubt = doubted.pop().map(|vertex| self.rows[vertex as usize] as usize);
                let Some(row) = doubt.or_else(|| self.schedule.next_row()) else { break };
                let mut offered = Aligned([zero; N]);
                if row < sources {
                    offered.0[row] = algebra.empty_path();
                }
                self.gather(algebra, budget, self.vertices[row], &mut offered.0);
                let (offered, own) = (&offered.0, &mut self.values.lanes_mut::<N>()[row]);
                let (mut differs, mut is_worse) = (false, false);
                for lane in 0..N {
                    differs |= offered[lane] != own[lane];
                    is_worse |= better(algebra, own[lane], offered[lane]) != offered[lane];
                }
                if is_worse {
                    let again = withdraw(algebra, own, offered);
                    if again != zero {
                        self.wake(arcs, row, again, Some(stage));
                    }
                    let heads = self.take::<S, N>(arcs, row)?;
                    doubted.extend(&arcs.heads[heads]);
                } else if differs && doubt.is_none() {
                    let changed = replace(algebra, own, offered);
                    self.wake_heads::<S, N>(arcs, row, changed, Some(stage))?;
                }
            }
        }
        Ok(())
    }

    /// Adds what the arcs into a vertex offer within the budget.
    #[inline(always)]
    fn gather<const N: usize>(
        &self,
        algebra: &impl StrictlyMonotone<T>,
        Budget { radius, incoming, values }: Budget<'_, T>,
        vertex: u32,
        best: &mut [T; N],
    ) {
        let range = incoming.row_range(vertex as usize);
        for (&tail, value) in incoming.indices()[range.clone()].iter().zip(&values[range]) {
            let Some(tail) = self.row::<N>(tail) else { continue };
            for lane in 0..N {
                let path = algebra.mul(&tail[lane], value);
                let is_within = algebra.resource(&path).is_some_and(|used| used <= radius);
                let least = better(algebra, best[lane], path);
                best[lane] = select_unpredictable(is_within, least, best[lane]);
            }
        }
    }

    /// Lets the heads of a row wait, after the best of its lanes that `changed`.
    #[inline(always)]
    fn wake_heads<S: StrictlyMonotone<T>, const N: usize>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        row: usize,
        changed: T,
        stage: Option<usize>,
    ) -> Result<()> {
        for arc in self.take::<S, N>(arcs, row)? {
            let head = self.with_room::<N>(1, arcs.unreached).row_of(arcs.heads[arc]);
            self.wake(arcs, head, arcs.algebra.mul(&changed, &arcs.values[arc]), stage);
        }
        Ok(())
    }

    /// Lets a row wait for a path of about this `value`, once the search is in some `stage`.
    #[inline(always)]
    fn wake<S: StrictlyMonotone<T>>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        row: usize,
        value: T,
        stage: Option<usize>,
    ) {
        match arcs.stage(self.vertices[row]) {
            own if Some(own) > stage => self.schedule.defer(row, own),
            _ => self.schedule.enqueue(row, arcs.bucket(value)),
        }
    }
}

/// Takes all that is `offered`, and gives the best of the lanes that changed.
#[inline(always)]
fn replace<T: PathValue, const N: usize>(
    algebra: &impl StrictlyMonotone<T>,
    own: &mut [T; N],
    offered: &[T; N],
) -> T {
    let mut changed = [algebra.zero(); N];
    for lane in 0..N {
        let differs = offered[lane] != own[lane];
        changed[lane] = select_unpredictable(differs, offered[lane], changed[lane]);
        own[lane] = offered[lane];
    }
    best_of(algebra, &changed)
}

/// Empties the lanes that are better than what is `offered`. Gives the best offer that is not taken.
#[inline(always)]
fn withdraw<T: PathValue, const N: usize>(
    algebra: &impl StrictlyMonotone<T>,
    own: &mut [T; N],
    offered: &[T; N],
) -> T {
    let (zero, mut left) = (algebra.zero(), [algebra.zero(); N]);
    for lane in 0..N {
        let is_worse = better(algebra, own[lane], offered[lane]) != offered[lane];
        own[lane] = select_unpredictable(is_worse, zero, own[lane]);
        left[lane] = select_unpredictable(own[lane] != offered[lane], offered[lane], zero);
    }
    best_of(algebra, &left)
}
