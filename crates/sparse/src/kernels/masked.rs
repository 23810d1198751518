//! Products that compute only what a mask allows, by rows or by dot products.
//!
//! Both intersect one row with many lists: the mask's row with rows of `B`, or `A`'s row with
//! columns of `B`. The one row is scattered into an array, so each list is read once, in order.

use super::build::{RowSet, Sink, build};
use super::{extend_sum, start_sum};
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::{Index, Matrix, MatrixMask, Result, memory, sorted};

/// Searching a list for an index costs about as much as reading this many of its entries.
const SEARCH_COST: usize = 24;

/// How many entries of a list are tested before the hits among them are visited.
const BLOCK: usize = 64;

/// A list of up to this many entries is not worth a block.
const SHORT_LIST: usize = 4;

/// Two lists with at most this many pairs of entries are merged, as those of meshes are.
const FEW_PAIRS: usize = 9;

/// `mask` must have a [`bound`](MatrixMask::bound).
pub(super) fn by_rows<A: Element, B: Element, I: Index, S: Semiring<A, B>>(
    a: Rows<'_, A, I>,
    b: Rows<'_, B, I>,
    semiring: &S,
    mask: MatrixMask<'_, I>,
) -> Result<Matrix<S::Output, I>> {
    memory::check::<I>(b.ncols as u128)?;
    let bound = mask.pattern();
    let cost = |row| row_cost(bound.range(row).len(), a.row(row).indices, b);
    build((a.nrows, b.ncols), RowSet::of(a), Some(mask), cost, || {
        let (mut probe, mut sums, mut seen) = (Probe::new(b.ncols), Vec::new(), Vec::new());
        move |row, sink: &mut Sink<_, I>| {
            let wanted = bound.row(row).indices;
            if sums.len() < wanted.len() {
                sums.resize(wanted.len(), semiring.zero());
                seen.resize(wanted.len(), false);
            }
            let (sums, seen) = (&mut sums[..wanted.len()], &mut seen[..wanted.len()]);
            let first_wins = super::first_term_wins(semiring);
            for (k, x) in a.row(row).iter() {
                let list = b.row(k.index());
                probe.intersect(wanted, list.indices, |place, at| {
                    if !(std::mem::replace(&mut seen[place], true) && first_wins) {
                        semiring.add(&mut sums[place], semiring.mul(x, &list.values[at]));
                    }
                    true
                });
            }
            probe.unmark(wanted);
            for ((&column, sum), seen) in wanted.iter().zip(sums).zip(seen) {
                if std::mem::take(seen) {
                    sink.push(column, std::mem::replace(sum, semiring.zero()));
                }
            }
        }
    })
}

/// `columns` are those of `B`. Unless the mask has a bound, every one of them meets every row.
pub(super) fn dot<A: Element, B: Element, I: Index, S: Semiring<A, B>>(
    a: Rows<'_, A, I>,
    columns: Rows<'_, B, I>,
    semiring: &S,
    mask: Option<MatrixMask<'_, I>>,
) -> Result<Matrix<S::Output, I>> {
    let bound = mask.and_then(|mask| mask.bound());
    let occupied: Vec<I> = match bound {
        Some(_) => Vec::new(),
        None => columns.occupied().map(|(column, _)| I::from_usize(column)).collect(),
    };
    let wanted = |row| bound.map_or(&occupied[..], |bound| bound.row(row).indices);
    let cost = |row| row_cost(a.range(row).len(), wanted(row), columns);
    // With few entries in a long inner dimension, searching is cheaper than clearing an array.
    let entries = a.nnz() + bound.map_or(columns.nnz(), |bound| bound.nnz());
    let width = if a.ncols / SEARCH_COST <= entries { a.ncols } else { 0 };
    build((a.nrows, columns.nrows), RowSet::of(a), mask, cost, || {
        let mut probe = Probe::new(width);
        move |row, sink: &mut Sink<_, I>| {
            let left = a.row(row);
            if left.len() == 0 {
                return;
            }
            for &column in wanted(row) {
                let (right, mut sum) = (columns.row(column.index()), None);
                probe.intersect(left.indices, right.indices, |p, q| {
                    let term = semiring.mul(&left.values[p], &right.values[q]);
                    match &mut sum {
                        Some(sum) => extend_sum(semiring, sum, term),
                        None => sum = Some(start_sum(semiring, term)),
                    }
                    !sum.as_ref().is_some_and(|sum| semiring.is_terminal(sum))
                });
                sink.extend(sum.map(|sum| (column, sum)));
            }
            probe.unmark(left.indices);
        }
    })
}

