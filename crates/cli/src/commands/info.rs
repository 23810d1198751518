use semigraph::{LabeledGraph, Weights};
use serde_json::{Value, json};

use super::Command;
use crate::destination::Product;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::summary::component_count;

const SHOWN_EDGES: usize = 5;

/// Show what a file holds and how it is read
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph info roads.txt --columns 2,3,4 --undirected")]
pub(crate) struct Info {
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Info {
    const PRODUCT: Product = Product::Json;

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let loaded = job.load(&self.input, Weights::Lengths)?;
        let (graph, report) = (&loaded.graph, &loaded.report);
        let (n, loops) = (graph.vertex_count(), graph.loop_count());

        // A loop makes no vertex less isolated, so degrees leave it out.
        let mut degrees = vec![0u32; n];
        for (from, to, _) in graph.edges().filter(|(from, to, _)| from != to) {
            degrees[from as usize] += 1;
            degrees[to as usize] += 1;
        }
        let ends = 2.0 * (graph.edge_count() - loops) as f64;
        let mut facts = json!({
            "format": report.format.name(),
            "vertices": n,
            "edges": graph.edge_count(),
            "directed": graph.is_directed(),
            "direction_reason": report.direction_reason.to_string(),
            "weighted": graph.is_weighted() || report.unused_weights,
            "components": component_count(graph)?,
            "loops": loops,
            "parallel_edges_merged": report.merged_edges,
            "isolated_vertices": degrees.iter().filter(|&&degree| degree == 0).count(),
            "max_degree": degrees.iter().max().unwrap_or(&0),
            "mean_degree": ends / n.max(1) as f64,
            "density": ends / 2.0 / pairs(n, graph.is_directed()).max(1.0),
        });
        if graph.is_weighted() {
            let weights = || graph.edges().map(|(.., weight)| weight);
            facts["min_weight"] = json!(weights().reduce(f64::min));
            facts["max_weight"] = json!(weights().reduce(f64::max));
        }
        if let Some(member) = &report.member {
            facts["member"] = json!(member);
        }
        if job.destination.is_for_the_eye() {
            show_reading(&mut facts, loaded);
        } else {
            facts["columns"] = report.columns.as_ref().map_or(Value::Null, |columns| {
                json!({"source": columns.source, "target": columns.target, "weight": columns.weight})
            });
        }
        job.write_json(&facts)
    }
}

/// Adds the columns and the first few edges, in which a misread file shows at a glance.
fn show_reading(facts: &mut Value, loaded: &LabeledGraph) {
    let LabeledGraph { graph, labels, report, .. } = loaded;
    if let Some(columns) = &report.columns {
        facts["source_column"] = json!(columns.source);
        facts["target_column"] = json!(columns.target);
        columns.weight.iter().for_each(|name| facts["weight_column"] = json!(name));
    }
    let joint = if graph.is_directed() { "→" } else { "—" };
    for (number, (from, to, weight)) in (1..=SHOWN_EDGES).zip(graph.edges()) {
        let mut edge = format!("{:.60} {joint} {:.60}", labels.get(from), labels.get(to));
        if graph.is_weighted() {
            edge += &format!("  ({weight})");
        }
        facts[format!("edge_{number}")] = json!(edge);
    }
}

fn pairs(vertices: usize, ordered: bool) -> f64 {
    vertices as f64 * (vertices as f64 - 1.0) / if ordered { 1.0 } else { 2.0 }
}
