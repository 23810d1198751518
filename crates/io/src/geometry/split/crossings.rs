//! Where segments cross or touch, found in a binary partition of the plane.
//!
//! A tree of boxes would compare all pairs of long diagonals, and of the lines through one point.
//! So where no cut along an axis parts the segments of a cell, it is cut along one of them: an
//! autopartition (Paterson and Yao 1990).

use semigraph_sparse::internal::threads;

use super::Budget;
use super::plane::{Segment, between, bounds, cross, dot, foot, minus, norm, overlap};
use crate::Result;
use crate::geometry::Point;

/// In a cell with no more fragments, all pairs are compared.
const LEAF: usize = 48;

/// So many fragments choose the cut of a cell.
const SAMPLE: usize = 15;

/// The cells that the threads share.
const JOBS: usize = 32;

pub(super) struct Crossing {
    pub(super) point: Point,
    pub(super) segments: [u32; 2],
    /// Of the angle between them, or 1 at an end. The less it is, the less certain is the point.
    pub(super) sine: f64,
}

/// What a cell holds of a segment.
#[derive(Clone, Copy)]
struct Fragment {
    ends: Segment,
    segment: u32,
}

type Cell = Vec<Fragment>;

/// Every point where segments meet, unless it is only an end that they share. Where many meet, not
/// all pairs are listed. No segment may have a length of 0.
pub(super) fn find(segments: &[Segment], rounding: f64, budget: &Budget) -> Result<Vec<Crossing>> {
    let search = || Search { segments, rounding, found: Vec::new() };
    let whole = segments.iter().zip(0..).map(|(&ends, segment)| Fragment { ends, segment });
    let (mut cells, mut found) = (vec![whole.collect::<Cell>()], Vec::new());
    while !cells.is_empty() {
        let is_last_round = cells.len() >= JOBS;
        let visit = |cell: Cell| {
            let (mut search, mut pending) = (search(), vec![cell]);
            while let Some(cell) = pending.pop() {
                let before = search.found.len();
                pending.extend(search.divide(&cell).into_iter().flatten());
                budget.spend(search.found.len() - before)?;
                if !is_last_round {
                    break;
                }
            }
            Ok::<_, crate::Error>((pending, search.found))
        };
        for (pending, more) in threads::try_map(std::mem::take(&mut cells), visit)? {
            cells.extend(pending);
            found.extend(more);
        }
    }
    Ok(found)
}

struct Search<'a> {
    segments: &'a [Segment],
    rounding: f64,
    found: Vec<Crossing>,
}

