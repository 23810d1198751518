//! Path counts in 16 bits, which hold those of most small worlds. They saturate, so one that was
//! ever too large ends as the largest.

use fearless_simd::prelude::*;
use fearless_simd::u16x16;
use semigraph_sparse::internal::Group;

use super::masks::shorts_where;
use super::numbers::{Count, Doubles, Lane};

impl Lane for u16 {
    type Regs<S: Simd> = u16x16<S>;

    #[inline(always)]
    fn load<S: Simd>(simd: S, group: &Group<u16>) -> u16x16<S> {
        u16x16::load_array_ref(simd, group)
    }

    #[inline(always)]
    fn store<S: Simd>(regs: u16x16<S>, group: &mut Group<u16>) {
        regs.store_array(group);
    }

    /// `factor` is a whole number.
    #[inline(always)]
    fn scale<S: Simd>(regs: u16x16<S>, factor: f64) -> u16x16<S> {
        let fits = regs.simd_le((f64::from(u16::MAX) / factor) as u16);
        fits.select(regs * factor as u16, u16x16::splat(regs.simd, u16::MAX))
    }

    #[inline(always)]
    fn add<S: Simd>(sum: u16x16<S>, term: u16x16<S>) -> u16x16<S> {
        sum.simd.saturating_add_u16x16(sum, term)
    }

    #[inline(always)]
    fn masked<S: Simd>(simd: S, lanes: u64, regs: u16x16<S>) -> u16x16<S> {
        shorts_where(simd, lanes, regs)
    }
}

impl Count for u16 {
    type Coefficient = f64;

    const ONE: u16 = 1;

    #[inline(always)]
    fn holds<S: Simd>(simd: S, counts: &[Group<u16>], limit: f64) -> bool {
        let mut largest = u16x16::splat(simd, 0);
        for group in counts {
            largest = largest.max(u16::load(simd, group));
        }
        f64::from(largest.reduce_max()) < limit.min(u16::MAX.into())
    }

    #[inline(always)]
    fn coefficient<S: Simd>(weight: Doubles<S>) -> Doubles<S> {
        weight
    }

    #[inline(always)]
    fn over_sigma<S: Simd>(weight: Doubles<S>, sigma: u16x16<S>) -> Doubles<S> {
        f64::over_sigma(weight, widen(sigma))
    }

    #[inline(always)]
    fn times_sigma<S: Simd>(_: S, sigma: u16x16<S>, coefficient: Doubles<S>) -> Doubles<S> {
        widen(sigma).times(coefficient)
    }
}

#[inline(always)]
fn widen<S: Simd>(shorts: u16x16<S>) -> Doubles<S> {
    let (low, high) = shorts.simd.widen_u16x16(shorts);
    let singles = shorts.simd.cvt_f32_i32x16(low.combine(high).bitcast());
    let (low, high) = shorts.simd.widen_f32x16(singles);
    Doubles(low, high)
}
