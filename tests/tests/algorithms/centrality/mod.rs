mod angular;
mod cases;
mod currents;
mod groups;
mod kernels;
mod long_runs;
pub(crate) mod properties;
mod reductions;
mod sampling;
mod temporal;
mod ties;

use semigraph_algorithms::Graph;
use semigraph_algorithms::centrality::{Method, Options, betweenness};

const METHODS: [Method; 5] = [
    Method::Lanes,
    Method::Batch,
    Method::DijkstraTriple,
    Method::DijkstraPair,
    Method::BellmanFord,
];

fn methods(graph: &Graph) -> impl Iterator<Item = Method> {
    METHODS.into_iter().filter(|&method| method != Method::Batch || !graph.is_weighted())
}

fn scores(graph: &Graph, options: Options) -> Vec<f64> {
    betweenness(graph, &options).unwrap().values().to_vec()
}
