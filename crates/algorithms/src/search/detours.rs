//! The arcs that a detour beats, under any path algebra.

use std::ops::Range;

use semigraph_sparse::Result;
use semigraph_sparse::internal::{Arcs, Closure, Execution, GROUP, better, threads};
use semigraph_sparse::semiring::{PathAlgebra, PathValue, Semiring, StrictlyMonotone};

use crate::Graph;
use crate::graph::NONE;

/// The tails whose arcs one thread tests at a time.
const SHARE: usize = 256;

/// Where to look for better paths.
#[derive(Clone, Copy)]
pub(crate) enum Detours<'a> {
    /// By way of one of some vertices, which are in groups of up to sixteen for one search each.
    Landmarks(&'a [&'a [u32]]),
    /// By way of one neighbour that has at most so many arcs.
    Triangles(usize),
}

/// A graph with the `values` of its arcs, and those that are `tested` for ties.
pub(super) struct Valued<'a, T, A> {
    pub(super) graph: &'a Graph,
    pub(super) algebra: &'a A,
    pub(super) values: &'a [T],
    pub(super) tested: &'a [T],
}

/// An algebra with its products turned round, which is that of paths against the arcs.
struct Opposite<'a, A>(&'a A);

impl<T: PathValue, A: PathAlgebra<T>> Semiring<T> for Opposite<'_, A> {
    type Output = T;

    #[inline(always)]
    fn zero(&self) -> T {
        self.0.zero()
    }

    #[inline(always)]
    fn add(&self, sum: &mut T, term: T) {
        self.0.add(sum, term);
    }

    #[inline(always)]
    fn mul(&self, a: &T, b: &T) -> T {
        self.0.mul(b, a)
    }
}

impl<T: PathValue, A: PathAlgebra<T>> PathAlgebra<T> for Opposite<'_, A> {
    fn empty_path(&self) -> T {
        self.0.empty_path()
    }

    #[inline(always)]
    fn cost(&self, value: &T) -> f64 {
        self.0.cost(value)
    }
}

impl<T: PathValue, A: StrictlyMonotone<T>> Valued<'_, T, A> {
    /// By arc: whether one of the `detours` is better than it, and does not tie with it.
    pub(super) fn beaten_arcs(&self, execution: Execution, detours: Detours) -> Result<Vec<bool>> {
        let n = self.graph.vertex_count();
        let shares = match detours {
            Detours::Landmarks(groups) => {
                let searches = self.search(execution, groups)?;
                let (from, to) =
                    (&searches[..groups.len()], &searches[searches.len() - groups.len()..]);
                threads::map(threads::ranges(n, SHARE), |tails| {
                    execution.vectorize(
                        #[inline(always)]
                        || self.by_landmarks(tails, to, from),
                    )
                })
            }
            Detours::Triangles(most) => threads::map_with(
                threads::ranges(n, SHARE),
                || vec![NONE; n],
                |ranks, tails| {
                    tails.flat_map(|tail| self.by_triangles(tail, most, ranks)).collect()
                },
            ),
        };
        Ok(shares.concat())
    }

    #[inline(always)]
    fn beats(&self, detour: T, tested: T) -> bool {
        (better(self.algebra, tested, detour) != tested) & !self.algebra.ties(&detour, &tested)
    }

    /// The best paths from each group of landmarks. Those to each follow, unless they are the same.
    fn search(&self, execution: Execution, groups: &[&[u32]]) -> Result<Vec<Closure<T>>> {
        let Self { graph, algebra, values, .. } = *self;
        let ways = if !graph.is_directed() && algebra.commutes() { 1 } else { 2 };
        let reversed = if ways == 2 { graph.reversed_values(values) } else { Vec::new() };
        let (along, opposite) = (Arcs::new(graph.arcs(), values, algebra), Opposite(algebra));
        let against = Arcs::new(graph.reverse_arcs(), &reversed, &opposite);
        threads::try_map(0..ways * groups.len(), |search| {
            let (mut closure, group) = (Closure::default(), groups[search % groups.len()]);
            if search < groups.len() {
                closure.run_in::<_, GROUP>(execution, &along, group, &[])?;
            } else {
                closure.run_in::<_, GROUP>(execution, &against, group, &[])?;
            }
            Ok(closure)
        })
    }

    #[inline(always)]
    fn by_landmarks(
        &self,
        tails: Range<usize>,
        to: &[Closure<T>],
        from: &[Closure<T>],
    ) -> Vec<bool> {
        let (arcs, algebra) = (self.graph.arcs(), self.algebra);
        let own = arcs.offsets()[tails.start]..arcs.offsets()[tails.end];
        // An arc that is longer than the radius needs no detour.
        let tested = self.tested[own.clone()].iter();
        let mut is_beaten: Vec<bool> = tested.map(|&it| self.beats(algebra.zero(), it)).collect();
        for (to, from) in to.iter().zip(from) {
            for tail in tails.clone() {
                let Some(there) = to.row::<GROUP>(tail as u32) else { continue };
                for arc in arcs.row_range(tail) {
                    let Some(onward) = from.row::<GROUP>(arcs.indices()[arc]) else { continue };
                    let mut any = false;
                    for (there, onward) in there.iter().zip(onward) {
                        // A search never multiplies two zeros, so their product may be anything.
                        let is_path = (*there != algebra.zero()) & (*onward != algebra.zero());
                        any |= is_path & self.beats(algebra.mul(there, onward), self.tested[arc]);
                    }
                    is_beaten[arc - own.start] |= any;
                }
            }
        }
        is_beaten
    }

    /// For the arcs of one `tail`. `ranks` is `NONE` for every vertex, before and after.
    fn by_triangles(&self, tail: usize, most: usize, ranks: &mut [u32]) -> Vec<bool> {
        let arcs = self.graph.arcs();
        let (own, heads) = (arcs.row_range(tail), arcs.row_indices(tail));
        (0..).zip(heads).for_each(|(rank, &head)| ranks[head as usize] = rank);
        let mut is_beaten = vec![false; own.len()];
        for (&via, first) in heads.iter().zip(&self.values[own.clone()]) {
            let onward = arcs.row_range(via as usize);
            for arc in onward.clone().take_while(|_| onward.len() <= most) {
                let rank = ranks[arcs.indices()[arc] as usize] as usize;
                if let Some(is_beaten) = is_beaten.get_mut(rank) {
                    let detour = self.algebra.mul(first, &self.values[arc]);
                    *is_beaten |= self.beats(detour, self.tested[own.start + rank]);
                }
            }
        }
        heads.iter().for_each(|&head| ranks[head as usize] = NONE);
        is_beaten
    }
}
