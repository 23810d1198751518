//! One run of a command: the common options, resolved once, and what every command needs.

use std::cell::{Cell, OnceCell};
use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use semigraph::LabeledGraph;
use semigraph::algorithms::Monitor;
use semigraph::io::{Format, Geometry, Labels, Note};
use semigraph_distributed::Communicator;

use crate::destination::{Destination, OutputArgs, Product, Style};
use crate::failure::Failure;
use crate::given::Given;
use crate::help::COMMON;
use crate::ranks::Ranks;
use crate::summary::Subject;
use crate::{console, failure, interrupt, summary};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Any command", next_display_order = 1000)]
pub(crate) struct CommonArgs {
    #[command(flatten)]
    output: OutputArgs,
    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", help_heading = COMMON)]
    threads: Option<NonZeroUsize>,
    /// The seed of whatever is random
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print no summary, warning or progress
    #[arg(short, long, global = true)]
    quiet: bool,
    /// End with the seconds spent reading, computing and writing, as JSON on standard error
    #[arg(long, global = true)]
    timings: bool,
    /// Share the work among the ranks of mpirun or srun
    #[arg(long, global = true)]
    pub(crate) mpi: bool,
    #[arg(skip)]
    given: Given,
}

impl CommonArgs {
    pub(crate) fn with_given(self, given: Given) -> Self {
        Self { given, ..self }
    }
}

/// The time that is in neither phase counts as computing.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Phase {
    Read,
    Write,
}

/// What a command works with. Loading is in `input`, writing in `output`.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) seed: u64,
    pub(crate) destination: Destination,
    /// Under `--mpi`, for a command that uses them.
    pub(crate) ranks: Option<Arc<Ranks>>,
    quiet: bool,
    given: Given,
    /// Whether `--tolerance` is the one for ties, so that a warning may name it.
    pub(crate) takes_tolerance: Cell<bool>,
    /// Whether the graph is loaded with its coordinates.
    pub(crate) keeps_geometry: Cell<bool>,
    /// What is measured, which the summary describes.
    pub(crate) subject: Cell<Subject>,
    /// Whether a list of vertices was read, so that `--skip-unknown` had a use.
    pub(crate) reads_list: Cell<bool>,
    graph: OnceCell<LabeledGraph>,
    /// For a job that has vertices but no graph.
    labels: OnceCell<Labels>,
    spent: [Cell<Duration>; 2],
}

type Work = Box<dyn FnOnce(&Job) -> Result<()>>;

const MAX_THREADS: usize = 4096;

/// Returns the exit code.
pub(crate) fn run(common: CommonArgs, product: Product, uses_ranks: bool, command: Work) -> u8 {
    let ranks = match common.mpi.then(Ranks::join).transpose() {
        Ok(ranks) => ranks,
        Err(error) => return failure::describe(&error, None).report(),
    };
    let outcome = match &ranks {
        Some(ranks) if ranks.rank() > 0 && !uses_ranks => Ok(()),
        _ => work(&common, product, ranks.clone().filter(|_| uses_ranks), command),
    };
    let meet =
        |ranks: &Arc<Ranks>| ranks.meet().map_err(|error| failure::describe(&error.into(), None));
    match (outcome.and_then(|()| ranks.iter().try_for_each(meet)), &ranks) {
        (Err(failure), Some(ranks)) => ranks.fail(failure),
        (Err(failure), None) => failure.report(),
        (Ok(()), _) if interrupt::is_requested() => interrupt::exit_code(),
        (Ok(()), _) => 0,
    }
}

