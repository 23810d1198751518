//! The potentials that drive one ampere through an edge: c amperes enter at one end and leave at the other.
//!
//! For an edge of high conductance c, those two currents nearly cancel in the forward solve, and what
//! rounding leaves of them crosses every weak edge on the way to the ground. So a large current is
//! kept in two floats and passed on without loss. Rounding then only moves a little of it between
//! neighbours that are well joined, which changes no potential by more than a rounding error.

use std::ops::Range;

use semigraph_sparse::internal::{GROUP, LaneRows};

use super::circuit::{Circuit, Edge};
use super::factor::Factor;
use super::{Row, add_scaled};
use crate::Result;

/// A current is large if all of it would raise a potential by more than this. The potentials that are
/// sought lie between −1 and 1, so a smaller one costs at most ten of their 53 bits.
const LARGE: f64 = 1024.0;
/// Two floats hold 32 digits. With a current that could raise a potential by this, ten are left.
const TOO_LARGE: f64 = 1e22;

/// By vertex: a bound on its resistance to the ground.
///
/// # Errors
/// If that is too large for the conductance of some edge.
pub(super) fn resistances_to_ground(circuit: &Circuit, factor: &Factor) -> Result<Vec<f64>> {
    let mut bounds = factor.resistances.clone();
    for vertex in (0..bounds.len()).rev() {
        let (neighbors, shares) = factor.column(vertex);
        let onward = neighbors.iter().zip(shares).map(|(&it, share)| share * bounds[it as usize]);
        bounds[vertex] += onward.sum::<f64>();
    }
    let is_sound = |edge: &Edge| {
        edge.ends.iter().all(|&end| edge.conductance * bounds[end as usize] <= TOO_LARGE)
    };
    circuit.check(&is_sound).map(|()| bounds)
}

/// The workspace of one thread.
pub(super) struct Dipoles<'a> {
    factor: &'a Factor,
    to_ground: &'a [f64],
    /// By vertex: its current is the sum of these two. The small ones then become the potentials.
    large: LaneRows<f64>,
    small: LaneRows<f64>,
    is_listed: Vec<bool>,
    reach: Vec<u32>,
}

impl<'a> Dipoles<'a> {
    pub(super) fn new(factor: &'a Factor, to_ground: &'a [f64]) -> Self {
        let (mut large, mut small) = (LaneRows::default(), LaneRows::default());
        large.reset(to_ground.len(), 1, 0.0);
        small.reset(to_ground.len(), 1, 0.0);
        let (is_listed, reach) = (vec![false; to_ground.len()], Vec::new());
        Self { factor, to_ground, large, small, is_listed, reach }
    }

    /// The potentials in a `part`, with a lane for each of some of its `edges`. They are highest at the
    /// first end of the edge, and lowest at the second.
    #[inline(always)]
    pub(super) fn potentials(&mut self, part: Range<usize>, edges: &[Edge]) -> &[Row] {
        let (factor, large, small) = (self.factor, self.large.flat_mut(), self.small.flat_mut());
        small[part.clone()].fill(Row::default());
        for (lane, &Edge { ends: [from, to], conductance, .. }) in edges.iter().enumerate() {
            (large[from as usize][lane], large[to as usize][lane]) = (conductance, -conductance);
        }
        let ends = &mut edges.iter().flat_map(|edge| edge.ends);
        factor.reach(ends, &mut self.is_listed, &mut self.reach);
        for vertex in self.reach.iter().map(|&vertex| vertex as usize) {
            let (mut current, mut rest) = (std::mem::take(&mut large[vertex]), Row::default());
            add_exactly([&mut current, &mut rest], 1.0, &small[vertex]);
            small[vertex] = current;
            if current.iter().any(|it| it.abs() * self.to_ground[vertex] > LARGE) {
                pass_on_whole(factor.column(vertex), [current, rest], [large, small]);
            } else {
                factor.pass_on(vertex, current, small);
            }
        }
        factor.substitute(part.clone(), small);
        &small[part]
    }
}

/// As [`Factor::pass_on`]. What rounding leaves over goes to the neighbour with the largest share.
#[inline(always)]
fn pass_on_whole(
    (neighbors, shares): (&[u32], &[f64]),
    [current, mut rest]: [Row; 2],
    [large, small]: [&mut [Row]; 2],
) {
    let (mut left, mut nearest) = (current, 0);
    for (place, (&neighbor, &share)) in neighbors.iter().zip(shares).enumerate() {
        let neighbor = neighbor as usize;
        add_exactly([&mut large[neighbor], &mut small[neighbor]], share, &current);
        add_exactly([&mut left, &mut rest], -share, &current);
        nearest = if share > shares[nearest] { place } else { nearest };
    }
    add_scaled(&mut left, 1.0, &rest);
    add_scaled(&mut small[neighbors[nearest] as usize], 1.0, &left);
}

/// Adds `factor × term` to `sum`, and the rounding error of that addition to `rest` (Knuth's TwoSum).
#[inline(always)]
fn add_exactly([sum, rest]: [&mut Row; 2], factor: f64, term: &Row) {
    for lane in 0..GROUP {
        let (old, term) = (sum[lane], factor * term[lane]);
        sum[lane] = old + term;
        let added = sum[lane] - old;
        rest[lane] += (old - (sum[lane] - added)) + (term - added);
    }
}
