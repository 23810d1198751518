//! From lines without vertices to a graph: ends that meet are one vertex.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use semigraph_sparse::internal::{sort, threads};

use super::crs::RADIUS;
use super::{Geometry, Line, Neighborhood, Point, doubt_junctions, median, split, tips};
use crate::direction::DirectionColumn;
use crate::network::Edges;
use crate::number::push_float;
use crate::{
    Error, Format, Labels, Network, Note, Orientation, ReadOptions, Remedy, Result, limits,
};

/// Ends nearly meet if they are closer than this share of a typical line.
const NEAR: f64 = 0.01;

/// Ends meet if they are closer than this share of their coordinates. Two programs may differ in the
/// last bits of one point, or write it with 15 digits.
const ROUNDING: f64 = 1e-13;

/// The distances that decide what meets, in metres for longitude and latitude.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    pub(super) rounding: f64,
    pub(super) snap: f64,
    /// What deserves a warning.
    pub(super) near: f64,
}

impl Tolerance {
    fn of(geometry: &Geometry, options: &ReadOptions) -> Result<Self> {
        let snap = options.snap.unwrap_or(0.0);
        if !(0.0..f64::INFINITY).contains(&snap) {
            let reason = format!("ends cannot be joined within a distance of {snap}");
            return Err(Error::invalid(reason).with_remedy(Remedy::Snap));
        }
        let sample = geometry.lines.iter().step_by(geometry.lines.len().div_ceil(1000));
        let lengths = sample.map(|line| geometry.crs.length(&line.parts)).collect::<Result<_>>()?;
        let near = NEAR * median(lengths).unwrap_or(0.0);
        let size = if geometry.is_geographic() {
            RADIUS
        } else {
            geometry.coordinates().flatten().fold(0.0, |most, it| it.abs().max(most))
        };
        Ok(Self { rounding: near.min(ROUNDING * size), snap, near })
    }
}

/// What splitting did.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Splitting {
    pub(super) lines: usize,
    pub(super) pieces: usize,
    pub(super) passed_over: usize,
}

impl Splitting {
    pub(super) fn remark(self) -> String {
        let Self { lines, pieces, passed_over } = self;
        let done = match lines {
            0 => "no line was split".into(),
            1 => format!("1 line split into {pieces} pieces"),
            _ => format!("{lines} lines split into {pieces} pieces"),
        };
        match passed_over {
            0 => done,
            1 => done + ", and 1 crossing passed over for a bridge or tunnel",
            _ => format!("{done}, and {passed_over} crossings passed over for bridges and tunnels"),
        }
    }
}

/// Makes an edge of each part of each line. `weights` has one for each line, which its parts share
/// by length.
pub(crate) fn join(
    mut geometry: Geometry,
    weights: Option<Vec<f64>>,
    mut directions: Option<DirectionColumn>,
    format: Format,
    options: &ReadOptions,
) -> Result<Network> {
    let mut notes = Vec::from_iter(geometry.settle_crs(options)?);
    notes.extend(check_features(&geometry)?);
    let mut weights = weights.map(|weights| share_among_parts(&geometry, &weights)).transpose()?;
    let by_part = |Line { feature, ends, parts }| {
        Vec::into_iter(parts).map(move |part| Line { feature, ends, parts: vec![part] })
    };
    geometry.lines = std::mem::take(&mut geometry.lines).into_iter().flat_map(by_part).collect();
    limits::check_vertices(2 * geometry.lines.len() as u64)?;
    let mut tolerance = Tolerance::of(&geometry, options)?;
    let tips = if let Some(at) = options.split {
        let tips = split(&mut geometry, &mut weights, at, tolerance, options)?;
        limits::check_vertices(2 * geometry.lines.len() as u64)?;
        tolerance.near = Tolerance::of(&geometry, options)?.near;
        tips
    } else {
        geometry.lines.iter().filter_map(|line| tips(&line.parts)).collect()
    };
    if let Some(directions) = &mut directions {
        directions.select(geometry.lines.iter().map(|line| geometry.row(line.feature)));
    }

    let (mut numbers, mut points) = (HashMap::default(), Vec::new());
    let mut number = |point: Point| {
        *numbers.entry(key(point)).or_insert_with(|| {
            points.push(point);
            points.len() as u32 - 1
        })
    };
    let mut ends: Vec<[u32; 2]> = tips.into_iter().map(|tips| tips.map(&mut number)).collect();
    let is_split = options.split.is_some();
    let suspect = (!is_split).then(|| end_on_inner_point(&geometry.lines, &numbers)).flatten();
    notes.extend(doubt_junctions(&geometry, suspect, tolerance, is_split));
    geometry.points = points;
    notes.extend(close_gaps(&mut geometry, &mut ends, tolerance)?);

    let labels = Labels::from_names(geometry.points.iter().map(label))?;
    let edges = Edges { ends, weights, ..Edges::default() };
    let mut network =
        Network::with_directions(format, labels, edges, Orientation::Lines, directions, options)?;
    network.notes.splice(..0, notes);
    network.geometry = Some(Geometry { is_primary: true, are_ends_joined: true, ..geometry });
    Ok(network)
}

