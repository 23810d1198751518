//! Writes the named semirings, their dispatch by name, their law tests, their names in Python and
//! their table in the docs.

mod rust;
pub(crate) mod table;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use table::{Row, TABLE};

const NOTICE: &str =
    "Written by `cargo xtask codegen` from xtask/src/codegen/table.rs. Do not edit.";
const DOCS: &str = "docs/semirings.md";
const TABLE_START: &str = "<!-- codegen: start -->\n";
const TABLE_END: &str = "<!-- codegen: end -->\n";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Write nothing, and fail if a generated file is stale.
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let root = crate::root();
    let page =
        fs::read_to_string(root.join(DOCS)).with_context(|| format!("cannot read {DOCS}"))?;
    let files = [
        ("crates/semiring/src/named.rs", rustfmt(root, &rust::semirings())?),
        ("crates/semiring/tests/laws/named.rs", rustfmt(root, &rust::law_tests())?),
        ("crates/python/python/semigraph/_semirings.py", python()),
        (DOCS, with_table(&page.replace("\r\n", "\n"))?),
    ];
    for (name, fresh) in files {
        let path = root.join(name);
        if fs::read_to_string(&path).is_ok_and(|current| current.lines().eq(fresh.lines())) {
            continue;
        }
        ensure!(!args.check, "{name} is stale: run `cargo xtask codegen`");
        fs::write(&path, fresh).with_context(|| format!("cannot write {name}"))?;
        println!("wrote {name}");
    }
    Ok(())
}

fn each_row(line: impl Fn(&Row) -> String) -> String {
    TABLE.iter().map(line).collect()
}

fn python() -> String {
    let names =
        each_row(|row| row.paths.map_or(String::new(), |_| format!("    {:?},\n", row.name)));
    let unreached = each_row(|row| {
        let entry = |worst| format!("    {:?}: float(\"{worst}\"),\n", row.name);
        row.paths.map_or(String::new(), |paths| entry(paths.worst))
    });
    format!(
        "\"\"\"The semirings of best paths.\n\n{NOTICE}\n\"\"\"\n\n\
         from typing import Literal, TypeAlias\n\n\
         Semiring: TypeAlias = Literal[\n{names}]\n\n\
         # The value of no path.\nUNREACHED = {{\n{unreached}}}\n"
    )
}

fn with_table(page: &str) -> Result<String> {
    let lost = || format!("{DOCS} has lost its codegen markers");
    let (before, rest) = page.split_once(TABLE_START).with_context(lost)?;
    let (_, after) = rest.split_once(TABLE_END).with_context(lost)?;
    let rows = each_row(|row @ Row { name, add, mul, laws, purpose, .. }| {
        let (ty, laws) = (row.type_name(), laws.in_words());
        let range = row.paths.map(|it| format!(" {} to {}", it.best, it.worst)).unwrap_or_default();
        let range = range.replace("inf", "∞").replace('-', "−");
        format!("| `{name}` | `{ty}` | `{add}` | `{mul}` | {laws} |{range} | {purpose} |\n")
    });
    let header =
        "| Name | Type | ⊕ | ⊗ | Laws | In `paths` | Use |\n|---|---|---|---|---|---|---|\n";
    Ok([before, TABLE_START, header, &rows, TABLE_END, after].concat())
}

fn rustfmt(root: &Path, source: &str) -> Result<String> {
    let mut child = Command::new("rustfmt")
        .args(["--edition", "2024"])
        .current_dir(root)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot run rustfmt")?;
    child.stdin.take().context("rustfmt has no input")?.write_all(source.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "rustfmt rejected the generated code");
    Ok(String::from_utf8(output.stdout)?)
}
