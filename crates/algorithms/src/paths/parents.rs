//! Choosing among the parents that tie, so that every method gives the same tree.

use super::ShortestPaths;
use crate::search::ties::{self, LARGEST_ALLOWANCE, LEAST_ROUNDING, Rule};
use crate::{Graph, Result};

/// Gives each vertex the first of its parents that tie, by the rule of [`ties`](crate::search::ties).
/// `arcs` include all that may tie, as tail, head and length. No length is negative.
pub(super) fn prefer_first(
    graph: &Graph,
    paths: &mut ShortestPaths,
    arcs: impl Iterator<Item = (u32, u32, f64)>,
) -> Result<()> {
    let noise = ties::detour_noise(graph.length_noise());
    // Finding the blocks takes longer than the search, and exact ties do not need them.
    let mut inexact = Vec::new();
    for (from, to, length) in arcs {
        let [tail, head] = [from, to].map(|vertex| paths.distances[vertex as usize]);
        let (slack, rounding) = (tail + length - head, LEAST_ROUNDING * head);
        // A parent that is not clearly nearer could close a cycle.
        if from < paths.parents[to as usize] && tail + rounding < head {
            if slack <= 0.0 {
                paths.parents[to as usize] = from;
            } else if slack <= (LARGEST_ALLOWANCE * length).max(rounding).max(noise) {
                inexact.push((from, to, length, slack));
            }
        }
    }
    if !inexact.is_empty() {
        let rule = Rule::new(graph, None, noise)?;
        for (from, to, length, slack) in inexact {
            if slack <= rule.allowance(from, to, length) {
                paths.parents[to as usize] = from.min(paths.parents[to as usize]);
            }
        }
    }
    Ok(())
}
