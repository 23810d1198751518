//! The algebra of least turning and then least length, with both in one integer.
//!
//! From its highest bits down, a value holds the turning, the length, and one bit for the arc that
//! only starts a path. So ⊗ is one addition, and ⊕ one comparison.

use semigraph_sparse::semiring::{PathAlgebra, Semiring, StrictlyMonotone};

/// No path. Any value that is added to it still fits.
const NO_PATH: i64 = 1 << 62;
/// The bits below the length.
const SPARE: u32 = 1;
/// Lengths are rounded to whole units, so two that differ by so many still tie.
const ALLOWANCE: i64 = 4;
/// Whole numbers below this are the lowest bits of their sum with it.
const TWO_TO_52: f64 = (1u64 << 52) as f64;

pub(super) struct Turning {
    /// The bits below the turning.
    shift: u32,
    /// The units in a length of 1.
    scale: f64,
}

impl Turning {
    /// The value of an arc that only starts a path.
    pub(super) const LEAST: i64 = 1;

    /// For paths of at most so much `turning` and `length`, where lengths a `grain` apart tie.
    pub(super) fn new(turning: f64, length: f64, grain: f64) -> Self {
        let shift = ((turning as u64).leading_zeros() - 2).clamp(11, 52);
        let fitting = length / (1u64 << (shift - SPARE - 1)) as f64;
        let finest = fitting.max(grain / ALLOWANCE as f64).max(1e-300);
        // A power of ten keeps short decimals exact.
        Self { shift, scale: libm::exp10(-libm::ceil(libm::log10(finest))) }
    }

    pub(super) fn value(&self, turning: u64, units: i64) -> i64 {
        (turning as i64) << self.shift | units << SPARE
    }

    /// A length in units. A step must lead somewhere, so none is short enough to tie with nothing.
    pub(super) fn units(&self, length: f64) -> i64 {
        ((length * self.scale).round() as i64).max(ALLOWANCE)
    }

    /// The most that a path within a cutoff may use of the [`resource`](Self::resource).
    pub(super) fn radius(&self, cutoff: f64) -> f64 {
        let beyond = (cutoff * self.scale).round() + (ALLOWANCE + 1) as f64;
        TWO_TO_52 + (beyond * f64::from(1 << SPARE) - 1.0)
    }
}

/// The sum of 2⁵² and a number below that. Few processors convert 64-bit integers in lanes, but all do this.
#[inline(always)]
fn raised(whole: u64) -> f64 {
    f64::from_bits(whole | TWO_TO_52.to_bits())
}

impl Semiring<i64> for Turning {
    type Output = i64;

    #[inline(always)]
    fn zero(&self) -> i64 {
        NO_PATH
    }

    #[inline(always)]
    fn add(&self, sum: &mut i64, term: i64) {
        *sum = term.min(*sum);
    }

    #[inline(always)]
    fn mul(&self, path: &i64, step: &i64) -> i64 {
        path.wrapping_add(*step)
    }
}

impl PathAlgebra<i64> for Turning {
    #[inline(always)]
    fn empty_path(&self) -> i64 {
        0
    }

    #[inline(always)]
    fn cost(&self, value: &i64) -> f64 {
        raised(*value as u64 >> self.shift) - TWO_TO_52
    }
}

impl StrictlyMonotone<i64> for Turning {
    #[inline(always)]
    fn ties(&self, best: &i64, other: &i64) -> bool {
        *other <= best + (ALLOWANCE << SPARE)
    }

    #[inline(always)]
    fn resource(&self, value: &i64) -> Option<f64> {
        Some(raised(*value as u64 & ((1 << self.shift) - 1)))
    }
}
