//! Paths whose values leave the range of their type, and which a search would lose in silence.

use std::any::Any;

use super::arcs::Arcs;
use super::search::Closure;
use crate::bits::ones;
use crate::lanes::LANES;
use crate::semiring::{PathAlgebra, PathValue};
use crate::{Error, Result};

/// A best path and an arc from its end, whose product is no path, though no other leads to its head.
#[derive(Debug, Clone, Copy)]
pub struct Lost<T> {
    /// The value of the path.
    pub path: T,
    /// That of the arc.
    pub arc: T,
    tail: usize,
    head: usize,
}

impl<T> Lost<T> {
    /// The error that names its arc.
    pub fn error(&self) -> Error {
        Error::OutOfRange { row: self.tail, column: self.head }
    }
}

impl<T: PathValue> Closure<T> {
    /// By row: the lanes that reach it.
    pub fn reached_lanes(&self, algebra: &impl PathAlgebra<T>) -> Vec<u64> {
        let lanes = |row: &[T]| {
            let are_paths = (0..LANES).zip(row.iter().map(|value| !algebra.is_no_path(value)));
            are_paths.fold(0, |lanes, (lane, is_path)| lanes | u64::from(is_path) << lane)
        };
        self.reached().map(|(_, row)| lanes(row)).collect()
    }

    /// The first path that the last search lost, among those whose two values are `wanted`.
    pub fn lost_path<S: PathAlgebra<T>>(
        &self,
        arcs: &Arcs<'_, T, S>,
        wanted: &dyn Fn(T, T) -> bool,
    ) -> Option<Lost<T>> {
        let reached = self.reached_lanes(arcs.algebra);
        for ((tail, paths), &at_tail) in self.reached().zip(&reached).filter(|it| *it.1 != 0) {
            let tail = tail as usize;
            for at in arcs.offsets[tail]..arcs.offsets[tail + 1] {
                let (head, arc) = (arcs.heads[at] as usize, arcs.values[at]);
                let mut lost = ones(at_tail & !reached[self.rows[head] as usize]);
                let counts =
                    |&lane: &usize| !arcs.algebra.is_no_path(&arc) && wanted(paths[lane], arc);
                if let Some(lane) = lost.find(counts) {
                    return Some(Lost { path: paths[lane], arc, tail, head });
                }
            }
        }
        None
    }

    /// Fails if the last search lost a path since a number underflowed, overflowed or saturated. An
    /// algebra may also end paths on purpose, as one with a budget does, and that passes.
    ///
    /// # Errors
    /// [`Error::OutOfRange`].
    pub fn check_range<S: PathAlgebra<T>>(&self, arcs: &Arcs<'_, T, S>) -> Result<()> {
        let lost = self.lost_path(arcs, &|path, arc| leave_their_type(&path, &arc));
        lost.map_or(Ok(()), |lost| Err(lost.error()))
    }
}

/// Whether two primitive numbers have a sum that reaches their greatest value, or a product that
/// underflows or overflows.
fn leave_their_type(a: &dyn Any, b: &dyn Any) -> bool {
    macro_rules! any_of {
        ($($type:ty),+: |$x:ident, $y:ident| $leaves:expr) => {
            $(a.downcast_ref::<$type>().zip(b.downcast_ref::<$type>()).is_some_and(|(&$x, &$y)| $leaves))||+
        };
    }
    any_of!(f32, f64: |x, y| (x + y).is_infinite() || (x != 0.0 && y != 0.0 && !(x * y).is_normal()))
        || any_of!(u8, u16, u32, u64, usize, i8, i16, i32, i64:
            |x, y| x.checked_add(y).and_then(|sum| sum.checked_add(1)).is_none())
}
