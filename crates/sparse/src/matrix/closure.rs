//! The sum of all powers of a matrix, and how to tell that it converges.

use crate::error::check_shapes;
use crate::kernels::mxm::mxm;
use crate::semiring::{Element, Semiring};
use crate::{Error, Index, Matrix, MatrixExpr, Result};

impl<T: Element, I: Index> Matrix<T, I> {
    /// The sum `A ⊕ A² ⊕ A³ ⊕ …` over all walks of at least one edge, by repeated squaring. Add the
    /// semiring's one on the diagonal for the reflexive closure.
    ///
    /// Each walk is counted once, so ⊕ need not be idempotent. If walks of up to 2⁶⁴ edges do not
    /// settle the sum, evaluation fails with [`Error::Diverges`]. So it does on a negative cycle,
    /// where terms alternate, and where integers wrap round on a cycle. A sum that reaches an
    /// infinity or saturates has settled.
    pub fn closure<'a>(
        &'a self,
        semiring: impl Semiring<T, Output = T> + 'a,
    ) -> MatrixExpr<'a, T, I>
    where
        T: PartialEq,
    {
        MatrixExpr::new(self.shape(), move |mask, kernel| {
            check_shapes(self.nrows() == self.ncols(), "closure", self.shape(), self.shape())?;
            let times = |a: &Self, b: &Self| mxm(a, b, &semiring, None, kernel);
            let plus =
                |a: &Self, b: &Self| a.ewise_add(b, |a: &T, b: &T| add(&semiring, a, b)).eval();
            // With S = A ⊕ … ⊕ Aᵐ and P = Aᵐ, the sum of the first 2m powers is S ⊕ P·S.
            let (mut sum, mut power, mut wraps) = (self.clone(), self.clone(), false);
            for _ in 0..u64::BITS {
                let longer = plus(&sum, &times(&power, &sum)?)?;
                wraps = wraps || power.iter().any(|(.., value)| is_wrapping_away(&semiring, value));
                // Terms that cancel leave the sum as it is too, but then the next one alone does not.
                let is_settled = || -> Result<bool> {
                    Ok(if wraps {
                        power.is_empty()
                    } else {
                        plus(&sum, &times(&power, self)?)? == sum
                    })
                };
                if longer == sum && is_settled()? {
                    return sum.masked(mask);
                }
                sum = longer;
                power = times(&power, &power)?;
            }
            Err(Error::Diverges)
        })
    }
}

fn add<T: Element>(semiring: &impl Semiring<T, Output = T>, a: &T, b: &T) -> T {
    let mut sum = a.clone();
    if !semiring.is_terminal(&sum) {
        semiring.add(&mut sum, b.clone());
    }
    sum
}

/// Whether a value is an integer whose powers will soon be zero, since their bits leave at the top.
/// That is no convergence. A float that underflows differs in that doubling never makes it zero.
fn is_wrapping_away<T: Element + PartialEq>(
    semiring: &impl Semiring<T, Output = T>,
    a: &T,
) -> bool {
    let (zero, square) = (semiring.zero(), semiring.mul(a, a));
    *a != zero
        && semiring.mul(&square, &square) == zero
        && (0..u128::BITS).fold(a.clone(), |a, _| add(semiring, &a, &a)) == zero
}
