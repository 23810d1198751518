//! Where paths end: each item that a batch has reached, by the better of its two states.
//!
//! Nothing waits for an end, so it needs no row in the search. One pass over the states adds up the costs,
//! and makes the ends the sinks of the DAG.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Closure, Execution, better};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::roles::{Roles, TO_END};
use crate::search::dag::{Dag, Link};
use crate::simd::{select_lanes, with_simd};

/// A finished search.
pub(super) struct Ends<'a, T, A> {
    pub(super) roles: &'a Roles,
    pub(super) algebra: &'a A,
    pub(super) closure: &'a Closure<T>,
}

/// By lane: how many other items it reaches, and the sum of the costs of its paths to them.
pub(super) struct Reach {
    pub(super) counts: [f64; LANES],
    pub(super) costs: [f64; LANES],
}

impl<T: PathValue, A: StrictlyMonotone<T>> Ends<'_, T, A> {
    /// Adds them to the `dag` of the search, whose targets are not yet set.
    pub(super) fn add_to(&self, execution: Execution, dag: &mut Dag) -> Reach {
        match dag.lanes {
            ..=16 => with_simd!(execution, simd => self.add_in::<_, 16>(simd, dag)),
            17..=32 => with_simd!(execution, simd => self.add_in::<_, 32>(simd, dag)),
            _ => with_simd!(execution, simd => self.add_in::<_, 64>(simd, dag)),
        }
    }

    #[inline(always)]
    fn add_in<S: Simd, const N: usize>(&self, simd: S, dag: &mut Dag) -> Reach {
        let Self { roles, algebra, closure } = *self;
        let (zero, mut counts, mut costs) = (algebra.zero(), [0.0; LANES], [0.0; LANES]);
        let unreached = [zero; N];
        for (row, &state) in closure.vertices.iter().enumerate() {
            // An item has its turn at the first row of its two.
            let is_first = closure.rows[state as usize ^ 1] as usize > row;
            let Some(item) = roles.passing(state).filter(|_| is_first) else { continue };
            let [own, other] =
                [state, state ^ 1].map(|it| closure.row::<N>(it).unwrap_or(&unreached));
            let mut best = unreached;
            for lane in 0..N {
                best[lane] = better(algebra, own[lane], other[lane]);
            }
            // A way round a block is no path from an item to itself. Lane i starts at row i.
            if let Some(own_lane) = best.get_mut(closure.rows[roles.start(item) as usize] as usize)
            {
                *own_lane = zero;
            }
            for lane in 0..N {
                counts[lane] += if best[lane] == zero { 0.0 } else { 1.0 };
                costs[lane] += if best[lane] == zero { 0.0 } else { algebra.cost(&best[lane]) };
            }
            let reached = select_lanes!(simd, N, |lane| best[lane] != zero);
            let (spare, mut kept) = (dag.sink_links.spare(2), 0);
            for (row, values) in [(state, own), (state ^ 1, other)] {
                let lanes = select_lanes!(simd, N, |lane| algebra.ties(&best[lane], &values[lane]));
                spare[kept] = Link { lanes: lanes & reached, row, rank: TO_END };
                kept += usize::from(lanes & reached != 0);
            }
            if reached != 0 {
                dag.add_sink(roles.end(item), reached, kept);
            }
        }
        Reach { counts, costs }
    }
}
