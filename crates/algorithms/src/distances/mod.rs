//! How far apart the vertices of a graph lie, exactly. Weights are lengths.
//!
//! Paths follow the arcs of a directed graph. Pairs that no path joins are left out, except that they
//! count 0 towards an efficiency.

mod eccentricity;
mod efficiency;

pub use eccentricity::{Extent, diameter, eccentricity};
pub use efficiency::{Efficiency, efficiency, local_efficiency};

use crate::Monitor;
use crate::builder::options;
use crate::search::{Settings, Tuning};

options! {
    /// Options for the measures of distance.
    pub struct Options {
        /// Raises lengths from zero up to this one to it. The efficiencies need positive ones.
        min_length: f64,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
        #[doc(hidden)]
        tuning: Tuning = Tuning::default(),
    }
}

impl Options {
    fn settings(&self) -> crate::Result<Settings> {
        Settings::plain(self.min_length, &self.monitor, &self.tuning)
    }
}
