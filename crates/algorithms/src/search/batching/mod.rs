//! Putting sources that see the graph alike into one batch. Their lanes then reach most vertices at
//! the same moment, and one operation on a row serves them all.

mod balls;
mod landmarks;

pub(super) use balls::by_region;
pub(crate) use balls::with_balls;
pub(super) use landmarks::by_landmarks;
