//! The values of the best paths from 64 sources: a sweep up U from them, and one down D.

use std::ops::Range;

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Aligned, Execution, better};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::Hierarchy;
use crate::centrality::engine::simd::{lanes_where, with_simd};
use crate::graph::NONE;

pub(crate) type Row<T> = Aligned<T, LANES>;

/// Sources, and the part of a hierarchy that their sweeps cover.
#[derive(Default)]
pub(crate) struct Batch {
    pub(super) sources: Vec<u32>,
    /// The sources and their ancestors, ascending: all that the sweep up can reach.
    pub(super) upper: Vec<u32>,
    /// By vertex: its place in `upper`.
    pub(super) places: Vec<u32>,
    /// The vertices of the sweep down.
    pub(crate) range: Range<usize>,
}

impl Batch {
    /// With `whole`, the sweep down covers the trees of the sources, and else ends at the last source.
    pub(crate) fn set(&mut self, hierarchy: &Hierarchy, sources: &[u32], whole: bool) {
        let tree = &hierarchy.tree;
        self.upper.drain(..).for_each(|vertex| self.places[vertex as usize] = NONE);
        self.places.resize(tree.vertices.len(), NONE);
        sources.clone_into(&mut self.sources);
        for &source in sources {
            for vertex in std::iter::successors(Some(source), |&v| tree.parent(v as usize)) {
                if std::mem::replace(&mut self.places[vertex as usize], 0) != NONE {
                    break;
                }
                self.upper.push(vertex);
            }
        }
        self.upper.sort_unstable();
        (0..).zip(&self.upper).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
        let end = self.upper[self.upper.len() - 1] as usize + 1;
        let rest = tree.depths[end..].iter().take_while(|&&depth| whole && depth > 0);
        self.range = self.upper[0] as usize..end + rest.count();
    }
}

/// The lanes in which the arcs of a batch's sweeps lie on best paths.
#[derive(Default)]
pub(crate) struct TightArcs {
    /// By arc.
    pub(super) lanes: Vec<u64>,
    /// By place in [`Batch::upper`]: the lanes in which a best path only climbs.
    pub(super) climbs: Vec<u64>,
}

/// A workspace that finds the tight arcs of one batch after another, whatever the algebra.
pub(crate) type Sweeper<'a> = Box<dyn FnMut(Execution, &Batch, &mut TightArcs) + 'a>;

/// The workspace of the sweeps.
pub(crate) struct Sweep<'a, T, A> {
    hierarchy: &'a Hierarchy,
    values: &'a [T],
    algebra: &'a A,
    /// By place in [`Batch::upper`].
    climbed: Vec<Row<T>>,
    /// By depth: the rows of the vertex at hand and its ancestors.
    stack: Vec<Row<T>>,
}

impl<'a, T: PathValue, A: StrictlyMonotone<T>> Sweep<'a, T, A> {
    pub(crate) fn new(hierarchy: &'a Hierarchy, values: &'a [T], algebra: &'a A) -> Self {
        let height = hierarchy.tree.depths.iter().max().map_or(0, |&depth| depth as usize + 1);
        let stack = vec![Aligned([algebra.zero(); LANES]); height];
        Self { hierarchy, values, algebra, climbed: Vec::new(), stack }
    }

    pub(crate) fn find_tight(
        &mut self,
        execution: Execution,
        batch: &Batch,
        tight: &mut TightArcs,
    ) {
        tight.lanes.resize(self.values.len(), 0);
        tight.climbs.clear();
        with_simd!(execution, simd => self.mark(simd, batch, tight));
    }

    /// Calls `visit` with each vertex of the batch's range and its row.
    #[inline(always)]
    pub(crate) fn for_each_row(&mut self, batch: &Batch, mut visit: impl FnMut(usize, &Row<T>)) {
        self.climb(batch);
        for vertex in batch.range.clone() {
            visit(vertex, &self.descend(batch, vertex));
        }
    }

    #[inline(always)]
    fn mark<S: Simd>(&mut self, simd: S, batch: &Batch, tight: &mut TightArcs) {
        let (hierarchy, algebra) = (self.hierarchy, self.algebra);
        self.climb(batch);
        for (&vertex, tail) in batch.upper.iter().zip(&self.climbed) {
            for arc in hierarchy.arcs_up_from(vertex as usize) {
                let head =
                    &self.climbed[batch.places[hierarchy.arcs[arc].ancestor as usize] as usize];
                tight.lanes[arc] = tying(simd, algebra, tail, Some(self.values[arc]), head);
            }
        }
        for vertex in batch.range.clone() {
            let head = self.descend(batch, vertex);
            if let Some(climbed) = self.climbed.get(batch.places[vertex] as usize) {
                tight.climbs.push(tying(simd, algebra, climbed, None, &head));
            }
            for arc in hierarchy.arcs_down_to(vertex) {
                let tail = &self.stack[hierarchy.arcs[arc].depth as usize];
                tight.lanes[arc] = tying(simd, algebra, tail, Some(self.values[arc]), &head);
            }
        }
    }

    #[inline(always)]
    fn climb(&mut self, batch: &Batch) {
        self.climbed.clear();
        self.climbed.resize(batch.upper.len(), Aligned([self.algebra.zero(); LANES]));
        for (lane, &source) in batch.sources.iter().enumerate() {
            self.climbed[batch.places[source as usize] as usize].0[lane] =
                self.algebra.empty_path();
        }
        for (place, &vertex) in batch.upper.iter().enumerate().rev() {
            let tail = self.climbed[place];
            for arc in self.hierarchy.arcs_up_from(vertex as usize) {
                let head = batch.places[self.hierarchy.arcs[arc].ancestor as usize] as usize;
                relax(self.algebra, &tail, self.values[arc], &mut self.climbed[head]);
            }
        }
    }

    /// The row of a vertex whose ancestors have theirs on the stack, where it goes too.
    #[inline(always)]
    fn descend(&mut self, batch: &Batch, vertex: usize) -> Row<T> {
        let climbed = self.climbed.get(batch.places[vertex] as usize);
        let mut row = climbed.copied().unwrap_or(Aligned([self.algebra.zero(); LANES]));
        for arc in self.hierarchy.arcs_down_to(vertex) {
            let tail = &self.stack[self.hierarchy.arcs[arc].depth as usize];
            relax(self.algebra, tail, self.values[arc], &mut row);
        }
        self.stack[self.hierarchy.tree.depths[vertex] as usize] = row;
        row
    }
}

#[inline(always)]
fn relax<T: PathValue>(
    algebra: &impl StrictlyMonotone<T>,
    tail: &Row<T>,
    value: T,
    head: &mut Row<T>,
) {
    for lane in 0..LANES {
        head.0[lane] = better(algebra, head.0[lane], algebra.mul(&tail.0[lane], &value));
    }
}

/// The lanes that reach `head`, and in which `tail`, extended by any `value`, ties with it.
#[inline(always)]
fn tying<S: Simd, T: PathValue>(
    simd: S,
    algebra: &impl StrictlyMonotone<T>,
    tail: &Row<T>,
    value: Option<T>,
    head: &Row<T>,
) -> u64 {
    let (tail, head, zero) = (&tail.0, &head.0, algebra.zero());
    lanes_where::<S, LANES>(
        simd,
        #[inline(always)]
        |lane| {
            let path = match value {
                Some(value) => algebra.mul(&tail[lane], &value),
                None => tail[lane],
            };
            algebra.ties(&head[lane], &path) & (head[lane] != zero)
        },
    )
}
