//! The values of the best paths from 64 sources: a sweep up U from them, and one down D.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Aligned, Execution, extend};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::factor::Hierarchy;
use crate::graph::NONE;
use crate::search::found::{DistanceSearch, OnFound, RowBuffer};
use crate::simd::{select_lanes, with_simd};

type Row<T> = Aligned<T, LANES>;

/// Sources, and the part of a hierarchy that their sweeps cover.
#[derive(Default)]
pub(crate) struct Scope {
    pub(super) sources: Vec<u32>,
    /// The sources and their ancestors, ascending: all that the sweep up can reach.
    pub(super) upper: Vec<u32>,
    /// By vertex: its place in `upper`.
    pub(super) places: Vec<u32>,
    /// The vertices of the sweep down.
    pub(crate) range: Range<usize>,
}

impl Scope {
    /// The sweep down ends at the last source.
    pub(crate) fn set(&mut self, hierarchy: &Hierarchy, sources: &[u32]) {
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
        self.range = self.upper[0] as usize..self.upper[self.upper.len() - 1] as usize + 1;
    }

    /// Makes it go on to the end of that source's tree.
    pub(crate) fn cover_whole_trees(&mut self, hierarchy: &Hierarchy) {
        let later = hierarchy.tree.depths[self.range.end..].iter();
        self.range.end += later.take_while(|&&depth| depth > 0).count();
    }
}

/// The lanes in which the arcs of a batch's sweeps lie on best paths.
#[derive(Default)]
pub(crate) struct TightArcs {
    /// By arc.
    pub(super) lanes: Vec<u64>,
    /// By place in [`Scope::upper`]: the lanes in which a best path only climbs.
    pub(super) climbs: Vec<u64>,
}

/// Finds the tight arcs of one batch after another. It owns its workspace.
pub(crate) type TightSearch<'a> = Box<dyn FnMut(&Scope, &mut TightArcs) + 'a>;

/// A hierarchy with a value for each of its arcs, whatever the algebra.
pub(crate) trait Factors: Send + Sync {
    fn hierarchy(&self) -> &Hierarchy;
    fn distances(&self, execution: Execution) -> DistanceSearch<'_>;
    fn tight_arcs(&self, execution: Execution) -> TightSearch<'_>;
}

pub(crate) struct Factored<T, A> {
    pub(crate) algebra: Arc<A>,
    pub(crate) hierarchy: Hierarchy,
    pub(crate) values: Vec<T>,
}

impl<T: PathValue, A: StrictlyMonotone<T>> Factored<T, A> {
    fn sweep(&self) -> Sweep<'_, T, A> {
        let Self { algebra, hierarchy, values } = self;
        let stack = vec![Aligned([algebra.zero(); LANES]); hierarchy.tree.height()];
        Sweep { hierarchy, values, algebra, climbed: Vec::new(), stack }
    }
}

impl<T: PathValue, A: StrictlyMonotone<T> + Send> Factors for Factored<T, A> {
    fn hierarchy(&self) -> &Hierarchy {
        &self.hierarchy
    }

    fn distances(&self, execution: Execution) -> DistanceSearch<'_> {
        let (mut sweep, mut scope) = (self.sweep(), Scope::default());
        Box::new(move |sources, _, visit| {
            scope.set(&self.hierarchy, sources);
            scope.cover_whole_trees(&self.hierarchy);
            with_simd!(execution, _simd => sweep.visit_rows(&scope, visit));
            Ok(())
        })
    }

    fn tight_arcs(&self, execution: Execution) -> TightSearch<'_> {
        let mut sweep = self.sweep();
        Box::new(move |scope, tight| with_simd!(execution, simd => sweep.mark(simd, scope, tight)))
    }
}

/// The workspace of the sweeps.
struct Sweep<'a, T, A> {
    hierarchy: &'a Hierarchy,
    values: &'a [T],
    algebra: &'a A,
    /// By place in [`Scope::upper`]: the best paths that only climb.
    climbed: Vec<Row<T>>,
    /// By depth: the rows of the vertex at hand and its ancestors.
    stack: Vec<Row<T>>,
}

