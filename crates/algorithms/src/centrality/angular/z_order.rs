//! An order of lines in which neighbours mostly lie close together (Morton 1966).
//!
//! A search within a radius then reads a few stretches of each array, and not a cache line for each state.

use semigraph_sparse::internal::sort;

use super::Street;

/// The numbers of the `lines` in that order.
pub(super) fn z_order(lines: &[Street]) -> Vec<usize> {
    let coordinates = |axis: usize| lines.iter().map(move |line| line.place[axis]);
    let least = [0, 1].map(|axis| coordinates(axis).fold(f64::INFINITY, f64::min));
    let side = (0..2)
        .flat_map(|axis| coordinates(axis).map(move |it| it - least[axis]))
        .fold(0.0, f64::max);
    let key = |&line: &usize| {
        let cell = |axis: usize| {
            ((lines[line].place[axis] - least[axis]) / side * f64::from(u32::MAX)) as u64
        };
        let [x, y] = [0, 1].map(cell);
        (0..u32::BITS).fold(0, |key, bit| key | ((x >> bit & 1) | (y >> bit & 1) << 1) << (2 * bit))
    };
    let mut order = Vec::from_iter(0..lines.len());
    sort::by_key(&mut order, key);
    order
}
