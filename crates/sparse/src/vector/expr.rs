//! A vector operation that has not run yet.

use std::fmt;

use crate::error::check_shapes;
use crate::semiring::Element;
use crate::{Index, Result, Vector, VectorKernel, VectorMask};

type Run<'a, T, I> =
    dyn FnOnce(Option<VectorMask<'_, I>>, Option<VectorKernel>) -> Result<Vector<T, I>> + 'a;

/// An operation whose result is a vector. It runs when it is [evaluated](Self::eval) or written
/// into a vector, and reports any error then. A vector converts into the expression of itself.
#[must_use = "an expression does nothing until it is evaluated"]
pub struct VectorExpr<'a, T, I: Index = u32> {
    pub(super) len: usize,
    run: Box<Run<'a, T, I>>,
    mask: Option<VectorMask<'a, I>>,
    kernel: Option<VectorKernel>,
}

impl<'a, T: Element + 'a, I: Index> VectorExpr<'a, T, I> {
    #[inline]
    pub(crate) fn new(
        len: usize,
        run: impl FnOnce(Option<VectorMask<'_, I>>, Option<VectorKernel>) -> Result<Vector<T, I>> + 'a,
    ) -> Self {
        Self { len, run: Box::new(run), mask: None, kernel: None }
    }

    /// Restricts the result to the indices of `mask`. A second mask restricts it further.
    #[inline]
    pub fn mask(self, mask: VectorMask<'a, I>) -> Self {
        if self.mask.is_none() {
            return Self { mask: Some(mask), ..self };
        }
        let (len, kernel) = (self.len, self.kernel);
        let inner =
            Self::new(len, move |mask, kernel| Self { kernel, ..self }.eval()?.masked(mask));
        Self { mask: Some(mask), kernel, ..inner }
    }

    /// Forces the method of a product, for tests and benchmarks. The result is the same.
    pub fn kernel(self, kernel: VectorKernel) -> Self {
        Self { kernel: Some(kernel), ..self }
    }

    /// Runs the operation.
    ///
    /// # Errors
    /// If shapes do not fit, an index is out of bounds, or the result is too large for memory.
    #[inline]
    pub fn eval(self) -> Result<Vector<T, I>> {
        check_lengths("a mask", self.len, self.mask.map_or(self.len, |mask| mask.len))?;
        (self.run)(self.mask, self.kernel)
    }

    /// Runs it as the last step of another expression, with the mask and the kernel of that.
    pub(crate) fn run(
        self,
        mask: Option<VectorMask<'_, I>>,
        kernel: Option<VectorKernel>,
    ) -> Result<Vector<T, I>> {
        (self.run)(mask, kernel)
    }
}

#[inline]
pub(super) fn check_lengths(operation: &'static str, left: usize, right: usize) -> Result<()> {
    check_shapes(left == right, operation, (left, 1), (right, 1))
}

impl<'a, T: Element + 'a, I: Index> From<Vector<T, I>> for VectorExpr<'a, T, I> {
    fn from(vector: Vector<T, I>) -> Self {
        Self::new(vector.len, |mask, _| vector.masked(mask))
    }
}

impl<'a, T: Element, I: Index> From<&'a Vector<T, I>> for VectorExpr<'a, T, I> {
    fn from(vector: &'a Vector<T, I>) -> Self {
        vector.apply(T::clone)
    }
}

impl<T, I: Index> fmt::Debug for VectorExpr<'_, T, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("VectorExpr").field("len", &self.len).finish_non_exhaustive()
    }
}
