//! Watching and stopping long work.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::{Error, Result};

/// How far the work has come, in units that take about equal time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The units finished.
    pub done: u64,
    /// The units in all; 0 while that is not yet known.
    pub total: u64,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// A callback that hears of progress and can cancel. The default does neither.
///
/// It is called often and from any thread, so it should be quick. Returning
/// [`ControlFlow::Break`] ends the algorithm with [`Error::Cancelled`].
#[derive(Clone, Default)]
pub struct Monitor(Option<Arc<Callback>>);

impl Monitor {
    /// Wraps a callback.
    pub fn new(callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// A monitor that passes on only the offers to cancel.
    pub(crate) fn polling(self) -> Self {
        Self::new(move |_| self.poll().map_or(ControlFlow::Break(()), ControlFlow::Continue))
    }

    /// Offers to cancel while the size of the work is not yet known.
    pub(crate) fn poll(&self) -> Result<()> {
        self.report(0, 0)
    }

    /// Tells the callback how far the work has come.
    ///
    /// # Errors
    /// If it cancels.
    pub fn report(&self, done: u64, total: u64) -> Result<()> {
        let cancels = self.0.as_ref().is_some_and(|tell| tell(Progress { done, total }).is_break());
        if cancels { Err(Error::Cancelled) } else { Ok(()) }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Monitor").finish_non_exhaustive()
    }
}
