//! The points where lines may meet: their ends, the points that recur, and their crossings.

use foldhash::{HashMap, HashSet};
use semigraph_sparse::internal::sort;

use super::plane::{Plane, Segment, bounds, norm};
use super::{Budget, crossings};
use crate::geometry::Point;
use crate::{Result, limits};

/// The side of a cell of the grid, in roundings. A point is then seldom near a border, and a cell
/// seldom has two sites.
const CELL: f64 = 65_536.0;

/// The sites that a cell holds. Lines that only nearly pass through one point cross far more often
/// there, and the later sites go into a finer grid.
const CROWD: usize = 16;

/// Points that differ only by rounding are one site. A grid of hashed cells finds them.
pub(super) struct Sites {
    plane: Plane,
    /// The coarse and the fine one.
    grids: [Grid; 2],
    pub(super) points: Vec<Point>,
    /// For each site, the one before it in its cell.
    earlier: Vec<Option<u32>>,
}

impl Sites {
    pub(super) fn new(plane: Plane) -> Self {
        let fine = 8.0 * plane.rounding;
        let sides = [plane.near.min(CELL * plane.rounding).max(fine), fine];
        let grids = sides.map(|side| Grid { plane, side, latest: HashMap::default() });
        Self { plane, grids, points: Vec::new(), earlier: Vec::new() }
    }

    /// The site of a point.
    pub(super) fn add(&mut self, point: Point) -> u32 {
        self.find(point, self.plane.rounding, &|_| true).unwrap_or_else(|| self.push(point))
    }

    /// Adds the inner points that occur twice. A few that are merely close do no harm.
    pub(super) fn add_shared(&mut self, lines: &[&[Point]]) {
        let mut seen = HashSet::default();
        for &point in lines.iter().flat_map(|line| &line[1..line.len() - 1]) {
            let (grid, rounding) = (&self.grids[0], self.plane.rounding);
            let own = grid.cell_of(point);
            let mut others = grid.cells_near(point, rounding).filter(|&it| it != own);
            if others.any(|cell| seen.contains(&cell)) | !seen.insert(own) {
                self.add(point);
            }
        }
    }

    /// Adds the points where lines cross or touch. Two segments cross once, so they get no site if
    /// both pass through one that is better known. Hence many lines through a point have one.
    pub(super) fn add_crossings(&mut self, lines: &[&[Point]], budget: &Budget) -> Result<()> {
        let plane = self.plane;
        let steps = lines.iter().flat_map(|line| line.windows(2));
        let copies = steps.flat_map(|step| plane.copies([step[0], step[1]], plane.rounding));
        let segments: Vec<Segment> =
            copies.filter(|&[a, b]| norm(plane.offset(a, b)) > 0.0).collect();
        limits::check_vertices(segments.len() as u64)?;
        let mut crossings = crossings::find(&segments, plane.rounding, budget)?;
        // A rough order will do, and leaves neighbours together.
        sort::by_key(&mut crossings, |it| (0.25 / it.sine).log2() as u64);
        for crossings::Crossing { point, segments: pair, sine } in crossings {
            let is_on_both = |site| pair.iter().all(|&at| plane.is_on(site, segments[at as usize]));
            if self.find(point, 2.0 * plane.rounding / sine, &is_on_both).is_none() {
                self.push(plane.wrapped(point));
            }
        }
        Ok(())
    }

    fn find(&self, point: Point, distance: f64, fits: &dyn Fn(Point) -> bool) -> Option<u32> {
        let grids = self.grids.iter().filter(|grid| !grid.latest.is_empty());
        let mut sites = grids.flat_map(|grid| {
            grid.cells_near(point, distance).flat_map(|cell| self.in_cell(grid, cell))
        });
        sites.find(|&site| {
            let site = self.points[site as usize];
            norm(self.plane.offset(point, site)) <= distance && fits(site)
        })
    }

    fn in_cell(&self, grid: &Grid, cell: u64) -> impl Iterator<Item = u32> {
        std::iter::successors(grid.latest.get(&cell).copied(), |&at| self.earlier[at as usize])
    }

    fn push(&mut self, point: Point) -> u32 {
        let (site, coarse) = (self.points.len() as u32, &self.grids[0]);
        let is_crowded = self.in_cell(coarse, coarse.cell_of(point)).count() == CROWD;
        let grid = &mut self.grids[usize::from(is_crowded)];
        self.earlier.push(grid.latest.insert(grid.cell_of(point), site));
        self.points.push(point);
        site
    }
}

struct Grid {
    plane: Plane,
    side: f64,
    /// The latest site of each cell.
    latest: HashMap<u64, u32>,
}

impl Grid {
    fn cell_of(&self, point: Point) -> u64 {
        let [x, y] = self.plane.wrapped(point);
        let (column, row) = ((x / self.side) as i64, (y / self.side) as i64);
        (column as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ row as u64
    }

    /// The cells within a distance, or within half a side if that is less.
    fn cells_near(&self, point: Point, distance: f64) -> impl Iterator<Item = u64> + use<> {
        let [low, high] = bounds([point; 2], distance.min(self.side / 2.0));
        let (first, last) = (self.cell_of(low), self.cell_of(high));
        if first == last {
            return [first; 4].into_iter().take(1);
        }
        [first, last, self.cell_of([low[0], high[1]]), self.cell_of([high[0], low[1]])]
            .into_iter()
            .take(4)
    }
}
