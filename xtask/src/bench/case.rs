//! What a row of the benchmark is made of.

use std::path::Path;

use anyhow::{Context, Result};
use semigraph::Graph;
use serde_json::Value;

use super::job::Job;

/// One input, one piece of work, and those who compete at it.
pub(super) struct Case {
    pub(super) suite: &'static str,
    pub(super) name: String,
    pub(super) input: Input,
    /// Writes further files that the contenders read into the job's folder.
    pub(super) setup: Option<fn(&Job) -> Result<()>>,
    /// Passed to every contender.
    pub(super) parameters: Value,
    pub(super) ours: Contender,
    /// The likely fastest first, since it sets the others' time limit.
    pub(super) peers: Vec<Contender>,
    /// The least ratio of the fastest peer's time to ours that we aim for.
    pub(super) target: Option<f64>,
    /// How far answers may differ, relative to the larger.
    pub(super) tolerance: f64,
    /// For a heuristic, whose answer is one number that need not equal the peers'.
    pub(super) quality: Option<Quality>,
}

/// What we aim for as the ratio of our answer to a peer's.
#[derive(Clone, Copy)]
pub(super) enum Quality {
    AtMost(f64),
    AtLeast(f64),
}

impl Case {
    pub(super) fn new(suite: &'static str, name: &str, input: Input, ours: Contender) -> Self {
        Self {
            suite,
            name: name.to_owned(),
            input,
            setup: None,
            parameters: Value::Null,
            ours,
            peers: Vec::new(),
            target: None,
            tolerance: 1e-9,
            quality: None,
        }
    }

    pub(super) fn id(&self) -> String {
        format!("{}/{}", self.suite, self.name)
    }
}

/// Where a row's graph comes from.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Generated(fn() -> Graph),
    /// Made from files under the `--data` folder.
    Real(fn(&Path) -> Result<Graph>),
}

impl Input {
    pub(super) fn needs_data(&self) -> bool {
        matches!(self, Self::Real(_))
    }

    pub(super) fn load(&self, data: Option<&Path>) -> Result<Graph> {
        match self {
            Self::Generated(generate) => Ok(generate()),
            Self::Real(load) => load(data.context("--data DIR is needed")?),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Contender {
    pub(super) name: &'static str,
    pub(super) runner: Runner,
}

#[derive(Clone, Copy)]
pub(super) enum Runner {
    /// Loads the job's input and ends in [`Job::time`].
    Rust(fn(&Job) -> Result<()>),
    /// `module.function` under `xtask/peers`.
    Python(&'static str),
}

impl Contender {
    pub(super) const fn rust(name: &'static str, work: fn(&Job) -> Result<()>) -> Self {
        Self { name, runner: Runner::Rust(work) }
    }

    pub(super) const fn python(name: &'static str, function: &'static str) -> Self {
        Self { name, runner: Runner::Python(function) }
    }
}

/// The input that is one of the [`datasets`](crate::datasets).
macro_rules! real {
    ($dataset:expr) => {
        $crate::bench::case::Input::Real(|data| Ok($dataset.load(data)?.graph))
    };
}
pub(super) use real;
