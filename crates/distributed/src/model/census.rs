//! How many bytes and flops fall to each tile, in each range of the inner dimension.

use itertools::Itertools;
use semigraph_sparse::internal::sort;
use semigraph_sparse::{self as sparse, Matrix};

use crate::layout::Axis;
use crate::{Layout, Method, Portable, Result, wire};

/// By range: the tiles that have any, each with its amount.
pub(super) type Amounts = Vec<Vec<(usize, u64)>>;

/// The ranges are SUMMA's stages, or for the other methods the rows of B's tiles.
pub(super) struct Census {
    /// Of A and of B.
    pub(super) bytes: [Amounts; 2],
    /// Of the product.
    pub(super) flops: Amounts,
}

impl Census {
    pub(super) fn take<A: Portable, B: Portable>(
        a: &Matrix<A, u64>,
        b: &Matrix<B, u64>,
        layout: &Layout,
        method: Method,
    ) -> Result<Self> {
        if a.ncols() != b.nrows() {
            let (left, right) = (a.shape(), b.shape());
            return Err(sparse::Error::Shape { operation: "mxm", left, right }.into());
        }
        let (left, right, columns) = (layout.tiling(a.shape()), layout.tiling(b.shape()), a.t());
        let (stages, is_staged) = (layout.stages(a.ncols()), method == Method::Summa);
        let range_of = |k: usize| if is_staged { stages.of(k) } else { right.part(Axis::Rows, k) };
        let in_use = columns.iter().map(|(k, ..)| k).merge(b.iter().map(|(k, ..)| k));
        let mut inners: Vec<usize> = in_use.dedup().collect();
        sort::by_key(&mut inners, |&inner| range_of(inner) as u64);

        let mut totals = [(); 3].map(|()| Totals::new(layout));
        let [left_bytes, right_bytes, flops] = &mut totals;
        let mut message = Vec::new();
        for inner in inners {
            let (range, (rows, of_a), (heads, of_b)) =
                (range_of(inner), columns.row_entries(inner), b.row_entries(inner));
            for (row, value) in rows.iter().map(|&row| row as usize).zip(of_a) {
                wire::put(&mut message, &(row, inner, value))?;
                left_bytes.add(range, left.tile(row, inner), message.drain(..).len());
            }
            for (column, value) in heads.iter().map(|&column| column as usize).zip(of_b) {
                wire::put(&mut message, &(inner, column, value))?;
                right_bytes.add(range, right.tile(inner, column), message.drain(..).len());
            }
            // Column k of A times row k of B is an outer product, and so are its counts by tile.
            let across = count_by_part(heads, &|column| right.part(Axis::Columns, column));
            for (height, row) in count_by_part(rows, &|row| left.part(Axis::Rows, row)) {
                for &(width, column) in &across {
                    flops.add(range, row * layout.parts().1 + column, height * width);
                }
            }
        }
        let ranges = if is_staged { stages.count } else { layout.parts().0 };
        let [left_bytes, right_bytes, flops] = totals.map(|totals| totals.finish(ranges));
        Ok(Self { bytes: [left_bytes, right_bytes], flops })
    }

    /// About the steps that pricing a layout takes.
    pub(super) fn size(&self) -> usize {
        self.bytes.iter().flatten().chain(&self.flops).map(Vec::len).sum()
    }
}

/// How many of the indices lie in each part that has any, and that part.
fn count_by_part(indices: &[u64], part: &dyn Fn(usize) -> usize) -> Vec<(usize, usize)> {
    indices.iter().map(|&index| part(index as usize)).sorted_unstable().dedup_with_count().collect()
}

/// Adds up amounts that come in the order of the ranges.
struct Totals {
    closed: Amounts,
    /// By tile, in the range after those.
    open: Vec<u64>,
}

impl Totals {
    fn new(layout: &Layout) -> Self {
        Self { closed: Vec::new(), open: vec![0; layout.owners.len()] }
    }

    fn add(&mut self, range: usize, tile: usize, amount: usize) {
        self.close_before(range);
        self.open[tile] += amount as u64;
    }

    fn close_before(&mut self, range: usize) {
        while self.closed.len() < range {
            let amounts = self.open.iter_mut().map(std::mem::take).enumerate();
            self.closed.push(amounts.filter(|&(_, amount)| amount > 0).collect());
        }
    }

    fn finish(mut self, ranges: usize) -> Amounts {
        self.close_before(ranges);
        self.closed
    }
}
