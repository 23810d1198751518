//! Generating and fitting Kronecker graphs.

use anyhow::Result;
use semigraph::Direction::{Directed, Undirected};
use semigraph::algorithms::generate::Generator;
use semigraph::algorithms::kronecker::{FitOptions, fit};
use semigraph_tests::families;

use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

pub(super) fn cases() -> Vec<Case> {
    let none = Input::Generated(|| families::path(1, Directed));
    let case =
        |name, input, work| Case::new("kronecker", name, input, Contender::rust("semigraph", work));
    let rmat = |job: &Job| {
        job.time(
            || Generator::rmat(20, 16 << 20, [0.57, 0.19, 0.19, 0.05], Undirected, 1)?.graph(),
            |_| Vec::new(),
        )
    };
    let kronecker = |job: &Job| {
        job.time(
            || Generator::kronecker(&"0.987 0.571; 0.571 0.049".parse()?, 21, Directed, 1)?.graph(),
            |_| Vec::new(),
        )
    };
    vec![
        Case {
            peers: vec![Contender::python("networkit", "kronecker.networkit_rmat")],
            target: Some(1.0),
            ..case("R-MAT 20", none, rmat)
        },
        case("Kronecker 21", none, kronecker),
        case("fit as20graph", real!(AS20), |job| time_fit(job, FitOptions::new())),
        case("fit ca-GrQc", real!(GRQC), |job| time_fit(job, FitOptions::new())),
        case("fit, 100 × 510,000", real!(AS20), |job| {
            time_fit(job, FitOptions::new().iterations(100).samples(510_000))
        }),
        case("fit, 50 × 110,000 uniform", real!(AS20), |job| {
            let uniform = FitOptions::new().digit_swaps(0.0).uniform_swaps(1.0);
            time_fit(job, uniform.iterations(50).samples(110_000))
        }),
    ]
}

fn time_fit(job: &Job, options: FitOptions) -> Result<()> {
    let graph = job.graph()?;
    job.time(|| fit(&graph, &options), |_| Vec::new())
}
