//! The two built-in path algebras: min-plus over 32-bit integers, and over floats.
//!
//! Their zero is the least distance that is too far, so a search stops at a radius by itself.

use std::sync::Arc;

use semigraph_sparse::Csr;
use semigraph_sparse::semiring::{PathAlgebra, Semiring, StrictlyMonotone};

use super::metric::{Metric, Values};
use super::tuning::{Technique, Tuning};

/// Half the memory traffic of [`Real`], where every sum fits.
struct Whole {
    beyond: u32,
}

struct Real {
    beyond: f64,
    /// A path ties with the shortest if it is at most this many times as long.
    stretch: f64,
    /// And this much more.
    allowance: f64,
}

/// Adds a length, and gains at least one unit in the last place where rounding would swallow it.
#[inline(always)]
pub(crate) fn lengthened(distance: f64, length: f64) -> f64 {
    let (sum, least) = (distance + length, distance * (1.0 + f64::EPSILON));
    if sum > least { sum } else { least }
}

macro_rules! min_plus {
    ($name:ident, $kind:ty, $extend:expr) => {
        impl Semiring<$kind> for $name {
            type Output = $kind;

            #[inline(always)]
            fn zero(&self) -> $kind {
                self.beyond
            }

            #[inline(always)]
            fn add(&self, sum: &mut $kind, term: $kind) {
                *sum = if term < *sum { term } else { *sum };
            }

            #[inline(always)]
            fn mul(&self, distance: &$kind, length: &$kind) -> $kind {
                $extend(*distance, *length)
            }
        }

        impl PathAlgebra<$kind> for $name {
            #[inline(always)]
            fn empty_path(&self) -> $kind {
                0 as $kind
            }

            #[inline(always)]
            fn cost(&self, distance: &$kind) -> f64 {
                *distance as f64
            }

            fn commutes(&self) -> bool {
                true
            }
        }
    };
}

min_plus!(Whole, u32, u32::wrapping_add);
min_plus!(Real, f64, lengthened);

impl StrictlyMonotone<u32> for Whole {}

impl StrictlyMonotone<f64> for Real {
    #[inline(always)]
    fn ties(&self, best: &f64, other: &f64) -> bool {
        *other <= best * self.stretch + self.allowance
    }
}

/// The slack within which an arc lies on a shortest path.
#[derive(Clone, Copy)]
pub(super) enum Allowance<'a> {
    None,
    Equal(f64),
    ByArc(&'a [f64]),
    /// This fraction of the distance to its head.
    OfDistance(f64),
}

/// The `lengths` of `arcs`, under whichever algebra suits them. Paths longer than `radius` are not
/// followed.
pub(super) fn metric(
    arcs: &Csr<()>,
    lengths: &[f64],
    radius: f64,
    allowance: Allowance<'_>,
    tuning: &Tuning,
) -> Arc<dyn Metric> {
    let longest = |lengths: &[f64]| lengths.iter().copied().fold(0.0, f64::max);
    let longest_path: f64 =
        (0..arcs.nrows()).map(|row| longest(&lengths[arcs.row_range(row)])).sum();
    let beyond = longest_path.min(radius).floor() + 1.0;
    if matches!(allowance, Allowance::None)
        && 2.0 * beyond.max(longest(lengths)) < f64::from(u32::MAX)
        && lengths.iter().all(|&length| f64::from(length as u32) == length)
        && tuning.takes(Technique::WholeLengths, true)
    {
        let values = lengths.iter().map(|&length| length as u32).collect();
        let algebra = Arc::new(Whole { beyond: beyond as u32 });
        return Arc::new(Values { algebra, values, tested: None });
    }
    let (mut algebra, mut tested) = (Real { beyond, stretch: 1.0, allowance: 0.0 }, None);
    match allowance {
        Allowance::None => {}
        Allowance::Equal(allowance) => algebra.allowance = allowance,
        Allowance::ByArc(each) => {
            tested = Some(lengths.iter().zip(each).map(|(a, b)| a - b).collect())
        }
        Allowance::OfDistance(fraction) => algebra.stretch += fraction,
    }
    algebra.beyond = (radius * algebra.stretch).next_up();
    Arc::new(Values { algebra: Arc::new(algebra), values: lengths.to_vec(), tested })
}
