//! Signs that the lengths of lines are not their lengths on the ground.

use super::{Geometry, median};
use crate::error::quoted;
use crate::options::Measure;
use crate::table::names;
use crate::{Note, ReadOptions, Remedy};

/// The lines that are compared.
const SAMPLE: usize = 1000;

/// Less stretch than this is what local projections have too.
const STRETCH: f64 = 1.01;

/// `stated` is the name of a column and its value for each line, unless the lines were measured.
pub(crate) fn doubt_lengths(
    geometry: &Geometry,
    stated: Option<(&str, &[f64])>,
    options: &ReadOptions,
) -> Option<Note> {
    if options.skip_weights || options.measure == Measure::Never {
        return None;
    }
    let Some((name, values)) = stated else { return doubt_projection(geometry) };
    let ratio = |(line, value): (&super::Line, &f64)| {
        let length = geometry.crs.length(&line.parts).ok().filter(|&length| length > 0.0)?;
        Some(value / length)
    };
    let lines = geometry.lines.iter().zip(values).step_by(values.len().div_ceil(SAMPLE).max(1));
    let ratios: Vec<f64> = lines.filter_map(ratio).collect();
    let are_near = |usual: f64, factor: f64| {
        let near = ratios.iter().filter(|ratio| (usual / factor..=usual * factor).contains(ratio));
        5 * near.count() >= 4 * ratios.len()
    };
    if are_near(1.0, STRETCH) {
        return doubt_projection(geometry);
    }
    let is_requested = options.weight_attribute.is_some() || options.columns.len() == 3;
    // A column that is named as a length may have any unit, and follow bends that are not drawn.
    let follows_lines = if names::is_length(name) {
        median(ratios.clone()).is_some_and(|usual| are_near(usual, 3.0))
    } else {
        are_near(1.0, 1.5)
    };
    (!is_requested && !follows_lines).then(|| {
        let name = quoted(name);
        let text =
            format!("{name} is taken as the length of each line, but is not what it measures");
        Note::new(text).with_remedy(Remedy::Geometry)
    })
}

fn doubt_projection(geometry: &Geometry) -> Option<Note> {
    let stretch = geometry.crs.stretch()?;
    let northings = geometry.coordinates().map(|[_, y]| y.abs());
    let (nearest, farthest) =
        northings.fold((f64::INFINITY, 0.0f64), |(least, most), y| (least.min(y), most.max(y)));
    (stretch(farthest) > STRETCH).then(|| {
        let [least, most] = [nearest, farthest].map(|y| format!("{:.2}", stretch(y)));
        let factor = if least == most { most } else { format!("{least} to {most}") };
        Note::new(format!(
            "this projection stretches lengths by a factor of {factor} here; transform the lines to \
             a local system, or to longitude and latitude"
        ))
    })
}
