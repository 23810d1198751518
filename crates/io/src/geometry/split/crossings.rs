//! Where segments cross or touch, found in a binary partition of the plane.
//!
//! A tree of boxes would compare all pairs of long diagonals, and of the lines through one point.
//! So where no cut along an axis parts the segments of a cell, it is cut along one of them: an
//! autopartition (Paterson and Yao 1990).

use super::Budget;
use super::partition::{Fragment, clip, explore, halves_of, longer_axis, median, sample};
use super::plane::{Segment, between, bounds, cross, dot, foot, minus, norm, overlap};
use crate::Result;
use crate::geometry::Point;

/// In a cell with no more fragments, all pairs are compared.
const LEAF: usize = 48;

pub(super) struct Crossing {
    pub(super) point: Point,
    pub(super) segments: [u32; 2],
    /// Of the angle between them, or 1 at an end. The less it is, the less certain is the point.
    pub(super) sine: f64,
}

/// Each is of the segment with this number.
type Cell = Vec<Fragment<u32>>;

/// Every point where segments meet, unless it is only an end that they share. Where many meet, not
/// all pairs are listed. No segment may have a length of 0.
pub(super) fn find(segments: &[Segment], rounding: f64, budget: &Budget) -> Result<Vec<Crossing>> {
    let whole: Cell = segments.iter().zip(0..).map(|(&ends, of)| Fragment { ends, of }).collect();
    explore((whole, None), budget, |(cell, hub), found| {
        let mut search = Search { segments, rounding, hub, found };
        Some(search.divide(&cell)?.map(|half| (half, search.hub)))
    })
}

struct Search<'a> {
    segments: &'a [Segment],
    rounding: f64,
    /// A point that is listed already, and that many segments of the cell may pass through.
    hub: Option<Point>,
    found: &'a mut Vec<Crossing>,
}

impl Search<'_> {
    /// The two halves of a cell, unless it is small enough to be finished.
    fn divide(&mut self, cell: &[Fragment<u32>]) -> Option<[Cell; 2]> {
        if cell.len() <= LEAF {
            self.compare_all(cell);
            return None;
        }
        let tried = sample(cell);
        let middles = tried.map(|it| between(it.ends, 0.5));
        let axis = longer_axis(middles);
        let (mut halves, place) = (halves_of(cell), median(middles.map(|it| it[axis])));
        for fragment in cell {
            let sides = [fragment.ends[0][axis] - place, fragment.ends[1][axis] - place];
            fragment.share(sides, -self.rounding, &mut halves);
        }
        let (n, left, right) = (cell.len(), halves[0].len(), halves[1].len());
        let is_good = left + right <= n + n / 8 + LEAF / 4 && left.max(right) <= n - n / 8;
        Some(if is_good { halves } else { self.divide_along(self.fairest(&tried), cell) })
    }

    /// Of some fragments, the segment whose line leaves the fewest of them on its fuller side.
    fn fairest(&self, tried: &[Fragment<u32>]) -> u32 {
        let fuller = |candidate: &&Fragment<u32>| {
            let ([from, to], mut counts) = (self.segments[candidate.of as usize], [0; 2]);
            let (step, margin) = (minus(to, from), self.rounding * norm(minus(to, from)));
            for Fragment { ends, .. } in tried {
                let [a, b] = [cross(step, minus(ends[0], from)), cross(step, minus(ends[1], from))];
                counts[0] += usize::from(a.min(b) < -margin);
                counts[1] += usize::from(a.max(b) > margin);
            }
            counts[0].max(counts[1])
        };
        tried.iter().min_by_key(fuller).expect("a sample is not empty").of
    }

    /// Compares a segment with all in the cell. Nothing else can be found on it, so the halves lack
    /// what lies there.
    fn divide_along(&mut self, segment: u32, cell: &[Fragment<u32>]) -> [Cell; 2] {
        let ([from, to], rounding) = (self.segments[segment as usize], self.rounding);
        let before = self.found.len();
        let (step, mut halves) = (minus(to, from), halves_of(cell));
        let length = norm(step);
        let side = |point| cross(step, minus(point, from)) / length;
        let is_beside = |point| {
            (-rounding..=length + rounding).contains(&(dot(step, minus(point, from)) / length))
        };
        for fragment in cell.iter().filter(|it| it.of != segment) {
            let sides = [side(fragment.ends[0]), side(fragment.ends[1])];
            let on_line = clip(fragment.ends, sides, -rounding)
                .and_then(|ends| clip(ends, [-side(ends[0]), -side(ends[1])], -rounding));
            if on_line.is_some() {
                self.compare(segment, fragment.of);
            }
            let is_done = on_line.is_some_and(|[a, b]| is_beside(a) && is_beside(b));
            let margin = if is_done { rounding.next_up() } else { -rounding };
            fragment.share(sides, margin, &mut halves);
        }
        // If most segments pass through one point, the middle crossing is there.
        let found = &mut self.found[before..];
        if found.len() > cell.len() / 2 {
            let way = |it: &Crossing| dot(step, minus(it.point, from));
            let middle =
                found.select_nth_unstable_by(found.len() / 2, |a, b| way(a).total_cmp(&way(b)));
            self.hub = Some(middle.1.point);
        }
        halves
    }

    fn compare_all(&mut self, cell: &[Fragment<u32>]) {
        let mut boxes = [[[0.0; 2]; 2]; LEAF];
        for (at, fragment) in cell.iter().enumerate() {
            boxes[at] = bounds(fragment.ends, self.rounding);
            for earlier in 0..at {
                if overlap(boxes[at], boxes[earlier]) {
                    self.compare(cell[earlier].of, fragment.of);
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
                && distance(point, other) <= self.rounding
            {
                touches = true;
                self.found.push(Crossing { point, segments, sine: 1.0 });
            }
        }
        let has_hub = |it| self.hub.is_some_and(|hub| distance(hub, it) <= self.rounding / 2.0);
        if touches || (has_hub(a) && has_hub(b)) {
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

fn distance(point: Point, [from, to]: Segment) -> f64 {
    foot([minus(from, point), minus(to, point)]).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_that_all_segments_pass_through_is_listed_once_for_each() {
        let ray = |at: i32| {
            let (north, east) = (f64::from(at) / 2000.0).sin_cos();
            [-700.0, 900.0].map(|way| [5e5 + way * east, 4e6 + way * north])
        };
        let star: Vec<Segment> = (0..6000).map(ray).collect();
        let found = find(&star, 4e-7, &Budget::new(usize::MAX)).unwrap();
        assert_eq!(found.len(), star.len() - 1);
    }

    #[test]
    fn a_fan_of_unequal_rays_is_cut_in_the_middle() {
        let ray = |at: i32| {
            let (north, east) = (f64::from(at) / 5.0).sin_cos();
            [0.0, if at < 4 { 1.0 } else { 9.0 }].map(|way| [way * east, way * north])
        };
        let fan: Vec<Segment> = (0..15).map(ray).collect();
        let cell: Cell = fan.iter().zip(0..).map(|(&ends, of)| Fragment { ends, of }).collect();
        let search = Search { segments: &fan, rounding: 1e-9, hub: None, found: &mut Vec::new() };
        assert_eq!(search.fairest(&cell), 7);
    }
}
