//! What a user is told of the ties of a run.

use std::fmt;

use super::doubt::Doubt;
use super::rule::NOISE;

/// The rule by which paths count as equally short in one run. It displays as a phrase.
#[derive(Debug, Clone, PartialEq)]
pub struct Ties {
    pub(crate) kind: Kind,
    /// The noise of the coordinates, where it allows more than the `kind` does.
    pub(crate) coordinates: Option<f64>,
    pub(crate) doubt: Option<Doubt>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Exact,
    Noise,
    /// The slack of an arc is at most this fraction of its length.
    Tolerance(f64),
    /// It is at most this fraction of the distance from the source, as in checkpoints of version 1.
    OfDistance(f64),
}

impl Ties {
    pub(crate) fn plain(is_exact: bool) -> Self {
        let kind = if is_exact { Kind::Exact } else { Kind::Noise };
        Self { kind, coordinates: None, doubt: None }
    }

    /// What to tell a user if ties cannot be told from noise, as where lengths span too wide a range.
    pub fn warning(&self) -> Option<String> {
        self.doubt.map(|doubt| doubt.to_string())
    }

    /// The [tolerance](crate::centrality::Options::tolerance) that settles the
    /// [warning](Self::warning), if the differences that it speaks of are noise.
    #[doc(hidden)]
    pub fn suggested_tolerance(&self) -> Option<f64> {
        let Some(Doubt::NearTies { tolerance, .. }) = self.doubt else { return None };
        tolerance
    }
}

impl fmt::Display for Ties {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            Kind::Exact => write!(formatter, "ties are exact"),
            Kind::Noise => {
                write!(formatter, "ties within {NOISE:e} of a typical length")?;
                self.coordinates.map_or(Ok(()), |noise| {
                    write!(formatter, ", or within {noise:.1e} for the noise of the coordinates")
                })
            }
            Kind::Tolerance(fraction) => {
                write!(formatter, "ties within {fraction:e} of an edge's length")
            }
            Kind::OfDistance(fraction) => {
                let rule = "the older rule that the checkpoint began with";
                write!(formatter, "ties within {fraction:e} of a distance, {rule}")
            }
        }
    }
}
