//! Random circle separators.
//!
//! The points are lifted onto a sphere of one more dimension and slid over it conformally until they
//! balance. A random great circle then cuts few edges of a well-shaped mesh. Balancing about the
//! centroid stands in for the centrepoint of Miller et al., since the cut is moved to the exact
//! quantile afterwards anyway.

use rand::Rng;
use rand_distr::StandardNormal;

use crate::dense::Dense;

const CIRCLES: usize = 24;
const LINES: usize = 8;
const BALANCING_STEPS: usize = 20;

/// For each of some random circles and straight lines, the height of every point above it.
pub(super) fn heights(points: &Dense, rng: &mut impl Rng) -> Vec<Vec<f64>> {
    let flat = standardized(points);
    let mut sphere = lifted(&flat);
    (0..BALANCING_STEPS).for_each(|_| balance(&mut sphere));
    let mut project = |points: &Dense| {
        let normal: Vec<f64> = (0..points.columns).map(|_| rng.sample(StandardNormal)).collect();
        points.values.chunks(points.columns).map(|point| dot(point, &normal)).collect()
    };
    (0..CIRCLES + LINES).map(|it| project(if it < CIRCLES { &sphere } else { &flat })).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn centroid(points: &Dense) -> Vec<f64> {
    let count = (points.values.len() / points.columns) as f64;
    let along = |axis: usize| points.values[axis..].iter().step_by(points.columns);
    (0..points.columns).map(|axis| along(axis).map(|value| value / count).sum()).collect()
}

/// Centred, and scaled to lie within 1 along every axis.
fn standardized(points: &Dense) -> Dense {
    let centre = centroid(points);
    let centres = centre.iter().cycle();
    let mut values: Vec<f64> = points.values.iter().zip(centres).map(|(it, by)| it - by).collect();
    let reach = values.iter().fold(f64::MIN_POSITIVE, |reach, value| reach.max(value.abs()));
    values.iter_mut().for_each(|value| *value /= reach);
    Dense { values, ..*points }
}

/// The stereographic projection.
fn lifted(points: &Dense) -> Dense {
    let mut values = Vec::new();
    for point in points.values.chunks(points.columns) {
        let square = dot(point, point);
        values.extend(point.iter().map(|value| 2.0 * value / (square + 1.0)));
        values.push((square - 1.0) / (square + 1.0));
    }
    Dense { columns: points.columns + 1, values }
}

/// The Möbius map of the ball that takes half the centroid to the origin.
fn balance(sphere: &mut Dense) {
    let shift: Vec<f64> = centroid(sphere).into_iter().map(|value| value / 2.0).collect();
    let square = dot(&shift, &shift);
    for point in sphere.values.chunks_mut(sphere.columns) {
        let scale = (1.0 - square) / (1.0 - 2.0 * dot(point, &shift) + square);
        point.iter_mut().zip(&shift).for_each(|(it, shift)| *it = scale * (*it - shift) - shift);
    }
}
