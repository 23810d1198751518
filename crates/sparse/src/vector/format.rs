//! The three forms of a vector, and how results choose among them.

use std::borrow::Cow;

use super::Layout;
use crate::bits::{self, WORD};
use crate::kernels::build::Sink;
use crate::semiring::Element;
use crate::{Index, Result, Vector, VectorMask, memory, parallel, threads};

/// How a [`Vector`] is stored. It affects speed and memory, never the entries of a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorFormat {
    /// A sorted list of entries.
    Sparse,
    /// A presence bit and room for a value at every position.
    Bitmap,
    /// A value at every position.
    Dense,
}

impl<T: Element, I: Index> Vector<T, I> {
    /// How the vector is stored now.
    pub fn format(&self) -> VectorFormat {
        match self.layout {
            Layout::Sparse(_) => VectorFormat::Sparse,
            Layout::Bitmap(_) => VectorFormat::Bitmap,
            Layout::Dense => VectorFormat::Dense,
        }
    }

    /// The same entries in another format, or the nearest that can hold them: a vector with holes
    /// cannot be dense, and one without entries is sparse.
    ///
    /// # Errors
    /// If that format does not fit in memory.
    pub fn into_format(self, format: VectorFormat) -> Result<Self> {
        match (format, self.values.first().filter(|_| self.nnz > 0)) {
            _ if format == self.format() => Ok(self),
            (VectorFormat::Sparse, _) | (_, None) => Ok(self.to_sparse()),
            (VectorFormat::Dense, _) if self.nnz == self.len => {
                Ok(Self { layout: Layout::Dense, ..self })
            }
            (_, Some(filler)) => self.to_bitmap(filler.clone()),
        }
    }

    fn to_sparse(&self) -> Self {
        let mut entries =
            Sink { indices: Vec::with_capacity(self.nnz), values: Vec::with_capacity(self.nnz) };
        entries.extend(self.iter().map(|(index, value)| (I::from_usize(index), value.clone())));
        Self::from_sink(self.len, entries)
    }

    /// `filler` takes the room of the absent values.
    pub(super) fn to_bitmap(&self, filler: T) -> Result<Self> {
        let mut words = memory::try_filled(self.len.div_ceil(WORD), 0)?;
        self.iter().for_each(|(index, _)| _ = bits::insert(&mut words, index));
        Ok(Self::assemble(self.len, self.nnz, Layout::Bitmap(words), self.to_dense(filler)?))
    }

    /// The vector as a bitmap or dense, where an entry is found in constant time.
    pub(crate) fn indexable(&self) -> Result<Cow<'_, Self>> {
        Ok(match (&self.layout, self.values.first()) {
            (Layout::Sparse(_), Some(filler)) => Cow::Owned(self.to_bitmap(filler.clone())?),
            // No value is ever read, so none is needed.
            (Layout::Sparse(_), None) => {
                let words = memory::try_filled(self.len.div_ceil(WORD), 0)?;
                Cow::Owned(Self::assemble(self.len, 0, Layout::Bitmap(words), Vec::new()))
            }
            _ => Cow::Borrowed(self),
        })
    }

    /// The entries of a bitmap, in the format that suits their number.
    pub(crate) fn from_bitmap(words: Vec<u64>, values: Vec<T>) -> Self {
        let nnz =
            words.iter().filter(|word| **word != 0).map(|word| word.count_ones() as usize).sum();
        let len = values.len();
        if nnz == len {
            return Self::assemble(len, nnz, Layout::Dense, values);
        }
        let bitmap = Self::assemble(len, nnz, Layout::Bitmap(words), values);
        if nnz <= len / WORD { bitmap.to_sparse() } else { bitmap }
    }

    /// Evaluates `entry` in parallel wherever `mask` allows and `candidates`, given the number of a
    /// word, has a bit. `work` is the cost of it all.
    #[inline]
    pub(crate) fn tabulate(
        len: usize,
        mask: Option<VectorMask<'_, I>>,
        candidates: &dyn Fn(usize) -> u64,
        filler: Filler<'_, T>,
        work: usize,
        entry: impl Fn(usize) -> Option<T> + Sync,
    ) -> Result<Self> {
        Self::tabulate_words(len, mask, candidates, filler, work, &|base, word, values| {
            let mut present = word;
            for bit in bits::ones(word) {
                match entry(base + bit) {
                    Some(value) => values[bit] = value,
                    None => present ^= 1 << bit,
                }
            }
            present
        })
    }

    /// An indirect call for each word lets all operations on one element type share this code.
    fn tabulate_words(
        len: usize,
        mask: Option<VectorMask<'_, I>>,
        candidates: &dyn Fn(usize) -> u64,
        filler: Filler<'_, T>,
        work: usize,
        fill_word: &FillWord<'_, T>,
    ) -> Result<Self> {
        memory::check::<u64>((len / WORD) as u128)?;
        let mut words: Vec<u64> =
            (0..len.div_ceil(WORD)).map(|word| candidates(word) & bits::below(len, word)).collect();
        if let Some(mask) = mask {
            mask.words().restrict(&mut words);
        }
        let indices =
            |(word, bits): (usize, &u64)| bits::ones(*bits).map(move |bit| word * WORD + bit);
        let Some(filler) = words.iter().enumerate().flat_map(indices).find_map(filler) else {
            return Ok(Self::from_sink(len, Sink::new()));
        };
        let mut values = memory::try_filled(len, filler)?;
        let size = words.len().div_ceil(parallel::job_count(work)).max(1);
        let jobs = words.chunks_mut(size).zip(values.chunks_mut(size * WORD)).enumerate();
        threads::for_each(jobs, |(job, (words, values))| {
            for (at, (word, values)) in words.iter_mut().zip(values.chunks_mut(WORD)).enumerate() {
                if *word != 0 {
                    *word = fill_word((job * size + at) * WORD, *word, values);
                }
            }
        });
        Ok(Self::from_bitmap(words, values))
    }
}

/// Any value for a position that has an entry.
type Filler<'a, T> = &'a dyn Fn(usize) -> Option<T>;

/// From the first position of a word and its candidates, writes their values and says which have one.
type FillWord<'a, T> = dyn Fn(usize, u64, &mut [T]) -> u64 + Sync + 'a;
