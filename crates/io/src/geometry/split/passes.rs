//! Where lines pass through sites, or within snapping distance of an end.
//!
//! The sites are halved again and again, and each half takes along the segments near it. A long line
//! would pass through √n cells of a tree of boxes, so a cut may run along the segments instead.

use semigraph_sparse::internal::sort;

use super::Budget;
use super::partition::{Fragment, explore, halves_of, longer_axis, median, sample};
use super::plane::{Plane, Segment, bounds, dot, foot, minus, norm, overlap, times};
use crate::Result;
use crate::geometry::Point;

/// In a cell with no more sites, each is compared with every segment.
const LEAF: usize = 12;

/// A place on a line, between its ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pass {
    pub(super) site: u32,
    pub(super) line: u32,
    /// The point of the line at or before the place.
    pub(super) at: u32,
    /// How far it is from there to the next point, from 0 and below 1.
    pub(super) share: f64,
    /// Its distance from the site on the ground, or 0 if that is only rounding.
    pub(super) gap: f64,
}

/// A point and its number.
type Site = (Point, u32);

/// A segment of a line, by the point at which it starts.
#[derive(Clone, Copy)]
struct Step {
    line: u32,
    at: u32,
    /// It has room to spare, since the hits are measured again.
    reach: f64,
}

type Cell<'a> = (&'a mut [Site], Vec<Fragment<Step>>);

/// The passes, line by line. The first `end_count` sites are ends of lines.
pub(super) fn find(
    lines: &[&[Point]],
    sites: &[Point],
    end_count: usize,
    plane: Plane,
    budget: &Budget,
) -> Result<Vec<Pass>> {
    let mut sites: Vec<Site> = sites.iter().map(|&point| plane.wrapped(point)).zip(0..).collect();
    let mut fragments = Vec::new();
    for (points, line) in lines.iter().zip(0..) {
        for (step, at) in points.windows(2).zip(0..) {
            let reach = 2.0 * plane.reach([step[0], step[1]]);
            let copies = plane.copies([step[0], step[1]], reach);
            fragments.extend(copies.map(|ends| Fragment { ends, of: Step { line, at, reach } }));
        }
    }
    let mut hits = explore((&mut sites[..], fragments), budget, |(sites, fragments), hits| {
        if sites.len() > LEAF && !fragments.is_empty() {
            return Some(halve(sites, &fragments));
        }
        for Fragment { ends, of: step } in fragments {
            let (line, around) = (lines[step.line as usize], bounds(ends, step.reach));
            for &site in sites.iter().filter(|site| overlap([site.0; 2], around)) {
                let snap = if (site.1 as usize) < end_count { plane.snap } else { 0.0 };
                hits.extend(Hit::new(site, step, line, snap, plane));
            }
        }
        None
    })?;
    sort::by_key(&mut hits, |hit| u64::from(hit.line) << 32 | u64::from(hit.site));
    let mut passes = Vec::new();
    for hits in hits.chunk_by_mut(|a, b| (a.line, a.site) == (b.line, b.site)) {
        // A site may be near several segments in a row, which is one pass.
        hits.sort_unstable_by_key(|hit| hit.at);
        let runs = hits.chunk_by(|a, b| b.at - a.at <= u32::from(a.goes_on));
        passes.extend(runs.filter_map(|run| nearest(run, lines[run[0].line as usize], plane)));
    }
    Ok(passes)
}

