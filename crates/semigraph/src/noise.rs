//! How much noise the coordinates of a graph leave in its lengths.
//!
//! A coordinate is rounded to its last bit, so a length is off by about that much however short it
//! is. On a grid of 1 m at a northing of 5,400 km that is 10⁻⁹ of a street, and enough to break ties.

use semigraph_io::{Geometry, Line};
use semigraph_sparse::internal::sort;

use crate::Graph;
use crate::algorithms::internal::with_length_noise;

/// So many lines stand for all.
const SAMPLE: usize = 256;
/// A weight within this fraction of its line's length is that length. A sphere and the usual
/// projections each differ from the ellipsoid by less.
const AGREEMENT: f64 = 0.01;
/// At the equator.
const METRES_PER_DEGREE: f64 = 111_320.0;

/// Tells a graph the noise of its coordinates, if its weights are the lengths of its lines. They may
/// have been measured here, or by the program that wrote the file.
pub(crate) fn from_coordinates(graph: Graph, geometry: Option<&Geometry>) -> Graph {
    let noise = geometry.and_then(|geometry| length_noise(&graph, geometry));
    with_length_noise(graph, noise.unwrap_or(0.0)).expect("coordinates are finite")
}

fn length_noise(graph: &Graph, geometry: &Geometry) -> Option<f64> {
    let (lines, is_geographic) = (geometry.lines(), geometry.is_geographic());
    let sample = lines.iter().step_by(lines.len() / SAMPLE + 1);
    let weighs_its_length = |line: &&Line| {
        let length = rough_length(line, is_geographic);
        let weight = graph.weight(line.ends[0], line.ends[1]);
        weight.is_some_and(|weight| (weight - length).abs() <= AGREEMENT * length)
    };
    let largest_coordinate = |line: &Line| {
        line.parts.iter().flatten().flatten().fold(0.0, |most, value| value.abs().max(most))
    };
    let mut sizes: Vec<f64> =
        sample.clone().filter(weighs_its_length).map(largest_coordinate).collect();
    if 2 * sizes.len() <= sample.len() {
        return None;
    }
    // The upper decile, so that a stray point does not decide.
    sort::floats(&mut sizes);
    let size = sizes[sizes.len() * 9 / 10];
    Some(if is_geographic {
        // A geodesic is computed from angles of about a radian, also near the origin.
        last_bit(size.max(1f64.to_degrees())) * METRES_PER_DEGREE
    } else {
        last_bit(size)
    })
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
