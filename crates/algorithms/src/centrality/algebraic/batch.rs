//! Algorithm 6.6 of Kepner and Gilbert's book, with U reset for each batch.

use semigraph_sparse::Matrix;
use semigraph_sparse::semiring::{Div, Max, Plus, PlusFirst, Times};

use crate::{Error, Result};

/// A row for each source: its dependency on each vertex that it reaches. A path counts for the weight
/// of its target, T, which in the book is 1.
pub(super) fn dependencies(
    a: &Matrix<()>,
    sources: &[u32],
    targets: &[f64],
) -> Result<Matrix<f64>> {
    // P = I(r, :)
    let roots = sources.iter().enumerate().map(|(row, &source)| (row, source as usize, 1.0));
    let mut paths = Matrix::build((sources.len(), a.ncols()), roots, Plus)?;
    let (mut fringe, mut levels) = (paths.clone(), Vec::new());
    while !fringe.is_empty() {
        // F = F A .× ¬P;  P = P + F
        let next = fringe.mxm(a, PlusFirst).mask(!paths.structure()).eval()?;
        paths.accumulate(Plus, &next)?;
        levels.push(std::mem::replace(&mut fringe, next));
    }
    if paths.reduce(Max) > 1e300 {
        return Err(Error::Overflow("the batch algorithm's count of paths"));
    }

    let mut update = paths.apply(|_| 0.0).eval()?;
    for pair in levels.windows(2).skip(1).rev() {
        let (parents, children) = (&pair[0], &pair[1]);
        // W = S(d) .× (T + U) ./ P
        let carried = update.apply_indexed(|_, vertex, dependency| targets[vertex] + dependency);
        let carried = carried.mask(children.structure()).eval()?;
        let shares = carried.ewise_mult(children, Div).eval()?;
        // U = U + (W Aᵀ) .× S(d − 1) .× P
        let gathered = shares.mxm(&a.t(), PlusFirst).mask(parents.structure()).eval()?;
        update.accumulate(Plus, gathered.ewise_mult(parents, Times))?;
    }
    Ok(update)
}
