//! Sets of indices as words of bits.

pub(crate) const WORD: usize = 64;

/// Whether `index` is in the set.
#[inline]
pub fn contains(words: &[u64], index: usize) -> bool {
    words[index / WORD] >> (index % WORD) & 1 != 0
}

/// Adds `index`, and tells whether it was there already.
#[inline]
pub fn insert(words: &mut [u64], index: usize) -> bool {
    let (word, bit) = (&mut words[index / WORD], 1 << (index % WORD));
    let present = *word & bit != 0;
    *word |= bit;
    present
}

#[inline]
pub(crate) fn remove(words: &mut [u64], index: usize) {
    words[index / WORD] &= !(1 << (index % WORD));
}

/// The bits of the `word`th word that stand for indices below `len`.
#[inline]
pub fn below(len: usize, word: usize) -> u64 {
    match len - word * WORD {
        rest @ ..WORD => (1 << rest) - 1,
        _ => u64::MAX,
    }
}

/// The positions of the ones of a word, ascending.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}
