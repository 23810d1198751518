//! Where results go, and in what form.

mod rows;
mod table;
mod terminal;

use std::io::{BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use semigraph::io::{self, AtomicFile, Format};
pub(crate) use table::{Cell, Column, Table};
pub(crate) use terminal::aligned_floats;

use crate::failure::usage;
use crate::job::{CommonArgs, Job, Phase};
use crate::{console, interrupt};

/// The kind of thing that a command writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Product {
    /// Through [`Job::write_table`] or [`Job::stream_table`].
    Table,
    /// Through [`Job::write_json`].
    Json,
    /// Through [`Job::write_graph`].
    Graph,
    /// Through [`Job::write_with`], in a format of the command's own with one of these
    /// extensions, if any are listed.
    Bytes(&'static [&'static str]),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Terminal,
    Json,
    File(Format),
}

#[derive(Debug)]
pub(crate) struct Destination {
    path: Option<PathBuf>,
    /// From `--output-format` or else the extension, in lower case.
    pub(crate) format_name: Option<String>,
    style: Style,
    top: Option<usize>,
    raw_labels: bool,
}

impl Destination {
    pub(crate) fn resolve(common: &CommonArgs, product: Product) -> Result<Self> {
        let path = common.output.clone().filter(|path| path != Path::new("-"));
        let format_name = common.output_format.as_deref().map(str::to_ascii_lowercase);
        let format_name = format_name.or_else(|| io::extension(path.as_deref()?));
        // mpirun gives its ranks a terminal even when its own output goes to a file.
        let on_terminal = path.is_none() && std::io::stdout().is_terminal() && !common.mpi;
        let refuse = |name, choices: &str| {
            Err(usage(format!(
                "this command cannot write {name:?}; give -o an extension, or --output-format a \
                 value, among {choices}"
            )))
        };
        let style = match (product, format_name.as_deref()) {
            (Product::Table | Product::Json, None) if on_terminal => Style::Terminal,
            (Product::Json, None) | (Product::Table | Product::Json, Some("json")) => Style::Json,
            (Product::Json, Some(name)) => return refuse(name, "json"),
            (Product::Table, None | Some("txt")) => Style::File(Format::Csv),
            (Product::Table, Some(name)) => match name.parse() {
                Ok(format @ (Format::Csv | Format::Tsv | Format::Parquet | Format::GraphMl)) => {
                    Style::File(format)
                }
                _ => return refuse(name, "csv, tsv, json, parquet and graphml"),
            },
            (Product::Graph, Some(name)) => match name.parse() {
                Ok(Format::Konect | Format::AdjacencyMatrix | Format::Frostt) | Err(_) => {
                    return refuse(
                        name,
                        "txt, ncol, csv, tsv, adjlist, mtx, graph, gr, net, gml, graphml and \
                         parquet",
                    );
                }
                Ok(format) => Style::File(format),
            },
            (Product::Bytes(known), Some(name)) if !(known.is_empty() || known.contains(&name)) => {
                return refuse(name, &known.join(" and "));
            }
            (Product::Graph | Product::Bytes(_), _) => Style::File(Format::EdgeList),
        };
        if style == Style::File(Format::Parquet) && on_terminal {
            return Err(usage("Parquet is not for a terminal; name a file with -o"));
        }
        if common.top.is_some() && product != Product::Table {
            return Err(usage("--top needs a command that writes a table"));
        }
        Ok(Self { path, format_name, style, top: common.top, raw_labels: common.raw_labels })
    }

    /// Finds out now, and not after an hour's work, whether the file can be written.
    pub(crate) fn probe(&self) -> Result<()> {
        // Opening a pipe would disturb its reader.
        if let Some(path) =
            self.path.as_ref().filter(|path| !path.exists() || path.is_file() || path.is_dir())
        {
            interrupt::guarded(|| AtomicFile::create(path).map(drop), |_| None)?;
        }
        Ok(())
    }

    /// Refuses to let the result replace another file of the run.
    pub(crate) fn spare(&self, other: &Path) -> Result<()> {
        let resolve = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        // A terminal or a pipe may well be both.
        let replaced = self.path.as_deref().filter(|path| path.is_file() || !path.exists());
        if replaced.and_then(resolve).is_some_and(|path| Some(path) == resolve(other)) {
            let name = other.display();
            return Err(usage(format!("the result would replace {name}; give -o another file")));
        }
        Ok(())
    }

    /// Whether what is written reaches a screen, in whatever format.
    pub(crate) fn is_terminal(&self) -> bool {
        self.path.is_none() && std::io::stdout().is_terminal()
    }

    /// Whether the result is laid out for the eye.
    pub(crate) fn is_for_the_eye(&self) -> bool {
        self.style == Style::Terminal
    }
}

impl Job {
    /// Hands `write` the file of `-o`, which appears only if all goes well, or standard output.
    pub(crate) fn write_with<T>(
        &self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        if !self.leads() {
            return write(&mut std::io::sink());
        }
        console::clear_progress();
        self.timed(Phase::Write, || {
            let Some(path) = &self.destination.path else {
                let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout());
                let outcome = write(&mut out)?;
                out.flush()?;
                return Ok(outcome);
            };
            let create = || AtomicFile::create(path);
            let mut file = interrupt::guarded(create, |file| file.as_ref().ok()?.temporary_path())?;
            let outcome = write(&mut file)
                .map_err(|error| error.context(format!("{} was not written", path.display())))?;
            file.commit()?;
            Ok(outcome)
        })
    }

    /// Writes JSON. On a terminal, a flat object becomes a list of its fields.
    pub(crate) fn write_json(&self, value: &serde_json::Value) -> Result<()> {
        let is_flat = |fields: &&serde_json::Map<_, _>| {
            !fields.values().any(|value| value.is_array() || value.is_object())
        };
        let text = match value.as_object().filter(is_flat) {
            Some(fields) if self.destination.style == Style::Terminal => terminal::fields(fields),
            _ => terminal::harmless_json(&serde_json::to_string_pretty(value)?) + "\n",
        };
        self.write_with(|out| Ok(out.write_all(text.as_bytes())?))
    }
}
