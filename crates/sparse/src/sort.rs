//! Stable sorting by one word of key.
//!
//! `slice::sort_by` is compiled anew for every closure, at a tenth of a second or more each. This
//! sorts the keys, which is compiled once, and then moves the items.

use rayon::prelude::*;

use crate::parallel::GRAIN;

/// A key that sorts as [`f64::total_cmp`] does. Its complement sorts the highest first.
#[inline]
pub fn float_key(value: f64) -> u64 {
    let bits = value.to_bits();
    if value.is_sign_negative() { !bits } else { bits | 1 << 63 }
}

/// The `count` numbers below `len` of least key, or all of them, ascending by key and then by number.
pub fn least(len: usize, count: usize, key: &dyn Fn(usize) -> u64) -> Vec<usize> {
    let mut keyed: Vec<u128> = (0..len).map(|at| u128::from(key(at)) << 64 | at as u128).collect();
    if count < len {
        keyed.select_nth_unstable(count);
        keyed.truncate(count);
    }
    if keyed.len() < GRAIN {
        keyed.sort_unstable();
    } else {
        keyed.par_sort_unstable();
    }
    keyed.iter().map(|&keyed| keyed as usize).collect()
}

/// Items of equal key keep their order.
pub fn by_key<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    let order = least(items.len(), usize::MAX, &|at| key(&items[at]));
    permute(items, order);
}

/// The same for floats, ascending.
pub fn floats(values: &mut [f64]) {
    by_key(values, |&value| float_key(value));
}

/// Brings item `order[i]` to place i, a cycle at a time.
fn permute<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let from = std::mem::replace(&mut order[place], place);
            if from == start || from == place {
                break;
            }
            items.swap(place, from);
            place = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_library() {
        let kinds = [f64::NAN, -0.0, 0.0, 1.5, -f64::NAN, f64::INFINITY, -2.0, 5e-324];
        for len in [0, 1, 2, 9, 100, GRAIN + 1] {
            let mut items: Vec<_> = (0..len).map(|at| (kinds[at * at / 3 % 8], at)).collect();
            let mut expected = items.clone();
            expected.sort_by(|a, b| a.0.total_cmp(&b.0));
            let expected: Vec<_> = expected.iter().map(|item| item.1).collect();
            assert_eq!(least(len, len / 2, &|at| float_key(items[at].0)), expected[..len / 2]);
            by_key(&mut items, |item| float_key(item.0));
            assert!(items.iter().map(|item| item.1).eq(expected));
        }
    }
}
