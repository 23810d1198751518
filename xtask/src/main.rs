//! Project tasks, run as `cargo xtask`.

mod bench;
mod codegen;
mod compat;
mod datasets;
mod verify;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

/// Project tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check the release build against oracles and published results.
    Verify(verify::Args),
    /// Time semigraph beside its peers, and check that the answers agree.
    Bench(bench::Args),
    /// Name the files of `xtask/datasets.tsv` that a folder lacks, and where they come from.
    Datasets {
        /// The folder for `--data`.
        dir: PathBuf,
    },
    /// Write the named semirings, their law tests and their table in the docs.
    Codegen(codegen::Args),
    /// Fail if a released Rust item, flag, output column or Python argument is gone or changed.
    Compat(compat::Args),
    /// Run one Rust contender of one benchmark in a process of its own.
    #[command(hide = true)]
    Contend(bench::ContendArgs),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Verify(args) => verify::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Datasets { dir } => datasets::check(&dir),
        Task::Codegen(args) => codegen::run(&args),
        Task::Compat(args) => compat::run(&args),
        Task::Contend(args) => bench::contend(&args),
    }
}

/// The top of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a member of the workspace")
}

/// Runs a command to its end and fails if it does.
fn execute(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
