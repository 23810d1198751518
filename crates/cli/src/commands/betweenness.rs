use std::path::Path;
use std::sync::Arc;

use semigraph::algorithms::centrality::{
    Method, betweenness, edge_betweenness, group_betweenness, temporal_betweenness,
};
use semigraph_distributed::traversal::{self, BetweennessOptions};

use super::Command;
use super::measures::help;
use crate::choice::among;
use crate::console::counted;
use crate::destination::Product;
use crate::failure::usage;
use crate::job::Job;
use crate::kinds::{CurrentArgs, GroupArgs, TimeArgs};
use crate::layout::LayoutArgs;
use crate::measure::{CountArgs, LineArgs, MethodArgs, ScaleArgs, column_names};
use crate::output::Table;
use crate::ranks::{HAS_MPI, Ranks};

pub(super) const METHODS: &[(&str, Method)] = &[
    ("lanes", Method::Lanes),
    ("batch", Method::Batch),
    ("abc-db3", Method::DijkstraTriple),
    ("abc-db2", Method::DijkstraPair),
    ("abc-bf", Method::BellmanFord),
    ("bellman-ford", Method::BellmanFord),
];

#[derive(Debug, clap::Args)]
#[command(
    about = help("betweenness"),
    after_help = "Examples:\n  semigraph betweenness ties.csv --undirected\n  semigraph betweenness streets.csv --weighted --cutoff 400,800 -o reach.csv\n  semigraph betweenness contacts.csv --undirected --time t"
)]
pub(crate) struct Betweenness {
    /// Count the ends of a path as lying on it
    #[arg(long)]
    endpoints: bool,
    /// The algorithm; all but lanes are the textbooks', and slow. With --mpi, batch spreads the graph
    #[arg(long, default_value = "lanes", value_parser = among(METHODS), help_heading = "Method")]
    method: Method,
    #[command(flatten)]
    scale: ScaleArgs,
    #[command(flatten)]
    count: CountArgs,
    #[command(flatten)]
    current: CurrentArgs,
    #[command(flatten)]
    group: GroupArgs,
    #[command(flatten)]
    time: TimeArgs,
    #[command(flatten)]
    layout: LayoutArgs,
}

impl Command for Betweenness {
    fn product(&self) -> Product {
        if self.group.group.is_some() { Product::Json } else { Self::PRODUCT }
    }

    fn uses_ranks(&self) -> bool {
        true
    }

    fn is_random(&self) -> bool {
        self.count.pairs.samples.is_some() || self.scale.epsilon.is_some()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        let is_plain =
            !self.current.current_flow && self.group.group.is_none() && self.time.time.is_none();
        match &job.ranks {
            Some(ranks) if HAS_MPI && is_plain && self.method == Method::Batch => {
                return self.run_on_tiles(job, ranks);
            }
            _ if self.layout.is_given() => {
                return Err(usage(
                    "a layout goes with --method batch; otherwise each rank holds the graph",
                ));
            }
            _ if let Some(path) = &self.group.group => return self.run_for_group(job, path),
            _ if let Some(column) = &self.time.time => return self.run_in_time(job, column),
            _ => {}
        }
        let (graph, options) = self.count.load_for(job, &self.current)?;
        let options = self.scale.apply(job, options);
        let scores = self.count.search.run(
            job,
            options.endpoints(self.endpoints).method(self.method),
            betweenness,
        )?;
        self.scale.tell_guarantee(job, &scores);
        self.count.pairs.write(job, Table::by_vertex(graph), "betweenness", scores)
    }
}

impl Betweenness {
    fn run_for_group(&self, job: &Job, path: &Path) -> anyhow::Result<()> {
        job.refuse(&["method", "epsilon"], "--group")?;
        let CountArgs { pairs, search, .. } = &self.count;
        let options = self.scale.apply(job, self.count.load(job)?.1).endpoints(self.endpoints);
        let mut members = search.vertices(job, path)?;
        members.sort_unstable();
        members.dedup();
        job.tell(&format!(
            "{}: a group of {}",
            path.display(),
            counted(members.len(), "vertex", "vertices")
        ));
        let scores =
            search.run(job, options, |graph, it| group_betweenness(graph, &[members], it))?;
        let names = column_names("group_betweenness", &pairs.cutoff).into_iter();
        job.write_json(&names.zip(scores.columns().iter().map(|column| column[0])).collect())
    }

    fn run_in_time(&self, job: &Job, column: &str) -> anyhow::Result<()> {
        let CountArgs { pairs, search, .. } = &self.count;
        self.time.load(job, &search.input, column)?;
        let (loaded, options) = (job.graph(), self.scale.apply(job, pairs.options(job, search)?));
        let events = loaded.events.as_ref().expect("the times were read");
        let scores = search
            .run(job, options, |_, it| temporal_betweenness(events, self.time.temporal, it))?;
        pairs.write(job, Table::by_vertex(&loaded.graph), "betweenness", scores)
    }

    /// For a graph that no rank holds whole.
    fn run_on_tiles(&self, job: &Job, ranks: &Arc<Ranks>) -> anyhow::Result<()> {
        let Self { count: CountArgs { pairs, best, search }, scale, .. } = self;
        if self.endpoints
            || scale.epsilon.is_some()
            || !best.is_default()
            || search.input.is_weighted()
            || search.long_run.checkpoint.is_some()
            || pairs.limits_targets_or_weighs()
        {
            return Err(usage(
                "--method batch with --mpi takes only --sources, --samples and --normalize",
            ));
        }
        job.warn_of_ignored(&["min-length", "tolerance"], "the graph is read without lengths");
        job.warn_of_ignored(&["memory"], "the ranks share each batch");
        let (adjacency, direction) = job.load_shared(ranks, &search.input, &self.layout)?;
        let mut options = BetweennessOptions::new()
            .normalize(scale.normalize)
            .seed(job.seed)
            .monitor(job.monitor());
        options = pairs.samples.into_iter().fold(options, BetweennessOptions::samples);
        if let Some(path) = &pairs.sources {
            options = options.sources(search.vertices(job, path)?);
        }
        let scores = traversal::betweenness(&adjacency, direction, &options)?;
        pairs.write(job, Table::of_vertices(0..scores.values().len() as u32), "betweenness", scores)
    }
}

/// Rank edges by the shortest paths that take them
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph edge-betweenness streets.csv --weighted --top 10")]
pub(crate) struct EdgeBetweenness {
    #[command(flatten)]
    lines: LineArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    scale: ScaleArgs,
    #[command(flatten)]
    count: CountArgs,
    #[command(flatten)]
    current: CurrentArgs,
}

impl Command for EdgeBetweenness {
    fn uses_ranks(&self) -> bool {
        true
    }

    fn is_random(&self) -> bool {
        self.count.pairs.samples.is_some() || self.scale.epsilon.is_some()
    }

    fn run(self, job: &Job) -> anyhow::Result<()> {
        self.lines.prepare(job)?;
        let options = self.scale.apply(job, self.count.load_for(job, &self.current)?.1);
        let scores =
            self.count.search.run(job, options.method(self.method.method), edge_betweenness)?;
        self.scale.tell_guarantee(job, &scores);
        self.count.pairs.write_flows(job, &self.lines, "betweenness", scores)
    }
}
