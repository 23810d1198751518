//! The laws and edge cases of every operator and semiring.

mod named;
mod operators;
mod path_algebras;
mod tuples;

use semigraph_semiring::laws::proptest::prelude::*;

/// Far enough from the bounds that no sum of three saturates.
fn signed() -> impl Strategy<Value = i32> {
    -1000..1000
}

/// Multiples of 1/8, whose sums and products are exact.
fn floats() -> impl Strategy<Value = f64> {
    signed().prop_map(|eighths| f64::from(eighths) / 8.0)
}

fn probabilities() -> impl Strategy<Value = f64> {
    (0..=16).prop_map(|sixteenths| f64::from(sixteenths) / 16.0)
}

fn positive_floats() -> impl Strategy<Value = f64> {
    floats().prop_map(|number| number.abs() + 0.125)
}
