//! All-pairs work on long graphs, such as streets, by Gaussian elimination.
//!
//! Eliminating the vertices one by one factors the closure of the adjacency matrix as A* = U* D*:
//! every best path climbs to later-eliminated vertices by arcs of U, and descends by arcs of D. That
//! is a customisable contraction hierarchy (Dibbelt, Strasser and Wagner 2016). A search is then two
//! sweeps in a fixed order without a queue, as in PHAST (Delling et al. 2011).
//!
//! Here each arc also knows how many best paths it stands for, so that σ and δ take the same sweeps.
//! Every arc joins a vertex to one of its ancestors in the elimination tree. Sweeping that tree depth
//! first keeps only the rows of one path from the root, and those stay in the cache.
//!
//! With fill of f arcs, n sources cost O(n f) in all, and f is about 3n on streets.

mod dependencies;
mod elimination;
mod factor;
mod sweep;

pub(super) use dependencies::{Dependencies, SweptBatch, vertex_cell};
pub(crate) use elimination::Elimination;
pub(crate) use factor::{Hierarchy, factor};
pub(crate) use sweep::{Factored, Factors, Scope, TightArcs};