impl<T: PathValue, A: StrictlyMonotone<T>> Sweep<'_, T, A> {
    #[inline(always)]
    fn visit_rows(&mut self, scope: &Scope, visit: OnFound<'_>) {
        self.climb(scope);
        let mut rows = RowBuffer::new(visit);
        for vertex in scope.range.clone() {
            rows.push(self.algebra, vertex as u32, &self.descend(scope, vertex).0);
        }
        rows.flush();
    }

    #[inline(always)]
    fn mark<S: Simd>(&mut self, simd: S, scope: &Scope, tight: &mut TightArcs) {
        let hierarchy = self.hierarchy;
        tight.lanes.resize(self.values.len(), 0);
        tight.climbs.clear();
        self.climb(scope);
        for (&vertex, tail) in scope.upper.iter().zip(&self.climbed) {
            for arc in hierarchy.arcs_up_from(vertex as usize) {
                let head =
                    &self.climbed[scope.places[hierarchy.arcs[arc].ancestor as usize] as usize];
                tight.lanes[arc] = self.tying(simd, tail, Some(arc), head);
            }
        }
        for vertex in scope.range.clone() {
            let head = self.descend(scope, vertex);
            if let Some(climbed) = self.climbed.get(scope.places[vertex] as usize) {
                tight.climbs.push(self.tying(simd, climbed, None, &head));
            }
            for arc in hierarchy.arcs_down_to(vertex) {
                let tail = &self.stack[hierarchy.arcs[arc].depth as usize];
                tight.lanes[arc] = self.tying(simd, tail, Some(arc), &head);
            }
        }
    }

    /// The lanes that reach `head`, and in which `tail`, extended by any `arc`, ties with it.
    #[inline(always)]
    fn tying<S: Simd>(&self, simd: S, tail: &Row<T>, arc: Option<usize>, head: &Row<T>) -> u64 {
        let (algebra, value) = (self.algebra, arc.map(|arc| self.values[arc]));
        let (tail, head, zero) = (&tail.0, &head.0, algebra.zero());
        select_lanes!(simd, LANES, |lane| {
            let path = match value {
                Some(value) => algebra.mul(&tail[lane], &value),
                None => tail[lane],
            };
            algebra.ties(&head[lane], &path) & (head[lane] != zero)
        })
    }

    #[inline(always)]
    fn climb(&mut self, scope: &Scope) {
        self.climbed.clear();
        self.climbed.resize(scope.upper.len(), Aligned([self.algebra.zero(); LANES]));
        for (lane, &source) in scope.sources.iter().enumerate() {
            self.climbed[scope.places[source as usize] as usize].0[lane] =
                self.algebra.empty_path();
        }
        for (place, &vertex) in scope.upper.iter().enumerate().rev() {
            let tail = self.climbed[place];
            for arc in self.hierarchy.arcs_up_from(vertex as usize) {
                let head = scope.places[self.hierarchy.arcs[arc].ancestor as usize] as usize;
                extend(self.algebra, &tail.0, self.values[arc], &mut self.climbed[head].0);
            }
        }
    }

    /// The row of a vertex whose ancestors have theirs on the stack, where it goes too.
    #[inline(always)]
    fn descend(&mut self, scope: &Scope, vertex: usize) -> Row<T> {
        let climbed = self.climbed.get(scope.places[vertex] as usize);
        let mut row = climbed.copied().unwrap_or(Aligned([self.algebra.zero(); LANES]));
        for arc in self.hierarchy.arcs_down_to(vertex) {
            let tail = &self.stack[self.hierarchy.arcs[arc].depth as usize];
            extend(self.algebra, &tail.0, self.values[arc], &mut row.0);
        }
        self.stack[self.hierarchy.tree.depths[vertex] as usize] = row;
        row
    }
}
