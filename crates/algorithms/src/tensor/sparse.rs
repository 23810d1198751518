//! The sparse tensor, and its product with the Khatri-Rao product of two factors (MTTKRP).
//!
//! The entries are kept three times, sorted by each mode in turn. A row of a product then belongs
//! to one task, which needs no lock and no private copy of the result.

use semigraph_sparse::internal::threads;

use super::Factor;
use crate::graph::MOST_VERTICES;
use crate::{Error, Graph, Result};

/// Longer slices are summed in pieces of this many entries. A mode of five link types would
/// otherwise occupy five threads at most.
const PIECE: usize = 1 << 13;

/// A sparse three-way array of finite numbers. Its modes are 0, 1 and 2: for a multi-link graph,
/// the sources, the targets and the link types.
///
/// ```
/// use semigraph_algorithms::tensor::Tensor;
///
/// let tensor = Tensor::new([2, 2, 1], [([0, 1, 0], 1.0), ([1, 0, 0], 4.0), ([0, 1, 0], 2.0)])?;
/// assert_eq!((tensor.nnz(), tensor.norm()), (2, 5.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Tensor {
    shape: [usize; 3],
    pub(super) unfoldings: [Unfolding; 3],
}

/// The entries by their index in one mode, then in the two that follow it cyclically.
#[derive(Debug, Clone)]
pub(super) struct Unfolding {
    offsets: Vec<usize>,
    entries: Vec<Entry>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub(super) others: [u32; 2],
    pub(super) value: f64,
}

impl Tensor {
    /// A tensor of positions and values in any order. Repeats add up. A stored zero is an entry.
    ///
    /// # Errors
    /// If a position lies outside the shape, or a value is not finite.
    pub fn new(
        shape: [usize; 3],
        entries: impl IntoIterator<Item = ([u32; 3], f64)>,
    ) -> Result<Self> {
        if shape.iter().any(|&size| size > MOST_VERTICES) {
            return Err(Error::Tensor(format!("a mode holds at most {MOST_VERTICES} indices")));
        }
        Self::of_entries(shape, entries.into_iter().collect())
    }

    fn of_entries(shape: [usize; 3], entries: Vec<([u32; 3], f64)>) -> Result<Self> {
        let is_outside =
            |at: &[u32; 3]| at.iter().zip(shape).any(|(&it, size)| it as usize >= size);
        if let Some((position, _)) = entries.iter().find(|entry| is_outside(&entry.0)) {
            let reason = format!("the entry at {position:?} is outside the shape {shape:?}");
            return Err(Error::Tensor(reason));
        }
        let mut by_source = Unfolding::of(shape[0], || entries.iter().copied());
        drop(entries);
        by_source.sort_slices();
        by_source.add_up_repeats();
        if let Some((position, value)) = by_source.iter().find(|entry| !entry.1.is_finite()) {
            return Err(Error::InvalidEntry { position, value });
        }
        // A stable sort by the last mode rotates the order of the modes.
        let rotated = |([i, j, k], value): ([u32; 3], f64)| ([k, i, j], value);
        let by_type = Unfolding::of(shape[2], || by_source.iter().map(rotated));
        let by_target = Unfolding::of(shape[1], || by_type.iter().map(rotated));
        Ok(Self { shape, unfoldings: [by_source, by_target, by_type] })
    }

    /// A graph as a tensor with one link type. An undirected edge is an entry each way.
    ///
    /// # Errors
    /// If a weight is not finite.
    pub fn from_graph(graph: &Graph) -> Result<Self> {
        let graph = &*graph.by_strength();
        let arcs =
            |from| graph.weighted_neighbors(from).map(move |(to, weight)| ([from, to, 0], weight));
        let n = graph.vertex_count();
        Self::new([n, n, 1], graph.vertices().flat_map(arcs))
    }

    /// The size of each mode.
    pub fn shape(&self) -> [usize; 3] {
        self.shape
    }

    /// The number of entries.
    pub fn nnz(&self) -> usize {
        self.unfoldings[0].entries.len()
    }

    /// Every position and value, ascending.
    pub fn entries(&self) -> impl Iterator<Item = ([u32; 3], f64)> {
        self.unfoldings[0].iter()
    }

    /// The square root of the sum of the squares of the entries.
    pub fn norm(&self) -> f64 {
        let values = || self.unfoldings[0].entries.iter().map(|entry| entry.value);
        // In this unit no square overflows, and not all vanish.
        let unit = values().map(f64::abs).fold(f64::MIN_POSITIVE, f64::max);
        unit * values().fold(0.0, |sum, value| sum + (value / unit).powi(2)).sqrt()
    }

    /// The unfolding along `mode` times the Khatri-Rao product of the factors of the `others`,
    /// which come in the order of their modes. For mode 0, M(i, r) = Σ X(i, j, k) B(j, r) C(k, r).
    ///
    /// The Khatri-Rao product is never formed: the time is that of a row for each entry.
    ///
    /// ```
    /// use semigraph_algorithms::tensor::{Factor, Tensor};
    ///
    /// let tensor = Tensor::new([2, 2, 1], [([0, 1, 0], 2.0)])?;
    /// let (b, c) = (Factor::new(1, vec![3.0, 5.0])?, Factor::new(1, vec![7.0])?);
    /// assert_eq!(tensor.mttkrp(0, [&b, &c])?.values(), [70.0, 0.0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such mode, or the factors do not fit their modes or each other.
    pub fn mttkrp(&self, mode: usize, others: [&Factor; 2]) -> Result<Factor> {
        let (modes, cyclic) = match mode {
            0 => ([1, 2], others),
            1 => ([0, 2], [others[1], others[0]]),
            2 => ([0, 1], others),
            _ => return Err(Error::Tensor(format!("the modes are 0, 1 and 2, not {mode}"))),
        };
        let rank = others[0].rank();
        (modes.into_iter().zip(others))
            .try_for_each(|(mode, factor)| self.check_factor(mode, factor, rank))?;
        let mut product = Factor::zeros(self.shape[mode], rank)?;
        self.unfoldings[mode].mttkrp(cyclic, 1.0, &mut product);
        Ok(product)
    }

