use anyhow::Result;
use semigraph::algorithms::centrality::{Angular as Measures, Options};
use semigraph::streets::{ANGULAR_COLUMNS, AngularColumn};

use super::Command;
use crate::help;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::long_run::LongRunArgs;
use crate::measure::column_names;
use crate::output::Column;

/// Rank streets by least turning: choice, NACH and NAIN
#[derive(Debug, clap::Args)]
#[command(mut_args = help::for_lines)]
#[command(
    after_help = "Examples:\n  semigraph angular streets.gpkg --cutoff 800,2000,inf -o angular.gpkg\n  semigraph angular roads.shp --split points --by-length -o angular.csv"
)]
pub(crate) struct Angular {
    /// Count only paths this long, in the unit of the lengths; several give columns each, and inf is
    /// no radius
    #[arg(long, value_name = "R", value_delimiter = ',')]
    cutoff: Vec<f64>,
    /// In choice, weigh each pair of lines by their lengths
    #[arg(long)]
    by_length: bool,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    long_run: LongRunArgs,
}

impl Command for Angular {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> Result<()> {
        job.expect_lines()?;
        let streets = job.load_for_angles(&self.input, &self.cutoff)?;
        let options = Options::new().cutoffs(self.cutoff.iter().copied()).by_length(self.by_length);
        let found = self.long_run.run(job, options, |options| streets.angular(options))?;
        let mut columns = Vec::new();
        for measure in ANGULAR_COLUMNS {
            let names = column_names(measure.name, &self.cutoff).into_iter();
            columns.extend(names.zip(found.iter().map(|lines| column(measure, lines))));
        }
        let choice = columns.iter().position(|(name, _)| name.starts_with("choice"));
        job.write_by_line(columns, choice.unwrap_or(0))
    }
}

fn column(measure: &AngularColumn, lines: &[Option<Measures>]) -> Column {
    let values = lines.iter().map(|line| line.as_ref().map(measure.value));
    match measure.name {
        "node_count" => Column::integers(values.map(|count| count.map(|it| it as i64))),
        _ => Column::floats(values),
    }
}
