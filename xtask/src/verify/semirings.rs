//! Every named semiring and every example: the laws that it claims, its kernels against a dense
//! model, and its measures against a listing of paths.

// Their `main` functions are not called here.
#[allow(dead_code)]
#[path = "../../../crates/algorithms/examples"]
mod examples {
    pub(super) mod most_reliable;
    pub(super) mod transit;
}

use anyhow::{Context, Result, ensure};
use semigraph::laws::proptest::sample::{Select, select};
use semigraph::laws::{self, Verified, Violation};
use semigraph::semiring::laws::{self as equations, check_addition};
use semigraph::semiring::{
    Named, PathAlgebra, PathVisitor, PathWeights, Semiring, StrictlyMonotone, Visitor,
};

use super::Checks;
use crate::codegen::table::{Laws, Row, TABLE};

type Verdict = Result<Verified, Violation>;
type Example = (&'static str, fn() -> Verdict);

const EXAMPLES: [Example; 2] =
    [("most_reliable", examples::most_reliable::verify), ("transit", examples::transit::verify)];

pub(super) fn check(checks: &mut Checks<'_>) {
    checks.run("semirings", || {
        let (table, failed) = table()?;
        println!("{table}");
        ensure!(failed == 0, "{failed} of them failed");
        Ok(format!("{} named and {} examples", TABLE.len(), EXAMPLES.len()))
    });
}

/// A line for each, and how many failed.
fn table() -> Result<(String, usize)> {
    let mut rows = Vec::new();
    for row in TABLE {
        let named = Named::from_name(row.name).context("run `cargo xtask codegen` first")?;
        let (paths, verdict) = verify(row, named);
        rows.push((row.name, row.laws.in_words(), paths, verdict));
    }
    for entry in std::fs::read_dir(crate::root().join("crates/algorithms/examples"))? {
        let file = entry?.file_name();
        let is_listed = EXAMPLES.iter().any(|(name, _)| file == *format!("{name}.rs"));
        ensure!(is_listed, "the example {file:?} is missing from {}", file!());
    }
    rows.extend(EXAMPLES.map(|(name, verify)| (name, "all", STRICT, verify())));

    let line =
        |[name, laws, paths, rest]: [&str; 4]| format!("{name:<15}{laws:<28}{paths:<19}{rest}\n");
    let mut table = line(["semiring", "laws", "path algebra", "products   paths  measures"]);
    for (name, laws, kind, verdict) in &rows {
        let results = match verdict {
            Ok(Verified { products, paths, measures, .. }) => {
                format!("{products:>8}{paths:>8}{measures:>10}")
            }
            Err(violation) => format!("FAILS: {violation}"),
        };
        table += &line([name, laws, kind, &results]);
    }
    Ok((table, rows.iter().filter(|row| row.3.is_err()).count()))
}

const STRICT: &str = "strictly monotone";

/// What kind of path algebra it is, and the verdict.
fn verify(row: &Row, named: Named) -> (&'static str, Verdict) {
    let as_semiring = named.visit(AsSemiring(row.laws));
    let as_paths = named.path_weights().and_then(|weights| named.visit_paths(AsPaths(weights)));
    match as_paths {
        Some((kind, verdict)) => (kind, as_semiring.and(verdict)),
        None => ("no", as_semiring),
    }
}

/// Nine floats from `least` to `most`, whose sums and products are exact.
fn between(least: f64, most: f64) -> Select<f64> {
    select(Vec::from_iter((0..=8).map(|eighths| least + (most - least) * f64::from(eighths) / 8.0)))
}

struct AsSemiring(Laws);

impl Visitor<f64> for AsSemiring {
    type Output = Verdict;

    fn visit<S: Semiring<f64, Output = f64>>(self, semiring: S) -> Verdict {
        let semiring = Erased(&semiring);
        let elements = match self.0 {
            Laws::Positive => between(0.5, 4.5),
            Laws::NotNegative => between(0.0, 4.0),
            Laws::Probabilities => between(0.0, 1.0),
            Laws::Logical | Laws::AdditionOf("bool") => select(vec![0.0, 1.0]),
            _ => between(-2.0, 2.0),
        };
        match self.0 {
            // As a float, a pair under `Any` is a choice too.
            Laws::Choice | Laws::AdditionOf("()") => {}
            Laws::Addition | Laws::AdditionOf(_) => check_addition(semiring, &elements)?,
            _ => equations::check(semiring, &elements)?,
        }
        laws::verify_kernels(semiring, elements)
    }
}

/// Any semiring of floats, so that the kernels are compiled once for all.
#[derive(Clone, Copy)]
struct Erased<'a>(&'a dyn Semiring<f64, Output = f64>);

impl Semiring<f64> for Erased<'_> {
    type Output = f64;

    fn zero(&self) -> f64 {
        self.0.zero()
    }

    fn add(&self, sum: &mut f64, term: f64) {
        self.0.add(sum, term);
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        self.0.mul(a, b)
    }

    fn is_terminal(&self, sum: &f64) -> bool {
        self.0.is_terminal(sum)
    }
}

struct AsPaths(PathWeights);

impl AsPaths {
    fn elements(&self) -> Select<f64> {
        let PathWeights { best, worst, .. } = self.0;
        let best = best.clamp(-2.0, 2.0);
        between(best, worst.clamp(best - 4.0, best + 4.0))
    }
}

impl PathVisitor for AsPaths {
    type Output = (&'static str, Verdict);

    fn visit<A: PathAlgebra<f64> + Copy>(self, algebra: A) -> Self::Output {
        ("yes", laws::verify_path_algebra(algebra, self.elements()))
    }

    fn visit_strict<A>(self, algebra: A) -> Self::Output
    where
        A: StrictlyMonotone<f64> + Copy + Send + 'static,
    {
        (STRICT, laws::verify(algebra, self.elements()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_semiring_keeps_what_it_claims() {
        let (table, failed) = table().unwrap();
        assert_eq!(failed, 0, "{table}");
    }

    #[test]
    fn a_false_claim_fails() {
        let violation = Named::PlusMin.visit(AsSemiring(Laws::All)).unwrap_err();
        assert!(violation.to_string().starts_with("0 ⊗ a = 0 fails"), "{violation}");
    }
}
