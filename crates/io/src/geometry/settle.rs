//! Completing a geometry: points from lines, lines from points, and lengths from both.

use foldhash::HashMap;

use super::doubles::doubt_undirected;
use super::junctions::key;
use super::{Geometry, NOWHERE, Point, Shape, chord, doubt_lengths, properties, tips};
use crate::error::quoted;
use crate::options::Measure;
use crate::{Error, Format, Network, Note, Orientation, ReadOptions, Remedy, Result};

/// Runs once the vertices have their final numbers. Line i is edge i.
pub(crate) fn settle(network: &mut Network, options: &ReadOptions) -> Result<()> {
    let has_joined_ends = network.geometry.as_ref().is_some_and(|it| it.are_ends_joined);
    if !has_joined_ends {
        refuse_split(options, Some(network))?;
    }
    if options.snap.is_some() && !has_joined_ends {
        network.notes.push(Note::new("the file has no loose lines, so nothing was snapped"));
    }
    let missing = || {
        if options.weighs_by_geometry() {
            Err(Error::invalid("the graph has no coordinates to measure"))
        } else {
            Ok(())
        }
    };
    let Some(mut geometry) = network.geometry.take() else { return missing() };
    if geometry.features.is_empty() {
        list_edges(&mut geometry, network);
    }
    geometry.lines.iter_mut().zip(&network.edges).for_each(|(line, &ends)| line.ends = ends);
    geometry.points.resize(network.labels.len(), NOWHERE);
    place_vertices(&mut geometry);
    // Programs that have no coordinates to write may put every vertex at the origin.
    let first = geometry.coordinates().next();
    if geometry.coordinates().all(|point| Some(point) == first) && !geometry.is_primary {
        return missing();
    }
    for line in geometry.lines.iter_mut().filter(|line| line.parts.is_empty()) {
        let straight = line.ends.map(|end| geometry.points[end as usize]);
        line.parts.extend(straight.iter().all(|end| !end[0].is_nan()).then(|| straight.to_vec()));
    }
    let mut unplaced = (0..network.labels.len() as u32).filter(|&it| geometry.point(it).is_none());
    if let Some(first) = unplaced.next() {
        let (count, label) = (1 + unplaced.count(), quoted(&network.labels.get(first)));
        let text = format!("vertices have no coordinates ({count}), such as {label}");
        network.notes.push(Note::new(text));
    }
    network.notes.extend(geometry.settle_crs(options)?);
    let is_wanted = match options.measure {
        Measure::Never => false,
        Measure::Lines => geometry.is_primary,
        Measure::Always => true,
    };
    if (is_wanted && !network.has_weights && !geometry.is_layout()) || options.weighs_by_geometry()
    {
        network.weights =
            (!options.skip_weights).then(|| lengths(&geometry, network)).transpose()?;
        (network.has_weights, geometry.is_measured) = (true, true);
    }
    network.notes.extend(doubts(&geometry, network, options));
    network.geometry = Some(geometry);
    Ok(())
}

/// Refuses to split what has no lines, or has them between vertices that it names.
pub(crate) fn refuse_split(options: &ReadOptions, network: Option<&Network>) -> Result<()> {
    if options.split.is_none() {
        return Ok(());
    }
    let has_lines = |it: &&Network| {
        it.geometry.as_ref().is_some_and(|it| it.lines.iter().any(|line| !line.parts.is_empty()))
    };
    let Some(network) = network.filter(has_lines) else {
        return Err(Error::invalid("the file has no lines to split"));
    };
    let Some(columns) = network.columns.as_ref().filter(|_| network.format != Format::GraphMl)
    else {
        return Err(Error::invalid("the file names its vertices, so its lines cannot be split"));
    };
    let [from, to] = [&columns.source, &columns.target].map(|name| quoted(name));
    let error =
        Error::invalid(format!("{from} and {to} name the vertices, so the lines cannot be split"));
    Err(if options.columns.is_empty() {
        error.advising("snapping sets those columns aside").with_choice(Remedy::Snap, "0")
    } else {
        error.advising("name no columns for them")
    })
}

