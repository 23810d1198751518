//! A matrix whose tiles lie on different ranks.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Not;
use std::sync::Arc;

use itertools::Itertools;
use semigraph_sparse::semiring::{BinaryOp, First, Monoid, Truth};
use semigraph_sparse::{Matrix, MatrixMask, Triples};

use crate::layout::{Axis, Rectangles, Tiling};
use crate::wire::{self, Portable};
use crate::{Communicator, Layout, Result, all_gather, invalid};

/// The entries that [`DistributedMatrix::gather`] takes from a rank at a time.
const GATHERED: usize = 1 << 14;

/// The rows of a rectangle are kept in 2² bands. Adding to one copies it, and this way only a quarter
/// is held twice.
const BAND_BITS: u32 = 2;

/// Hashed, so that bands are even under every distribution.
fn band(row: usize) -> usize {
    ((row as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - BAND_BITS)) as usize
}

/// Which of a rank's [`Blocks`] has this row, if any does.
pub(crate) fn block_of(own: &Rectangles, tiling: Tiling, row: usize) -> Option<(usize, usize)> {
    Some((own.by_row[tiling.part(Axis::Rows, row)]?, band(row)))
}

/// Matrices of one shape and with no position in common, by rectangle of tiles and by band.
pub(crate) type Blocks<T> = BTreeMap<(usize, usize), Matrix<T, u64>>;

/// A sparse matrix of which each rank holds the tiles that a [`Layout`] gives it.
///
/// Tiles keep the indices of the whole and are doubly compressed, so a rank's memory follows its
/// entries and not the shape. Methods that return a `Result` are collective. See the
/// [crate](crate) for an example.
#[derive(Debug, Clone)]
pub struct DistributedMatrix<T> {
    pub(crate) ranks: Arc<dyn Communicator>,
    pub(crate) layout: Layout,
    pub(crate) shape: (usize, usize),
    pub(crate) blocks: Blocks<T>,
}

impl<T: Portable> DistributedMatrix<T> {
    /// Each rank brings any of the (row, column, value), and they travel to their owners. Repeats
    /// are folded by `duplicates`, in the order of the ranks and then as given.
    ///
    /// # Errors
    /// If the layout is for another number of ranks, or an entry lies outside the shape.
    pub fn build(
        ranks: Arc<dyn Communicator>,
        layout: Layout,
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
        duplicates: impl BinaryOp<T, Output = T>,
    ) -> Result<Self> {
        if layout.ranks() != ranks.size() {
            let reason = format!("is for {} ranks, but there are {}", layout.ranks(), ranks.size());
            return Err(invalid("layout", reason));
        }
        let (tiling, mut mail) = (layout.tiling(shape), vec![Vec::new(); ranks.size()]);
        for entry @ (row, column, _) in entries {
            wire::put(&mut mail[layout.owners[tiling.tile(row, column)]], &entry)?;
        }
        let mail = wire::all_to_all(ranks.as_ref(), mail)?;
        let rectangles = layout.rectangles(ranks.rank());
        let place = |row, _| block_of(&rectangles, tiling, row);
        let blocks = assemble(shape, mail, place, &|a, b| duplicates.combine(a, b))?;
        let blocks = compact_all(blocks);
        Ok(Self { ranks, layout, shape, blocks })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The entries that this rank holds, row by row.
    pub fn local_entries(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        self.blocks.values().map(Matrix::iter).kmerge_by(comes_first)
    }

    /// The number of entries on all ranks.
    ///
    /// # Errors
    /// If a rank has failed.
    pub fn nnz(&self) -> Result<usize> {
        let own: usize = self.blocks.values().map(Matrix::nnz).sum();
        Ok(all_gather(self.ranks.as_ref(), &own)?.into_iter().sum())
    }

    /// All entries combined, in an order that depends on the layout.
    ///
    /// # Errors
    /// If a rank has failed.
    pub fn reduce(&self, monoid: impl Monoid<T>) -> Result<T> {
        let add = |sum: Option<T>, term: &T| match sum {
            Some(sum) => Some(monoid.combine(&sum, term)),
            None => Some(monoid.apply(&monoid.identity(), term)),
        };
        let entries = self.blocks.values().flat_map(Matrix::iter);
        let own = entries.map(|(.., value)| value).fold(None, add);
        let total = all_gather(self.ranks.as_ref(), &own)?.iter().flatten().fold(None, add);
        Ok(total.unwrap_or_else(|| monoid.identity()))
    }

    /// The transpose, in the same layout.
    ///
    /// # Errors
    /// If a rank has failed.
    pub fn transpose(&self) -> Result<Self> {
        let entries = self.blocks.values().flat_map(Matrix::iter);
        let flipped = entries.map(|(row, column, value)| (column, row, value.clone()));
        let shape = (self.shape.1, self.shape.0);
        Self::build(Arc::clone(&self.ranks), self.layout.clone(), shape, flipped, First)
    }

    /// Streams every entry to `consume` on rank 0, row by row and in little memory. On the other
    /// ranks it gets none.
    ///
    /// # Errors
    /// If a rank has failed, in which case the stream was cut short.
    pub fn gather<R>(
        &self,
        consume: impl FnOnce(&mut dyn Iterator<Item = (usize, usize, T)>) -> R,
    ) -> Result<R> {
        let ranks = self.ranks.as_ref();
        let mut own = self.local_entries();
        let mut next_chunk = move || {
            let mut chunk = Vec::new();
            own.by_ref().take(GATHERED).try_for_each(|entry| wire::put(&mut chunk, &entry))?;
            Ok(chunk)
        };
        if ranks.rank() > 0 {
            loop {
                let chunk: Vec<u8> = next_chunk()?;
                ranks.receive(0)?;
                ranks.send(0, &chunk)?;
                if chunk.is_empty() {
                    return Ok(consume(&mut std::iter::empty()));
                }
            }
        }
        let (next_chunk, fault) = (std::cell::RefCell::new(next_chunk), OnceCell::new());
        let fetch = |from: usize| {
            let chunk = match from {
                0 => next_chunk.borrow_mut()(),
                _ => ranks.send(from, &[]).and_then(|()| ranks.receive(from)),
            };
            let entries = chunk.and_then(|chunk| wire::values(&chunk).collect::<Result<Vec<_>>>());
            entries.map_err(|error| fault.set(error)).ok().filter(|entries| !entries.is_empty())
        };
        let stream = |from| std::iter::from_fn(move || fetch(from)).flatten();
        let mut entries = (0..ranks.size()).map(stream).kmerge_by(comes_first);
        let outcome = consume(&mut entries);
        entries.for_each(drop);
        fault.into_inner().map_or(Ok(outcome), Err)
    }

    /// The mask of the positions that hold an entry.
    pub fn structure(&self) -> Mask<'_> {
        self.mask(Matrix::structure)
    }

