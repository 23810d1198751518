//! Which [`Options`] go with a measure and with one another, and the range of each.

use semigraph_sparse::semiring::Named;

use super::options::{Method, Options, Sampling};
use crate::error::{is_amount, require};
use crate::search::Settings;
use crate::{Error, Graph, Result};

impl Options {
    /// As [`check`](Self::check), for a measure that takes samples, and does not compare lengths of paths.
    pub(super) fn check_without_paths(
        &self,
        graph: &Graph,
        measure: &str,
        accepted: &[&str],
    ) -> Result<()> {
        let Settings { min_length, tolerance, .. } = self.settings;
        let set = [
            ("method", self.method != Method::Lanes),
            ("min_length", min_length.is_some()),
            ("tolerance", tolerance.is_some()),
        ];
        refuse(&set, accepted, measure)?;
        self.check(graph, measure, &[accepted, &["samples"]].concat())
    }

    /// Checks every value, and refuses options that are set but not `accepted` by `measure`.
    pub(super) fn check(&self, graph: &Graph, measure: &str, accepted: &[&str]) -> Result<()> {
        let Settings { algebra, min_length, tolerance, resources, .. } = &self.settings;
        let [method, semiring, cutoff, decay, epsilon] = [
            ("method", self.method != Method::Lanes),
            ("semiring", self.semiring.is_some()),
            ("cutoff", !self.cutoffs.is_empty()),
            ("decay", self.decay.is_some()),
            ("epsilon", matches!(self.sampling, Some(Sampling::Accuracy { .. }))),
        ];
        let set = [
            ("normalize", self.normalize),
            ("endpoints", self.endpoints),
            ("by_length", self.by_length),
            ("current_flow", self.current_flow),
            ("method", !matches!(self.method, Method::Lanes | Method::BellmanFord)),
            semiring,
            ("algebra", algebra.is_some()),
            cutoff,
            ("sources", self.sources.is_some()),
            ("targets", self.targets.is_some()),
            ("source_weights", self.source_weights.is_some()),
            ("target_weights", self.target_weights.is_some()),
            ("samples", matches!(self.sampling, Some(Sampling::Count(_)))),
            epsilon,
            decay,
            ("pairs", self.trips.is_some()),
        ];
        if self.method == Method::Batch {
            let accepted = ["method", "normalize", "endpoints", "semiring", "sources", "samples"];
            refuse(&set, &accepted, "the batch algorithm")?;
        } else if self.method != Method::Lanes {
            let accepted = ["method", "normalize", "endpoints", "semiring"];
            refuse(&set, &accepted, "the algebraic methods")?;
        }
        refuse(&set, accepted, measure)?;
        if algebra.is_some() {
            let of_lengths = [
                ("min_length", min_length.is_some()),
                ("tolerance", tolerance.is_some()),
                ("checkpoint", resources.checkpoint.is_some()),
            ];
            refuse(&[method, semiring], &[], "an algebra of your own")?;
            refuse(&of_lengths, &[], "an algebra of your own")?;
        }
        if self.semiring.is_some() {
            refuse(&[cutoff, decay], &[], "most reliable paths")?;
        }
        if self.trips.is_some() {
            refuse(&[epsilon], &[], "a table of pairs")?;
        }
        self.check_values(graph)
    }

    pub(super) fn check_values(&self, graph: &Graph) -> Result<()> {
        if let Some(name) = self.semiring.map(Named::name) {
            let reason = "since every part of a best path must be a best path";
            let is_sound = self.semiring == Some(Named::MaxTimes);
            require!(is_sound, "semiring", "must be min-plus or max-times, not {name}, {reason}");
            let is_sound = graph.is_weighted() || graph.arcs().nnz() == 0;
            require!(is_sound, "semiring", "max-times needs a probability on each edge");
        }
        for cutoff in &self.cutoffs {
            require!(*cutoff >= 0.0, "cutoff", "must be 0 or more, not {cutoff}");
        }
        let rate = self.decay.unwrap_or(0.0);
        require!(is_amount(rate), "decay", "must be 0 or more, and finite, not {rate}");
        let expected = "finite and not negative";
        for &(vertex, destination, value) in self.trips.as_deref().unwrap_or_default() {
            graph.check_vertex(vertex).and(graph.check_vertex(destination))?;
            if !is_amount(value) {
                let name = "number of trips";
                return Err(Error::InvalidVertexValue { name, vertex, value, expected });
            }
        }
        self.settings.check()?;
        match self.sampling {
            Some(Sampling::Count(count)) => {
                require!(count > 0, "samples", "must be 1 or more, not {count}");
            }
            Some(Sampling::Accuracy { epsilon, delta }) => {
                for (name, it) in [("epsilon", epsilon), ("delta", delta)] {
                    require!(it > 0.0 && it < 1.0, name, "must be between 0 and 1, not {it}");
                }
            }
            None => {}
        }
        let mut listed = self.sources.iter().chain(&self.targets).flatten();
        listed.try_for_each(|&vertex| graph.check_vertex(vertex))?;
        let check = |name, it: &Vec<f64>| graph.check_vertex_values(name, it, is_amount, expected);
        self.source_weights.iter().try_for_each(|weights| check("source weight", weights))?;
        self.target_weights.iter().try_for_each(|weights| check("target weight", weights))
    }
}

/// Fails for the first option that is set, unless it is `accepted` by its `user`.
fn refuse(options: &[(&'static str, bool)], accepted: &[&str], user: &str) -> Result<()> {
    for &(name, is_set) in options {
        require!(!is_set || accepted.contains(&name), name, "does not apply to {user}");
    }
    Ok(())
}
