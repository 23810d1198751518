//! A matrix operation that has not run yet.

use std::fmt;

use crate::error::check_shapes;
use crate::semiring::Element;
use crate::{Index, Matrix, MatrixKernel, MatrixMask, Result};

type Run<'a, T, I> =
    dyn FnOnce(Option<MatrixMask<'_, I>>, Option<MatrixKernel>) -> Result<Matrix<T, I>> + 'a;

/// An operation whose result is a matrix. It runs when it is [evaluated](Self::eval) or written
/// into a matrix, and reports any error then. A matrix converts into the expression of itself.
#[must_use = "an expression does nothing until it is evaluated"]
pub struct MatrixExpr<'a, T, I: Index = u32> {
    pub(super) shape: (usize, usize),
    run: Box<Run<'a, T, I>>,
    mask: Option<MatrixMask<'a, I>>,
    kernel: Option<MatrixKernel>,
}

impl<'a, T: Element + 'a, I: Index> MatrixExpr<'a, T, I> {
    pub(crate) fn new(
        shape: (usize, usize),
        run: impl FnOnce(Option<MatrixMask<'_, I>>, Option<MatrixKernel>) -> Result<Matrix<T, I>> + 'a,
    ) -> Self {
        Self { shape, run: Box::new(run), mask: None, kernel: None }
    }

    /// Restricts the result to the positions of `mask`. A second mask restricts it further.
    pub fn mask(self, mask: MatrixMask<'a, I>) -> Self {
        if self.mask.is_none() {
            return Self { mask: Some(mask), ..self };
        }
        let (shape, kernel) = (self.shape, self.kernel);
        let inner =
            Self::new(shape, move |mask, kernel| Self { kernel, ..self }.eval()?.masked(mask));
        Self { mask: Some(mask), kernel, ..inner }
    }

    /// Forces the method of a matrix product, for tests and benchmarks. The result is the same.
    pub fn kernel(self, kernel: MatrixKernel) -> Self {
        Self { kernel: Some(kernel), ..self }
    }

    /// Runs the operation.
    ///
    /// # Errors
    /// If shapes do not fit, an index is out of bounds, or the result is too large for memory.
    pub fn eval(self) -> Result<Matrix<T, I>> {
        let masked = self.mask.map_or(self.shape, |mask| mask.pattern().shape());
        check_shapes(masked == self.shape, "a mask", self.shape, masked)?;
        (self.run)(self.mask, self.kernel)
    }

    /// Runs it as the last step of another expression, with the mask and the kernel of that.
    pub(crate) fn run(
        self,
        mask: Option<MatrixMask<'_, I>>,
        kernel: Option<MatrixKernel>,
    ) -> Result<Matrix<T, I>> {
        (self.run)(mask, kernel)
    }
}

impl<'a, T: Element + 'a, I: Index> From<Matrix<T, I>> for MatrixExpr<'a, T, I> {
    fn from(matrix: Matrix<T, I>) -> Self {
        Self::new(matrix.shape(), |mask, _| matrix.masked(mask))
    }
}

impl<'a, T: Element + 'a, I: Index> From<&Matrix<T, I>> for MatrixExpr<'a, T, I> {
    fn from(matrix: &Matrix<T, I>) -> Self {
        matrix.clone().into()
    }
}

impl<T, I: Index> fmt::Debug for MatrixExpr<'_, T, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("MatrixExpr").field("shape", &self.shape).finish_non_exhaustive()
    }
}
