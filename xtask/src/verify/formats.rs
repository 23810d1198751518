//! Other projects' sample files against the counts that established readers give.

use anyhow::{Context, Result, bail, ensure};
use semigraph::io::Input;
use semigraph::{LoadOptions, load};

use super::Checks;
use crate::datasets::open;

/// A file under `formats/` on each line, with its vertices and its edges before any merge, or else
/// a phrase of its refusal. The counts are igraph's for GML, GraphML and Pajek, scipy's for Matrix
/// Market and NetworKit's for METIS and KONECT. Where they fail, or join the two sides of a
/// bipartite graph, and for tables, the counts are taken from the text.
const SAMPLES: &str = include_str!("formats.txt");

pub(super) fn check(checks: &mut Checks<'_>) {
    for (name, expected) in SAMPLES.lines().filter_map(|line| line.split_once(' ')) {
        checks.run_on_data(&format!("formats/{name}"), |data| {
            sample(open(data, &format!("formats/{name}"))?, expected.trim())
        });
    }
    // The counts are NumPy's, of the cells above the diagonal.
    for (name, edges, negative) in
        [("func-schaefer400.csv", 77_437, 0), ("struc-schaefer400.csv", 4_963, 14)]
    {
        checks.run_on_data(&format!("formats/hcp-{name}"), |data| {
            let options = LoadOptions::new().invert_weights(true).drop_negative(true);
            let loaded = load(open(data, &format!("graphs/hcp-{name}"))?, &options)?;
            let found = (loaded.graph.edge_count(), loaded.report.negative_edges);
            ensure!(!loaded.graph.is_directed() && found == (edges, negative), "found {found:?}");
            Ok(format!("{edges} edges, and {negative} negative ones"))
        });
    }
}

fn sample(input: Input, expected: &str) -> Result<String> {
    match (load(input, &LoadOptions::new()), expected.strip_prefix("refused: ")) {
        (Err(error), Some(phrase)) if error.to_string().contains(phrase) => Ok(expected.to_owned()),
        (Ok(_), Some(_)) => bail!("it loaded, but should be {expected}"),
        (outcome, _) => {
            let loaded = outcome.context("it did not load")?;
            let edges = loaded.graph.edge_count() + loaded.report.merged_edges;
            let joint = if loaded.graph.is_directed() { "arcs" } else { "edges" };
            let found = format!("{} vertices, {edges} {joint}", loaded.graph.vertex_count());
            ensure!(found == expected, "found {found}, expected {expected}");
            Ok(found)
        }
    }
}
