use semigraph_semiring::*;

use super::{floats, positive_floats, probabilities};

#[test]
fn named_path_algebras_keep_their_laws() {
    laws::check_strictly_monotone(MinPlus, 0..1000u32).unwrap();
    laws::check_strictly_monotone(MinPlus, positive_floats()).unwrap();
    laws::check_strictly_monotone(MaxTimes, probabilities()).unwrap();
    laws::check_ties(MinPlus, 0..1000u32).unwrap();
    laws::check_ties(MaxTimes, probabilities()).unwrap();
    laws::check_path_algebra(MaxMin, floats()).unwrap();
    laws::check_path_algebra(MinMax, -9..9i64).unwrap();
}

#[test]
fn each_layer_finds_its_own_counter_example() {
    let widest = laws::check_strictly_monotone(MaxMin, 1..100u32).unwrap_err().to_string();
    assert!(widest.starts_with("a ⊗ c ≠ b ⊗ c if a ≠ b fails for a = "), "{widest}");
    assert!(widest.ends_with("c = 1: both are 1"), "{widest}");

    laws::check(MinPlus, -9..9i32).unwrap();
    let negative = laws::check_path_algebra(MinPlus, -9..9i32).unwrap_err().to_string();
    assert!(negative.starts_with("1 ⊕ a = 1 fails for a = -1,"), "{negative}");
}

type Pair = (u64, u64);

/// Pairs in order of their first parts, which add up, and then of their second.
#[derive(Clone, Copy)]
struct Lexical {
    second: fn(u64, u64) -> u64,
    cost: fn(&Pair) -> f64,
    ties: fn(&Pair, &Pair) -> bool,
}

const SOUND: Lexical =
    Lexical { second: u64::saturating_add, cost: |it| it.0 as f64, ties: Pair::eq };

impl Semiring<Pair> for Lexical {
    type Output = Pair;

    fn zero(&self) -> Pair {
        (u64::MAX, u64::MAX)
    }

    fn add(&self, sum: &mut Pair, term: Pair) {
        *sum = term.min(*sum);
    }

    fn mul(&self, a: &Pair, b: &Pair) -> Pair {
        let first = a.0.saturating_add(b.0);
        if first == u64::MAX { self.zero() } else { (first, (self.second)(a.1, b.1)) }
    }
}

impl PathAlgebra<Pair> for Lexical {
    fn empty_path(&self) -> Pair {
        (0, 0)
    }

    fn cost(&self, value: &Pair) -> f64 {
        (self.cost)(value)
    }

    fn commutes(&self) -> bool {
        true
    }
}

impl StrictlyMonotone<Pair> for Lexical {
    fn ties(&self, best: &Pair, other: &Pair) -> bool {
        (self.ties)(best, other)
    }
}

fn wide() -> (std::ops::Range<u64>, std::ops::Range<u64>) {
    (1..1 << 40, 1..1 << 40)
}

#[track_caller]
fn assert_fails(verdict: Result<(), laws::Violation>, law: &str) {
    let violation = verdict.unwrap_err().to_string();
    assert!(violation.starts_with(law), "{violation}");
}

#[test]
fn a_law_that_fails_only_in_a_tie_is_found_in_wide_ranges() {
    laws::check_strictly_monotone(SOUND, wide()).unwrap();
    // The second part is how narrow a path is: this is shortest, and then widest.
    let widest = Lexical { second: u64::max, ..SOUND };
    laws::check_path_algebra(widest, wide()).unwrap();
    assert_fails(laws::check_strictly_monotone(widest, wide()), "a ⊗ c ≠ b ⊗ c");
}

#[test]
fn a_wrong_cost_or_claim_to_commute_is_found() {
    let by_second = Lexical { cost: |it| it.1 as f64, ..SOUND };
    assert_fails(laws::check_path_algebra(by_second, wide()), "cost(a ⊕ b) ≤ cost(a)");
    let in_a_tie = Lexical { cost: |it| it.0 as f64 + 1.0 / (1.0 + it.1 as f64), ..SOUND };
    assert_fails(laws::check_path_algebra(in_a_tie, wide()), "cost(a ⊕ b) ≤ cost(a)");
    let first_edge = Lexical { second: |a, b| if a == 0 { b } else { a }, ..SOUND };
    assert_fails(laws::check_path_algebra(first_edge, wide()), "a ⊗ b = b ⊗ a");
}

#[test]
fn zero_need_not_have_a_cost() {
    let cost = |it: &Pair| it.0.checked_add(1).expect("a path") as f64;
    laws::check_strictly_monotone(Lexical { cost, ..SOUND }, wide()).unwrap();
}

#[test]
fn wrong_ties_are_found() {
    laws::check_ties(SOUND, wide()).unwrap();
    let check = |ties| laws::check_ties(Lexical { ties, ..SOUND }, wide());
    assert_fails(check(|best, other| other < best), "ties(a, a)");
    assert_fails(check(|best, other| other >= best), "¬ties");
    assert_fails(check(|best, other| other.0 == best.0), "¬ties");
}
