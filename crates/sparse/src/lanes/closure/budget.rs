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
use crate::lanes::rows::{Aligned, GROUP, groups_for, prefetch};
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
                self.prefetch_upcoming::<S, N>(arcs);
                self.prefetch_incoming(budget);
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
                    match arcs.stage(self.vertices[row]) {
                        _ if again == zero => {}
                        own if own > stage => self.schedule.defer(row, own),
                        _ => self.schedule.enqueue(row, arcs.bucket(again)),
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

    #[inline(always)]
    fn prefetch_incoming(&self, Budget { incoming, values, .. }: Budget<'_, T>) {
        let row = self.schedule.upcoming();
        let first_arc = row.map(|row| incoming.offsets()[self.vertices[row] as usize]);
        prefetch(incoming.indices(), first_arc);
        prefetch(values, first_arc);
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
        let (range, rows) = (incoming.row_range(vertex as usize), self.values.lanes::<N>());
        let arcs = incoming.indices()[range.clone()].iter().zip(&values[range]);
        // A loop may have the value of the empty path, and would then keep its row alive.
        let arcs = arcs.filter(|&(&tail, _)| tail != vertex);
        let mut offers = arcs.filter_map(|(&tail, &value)| {
            Some((rows.get(self.rows[tail as usize] as usize)?, value))
        });
        // For one arc at a time the compiler stores under a mask, which AMD's processors are slow at.
        while let Some(first) = offers.next() {
            let second = offers.next().unwrap_or(first);
            for (lane, best) in best.iter_mut().enumerate() {
                let within = |(tail, value): (&[T; N], T)| {
                    let path = algebra.mul(&tail[lane], &value);
                    let is_within = algebra.resource(&path).is_some_and(|used| used <= radius);
                    select_unpredictable(is_within, path, algebra.zero())
                };
                *best = better(algebra, better(algebra, *best, within(first)), within(second));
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
        let range = self.take::<S, N>(arcs, row)?;
        let mut rows = self.with_room::<N>(range.len(), arcs.unreached);
        for (&head, value) in arcs.heads[range.clone()].iter().zip(&arcs.values[range]) {
            let row = rows.row_of(head);
            match arcs.stage(head) {
                own if Some(own) > stage => rows.schedule.defer(row, own),
                _ => rows.schedule.enqueue(row, arcs.bucket(arcs.algebra.mul(&changed, value))),
            }
        }
        Ok(())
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
        changed[lane] = select_unpredictable(differs, offered[lane], algebra.zero());
    }
    *own = *offered;
    best_of(algebra, &changed)
}

/// Empties the lanes that are better than what is `offered`. Gives the best offer that is not taken.
#[inline(always)]
fn withdraw<T: PathValue, const N: usize>(
    algebra: &impl StrictlyMonotone<T>,
    own: &mut [T; N],
    offered: &[T; N],
) -> T {
    let zero = algebra.zero();
    let (mut kept, mut left) = ([zero; N], [zero; N]);
    for lane in 0..N {
        let is_worse = better(algebra, own[lane], offered[lane]) != offered[lane];
        kept[lane] = select_unpredictable(is_worse, zero, own[lane]);
        left[lane] = select_unpredictable(kept[lane] != offered[lane], offered[lane], zero);
    }
    *own = kept;
    best_of(algebra, &left)
}
