//! Where lines pass through sites, or within snapping distance of an end.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree, SelectionFunction};
use semigraph_sparse::internal::threads;

use super::Budget;
use super::plane::{Plane, Segment, bounds, cross, foot, minus, norm, overlap, times};
use crate::Result;
use crate::geometry::Point;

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

type Site = GeomWithData<Point, u32>;

/// The passes, line by line. The first `end_count` sites are ends of lines.
pub(super) fn find(
    lines: &[&[Point]],
    sites: &[Point],
    end_count: usize,
    plane: Plane,
    budget: &Budget,
) -> Result<Vec<Pass>> {
    let numbered =
        sites.iter().zip(0..).map(|(&point, site)| Site::new(plane.wrapped(point), site));
    let tree = RTree::bulk_load(numbered.collect());
    let along = |numbers: std::ops::Range<usize>| {
        let (mut passes, mut hits) = (Vec::new(), Vec::new());
        for number in numbers {
            let (line, before) = (lines[number], passes.len());
            hits.clear();
            for (at, step) in line.windows(2).enumerate() {
                let (segment, reach) = ([step[0], step[1]], plane.reach([step[0], step[1]]));
                for copy in plane.copies(segment, reach) {
                    for site in tree.locate_with_selection_function(Corridor::new(copy, reach)) {
                        let snap = if (site.data as usize) < end_count { plane.snap } else { 0.0 };
                        hits.extend(Hit::new(site, at, segment, snap, plane));
                    }
                }
            }
            // A site may be near several segments in a row, which is one pass.
            hits.sort_unstable_by_key(|hit| (hit.site, hit.at));
            let is_one_pass =
                |a: &Hit, b: &Hit| a.site == b.site && b.at - a.at <= u32::from(a.goes_on);
            for run in hits.chunk_by(is_one_pass) {
                passes
                    .extend(nearest(run, line, plane).map(|it| Pass { line: number as u32, ..it }));
            }
            budget.spend(passes.len() - before)?;
        }
        Ok::<_, crate::Error>(passes)
    };
    Ok(threads::try_map(threads::ranges(lines.len(), 1024), along)?.concat())
}

/// A site within reach of a segment.
struct Hit {
    site: u32,
    at: u32,
    share: f64,
    gap: f64,
    /// Whether the end of the segment is within reach too.
    goes_on: bool,
}

impl Hit {
    fn new(site: &Site, at: usize, segment: Segment, snap: f64, plane: Plane) -> Option<Self> {
        let seen = plane.seen_from(*site.geom(), segment);
        let (mut share, mut gap) = foot(seen);
        let mut goes_on = norm(seen[1]) <= plane.rounding;
        if gap <= plane.rounding {
            gap = 0.0;
        }
        if snap > 0.0 {
            let scale = plane.scale(*site.geom());
            let on_ground = [times(seen[0], scale), times(seen[1], scale)];
            goes_on |= norm(on_ground[1]) <= snap;
            if gap > 0.0 {
                (share, gap) = foot(on_ground);
            }
        }
        (gap <= snap).then_some(Self { site: site.data, at: at as u32, share, gap, goes_on })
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
    (!is_end).then_some(Pass { site: hit.site, line: 0, at: at as u32, share, gap: hit.gap })
}

/// The sites near a segment. Its box alone would hold far too many if it is long and sloping.
struct Corridor {
    bounds: [Point; 2],
    from: Point,
    step: Point,
    /// Times the length of the step. It has room to spare, since the hits are measured again.
    width: f64,
}

impl Corridor {
    fn new([from, to]: Segment, reach: f64) -> Self {
        let step = minus(to, from);
        Self { bounds: bounds([from, to], reach), from, step, width: 2.0 * reach * norm(step) }
    }

    fn meets(&self, [low, high]: [Point; 2]) -> bool {
        overlap(self.bounds, [low, high]) && {
            let (west, east) =
                if self.step[1] > 0.0 { (low[0], high[0]) } else { (high[0], low[0]) };
            let (south, north) =
                if self.step[0] > 0.0 { (low[1], high[1]) } else { (high[1], low[1]) };
            let side = |corner| cross(self.step, minus(corner, self.from));
            side([west, north]) >= -self.width && side([east, south]) <= self.width
        }
    }
}

impl SelectionFunction<Site> for Corridor {
    fn should_unpack_parent(&self, envelope: &AABB<Point>) -> bool {
        self.meets([envelope.lower(), envelope.upper()])
    }

    fn should_unpack_leaf(&self, site: &Site) -> bool {
        self.meets([*site.geom(); 2])
    }
}
