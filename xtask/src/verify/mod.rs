//! `cargo xtask verify`: the release build against oracles and published results, at sizes that the
//! tests have no time for.

mod algorithms;
mod angular;
mod centrality;
mod detection;
mod formats;
mod other_paths;
mod removal;
mod semirings;
mod study;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use semigraph_tests::largest_difference;

use crate::datasets::Missing;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the checks whose name contains one of these.
    filters: Vec<String>,
    /// The folder that holds the files of `xtask/datasets.tsv`.
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut checks = Checks { args, passed: 0, failed: 0, skipped: 0 };
    semirings::check(&mut checks);
    centrality::check(&mut checks);
    other_paths::check(&mut checks);
    angular::check(&mut checks);
    algorithms::check(&mut checks);
    removal::check(&mut checks);
    study::check(&mut checks);
    detection::check(&mut checks);
    formats::check(&mut checks);
    let Checks { passed, failed, skipped, .. } = checks;
    if skipped > 0 && args.data.is_none() {
        println!("checks against published data need --data DIR");
    }
    println!("verify: {passed} passed, {failed} failed, {skipped} skipped");
    ensure!(failed == 0 && passed > 0, "verification failed");
    ensure!(skipped == 0 || args.data.is_none(), "{skipped} checks lack their files");
    Ok(())
}

struct Checks<'a> {
    args: &'a Args,
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Checks<'_> {
    /// Runs a check, which says what it found or fails.
    fn run<T: Display>(&mut self, name: &str, check: impl FnOnce() -> Result<T>) {
        if !self.wants(name) {
            return;
        }
        let start = Instant::now();
        match check() {
            Ok(finding) => {
                self.passed += 1;
                println!("ok    {name}: {finding} ({:.1} s)", start.elapsed().as_secs_f64());
            }
            Err(error) if error.is::<Missing>() => {
                self.skipped += 1;
                println!("skip  {name}: {error}");
            }
            Err(error) => {
                self.failed += 1;
                println!("FAIL  {name}: {error:#}");
            }
        }
    }

    fn run_on_data<T: Display>(&mut self, name: &str, check: impl FnOnce(&Path) -> Result<T>) {
        match self.args.data.as_deref() {
            Some(data) => self.run(name, || check(data)),
            None => self.skipped += usize::from(self.wants(name)),
        }
    }

    fn wants(&self, name: &str) -> bool {
        self.args.filters.is_empty() || self.args.filters.iter().any(|filter| name.contains(filter))
    }
}

/// Fails unless the numbers agree to `tolerance`.
fn agree(actual: &[f64], expected: &[f64], tolerance: f64) -> Result<String> {
    let difference = largest_difference(actual, expected);
    ensure!(difference <= tolerance, "off by {difference:.1e}, more than {tolerance:.0e}");
    Ok(format!("{} values within {difference:.1e}", actual.len()))
}
