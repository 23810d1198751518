//! The table of centralities, its measures of walks, cores and triangles, and null models.

use anyhow::Result;
use semigraph::algorithms::centrality::{self, core, eigenvector, hits, katz};
use semigraph::algorithms::nulls::{self, rewire};
use semigraph::algorithms::triangles::weighted_clustering;
use semigraph::algorithms::{Error, Partition};
use semigraph::study::{DEFAULT_MEASURES, Options, centralities};
use semigraph_tests::families;
use serde_json::json;

use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

type Work = fn(&Job) -> Result<()>;

const NULLS: usize = 1000;

pub(super) fn cases() -> Vec<Case> {
    let case = |name, input, work, peer, target| Case {
        peers: vec![peer],
        target,
        ..Case::new("study", name, input, Contender::rust("semigraph", work))
    };
    let igraph = Contender::python("igraph", "study.igraph_rewire");
    let networkit = Contender::python("networkit", "study.networkit_rewire");
    let alone = Contender::rust("betweenness alone", |job| {
        job.time_on_graph(|graph| centrality::betweenness(graph, &Default::default()), |_| vec![])
    });
    let in_a_loop = Contender::python("igraph", "study.igraph_nulls");
    let connectome = Input::Real(structural_connectome);
    let mut cases = vec![
        case("rewire, biogrid-human", real!(BIOGRID), rewiring, igraph, Some(4.0)),
        case("rewire beside NetworKit", real!(BIOGRID), rewiring, networkit, None),
        case("default table, email-Enron", real!(ENRON), table, alone, Some(0.67)),
        Case {
            parameters: json!({"nulls": NULLS}),
            ..case("1,000 nulls, hcp-struc", connectome, null_model, in_a_loop, Some(10.0))
        },
    ];
    cases.extend(measures());
    cases
}

/// Each graph has an α of about half of what it allows.
fn measures() -> Vec<Case> {
    let graphs = [
        ("email-Enron", real!(ENRON), 0.004),
        ("soc-Epinions1", real!(EPINIONS), 0.005),
        ("web-NotreDame", real!(NOTRE_DAME), 0.003),
        ("wuhan-streets", Input::Real(|data| Ok(WUHAN.load(data)?.graph.without_weights())), 0.1),
    ];
    let igraph = |function| Contender::python("igraph", function);
    let networkit = |function| Contender::python("networkit", function);
    let rows: [(_, Work, _); 4] = [
        (
            "eigenvector",
            leading,
            vec![igraph("study.igraph_eigenvector"), networkit("study.networkit_eigenvector")],
        ),
        ("katz", walks, vec![networkit("study.networkit_katz")]),
        ("hub", hubs, vec![igraph("study.igraph_hub")]),
        ("core", cores, vec![igraph("study.igraph_core"), networkit("study.networkit_core")]),
    ];
    let case = |name: &str, input, work, peers: Vec<Contender>| Case {
        target: (!peers.is_empty()).then_some(1.0),
        peers,
        // NetworKit stops once the eigenvalue has settled, long before the vector has.
        tolerance: 1e-2,
        ..Case::new("measures", name, input, Contender::rust("semigraph", work))
    };
    let mut cases = Vec::new();
    for (measure, work, peers) in rows {
        cases.extend(graphs.map(|(graph, input, alpha)| Case {
            parameters: json!({"alpha": alpha}),
            ..case(&format!("{measure}, {graph}"), input, work, peers.clone())
        }));
    }
    let weighted = [
        (
            "email-Enron",
            Input::Real(|data| Ok(families::with_lengths(&ENRON.load(data)?.graph, 99, 1))),
        ),
        ("hcp-func", Input::Real(connectome)),
    ];
    for (graph, input) in weighted {
        let barrat = vec![igraph("study.igraph_clustering")];
        cases.push(case(&format!("clustering, {graph}"), input, triangles, barrat));
        cases.push(case(&format!("participation, {graph}"), input, spread, Vec::new()));
    }
    cases
}

fn rewiring(job: &Job) -> Result<()> {
    job.time_on_graph(
        |graph| rewire(graph, &Default::default()),
        |it| vec![it.0.edge_count() as f64],
    )
}

fn table(job: &Job) -> Result<()> {
    job.time_on_graph(|graph| centralities(graph, DEFAULT_MEASURES, &Options::new()), |_| vec![])
}

fn null_model(job: &Job) -> Result<()> {
    let options = Options::new().nulls(NULLS, nulls::Options::new());
    job.time_on_graph(|graph| centralities(graph, &["betweenness"], &options), |_| vec![])
}

/// The highest score, for scores that sum to 1. The peers scale theirs in other ways.
fn top_share(scores: &[f64]) -> Vec<f64> {
    vec![scores.iter().copied().fold(0.0, f64::max) / scores.iter().sum::<f64>()]
}

fn leading(job: &Job) -> Result<()> {
    job.time_on_graph(|graph| eigenvector(graph, &Default::default()), |it| top_share(&it.scores))
}

fn walks(job: &Job) -> Result<()> {
    let alpha = serde_json::from_value(job.parameters()?["alpha"].take())?;
    job.time_on_graph(|graph| katz(graph, alpha, &Default::default()), |it| top_share(&it.scores))
}

fn hubs(job: &Job) -> Result<()> {
    job.time_on_graph(|graph| hits(graph, &Default::default()), |[hub, _]| top_share(&hub.scores))
}

fn cores(job: &Job) -> Result<()> {
    let largest = |cores: Vec<u32>| Vec::from_iter(cores.into_iter().max().map(f64::from));
    job.time_on_graph(|graph| Ok::<_, Error>(core(graph)), largest)
}

fn triangles(job: &Job) -> Result<()> {
    job.time_on_graph(weighted_clustering, |scores| scores)
}

fn spread(job: &Job) -> Result<()> {
    let groups = Partition::from_labels(job.graph()?.vertices().map(|vertex| vertex % 7));
    job.time_on_graph(|graph| centrality::participation(graph, &groups), |scores| scores)
}
