//! Results that are a row for each source, and too large to keep: they stream to the caller in order.

use semigraph_sparse::internal::threads;

use crate::{Error, Monitor, Result};

/// Each thread has a workspace `W`, and `search`es from `lanes` sources at a time. Then `visit` gets
/// each of those with its row.
pub(crate) fn stream_rows<W: Default + Send, T: Send, E: From<Error>>(
    sources: &[u32],
    lanes: usize,
    monitor: &Monitor,
    search: impl Fn(&mut W, &[u32]) -> Result<Vec<Vec<T>>> + Sync,
    mut visit: impl FnMut(u32, &[T]) -> Result<(), E>,
) -> Result<(), E> {
    let mut workspaces: Vec<W> = (0..rayon::current_num_threads()).map(|_| W::default()).collect();
    let round = lanes * workspaces.len();
    for (done, round) in (0..).step_by(round).zip(sources.chunks(round)) {
        monitor.report(done, sources.len() as u64)?;
        let batches = round.chunks(lanes).zip(&mut workspaces);
        let rows = threads::try_map(batches, |(batch, workspace)| search(workspace, batch))?;
        round.iter().zip(rows.iter().flatten()).try_for_each(|(&it, row)| visit(it, row))?;
    }
    Ok(())
}
