use semigraph::Weights;
use semigraph::algorithms::statistics::{
    Options, SpectrumOptions, assortativity, small_world, spectrum, statistics,
};
use semigraph::sparse::internal::sort;
use serde_json::json;

use super::Command;
use crate::console::counted;
use crate::destination::Product;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::nulls::{self, NullArgs};

/// Measure degrees, distances, triangles and singular values
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph stats friends.txt --undirected -o stats.json")]
pub(crate) struct Stats {
    /// The most sources for the hop plot [default: all, unless that is slow]
    #[arg(long, value_name = "K")]
    samples: Option<usize>,
    /// How many leading singular values
    #[arg(long, value_name = "K", default_value_t = 10)]
    singular_values: usize,
    #[command(flatten)]
    nulls: NullArgs,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Stats {
    const PRODUCT: Product = Product::Json;

    fn is_random(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        let options = Options::new().seed(job.seed).monitor(job.monitor());
        let options = self.samples.into_iter().fold(options, Options::samples);
        let facts = statistics(graph, &options)?;
        if let Some(samples) = facts.hop_samples {
            job.tell(&format!(
                "the hop plot and effective diameter are estimated from {}",
                counted(samples, "source", "sources")
            ));
        }
        let mut spectrum =
            spectrum(graph, self.singular_values, &SpectrumOptions::new().monitor(job.monitor()))?;
        if !spectrum.converged {
            job.warn("the singular values have not converged, and may be too low");
        }
        sort::floats(&mut spectrum.network_values);
        spectrum.network_values.reverse();
        spectrum.network_values.truncate(self.singular_values);
        let mut fields = json!({
            "vertices": graph.vertex_count(),
            "edges": graph.edge_count(),
            "degree_exponent": facts.power_law.map(|law| law.exponent),
            "degree_exponent_from": facts.power_law.map(|law| law.least_degree),
            "assortativity": assortativity(graph),
            "effective_diameter": facts.effective_diameter,
            "hop_samples": facts.hop_samples,
            "triangles": facts.triangles,
            "mean_clustering": facts.mean_clustering,
            "singular_values": spectrum.singular_values,
            "network_values": spectrum.network_values,
            "hop_plot": facts.hop_plot,
            "degree_distribution": facts.degrees,
            "triangle_participation": facts.triangle_participation,
        });
        if let Some((count, rewiring)) = self.nulls.options(job) {
            let found = small_world(graph, count, &options, &rewiring)?;
            job.tell(&nulls::describe(&found.mixing));
            found.mixing.warning().inspect(|warning| job.warn(warning));
            for (name, significance) in found.significance {
                fields[format!("{name}_z")] = json!(significance.and_then(|it| it.z));
                fields[format!("{name}_p")] = json!(significance.map(|it| it.p));
            }
            fields["small_world_sigma"] = json!(found.sigma);
            if found.sigma.is_none() {
                job.warn("small_world_sigma is undefined, since no null has a triangle");
            }
        }
        job.write_json(&fields)
    }
}
