//! Angular analysis, from lines that have been read to the measures of each.

use std::fs;

use anyhow::{Context, Result};
use semigraph::algorithms::centrality::{Options, edge_betweenness};
use semigraph::io::{self, Line, ReadOptions};
use semigraph::{LabeledGraph, LoadOptions};
use serde_json::json;

use crate::bench::case::{Case, Contender, real};
use crate::bench::job::Job;
use crate::datasets::{ALEPPO, Dataset, WUHAN};

const WHOLE: Contender = Contender::rust("semigraph", |job| angular(job, &city(job)?));
const CENTRE: Contender = Contender::rust("semigraph", |job| {
    let options = LoadOptions::new().read(ReadOptions::new().crs("none"));
    angular(job, &semigraph::load(io::Input::open(job.folder().join("lines.csv"))?, &options)?)
});
const CITYSEER: Contender = Contender::python("cityseer", "streets.cityseer_angular");
const METRIC: Contender = Contender::rust("metric edge betweenness", |job| {
    let options = options(job)?;
    job.time_on_graph(|graph| edge_betweenness(graph, &options), |_| Vec::new())
});

/// The lines in the centre of a city.
const SEGMENTS: usize = 10_000;

pub(super) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (city, input) in [("aleppo", real!(ALEPPO)), ("wuhan", real!(WUHAN))] {
        cases.extend([800, 2000, 5000].map(|metres| Case {
            setup: Some(write_centre),
            parameters: json!({"city": city, "metres": metres}),
            peers: vec![CITYSEER],
            target: Some(20.0),
            ..Case::new("angular-cityseer", &format!("{city}, {metres} m"), input, CENTRE)
        }));
    }
    cases.push(Case {
        parameters: json!({"city": "aleppo", "metres": 2000}),
        peers: vec![METRIC],
        target: Some(0.1),
        ..Case::new("angular-city", "aleppo, 2000 m", real!(ALEPPO), WHOLE)
    });
    cases.push(Case {
        parameters: json!({"city": "wuhan"}),
        ..Case::new("angular-city", "wuhan, no radius", real!(WUHAN), WHOLE)
    });
    cases
}

fn city(job: &Job) -> Result<LabeledGraph> {
    let dataset: Dataset = if job.parameters()?["city"] == ALEPPO.name { ALEPPO } else { WUHAN };
    dataset.load_with(&job.data()?, ReadOptions::new().geometry(true))
}

fn options(job: &Job) -> Result<Options> {
    Ok(Options::new().cutoffs(job.parameters()?["metres"].as_f64()))
}

/// The peers have other definitions, so there is no answer to compare.
fn angular(job: &Job, streets: &LabeledGraph) -> Result<()> {
    let options = options(job)?;
    job.time(|| streets.angular(&options), |_| Vec::new())
}

/// Writes the lines that start nearest to the median of all starts.
fn write_centre(job: &Job) -> Result<()> {
    let mut lines = city(job)?.geometry.context("the city has no lines")?.lines().to_vec();
    let start = |line: &Line| line.parts[0][0];
    let [x, y] = [0, 1].map(|axis| {
        lines.sort_by(|a, b| start(a)[axis].total_cmp(&start(b)[axis]));
        start(&lines[lines.len() / 2])[axis]
    });
    let distance = |line: &Line| (start(line)[0] - x).hypot(start(line)[1] - y);
    lines.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let row = |line: &Line| {
        let points = Vec::from_iter(line.parts[0].iter().map(|[x, y]| format!("{x} {y}")));
        format!("\"LINESTRING ({})\"\n", points.join(", "))
    };
    let rows: String = lines.iter().take(SEGMENTS).map(row).collect();
    Ok(fs::write(job.folder().join("lines.csv"), format!("wkt\n{rows}"))?)
}