/// The work of intersecting a row of `len` entries with each of the `named` rows of `lists`.
pub(super) fn row_cost<T, I: Index>(len: usize, named: &[I], lists: Rows<'_, T, I>) -> usize {
    const FETCH_COST: usize = 8;
    let cost = |list: &I| FETCH_COST + lists.range(list.index()).len().min(len * SEARCH_COST);
    named.iter().map(cost).sum()
}

/// Out of line, since it is rare and would crowd the loops that call it.
#[inline(never)]
fn search<I: Index>(a: &[I], b: &[I], visit: &mut dyn FnMut(usize, usize) -> bool) {
    sorted::intersection(a, b).all(|(p, q)| visit(p, q));
}

/// Intersects one marked row with other lists.
struct Probe<I> {
    /// 0 if that is too wide for an array.
    width: usize,
    /// For each index, its position in the marked row counted from 1, or 0. It is allocated, and a
    /// row is marked, only once a list needs that.
    places: Vec<I>,
    is_marked: bool,
    hits: [u8; BLOCK],
}

impl<I: Index> Probe<I> {
    fn new(width: usize) -> Self {
        Self { width, places: Vec::new(), is_marked: false, hits: [0; BLOCK] }
    }

    #[inline(never)]
    fn mark(&mut self, row: &[I]) {
        if self.places.is_empty() {
            self.places = memory::filled(self.width, I::zero());
        }
        (1..).zip(row).for_each(|(place, index)| self.places[index.index()] = I::from_usize(place));
        self.is_marked = true;
    }

    fn unmark(&mut self, row: &[I]) {
        if std::mem::take(&mut self.is_marked) {
            row.iter().for_each(|index| self.places[index.index()] = I::zero());
        }
    }

    /// Passes `visit` the two positions of each common index, ascending, while it returns true.
    #[inline(always)]
    fn intersect(&mut self, marked: &[I], list: &[I], mut visit: impl FnMut(usize, usize) -> bool) {
        if list.len() > marked.len() * SEARCH_COST {
            return search(marked, list, &mut visit);
        }
        if !self.is_marked {
            if marked.len().saturating_mul(list.len()) <= FEW_PAIRS {
                let (mut p, mut q) = (0, 0);
                while let (Some(a), Some(b)) = (marked.get(p), list.get(q)) {
                    if a == b && !visit(p, q) {
                        return;
                    }
                    if a < b { p += 1 } else { q += 1 }
                }
                return;
            } else if self.width == 0 {
                return search(marked, list, &mut visit);
            }
            self.mark(marked);
        }
        let places = &self.places[..];
        if list.len() <= SHORT_LIST {
            for (at, index) in list.iter().enumerate() {
                if places[index.index()].index().checked_sub(1).is_some_and(|p| !visit(p, at)) {
                    return;
                }
            }
            return;
        }
        for (number, block) in list.chunks(BLOCK).enumerate() {
            // Hits are too irregular to predict, so they are gathered without a branch.
            let mut count = 0;
            for (at, index) in block.iter().enumerate() {
                self.hits[count % BLOCK] = at as u8;
                count += usize::from(places[index.index()] != I::zero());
            }
            for at in self.hits[..count].iter().map(|&at| usize::from(at)) {
                if !visit(places[block[at].index()].index() - 1, number * BLOCK + at) {
                    return;
                }
            }
        }
    }
}
