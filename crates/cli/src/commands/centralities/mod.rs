mod cohort;

use std::path::PathBuf;

use anyhow::Result;
use semigraph::algorithms::Partition;
use semigraph::io::VertexTable;
use semigraph::io::internal::{has_lengths, is_measured};
use semigraph::measures::{Basis, MEASURES, Measure};
use semigraph::study::{self, DEFAULT_MEASURES, Options};
use semigraph::{LabeledGraph, Weights};

use super::Command;
use super::distances::{VariantArgs, whose};
use crate::failure::usage;
use crate::input::{GraphArgs, Reading};
use crate::job::Job;
use crate::measure::LengthArgs;
use crate::nulls::{self, NullArgs};
use crate::output::{Column, Table};

/// Put many centralities in one table, with null models
///
/// Paths take the weights as lengths, and the other measures as strengths. Several files give one
/// long table, in which --top counts for each. A file that fails is named and left out.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  semigraph centralities ties.csv --undirected --nulls 1000 -o table.csv
  semigraph centralities subjects/*.csv --invert-weights --measures betweenness,clustering")]
pub(crate) struct Centralities {
    #[command(flatten)]
    input: GraphArgs,
    /// More graphs, which are read in the same way
    #[arg(value_name = "FILE")]
    more: Vec<PathBuf>,
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', default_values = DEFAULT_MEASURES, help = measures_help())]
    measures: Vec<String>,
    /// For katz: what each edge of a walk counts for [default: 0.1]
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    alpha: Option<f64>,
    /// For participation: a table of vertices and their communities, such as `cluster` writes
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    #[command(flatten)]
    variant: VariantArgs,
    #[command(flatten)]
    nulls: NullArgs,
    #[command(flatten)]
    lengths: LengthArgs,
}

fn measures_help() -> String {
    let names: Vec<_> = MEASURES.iter().map(|measure| measure.name).collect();
    format!("Any of {}", names.join(", "))
}

/// What is done with each file.
struct Study<'a> {
    args: &'a Centralities,
    measures: Vec<&'static Measure>,
    options: Options,
    reading: Reading<'a>,
    /// The file of `--labels`, if a measure takes it.
    labels: Option<&'a PathBuf>,
}

impl Command for Centralities {
    fn is_random(&self) -> bool {
        self.nulls.nulls.is_some()
    }

    fn run(self, job: &Job) -> Result<()> {
        let study = Study::new(&self, job)?;
        if !self.more.is_empty() {
            return study.of_cohort(job);
        }
        let loaded = job.load_by(&study.reading)?;
        study.tell_meaning(job);
        study.doubt_strengths(loaded).inspect(|warning| job.warn(warning));
        let labels = study.labels.map(|path| job.vertex_values(path, &self.input)).transpose()?;
        let options = study.options_with(labels.as_ref())?.monitor(job.monitor());
        let found =
            study::tabulate(&loaded.graph, loaded.summed.as_ref(), &study.measures, &options)?;
        found.mixing.inspect(|mixing| job.tell(&nulls::describe(mixing)));
        found.warnings.iter().for_each(|warning| job.warn(warning));
        job.write_table(study.add_columns(Table::by_vertex(&loaded.graph), found).ranked())
    }
}

impl<'a> Study<'a> {
    fn new(args: &'a Centralities, job: &Job) -> Result<Self> {
        let measures = study::find(&args.measures)?;
        let mut options = args.alpha.into_iter().fold(Options::new(), Options::alpha);
        options = args.variant.variant.into_iter().fold(options, Options::variant);
        options = args.lengths.least.apply(options, Options::min_length);
        options = args.lengths.tolerance.into_iter().fold(options, Options::tolerance);
        if let Some((count, rewiring)) = args.nulls.options(job) {
            options = options.nulls(count, rewiring);
        }
        for (option, reason) in options.unused(&measures) {
            job.warn_of_ignored(&[&option.replace('_', "-")], reason);
        }
        let takes_labels = measures.iter().any(|measure| measure.name == "participation");
        match (takes_labels, &args.labels) {
            (true, None) => {
                return Err(usage("participation needs the communities of --labels FILE"));
            }
            (true, Some(_)) => {}
            (false, _) => {
                job.warn_of_ignored(&["labels"], "participation is not among the measures")
            }
        }

        let takes = |weights| measures.iter().any(|measure| measure.weights() == weights);
        // Inverting leaves out the edges of strength 0, which must not depend on the measures.
        let meaning = match takes(Weights::Strengths) {
            _ if takes(Weights::Lengths) || args.input.invert_weights => Weights::Lengths,
            true => Weights::Strengths,
            false => Weights::Ignored,
        };
        job.takes_tolerance.set(true);
        let reading = job.reading(&args.input, meaning, args.input.is_weighted())?;
        let mut reading = reading.also_strengths(takes(Weights::Strengths));
        if measures.iter().any(|measure| matches!(measure.basis, Basis::Paths { .. })) {
            reading = reading.for_paths(options.of_paths());
        }
        let labels = args.labels.as_ref().filter(|_| takes_labels);
        Ok(Self { args, measures, options, reading, labels })
    }

    /// Says what the values mean to each measure, and whose local efficiency it is.
    fn tell_meaning(&self, job: &Job) {
        let lengths =
            if self.args.input.invert_weights { "inverted to lengths" } else { "lengths" };
        let meanings = [
            (Weights::Lengths, lengths),
            (Weights::Strengths, "strengths"),
            (Weights::Ignored, "unused"),
        ];
        let clause = |(weights, meaning)| Some(format!("{meaning} for {}", self.taking(weights)?));
        if self.args.input.is_weighted() {
            let clauses: Vec<String> = meanings.into_iter().filter_map(clause).collect();
            job.tell(&format!("the values are {}", clauses.join("; ")));
        }
        if self.measures.iter().any(|measure| measure.name == "local-efficiency") {
            job.tell(&format!(
                "local efficiency is {}",
                whose(self.args.variant.variant.unwrap_or_default())
            ));
        }
    }

    /// Warns if values that are plainly lengths will serve as strengths.
    fn doubt_strengths(&self, loaded: &LabeledGraph) -> Option<String> {
        let are_lengths = loaded.report.columns.as_ref().is_some_and(has_lengths)
            || loaded.geometry.as_ref().is_some_and(is_measured);
        let names = self.taking(Weights::Strengths)?;
        (are_lengths && loaded.graph.is_weighted())
            .then(|| format!("the values are lengths, so long edges count as strong for {names}"))
    }

    /// The names of the measures to which the values mean this, if there are any.
    fn taking(&self, weights: Weights) -> Option<String> {
        let measures = self.measures.iter().filter(|measure| measure.weights() == weights);
        let names: Vec<_> = measures.map(|measure| measure.name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }

    fn options_with(&self, labels: Option<&VertexTable<'_>>) -> Result<Options> {
        let classes = labels.map(|table| table.classes(0)).transpose()?;
        let groups = classes.map(|(classes, _)| Partition::from_labels(&classes));
        Ok(groups.into_iter().fold(self.options.clone(), Options::labels))
    }

    /// Each measure, with its z and p beside it if there are nulls.
    fn add_columns(&self, mut table: Table, found: study::Table) -> Table {
        for study::Column { name, scores, significance, .. } in found.columns {
            let rows = table.len();
            let padded = |mut cells: Vec<Option<f64>>| {
                cells.resize(rows, None);
                Column::floats(cells)
            };
            table = table.column(name, padded(scores.into_iter().map(Some).collect()));
            if self.args.nulls.nulls.is_some() {
                let (z, p) = significance.iter().map(|it| (it.z, Some(it.p))).unzip();
                table = table.column(format!("{name}_z"), padded(z));
                table = table.column(format!("{name}_p"), padded(p));
            }
        }
        table
    }
}
