//! The options of the shortest-path centralities.

use std::sync::Arc;

use semigraph_sparse::semiring::{Named, PathValue, StrictlyMonotone};

use crate::builder::options;
use crate::run::Checkpoint;
use crate::search::{Settings, Tuning, UserAlgebra};
use crate::{Communicator, Graph, Monitor, random};

/// How a shortest-path centrality is computed. All give the same scores. [`betweenness`](super::betweenness)
/// and [`percolation`](super::percolation) take any, and the others the first and the last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Blocks, twins, and batches of neighbouring sources in SIMD lanes. By far the fastest, and
    /// the only one that takes every option. The others take `normalize` and `endpoints`.
    #[default]
    Lanes,
    /// Kepner and Gilbert's Algorithm 6.6, in masked matrix products, for unweighted graphs. It also takes
    /// `sources` and `samples`.
    Batch,
    /// Tumurbaatar and Sottile's ABC-DB, over the geodetic semiring of (length, count, parents).
    DijkstraTriple,
    /// ABC-DB over the geodetic semiring of (length, count).
    DijkstraPair,
    /// Bellman-Ford in the algebra: Tumurbaatar and Sottile's ABC-BF, or for closeness and harmonic
    /// centrality just its distances.
    BellmanFord,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Sampling {
    Count(usize),
    Accuracy { epsilon: f64, delta: f64 },
}

options! {
    /// Options for the shortest-path centralities, by default for exact, raw scores over all pairs.
    /// Each function says which it takes, and refuses the rest. All take `memory`, `checkpoint`, `ranks`
    /// and `monitor`, and those that compare lengths of paths take `min_length` and `tolerance`.
    ///
    /// ```
    /// use semigraph_algorithms::centrality::{Options, betweenness};
    /// use semigraph_algorithms::{Direction, Graph, Merge};
    ///
    /// let streets = [(0, 1, 2.0), (1, 2, 3.0), (2, 3, 4.0)];
    /// let graph = Graph::from_weighted_edges(4, Direction::Undirected, streets, Merge::Min)?;
    /// let scores = betweenness(&graph, &Options::new().cutoffs([5.0, 9.0]))?;
    /// assert_eq!(scores.columns(), [[0.0, 1.0, 0.0, 0.0], [0.0, 2.0, 2.0, 0.0]]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    pub struct Options {
        /// Divides by the number of pairs that could contribute, as NetworkX does.
        normalize: bool = false,
        /// Counts the ends of a path as lying on it.
        endpoints: bool = false,
        /// In an [`angular`](super::angular) analysis, makes a pair count for the product of the lengths
        /// of its lines, and gives each end half of that. It changes only the choice.
        by_length: bool = false,
        /// Takes an undirected graph as a circuit, with the lengths as resistances, and counts the current
        /// between each pair in place of its shortest paths. [`betweenness`](super::betweenness) and
        /// [`edge_betweenness`](super::edge_betweenness) sum that current, the latter halved as in
        /// NetworkX. [`closeness`](super::closeness) is one over the sum of the effective resistances to
        /// the rest of the component.
        ///
        /// It goes with `normalize`, `endpoints`, `min_length` and `samples`. The exact scores need a factor of the
        /// Laplacian, which must fit in `memory`. An estimate from random pairs does not.
        ///
        /// ```
        /// use semigraph_algorithms::centrality::{Options, betweenness};
        /// use semigraph_algorithms::{Direction, Graph};
        ///
        /// let triangle = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2), (2, 0)])?;
        /// let scores = betweenness(&triangle, &Options::new().current_flow(true))?;
        /// assert!((scores.values()[0] - 1.0 / 3.0).abs() < 1e-12);
        /// # Ok::<(), semigraph_algorithms::Error>(())
        /// ```
        #[doc(alias = "random-walk betweenness", alias = "information centrality")]
        current_flow: bool = false,
        /// Chooses the algorithm.
        method: Method = Method::default(),
        /// Makes a pair at distance d count exp(−`decay` × d) times as much.
        ///
        /// ```
        /// use semigraph_algorithms::centrality::{Options, betweenness};
        /// use semigraph_algorithms::{Direction, Graph};
        ///
        /// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
        /// let halving = Options::new().decay(2f64.ln());
        /// assert!((betweenness(&path, &halving)?.values()[1] - 0.25).abs() < 1e-12);
        /// # Ok::<(), semigraph_algorithms::Error>(())
        /// ```
        decay: f64,
        /// Asks the [`accuracy`](Self::accuracy) only of so many highest estimates, which may take
        /// fewer samples. No other exact score then exceeds the lowest of them by more than `epsilon`.
        top: usize,
        /// Seeds the drawing of samples. The default is 0.
        seed: u64 = 0,
    }
    custom {
        semiring: Option<Named> = None,
        cutoffs: Vec<f64> = Vec::new(),
        sources: Option<Vec<u32>> = None,
        targets: Option<Vec<u32>> = None,
        source_weights: Option<Vec<f64>> = None,
        target_weights: Option<Vec<f64>> = None,
        trips: Option<Arc<[(u32, u32, f64)]>> = None,
        sampling: Option<Sampling> = None,
        settings: Settings = Settings::default(),
    }
}

