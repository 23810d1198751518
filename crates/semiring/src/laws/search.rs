//! The search for three elements that break a law.
//!
//! Many laws fail only where values tie, and independent draws from a wide range never do. So the
//! search also draws elements that have parts in common.

use std::fmt::Debug;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};
use proptest::tuple::TupleValueTree;

use super::Violation;

const CASES: u32 = 1024;
/// A strategy may shrink for very long, so a draw is followed only this far.
const MOST_STEPS: usize = 4096;
/// What each message of ours has, and that of a panic lacks.
const FAILS: &str = " fails for a = ";

/// A law that does not hold, and what was found in its place.
pub(super) struct Broken(&'static str, String);

pub(super) type Verdict = Result<(), Broken>;

pub(super) fn law<T: PartialEq + Debug>(equation: &'static str, left: T, right: T) -> Verdict {
    require(equation, left == right, || format!("{left:?} ≠ {right:?}"))
}

pub(super) fn require(law: &'static str, holds: bool, found: impl Fn() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(Broken(law, found())) }
}

/// Tests `laws` on drawn triples, and on those that `derive` makes of each. A counter-example shrinks.
pub(super) fn search<T: Debug>(
    elements: &impl Strategy<Value = T>,
    derive: impl Fn(&T, &T, &T) -> Vec<[T; 3]>,
    laws: &dyn Fn(&T, &T, &T) -> Verdict,
) -> Result<(), Violation> {
    let test = |a: &T, b: &T, c: &T| {
        laws(a, b, c).map_err(|Broken(law, found)| {
            TestCaseError::fail(format!("{law}{FAILS}{a:?}, b = {b:?}, c = {c:?}: {found}"))
        })
    };
    let with_derived = |(a, b, c)| {
        test(&a, &b, &c)?;
        derive(&a, &b, &c).iter().try_for_each(|[a, b, c]| test(a, b, c))
    };
    let config = Config { cases: CASES, failure_persistence: None, ..Config::default() };
    let seeded = || TestRng::deterministic_rng(RngAlgorithm::default());
    let runner = || TestRunner::new_with_rng(config.clone(), seeded());
    let outcome = (runner().run(&(elements, elements, elements), |(a, b, c)| test(&a, &b, &c)))
        .and_then(|()| runner().run(&Related(elements), with_derived));
    outcome.map_err(|failure| {
        Violation(match failure {
            TestError::Fail(reason, _) if reason.message().contains(FAILS) => reason.to_string(),
            TestError::Fail(reason, (a, b, c)) => {
                format!("the semiring{FAILS}{a:?}, b = {b:?}, c = {c:?}: {reason}")
            }
            TestError::Abort(reason) => format!("too few elements to test: {reason}"),
        })
    })
}

/// Triples in which some elements are one draw, shrunk by different numbers of steps. A strategy
/// shrinks one part at a time, so those agree in the others, whatever their type.
#[derive(Debug)]
struct Related<'a, S>(&'a S);

impl<S: Strategy> Strategy for Related<'_, S> {
    type Tree = TupleValueTree<(S::Tree, S::Tree, S::Tree)>;
    type Value = (S::Value, S::Value, S::Value);

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seeds = [runner.new_rng(), runner.new_rng()];
        let mut element = || {
            let seed = &seeds[(0..2usize).new_tree(runner)?.current()];
            let draw = || {
                self.0
                    .new_tree(&mut TestRunner::new_with_rng(runner.config().clone(), seed.clone()))
            };
            let (mut tree, mut copy) = (draw()?, draw()?);
            let all_steps = (0..MOST_STEPS).take_while(|_| copy.simplify()).count();
            for _ in 0..(0..=all_steps).new_tree(runner)?.current() {
                tree.simplify();
            }
            Ok::<_, proptest::test_runner::Reason>(tree)
        };
        Ok(TupleValueTree::new((element()?, element()?, element()?)))
    }
}
