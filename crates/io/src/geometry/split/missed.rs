//! The warning of junctions that a file was not split at.
//!
//! It tries the splitting on a few neighbourhoods, so that it costs little however large the file is.

use semigraph_sparse::internal::sort;

use super::cuts::{self, Cuts};
use super::levels::Level;
use super::plane::{Plane, foot, minus};
use crate::geometry::junctions::{Tolerance, label, rounded_up};
use crate::geometry::{Geometry, Point};
use crate::{Note, Remedy, Split};

/// The neighbourhoods.
const CENTRES: usize = 4;

/// The points of all the lines that are tried, and of those that are tried for crossings, of which
/// there can be far more.
const POINTS: usize = 8000;
const POINTS_FOR_CROSSINGS: usize = 600;

/// Where lines meet more often than this, fewer and shorter ones are tried.
const MEETINGS: usize = 1 << 16;

/// Near misses count if one line in so many has one. A sound network has a few.
const ONE_IN: usize = 10;

/// `suspect` is a place that should be among those tried.
pub(crate) fn doubt_junctions(
    geometry: &Geometry,
    suspect: Option<Point>,
    tolerance: Tolerance,
    is_split: bool,
) -> Option<Note> {
    let order = nearest_first(geometry, suspect);
    let attempt = |split, points: usize, snap| {
        let (mut lines, mut levels, mut taken) = (Vec::new(), Vec::new(), 0);
        for line in order.iter().map(|&at| &geometry.lines[at]) {
            // A long line must not leave the sample with too few.
            taken += line.parts[0].len().min(points / 16);
            if taken > points {
                break;
            }
            lines.push(&line.parts[0][..]);
            levels.push(Level::of(&geometry.features[line.feature].properties));
        }
        let plane = Plane::new(geometry.is_geographic(), Tolerance { snap, ..tolerance });
        [1, 4, 16, 64].into_iter().find_map(|divisor| {
            let some = lines.iter().take((lines.len() / divisor).max(2));
            let some: Vec<_> = some.map(|line| &line[..line.len().min(POINTS / divisor)]).collect();
            Some((cuts::find(&some, &levels, split, plane, MEETINGS).ok()?, some.len()))
        })
    };
    let note = |text: String, remedy| Some(Note::new(text).with_remedy(remedy));

    if !is_split {
        let (Cuts { cuts, crossings, met_ends, .. }, _) =
            attempt(Split::Crossings, POINTS_FOR_CROSSINGS, 0.0)?;
        // Among streets, overpasses are far fewer than junctions.
        if 2 * crossings > cuts.len() + met_ends {
            let place = label(&cuts.iter().max_by_key(|cut| cut.pass.site)?.point);
            let text = format!(
                "lines mostly cross without a shared point, as at {place}, and are not joined at such crossings"
            );
            return note(text, Remedy::Split);
        }
    }
    let (Cuts { cuts, .. }, count) =
        attempt(Split::Points, POINTS, tolerance.near.max(tolerance.snap))?;
    if let Some(cut) = cuts.iter().find(|cut| cut.pass.gap <= tolerance.snap && !is_split) {
        let place = label(&cut.point);
        let text = format!("lines meet at inner points, as at {place}, and are not joined there");
        return note(text, Remedy::Split);
    }
    let misses = || cuts.iter().filter(|cut| cut.pass.gap > tolerance.snap);
    let widest = misses().max_by(|a, b| a.pass.gap.total_cmp(&b.pass.gap))?;
    let (gap, place) = (rounded_up(widest.pass.gap, geometry), label(&widest.point));
    let text =
        format!("lines end beside others, within {gap}, as at {place}, and are not joined to them");
    note(text, if is_split { Remedy::Snap } else { Remedy::Split })
        .filter(|_| ONE_IN * misses().count() >= count)
}

/// The lines that may be tried, by their distance from the nearest centre.
fn nearest_first(geometry: &Geometry, suspect: Option<Point>) -> Vec<usize> {
    let course = |at: usize| &geometry.lines[at].parts[0];
    let count = geometry.lines.len();
    let spread = (0..CENTRES).map(|at| course((2 * at + 1) * count / (2 * CENTRES))[0]);
    let centres: Vec<Point> = spread.chain(suspect).collect();
    sort::least(count, POINTS / 2, &|at| {
        let mut least = f64::INFINITY;
        for step in course(at).windows(2) {
            for &centre in &centres {
                least = least.min(foot([minus(step[0], centre), minus(step[1], centre)]).1);
            }
        }
        sort::float_key(least)
    })
}
