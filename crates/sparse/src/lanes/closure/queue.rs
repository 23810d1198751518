//! The rows that wait to be relaxed, roughly nearest first.
//!
//! Distances come out right in any order, so a ring of buckets serves where a heap would take
//! several times as long. Only rows whose keys lie beyond the ring wait in a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Buckets in the ring: one for each bit of a word.
const RING: u64 = 64;

#[derive(Debug)]
pub(super) struct Queue {
    /// The key of the bucket being emptied.
    now: u64,
    /// How many of its rows have been handed out.
    taken: usize,
    buckets: [Vec<u32>; RING as usize],
    /// Bit `key % RING` is set if that bucket has rows.
    filled: u64,
    far: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Default for Queue {
    fn default() -> Self {
        Self {
            now: 0,
            taken: 0,
            buckets: std::array::from_fn(|_| Vec::new()),
            filled: 0,
            far: BinaryHeap::new(),
        }
    }
}

impl Queue {
    /// A key below that of the bucket being emptied goes into that bucket.
    #[inline(always)]
    pub(super) fn push(&mut self, key: u64, row: u32) {
        let key = key.max(self.now);
        if key - self.now < RING {
            self.buckets[(key % RING) as usize].push(row);
            self.filled |= 1 << (key % RING);
        } else {
            self.far.push(Reverse((key, row)));
        }
    }

    /// Once it has given `None`, the queue is as new.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<u32> {
        loop {
            if let Some(&row) = self.buckets[(self.now % RING) as usize].get(self.taken) {
                self.taken += 1;
                return Some(row);
            }
            if !self.advance() {
                return None;
            }
        }
    }

    /// A row that will be handed out soon.
    #[inline(always)]
    pub(super) fn upcoming(&self) -> Option<u32> {
        self.buckets[(self.now % RING) as usize].get(self.taken + 2).copied()
    }

    fn advance(&mut self) -> bool {
        let place = self.now % RING;
        self.buckets[place as usize].clear();
        (self.taken, self.filled) = (0, self.filled & !(1 << place));
        self.now = match (self.filled, self.far.peek()) {
            (0, None) => 0,
            (0, Some(&Reverse((key, _)))) => key,
            _ => self.now + u64::from(self.filled.rotate_right(place as u32).trailing_zeros()),
        };
        while let Some(&Reverse((key, row))) =
            self.far.peek().filter(|entry| entry.0.0 - self.now < RING)
        {
            self.far.pop();
            self.push(key, row);
        }
        self.filled != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_out_by_key_however_far_apart() {
        let mut queue = Queue::default();
        let keys = [70, 3, u64::MAX, 64, 0, 63, 1 << 40, 200, 3, 133];
        for _ in 0..2 {
            (0..).zip(keys).for_each(|(row, key)| queue.push(key, row));
            let popped: Vec<_> =
                std::iter::from_fn(|| queue.pop()).map(|row| keys[row as usize]).collect();
            assert_eq!(popped, [0, 3, 3, 63, 64, 70, 133, 200, 1 << 40, u64::MAX]);
        }
    }
}
