use semigraph_semiring::laws::proptest::prelude::any;
use semigraph_semiring::*;

#[test]
fn integer_lengths_never_wrap() {
    assert_eq!(MinPlus.mul(&200u8, &100), u8::MAX);
    assert_eq!(MinPlus.mul(&100i8, &100), i8::MAX);
    assert_eq!(MinPlus.mul(&i8::MAX, &-100), i8::MAX);
    assert_eq!(MaxPlus.mul(&i8::MIN, &100), i8::MIN);
    assert_eq!(MaxTimes.mul(&16u8, &16), u8::MAX);
    assert_eq!(PlusTimes.mul(&16u8, &17), 16);
}

#[test]
fn integer_division_is_total() {
    let quotients =
        [(7, 2), (7, 0), (-7, 0), (0, 0), (i8::MIN, -1)].map(|(a, b)| Div.apply(&a, &b));
    assert_eq!(quotients, [3, i8::MAX, i8::MIN, 0, i8::MAX]);
}

#[test]
fn nan_loses_on_either_side() {
    for (a, b) in [(f64::NAN, 2.0), (2.0, f64::NAN)] {
        assert_eq!((Min.apply(&a, &b), Max.apply(&a, &b)), (2.0, 2.0));
    }
}

#[test]
fn bitwise_operators_form_semirings() {
    laws::check(Compose(Bor, Band), any::<u8>()).unwrap();
    laws::check(Compose(Band, Bor), any::<i8>()).unwrap();
    laws::check(Compose(Bxor, Band), any::<u8>()).unwrap();
    laws::check(Compose(Bxnor, Bor), any::<u8>()).unwrap();
}

#[test]
fn the_checker_shrinks_its_counter_example() {
    let violation = laws::check(Compose(MonoidFn(0, Minus), Times), 0..100).unwrap_err();
    assert_eq!(
        violation.to_string(),
        "(a ⊕ b) ⊕ c = a ⊕ (b ⊕ c) fails for a = 0, b = 0, c = 1: -1 ≠ 1"
    );
}

#[test]
fn names_lead_to_their_semirings() {
    /// (2 ⊗ 3) ⊕ (5 ⊗ 0)
    struct Dot;

    impl Visitor<i32> for Dot {
        type Output = i32;

        fn visit<S: Semiring<i32, Output = i32>>(self, semiring: S) -> i32 {
            let mut sum = semiring.mul(&2, &3);
            semiring.add(&mut sum, semiring.mul(&5, &0));
            sum
        }
    }

    let dot = |name| Named::from_name(name).map(|semiring| semiring.visit(Dot));
    let names = ["plus-times", "min-plus", "max-min", "lxor-land", "max-first", "plus-pair"];
    assert_eq!(names.map(dot), [6, 5, 2, 1, 5, 2].map(Some));
    assert_eq!(dot("plus"), None);
}

#[test]
fn the_zero_of_max_times_annihilates_zero() {
    let zero = Semiring::<f64>::zero(&MaxTimes);
    assert_eq!([0.0, 0.5, zero].map(|factor| MaxTimes.mul(&zero, &factor)), [zero; 3]);
    assert_eq!(MaxTimes.mul(&0, &i32::MIN), i32::MIN);
    assert_eq!(MaxTimes.mul(&-2.0, &3.0), -6.0);
}
