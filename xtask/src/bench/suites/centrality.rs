//! The family of betweenness, its estimates, and sizes that no peer reaches.

use anyhow::Result;
use semigraph::Direction::{Directed, Undirected};
use semigraph::Graph;
use semigraph::algorithms::centrality::{self, Options, Scores};
use semigraph_tests::families;
use serde_json::json;

use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

pub(super) const OURS: Contender =
    Contender::rust("semigraph", |job| run(job, centrality::betweenness));
pub(super) const RUSTNX: Contender = Contender::python("rustnx", "centrality.rustnx_betweenness");
/// Our exact betweenness of vertices, as a yardstick for other work.
const EXACT: Contender = Contender::rust("exact, of vertices", |job| {
    let graph = job.graph()?;
    job.time(|| centrality::betweenness(&graph, &Options::new()), |_| Vec::new())
});
pub(super) const IGRAPH: Contender = Contender::python("igraph", "centrality.igraph_betweenness");
pub(super) const NETWORKIT: Contender =
    Contender::python("networkit", "centrality.networkit_betweenness");
pub(super) const RUSTWORKX: Contender =
    Contender::python("rustworkx", "centrality.rustworkx_betweenness");

pub(super) fn cases() -> Vec<Case> {
    [family(), estimates(), scale()].into_iter().flatten().collect()
}

/// Within 0.01, but for a probability of 0.1.
fn estimates() -> Vec<Case> {
    let ours = Contender::rust("semigraph", |job| {
        let (graph, options) = (job.graph()?, Options::new().accuracy(0.01, 0.1));
        job.time(|| centrality::betweenness(&graph, &options), first_column)
    });
    let kadabra = Contender::python("KADABRA", "centrality.networkit_kadabra");
    let rows = [
        ("loc-gowalla", real!(GOWALLA), kadabra, 1.5),
        ("ca-CondMat", real!(CONDMAT), EXACT, 1.0),
        ("power", real!(POWER), EXACT, 1.0),
        ("aleppo-streets", real!(ALEPPO), EXACT, 1.0),
    ];
    let case = |(name, input, peer, target)| Case {
        peers: vec![peer],
        target: Some(target),
        ..Case::new("estimates", name, input, ours)
    };
    rows.into_iter().map(case).collect()
}

/// A target below 1 bounds our time by that of our own simpler run.
fn family() -> Vec<Case> {
    let case = |name, input, ours, peers: &[Contender], target| Case {
        peers: peers.to_vec(),
        target: Some(target),
        ..Case::new("family", name, input, Contender::rust("semigraph", ours))
    };
    let edges = |job: &Job| run(job, centrality::edge_betweenness);
    let one_step = Contender::rust("one step", |job| percolation(job, 1));
    let closeness = |job: &Job| run(job, centrality::closeness);
    let rustnx_closeness = Contender::python("rustnx", "centrality.rustnx_closeness");
    let networkit_estimate = Contender::python("networkit", "centrality.networkit_estimate");
    let rmat = Input::Generated(|| families::rmat(20, Undirected, 1));
    vec![
        case("edges, email-Enron", real!(ENRON), edges, &[EXACT], 0.5),
        case("edges, cal.cedge", real!(CALIFORNIA), edges, &[EXACT], 0.5),
        case(
            "100 steps, email-Enron",
            real!(ENRON),
            |job| percolation(job, 100),
            &[one_step],
            0.334,
        ),
        case("closeness, email-Enron", real!(ENRON), closeness, &[rustnx_closeness], 10.0),
        Case::new(
            "family",
            "closeness, aleppo-streets",
            real!(ALEPPO),
            Contender::rust("semigraph", closeness),
        ),
        Case {
            parameters: json!({"samples": 4}),
            ..Case::new(
                "family",
                "4 samples, R-MAT 20",
                rmat,
                Contender::rust("semigraph", estimate),
            )
        },
        Case {
            parameters: json!({"samples": 256}),
            ..case("256 samples, R-MAT 20", rmat, estimate, &[networkit_estimate], 5.0)
        },
    ]
}

/// Sizes at which no peer finishes in a reasonable time.
fn scale() -> Vec<Case> {
    const MILLION: u32 = 1_000_000;
    let pentagons = || {
        families::graph(
            5 * MILLION,
            Undirected,
            (0..5 * MILLION).map(|v| (v, v - v % 5 + (v + 1) % 5)),
        )
    };
    let rows = [
        (
            "scale-free 4, 10,000",
            Input::Generated(|| families::scale_free(10_000, 4, Undirected, 1)),
        ),
        (
            "scale-free 4, 100,000",
            Input::Generated(|| families::scale_free(100_000, 4, Undirected, 1)),
        ),
        ("a million pentagons", Input::Generated(pentagons)),
        ("path of a million", Input::Generated(|| families::path(MILLION, Undirected))),
        ("directed path of a million", Input::Generated(|| families::path(MILLION, Directed))),
    ];
    rows.into_iter().map(|(name, input)| Case::new("scale", name, input, OURS)).collect()
}

pub(super) fn first_column(scores: Scores) -> Vec<f64> {
    scores.values().to_vec()
}

fn run(
    job: &Job,
    measure: fn(&Graph, &Options) -> semigraph::algorithms::Result<Scores>,
) -> Result<()> {
    job.time_on_graph(|graph| measure(graph, &Options::new()), first_column)
}

fn estimate(job: &Job) -> Result<()> {
    let (graph, samples) =
        (job.graph()?, serde_json::from_value(job.parameters()?["samples"].take())?);
    job.time(|| centrality::betweenness(&graph, &Options::new().samples(samples)), first_column)
}

fn percolation(job: &Job, steps: usize) -> Result<()> {
    let graph = job.graph()?;
    let state = |step: usize, vertex: usize| ((31 * vertex + 17 * step) % 100 + 1) as f64 / 100.0;
    let states: Vec<Vec<f64>> = (0..steps)
        .map(|step| (0..graph.vertex_count()).map(|vertex| state(step, vertex)).collect())
        .collect();
    job.time(|| centrality::percolation(&graph, &states, &Options::new()), first_column)
}
