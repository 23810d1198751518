use semigraph::Weights;
use semigraph::algorithms::centrality;
use semigraph::algorithms::removal::{By, Options, dismantle};

use super::Command;
use crate::choice::among;
use crate::console::{counted, grouped};
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::measure::MinLengthArgs;
use crate::output::{Column, Table};

const SCORES: &[(&str, By)] =
    &[("betweenness", By::Betweenness), ("degree", By::Degree), ("random", By::Random)];

/// Remove the most central vertex until the graph falls apart
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  semigraph dismantle grid.graph --reinsert -o attack.csv\n  semigraph dismantle grid.graph --by degree --static"
)]
pub(crate) struct Dismantle {
    /// The score that decides
    #[arg(long, default_value = "betweenness", value_parser = among(SCORES))]
    by: By,
    /// Remove edges, and not vertices
    #[arg(long)]
    edges: bool,
    /// Stop once the largest component has fewer than this share of the vertices
    #[arg(long, value_name = "F", default_value_t = 0.01)]
    until: f64,
    /// Compute the scores only once, on the whole graph
    #[arg(long = "static", conflicts_with = "batch")]
    is_static: bool,
    /// Remove this many before computing the scores again
    #[arg(long, value_name = "N", default_value_t = 1)]
    batch: usize,
    /// Afterwards, put back whatever leaves the largest component small enough
    #[arg(long)]
    reinsert: bool,
    #[command(flatten)]
    input: GraphArgs,
    #[command(flatten)]
    lengths: MinLengthArgs,
}

impl Command for Dismantle {
    fn is_random(&self) -> bool {
        self.by == By::Random
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        if self.by == By::Random {
            job.warn_of_ignored(&["static", "batch"], "a random order has no scores to compute");
        }
        let loaded = match self.by {
            By::Betweenness => {
                let ties =
                    self.lengths.apply(centrality::Options::new(), centrality::Options::min_length);
                job.load_for_paths(&self.input, Weights::Lengths, &ties)?
            }
            _ if self.lengths.min_length.is_some() => {
                return Err(usage("--min-length goes with --by betweenness"));
            }
            _ => job.load(&self.input, Weights::Ignored)?,
        };
        let options = (Options::new().by(self.by).edges(self.edges).until(self.until))
            .recompute(!self.is_static)
            .batch(self.batch)
            .reinsert(self.reinsert)
            .seed(job.seed)
            .monitor(job.monitor());
        let attack = dismantle(&loaded.graph, &self.lengths.apply(options, Options::min_length))?;

        let steps = || attack.removals.iter();
        let (one, many) = if self.edges { ("edge", "edges") } else { ("vertex", "vertices") };
        let put_back = if self.reinsert {
            format!(", after {} went back", grouped(attack.reinserted))
        } else {
            String::new()
        };
        let left = steps().last().map_or(attack.largest_component, |last| last.largest_component);
        job.tell(&format!(
            "{} removed{put_back}; the largest component has {} left; robustness R {:.6}",
            counted(attack.removals.len(), one, many),
            counted(left, "vertex", "vertices"),
            attack.robustness,
        ));
        let table = if self.edges {
            Table::of_edges(steps().filter_map(|step| Some((step.vertex, step.target?))))
        } else {
            Table::of_vertices(steps().map(|step| step.vertex))
        };
        let sizes = Column::integers(steps().map(|step| step.largest_component as i64));
        let scores = Column::floats(steps().map(|step| step.score));
        job.write_table(
            table.numbered("step").column("score", scores).column("largest_component", sizes),
        )
    }
}
