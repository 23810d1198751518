//! The Neumann series (I − M)⁻¹ b = b + M b + M² b + …, where M is a matrix times a factor, and
//! nothing is negative.

use super::krylov::Operator;
use crate::linalg::{largest, subtract};
use crate::{Error, Result};

/// The largest residual, as a fraction of the largest entry of b. Where b is all ones, that bounds
/// the relative error of every entry of the sum.
const TOLERANCE: f64 = 1e-11;

/// Sooner or later the terms shrink by one ratio, and the rest is added as a geometric series. They
/// are taken in pairs, since on a bipartite graph they go from side to side.
///
/// The result has a small residual and is positive, which proves that the series converges.
pub(super) fn sum(times: Operator, factor: f64, first: Vec<f64>) -> Result<Vec<f64>> {
    let (goal, mut sum) = (TOLERANCE * largest(&first), vec![0.0; first.len()]);
    if goal == 0.0 {
        return Ok(sum);
    }
    let step = |term: &[f64]| times(term).map(|it| it.into_iter().map(|it| it * factor).collect());
    let mut term = first;
    loop {
        let next: Vec<f64> = step(&term)?;
        let after = step(&next)?;
        let ratio = ndarray::aview1(&after).sum() / ndarray::aview1(&term).sum();
        if !ratio.is_finite() {
            return Err(Error::Overflow("a score"));
        }
        let is_near =
            |(after, term): (&f64, &f64)| (after - ratio * term).abs() < goal * (1.0 - ratio);
        let is_last = after.iter().zip(&term).all(is_near);
        let rest = if is_last { (1.0 - ratio).recip() } else { 1.0 };
        subtract(&mut sum, -rest, &term);
        subtract(&mut sum, -rest, &next);
        if is_last {
            return Ok(sum);
        }
        term = after;
    }
}
