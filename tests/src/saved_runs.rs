//! The runs of which `fixtures/checkpoints` holds the state, halfway, in each released format.
//!
//! A fixture `V-NAME.bin` was saved by the release that introduced format V. So a run here must
//! never change.

use std::f64::consts::PI;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::{scores, with_length_noise};
use semigraph_algorithms::{Direction, Graph, Merge, Result, TemporalGraph};
use semigraph_sparse::semiring::Named;

/// Streets of 100 m, measured between UTM coordinates. Vertices are numbered as they appear.
pub fn rotated_grid() -> Graph {
    let mut labels = Vec::new();
    let mut number = |label| {
        let known = labels.iter().position(|&known| known == label);
        known.unwrap_or_else(|| {
            labels.push(label);
            labels.len() - 1
        }) as u32
    };
    let rows = include_str!("../fixtures/rotated-grid.csv").lines().skip(1);
    let edge = |cells: Vec<&'static str>| {
        (number(cells[0]), number(cells[1]), cells[2].parse().expect("a length"))
    };
    let edges: Vec<_> = rows.map(|row| row.split(',').collect()).map(edge).collect();
    Graph::from_weighted_edges(labels.len(), Undirected, edges, Merge::Min).expect("a graph")
}

/// A ring with chords, twins and a leaf on the first 154 of `n` vertices.
fn ring(n: usize, direction: Direction, length: fn(f64) -> f64) -> Graph {
    let ring = (0..150).flat_map(|v| [(v, (v + 1) % 150), (v, (v * v + 3) % 150)]);
    let extras = [(0, 150), (7, 150), (0, 151), (7, 151), (151, 152), (0, 153), (7, 153)];
    let edges = ring.chain(extras).map(|(u, v)| (u, v, length(f64::from((u + 2 * v) % 6 + 1))));
    Graph::from_weighted_edges(n, direction, edges, Merge::Min).expect("a graph")
}

/// Long enough for a hierarchy.
fn ladder() -> Graph {
    let edges = (0..398).flat_map(|v| [(v, v + 2), (v, v ^ 1)]);
    let edges = edges.map(|(u, v)| (u, v, f64::from((u + v) % 5 + 1)));
    Graph::from_weighted_edges(400, Undirected, edges, Merge::Min).expect("a graph")
}

/// A small world with twins, and more vertices than a batch of bit lanes.
fn hubs() -> Graph {
    let edges = (1..1300).flat_map(|v| [(v, v % 37), (v, v % 1000 * 7 % 999)]);
    Graph::from_edges(1300, Undirected, edges).expect("a graph")
}

/// A small world in which most edges have a shorter detour.
fn crowd() -> Graph {
    let edges = (0..1100).flat_map(|v| (1..6).map(move |k| (v, (v * k * k + k) % (220 * k))));
    let edges = edges.map(|(u, v)| (u, v, f64::from((7 * u + v) % 23 + 1)));
    Graph::from_weighted_edges(1100, Undirected, edges, Merge::Min).expect("a graph")
}

/// Many vertices lead into a ring, and it leads to none of them.
fn votes() -> Graph {
    let edges = (150..700).flat_map(|v| [(v, v % 150), (v, v % 47), (v % 150, (v + 1) % 150)]);
    Graph::from_edges(700, Directed, edges).expect("a graph")
}

/// The name of each run.
pub const NAMES: [&str; 11] = [
    "twins",
    "decimals",
    "computed",
    "tolerance",
    "cutoffs",
    "edges",
    "percolation",
    "stress",
    "closeness",
    "isolated",
    "algebraic",
];

/// Those that format 2 added.
pub const SECOND_NAMES: [&str; 4] = ["streets", "street-closeness", "twin-closeness", "paths"];

/// Those whose rules format 3 changed.
pub const THIRD_NAMES: [&str; 6] =
    ["slivers", "noise", "decay", "reliable", "pruned", "transposed"];

/// Those of measures that came later, in the same format.
pub const LATER_NAMES: [&str; 6] =
    ["angular", "currents", "sampled-currents", "resistances", "groups", "events"];

/// The choice of the streets of a warped grid.
fn choice(options: Options) -> Result<Scores> {
    let place = |v: u32| [f64::from(v % 20 * 10 + v * v % 7), f64::from(v / 20 * 10 + v % 3)];
    let ends = (0..380).flat_map(|v| [[v, v + 1], [v, v + 20]]).filter(|it| it[1] % 20 > 0);
    let lines = ends.map(|it| Street::new(it, &it.map(place))).collect::<Result<Vec<_>>>()?;
    let found = angular(&lines, &options.cutoffs([120.0, f64::INFINITY]))?;
    Ok(scores(found.concat().iter().map(|it| it.choice).collect(), None))
}

/// Runs one of them, with a checkpoint or a monitor from `options`.
pub fn run(name: &str, options: Options) -> Result<Scores> {
    let plain = |n, direction| ring(n, direction, |_| 1.0).without_weights();
    let reciprocals = ring(154, Undirected, f64::recip);
    match name {
        "twins" => betweenness(&plain(154, Undirected), &options),
        "decimals" => betweenness(&ring(154, Undirected, |k| k / 10.0), &options),
        "computed" => betweenness(&rotated_grid(), &options),
        "tolerance" => betweenness(&reciprocals, &options.tolerance(0.05)),
        "cutoffs" => betweenness(&reciprocals, &options.cutoffs([1.0, 1e9])),
        "edges" => edge_betweenness(&plain(154, Undirected), &options),
        "percolation" => {
            let states =
                [3, 7].map(|m| (0..154).map(|v| f64::from(v % m) / 8.0).collect::<Vec<_>>());
            percolation(&plain(154, Directed), &states, &options)
        }
        "stress" => stress(&ring(154, Directed, |k| k), &options),
        "closeness" => closeness(&reciprocals, &options),
        "isolated" => betweenness(&plain(400, Undirected), &options),
        "algebraic" => betweenness(&reciprocals, &options.method(Method::DijkstraPair)),
        "streets" => betweenness(&ladder(), &options),
        "street-closeness" => closeness(&ladder(), &options),
        "twin-closeness" => closeness(&hubs(), &options),
        "paths" => betweenness(&hubs(), &options.accuracy(0.1, 0.1)),
        "slivers" => betweenness(&ring(154, Undirected, |k| (k - 1.0 + 1e-8) * PI), &options),
        "noise" => betweenness(&with_length_noise(rotated_grid(), 2e-9)?, &options),
        "decay" => betweenness(&reciprocals, &options.decay(0.7)),
        "reliable" => {
            let links = ring(154, Directed, |k| 1.0 / (k + 0.1));
            betweenness(&links, &options.semiring(Named::MaxTimes))
        }
        "pruned" => betweenness(&crowd(), &options),
        "transposed" => betweenness(&votes(), &options),
        "angular" => choice(options),
        "currents" => betweenness(&reciprocals, &options.current_flow(true)),
        "sampled-currents" => betweenness(&reciprocals, &options.current_flow(true).samples(100)),
        "resistances" => closeness(&reciprocals, &options.current_flow(true)),
        "groups" => group_betweenness(&ladder(), &[vec![7, 200], vec![90]], &options),
        "events" => {
            let events = (0..2000).map(|it| (it * it % 401, it % 389, i64::from(it * 7 % 500), 3));
            temporal_betweenness(
                &TemporalGraph::from_events(401, Directed, events)?,
                Temporal::Shortest,
                &options,
            )
        }
        _ => panic!("there is no run {name}"),
    }
}
