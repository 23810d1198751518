//! Holds the working tree to what was released.
//!
//! Each interface is described as a set of facts, a line each, and `xtask/released` keeps those of
//! the releases. A break is a released fact that is gone, or a new `X requires Y` of a released `X`.
//! It also lists the versions that were released, so that no two releases have the same.

mod cli;
mod rust;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

type Facts = BTreeSet<String>;

const REQUIRES: &str = " requires ";
/// That of the workspace.
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only these interfaces.
    #[arg(value_enum)]
    only: Vec<Interface>,
    /// If nothing is broken, count this version and all that it has as released.
    #[arg(long, conflicts_with_all = ["only", "checkout", "binary"])]
    record: bool,
    /// Also list what is new since the releases, for a last look before `--record`.
    #[arg(long)]
    added: bool,
    /// Describe this checkout instead.
    #[arg(long, value_name = "DIR")]
    checkout: Option<PathBuf>,
    /// Describe this binary, instead of building one.
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Interface {
    Rust,
    Cli,
    Python,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (checkout, mut broken) = (args.checkout.as_deref().unwrap_or(crate::root()), 0);
    let versions = args.record.then(|| with_version(&read("versions")?, VERSION)).transpose()?;
    let mut described = Vec::new();
    let all = [(Interface::Rust, "rust"), (Interface::Cli, "cli"), (Interface::Python, "python")];
    for (interface, name) in all {
        if !(args.only.is_empty() || args.only.contains(&interface)) {
            continue;
        }
        let now = match interface {
            Interface::Rust => rust::facts(checkout)?,
            Interface::Cli => cli::facts(checkout, args.binary.as_deref())?,
            Interface::Python => python(checkout)?,
        };
        let released: Facts = read(name)?.lines().map(str::to_owned).collect();
        if args.added {
            now.difference(&released).for_each(|fact| println!("{name}: added: {fact}"));
        }
        let breaks = breaks(&released, &now);
        breaks.iter().for_each(|line| println!("{name}: {line}"));
        println!("{name}: {} released facts, {} broken", released.len(), breaks.len());
        broken += breaks.len();
        described.push((name, now.iter().map(|fact| format!("{fact}\n")).collect()));
    }
    ensure!(broken == 0, "what is released must keep working: add or deprecate instead");
    if let Some(versions) = versions {
        described.push(("versions", versions));
        described.into_iter().try_for_each(|(name, text)| fs::write(path(name), text))?;
    }
    Ok(())
}

fn path(name: &str) -> PathBuf {
    crate::root().join(format!("xtask/released/{name}.txt"))
}

fn read(name: &str) -> Result<String> {
    fs::read_to_string(path(name)).with_context(|| path(name).display().to_string())
}

/// The list of `released` versions with one more.
fn with_version(released: &str, version: &str) -> Result<String> {
    ensure!(
        released.lines().all(|line| line != version),
        "version {version} was released already; raise it in Cargo.toml"
    );
    Ok(format!("{released}{version}\n"))
}

/// A derived impl names its type where one that is written out says `Self`.
fn spelled_out(fact: &str) -> String {
    let owner = fact.split('(').next().and_then(|path| path.rsplit("::").nth(1));
    match (fact.strip_suffix(" -> Self"), owner) {
        (Some(head), Some(owner)) => format!("{head} -> {owner}"),
        _ => fact.to_owned(),
    }
}

fn breaks(released: &Facts, now: &Facts) -> Vec<String> {
    let [released, now]: &[Facts; 2] =
        &[released, now].map(|facts| facts.iter().map(|fact| spelled_out(fact)).collect());
    let gone = released.difference(now).filter(|fact| !fact.contains(REQUIRES));
    let is_new_demand = |fact: &&String| {
        fact.split_once(REQUIRES).is_some_and(|(subject, _)| released.contains(subject))
    };
    let demanded = now.difference(released).filter(is_new_demand);
    gone.map(|fact| format!("gone or changed: {fact}"))
        .chain(demanded.map(|fact| format!("new: {fact}")))
        .collect()
}

fn python(checkout: &Path) -> Result<Facts> {
    let mut command = Command::new("python3");
    command.arg(crate::root().join("xtask/src/compat/python.py"));
    let text = output(command.arg(checkout.join("crates/python/python/semigraph")))?;
    Ok(text.lines().map(str::to_owned).collect())
}

/// The standard output of a command that must succeed.
fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

fn cargo(checkout: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(checkout);
    command
}

/// What `cargo metadata` says of the workspace.
fn metadata(checkout: &Path) -> Result<(serde_json::Value, PathBuf)> {
    let text = output(&mut cargo(checkout, "metadata --no-deps --format-version 1"))?;
    let metadata: serde_json::Value = serde_json::from_str(&text)?;
    let target = metadata["target_directory"].as_str().context("no target directory")?.into();
    Ok((metadata, target))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_is_recorded_once() {
        assert_eq!(with_version("0.1.0\n", "0.1.1").unwrap(), "0.1.0\n0.1.1\n");
        let refusal = with_version(&read("versions").unwrap(), "0.1.0").unwrap_err();
        assert!(refusal.to_string().contains("0.1.0 was released"));
    }

    #[test]
    fn only_losses_and_new_demands_break() {
        let facts = |lines: &[&str]| lines.iter().map(|&line| line.to_owned()).collect::<Facts>();
        let released = facts(&["f", "f requires a", "f(a)", "f(b)"]);
        let grown = facts(&["f", "f(a)", "f(b)", "f(c)", "g", "g requires a"]);
        assert_eq!(breaks(&released, &grown), [""; 0]);
        assert_eq!(
            breaks(&released, &facts(&["f", "f requires c", "f(a)", "f(c)"])),
            ["gone or changed: f(b)", "new: f requires c"]
        );
        let derived = facts(&["pub fn m::A::default() -> A"]);
        assert_eq!(breaks(&derived, &facts(&["pub fn m::A::default() -> Self"])), [""; 0]);
        assert_eq!(breaks(&derived, &facts(&["pub fn m::A::default() -> B"])).len(), 1);
    }
}
