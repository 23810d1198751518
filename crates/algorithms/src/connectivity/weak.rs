//! Connected components: a group for each vertex.
//!
//! The default is Afforest (Sutton, Ben-Nun and Barak 2018), a union-find that takes nearly O(n) where
//! one component is giant. In the algebra, labels spread by D = A min.second D, in O(m) a round.

use semigraph_sparse::Vector;
use semigraph_sparse::internal::{prefetch, threads};
use semigraph_sparse::semiring::{Min, MinSecond};

use super::UnionFind;
use crate::builder::options;
use crate::{Graph, Partition, Result};

/// How [`components`] are found.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Parallel union-find that skips most edges of the largest component: Afforest, by Sutton,
    /// Ben-Nun and Barak.
    #[default]
    UnionFind,
    /// Hooking and pointer jumping over the min-second semiring, after section 4.3.3 of Kepner and
    /// Gilbert's book.
    Hooking,
}

options! {
    /// Options for [`components`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
    }
}

/// The connected components. Direction is ignored.
///
/// ```
/// use semigraph_algorithms::connectivity::{Options, components};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(4, Direction::Directed, [(2, 0)])?;
/// assert_eq!(components(&graph, &Options::new())?.groups(), [0, 1, 0, 2]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If memory runs out.
pub fn components(graph: &Graph, options: &Options) -> Result<Partition> {
    Ok(Partition::from_lowest(match options.method {
        Method::UnionFind => afforest(graph),
        Method::Hooking => hooking(graph)?,
    }))
}

fn afforest(graph: &Graph) -> Vec<u32> {
    /// This many neighbours of each vertex are enough to form most of a giant component.
    const FIRST: usize = 2;
    /// How many vertices ahead their sets are prefetched, since no load overtakes an atomic update.
    const AHEAD: u32 = 16;
    let (arcs, sets) = (graph.arcs(), UnionFind::new(graph.vertex_count()));
    // Long runs, since neighbouring vertices tend to share their sets.
    let share = (graph.vertex_count() / (16 * rayon::current_num_threads())).max(4096);
    let shares =
        || threads::ranges(graph.vertex_count(), share).map(|it| it.start as u32..it.end as u32);
    threads::for_each(shares(), |share| {
        for u in share.clone() {
            if u + 2 * AHEAD < share.end {
                prefetch(arcs.indices(), Some(arcs.offsets()[(u + 2 * AHEAD) as usize]));
                graph.neighbors(u + AHEAD).iter().take(FIRST).for_each(|&v| sets.prefetch(v));
            }
            graph.neighbors(u).iter().take(FIRST).for_each(|&v| sets.union(u, v));
        }
    });

    let mut sample: Vec<u32> =
        graph.vertices().step_by(graph.vertex_count() / 1024 + 1).map(|v| sets.find(v)).collect();
    sample.sort_unstable();
    let giant = sample.chunk_by(u32::eq).max_by_key(|run| run.len()).map(|run| run[0]);
    let word = |word: usize| {
        let first = 64 * word as u32;
        let members = (first..graph.vertices().end.min(first + 64)).rev();
        members.fold(0, |bits, v| bits << 1 | u64::from(Some(sets.find(v)) == giant))
    };
    let bits: Vec<u64> = threads::tabulate(graph.vertex_count().div_ceil(64), 1024, word);
    let in_giant = |v: u32| bits[v as usize / 64] >> (v % 64) & 1 == 1;
    // An edge out of the giant component is met from its other end. An arc is not, but testing it
    // against the bitmap is far quicker than building the transpose.
    threads::for_each(shares(), |share| {
        for u in share.filter(|&u| graph.is_directed() || !in_giant(u)) {
            let (rest, is_inside) =
                (graph.neighbors(u).get(FIRST..).unwrap_or_default(), in_giant(u));
            rest.iter().filter(|&&v| !(is_inside && in_giant(v))).for_each(|&v| sets.union(u, v));
        }
    });
    sets.into_parents()
}

fn hooking(graph: &Graph) -> Result<Vec<u32>> {
    let (a, mut parents) = (graph.adjacency(), graph.vertices().collect::<Vec<_>>());
    loop {
        // The least root among each vertex's neighbours: A min.second D
        let stars = Vector::from_dense(parents.clone())?;
        let mut least = a.mxv(&stars, MinSecond).eval()?;
        if graph.is_directed() {
            least.accumulate(Min, a.t().mxv(&stars, MinSecond))?;
        }
        // Each root hooks onto the least of those.
        let roots = stars.into_dense(0)?;
        for (vertex, &root) in least.iter() {
            let parent = &mut parents[roots[vertex] as usize];
            *parent = root.min(*parent);
        }
        if parents == roots {
            return Ok(parents);
        }
        // D = D(D). Parents are lower than their children, so one pass upwards ends every jump.
        (0..parents.len()).for_each(|vertex| parents[vertex] = parents[parents[vertex] as usize]);
    }
}
