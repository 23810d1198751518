//! σ forward and δ backward, for one group of sixteen lanes after another.
//!
//! Forward, a link brings σ of its tail to its head, and that number goes on a stack. Backward, the
//! coefficient c of a row is Σ 1 / σ(t) over the best ways on to each target t. The dependency on the
//! tail of a link is what that brought, times c of its head.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, LaneRows, prefetch};
use semigraph_sparse::semiring::PathCount;

use super::scan::Paths;
use crate::run::Accumulator;
use crate::search::solver::{Count, Doubles, most_paths};
use crate::search::tuning::{Technique, Tuning};
use crate::simd::with_simd;

const LINKS_AHEAD: usize = 8;

/// A link in one group of lanes.
#[derive(Debug, Clone, Copy, Default)]
struct Link {
    tail: u32,
    head: u32,
    lanes: u16,
    /// Those in which the paths that were at the head stay.
    kept: u16,
    passing: u16,
}

/// The workspace.
#[derive(Default)]
pub(super) struct Sweeps {
    links: Vec<Link>,
    doubles: Rows<f64>,
    wides: Rows<PathCount>,
}

#[derive(Default)]
struct Rows<C> {
    /// σ, and then c.
    values: LaneRows<C>,
    stack: LaneRows<C>,
}

/// The paths of the lanes from `first` on.
#[derive(Clone, Copy)]
struct Part<'a> {
    first: usize,
    sources: &'a [u32],
    links: &'a [Link],
    rows: &'a [(u32, u64)],
}

impl Sweeps {
    pub(super) fn add_dependencies(
        &mut self,
        rows: usize,
        batch: &[u32],
        paths: Paths<'_>,
        tuning: &Tuning,
        sums: &mut Accumulator<'_>,
    ) {
        sums.touch(paths.rows.iter().map(|&(row, _)| row));
        let (cells, execution) = (&mut sums.cells[..], tuning.execution());
        for (first, sources) in (0..).step_by(GROUP).zip(batch.chunks(GROUP)) {
            let count = self.select(paths, first);
            let part = Part { first, sources, links: &self.links[..count], rows: paths.rows };
            if !with_simd!(execution, simd => self.doubles.solve(simd, rows, part, cells)) {
                tuning.record(Technique::WideCounts, 1);
                with_simd!(execution, simd => self.wides.solve(simd, rows, part, cells));
            }
        }
    }

    /// Lists the links that the group of lanes from `first` on has, and gives their number.
    fn select(&mut self, paths: Paths<'_>, first: usize) -> usize {
        self.links.resize(self.links.len().max(paths.links.len() + 1), Link::default());
        let (links, mut count) = (&mut self.links[..], 0);
        for link in paths.links {
            let [lanes, kept, passing] =
                [link.lanes, !link.better, link.passing].map(|it| (it >> first) as u16);
            links[count] = Link { tail: link.tail, head: link.head, lanes, kept, passing };
            count += usize::from(lanes != 0);
        }
        count
    }
}

impl<C: Count<Coefficient = C>> Rows<C> {
    /// Adds the dependencies to the `cells`, if `C` holds the counts. Says whether it did.
    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, rows: usize, part: Part<'_>, cells: &mut [f64]) -> bool {
        self.values.reshape(rows, 1, C::default());
        self.stack.reshape(part.links.len(), 1, C::default());
        let (values, stack, links) = (self.values.flat_mut(), self.stack.flat_mut(), part.links);

        // A row needs no clearing, since the first path to arrive in a lane is a better one.
        part.sources.iter().enumerate().for_each(|(lane, &it)| values[it as usize][lane] = C::ONE);
        for (at, (link, brought)) in links.iter().zip(&mut *stack).enumerate() {
            ask_for(values, links.get(at + LINKS_AHEAD));
            let (tail, head) = (&values[link.tail as usize], link.head as usize);
            C::store(load(simd, tail, link.passing), brought);
            let sum =
                C::add::<S>(load(simd, &values[head], link.kept), load(simd, tail, link.lanes));
            C::store(sum, &mut values[head]);
        }
        // No count is above that of some target.
        for (at, &(row, targets)) in part.rows.iter().enumerate() {
            prefetch(values, part.rows.get(at + LINKS_AHEAD).map(|it| it.0 as usize));
            let (group, targets) = (&mut values[row as usize], (targets >> part.first) as u16);
            let sigma = load(simd, group, targets);
            C::store(sigma, group);
            if !C::holds(simd, std::slice::from_ref(group), most_paths(1.0)) {
                return false;
            }
            let coefficient = C::over_sigma(Doubles::splat(simd, 1.0), sigma);
            C::store(C::masked(simd, targets.into(), coefficient), group);
        }
        for (at, (link, brought)) in links.iter().zip(&*stack).enumerate().rev() {
            ask_for(values, links.get(at.wrapping_sub(LINKS_AHEAD)));
            let (tail, head) = (link.tail as usize, link.head as usize);
            let onward = load(simd, &values[head], link.lanes);
            C::store(load(simd, &values[head], link.kept), &mut values[head]);
            C::store(C::add::<S>(C::load(simd, &values[tail]), onward), &mut values[tail]);
            cells[tail] += C::times_sigma(simd, C::load(simd, brought), onward).sum();
        }
        true
    }
}

/// Some lanes of a group, and zero in the others.
#[inline(always)]
fn load<S: Simd, C: Count>(simd: S, group: &[C; GROUP], lanes: u16) -> C::Regs<S> {
    C::masked(simd, lanes.into(), C::load(simd, group))
}

#[inline(always)]
fn ask_for<R>(rows: &[R], link: Option<&Link>) {
    prefetch(rows, link.map(|link| link.tail as usize));
    prefetch(rows, link.map(|link| link.head as usize));
}
