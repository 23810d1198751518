//! From labels as a file mentions them to vertices `0..n`.
//!
//! While reading, a label is a provisional id: a small integer stands for itself, and so needs no
//! hashing and no lock; any other text is interned and numbered from [`DIRECT`].

use semigraph_sparse::internal::{sort, threads};

use crate::labels::Names;
use crate::number::canonical_integer;
use crate::{Labels, Result, limits};

/// Integers below this are their own provisional ids.
pub(crate) const DIRECT: u32 = 1 << 28;

#[derive(Debug, Default)]
pub(crate) struct Numbering(Names);

impl Numbering {
    pub(crate) fn id(&mut self, label: &str) -> u32 {
        match canonical_integer(label).map(u32::try_from) {
            Some(Ok(id)) if id < DIRECT => id,
            _ => DIRECT + self.0.intern(label),
        }
    }

    /// Takes in the labels of a later part of the file, and translates that part's ids.
    pub(crate) fn absorb(&mut self, other: &Self, ids: &mut [&mut [u32]]) -> Result<()> {
        if other.0.len() == 0 {
            return Ok(());
        }
        limits::check_vertices((self.0.len() + other.0.len()) as u64)?;
        let ours: Vec<u32> = other.0.iter().map(|name| DIRECT + self.0.intern(name)).collect();
        for id in ids.iter_mut().flat_map(|ids| ids.iter_mut()).filter(|id| **id >= DIRECT) {
            *id = ours[(*id - DIRECT) as usize];
        }
        Ok(())
    }

    /// Turns provisional ids into vertices: ascending if every label is an integer, and otherwise
    /// in order of first appearance.
    pub(crate) fn finish(self, ids: &mut [&mut [u32]]) -> Labels {
        let direct = Seen::among(ids);
        let mut integers: Vec<i64> = direct.iter().map(i64::from).collect();
        let dense = |id: u32| match id.checked_sub(DIRECT) {
            Some(name) => direct.count + name,
            None => direct.rank(id),
        };
        if self.0.len() == 0 {
            if integers.last().is_some_and(|&last| last >= i64::from(direct.count)) {
                translate(ids, dense);
            }
            return Labels::from_ascending(integers);
        }
        if let Some(large) = self.0.iter().map(canonical_integer).collect::<Option<Vec<_>>>() {
            integers.extend(large);
            let key = |at: usize| integers[at].abs_diff(i64::MIN);
            let order = sort::least(integers.len(), integers.len(), &key);
            let mut vertices = vec![0; order.len()];
            (0..).zip(&order).for_each(|(vertex, &at)| vertices[at] = vertex);
            let sorted = order.iter().map(|&at| integers[at]).collect();
            translate(ids, |id| vertices[dense(id) as usize]);
            return Labels::from_ascending(sorted);
        }
        let mut names = Names::default();
        let mut vertices = vec![None; integers.len() + self.0.len()];
        for id in ids.iter_mut().flat_map(|ids| ids.iter_mut()) {
            let provisional = *id;
            *id = *vertices[dense(provisional) as usize].get_or_insert_with(|| {
                match provisional.checked_sub(DIRECT) {
                    Some(name) => names.intern(self.0.get(name)),
                    None => names.intern(itoa::Buffer::new().format(provisional)),
                }
            });
        }
        Labels::from_distinct(names)
    }
}

fn translate(ids: &mut [&mut [u32]], vertex: impl Fn(u32) -> u32 + Sync) {
    for ids in ids {
        threads::update(ids, 1 << 16, |_, id| *id = vertex(*id));
    }
}

/// The direct ids that occur, as a bitmap that answers rank queries.
struct Seen {
    words: Vec<u64>,
    before: Vec<u32>,
    count: u32,
}

impl Seen {
    fn among(ids: &[&mut [u32]]) -> Self {
        let mut words = Vec::<u64>::new();
        for ids in ids {
            for &id in ids.iter().filter(|&&id| id < DIRECT) {
                let word = id as usize / 64;
                if word >= words.len() {
                    words.resize(word + 1, 0);
                }
                words[word] |= 1 << (id % 64);
            }
        }
        let mut count = 0;
        let mut count_past = |word: &u64| {
            count += word.count_ones();
            count - word.count_ones()
        };
        let before = words.iter().map(&mut count_past).collect();
        Self { words, before, count }
    }

    fn rank(&self, id: u32) -> u32 {
        let word = id as usize / 64;
        self.before[word] + (self.words[word] & ((1 << (id % 64)) - 1)).count_ones()
    }

    fn iter(&self) -> impl Iterator<Item = u32> {
        (0u32..).zip(&self.words).filter(|(_, word)| **word != 0).flat_map(|(index, &word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * index + bit)
        })
    }
}
