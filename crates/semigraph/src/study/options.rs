//! The options of a table of centralities, and those that each kind of measure gets from them.

use crate::Weights;
use crate::algorithms::centrality::{self, SpectralOptions};
use crate::algorithms::distances::{self, Variant};
use crate::algorithms::{Monitor, Partition, nulls};
use crate::measures::{Basis, Measure};

/// Options for [`centralities`](super::centralities). One that no chosen measure takes is refused.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) alpha: Option<f64>,
    pub(crate) labels: Option<Partition>,
    pub(crate) variant: Option<Variant>,
    min_length: Option<f64>,
    tolerance: Option<f64>,
    pub(super) nulls: Option<(usize, nulls::Options)>,
    pub(crate) monitor: Monitor,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// What each edge of a walk counts for in `katz`. The default is 0.1, as in NetworkX.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// The communities, which `participation` needs.
    pub fn labels(self, labels: Partition) -> Self {
        Self { labels: Some(labels), ..self }
    }

    /// The form of `local-efficiency`.
    pub fn variant(self, variant: Variant) -> Self {
        Self { variant: Some(variant), ..self }
    }

    /// As [for betweenness](centrality::Options::min_length).
    pub fn min_length(self, min_length: f64) -> Self {
        Self { min_length: Some(min_length), ..self }
    }

    /// As [for betweenness](centrality::Options::tolerance).
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Compares each score with those of `count` graphs that are [rewired](nulls::rewire) so. The
    /// memory does not grow with `count`.
    pub fn nulls(self, count: usize, rewiring: nulls::Options) -> Self {
        Self { nulls: Some((count, rewiring)), ..self }
    }

    /// Reports progress, also that of the nulls, and allows cancelling.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Those that are set in vain, each with the reason.
    #[doc(hidden)]
    pub fn unused(&self, measures: &[&Measure]) -> Vec<(&'static str, &'static str)> {
        let has = |name| measures.iter().any(|it| it.name == name);
        let has_lengths = measures.iter().any(|it| it.weights() == Weights::Lengths);
        let has_paths = measures.iter().any(|it| matches!(it.basis, Basis::Paths { .. }));
        let all = [
            ("alpha", self.alpha.is_some() && !has("katz"), "katz is not among the measures"),
            (
                "labels",
                self.labels.is_some() && !has("participation"),
                "participation is not among the measures",
            ),
            (
                "variant",
                self.variant.is_some() && !has("local-efficiency"),
                "local efficiency is not among the measures",
            ),
            ("min_length", self.min_length.is_some() && !has_lengths, "no measure takes lengths"),
            ("tolerance", self.tolerance.is_some() && !has_paths, "no measure counts paths"),
        ];
        all.into_iter().filter(|it| it.1).map(|(name, _, reason)| (name, reason)).collect()
    }

    #[doc(hidden)]
    pub fn of_paths(&self) -> centrality::Options {
        self.tolerance.into_iter().fold(self.of_distances(), centrality::Options::tolerance)
    }

    pub(crate) fn of_distances(&self) -> centrality::Options {
        let options = centrality::Options::new().monitor(self.monitor.clone());
        self.min_length.into_iter().fold(options, centrality::Options::min_length)
    }

    pub(crate) fn of_lengths(&self) -> distances::Options {
        let options = distances::Options::new().monitor(self.monitor.clone());
        self.min_length.into_iter().fold(options, distances::Options::min_length)
    }

    pub(crate) fn of_walks(&self) -> SpectralOptions {
        SpectralOptions::new().monitor(self.monitor.clone())
    }
}
