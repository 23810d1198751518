use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use semigraph::DocumentColumn;
use semigraph::algorithms::tensor::{
    ClassifyOptions, Factor, Model, Options, Scaling, Side, Start, classify, decompose,
};
use semigraph::io::Labels;
use semigraph::io::internal::{extension, known_classes};

use super::Command;
use crate::choice::among;
use crate::console::counted;
use crate::destination::Product;
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::job::{Job, Phase};
use crate::output::{Column, Table, Texts};
use crate::saved_model::{Fit, LabeledModel};

/// Find communities over several types of link, by CP
///
/// FILE is an edge table with a column of link types, a FROSTT tensor (.tns), a table of --documents,
/// or the .json that this command wrote, which answers questions without being fitted again. Edge
/// values are used unasked.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  semigraph decompose papers.csv --rank 30 -o model.json\n  semigraph decompose model.json --similar-to \"Paper 7\" --top 10"
)]
pub(crate) struct Decompose {
    /// The number of communities
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    /// The first factors [default: eigenvectors]
    #[arg(long, value_parser = among(&[("eigenvectors", false), ("random", true)]))]
    start: Option<bool>,
    /// Stop once an iteration changes the fit by less than this [default: 1e-6]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    /// Run exactly this many iterations instead
    #[arg(long, value_name = "N", conflicts_with = "tolerance")]
    iterations: Option<usize>,
    /// How many vertices and link types to name for each community
    #[arg(long, value_name = "N", default_value_t = 5, conflicts_with = "question")]
    leaders: usize,
    /// Rank all vertices by similarity to this one; if repeated, to their centroid
    #[arg(long, value_name = "V", group = "question", help_heading = "Questions")]
    similar_to: Vec<String>,
    /// Rank all vertices by similarity to the centroid of those in a file
    #[arg(long, value_name = "FILE", group = "question", help_heading = "Questions")]
    similar_to_set: Option<PathBuf>,
    /// The cosine of the centroids of the vertices in two files
    #[arg(long, num_args = 2, action = clap::ArgAction::Set, value_names = ["FILE", "FILE"], group = "question", help_heading = "Questions")]
    compare: Vec<PathBuf>,
    /// Write a row of features for each vertex
    #[arg(long, group = "question", help_heading = "Questions")]
    features: bool,
    /// Predict the class of every vertex by decision trees, from a table of some and their classes
    #[arg(long, value_name = "FILE", group = "question", help_heading = "Questions")]
    labels: Option<PathBuf>,
    /// Describe a vertex as a source of links, as a target, or as both
    #[arg(long, default_value = "both", requires = "question", help_heading = "Questions", value_parser = among(&[("source", Side::Source), ("target", Side::Target), ("both", Side::Both)]))]
    side: Side,
    /// Let each community count by its weight, not all alike
    #[arg(long, requires = "question", help_heading = "Questions")]
    scaled: bool,
    /// The column of link types, by name or by position from 1 [default: guessed]
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    link_type: Option<String>,
    /// Each row is a document, and these columns link them: by words, by shared names or by
    /// citations. Semicolons part names and cited ids; --threshold is the least cosine of words, 0.2
    #[arg(long, value_name = "COLUMN=words|names|citations,…", value_delimiter = ',', value_parser = document_column, conflicts_with = "link_type", help_heading = "Documents")]
    documents: Vec<(String, DocumentColumn)>,
    #[command(flatten)]
    input: GraphArgs,
}

fn document_column(text: &str) -> Result<(String, DocumentColumn), &'static str> {
    match text.rsplit_once('=') {
        Some((column, "words")) => Ok((column.into(), DocumentColumn::Words)),
        Some((column, "names")) => Ok((column.into(), DocumentColumn::Names)),
        Some((column, "citations")) => Ok((column.into(), DocumentColumn::Citations)),
        _ => Err("expected COLUMN=words, COLUMN=names or COLUMN=citations"),
    }
}

impl Command for Decompose {
    fn product(&self) -> Product {
        let ranks = self.similar_to_set.is_some() || !self.similar_to.is_empty();
        if ranks || self.features || self.labels.is_some() { Product::Table } else { Product::Json }
    }

    fn is_random(&self) -> bool {
        // Also a start from eigenvectors draws those that the tensor lacks.
        self.rank.is_some() || self.labels.is_some()
    }

    fn run(self, job: &Job) -> Result<()> {
        let found = match extension(&self.input.file).as_deref() {
            Some("json") => self.read_saved(job, &self.input.file)?,
            _ => self.fit(job)?,
        };
        if self.product() == Product::Table || !self.compare.is_empty() {
            return self.answer(job, &found.model);
        }
        if !job.destination.is_for_the_eye() {
            return job.write_json(&found.to_json(self.leaders)?);
        }
        job.write_with(|out| Ok(out.write_all(found.describe(self.leaders).as_bytes())?))?;
        job.tell("-o FILE.json saves the whole model");
        Ok(())
    }
}