    pub(super) fn check_factor(&self, mode: usize, factor: &Factor, rank: usize) -> Result<()> {
        let (size, rows, columns) = (self.shape[mode], factor.rows().len(), factor.rank());
        if (rows, columns) != (size, rank) {
            return Err(Error::Tensor(format!(
                "the factor of mode {mode} must be {size} × {rank}, not {rows} × {columns}"
            )));
        }
        Ok(())
    }
}

impl Unfolding {
    /// A stable counting sort by the first index.
    fn of<I: Iterator<Item = ([u32; 3], f64)>>(size: usize, listed: impl Fn() -> I) -> Self {
        let mut offsets = vec![0; size + 1];
        listed().for_each(|([index, ..], _)| offsets[index as usize + 1] += 1);
        let mut total = 0;
        for offset in &mut offsets {
            total += std::mem::replace(offset, total);
        }
        let mut entries = vec![Entry { others: [0; 2], value: 0.0 }; total];
        listed().for_each(|([index, others @ ..], value)| {
            let next = &mut offsets[index as usize + 1];
            entries[*next] = Entry { others, value };
            *next += 1;
        });
        Self { offsets, entries }
    }

    /// Stable, so that repeats add up in the order given.
    fn sort_slices(&mut self) {
        let mut rest = &mut self.entries[..];
        let jobs = threads::ranges(self.offsets.len() - 1, 64).map(|rows| {
            let offsets = &self.offsets[rows.start..=rows.end];
            let entries = rest.split_off_mut(..offsets[rows.len()] - offsets[0]);
            (offsets, entries.expect("the offsets end with the entries"))
        });
        threads::for_each(jobs, |(offsets, entries)| {
            for ends in offsets.windows(2) {
                let slice = &mut entries[ends[0] - offsets[0]..ends[1] - offsets[0]];
                slice.sort_by_key(|Entry { others: [j, k], .. }| {
                    u64::from(*j) << 32 | u64::from(*k)
                });
            }
        });
    }

    fn add_up_repeats(&mut self) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.offsets[1..] {
            let first = kept;
            for at in start..*end {
                let entry = self.entries[at];
                if kept > first && self.entries[kept - 1].others == entry.others {
                    self.entries[kept - 1].value += entry.value;
                } else {
                    self.entries[kept] = entry;
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept);
        }
        self.entries.truncate(kept);
    }

    pub(super) fn slices(&self) -> impl Iterator<Item = &[Entry]> {
        self.offsets.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    fn iter(&self) -> impl Iterator<Item = ([u32; 3], f64)> {
        (0..).zip(self.slices()).flat_map(|(index, slice)| {
            slice.iter().map(move |&Entry { others: [j, k], value }| ([index, j, k], value))
        })
    }

    /// Overwrites `product`. The factors come in cyclic order, and `scale` multiplies each entry.
    pub(super) fn mttkrp(&self, [left, right]: [&Factor; 2], scale: f64, product: &mut Factor) {
        let rank = product.rank();
        let term = |&Entry { others: [j, k], value }: &Entry| {
            let (value, left, right) = (scale * value, &left.row(j)[..rank], &right.row(k)[..rank]);
            move |column: usize| value * left[column] * right[column]
        };
        // Four terms to each load and store of a sum, added in their order.
        let add = |sums: &mut [f64], entries: &[Entry]| {
            let (fours, rest) = entries.as_chunks();
            for [a, b, c, d] in fours {
                let (a, b, c, d) = (term(a), term(b), term(c), term(d));
                for (column, sum) in sums[..rank].iter_mut().enumerate() {
                    *sum = *sum + a(column) + b(column) + c(column) + d(column);
                }
            }
            for term in rest.iter().map(term) {
                sums[..rank].iter_mut().enumerate().for_each(|(column, sum)| *sum += term(column));
            }
        };
        // Many jobs, since the entries may crowd into a few rows.
        let share = self.offsets.len().div_ceil(16 * rayon::current_num_threads());
        threads::update_chunks(&mut product.matrix.values, share * rank, &|first, rows| {
            for (sums, ends) in rows.chunks_mut(rank).zip(self.offsets[first / rank..].windows(2)) {
                let slice = &self.entries[ends[0]..ends[1]];
                sums.fill(0.0);
                if slice.len() <= PIECE {
                    add(sums, slice);
                    continue;
                }
                let part = |piece| {
                    let mut sums = vec![0.0; rank];
                    add(&mut sums, piece);
                    sums
                };
                for part in threads::map(slice.chunks(PIECE), part) {
                    sums.iter_mut().zip(part).for_each(|(sum, term)| *sum += term);
                }
            }
        });
    }
}
