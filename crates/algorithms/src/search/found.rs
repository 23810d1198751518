//! The one form in which every kernel hands over the distances of a batch.

use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathAlgebra, PathValue};

use crate::Result;
use crate::traversal::lanes::Frontier;

/// The words of lanes in a search by levels. With many sources, twice the usual cost little more.
pub(super) const WORDS: usize = 8;

/// Some distances from the sources of a batch, a lane for each.
#[derive(Clone, Copy)]
pub(crate) enum Found<'a> {
    /// The vertices that lanes first reach by so many arcs.
    Level(u32, &'a Frontier<WORDS>),
    /// A vertex, and its distance in each lane. That is infinite in those that do not reach it.
    Row(u32, &'a [f64; LANES]),
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Found<'_>);

/// Searches from one batch of sources after another. It owns its workspace.
pub(crate) type DistanceSearch<'a> = Box<dyn FnMut(&[u32], Visit<'_>) -> Result<()> + 'a>;

/// Turns the values of paths into distances.
#[inline(always)]
pub(super) fn costs<T: PathValue>(
    algebra: &impl PathAlgebra<T>,
    values: &[T],
    costs: &mut [f64; LANES],
) {
    let unreached = algebra.zero();
    for (cost, value) in costs.iter_mut().zip(values) {
        *cost = if *value == unreached { f64::INFINITY } else { algebra.cost(value) };
    }
}
