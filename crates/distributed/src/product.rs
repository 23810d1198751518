//! Products of distributed matrices (sections 14.3 to 14.5 of Kepner and Gilbert's book).
//!
//! In every method the result stays where it is made. The owner of a tile of C needs the row of
//! tiles of A and the column of tiles of B that cross there, and the methods differ in how those
//! reach it, a panel at a time.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use semigraph_sparse::semiring::Semiring;
use semigraph_sparse::{self as sparse, Matrix, MatrixMask};

use crate::layout::{Axis, Rectangles};
use crate::matrix::{Blocks, assemble, block_of, compact, compact_all};
use crate::wire::{self, Portable};
use crate::{DistributedMatrix, Layout, Mask, Result, invalid};

/// How the operands of a product travel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Sparse SUMMA, for any layout. For each range of the inner dimension, the ranks share A's
    /// columns along the rows of tiles and B's rows down the columns.
    #[default]
    Summa,
    /// Cannon's algorithm, for a square grid. After a skew, A's tiles step left and B's step up.
    Cannon,
    /// The 1D algorithm, for a grid of one column. A stays, and B's tiles pass round the ring.
    Ring,
}

impl Method {
    pub(crate) fn check(self, layout: &Layout) -> Result<()> {
        let (rows, columns) = layout.parts();
        match self {
            Self::Cannon if !layout.is_grid() || rows != columns => {
                Err(invalid("method", "Cannon's needs a square grid of ranks"))
            }
            Self::Ring if !layout.is_grid() || columns != 1 => {
                Err(invalid("method", "the ring needs a grid of one column"))
            }
            _ => Ok(()),
        }
    }
}

/// A product that is yet to be evaluated, from [`DistributedMatrix::mxm`].
#[derive(Debug)]
#[must_use]
pub struct Product<'a, A, B, S> {
    a: &'a DistributedMatrix<A>,
    b: &'a DistributedMatrix<B>,
    semiring: S,
    mask: Option<Mask<'a>>,
    method: Method,
}

impl<A: Portable> DistributedMatrix<A> {
    /// The product `self ⊕.⊗ other`.
    ///
    /// The terms of an entry are summed panel by panel, so a sum of floats may differ in its last
    /// bits from one layout or method to another.
    pub fn mxm<'a, B: Portable, S: Semiring<A, B, Output: Portable> + Clone>(
        &'a self,
        other: &'a DistributedMatrix<B>,
        semiring: S,
    ) -> Product<'a, A, B, S> {
        Product { a: self, b: other, semiring, mask: None, method: Method::default() }
    }
}

impl<'a, A: Portable, B: Portable, S: Semiring<A, B, Output: Portable> + Clone>
    Product<'a, A, B, S>
{
    /// Computes only these positions.
    pub fn mask(self, mask: Mask<'a>) -> Self {
        Self { mask: Some(mask), ..self }
    }

    /// Chooses the algorithm.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Computes the product. This is collective.
    ///
    /// # Errors
    /// If shapes or layouts do not agree, the method does not suit the layout, memory runs out, or a
    /// rank has failed.
    pub fn eval(self) -> Result<DistributedMatrix<S::Output>> {
        let Self { a, b, semiring, mask, method } = self;
        let kernel = Kernel {
            multiply: &|a, b, mask| {
                let product = a.mxm(b, semiring.clone());
                mask.into_iter().fold(product, |product, mask| product.mask(mask)).eval()
            },
            add: &|sum, term| {
                let mut sum = sum.clone();
                if !semiring.is_terminal(&sum) {
                    semiring.add(&mut sum, term.clone());
                }
                sum
            },
        };
        let rectangles = a.layout.rectangles(a.ranks.rank());
        Multiplication { a, b, mask, kernel, rectangles, sums: Blocks::new() }.run(method)
    }
}

type Multiply<'a, A, B, C> = &'a dyn Fn(
    &Matrix<A, u64>,
    &Matrix<B, u64>,
    Option<MatrixMask<'_, u64>>,
) -> sparse::Result<Matrix<C, u64>>;

/// A semiring with its type erased, so that the rest is not compiled once for each.
struct Kernel<'a, A, B, C> {
    multiply: Multiply<'a, A, B, C>,
    add: &'a (dyn Fn(&C, &C) -> C + Sync),
}

struct Multiplication<'a, A, B, C> {
    a: &'a DistributedMatrix<A>,
    b: &'a DistributedMatrix<B>,
    mask: Option<Mask<'a>>,
    kernel: Kernel<'a, A, B, C>,
    /// Those of this rank.
    rectangles: Rectangles,
    sums: Blocks<C>,
}

