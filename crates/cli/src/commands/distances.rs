use anyhow::Result;
use semigraph::algorithms::distances::{
    Options, Variant, diameter, eccentricity, efficiency, local_efficiency,
};
use semigraph::{Graph, Weights};
use serde_json::json;

use super::Command;
use crate::choice::among;
use crate::console::grouped;
use crate::destination::Product;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::MinLengthArgs;
use crate::output::{Column, Table};

/// Find the greatest distance, and the radius
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph diameter mail.txt.gz --undirected")]
pub(crate) struct Diameter {
    #[command(flatten)]
    args: Args,
}

/// Find the distance from each vertex to the farthest reached
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph eccentricity streets.csv --undirected --weighted")]
pub(crate) struct Eccentricity {
    #[command(flatten)]
    args: Args,
}

/// Find the mean of the distances, and of their inverses
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph efficiency connectome.csv --invert-weights --local")]
pub(crate) struct Efficiency {
    /// For each vertex, the efficiency among its neighbours
    #[arg(long)]
    local: bool,
    #[command(flatten)]
    variant: VariantArgs,
    #[command(flatten)]
    args: Args,
}

#[derive(Debug, clap::Args)]
pub(super) struct VariantArgs {
    /// Whose local efficiency; the Brain Connectivity Toolbox recommends Wang's [default: latora]
    #[arg(long, value_parser = among(&[("latora", Variant::Latora), ("wang", Variant::Wang)]))]
    pub(super) variant: Option<Variant>,
}

#[derive(Debug, clap::Args)]
struct Args {
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    lengths: MinLengthArgs,
}

impl Args {
    fn load<'a>(&self, job: &'a Job) -> Result<(&'a Graph, Options)> {
        let options =
            self.lengths.apply(Options::new().monitor(job.monitor()), Options::min_length);
        Ok((&job.load(&self.input, Weights::Lengths)?.graph, options))
    }
}

pub(super) fn whose(variant: Variant) -> &'static str {
    match variant {
        Variant::Wang => "as Wang et al. and the Brain Connectivity Toolbox define it",
        _ => "as Latora and Marchiori define it",
    }
}

impl Command for Diameter {
    const PRODUCT: Product = Product::Json;

    fn run(self, job: &Job) -> Result<()> {
        let (graph, options) = self.args.load(job)?;
        let found = diameter(graph, &options)?;
        if !found.is_connected {
            job.tell(&format!(
                "some pairs have no path: the diameter is the longest distance there is, and the \
                 radius is that of the largest {}component",
                if graph.is_directed() { "strong " } else { "" }
            ));
        }
        // Hops are whole numbers.
        let number = |it: f64| if graph.is_weighted() { json!(it) } else { json!(it as u64) };
        job.write_json(&json!({"diameter": number(found.diameter), "radius": number(found.radius)}))
    }
}

impl Command for Eccentricity {
    fn run(self, job: &Job) -> Result<()> {
        let (graph, options) = self.args.load(job)?;
        let values = eccentricity(graph, &options)?;
        let column = if graph.is_weighted() {
            Column::floats(values)
        } else {
            Column::integers(values.into_iter().map(|hops| hops as i64))
        };
        job.write_table(Table::by_vertex(graph).column("eccentricity", column).ranked())
    }
}

impl Command for Efficiency {
    fn product(&self) -> Product {
        if self.local { Product::Table } else { Product::Json }
    }

    fn run(self, job: &Job) -> Result<()> {
        let (graph, options) = self.args.load(job)?;
        let n = graph.vertex_count() as u64;
        if self.local {
            let variant = self.variant.variant.unwrap_or_default();
            let values = local_efficiency(graph, &options.variant(variant))?;
            let mean = values.iter().fold(0.0, |sum, value| sum + value) / n.max(1) as f64;
            job.tell(&format!("mean local efficiency {mean:.6}, {}", whose(variant)));
            let table = Table::by_vertex(graph).column("efficiency", Column::floats(values));
            return job.write_table(table.ranked());
        }
        job.warn_of_ignored(&["variant"], "it goes with --local");
        let found = efficiency(graph, &options)?;
        let pairs = n * n.saturating_sub(1);
        if found.joined_pairs < pairs {
            job.tell(&format!(
                "the mean distance is over the {} of {} ordered pairs that a path joins",
                grouped(found.joined_pairs),
                grouped(pairs)
            ));
        }
        job.write_json(&json!({
            "mean_distance": found.mean_distance,
            "global_efficiency": found.global_efficiency,
        }))
    }
}
