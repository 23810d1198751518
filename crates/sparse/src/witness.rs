//! Products that also say which term was best, as the positional semirings of SuiteSparse do.
//!
//! One operand is paired with its inner indices, so that every kernel serves as it is.

use crate::semiring::{Element, Semiring};
use crate::{Index, Matrix, MatrixExpr, Vector, VectorExpr};

/// The witness of a sum without terms.
const NONE: usize = usize::MAX;

/// A semiring whose left operands, or else its right ones, come with their inner index.
struct Witnessed<S, const LEFT: bool>(S);

macro_rules! witnessed {
    ($left:literal, |$a:ident: $A:ty, $b:ident: $B:ty| ($first:expr, $second:expr, $index:expr)) => {
        impl<A, B, S: Semiring<A, B, Output: PartialEq>> Semiring<$A, $B> for Witnessed<S, $left> {
            type Output = (S::Output, usize);

            #[inline]
            fn zero(&self) -> Self::Output {
                (self.0.zero(), NONE)
            }

            #[inline]
            fn add(&self, (sum, witness): &mut Self::Output, (term, index): Self::Output) {
                let before = sum.clone();
                self.0.add(sum, term);
                if *witness == NONE || *sum != before {
                    *witness = index;
                }
            }

            #[inline]
            fn mul(&self, $a: &$A, $b: &$B) -> Self::Output {
                (self.0.mul($first, $second), $index)
            }

            #[inline]
            fn is_terminal(&self, (sum, _): &Self::Output) -> bool {
                self.0.is_terminal(sum)
            }
        }
    };
}

witnessed!(true, |a: (A, usize), b: B| (&a.0, b, a.1));
witnessed!(false, |a: A, b: (B, usize)| (a, &b.0, b.1));

impl<T: Element, I: Index> Matrix<T, I> {
    /// [`mxm`](Self::mxm), with each entry beside its witness: the k of the last term
    /// `A(i, k) ⊗ B(k, j)` that changed the sum. Where ⊕ picks one of its operands, as `Min` does,
    /// that is the first of the best terms.
    ///
    /// ```
    /// use semigraph_sparse::Matrix;
    /// use semigraph_sparse::semiring::{Min, MinPlus};
    ///
    /// let legs = [(0, 1, 5), (1, 3, 5), (0, 2, 4), (2, 3, 3)];
    /// let flights: Matrix<u32> = Matrix::build((4, 4), legs, Min)?;
    /// let one_stop = flights.mxm_witness(&flights, MinPlus).eval()?;
    /// assert_eq!(one_stop.get(0, 3), Some(&(7, 2)));
    /// # Ok::<(), semigraph_sparse::Error>(())
    /// ```
    #[doc(alias = "secondi", alias = "positional")]
    pub fn mxm_witness<'a, B: Element, S: Semiring<T, B, Output: PartialEq + 'a> + 'a>(
        &'a self,
        other: &'a Matrix<B, I>,
        semiring: S,
    ) -> MatrixExpr<'a, (S::Output, usize), I> {
        MatrixExpr::new((self.nrows(), other.ncols()), move |mask, kernel| {
            let indexed = self.apply_indexed(|_, k, value| (value.clone(), k)).eval()?;
            indexed.mxm(other, Witnessed::<S, true>(semiring)).run(mask, kernel)
        })
    }

    /// [`mxv`](Self::mxv), with each entry beside its [witness](Self::mxm_witness): an index of
    /// `vector`.
    pub fn mxv_witness<'a, U: Element, S: Semiring<T, U, Output: PartialEq + 'a> + 'a>(
        &'a self,
        vector: &'a Vector<U, I>,
        semiring: S,
    ) -> VectorExpr<'a, (S::Output, usize), I> {
        VectorExpr::new(self.nrows(), move |mask, kernel| {
            let indexed = vector.apply_indexed(|k, value| (value.clone(), k)).eval()?;
            self.mxv(&indexed, Witnessed::<S, false>(semiring)).run(mask, kernel)
        })
    }
}

impl<T: Element, I: Index> Vector<T, I> {
    /// [`vxm`](Self::vxm), with each entry beside its [witness](Matrix::mxm_witness): an index of
    /// `self`. In a step of a search, that is the parent.
    pub fn vxm_witness<'a, A: Element, S: Semiring<T, A, Output: PartialEq + 'a> + 'a>(
        &'a self,
        matrix: &'a Matrix<A, I>,
        semiring: S,
    ) -> VectorExpr<'a, (S::Output, usize), I> {
        VectorExpr::new(matrix.ncols(), move |mask, kernel| {
            let indexed = self.apply_indexed(|k, value| (value.clone(), k)).eval()?;
            indexed.vxm(matrix, Witnessed::<S, true>(semiring)).run(mask, kernel)
        })
    }
}
