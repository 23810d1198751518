//! The betweenness of a group of vertices (Everett and Borgatti 1999).

use super::Scores;
use super::betweenness::{PAIRS, sum_dependencies};
use super::options::{Method, Options};
use super::pairs::pairs_among;
use crate::error::require;
use crate::search::Credit;
use crate::{Graph, Result};

/// For each group, the sum over the pairs outside it of the share of their shortest paths that meet
/// it. A path that passes several members counts once. The groups share one search, so a thousand
/// take far less than a thousand times one.
///
/// Takes the options of [`betweenness`](super::betweenness) but `method`, `accuracy` and
/// `current_flow`. With `endpoints`, the pairs that have an end in the group count too. `normalize`
/// divides by the number of pairs that count.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, group_betweenness};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(5, Direction::Undirected, [(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let scores = group_betweenness(&path, &[vec![2], vec![1, 2]], &Options::new())?;
/// assert_eq!(scores.values(), [4.0, 2.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`betweenness`](super::betweenness), and if a member is no vertex.
pub fn group_betweenness(graph: &Graph, groups: &[Vec<u32>], options: &Options) -> Result<Scores> {
    require!(options.method == Method::Lanes, "method", "does not apply to a group");
    options.check(graph, "a group", &[&PAIRS[..], &["normalize", "endpoints"]].concat())?;
    let mut groups = groups.to_vec();
    for members in &mut groups {
        members.iter().try_for_each(|&member| graph.check_vertex(member))?;
        members.sort_unstable();
        members.dedup();
    }
    if groups.is_empty() || graph.arcs().nnz() == 0 {
        return Ok(Scores::new(vec![vec![0.0; groups.len()]; options.radii().len()], None));
    }
    let credit = Credit { endpoints: options.endpoints, ..Credit::default() };
    let mut scores = sum_dependencies(graph, credit, &groups, &options.clone().normalize(false))?;
    for column in scores.columns.iter_mut().filter(|_| options.normalize) {
        for (score, members) in column.iter_mut().zip(&groups) {
            let ends = graph.vertex_count() - if options.endpoints { 0 } else { members.len() };
            *score /= pairs_among(ends as f64, graph.direction());
        }
    }
    Ok(scores)
}