/// Where the lines suggest other lengths or directions than the graph has.
fn doubts(geometry: &Geometry, network: &Network, options: &ReadOptions) -> Vec<Note> {
    let name =
        geometry.length_name.as_deref().or_else(|| network.columns.as_ref()?.weight.as_deref());
    let lengths = match name.zip(network.weights.as_deref()) {
        _ if geometry.is_measured => doubt_lengths(geometry, None, options),
        stated @ Some(_) if geometry.is_primary => doubt_lengths(geometry, stated, options),
        _ => None,
    };
    let is_open = network.orientation == Orientation::Lines
        && options.directed.is_none()
        && network.notes.iter().all(|note| note.remedy != Some(Remedy::Oneway));
    lengths
        .into_iter()
        .chain(is_open.then(|| doubt_undirected(&geometry.lines)).flatten())
        .collect()
}

/// Gives each edge a feature, for a format in which edges have nothing but weights.
fn list_edges(geometry: &mut Geometry, network: &Network) {
    for (at, ends) in network.listed_edges().iter().enumerate() {
        let mut members = String::new();
        for (name, &end) in ["source", "target"].iter().zip(ends) {
            properties::push_cell(&mut members, name, &network.labels.get(end));
        }
        if let Some(weights) = &network.weights {
            properties::push_cell(&mut members, "weight", &weights[at].to_string());
        }
        geometry.push(Shape::default(), members);
    }
}

/// Puts each vertex without a place at an end of its first line. A line may be drawn against its
/// edge, so the vertex's other lines choose the end, or else its neighbour does.
fn place_vertices(geometry: &mut Geometry) {
    let Geometry { points, lines, .. } = geometry;
    // The two candidates, the line's other vertex, and how much nearer the lines are to the first.
    let mut firsts: Vec<Option<([Point; 2], u32, f64)>> = vec![None; points.len()];
    for (ends, [head, tail]) in lines.iter().filter_map(|it| Some((it.ends, tips(&it.parts)?))) {
        let gap = |point| chord(point, head).min(chord(point, tail));
        for (vertex, other, places) in [(0, 1, [head, tail]), (1, 0, [tail, head])] {
            let (places, _, lead) =
                firsts[ends[vertex] as usize].get_or_insert((places, ends[other], 0.0));
            *lead += gap(places[1]) - gap(places[0]);
        }
    }
    for is_decided in [true, false] {
        for (vertex, first) in firsts.iter().enumerate() {
            let Some(([own, far], other, lead)) = *first else { continue };
            if points[vertex][0].is_nan() && (lead != 0.0) == is_decided {
                let other = points[other as usize];
                let is_reversed =
                    lead < 0.0 || (!is_decided && chord(other, own) < chord(other, far));
                points[vertex] = if is_reversed { far } else { own };
            }
        }
    }
}

fn lengths(geometry: &Geometry, network: &Network) -> Result<Vec<f64>> {
    if let Some(line) = geometry.lines.iter().find(|line| line.parts.is_empty()) {
        let [from, to] = line.ends.map(|end| quoted(&network.labels.get(end)));
        let reason = format!("the edge from {from} to {to} has no length and no coordinates");
        return Err(Error::invalid(reason).with_remedy(Remedy::Weight));
    }
    let mut lengths = geometry.measure_lines()?;
    network.listing.ways_back.iter().for_each(|&line| lengths.push(lengths[line]));
    Ok(lengths)
}

/// Whether two columns name the places where lines end, as ids of junctions do, and names of cross
/// streets or house numbers do not. None if no two lines share a name or a place.
pub(crate) fn ends_agree(lines: &[([&str; 2], [Point; 2])]) -> Option<bool> {
    let (mut by_label, mut by_place) = (HashMap::default(), HashMap::default());
    let mut checks = Vec::new();
    for (at, &(labels, tips)) in lines.iter().enumerate() {
        let earlier = |first: &mut usize| (*first != at).then(|| lines[*first]);
        for (label, tip) in labels.into_iter().zip(tips) {
            if let Some((_, others)) = earlier(by_label.entry(label).or_insert(at)) {
                let reach = chord(tips[0], tips[1]).max(chord(others[0], others[1])) / 4.0;
                checks.push(tips.iter().any(|&a| others.iter().any(|&b| chord(a, b) <= reach)));
            }
            if let Some((others, _)) = earlier(by_place.entry(key(tip)).or_insert(at)) {
                checks.push(labels.iter().any(|label| others.contains(label)));
            }
        }
    }
    (!checks.is_empty()).then(|| 10 * checks.iter().filter(|&&it| it).count() >= 9 * checks.len())
}
