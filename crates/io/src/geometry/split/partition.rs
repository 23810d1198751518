//! Binary partitions of the plane, whose cuts may have any direction.

use semigraph_sparse::internal::threads;

use super::Budget;
use super::plane::{Segment, between, bounds};
use crate::geometry::Point;
use crate::{Error, Result};

/// So many items choose the cut of a cell.
const SAMPLE: usize = 15;

/// The cells that the threads share.
const JOBS: usize = 32;

/// What a cell holds of a segment.
#[derive(Clone, Copy)]
pub(super) struct Fragment<T> {
    pub(super) ends: Segment,
    pub(super) of: T,
}

/// All that is found in a cell and its halves. `divide` gives those, unless it finishes the cell.
pub(super) fn explore<C: Send, T: Send>(
    whole: C,
    budget: &Budget,
    divide: impl Fn(C, &mut Vec<T>) -> Option<[C; 2]> + Sync,
) -> Result<Vec<T>> {
    let (mut cells, mut all) = (vec![whole], Vec::new());
    while !cells.is_empty() {
        let is_last_round = cells.len() >= JOBS;
        let visit = |cell: C| {
            let (mut pending, mut found) = (vec![cell], Vec::new());
            while let Some(cell) = pending.pop() {
                let before = found.len();
                pending.extend(divide(cell, &mut found).into_iter().flatten());
                budget.spend(found.len() - before)?;
                if !is_last_round {
                    break;
                }
            }
            Ok::<_, Error>((pending, found))
        };
        for (pending, found) in threads::try_map(std::mem::take(&mut cells), visit)? {
            cells.extend(pending);
            all.extend(found);
        }
    }
    Ok(all)
}

/// Items at even steps. There must be at least one.
pub(super) fn sample<T: Copy>(items: &[T]) -> [T; SAMPLE] {
    std::array::from_fn(|at| items[(2 * at + 1) * items.len() / (2 * SAMPLE)])
}

pub(super) fn median(mut values: [f64; SAMPLE]) -> f64 {
    *values.select_nth_unstable_by(SAMPLE / 2, f64::total_cmp).1
}

/// The axis along which some points spread most.
pub(super) fn longer_axis(points: [Point; SAMPLE]) -> usize {
    let grow =
        |[low, high]: [Point; 2], it| [bounds([low, it], 0.0)[0], bounds([high, it], 0.0)[1]];
    let [low, high] = points.into_iter().fold([points[0]; 2], grow);
    usize::from(high[1] - low[1] > high[0] - low[0])
}

pub(super) fn halves_of<T>(fragments: &[T]) -> [Vec<T>; 2] {
    [(); 2].map(|()| Vec::with_capacity(fragments.len() * 3 / 4))
}

impl<T: Copy> Fragment<T> {
    /// Gives each half what lies at least `margin` on its side of the cut. `sides` are the signed
    /// distances of the ends from that.
    pub(super) fn share(&self, sides: [f64; 2], margin: f64, halves: &mut [Vec<Self>; 2]) {
        if let Some(ends) = clip(self.ends, [-sides[0], -sides[1]], margin) {
            halves[0].push(Self { ends, ..*self });
        }
        if let Some(ends) = clip(self.ends, sides, margin) {
            halves[1].push(Self { ends, ..*self });
        }
    }
}

/// The part of a segment where a linear function, given at its ends, is at least `least`.
pub(super) fn clip(ends: Segment, values: [f64; 2], least: f64) -> Option<Segment> {
    let border = || between(ends, (least - values[0]) / (values[1] - values[0]));
    match (values[0] >= least, values[1] >= least) {
        (true, true) => Some(ends),
        (true, false) => Some([ends[0], border()]),
        (false, true) => Some([border(), ends[1]]),
        (false, false) => None,
    }
}
