//! Compiling a kernel for each instruction set and row width.

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i8x64};
use semigraph_sparse::internal::GROUP;

/// Evaluates `$body` with `$simd` bound to the instructions of an `Execution`. Kernels must be
/// `#[inline(always)]` to take on those instructions.
macro_rules! with_simd {
    ($execution:expr, $simd:ident => $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = {
            use fearless_simd::{Level, Simd};
            match $execution.level() {
                Level::Avx512($simd) => $simd.vectorize(
                    #[inline(always)]
                    || $body,
                ),
                Level::Avx2($simd) => $simd.vectorize(
                    #[inline(always)]
                    || $body,
                ),
                level => {
                    let $simd = level.as_sse2().expect("every x86-64 processor has SSE2");
                    $body
                }
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($execution.level(), $simd => $body);
        result
    }};
}

/// Calls `kernel::<Simd, Types.., GROUPS>(simd, arguments..)` for the row width at hand.
macro_rules! specialised {
    ($execution:expr, $groups:expr, $kernel:ident $(::<$($kind:ty),+>)? ($($argument:expr),* $(,)?)) => {{
        use $crate::simd::with_simd;
        match $groups {
            1 => with_simd!($execution, simd => $kernel::<_, $($($kind,)+)? 1>(simd, $($argument),*)),
            2 => with_simd!($execution, simd => $kernel::<_, $($($kind,)+)? 2>(simd, $($argument),*)),
            _ => with_simd!($execution, simd => $kernel::<_, $($($kind,)+)? 4>(simd, $($argument),*)),
        }
    }};
}

/// A bit for each of `N` lanes that passes `test`. By way of bytes, the compiler vectorises it.
#[inline(always)]
pub(crate) fn lanes_where<S: Simd, const N: usize>(simd: S, test: impl Fn(usize) -> bool) -> u64 {
    let (mut bytes, mut lanes) = ([0; N], 0);
    for (lane, byte) in bytes.iter_mut().enumerate() {
        *byte = -i8::from(test(lane));
    }
    if let Some(all) = bytes.first_chunk() {
        return i8x64::load_array_ref(simd, all).simd_lt(0).to_bitmask();
    }
    for (g, group) in bytes.as_chunks().0.iter().enumerate() {
        lanes |= i8x16::load_array_ref(simd, group).simd_lt(0).to_bitmask() << (GROUP * g);
    }
    lanes
}

/// [`lanes_where`] for a test that is written in place, and must take on the instructions of `$simd`.
macro_rules! select_lanes {
    ($simd:expr, $count:expr, |$lane:ident| $test:expr) => {
        $crate::simd::lanes_where::<_, { $count }>(
            $simd,
            #[inline(always)]
            |$lane| $test,
        )
    };
}
pub(crate) use {select_lanes, specialised, with_simd};
