//! The folder through which a contender gets its input and returns its outcome.
//!
//! `xtask/peers/job.py` is the same protocol for Python.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use bytemuck::Pod;
use semigraph::sparse::Csr;
use semigraph::{Direction, Graph};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::case::Case;

/// Work is repeated until it has taken this many seconds or run this often; the best time counts.
/// With the parameter `once`, only the first call of the process does.
const REPEAT_SECONDS: f64 = 2.0;
const MOST_REPEATS: usize = 9;

pub(super) struct Job {
    folder: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Description {
    directed: bool,
    weighted: bool,
    parameters: Value,
    data: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Outcome {
    pub(super) seconds: f64,
    /// Of the whole process after the first run, input included; 0 where the system does not tell.
    pub(super) peak_bytes: u64,
    /// Empty if it cannot be compared, as with a peer's own random sample.
    #[serde(skip)]
    pub(super) answer: Vec<f64>,
}

impl Job {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn prepare(&self, case: &Case, data: Option<&Path>) -> Result<()> {
        if self.folder.exists() {
            fs::remove_dir_all(&self.folder)?;
        }
        fs::create_dir_all(&self.folder)?;
        let graph = case.input.load(data)?;
        let rows = graph.weight_matrix().as_csr().context("a graph is stored by rows")?;
        self.write::<f64>("answer", &[])?;
        self.write("offsets", rows.offsets())?;
        self.write("indices", rows.indices())?;
        self.write("weights", rows.values())?;
        let description = Description {
            directed: graph.is_directed(),
            weighted: graph.is_weighted(),
            parameters: case.parameters.clone(),
            data: data.map(std::path::absolute).transpose()?,
        };
        fs::write(self.folder.join("job.json"), serde_json::to_vec(&description)?)?;
        case.setup.map_or(Ok(()), |setup| setup(self))
    }

    pub(super) fn parameters(&self) -> Result<Value> {
        Ok(self.description()?.parameters)
    }

    /// The folder of `--data`, for what a file has beside its graph.
    pub(super) fn data(&self) -> Result<PathBuf> {
        self.description()?.data.context("--data DIR is needed")
    }

    /// The adjacency matrix, with ones if the graph has no weights.
    pub(super) fn matrix(&self) -> Result<Csr<f64>> {
        self.rows(|_| self.read("weights"))
    }

    pub(super) fn graph(&self) -> Result<Graph> {
        let Description { directed, weighted, .. } = self.description()?;
        let direction = if directed { Direction::Directed } else { Direction::Undirected };
        Ok(if weighted {
            Graph::from_weights(self.matrix()?, direction)?
        } else {
            Graph::from_pattern(self.rows(|entries| Ok(vec![(); entries]))?, direction)?
        })
    }

    /// Times `work`, and records the numbers that `answer` makes of its result.
    pub(super) fn time<T, E: Into<anyhow::Error>>(
        &self,
        mut work: impl FnMut() -> Result<T, E>,
        answer: impl FnOnce(T) -> Vec<f64>,
    ) -> Result<()> {
        self.repeat(|| Ok(()), |()| work(), answer)
    }

    /// As [`time`](Self::time), each time on a fresh graph, so that no run inherits a transpose.
    pub(super) fn time_on_graph<T, E: Into<anyhow::Error>>(
        &self,
        work: impl FnMut(&Graph) -> Result<T, E>,
        answer: impl FnOnce(T) -> Vec<f64>,
    ) -> Result<()> {
        self.repeat(|| self.graph(), work, answer)
    }

    fn repeat<I, T, E: Into<anyhow::Error>>(
        &self,
        input: impl Fn() -> Result<I>,
        mut work: impl FnMut(&I) -> Result<T, E>,
        answer: impl FnOnce(T) -> Vec<f64>,
    ) -> Result<()> {
        let mut timed = || {
            let (input, start) = (input()?, Instant::now());
            work(&input).map(|result| (start.elapsed().as_secs_f64(), result)).map_err(Into::into)
        };
        let (first, result) = timed()?;
        let peak_bytes = peak_bytes().unwrap_or(0);
        self.write("answer", &answer(result))?;
        let mut times = vec![first];
        let most = if self.parameters()?["once"] == true { 1 } else { MOST_REPEATS };
        while times.len() < most && times.iter().sum::<f64>() < REPEAT_SECONDS {
            times.push(timed()?.0);
        }
        self.record(&times, peak_bytes)
    }

    /// Records the best of some times.
    pub(super) fn record(&self, times: &[f64], peak_bytes: u64) -> Result<()> {
        let seconds = times.iter().copied().fold(f64::INFINITY, f64::min);
        let outcome = Outcome { seconds, peak_bytes, answer: Vec::new() };
        Ok(fs::write(self.folder.join("outcome.json"), serde_json::to_vec(&outcome)?)?)
    }

    pub(super) fn take_outcome(&self) -> Result<Outcome> {
        let path = self.folder.join("outcome.json");
        let outcome = serde_json::from_slice(&fs::read(&path)?)?;
        fs::remove_file(path)?;
        let answer = self.read("answer")?;
        self.write::<f64>("answer", &[])?;
        Ok(Outcome { answer, ..outcome })
    }

    fn description(&self) -> Result<Description> {
        Ok(serde_json::from_slice(&fs::read(self.folder.join("job.json"))?)?)
    }

    fn rows<T>(&self, values: impl FnOnce(usize) -> Result<Vec<T>>) -> Result<Csr<T>> {
        let (offsets, indices): (Vec<usize>, Vec<u32>) =
            (self.read("offsets")?, self.read("indices")?);
        let (n, values) = (offsets.len() - 1, values(indices.len())?);
        Ok(Csr::new((n, n), offsets, indices, values)?)
    }

    fn write<T: Pod>(&self, name: &str, numbers: &[T]) -> Result<()> {
        Ok(fs::write(self.folder.join(name), bytemuck::cast_slice(numbers))?)
    }

    fn read<T: Pod>(&self, name: &str) -> Result<Vec<T>> {
        let mut file = fs::File::open(self.folder.join(name))?;
        let mut numbers = bytemuck::zeroed_vec(file.metadata()?.len() as usize / size_of::<T>());
        file.read_exact(bytemuck::cast_slice_mut(&mut numbers))?;
        Ok(numbers)
    }
}

fn peak_bytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * line.split_whitespace().next()?.parse::<u64>().ok()?)
}
