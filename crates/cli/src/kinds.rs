//! The options that make betweenness or closeness follow something else than shortest paths.

use std::path::PathBuf;

use anyhow::Result;
use semigraph::algorithms::centrality::{Options, Temporal};
use semigraph::{Graph, Weights};

use crate::choice::among;
use crate::console::counted;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::summary::component_count;

const HEADING: &str = "Other paths";

/// The options that choose among shortest paths, or weigh their pairs.
const OF_SHORTEST_PATHS: [&str; 10] = [
    "cutoff",
    "decay",
    "pairs",
    "targets",
    "source-weights",
    "target-weights",
    "epsilon",
    "semiring",
    "tolerance",
    "method",
];

#[derive(Debug, clap::Args)]
pub(crate) struct CurrentArgs {
    /// Follow electrical currents, which take every path; lengths are resistances
    #[arg(long, help_heading = HEADING)]
    pub(crate) current_flow: bool,
}

impl CurrentArgs {
    /// The graph as a circuit.
    pub(crate) fn load<'a>(&self, job: &'a Job, input: &GraphArgs) -> Result<(&'a Graph, Options)> {
        job.refuse(&[&OF_SHORTEST_PATHS[..], &["sources"]].concat(), "--current-flow")?;
        let loaded = job.load(input, Weights::Lengths)?;
        if !loaded.graph.is_weighted() {
            job.warn_of_ignored(&["min-length"], "the graph is read without lengths");
        } else if loaded.report.merged_edges > 0
            && !(input.invert_weights || loaded.graph.is_directed())
        {
            job.warn(
                "of parallel edges only the shortest conducts; conductances, with --invert-weights, \
                 would add up",
            );
        }
        Ok((&loaded.graph, Options::new().current_flow(true)))
    }
}

/// Warns that a sum of resistances is least in a small component.
pub(crate) fn doubt_closeness(job: &Job, graph: &Graph) -> Result<()> {
    let isolated = graph.vertices().filter(|&it| graph.neighbors(it).iter().all(|&to| to == it));
    if let count @ 2.. = component_count(graph)? - isolated.count() {
        let components = counted(count, "component", "components");
        job.warn(&format!(
            "scores compare only within each of the {components} with edges, and small ones rank highest"
        ));
    }
    Ok(())
}

#[derive(Debug, clap::Args)]
pub(crate) struct GroupArgs {
    /// Give one score, as JSON, for the vertices listed: that of the paths which meet any
    #[arg(long, value_name = "FILE", conflicts_with = "current_flow", help_heading = HEADING)]
    pub(crate) group: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct TimeArgs {
    /// Make each row an event at the time in this column, and count only paths that respect time
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["current_flow", "group"], help_heading = HEADING)]
    pub(crate) time: Option<String>,
    /// The column that says how long each event takes [default: 1]
    #[arg(long, value_name = "COLUMN", requires = "time", help_heading = HEADING)]
    duration: Option<String>,
    /// The paths of the fewest events, or the fewest among those that arrive first
    #[arg(
        long,
        value_name = "PATHS",
        default_value = "shortest",
        value_parser = among(&[("shortest", Temporal::Shortest), ("shortest-foremost", Temporal::ShortestForemost)]),
        requires = "time",
        help_heading = HEADING
    )]
    pub(crate) temporal: Temporal,
}

impl TimeArgs {
    /// Loads the rows as events, at the times in `column`.
    pub(crate) fn load(&self, job: &Job, input: &GraphArgs, column: &str) -> Result<()> {
        let of_graphs = ["weighted", "invert-weights", "min-length", "project", "endpoints"];
        job.refuse(&[&OF_SHORTEST_PATHS[..], &of_graphs].concat(), "--time")?;
        let reading = job.reading(input, Weights::Ignored, false)?;
        job.load_by(&reading.timed(column, self.duration.as_deref())).map(drop)
    }
}
