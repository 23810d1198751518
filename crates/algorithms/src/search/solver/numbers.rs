//! The numbers that fill lanes, sixteen at a time.
//!
//! No operation fuses a multiplication with an addition, and sums across lanes go in one fixed
//! order, so every instruction set gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8};
use semigraph_sparse::internal::Group;

use super::masks::{add_where, doubles_where, singles_where};

/// A group of `f64` in registers.
#[derive(Clone, Copy)]
pub(crate) struct Doubles<S: Simd>(pub(super) f64x8<S>, pub(super) f64x8<S>);

/// A number that can be summed under a mask.
pub(crate) trait Lane: Copy + Default + Send + Sync {
    /// A group in registers.
    type Regs<S: Simd>: Copy;

    fn load<S: Simd>(simd: S, group: &Group<Self>) -> Self::Regs<S>;
    fn store<S: Simd>(regs: Self::Regs<S>, group: &mut Group<Self>);
    fn scale<S: Simd>(regs: Self::Regs<S>, factor: f64) -> Self::Regs<S>;
    fn add<S: Simd>(sum: Self::Regs<S>, term: Self::Regs<S>) -> Self::Regs<S>;
    /// `regs` in the low 16 of `lanes`, and zero elsewhere.
    fn masked<S: Simd>(simd: S, lanes: u64, regs: Self::Regs<S>) -> Self::Regs<S>;

    /// `sum + term` in the low 16 of `lanes`, and `sum` elsewhere.
    #[inline(always)]
    fn add_where<S: Simd>(
        simd: S,
        lanes: u64,
        sum: Self::Regs<S>,
        term: Self::Regs<S>,
    ) -> Self::Regs<S> {
        Self::add::<S>(sum, Self::masked(simd, lanes, term))
    }
}

/// σ, a number of paths.
pub(crate) trait Count: Lane {
    /// The type of (1 + δ) / σ.
    type Coefficient: Lane;

    const ONE: Self;

    /// Whether this type held all these counts. A coefficient in `f64` would underflow for one that is
    /// not below `limit`.
    fn holds<S: Simd>(simd: S, counts: &[Group<Self>], limit: f64) -> bool;
    /// A weight as a coefficient, undivided.
    fn coefficient<S: Simd>(weight: Doubles<S>) -> Coefficients<S, Self>;
    fn over_sigma<S: Simd>(weight: Doubles<S>, sigma: Self::Regs<S>) -> Coefficients<S, Self>;
    fn times_sigma<S: Simd>(
        simd: S,
        sigma: Self::Regs<S>,
        coefficient: Coefficients<S, Self>,
    ) -> Doubles<S>;
}

pub(crate) type Coefficients<S, C> = <<C as Count>::Coefficient as Lane>::Regs<S>;

impl<S: Simd> Doubles<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, value: f64) -> Self {
        Self(f64x8::splat(simd, value), f64x8::splat(simd, value))
    }

    #[inline(always)]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    #[inline(always)]
    pub(crate) fn times(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1)
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        let (low, high) = (self.0 + self.1).split();
        let (low, high) = (low + high).split();
        let pair = low + high;
        pair[0] + pair[1]
    }

    #[inline(always)]
    pub(super) fn sum_all<const G: usize>(mut groups: [Self; G]) -> f64 {
        for g in 1..G {
            groups[0] = groups[0].plus(groups[g]);
        }
        groups[0].sum()
    }
}

impl Lane for f64 {
    type Regs<S: Simd> = Doubles<S>;

    #[inline(always)]
    fn load<S: Simd>(simd: S, group: &Group<f64>) -> Doubles<S> {
        Doubles(f64x8::from_slice(simd, &group[..8]), f64x8::from_slice(simd, &group[8..]))
    }

    #[inline(always)]
    fn store<S: Simd>(regs: Doubles<S>, group: &mut Group<f64>) {
        regs.0.store_slice(&mut group[..8]);
        regs.1.store_slice(&mut group[8..]);
    }

    #[inline(always)]
    fn scale<S: Simd>(regs: Doubles<S>, factor: f64) -> Doubles<S> {
        Doubles(regs.0 * factor, regs.1 * factor)
    }