impl<A: Portable, B: Portable, C: Portable> Multiplication<'_, A, B, C> {
    fn run(mut self, method: Method) -> Result<DistributedMatrix<C>> {
        let (a, b) = (self.a, self.b);
        let (layout, shape) = (&a.layout, (a.shape.0, b.shape.1));
        let clash =
            |operation, left, right| Err(sparse::Error::Shape { operation, left, right }.into());
        if a.shape.1 != b.shape.0 {
            return clash("mxm", a.shape, b.shape);
        }
        if let Some(mask) = self.mask.as_ref().filter(|mask| mask.shape != shape) {
            return clash("mask", shape, mask.shape);
        }
        if b.layout != *layout || self.mask.as_ref().is_some_and(|mask| mask.layout != layout) {
            return Err(invalid("layout", "must be the same for both operands and the mask"));
        }
        method.check(layout)?;
        if method == Method::Summa { self.summa() } else { self.rotate() }?;
        let ranks = Arc::clone(&a.ranks);
        Ok(DistributedMatrix { ranks, layout: layout.clone(), shape, blocks: self.sums })
    }

    fn summa(&mut self) -> Result<()> {
        let (a, b) = (self.a, self.b);
        let members = [Axis::Rows, Axis::Columns].map(|axis| a.layout.members(axis));
        for inner in a.layout.stages(a.shape.1).ranges() {
            let left = a.share(Axis::Rows, &members[0], &inner)?;
            self.accumulate(left, &b.share(Axis::Columns, &members[1], &inner)?)?;
        }
        Ok(())
    }

    /// Cannon's algorithm. On a grid of one column A never moves, which is the 1D algorithm.
    fn rotate(&mut self) -> Result<()> {
        let (a, b) = (self.a, self.b);
        let (ranks, (rows, columns)) = (a.ranks.as_ref(), a.layout.parts());
        let (row, column) = (ranks.rank() / columns, ranks.rank() % columns);
        let at = |row: usize, column: usize| row % rows * columns + column % columns;
        let pass = |tile: Vec<u8>, to, from| {
            ranks.send(to, &tile)?;
            drop(tile);
            ranks.receive(from)
        };
        let (mut left, mut right) = (a.pack()?, b.pack()?);
        for step in 0..rows {
            let (across, up) = if step == 0 { (row % columns, column) } else { (1, 1) };
            left = pass(left, at(row, column + columns - across), at(row, column + across))?;
            right = pass(right, at(row + rows - up, column), at(row + up, column))?;
            self.accumulate([&left], std::slice::from_ref(&right))?;
        }
        Ok(())
    }

    /// Adds the product of two panels, as they arrived, to the tiles of this rank.
    fn accumulate(
        &mut self,
        left: impl IntoIterator<Item = impl AsRef<[u8]>>,
        right: &[Vec<u8>],
    ) -> Result<()> {
        let (a, b) = (self.a, self.b);
        let (down, across) = (a.layout.tiling(a.shape), b.layout.tiling(b.shape));
        let place = |row, _| block_of(&self.rectangles, down, row);
        let left = compact_all(assemble(a.shape, left, place, &|first: &A, _| first.clone())?);
        for rectangle in 0..self.rectangles.columns.len() {
            let has = &self.rectangles.columns[rectangle];
            // The rows of B are looked up, so they keep offsets where that pays.
            let place = |_, column| has[across.part(Axis::Columns, column)].then_some((0, 0));
            let right = assemble(b.shape, right, place, &|first: &B, _| first.clone())?;
            let bands = left.range((rectangle, 0)..(rectangle + 1, 0));
            for ((&key, left), right) in bands.cartesian_product(right.values()) {
                self.add_product(key, left, right)?;
            }
        }
        Ok(())
    }

    fn add_product(
        &mut self,
        key: (usize, usize),
        left: &Matrix<A, u64>,
        right: &Matrix<B, u64>,
    ) -> Result<()> {
        let mask = match self.mask.as_ref().map(|mask| (mask.blocks.get(&key), mask.complement)) {
            Some((None, false)) => return Ok(()),
            Some((Some(&block), complement)) => Some(if complement { !block } else { block }),
            Some((None, true)) | None => None,
        };
        let terms = (self.kernel.multiply)(left, right, mask)?;
        let sum = match self.sums.remove(&key) {
            Some(sum) if terms.is_empty() => sum,
            Some(sum) => sum.ewise_add(&terms, self.kernel.add).eval()?,
            None => terms,
        };
        self.sums.insert(key, compact(sum));
        Ok(())
    }
}

impl<T: Portable> DistributedMatrix<T> {
    fn pack(&self) -> Result<Vec<u8>> {
        let mut message = Vec::new();
        self.blocks
            .values()
            .flat_map(Matrix::iter)
            .try_for_each(|entry| wire::put(&mut message, &entry))?;
        Ok(message)
    }

    /// Gives each rank the entries, in the lines of tiles that it is a member of, whose other index
    /// is in `inner`.
    fn share(
        &self,
        axis: Axis,
        members: &[Vec<usize>],
        inner: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>> {
        let mut slices: BTreeMap<usize, Vec<u8>> = BTreeMap::new();
        let tiling = self.layout.tiling(self.shape);
        for entry @ (row, column, _) in self.blocks.values().flat_map(Matrix::iter) {
            let (outer, other) = if axis == Axis::Rows { (row, column) } else { (column, row) };
            if inner.contains(&other) {
                wire::put(slices.entry(tiling.part(axis, outer)).or_default(), &entry)?;
            }
        }
        let is_in = |line: &[usize], rank| line.binary_search(&rank).is_ok();
        let own_lines = members.iter().filter(|line| is_in(line, self.ranks.rank()));
        let partners: Vec<usize> = own_lines.kmerge().dedup().copied().collect();
        wire::exchange(self.ranks.as_ref(), &partners, |to| {
            let wanted = slices.iter().filter(|&(&line, _)| is_in(&members[line], to));
            wanted.map(|(_, slice)| &slice[..]).collect::<Vec<_>>().concat()
        })
    }
}
