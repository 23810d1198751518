//! Operations on the entries of one vector, or on those that two have at the same index.

use super::Layout;
use super::expr::check_lengths;
use crate::kernels::build::Sink;
use crate::kernels::reduce;
use crate::selection::Picked;
use crate::semiring::{BinaryOp, Element, Monoid};
use crate::{Index, Result, Selection, Vector, VectorExpr, VectorMask, sorted};

impl<T: Element, I: Index> Vector<T, I> {
    /// The entries at the indices of `mask`.
    pub fn mask<'a>(&'a self, mask: VectorMask<'a, I>) -> VectorExpr<'a, T, I> {
        VectorExpr::from(self).mask(mask)
    }

    /// `f(value)` in place of each entry.
    pub fn apply<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(&T) -> U + Sync + 'a,
    ) -> VectorExpr<'a, U, I> {
        self.filter_map(move |_, value| Some(f(value)))
    }

    /// `f(index, value)` in place of each entry.
    pub fn apply_indexed<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(usize, &T) -> U + Sync + 'a,
    ) -> VectorExpr<'a, U, I> {
        self.filter_map(move |index, value| Some(f(index, value)))
    }

    /// The entries for which `keep(index, value)` holds.
    pub fn select<'a>(
        &'a self,
        keep: impl Fn(usize, &T) -> bool + Sync + 'a,
    ) -> VectorExpr<'a, T, I> {
        self.filter_map(move |index, value| keep(index, value).then(|| value.clone()))
    }

    /// [`select`](Self::select) and [`apply_indexed`](Self::apply_indexed) in one pass.
    pub fn filter_map<'a, U: Element + 'a>(
        &'a self,
        f: impl Fn(usize, &T) -> Option<U> + Sync + 'a,
    ) -> VectorExpr<'a, U, I> {
        VectorExpr::new(self.len, move |mask, _| self.map_entries(mask, f))
    }

    /// `op(a, b)` where both vectors have an entry. The work follows the one with fewer.
    pub fn ewise_mult<'a, B: Element, Op: BinaryOp<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Vector<B, I>,
        op: Op,
    ) -> VectorExpr<'a, Op::Output, I> {
        VectorExpr::new(self.len, move |mask, _| {
            check_lengths("ewise_mult", self.len, other.len)?;
            if self.nnz <= other.nnz {
                self.map_entries(mask, |index, a| Some(op.combine(a, other.get(index)?)))
            } else {
                other.map_entries(mask, |index, b| Some(op.combine(self.get(index)?, b)))
            }
        })
    }

    /// `op(a, b)` where both vectors have an entry, and the entry itself where one has.
    pub fn ewise_add<'a>(
        &'a self,
        other: &'a Self,
        op: impl BinaryOp<T, Output = T> + 'a,
    ) -> VectorExpr<'a, T, I> {
        let add = move |a: Option<&T>, b: Option<&T>| {
            a.zip(b).map(|(a, b)| op.combine(a, b)).or_else(|| a.or(b).cloned())
        };
        VectorExpr::new(self.len, move |mask, _| self.merge(other, "ewise_add", mask, add))
    }

    /// `op(a, b)` where either vector has an entry, with `defaults` standing in for a missing one.
    pub fn ewise_union<'a, B: Element, Op: BinaryOp<T, B, Output: 'a> + 'a>(
        &'a self,
        other: &'a Vector<B, I>,
        op: Op,
        (left, right): (T, B),
    ) -> VectorExpr<'a, Op::Output, I> {
        VectorExpr::new(self.len, move |mask, _| {
            self.merge(other, "ewise_union", mask, |a, b| {
                Some(op.combine(a.unwrap_or(&left), b.unwrap_or(&right)))
            })
        })
    }

    /// The entries at some indices, in the order given. A list may repeat an index.
    pub fn extract<'a>(&'a self, indices: impl Into<Selection<'a, I>>) -> VectorExpr<'a, T, I> {
        let indices = indices.into();
        VectorExpr::new(indices.len(self.len), move |mask, _| {
            match (indices.resolve(self.len)?, &self.layout) {
                (Picked::Range(range), Layout::Sparse(stored)) => {
                    let kept = sorted::within(stored, &range);
                    let indices = stored[kept.clone()]
                        .iter()
                        .map(|&index| index - I::from_usize(range.start))
                        .collect();
                    Self::from_sink(
                        range.len(),
                        Sink { indices, values: self.values[kept].to_vec() },
                    )
                    .masked(mask)
                }
                (picked, _) => {
                    let entry = |place| self.get(picked.at(place)).cloned();
                    Self::tabulate(picked.len(), mask, &|_| u64::MAX, &entry, picked.len(), entry)
                }
            }
        })
    }

    /// All entries combined, or the identity if there are none.
    pub fn reduce(&self, monoid: impl Monoid<T>) -> T {
        if self.nnz == self.values.len() {
            reduce::slice(&self.values, &monoid)
        } else {
            reduce::blocks(self.iter().map(|(_, value)| value), &monoid)
        }
    }

    fn map_entries<U: Element>(
        &self,
        mask: Option<VectorMask<'_, I>>,
        f: impl Fn(usize, &T) -> Option<U> + Sync,
    ) -> Result<Vector<U, I>> {
        let few = mask.filter(|mask| mask.is_short() && mask.allowed_at_most() < self.nnz);
        if few.is_some() || matches!(self.layout, Layout::Sparse(_)) {
            return Ok(self.map_listed(mask, few, &f));
        }
        let entry = |index| f(index, &self.values[index]);
        Vector::tabulate(self.len, mask, &|word| self.layout.word(word), &entry, self.nnz, entry)
    }

    /// Goes through the positions of `few`, or else the entries.
    fn map_listed<U: Element>(
        &self,
        mask: Option<VectorMask<'_, I>>,
        few: Option<VectorMask<'_, I>>,
        f: &dyn Fn(usize, &T) -> Option<U>,
    ) -> Vector<U, I> {
        let mut entries = Sink::new();
        let entry = |(index, value)| Some((I::from_usize(index), f(index, value)?));
        if let Some(few) = few {
            entries.extend(few.allowed().filter_map(|index| entry((index, self.get(index)?))));
        } else {
            let allowed = self.iter().filter(|it| mask.is_none_or(|mask| mask.allows(it.0)));
            entries.extend(allowed.filter_map(entry));
        }
        Vector::from_sink(self.len, entries)
    }

    fn merge<B: Element, U: Element>(
        &self,
        other: &Vector<B, I>,
        operation: &'static str,
        mask: Option<VectorMask<'_, I>>,
        f: impl Fn(Option<&T>, Option<&B>) -> Option<U> + Sync,
    ) -> Result<Vector<U, I>> {
        check_lengths(operation, self.len, other.len)?;
        let mut entries = Sink::new();
        match (mask, &self.layout, &other.layout) {
            (Some(mask), ..) if mask.is_short() => {
                let both = mask.allowed().map(|index| (index, self.get(index), other.get(index)));
                let present = both.filter(|(_, a, b)| a.is_some() || b.is_some());
                entries.extend(
                    present.filter_map(|(index, a, b)| Some((I::from_usize(index), f(a, b)?))),
                );
            }
            (_, Layout::Sparse(a), Layout::Sparse(b)) => {
                let allowed = sorted::union(a, b)
                    .filter(|(index, ..)| mask.is_none_or(|mask| mask.allows(index.index())));
                entries.extend(allowed.filter_map(|(index, p, q)| {
                    Some((index, f(p.map(|p| &self.values[p]), q.map(|q| &other.values[q]))?))
                }));
            }
            _ => {
                let (a, b) = (self.indexable()?, other.indexable()?);
                let either = |word| a.layout.word(word) | b.layout.word(word);
                let (a, b) = (&*a, &*b);
                let entry = |index| f(a.get(index), b.get(index));
                return Vector::tabulate(self.len, mask, &either, &entry, a.nnz + b.nnz, entry);
            }
        }
        Ok(Vector::from_sink(self.len, entries))
    }

    /// Applies a mask, if there is one.
    pub(crate) fn masked(self, mask: Option<VectorMask<'_, I>>) -> Result<Self> {
        match mask {
            Some(mask) => self.mask(mask).eval(),
            None => Ok(self),
        }
    }
}
