//! Betweenness within a radius, as urban analysts compute it.

use std::path::Path;

use anyhow::Result;
use semigraph::algorithms::Merge;
use semigraph::algorithms::centrality::{Options, betweenness};
use semigraph::{Direction, Graph};
use serde_json::json;

use super::kinds::in_millimetres;
use crate::bench::case::{Case, Contender, Input};
use crate::bench::job::Job;
use crate::datasets::{ALEPPO, WUHAN};

const OURS: Contender = Contender::rust("semigraph", |job| within(job, &radii(job)?));
const IGRAPH: Contender = Contender::python("igraph", "streets.igraph_betweenness");
const CITYSEER: Contender = Contender::python("cityseer", "streets.cityseer_betweenness");
const LARGEST: Contender =
    Contender::rust("the largest alone", |job| within(job, &radii(job)?[..1]));
const COPIES: u32 = 10;

pub(super) fn cases() -> Vec<Case> {
    let cities = [
        ("aleppo", Input::Real(|data| in_millimetres(&ALEPPO, data))),
        ("wuhan", Input::Real(|data| in_millimetres(&WUHAN, data))),
    ];
    let case = |suite, name: String, input, metres: &[u32], peer, target| Case {
        parameters: json!({"metres": metres}),
        peers: vec![peer],
        target: Some(target),
        ..Case::new(suite, &name, input, OURS)
    };
    let mut cases = Vec::new();
    for (suite, peer, target) in [("radius", IGRAPH, 15.0), ("radius-cityseer", CITYSEER, 1.0)] {
        for (city, input) in cities {
            let row =
                |metres| case(suite, format!("{city}, {metres} m"), input, &[metres], peer, target);
            cases.extend([400, 1000, 2000].map(row));
        }
    }
    for (city, input) in cities {
        let five = [2000, 1600, 1200, 800, 400];
        cases.push(case("radii", format!("{city}, five radii"), input, &five, LARGEST, 0.8));
    }
    let name = "ten times wuhan, 1000 m".to_owned();
    let apart = Contender::rust("one city ten times", one_city_ten_times);
    cases.push(case("radii", name, Input::Real(ten_cities), &[1000], apart, 0.8));
    cases
}

/// In millimetres, as the lengths are.
fn radii(job: &Job) -> Result<Vec<f64>> {
    let metres: Vec<f64> = serde_json::from_value(job.parameters()?["metres"].take())?;
    Ok(metres.iter().map(|metres| 1000.0 * metres).collect())
}

fn within(job: &Job, radii: &[f64]) -> Result<()> {
    let options = Options::new().cutoffs(radii.iter().copied());
    job.time_on_graph(|graph| betweenness(graph, &options), |scores| scores.values().to_vec())
}

/// Copies of Wuhan in a row, each joined to the next by streets of 500 m.
fn ten_cities(data: &Path) -> Result<Graph> {
    let city = in_millimetres(&WUHAN, data)?;
    let n = city.vertex_count() as u32;
    let copy =
        |at: u32| city.edges().map(move |(from, to, length)| (from + at * n, to + at * n, length));
    let links = (0..(COPIES - 1) * n).step_by(1000).map(|vertex| (vertex, vertex + n, 5e5));
    let edges = (0..COPIES).flat_map(copy).chain(links);
    Ok(Graph::from_weighted_edges((COPIES * n) as usize, Direction::Undirected, edges, Merge::Min)?)
}

fn one_city_ten_times(job: &Job) -> Result<()> {
    let (all, options) = (job.graph()?, Options::new().cutoffs(radii(job)?));
    let city = all.subgraph(&Vec::from_iter(0..all.vertex_count() as u32 / COPIES))?;
    job.time(
        || (0..COPIES).try_for_each(|_| betweenness(&city, &options).map(drop)),
        |()| Vec::new(),
    )
}
