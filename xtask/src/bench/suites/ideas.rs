//! What each idea is worth: the default, beside the same work with one thing changed.

use anyhow::{Context, Result, ensure};
use semigraph::Direction::Undirected;
use semigraph::Graph;
use semigraph::algorithms::centrality::{self, Options, betweenness};
use semigraph::algorithms::internal::Technique::{self, *};
use semigraph::algorithms::internal::Tuning;
use semigraph::algorithms::{distances, removal};
use semigraph::sparse::internal::InstructionSet;
use semigraph_tests::families;
use serde_json::json;

use super::centrality::first_column;
use super::kinds::{
    CITATIONS, TRIANGLES, WEIGHTED_BIOGRID, WEIGHTED_CONDMAT, WEIGHTED_EPINIONS, WEIGHTED_FACEBOOK,
};
use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

#[derive(Debug, Clone, Copy)]
enum Change {
    Without(Technique),
    Lanes(usize),
    Instructions(InstructionSet),
}

#[derive(Debug, Clone, Copy)]
enum Work {
    Betweenness,
    Edges,
    Within(f64),
    Samples(usize),
    Epsilon(f64),
    Closeness,
    Diameter,
    Dismantle,
}

struct Row {
    change: Change,
    work: Work,
    name: &'static str,
    input: Input,
}

fn rows() -> Vec<Row> {
    use Change::*;
    use Work::*;
    let (enron, caida) = (("email-Enron", real!(ENRON)), ("as-caida", real!(CAIDA)));
    let (aleppo, wuhan) = (("aleppo", real!(ALEPPO)), ("wuhan", real!(WUHAN)));
    let (gnutella, gowalla) = (("Gnutella31", real!(GNUTELLA)), ("gowalla", real!(GOWALLA)));
    let (power, facebook) = (("power", real!(POWER)), ("weighted facebook", WEIGHTED_FACEBOOK));
    let biogrid = ("biogrid", real!(BIOGRID));
    let grid = ("grid 100", Input::Generated(|| families::grid(100)));
    let rmat = ("R-MAT 20", Input::Generated(|| families::rmat(20, Undirected, 1)));
    let (lengths, fractions) =
        (("weighted biogrid", WEIGHTED_BIOGRID), ("weighted CondMat", WEIGHTED_CONDMAT));
    let (votes, web) = (("wiki-Vote", real!(WIKI_VOTE)), ("NotreDame", real!(NOTRE_DAME)));
    let (citations, triangles) = (("citations", CITATIONS), ("triangles 160", TRIANGLES));
    let trust = ("weighted Epinions", WEIGHTED_EPINIONS);
    let table = [
        (Without(Pruning), Betweenness, vec![lengths, facebook]),
        (Without(Pruning), Closeness, vec![lengths]),
        (Without(Triangles), Betweenness, vec![fractions]),
        (Without(Transposition), Betweenness, vec![votes]),
        (Without(Stages), Betweenness, vec![citations]),
        (Without(Sinks), Betweenness, vec![gnutella]),
        (Without(Trees), Betweenness, vec![trust, web]),
        (Without(Fronts), Betweenness, vec![triangles]),
        (Without(ShortLengths), Betweenness, vec![fractions, triangles]),
        (Without(Blocks), Betweenness, vec![enron, caida, power]),
        (Without(Twins), Betweenness, vec![enron, caida]),
        (Without(Twins), Closeness, vec![enron, caida]),
        (Without(Hierarchy), Betweenness, vec![power, aleppo]),
        (Without(Hierarchy), Closeness, vec![aleppo]),
        (Without(Symmetry), Betweenness, vec![enron, aleppo]),
        (Without(Trimming), Betweenness, vec![enron, biogrid]),
        (Without(Neighbors), Betweenness, vec![enron, caida]),
        (Without(Landmarks), Betweenness, vec![enron, lengths]),
        (Without(Regions), Within(1000.0), vec![aleppo, wuhan]),
        (Without(DistanceOrder), Betweenness, vec![grid]),
        (Without(WholeLengths), Betweenness, vec![fractions]),
        (Without(ShortCounts), Betweenness, vec![enron, biogrid]),
        (Without(SingleCounts), Edges, vec![web]),
        (Without(Slices), Samples(2000), vec![gowalla]),
        (Without(SplitLevels), Samples(64), vec![gowalla]),
        (Without(SplitLevels), Samples(16), vec![rmat]),
        (Without(PathSamples), Epsilon(0.01), vec![gowalla]),
        (Without(SingleSearches), Dismantle, vec![power]),
        (Without(Pivots), Diameter, vec![enron, aleppo]),
        (Lanes(1), Betweenness, vec![caida]),
        (
            Instructions(InstructionSet::Avx2),
            Betweenness,
            vec![enron, lengths, gnutella, triangles],
        ),
        (Instructions(InstructionSet::Portable), Betweenness, vec![enron, aleppo]),
    ];
    let rows = table.into_iter().flat_map(|(change, work, inputs)| {
        inputs.into_iter().map(move |(name, input)| Row { change, work, name, input })
    });
    rows.collect()
}

