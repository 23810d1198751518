//! Splitting lines at their junctions, which is also called noding.
//!
//! `sites` lists the points where lines may meet, `passes` finds the lines through each, `cuts`
//! decides which of those do meet, and `pieces` makes features of what lies between. A junction is
//! decided once for all its lines and not pair by pair, so that they cannot disagree on where it is.

mod crossings;
mod cuts;
mod levels;
mod missed;
mod partition;
mod passes;
mod pieces;
mod plane;
mod sites;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::threads;

use self::cuts::{Cut, Cuts};
use self::levels::Level;
pub(crate) use self::missed::doubt_junctions;
use self::pieces::{Cutter, Piece};
use self::plane::Plane;
use super::junctions::{Splitting, Tolerance};
use super::{Geometry, Line, Point};
use crate::options::Measure;
use crate::table::names;
use crate::{Error, ReadOptions, Result, Split};

/// Lines may meet so often, or 16 times for each of their points.
const MEETINGS: usize = 1 << 24;

/// Replaces each feature that has a junction between its ends by its pieces. Every line must have
/// one part, and a weight if any has. It gives the junctions at the ends of each line.
pub(crate) fn split(
    geometry: &mut Geometry,
    weights: &mut Option<Vec<f64>>,
    split: Split,
    tolerance: Tolerance,
    options: &ReadOptions,
) -> Result<Vec<[Point; 2]>> {
    let (features, lines) =
        (std::mem::take(&mut geometry.features), std::mem::take(&mut geometry.lines));
    let courses: Vec<&[Point]> = lines.iter().map(|line| &line.parts[0][..]).collect();
    let levels = threads::tabulate(lines.len(), 1024, |at| {
        Level::of(&features[lines[at].feature].properties)
    });
    let plane = Plane::new(geometry.is_geographic(), tolerance);
    let most = MEETINGS.max(16 * courses.iter().map(|course| course.len()).sum::<usize>());
    let Cuts { cuts, tips, passed_over, .. } = cuts::find(&courses, &levels, split, plane, most)?;

    // A strength or a capacity holds for every piece of a line.
    let is_length = |name: &&str| {
        names::is_length(name) || (weights.is_some() && options.measure != Measure::Never)
    };
    let cutter = Cutter {
        crs: &geometry.crs,
        length_name: geometry.length_name.as_deref().filter(is_length),
    };
    let feature_of = |cut: &Cut| lines[cut.pass.line as usize].feature;
    let by_feature: Vec<&[Cut]> = cuts.chunk_by(|a, b| feature_of(a) == feature_of(b)).collect();
    let cut_up = |cuts: &&[Cut]| {
        let (row, at) = (feature_of(&cuts[0]), cuts[0].pass.line as usize);
        let is_own = |line: &&Line| line.feature == row;
        let first = at - lines[..at].iter().rev().take_while(is_own).count();
        let parts = &lines[first..at + lines[at..].iter().take_while(is_own).count()];
        Ok((row, cutter.pieces(&features[row], parts, first, cuts)?))
    };
    let cut_all = |some: &[&[Cut]]| some.iter().map(cut_up).collect::<Result<Vec<_>>>();
    let mut cut_up =
        threads::try_map(by_feature.chunks(256), cut_all)?.into_iter().flatten().peekable();

    let mut splitting = Splitting { passed_over, ..Splitting::default() };
    let (whole, mut lines) =
        (weights.as_mut().map(std::mem::take), lines.into_iter().enumerate().peekable());
    for (row, feature) in features.into_iter().enumerate() {
        let parts = std::iter::from_fn(|| lines.next_if(|(_, line)| line.feature == row));
        let mut push_weight = |part: usize, share: f64| {
            weights.iter_mut().zip(&whole).for_each(|(new, old)| new.push(old[part] * share));
        };
        if let Some((_, pieces)) = cut_up.next_if(|it| it.0 == row) {
            parts.for_each(drop);
            splitting.lines += 1;
            splitting.pieces += pieces.len();
            for Piece { feature, course, part, share } in pieces {
                push_weight(part, share);
                geometry.lines.push(Line {
                    feature: geometry.features.len(),
                    ends: [0; 2],
                    parts: vec![course],
                });
                geometry.features.push(feature);
            }
        } else {
            for (part, line) in parts {
                push_weight(part, 1.0);
                geometry.lines.push(Line { feature: geometry.features.len(), ..line });
            }
            geometry.features.push(feature);
        }
        geometry.rows.resize(geometry.features.len(), row);
    }
    geometry.splitting = Some(splitting);
    Ok(tips)
}

/// How many meetings may yet be found. A few thousand lines can have more than fit in memory.
struct Budget {
    most: usize,
    spent: AtomicUsize,
}

impl Budget {
    fn new(most: usize) -> Self {
        Self { most, spent: AtomicUsize::new(0) }
    }

    fn spend(&self, meetings: usize) -> Result<()> {
        if meetings > 0 && self.spent.fetch_add(meetings, Relaxed) + meetings > self.most {
            let reason = format!("the lines meet more often than the limit of {} times", self.most);
            return Err(Error::limit(reason));
        }
        Ok(())
    }
}
