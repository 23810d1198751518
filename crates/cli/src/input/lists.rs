//! The lists and tables of vertices that options name, matched with the labels of the graph.

use std::path::Path;

use anyhow::{Result, ensure};
use semigraph::io::internal::VertexRows;
use semigraph::io::{self, Input, Labels, VertexTable};

use super::GraphArgs;
use crate::console::counted;
use crate::job::{Job, Phase};

impl GraphArgs {
    /// Reads a table of the vertices of any graph.
    pub(crate) fn vertex_rows<'a>(
        &self,
        input: Input,
        labels: &'a Labels,
        rows: VertexRows,
    ) -> io::Result<VertexTable<'a>> {
        io::internal::read_as(input, labels, &self.text_options(), rows)
            .map_err(io::internal::of_second_file)
    }
}

impl Job {
    /// Reads a list of vertices, such as `--sources`.
    pub(crate) fn vertex_table(&self, path: &Path, args: &GraphArgs) -> Result<VertexTable<'_>> {
        self.vertex_rows(path, args, VertexRows::List)
    }

    /// Reads a table of values for vertices, such as `--states`.
    pub(crate) fn vertex_values(&self, path: &Path, args: &GraphArgs) -> Result<VertexTable<'_>> {
        self.vertex_rows(path, args, VertexRows::Values)
    }

    pub(crate) fn vertex_rows(
        &self,
        path: &Path,
        args: &GraphArgs,
        rows: VertexRows,
    ) -> Result<VertexTable<'_>> {
        self.reads_list.set(true);
        let (input, labels) = (self.open(path)?, self.labels());
        let table = self.timed(Phase::Read, || args.vertex_rows(input, labels, rows))?;
        for note in table.notes() {
            self.warn(&format!("{}: {}", path.display(), note.text));
        }
        Ok(table)
    }

    /// Reads the origins, destinations and trips of `--pairs`.
    pub(crate) fn trips(&self, path: &Path, args: &GraphArgs) -> Result<Vec<(u32, u32, f64)>> {
        self.reads_list.set(true);
        let (input, labels) = (self.open(path)?, self.labels());
        let read = || io::internal::read_trips(input, labels, &args.text_options());
        let (trips, notes) = self.timed(Phase::Read, read)?;
        let total: f64 = trips.iter().map(|trip| trip.2).sum();
        let pairs = counted(trips.len(), "pair", "pairs");
        self.tell(&format!(
            "{}: {pairs}, with trips that add up to {}",
            path.display(),
            total as f32
        ));
        notes.iter().for_each(|note| self.warn(&format!("{}: {}", path.display(), note.text)));
        Ok(trips)
    }

    /// The vertices that a repeated option names.
    pub(crate) fn vertices(
        &self,
        flag: &str,
        labels: &[String],
        args: &GraphArgs,
    ) -> Result<Vec<u32>> {
        self.reads_list.set(self.reads_list.get() || !labels.is_empty());
        let (known, unknown): (Vec<_>, Vec<_>) = labels
            .iter()
            .partition(|label| !args.skip_unknown || self.labels().find(label).is_some());
        if let Some(first) = unknown.first() {
            ensure!(!known.is_empty(), "{flag}: the graph has none of these vertices");
            let count = unknown.len();
            self.warn(&format!(
                "{flag}: skipped the vertices that the graph lacks ({count}), such as {first:?}"
            ));
        }
        known.iter().map(|label| self.vertex(flag, label)).collect()
    }

    /// The vertex that an option such as `--source` names.
    pub(crate) fn vertex(&self, flag: &str, label: &str) -> Result<u32> {
        let labels = self.labels();
        labels.find(label).ok_or_else(|| {
            let examples: Vec<_> = labels.iter().take(3).collect();
            anyhow::anyhow!("{flag}: the graph has no vertex {label:?}; its first are {examples:?}")
        })
    }
}
