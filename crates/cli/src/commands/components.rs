use semigraph::Weights;
use semigraph::algorithms::connectivity::{
    Method, Options, StrongMethod, StrongOptions, components, strong_components,
};

use super::Command;
use crate::failure::usage;
use crate::input::GraphArgs;
use crate::job::Job;

/// Number the connected components
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph components web.txt.gz --strong")]
pub(crate) struct Components {
    /// Follow the direction of the edges
    #[arg(long)]
    strong: bool,
    /// The algorithm; the last three go with --strong [default: union-find, or hybrid]
    #[arg(long)]
    method: Option<Algorithm>,
    #[command(flatten)]
    input: GraphArgs,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    UnionFind,
    Hooking,
    Hybrid,
    Tarjan,
    ForwardBackward,
}

impl Command for Components {
    fn run(self, job: &Job) -> anyhow::Result<()> {
        let graph = &job.load(&self.input, Weights::Ignored)?.graph;
        if !graph.is_directed() {
            job.warn_of_ignored(&["strong"], "the graph is undirected");
        }
        let weak = |method| components(graph, &Options::new().method(method));
        let strong = |method| strong_components(graph, &StrongOptions::new().method(method));
        let partition = match (self.strong, self.method) {
            (false, None | Some(Algorithm::UnionFind)) => weak(Method::UnionFind),
            (false, Some(Algorithm::Hooking)) => weak(Method::Hooking),
            (true, None | Some(Algorithm::Hybrid)) => strong(StrongMethod::Hybrid),
            (true, Some(Algorithm::Tarjan)) => strong(StrongMethod::Tarjan),
            (true, Some(Algorithm::ForwardBackward)) => strong(StrongMethod::ForwardBackward),
            (false, _) => return Err(usage("this --method finds strong components; add --strong")),
            (true, _) => return Err(usage("this --method ignores direction; drop --strong")),
        }?;
        job.write_partition("component", &partition, "")
    }
}