    /// The mask of the positions that hold an entry other than zero or `false`.
    pub fn values(&self) -> Mask<'_>
    where
        T: Truth,
    {
        self.mask(Matrix::values)
    }

    fn mask<'a>(&'a self, of: fn(&'a Matrix<T, u64>) -> MatrixMask<'a, u64>) -> Mask<'a> {
        let mut blocks = BTreeMap::new();
        blocks.extend(self.blocks.iter().map(|(&key, block)| (key, of(block))));
        Mask { layout: &self.layout, shape: self.shape, blocks, complement: false }
    }
}

/// A set of positions, from [`DistributedMatrix::structure`] or [`DistributedMatrix::values`].
/// `!mask` is its complement.
#[derive(Debug, Clone)]
pub struct Mask<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) shape: (usize, usize),
    pub(crate) blocks: BTreeMap<(usize, usize), MatrixMask<'a, u64>>,
    pub(crate) complement: bool,
}

impl Not for Mask<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self { complement: !self.complement, ..self }
    }
}

fn comes_first<T>(a: &(usize, usize, T), b: &(usize, usize, T)) -> bool {
    (a.0, a.1) < (b.0, b.1)
}

/// Sorts the entries of some messages into the blocks that `place` names, if it names one.
pub(crate) fn assemble<T: Portable>(
    shape: (usize, usize),
    messages: impl IntoIterator<Item = impl AsRef<[u8]>>,
    place: impl Fn(usize, usize) -> Option<(usize, usize)>,
    duplicates: &(dyn Fn(&T, &T) -> T + Sync),
) -> Result<Blocks<T>> {
    let mut blocks = BTreeMap::new();
    for message in messages {
        for entry in wire::values(message.as_ref()) {
            let (row, column, value) = entry?;
            let Some(key) = place(row, column) else { continue };
            let triples = match blocks.entry(key) {
                Entry::Occupied(block) => block.into_mut(),
                Entry::Vacant(block) => block.insert(Triples::new(shape)?),
            };
            triples.push(row, column, value)?;
        }
    }
    // `collect` would compile a sort, for keys that are in order.
    let mut matrices = Blocks::new();
    for (key, triples) in blocks {
        matrices.insert(key, triples.into_matrix(duplicates)?);
    }
    Ok(matrices)
}

pub(crate) fn compact_all<T: Portable>(mut blocks: Blocks<T>) -> Blocks<T> {
    let mut compacted = Blocks::new();
    while let Some((key, block)) = blocks.pop_first() {
        compacted.insert(key, compact(block));
    }
    compacted
}

/// Drops the offsets of empty rows. This is DCSC of the transpose, since the kernels go by rows.
pub(crate) fn compact<T: Portable>(block: Matrix<T, u64>) -> Matrix<T, u64> {
    let transpose = block.t();
    drop(block);
    Matrix::from(transpose.into_dcsc()).t()
}
