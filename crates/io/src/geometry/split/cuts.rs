//! Which of the passes are junctions, and so where the lines are cut.

use semigraph_sparse::internal::sort;

use super::Budget;
use super::levels::Level;
use super::passes::{self, Pass};
use super::plane::{Plane, between, norm, plus, times};
use super::sites::Sites;
use crate::geometry::Point;
use crate::{Result, Split};

/// A junction between the ends of a line.
pub(super) struct Cut {
    pub(super) pass: Pass,
    /// Where the pieces end. After snapping, that is beside the junction.
    pub(super) point: Point,
}

pub(super) struct Cuts {
    /// By line, and along each.
    pub(super) cuts: Vec<Cut>,
    /// The junctions at the two ends of each piece.
    pub(super) tips: Vec<[Point; 2]>,
    /// The sites where lines would have met but for their levels.
    pub(super) passed_over: usize,
    /// The ends that lie on an earlier end.
    pub(super) met_ends: usize,
    /// The cuts where no line ends and none share a point.
    pub(super) crossings: usize,
}

/// It fails if the lines meet more than `most` times.
pub(super) fn find(
    lines: &[&[Point]],
    levels: &[Level],
    split: Split,
    plane: Plane,
    most: usize,
) -> Result<Cuts> {
    let mut sites = Sites::new(plane);
    let ends: Vec<[u32; 2]> =
        lines.iter().map(|line| [sites.add(line[0]), sites.add(line[line.len() - 1])]).collect();
    let end_count = sites.points.len();
    sites.add_shared(lines);
    let point_count = sites.points.len();
    if split == Split::Crossings {
        sites.add_crossings(lines, &Budget::new(most))?;
    }
    let sites = sites.points;
    let mut passes = passes::find(lines, &sites, end_count, plane, &Budget::new(most))?;

    let mut endings = vec![Ending::default(); end_count];
    for (ends, level) in ends.iter().zip(levels) {
        ends.iter().for_each(|&site| endings[site as usize].add(level.layer));
    }
    sort::by_key(&mut passes, |pass| pass.site.into());
    let (mut kept, mut if_flat, mut passed_over) = (Vec::new(), Vec::new(), 0);
    for passes in passes.chunk_by(|a, b| a.site == b.site) {
        let site = passes[0].site as usize;
        let ending = endings.get(site).copied().unwrap_or_default();
        let meeting = Meeting { lines, plane, split, point: sites[site], passes };
        let before = kept.len();
        meeting.select(ending, &|line| levels[line as usize], &mut kept);
        if kept.len() - before < passes.len() {
            if_flat.clear();
            meeting.select(Ending { layers: !0, ..ending }, &|_| Level::default(), &mut if_flat);
            passed_over += usize::from(if_flat.len() > kept.len() - before);
        }
    }
    sort::by_key(&mut kept, |pass| pass.line.into());

    let mut junctions = Junctions((0..sites.len() as u32).collect());
    let (mut cuts, mut tips, mut rest) = (Vec::new(), Vec::new(), &mut kept[..]);
    for (number, (line, &[first, last])) in lines.iter().zip(&ends).enumerate() {
        let count = rest.iter().take_while(|pass| pass.line as usize == number).count();
        let own = rest.split_off_mut(..count).expect("they were counted");
        own.sort_unstable_by_key(|pass| (pass.at, pass.share.to_bits(), pass.site));
        let mut from = first;
        for pass in junctions.thin(own, [first, last], line, plane) {
            cuts.push(Cut { pass, point: place(&pass, line, sites[pass.site as usize], plane) });
            tips.push([std::mem::replace(&mut from, pass.site), pass.site]);
        }
        tips.push([from, last]);
    }
    let tips = tips.iter().map(|tips| tips.map(|it| sites[junctions.of(it) as usize])).collect();
    let crossings = cuts.iter().filter(|cut| cut.pass.site as usize >= point_count).count();
    Ok(Cuts { cuts, tips, passed_over, met_ends: 2 * lines.len() - end_count, crossings })
}

/// The lines that end at a site.
#[derive(Clone, Copy, Default)]
struct Ending {
    count: u32,
    /// A bit for each of their layers.
    layers: u16,
}

impl Ending {
    fn add(&mut self, layer: i8) {
        self.count += 1;
        self.layers |= 1 << (layer + 8);
    }

    fn has(self, layer: i8) -> bool {
        self.count > 0 && self.layers & 1 << (layer + 8) != 0
    }
}

/// The lines that pass one site.
struct Meeting<'a> {
    lines: &'a [&'a [Point]],
    plane: Plane,
    split: Split,
    point: Point,
    passes: &'a [Pass],
}

