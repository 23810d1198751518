//! Connected components.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use semigraph_sparse::Vector;
use semigraph_sparse::semiring::{Min, MinSecond};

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
    Ok(Partition::from_small_labels(match options.method {
        Method::UnionFind => afforest(graph),
        Method::Hooking => hooking(graph)?,
    }))
}

fn afforest(graph: &Graph) -> Vec<u32> {
    /// This many neighbours of each vertex are enough to form most of a giant component.
    const FIRST: usize = 2;
    let forest = Forest::new(graph.vertex_count());
    let vertices = || graph.vertices().into_par_iter().with_min_len(4096);
    vertices().for_each(|u| graph.neighbors(u).iter().take(FIRST).for_each(|&v| forest.join(u, v)));
    forest.flatten();

    let mut sample: Vec<u32> = graph
        .vertices()
        .step_by(graph.vertex_count() / 1024 + 1)
        .map(|v| forest.parent(v))
        .collect();
    sample.sort_unstable();
    let giant = sample.chunk_by(u32::eq).max_by_key(|run| run.len()).map(|run| run[0]);
    // An edge out of the giant component is met from its other end.
    vertices().filter(|&u| Some(forest.parent(u)) != giant).for_each(|u| {
        let [ahead, behind] = graph.neighbors_both_ways(u);
        ahead.iter().skip(FIRST).chain(behind).for_each(|&v| forest.join(u, v));
    });
    forest.into_roots()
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

/// Disjoint sets that threads may join at once. A parent is never above its child, so the root of a
/// set is its lowest member whatever the order of joining.
pub(crate) struct Forest(Vec<AtomicU32>);

impl Forest {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).map(AtomicU32::new).collect())
    }

    #[inline]
    fn parent(&self, member: u32) -> u32 {
        self.0[member as usize].load(Relaxed)
    }

    /// Halves the path on the way. A race can only store another ancestor.
    #[inline]
    pub(crate) fn root(&self, mut member: u32) -> u32 {
        loop {
            let parent = self.parent(member);
            let grandparent = self.parent(parent);
            if parent == grandparent {
                return parent;
            }
            self.0[member as usize].store(grandparent, Relaxed);
            member = grandparent;
        }
    }

    #[inline]
    pub(crate) fn join(&self, mut a: u32, mut b: u32) {
        loop {
            (a, b) = (self.root(a), self.root(b));
            let (low, high) = (a.min(b), a.max(b));
            if low == high
                || self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok()
            {
                return;
            }
        }
    }

    fn flatten(&self) {
        for parent in &self.0 {
            parent.store(self.parent(parent.load(Relaxed)), Relaxed);
        }
    }

    pub(crate) fn into_roots(self) -> Vec<u32> {
        self.flatten();
        self.0.into_iter().map(AtomicU32::into_inner).collect()
    }
}
