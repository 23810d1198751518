//! How much each pair of vertices counts, and for what.

use std::ops::Range;

use semigraph_sparse::Csr;

use crate::Graph;
use crate::dense::Dense;

/// What a shortest path gives credit to, and how much.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Credit {
    /// Its arcs instead of its vertices.
    pub(crate) on_arcs: bool,
    /// Its pair's whole weight instead of a share, as in stress.
    pub(crate) per_path: bool,
    /// Its ends too.
    pub(crate) endpoints: bool,
}

impl Credit {
    /// The cells of a vertex in a job: the `columns` of each of its arcs, or its own.
    pub(crate) fn cells(self, graph: &Graph, columns: usize, vertex: u32) -> Range<usize> {
        let vertex = vertex as usize;
        let items = if self.on_arcs { graph.arcs().row_range(vertex) } else { vertex..vertex + 1 };
        items.start * columns..items.end * columns
    }
}

/// The pair of s and each other vertex t that it reaches counts `sources[s] × targets[t]`.
///
/// These two weights express subsets, samples, populations and percolation states, and they stand
/// for the vertices that a reduction of the graph has taken away.
#[derive(Debug, Clone)]
pub(crate) struct PairWeights {
    /// Each column gives a column of results.
    pub(crate) sources: Dense,
    pub(crate) targets: Vec<f64>,
}

impl PairWeights {
    /// Each vertex weighs as much as a source as it does as a target.
    pub(crate) fn symmetric(weights: Vec<f64>) -> Self {
        Self { sources: Dense::column(weights.clone()), targets: weights }
    }

    /// 1 for each of `sources`, and 0 for the other vertices.
    pub(super) fn of_sources(vertices: usize, sources: &[u32]) -> Self {
        let mut weights = vec![0.0; vertices];
        sources.iter().for_each(|&source| weights[source as usize] = 1.0);
        Self::symmetric(weights)
    }

    /// Whether each pair counts as much one way as the other.
    pub(crate) fn is_symmetric(&self) -> bool {
        let pairs = || self.sources.values.iter().zip(&self.targets);
        let first = pairs().find(|(_, target)| **target > 0.0);
        let ratio = first.map_or(0.0, |(source, target)| source / target);
        let in_ratio = |(&source, &target): (&f64, &f64)| {
            source == ratio * target && (source == 0.0) == (target == 0.0)
        };
        self.sources.columns == 1 && pairs().all(in_ratio)
    }

    pub(crate) fn is_source(&self, vertex: u32) -> bool {
        self.sources.row(vertex).iter().any(|&weight| weight > 0.0)
    }
}

/// The pairs that one search from each source serves.
pub(crate) struct Pass<'a> {
    pub(crate) weights: PairWeights,
    pub(crate) credit: Credit,
    /// Only pairs at most this far apart count.
    pub(crate) radius: f64,
    /// Smaller radii, descending, each with a result of its own. They need lengths.
    pub(crate) inner: Vec<f64>,
    pub(crate) factors: PairFactors<'a>,
    /// If there are any, these sets of vertices get the credit, for the paths that meet them.
    pub(crate) groups: &'a [Vec<u32>],
}

impl Pass<'_> {
    pub(super) fn source_count(&self) -> usize {
        (0..self.weights.targets.len() as u32).filter(|&it| self.weights.is_source(it)).count()
    }

    /// All pairs count, however far apart, for the vertices between them.
    pub(crate) fn new(weights: PairWeights) -> Self {
        let (credit, inner, factors, groups) = Default::default();
        Self { weights, credit, radius: f64::INFINITY, inner, factors, groups }
    }

    /// Whether the pairs that share the rest of their paths can be added up into one weight. They cannot
    /// if their distances matter, or their counts of paths, or whether those have met a group.
    pub(super) fn is_summable(&self) -> bool {
        self.inner.is_empty()
            && self.factors.are_ones()
            && !self.credit.per_path
            && self.groups.is_empty()
    }
}

/// What a pair's weight is multiplied by, apart from the weights of its ends.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PairFactors<'a> {
    /// By arc. A pair counts for their product along a shortest path.
    pub(crate) decay: Option<&'a [f64]>,
    /// Where costs need not add up along a path, a pair counts exp(−rate × its cost) in place of that.
    pub(crate) rate: Option<f64>,
    /// A row for each source. A pair without an entry does not count.
    pub(crate) trips: Option<&'a Csr<f64>>,
}

impl PairFactors<'_> {
    pub(crate) fn are_ones(self) -> bool {
        self.decay.is_none() && self.rate.is_none() && self.trips.is_none()
    }
}

/// The least of some weights, zeros aside.
pub(super) fn least_positive<'a>(weights: impl IntoIterator<Item = &'a f64>) -> f64 {
    weights.into_iter().copied().filter(|&weight| weight > 0.0).fold(f64::MAX, f64::min)
}