pub(super) fn cases() -> Vec<Case> {
    let ours = Contender::rust("semigraph", by_default);
    let case = |(number, Row { change, work, name, input })| Case {
        parameters: json!(number),
        peers: vec![Contender::rust("changed", changed)],
        // Two estimates agree only within their accuracy.
        tolerance: if matches!(work, Work::Epsilon(_)) { f64::INFINITY } else { 1e-9 },
        ..Case::new("ideas", &format!("{change:?}, {work:?}, {name}"), input, ours)
    };
    rows().into_iter().enumerate().map(case).collect()
}

fn row(job: &Job) -> Result<Row> {
    let number = job.parameters()?.as_u64().context("the number of a row")?;
    Ok(rows().swap_remove(number as usize))
}

fn by_default(job: &Job) -> Result<()> {
    let (Row { change, work, .. }, tuning) = (row(job)?, Tuning::default());
    job.time_on_graph(|graph| work.run(graph, tuning.clone()), |answer| answer)?;
    if let Change::Without(technique) = change {
        ensure!(tuning.count(technique) > 0, "{technique:?} is not used here");
    }
    Ok(())
}

fn changed(job: &Job) -> Result<()> {
    let (Row { change, work, .. }, mut tuning) = (row(job)?, Tuning::default());
    match change {
        Change::Without(technique) => tuning.forbidden.push(technique),
        Change::Lanes(lanes) => tuning.lanes = Some(lanes),
        Change::Instructions(set) => tuning.instructions = Some(set),
    }
    job.time_on_graph(|graph| work.run(graph, tuning.clone()), |answer| answer)
}

impl Work {
    fn run(self, graph: &Graph, tuning: Tuning) -> semigraph::algorithms::Result<Vec<f64>> {
        let options = Options::new().tuning(tuning.clone());
        let distances = distances::Options::new().tuning(tuning.clone());
        let removal = removal::Options::new().tuning(tuning);
        Ok(match self {
            Self::Betweenness => first_column(betweenness(graph, &options)?),
            Self::Edges => first_column(centrality::edge_betweenness(graph, &options)?),
            Self::Within(radius) => first_column(betweenness(graph, &options.cutoffs([radius]))?),
            Self::Samples(count) => first_column(betweenness(graph, &options.samples(count))?),
            Self::Epsilon(it) => first_column(betweenness(graph, &options.accuracy(it, 0.1))?),
            Self::Closeness => first_column(centrality::closeness(graph, &options)?),
            Self::Diameter => vec![distances::diameter(graph, &distances)?.diameter],
            Self::Dismantle => vec![removal::dismantle(graph, &removal)?.robustness],
        })
    }
}
