use semigraph::Weights;
use semigraph::io::internal::without_weights;

use super::Command;
use crate::destination::Product;
use crate::failure::usage;
use crate::input::WeightedGraphArgs;
use crate::job::Job;

/// Write a graph in another format
///
/// The extension of -o picks the format: txt, ncol, csv, tsv, adjlist, mtx, graph (METIS), gr
/// (DIMACS), net (Pajek), gml, graphml, parquet, geojson or gpkg. Weights are kept; other
/// attributes only from GraphML to GraphML, and in GeoJSON and GeoPackage.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph convert ties.csv --undirected -o ties.graphml")]
pub(crate) struct Convert {
    #[command(flatten)]
    input: WeightedGraphArgs,
    /// Add up the weights of parallel edges, instead of keeping the least
    #[arg(long, conflicts_with = "unweighted")]
    sum: bool,
}

impl Command for Convert {
    const PRODUCT: Product = Product::Graph;

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let weights = if self.sum { Weights::Strengths } else { Weights::Lengths };
        if self.input.graph.reverse && job.destination.is_spatial() {
            return Err(usage(
                "GeoJSON and GeoPackage keep the lines as they are, and so cannot be reversed",
            ));
        }
        let loaded = job.load_weighted(&self.input, weights)?;
        if self.sum && !loaded.graph.is_weighted() {
            job.warn("--sum finds no weights to add; a column of ones would count the repeats");
        }
        if job.destination.is_spatial() {
            return job.write_lines();
        }
        let bare =
            loaded.attributes.as_ref().filter(|_| self.input.unweighted).map(without_weights);
        job.write_loaded(bare.as_ref().or(loaded.attributes.as_ref()))
    }
}
