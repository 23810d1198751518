//! Betweenness over path algebras that are written outside our crates, as a user would.

use anyhow::Result;
use semigraph::Graph;
use semigraph::algorithms::centrality::{Options, betweenness};
use semigraph::semiring::{Named, PathAlgebra, Semiring, StrictlyMonotone};
use semigraph_tests::families::reweighted;

use super::centrality::{RUSTNX, first_column};
use super::kinds::WEIGHTED_FACEBOOK;
use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

/// Declares an algebra that commutes, from its zero, its empty path, ⊕, ⊗ and a cost.
macro_rules! algebra {
    ($name:ident: $kind:ty, $zero:expr, $empty:expr, $add:expr, $mul:expr, $cost:expr) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name;

        impl Semiring<$kind> for $name {
            type Output = $kind;

            fn zero(&self) -> $kind {
                $zero
            }

            fn add(&self, sum: &mut $kind, term: $kind) {
                *sum = $add(*sum, term);
            }

            fn mul(&self, a: &$kind, b: &$kind) -> $kind {
                $mul(*a, *b)
            }
        }

        impl PathAlgebra<$kind> for $name {
            fn empty_path(&self) -> $kind {
                $empty
            }

            fn cost(&self, value: &$kind) -> f64 {
                $cost(*value)
            }

            fn commutes(&self) -> bool {
                true
            }
        }
    };
}

algebra!(OwnMinPlus: f64, f64::INFINITY, 0.0, f64::min, |a, b| a + b, f64::from);
algebra!(WholeMinPlus: u32, u32::MAX, 0, u32::min, u32::saturating_add, f64::from);
algebra!(MostReliable: f64, 0.0, 1.0, f64::max, |a, b| a * b, |p: f64| -p.ln());

impl StrictlyMonotone<f64> for OwnMinPlus {}
impl StrictlyMonotone<u32> for WholeMinPlus {}
impl StrictlyMonotone<f64> for MostReliable {
    fn ties(&self, best: &f64, other: &f64) -> bool {
        *other >= best * (1.0 - 1e-12)
    }
}

/// Lengths are −log₂ p in these steps, so that the peer's sums are exact and it ties as we do.
fn in_bits(graph: &Graph) -> Graph {
    reweighted(graph, |length| length / 65_536.0)
}

fn probability(bits: f64) -> f64 {
    (-bits).exp2()
}

fn run(job: &Job, graph: &Graph, options: Options) -> Result<()> {
    job.time(|| betweenness(graph, &options), first_column)
}

pub(super) fn cases() -> Vec<Case> {
    let own = [
        Contender::rust("u32", |job| {
            run(job, &job.graph()?, Options::new().algebra(WholeMinPlus, |_, _, it| it as u32))
        }),
        Contender::rust("f64", |job| {
            run(job, &job.graph()?, Options::new().algebra(OwnMinPlus, |_, _, it| it))
        }),
    ];
    let reliable = [
        Contender::rust("own", |job| {
            let options = Options::new().algebra(MostReliable, |_, _, it| probability(it));
            run(job, &job.graph()?, options)
        }),
        Contender::rust("named", |job| {
            let graph = reweighted(&job.graph()?, probability);
            run(job, &graph, Options::new().semiring(Named::MaxTimes))
        }),
    ];
    let built_in = Contender::rust("built-in", |job| run(job, &job.graph()?, Options::new()));
    let lengths = [("rome99", real!(ROME)), ("facebook", WEIGHTED_FACEBOOK)];
    let bits = [
        ("rome99", Input::Real(|data| Ok(in_bits(&ROME.load(data)?.graph)))),
        ("facebook", Input::Real(|data| Ok(in_bits(&WEIGHTED_FACEBOOK.load(Some(data))?)))),
    ];
    let mut cases = Vec::new();
    for (suite, contenders, inputs, peer, target) in
        [("own-algebra", own, lengths, built_in, 0.667), ("reliable", reliable, bits, RUSTNX, 10.0)]
    {
        for (ours, (name, input)) in
            contenders.into_iter().flat_map(|it| inputs.map(|row| (it, row)))
        {
            let case = Case::new(suite, &format!("{name}, {}", ours.name), input, ours);
            cases.push(Case { peers: vec![peer], target: Some(target), ..case });
        }
    }
    cases
}
