//! How much noise the coordinates of a graph leave in its lengths.
//!
//! A coordinate is rounded to its last bit, so a length is off by about that much however short it
//! is. On a grid of 1 m at a northing of 5,400 km that is 10⁻⁹ of a street, and enough to break ties.

use std::f64::consts::SQRT_2;

use semigraph_io::{Geometry, Line};
use semigraph_sparse::internal::sort;

use crate::Graph;
use crate::algorithms::internal::with_length_noise;

/// So many lines stand for all.
const SAMPLE: usize = 256;
/// A weight within this fraction of its line's length, in the unit of most lines, is that length. A
/// sphere and the usual projections each differ from the ellipsoid by less.
const AGREEMENT: f64 = 0.01;
/// At the equator.
const METRES_PER_DEGREE: f64 = 111_320.0;

/// Tells a graph the noise of its coordinates, if its weights are the lengths of its lines in some
/// unit, such as kilometres or minutes on foot. They may have been measured here, or by the program
/// that wrote the file.
pub(crate) fn from_coordinates(graph: Graph, geometry: Option<&Geometry>) -> Graph {
    let noise = geometry.and_then(|geometry| length_noise(&graph, geometry));
    let noise = noise.filter(|noise| noise.is_finite()).unwrap_or(0.0);
    with_length_noise(graph, noise).expect("the noise is finite and not negative")
}

fn length_noise(graph: &Graph, geometry: &Geometry) -> Option<f64> {
    let (lines, is_geographic) = (geometry.lines(), geometry.is_geographic());
    let sample = lines.iter().step_by(lines.len() / SAMPLE + 1);
    let weight_by_length = |line: &Line| {
        let ratio = graph.weight(line.ends[0], line.ends[1])? / rough_length(line, is_geographic);
        Some(ratio).filter(|&ratio| ratio > 0.0 && ratio.is_finite())
    };
    let unit = quantile(sample.clone().filter_map(weight_by_length).collect(), 0.5)?;
    let weighs_its_length = |line: &&Line| {
        weight_by_length(line).is_some_and(|ratio| (ratio - unit).abs() <= AGREEMENT * unit)
    };
    let largest_coordinate = |line: &Line| {
        line.parts.iter().flatten().flatten().fold(0.0, |most, value| value.abs().max(most))
    };
    let sizes: Vec<f64> =
        sample.clone().filter(weighs_its_length).map(largest_coordinate).collect();
    if 2 * sizes.len() <= sample.len() {
        return None;
    }
    // The upper decile, so that a stray point does not decide.
    let size = quantile(sizes, 0.9)?;
    let noise = if is_geographic {
        // A geodesic is computed from angles of about a radian, also near the origin.
        last_bit(size.max(1f64.to_degrees())) * METRES_PER_DEGREE
    } else {
        last_bit(size)
    };
    // A power of two, so that the last bits of the system's cosine do not reach the ties.
    Some(noise * nearest_power_of_two(unit))
}

fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    sort::floats(&mut values);
    values.get((values.len() as f64 * share) as usize).copied()
}

fn nearest_power_of_two(x: f64) -> f64 {
    f64::from_bits((x * SQRT_2).to_bits() & f64::INFINITY.to_bits())
}

/// What two coordinates of this size may be off by together: a unit in the last place of each.
fn last_bit(size: f64) -> f64 {
    2.0 * (size.next_up() - size)
}

fn rough_length(line: &Line, is_geographic: bool) -> f64 {
    let step = |pair: &[[f64; 2]]| {
        let [east, north] = [0, 1].map(|axis| pair[1][axis] - pair[0][axis]);
        if is_geographic {
            (east * pair[0][1].to_radians().cos()).hypot(north) * METRES_PER_DEGREE
        } else {
            east.hypot(north)
        }
    };
    line.parts.iter().flat_map(|part| part.windows(2)).map(step).sum()
}
