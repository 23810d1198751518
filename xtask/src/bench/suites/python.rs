//! Calls through NetworkX, with the conversion of its graph on the clock.

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use semigraph::Direction::Undirected;
use semigraph::Graph;
use semigraph_tests::families;
use serde_json::json;

use super::kinds::WHOLE_CALIFORNIA;
use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::bench::peers;
use crate::datasets::ENRON;
use crate::{execute, root};

pub(super) fn cases() -> Vec<Case> {
    betweenness().into_iter().chain(under_priority()).collect()
}

fn betweenness() -> Vec<Case> {
    let ours = Contender::python("semigraph", "backends.semigraph_betweenness");
    let case = |name, input, target| Case {
        setup: Some(install),
        peers: vec![Contender::python("rustnx", "backends.rustnx_betweenness")],
        target,
        ..Case::new("python", name, input, ours)
    };
    let scale_free = Input::Generated(|| families::scale_free(10_000, 2, Undirected, 1));
    vec![
        case("email-Enron", real!(ENRON), Some(15.0)),
        case("cal.cedge", WHOLE_CALIFORNIA, Some(5.0)),
        case("scale-free 2", scale_free, None),
    ]
}

/// Programs of `xtask/peers/priority.py`, which backend priority must not slow by more than 30%.
/// The peer is NetworkX with the cost of its own dispatch.
fn under_priority() -> Vec<Case> {
    let tiny: fn() -> Graph = || families::path(8, Undirected);
    let small: fn() -> Graph = || families::grid(6);
    let medium: fn() -> Graph = || families::grid(24);
    let large: fn() -> Graph = || families::with_lengths(&families::grid(100), 9, 1);
    let scattered: fn() -> Graph =
        || families::with_lengths(&families::random(5000, 1500, Undirected, 1), 9, 1);
    let rows = [
        ("short_route", "large", large),
        ("small_component", "large", large),
        ("nearby", "large", large),
        ("one_search", "large", large),
        ("first_component", "scattered", scattered),
        ("edit_and_ask", "medium", medium),
        ("is_connected", "tiny", tiny),
        ("is_connected", "large", large),
        ("ego_betweenness", "medium", medium),
        ("few_sources", "large", large),
        ("betweenness", "tiny", tiny),
        ("betweenness", "small", small),
        ("closeness", "small", small),
        ("closeness", "scattered", scattered),
        ("all_pairs", "medium", medium),
        ("all_pairs", "scattered", scattered),
        ("diameter", "small", small),
        ("diameter", "medium", medium),
        ("pagerank", "medium", medium),
        ("triangles", "tiny", tiny),
        ("triangles", "medium", medium),
    ];
    let ours = Contender::python("semigraph", "priority.with_semigraph");
    let case = |(program, size, graph)| Case {
        setup: Some(install),
        parameters: json!({ "program": program }),
        peers: vec![Contender::python("networkx", "priority.with_dispatch_alone")],
        target: Some(0.77),
        ..Case::new("priority", &format!("{program}, {size}"), Input::Generated(graph), ours)
    };
    rows.map(case).into()
}

/// Puts the package, as the working tree has it, beside the peers. Only a change makes it compile.
fn install(_: &Job) -> Result<()> {
    static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
    if IS_INSTALLED.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    let mut pip = Command::new(peers::python()?);
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]);
    execute(pip.arg(root().join("crates/python")))
}
