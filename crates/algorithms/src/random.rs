//! Random numbers that are the same on every platform and at any number of threads.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub(crate) type Generator = rand_pcg::Pcg64Mcg;

/// One of many independent streams of a seed. Parallel work gives each fixed piece its own.
pub fn stream(seed: u64, number: u64) -> Generator {
    Generator::seed_from_u64(hash(seed, number))
}

/// A random word that depends on nothing but its arguments.
#[inline]
pub(crate) fn hash(seed: u64, number: u64) -> u64 {
    xxh3_64_with_seed(&number.to_le_bytes(), seed)
}

/// `count` of `population` in ascending order, or `None` if that is all of it.
pub fn sample(population: &[u32], count: usize, seed: u64) -> Option<Vec<u32>> {
    let mut rng = stream(seed, 0);
    (count < population.len()).then(|| {
        let mut sample: Vec<u32> = population.choose_multiple(&mut rng, count).copied().collect();
        sample.sort_unstable();
        sample
    })
}
