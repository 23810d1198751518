//! Oracles and graph families, shared by the tests, `cargo xtask verify` and the benchmarks.
//!
//! No oracle calls a kernel of the crates that it checks.

pub mod angles;
pub mod brute_force;
pub mod checkers;
pub mod circuits;
pub mod closed_forms;
pub mod dense_models;
pub mod detection;
pub mod events;
pub mod families;
pub mod saved_runs;

/// The largest difference between matching numbers, relative to the larger of the two.
/// It is infinite if the lengths differ or a number is NaN.
pub fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    let difference = |(a, b): (&f64, &f64)| match (a - b).abs() / a.abs().max(b.abs()) {
        _ if a == b => 0.0,
        difference if difference.is_nan() => f64::INFINITY,
        difference => difference,
    };
    let start = if a.len() == b.len() { 0.0 } else { f64::INFINITY };
    a.iter().zip(b).map(difference).fold(start, f64::max)
}

/// The Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/betweenness.md")]
#[doc = include_str!("../../docs/detection.md")]
#[doc = include_str!("../../docs/semirings.md")]
#[doc = include_str!("../../docs/study.md")]
#[doc = include_str!("../../docs/tensors.md")]
struct Manual;
