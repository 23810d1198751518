//! Exact betweenness, with a suite for each kind of graph.

use std::path::Path;

use anyhow::Result;
use semigraph::Direction::{Directed, Undirected};
use semigraph::Graph;
use semigraph_tests::families::{self, reweighted, with_lengths};

use super::centrality::{IGRAPH, NETWORKIT, OURS, RUSTNX, RUSTWORKX};
use crate::bench::case::{Case, Contender, Input, real};
use crate::datasets::*;

/// For a graph on which it needs minutes.
const SCALED: Contender =
    Contender::python("rustnx-scaled", "centrality.rustnx_scaled_betweenness");

/// In whole millionths, so that the peers' sums tie exactly where ours do.
pub(super) const WHOLE_CALIFORNIA: Input = Input::Real(|data| {
    Ok(families::reweighted(&CALIFORNIA.load(data)?.graph, |length| (length * 1e6).round()))
});

pub(super) const WEIGHTED_FACEBOOK: Input = Input::Real(|data| drawn(&FACEBOOK, data, 255));
pub(super) const WEIGHTED_BIOGRID: Input = Input::Real(|data| drawn(&BIOGRID, data, 999));
pub(super) const WEIGHTED_EPINIONS: Input = Input::Real(|data| drawn(&EPINIONS, data, 999));
/// Lengths of 1/k for k up to 6, in sixtieths.
pub(super) const WEIGHTED_CONDMAT: Input =
    Input::Real(|data| Ok(reweighted(&drawn(&CONDMAT, data, 6)?, |count| 60.0 / count)));
pub(super) const CITATIONS: Input = Input::Generated(|| families::citations(30_000, 1));
pub(super) const TRIANGLES: Input = Input::Generated(|| families::triangle_mesh(160, 1));

fn drawn(dataset: &Dataset, data: &Path, longest: u32) -> Result<Graph> {
    Ok(with_lengths(&dataset.load(data)?.graph, longest, 1))
}

/// So that the peers' sums tie exactly where ours do.
pub(super) fn in_millimetres(streets: &Dataset, data: &Path) -> Result<Graph> {
    Ok(reweighted(&streets.load(data)?.graph, |length| (length * 1e3).round()))
}

pub(super) fn cases() -> Vec<Case> {
    [undirected(), directed(), weighted(), streets(), meshes(), generated()]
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

fn undirected() -> Vec<Case> {
    let small = [
        ("email-Enron", real!(ENRON), 30.0),
        ("as-caida", real!(CAIDA), 6.0),
        ("PGPgiantcompo", real!(PGP), 6.0),
        ("facebook_combined", real!(FACEBOOK), 6.0),
        ("ca-GrQc", real!(GRQC), 6.0),
    ];
    // The other peers are slower, and here would each take minutes to show it.
    let large = [
        ("ca-CondMat", real!(CONDMAT), 6.0),
        ("biogrid-human", real!(BIOGRID), 42.0),
        ("cit-HepPh", real!(HEPPH), 24.0),
    ];
    let mut cases = against("undirected", &[RUSTNX, IGRAPH, NETWORKIT, RUSTWORKX], &small);
    cases.extend(against("undirected", &[RUSTNX], &large));
    cases.extend(against("undirected", &[SCALED], &[("tech-RL-caida", real!(ROUTERS), 6.0)]));
    cases
}

fn directed() -> Vec<Case> {
    let small = [("wiki-Vote", real!(WIKI_VOTE), 6.0)];
    let large = [
        ("p2p-Gnutella31", real!(GNUTELLA), 22.0),
        ("soc-Epinions1", real!(EPINIONS), 6.0),
        ("citations", CITATIONS, 6.0),
    ];
    let mut cases = against("directed", &[RUSTNX, IGRAPH, NETWORKIT, RUSTWORKX], &small);
    cases.extend(against("directed", &[RUSTNX], &large));
    cases.extend(against("directed", &[SCALED], &[("web-NotreDame", real!(NOTRE_DAME), 6.0)]));
    cases
}

fn weighted() -> Vec<Case> {
    let real_lengths = Input::Real(|data| {
        Ok(reweighted(&drawn(&BIOGRID, data, u32::MAX)?, |units| {
            (units + 1e6) / (1e9 * std::f64::consts::PI)
        }))
    });
    let small = [
        ("facebook, 1 to 255", WEIGHTED_FACEBOOK, 5.0),
        ("hcp-func", Input::Real(connectome), 5.0),
    ];
    let large = [
        ("biogrid-human, 1 to 999", WEIGHTED_BIOGRID, 5.0),
        ("biogrid-human, real", real_lengths, 5.0),
        ("ca-CondMat, 1/k", WEIGHTED_CONDMAT, 5.0),
    ];
    let votes = [("wiki-Vote, 1 to 999", Input::Real(|data| drawn(&WIKI_VOTE, data, 999)), 5.0)];
    let trust = [("soc-Epinions1, 1 to 999", WEIGHTED_EPINIONS, 5.0)];
    let mut cases = against("weighted", &[RUSTNX, NETWORKIT, IGRAPH], &small);
    cases.extend(against("weighted", &[SCALED], &large));
    cases.extend(against("weighted-directed", &[RUSTNX, NETWORKIT, IGRAPH], &votes));
    cases.extend(against("weighted-directed", &[SCALED], &trust));
    cases
}

fn streets() -> Vec<Case> {
    let small = [
        ("power", real!(POWER), 6.0),
        ("rome99", real!(ROME), 10.0),
        ("cal.cedge", WHOLE_CALIFORNIA, 10.0),
    ];
    let aleppo = Input::Real(|data| in_millimetres(&ALEPPO, data));
    let wuhan = Input::Real(|data| in_millimetres(&WUHAN, data));
    let mut cases = against("streets", &[RUSTNX, NETWORKIT, IGRAPH], &small);
    cases.extend(against("streets", &[RUSTNX], &[("aleppo-streets", aleppo, 10.0)]));
    cases.extend(against("streets", &[SCALED], &[("wuhan-streets", wuhan, 10.0)]));
    cases
}

fn meshes() -> Vec<Case> {
    let rows = [
        ("grid 150", Input::Generated(|| families::grid(150)), 6.0),
        ("torus 130", Input::Generated(|| families::torus(130)), 6.0),
        ("triangles 160", TRIANGLES, 6.0),
        ("tetrahedra 27", Input::Generated(|| families::tetrahedral_mesh(27)), 6.0),
    ];
    let large = [("triangles 245", Input::Generated(|| families::triangle_mesh(245, 1)), 6.0)];
    let mut cases = against("meshes", &[RUSTNX, IGRAPH], &rows);
    cases.extend(against("meshes", &[SCALED], &large));
    cases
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
