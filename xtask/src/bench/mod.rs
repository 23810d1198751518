//! `cargo xtask bench`: semigraph and its peers on the same inputs, in one run.
//!
//! Each contender runs in a process of its own, which gives its peak memory. It loads the input,
//! times the work alone, and leaves an answer that is compared with ours.

mod case;
mod job;
mod peers;
mod report;
mod suites;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use case::{Case, Contender, Runner};
use job::{Job, Outcome};
use report::{Entry, Row};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the rows whose `suite/name` contains one of these.
    filters: Vec<String>,
    /// The folder that holds the graphs of `xtask/datasets.tsv`. Without it, only generated graphs are used.
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Run only these peers; `none` runs semigraph alone.
    #[arg(long, value_delimiter = ',')]
    peers: Option<Vec<String>>,
    /// Let every peer finish. Otherwise one is stopped after 5 s, once a faster peer has beaten it.
    #[arg(long)]
    patient: bool,
    /// Threads for every contender.
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// List the rows without running them.
    #[arg(long)]
    list: bool,
}

#[derive(clap::Args)]
pub(crate) struct ContendArgs {
    case: String,
    contender: String,
    folder: PathBuf,
}

/// A peer may always take this many seconds, so that quick rows are complete.
const LEAST_PATIENCE: f64 = 5.0;

pub(crate) fn run(args: &Args) -> Result<()> {
    let wanted = |case: &Case| {
        args.filters.is_empty() || args.filters.iter().any(|filter| case.id().contains(filter))
    };
    let (cases, skipped): (Vec<_>, Vec<_>) = (suites::all().into_iter().filter(wanted))
        .partition(|case| args.list || args.data.is_some() || !case.input.needs_data());
    if !skipped.is_empty() {
        eprintln!("{} rows on real graphs need --data DIR", skipped.len());
    }
    ensure!(!cases.is_empty(), "no row to run; --list shows them all");
    if args.list {
        cases.iter().for_each(|case| println!("{}", case.id()));
        return Ok(());
    }
    let (mut disagreements, mut failures) = (0, 0);
    for suite in cases.chunk_by(|a, b| a.suite == b.suite) {
        report::heading(suite[0].suite, args.threads);
        let mut rows = Vec::new();
        for case in suite {
            // A whole run takes over an hour, so one row must not end it.
            let row = match measure(case, args) {
                Ok(row) => row,
                Err(error) => {
                    println!("{:<28}{error:#}", case.name);
                    failures += 1;
                    continue;
                }
            };
            row.print();
            disagreements += row.disagreements();
            rows.push(row);
        }
        report::summary(&rows);
    }
    ensure!(disagreements == 0, "{disagreements} answers differ from ours");
    ensure!(failures == 0, "{failures} rows could not run");
    Ok(())
}

fn measure<'a>(case: &'a Case, args: &Args) -> Result<Row<'a>> {
    let job = Job::new(crate::root().join("target/bench/job"));
    job.prepare(case, args.data.as_deref())?;
    let ours = enter(case, &case.ours, &job, args, None)?.context("semigraph was stopped")?;
    let mut row = Row::new(case, ours);
    let chosen = |peer: &&Contender| {
        args.peers.as_ref().is_none_or(|names| names.iter().any(|name| name == peer.name))
    };
    for peer in case.peers.iter().filter(chosen) {
        let limit =
            row.fastest_peer().filter(|_| !args.patient).map(|(_, time)| time.max(LEAST_PATIENCE));
        let entry = match enter(case, peer, &job, args, limit)? {
            Some(outcome) => Entry::Finished(outcome),
            None => Entry::Stopped(limit.context("a peer was killed")?),
        };
        row.add(peer.name, entry);
    }
    Ok(row)
}

/// Runs one contender. `None` means that it passed its limit.
fn enter(
    case: &Case,
    contender: &Contender,
    job: &Job,
    args: &Args,
    limit: Option<f64>,
) -> Result<Option<Outcome>> {
    let mut command = match contender.runner {
        Runner::Rust(_) => {
            let mut command = Command::new(std::env::current_exe()?);
            command.args(["contend", &case.id(), contender.name]).arg(job.folder());
            command
        }
        Runner::Python(function) => peers::command(function, job.folder(), limit)?,
    };
    for variable in
        ["RAYON_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"]
    {
        command.env(variable, args.threads.to_string());
    }
    let status = command.status()?;
    if status.code().is_none() && limit.is_some() {
        return Ok(None);
    }
    ensure!(status.success(), "{} ended with {status}", contender.name);
    job.take_outcome().map(Some)
}

pub(crate) fn contend(args: &ContendArgs) -> Result<()> {
    let case =
        suites::all().into_iter().find(|case| case.id() == args.case).context("no such row")?;
    let mut contenders = std::iter::once(&case.ours).chain(&case.peers);
    match contenders
        .find(|contender| contender.name == args.contender)
        .map(|contender| contender.runner)
    {
        Some(Runner::Rust(work)) => work(&Job::new(args.folder.clone())),
        _ => anyhow::bail!("no such contender"),
    }
}
