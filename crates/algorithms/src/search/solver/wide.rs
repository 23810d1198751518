//! Path counts beyond `f64`, as [`PathCount`]s.
//!
//! Few graphs need them, so they are scalar, and kept out of line to spare the compiler.

use std::array::from_fn;
use std::sync::LazyLock;

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{GROUP, Group};
use semigraph_sparse::semiring::PathCount;

use super::numbers::{Count, Doubles, Lane};

/// A count has no range below 1, so coefficients are kept times this: 2 to the 2⁴⁵, which is far
/// more than any graph has paths.
static BIAS: LazyLock<PathCount> =
    LazyLock::new(|| (0..40).fold(PathCount::from(1 << 32), |power, _| power * power));

type Counts = [PathCount; GROUP];

#[inline(never)]
fn lanewise<T>(value: &dyn Fn(usize) -> T) -> [T; GROUP] {
    from_fn(value)
}

impl Lane for PathCount {
    type Regs<S: Simd> = Counts;

    fn load<S: Simd>(_: S, group: &Group<Self>) -> Counts {
        *group
    }

    fn store<S: Simd>(regs: Counts, group: &mut Group<Self>) {
        *group = regs;
    }

    fn scale<S: Simd>(regs: Counts, factor: f64) -> Counts {
        if factor == 1.0 { regs } else { lanewise(&|lane| regs[lane].weighted(factor)) }
    }

    fn add<S: Simd>(sum: Counts, term: Counts) -> Counts {
        lanewise(&|lane| sum[lane] + term[lane])
    }

    fn masked<S: Simd>(_: S, lanes: u64, regs: Counts) -> Counts {
        lanewise(&|lane| if lanes >> lane & 1 == 1 { regs[lane] } else { Self::default() })
    }
}

impl Count for PathCount {
    type Coefficient = Self;

    const ONE: Self = Self::ONE;

    fn holds<S: Simd>(_: S, _: &[Group<Self>], _: f64) -> bool {
        true
    }

    #[inline(always)]
    fn coefficient<S: Simd>(weight: Doubles<S>) -> Counts {
        let mut weights = Group::default();
        f64::store(weight, &mut weights);
        lanewise(&|lane| BIAS.weighted(weights[lane]))
    }

    #[inline(always)]
    fn over_sigma<S: Simd>(weight: Doubles<S>, sigma: Counts) -> Counts {
        let whole = Self::coefficient(weight);
        lanewise(&|lane| whole[lane] / sigma[lane])
    }

    #[inline(always)]
    fn times_sigma<S: Simd>(simd: S, sigma: Counts, coefficient: Counts) -> Doubles<S> {
        f64::load(simd, &lanewise(&|lane| (sigma[lane] * coefficient[lane]).ratio(*BIAS)))
    }
}
