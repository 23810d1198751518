use std::path::PathBuf;

use anyhow::ensure;
use semigraph::Weights;
use semigraph::algorithms::statistics::{
    Options, SpectrumOptions, assortativity, densification_exponent, small_world, spectrum,
    statistics,
};
use semigraph::sparse::internal::sort;
use serde_json::json;

use super::Command;
use crate::console::counted;
use crate::destination::Product;
use crate::input::GraphArgs;
use crate::job::{Job, Phase};
use crate::nulls::{self, NullArgs};

/// Measure degrees, distances, triangles and singular values
///
/// Of several files, such as one network over the years, it gives the sizes and the densification
/// exponent: the slope of log edges on log vertices.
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
    /// More graphs, which are read in the same way
    #[arg(value_name = "FILE")]
    more: Vec<PathBuf>,
}

impl Command for Stats {
    const PRODUCT: Product = Product::Json;

    fn is_random(&self) -> bool {
        self.more.is_empty()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        if !self.more.is_empty() {
            return self.measure_series(job);
        }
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

impl Stats {
    fn measure_series(&self, job: &Job) -> anyhow::Result<()> {
        job.refuse(&["samples", "singular-values", "nulls", "swaps"], "several files")?;
        let reading = job.reading(&self.input, Weights::Ignored, false)?;
        let (mut sizes, mut graphs, mut directed) = (Vec::new(), Vec::new(), 0);
        for path in [&self.input.file].into_iter().chain(&self.more) {
            let input = job.open(path)?;
            let name = input.name().to_owned();
            let loaded = job.timed(Phase::Read, || reading.load(input))?;
            let (line, warnings) = reading.summary(&name, &loaded, None)?;
            job.tell(&line);
            warnings.iter().for_each(|warning| job.warn(warning));
            let (vertices, edges) = (loaded.graph.vertex_count(), loaded.graph.edge_count());
            ensure!(edges > 0, "{name} has no edges, so it has no place on a logarithmic scale");
            directed += usize::from(loaded.graph.is_directed());
            sizes.push((vertices, edges));
            graphs.push(json!({ "file": name, "vertices": vertices, "edges": edges }));
        }
        if (1..sizes.len()).contains(&directed) {
            job.warn("only some of the graphs are directed; --directed or --undirected settles it");
        }
        let differ = sizes.iter().any(|size| size.0 != sizes[0].0);
        ensure!(differ, "the graphs all have the same number of vertices, so there is no slope");
        let exponent = densification_exponent(&sizes)?;
        job.write_json(&json!({ "densification_exponent": exponent, "graphs": graphs }))
    }
}