impl Options {
    /// Chooses what makes a path best. Under `MaxTimes` the weights are probabilities, and the most
    /// reliable paths count. They are the shortest for the lengths −ln p, to which `min_length` and
    /// `tolerance` apply. An edge of probability 0 is no edge. The default is `MinPlus`, and no other named semiring can count paths.
    ///
    /// Betweenness, stress and percolation take it, without a cutoff or a decay.
    ///
    /// ```
    /// use semigraph_algorithms::centrality::{Options, betweenness};
    /// use semigraph_algorithms::{Direction, Graph, Merge};
    /// use semigraph_sparse::semiring::Named;
    ///
    /// let links = [(0, 1, 0.9), (1, 2, 0.9), (0, 2, 0.8)];
    /// let graph = Graph::from_weighted_edges(3, Direction::Undirected, links, Merge::Max)?;
    /// let reliable = Options::new().semiring(Named::MaxTimes);
    /// assert_eq!(betweenness(&graph, &reliable)?.values(), [0.0, 1.0, 0.0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    pub fn semiring(mut self, semiring: Named) -> Self {
        self.semiring = Some(semiring).filter(|&semiring| semiring != Named::MinPlus);
        self.settings.most_reliable = semiring == Named::MaxTimes;
        self
    }

    /// Counts the best paths of an algebra of your own. `value` makes that of an edge from its ends
    /// and its weight; an undirected edge gives its lower end first. Each must be worse than the
    /// empty path, and one whose value is zero is no edge. If a best path underflows or saturates,
    /// the measure fails.
    ///
    /// The `cost` of a path is its distance, for `cutoffs`, `decay`, closeness and harmonic
    /// centrality. If the algebra has a `resource`, `cutoffs` bound that. It excludes
    /// `method`, `semiring`, `min_length`, `tolerance` and `checkpoint`.
    ///
    /// ```
    /// use semigraph_algorithms::centrality::{Options, betweenness};
    /// use semigraph_algorithms::{Direction, Graph, Merge};
    /// use semigraph_sparse::semiring::MaxTimes;
    ///
    /// let links = [(0, 1, 0.9), (1, 2, 0.9), (0, 2, 0.8)];
    /// let graph = Graph::from_weighted_edges(3, Direction::Undirected, links, Merge::Max)?;
    /// let reliable = Options::new().algebra(MaxTimes, |_, _, probability| probability);
    /// assert_eq!(betweenness(&graph, &reliable)?.values(), [0.0, 1.0, 0.0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    pub fn algebra<T: PathValue>(
        mut self,
        algebra: impl StrictlyMonotone<T> + Send + 'static,
        value: impl Fn(u32, u32, f64) -> T + Send + Sync + 'static,
    ) -> Self {
        self.settings.algebra = Some(UserAlgebra::new(algebra, value));
        self
    }

    /// Counts only pairs at most this far apart, giving a column for each cutoff.
    pub fn cutoffs(self, cutoffs: impl IntoIterator<Item = f64>) -> Self {
        Self { cutoffs: cutoffs.into_iter().collect(), ..self }
    }

    /// Counts only paths that start at these vertices.
    ///
    /// In an undirected graph a pair counts once if either end is a source and the other a target.
    pub fn sources(self, sources: impl IntoIterator<Item = u32>) -> Self {
        Self { sources: Some(sources.into_iter().collect()), ..self }
    }

    /// Counts only paths that end at these vertices.
    pub fn targets(self, targets: impl IntoIterator<Item = u32>) -> Self {
        Self { targets: Some(targets.into_iter().collect()), ..self }
    }

    /// Gives each vertex a weight as a source. A pair counts for its source's weight times its
    /// target's; in an undirected graph, for the mean of that over the ways in which it qualifies.
    pub fn source_weights(self, weights: impl IntoIterator<Item = f64>) -> Self {
        Self { source_weights: Some(weights.into_iter().collect()), ..self }
    }

    /// Gives each vertex a weight as a target.
    pub fn target_weights(self, weights: impl IntoIterator<Item = f64>) -> Self {
        Self { target_weights: Some(weights.into_iter().collect()), ..self }
    }

    /// Counts only these pairs: each an origin, a destination and a number of trips. Each counts
    /// once, also in an undirected graph, and repeats add up.
    ///
    /// ```
    /// use semigraph_algorithms::centrality::{Options, betweenness};
    /// use semigraph_algorithms::{Direction, Graph};
    ///
    /// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
    /// let trips = Options::new().pairs([(0, 2, 5.0), (3, 0, 1.0)]);
    /// assert_eq!(betweenness(&path, &trips)?.values(), [0.0, 6.0, 1.0, 0.0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    pub fn pairs(self, trips: impl IntoIterator<Item = (u32, u32, f64)>) -> Self {
        Self { trips: Some(trips.into_iter().collect()), ..self }
    }

    /// Estimates from this many sources, drawn evenly without replacement. With as many as there
    /// are, the scores are exact. Replaces [`accuracy`](Self::accuracy).
    pub fn samples(self, count: usize) -> Self {
        Self { sampling: Some(Sampling::Count(count)), ..self }
    }

    /// Estimates so that, with probability at least 1 − `delta`, every normalised score is within
    /// `epsilon` of the exact one. It samples paths or sources, or gives the exact scores if that is
    /// quicker. Replaces [`samples`](Self::samples).
    pub fn accuracy(self, epsilon: f64, delta: f64) -> Self {
        Self { sampling: Some(Sampling::Accuracy { epsilon, delta }), ..self }
    }

    /// Raises lengths from zero up to this one to it. Negative lengths remain errors.
    pub fn min_length(mut self, length: f64) -> Self {
        self.settings.min_length = Some(length);
        self
    }

    /// Lets an edge lie on a shortest path if the route through it exceeds the distance to its end
    /// by at most this fraction of the edge's length. A path that ties is then longer than the
    /// shortest by at most this fraction of its own length.
    ///
    /// Without it, lengths that are short decimals are compared exactly, so that 0.1 + 0.2 ties with
    /// 0.3, and others tie within 10⁻⁹ of a typical length. [`ties`](super::ties) tells which.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = Some(tolerance);
        self
    }

    /// About how many bytes the batches in flight may take together; by default, half of what the
    /// process may still use. Where each thread cannot have a batch of its own, fewer run, and
    /// without weights the threads share them. A large batch narrows to fit, which may change the
    /// last bits. One batch always runs.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.settings.resources.memory = Some(bytes);
        self
    }

    /// Resumes from this store, and saves to it as the work goes on.
    pub fn checkpoint(mut self, store: impl Checkpoint + 'static) -> Self {
        self.settings.resources.checkpoint = Some(Arc::new(store));
        self
    }

    /// Shares the sources among these ranks. Each holds the graph, and each gets the scores, with
    /// the bits of a single process. Rank 0 alone reads and writes the checkpoint, and hears the
    /// progress of all.
    pub fn ranks(mut self, ranks: Arc<dyn Communicator>) -> Self {
        self.settings.resources.ranks = Some(ranks);
        self
    }

    /// Reports progress, and allows cancelling.
    pub fn monitor(mut self, monitor: Monitor) -> Self {
        self.settings.resources.monitor = monitor;
        self
    }

    #[doc(hidden)]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.settings.tuning = tuning;
        self
    }

    /// The radius of each column of scores.
    pub(super) fn radii(&self) -> &[f64] {
        if self.cutoffs.is_empty() { &[f64::INFINITY] } else { &self.cutoffs }
    }

    pub(super) fn sample_count(&self) -> Option<usize> {
        match self.sampling? {
            Sampling::Count(count) => Some(count),
            Sampling::Accuracy { .. } => None,
        }
    }

    /// The sources in order, each once, and those drawn from them if only some are to be searched.
    pub(super) fn population_and_sample(&self, graph: &Graph) -> (Vec<u32>, Option<Vec<u32>>) {
        let is_source = membership(graph, self.sources.as_deref());
        let population = Vec::from_iter(graph.vertices().filter(|&it| is_source[it as usize]));
        let sample = self.sample_count().and_then(|it| random::sample(&population, it, self.seed));
        (population, sample)
    }
}

/// By vertex: whether it is in a set, where no set means all.
pub(super) fn membership(graph: &Graph, set: Option<&[u32]>) -> Vec<bool> {
    let mut members = vec![set.is_none(); graph.vertex_count()];
    set.into_iter().flatten().for_each(|&vertex| members[vertex as usize] = true);
    members
}
