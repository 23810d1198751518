use std::path::PathBuf;

use anyhow::Result;
use semigraph::Weights;
use semigraph::algorithms::detection::{
    Options, PathOptions, PathType, Rates, Scenario, Stage, detect, path_types, predict,
};
use semigraph::algorithms::tensor::Tensor;
use semigraph::io::Labels;
use serde_json::{Value, json};

use super::Command;
use crate::console::{counted, grouped};
use crate::destination::Product;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::output::{Column, Table};

/// The version of the JSON that `--predict` and `--path-types` write.
const VERSION: u32 = 1;

/// Rank the likely members of a hidden subgraph, given some
///
/// The whole part of a score is the last step of the filter that the vertex passed. From 4 it is
/// most likely a member, and from 3 worth a look. Direction and weights are ignored.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph detect calls.csv --known suspects.txt --top 20")]
pub(crate) struct Detect {
    /// The vertices known to be in the subgraph
    #[arg(long, value_name = "FILE", required_unless_present = "path_types")]
    known: Option<PathBuf>,
    /// The most neighbours that a member has in the subgraph [default: the most among the known,
    /// and 3 with --predict]
    #[arg(long, value_name = "D")]
    max_degree: Option<usize>,
    /// The most vertices that pass step 3 [default: estimated for a tree]
    #[arg(long, value_name = "N")]
    shortlist: Option<usize>,
    /// Write the rates that theory expects for a tree of --members vertices instead
    #[arg(long, requires = "members", conflicts_with = "shortlist", help_heading = "Prediction")]
    predict: bool,
    /// The size of the whole subgraph
    #[arg(long, value_name = "N", requires = "predict", help_heading = "Prediction")]
    members: Option<usize>,
    /// Count paths by their types instead; with --known, those that start at a known vertex.
    /// With --weighted, a path counts for the product of its values, such as probabilities
    #[arg(long, conflicts_with_all = ["predict", "members", "max_degree", "shortlist"], help_heading = "Typed paths")]
    path_types: bool,
    /// The links in a path
    #[arg(
        long,
        value_name = "N",
        default_value_t = 1,
        requires = "path_types",
        help_heading = "Typed paths"
    )]
    length: usize,
    /// A table of every vertex and its type
    #[arg(long, value_name = "FILE", requires = "path_types", help_heading = "Typed paths")]
    vertex_types: Option<PathBuf>,
    /// The column of link types, by name or by position from 1
    #[arg(long, value_name = "COLUMN", requires = "path_types", help_heading = "Typed paths")]
    link_type: Option<String>,
    #[command(flatten)]
    input: GraphArgs,
}

impl Command for Detect {
    fn product(&self) -> Product {
        if self.predict || self.path_types { Product::Json } else { Product::Table }
    }

    fn run(self, job: &Job) -> Result<()> {
        let Some(known) = self.known.as_ref().filter(|_| !self.path_types) else {
            return self.count_paths(job);
        };
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        let known = job.vertex_table(known, &self.input)?;
        let known = known.vertices();
        if let Some(members) = self.members {
            let edges = graph.edge_count() - graph.loop_count();
            let scenario = Scenario::new(graph.vertex_count(), edges, members, known.len());
            let scenario = self.max_degree.into_iter().fold(scenario, Scenario::max_degree);
            return write_prediction(job, &scenario);
        }
        let options = self.max_degree.into_iter().fold(Options::new(), Options::max_degree);
        let options = self.shortlist.into_iter().fold(options, Options::shortlist);
        let found = detect(graph, known, &options)?;
        let passed: Vec<String> =
            Stage::ALL.iter().map(|&stage| grouped(found.passed(stage).count())).collect();
        job.tell(&format!(
            "{}, degree at most {}{}; steps 0 to 4 keep {}",
            counted(known.len(), "known vertex", "known vertices"),
            found.max_degree,
            if self.max_degree.is_none() { " (estimated; see --max-degree)" } else { "" },
            passed.join(" > ")
        ));
        let scores = Column::floats(found.candidates.iter().map(|candidate| candidate.score()));
        job.write_table(Table::of_vertices(found.passed(Stage::Neighbor)).column("score", scores))
    }
}

impl Detect {
    fn count_paths(&self, job: &Job) -> Result<()> {
        let weighted = self.input.is_weighted();
        let (tensor, link_names) = match &self.link_type {
            Some(column) => {
                let loaded = job.load_tensor(&self.input, Some(column), &[])?;
                let [vertices, _, link_names] = loaded.labels;
                job.keep_labels(vertices);
                (loaded.tensor, link_names)
            }
            None => {
                let meaning = if weighted { Weights::Strengths } else { Weights::Ignored };
                let graph = &job.load(&self.input, meaning)?.graph;
                (Tensor::from_graph(graph)?, Labels::from_names(["link"])?)
            }
        };
        let mut options = PathOptions::new().weighted(weighted).monitor(job.monitor());
        let mut vertex_names = Labels::from_names(["vertex"])?;
        if let Some(path) = &self.vertex_types {
            let (types, names) = job.vertex_values(path, &self.input)?.classes(0)?;
            (options, vertex_names) = (options.vertex_types(types), names);
        }
        if let Some(path) = &self.known {
            options = options.sources(job.vertex_table(path, &self.input)?.vertices().to_vec());
        }
        let named = |types: &[u32], names: &Labels| -> Value {
            types.iter().map(|&number| names.get(number)).collect()
        };
        let describe = |found: &PathType| {
            json!({
                "vertices": named(&found.vertices, &vertex_names),
                "links": named(&found.links, &link_names),
                "count": found.count,
                "share": found.share,
                "expected": found.expected,
            })
        };
        let types: Value =
            path_types(&tensor, self.length, &options)?.iter().map(describe).collect();
        job.write_json(&json!({ "version": VERSION, "length": self.length, "path_types": types }))
    }
}

fn write_prediction(job: &Job, scenario: &Scenario) -> Result<()> {
    let expected = predict(scenario)?;
    let rates = |of: Rates| json!({ "snr": of.snr, "detection": of.detection, "false_alarm": of.false_alarm });
    job.write_json(&json!({
        "version": VERSION,
        "all": rates(expected.all),
        "within_two": rates(expected.within_two),
        "second_neighbors": rates(expected.second_neighbors),
        "first_neighbors": rates(expected.first_neighbors),
        "leaves": rates(expected.leaves),
        "branches": rates(expected.branches),
    }))
}
