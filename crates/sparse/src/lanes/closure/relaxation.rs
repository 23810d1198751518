//! Relaxing one arc in all lanes.
//!
//! The compiler vectorises a flat loop over a row. Nested ones it would unroll first, and leave scalar.

use std::hint::{black_box, select_unpredictable};

use crate::lanes::rows::GROUP;
use crate::semiring::{PathAlgebra, PathValue};

/// Whether a path gets better, or is no number, when it is `extended`.
pub fn improves<T: PathValue>(algebra: &impl PathAlgebra<T>, path: T, extended: T) -> bool {
    better(algebra, path, extended) != path || extended.ne(&extended)
}

/// `a ⊕ b`.
#[inline(always)]
pub fn better<T: PathValue>(algebra: &impl PathAlgebra<T>, mut a: T, b: T) -> T {
    algebra.add(&mut a, b);
    a
}

#[inline(always)]
pub(super) fn any_improves<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    tail: &[T; N],
    value: T,
    head: &[T; N],
) -> bool {
    let mut any = false;
    for lane in 0..N {
        any |= better(algebra, head[lane], algebra.mul(&tail[lane], &value)) != head[lane];
    }
    any
}

/// `head ← head ⊕ tail ⊗ value`
#[inline(always)]
pub fn extend<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    tail: &[T; N],
    value: T,
    head: &mut [T; N],
) {
    for lane in 0..N {
        head[lane] = better(algebra, head[lane], algebra.mul(&tail[lane], &value));
    }
}

/// The same, which gives the best of the lanes that changed, each with its delay.
#[inline(always)]
pub(super) fn improve<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    tail: &[T; N],
    value: T,
    head: &mut [T; N],
    delays: &[T; N],
) -> T {
    let zero = algebra.zero();
    let mut changed = [zero; N];
    for lane in 0..N {
        let new = better(algebra, head[lane], algebra.mul(&tail[lane], &value));
        let delayed = algebra.mul(&new, &delays[lane]);
        changed[lane] = select_unpredictable(new != head[lane], delayed, zero);
        head[lane] = new;
    }
    best_of(algebra, &changed)
}

/// The best of all lanes.
#[inline(always)]
pub(super) fn best_of<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    row: &[T; N],
) -> T {
    let [a, b, c, d] = fold::<T, GROUP, 4>(algebra, &fold(algebra, row));
    better(algebra, better(algebra, a, b), better(algebra, c, d))
}

/// For each i below `M`, the best of the values at i, i + M, i + 2M and so on.
#[inline(always)]
fn fold<T: PathValue, const N: usize, const M: usize>(
    algebra: &impl PathAlgebra<T>,
    values: &[T; N],
) -> [T; M] {
    let mut best = [values[0]; M];
    for lane in 0..M {
        best[lane] = values[lane];
        for part in 1..N / M {
            best[lane] = better(algebra, best[lane], values[lane + part * M]);
        }
    }
    // The compiler vectorises from stores, so they must stay.
    black_box(&mut best);
    best
}