impl Search<'_> {
    /// The two halves of a cell, unless it is small enough to be finished.
    fn divide(&mut self, cell: &[Fragment]) -> Option<[Cell; 2]> {
        if cell.len() <= LEAF {
            self.compare_all(cell);
            return None;
        }
        let middle = |fragment: &Fragment| between(fragment.ends, 0.5);
        let mut sample: [Fragment; SAMPLE] =
            std::array::from_fn(|at| cell[(2 * at + 1) * cell.len() / (2 * SAMPLE)]);
        let [low, high] =
            sample.iter().map(middle).fold([middle(&sample[0]); 2], |[low, high], it| {
                [bounds([low, it], 0.0)[0], bounds([high, it], 0.0)[1]]
            });
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        let order = |a: &Fragment, b: &Fragment| middle(a)[axis].total_cmp(&middle(b)[axis]);
        let median = *sample.select_nth_unstable_by(SAMPLE / 2, order).1;

        let (mut halves, place) = (halves_of(cell), middle(&median)[axis]);
        for fragment in cell {
            let sides = [fragment.ends[0][axis] - place, fragment.ends[1][axis] - place];
            share(fragment, sides, -self.rounding, &mut halves);
        }
        let (n, left, right) = (cell.len(), halves[0].len(), halves[1].len());
        let is_good = left + right <= n + n / 8 + LEAF / 4 && left.max(right) <= n - n / 8;
        Some(if is_good { halves } else { self.divide_along(median.segment, cell) })
    }

    /// Compares a segment with all in the cell. Nothing else can be found on it, so the halves lack
    /// what lies there, and lines that met on it do not meet again.
    fn divide_along(&mut self, segment: u32, cell: &[Fragment]) -> [Cell; 2] {
        let ([from, to], rounding) = (self.segments[segment as usize], self.rounding);
        let (step, mut halves) = (minus(to, from), halves_of(cell));
        let length = norm(step);
        let side = |point| cross(step, minus(point, from)) / length;
        let is_beside = |point| {
            (-rounding..=length + rounding).contains(&(dot(step, minus(point, from)) / length))
        };
        for fragment in cell.iter().filter(|it| it.segment != segment) {
            let sides = [side(fragment.ends[0]), side(fragment.ends[1])];
            let on_line = clip(fragment.ends, sides, -rounding)
                .and_then(|ends| clip(ends, [-side(ends[0]), -side(ends[1])], -rounding));
            if on_line.is_some() {
                self.compare(segment, fragment.segment);
            }
            let is_done = on_line.is_some_and(|[a, b]| is_beside(a) && is_beside(b));
            share(
                fragment,
                sides,
                if is_done { rounding.next_up() } else { -rounding },
                &mut halves,
            );
        }
        halves
    }

    fn compare_all(&mut self, cell: &[Fragment]) {
        let mut boxes = [[[0.0; 2]; 2]; LEAF];
        for (at, fragment) in cell.iter().enumerate() {
            boxes[at] = bounds(fragment.ends, self.rounding);
            for earlier in 0..at {
                if overlap(boxes[at], boxes[earlier]) {
                    self.compare(cell[earlier].segment, fragment.segment);
                }
            }
        }
    }

    fn compare(&mut self, first: u32, second: u32) {
        let (a, b) = (self.segments[first as usize], self.segments[second as usize]);
        let (segments, mut touches) = ([first, second], false);
        for (point, other) in [(a[0], b), (a[1], b), (b[0], a), (b[1], a)] {
            if point == other[0] || point == other[1] {
                touches = true;
            } else if overlap([point; 2], bounds(other, self.rounding))
                && foot([minus(other[0], point), minus(other[1], point)]).1 <= self.rounding
            {
                touches = true;
                self.found.push(Crossing { point, segments, sine: 1.0 });
            }
        }
        if touches {
            return;
        }
        let (along_a, along_b) = (minus(a[1], a[0]), minus(b[1], b[0]));
        let (area, apart) = (cross(along_a, along_b), minus(b[0], a[0]));
        let shares = [cross(apart, along_b) / area, cross(apart, along_a) / area];
        if shares.iter().all(|share| (0.0..=1.0).contains(share)) {
            // This keeps the exact coordinate of a segment that is parallel to an axis.
            let ([x, y], [low, high]) = (between(a, shares[0]), bounds(b, 0.0));
            let point = [x.clamp(low[0], high[0]), y.clamp(low[1], high[1])];
            let sine = area.abs() / (norm(along_a) * norm(along_b));
            self.found.push(Crossing { point, segments, sine });
        }
    }
}

fn halves_of(cell: &[Fragment]) -> [Cell; 2] {
    [(); 2].map(|()| Cell::with_capacity(cell.len() * 3 / 4))
}

/// Gives each half what lies at least `margin` on its side of the cut. `sides` are the signed
/// distances of the ends from that.
fn share(fragment: &Fragment, sides: [f64; 2], margin: f64, halves: &mut [Cell; 2]) {
    if let Some(ends) = clip(fragment.ends, [-sides[0], -sides[1]], margin) {
        halves[0].push(Fragment { ends, ..*fragment });
    }
    if let Some(ends) = clip(fragment.ends, sides, margin) {
        halves[1].push(Fragment { ends, ..*fragment });
    }
}

/// The part of a segment where a linear function, given at its ends, is at least `least`.
fn clip(ends: Segment, values: [f64; 2], least: f64) -> Option<Segment> {
    let border = || between(ends, (least - values[0]) / (values[1] - values[0]));
    match (values[0] >= least, values[1] >= least) {
        (true, true) => Some(ends),
        (true, false) => Some([ends[0], border()]),
        (false, true) => Some([border(), ends[1]]),
        (false, false) => None,
    }
}
