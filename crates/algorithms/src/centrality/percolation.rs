//! Percolation centrality: dependencies weighted by the state of their source, for any number of time
//! steps in one search. After Piraveenan, Prokopenko and Hossain (2013).

use super::options::{Method, Options};
use super::{Scores, algebraic};
use crate::dense::Dense;
use crate::error::{is_probability, require};
use crate::search::{Credit, PairWeights, Pass, Search};
use crate::{Graph, Result};

/// Betweenness with each source weighted by its state, from 0 to 1: how far it is percolated.
///
/// `states` holds a column for each time step, and so does the result. The shortest paths are found
/// once for all of them. With states x, vertex v scores Σₛ xₛ δₛ(v) / ((n − 2) Σ xᵤ) over ordered
/// pairs, where the last sum leaves out v. If that sum is 0, so is the score.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, percolation};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// let states = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]];
/// let scores = percolation(&path, &states, &Options::new())?;
/// assert_eq!(scores.columns(), [[0.0, 1.0, 0.5, 0.0], [0.0, 0.0, 0.5, 0.0]]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`betweenness`](super::betweenness), and if there is no time step or a state is missing
/// or out of range.
pub fn percolation(
    graph: &Graph,
    states: &[impl AsRef<[f64]>],
    options: &Options,
) -> Result<Scores> {
    of_slices(graph, &states.iter().map(AsRef::as_ref).collect::<Vec<_>>(), options)
}

fn of_slices(graph: &Graph, states: &[&[f64]], options: &Options) -> Result<Scores> {
    options.check(graph, "percolation", &["method", "semiring", "algebra"])?;
    require!(!states.is_empty(), "states", "needs at least one time step");
    for step in states {
        graph.check_vertex_values("state", step, is_probability, "from 0 to 1")?;
    }

    let search = Search::for_paths(graph, &[f64::INFINITY], &options.settings)?;
    let (n, kept) = (graph.vertex_count(), search.graph.vertex_count());
    let sources = Dense {
        columns: states.len(),
        values: search.vertices().flat_map(|v| states.iter().map(move |step| step[v])).collect(),
    };
    let others = sources.sums_of_others(&vec![0; kept], 1);
    let weights = PairWeights { sources, targets: vec![1.0; kept] };
    let through = match options.method {
        Method::Lanes => {
            search.dependencies(&[Pass::new(weights)], &options.settings.resources)?.remove(0)
        }
        method => algebraic::dependencies(&search, Credit::default(), &weights, method)?,
    };

    let left_out: Vec<u32> = graph.vertices().filter(|&v| search.find(v).is_none()).collect();
    let column = |(step, states): (usize, &&[f64])| {
        let of_left_out: f64 = left_out.iter().map(|&vertex| states[vertex as usize]).sum();
        let score = |vertex| match through.row(vertex)[step] {
            0.0 => 0.0,
            through => through / (others.row(vertex)[step] + of_left_out) / (n - 2) as f64,
        };
        search.expand(search.graph.vertices().map(score).collect())
    };
    Ok(Scores::new(states.iter().enumerate().map(column).collect(), None))
}
