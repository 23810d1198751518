//! The DAG of a search over a path algebra: arc (u, v) is in it where d(u) ⊗ A(u, v) ties with d(v).

use fearless_simd::prelude::*;
use semigraph_sparse::Csr;
use semigraph_sparse::internal::{Closure, Execution, Group, better, prefetch};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::{Costs, Dag, Link, Order};
use crate::simd::{select_lanes, with_simd};
use crate::{Error, Result};

/// Rows come in the order of the search, which is not that of their arcs in memory.
const ROWS_AHEAD: usize = 4;
/// A row's way through the queue takes as long as relaxing so many arcs.
const REMOVAL: usize = 2;

/// A finished search, with the `values` of its `arcs` that must tie for them to be tight.
pub(crate) struct Searched<'a, T, A> {
    pub(crate) arcs: &'a Csr<()>,
    pub(crate) values: &'a [T],
    pub(crate) algebra: &'a A,
    pub(crate) closure: &'a Closure<T>,
}

impl Dag {
    /// Records the tight arcs of a finished search.
    pub(crate) fn record_tight<T: PathValue, A: StrictlyMonotone<T>>(
        &mut self,
        execution: Execution,
        searched @ &Searched { algebra, closure, .. }: &Searched<'_, T, A>,
        order: &mut Order,
    ) -> Result<()> {
        self.vertices.extend(&closure.vertices);
        let reached = &mut self.reached;
        let tested = match self.lanes {
            ..=16 => with_simd!(execution, simd => searched.mark::<_, 16>(simd, reached, order)),
            17..=32 => with_simd!(execution, simd => searched.mark::<_, 32>(simd, reached, order)),
            _ => with_simd!(execution, simd => searched.mark::<_, 64>(simd, reached, order)),
        };
        if let Some((row, lane)) = order.without_parent() {
            let value = closure.reached().nth(row).map_or(algebra.zero(), |(_, row)| row[lane]);
            let reason = format!(
                "a path of value {value:?} was no worse for its last edge, as when rounding \
                 swallows that"
            );
            return Err(Error::option("algebra", reason));
        }
        if !self.radii.is_empty() {
            with_simd!(execution, simd => self.mark_within(simd, algebra, closure));
        }
        if let Some(Costs { places, values }) = &mut self.costs {
            places.resize(searched.arcs.nrows(), 0);
            values.clear();
            for (place, (vertex, row)) in (0..).zip(closure.reached()) {
                places[vertex as usize] = place;
                values.extend(row[..self.lanes].iter().map(|value| cost_of(algebra, value)));
            }
        }
        order.write(closure.order(), self);
        self.searched = closure.relaxed + REMOVAL * closure.removals;
        self.searched_bytes = (closure.relaxed + tested) * self.groups() * size_of::<Group<T>>();
        Ok(())
    }

    #[inline(always)]
    fn mark_within<S: Simd, T: PathValue>(
        &mut self,
        simd: S,
        algebra: &impl StrictlyMonotone<T>,
        closure: &Closure<T>,
    ) {
        let mut costs = [f64::INFINITY; LANES];
        for (vertex, row) in closure.reached() {
            for (cost, value) in costs.iter_mut().zip(row) {
                *cost = cost_of(algebra, value);
            }
            let within = &mut self.within[vertex as usize * self.radii.len()..];
            let mut lanes = !0;
            for (within, &radius) in within.iter_mut().zip(&self.radii) {
                if lanes != 0 {
                    lanes = select_lanes!(simd, LANES, |lane| costs[lane] <= radius);
                }
                *within = lanes;
            }
        }
    }
}

/// A user's `cost` need not be defined for zero.
#[inline(always)]
fn cost_of<T: PathValue>(algebra: &impl StrictlyMonotone<T>, value: &T) -> f64 {
    if *value == algebra.zero() { f64::INFINITY } else { algebra.cost(value) }
}

impl<T: PathValue, A: StrictlyMonotone<T>> Searched<'_, T, A> {
    /// Finds the lanes that reach each row from elsewhere, and those in which each arc is tight.
    /// Gives the number of arcs that it tested.
    #[inline(always)]
    fn mark<S: Simd, const N: usize>(
        &self,
        simd: S,
        reached: &mut Vec<u64>,
        order: &mut Order,
    ) -> usize {
        let Self { arcs, values, algebra, closure } = *self;
        let (rows, zero, empty) =
            (closure.values.lanes::<N>(), algebra.zero(), algebra.empty_path());
        let is_source = |index: usize| rows[index].get(index) == Some(&empty);
        for (index, row) in rows.iter().enumerate() {
            let lanes = select_lanes!(simd, N, |lane| row[lane] != zero);
            reached.push(lanes & !(u64::from(is_source(index)) << (index % 64)));
        }
        order.start(reached);

        let (offsets, heads, row_of) = (arcs.offsets(), arcs.indices(), &closure.rows[..]);
        let (reached, mut tested) = (&reached[..], 0);
        let removals = closure.order();
        for (place, index) in removals.iter().map(|&row| row as usize).enumerate() {
            let later = |places: usize| removals.get(place + places).map(|&row| row as usize);
            let vertex = |row: usize| closure.vertices[row] as usize;
            prefetch(offsets, later(2 * ROWS_AHEAD).map(vertex));
            let first_arc = later(ROWS_AHEAD).map(|row| offsets[vertex(row)]);
            prefetch(heads, first_arc);
            prefetch(values, first_arc);
            let (tail, range) = (rows[index], arcs.row_range(vertex(index)));
            let ((spare, without_parent), mut kept) = (order.spare(range.len()), 0);
            tested += range.len();
            let own = heads[range.clone()].iter().zip(&values[range]);
            for (rank, (&head, &value)) in (0..).zip(own) {
                let row = row_of[head as usize];
                let head = &rows[row as usize];
                // Links must lead strictly away, or a tolerance could close a cycle.
                let lanes = select_lanes!(simd, N, |lane| {
                    let path = algebra.mul(&tail[lane], &value);
                    // A path that is better than the best has used too much of a resource.
                    let is_allowed = algebra.resource(&path).is_none()
                        | (better(algebra, head[lane], path) == head[lane]);
                    algebra.ties(&head[lane], &path)
                        & is_allowed
                        & (better(algebra, head[lane], tail[lane]) != head[lane])
                }) & reached[row as usize];
                without_parent[row as usize] &= !lanes;
                spare[kept] = Link { lanes, row, rank };
                kept += usize::from(lanes != 0);
            }
            order.end_row(index, kept);
        }
        tested
    }
}
