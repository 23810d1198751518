use std::path::PathBuf;

use semigraph_distributed::model::{Cost, Machine, MapOptions, cost_by_method, map};
use semigraph_distributed::{Layout, Method};
use serde_json::{Value, json};

use super::Command;
use crate::destination::Product;
use crate::job::Job;
use crate::layout::{SavedLayout, distribution_name};
use crate::matrices::SUM;

/// Search for the layout under which `mxm --mpi` is fastest
///
/// It runs in one process, on a model of the cluster, and compares what it finds with the standard
/// layouts, under each method that suits them.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  semigraph map web.mtx --ranks 16 -o layout.json\n  mpirun -np 16 semigraph mxm web.mtx web.mtx --mpi --layout layout.json -o square.mtx"
)]
pub(crate) struct Map {
    /// The left matrix
    a: PathBuf,
    /// The right matrix [default: the left one]
    b: Option<PathBuf>,
    /// How many ranks will share the product
    #[arg(long, value_name = "P")]
    ranks: usize,
    /// How long to search [default: up to 1,000, fewer for many ranks]
    #[arg(long, value_name = "N")]
    generations: Option<usize>,
    /// The seconds that an empty message takes [default: 2e-6]
    #[arg(long, value_name = "S", help_heading = "The cluster")]
    latency: Option<f64>,
    /// The bytes that a rank sends in a second [default: 1e9]
    #[arg(long, value_name = "B", help_heading = "The cluster")]
    bandwidth: Option<f64>,
    /// The seconds that a rank takes to multiply two entries and add the result [default: 1e-8]
    #[arg(long, value_name = "S", help_heading = "The cluster")]
    flop_time: Option<f64>,
}

impl Command for Map {
    const PRODUCT: Product = Product::Json;

    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let operands = job.read_operands(&[&self.a, self.b.as_ref().unwrap_or(&self.a)], SUM)?;
        let mut machine = self.latency.into_iter().fold(Machine::new(), Machine::latency);
        machine = self.bandwidth.into_iter().fold(machine, Machine::bandwidth);
        machine = self.flop_time.into_iter().fold(machine, Machine::flop_time);
        let options = MapOptions::new().machine(machine).seed(job.seed).monitor(job.monitor());
        let options = self.generations.into_iter().fold(options, MapOptions::generations);
        let (a, b) = (&operands[0].matrix, &operands[1].matrix);
        let found = map(a, b, self.ranks, &options)?;

        let mut standard = Vec::new();
        for (layout, cost) in &found.standard {
            let (rows, columns) = layout.parts();
            let distribution = distribution_name(layout.distribution());
            let mut entry = json!({"grid": [rows, columns], "distribution": distribution, "cost": figures(cost)});
            job.tell(&summary(&name(layout), cost));
            let others =
                [("ring", Method::Ring, columns == 1), ("cannon", Method::Cannon, rows == columns)];
            for (method_name, method, _) in others.into_iter().filter(|other| other.2) {
                let cost = cost_by_method(a, b, layout, method, &machine)?;
                job.tell(&summary(&format!("by {method_name}"), &cost));
                entry[method_name] = figures(&cost);
            }
            standard.push(entry);
        }
        if found.standard.iter().any(|(layout, _)| *layout == found.layout) {
            job.tell(&format!(
                "kept {}, since no layout found is clearly faster",
                name(&found.layout)
            ));
        } else {
            job.tell(&summary("found", &found.cost));
        }
        let mut result = serde_json::to_value(SavedLayout::of(&found.layout))?;
        result["cost"] = figures(&found.cost);
        result["standard"] = standard.into();
        job.write_json(&result)
    }
}

fn name(grid: &Layout) -> String {
    let (rows, columns) = grid.parts();
    format!("{rows}x{columns} {}", distribution_name(grid.distribution()))
}

fn summary(name: &str, cost: &Cost) -> String {
    let Cost { seconds, imbalance, bytes, .. } = cost;
    format!(
        "{name:>24}  {seconds:.3e} s modelled, imbalance {imbalance:5.2}, {:.1} MB sent",
        *bytes as f64 / 1e6
    )
}

fn figures(cost: &Cost) -> Value {
    json!({
        "seconds": cost.seconds,
        "communication_seconds": cost.communication_seconds,
        "bytes": cost.bytes,
        "flops": cost.flops,
        "imbalance": cost.imbalance,
    })
}