/// Parts the sites evenly, across their longer axis or along a segment: whichever cuts fewer segments.
fn halve<'a>(sites: &'a mut [Site], fragments: &[Fragment<Step>]) -> [Cell<'a>; 2] {
    let (points, tried) = (sample(sites).map(|site| site.0), sample(fragments));
    let sides =
        |[from, to]: Segment, normal, place| [dot(from, normal) - place, dot(to, normal) - place];
    let cut_by = |normal| {
        let place = median(points.map(|point| dot(point, normal)));
        let is_cut = |it: &&Fragment<Step>| {
            let [a, b] = sides(it.ends, normal, place);
            a.min(b) <= it.of.reach && a.max(b) >= -it.of.reach
        };
        (tried.iter().filter(is_cut).count(), normal)
    };
    let mut best = cut_by([[1.0, 0.0], [0.0, 1.0]][longer_axis(points)]);
    for Fragment { ends: [from, to], .. } in tried.into_iter().step_by(3) {
        let step = minus(to, from);
        if best.0 > 1 && norm(step) > 0.0 {
            let other = cut_by([step[1] / norm(step), -step[0] / norm(step)]);
            best = if other.0 < best.0 { other } else { best };
        }
    }
    let (normal, middle) = (best.1, sites.len() / 2);
    let order = |a: &Site, b: &Site| dot(a.0, normal).total_cmp(&dot(b.0, normal));
    let place = dot(sites.select_nth_unstable_by(middle, order).1.0, normal);
    let mut halves = halves_of(fragments);
    for fragment in fragments {
        fragment.share(sides(fragment.ends, normal, place), -fragment.of.reach, &mut halves);
    }
    let ((low, high), [below, above]) = (sites.split_at_mut(middle), halves);
    [(low, below), (high, above)]
}

/// A site within reach of a segment.
struct Hit {
    site: u32,
    line: u32,
    at: u32,
    share: f64,
    gap: f64,
    /// Whether the end of the segment is within reach too.
    goes_on: bool,
}

impl Hit {
    fn new(
        (point, site): Site,
        step: Step,
        line: &[Point],
        snap: f64,
        plane: Plane,
    ) -> Option<Self> {
        let seen = plane.seen_from(point, [line[step.at as usize], line[step.at as usize + 1]]);
        let (mut share, mut gap) = foot(seen);
        let mut goes_on = norm(seen[1]) <= plane.rounding;
        if gap <= plane.rounding {
            gap = 0.0;
        }
        if snap > 0.0 {
            let scale = plane.scale(point);
            let on_ground = [times(seen[0], scale), times(seen[1], scale)];
            goes_on |= norm(on_ground[1]) <= snap;
            if gap > 0.0 {
                (share, gap) = foot(on_ground);
            }
        }
        (gap <= snap).then_some(Self { site, line: step.line, at: step.at, share, gap, goes_on })
    }
}

/// The nearest of some hits, unless that is at an end of the line.
fn nearest(run: &[Hit], line: &[Point], plane: Plane) -> Option<Pass> {
    let hit = run.iter().min_by(|a, b| a.gap.total_cmp(&b.gap))?;
    let at = hit.at as usize;
    let length = norm(plane.offset(line[at], line[at + 1]));
    let (at, share) = match hit.share {
        share if share * length <= plane.rounding => (at, 0.0),
        share if (1.0 - share) * length <= plane.rounding => (at + 1, 0.0),
        share => (at, share),
    };
    // A point may be repeated.
    let stays = |points: &[Point]| points.iter().all(|&it| plane.coincide(it, line[at]));
    let is_end = share == 0.0 && (stays(&line[..at]) || stays(&line[at..]));
    (!is_end).then_some(Pass { site: hit.site, line: hit.line, at: at as u32, share, gap: hit.gap })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::junctions::Tolerance;

    #[test]
    fn the_hits_of_one_line_count_against_the_budget() {
        let plane = Plane::new(false, Tolerance { rounding: 1e-9, snap: 0.0, near: 1.0 });
        let shuttle: Vec<Point> = (0..=100).map(|at| [f64::from(at % 2 * 1000), 0.0]).collect();
        let sites: Vec<Point> = (1..=100).map(|at| [f64::from(at), 0.0]).collect();
        let passes = |most| find(&[&shuttle], &sites, sites.len(), plane, &Budget::new(most));
        assert_eq!(passes(10_000).unwrap().len(), 10_000);
        assert!(passes(9_999).is_err());
    }
}
