use std::path::PathBuf;

use semigraph::Weights;
use semigraph::algorithms::partition::{Method, Options, partition};

use super::Command;
use crate::choice::among;
use crate::input::GraphArgs;
use crate::job::Job;

const METHODS: &[(&str, Method)] = &[
    ("spectral", Method::Spectral),
    ("multilevel", Method::Multilevel),
    ("geometric", Method::Geometric),
    ("geometric-spectral", Method::GeometricSpectral),
];

/// Cut the graph into parts of equal size, and report the cut
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph partition streets.csv --parts 8 --method multilevel\n  semigraph partition mesh.mtx --parts 8 --coordinates points.csv"
)]
pub(crate) struct Partition {
    /// How many parts
    #[arg(long, value_name = "K", default_value_t = 2)]
    parts: usize,
    /// The algorithm; multilevel cuts the least [default: geometric with --coordinates, else spectral]
    #[arg(long, value_parser = among(METHODS))]
    method: Option<Method>,
    /// For multilevel: the fraction by which a part may be larger than the mean [default: 0.03]
    #[arg(long, value_name = "F")]
    imbalance: Option<f64>,
    /// A table of vertices with a column for each axis
    #[arg(long, value_name = "FILE")]
    coordinates: Option<PathBuf>,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Partition {
    fn is_random(&self) -> bool {
        self.method.map_or(self.coordinates.is_some(), |method| method != Method::Spectral)
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Strengths)?.graph;
        let mut options = Options::new().seed(job.seed).monitor(job.monitor());
        options = self.imbalance.into_iter().fold(options, Options::imbalance);
        if let Some(path) = &self.coordinates {
            let table = job.vertex_values(path, &self.input)?;
            let axes = (0..table.names().len()).map(|axis| table.numbers(axis, None));
            options =
                options.method(Method::Geometric).coordinates(axes.collect::<Result<Vec<_>, _>>()?);
        }
        let parts =
            partition(graph, self.parts, &self.method.into_iter().fold(options, Options::method))?;
        job.write_partition("part", &parts.partition, &format!("; cut {}", parts.cut))
    }
}