    #[inline(always)]
    fn add<S: Simd>(sum: Doubles<S>, term: Doubles<S>) -> Doubles<S> {
        sum.plus(term)
    }

    #[inline(always)]
    fn add_where<S: Simd>(simd: S, lanes: u64, sum: Doubles<S>, term: Doubles<S>) -> Doubles<S> {
        Doubles(add_where(simd, lanes, sum.0, term.0), add_where(simd, lanes >> 8, sum.1, term.1))
    }

    #[inline(always)]
    fn masked<S: Simd>(simd: S, lanes: u64, regs: Doubles<S>) -> Doubles<S> {
        Doubles(doubles_where(simd, lanes, regs.0), doubles_where(simd, lanes >> 8, regs.1))
    }
}

impl Count for f64 {
    type Coefficient = f64;

    const ONE: f64 = 1.0;

    #[inline(always)]
    fn holds<S: Simd>(simd: S, counts: &[Group<f64>], limit: f64) -> bool {
        let mut largest = f64x8::splat(simd, 0.0);
        for group in counts {
            let regs = f64::load(simd, group);
            largest = largest.max(regs.0.max(regs.1));
        }
        largest.reduce_max() < limit
    }

    #[inline(always)]
    fn coefficient<S: Simd>(weight: Doubles<S>) -> Doubles<S> {
        weight
    }

    #[inline(always)]
    fn over_sigma<S: Simd>(weight: Doubles<S>, sigma: Doubles<S>) -> Doubles<S> {
        Doubles(weight.0 / sigma.0, weight.1 / sigma.1)
    }

    #[inline(always)]
    fn times_sigma<S: Simd>(_: S, sigma: Doubles<S>, coefficient: Doubles<S>) -> Doubles<S> {
        sigma.times(coefficient)
    }
}

impl Lane for f32 {
    type Regs<S: Simd> = f32x16<S>;

    #[inline(always)]
    fn load<S: Simd>(simd: S, group: &Group<f32>) -> f32x16<S> {
        f32x16::load_array_ref(simd, group)
    }

    #[inline(always)]
    fn store<S: Simd>(regs: f32x16<S>, group: &mut Group<f32>) {
        regs.store_array(group);
    }

    #[inline(always)]
    fn scale<S: Simd>(regs: f32x16<S>, factor: f64) -> f32x16<S> {
        regs * factor as f32
    }

    #[inline(always)]
    fn add<S: Simd>(sum: f32x16<S>, term: f32x16<S>) -> f32x16<S> {
        sum + term
    }

    #[inline(always)]
    fn masked<S: Simd>(simd: S, lanes: u64, regs: f32x16<S>) -> f32x16<S> {
        singles_where(simd, lanes, regs)
    }
}

/// Half the memory traffic of `f64`, and the same counts while they stay small.
impl Count for f32 {
    type Coefficient = f64;

    const ONE: f32 = 1.0;

    #[inline(always)]
    fn holds<S: Simd>(simd: S, counts: &[Group<f32>], limit: f64) -> bool {
        // Counts only grow, so one that was ever rounded ends at or above this.
        const LIMIT: f32 = (1 << f32::MANTISSA_DIGITS) as f32;
        let mut largest = f32x16::splat(simd, 0.0);
        for group in counts {
            largest = largest.max(f32::load(simd, group));
        }
        f64::from(largest.reduce_max()) < limit.min(LIMIT.into())
    }

    #[inline(always)]
    fn coefficient<S: Simd>(weight: Doubles<S>) -> Doubles<S> {
        weight
    }

    #[inline(always)]
    fn over_sigma<S: Simd>(weight: Doubles<S>, sigma: f32x16<S>) -> Doubles<S> {
        f64::over_sigma(weight, widen(sigma))
    }

    #[inline(always)]
    fn times_sigma<S: Simd>(_: S, sigma: f32x16<S>, coefficient: Doubles<S>) -> Doubles<S> {
        widen(sigma).times(coefficient)
    }
}

#[inline(always)]
fn widen<S: Simd>(singles: f32x16<S>) -> Doubles<S> {
    let (low, high) = singles.simd.widen_f32x16(singles);
    Doubles(low, high)
}
