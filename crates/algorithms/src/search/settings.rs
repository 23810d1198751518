//! The options that every search takes, whatever it adds up.

use semigraph_sparse::internal::Execution;

use super::algebra::UserAlgebra;
use super::tuning::Tuning;
use crate::error::require;
use crate::run::Resources;
use crate::{Monitor, Result};

#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    /// Whether the weights are probabilities, whose product a best path maximises.
    pub(crate) most_reliable: bool,
    pub(crate) algebra: Option<UserAlgebra>,
    pub(crate) min_length: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    /// Whether to run a few searches for reasons to doubt the ties. Only a warning needs them.
    pub(crate) probes_ties: bool,
    pub(crate) resources: Resources,
    pub(crate) tuning: Tuning,
}

impl Settings {
    /// For the algorithms that offer only these options.
    pub(crate) fn plain(least: Option<f64>, monitor: &Monitor, tuning: &Tuning) -> Result<Self> {
        let (min_length, monitor) = (least, monitor.clone());
        let resources = Resources { monitor, ..Resources::default() };
        let settings = Self { min_length, resources, tuning: tuning.clone(), ..Self::default() };
        settings.check().map(|()| settings)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (least, tolerance) = (self.min_length.unwrap_or(1.0), self.tolerance.unwrap_or(0.0));
        let is_sound = least > 0.0 && least.is_finite();
        require!(is_sound, "min_length", "must be positive and finite, not {least}");
        let is_sound = (0.0..1.0).contains(&tolerance);
        require!(is_sound, "tolerance", "must be from 0 to below 1, not {tolerance}");
        let is_sound = self.tuning.instructions.is_none_or(|set| Execution::on(set).is_some());
        require!(is_sound, "instructions", "are not those of this processor");
        Ok(())
    }
}
