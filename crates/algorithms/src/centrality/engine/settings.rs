//! How the engine runs, as opposed to what it measures.

use std::sync::Arc;

use semigraph_sparse::lanes::{Execution, InstructionSet};

use super::Checkpoint;
use crate::{Communicator, Error, Monitor, Result};

#[derive(Debug, Clone)]
pub(crate) struct Settings {
    pub(crate) min_length: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) memory: usize,
    pub(crate) monitor: Monitor,
    pub(crate) checkpoint: Option<Arc<dyn Checkpoint>>,
    pub(crate) ranks: Option<Arc<dyn Communicator>>,
    pub(crate) tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            min_length: None,
            tolerance: None,
            memory: usize::try_from(8u64 << 30).unwrap_or(1 << 30),
            monitor: Monitor::default(),
            checkpoint: None,
            ranks: None,
            tuning: Tuning::default(),
        }
    }
}

impl Settings {
    pub(super) fn execution(&self) -> Result<Execution> {
        let Some(set) = self.tuning.instructions else { return Ok(Execution::new()) };
        let lacking = || Error::option("instructions", format!("this processor lacks {set:?}"));
        Execution::new().instructions(set).ok_or_else(lacking)
    }
}

/// Overrides of the engine's choices, for its own tests and benchmarks. Not a stable interface.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    pub blocks: bool,
    pub twins: bool,
    pub neighbors: bool,
    pub symmetry: bool,
    pub search: Option<Search>,
    pub lanes: Option<usize>,
    pub instructions: Option<InstructionSet>,
    pub split_levels: Option<bool>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            blocks: true,
            twins: true,
            neighbors: true,
            symmetry: true,
            search: None,
            lanes: None,
            instructions: None,
            split_levels: None,
        }
    }
}

#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    Levels,
    Distances,
}
