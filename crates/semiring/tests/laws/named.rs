//! Written by `cargo xtask codegen` from xtask/src/codegen/table.rs. Do not edit.

use semigraph_semiring::laws::proptest::prelude::any;
use semigraph_semiring::laws::{check, check_addition};
use semigraph_semiring::*;

use crate::{floats, positive_floats, probabilities, signed};

#[test]
fn plus_times() {
    check(PlusTimes, any::<bool>()).unwrap();
    check(PlusTimes, any::<u8>()).unwrap();
    check(PlusTimes, signed()).unwrap();
    check(PlusTimes, floats()).unwrap();
}

#[test]
fn min_plus() {
    check(MinPlus, any::<bool>()).unwrap();
    check(MinPlus, any::<u8>()).unwrap();
    check(MinPlus, signed()).unwrap();
    check(MinPlus, floats()).unwrap();
}

#[test]
fn max_plus() {
    check(MaxPlus, signed()).unwrap();
    check(MaxPlus, floats()).unwrap();
}

#[test]
fn min_times() {
    check(MinTimes, 1..1000u64).unwrap();
    check(MinTimes, positive_floats()).unwrap();
}

#[test]
fn max_times() {
    check(MaxTimes, 0..1000i64).unwrap();
    check(MaxTimes, positive_floats()).unwrap();
    check(MaxTimes, probabilities()).unwrap();
}

#[test]
fn min_max() {
    check(MinMax, any::<bool>()).unwrap();
    check(MinMax, any::<u8>()).unwrap();
    check(MinMax, signed()).unwrap();
    check(MinMax, floats()).unwrap();
}

#[test]
fn max_min() {
    check(MaxMin, any::<bool>()).unwrap();
    check(MaxMin, any::<u8>()).unwrap();
    check(MaxMin, signed()).unwrap();
    check(MaxMin, floats()).unwrap();
}

#[test]
fn plus_min() {
    check_addition::<bool, bool, _>(PlusMin, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(PlusMin, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(PlusMin, any::<i64>()).unwrap();
}

#[test]
fn lor_land() {
    check(LorLand, any::<bool>()).unwrap();
}

#[test]
fn land_lor() {
    check(LandLor, any::<bool>()).unwrap();
}

#[test]
fn lxor_land() {
    check(LxorLand, any::<bool>()).unwrap();
}

#[test]
fn lxnor_lor() {
    check(LxnorLor, any::<bool>()).unwrap();
}

#[test]
fn min_first() {
    check_addition::<bool, bool, _>(MinFirst, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(MinFirst, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(MinFirst, any::<i64>()).unwrap();
}

#[test]
fn min_second() {
    check_addition::<bool, bool, _>(MinSecond, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(MinSecond, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(MinSecond, any::<i64>()).unwrap();
}

#[test]
fn max_first() {
    check_addition::<bool, bool, _>(MaxFirst, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(MaxFirst, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(MaxFirst, any::<i64>()).unwrap();
}

#[test]
fn max_second() {
    check_addition::<bool, bool, _>(MaxSecond, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(MaxSecond, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(MaxSecond, any::<i64>()).unwrap();
}

#[test]
fn plus_first() {
    check_addition::<bool, bool, _>(PlusFirst, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(PlusFirst, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(PlusFirst, any::<i64>()).unwrap();
}

#[test]
fn plus_second() {
    check_addition::<bool, bool, _>(PlusSecond, any::<bool>()).unwrap();
    check_addition::<u8, u8, _>(PlusSecond, any::<u8>()).unwrap();
    check_addition::<i64, i64, _>(PlusSecond, any::<i64>()).unwrap();
}

#[test]
fn plus_pair() {
    check_addition::<u64, u64, _>(PlusPair, any::<u64>()).unwrap();
}

#[test]
fn any_pair() {
    check_addition::<(), (), _>(AnyPair, any::<()>()).unwrap();
}

#[test]
fn min_probor() {
    check(MinProbor, probabilities()).unwrap();
}
