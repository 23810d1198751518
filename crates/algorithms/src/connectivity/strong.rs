//! Strongly connected components: the classes of vertices that reach each other.
//!
//! The component of a vertex is what it reaches by both A and Aᵀ (Algorithm 4.2 of Kepner and
//! Gilbert's book). The default finds at most one that way, and the rest by Tarjan's search (1972),
//! in O(n + m).

use semigraph_sparse::Matrix;
use semigraph_sparse::internal::threads;

use super::{Options, components, tarjan};
use crate::builder::options;
use crate::traversal::{bfs, reached_from};
use crate::{Direction, Graph, Partition, Result, random};

/// How [`strong_components`] are found.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StrongMethod {
    /// One forward-backward step from the busiest vertex if the graph is dense enough for that to
    /// pay, then Tarjan's search of the rest. Linear time.
    #[default]
    Hybrid,
    /// Tarjan's depth-first search alone.
    Tarjan,
    /// Algorithm 4.2 of Kepner and Gilbert's book, with trimming, random pivots and a work list.
    ForwardBackward,
}

options! {
    /// Options for [`strong_components`].
    pub struct StrongOptions {
        /// Chooses the algorithm.
        method: StrongMethod = StrongMethod::default(),
    }
}

/// The largest sets of vertices that all reach each other.
///
/// ```
/// use semigraph_algorithms::connectivity::{StrongOptions, strong_components};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2), (2, 1)])?;
/// assert_eq!(strong_components(&graph, &StrongOptions::new())?.groups(), [0, 1, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If memory runs out.
pub fn strong_components(graph: &Graph, options: &StrongOptions) -> Result<Partition> {
    /// With fewer arcs a vertex, two searches that can pull are no quicker than one that cannot.
    const DENSE: usize = 8;
    let groups = match options.method {
        StrongMethod::Hybrid if !graph.is_directed() => {
            return components(graph, &Options::new());
        }
        StrongMethod::Hybrid if graph.arcs().nnz() > DENSE * graph.vertex_count() => {
            tarjan(graph.arcs(), component_of_hub(graph)?).0
        }
        StrongMethod::Hybrid | StrongMethod::Tarjan => tarjan(graph.arcs(), []).0,
        StrongMethod::ForwardBackward => forward_backward(graph)?,
    };
    Ok(Partition::from_small_labels(groups))
}

/// The component of the vertex with the most arcs, or nothing if the way back to it is long. Each
/// sweep pulls along the rows of A, since building Aᵀ would take longer than all the rest.
fn component_of_hub(graph: &Graph) -> Result<Vec<u32>> {
    const MOST_PASSES: usize = 4;
    let degree = |&vertex: &u32| graph.neighbors(vertex).len();
    let pivot = graph.vertices().max_by_key(degree).unwrap_or(0);
    let tree = bfs(graph, pivot, &Default::default())?;
    let mut open: Vec<u32> = graph.vertices().filter(|&v| tree.parent(v).is_some()).collect();
    let (mut members, mut is_member) = (vec![pivot], vec![false; graph.vertex_count()]);
    is_member[pivot as usize] = true;
    let mut work = 0;
    while work <= MOST_PASSES * graph.arcs().nnz() {
        let leads_back = |&v: &u32| graph.neighbors(v).iter().any(|&next| is_member[next as usize]);
        let (mut found, mut rest): (Vec<u32>, Vec<u32>) = Default::default();
        let split = |chunk: &[u32]| chunk.iter().copied().partition::<Vec<_>, _>(leads_back);
        for (back, open) in threads::map(open.chunks(4096), split) {
            found.extend(back);
            rest.extend(open);
        }
        if found.is_empty() {
            return Ok(members);
        }
        found.iter().for_each(|&vertex| is_member[vertex as usize] = true);
        members.extend(found);
        work += rest.iter().map(degree).sum::<usize>();
        open = rest;
    }
    Ok(Vec::new())
}

/// Labels each vertex with a member of its component.
fn forward_backward(graph: &Graph) -> Result<Vec<u32>> {
    let mut labels: Vec<u32> = graph.vertices().collect();
    let mut work = vec![(graph.adjacency().clone(), labels.clone())];
    while let Some((a, names)) = work.pop() {
        let core = trim(&a);
        let Some(&pivot) =
            core.iter().min_by_key(|&&vertex| random::hash(0, names[vertex as usize].into()))
        else {
            continue;
        };
        let (descendants, ancestors) =
            (reached_from(&a, &[pivot])?, reached_from(&a.t(), &[pivot])?);
        // No component straddles these four parts, and the last is the pivot's own.
        let mut parts = [const { Vec::new() }; 4];
        for &vertex in &core {
            let [ahead, behind] = [&descendants, &ancestors]
                .map(|set| usize::from(set.get(vertex as usize).is_some()));
            parts[ahead + 2 * behind].push(vertex);
        }
        parts[3].iter().for_each(|&it| labels[names[it as usize] as usize] = names[pivot as usize]);
        // What the pivot does not touch may be many pieces, which one pivot at a time would take
        // quadratic time to get through.
        for part in parts[..3].iter().filter(|part| part.len() > 1) {
            let pattern = a.extract(part, part).eval()?.into_csr()?;
            let whole = Graph::from_pattern(pattern, Direction::Directed)?;
            let pieces = components(&whole, &Options::new())?;
            for piece in pieces.members().into_iter().filter(|piece| piece.len() > 1) {
                let names =
                    piece.iter().map(|&vertex| names[part[vertex as usize] as usize]).collect();
                work.push((whole.adjacency().extract(&piece, &piece).eval()?, names));
            }
        }
    }
    Ok(labels)
}

/// The vertices left after removing, again and again, those with no arc in or none out.
fn trim(a: &Matrix<()>) -> Vec<u32> {
    let sides = [a.clone(), a.t()];
    let degrees = |vertex| [0, 1].map(|side| sides[side].row_entries(vertex).0.len());
    let mut degrees: Vec<[usize; 2]> = (0..a.nrows()).map(degrees).collect();
    let mut dead: Vec<usize> =
        (0..a.nrows()).filter(|&vertex| degrees[vertex].contains(&0)).collect();
    while let Some(vertex) = dead.pop() {
        for side in [0, 1] {
            for &neighbor in sides[side].row_entries(vertex).0 {
                let degrees = &mut degrees[neighbor as usize];
                if !degrees.contains(&0) {
                    degrees[1 - side] -= 1;
                    dead.extend((degrees[1 - side] == 0).then_some(neighbor as usize));
                }
            }
        }
    }
    (0..a.nrows() as u32).filter(|&vertex| !degrees[vertex as usize].contains(&0)).collect()
}
