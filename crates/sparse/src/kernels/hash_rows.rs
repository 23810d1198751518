//! The row-wise product for results too wide for an array: each row is summed in a hash table.

use super::build::{RowSet, Sink, build, sort_distinct};
use super::mxm::row_flops;
use super::{extend_sum, start_sum};
use crate::semiring::{Element, Semiring};
use crate::storage::Rows;
use crate::{Index, Matrix, MatrixMask, Result};

/// 2⁶⁴ over the golden ratio. The top bits of a product with it spread regular strides evenly.
const FIBONACCI: u64 = 0x9e37_79b9_7f4a_7c15;
const VACANT: usize = usize::MAX;

pub(super) fn multiply<A: Element, B: Element, I: Index, S: Semiring<A, B>>(
    a: Rows<'_, A, I>,
    b: Rows<'_, B, I>,
    semiring: &S,
    mask: Option<MatrixMask<'_, I>>,
) -> Result<Matrix<S::Output, I>> {
    let flops = &row_flops(a.pattern(), b.pattern());
    build((a.nrows, b.ncols), RowSet::of(a), mask, flops, || {
        // The table is probed linearly and holds positions in `sums`.
        let (mut table, mut sums) = (Vec::new(), Vec::<(I, S::Output)>::new());
        move |row, sink: &mut Sink<_, I>| {
            let size = (2 * flops(row).clamp(1, b.ncols.max(1))).next_power_of_two();
            table.clear();
            table.resize(size, VACANT);
            for (k, x) in a.row(row).iter() {
                for (column, y) in b.row(k.index()).iter() {
                    let hash = (column.index() as u64).wrapping_mul(FIBONACCI);
                    let mut bucket = (hash >> (u64::BITS - size.ilog2())) as usize;
                    while sums.get(table[bucket]).is_some_and(|entry| entry.0 != column) {
                        bucket = (bucket + 1) & (size - 1);
                    }
                    let term = semiring.mul(x, y);
                    if let Some((_, sum)) = sums.get_mut(table[bucket]) {
                        extend_sum(semiring, sum, term);
                    } else {
                        table[bucket] = sums.len();
                        sums.push((column, start_sum(semiring, term)));
                    }
                }
            }
            sort_distinct(&mut sums);
            sink.extend(sums.drain(..));
        }
    })
}