fn work(
    common: &CommonArgs,
    product: Product,
    ranks: Option<Arc<Ranks>>,
    command: Work,
) -> Result<(), Failure> {
    let job = Job::new(common, product, ranks).map_err(|error| failure::describe(&error, None))?;
    if common.mpi && job.ranks.is_none() {
        job.warn("this command does not share its work, so rank 0 does it all");
    }
    let is_csv = matches!(job.destination.style, Style::File(Format::Csv | Format::Tsv));
    if !is_csv && !job.given.has("dendrogram") {
        job.warn_of_ignored(&["raw-labels"], "only CSV and TSV guard labels");
    }
    let started = Instant::now();
    command(&job).map_err(|error| {
        let graph = job.whole_graph().map(|loaded| &loaded.graph);
        failure::describe(&error, job.known_labels()).counting_negatives(&error, graph)
    })?;
    if !job.reads_list.get() {
        job.warn_of_ignored(&["skip-unknown"], "no list of vertices is read");
    }
    console::clear_progress();
    if common.timings && job.leads() {
        let [read, write] = job.spent.each_ref().map(|spent| spent.get().as_secs_f64());
        let compute = (started.elapsed().as_secs_f64() - read - write).max(0.0);
        console::say(&format!(r#"{{"read":{read:.6},"compute":{compute:.6},"write":{write:.6}}}"#));
    }
    Ok(())
}

impl Job {
    fn new(common: &CommonArgs, product: Product, ranks: Option<Arc<Ranks>>) -> Result<Self> {
        interrupt::install()?;
        let threads = common.threads.map_or(0, NonZeroUsize::get);
        if threads > MAX_THREADS {
            return Err(failure::usage(format!("--threads can be at most {MAX_THREADS}")));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        pool.map_err(|error| anyhow!("the threads cannot start ({error}); lower --threads"))?;
        let destination = Destination::resolve(&common.output, product, common.mpi)?;
        let job = Self {
            seed: common.seed,
            keeps_geometry: Cell::new(destination.is_spatial()),
            destination,
            ranks,
            quiet: common.quiet,
            given: common.given.clone(),
            takes_tolerance: Cell::new(false),
            subject: Cell::new(Subject::Graph),
            reads_list: Cell::new(false),
            graph: OnceCell::new(),
            labels: OnceCell::new(),
            spent: Default::default(),
        };
        if job.leads() {
            job.destination.probe()?;
        }
        Ok(Self { quiet: job.quiet || !job.leads(), ..job })
    }

    /// Whether this is the process that reports and writes.
    pub(crate) fn leads(&self) -> bool {
        self.ranks.as_ref().is_none_or(|ranks| ranks.rank() == 0)
    }

    pub(crate) fn keep_labels(&self, labels: Labels) {
        self.labels.set(labels).expect("a job loads one graph");
    }

    fn known_labels(&self) -> Option<&Labels> {
        self.graph.get().map(|loaded| &loaded.labels).or(self.labels.get())
    }

    pub(crate) fn labels(&self) -> &Labels {
        self.known_labels().expect("the graph is loaded first")
    }

    /// The graph, unless it is spread over the ranks or the input is a tensor.
    pub(crate) fn whole_graph(&self) -> Option<&LabeledGraph> {
        self.graph.get()
    }

    /// Keeps the graph, so that results and errors can name its vertices.
    pub(crate) fn keep(&self, loaded: LabeledGraph) -> &LabeledGraph {
        self.graph.set(loaded).expect("a job loads one graph");
        self.graph()
    }

    pub(crate) fn graph(&self) -> &LabeledGraph {
        self.graph.get().expect("the graph is loaded first")
    }

    /// The coordinates, for a result that cannot do without.
    pub(crate) fn geometry(&self) -> Result<&Geometry> {
        let loaded =
            self.whole_graph().ok_or_else(|| failure::usage("this result has no coordinates"))?;
        loaded.geometry.as_ref().ok_or_else(|| {
            anyhow!("the graph has no coordinates; --vertices FILE takes them from columns x and y, or lon and lat")
        })
    }

    /// Whether anything is said on standard error, errors aside.
    pub(crate) fn is_quiet(&self) -> bool {
        self.quiet
    }

    /// For an algorithm to report to. It draws the bar, and cancels after a signal.
    pub(crate) fn monitor(&self) -> Monitor {
        let visible = self.shows_progress();
        Monitor::new(move |progress| {
            if interrupt::is_requested() {
                return ControlFlow::Break(());
            }
            if visible {
                console::show_progress(progress.done, progress.total);
            }
            ControlFlow::Continue(())
        })
    }

    /// For work that the command drives itself.
    pub(crate) fn show_progress(&self, done: u64, total: u64) {
        if self.shows_progress() {
            console::show_progress(done, total);
        }
    }

    fn shows_progress(&self) -> bool {
        !self.quiet && std::io::stderr().is_terminal()
    }

    pub(crate) fn timed<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let (spent, started) = (&self.spent[phase as usize], Instant::now());
        let before = spent.get();
        let outcome = work();
        spent.set(before + started.elapsed());
        outcome
    }

    /// A line on standard error, unless `--quiet`.
    pub(crate) fn tell(&self, line: &str) {
        if !self.quiet {
            console::say(line);
        }
    }

    pub(crate) fn warn(&self, line: &str) {
        self.tell(&format!("warning: {line}"));
    }

    /// Warns of each of these options that the command line gave.
    pub(crate) fn warn_of_ignored(&self, options: &[&str], reason: &str) {
        for option in options.iter().filter(|option| self.given.has(option)) {
            self.warn(&format!("--{option} has no effect here: {reason}"));
        }
    }

    /// Whether the command line gave an option.
    pub(crate) fn has_option(&self, option: &str) -> bool {
        self.given.has(option)
    }

    /// Fails if the command line gave any of these options, which do not go with `other`.
    pub(crate) fn refuse(&self, options: &[&str], other: &str) -> Result<()> {
        let given = options.iter().find(|option| self.given.has(option));
        given.map_or(Ok(()), |it| Err(failure::usage(format!("--{it} does not apply to {other}"))))
    }

    /// Says what unit the cutoffs are in, or warns that it may not be the one that was meant.
    pub(crate) fn tell_radii(&self, cutoffs: &[f64]) {
        let (loaded, subject) = (self.graph(), self.subject.get());
        match summary::doubt_cutoffs(loaded, cutoffs).filter(|_| subject != Subject::Angles) {
            Some(warning) => self.warn(&warning),
            None => summary::radii(loaded, subject, cutoffs).iter().for_each(|it| self.tell(it)),
        }
    }

    pub(crate) fn warn_of(&self, notes: &[Note]) {
        notes.iter().for_each(|note| self.warn(&summary::note(note)));
    }
}
