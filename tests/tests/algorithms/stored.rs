//! What serde stored in a released format must load in every later release.

use std::fmt::Debug;

use semigraph_algorithms::Direction::Undirected;
use semigraph_algorithms::*;
use semigraph_semiring::Named;
use semigraph_sparse::{Csr, Matrix, Vector};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json, to_value};

fn fixture(name: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("../../fixtures/serde-1.json")).unwrap()[name].take()
}

/// The fixture loads with nothing lost, and so does what is stored today.
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: T) {
    let stored = fixture(name);
    assert_eq!(to_value(from_value::<T>(stored.clone()).unwrap()).unwrap(), stored);
    assert_eq!(serde_json::from_str::<T>(&serde_json::to_string(&value).unwrap()).unwrap(), value);
}

#[test]
fn format_1_loads() -> Result<()> {
    let edges = [(0, 1, 0.5), (0, 2, 0.25), (1, 2, 0.75), (2, 3, 0.5), (3, 3, 0.5)];
    let graph = Graph::from_weighted_edges(5, Undirected, edges, Merge::Min)?;
    let loaded: Graph = from_value(fixture("graph")).unwrap();
    assert!(loaded.edges().eq(edges) && loaded.vertex_count() == 5 && !loaded.is_directed());
    let bare: Graph = from_value(to_value(graph.clone().without_weights()).unwrap()).unwrap();
    assert!(!bare.is_weighted() && bare.adjacency() == graph.adjacency());

    check::<Matrix<f64>>("matrix", graph.weight_matrix().clone());
    check::<Csr<()>>("csr", graph.adjacency().clone().into_csr()?);
    check::<Vector<f64>>("vector", graph.weight_matrix().row(2).eval()?);
    check("scores", centrality::betweenness(&graph, &centrality::Options::new())?);
    check("pagerank", centrality::pagerank(&graph, &Default::default())?);
    check("tree", traversal::bfs(&graph, 0, &Default::default())?);
    check("shortest", paths::shortest_paths(&graph, 0, &paths::Options::new())?);
    check(
        "widest",
        paths::shortest_paths(&graph, 0, &paths::Options::new().semiring(Named::MaxMin))?,
    );
    check("blocks", connectivity::blocks(&graph));
    check("clusters", clustering::peer_pressure(&graph, &Default::default())?);
    check("independent", independent_set::maximal_independent_set(&graph, &Default::default())?);
    check("forest", spanning::minimum_spanning_forest(&graph, &Default::default())?);
    check("triangles", triangles::triangles(&graph, &Default::default())?);
    check("statistics", statistics::statistics(&graph, &Default::default())?);
    check("spectrum", statistics::spectrum(&graph, 2, &Default::default())?);
    check("parts", partition::partition(&graph, 2, &Default::default())?);
    Ok(())
}

#[test]
fn a_graph_of_format_2_keeps_its_strengths_and_its_noise() {
    let stored: Value = serde_json::from_str(include_str!("../../fixtures/serde-2.json")).unwrap();
    let [ties, streets] = ["ties", "streets"].map(|name| {
        let graph: Graph = from_value(stored[name].clone()).unwrap();
        assert_eq!(to_value(&graph).unwrap(), stored[name]);
        graph
    });
    assert_eq!(
        (ties.weight(0, 1), ties.by_strength().weight(0, 1)),
        (Some(1.0 / 49.0), Some(49.0))
    );
    assert_eq!((internal::length_noise(&streets), streets.has_strengths()), (2e-9, false));
}

#[test]
fn a_graph_of_format_2_keeps_its_sides() {
    let stored: Value = serde_json::from_str(include_str!("../../fixtures/serde-2.json")).unwrap();
    let graph: Graph = from_value(stored["guests"].clone()).unwrap();
    assert_eq!(graph.sides(), Some(&[Side::Targets, Side::Sources][..]));
    assert_eq!(to_value(&graph).unwrap(), stored["guests"]);
}

/// So do formats such as bincode.
#[test]
fn a_graph_loads_from_fields_without_names() {
    let first: Graph = from_value(json!([1, 2, true, [[0, 1]], [4.0]])).unwrap();
    let second: Graph = from_value(json!([2, 2, true, [[0, 1]], [4.0], true, 0.0, null])).unwrap();
    assert_eq!((first.weight(0, 1), second.weight(0, 1)), (Some(4.0), Some(0.25)));
}

#[test]
fn what_is_malformed_or_newer_is_refused() {
    fn refused<T: DeserializeOwned + Debug>(name: &str, key: &str, value: Value, expected: &str) {
        let mut stored = fixture(name);
        stored[key] = value;
        let error = from_value::<T>(stored).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    refused::<Graph>("graph", "version", json!(3), "version 3 needs a newer semigraph");
    refused::<Matrix<f64>>("matrix", "version", json!(2), "version 2 needs a newer semigraph");
    refused::<Graph>("graph", "vertices", json!(3), "no vertex 3");
    refused::<Graph>("graph", "weights", json!([1.0]), "1 weights for 5 edges");
    refused::<Matrix<f64>>("matrix", "shape", json!([2, 2]), "out of bounds");
    refused::<centrality::Scores>("scores", "columns", json!([]), "at least one column");
    refused::<paths::ShortestPaths>("shortest", "parents", json!([1, 0, 0, 2, null]), "a cycle");
}
