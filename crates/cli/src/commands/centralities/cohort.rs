//! Several files, each on a thread, and their one long table.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow, ensure};
use semigraph::algorithms::Monitor;
use semigraph::io::internal::VertexRows;
use semigraph::io::{Input, Labels};
use semigraph::sparse::internal::threads;
use semigraph::{LabeledGraph, study};

use super::Study;
use crate::failure::{self, Failure, usage};
use crate::job::Job;
use crate::output::{Table, Texts};
use crate::{console, nulls};

/// The lines for standard error on one file. They are printed together, once it is done.
struct Remarks<'a> {
    name: &'a str,
    is_quiet: bool,
    lines: Vec<String>,
}

impl Remarks<'_> {
    fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        self.lines.extend(warnings.into_iter().map(|it| format!("warning: {}: {it}", self.name)));
    }
}

impl Study<'_> {
    pub(super) fn of_cohort(&self, job: &Job) -> Result<()> {
        if job.destination.is_spatial() || job.destination.is_graphml() {
            return Err(usage("several files give a table, and no graph; write it as CSV"));
        }
        let paths = Vec::from_iter([&self.args.input.file].into_iter().chain(&self.args.more));
        for path in paths.iter().copied().chain(self.labels) {
            if path == Path::new("-") {
                return Err(usage("standard input does not go with several files"));
            }
            job.destination.spare(path)?;
        }
        job.reads_list.set(self.labels.is_some());
        self.tell_meaning(job);

        let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        let nulls = self.args.nulls.nulls.map_or(0, |nulls| nulls.get() as u64);
        let progress = Progress::new(job.monitor(), paths.len(), nulls);
        let (is_quiet, turn) = (job.is_quiet(), Mutex::new(()));
        let of_file = |file: usize| {
            let mut remarks = Remarks { name: &names[file], is_quiet, lines: Vec::new() };
            let outcome = self.of_file(paths[file], progress.monitor(file), &mut remarks);
            let _turn = turn.lock();
            remarks.lines.iter().filter(|_| !is_quiet).for_each(|line| console::say(line));
            progress.advance(file, nulls + 1);
            outcome.map_err(|failure| failure.in_file(&names[file]).report()).ok()
        };
        let outcomes = threads::in_pool(|| threads::map(0..paths.len(), of_file));

        let failed = names.iter().zip(&outcomes).filter(|(_, it)| it.is_none());
        let failed: Vec<&str> = failed.map(|(name, _)| &**name).collect();
        ensure!(failed.len() < names.len(), "none of the {} files gave a result", names.len());
        self.write(job, names.iter().zip(outcomes).filter_map(|(name, it)| Some((name, it?))))?;
        match failed[..] {
            [] => Ok(()),
            _ => Err(anyhow!(
                "the table lacks {} of the {} files: {}",
                failed.len(),
                names.len(),
                failed.join(", ")
            )),
        }
    }

    fn of_file(
        &self,
        path: &Path,
        monitor: Monitor,
        remarks: &mut Remarks<'_>,
    ) -> Result<(Labels, study::Table), Failure> {
        let loaded = Input::open(path).map_err(Into::into).and_then(|it| self.reading.load(it));
        let loaded = loaded.map_err(|error| failure::describe(&error, None))?;
        match self.of_graph(&loaded, monitor, remarks) {
            Ok(table) => Ok((loaded.labels, table)),
            Err(error) => Err(failure::describe(&error, Some(&loaded.labels))
                .counting_negatives(&error, Some(&loaded.graph))),
        }
    }

    fn of_graph(
        &self,
        loaded @ LabeledGraph { graph, labels, summed, .. }: &LabeledGraph,
        monitor: Monitor,
        remarks: &mut Remarks<'_>,
    ) -> Result<study::Table> {
        if !remarks.is_quiet {
            let ties = self.reading.ties(loaded);
            let (line, warnings) = self.reading.summary(remarks.name, loaded, ties.as_ref())?;
            remarks.lines.push(line);
            remarks.warn(warnings.into_iter().chain(self.doubt_strengths(loaded)));
        }
        let read =
            |path| self.args.input.vertex_rows(Input::open(path)?, labels, VertexRows::Values);
        let groups = self.labels.map(read).transpose()?;
        remarks.warn(
            groups.iter().flat_map(|it| it.notes()).map(|it| format!("--labels: {}", it.text)),
        );
        let options = self.options_with(groups.as_ref())?.monitor(monitor);
        let mut found = study::tabulate(graph, summed.as_ref(), &self.measures, &options)?;
        let mixing = found.mixing.map(|it| format!("{}: {}", remarks.name, nulls::describe(&it)));
        remarks.lines.extend(mixing);
        remarks.warn(found.warnings.drain(..));
        Ok(found)
    }

    /// The names of the files and of all their vertices become the labels of the job.
    fn write<'a>(
        &self,
        job: &Job,
        files: impl Iterator<Item = (&'a String, (Labels, study::Table))>,
    ) -> Result<()> {
        let mut texts = Texts::default();
        let table = |(name, (labels, found)): (&String, (Labels, study::Table))| {
            let vertices = Table::of_vertices(labels.iter().map(|label| texts.number(&label)));
            (texts.number(name), self.add_columns(vertices, found).ranked())
        };
        let tables: Vec<(u32, Table)> = files.map(table).collect();
        job.keep_labels(texts.into_labels()?);
        job.write_tables("file", &tables)
    }
}

/// One bar for all files, each of which has a step for each null and one more.
#[derive(Clone)]
struct Progress {
    bar: Monitor,
    done: Arc<[AtomicU64]>,
    nulls: u64,
}

impl Progress {
    fn new(bar: Monitor, files: usize, nulls: u64) -> Self {
        Self { bar, done: (0..files).map(|_| AtomicU64::new(0)).collect(), nulls }
    }

    fn advance(&self, file: usize, steps: u64) {
        self.done[file].store(steps, Relaxed);
        let total = (self.nulls + 1).saturating_mul(self.done.len() as u64);
        // A signal ends the process by itself.
        let _ = self.bar.report(self.done.iter().map(|it| it.load(Relaxed)).sum(), total);
    }

    /// It hears of the measures too, and knows the nulls by their number.
    fn monitor(&self, file: usize) -> Monitor {
        let all = self.clone();
        Monitor::new(move |progress| {
            if progress.total > 0 && progress.total == all.nulls {
                all.advance(file, progress.done);
            }
            ControlFlow::Continue(())
        })
    }
}
