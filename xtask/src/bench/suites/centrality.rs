//! Betweenness and its family.

use std::path::Path;

use anyhow::Result;
use semigraph::Direction::{Directed, Undirected};
use semigraph::Graph;
use semigraph::algorithms::centrality::{self, Options, Scores};
use semigraph_tests::families;
use serde_json::json;

use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

const OURS: Contender = Contender::rust("semigraph", |job| run(job, centrality::betweenness));
pub(super) const RUSTNX: Contender = Contender::python("rustnx", "centrality.rustnx_betweenness");
/// For a graph on which it needs more than five minutes.
const SAMPLED_RUSTNX: Contender =
    Contender::python("rustnx, scaled from 1,000 sources", "centrality.rustnx_scaled_betweenness");
/// Our exact betweenness of vertices, as a yardstick for other work.
const EXACT: Contender = Contender::rust("exact, of vertices", |job| {
    let graph = job.graph()?;
    job.time(|| centrality::betweenness(&graph, &Options::new()), |_| Vec::new())
});
const IGRAPH: Contender = Contender::python("igraph", "centrality.igraph_betweenness");
const NETWORKIT: Contender = Contender::python("networkit", "centrality.networkit_betweenness");
const RUSTWORKX: Contender = Contender::python("rustworkx", "centrality.rustworkx_betweenness");

/// In whole millionths, so that the peers' sums tie exactly where ours do.
pub(super) const WHOLE_CALIFORNIA: Input = Input::Real(|data| {
    Ok(families::reweighted(&CALIFORNIA.load(data)?.graph, |length| (length * 1e6).round()))
});

pub(super) const WEIGHTED_FACEBOOK: Input =
    Input::Real(|data| Ok(families::with_lengths(&FACEBOOK.load(data)?.graph, 255, 1)));

pub(super) fn cases() -> Vec<Case> {
    [real_networks(), generated(), weighted(), family(), estimates(), scale()]
        .into_iter()
        .flatten()
        .collect()
}

fn against(suite: &'static str, peers: &[Contender], rows: &[(&str, Input, f64)]) -> Vec<Case> {
    let case = |&(name, input, target): &(&str, Input, f64)| Case {
        peers: peers.to_vec(),
        target: Some(target),
        ..Case::new(suite, name, input, OURS)
    };
    rows.iter().map(case).collect()
}

fn real_networks() -> Vec<Case> {
    let rows = [
        ("email-Enron", real!(ENRON), 30.0),
        ("as-caida", real!(CAIDA), 6.0),
        ("PGPgiantcompo", real!(PGP), 6.0),
        ("facebook_combined", real!(FACEBOOK), 6.0),
        ("ca-GrQc", real!(GRQC), 6.0),
        ("wiki-Vote", real!(WIKI_VOTE), 6.0),
        ("power", real!(POWER), 6.0),
    ];
    // The other peers are slower, and here would each take minutes to show it.
    let large = [
        ("ca-CondMat", real!(CONDMAT), 6.0),
        ("biogrid-human", real!(BIOGRID), 42.0),
        ("p2p-Gnutella31", real!(GNUTELLA), 22.0),
        ("cit-HepPh", real!(HEPPH), 24.0),
        ("soc-Epinions1", real!(EPINIONS), 6.0),
    ];
    let all_peers = against("betweenness", &[RUSTNX, IGRAPH, NETWORKIT, RUSTWORKX], &rows);
    let sampled =
        against("betweenness", &[SAMPLED_RUSTNX], &[("tech-RL-caida", real!(ROUTERS), 6.0)]);
    [all_peers, against("betweenness", &[RUSTNX], &large), sampled].into_iter().flatten().collect()
}

fn generated() -> Vec<Case> {
    use families::{geometric, random, scale_free};
    const N: u32 = 10_000;
    let rows = [
        ("scale-free 2", Input::Generated(|| scale_free(N, 2, Undirected, 1)), 6.0),
        ("scale-free 8", Input::Generated(|| scale_free(N, 8, Undirected, 1)), 6.0),
        ("scale-free 2, directed", Input::Generated(|| scale_free(N, 2, Directed, 1)), 6.0),
        ("scale-free 8, directed", Input::Generated(|| scale_free(N, 8, Directed, 1)), 6.0),
        ("random 1.5", Input::Generated(|| random(N, 15_000, Undirected, 1)), 6.0),
        ("random 5", Input::Generated(|| random(N, 50_000, Undirected, 1)), 6.0),
        ("random 2, directed", Input::Generated(|| random(N, 20_000, Directed, 1)), 6.0),
        ("random 5, directed", Input::Generated(|| random(N, 50_000, Directed, 1)), 6.0),
        ("geometric 6", Input::Generated(|| geometric(N, 6.0, Undirected, 1)), 6.0),
        ("geometric 20", Input::Generated(|| geometric(N, 20.0, Undirected, 1)), 6.0),
        ("geometric 10, directed", Input::Generated(|| geometric(N, 10.0, Directed, 1)), 6.0),
        ("grid 100", Input::Generated(|| families::grid(100)), 6.0),
        ("torus 100", Input::Generated(|| families::torus(100)), 6.0),
    ];
    against("generated", &[RUSTNX, IGRAPH], &rows)
}

fn weighted() -> Vec<Case> {
    let rows = [
        ("rome99", real!(ROME), 10.0),
        ("cal.cedge", WHOLE_CALIFORNIA, 10.0),
        ("facebook, lengths to 255", WEIGHTED_FACEBOOK, 5.0),
    ];
    let aleppo = Input::Real(|data| in_millimetres(&ALEPPO, data));
    let wuhan = Input::Real(|data| in_millimetres(&WUHAN, data));
    let mut cases = against("weighted", &[RUSTNX, NETWORKIT, IGRAPH], &rows);
    cases.extend(against("weighted", &[RUSTNX], &[("aleppo-streets", aleppo, 10.0)]));
    cases.extend(against("weighted", &[SAMPLED_RUSTNX], &[("wuhan-streets", wuhan, 10.0)]));
    cases
}

/// So that the peers' sums tie exactly where ours do.
pub(super) fn in_millimetres(streets: &Dataset, data: &Path) -> Result<Graph> {
    Ok(families::reweighted(&streets.load(data)?.graph, |length| (length * 1e3).round()))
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
        ("web-NotreDame", real!(NOTRE_DAME)),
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
