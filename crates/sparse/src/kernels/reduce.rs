//! Reducing many values to one.
//!
//! Blocks of a fixed size are reduced, and then their results, so that neither the number of threads
//! nor the format changes the rounding.

use crate::parallel::GRAIN;
use crate::semiring::{Element, Monoid};
use crate::threads;

pub(crate) fn slice<T: Element>(values: &[T], monoid: &impl Monoid<T>) -> T {
    if values.len() <= 2 * GRAIN {
        return blocks(values.iter(), monoid);
    }
    let partial = threads::map(values.chunks(GRAIN), |block| fold(block.iter(), monoid));
    fold(partial.iter(), monoid)
}

/// What [`slice`] gives, on one thread.
pub(crate) fn blocks<'a, T: 'a>(values: impl Iterator<Item = &'a T>, monoid: &impl Monoid<T>) -> T {
    let (mut values, mut total) = (values.peekable(), monoid.identity());
    while values.peek().is_some() {
        let block = fold(values.by_ref().take(GRAIN), monoid);
        total = monoid.apply(&total, &block);
        if monoid.is_terminal(&total) {
            break;
        }
    }
    total
}

fn fold<'a, T: 'a>(values: impl Iterator<Item = &'a T>, monoid: &impl Monoid<T>) -> T {
    let mut total = monoid.identity();
    for value in values {
        total = monoid.apply(&total, value);
        if monoid.is_terminal(&total) {
            break;
        }
    }
    total
}