impl Meeting<'_> {
    /// Appends the passes that meet another line here.
    fn select(&self, ending: Ending, level: &dyn Fn(u32) -> Level, kept: &mut Vec<Pass>) {
        let has_point = |pass: &Pass| pass.share == 0.0 && pass.gap == 0.0;
        // A bridge or a tunnel meets a line that goes on only at a point of its own.
        let is_open =
            |pass: &Pass| has_point(pass) || (pass.gap == 0.0 && !level(pass.line).is_structure);
        let mut layers: Vec<(i8, bool)> = Vec::new();
        for pass in self.passes {
            let layer = level(pass.line).layer;
            // A street that was drawn in two parts under a bridge does not end on it.
            let meets_end =
                ending.has(layer) || ending.count == 1 || (ending.count > 1 && has_point(pass));
            let mut meets_others = || {
                let known = layers.iter().find(|it| it.0 == layer).map(|it| it.1);
                known.unwrap_or_else(|| {
                    let counts = |it: &&Pass| {
                        let may_cross = self.split == Split::Crossings && is_open(it);
                        level(it.line).layer == layer && (has_point(it) || may_cross)
                    };
                    let do_part = self.do_part(&mut self.passes.iter().filter(counts));
                    layers.push((layer, do_part));
                    do_part
                })
            };
            if meets_end || (is_open(pass) && meets_others()) {
                kept.push(*pass);
            }
        }
    }

    /// Whether lines leave in more than two directions. Those that run together, as the two ways of
    /// a street do, have no junction at each of their points.
    fn do_part(&self, passes: &mut dyn Iterator<Item = &Pass>) -> bool {
        let lies_on = |a: Point, b: Point| self.plane.is_on(a, [[0.0; 2], b]);
        let mut arms = passes.flat_map(|pass| self.arms(pass)).flatten();
        let are_alike = |a, b| lies_on(a, b) || lies_on(b, a);
        let Some(first) = arms.next() else { return false };
        let Some(second) = arms.find(|&arm| !are_alike(arm, first)) else { return false };
        arms.any(|arm| !are_alike(arm, first) && !are_alike(arm, second))
    }

    /// The steps from here to the points of a line before and after a pass.
    fn arms(&self, pass: &Pass) -> [Option<Point>; 2] {
        let (before, after) = self.lines[pass.line as usize].split_at(pass.at as usize + 1);
        let arm = |&to: &Point| {
            (!self.plane.coincide(self.point, to)).then(|| self.plane.offset(self.point, to))
        };
        [before.iter().rev().find_map(arm), after.iter().find_map(arm)]
    }
}

/// Sites that are one vertex, as a forest. The root of a tree is its first site.
struct Junctions(Vec<u32>);

impl Junctions {
    fn of(&mut self, mut site: u32) -> u32 {
        while self.0[site as usize] != site {
            self.0[site as usize] = self.0[self.0[site as usize] as usize];
            site = self.0[site as usize];
        }
        site
    }

    fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.of(a), self.of(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// Of the passes along a line, those that are cut. No piece is within snapping distance or
    /// rounding in length: its two ends are one junction instead.
    fn thin(&mut self, passes: &[Pass], ends: [u32; 2], line: &[Point], plane: Plane) -> Vec<Pass> {
        let Some(&any) = passes.first() else { return Vec::new() };
        let end = |site, at: usize| Pass { site, at: at as u32, share: 0.0, ..any };
        let (mut kept, mut previous) = (Vec::new(), end(ends[0], 0));
        for pass in passes {
            if are_close(&previous, pass, line, plane) {
                self.unite(previous.site, pass.site);
            } else {
                kept.push(*pass);
            }
            previous = *pass;
        }
        if are_close(&previous, &end(ends[1], line.len() - 1), line, plane) {
            self.unite(previous.site, ends[1]);
            kept.pop();
        }
        kept
    }
}

/// Whether the way along a line between two places is too short for a piece.
fn are_close(from: &Pass, to: &Pass, line: &[Point], plane: Plane) -> bool {
    let (mut in_plane, mut on_ground) = (0.0, 0.0);
    (from.at..=to.at).take_while(|&at| at as usize + 1 < line.len()).all(|at| {
        let share =
            if at == to.at { to.share } else { 1.0 } - if at == from.at { from.share } else { 0.0 };
        let step = plane.offset(line[at as usize], line[at as usize + 1]);
        in_plane += share * norm(step);
        if plane.snap > 0.0 {
            on_ground += share * norm(times(step, plane.scale(line[at as usize])));
        }
        // Each of two sites may be off by a rounding or two.
        in_plane <= 4.0 * plane.rounding || (plane.snap > 0.0 && on_ground <= plane.snap)
    })
}

/// The point of a line at a pass. Lines through a site all get its very coordinates.
fn place(pass: &Pass, line: &[Point], site: Point, plane: Plane) -> Point {
    let from = line[pass.at as usize];
    if pass.share == 0.0 {
        return from;
    }
    let to = line[pass.at as usize + 1];
    let foot = between([from, plus(from, plane.offset(from, to))], pass.share);
    plane.within([from, to], if pass.gap == 0.0 { site } else { foot })
}
