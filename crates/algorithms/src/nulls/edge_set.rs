//! The edges that are there at the moment, as a bitmap of all pairs or else a hash table.
//!
//! The standard table cannot be asked to fetch a place ahead of time, and waiting for memory is most
//! of a swap on a large graph.

use semigraph_sparse::internal::prefetch;

/// A bitmap serves up to this many pairs, which take 2 MB, and wherever it is the smaller.
const FEW_PAIRS: u64 = 1 << 24;
/// The least places of the table for each edge. Collisions cost more than the memory does.
const PLACES_PER_EDGE: usize = 4;
const EMPTY: u64 = u64::MAX;

pub(super) struct EdgeSet {
    is_directed: bool,
    is_bitmap: bool,
    vertices: u64,
    /// The words of the bitmap, or a power of two of places, probed one after another.
    words: Vec<u64>,
}

impl EdgeSet {
    pub(super) fn new(vertices: usize, is_directed: bool, edges: &[[u32; 2]]) -> Self {
        let places = (PLACES_PER_EDGE * edges.len()).next_power_of_two();
        let (vertices, pairs) = (vertices as u64, (vertices as u64).pow(2));
        let is_bitmap = pairs <= FEW_PAIRS.max(64 * places as u64);
        let words =
            if is_bitmap { vec![0; pairs.div_ceil(64) as usize] } else { vec![EMPTY; places] };
        let mut set = Self { is_directed, is_bitmap, vertices, words };
        edges.iter().for_each(|&edge| set.insert(edge));
        set
    }

    /// Whether [`prefetch`](Self::prefetch) is worth calling.
    pub(super) fn is_large(&self) -> bool {
        self.words.len() > 1 << 15
    }

    #[inline]
    pub(super) fn prefetch(&self, edge: [u32; 2]) {
        prefetch(&self.words, Some(self.home(self.key(edge))));
    }

    #[inline]
    pub(super) fn contains(&self, edge: [u32; 2]) -> bool {
        let key = self.key(edge);
        if self.is_bitmap {
            self.words[self.home(key)] >> (key % 64) & 1 == 1
        } else {
            self.words[self.place(key)] == key
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, edge: [u32; 2]) {
        let key = self.key(edge);
        if self.is_bitmap {
            self.words[key as usize / 64] |= 1 << (key % 64);
        } else {
            let place = self.place(key);
            self.words[place] = key;
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, edge: [u32; 2]) {
        let key = self.key(edge);
        if self.is_bitmap {
            self.words[key as usize / 64] &= !(1 << (key % 64));
            return;
        }
        // The keys that were pushed past the gap move back, so that no search ends too soon.
        let (mut gap, mask) = (self.place(key), self.words.len() - 1);
        let mut next = (gap + 1) & mask;
        while self.words[next] != EMPTY {
            let pushed = next.wrapping_sub(self.home(self.words[next])) & mask;
            if pushed >= next.wrapping_sub(gap) & mask {
                (self.words[gap], gap) = (self.words[next], next);
            }
            next = (next + 1) & mask;
        }
        self.words[gap] = EMPTY;
    }

    #[inline]
    fn key(&self, [from, to]: [u32; 2]) -> u64 {
        let [row, column] =
            if self.is_directed { [from, to] } else { [from.min(to), from.max(to)] };
        u64::from(row) * self.vertices + u64::from(column)
    }

    /// The first word to look at.
    #[inline]
    fn home(&self, key: u64) -> usize {
        if self.is_bitmap {
            return key as usize / 64;
        }
        let product = u128::from(key) * 0x9E37_79B9_7F4A_7C15;
        ((product >> 64) as usize ^ product as usize) & (self.words.len() - 1)
    }

    /// Where the table has a key, or would put it.
    #[inline]
    fn place(&self, key: u64) -> usize {
        let mut place = self.home(key);
        while self.words[place] != key && self.words[place] != EMPTY {
            place = (place + 1) & (self.words.len() - 1);
        }
        place
    }
}
