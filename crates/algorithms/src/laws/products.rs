//! Each kernel of a product against its definition, on small dense tables.

use std::fmt::Debug;

use rand::Rng;
use rand::seq::IndexedRandom;
use semigraph_sparse::MatrixKernel::{DenseRows, Dot, HashRows, Outer};
use semigraph_sparse::VectorKernel::{Pull, Push};
use semigraph_sparse::internal::{Execution, InstructionSet, eval_with};
use semigraph_sparse::lanes::LaneMatrix;
use semigraph_sparse::semiring::{Element, First, PathValue, Semiring};
use semigraph_sparse::{self as sparse, Matrix};

use super::{Violation, ensure, refused};
use crate::random;

const CASES: u64 = 16;

type Entries<T> = Vec<(usize, usize, T)>;

/// Two operands, a mask, and their product by its definition.
struct Case<T> {
    a: Matrix<T>,
    b: Matrix<T>,
    mask: Matrix<T>,
    product: Entries<T>,
}

impl<T: Element + PartialEq + Debug> Case<T> {
    fn new(
        semiring: &impl Semiring<T, Output = T>,
        values: &[T],
        seed: u64,
    ) -> sparse::Result<Self> {
        let mut rng = random::stream(seed, 0);
        let [rows, inner, columns] = [(); 3].map(|()| rng.random_range(1..=9));
        let mut matrix = |(rows, columns): (usize, usize)| {
            let density = rng.random_range(0.2..1.0);
            let mut entry = |at| {
                let value = values.choose(&mut rng).filter(|_| rng.random_bool(density))?;
                Some((at / columns, at % columns, value.clone()))
            };
            Matrix::build((rows, columns), (0..rows * columns).filter_map(&mut entry), First)
        };
        let (a, b) = (matrix((rows, inner))?, matrix((inner, columns))?);
        let entry = |(i, j)| {
            let mut sum = None;
            for term in (0..inner).filter_map(|k| Some(semiring.mul(a.get(i, k)?, b.get(k, j)?))) {
                if !sum.as_ref().is_some_and(|sum| semiring.is_terminal(sum)) {
                    semiring.add(sum.get_or_insert_with(|| semiring.zero()), term);
                }
            }
            Some((i, j, sum?))
        };
        let positions = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
        let product = positions.filter_map(entry).collect();
        Ok(Self { mask: matrix((rows, columns))?, product, a, b })
    }

    /// Fails unless `found` is the product at the positions that are `wanted`. Counts as one.
    fn expect<'a>(
        &self,
        kernel: impl Debug,
        found: impl Iterator<Item = (usize, usize, &'a T)>,
        wanted: impl Fn(usize, usize) -> bool,
    ) -> Result<usize, Violation>
    where
        T: 'a,
    {
        let found: Entries<T> = found.map(|(i, j, value)| (i, j, value.clone())).collect();
        let expected: Entries<T> =
            self.product.iter().filter(|it| wanted(it.0, it.1)).cloned().collect();
        let Self { a, b, .. } = self;
        ensure!(
            found == expected,
            "{kernel:?} gives {found:?} for {a:?} times {b:?}, not {expected:?}"
        );
        Ok(1)
    }
}

/// Compares `mxm`, `mxv` and `vxm`, and gives the number of products.
pub(super) fn sparse<T: Element + PartialEq + Debug>(
    semiring: &(impl Semiring<T, Output = T> + Clone),
    values: &[T],
) -> Result<usize, Violation> {
    let mut count = 0;
    for seed in 0..CASES {
        let case @ Case { a, b, mask, .. } = &Case::new(semiring, values, seed).map_err(refused)?;
        for kernel in [DenseRows, HashRows, Dot, Outer] {
            for is_inside in [None, Some(true), Some(false)] {
                let product = a.mxm(b, semiring.clone()).kernel(kernel);
                let product = match is_inside {
                    None => product,
                    Some(true) => product.mask(mask.structure()),
                    Some(false) => product.mask(!mask.structure()),
                };
                let wanted = |i, j| is_inside.is_none_or(|it| it == mask.get(i, j).is_some());
                count += case.expect(kernel, product.eval().map_err(refused)?.iter(), wanted)?;
            }
        }
        let (row, column) =
            (a.row(0).eval().map_err(refused)?, b.column(0).eval().map_err(refused)?);
        for kernel in [Push, Pull] {
            let left = row.vxm(b, semiring.clone()).kernel(kernel).eval().map_err(refused)?;
            count += case.expect(kernel, left.iter().map(|(j, it)| (0, j, it)), |i, _| i == 0)?;
            let right = a.mxv(&column, semiring.clone()).kernel(kernel).eval().map_err(refused)?;
            count += case.expect(kernel, right.iter().map(|(i, it)| (i, 0, it)), |_, j| j == 0)?;
        }
    }
    Ok(count)
}

/// The same, and `spmm` on every instruction set.
pub(super) fn all<T: PathValue>(
    semiring: &(impl Semiring<T, Output = T> + Clone),
    values: &[T],
) -> Result<usize, Violation> {
    let mut count = sparse(semiring, values)?;
    for seed in 0..CASES {
        let case @ Case { a, b, .. } = &Case::new(semiring, values, seed).map_err(refused)?;
        let mut lanes = LaneMatrix::new(b.nrows(), semiring.zero()).map_err(refused)?;
        b.iter().try_for_each(|(k, j, &value)| lanes.set(k, j, value)).map_err(refused)?;
        for execution in InstructionSet::available().filter_map(Execution::on) {
            let product =
                eval_with(a.spmm(&lanes, semiring.clone()), execution).map_err(refused)?;
            count += case.expect(format_args!("spmm"), product.iter(), |_, _| true)?;
        }
    }
    Ok(count)
}