/// Joins the ends that are within snapping distance or differ only by rounding, and warns of near
/// misses.
fn close_gaps(
    geometry: &mut Geometry,
    ends: &mut [[u32; 2]],
    tolerance: Tolerance,
) -> Result<Vec<Note>> {
    let (Tolerance { rounding, near, .. }, mut notes) = (tolerance, Vec::new());
    if tolerance.snap > 0.0 {
        notes.extend(snap(geometry, ends, tolerance.snap.max(rounding))?);
    }
    let mut gaps = find_gaps(geometry, ends, near)?;
    // Most files need no snapping, which costs as much as this search.
    if gaps.iter().any(|&(_, gap)| gap <= rounding) {
        notes.extend(snap(geometry, ends, rounding)?);
        gaps = find_gaps(geometry, ends, near)?;
    }
    notes.extend(describe_gaps(geometry, &gaps));
    Ok(notes)
}

/// Equal for points that coincide, also at 0 and −0.
pub(super) fn key(point: Point) -> [u64; 2] {
    point.map(|coordinate| (coordinate + 0.0).to_bits())
}

pub(super) fn label(&[x, y]: &Point) -> String {
    let mut label = String::from("POINT (");
    push_float(&mut label, x + 0.0);
    label.push(' ');
    push_float(&mut label, y + 0.0);
    label + ")"
}

pub(crate) fn check_features(geometry: &Geometry) -> Result<Option<Note>> {
    let lines = geometry.lines.iter().filter(|line| !line.parts.is_empty()).count();
    match (lines, geometry.features.len() - lines) {
        (0, others) => Err(Error::invalid(format!("there is no line among {others} features"))),
        (_, 0) => Ok(None),
        (_, others) => Ok(Some(Note::new(format!(
            "features without a line ({others}) are no part of the graph"
        )))),
    }
}

fn share_among_parts(geometry: &Geometry, weights: &[f64]) -> Result<Vec<f64>> {
    let mut shares = Vec::new();
    for (line, &weight) in geometry.lines.iter().zip(weights) {
        if line.parts.len() == 1 {
            shares.push(weight);
            continue;
        }
        let whole = geometry.crs.length(&line.parts)?.max(f64::MIN_POSITIVE);
        for part in line.parts.chunks(1) {
            shares.push(weight * (geometry.crs.length(part)? / whole));
        }
    }
    Ok(shares)
}

/// Makes one vertex of the points that are linked by steps of at most `distance`. It lies at the
/// first of them, and which ones join does not depend on their order.
fn snap(geometry: &mut Geometry, ends: &mut [[u32; 2]], distance: f64) -> Result<Option<Note>> {
    let (is_geographic, points) = (geometry.is_geographic(), &mut geometry.points);
    let mut left = Neighborhood::new(points, is_geographic)?;
    let (mut vertices, mut joined) = (vec![None; points.len()], Vec::new());
    for first in 0..points.len() {
        if vertices[first].is_some() {
            continue;
        }
        let mut pending = vec![first as u32];
        while let Some(point) = pending.pop() {
            vertices[point as usize] = Some(joined.len() as u32);
            pending.extend(left.take_within(point, distance).iter().filter(|&&it| it != point));
        }
        joined.push(points[first]);
    }
    *points = joined;
    let mut closed = 0;
    for ends in ends {
        let was_open = ends[0] != ends[1];
        *ends = ends.map(|end| vertices[end as usize].expect("every point was reached"));
        closed += usize::from(was_open && ends[0] == ends[1]);
    }
    Ok((closed > 0).then(|| Note::new(format!("snapping made loops of short lines ({closed})"))))
}

/// The ends that are `near` another, each with its gap. The two ends of one short line do not count.
fn find_gaps(geometry: &Geometry, ends: &[[u32; 2]], near: f64) -> Result<Vec<(u32, f64)>> {
    let all = Neighborhood::new(&geometry.points, geometry.is_geographic())?;
    let linked = OnceLock::new();
    let is_linked = |from: u32, to: u32| {
        let both_ways = || ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect::<HashSet<_>>();
        linked.get_or_init(both_ways).contains(&[from, to])
    };
    let gap = |&from: &u32| {
        let is_apart = |&(to, _): &(u32, f64)| to != from && !is_linked(from, to);
        // A crowd of ends could make this quadratic, and the first few tell enough.
        let gaps = all.within(from, near).filter(is_apart).take(8).map(|(_, gap)| gap);
        Some((from, gaps.reduce(f64::min)?))
    };
    let search = |some: &[u32]| Vec::from_iter(some.iter().filter_map(gap));
    let mut gaps = threads::map(all.in_order().chunks(4096), search).concat();
    sort::by_key(&mut gaps, |&(vertex, _)| vertex.into());
    Ok(gaps)
}

fn describe_gaps(geometry: &Geometry, gaps: &[(u32, f64)]) -> Option<Note> {
    let &(vertex, widest) = gaps.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let widest = rounded_up(widest, geometry);
    let (count, place) = (gaps.len(), label(&geometry.points[vertex as usize]));
    let text = format!("{count} line ends nearly meet another, within {widest}, as at {place}");
    Some(Note::new(text).with_remedy(Remedy::Snap))
}

/// A gap to two digits, so that it can be passed on as it is.
pub(super) fn rounded_up(gap: f64, geometry: &Geometry) -> String {
    let gap: f64 = format!("{:.1e}", 1.06 * gap).parse().expect("it is a number");
    format!("{gap}{}", if geometry.is_geographic() { " m" } else { "" })
}

/// The commonest sign of a missed junction, and one that is cheap to seek in all the lines.
fn end_on_inner_point(lines: &[Line], ends: &HashMap<[u64; 2], u32>) -> Option<Point> {
    lines.iter().flat_map(|line| &line.parts).find_map(|part| {
        let is_own = |point: &Point| part.first() == Some(point) || part.last() == Some(point);
        part.iter().copied().find(|point| !is_own(point) && ends.contains_key(&key(*point)))
    })
}
