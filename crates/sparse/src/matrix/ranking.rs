//! The greatest and the least entries of each row.

use std::cmp::Ordering;

use crate::kernels::build::{RowSet, Sink, build};
use crate::semiring::Number;
use crate::{Index, Matrix, MatrixExpr, Vector, VectorExpr};

/// In all of these, the first of equal entries wins, and NaN loses to every number. For columns, use
/// the [transpose](Self::t).
impl<T: Number, I: Index> Matrix<T, I> {
    /// The column of the greatest entry of each row that has any.
    ///
    /// ```
    /// use semigraph_sparse::Matrix;
    /// use semigraph_sparse::semiring::First;
    ///
    /// let votes: Matrix<u32> = Matrix::build((2, 4), [(1, 0, 3), (1, 2, 8), (1, 3, 5)], First)?;
    /// assert!(votes.argmax_rows().eval()?.iter().eq([(1, &2)]));
    /// assert!(votes.top_k(2).eval()?.iter().eq([(1, 2, &8), (1, 3, &5)]));
    /// # Ok::<(), semigraph_sparse::Error>(())
    /// ```
    pub fn argmax_rows(&self) -> VectorExpr<'_, usize, I> {
        self.winners(Ordering::Greater)
    }

    /// The column of the least entry of each row that has any.
    pub fn argmin_rows(&self) -> VectorExpr<'_, usize, I> {
        self.winners(Ordering::Less)
    }

    /// The `k` greatest entries of each row, in their places. A mask applies after they are chosen.
    #[doc(alias = "selectk")]
    pub fn top_k(&self, k: usize) -> MatrixExpr<'_, T, I> {
        self.leaders(k, Ordering::Greater)
    }

    /// The `k` least entries of each row, such as the nearest neighbours.
    pub fn bottom_k(&self, k: usize) -> MatrixExpr<'_, T, I> {
        self.leaders(k, Ordering::Less)
    }

    fn winners(&self, better: Ordering) -> VectorExpr<'_, usize, I> {
        VectorExpr::new(self.nrows(), move |mask, _| {
            let mut columns = Sink::new();
            columns.extend(
                self.leaders(1, better).eval()?.iter().map(|(i, j, _)| (I::from_usize(i), j)),
            );
            Vector::from_sink(self.nrows(), columns).masked(mask)
        })
    }

    fn leaders(&self, k: usize, better: Ordering) -> MatrixExpr<'_, T, I> {
        MatrixExpr::new(self.shape(), move |mask, _| {
            let a = self.rows();
            let worker = || {
                let mut places = Vec::new();
                move |i, sink: &mut Sink<T, I>| {
                    let row = a.row(i);
                    places.extend(0..row.len());
                    if k < row.len() {
                        let order = |&p: &usize, &q: &usize| {
                            rank(row.values[p], row.values[q], better).then(p.cmp(&q))
                        };
                        places.select_nth_unstable_by(k.saturating_sub(1), order);
                        places.truncate(k);
                        places.sort_unstable();
                    }
                    sink.extend(places.drain(..).map(|p| (row.indices[p], row.values[p])));
                }
            };
            build(a.shape(), RowSet::of(a), mask, |i| a.range(i).len(), worker)
        })
    }
}

/// A total order in which `a` comes first if it is `better` than `b`.
#[inline]
fn rank<T: Number>(a: T, b: T, better: Ordering) -> Ordering {
    match a.partial_cmp(&b) {
        Some(order) if better == Ordering::Less => order,
        Some(order) => order.reverse(),
        None => a.is_nan().cmp(&b.is_nan()),
    }
}
