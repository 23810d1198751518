//! Lane masks on processors without mask registers, where a table beats spreading the bits.

use fearless_simd::prelude::*;
use fearless_simd::{
    f32x16, f64x8, mask16x16, mask32x16, mask64x8, u16x16, u32x8, u32x16, u64x4, u64x8,
};

/// For each pattern of bits, a register with all ones in those lanes.
#[repr(align(64))]
struct Masks<T, const LANES: usize, const PATTERNS: usize>([[T; LANES]; PATTERNS]);

impl<T: Copy, const LANES: usize, const PATTERNS: usize> Masks<T, LANES, PATTERNS> {
    const fn new(absent: T, present: T) -> Self {
        let (mut table, mut cell) = ([[absent; LANES]; PATTERNS], 0);
        while cell < LANES * PATTERNS {
            if (cell / LANES) >> (cell % LANES) & 1 == 1 {
                table[cell / LANES][cell % LANES] = present;
            }
            cell += 1;
        }
        Self(table)
    }

    /// By the low bits of `lanes`.
    #[inline(always)]
    fn get(&self, lanes: u64) -> &[T; LANES] {
        &self.0[lanes as usize % PATTERNS]
    }
}

static SINGLES: Masks<u32, 8, 256> = Masks::new(0, !0);
static DOUBLES: Masks<u64, 4, 16> = Masks::new(0, !0);

#[inline(always)]
#[allow(unused_variables)]
fn has_mask_registers<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_avx512().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    false
}

/// `values` in the low 16 of `lanes`, and zero elsewhere.
#[inline(always)]
pub(super) fn shorts_where<S: Simd>(simd: S, lanes: u64, values: u16x16<S>) -> u16x16<S> {
    mask16x16::from_bitmask(simd, lanes).select(values, u16x16::splat(simd, 0))
}

/// The same for floats.
#[inline(always)]
pub(super) fn singles_where<S: Simd>(simd: S, lanes: u64, values: f32x16<S>) -> f32x16<S> {
    if has_mask_registers(simd) {
        return mask32x16::from_bitmask(simd, lanes).select(values, f32x16::splat(simd, 0.0));
    }
    let low = u32x8::load_array_ref(simd, SINGLES.get(lanes));
    let mask = low.combine(u32x8::load_array_ref(simd, SINGLES.get(lanes >> 8)));
    (values.bitcast::<u32x16<S>>() & mask).bitcast()
}

/// `sum + term` in the low 8 of `lanes`, and `sum` elsewhere.
#[inline(always)]
pub(super) fn add_where<S: Simd>(simd: S, lanes: u64, sum: f64x8<S>, term: f64x8<S>) -> f64x8<S> {
    if has_mask_registers(simd) {
        return mask64x8::from_bitmask(simd, lanes).select(sum + term, sum);
    }
    sum + doubles_where(simd, lanes, term)
}

/// `values` in the low 8 of `lanes`, and zero elsewhere.
#[inline(always)]
pub(super) fn doubles_where<S: Simd>(simd: S, lanes: u64, values: f64x8<S>) -> f64x8<S> {
    if has_mask_registers(simd) {
        return mask64x8::from_bitmask(simd, lanes).select(values, f64x8::splat(simd, 0.0));
    }
    let low = u64x4::load_array_ref(simd, DOUBLES.get(lanes));
    let mask = low.combine(u64x4::load_array_ref(simd, DOUBLES.get(lanes >> 4)));
    (values.bitcast::<u64x8<S>>() & mask).bitcast()
}
