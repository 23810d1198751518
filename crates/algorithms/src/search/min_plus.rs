//! The built-in path algebras: min-plus over integers of 16 and 32 bits, and over floats.
//!
//! Their zero is the least distance that is too far, so a search stops at a radius by itself.

use std::sync::Arc;

use semigraph_sparse::Csr;
use semigraph_sparse::semiring::{PathAlgebra, PathValue, Semiring, StrictlyMonotone};

use super::metric::{Metric, Values};
use super::tuning::{Technique, Tuning};

/// A search takes time in proportion to the bytes of its rows, so it takes the narrowest that fit.
struct Whole<T> {
    beyond: T,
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
    ($name:ty, $kind:ty, $extend:expr) => {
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

min_plus!(Whole<u16>, u16, u16::saturating_add);
min_plus!(Whole<u32>, u32, u32::wrapping_add);
min_plus!(Real, f64, lengthened);

impl StrictlyMonotone<u16> for Whole<u16> {}

impl StrictlyMonotone<u32> for Whole<u32> {}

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
/// followed. `longest_distance` may bound those more closely than the lengths alone do.
pub(super) fn metric(
    arcs: &Csr<()>,
    lengths: &[f64],
    radius: f64,
    longest_distance: &dyn Fn() -> f64,
    allowance: Allowance<'_>,
    tuning: &Tuning,
) -> Arc<dyn Metric> {
    let are_whole = || lengths.iter().all(|&length| f64::from(length as u32) == length);
    if matches!(allowance, Allowance::None) && tuning.allows(Technique::WholeLengths) && are_whole()
    {
        let longest = |lengths: &[f64]| lengths.iter().copied().fold(0.0, f64::max);
        let longest_arcs = (0..arcs.nrows()).map(|row| longest(&lengths[arcs.row_range(row)]));
        let mut beyond = longest_arcs.sum::<f64>().min(radius).floor() + 1.0;
        if beyond >= u16::MAX.into() {
            beyond = beyond.min(longest_distance() + 1.0);
        }
        if beyond < u16::MAX.into() && tuning.takes(Technique::ShortLengths, true) {
            tuning.record(Technique::WholeLengths, 1);
            return whole(lengths, beyond, |length| length as u16);
        }
        if 2.0 * beyond.max(longest(lengths)) < u32::MAX.into() {
            tuning.record(Technique::WholeLengths, 1);
            return whole(lengths, beyond, |length| length as u32);
        }
    }
    let (mut algebra, mut tested) = (Real { beyond: radius, stretch: 1.0, allowance: 0.0 }, None);
    match allowance {
        Allowance::None => {}
        Allowance::Equal(allowance) => algebra.allowance = allowance,
        Allowance::ByArc(each) => {
            tested = Some(lengths.iter().zip(each).map(|(a, b)| a - b).collect())
        }
        Allowance::OfDistance(fraction) => algebra.stretch += fraction,
    }
    algebra.beyond = (radius * algebra.stretch).next_up();
    Arc::new(Values::plain(algebra, lengths.to_vec(), tested))
}

fn whole<T: PathValue>(lengths: &[f64], beyond: f64, narrow: impl Fn(f64) -> T) -> Arc<dyn Metric>
where
    Whole<T>: StrictlyMonotone<T>,
{
    let (algebra, values) = (Whole { beyond: narrow(beyond) }, lengths.iter().copied().map(narrow));
    Arc::new(Values::plain(algebra, values.collect(), None))
}
