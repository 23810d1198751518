//! Betweenness against brute force, the torus formula and reference scores.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use semigraph::Direction::{Directed, Undirected};
use semigraph::algorithms::centrality::{Options, Scores, betweenness, edge_betweenness};
use semigraph::algorithms::internal::{Technique, Tuning};
use semigraph::{Graph, LabeledGraph};
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::closed_forms::torus_betweenness;
use semigraph_tests::families;

use super::{Checks, agree};
use crate::datasets::*;

const TOLERANCE: f64 = 1e-9;

pub(super) fn check(checks: &mut Checks<'_>) {
    checks.run("betweenness/brute force", brute_force);
    for side in [99, 100] {
        checks.run(&format!("betweenness/torus {side}"), || {
            let scores = betweenness(&families::torus(side), &Options::new())?;
            agree(
                scores.values(),
                &vec![torus_betweenness(side); (side * side) as usize],
                TOLERANCE,
            )
        });
    }
    checks.run("estimates/scale-free", || {
        misses(&families::scale_free(3000, 2, Undirected, 1), 0.02)
    });
    checks.run("estimates/directed, weighted", || {
        misses(&families::with_lengths(&families::random(1000, 4000, Directed, 2), 3, 2), 0.03)
    });
    checks.run_on_data("estimates/as-caida", |data| misses(&CAIDA.load(data)?.graph, 0.02));
    for dataset in [
        ENRON, CAIDA, PGP, FACEBOOK, GRQC, WIKI_VOTE, POWER, ROME, CALIFORNIA, EPINIONS, NOTRE_DAME,
    ] {
        checks.run_on_data(&format!("betweenness/{}", dataset.name), |data| {
            reference(&dataset, data)
        });
    }
}

/// The share of seeds for which some score is further off than ε, which may be at most δ.
fn misses(graph: &Graph, epsilon: f64) -> Result<String> {
    const SEEDS: u64 = 200;
    let (delta, mut findings) = (0.1, Vec::new());
    for (measure, name) in
        [(betweenness as fn(&_, &_) -> _, "vertices"), (edge_betweenness, "edges")]
    {
        let tuning = Tuning { forced: vec![Technique::PathSamples], ..Tuning::default() };
        let options = Options::new().normalize(true).tuning(tuning);
        let (exact, mut missed) = (measure(graph, &options)?, 0);
        for seed in 0..SEEDS {
            let estimate = measure(graph, &options.clone().accuracy(epsilon, delta).seed(seed))?;
            let mut pairs = estimate.values().iter().zip(exact.values());
            missed += u64::from(pairs.any(|(a, b)| (a - b).abs() > epsilon));
        }
        ensure!(missed as f64 <= delta * SEEDS as f64, "{missed} of {SEEDS} seeds missed");
        findings.push(format!("{missed} of {SEEDS} seeds missed for {name}"));
    }
    Ok(findings.join(", "))
}

fn brute_force() -> Result<String> {
    let (mut actual, mut expected) = (Vec::new(), Vec::new());
    for seed in 0..600 {
        let graph = families::tangle(
            2 + seed as u32 % 97,
            if seed % 2 == 0 { Directed } else { Undirected },
            seed,
        );
        let graph = if seed % 3 == 0 { families::with_lengths(&graph, 4, seed) } else { graph };
        let (oracle, endpoints) = (Geodesics::new(&graph), seed % 5 == 0);
        actual.extend(betweenness(&graph, &Options::new().endpoints(endpoints))?.values());
        expected.extend(oracle.vertex_scores(&Pairs { endpoints, ..Pairs::default() }));
        actual.extend(edge_betweenness(&graph, &Options::new())?.values());
        expected.extend(oracle.edge_scores(&Pairs::default()));
    }
    agree(&actual, &expected, TOLERANCE)
}

fn reference(dataset: &Dataset, data: &Path) -> Result<String> {
    let (loaded, reference) = (dataset.load(data)?, reference_scores(data, dataset.name)?);
    agree_by_label(&loaded, &betweenness(&loaded.graph, &Options::new())?, &reference)
}

/// `reference` is a table of labels and scores.
pub(super) fn agree_by_label(
    loaded: &LabeledGraph,
    scores: &Scores,
    reference: &str,
) -> Result<String> {
    let (mut actual, mut expected) = (Vec::new(), Vec::new());
    for line in reference.lines().skip(1) {
        let (label, score) = line.split_once(',').context("a reference line has two fields")?;
        let vertex = loaded.labels.find(label).with_context(|| format!("no vertex {label}"))?;
        actual.push(scores.values()[vertex as usize]);
        expected.push(score.parse()?);
    }
    agree(&actual, &expected, TOLERANCE)
}