impl Decompose {
    fn fit(&self, job: &Job) -> Result<LabeledModel> {
        let rank = self.rank.ok_or_else(|| usage("--rank R is needed: how many communities?"))?;
        let loaded = job.load_tensor(&self.input, self.link_type.as_deref(), &self.documents)?;
        self.prepare_question(job, &loaded.labels)?;
        let start = if self.start == Some(true) { Start::Random } else { Start::Eigenvectors };
        let options = Options::new().start(start).seed(job.seed).monitor(job.monitor());
        let options = match self.iterations {
            Some(iterations) => options.iterations(iterations).tolerance(0.0),
            None => self.tolerance.into_iter().fold(options, Options::tolerance),
        };
        let found = decompose(&loaded.tensor, rank, &options)?;
        let iterations = counted(found.iterations, "iteration", "iterations");
        job.tell(&format!("fit {:.6} after {iterations}", found.fit));
        if !found.converged && self.iterations.is_none() {
            job.warn("the fit was still moving; more --iterations or another --rank may settle it");
        }
        if found.model.weights()[0] > 2.0 * loaded.tensor.norm() {
            job.warn("some communities cancel each other and mean little; try a lower --rank");
        }
        let fit = Fit { fit: found.fit, iterations: found.iterations, converged: found.converged };
        Ok(LabeledModel { model: found.model, labels: loaded.labels, fit })
    }

    fn read_saved(&self, job: &Job, path: &Path) -> Result<LabeledModel> {
        if self.rank.or(self.iterations).is_some()
            || self.start.is_some()
            || self.tolerance.is_some()
        {
            return Err(usage(
                "a saved model is fitted already; drop --rank, --start, --tolerance and --iterations",
            ));
        }
        job.warn_of_ignored(
            &["link-type", "documents", "threshold"],
            "a saved model is fitted already",
        );
        let saved = job
            .timed(Phase::Read, || LabeledModel::read(path))
            .with_context(|| format!("cannot read a model from {}", path.display()))?;
        self.prepare_question(job, &saved.labels)?;
        Ok(saved)
    }

    /// Settles which labels name the vertices, and finds a mistyped one before the long work.
    fn prepare_question(&self, job: &Job, [sources, targets, _]: &[Labels; 3]) -> Result<()> {
        job.keep_labels(if self.side == Side::Target { targets } else { sources }.clone());
        let asks = self.product() == Product::Table || !self.compare.is_empty();
        if asks && self.side == Side::Both && !sources.iter().eq(targets.iter()) {
            bail!(usage("the sources are not the targets; choose --side source or --side target"));
        }
        if self.input.skip_unknown {
            return Ok(());
        }
        job.vertices("--similar-to", &self.similar_to, &self.input).map(drop)
    }

    fn answer(&self, job: &Job, model: &Model) -> Result<()> {
        let scaling = if self.scaled { Scaling::Weights } else { Scaling::Equal };
        let set = |path| anyhow::Ok(job.vertex_table(path, &self.input)?.vertices().to_vec());
        if let [one, other] = &self.compare[..] {
            let cosine = model.compare([&set(one)?, &set(other)?], self.side, scaling)?;
            return job.write_json(&serde_json::json!({ "cosine": cosine, "version": 1 }));
        }
        if let Some(path) = &self.labels {
            return self.predict(job, path, &model.features(self.side, scaling)?);
        }
        let table = Table::of_vertices(0..job.labels().len() as u32);
        if self.features {
            let features = model.features(self.side, scaling)?;
            let columns = (0..features.rank()).map(|at| Column::floats(features.column(at)));
            let named = self.feature_names(model.weights().len()).zip(columns);
            return job.write_table(named.fold(table, |table, (name, it)| table.column(name, it)));
        }
        let vertices = match &self.similar_to_set {
            Some(path) => set(path)?,
            None => job.vertices("--similar-to", &self.similar_to, &self.input)?,
        };
        let scores = model.similarity(&vertices, self.side, scaling)?;
        job.write_table(table.column("similarity", Column::floats(scores)).ranked())
    }

    fn predict(&self, job: &Job, path: &Path, features: &Factor) -> Result<()> {
        let given = job.vertex_values(path, &self.input)?;
        let (classes, names) = known_classes(&given)?;
        let known: Vec<(u32, u32)> =
            (0..).zip(&classes).filter_map(|(vertex, &class)| Some((vertex, class?))).collect();
        let options = ClassifyOptions::new().seed(job.seed).monitor(job.monitor());
        let found = classify(features, &known, &options)?;
        let mut sizes = vec![0; names.len()];
        known.iter().for_each(|&(_, class)| sizes[class as usize] += 1);
        job.tell(&format!(
            "{} in column {:?}; cross-validated accuracy {:.3} on {}, against {:.3} for always \
             guessing the commonest",
            counted(names.len(), "class", "classes"),
            given.names()[0],
            found.accuracy,
            counted(known.len(), "vertex", "vertices"),
            f64::from(sizes.into_iter().max().unwrap_or(0)) / known.len() as f64,
        ));

        let mut texts = Texts::default();
        let table = Table::of_vertices(job.labels().iter().map(|label| texts.number(&label)));
        let names: Vec<u32> = names.iter().map(|name| texts.number(&name)).collect();
        let name = |class: u32| names[class as usize];
        let table = table
            .column("votes", Column::floats(found.votes))
            .column("predicted", Column::vertices(found.classes.into_iter().map(name)))
            .column("known", Column::vertices(classes.into_iter().map(|class| class.map(name))));
        job.write_table_of(&texts.into_labels()?, &table)
    }

    fn feature_names(&self, rank: usize) -> impl Iterator<Item = String> {
        let sides: &[&str] = match self.side {
            Side::Source => &["source"],
            Side::Target => &["target"],
            _ => &["source", "target"],
        };
        sides.iter().flat_map(move |side| (1..=rank).map(move |number| format!("{side}_{number}")))
    }
}
