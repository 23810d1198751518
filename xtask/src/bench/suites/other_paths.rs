//! Current flow, groups and time.

use anyhow::{Context, Result};
use semigraph::algorithms::centrality::{
    Options, Scores, Temporal, betweenness, closeness, group_betweenness, temporal_betweenness,
};
use semigraph::{Direction, Graph, TemporalGraph};
use semigraph_tests::events::{Event, by_scalar_scan};
use serde_json::json;

use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::{self, ALEPPO, CONDMAT, POWER};

const CURRENTS: Contender = Contender::rust("semigraph", |job| {
    let samples = job.parameters()?["samples"].as_u64().map(|count| count as usize);
    let options = samples.into_iter().fold(Options::new().current_flow(true), Options::samples);
    job.time_on_graph(|graph| betweenness(graph, &options), values)
});
const RESISTANCES: Contender = Contender::rust("semigraph", |job| {
    job.time_on_graph(|graph| closeness(graph, &Options::new().current_flow(true)), values)
});
const GROUPS: Contender = Contender::rust("semigraph", |job| {
    let count = job.parameters()?["groups"].as_u64().unwrap_or(1) as u32;
    let groups = groups(&job.graph()?, count);
    job.time_on_graph(|graph| group_betweenness(graph, &groups, &Options::new()), values)
});
const VERTICES: Contender = Contender::rust("our betweenness", |job| {
    job.time_on_graph(|graph| betweenness(graph, &Options::new()), |_| Vec::new())
});
const EVENTS: Contender = Contender::rust("semigraph", |job| {
    let (vertices, events) = events(job)?;
    let graph = TemporalGraph::from_events(vertices, Direction::Directed, events)?;
    job.time(|| temporal_betweenness(&graph, Temporal::Shortest, &Options::new()), values)
});
const SCALAR: Contender = Contender::rust("scalar scan, 1 thread", |job| {
    let (vertices, events) = events(job)?;
    job.time(|| anyhow::Ok(by_scalar_scan(vertices, &events)), |scores| scores)
});

const GROUP_SIZE: usize = 20;

pub(super) fn cases() -> Vec<Case> {
    let networkx = |function| vec![Contender::python("NetworkX", function)];
    let mut cases = vec![
        Case {
            peers: networkx("centrality.networkx_current_flow"),
            target: Some(150.0),
            tolerance: 1e-6,
            ..Case::new("current-flow", "power", real!(POWER), CURRENTS)
        },
        Case {
            peers: networkx("centrality.networkx_current_flow_closeness"),
            ..Case::new("current-flow", "power, closeness", real!(POWER), RESISTANCES)
        },
        Case::new("current-flow", "aleppo", real!(ALEPPO), CURRENTS),
        Case::new("current-flow", "ca-CondMat", real!(CONDMAT), CURRENTS),
        Case {
            parameters: json!({"samples": 1000}),
            ..Case::new("current-flow", "ca-CondMat, 1000 samples", real!(CONDMAT), CURRENTS)
        },
        Case {
            peers: vec![VERTICES],
            target: Some(0.5),
            ..Case::new("group-betweenness", "ca-CondMat, 1 group", real!(CONDMAT), GROUPS)
        },
        Case {
            parameters: json!({"groups": 1000}),
            ..Case::new("group-betweenness", "ca-CondMat, 1000 groups", real!(CONDMAT), GROUPS)
        },
    ];
    let timed = [
        ("hypertext", Input::Real(|data| Ok(datasets::events(data, "hypertext")?.graph))),
        (
            "college-messages",
            Input::Real(|data| Ok(datasets::events(data, "college-messages")?.graph)),
        ),
        (
            "slashdot-replies",
            Input::Real(|data| Ok(datasets::events(data, "slashdot-replies")?.graph)),
        ),
    ];
    cases.extend(timed.map(|(name, input)| Case {
        parameters: json!({"name": name}),
        peers: vec![SCALAR],
        target: Some(8.0),
        ..Case::new("temporal", name, input, EVENTS)
    }));
    cases
}

fn values(scores: Scores) -> Vec<f64> {
    scores.values().to_vec()
}

/// The busiest vertices, which are the most work, and then groups at random as in a permutation test.
fn groups(graph: &Graph, count: u32) -> Vec<Vec<u32>> {
    let mut vertices = Vec::from_iter(graph.vertices());
    vertices.sort_by_key(|&vertex| !graph.neighbors(vertex).len());
    let drawn = |seed: u32| {
        semigraph::algorithms::internal::draw_sources(&vertices, GROUP_SIZE, seed.into())
    };
    [vertices[..GROUP_SIZE].to_vec()].into_iter().chain((1..count).filter_map(drawn)).collect()
}

/// The number of vertices, and the distinct events in order of time. Both contenders start from those.
fn events(job: &Job) -> Result<(usize, Vec<Event>)> {
    let name = job.parameters()?["name"].as_str().context("the row has no name")?.to_owned();
    let (text, mut events) =
        (datasets::text(&job.data()?, &format!("graphs/temporal-{name}.csv"))?, Vec::new());
    for row in text.lines().skip(1) {
        let cells = row.split(',').map(str::parse).collect::<Result<Vec<u32>, _>>()?;
        events.push((cells[0] - 1, cells[1] - 1, cells[2].into(), 1));
    }
    events.sort_unstable_by_key(|&(from, to, time, _)| (time, from, to));
    events.dedup();
    Ok((job.graph()?.vertex_count(), events))
}
