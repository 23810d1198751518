//! Writing results to a job's destination.

mod features;
mod lines;
mod rows;
mod table;
mod terminal;
mod texts;

use std::io::{BufWriter, Write};

use anyhow::Result;
use semigraph::io::AtomicFile;
pub(crate) use table::{Cell, Column, Table};
pub(crate) use terminal::aligned_floats;
pub(crate) use texts::Texts;

use crate::console;
use crate::destination::Style;
use crate::job::{Job, Phase};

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
            let mut file = AtomicFile::create(path)?;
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
