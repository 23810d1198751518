//! How far apart the vertices of a graph lie, exactly. Weights are lengths.
//!
//! Paths follow the arcs of a directed graph. Pairs that no path joins are left out, except that they
//! count 0 towards an efficiency.

mod eccentricity;
mod efficiency;
mod local;

pub use eccentricity::{Extent, diameter, eccentricity};
pub use efficiency::{Efficiency, efficiency};
pub use local::{Variant, local_efficiency};
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use crate::Monitor;
use crate::builder::options;
use crate::error::require;
use crate::search::{Settings, Tuning, UserAlgebra};

options! {
    /// Options for the measures of distance.
    pub struct Options {
        /// Raises lengths from zero up to this one to it. The efficiencies need positive ones.
        min_length: f64,
        /// Chooses the form of [`local_efficiency`]. The other measures refuse it.
        variant: Variant = Variant::default(),
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
        #[doc(hidden)]
        tuning: Tuning = Tuning::default(),
    }
    custom {
        algebra: Option<UserAlgebra> = None,
    }
}

impl Options {
    /// Takes the best paths of an [algebra of your own](crate::centrality::Options::algebra), with
    /// their `cost` as the distance. It excludes `min_length`.
    pub fn algebra<T: PathValue>(
        self,
        algebra: impl StrictlyMonotone<T> + Send + 'static,
        value: impl Fn(u32, u32, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        Self { algebra: Some(UserAlgebra::new(algebra, value)), ..self }
    }

    fn settings(&self) -> crate::Result<Settings> {
        require!(self.variant == Variant::Latora, "variant", "applies only to local efficiency");
        let is_sound = self.algebra.is_none() || self.min_length.is_none();
        require!(is_sound, "min_length", "does not apply to an algebra of your own");
        let plain = Settings::plain(self.min_length, &self.monitor, &self.tuning)?;
        Ok(Settings { algebra: self.algebra.clone(), ..plain })
    }
}
